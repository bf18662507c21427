"""OBO is written in the OWL API's order, and reads back to all that was written."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lwonto_store.files.write import write_document
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.literals import literal
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.triple_mapping.contents import write_standalone
from tests.files.obo_samples import OBO, ZOO, said
from tests.files.samples import read
from tests.files.test_obo_reader import damaged
from tests.random_axioms import DECLARATIONS, axioms

START = f"""@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix X: <{OBO}X_> . @prefix oio: <http://www.geneontology.org/formats/oboInOwl#> . @prefix obo: <{OBO}> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
obo:x.owl a owl:Ontology . X:1 a owl:Class . X:2 a owl:Class . X:3 a owl:ObjectProperty .
"""
RELATION = f"""<{OBO}y#p> a owl:ObjectProperty ; oio:id 'p' .
X:1 rdfs:subClassOf [ owl:onProperty <{OBO}y#p> ; owl:someValuesFrom X:2 ] ."""


def written(document):
    return write_document(document, "obo", warn=pytest.fail).decode()


def test_a_file_in_the_owl_apis_order_is_written_as_it_was():
    lines = read(ZOO).ntriples.splitlines(keepends=True)
    assert written(Document(b"".join(reversed(lines)))) == ZOO


@pytest.mark.parametrize(
    ("turtle", "clause"),
    [
        ("X:1 rdfs:subClassOf [ owl:complementOf X:2 ] .", "ObjectComplementOf"),
        ("X:1 rdfs:label 'Katze'@de, 'cat'@en .", "\nname: cat\n"),
        ("X:1 rdfs:label 'a', 'b' .", "property_value: http://www.w3.org/2000/01/rdf-schema#label"),
        ("X:1 rdfs:comment ' padded ' .", '" padded " xsd:string'),
        ("X:1 oio:hasAlternativeId 'X:9' .", "\nalt_id: X:9\n"),
        ("X:1 oio:hasAlternativeId 'X:2' .", 'hasAlternativeId "X:2"'),
        ("X:1 oio:consider 'the other one' .", 'consider "the other one"'),
        ("X:1 rdfs:subClassOf [ owl:onProperty X:3 ; owl:someValuesFrom xsd:date ] .", "relationship: X:3 xsd:date"),
        ("X:3 rdfs:range xsd:string .", "\nrange: xsd:string\n"),
        ("obo:y\\#s a owl:AnnotationProperty ; rdfs:subPropertyOf oio:SubsetProperty .", '\nsubsetdef: s ""\n'),
        ("X:1 oio:inSubset obo:x\\#s, obo:y\\#s, obo:y\\#t, obo:z\\#t, obo:z\\#u .", "\nsubset: t\nsubset: u\n"),
        ("obo:y\\#p a owl:ObjectProperty ; oio:id 'p' . obo:x\\#p a owl:ObjectProperty .", "\nid: p\n"),
        ("X:1 oio:id 'Y:1' .", "idspace: Y " + OBO + "X_\n"),
        ("X:3 oio:id 'p' ; oio:hasDbXref 'X:4' .", "\nid: X:3\n"),
        ("obo:x.owl owl:versionIRI <http://example.org/1> ; rdfs:label 'x'@en .", "version: http://example.org/1"),
        ("X:3 oio:is_metadata_tag true ; rdfs:domain X:1 .", 'is_metadata_tag "true" xsd:boolean'),
        ("<http://purl.obolibrary.org/obo/%5DX_1> a owl:Class ; oio:id ']X:1' .", "id: " + OBO + "%5DX_1"),
        ("X:1 oio:hasAlternativeId 'X}:9' .", "property_value"),
        ("obo:x.owl oio:default-namespace 'n' .", "owl-axioms"),
        ("<mailto:a@example.org> a owl:Class ; rdfs:subClassOf X:1 .", "SubClassOf(<mailto:"),
    ],
)
def test_what_has_no_clause_of_its_own_is_kept(turtle, clause):
    document = read(START + turtle)
    text = written(document)
    assert clause in text and said(document) <= said(read(text))


@pytest.mark.parametrize(
    ("turtle", "warning"),
    [
        (r"X:1 rdfs:label 'a\r\nb' .", "carriage return"),
        ("obo:x.owl rdfs:label 'x' . obo:y.owl a owl:Ontology .", "y.owl is an ontology too"),
        ("X:1 rdfs:subClassOf [ owl:onProperty X:3 ] .", "OBO: 2 triples are in no OWL 2 axiom, and left out"),
        (
            "obo:x.owl oio:logical-definition-view-relation 'X:3' . X:1 owl:equivalentClass [ owl:complementOf X:2 ] .",
            "view-relation is left out",
        ),
    ],
)
def test_what_is_lost_is_named(turtle, warning):
    with pytest.warns(match=warning):
        write_document(read(START + turtle), "obo")


@pytest.mark.parametrize("value", ["X:2", "'X:2'", f"'{OBO}X_2'"])
def test_a_successor_is_a_clause_whether_it_is_an_iri_or_a_literal(value):
    text = written(read(f"{START} X:1 obo:IAO_0100001 {value} ; oio:consider {value} ."))
    assert "id: X:1\nreplaced_by: X:2\nconsider: X:2\n\n" in text and "owl-axioms" not in text


def test_a_variant_of_a_release_has_its_version_and_bare_subsets_and_reads_back():
    header = f"<{OBO}x/x-base.owl> a owl:Ontology ; owl:versionIRI <{OBO}x/releases/1/x-base.owl>"
    document = read(f"""{START.replace("obo:x.owl a owl:Ontology", header)} X:1 oio:inSubset <{OBO}x#core> .
        <{OBO}x#core> a owl:AnnotationProperty ; rdfs:subPropertyOf oio:SubsetProperty ; rdfs:comment 'Core' .""")
    text = written(document)
    assert {"data-version: x/releases/1/x-base.owl", 'subsetdef: core "Core"', "subset: core"} <= set(text.split("\n"))
    assert said(document) <= said(read(text)) and written(read(text)) == text


def test_definitions_are_written_without_their_view_relation():
    text = "logical-definition-view-relation: in\n\n[Term]\nid: X:1\nintersection_of: X:2\nintersection_of: X:3\n\n"
    assert written(read(text)) == "format-version: 1.2\n" + text


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(axioms, max_size=6))
def test_any_axioms_come_back_as_they_do_from_functional_syntax(chosen):
    document = Document(write_standalone([*DECLARATIONS, *chosen]))
    assume(b"\\u0000" not in document.ntriples)
    ours, theirs = (
        {each for each in said(read(write_document(document, syntax, warn=str))) if isinstance(each, ax.Annotated)}
        for syntax in ("obo", "functional")
    )
    assert theirs <= ours
    assert not [each for each in ours - theirs if isinstance(each, ax.LogicalAxiom)]


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.text(st.characters(codec="utf-8", exclude_characters="\r\0")) | st.text('\\"!{}[],=: \t\nWn'))
def test_any_text_stays_text(text):
    value = literal(text)
    document = read(f"""{START} X:1 rdfs:label {value} ; oio:hasDbXref {value} ; oio:hasExactSynonym {value} .
        [] a owl:Axiom ; owl:annotatedSource X:1 ; owl:annotatedProperty oio:hasExactSynonym ;
        owl:annotatedTarget {value} ; oio:hasDbXref {value} ; rdfs:comment {value} . X:2 rdfs:subClassOf X:1 .""")
    assert said(document) <= said(read(written(document)))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(damaged())
