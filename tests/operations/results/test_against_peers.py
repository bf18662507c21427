"""The OWL API finds in our results what the files say, and HermiT finds that they mean what they should."""

import os
import random

import pytest

from lwonto_store import Ontology
from lwonto_store.files.write import write_file
from tests.peers import owlapi
from tests.peers.files import BATCHES, require
from tests.peers.results import RESULTS, missing
from tests.reasoning.random_goals import RandomAxioms, ontology_of

SEEDS = int(os.environ.get("LWONTO_SEEDS", 8))
SOME = ("pizza.owl", "dcat3.ttl", "cl-module.obo", "uvula.ofn")


def test_the_owl_api_finds_each_axiom_outside_the_logic_and_each_annotation(published, tmp_path):
    """With LWONTO_SEEDS set, on every file of the corpus."""
    require(RESULTS)
    requests = []
    for path in (each for each in published if each.name in SOME or "LWONTO_SEEDS" in os.environ):
        ontology, source = Ontology.read(path), tmp_path / f"{path.name}.ttl"
        write_file(ontology.document(), source)
        # The header is kept, since the OWL API takes some of what it says, such as a contributor's page, for facts.
        results = {"union": ontology | ontology, "minimize": ontology.minimize()}
        for verb, result in ((verb, each.written(keep_header=True)) for verb, each in results.items()):
            result.write(written := tmp_path / f"{path.name}.{verb}.ttl")
            assert Ontology.read(written).equivalent(ontology) and not result.report.lost_in_sources
            requests.append((source, written, written.with_suffix(".lacks.ofn")))
    annotations, lacking = missing(requests)
    assert sum(annotations.values()) > 1000 and lacking == []
    # The constraints of a result stand for the axioms inside the logic, so those alone may be worded otherwise.
    outside = {target.name: [each.text for each in Ontology.read(target).report.axioms] for _, _, target in requests}
    assert {name: texts for name, texts in outside.items() if texts} == {}


@pytest.fixture(scope="module")
def judged(tmp_path_factory):
    """For each claim that one file entails another, its name and HermiT's answer."""
    require(BATCHES)
    folder, claims = tmp_path_factory.mktemp("random"), []

    def saved(name, ontology):
        ontology.write(path := folder / f"{seed}-{name}.ttl")
        return path

    for seed in range(SEEDS):
        axioms, rng = RandomAxioms(seed).axioms(12), random.Random(seed)
        one, other = ontology_of(axioms[:8]), ontology_of(axioms[4:])
        first, second, both = saved("one", one), saved("other", other), saved("both", ontology_of(axioms))
        union, common = saved("union", one | other), saved("intersection", one & other)
        chosen = [*rng.sample(sorted(one.terms), 6), ":i", ":j"]
        fragment = saved("fragment", one.project(chosen, ignore_missing=True))
        bare = saved("bare", one.union(other, constraints_only=True))
        claims += [(both, union), (union, both), (first, common), (second, common), (first, fragment), (bare, both)]
    return [(a.stem, b.stem, answer) for (a, b), answer in zip(claims, owlapi.entailments(claims), strict=True)]


def test_hermit_finds_a_union_equivalent_and_fragments_and_intersections_entailed(judged):
    answers = [claim for claim in judged if not claim[0].endswith("bare")]
    assert [claim for claim in answers if claim[2] == "false"] == []
    assert sum(answer == "true" for _, _, answer in answers) > 0.7 * len(answers)


def test_hermit_tells_that_the_constraints_alone_say_less(judged):
    assert any(answer == "false" for premise, _, answer in judged if premise.endswith("bare"))
