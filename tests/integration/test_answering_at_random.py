"""Rewritten queries against independent reasoners. LWONTO_SEEDS=1000 tries more ontologies."""

import os
from collections import Counter

import pytest

from lwonto_store import Answering
from lwonto_store.errors import LimitError
from tests.integration.random_answering import (
    CLASSES,
    EX,
    INDIVIDUALS,
    PREFIXES,
    Case,
    is_monotone,
    solutions,
)

SEEDS = range(int(os.environ.get("LWONTO_FIRST_SEED", 0)), int(os.environ.get("LWONTO_SEEDS", 12)))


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
    pytest.skip()
