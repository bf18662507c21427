"""What Konclude 0.7 does not know of data values: how few a range may hold, and that properties can be disjoint.

It is told some of this in lemmas, which are axioms that follow from the ontology. Where they may not be enough, there
is a gap. A range with room for every value that is called for needs neither.
"""

from __future__ import annotations

import math
import re
import struct
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import combinations, pairwise

from lwonto_store.files.owl.owl_vocabulary import xsd
from lwonto_store.files.owl.rdf_to_owl import Node
from lwonto_store.namespaces import OWL, XSD
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.report import listing
from lwonto_store.reasoning.dl.given_axioms import parts_of, signed_parts, values_demanded

_Interval = tuple[float, float]
_BITS = {"byte": 8, "short": 16, "int": 32, "long": 64}
_INTEGERS: dict[str, _Interval] = {
    f"<{XSD}{name}>": interval
    for name, interval in {
        "integer": (-math.inf, math.inf),
        "nonNegativeInteger": (0, math.inf),
        "positiveInteger": (1, math.inf),
        "nonPositiveInteger": (-math.inf, 0),
        "negativeInteger": (-math.inf, -1),
        **{name: (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for name, bits in _BITS.items()},
        **{f"unsigned{name.title()}": (0, 2**bits - 1) for name, bits in _BITS.items()},
    }.items()
}
_BOOLEAN = ("Datatype", xsd.boolean)
_TRUE_OR_FALSE = ("DataOneOf", *(("Literal", f'"{text}"^^{xsd.boolean}') for text in ("true", "false")))
_TOP = ("DataProperty", f"<{OWL}topDataProperty>")
_HIERARCHY = ("SubDataPropertyOf", "EquivalentDataProperties")
_MOST_LEMMAS = 2000
_FEW_FLOATS = 64


def about_values(axioms: list[Node]) -> tuple[list[Node], list[str]]:
    """The lemmas, and the gaps."""
    # Editors put every property below the top one, which says nothing and would make one family of them all.
    axioms = [axiom for axiom in axioms if axiom[0] != "Declaration" and axiom[-1] != _TOP]
    family_of = _families(axioms, (*_HIERARCHY, "DisjointDataProperties"))
    families: dict[Node, _Family] = defaultdict(_Family)
    for axiom in axioms:
        for node, negated in signed_parts(axiom):
            if properties := [part for part in node[1:] if part[0] == "DataProperty"]:
                families[family_of.get(properties[0], properties[0])].add(node, negated, properties)
    relatives = _families(axioms, _HIERARCHY)
    lemmas: list[Node] = []
    doubted: dict[str, list[str]] = defaultdict(list)
    for member, family in families.items():
        lemmas += [*family.size_lemmas(), *family.disjointness_lemmas()]
        if doubt := family.doubt(relatives):
            doubted[doubt].append(member[1])
    return lemmas, [f"Konclude {doubt} {listing(sorted(iris), 3)}" for doubt, iris in doubted.items()]


def _families(axioms: list[Node], kinds: Iterable[str]) -> dict[Node, Node]:
    """For each property in an axiom of these kinds, a representative of all that such axioms connect it with."""
    groups: dict[Node, set[Node]] = {}
    for kind, *parts in axioms:
        if kind in kinds:
            group = set(parts).union(*(groups.get(part, ()) for part in parts))
            groups.update(dict.fromkeys(group, group))
    return {member: min(group) for member, group in groups.items()}


class _Family:
    """What is said of the values of some data properties that hierarchy or disjointness connects."""

    def __init__(self) -> None:
        self._demands: dict[Node, int] = defaultdict(int)
        self._disjoint: set[tuple[Node, ...]] = set()
        self._literals: set[Node] = set()
        self._denied: set[Node] = set()
        self._narrow: set[tuple[Node, bool]] = set()
        """The ranges that may hold few values, alone or together, each with whether it is negated."""
        self._stated: dict[Node, list[Node]] = defaultdict(list)
        self._counted: set[tuple[Node, Node]] = set()

    def add(self, node: Node, negated: bool, properties: list[Node]) -> None:
        """Takes in an axiom or a restriction that names these properties."""
        first, demand = properties[0], values_demanded(node, negated)
        self._demands[first] = max(self._demands[first], demand)
        if node[0] == "DisjointDataProperties":
            self._disjoint.update(combinations(properties, 2))
        if node[0] == "DataPropertyRange":
            self._stated[first].append(node[2])
        if demand > 1 and node[-1] != first:
            self._counted.add((first, node[-1]))
        # As the upper class of an axiom, the node has the sign that it has here.
        whole = ("DisjointClasses", node) if negated and not node[0].startswith("Negative") else node
        parts = list(signed_parts(whole))
        restricted = {part[1] for part, _ in parts if part[0] == "DatatypeRestriction"}
        bounds = {part[2] for part, _ in parts if part[0] == "FacetRestriction"}
        for part, sign in parts:
            if part[0] == "Literal":
                self._literals.add(part)
                if sign and part not in bounds:
                    self._denied.add(part)
            elif _is_narrow(part, sign) and part not in restricted:
                self._narrow.add((part, sign))

    def size_lemmas(self) -> Iterator[Node]:
        """That nothing has more values than a range holds, where more are called for; and which the booleans are."""
        most = max(self._demands.values())
        bounds = [(_size(ranges), [each]) for each, ranges in self._stated.items()]
        bounds += [(_size([filler]), [each, filler]) for each, filler in sorted(self._counted)]
        for size, parts in bounds:
            if size < most:
                yield (
                    "SubClassOf",
                    ("Class", f"<{THING}>"),
                    ("DataMaxCardinality", ("cardinality", str(size)), *parts),
                )
        if self._denied and any(part == _BOOLEAN for part, _ in self._narrow):
            for each in self._demands:
                yield ("DataPropertyRange", each, ("DataUnionOf", _TRUE_OR_FALSE, ("DataComplementOf", _BOOLEAN)))

    def disjointness_lemmas(self) -> Iterator[Node]:
        """That disjoint properties share none of the values which the ontology names."""
        if len(self._disjoint) * len(self._literals) <= _MOST_LEMMAS:
            for pair in sorted(self._disjoint):
                for literal in sorted(self._literals):
                    yield ("DisjointClasses", *(("DataHasValue", each, literal) for each in pair))

    def doubt(self, relatives: dict[Node, Node]) -> str | None:
        """What Konclude may get wrong in spite of the lemmas, in words that go before the name of a property."""
        related = any(relatives.get(one, one) == relatives.get(other, other) for one, other in self._disjoint)
        if related or len(self._disjoint) * len(self._literals) > _MOST_LEMMAS:
            return "does not keep disjoint data properties apart, such as"
        if any(part[0] == "DatatypeRestriction" for part, _ in self._narrow) and _has_close_floats(self._literals):
            return "does not know how few floating-point numbers lie between the bounds on"
        return None if self._has_room() else "does not count the values in the ranges of"

    def _has_room(self) -> bool:
        narrow, needed = self._narrow, max(self._demands.values())
        if self._disjoint:
            if needed <= 1:
                # A range of one value is as good as that literal, for which there is a lemma.
                narrow = {each for each in narrow if each[0][0] != "DatatypeRestriction" or _size([each[0]]) != 1}
            needed = sum(self._demands.values()) + len(self._literals)
        ranges = {part for part, _ in narrow}
        if needed <= 1 or not ranges:
            return not _may_fill_an_interval(self._denied, ranges)
        if not all(map(_is_sized, ranges)) or (len(ranges) > 1 and any(negated for _, negated in narrow)):
            return False
        return _size(ranges) >= needed + len(self._denied)


def _is_narrow(part: Node, negated: bool) -> bool:
    if part[0] == "Datatype":
        return part == _BOOLEAN or (part[1] in _INTEGERS and part[1] != xsd.integer)
    return part[0] == "DatatypeRestriction" or (part[0] == "DataOneOf" and not negated)


def _is_sized(part: Node) -> bool:
    return part == _BOOLEAN or _interval(part) is not None


def _size(ranges: Iterable[Node]) -> float:
    """How many values all the ranges share, as far as they are booleans or intervals of integers."""
    ranges = set(ranges)
    intervals = list(filter(None, map(_interval, ranges)))
    if _BOOLEAN in ranges:
        return 0 if intervals else 2
    if not intervals:
        return math.inf
    return max(0, min(high for _, high in intervals) - max(low for low, _ in intervals) + 1)


def _interval(part: Node) -> _Interval | None:
    """The least and the greatest integer of a range; None if it is not known to be an interval of integers."""
    if part[0] == "Datatype":
        return _INTEGERS.get(part[1])
    if part[0] != "DatatypeRestriction" or (base := _interval(part[1])) is None:
        return None
    low, high = base
    for _, (_, facet), (_, literal) in part[2:]:
        if (bound := _integer(literal)) is None:
            return None
        if facet in (xsd.minInclusive, xsd.minExclusive):
            low = max(low, bound + (facet == xsd.minExclusive))
        elif facet in (xsd.maxInclusive, xsd.maxExclusive):
            high = min(high, bound - (facet == xsd.maxExclusive))
        else:
            return None
    return low, high


def _may_fill_an_interval(literals: Iterable[Node], ranges: Iterable[Node]) -> bool:
    """Whether the literals are all the integers between two bounds of the ranges, or of their complements."""
    intervals = list(filter(None, map(_interval, ranges)))
    lows = {bound for low, high in intervals for bound in (low, high + 1)}
    highs = {bound for low, high in intervals for bound in (low - 1, high)}
    integers = {_integer(literal[1]) for literal in literals}
    for number in lows:
        while number in integers and number + 1 in integers:
            number += 1
            if number in highs:
                return True
    return False


def _integer(literal: str) -> int | None:
    text, datatype = _lexical(literal)
    is_number = datatype in _INTEGERS or datatype == xsd.decimal
    whole = re.fullmatch(r"\s*([+-]?[0-9]{1,300})(\.0*)?\s*", text)
    return int(whole[1]) if is_number and whole else None


def _lexical(literal: str) -> tuple[str, str]:
    text, _, suffix = literal[1:].rpartition('"')
    return text, suffix.removeprefix("^^")


def _has_close_floats(literals: Iterable[Node]) -> bool:
    """Whether two of them have only a few floats between them. Read as integers, the bits of floats count them."""
    places: dict[str, set[int]] = {xsd.float: set(), xsd.double: set()}
    for text, datatype in (_lexical(literal[1]) for literal in literals):
        if datatype in places:
            with suppress(ValueError, OverflowError):
                bits = struct.pack(">f" if datatype == xsd.float else ">d", abs(number := float(text)))
                places[datatype].add(-int.from_bytes(bits) if number < 0 else int.from_bytes(bits))
    return any(high - low <= _FEW_FLOATS for each in places.values() for low, high in pairwise(sorted(each)))


def misread_floats(axiom: Node) -> Iterator[str]:
    """Its literals for minus zero, which Konclude takes for zero, and for NaN."""
    for kind, term, *_ in parts_of(axiom):
        if kind == "Literal" and term.endswith((xsd.float, xsd.double)):
            with suppress(ValueError):
                number = float(_lexical(term)[0])
                if math.isnan(number) or (number == 0 and math.copysign(1, number) < 0):
                    yield term
