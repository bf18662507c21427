"""One small ontology in each syntax, and a way to compare documents."""

import pyoxigraph as ox

from lwonto_store.files.read import ReadOptions, read_document

EX = "http://example.org/"
TURTLE = """@prefix ex: <http://example.org/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
ex:o a owl:Ontology .
ex:B a owl:Class .
ex:A a owl:Class ; rdfs:subClassOf ex:B ; rdfs:label '''café
crème'''@fr .
"""
RDFXML = """<?xml version="1.0"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:ex="http://example.org/"
    xmlns:owl="http://www.w3.org/2002/07/owl#" xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#">
  <owl:Ontology rdf:about="http://example.org/o"/>
  <owl:Class rdf:about="http://example.org/B"/>
  <owl:Class rdf:about="http://example.org/A">
    <rdfs:subClassOf rdf:resource="http://example.org/B"/>
    <rdfs:label xml:lang="fr">café
crème</rdfs:label>
  </owl:Class>
</rdf:RDF>
"""
JSONLD = """{"@context": {"ex": "http://example.org/", "owl": "http://www.w3.org/2002/07/owl#",
  "rdfs": "http://www.w3.org/2000/01/rdf-schema#"},
 "@graph": [{"@id": "ex:o", "@type": "owl:Ontology"}, {"@id": "ex:B", "@type": "owl:Class"},
  {"@id": "ex:A", "@type": "owl:Class", "rdfs:subClassOf": {"@id": "http://example.org/B"},
   "rdfs:label": {"@value": "café\\ncrème", "@language": "fr"}}]}
"""
OWLXML = """<?xml version="1.0"?>
<Ontology xmlns="http://www.w3.org/2002/07/owl#" xml:base="http://example.org/" ontologyIRI="http://example.org/o">
  <Prefix name="ex" IRI="http://example.org/"/>
  <SubClassOf><Class abbreviatedIRI="ex:A"/><Class IRI="http://example.org/B"/></SubClassOf>
  <AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/><IRI>A</IRI>
    <Literal xml:lang="fr">café
crème</Literal></AnnotationAssertion>
</Ontology>
"""
FUNCTIONAL = """Prefix(ex:=<http://example.org/>)
Ontology(<http://example.org/o>
SubClassOf(ex:A <http://example.org/B>)
AnnotationAssertion(rdfs:label ex:A "café
crème"@fr)
)
"""
MANCHESTER = """Prefix: ex: <http://example.org/>
Ontology: <http://example.org/o>
Class: ex:A
  SubClassOf: <http://example.org/B>
  Annotations: rdfs:label "café
crème"@fr
"""
TRIG = TURTLE.replace("ex:o a", "ex:g { ex:o a") + "}\n"
WITH_PREFIXES = {
    "turtle": TURTLE,
    "trig": TRIG,
    "n3": TURTLE.replace(
        "ex:A a owl:Class ; rdfs:subClassOf ex:B", "ex:B is rdfs:subClassOf of ex:A . ex:A a owl:Class"
    ),
    "rdfxml": RDFXML,
    "jsonld": JSONLD,
    "owlxml": OWLXML,
    "functional": FUNCTIONAL,
    "manchester": MANCHESTER,
}
SAMPLES = {
    **WITH_PREFIXES,
    "ntriples": ox.serialize(ox.parse(TURTLE, ox.RdfFormat.TURTLE), format=ox.RdfFormat.N_TRIPLES).decode(),
    "nquads": ox.serialize(ox.parse(TRIG, ox.RdfFormat.TRIG), format=ox.RdfFormat.N_QUADS).decode(),
}


def read(content, **options):
    return read_document(content.encode() if isinstance(content, str) else content, ReadOptions(**options))


def canonical(document):
    """The triples, checked strictly, with blank nodes named by their place in the graph."""
    dataset = ox.Dataset(ox.parse(document.ntriples, ox.RdfFormat.N_TRIPLES))
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


CLEAN = {str(quad) for quad in ox.parse(TURTLE, ox.RdfFormat.TURTLE)}
