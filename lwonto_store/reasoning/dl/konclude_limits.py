"""Prepares axioms for Konclude 0.7: leaves out or rewords those that it would ignore in silence, or misread.

It does not take keys, datatype definitions, or datatypes and facets other than those in `_SUPPORTED`. It reads "not an
xsd:int" as "not a number", and "not an xsd:string" as "no text in any language". So such a narrow datatype is safe only
where it is not negated, and a definition negates it. Each axiom that is left out makes the answer incomplete. The tests
compare the answers with HermiT's.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from lwonto_store.errors import listing
from lwonto_store.namespaces import OWL, RDF, XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import FACETS, LITERAL
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.value import Value
from lwonto_store.reasoning.dl.given_axioms import Given
from lwonto_store.reasoning.dl.konclude_values import INTEGERS, float_of, lemmas_and_gaps
from lwonto_store.reasoning.dl.probes import PROBE
from lwonto_store.reasoning.dl.structure import signed_parts

ANYONE = PROBE + "anyone"
"""An individual of which nothing is said."""
_PLAIN, _TOP = RDF + "PlainLiteral", OWL + "topDataProperty"
_NARROWER = {XSD + "decimal": XSD + "integer", _PLAIN: XSD + "string"}
"""Where an ontology uses one of the keys, its value is narrow too."""
_SUPPORTED = {
    *(XSD + name for name in ("string", "boolean", "decimal", "float", "double", "dateTime", "anyURI")),
    *(FACETS[bound] for bound in (">=", "<=", ">", "<")),
    *(*INTEGERS, LITERAL, _PLAIN),
}


def for_konclude(offered: Given) -> Given:
    """The axioms that it can be trusted with, the lemmas that it needs, and the gaps that are left."""
    axioms, kinds, _ = offered
    features = {axiom: found for axiom in axioms if (found := set(_features(axiom, kinds)))}
    used = set().union(*features.values())
    narrow = INTEGERS.keys() - {XSD + "integer"} | {_NARROWER[each] for each in used & _NARROWER.keys()}
    unfit: dict[ax.Axiom, set[str]] = {}
    for axiom, found in features.items():
        negated_parts = (part for part, negated in signed_parts(axiom) if negated)
        unfit[axiom] = (found - _SUPPORTED) or narrow.intersection(negated_parts)
    given = [axiom for axiom in axioms if not unfit.get(axiom)]
    lemmas, gaps = lemmas_and_gaps(given, kinds)
    if causes := sorted(f"<{each}>" if kinds.is_datatype(each) else each for each in set().union(*unfit.values())):
        gaps.insert(0, f"some axioms were left out, as Konclude does not handle their use of {listing(causes, 3)}")
    reworded = [_reworded(each) if any(map(_is_misread, each.walk())) else each for each in given + lemmas]
    # Where there is no individual at all, Konclude ignores reflexive properties.
    return Given([*reworded, ax.Declaration(ANYONE, OWL + "NamedIndividual")], kinds, gaps)


def _features(axiom: ax.Axiom, kinds: Kinds) -> Iterator[str]:
    """Its datatypes and facets, and whatever else in it Konclude ignores or misreads, such as minus zero and NaN."""
    if isinstance(axiom, ax.HasKey | ax.DatatypeDefinition):
        yield type(axiom).__name__
    for part in () if isinstance(axiom, ax.Declaration) else axiom.walk():
        if isinstance(part, ex.Facet):
            yield part.name
        elif isinstance(part, ex.Literal):
            yield _PLAIN if part.language else part.datatype
            number = float_of(part)
            if number is not None and (math.isnan(number) or (number == 0 and math.copysign(1, number) < 0)):
                yield part.written
        elif part == _TOP and not isinstance(axiom, ax.SubPropertyOf):
            yield _TOP
    yield from (part for part, _ in signed_parts(axiom) if isinstance(part, str) and kinds.is_datatype(part))


def _is_misread(part: object) -> bool:
    return isinstance(part, ex.MaxCardinality | ex.ExactCardinality) and part.filler is not None


def _reworded(part: Any) -> Any:
    """Konclude misreads `p max 1 C` under a `not`, or if C is a complement. It is right on `not (p min 2 C)`."""
    if not isinstance(part, Value):
        return tuple(map(_reworded, part)) if type(part) is tuple else part
    new = type(part)(*map(_reworded, part.fields()))
    if not isinstance(new, ex.Cardinality) or not _is_misread(new):
        return new
    at_most = ex.ComplementOf(ex.MinCardinality(new.role, new.number + 1, new.filler))
    is_exact = isinstance(new, ex.ExactCardinality)
    return ex.IntersectionOf((at_most, ex.MinCardinality(*new.fields()))) if is_exact else at_most
