"""Which properties are object, data or annotation properties. OWL's own syntaxes say so at each use; RDF need not."""

from __future__ import annotations

from collections.abc import Mapping

from lwonto_store.files.owl.owl_vocabulary import CHARACTERISTICS, ENTITIES, owl, rdf, rdfs
from lwonto_store.namespaces import XSD

Graph = Mapping[str, list[tuple[str, str]]]

_DECLARED = {ENTITIES[f"{kind}Property"]: kind for kind in ("Object", "Data", "Annotation")}
_OF_OBJECTS = set(CHARACTERISTICS.values()) - {owl.FunctionalProperty}
_LINKS = (rdfs.subPropertyOf, owl.equivalentProperty, owl.propertyDisjointWith)
_FILLERS = (owl.someValuesFrom, owl.allValuesFrom, owl.onClass, owl.onDataRange)
_BUILT_IN = {
    **dict.fromkeys((rdfs.label, rdfs.comment, rdfs.seeAlso, rdfs.isDefinedBy, owl.deprecated), "Annotation"),
    **dict.fromkeys(
        (owl.versionInfo, owl.priorVersion, owl.backwardCompatibleWith, owl.incompatibleWith), "Annotation"
    ),
    **dict.fromkeys((owl.topObjectProperty, owl.bottomObjectProperty), "Object"),
    **dict.fromkeys((owl.topDataProperty, owl.bottomDataProperty), "Data"),
}
_DATATYPES = (
    rdfs.Literal,
    rdf.PlainLiteral,
    rdf.XMLLiteral,
    rdf.langString,
    rdf.HTML,
    rdf.JSON,
    owl.real,
    owl.rational,
)


def is_data_range(term: str, graph: Graph) -> bool:
    if term.startswith(f"<{XSD}") or term in _DATATYPES:
        return True
    return any(p == rdf.type and o in (rdfs.Datatype, owl.DataRange) for p, o in graph.get(term, ()))


def property_kinds(graph: Graph) -> dict[str, list[str]]:
    """The kinds of each property: as declared; else as its ranges or its relatives show; else ``Object``.

    A predicate of which nothing is said is left out. It is taken for an annotation.
    """
    kinds = {term: [kind] for term, kind in _BUILT_IN.items()}
    shown: dict[str, str] = {}
    relatives: dict[str, list[str]] = {}
    for subject, pairs in graph.items():
        for predicate, value in pairs:
            if predicate == rdf.type and value in _DECLARED:
                kinds.setdefault(subject, []).append(_DECLARED[value])
            elif predicate == rdfs.range:
                shown.setdefault(subject, "Data" if is_data_range(value, graph) else "Object")
            elif predicate == owl.inverseOf or (predicate == rdf.type and value in _OF_OBJECTS):
                shown.update(dict.fromkeys((subject, value) if predicate == owl.inverseOf else (subject,), "Object"))
            elif predicate in _LINKS:
                relatives.setdefault(subject, []).append(value)
                relatives.setdefault(value, []).append(subject)
            elif predicate == rdfs.domain or (
                predicate == rdf.type and value in (rdf.Property, owl.FunctionalProperty)
            ):
                relatives.setdefault(subject, [])
            elif predicate == owl.onProperty:
                relatives.setdefault(value, [])
                for filler in (o for p, o in pairs if p in _FILLERS or p == owl.hasValue):
                    shown.setdefault(value, "Data" if filler[0] == '"' or is_data_range(filler, graph) else "Object")
    kinds = {**{term: [kind] for term, kind in shown.items()}, **kinds}
    known = list(kinds)
    for term in known:
        for relative in relatives.get(term, ()):
            if relative not in kinds:
                kinds[relative] = kinds[term]
                known.append(relative)
    return {**{term: ["Object"] for term in relatives}, **kinds}
