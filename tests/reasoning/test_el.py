import json
import re
import subprocess
import sys

import pytest

from lwonto_store import Ontology, OntologyStore, Reasoner
from lwonto_store.errors import GateError, IncompleteError, InconsistentError, InputError, TimeLimitError
from lwonto_store.owl.axioms import SubClassOf
from lwonto_store.owl.expressions import SomeValuesFrom
from lwonto_store.reasoning.el import layer
from tests.reasoning import random_el
from tests.reasoning.samples import E, data, local

LUNGS = """LungDisease EquivalentTo Disease and (site some Lung)
Asthma SubClassOf Disease
Asthma SubClassOf site some Bronchus
Bronchus SubClassOf partOf some Lung
site SubPropertyChain site o partOf"""
HOUSE = """partOf Transitive
Cooker SubClassOf partOf some Kitchen
GasCooker SubClassOf Cooker
Kitchen SubClassOf partOf some Floor
Floor SubClassOf partOf some House
House SubClassOf Building"""
KEYWORDS = """EquivalentTo SubClassOf SubPropertyChain SubPropertyOf DisjointWith InverseOf Transitive Reflexive
Functional Domain Range Type SameAs DifferentFrom Self and or not some only value min max o inverse owl xsd"""


def prefixed(text):
    return re.sub(
        r"(?<![:\w])[A-Za-z]\w*", lambda word: word[0] if word[0] in KEYWORDS.split() else f":{word[0]}", text
    )


def ontology(text):
    return Ontology.from_text(prefixed(text.replace("; ", "\n")), {"": E})


def verdict(text, question, name="el"):
    return Reasoner(ontology(text), name).implies(prefixed(question)).verdict


def edges(fragment):
    some = (each for each in fragment.axioms if isinstance(each, SubClassOf) and isinstance(each.upper, SomeValuesFrom))
    return sorted(fragment.text_of(each).replace(":", "") for each in some)


@pytest.mark.parametrize(
    ("text", "question", "expected"),
    [
        (LUNGS, "Asthma SubClassOf LungDisease", "yes"),
        (LUNGS, "LungDisease SubClassOf Asthma", "no"),
        (LUNGS, "site some Bronchus SubClassOf site some Lung", "yes"),
        (LUNGS, "site SubPropertyChain site o partOf o partOf", "yes"),
        (LUNGS, "site Transitive", "no"),
        (LUNGS, "Asthma SubClassOf site only Lung", "cannot tell"),
        (HOUSE, "GasCooker SubClassOf partOf some Building", "yes"),
        ("A SubClassOf p some B; p Range C; p some (B and C) SubClassOf D", "A SubClassOf D", "yes"),
        ("A SubClassOf p min 1; p Range C; p some C SubClassOf D", "A SubClassOf D", "yes"),
        ("A SubClassOf p some B; q InverseOf p; q Domain C; p some C SubClassOf D", "A SubClassOf D", "yes"),
        ("A SubClassOf p some B; q InverseOf p; q some A SubClassOf C", "A SubClassOf p some C", "cannot tell"),
        ("A and B SubClassOf C; C SubClassOf p min 2; p Functional", "A DisjointWith B", "yes"),
        ("p Reflexive; p some A SubClassOf B", "A SubClassOf B", "yes"),
        ("A SubClassOf p some (B or C); p some (B or C) SubClassOf D", "A SubClassOf D", "yes"),
        ("A SubClassOf B or C; B SubClassOf D; C SubClassOf D", "A SubClassOf D", "cannot tell"),
        ("p some B SubClassOf A; a Type p value b; b Type B", "a Type A", "yes"),
        ("a Type A; b Type B; A DisjointWith B", "a DifferentFrom b", "yes"),
        ("a Type A; b Type B", "a DifferentFrom b", "no"),
        ("A SubClassOf p value a; A SubClassOf q value a; p Range B", "A SubClassOf q some B", "cannot tell"),
        ("owl:Thing SubClassOf A; B SubClassOf p some xsd:int; p Range not A", "B SubClassOf A", "yes"),
    ],
)
def test_a_goal_gets_its_verdict(text, question, expected):
    assert verdict(text, question) == expected


@pytest.mark.parametrize("seed", range(12))
def test_the_hierarchy_has_just_the_subsumptions_that_are_proven_one_by_one_and_those_of_lightweight(seed):
    axioms = random_el.Writer(seed, wild=seed % 2).axioms()
    read = random_el.read(axioms)
    reasoner, other = Reasoner(read, "el"), Reasoner(random_el.read(axioms), "el")
    if not reasoner.consistent():
        return
    taxonomy, lower = reasoner.classify(), Reasoner(read).classify()
    assert set(lower.empty) <= set(taxonomy.empty)
    for iri in taxonomy.classes:
        proven = {upper for upper in taxonomy.classes if other.implies(SubClassOf(iri, upper))}
        assert lower.above(iri) <= taxonomy.above(iri) == proven


