"""What Konclude 0.7 is not given, because it would pass over it in silence or draw a wrong conclusion from it.

It reads "not an xsd:int" as "not a number", and "not an xsd:string" as "no text in any language". So a narrow
datatype is safe only where no negation falls on it. The tests hold this against HermiT.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from lwonto_store.files.owl.owl_vocabulary import rdf, rdfs, xsd
from lwonto_store.files.owl.rdf_to_owl import Node
from lwonto_store.namespaces import OWL, XSD
from lwonto_store.owl.report import listing
from lwonto_store.reasoning.dl.given_axioms import parts_of
from lwonto_store.reasoning.dl.konclude_values import about_values, misread_floats

_NARROW = re.compile(rf"<{re.escape(XSD)}(int|long|short|byte|\w+Integer|unsigned\w+)>")
_KNOWN = {
    *(getattr(xsd, name) for name in "string boolean decimal integer float double dateTime anyURI".split()),  # noqa: SIM905
    *(xsd.minInclusive, xsd.maxInclusive, xsd.minExclusive, xsd.maxExclusive, rdfs.Literal, rdf.PlainLiteral),
}
_TOP = f"<{OWL}topDataProperty>"
_NEVER_NEGATED = ("DataPropertyRange", "ObjectPropertyRange", "ObjectPropertyDomain", "DataPropertyDomain")


def for_konclude(axioms: list[Node]) -> tuple[list[Node], list[str]]:
    """The axioms that it can be trusted with, the lemmas that it needs, and the gaps that are left."""
    words = {axiom: found for axiom in axioms if axiom[0] != "Declaration" and (found := set(_words(axiom)))}
    used = set().union(*words.values())
    too_narrow = set(filter(_NARROW.fullmatch, used))
    unknown = used - too_narrow - _KNOWN
    too_narrow.update([xsd.integer] * (xsd.decimal in used), [xsd.string] * (rdf.PlainLiteral in used))
    unfit = {axiom: found & unknown or too_narrow.intersection(_negated(axiom)) for axiom, found in words.items()}
    gaps = []
    if causes := sorted(set().union(*unfit.values())):
        gaps.append(f"Konclude was not given some axioms with {listing(causes, 3)}")
    given = [axiom for axiom in axioms if not unfit.get(axiom)]
    lemmas, doubts = about_values(given)
    return given + lemmas, gaps + doubts


def _words(axiom: Node) -> Iterator[str]:
    """Its datatypes and facets, the literals that are misread, and its kind if Konclude ignores that."""
    yield from misread_floats(axiom)
    for kind, first, *_ in parts_of(axiom):
        if kind in ("HasKey", "DatatypeDefinition"):
            yield kind
        elif kind in ("Datatype", "facet") or (first == _TOP and axiom[0] != "SubDataPropertyOf"):
            yield first
        elif kind == "Literal" and not first.endswith('"'):
            yield first[first.rindex('"') + 3 :] if first.endswith(">") else rdf.PlainLiteral


def _negated(axiom: Node) -> Iterator[str]:
    """The datatypes on which a negation may fall."""
    if axiom[0] == "SubClassOf":
        pending = [(axiom[1], True), (axiom[2], False)]
    else:
        pending = [(axiom, axiom[0] not in (*_NEVER_NEGATED, "ClassAssertion"))]
    for (kind, *parts), negated in pending:
        if kind == "Datatype" and negated:
            yield parts[0]
        negates = kind.endswith(("ComplementOf", "MaxCardinality", "ExactCardinality"))
        pending += [(part, negated or negates) for part in parts if not isinstance(part, str)]
