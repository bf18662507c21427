import re
from pathlib import Path

import pytest
from hypothesis import assume, given, settings

from lwonto_store import Ontology
from lwonto_store.errors import InputError
from lwonto_store.files.owl.owlxml_writer import owlxml_of
from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_document
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import ENTITY_TYPES, TOP
from lwonto_store.owl.kinds import Inference
from lwonto_store.owl.triple_mapping.contents import read_contents
from tests import random_axioms
from tests.files.samples import CLEAN, EX, TURTLE, canonical, read

PREFIXES = TURTLE[: TURTLE.index("ex:o")] + "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> ."
OBO = "http://purl.obolibrary.org/obo/"


def logical(document):
    return canonical(
        document._replace(ntriples=re.sub(rb".*(oboInOwl|AnnotationProperty|#Ontology).*\n", b"", document.ntriples))
    )


@pytest.mark.parametrize("syntax", ["functional", "owlxml"])
def test_every_kind_of_axiom_survives_writing(syntax):
    document = read_document(Path(__file__).with_name("every_axiom.ofn"))
    assert canonical(read(write_document(document, syntax, warn=pytest.fail))) == canonical(document)


def _is_written_unchanged(axiom):
    """Other axioms come back in a form that means the same, or have no construct."""
    if isinstance(axiom, ax.Declaration):
        return axiom.type in ENTITY_TYPES.values()
    if isinstance(axiom, ax.DisjointClasses):
        return len(axiom.members) > 1 and _has_no_widest_filler(axiom)
    return _has_no_widest_filler(axiom)


def _has_no_widest_filler(axiom):
    return not any(isinstance(part, ex.Cardinality) and part.filler in TOP for part in axiom.walk())


@settings(max_examples=150)
@given(axiom=random_axioms.axioms.filter(_is_written_unchanged))
def test_any_axiom_comes_back_from_owlxml(axiom):
    axioms = [*random_axioms.DECLARATIONS, axiom]
    assume(not re.search(r"\\u00[01]|\\[bf]|\\uFFF[EF]|\\ufff[ef]", repr(axiom)))
    document = read(owlxml_of(axioms, Inference.declared_by(axioms)))
    assert set(read_contents(document.ntriples).axioms) == set(axioms) and not document.warnings


@pytest.mark.parametrize("syntax", ["functional", "owlxml"])
def test_a_rule_survives_writing(syntax):
    rule = """DLSafeRule(Annotation(rdfs:label "r")
        Body(ClassAtom(:A Variable(:x)) DataPropertyAtom(:d Variable(:x) Variable(:v)) BuiltInAtom(:f Variable(:v) "1")
            DataRangeAtom(xsd:int Variable(:v)) DifferentIndividualsAtom(Variable(:x) :a))
        Head(ObjectPropertyAtom(:p Variable(:x) :a) SameIndividualAtom(Variable(:x) :b)))"""
    source = read(f"Prefix(:=<{EX}>) Ontology({rule})")
    assert b"swrl#BuiltinAtom" in source.ntriples
    assert canonical(read(write_document(source, syntax, warn=pytest.fail))) == canonical(source)


@pytest.mark.parametrize("syntax", ["functional", "owlxml"])
def test_symmetric_triples_keep_their_direction_and_an_ontology_its_class(syntax):
    text = "ex:b owl:sameAs ex:a . ex:B owl:disjointWith ex:A . ex:A owl:disjointWith ex:B ."
    source = read(PREFIXES + text + "ex:o a owl:Ontology, ex:A .")
    assert canonical(source) <= canonical(read(write_document(source, syntax, warn=pytest.fail)))


def test_a_cardinality_of_obo_that_is_no_number_is_refused():
    with pytest.raises(InputError, match='the cardinality "two" is not a whole number'):
        read('format-version: 1.4\n\n[Term]\nid: T:1\nrelationship: has T:2 {cardinality="two"}\n')


def test_an_annotation_of_an_annotation_is_written():
    nested = """ex:o a owl:Ontology; rdfs:label "a" . [] a owl:Annotation; rdfs:comment "b";
        owl:annotatedSource ex:o; owl:annotatedProperty rdfs:label; owl:annotatedTarget "a" ."""
    written = write_document(read(PREFIXES + nested), "functional", warn=pytest.fail)
    assert b'Annotation(Annotation(rdfs:comment "b") rdfs:label "a")' in written