@pytest.mark.parametrize("seed", range(12))
def test_a_fragment_entails_just_what_the_whole_does_of_its_edges_and_disjointness(seed):
    whole = Reasoner(random_el.read(random_el.Writer(seed).axioms()), "el")
    if not whole.consistent():
        return
    classes, properties = random_el.CLASSES[:4], random_el.PROPERTIES[1:]
    part = Reasoner(Ontology.from_document(whole.project([*classes, *properties]).document()), "el")
    for one in classes:
        for other in classes:
            asked = [f"{one} SubClassOf {name} some {other}" for name in properties]
            for text in (*asked, f"{one} DisjointWith {other}", f"{one} SubClassOf {other}"):
                assert bool(part.implies(text)) == bool(whole.implies(text)), text


def test_an_incomplete_answer_says_what_was_left_out_and_who_does_better():
    (gap,) = Reasoner(ontology(f"{LUNGS}; Lung SubClassOf Left or Right"), "el").classify().standing.gaps
    assert ":Lung SubClassOf :Left or :Right" in gap
    assert gap.endswith("(try --reasoner dl)")
    assert Reasoner(ontology(LUNGS)).classify().standing.gaps[0].endswith("(try --reasoner el)")


def test_an_inconsistent_ontology_is_one_error_with_a_minimal_reason():
    with pytest.raises(InconsistentError) as caught:
        Reasoner(ontology(f"{LUNGS}; {HOUSE}; x Type Asthma; x Type not LungDisease"), "el").classify()
    assert len(caught.value.reason) == 7
    assert not any("House" in line for line in caught.value.reason)


def test_a_task_past_its_limit_is_unknown_and_the_next_one_is_right():
    chain = ontology(
        "; ".join(f"C{n} EquivalentTo D and (p some C{n + 1})" for n in range(300)) + "; C300 SubClassOf C299"
    )
    Reasoner(chain, "el").consistent()
    with pytest.raises(TimeLimitError, match=r"^unknown"):
        Reasoner(chain, "el", timeout=0.001).classify()
    assert len(Reasoner(chain, "el").classify().above(E + "C300")) == 302


def test_only_what_is_asked_is_saturated_and_it_is_kept():
    read = ontology(f"{LUNGS}; " + "; ".join(f"X{n} SubClassOf p some X{n + 1}" for n in range(50)))
    assert Reasoner(read, "el").subsumed("Asthma", "LungDisease")
    saturation = layer._cache_of(read).prover.saturation
    size = len(saturation)
    assert Reasoner(read.with_prefixes({"e": E}), "el").subsumed("Asthma", "LungDisease")
    assert layer._cache_of(read.with_prefixes({})).prover.saturation is saturation
    assert len(layer._cache_of(read).prover.saturation) == size < 10


def test_a_later_process_answers_on_a_large_stored_ontology_from_a_module(tmp_path, monkeypatch):
    monkeypatch.setattr(layer, "_MIN_AXIOMS_FOR_MODULES", 1)
    for has_prover in (True, False):
        with OntologyStore(tmp_path) as store:
            if has_prover:
                store.save(ontology(f"{LUNGS}; {HOUSE}").document(), "o")
            reasoner = Reasoner(store["o"], "el", require_complete=True)
            assert edges(reasoner.project(["Cooker", "House", "partOf"])) == ["Cooker SubClassOf partOf some House"]
            assert reasoner.subsumed("Asthma", "LungDisease")
            assert not reasoner.subsumed("Disease", "Asthma")
            assert (layer._cache_of(store["o"]).prover is not None) == has_prover


def test_types_follow_from_definitions_and_data():
    facts = data(":case a :Disease ; :site :left . :left a :Lung .")
    reasoner = Reasoner(ontology(LUNGS), "el", data=facts)
    assert local(reasoner.types("case")) == {"Disease", "LungDisease"}
    assert local(reasoner.instances("LungDisease")) == {"case"}


def check_slim(name):
    reasoner = Reasoner(ontology(f"{HOUSE}; {LUNGS}"), name)
    slim = reasoner.project(["GasCooker", "Cooker", "Floor", "Building", "partOf"])
    assert edges(slim) == ["Cooker SubClassOf partOf some Floor", "Floor SubClassOf partOf some Building"]
    assert local(reasoner.project(descendants_of="LungDisease").classes) == {"LungDisease", "Asthma"}
    assert local(reasoner.project(ancestors_of="Asthma", drop_terms="Disease").classes) == {"LungDisease", "Asthma"}


@pytest.mark.parametrize("name", ["el", "auto"])
def test_a_slim_keeps_its_most_specific_edges_and_the_layer_chooses_relatives(name):
    check_slim(name)


def test_so_it_is_with_full_owl(engine):
    check_slim("dl")


def test_auto_takes_the_cheapest_layer_that_is_complete(engine):
    texts = ["A SubClassOf B", "A SubClassOf B; a Type A", LUNGS, "A SubClassOf B or C"]
    layers = [Reasoner(ontology(text), "auto").classify().layer for text in texts]
    assert layers[0] == "lightweight" and layers[1] in ("lightweight", "individuals") and layers[2:] == ["el", "dl"]


