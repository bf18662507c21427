"""Changes as data, made through the object model."""

import pytest

from lwonto_store import Ontology
from lwonto_store.errors import InputError
from lwonto_store.model.edits.changes import EntityChange
from lwonto_store.model.edits.edited_ontology import EditedOntology
from lwonto_store.model.edits.sheet import individuals, sheet

BASE = Ontology.read(
    b"""@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    :A a owl:Class . :B a owl:Class . :p a owl:ObjectProperty . :age a owl:DatatypeProperty .
    :x a :A . :y a :B . :unknown :to "the model" ."""
)


def triples(ontology):
    return set(ontology.document().ntriples.splitlines())


@pytest.mark.parametrize(
    ("term", "field", "text"),
    [
        (":A", "parents", ":p some (:B or (not :A))"),
        (":A", "parents", ":p max 2 :B"),
        (":A", "parents", ":age exactly 1 xsd:integer"),
        (":A", "equivalents", ":B and (:p only {:x, :y}) and (:p value :x)"),
        (":A", "disjoint_with", ':age value "7"^^xsd:int'),
        (":A", "parents", "inverse :p some :B"),
        (":A", "parents", ":p Self"),
        (":A", "parents", ":age max 1 xsd:integer[< 65, >= 18]"),
        (":A", "parents", ":age only (not xsd:string)"),
        (":age", "ranges", 'xsd:integer or {"none"}'),
        (":age", "ranges", "xsd:decimal"),
        (":p", "domains", "owl:Thing"),
        (":x", "values", ":p :y"),
        (":x", "values", ':age "a \\"b\\"\\n"@en-gb'),
        (":x", "values", "rdfs:seeAlso <https://example.com/page>"),
        (":x", "different_from", ":y"),
    ],
)
def test_what_is_added_reads_back_and_goes_without_a_trace(term, field, text):
    draft, added = EditedOntology(BASE), EntityChange("add", term, field, text)
    with draft.model((added,)) as model:
        assert sheet(model, term)["sets"][field]["values"] == [text]
    assert triples(draft.ontology((added, added._replace(action="discard")))) == triples(BASE)


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (EntityChange("add", ":A", "parents", ":p some (:B"), "expected '\\)', but found the end"),
        (EntityChange("add", ":A", "parents", ":p min many"), "a whole number"),
        (EntityChange("add", ":A", "parents", ":p some :B :A"), "expected the end"),
        (EntityChange("add", ":A", "parents", "(" * 2000), "nests more than"),
        (EntityChange("add", ":A", "parents", ""), "expected a term"),
        (EntityChange("add", ":A", "parents", ":x"), "no class :x"),
        (EntityChange("add", ":A", "parents", ":B or xsd:int"), "a class is needed"),
        (EntityChange("add", ":A", "parents", ":age some (:p Self)"), "a datatype is needed"),
        (EntityChange("add", ":A", "parents", ":age some :B"), "no datatype :B"),
        (EntityChange("add", ":A", "parents", ":age some"), "expected what the values are in"),
        (EntityChange("add", ":A", "parents", ":age Self"), "neither inverse nor Self"),
        (EntityChange("add", ":A", "parents", ":B[> 1]"), "only a datatype"),
        (EntityChange("add", ":A", "parents", "{}"), "at least one"),
        (EntityChange("add", ":A", "parents", ":p value 1"), "no individual 1"),
        (EntityChange("add", ":x", "values", ":age old"), "expected a value"),
        (EntityChange("add", ":A", "__class__", ":B"), "one of the fields"),
        (EntityChange("add", ":x", "types", "A"), "already"),
        (EntityChange("discard", ":A", "parents", ":B"), "not among the parents"),
        (EntityChange("set", ":age", "transitive", True), "true or false for functional"),
        (EntityChange("create", ":A", value="object property"), "exists already"),
        (EntityChange("create", "two words", value="class"), "neither an IRI nor a CURIE"),
        (EntityChange("create", ":Big Cat", value="class"), "since it has a space"),
        (EntityChange("set", ":A", "label", "a", "", language="no tag"), "no language tag"),
        (EntityChange("replace", ":A", "parents", ":B", ":Gone"), "not among the parents"),
    ],
)
def test_a_bad_change_is_refused_and_leaves_nothing_in_the_draft(change, told):
    draft, good = EditedOntology(BASE), EntityChange("set", ":B", "label", "b")
    with pytest.raises(InputError, match=told):
        draft.ontology((good, change))
    assert len(triples(draft.ontology((good,))) ^ triples(BASE)) == 1


