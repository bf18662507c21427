"""The laws of the algebra, on the public API; and that results survive being written and read."""

import os
import random
import re
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lwonto_store import Ontology
from lwonto_store.owl import snapshot
from lwonto_store.owl.report import Report
from lwonto_store.owl.theory_reader import Reading
from tests.random_theories import EX, random_theories


def ontologies(count):
    def build(seed):
        return [Ontology(Reading(theory, Report()), None, {"": EX}) for theory in random_theories(seed, count)]

    return st.integers(0, 10**6).map(build)


def entails_all(stronger, weaker):
    return all(map(stronger.theory.entails, weaker.theory.constraints))


def some_terms(ontology, seed):
    rng = random.Random(seed)
    return rng.sample(sorted(ontology.terms), rng.randint(1, len(ontology.terms)))


@given(ontologies(3))
def test_union_is_commutative_associative_and_idempotent(three):
    a, b, c = three
    assert (a | b).serialize() == (b | a).serialize()
    assert ((a | b) | c).equivalent(a | (b | c)) and (a | a).equivalent(a)


@given(ontologies(2))
def test_intersection_is_commutative_idempotent_and_absorbed(two):
    a, b = two
    assert (a & b).equivalent(b & a) and (a & a).equivalent(a)
    assert (a | (a & b)).equivalent(a) and (a & (a | b)).equivalent(a)


@given(ontologies(2))
def test_a_difference_is_entailed_by_the_first_and_restores_it_with_the_second(two):
    a, b = two
    assert entails_all(a, a - b) and entails_all((a - b) | b, a) and not (a - a).constraints


@given(ontologies(1), st.integers())
def test_projections_nest(one, seed):
    (a,) = one
    wide = a.project(some_terms(a, seed))
    narrow = some_terms(wide, seed)
    assert wide.project(narrow).equivalent(a.project(narrow)) and a.project(a.terms).equivalent(a)


@given(ontologies(1))
def test_minimize_and_closure_keep_the_meaning(one):
    (a,) = one
    assert a.closure().minimize().equivalent(a) and a.minimize().closure().equivalent(a)


@given(ontologies(2), st.booleans())
def test_diff_says_equivalent_exactly_when_equivalent_does(two, same):
    a, b = two
    b = a.closure() if same else b
    assert (a.diff(b).verdict == "equivalent") == a.equivalent(b)
    assert all(a.explain(text) and not b.with_prefixes(a.prefixes).implies(text) for text in a.diff(b).lost)


@pytest.mark.parametrize("syntax", ["turtle", "rdfxml", "jsonld", "ntriples", "nquads", "trig", "n3"])
@given(ontologies(1))
def test_writing_then_reading_gives_the_same_constraints_and_terms(syntax, one):
    (a,) = one
    back = Ontology.read(a.serialize(syntax).encode())
    assert back.theory.constraints == a.theory.constraints and back.terms == a.terms and not back.report.axioms


@given(ontologies(1))
def test_constraints_shown_as_text_read_back(one):
    (a,) = one
    back = Ontology.from_text(a.constraints, a.prefixes)
    assert back.equivalent(a) and back.constraints == a.constraints


@given(ontologies(2), st.integers())
def test_a_persisted_graph_gives_the_same_results(two, seed):
    a, b = two
    back = Ontology(snapshot.loads(snapshot.dumps(a.reading)), None, a.prefixes)
    terms = some_terms(a, seed)
    for use in (
        lambda o: o.project(terms).serialize(),
        lambda o: (o & b).serialize(),
        lambda o: (o - b).serialize(),
        lambda o: o.minimize().serialize(),
        lambda o: o.check().to_text(),
        lambda o: o.graph().to_dot(),
    ):
        assert use(back) == use(a)
    assert back.theory.constraints == a.theory.constraints and back.theory.vocabulary == a.theory.vocabulary


@given(ontologies(1), st.integers())
def test_results_ignore_the_order_of_triples_and_blank_node_labels(one, seed):
    lines = one[0].serialize("ntriples").splitlines(keepends=True)
    shuffled = random.Random(seed).sample(lines, len(lines))
    relabelled = re.sub(r"_:(\w+)", lambda found: f"_:x{found[1][::-1]}", "".join(shuffled))
    first, second = (Ontology.read(text.encode(), format="ntriples") for text in ("".join(lines), relabelled))
    assert first.minimize().serialize() == second.minimize().serialize()


def test_results_ignore_the_hash_seed(request):
    script = """
from lwonto_store import Ontology
from lwonto_store.owl.theory_reader import Reading
from lwonto_store.owl.report import Report
from tests.random_theories import random_theories
for seed in range(80):
    a, b = (Ontology(Reading(theory, Report()), None, {}) for theory in random_theories(seed, 2))
    for result in (a | b, a & b, a - b, a.difference(b, strict=True), a.project(sorted(a.terms)[1::2])):
        print(result.serialize())
    print(a.diff(b), a.check(), a.repair(), a.graph().to_svg())
"""
    outputs = {
        subprocess.run(
            [sys.executable, "-c", script],
            env=os.environ | {"PYTHONHASHSEED": seed},
            cwd=request.config.rootpath,
            capture_output=True,
            check=True,
        ).stdout
        for seed in ("1", "2")
    }
    assert len(outputs) == 1