def test_whatever_was_read_from_obo_is_written_with_nothing_lost_in_silence(text):
    document, warnings = read(text.replace("\0", ""), format="obo", lenient=True), []
    back = read(write_document(document, "obo", warn=warnings.append))
    assert warnings or said(document) <= said(back)


@pytest.mark.parametrize("syntax", ["obo", "functional", "manchester", "owlxml"])
def test_a_plain_property_that_gets_a_kind_is_named_once(syntax):
    plain, warnings = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#Property>", []
    write_document(read(f"{START} X:3 a {plain} . X:4 a {plain} ; rdfs:domain X:1 ."), syntax, warn=warnings.append)
    (warning,) = warnings
    assert "1 of the properties" in warning
    assert "4 rdf:type rdf:Property" in warning


@pytest.mark.parametrize("type_", ["owl:Annotation", "owl:Axiom"])
def test_an_annotation_of_the_header_keeps_its_annotations_where_no_clause_holds_it(type_):
    document = read(f"""{START} obo:x.owl rdfs:comment 'a'@en . [] a {type_} ; owl:annotatedSource obo:x.owl ;
        owl:annotatedProperty rdfs:comment ; owl:annotatedTarget 'a'@en ; rdfs:label 'why' .""")
    back = said(read(written(document)))
    assert said(document) <= back
    assert not [each for each in back if isinstance(each, ax.OtherTriple)]


def test_the_stanza_of_an_alternative_id_still_says_that_it_is_obsolete():
    text = "[Term]\nid: X:1\nalt_id: X:2\n\n[Term]\nid: X:2\nname: old\nis_obsolete: true\nreplaced_by: X:1\n\n"
    assert written(read(text)) == "format-version: 1.2\n\n" + text


@pytest.mark.parametrize("of_the_id", ["rdfs:label 'in use'", "owl:deprecated true ; obo:IAO_0100001 X:2"])
def test_an_alternative_id_changes_nothing_that_is_said_of_that_id(of_the_id):
    back = read(written(read(f"{START} X:1 oio:hasAlternativeId 'X:9' . X:9 {of_the_id} .")))
    assert f"IAO_0100001> <{OBO}X_1>" not in back.ntriples.decode() and b'"X:9"' in back.ntriples


@pytest.mark.parametrize("identifier", ["Wiki:Pot_(tool)", "Y:a/b"])
def test_an_id_whose_iri_has_escapes_is_written_as_it_was(identifier):
    assert f"\nconsider: {identifier}\n" in written(read(f"[Term]\nid: X:1\nconsider: {identifier}\n"))


@pytest.mark.parametrize(
    ("name", "more", "is_bare"),
    [
        ("y/y-base", "", True),
        ("y/y-base", f"<{OBO}y/y-base#p> a owl:ObjectProperty .", False),
        ("y/imports/z", "", False),
        ("x", "", False),
    ],
)
def test_a_relation_of_another_namespace_is_bare_only_in_a_variant_of_its_ontology(name, more, is_bare):
    text = written(read(f"{START.replace('obo:x.owl', f'<{OBO}{name}.owl>')} {RELATION} {more}"))
    assert f"\nrelationship: {'p' if is_bare else OBO + 'y#p'} X:2\n" in text


def test_a_bare_relation_that_owl_axioms_names_too_is_warned_of():
    start = START.replace("obo:x.owl", f"<{OBO}y/y-base.owl>")
    with pytest.warns(UserWarning, match="other tools will take the bare ids p for other relations"):
        write_document(read(f"{start} {RELATION} X:a <{OBO}y#p> X:b ."), "obo")
