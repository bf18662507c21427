"""A quick part of the W3C's OWL 2 suite: the cases on which a layer or an engine has been wrong, and a sample."""

import pytest

from lwonto_store import Reasoner
from lwonto_store.reasoning.answers import Standing, Verdict
from lwonto_store.reasoning.layers import LAYERS
from tests.conformance import owl2
from tests.conformance.known import SUITES
from tests.conformance.owl2_cases import Case, cases

ONCE_WRONG = {
    "Datatype-Float-Discrete-001",
    "New-Feature-AsymmetricProperty-001",
    "New-Feature-DisjointDataProperties-001",
    "one=two",
    "Plus and Minus Zero are Distinct",
    "WebOnt-description-logic-035",
    "WebOnt-I5.8-003",
    "WebOnt-I5.8-006",
}


@pytest.fixture(scope="module")
def suite():
    if not (SUITES / owl2.ARCHIVE).is_file():
        pytest.skip(f"there is no {SUITES / owl2.ARCHIVE}")
    return list(cases(SUITES / owl2.ARCHIVE))


def test_the_suite_is_put_to_every_layer():
    assert {layer for layer, _ in owl2.LAYERS} == set(LAYERS)


@pytest.mark.parametrize(("layer", "engine"), owl2.LAYERS)
def test_no_complete_answer_is_wrong(suite, layer, engine):
    if reason := owl2.missing(engine):
        pytest.skip(reason)
    chosen = suite[7::80] if engine else suite[7::30]
    chosen += [case for case in suite if case.name in ONCE_WRONG and engine != "rustdl"]
    reading, tally = owl2.judged(chosen, [(layer, engine)], seconds=2)
    assert reading.disagreements + tally.disagreements == []
    assert tally.counts["consistency: right"] > 0


def test_a_layer_that_always_says_consistent_fails_the_run(monkeypatch):
    monkeypatch.setattr(Reasoner, "consistent", lambda _: Verdict("consistent", True, Standing("lightweight")))
    text = "Prefix(:=<urn:x:>) Ontology(SubClassOf(:A :B) {})".format
    made = [
        Case("clash", False, [text("DisjointClasses(:A :B) ClassAssertion(:A :a)")], None, None),
        Case("follows", True, [text("ClassAssertion(:A :a)")], text("ClassAssertion(:B :a)"), None),
    ]
    _, tally = owl2.judged(made, [("lightweight", "")])
    failed = [each.partition(", lightweight")[0] for each in tally.disagreements]
    assert failed == ["clash, consistency", "follows, entailment by refutation"]
