"""The quick part of `python -m tests.conformance.answers`, and the same cases split over sources."""

import re

import pyoxigraph as ox
import pytest

from lwonto_store import Answering, Data, Ontology, Sources
from lwonto_store.errors import LimitError
from tests.conformance.answers import judging, split
from tests.conformance.answers.cases import Case
from tests.conformance.answers.completion import Completion
from tests.conformance.answers.engines import ENGINES
from tests.conformance.answers.results import Result
from tests.peers.files import DRIVER, require

QUERIES = 70


def assert_agrees(tally, queries):
    assert not tally.disagreements, str(tally)
    assert tally.counts[judging.RIGHT] > queries / 2, str(tally)


@pytest.mark.parametrize("engine", ENGINES)
def test_no_answer_is_wrong_and_marked_complete(engine):
    assert_agrees(*judging.tallies([engine], QUERIES), QUERIES)


def test_no_answer_with_equal_names_merged_is_wrong_and_marked_complete():
    assert_agrees(*judging.tallies(["local"], 40, same_as=True), 40)


def test_those_queries_have_each_construct():
    text = "\n".join(query.text for seed in range(QUERIES // 10) for query in Case(seed).queries)
    constructs = [r"\[ ", "SUM", "COUNT", r":[pqr][+*]", "OPTIONAL", "MINUS", "NOT EXISTS", "FILTER EXISTS", ":amount"]
    assert [each for each in constructs if not re.search(each, text)] == []


def test_a_run_fails_if_many_queries_are_refused(monkeypatch):
    def refuse(*_):
        raise LimitError("too large")

    monkeypatch.setattr(Answering, "query", refuse)
    (tally,) = judging.tallies(["local"], 5)
    assert "are refused" in tally.disagreements[0]


def test_values_that_are_only_known_to_exist_count_over_sources():
    require(DRIVER)
    assert_agrees(split.tally(split.SIMULATED, 20, kinds=["unnamed"]), 10)


def test_a_complete_rewriting_over_sources_gives_the_answers_of_the_merged_data():
    compared = 0
    for case in (Case(seed, "rules") for seed in range(10)):
        parts = split.split(case, [lambda turtle: Data.read(turtle.encode())] * 3).sources
        sources, store = Sources(source._replace(graph=f"urn:{source.name}") for source in parts), ox.Store()
        for source in sources.sources:
            store.load(source.data.document().ntriples, ox.RdfFormat.N_TRIPLES, to_graph=ox.NamedNode(source.graph))
        answering, completion = Answering(Ontology.read(case.ontology.encode())), Completion(case)
        for query in (each for each in case.queries if not each.limit):
            # An incomplete one may have so many paths that Oxigraph runs out of memory.
            if (rewriting := sources.rewrite(query.text, answering)).complete:
                found = Result.of_oxigraph(store.query(rewriting.text))
                assert found.is_same_as(completion.answer(query)), f"seed {case.seed}\n{query.text}"
                compared += 1
    assert compared > 20
