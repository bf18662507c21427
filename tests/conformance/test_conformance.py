"""The quick part of `python -m tests.conformance`, and proof that each of its checks can fail."""

import pytest

from lwonto_store import Ontology
from lwonto_store.files.write import write_document
from lwonto_store.logic.constraints import Disjoint
from lwonto_store.logic.theory import Theory
from lwonto_store.owl.kinds import Kinds
from tests.conformance.entailment import inside_the_logic, outside_the_logic
from tests.conformance.judge import Judge
from tests.conformance.published import published
from tests.conformance.random_owl import random_files
from tests.conformance.results import AWKWARD, written_results
from tests.conformance.syntaxes import saved_by_the_owl_api
from tests.peers.files import DRIVER, require


@pytest.fixture(scope="module")
def judge():
    require(DRIVER)
    with Judge() as running:
        yield running


def without_disjointness(path):
    """A faulty reader, which loses axioms and does not say so."""
    read = Ontology.read(path)
    kept = [each for each in read.theory.constraints if not isinstance(each, Disjoint)]
    return Ontology(read.reading._replace(theory=Theory(read.theory.vocabulary, kept)), None, read.prefixes)


def tells(tally, words):
    return any(words in each for each in tally.disagreements)


def test_hermit_gives_our_answers_inside_the_logic(judge, tmp_path, monkeypatch):
    tally = inside_the_logic(judge, tmp_path, range(40))
    assert not tally.disagreements
    assert min(tally.counts["both say yes"], tally.counts["both say no"]) > 100
    assert tells(inside_the_logic(judge, tmp_path, range(10), without_disjointness), "we say no")
    monkeypatch.setattr(Theory, "entails", lambda *_: True)
    assert tells(inside_the_logic(judge, tmp_path, range(1)), "we say yes")


def test_hermit_confirms_what_we_keep_of_axioms_outside_the_logic(judge, tmp_path, monkeypatch):
    tally = outside_the_logic(judge, tmp_path, range(40))
    assert not tally.disagreements
    assert tally.counts["axioms that we weakened"] > 10 and tally.counts["constraints read, derived by HermiT"] > 100
    monkeypatch.setattr(Kinds, "covers_values", lambda *_: True)
    assert tells(outside_the_logic(judge, tmp_path, range(20)), "not entailed")


def test_we_read_in_a_file_what_the_owl_api_reads_there(judge, tmp_path):
    paths = random_files(tmp_path, [2])
    tally = saved_by_the_owl_api(judge, tmp_path, paths)
    assert not tally.disagreements and tally.counts["the same constraints"] == 4
    assert tells(saved_by_the_owl_api(judge, tmp_path, paths, lambda _: Ontology.from_text([])), "other constraints")


def test_hermit_confirms_published_ontologies_and_their_projections(judge, tmp_path, corpus):
    tally = published(judge, tmp_path, [corpus / name for name in ("foaf-0.99.rdf", "pizza.owl", "time.ttl")], 3)
    assert not tally.disagreements and tally.counts["files judged"] == 3
    assert tally.counts["new constraints of projections, derived by HermiT"] > 20


def test_a_constraint_that_a_file_does_not_entail_is_noticed(judge, tmp_path):
    def with_an_invention(path):
        return Ontology.read(path).select(":Person SubClassOf :Twin")

    assert not published(judge, tmp_path, [AWKWARD], 3).disagreements
    assert tells(published(judge, tmp_path, [AWKWARD], 0, with_an_invention), "not entailed")


def test_the_owl_api_reads_every_result_whole_and_as_owl_2_dl(judge, tmp_path):
    tally = written_results(judge, tmp_path, [AWKWARD])
    assert not tally.disagreements
    assert (tally.counts["inputs in OWL 2 DL"], tally.counts["files written"]) == (1, 60)


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("owl:disjointWith", "owl:equivalentProperty", "unparsed"),
        ("rdfs:Datatype", "owl:NamedIndividual", "not OWL 2 DL"),
        ("owl:disjointWith", "rdfs:seeAlso", "lost"),
    ],
)
def test_a_result_that_is_written_wrongly_is_noticed(judge, tmp_path, right, wrong, words):
    def faulty(document, syntax, warn):
        return write_document(document, syntax).replace(right.encode(), wrong.encode())

    assert tells(written_results(judge, tmp_path, [AWKWARD], faulty, ["minimize"], ["turtle"]), words)