@pytest.mark.parametrize(
    "statement",
    ["ex:A rdfs:subClassOf xsd:int", "ex:p rdfs:range rdfs:Resource", 'ex:p a owl:ObjectProperty. ex:a ex:p "1"'],
)
def test_an_axiom_that_the_syntax_cannot_say_is_kept_as_an_annotation(statement):
    source = read(f"{PREFIXES} {statement} .")
    with pytest.warns(UserWarning, match="1 triple is in no OWL 2 axiom, and written as annotations"):
        written = write_document(source, "functional")
    assert canonical(source) <= canonical(read(written))


@pytest.mark.parametrize("statement", ['ex:o a owl:Ontology; rdfs:label "a"@en--ltr', "ex:a ex:note (ex:b)"])
def test_what_no_annotation_can_keep_is_left_out_with_a_warning(statement):
    with pytest.warns(UserWarning, match="(?s)left out.*ex:[oa] "):
        written = write_document(read(f"{PREFIXES} {statement} ."), "functional")
    assert b"Annotation" not in written


def test_every_pair_of_three_disjoint_classes_is_kept():
    expected = "ex:A a owl:Class . ex:B a owl:Class . ex:C a owl:Class . [] a owl:Ontology ."
    expected += "[] a owl:AllDisjointClasses ; owl:members (ex:A ex:B ex:C) ."
    found = read(f"Prefix(:=<{EX}>) Ontology(DisjointClasses(:A :B :C))")
    assert canonical(found) == canonical(read(PREFIXES + expected))


def test_manchester_syntax_takes_the_kind_of_a_property_from_its_frame():
    document = read("Ontology: <a:o> Class: A SubClassOf: d min 1, d some xsd:int[<5 , >1] DataProperty: d")
    assert b"DatatypeProperty" in document.ntriples and b"ObjectProperty" not in document.ntriples


def test_undeclared_properties_get_the_kind_that_their_use_shows():
    text = (
        "ex:age rdfs:range xsd:int . ex:years rdfs:subPropertyOf ex:age . ex:knows rdfs:domain ex:A . ex:A ex:note 1 ."
    )
    written = write_document(read(PREFIXES + text), "functional", warn=pytest.fail).decode()
    for axiom in (
        "SubDataPropertyOf(ex:years ex:age)",
        "ObjectPropertyDomain(ex:knows ex:A)",
        "AnnotationAssertion(ex:note",
    ):
        assert axiom in written


@pytest.mark.parametrize("syntax", ["functional", "owlxml"])
def test_triples_that_are_in_no_axiom_are_told(syntax):
    broken = TURTLE + "ex:A rdfs:subClassOf [ owl:someValuesFrom ex:B ], _:loop . _:loop owl:complementOf _:loop ."
    with pytest.warns(UserWarning, match="(?s)4 triples are in no OWL 2 axiom.*ex:A rdfs:subClassOf"):
        written = write_document(read(broken), syntax)
    assert b"4 triples" in written and canonical(read(written)) == CLEAN


@pytest.mark.parametrize("syntax", ["functional", "owlxml"])
def test_what_owl_2_has_no_axiom_for_comes_back_from_an_annotation(syntax):
    source = read(TURTLE + "ex:p a owl:DatatypeProperty, owl:InverseFunctionalProperty; rdfs:subPropertyOf rdfs:label.")
    with pytest.warns(UserWarning, match="2 triples are in no OWL 2 axiom, and written as annotations"):
        written = write_document(source, syntax)
    assert canonical(read(written)) == canonical(source)


