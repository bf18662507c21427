"""The W3C mapping from OWL 2 to RDF, over the OWL/XML into which py-horned-owl turns every OWL syntax.

The library's own RDF writer is not used: of three disjoint classes it loses one of the three pairs.
"""

from __future__ import annotations

import io
from collections import Counter
from xml.etree.ElementTree import Element, iterparse

import pyoxigraph as ox

from lwonto_store.files.owl import owl_vocabulary as words
from lwonto_store.files.owl.owl_vocabulary import owl, rdf, rdfs, swrl, xsd
from lwonto_store.files.owl.triple_sheet import TripleSheet
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.literals import literal

_PROPERTIES = ("ObjectProperty", "DataProperty", "AnnotationProperty")
_ATOMS = {
    "ClassAtom": (swrl.ClassAtom, swrl.classPredicate),
    "DataRangeAtom": (swrl.DataRangeAtom, swrl.dataRange),
    "ObjectPropertyAtom": (swrl.IndividualPropertyAtom, swrl.propertyPredicate),
    "DataPropertyAtom": (swrl.DatavaluedPropertyAtom, swrl.propertyPredicate),
    "SameIndividualAtom": (swrl.SameIndividualAtom,),
    "DifferentIndividualsAtom": (swrl.DifferentIndividualsAtom,),
}


class _Unmapped(Exception):
    pass


def add_owlxml(sheet: TripleSheet, owlxml: str, *, with_header: bool = True) -> Counter[str]:
    """Adds an ontology's triples to the sheet. Returns the constructs that have none, with their counts."""
    mapper = _Mapper(sheet)
    unmapped: Counter[str] = Counter()
    depth, ontology = 0, ""
    # An XML parser would turn a carriage return in a literal into a line feed.
    for event, element in iterparse(io.StringIO(owlxml.replace("\r", "&#13;")), ("start", "end")):
        depth += 1 if event == "start" else -1
        if event == "start":
            element.tag = element.tag.rpartition("}")[2]
            if depth == 1 and with_header:
                ontology = mapper.header(element)
        elif depth == 1:
            try:
                mapper.component(element, ontology)
            except _Unmapped as error:
                unmapped[str(error)] += 1
            element.clear()
    mapper.declare_the_rest()
    return unmapped


