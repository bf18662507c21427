"""Clashes that Konclude 0.7 misses by itself, each beside a like ontology that has none."""

import pytest

from lwonto_store import Reasoner
from lwonto_store.errors import InconsistentError, TimeLimitError
from lwonto_store.reasoning import deadline
from lwonto_store.reasoning.dl import konclude
from tests.peers.files import require
from tests.reasoning.samples import functional, local

YES, NO, UNSURE = "yes", "no", "cannot tell"
BETWEEN = (
    'DatatypeRestriction(xsd:integer xsd:minInclusive "{}"^^xsd:integer xsd:maxInclusive "{}"^^xsd:integer)'.format
)
FLOATS = 'DatatypeRestriction(xsd:float xsd:minExclusive "{}"^^xsd:float xsd:maxExclusive "{}"^^xsd:float)'.format
LINK = "ObjectPropertyAssertion(:{} :{} :{})".format
VALUE = "DataPropertyAssertion(:{} :a {})".format
NO_VALUE = 'NegativeDataPropertyAssertion(:d :a "{}"^^xsd:integer)'.format
NOT_BOOLEAN = 'NegativeDataPropertyAssertion(:d :a "{}"^^xsd:boolean)'.format
SOME = "ClassAssertion(DataSomeValuesFrom(:{} {}) :a)".format
MANY = "ClassAssertion(DataMinCardinality({} :d {}) :a)".format
APART = "DisjointDataProperties(:d :e)"
ODD = """InverseObjectProperties(:p :q) FunctionalObjectProperty(:q) DisjointClasses(:B :C) SubClassOf(:A :B)
    SubClassOf(:A ObjectSomeValuesFrom(:p ObjectSomeValuesFrom(:q :C)))"""
HUB = """SubClassOf(owl:Thing ObjectHasValue(:p :hub)) ClassAssertion(ObjectMinCardinality(3 :q) :a)
    ClassAssertion(ObjectMaxCardinality({} ObjectInverseOf(:p)) :hub)""".format
CASES = [
    ("AsymmetricObjectProperty(:p)" + LINK(*"pab") + LINK(*"pba"), {NO}),
    ("AsymmetricObjectProperty(:p)" + LINK(*"pab") + LINK(*"pbc"), {YES}),
    ("IrreflexiveObjectProperty(:p)" + LINK(*"paa"), {NO}),
    ("DisjointObjectProperties(:p :q)" + LINK(*"pab") + LINK(*"qab"), {NO}),
    (ODD + "ClassAssertion(:A :a)", {NO}),
    (ODD + "ClassAssertion(:B :a)", {YES}),
    (HUB(2), {NO}),
    (HUB(5), {YES, UNSURE}),
    ("InverseFunctionalObjectProperty(:p) SubClassOf(:A ObjectHasValue(:p :b)) ClassAssertion(:B :a)", {YES}),
    ("DataPropertyRange(:d xsd:unsignedByte)" + MANY(300, ""), {NO}),
    ("DataPropertyRange(:d xsd:unsignedByte)" + MANY(30, ""), {YES}),
    ("DataPropertyRange(:d xsd:byte) DataPropertyRange(:d xsd:nonNegativeInteger)" + MANY(129, ""), {NO}),
    (MANY(3, "xsd:boolean"), {NO}),
    (MANY(2, "xsd:boolean"), {YES}),
    (MANY(4, BETWEEN(1, 3)), {NO}),
    (MANY(3, BETWEEN(1, 3)), {YES}),
    (MANY(3, BETWEEN(1, 3)) + NO_VALUE(2), {NO, UNSURE}),
    (MANY(3, 'DataOneOf("x" "y")'), {NO, UNSURE}),
    (SOME("d", BETWEEN(1, 2)) + NO_VALUE(1) + NO_VALUE(2), {NO, UNSURE}),
    (SOME("d", BETWEEN(1, 3)) + NO_VALUE(1) + NO_VALUE(2), {YES}),
    (SOME("d", "xsd:boolean") + NOT_BOOLEAN("true") + NOT_BOOLEAN("false"), {NO}),
    (SOME("d", "xsd:boolean") + NOT_BOOLEAN("true"), {YES}),
    ('NegativeDataPropertyAssertion(owl:topDataProperty :a "x")', {NO, UNSURE}),
    (APART + VALUE("d", '"x"') + VALUE("e", '"x"'), {NO}),
    (APART + VALUE("d", '"x"') + VALUE("e", '"y"'), {YES}),
    (APART + VALUE("d", '"1"^^xsd:integer') + VALUE("e", '"01"^^xsd:int'), {NO}),
    (APART + SOME("d", BETWEEN(7, 7)) + SOME("e", BETWEEN(7, 7)), {NO}),
    (APART + SOME("d", BETWEEN(7, 7)) + SOME("e", BETWEEN(8, 8)), {YES}),
    (APART + MANY(2, "xsd:boolean") + SOME("e", "xsd:boolean"), {NO, UNSURE}),
    (APART + "SubDataPropertyOf(:d :e)" + SOME("d", "xsd:string"), {NO, UNSURE}),
    (SOME("d", FLOATS("1", "1.00000012")), {NO, UNSURE}),
    (SOME("d", FLOATS("1", "2")), {YES}),
    ("FunctionalDataProperty(:d)" + VALUE("d", '"0"^^xsd:double') + VALUE("d", '"-0"^^xsd:double'), {NO, UNSURE}),
    ("ClassAssertion(ObjectComplementOf(ObjectMaxCardinality(1 :q ObjectComplementOf(:A))) :a)", {YES}),
    ("ClassAssertion(ObjectComplementOf(ObjectExactCardinality(1 :q ObjectComplementOf(:A))) :a)", {YES}),
]


