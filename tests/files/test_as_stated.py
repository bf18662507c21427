"""What RDF or OWL 2 DL cannot tell apart is written as it was stated, or is warned of."""

import pytest

from lwonto_store import Ontology
from lwonto_store.files.write import write_document
from tests.files.obo_samples import said
from tests.files.samples import EX, canonical, read
from tests.peers import owlapi
from tests.peers.files import DRIVER, require

SYNTAXES = ["functional", "owlxml", "manchester"]
PUNNED = "Declaration(AnnotationProperty(:p)) Declaration(DataProperty(:p)) Declaration(Class(:A))"
VALUE_TYPE = "[Term]\nid: X:1\nrelationship: value_type xsd:string\n[Typedef]\nid: value_type\nrange: xsd:string\n"


def functional(axioms):
    return f"Prefix(:=<{EX}>) Ontology(<{EX}o> {axioms})".encode()


def through(syntax, document):
    return read(write_document(document, syntax, warn=pytest.fail))


@pytest.mark.parametrize("syntax", [*SYNTAXES, "obo"])
def test_a_datatype_as_the_value_of_an_object_property_survives(syntax):
    assert said(read(VALUE_TYPE)) <= said(through(syntax, read(VALUE_TYPE)))


@pytest.mark.parametrize("syntax", [*SYNTAXES, "turtle"])
@pytest.mark.parametrize(
    "axioms",
    [
        ["AnnotationPropertyDomain(:p :A)", "DataPropertyDomain(:p :A)"],
        ["AnnotationPropertyRange(:p :A)"],
        ["SubAnnotationPropertyOf(:p :q)", "Declaration(DataProperty(:q))", "Declaration(AnnotationProperty(:q))"],
        ['AnnotationAssertion(:p :A "a")', 'DataPropertyAssertion(:p :i "a")'],
    ],
)
def test_the_axioms_of_a_punned_property_keep_their_kind(syntax, axioms):
    warnings = []
    text = write_document(read(functional(" ".join([*axioms, PUNNED]))), syntax, warn=warnings.append)
    assert len(warnings) == (b"urn:lwonto:" in text) and (syntax == "turtle" or not warnings)
    back = read(text)
    assert set(axioms) <= set(write_document(back, "functional", warn=pytest.fail).decode().split("\n"))


@pytest.mark.parametrize(
    "declared", [PUNNED, "Declaration(AnnotationProperty(:p))", "Declaration(DataProperty(:p))", ""]
)
def test_the_domain_of_an_annotation_property_entails_nothing_of_its_namesake(declared):
    uses = "SubClassOf(DataSomeValuesFrom(:p xsd:int) :A) SubClassOf(:A DataSomeValuesFrom(:p xsd:int))"
    text = functional(f"{declared} {uses} AnnotationPropertyDomain(:p :A)")
    assert "read as facts" in read(text).warnings[0] and not Ontology.read(text).implies(":p Domain :A")


@pytest.mark.parametrize(
    "text",
    [
        functional('SubClassOf(:A :B) SubClassOf(Annotation(rdfs:comment "c") :A :B)'),
        functional('SubClassOf( :A :B ) SubClassOf( Annotation(rdfs:comment "c") :A :B )'),
        'Class: <a:A> SubClassOf: <a:B>, Annotations: rdfs:comment "c" <a:B>\n',
        '[Term]\nid: X:1\nis_a: X:2\nis_a: X:2 {source="c"}\n',
        '[Term]\nid: X:1\nsynonym: "a" EXACT [b:1]\nsynonym: "a" EXACT []\n',
    ],
)
def test_an_axiom_that_its_annotated_twin_absorbs_is_warned_of(text):
    (warning,) = read(text).warnings
    assert "1 axiom is stated both with and without annotations" in warning


@pytest.mark.parametrize("syntax", SYNTAXES)
@pytest.mark.parametrize(
    "axiom", ["SubClassOf({}:A ObjectSomeValuesFrom(:p :B))", "DisjointClasses({}:A ObjectComplementOf(:B))"]
)
def test_twins_with_an_expression_are_both_kept(syntax, axiom):
    document = read(functional(axiom.format("") + axiom.format('Annotation(rdfs:comment "c") ')))
    assert not document.warnings and canonical(through(syntax, document)) == canonical(document)


def test_each_direction_of_a_symmetric_axiom_keeps_its_own_annotations():
    axioms = {"DisjointClasses(:A :B)", 'DisjointClasses(Annotation(rdfs:comment "c") :B :A)'}
    lines = write_document(read(functional(" ".join(axioms))), "functional").decode().split("\n")
    assert {line for line in lines if line.startswith("Disjoint")} == axioms
    obo = '[Term]\nid: X:1\ndisjoint_from: X:2 {source="a"}\n\n[Term]\nid: X:2\ndisjoint_from: X:1\n'
    assert obo in write_document(read(obo), "obo").decode()


def test_an_axiom_with_two_sets_of_annotations_has_no_twin():
    axioms = 'SubClassOf(Annotation(rdfs:comment "c") :A :B) SubClassOf(Annotation(rdfs:comment "d") :A :B)'
    assert not read(functional(axioms)).warnings


@pytest.mark.parametrize(("end", "skipped"), [("Ani", 1), ("Animal", 0)])
def test_manchester_syntax_that_ends_within_a_line_is_warned_of(end, skipped):
    document = read(f"Prefix: : <{EX}>\nClass: Animal\nClass: Cat SubClassOf: {end}")
    assert "line 3: the file ends in the middle of a line" in document.warnings[0] and document.skipped == skipped


def test_the_owl_api_reads_unusual_values_and_datatypes_in_our_manchester_syntax(tmp_path):
    require(DRIVER)
    document = read(
        functional("""Annotation(rdfs:seeAlso :elsewhere) AnnotationAssertion(rdfs:seeAlso :A rdfs:label)
        AnnotationAssertion(rdfs:label :A "a"^^:own) Annotation(rdfs:label "b"^^rdf:HTML)
        DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:minLength "1"^^xsd:integer))
        SubClassOf(:A ObjectHasValue(:p _:someone))
        SubClassOf(Annotation(rdfs:seeAlso :elsewhere) :A ObjectSomeValuesFrom(:p xsd:string))""")
    )
    (tmp_path / "o.omn").write_bytes(write_document(document, "manchester", warn=pytest.fail))
    assert said(document) <= said(read(owlapi.convert(tmp_path / "o.omn", tmp_path / "o.ofn").read_bytes()))
