"""The axioms that a full reasoner is given, and the triples that are in none."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from lwonto_store.files.owl.owl_vocabulary import owl
from lwonto_store.files.owl.rdf_to_owl import Node, axioms_of
from lwonto_store.logic.hierarchy import reachable
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.names import Names

_SAY_NOTHING = (owl.Ontology, owl.DeprecatedClass, owl.DeprecatedProperty, owl.OntologyProperty)
"""Types that are in no axiom and have no logical meaning, as in the header of an imported ontology."""
_NEED_SIMPLE = (
    "Cardinality",
    "HasSelf",
    "FunctionalObjectProperty",
    "IrreflexiveObjectProperty",
    "AsymmetricObjectProperty",
    "DisjointObjectProperties",
)


def parts_of(node: Node) -> Iterator[Node]:
    """The node, and all inside it."""
    pending = [node]
    for each in pending:
        yield each
        pending += [part for part in each[1:] if not isinstance(part, str)]


def text_of(node: Node, names: Names) -> str:
    """The axiom in functional syntax."""
    if isinstance(node[1], str):
        return "[]" if node[1][0] == "_" else names.shortened(node[1])
    return f"{node[0]}({' '.join(text_of(part, names) for part in node[1:])})"


def logical_axioms(document: Document, names: Names) -> tuple[list[Node], list[str]]:
    """The axioms without annotations and imports, and the gaps."""
    mapped = axioms_of(document)
    axioms = [
        (node[0], *(part for part in node[1:] if part[0] != "Annotation"))
        for node in mapped.components
        if node[0] != "Import" and "Annotation" not in node[0] and node[-1][0] != "AnnotationProperty"
    ]
    gaps = []
    left = [
        (s, p, o) for s, p, o in mapped.left_over if o not in _SAY_NOTHING and p not in (owl.imports, owl.versionIRI)
    ]
    if left := sorted(left, key=lambda triple: (triple[0][0] == "_", triple[1:])):
        example = " ".join("[]" if term[0] == "_" else names.shortened(term)[:80] for term in left[0])
        gaps.append(f"{len(left):,} triple{'s are' if left[1:] else ' is'} in no OWL 2 axiom, such as {example}")
    return axioms, gaps


def _properties(nodes: Iterable[Node]) -> list[str]:
    return [part[1] for node in nodes for part in parts_of(node) if part[0] == "ObjectProperty"]


def counted_composites(axioms: list[Node]) -> list[str]:
    """The properties that OWL 2 DL calls non-simple, and that stand where only simple ones may."""
    index = {iri: at for at, iri in enumerate(dict.fromkeys(_properties(axioms)))}
    uppers: list[list[int]] = [[] for _ in index]
    composite, simple = [], set()
    for axiom in axioms if index else ():
        if axiom[0] == "TransitiveObjectProperty" or axiom[1][0] == "ObjectPropertyChain":
            composite += _properties(axiom[-1:])
        elif axiom[0] in ("SubObjectPropertyOf", "EquivalentObjectProperties", "InverseObjectProperties"):
            one, other = map(index.__getitem__, _properties(axiom[1:]))
            uppers[one].append(other)
            uppers[other] += [one] * (axiom[0] != "SubObjectPropertyOf")
        for part in parts_of(axiom):
            if part[0].endswith(_NEED_SIMPLE):
                simple.update(
                    _properties(each for each in part[1:] if each[0] in ("ObjectProperty", "ObjectInverseOf"))
                )
    reached = reachable(uppers, map(index.__getitem__, composite))
    return sorted(iri for iri in simple if index[iri] in reached)


def signed_parts(axiom: Node) -> Iterator[tuple[Node, bool]]:
    """Each part, with whether a negation falls on it. One that counts both ways, as in a definition, comes twice."""
    kind, *parts = axiom
    if kind == "SubClassOf":
        pending = [(parts[0], True), (parts[1], False)]
    elif kind in ("EquivalentClasses", "DisjointUnion", "DatatypeDefinition"):
        pending = [(part, negated) for part in parts for negated in (False, True)]
    else:
        pending = [(axiom, kind == "DisjointClasses" or kind.startswith("Negative"))]
    seen = set(pending)
    for node, negated in pending:
        yield node, negated
        signs = [negated != node[0].endswith(("ComplementOf", "MaxCardinality"))]
        if node[0].endswith("ExactCardinality"):
            signs = [False, True]
        inside = [(part, sign) for part in node[1:] if not isinstance(part, str) for sign in signs]
        pending += [each for each in inside if each not in seen]
        seen.update(inside)


def values_demanded(node: Node, negated: bool) -> int:
    """How many values of its property a restriction may call for; 0 for any other node."""
    kind = node[0].removeprefix("Object").removeprefix("Data")
    if kind in ("SomeValuesFrom", "HasValue", "AllValuesFrom"):
        return int(negated == (kind == "AllValuesFrom"))
    if kind == "ExactCardinality" or kind == ("MaxCardinality" if negated else "MinCardinality"):
        return int(node[1][1]) + negated
    return 0
