"""`explain`, `check`, `repair` and `equivalent` with a layer: whole axioms, minimal, and in an order to follow."""

import json

import pytest

from lwonto_store import Ontology, OntologyStore, Reasoner
from lwonto_store.errors import InconsistentError, TimeLimitError
from lwonto_store.logic.constraints import Inclusion
from lwonto_store.reasoning.deadline import Deadline
from lwonto_store.reasoning.justification import Justifier
from lwonto_store.reasoning.lightweight import default_layer
from tests.fixtures import lwonto
from tests.peers import owlapi
from tests.peers.files import BATCHES, require
from tests.reasoning.random_goals import EX, RandomAxioms, ontology_of
from tests.reasoning.samples import turtle

PREFIXES = {"": EX}
ARGUMENT = [
    ":Asthma SubClassOf :Disease",
    ":Asthma SubClassOf :affects some :Bronchus",
    ":Bronchus SubClassOf :partOf some :Lung",
    ":affects SubPropertyChain :affects o :partOf",
    ":LungDisease EquivalentTo :Disease and (:affects some :Lung)",
]
LUNG = [*ARGUMENT, ":Disease SubClassOf :Condition", ":Lung SubClassOf :Organ", ":Gout SubClassOf :Disease"]
CLASH = [
    ":Welding SubClassOf :uses some :Heating",
    ":uses Range :Tool",
    ":Heating SubClassOf :Process",
    ":Process DisjointWith :Tool",
]
BROKEN = [*CLASH, ":ArcWelding SubClassOf :Welding", ":Assembly SubClassOf :step some :ArcWelding"]


def of(lines):
    return Ontology.from_text(lines, PREFIXES)


@pytest.fixture(params=["el", "dl"])
def layer(request, monkeypatch):
    if request.param == "dl":
        require("Konclude")
        monkeypatch.setenv("LWONTO_DL", "konclude")
    return request.param


def test_an_explanation_goes_from_the_left_side_to_the_right(layer):
    explanation = Reasoner(of(LUNG), layer).explain("Asthma SubClassOf LungDisease")
    assert explanation.lines == ARGUMENT and explanation.minimal and explanation.complete


@pytest.mark.parametrize("name", ["lightweight", "individuals", "el"])
def test_with_a_layer_the_steps_are_the_axioms_as_stated(name):
    stated = [":A SubClassOf :p some :B", ":p Domain :C", ":D EquivalentTo :C"]
    found = Reasoner(of(stated), name).explain("A SubClassOf D").lines
    assert found == [*stated[:2], ":C EquivalentTo :D"] and of(stated).explain("A SubClassOf D").lines != found


def test_what_needs_no_axiom_or_does_not_follow_says_so():
    reasoner = Reasoner(of(LUNG), "el")
    assert "holds in every ontology" in reasoner.explain("Asthma and Gout SubClassOf Gout").to_text()
    assert reasoner.explain("Gout SubClassOf LungDisease").to_text().startswith("# not entailed: Gout")
    assert Reasoner(of(LUNG)).explain("Asthma SubClassOf LungDisease").to_text().startswith("# cannot tell")


def test_a_long_chain_of_parents_takes_no_search():
    chain = [f":C{number} SubClassOf :C{number + 1}" for number in range(2000)]
    assert Reasoner(of(chain), "el", timeout=20).explain(":C0 SubClassOf :C2000").lines == chain


def test_facts_are_explained_and_individuals_go_by_their_names(engine):
    text = ':rex a :Dog; rdfs:label "King" . :Dog rdfs:subClassOf [ owl:onProperty :eats; owl:allValuesFrom :Meat ] .'
    reasoner = Reasoner(turtle(text + ":eats a owl:ObjectProperty . :rex :eats :bone ."), "dl")
    assert set(reasoner.explain("bone Type Meat").lines) == {
        ":rex :eats :bone",
        ":rex Type :Dog",
        ":Dog SubClassOf :eats only :Meat",
    }
    assert reasoner.implies("'King' Type eats some Meat") and reasoner.implies("rex eats bone")


def test_a_search_that_runs_out_of_time_keeps_what_it_has_and_says_so():
    class Soon(Deadline):
        calls = 0

        def left(self, who):
            self.calls += 1
            if self.calls > 1:
                raise TimeLimitError("unknown")
            return 1.0

    stated = of([":A SubClassOf :p some :B", ":p Domain :C"])
    found = Justifier(stated, default_layer, Soon(1)).why([Inclusion(EX + "A", EX + "C")])
    assert len(found.axioms) == 2 and not found.minimal


def test_check_explains_each_empty_class_with_the_root_cause_first(layer):
    found = Reasoner(of(BROKEN), layer).check().to_json()["empty"]
    classes = [(each["name"], each["root"]) for each in found if each["kind"] == "class"]
    assert classes == [(":Welding", True), (":ArcWelding", False), (":Assembly", False)]
    assert found[0]["explanation"] == CLASH and found[1]["explanation"] == [BROKEN[4], *CLASH]


