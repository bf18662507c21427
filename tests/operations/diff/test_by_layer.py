"""A diff with a layer of reasoning: each changed axiom is sorted, and HermiT agrees with a complete verdict."""

import os
import random
import re
from collections import Counter

import pytest

from lwonto_store import Ontology, Reasoner
from lwonto_store.errors import InconsistentError, TimeLimitError
from lwonto_store.operations.diff import subsumptions
from lwonto_store.reasoning.dl.runs import ReasonerError
from lwonto_store.reasoning.layers import layer_class
from tests.conformance.judge import Judge, Refused
from tests.conformance.random_owl import Outside
from tests.fixtures import from_lines, from_turtle
from tests.peers.files import DRIVER, require

SEEDS = int(os.environ.get("LWONTO_SEEDS", "0"))
VALVE = ":Valve SubClassOf :partOf some :{}; :HeartPart EquivalentTo :partOf some :Heart; :Lung SubClassOf :Organ"


def test_with_unknown_changes_a_report_is_not_headed_equivalent():
    old, new = from_lines(VALVE.format("Heart")), from_lines(VALVE.format("Lung"))
    diff = old.diff(new, fail_on="lost")
    assert not diff and (diff.verdict, diff.complete, diff.bump) == ("equivalent", False, "major")
    assert "equivalent" not in diff.to_text() + diff.to_markdown()
    assert old.diff(from_lines(VALVE.format("Heart") + "; :partOf Transitive"), fail_on="lost")


def test_el_sorts_the_axioms_and_lists_the_subsumptions():
    diff = Reasoner(from_lines(VALVE.format("Heart")), "el").diff(from_lines(VALVE.format("Lung")))
    found = {key: lines for key, lines in diff.sections.items() if lines}
    assert diff.complete and found == {
        "lost": [":Valve SubClassOf :partOf some :Heart"],
        "gained": [":Valve SubClassOf :partOf some :Lung"],
        "subsumptions_lost": [":Valve SubClassOf :HeartPart"],
    }


def test_an_axiom_that_a_definition_also_gives_has_no_effect():
    defined = ":A owl:equivalentClass [ owl:intersectionOf ( :B :C ) ] ."
    old = from_turtle(defined + ":A rdfs:subClassOf :B . [ owl:intersectionOf ( :B :C ) ] rdfs:subClassOf :A .")
    diff = Reasoner(old, "el").diff(from_turtle(defined))
    assert diff and diff.complete and diff.bump == "patch"
    assert diff.sections["removed_without_effect"] == [":A SubClassOf :B", ":B and :C SubClassOf :A"]


def test_what_the_layer_cannot_judge_stays_unknown():
    old = from_lines(":A SubClassOf :p only :B; :A SubClassOf :p some :B")
    diff = Reasoner(old, "el").diff(from_lines(":A SubClassOf :p min 1"))
    assert diff.lost == [":A SubClassOf :p some :B"] and not diff.complete
    assert diff.sections["outside_removed"] == [":A SubClassOf :p only :B"]


def test_a_class_that_only_the_layer_finds_empty_is_breaking():
    text = ":B DisjointWith :C; :A SubClassOf :p some :D; :D SubClassOf :B"
    diff = Reasoner(from_lines(text), "el").diff(from_lines(text + "; :D SubClassOf :C"), fail_on="breaking")
    assert not diff and "terms are newly empty (2), such as :A" in diff.bump_reasons


def test_the_subsumptions_are_those_of_the_two_closures():
    for seed in range(100):
        rng = random.Random(seed)
        pairs = [rng.sample("ABCDEFG", 2) for _ in range(9)]
        one, other = (
            Reasoner(from_lines(";".join(f":{a} SubClassOf :{b}" for a, b in rng.sample(pairs, 6)))).classify()
            for _ in range(2)
        )
        shared = set(one.classes) & set(other.classes)
        expected = {(iri, upper) for iri in shared for upper in one.above(iri) & shared - other.above(iri)}
        assert subsumptions.subsumptions_beyond(one, other) == (sorted(expected), True), seed


def test_a_list_of_subsumptions_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(subsumptions, "MAX_SUBSUMPTIONS", 1)
    text = ":A SubClassOf :B; :C SubClassOf :D"
    diff = Reasoner(from_lines(text), "el").diff(from_lines(text + "; :B SubClassOf :C"))
    assert diff.sections["subsumptions_gained"] == [":B SubClassOf :C", ":B SubClassOf :D"]
    assert "only those nearest" in diff.warnings[0]


def test_a_layer_that_cannot_classify_leaves_the_sorted_axioms_and_stops_the_gate(monkeypatch):
    def give_up(_):
        raise TimeLimitError("unknown: no answer in time")

    monkeypatch.setattr(layer_class("el"), "classify", give_up)
    old, new = from_lines(":A SubClassOf :B"), from_lines(":A SubClassOf :B; :A SubClassOf :p some :B")
    diff = Reasoner(old, "el").diff(new, fail_on="breaking")
    assert diff.gained and not diff and not diff.complete and "no answer in time" in diff.warnings[0]


