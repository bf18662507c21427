"""Changes as data, made through the object model."""

import pytest

from lwonto_store import Ontology
from lwonto_store.errors import InputError
from lwonto_store.model.edits.changes import Change
from lwonto_store.model.edits.edited_ontology import Draft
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
        (":age", "ranges", "xsd:decimal"),
        (":p", "domains", "owl:Thing"),
        (":x", "values", ":p :y"),
        (":x", "values", ':age "a \\"b\\"\\n"@en-gb'),
        (":x", "values", "rdfs:seeAlso <https://example.com/page>"),
        (":x", "different_from", ":y"),
    ],
)
def test_what_is_added_reads_back_and_goes_without_a_trace(term, field, text):
    draft, added = Draft(BASE), Change("add", term, field, text)
    with draft.model((added,)) as model:
        assert sheet(model, term)["sets"][field]["values"] == [text]
    assert triples(draft.ontology((added, added._replace(action="discard")))) == triples(BASE)


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (Change("add", ":A", "parents", ":p some (:B"), "expected \\), but found the end"),
        (Change("add", ":A", "parents", ":p min many"), "a whole number after min"),
        (Change("add", ":A", "parents", ":p some :B :A"), "expected the end"),
        (Change("add", ":A", "parents", "(" * 2000), "nests deeper"),
        (Change("add", ":A", "parents", ""), "the name of a class"),
        (Change("add", ":A", "parents", ":x"), "no class :x"),
        (Change("add", ":x", "values", ":age old"), "expected a value"),
        (Change("add", ":A", "__class__", ":B"), "one of the fields"),
        (Change("add", ":x", "types", "A"), "already"),
        (Change("discard", ":A", "parents", ":B"), "not among the parents"),
        (Change("set", ":age", "transitive", True), "true or false for functional"),
        (Change("create", ":A", value="object property"), "exists already"),
        (Change("create", "two words", value="class"), "neither an IRI nor a CURIE"),
    ],
)
def test_a_bad_change_is_refused_and_leaves_nothing_in_the_draft(change, told):
    draft, good = Draft(BASE), Change("set", ":B", "label", "b")
    with pytest.raises(InputError, match=told):
        draft.ontology((good, change))
    assert len(triples(draft.ontology((good,))) ^ triples(BASE)) == 1


def test_an_undeclared_term_outlasts_its_only_axiom():
    with Draft(BASE).model((Change("discard", ":x", "types", ":A"),)) as model:
        assert sheet(model, ":x")["kind"] == "individual"


def test_a_draft_can_go_back_to_fewer_changes():
    draft, removal = Draft(BASE), (Change("remove", ":x"),)
    for changes, left in ((removal, [":y"]), ((), [":x", ":y"])):
        with draft.model(changes) as model:
            assert [each["name"] for each in individuals(model, "", 0, 10)["terms"]] == left
