"""OBO is written as ROBOT writes it, and reads back to all that was written or tells what it dropped."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lwonto_store import Ontology
from lwonto_store.files.obo.axiom_clauses import implied_by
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
        ("X:1 rdfs:label 'Katze'@de, 'cat' .", "\nid: X:1\nname: cat\n\n"),
        ("X:1 rdfs:label 'a', 'b' .", "\nname: a\nname: b\n"),
        ("X:1 rdfs:label 'Katze'@de, 'chat'@fr .", "\nid: X:1\nname: Katze\n\n"),
        ("X:1 oio:hasExactSynonym 'Katze'@de .", '\nsynonym: "Katze" EXACT []\n'),
        ("X:1 rdfs:comment '' ; owl:deprecated false .", "owl-axioms"),
        (
            "X:3 owl:deprecated true ; obo:IAO_0000231 obo:IAO_0000227 ; obo:IAO_0100001 X:1 .",
            "is_obsolete: true\nreplaced_by: X:1\n",
        ),
        ("X:1 rdfs:seeAlso X:2 .", "\nproperty_value: seeAlso X:2\n"),
        ("X:1 rdfs:seeAlso <http://example.org/wiki/A_b#c> .", "seeAlso http://example.org/wiki/A_b#c\n"),
        ("X:1 rdfs:subClassOf owl:Thing .", "X_1> owl:Thing)"),
        ("<http://example.org/EX_0001> a owl:Class ; rdfs:label 'a' .", "idspace: EX http://example.org/EX_ \n"),
        ("<http://example.org/X_0001> a owl:Class ; rdfs:label 'a' .", "\nid: http://example.org/X_0001\n"),
        ("X:3 oio:shorthand 'p' ; rdfs:domain X:1 .", "\nid: p\ndomain: X:1\n"),
        ("X:1 oio:hasAlternativeId 'X:9' .", "\nalt_id: X:9\n"),
        ("X:1 oio:hasAlternativeId 'X:2' .", 'hasAlternativeId "X:2"'),
        ("X:1 oio:consider 'the other one' .", 'consider "the other one"'),
        ("X:1 rdfs:subClassOf [ owl:onProperty X:3 ; owl:someValuesFrom xsd:date ] .", "relationship: X:3 xsd:date"),
        ("X:3 rdfs:range xsd:string .", "\nrange: xsd:string\n"),
        ("obo:y\\#s a owl:AnnotationProperty ; rdfs:subPropertyOf oio:SubsetProperty .", '\nsubsetdef: s ""\n'),
        ("X:1 oio:inSubset obo:x\\#s, obo:y\\#t, obo:z\\#u .", "\nsubset: s\nsubset: t\nsubset: u\n"),
        ("obo:y\\#p a owl:ObjectProperty ; oio:id 'p' . obo:x\\#p a owl:TransitiveProperty .", "\nid: p\nis_tr"),
        ("X:1 oio:id 'Y:1' ; rdfs:label 'a' .", "\nid: X:1\n"),
        ("X:3 oio:id 'p' ; oio:hasDbXref 'X:4' .", "\nid: X:3\n"),
        ("obo:x.owl owl:versionIRI <http://example.org/1> ; rdfs:label 'x'@de .", "version: http://example.org/1"),
        ("X:3 oio:is_metadata_tag true ; rdfs:domain X:1 .", 'is_metadata_tag "true" xsd:boolean'),
        (
            "<http://purl.obolibrary.org/obo/%5DX_1> a owl:Class ; oio:id ']X:1' ; rdfs:label 'a' .",
            "id: " + OBO + "%5DX_1",
        ),
        ("X:1 oio:hasAlternativeId 'X}:9' .", "property_value"),
        ("obo:x.owl oio:default-namespace 'n' . X:1 oio:hasOBONamespace 'n' .", "\nid: X:1\n\n"),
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
        ("X:1 rdfs:label 'cat'@en-GB .", 'an English language tag, as of "cat"@en-gb'),
        ("X:1 rdfs:comment ' padded ' .", "the blanks around a text"),
        ("X:1 oio:creation_date '2020-01-01'^^xsd:date .", "the datatype of a value"),
        ("X:1 oio:created_by <http://example.org/me> .", "that a value is an IRI"),
        ("X:1 oio:shorthand 's' ; oio:inSubset obo:x\\#s .", "a shorthand that is the id of another term"),
        (
            "X:3 oio:shorthand 'p' ; rdfs:domain X:1 . [] a owl:Axiom ; owl:annotatedSource X:3 ; rdfs:comment 'c' ;"
            " owl:annotatedProperty oio:shorthand ; owl:annotatedTarget 'p' .",
            "the annotations of a shorthand",
        ),
        ("X:1 oio:inSubset 'core' .", "that a value is a text and no id"),
        ("X:1 oio:inSubset obo:x\\#s . X:2 oio:inSubset obo:y\\#s .", "which of two subsets"),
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


@pytest.mark.parametrize("value", ["X:2", "'X:2'"])
def test_a_successor_is_a_clause_whether_it_is_an_iri_or_a_literal(value):
    text = written(read(f"{START} X:1 obo:IAO_0100001 {value} ; oio:consider {value} ."))
    assert "id: X:1\nreplaced_by: X:2\nconsider: X:2\n\n" in text and "AnnotationAssertion" not in text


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
    weaker = {each.bare() for axiom in theirs for each in (axiom, *implied_by(axiom))}
    assert {each.bare() for each in ours - theirs if isinstance(each, ax.LogicalAxiom)} <= weaker
    warnings = []
    write_document(document, "obo", warn=warnings.append)
    if any("the clauses drop" in warning for warning in warnings):
        ours, theirs = ({each.bare() for each in side if isinstance(each, ax.LogicalAxiom)} for side in (ours, theirs))
    assert theirs <= ours


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.text(st.characters(codec="utf-8", exclude_characters="\r\0")) | st.text('\\"!{}[],=: \t\nWn'))
def test_any_text_stays_text(text):
    value = literal(text)
    document = read(f"""{START} X:1 rdfs:label {value} ; oio:hasDbXref {value} ; oio:hasExactSynonym {value} .
        [] a owl:Axiom ; owl:annotatedSource X:1 ; owl:annotatedProperty oio:hasExactSynonym ;
        owl:annotatedTarget {value} ; oio:hasDbXref {value} ; rdfs:comment {value} . X:2 rdfs:subClassOf X:1 .""")
    warnings = []
    back = read(write_document(document, "obo", warn=warnings.append))
    assert bool(warnings) == (text.strip(" \t\n") not in (text, ""))
    assert not back.warnings and len(said(document) - said(back)) <= 3 * len(warnings)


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
    document = read(f"""{START} obo:x.owl rdfs:comment 'a'@de . [] a {type_} ; owl:annotatedSource obo:x.owl ;
        owl:annotatedProperty rdfs:comment ; owl:annotatedTarget 'a'@de ; rdfs:label 'why' .""")
    back = said(read(written(document)))
    assert said(document) <= back
    assert not [each for each in back if isinstance(each, ax.OtherTriple)]


@pytest.mark.parametrize("more", ["replaced_by: X:1\n", "consider: X:1\n", "replaced_by: X:3\n", ""])
def test_the_stanza_of_an_alternative_id_is_saved_as_it_was(more):
    text = f"format-version: 1.2\n\n[Term]\nid: X:1\nalt_id: X:2\n\n[Term]\nid: X:2\nis_obsolete: true\n{more}\n"
    assert written(read(text)) == text


def test_a_merged_term_becomes_an_alternative_id_and_keeps_its_label_in_owl_axioms():
    document = read(f"""{START} X:9 a owl:Class ; rdfs:label 'old' ; owl:deprecated true ;
        obo:IAO_0100001 X:1 ; obo:IAO_0000231 obo:IAO_0000227 .""")
    text = written(document)
    assert text.endswith("\n\n[Term]\nid: X:1\nalt_id: X:9\n\n") and said(document) <= said(read(text))


def test_an_alternative_id_makes_no_term_obsolete_that_is_in_use():
    back = read(written(read(f"{START} X:1 oio:hasAlternativeId 'X:9' . X:9 rdfs:label 'in use' .")))
    assert f"IAO_0100001> <{OBO}X_1>" not in back.ntriples.decode() and b'"X:9"' in back.ntriples


@pytest.mark.parametrize("identifier", ["Wiki:Pot_(tool)", "Y:a/b"])
def test_an_id_whose_iri_has_escapes_is_written_as_it_was(identifier):
    assert f"\nconsider: {identifier}\n" in written(read(f"[Term]\nid: X:1\nconsider: {identifier}\n"))


@pytest.mark.parametrize(("more", "identifier"), [("", "p"), (f"<{OBO}x#p> a owl:ObjectProperty .", OBO + "y#p")])
def test_a_relation_of_another_ontology_is_bare_unless_the_file_has_its_own_of_that_name(more, identifier):
    document = read(f"{START} {RELATION} {more}")
    text = written(document)
    assert f"\nrelationship: {identifier} X:2\n" in text and said(document) <= said(read(text))


def test_a_bare_relation_that_owl_axioms_names_too_is_warned_of():
    start = START.replace("obo:x.owl", f"<{OBO}y/y-base.owl>")
    with pytest.warns(UserWarning, match="other tools will take the bare ids p for other terms"):
        write_document(read(f"{start} {RELATION} X:a <{OBO}y#p> X:b ."), "obo")


def test_each_prefix_outside_the_obo_foundry_is_an_id_space_and_the_longest_shortens():
    start = "@prefix a: <http://example.org/> . @prefix b: <http://example.org/b/> . @prefix idle: <urn:idle:> ."
    text = written(read(f"{start} {START} X:1 b:by a:me ."))
    spaces = [line.split()[1] for line in text.split("\n") if line.startswith("idspace") and line.endswith(" ")]
    assert spaces == ["a", "b", "idle", "oio"] and "\nproperty_value: b:by a:me\n" in text


@pytest.mark.parametrize(
    "text",
    [
        "\n[Term]\nid: X:1\nis_a: Y:1 ! far away\nrelationship: R:1 Y:1 ! part of far away\n",
        "\n[Term]\nid: X:1\nname: near\nrelationship: R:1 X:1 ! part of near\nrelationship: R:1 Y:2 ! part of it\n",
        "\n[Term]\nid: X:1 ! imported\nrelationship: p Y:2 ! two\nrelationship: R:1 Y:1 ! has both unknown\n",
        '\n[Term]\nid: X:1\ncomment: a {OMO:1="b"}\nis_a: Y:1 {source="c ! d"} ! e\n',
        "\n[Term]\nid: X:1\nrelationship: by Y:1\n\n[Typedef]\nid: by\nxref: RO:1\nis_metadata_tag: true\n",
        f"\n[Term]\nid: X:1\nsubset: {OBO}y#s\nproperty_value: http://www.w3.org/2000/01/rdf-schema#seeAlso X:1\n",
        '\n[Term]\nid: X:1\nproperty_value: P:1 a:b xsd:string {c="a:b"}\nproperty_value: P:1 "d:e" xsd:string\n',
        f"idspace: X {OBO}LONG_ \nidspace: Y http://example.org/ \n\n[Term]\nid: X:1\nis_a: Y:1\n",
    ],
)
def test_a_file_is_saved_as_it_was_with_the_names_that_only_its_comments_give(text):
    text = f"format-version: 1.2\n{text}\n"
    assert written(read(text)) == text == written(read(text.replace("\n", "\r\n")))


def test_a_macro_has_short_names_as_in_robots_files():
    document = read(START + f"X:3 obo:IAO_0000424 '<{OBO}X_4> some (<{OBO}X_5> some ?Y)' .")
    with pytest.warns(match="the namespaces of the IRIs in a macro"):
        assert b'expand_expression_to: "X_4 some (X_5 some ?Y)" []' in write_document(document, "obo")


def test_a_comment_follows_a_new_name():
    document = read("[Term]\nid: X:1\nname: old\n\n[Term]\nid: X:2\nrelationship: R:1 X:1 ! part of old\n")
    renamed = document._replace(ntriples=document.ntriples.replace(b'"old"', b'"new"'))
    assert "\nrelationship: R:1 X:1 ! part of new\n" in written(renamed)


@pytest.mark.parametrize(
    "sources",
    [
        ("MONDO:equivalentTo", "MONDO:MEDGEN", "MEDGEN:65141"),
        ("MEDGEN:1841222", "MONDO:equivalentTo", "MONDO:MEDGEN"),
        ("MONDO:equivalentTo", "MEDGEN:1781936", "MONDO:MEDGEN"),
        ("Orphanet:79299/attributed", "Orphanet:79299/ntbt", "Orphanet:79299"),
        ("Orphanet:220443", "MONDO:equivalentTo", "Orphanet:220443/e"),
    ],
)
def test_qualifiers_are_in_the_order_of_a_hash_set_but_those_of_a_parent_are_sorted(sources):
    """The orders are those of cross-references in the Mondo Disease Ontology."""
    hashed, ordered = (", ".join(f'source="{each}"' for each in order) for order in (sources, sorted(sources)))
    text = written(read(f"[Term]\nid: X:1\nxref: Y:1 {{{ordered}}}\nis_a: X:2 {{{hashed}}}\n"))
    assert f"\nxref: Y:1 {{{hashed}}}\nis_a: X:2 {{{ordered}}}\n" in text


@pytest.mark.parametrize(
    ("axiom", "clauses"),
    [
        (
            "SubClassOf(X:1 ObjectIntersectionOf(ObjectSomeValuesFrom(X:3 X:2) ObjectSomeValuesFrom(X:3 X:4)))",
            "relationship: X:3 X:2\nrelationship: X:3 X:4",
        ),
        ("DisjointClasses(X:4 X:2 X:1)", "disjoint_from: X:2"),
    ],
)
def test_an_axiom_that_no_clause_says_gets_the_weaker_clauses_that_robot_writes(axiom, clauses):
    document = read(f"Prefix(X:=<{OBO}X_>) Ontology({axiom})")
    text = written(document)
    assert f"\nid: X:1\n{clauses}\n" in text and Ontology.read(text.encode()).equivalent(
        Ontology.from_document(document)
    )


def test_a_view_relation_with_no_stanza_still_gives_the_definitions_back():
    document = read(f"""{START} obo:x.owl oio:logical-definition-view-relation 'in' .
        X:1 owl:equivalentClass [ owl:onProperty X:3 ; owl:someValuesFrom [ owl:intersectionOf (X:2 X:4) ] ] .
        X:5 owl:equivalentClass [ owl:onProperty X:3 ; owl:someValuesFrom [ owl:complementOf X:2 ] ] .
        X:6 owl:equivalentClass [ owl:onProperty X:3 ; owl:someValuesFrom X:2 ] .""")
    text = written(document)
    assert "\nid: X:1\nintersection_of: X:2\nintersection_of: X:4\n" in text
    logical = [{each for each in said(side) if isinstance(each, ax.LogicalAxiom)} for side in (document, read(text))]
    assert logical[0] == logical[1]


def test_a_fragment_names_the_relations_of_its_source_in_full_and_has_no_id_space_of_ours():
    text = (
        Ontology.read(f"{START} {RELATION}".encode()).module([OBO + "X_1", OBO + "X_2", OBO + "y#p"]).serialize("obo")
    )
    assert f"\nrelationship: {OBO}y#p X:2\n" in text and "idspace: lw" not in text


def test_a_term_that_was_merged_twice_keeps_both_successors():
    merged = "a owl:Class ; owl:deprecated true ; obo:IAO_0000231 obo:IAO_0000227 ; obo:IAO_0100001"
    document = read(f"{START} X:8 {merged} X:1 ; oio:hasAlternativeId 'X:9' . X:9 {merged} X:8 .")
    assert said(document) <= said(read(written(document)))