@pytest.fixture(autouse=True)
def _konclude(monkeypatch):
    require("Konclude")
    monkeypatch.setenv("LWONTO_DL", "konclude")


@pytest.mark.parametrize(("axioms", "allowed"), CASES, ids=range(len(CASES)))
def test_an_inconsistent_ontology_is_never_called_consistent(axioms, allowed, monkeypatch):
    monkeypatch.setattr(deadline, "_REASON_SECONDS", 1e-6)
    assert Reasoner(functional(axioms), "dl").consistent().verdict in allowed


def test_another_task_finds_the_clash_too_and_gives_its_reason():
    clash = ["IrreflexiveObjectProperty(:p)", LINK(*"paa")]
    with pytest.raises(InconsistentError) as raised:
        Reasoner(functional("SubClassOf(:A :B)" + "".join(clash)), "dl").classify()
    assert sorted(raised.value.reason) == [":a :p :a", ":p Irreflexive"]


def test_an_answer_whose_check_runs_out_of_time_is_incomplete(monkeypatch):
    once = konclude._run_once

    def slow_when_careful(task, given, limit, settings):
        if settings:
            raise TimeLimitError("unknown")
        return once(task, given, limit, settings)

    monkeypatch.setattr(konclude, "_run_once", slow_when_careful)
    verdict = Reasoner(functional(LINK(*"pab")), "dl").consistent()
    assert verdict.verdict == UNSURE and "did not finish" in verdict.to_text()


def test_a_type_is_found_or_the_list_is_incomplete():
    back = "ClassAssertion(ObjectSomeValuesFrom(:p ObjectSomeValuesFrom(:q :F)) :a)"
    types = Reasoner(functional("InverseObjectProperties(:p :q) FunctionalObjectProperty(:q)" + back), "dl").types(":a")
    assert local(types) == {"F"} and types.complete
    types = Reasoner(functional("EquivalentClasses(:F ObjectHasSelf(:p))" + LINK(*"paa")), "dl").types(":a")
    assert local(types) == {"F"} or not types.complete


def test_a_hierarchy_stays_complete_if_no_bound_on_a_nominal_matters():
    text = """InverseFunctionalObjectProperty(:p) SubClassOf(:A ObjectSomeValuesFrom(:p :B)) EquivalentClasses(:B :C :D)
        SubClassOf(:E :C) SubClassOf(:A ObjectHasValue(:q :a))"""
    assert Reasoner(functional(text), "dl").classify().complete


def test_a_bound_on_the_values_outside_a_class_does_not_hold_of_everything():
    ontology = functional("EquivalentClasses(:C ObjectMaxCardinality(1 :q ObjectComplementOf(:A)))")
    assert Reasoner(ontology, "dl").subsumed("A", "C").verdict == NO


def test_no_complete_no_is_given_where_a_loop_is_counted(monkeypatch):
    require("Konclude")
    monkeypatch.setenv("LWONTO_DL", "konclude")
    identity = functional("ReflexiveObjectProperty(:p) FunctionalObjectProperty(:p) InverseObjectProperties(:p :q)")
    answer = Reasoner(identity, "dl").implies(":q SubPropertyOf :p")
    assert answer or not answer.complete
