import random

import pytest

from lwonto_store import Ontology, Reasoner
from lwonto_store.errors import TimeLimitError
from lwonto_store.owl import axioms as ax
from lwonto_store.reasoning.el import doubting
from tests.fixtures import EX, from_lines, from_turtle
from tests.operations.as_stated.graphs import assert_is, logical

CHAIN = ":o a owl:Ontology . :A rdfs:subClassOf :B ; rdfs:label 'a' . :B rdfs:subClassOf :C ."


def test_only_the_redundant_triple_goes():
    assert_is(from_turtle(f"{CHAIN} :A rdfs:subClassOf :C .").minimize(as_stated=True), CHAIN)


@pytest.mark.parametrize(
    "text",
    [
        f"""{CHAIN} :A rdfs:subClassOf :C . [] a owl:Axiom ; owl:annotatedSource :A ;
            owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :C ; rdfs:comment "a source" .""",
        """:waters rdfs:domain :Pipe .
            :Hose rdfs:subClassOf :Pipe, [ owl:onProperty :waters ; owl:someValuesFrom :Plant ] .""",
        ":A rdfs:subClassOf owl:Thing .",
        ":A rdfs:subClassOf :A .",
        f"{CHAIN} :A rdfs:subClassOf :C, owl:Nothing .",
        ":p a rdf:Property ; rdfs:range rdfs:Literal . :q a rdf:Property ; rdfs:range owl:Thing .",
    ],
    ids=["annotated", "a direct parent", "a root", "the last mention", "an empty class", "the kind of a property"],
)
def test_some_axioms_stay_though_they_follow(text):
    assert_is(from_turtle(text).minimize(as_stated=True), text)


def test_of_two_that_follow_from_each_other_one_stays():
    result = from_turtle(":A owl:disjointWith :B ; rdfs:subClassOf [ owl:complementOf :B ] .").minimize(as_stated=True)
    assert len(logical(result)) == 1


@pytest.mark.parametrize("seed", range(40))
def test_the_meaning_stays_and_no_other_axiom_could_go(seed):
    chance = random.Random(seed)
    forms = [
        *[":{0} SubClassOf :{1}"] * 5,
        *(":{0} EquivalentTo :{1}", ":{0} SubClassOf :{3} min 1", ":{3} Domain :{0}", ":{3} Range :{0}"),
        *(":{0} DisjointWith :{1}", "DisjointClasses: :{0}, :{1}, :{2}", ":{3} SubPropertyOf :{4}", ":{3} Functional"),
    ]
    lines = [chance.choice(forms).format(*chance.sample("ABCDEFGH", 3), *chance.sample("pqr", 2)) for _ in range(12)]
    declared = [*(f"Class: :{name}" for name in "ABCDEFGH"), *(f"ObjectProperty: :{name}" for name in "pqr")]
    ontology = Ontology.from_text([*declared, *lines], {"": EX})
    result = ontology.minimize(as_stated=True)
    assert result.equivalent(ontology) and set(result.axioms) <= set(ontology.axioms)
    for axiom in result.axioms:
        is_parent = isinstance(axiom, ax.SubClassOf) and isinstance(axiom.upper, str)
        if isinstance(axiom, ax.LogicalAxiom) and not is_parent:
            assert not result.restated("without", remove=[axiom]).equivalent(result), result.text_of(axiom)


INHERITED = ":A SubClassOf :B; :B SubClassOf :p some :C; :A SubClassOf :p some :C"


@pytest.mark.parametrize("layer", ["el", "dl"])
def test_a_layer_finds_more(layer):
    if layer == "dl":
        pytest.importorskip("rustdl")
    twins = "; :D SubClassOf :p some :E; :D SubClassOf :p some :F; :E EquivalentTo :F"
    ontology = from_lines(INHERITED + twins)
    assert logical(ontology.minimize(as_stated=True)) == logical(ontology)
    gone = logical(ontology) - logical(Reasoner(ontology, layer).minimize(as_stated=True))
    assert gone in ({":A SubClassOf :p some :C", f":D SubClassOf :p some :{name}"} for name in "EF")