def test_obo_clauses_say_what_the_obo_specification_has_them_say():
    document = read("""ontology: t
[Term]
id: T:1
name: one \\"1\\"
is_a: T:2 ! two
is_a: T:3 {gci_relation="has", gci_filler="T:2"}
relationship: part_of T:2 {minCardinality="2"}
relationship: has T:3 {all_only="true"}
relationship: note T:3

[Term]
id: T:2
intersection_of: T:3
intersection_of: has T:1
disjoint_from: T:1

[Typedef]
id: part_of
xref: BFO:0000050
inverse_of: has
domain: T:3
is_transitive: true
is_functional: false

[Typedef]
id: note
is_metadata_tag: true

[Instance]
id: T:9
instance_of: T:1
""")
    expected = f"""{PREFIXES} @prefix T: <{OBO}T_> . @prefix : <{OBO}t#> . @prefix BFO: <{OBO}BFO_> .
    T:1 a owl:Class ; rdfs:label 'one "1"' ; :note T:3 ; rdfs:subClassOf T:2,
        [ a owl:Restriction ; owl:onProperty :has ; owl:allValuesFrom T:3 ],
        [ a owl:Restriction ; owl:onProperty BFO:0000050 ; owl:onClass T:2 ;
          owl:minQualifiedCardinality "2"^^xsd:nonNegativeInteger ] .
    [ a owl:Class ; rdfs:subClassOf T:3 ;
      owl:intersectionOf (T:1 [ a owl:Restriction ; owl:onProperty :has ; owl:someValuesFrom T:2 ]) ] .
    T:2 a owl:Class ; owl:disjointWith T:1 ; owl:equivalentClass [ a owl:Class ;
        owl:intersectionOf (T:3 [ a owl:Restriction ; owl:onProperty :has ; owl:someValuesFrom T:1 ]) ] .
    T:3 a owl:Class . :has a owl:ObjectProperty . T:9 a owl:NamedIndividual, T:1 .
    BFO:0000050 a owl:ObjectProperty, owl:TransitiveProperty ; owl:inverseOf :has ; rdfs:domain T:3 ."""
    assert logical(document) == logical(read(expected))
    assert document.prefixes["T"] == OBO + "T_"


def test_bad_lines_of_obo_are_all_told_and_skipped_on_request():
    text = (
        'format-version: 1.2\n\n[Term]\nid: T:1\ndef: no quotes\nis_a: T:2\nexact_synonym: "x" []\n[Term]\nid: T:2\n?\n'
    )
    with pytest.raises(InputError, match="(?s)line 5: not valid OBO at column 6: .*def: ▶no quotes.*line 10"):
        read(text)
    document = read(text, lenient=True)
    assert b"subClassOf" in document.ntriples and b"hasExactSynonym" in document.ntriples and document.warnings


def test_the_four_forms_of_pizza_are_equivalent(corpus):
    first, *others = (Ontology.read(corpus / f"pizza.{each}") for each in ("owl", "owx", "ofn", "omn"))
    assert all(first.equivalent(other) for other in others)


@pytest.mark.parametrize(
    "content",
    [
        "<a:o> <a:by> <_:genid7> .",
        "Ontology(<a:o> Annotation(<a:by> <_:genid-nodeid-_:b7>))",
        "Ontology: <a:o> Annotations: <a:by> <_:genid7>",
        """<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="a:o">
        <Annotation><AnnotationProperty IRI="a:by"/><IRI>_:genid7</IRI></Annotation></Ontology>""",
        """<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:a="a:">
        <rdf:Description rdf:about="a:o"><a:by rdf:resource="_:genid7"/></rdf:Description></rdf:RDF>""",
    ],
)
def test_a_blank_node_that_the_owl_api_wrote_as_an_iri_is_a_blank_node(content):
    document = read(content)
    assert b"<a:o> <a:by> _:" in document.ntriples and not document.warnings


def test_the_owl_apis_own_manchester_sections_are_read():
    theirs = """Ontology: <a:o>
    ObjectProperty: p SuperPropertyOf: q ObjectProperty: q
    Class: A  # Class: Z
        Annotations: rdfs:label "Individuals: k"
        Individuals: i,  # one, two
            j
        SuperClassOf: B, p min 2
        SubClassOf: C"""
    standard = """Ontology: <a:o>
    ObjectProperty: p ObjectProperty: q SubPropertyOf: p
    Class: A Annotations: rdfs:label "Individuals: k" SubClassOf: C
    Individual: i Types: A Individual: j Types: A Class: B SubClassOf: A Class: p min 2 SubClassOf: A"""
    assert canonical(read(theirs)) == canonical(read(standard))
    with pytest.raises(InputError, match="line 9"):
        read(theirs + "\n Range: )")


@pytest.mark.parametrize("syntax", ["functional", "owlxml"])
def test_a_class_of_rdf_itself_stays_in_its_axioms(syntax):
    source = read(TURTLE + "ex:A owl:equivalentClass [ a owl:Class; owl:complementOf rdfs:Class ] .")
    assert canonical(read(write_document(source, syntax, warn=pytest.fail))) == canonical(source)
