"""Rewritten queries against independent reasoners. LWONTO_SEEDS=1000 tries more ontologies."""

import os
from collections import Counter

from lwonto_store import Answering, Ontology
from lwonto_store.errors import LimitError
from lwonto_store.ntriples.document import Document
from tests.conformance.judge import Judge, Refused
from tests.integration.random_answering import (
    EX,
    PREFIXES,
    Case,
    is_monotone,
    solutions,
)
from tests.peers.files import DRIVER, require

SEEDS = range(int(os.environ.get("LWONTO_FIRST_SEED", 0)), int(os.environ.get("LWONTO_SEEDS", 8)))


def check(found, expected, complete, counts, told):
    if complete:
        assert found == expected, told
    else:
        assert found <= expected, told
    counts["complete" if complete else "incomplete, but all found" if found == expected else "a part"] += 1


def test_answers_are_those_on_the_data_that_owlrl_materialises():
    counts = Counter()
    for seed in SEEDS:
        case = Case(seed)
        store, answering = case.materialised(), Answering(case.ontology)
        for query in (case.query() for _ in range(10)):
            try:
                answers = answering.query(query, case.data)
            except LimitError:
                counts["refused"] += 1
                continue
            results = store.query(query, prefixes=PREFIXES)
            expected = solutions([each.value for each in results.variables], map(tuple, results))
            found = solutions(answers.variables, answers)
            if "!" in query:  # Oxigraph gives a pair once for each property of a negated set, and we give it once.
                if "COUNT" in query:
                    continue
                found, expected = set(found), set(expected)
            if answers.complete or is_monotone(query):
                check(found, expected, answers.complete, counts, f"seed {seed}\n{case}\n{query}")
    print(dict(counts))
    assert counts["complete"] > counts.total() / 2


def test_answers_that_need_unnamed_values_are_those_of_hermit(tmp_path):
    require(DRIVER)
    counts = Counter()
    with Judge() as judge:
        for seed in SEEDS:
            case = Case(seed, unnamed=True)
            whole = Ontology.from_document(Document(case.ntriples + case.ontology.document().ntriples))
            (tmp_path / "case.nt").write_bytes(whole.document().ntriples)
            asked = case.questions()
            try:
                judge.load(tmp_path / "case.nt", "turtle")
                verdicts = iter(judge.entails([axiom for axioms in asked.values() for axiom in axioms.values()]))
            except Refused:  # Its chains are not regular.
                continue
            answering = Answering(case.ontology)
            for query, axioms in asked.items():
                said = {row: next(verdicts) for row in axioms}
                if "timeout" in said.values():
                    continue
                try:
                    answers = answering.query(query, case.data)
                except LimitError:
                    counts["refused"] += 1
                    continue
                found = Counter(tuple(f":{term.value.removeprefix(EX)}" for term in row) for row in set(answers))
                expected = Counter(row for row in said if said[row] in ("yes", "stated"))
                check(found, expected, answers.complete, counts, f"seed {seed}\n{case}\n{query}")
    print(dict(counts))
    assert counts["complete"] > counts.total() / 2