def test_when_the_time_runs_out_the_rest_stays_and_is_counted(monkeypatch):
    def too_late(*_):
        raise TimeLimitError("no answer")

    monkeypatch.setattr(doubting, "needed", too_late)
    ontology = from_lines(INHERITED)
    result = Reasoner(ontology, "el").minimize(as_stated=True)
    assert logical(result) == logical(ontology) and result.warnings[0].startswith("time ran out after")
    assert "2 axioms that may follow from the others stayed" in result.warnings[0]


@pytest.mark.parametrize("seed", range(8))
def test_with_el_the_meaning_stays_and_no_other_axiom_could_go(seed):
    chance = random.Random(seed)
    lines = []
    for _ in range(50):
        low, high, other = (f":C{number}" for number in sorted(chance.sample(range(14), 3)))
        forms = [f"{low} SubClassOf {high}", f"{low} SubClassOf :p some {other}", f"{low} SubClassOf :q some {high}"]
        lines.append(chance.choice([*forms, f"{high} and :p some {other} SubClassOf :C13"]))
    ontology = Ontology.from_text([":p Transitive", *lines], {"": EX})
    result = Reasoner(ontology, "el").minimize(as_stated=True)
    gone = set(ontology.axioms) - set(result.axioms)
    assert gone and all(map(Reasoner(result, "el").implies, gone))
    for axiom in result.axioms:
        if isinstance(axiom, ax.SubClassOf) and not isinstance(axiom.upper, str):
            assert not Reasoner(result.restated("without", remove=[axiom]), "el").implies(axiom)


@pytest.mark.parametrize(("layer", "as_stated"), [("el", True), ("el", False), ("lightweight", True)])
def test_a_reasoner_names_its_result_as_any_operation_does(layer, as_stated):
    result = Reasoner(from_turtle(CHAIN), layer).minimize(as_stated=as_stated, ontology_iri="urn:named")
    assert "<urn:named> a owl:Ontology" in result.serialize()


def test_axioms_that_were_not_tried_by_themselves_are_counted_in_a_warning(monkeypatch):
    ontology = from_turtle(f"{CHAIN} :A owl:disjointWith :D .")
    assert not ontology.minimize(as_stated=True).warnings
    monkeypatch.setattr("lwonto_store.operations.as_stated.minimizing._MAX_CONSTRAINTS_READ", 0)
    (warning,) = ontology.minimize(as_stated=True).warnings
    assert "1 of the axioms that stay may follow" in warning


@pytest.mark.parametrize("layer", ["lightweight", "el"])
@pytest.mark.parametrize(
    ("kept", "redundant"),
    [
        (":A EquivalentTo :B", ":A SubClassOf :B; :B SubClassOf :A"),
        (":A EquivalentTo :p min 1", ":A SubClassOf :p min 1; :p min 1 SubClassOf :A"),
        (":p InverseOf :q", ":p SubPropertyOf inverse :q; :q SubPropertyOf inverse :p"),
        (":A SubClassOf :B", "owl:Nothing SubClassOf :A; :B SubClassOf :B; owl:Nothing SubClassOf owl:Thing"),
    ],
)
def test_an_equivalence_outlasts_its_inclusions_and_a_tautology_goes(layer, kept, redundant):
    blank = Ontology.from_text([], {"": EX})
    stated = Ontology.from_axioms(blank.parse_axioms(f"{kept}; {redundant}".split("; ")), {"": EX})
    assert logical(Reasoner(stated, layer).minimize(as_stated=True)) == {kept}


def test_a_definition_outlasts_its_two_inclusions():
    kept = ":A EquivalentTo :B and (:p some :C)"
    stated = from_lines(f"{kept}; :A SubClassOf :B and (:p some :C); :B and (:p some :C) SubClassOf :A")
    assert logical(Reasoner(stated, "el").minimize(as_stated=True)) == {kept}