def test_an_undeclared_term_outlasts_its_only_axiom():
    with EditedOntology(BASE).model((EntityChange("discard", ":x", "types", ":A"),)) as model:
        assert sheet(model, ":x")["kind"] == "individual"


def test_a_draft_can_go_back_to_fewer_changes():
    draft, removal = EditedOntology(BASE), (EntityChange("remove", ":x"),)
    for changes, left in ((removal, [":y"]), ((), [":x", ":y"])):
        with draft.model(changes) as model:
            assert [each["name"] for each in individuals(model, "", 0, 10)["terms"]] == left


DEFINED = """format-version: 1.2
ontology: zoo

[Term]
id: ZOO:1
name: cat
def: "A small animal." [PMID:1, PMID:2]
synonym: "puss" EXACT [PMID:3]
relationship: eats ZOO:2 {source="PMID:4"}

[Term]
id: ZOO:2

[Typedef]
id: eats
"""


def test_rewording_keeps_the_annotations_of_the_axiom_and_the_sheet_shows_them():
    draft = EditedOntology(Ontology.read(DEFINED.encode()))
    with draft.model(()) as model:
        before = sheet(model, "ZOO:1")
    [edge], [synonym] = (before["sets"][field]["annotations"] for field in ("parents", "values"))
    assert len(before["texts"]["comment"]["annotations"]) == 2
    changes = (
        EntityChange("set", "ZOO:1", "comment", "A furry animal."),
        EntityChange("replace", "ZOO:1", "values", synonym.replace("puss", "kitty"), synonym),
        EntityChange("replace", "ZOO:1", "parents", "eats some ZOO:1", edge),
    )
    saved = draft.ontology(changes)
    for line in ('"A furry animal." [PMID:1, PMID:2]', '"kitty" EXACT [PMID:3]', 'eats ZOO:1 {source="PMID:4"}'):
        assert line in saved.serialize("obo")
    assert len(triples(saved)) == len(triples(draft.base))


def test_one_text_may_be_a_label_in_several_languages():
    added = [EntityChange("add", ":A", "values", f'rdfs:label "Cajun"@{tag}') for tag in ("pt", "en")]
    with EditedOntology(BASE).model(tuple(added)) as model:
        found = sheet(model, ":A")
    assert (found["label"], found["texts"]["label"]["language"]) == ("Cajun", "en")
    assert found["sets"]["values"]["values"] == ['rdfs:label "Cajun"@pt']


NOTED = Ontology.read(
    b"""@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    :A a owl:Class ; rdfs:label "a"@en, "m"@en, "a"@it ; rdfs:comment "<b>old</b>"^^rdf:HTML ;
        owl:disjointWith :B .
    :B a owl:Class ; owl:disjointWith :A . :C a owl:Class . :D a owl:Class . :E a owl:Class .
    [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty owl:disjointWith ; owl:annotatedTarget :B ;
        rdfs:comment "pair" .
    [] a owl:AllDisjointClasses ; owl:members (:C :D :E) ; rdfs:comment "group" ."""
)


def sheet_after(term, *changes):
    with EditedOntology(NOTED).model(changes) as model:
        return sheet(model, term)


def test_a_reworded_text_keeps_its_datatype():
    found = sheet_after(":A", EntityChange("set", ":A", "comment", "<b>new</b>"))
    assert (found["comment"], found["texts"]["comment"]["datatype"]) == ("<b>new</b>", "rdf:HTML")


def test_a_text_replaces_the_one_that_it_names_or_is_refused():
    first = EntityChange("set", ":A", "label", "z", "a", "rdfs:label", "en")
    second = first._replace(value="zz", old="z")
    found = sheet_after(":A", first, second)
    assert (found["label"], found["sets"]["values"]["values"]) == ("m", ['rdfs:label "a"@it', 'rdfs:label "zz"@en'])
    with pytest.raises(InputError, match="no longer has the text that this replaces, 'a'"):
        sheet_after(":A", first, first)


@pytest.mark.parametrize(
    ("term", "old", "new", "note", "left"),
    [(":A", ":B", ":C", "pair", []), (":B", ":A", ":C", "pair", []), (":C", ":D", ":A", "group", [":E"])],
)
def test_the_annotations_of_a_disjointness_are_shown_and_kept_however_it_is_stated(term, old, new, note, left):
    for changes, member in (((), old), ((EntityChange("replace", term, "disjoint_with", new, old),), new)):
        found = sheet_after(term, *changes)["sets"]["disjoint_with"]["annotations"]
        assert found == {each: [f'rdfs:comment "{note}"'] for each in (member, *left)}
