"""The quick part of the W3C's SPARQL suites, and proof that their runner can fail."""

import pytest

from lwonto_store import OntologyStore
from tests.conformance import regimes, sparql
from tests.conformance.known import SUITES, known_failures, settle
from tests.conformance.sparql_cases import Suite
from tests.conformance.tally import Tally
from tests.server.running import Server

KNOWN = known_failures("sparql")


@pytest.fixture(scope="module")
def suite():
    if not (SUITES / sparql.ARCHIVE).is_file():
        pytest.skip(f"the W3C's suites are not in {SUITES}")
    return Suite(SUITES / sparql.ARCHIVE)


@pytest.mark.parametrize("title", sparql.LANGUAGE)
def test_we_pass_what_bare_pyoxigraph_passes(suite, title):
    cases = enumerate(suite.cases(sparql.LANGUAGE[title]))
    some = [case for number, case in cases if number % 4 == 0 or case.name.startswith("subquery/")]
    tally = sparql.language_tally(suite, title, some, KNOWN)
    assert tally.disagreements == []
    assert tally.counts["passed by us with a call added"] > 30


def test_the_server_speaks_both_protocols(suite, tmp_path):
    with Server(tmp_path) as server:
        tallies = [sparql.protocol_tally(suite, title, server, KNOWN) for title in sparql.PROTOCOLS]
    assert [(tally.disagreements, tally.counts["cases"]) for tally in tallies] == [([], 34), ([], 9)]


def test_a_failure_of_our_own_fails_the_run_even_if_it_is_listed(suite, monkeypatch):
    monkeypatch.setattr(OntologyStore, "update", lambda *_, **__: None)
    first = next(suite.cases("copy/manifest.ttl"))
    for known in ({}, {first.name: "no excuse"}):
        assert len(sparql.language_tally(suite, "update", [first], known).disagreements) == 1


@pytest.mark.parametrize(
    "text",
    [
        "SELECT * { ?s ?p ?o } VALUES ?s { <urn:s> }",
        "CONSTRUCT { ?s ?p 1 } { ?s ?p ?o }",
        "CONSTRUCT WHERE { ?s ?p ?o }",
        "DELETE WHERE { ?s ?p ?o }",
    ],
)
def test_the_added_call_is_carried_out(text):
    verb = "update" if text.startswith("DELETE") else "query"
    engine = sparql.OursWithACall({})
    engine.run(verb, text, None)
    engine.store = OntologyStore()
    with pytest.raises(sparql.UnknownGraphError, match="urn:x:chain"):
        engine.run(verb, text, None)


def test_a_new_failure_and_a_listed_case_that_passes_both_fail_the_run():
    faults = {"fine": None, "listed": "wrong", "new": "wrong", "mended": None}
    tally = settle(Tally(""), faults, {"listed": "a reason", "mended": "a reason"})
    assert [line.split()[0] for line in tally.disagreements] == ["new:", "mended"]


def test_the_entailment_cases_pass_but_for_those_that_are_listed(suite):
    tallies = list(regimes.tallies(SUITES / regimes.ARCHIVE))
    assert [tally.disagreements for tally in tallies] == [[], []]
    assert all(tally.counts["passed"] >= 30 for tally in tallies)
