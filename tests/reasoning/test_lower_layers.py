import json

import pytest

from lwonto_store import Ontology, OntologyStore
from lwonto_store.errors import InconsistentError, InputError, TimeLimitError, UnknownTermError
from lwonto_store.integration.data import Data
from lwonto_store.ntriples.chunks import Content
from lwonto_store.operations.reasoner import Reasoner
from tests.reasoning.samples import E, data, local, turtle

FAMILY = """:Parent rdfs:subClassOf :Person . :Person owl:disjointWith :Firm .
:child a owl:ObjectProperty; rdfs:domain :Parent; rdfs:range :Person . :son rdfs:subPropertyOf :child .
:parent owl:inverseOf :child . """


def test_the_tree_shows_equivalents_second_parents_and_empty_classes():
    ontology = turtle(""":A owl:equivalentClass :B . :C rdfs:subClassOf :A, :D . :E rdfs:subClassOf :C, :A .
        :p rdfs:domain :D . :F rdfs:subClassOf [ owl:onProperty :p; owl:minCardinality 1 ] .
        :G rdfs:subClassOf :A; owl:disjointWith :B .""")
    assert Reasoner(ontology).classify().to_text().split("\n") == [
        "owl:Thing",
        *["  :A = :B", "    :C", "      :E", "  :D", "    :C (see above)", "    :F"],
        *["owl:Nothing", "  = :G", "# layer lightweight, complete"],
    ]


def test_a_classification_reads_back_as_the_same_hierarchy(zoo):
    taxonomy = Reasoner(zoo).classify()
    again = Reasoner(Ontology.from_document(taxonomy.document())).classify()
    assert again.to_json()["classes"] == taxonomy.to_json()["classes"] and not taxonomy.complete


def test_a_deep_hierarchy_needs_no_recursion():
    ontology = Ontology.from_text([f":C{n + 1} SubClassOf :C{n}" for n in range(3000)], {"": E})
    assert "(3001) :C3000" in Reasoner(ontology).classify().to_text()


def test_classes_and_properties_are_asked_about_alike():
    reasoner = Reasoner(turtle(FAMILY + ":odd rdfs:domain :Person, :Firm . :kid owl:equivalentProperty :child ."))
    yes = [reasoner.satisfiable("Parent"), reasoner.subsumed("son", "kid"), reasoner.equivalent("kid", "child")]
    no = [reasoner.satisfiable("odd"), reasoner.subsumed("Person", "Parent"), reasoner.equivalent("son", "child")]
    assert [each.verdict for each in yes + no] == ["yes"] * 3 + ["no"] * 3


@pytest.mark.parametrize("apart", [False, True])
def test_types_and_instances_follow_from_hierarchies_domains_ranges_and_inverses(apart):
    facts = ":a :son :b . :c :parent :d . :e owl:sameAs :a . :f a :Firm ."
    reasoner = Reasoner(turtle(FAMILY + facts * (not apart)), "individuals", data=data(facts) if apart else None)
    assert [local(reasoner.types(name)) for name in "abde"] == [
        {"Parent", "Person"},
        {"Person"},
        *[{"Parent", "Person"}] * 2,
    ]
    assert local(reasoner.instances("Parent")) == {"a", "d", "e"}
    assert local(reasoner.instances("Person")) == set("abcde") and reasoner.instances("Person").complete
    assert reasoner.instance_of(":f", "Person").verdict == "no" and reasoner.consistent().verdict == "yes"


def test_axioms_in_the_data_are_used():
    reasoner = Reasoner(turtle(FAMILY), "individuals", data=data(":a a :X . :X rdfs:subClassOf :Person ."))
    assert reasoner.instance_of(":a", "Person").verdict == "yes"


@pytest.mark.parametrize(
    ("facts", "reason"),
    [
        (":a a :Firm . :b :parent :a .", ":a is a value of :parent"),
        ("[] a :Firm, :Parent .", ":Parent SubClassOf :Person"),
        (":a a :Firm; owl:sameAs :b . :b a :Person .", ":b Type :Person"),
        (":a owl:sameAs :b; owl:differentFrom :b .", ":a SameAs :b"),
        (":p rdfs:domain :Person; rdfs:range :Firm . :a :p :a .", ":a is a value of :p"),
        (":a a owl:Nothing .", ":a Type owl:Nothing"),
        (":age a owl:DatatypeProperty, owl:FunctionalProperty . :a :age 1, 2 .", ":age Functional"),
        (
            """:Firm rdfs:subClassOf [ owl:onProperty :boss; owl:maxCardinality 2 ] . :a a :Firm; :boss :x, :y, :z .
            [] a owl:AllDifferent; owl:members (:x :y :z) .""",
            ":a has 3 different values of :boss: :x, :y, :z",
        ),
    ],
)
def test_a_clash_among_individuals_is_told_with_its_reason(facts, reason):
    reasoner = Reasoner(turtle(FAMILY + facts), "individuals")
    verdict = reasoner.consistent()
    assert verdict.verdict == "no" and reason in verdict.reason
    with pytest.raises(InconsistentError):
        reasoner.classify()
    assert Reasoner(reasoner.ontology).consistent().verdict == "cannot tell"


def test_two_names_or_two_spellings_of_a_value_are_no_clash():
    facts = ":p a owl:FunctionalProperty . :q a owl:FunctionalProperty . :a :p :x, :y; :q 1, 1.0, 01 ."
    assert Reasoner(turtle(facts), "individuals").consistent()


def test_types_on_stored_data_reads_no_stored_text(monkeypatch):
    with OntologyStore() as store:
        store.save(turtle(":a :son :b .").document(), "facts", unversioned=True)
        reasoner = Reasoner(turtle(FAMILY), "individuals", data=Data.stored(store, "facts"))
        store.graph_store.index  # noqa: B018 - opening it may read the text
        monkeypatch.setattr(Content, "text", None)
        assert json.loads(reasoner.types(":b").render("json"))["types"] == [E + "Person"]


def test_a_mistake_is_named_with_a_near_match():
    ontology = turtle(FAMILY + ':alice :son :bob; rdfs:label "A" .')
    reasoner = Reasoner(ontology, "individuals")
    assert reasoner.types("'A'").of == E + "alice"
    for ask, error, words in [
        (lambda: reasoner.types(":alise"), UnknownTermError, "no individual :alise .did you mean :alice"),
        (lambda: reasoner.instances("Persn"), UnknownTermError, "did you mean :Person"),
        (lambda: reasoner.instances("son"), InputError, "not a class"),
        (lambda: Reasoner(ontology, "individual"), InputError, "did you mean individuals"),
        (lambda: Reasoner(ontology, timeout=0), InputError, "above 0"),
    ]:
        with pytest.raises(error, match=words):
            ask()


def test_the_errors_of_a_task_keep_their_released_import():
    from lwonto_store.reasoning import deadline

    assert (deadline.InconsistentError, deadline.TimeLimitError) == (InconsistentError, TimeLimitError)
