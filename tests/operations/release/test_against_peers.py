"""Releases beside ROBOT's files of PATO, and beside ELK on random ontologies. $RELEASE_SEEDS asks for more."""

import os
import re

import pytest

from lwonto_store import Ontology, Reasoner
from lwonto_store.errors import GateError
from lwonto_store.operations.release.stating import edges_of_definitions
from lwonto_store.owl import axioms as ax
from tests.fixtures import lwonto
from tests.peers import owlapi, results
from tests.peers.files import DRIVER, require
from tests.reasoning import random_el

SEEDS = range(int(os.environ.get("RELEASE_SEEDS", "150")))
OBO = "http://purl.obolibrary.org/obo/"


@pytest.mark.parametrize(("variant", "annotations"), [("full", 17_000), ("simple", 16_000)])
def test_pato_has_the_axioms_and_annotations_of_robots_file(unpacked, tmp_path, variant, annotations):
    require(DRIVER, results.RESULTS)
    ours, theirs = tmp_path / "ours.owl", unpacked("pato") / f"2021/released/pato-{variant}.owl"
    naming = ["--release-version", "2021-05-26", "--ontology-iri", f"{OBO}pato/pato-{variant}.owl"]
    source = unpacked("pato") / "2021/edit/pato-edit.obo"
    assert lwonto("release", source, "--variant", variant, *naming, "-o", ours).status == 0
    lacking = [tmp_path / "we-lack.owl", tmp_path / "they-lack.owl"]
    counts, missing = results.missing([(theirs, ours, lacking[0]), (ours, theirs, lacking[1])])
    assert [each.logical_axioms for each in owlapi.profiles(lacking)] == [0, 0]
    assert counts[str(ours)] == counts[str(theirs)] > annotations

    # The one difference: in 2021 ROBOT read the value of replaced_by and consider as text. Today it reads an IRI too.
    we_lack, they_lack = ({text for path, text in missing if path == str(each)} for each in (ours, theirs))
    assert {re.sub(r'"PATO:(\d+)"(\^\^xsd:string)?', rf"<{OBO}PATO_\1>", text) for text in we_lack} == they_lack
    assert len(we_lack) == 9 and all("IAO_0100001" in text or "#consider" in text for text in we_lack)

    one, other = (Ontology.read(path).contents.header for path in (ours, theirs))
    assert (one.iri, one.version, set(one.annotations)) == (other.iri, other.version, set(other.annotations))


def test_robots_releases_of_pato_are_their_own_releases(unpacked):
    for name, variant in (("2021/released/pato-simple.owl", "simple"), ("2025/pato-base.owl", "base")):
        theirs = Ontology.read(unpacked("pato") / name)
        assert set(theirs.release(variant=variant).contents.axioms) == set(theirs.contents.axioms)


def random_releases(wild, **options):
    """Each seed whose ontology passes the gate, with that ontology and its release."""
    for seed in SEEDS:
        writer = random_el.Writer(seed, wild)
        source = random_el.read([*writer.axioms(), *(writer.edge() for _ in range(seed % 6))])
        try:
            yield seed, source, source.release(allow_equivalence=True, **options)
        except GateError:
            continue


def test_elk_finds_the_same_hierarchy_in_the_source_and_in_full(tmp_path):
    require(DRIVER)
    sides = {"source": [], "full": [], "parents": []}
    for seed, source, full in random_releases(wild=False):
        # Each gets a namespace of its own, so that one run of ELK classifies them all. These would reach the others.
        if any(isinstance(axiom, ax.ReflexiveProperty) or "owl#Thing" in repr(axiom) for axiom in source.axioms):
            continue
        if not Reasoner(source, "el").classify().complete or any(map(is_beyond_elk, source.axioms)):
            continue
        for side, axioms in zip(
            sides, (source.axioms, full.axioms, filter(is_between_names, full.axioms)), strict=True
        ):
            sides[side] += (each.renamed(lambda iri, n=seed: iri.replace("/el#", f"/el{n}#")) for each in axioms)
    for side, axioms in sides.items():
        Ontology.from_axioms(axioms).write(tmp_path / f"{side}.ofn")
    in_source, in_full, in_parents = (owlapi.elk(tmp_path / f"{side}.ofn") for side in sides)
    assert in_source.consistent and not in_source.empty and sum(map(len, in_source.above.values())) > len(SEEDS)
    assert in_full.above == in_source.above
    assert in_parents.above == in_source.above


def is_beyond_elk(axiom):
    return isinstance(axiom, ax.NegativePropertyAssertion)


def is_between_names(axiom):
    match axiom:
        case ax.Declaration() | ax.SubClassOf(str(), str()):
            return True
    return isinstance(axiom, ax.EquivalentClasses) and all(isinstance(each, str) for each in axiom.members)


@pytest.mark.parametrize("wild", [False, True])
@pytest.mark.parametrize("variant", ["full", "simple"])
def test_a_release_of_a_release_changes_no_axiom(wild, variant):
    options = {"variant": variant, "term_namespaces": [random_el.EX + name for name in ("C0", "C1", "C2", "C3", "p0")]}
    changed = 0
    for seed, source, release in random_releases(wild, **options):
        assert release.release(**options).axioms == release.axioms, seed
        changed += release.axioms != source.axioms
    assert changed > len(SEEDS) / 3


@pytest.mark.parametrize("wild", [False, True])
def test_full_means_the_same_and_no_edge_follows_from_its_other_subclass_axioms(wild):
    for seed, source, full in random_releases(wild):
        added, dropped = set(full.axioms) - set(source.axioms), set(source.axioms) - set(full.axioms)
        assert all(map(Reasoner(full, "el").implies, dropped)), seed
        # Outside OWL 2 EL, the layer may not see that a definition has its own conjunct.
        conjuncts = set(edges_of_definitions(source.axioms, source.reading.kinds)) if wild else set()
        assert all(map(Reasoner(source, "el").implies, added - conjuncts)), seed
        graph = [
            each for each in full.axioms if isinstance(each, ax.Declaration | ax.SubClassOf | ax.TransitiveProperty)
        ]
        for edge in (each for each in graph if isinstance(each, ax.SubClassOf) and not is_between_names(each)):
            others = Ontology.from_axioms(each for each in graph if each != edge)
            assert not Reasoner(others, "el").implies(edge), seed