class _Mapper:
    def __init__(self, sheet: TripleSheet) -> None:
        self._sheet = sheet
        self._prefixes: dict[str, str] = {}
        self._declared: set[tuple[str, str]] = set()
        self._used: dict[tuple[str, str], None] = {}
        self._anonymous: dict[str, str] = {}

    def header(self, root: Element) -> str:
        iri = root.get("ontologyIRI")
        ontology = _iri(iri) if iri else self._sheet.node()
        self._sheet.add(ontology, rdf.type, owl.Ontology)
        if version := root.get("versionIRI"):
            self._sheet.add(ontology, owl.versionIRI, _iri(version))
        return ontology

    def component(self, element: Element, ontology: str) -> None:
        if element.tag == "Prefix":
            self._prefixes[element.attrib["name"]] = element.attrib["IRI"]
        elif element.tag not in ("Import", "Annotation"):
            self._axiom(element)
        elif ontology and element.tag == "Import":
            self._sheet.add(ontology, owl.imports, _iri(element.text or ""))
        elif ontology:
            self._annotate(ontology, [element])

    def declare_the_rest(self) -> None:
        """RDF tells what kind a term is only by its declaration, where the other syntaxes say so at each use."""
        properties = {term for kind, term in self._declared if kind in _PROPERTIES}
        datatypes = {term for kind, term in self._declared if kind == "Datatype"}
        for kind, term in self._used:
            known = (kind in _PROPERTIES and term in properties) or term in datatypes
            if not known and not term.startswith(words.BUILT_IN):
                self._sheet.add(term, rdf.type, words.ENTITIES[kind])

    def _axiom(self, axiom: Element) -> None:
        kind, sheet = axiom.tag, self._sheet
        notes = [part for part in axiom if part.tag == "Annotation"]
        parts = [part for part in axiom if part.tag != "Annotation"]
        if kind == "HasKey":
            keys = sheet.sequence([self._term(part) for part in parts[1:]])
            return self._state(self._term(parts[0]), owl.hasKey, keys, notes)
        if kind == "ObjectPropertyAssertion" and parts[0].tag == "ObjectInverseOf":
            parts = [parts[0][0], parts[2], parts[1]]
        terms = [self._term(part) for part in parts]
        if kind == "Declaration":
            self._declared.add((parts[0].tag, terms[0]))
            self._state(terms[0], rdf.type, words.ENTITIES[parts[0].tag], notes)
        elif parts and parts[0].tag == "ObjectPropertyChain":
            self._state(terms[1], owl.propertyChainAxiom, terms[0], notes)
        elif kind in words.BINARY:
            self._state(terms[0], words.BINARY[kind], terms[1], notes)
        elif kind in words.EQUIVALENCES:
            terms.sort(key=_is_blank)
            for other in terms[1:]:
                self._state(terms[0], words.EQUIVALENCES[kind], other, notes)
        elif kind in words.DISJOINTNESS and len(terms) == 2:
            terms.sort(key=_is_blank)
            self._state(terms[0], words.DISJOINTNESS[kind][0], terms[1], notes)
        elif kind in words.DISJOINTNESS:
            members = sheet.sequence(terms)
            self._annotate(sheet.node((rdf.type, words.DISJOINTNESS[kind][1]), (owl.members, members)), notes)
        elif kind in words.CHARACTERISTICS or kind == "FunctionalDataProperty":
            self._state(terms[0], rdf.type, words.CHARACTERISTICS.get(kind, owl.FunctionalProperty), notes)
        elif kind == "DisjointUnion":
            self._state(terms[0], owl.disjointUnionOf, sheet.sequence(terms[1:]), notes)
        elif kind == "ClassAssertion":
            self._state(terms[1], rdf.type, terms[0], notes)
        elif kind in ("ObjectPropertyAssertion", "DataPropertyAssertion", "AnnotationAssertion"):
            self._state(terms[1], terms[0], terms[2], notes)
        elif kind.startswith("Negative"):
            target = owl.targetValue if "Data" in kind else owl.targetIndividual
            pairs = zip((owl.assertionProperty, owl.sourceIndividual, target), terms, strict=True)
            self._annotate(sheet.node((rdf.type, owl.NegativePropertyAssertion), *pairs), notes)
        elif kind == "DLSafeRule":
            halves = ((getattr(swrl, part.tag.lower()), term) for part, term in zip(parts, terms, strict=True))
            self._annotate(sheet.node((rdf.type, swrl.Imp), *halves), notes)
        else:
            raise _Unmapped(kind)
        return None

    def _state(self, subject: str, predicate: str, value: str, notes: list[Element], kind: str = owl.Axiom) -> None:
        self._sheet.add(subject, predicate, value)
        if notes:
            self._annotate(self._sheet.reified(kind, subject, predicate, value), notes)

    def _annotate(self, subject: str, annotations: list[Element]) -> None:
        for annotation in annotations:
            predicate, value = (self._term(part) for part in annotation if part.tag != "Annotation")
            self._state(subject, predicate, value, annotation.findall("Annotation"), owl.Annotation)

    def _term(self, element: Element) -> str:
        kind = element.tag
        if kind in words.ENTITIES:
            term = self._named(element)
            self._used[kind, term] = None
            return term
        if kind == "Literal":
            return _literal(element)
        if kind == "IRI":
            return _iri(element.text or "")
        if kind == "AbbreviatedIRI":
            return self._expanded(element.text or "")
        if kind == "AnonymousIndividual":
            return self._anonymous.setdefault(element.attrib["nodeID"], self._sheet.node())
        if kind == "Variable":
            self._sheet.add(self._named(element), rdf.type, swrl.Variable)
            return self._named(element)
        return self._expression(element, [self._term(part) for part in element])

    def _expression(self, element: Element, terms: list[str]) -> str:
        kind, sheet = element.tag, self._sheet
        is_data = kind.startswith("Data")
        bare = kind.removeprefix("Data" if is_data else "Object")
        typed = (rdf.type, rdfs.Datatype if is_data else owl.Class)
        if bare in words.CONNECTIVES:
            return sheet.node(typed, (words.CONNECTIVES[bare], sheet.sequence(terms)))
        if bare == "ComplementOf":
            return sheet.node(typed, (owl.datatypeComplementOf if is_data else owl.complementOf, terms[0]))
        if bare in words.QUANTIFIERS and len(terms) == 2:
            return sheet.restriction(terms[0], (words.QUANTIFIERS[bare], terms[1]))
        if bare in words.CARDINALITIES:
            number = literal(element.attrib["cardinality"], xsd.nonNegativeInteger)
            plain, qualified = words.CARDINALITIES[bare]
            # The library fills in the widest range where the file has none.
            if terms[1:] in ([], [owl.Thing], [rdfs.Literal]):
                return sheet.restriction(terms[0], (plain, number))
            on = owl.onDataRange if is_data or terms[1].startswith(f"<{XSD}") else owl.onClass
            return sheet.restriction(terms[0], (qualified, number), (on, terms[1]))
        if kind == "ObjectHasSelf":
            return sheet.restriction(terms[0], (owl.hasSelf, literal("true", xsd.boolean)))
        if kind == "ObjectInverseOf":
            return sheet.node((owl.inverseOf, terms[0]))
        if kind == "DatatypeRestriction":
            return sheet.node(typed, (owl.onDatatype, terms[0]), (owl.withRestrictions, sheet.sequence(terms[1:])))
        if kind == "FacetRestriction":
            return sheet.node((_iri(element.attrib["facet"]), terms[0]))
        if kind in ("ObjectPropertyChain", "Body", "Head"):
            return sheet.sequence(terms)
        if kind in _ATOMS:
            predicates = (*_ATOMS[kind][1:], swrl.argument1, swrl.argument2)
            return sheet.node((rdf.type, _ATOMS[kind][0]), *zip(predicates, terms, strict=False))
        if kind == "BuiltInAtom":
            call = ((swrl.builtin, self._named(element)), (swrl.arguments, sheet.sequence(terms)))
            return sheet.node((rdf.type, swrl.BuiltinAtom), *call)
        raise _Unmapped(kind)

    def _named(self, element: Element) -> str:
        iri = element.get("IRI")
        return _iri(iri) if iri is not None else self._expanded(element.attrib["abbreviatedIRI"])

    def _expanded(self, curie: str) -> str:
        prefix, _, local = curie.partition(":") if ":" in curie else ("", "", curie)
        return _iri(self._prefixes[prefix] + local)


def _iri(text: str) -> str:
    try:
        return str(ox.NamedNode(text.strip()))
    except ValueError:
        raise ValueError(f"<{text}> is not a valid IRI") from None


def _is_blank(term: str) -> bool:
    return term.startswith("_:")


def _literal(element: Element) -> str:
    text, language = element.text or "", element.get("{http://www.w3.org/XML/1998/namespace}lang")
    datatype = element.get("datatypeIRI")
    if language:
        return literal(text, language=language)
    return literal(text, None if not datatype or _iri(datatype) == rdf.PlainLiteral else _iri(datatype))
