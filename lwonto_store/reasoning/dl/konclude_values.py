"""Makes up for what Konclude 0.7 does not know: how few values a range may hold, and disjoint data properties.

It is told some of this in lemmas, which are axioms that follow from the ontology: that 256 values fill `xsd:byte`, or
that two disjoint properties share none of the ontology's literals. Where lemmas may not be enough, there is a gap, as
when two bounds on floats nearly touch, or two disjoint properties are in one hierarchy. A range with room for every
value that is called for needs neither.
"""

from __future__ import annotations

import math
import re
import struct
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import combinations, pairwise, product

from lwonto_store.errors import listing
from lwonto_store.logic.constraints import MAX_NUMBER, Role
from lwonto_store.namespaces import XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import FACETS, THING
from lwonto_store.owl.kinds import Kinds
from lwonto_store.reasoning.dl.structure import Part, Signed, is_below_top, signed_parts, things_in, values_demanded

_Interval = tuple[float, float]
_BITS = {"byte": 8, "short": 16, "int": 32, "long": 64}
INTEGERS: dict[str, _Interval] = {
    XSD + "integer": (-math.inf, math.inf),
    XSD + "nonNegativeInteger": (0, math.inf),
    XSD + "positiveInteger": (1, math.inf),
    XSD + "nonPositiveInteger": (-math.inf, 0),
    XSD + "negativeInteger": (-math.inf, -1),
    **{XSD + name: (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for name, bits in _BITS.items()},
    **{f"{XSD}unsigned{name.title()}": (0, 2**bits - 1) for name, bits in _BITS.items()},
}
_BOOLEAN = XSD + "boolean"
_TRUE_OR_FALSE = ex.OneOf((ex.Literal.of("true", _BOOLEAN), ex.Literal.of("false", _BOOLEAN)))
_FLOAT_FORMATS = {XSD + "float": ">f", XSD + "double": ">d"}
_MAX_LEMMAS = 2000
_FEW_FLOATS = 64


def lemmas_and_gaps(axioms: list[ax.Axiom], kinds: Kinds) -> tuple[list[ax.Axiom], list[str]]:
    """The lemmas about data values that Konclude needs for these axioms, and the gaps that remain."""
    axioms = [each for each in axioms if not is_below_top(each)]
    hierarchy = [each for each in axioms if isinstance(each, ax.SubPropertyOf | ax.EquivalentProperties)]
    relatives = _representatives(hierarchy)
    family_of = _representatives([*hierarchy, *(each for each in axioms if isinstance(each, ax.DisjointProperties))])
    families: dict[Role, _Family] = defaultdict(_Family)
    for part, negated in (each for axiom in axioms for each in signed_parts(axiom)):
        role = part.members[0] if isinstance(part, ax.DisjointProperties) else getattr(part, "role", None)
        if role and kinds.is_data_property(role.property):
            families[family_of.get(role, role)].add(part, negated, role)
    lemmas: list[ax.Axiom] = []
    doubted: dict[str, list[str]] = defaultdict(list)
    for member, family in families.items():
        lemmas += family.lemmas()
        if doubt := family.doubt(relatives):
            doubted[doubt].append(f"<{member.property}>")
    return lemmas, [f"Konclude {doubt} {listing(sorted(iris), 3)}" for doubt, iris in doubted.items()]


def _representatives(axioms: Iterable[ax.Axiom]) -> dict[Role, Role]:
    """For each role in the axioms, the least of all that they connect it with."""
    groups: dict[Role, set[Role]] = {}
    for axiom in axioms:
        group = {role for part in axiom.walk() if isinstance(part, Role) for role in groups.get(part, [part])}
        groups.update(dict.fromkeys(group, group))
    return {member: min(group) for member, group in groups.items()}


class _Family:
    """What is said of the values of some data properties that hierarchy or disjointness connects."""

    def __init__(self) -> None:
        self._demands: dict[Role, int] = defaultdict(int)
        self._disjoint: set[tuple[Role, Role]] = set()
        self._literals: set[ex.Literal] = set()
        self._denied: set[ex.Literal] = set()
        self._narrow: set[Signed] = set()
        """The ranges that may hold few values, alone or together."""
        self._stated: dict[Role, list[ex.Expression]] = defaultdict(list)
        self._counted: list[tuple[Role, ex.Expression]] = []

    def add(self, whole: Part, negated: bool, role: Role) -> None:
        """Takes in an axiom or a restriction on this role."""
        demand = values_demanded(whole, negated)
        self._demands[role] = max(self._demands[role], demand)
        if isinstance(whole, ax.DisjointProperties):
            self._disjoint.update(combinations(whole.members, 2))
        elif isinstance(whole, ax.PropertyRange):
            self._stated[role].append(whole.range)
        elif isinstance(whole, ex.Cardinality) and demand > 1 and whole.filler is not None:
            self._counted.append((role, whole.filler))
        parts = signed_parts(whole, negated or isinstance(whole, ax.NegativePropertyAssertion))
        restrictions = [part for part, _ in parts if isinstance(part, ex.DatatypeRestriction)]
        self._literals.update(facet.value for each in restrictions for facet in each.facets)
        for part, sign in parts:
            literals = [each for each in things_in(part) if isinstance(each, ex.Literal)]
            self._literals.update(literals)
            self._denied.update(literals if sign else ())
            if _is_narrow(part, sign) and all(part != each.datatype for each in restrictions):
                self._narrow.add((part, sign))

    def lemmas(self) -> Iterator[ax.Axiom]:
        """That a range bounds the number of values, that a boolean is true or false, and what disjointness forbids."""
        bounds = [ex.MaxCardinality(role, _size(ranges)) for role, ranges in self._stated.items()]
        bounds += [ex.MaxCardinality(role, _size([filler]), filler) for role, filler in dict.fromkeys(self._counted)]
        yield from (ax.SubClassOf(THING, bound) for bound in bounds if bound.number < max(self._demands.values()))
        if self._denied and any(part == _BOOLEAN for part, _ in self._narrow):
            for role in self._demands:
                yield ax.PropertyRange(role, ex.UnionOf((_TRUE_OR_FALSE, ex.ComplementOf(_BOOLEAN))))
        if len(self._disjoint) * len(self._literals) <= _MAX_LEMMAS:
            for pair, literal in product(sorted(self._disjoint), sorted(self._literals, key=str)):
                yield ax.DisjointClasses(tuple(ex.HasValue(role, literal) for role in pair))

    def doubt(self, relatives: dict[Role, Role]) -> str | None:
        """What Konclude may get wrong in spite of the lemmas, in words that go before the name of a property."""
        related = any(relatives.get(one, one) == relatives.get(other, other) for one, other in self._disjoint)
        if related or len(self._disjoint) * len(self._literals) > _MAX_LEMMAS:
            return "may miss a clash between disjoint data properties, such as"
        has_bounds = any(isinstance(part, ex.DatatypeRestriction) for part, _ in self._narrow)
        if has_bounds and _has_close_floats(self._literals):
            return "may miss that few floating-point numbers lie between the bounds on"
        return None if self._has_room() else "may miss that there are too few values in the range of"

    def _has_room(self) -> bool:
        """Whether the ranges surely hold enough values for all that the axioms call for or exclude."""
        narrow, needed = self._narrow, max(self._demands.values())
        if self._disjoint:
            if needed <= 1:
                # A range of one value is as good as that literal, for which there is a lemma.
                narrow = {(part, negated) for part, negated in narrow if _size([part]) != 1}
            needed = sum(self._demands.values()) + len(self._literals)
        ranges = {part for part, _ in narrow}
        if needed <= 1 or not ranges:
            return not _may_fill_an_interval(self._denied, ranges)
        if len(ranges) > 1 and any(negated for _, negated in narrow):
            return False
        is_sized = all(part == _BOOLEAN or _interval(part) for part in ranges)
        return is_sized and _size(ranges) >= needed + len(self._denied)


def _is_narrow(part: Part, negated: bool) -> bool:
    """Whether it is a data range that may hold few values."""
    if isinstance(part, str):
        return part == _BOOLEAN or (part in INTEGERS and part != XSD + "integer")
    is_list = isinstance(part, ex.OneOf) and isinstance(part.members[0], ex.Literal)
    return isinstance(part, ex.DatatypeRestriction) or (is_list and not negated)


def _size(ranges: Collection[Part]) -> int:
    """How many values all the ranges share, as far as they are booleans or intervals of integers, up to MAX_NUMBER."""
    intervals = list(filter(None, map(_interval, ranges)))
    if _BOOLEAN in ranges:
        return 0 if intervals else 2
    lows, highs = zip((-math.inf, math.inf), *intervals, strict=True)
    return int(min(max(0, min(highs) - max(lows) + 1), MAX_NUMBER))


def _interval(part: Part) -> _Interval | None:
    """The least and the greatest integer of a range; None if it is not known to be an interval of integers."""
    if not isinstance(part, ex.DatatypeRestriction) or part.datatype not in INTEGERS:
        return INTEGERS.get(part) if isinstance(part, str) else None
    low, high = INTEGERS[part.datatype]
    for facet in part.facets:
        if (bound := _integer(facet.value)) is None:
            return None
        if facet.name in (FACETS[">="], FACETS[">"]):
            low = max(low, bound + 1 if facet.name == FACETS[">"] else bound)
        elif facet.name in (FACETS["<="], FACETS["<"]):
            high = min(high, bound - 1 if facet.name == FACETS["<"] else bound)
        else:
            return None
    return low, high


def _may_fill_an_interval(literals: Iterable[ex.Literal], ranges: Iterable[Part]) -> bool:
    """Whether the literals are all the integers between two bounds of the ranges, or of their complements."""
    intervals = list(filter(None, map(_interval, ranges)))
    lows = {bound for low, high in intervals for bound in (low, high + 1)}
    highs = {bound for low, high in intervals for bound in (low - 1, high)}
    integers = set(map(_integer, literals))
    for number in lows:
        while number in integers and number + 1 in integers:
            number += 1
            if number in highs:
                return True
    return False


def _integer(literal: ex.Literal) -> int | None:
    whole = re.fullmatch(r"\s*([+-]?[0-9]{1,300})(\.0*)?\s*", literal.text)
    return int(whole[1]) if whole and literal.datatype in (*INTEGERS, XSD + "decimal") else None


def float_of(literal: ex.Literal) -> float | None:
    """The value of an xsd:float or an xsd:double; None for any other literal."""
    with suppress(ValueError):
        return float(literal.text) if literal.datatype in _FLOAT_FORMATS else None
    return None


def _has_close_floats(literals: Iterable[ex.Literal]) -> bool:
    """Whether two of them have only a few floats between them. Read as integers, the bits of floats count them."""
    places: dict[str, set[int]] = defaultdict(set)
    for literal in literals:
        if (number := float_of(literal)) is not None:
            with suppress(OverflowError):
                place = int.from_bytes(struct.pack(_FLOAT_FORMATS[literal.datatype], abs(number)))
                places[literal.datatype].add(-place if number < 0 else place)
    return any(high - low <= _FEW_FLOATS for each in places.values() for low, high in pairwise(sorted(each)))