def test_a_repair_is_what_deprecate_as_stated_takes(layer, tmp_path):
    of(BROKEN).write(broken := tmp_path / "broken.ttl")
    listed = json.loads(lwonto("repair", broken, "--reasoner", layer, "--format", "json").out)
    assert listed["repairs"] == [[line] for line in CLASH]
    (drop := tmp_path / "drop.txt").write_text(lwonto("repair", broken, "--reasoner", layer, "--pick", "2").out)
    done = lwonto("deprecate", broken, "--as-stated", "--constraint-file", drop, "-o", tmp_path / "mended.ttl")
    assert done.status == 0 and lwonto("check", tmp_path / "mended.ttl", "--reasoner", layer).status == 0


def test_an_inconsistent_ontology_is_one_error_with_its_reason(layer):
    reasoner = Reasoner(of([*BROKEN, ":job Type :Welding"]), layer)
    for task in (reasoner.repair, lambda: reasoner.explain("Tool SubClassOf Process")):
        with pytest.raises(InconsistentError, match=":job Type :Welding"):
            task()


def test_equivalence_compares_every_axiom(layer):
    defined = Reasoner(of(LUNG), layer)
    assert defined.equivalent_to(of([*LUNG, ":Asthma SubClassOf :affects some :Lung"])).verdict == "yes"
    differing = defined.equivalent_to(of([*LUNG, ":Asthma SubClassOf :affects some :Gout"]))
    assert (differing.verdict, differing.reason) == (
        "no",
        ["the first does not entail :Asthma SubClassOf :affects some :Gout"],
    )


def test_a_layer_that_cannot_judge_an_axiom_never_calls_two_ontologies_equivalent():
    one, other = (of([f":A SubClassOf :p only :{filler}"]) for filler in "BC")
    assert {Reasoner(one, name).equivalent_to(other).verdict for name in ("lightweight", "el")} == {"cannot tell"}


def test_the_questions_take_a_layer_in_a_query():
    with OntologyStore() as store:
        store.save(of(LUNG), "lung")
        store.save(of([*LUNG, ":Asthma SubClassOf :affects some :Lung"]), "more")
        store.save(of(BROKEN), "broken")

        def value(call):
            return next(iter(store.query(f"SELECT ({call} AS ?v) {{}}")))[0].value

        asked = '(lwg:lung, "Asthma SubClassOf LungDisease"%s)'
        assert [value("lw:implies" + asked % layer) for layer in ("", ', "el"')] == ["false", "true"]
        assert value("lw:explain" + asked % ', "el"').split("\n")[:-1] == ARGUMENT
        assert value('lw:equivalent(lwg:lung, lwg:more, "el")') == "true"
        assert ":Welding  (class, root cause)" in value('lw:check(lwg:broken, "el")')
        mended = 'lw:deprecate(lwg:broken, lw:repair(lwg:broken, "el"))'
        assert value(f'lw:check({mended}, "el")').startswith("No term is empty")


def _random_explanations(seed, name):
    maker = RandomAxioms(seed, el=name == "el")
    axioms = maker.axioms(9)
    reasoner = Reasoner(ontology_of(axioms), name)
    for goal in [each for each in maker.axioms(10) if each not in axioms] if reasoner.consistent() else ():
        if explanation := reasoner.explain(goal):
            assert set(explanation.axioms) <= set(axioms) and explanation.minimal
            yield goal, explanation.axioms


@pytest.mark.parametrize("name", ["lightweight", "el"])
def test_an_explanation_entails_its_axiom_and_no_part_of_it_does(name):
    found = [each for seed in range(20) for each in _random_explanations(seed, name)]
    for goal, axioms in found:
        assert Reasoner(ontology_of(axioms), name).implies(goal)
        for left_out in axioms:
            assert not Reasoner(ontology_of([each for each in axioms if each != left_out]), name).implies(goal)
    assert any(len(axioms) > 1 for _, axioms in found)


def test_hermit_agrees_that_explanations_are_enough_and_minimal(layer, tmp_path):
    require(BATCHES)
    pairs, expected = [], []
    for seed in range(6 if layer == "el" else 3):
        for goal, axioms in _random_explanations(seed, layer):
            for left_out in (None, *axioms):
                pairs.append([tmp_path / f"{len(pairs)}-{side}.ttl" for side in ("premise", "conclusion")])
                ontology_of([each for each in axioms if each != left_out]).write(pairs[-1][0])
                ontology_of([goal]).write(pairs[-1][1])
                expected.append("true" if left_out is None else "false")
    assert owlapi.entailments(pairs) == expected and "false" in expected


@pytest.mark.parametrize("name", ["lightweight", "el"])
def test_after_a_repair_no_class_is_empty_and_each_of_its_axioms_had_to_go(name):
    repaired = 0
    for seed in range(12):
        axioms = RandomAxioms(seed, el=True).axioms(12)
        reasoner = Reasoner(ontology_of(axioms), name)
        repairs = reasoner.repair().axioms
        assert bool(repairs) != bool(reasoner.check())
        for repair in repairs[:2]:
            rest, repaired = [each for each in axioms if each not in repair], repaired + 1
            assert Reasoner(ontology_of(rest), name).check()
            assert not any(Reasoner(ontology_of([*rest, back]), name).check() for back in repair)
    assert repaired > 2
