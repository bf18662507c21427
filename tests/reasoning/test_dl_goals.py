"""Axioms of every form as questions to the layer dl: one that follows without being stated, and one that does not."""

import pytest

from lwonto_store import Reasoner
from lwonto_store.logic.constraints import Role
from lwonto_store.owl.axioms import PropertyAssertion
from lwonto_store.owl.expressions import Anonymous
from tests.reasoning.samples import E, functional

DECLARED = """Declaration(Class(:A)) Declaration(Class(:B)) Declaration(Class(:C)) Declaration(ObjectProperty(:p))
    Declaration(ObjectProperty(:q)) Declaration(ObjectProperty(:r)) Declaration(DataProperty(:d))
    Declaration(DataProperty(:e)) Declaration(NamedIndividual(:a)) Declaration(NamedIndividual(:b))"""
BELOW = "SubObjectPropertyOf(:p :q)"
CASES = [
    ("ObjectPropertyRange(:p :B)", "A SubClassOf p only (B or C)", "A SubClassOf p only C"),
    ("SubClassOf(:A :B)", "A EquivalentTo A and B", "B EquivalentTo A and B"),
    ("DisjointClasses(:A :B)", "p some A DisjointWith p only B", "p some A DisjointWith p some B"),
    ("EquivalentClasses(:A ObjectComplementOf(:B))", "owl:Thing DisjointUnionOf A, B", "C DisjointUnionOf A, B"),
    ("FunctionalObjectProperty(:p)", "A SubClassOf q only (p max 1 B)", "A SubClassOf q max 1 B"),
    ("ObjectPropertyDomain(:p :A)", "p Domain A or B", "p Range A or B"),
    ("DataPropertyRange(:d xsd:byte)", "d Range xsd:integer[< 200]", "d Range xsd:integer[< 100]"),
    (BELOW + "TransitiveObjectProperty(:q)", "q SubPropertyChain p o p o q", "p SubPropertyChain p o q"),
    ("InverseObjectProperties(:p :q) TransitiveObjectProperty(:q)", "p Transitive", "r Transitive"),
    (BELOW + "ReflexiveObjectProperty(:p)", "q Reflexive", "r Reflexive"),
    (BELOW + "AsymmetricObjectProperty(:q)", "p Irreflexive", "r Irreflexive"),
    (BELOW + "AsymmetricObjectProperty(:q) IrreflexiveObjectProperty(:r)", "p Asymmetric", "r Asymmetric"),
    (BELOW + "DisjointObjectProperties(:q :r)", "p DisjointWith r", "p DisjointWith q"),
    ("ClassAssertion(:A :a)", ":a Type A or B", ":b Type A or B"),
    ("ClassAssertion(:A :a)", "{:a} SubClassOf A", "A SubClassOf {:a}"),
    (BELOW + "ObjectPropertyAssertion(:p :a :b)", ":a q :b", ":b q :a"),
    ('ClassAssertion(DataHasValue(:d "x") :a)', ':a d "x"', ':a d "y"'),
    (BELOW + "NegativeObjectPropertyAssertion(:q :a :b)", "NegativeFact: :a p :b", "NegativeFact: :b p :a"),
    ("ClassAssertion(ObjectOneOf(:b) :a)", ":a SameAs :b", ":a DifferentFrom :b"),
    ("ClassAssertion(:A :a) ClassAssertion(ObjectComplementOf(:A) :b)", ":a DifferentFrom :b", ":a SameAs :b"),
]


@pytest.mark.parametrize(("axioms", "follows", "does_not"), CASES, ids=[case[1] for case in CASES])
def test_an_axiom_of_any_form_is_decided(engine, axioms, follows, does_not):
    reasoner = Reasoner(functional(DECLARED + axioms), "dl")
    unsure = ["cannot tell"] if engine == "rustdl" else []
    assert reasoner.implies(follows).verdict in ["yes", *unsure]
    assert reasoner.implies(does_not).verdict in ["no", *unsure]


@pytest.mark.parametrize(
    "goal",
    [
        "d SubPropertyOf e",
        "d DisjointWith e",
        "A HasKey p",
        "Rule: A(?x) -> B(?x)",
        PropertyAssertion(E + "a", Role(E + "p"), Anonymous("someone")),
    ],
    ids=str,
)
def test_a_goal_that_the_engine_is_not_asked_is_never_denied(engine, goal):
    verdict = Reasoner(functional(DECLARED), "dl").implies(goal)
    assert verdict.verdict == "cannot tell" and "cannot be asked" in verdict.to_text()


@pytest.mark.parametrize(("link", "allowed"), [(":q", ["yes", "cannot tell"]), (":r", ["no"])])
def test_chains_that_depend_on_each_other_make_a_no_incomplete(engine, link, allowed):
    chains = f"SubObjectPropertyOf(ObjectPropertyChain({link} {link}) :p)"
    verdict = Reasoner(functional(DECLARED + BELOW + chains), "dl").implies("p Transitive").verdict
    assert verdict in allowed or (engine, verdict) == ("rustdl", "cannot tell")


@pytest.mark.parametrize(
    ("axioms", "follows"),
    [
        ("AsymmetricObjectProperty(:q)" + BELOW, "A SubClassOf not (p Self)"),
        ("DisjointObjectProperties(:p :q)", "p Self DisjointWith q Self"),
        ("SubObjectPropertyOf(:p owl:bottomObjectProperty)", "p Transitive"),
        ("", "A SubClassOf owl:topObjectProperty some A"),
    ],
)
def test_what_an_engine_misses_is_not_denied(engine, axioms, follows):
    assert Reasoner(functional(DECLARED + axioms), "dl").implies(follows).verdict in ("yes", "cannot tell")