def test_a_data_property_that_one_release_lacks_is_still_judged():
    pytest.importorskip("rustdl")
    old = from_turtle(":A a owl:Class .")
    new = from_turtle(":u a owl:DatatypeProperty . :A rdfs:subClassOf [ owl:onProperty :u ; owl:hasValue 3 ] .")
    diff = Reasoner(old, "dl").diff(new)
    assert diff.verdict == "stronger" and "both literals and individuals" not in str(diff.warnings)


class RandomEl(Outside):
    """Mostly axioms of OWL 2 EL, over so few terms that many follow from the others."""

    def turtle(self):
        declared = [line for line in super().turtle().split("\n") if re.search(r"^[@<]|^:\w a owl:\w+ \.$", line)]
        declared = [line for line in declared if "Functional" not in line and "Symmetric" not in line]
        return "\n".join([*declared, *(f"{self.axiom()} ." for _ in range(self.rng.randint(4, 10))), ""])

    def axiom(self):
        def role():
            return self.name("pq")

        return self.one_of(
            *[lambda: f"{self.part()} rdfs:subClassOf {self.part()}"] * 6,
            *[lambda: f"{self.name('ABC')} owl:equivalentClass {self.part()}"] * 2,
            lambda: f"{role()} rdfs:{self.rng.choice(['domain', 'range'])} {self.name('ABC')}",
            lambda: self.rng.choice([":p a owl:TransitiveProperty", ":q rdfs:subPropertyOf :p"]),
            lambda: self.rng.choice([":A owl:disjointWith :D", f"{self.name()} rdfs:subClassOf {self.compound(1)}"]),
        )

    def part(self, depth=2):
        chance = self.rng.random()
        if not depth or chance < 0.55:
            return self.name("ABCD")
        if chance < 0.8:
            return (
                f"[ a owl:Restriction ; owl:onProperty {self.name('pq')} ; owl:someValuesFrom {self.part(depth - 1)} ]"
            )
        return f"[ a owl:Class ; owl:intersectionOf ( {self.name('EF')} {self.part(depth - 1)} ) ]"


def hermit_finds_all(judge, premises, conclusions, scratch):
    """Whether each axiom of one file follows from another; None if HermiT cannot say."""
    judge.load(conclusions, "turtle")
    judge.save(scratch, "functional")
    lines = scratch.read_text().split("\n")
    prefixes = dict(re.findall(r"Prefix\((\w*):=<(.*)>\)", "\n".join(lines)))
    axioms = [line for line in lines if re.match(r"(?!Prefix|Ontology|Declaration)\w+\(", line)]
    spelled = [re.sub(r"(?<=[ (^])(\w*):(\w+)", lambda m: f"<{prefixes[m[1]]}{m[2]}>", each) for each in axioms]
    judge.load(premises, "turtle")
    answers = set(judge.entails(spelled))
    return None if answers & {"timeout", "inconsistent"} else "no" not in answers


@pytest.mark.parametrize(("layer", "maker", "seeds"), [("el", RandomEl, 30), ("dl", Outside, 8)])
def test_a_complete_diff_says_equivalent_exactly_when_hermit_does(layer, maker, seeds, tmp_path):
    require(DRIVER)
    if layer == "dl":
        pytest.importorskip("rustdl")
    old, new, scratch, seen = tmp_path / "old.ttl", tmp_path / "new.ttl", tmp_path / "saved.ofn", Counter()
    with Judge() as judge:
        for seed in range(SEEDS or seeds):
            rng, lines = random.Random(seed), maker(seed).turtle().split("\n")[:-1]
            axioms = [at for at, line in enumerate(lines) if at > 14]
            for path, dropped in ((old, rng.sample(axioms, seed % 2)), (new, rng.sample(axioms, 1))):
                path.write_text("\n".join(line for at, line in enumerate(lines) if at not in dropped))
            try:
                diff = Reasoner(Ontology.read(old), layer, timeout=10).diff(Ontology.read(new))
                kept = hermit_finds_all(judge, new, old, scratch), hermit_finds_all(judge, old, new, scratch)
            except (InconsistentError, ReasonerError, TimeLimitError, Refused):
                continue
            if diff.complete and None not in kept:
                seen[diff.verdict] += 1
                verdicts = {(1, 1): "equivalent", (1, 0): "stronger", (0, 1): "weaker", (0, 0): "incomparable"}
                assert diff.verdict == verdicts[kept], f"seed {seed}\n{diff}"
    print(dict(seen))
    assert len(seen) > 1 and seen.total() > (SEEDS or seeds) / 3


def test_equivalent_tells_blank_nodes_apart_by_what_is_said_of_them():
    pets = ":has a owl:ObjectProperty . :ann :has [ a :{} ] . :bob :has [ a :{} ] ."
    old, new = from_turtle(pets.format("Cat", "Dog")), from_turtle(pets.format("Dog", "Cat"))
    assert not Reasoner(old, "el").equivalent_to(new)
    assert Reasoner(old, "el").equivalent_to(from_turtle(pets.format("Cat", "Dog")))