def test_without_a_full_reasoner_auto_answers_with_el_and_says_what_to_install(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("LWONTO_DL", "konclude")
    answer = Reasoner(ontology("A SubClassOf B or C"), "auto").implies(":A SubClassOf :B")
    assert (answer.layer, answer.verdict) == ("el", "cannot tell")
    assert "needs a reasoner" in answer.standing.gaps[-1]


def test_the_environment_names_the_default_layer(monkeypatch):
    monkeypatch.setenv("LWONTO_REASONER", "el")
    assert Reasoner(ontology(LUNGS)).classify().layer == "el"
    assert Reasoner(ontology(LUNGS), "lightweight").classify().layer == "lightweight"
    monkeypatch.setenv("LWONTO_REASONER", "elk")
    with pytest.raises(InputError, match=r"LWONTO_REASONER names \(did you mean el"):
        Reasoner(ontology(LUNGS))


def test_a_complete_answer_can_be_required():
    reasoner = Reasoner(ontology(LUNGS), require_complete=True)
    assert reasoner.subsumed("Asthma", "Disease")
    for task in (reasoner.classify, reasoner.infer, lambda: reasoner.project("Asthma"), reasoner.check):
        with pytest.raises(IncompleteError, match="try --reasoner el"):
            task()


def test_infer_adds_the_direct_parents_and_nothing_else():
    read = ontology(LUNGS)
    inferred = Reasoner(read, "el").infer(fail_on="equivalence")
    added = set(inferred.axioms) - set(read.axioms)
    assert set(read.axioms) <= set(inferred.axioms)
    assert added == {SubClassOf(E + "Asthma", E + "LungDisease"), SubClassOf(E + "LungDisease", E + "Disease")}
    assert Reasoner(inferred, "el").infer().axioms == inferred.axioms


@pytest.mark.parametrize(
    ("more", "fails"),
    [
        ("Copy EquivalentTo Disease and (site some Lung)", True),
        ("Copy EquivalentTo LungDisease; Third EquivalentTo Copy", False),
        ("Asthma DisjointWith LungDisease", True),
        ("Gone SubClassOf owl:Nothing", False),
    ],
)
def test_the_gate_stops_an_equivalence_that_is_not_stated(more, fails):
    reasoner = Reasoner(ontology(f"{LUNGS}; {more}"), "el")
    assert bool(reasoner.classify(fail_on="equivalence")) != fails
    if fails:
        with pytest.raises(GateError, match="EquivalentTo"):
            reasoner.infer(fail_on="equivalence")
    assert Reasoner(reasoner.infer(), "el").classify(fail_on="equivalence")


def test_the_exit_statuses(tmp_path):
    ontology(f"{LUNGS}; Copy EquivalentTo Disease and (site some Lung)").write(path := tmp_path / "o.ttl")

    def lwonto(verb, *words):
        return subprocess.run(
            [sys.executable, "-m", "lwonto_store", verb, path, *words], capture_output=True, text=True
        )

    done = lwonto("implies", "Asthma SubClassOf Copy", "--require-complete", "--format", "json")
    assert (done.returncode, json.loads(done.stdout)["complete"]) == (3, False)
    assert "try --reasoner el" in done.stderr
    assert lwonto("implies", "Copy SubClassOf Asthma", "--require-complete", "--reasoner", "auto").returncode == 1
    assert lwonto("infer", "--reasoner", "el", "--fail-on", "equivalence", "-o", tmp_path / "out.ttl").returncode == 1
    assert not (tmp_path / "out.ttl").exists()


def test_the_functions_take_el_and_auto():
    with OntologyStore() as store:
        store.save(ontology(f"{LUNGS}; {HOUSE}").document(), "o")
        ask = f"PREFIX : <{E}> ASK {{ BIND(%s AS ?g) GRAPH ?g {{ %s }} }}"
        below = ":Asthma rdfs:subClassOf :LungDisease"
        assert store.query(ask % ('lw:infer(lwg:o, "auto")', below))
        assert not store.query(ask % ("lw:infer(lwg:o)", below))
        edge = ":Cooker rdfs:subClassOf/owl:someValuesFrom :House"
        assert store.query(ask % ('lw:project(lwg:o, :Cooker, :House, :partOf, "el")', edge))


def test_classes_that_no_rule_mentions_share_a_context_however_deep_they_lie():
    chain = "; ".join(f"C{n + 1} SubClassOf C{n}" for n in range(1500))
    read = ontology(f"{chain}; C0 SubClassOf p some X; D EquivalentTo p some X")
    assert len(Reasoner(read, "el").classify().below(E + "D")) == 1502
    assert len(layer._cache_of(read).prover.saturation) < 10


@pytest.mark.parametrize(
    "question",
    [
        "wields Range Wand",
        "wields Range (holds some Wand)",
        "grips Range Wand",
        "inverse wields min 2 SubClassOf Wand",
        "inverse wields min 1 DisjointWith Wand",
        "inverse wields some Spell SubClassOf Wand",
    ],
)
def test_all_holds_of_the_values_of_a_property_that_can_have_none(question):
    stated = "wields Range Spell; grips SubPropertyOf wields; Wand SubClassOf holds some Spell"
    assert verdict(f"{stated}; wields some Spell SubClassOf owl:Nothing", question) == "yes"
    assert verdict(stated, question) != "yes"
