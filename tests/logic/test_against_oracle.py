"""Every operation and question agrees with the oracle on seeded random theories, and results are irredundant."""

import os
import random

import pytest

from lwonto_store.logic import editing
from lwonto_store.logic.change import change
from lwonto_store.logic.closure import closure
from lwonto_store.logic.constraints import pairwise
from lwonto_store.logic.difference import difference
from lwonto_store.logic.explanation import explain
from lwonto_store.logic.intersection import intersect
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.projection import project
from lwonto_store.logic.repair import repairs
from lwonto_store.logic.strict_difference import strict_difference
from tests.oracle import is_tautology, role_constraint, terms_in
from tests.random_theories import CLASSES, PROPERTIES, judge, numbers_of, plain, product_form, random_theories

SEEDS = range(int(os.environ.get("LWONTO_SEEDS", 150)))


def each_seed(test):
    def run():
        for seed in SEEDS:
            try:
                test(seed)
            except AssertionError as fault:
                fault.add_note(f"seed {seed}")
                raise

    run.__name__ = test.__name__
    return run


def meaning(theory, numbers, terms=None):
    return judge(plain(theory.constraints), numbers).consequences(terms)


def assert_irredundant(theory, numbers):
    constraints = plain(theory.constraints)
    for at, constraint in enumerate(constraints):
        assert not judge(constraints[:at] + constraints[at + 1 :], numbers).entails(constraint), constraint


def assert_result(theory, expected, numbers, terms):
    assert theory.terms == set(terms)
    assert all(terms_in(constraint) <= theory.terms for constraint in plain(theory.constraints))
    assert meaning(theory, numbers, terms) == expected
    assert_irredundant(theory, numbers)


@each_seed
def test_implies_agrees_also_on_numbers_and_terms_that_the_theory_lacks(seed):
    (theory,) = random_theories(seed, 1)
    oracle = judge(plain(theory.constraints), {1, 2, 3, 4, 7})
    for constraint in random.Random(seed).sample(oracle.candidates(), 400):
        assert theory.entails(product_form(constraint)) == oracle.entails(constraint), constraint


@each_seed
def test_the_empty_terms_are_the_oracles(seed):
    (theory,) = random_theories(seed, 1)
    empty = judge(plain(theory.constraints), numbers_of(theory)).empty
    expected = {term for term in theory.terms if term in empty or (1, (term, False)) in empty}
    assert set(theory.empty_terms) == expected


@each_seed
def test_minimize_keeps_the_meaning_and_changes_nothing_the_second_time(seed):
    (theory,) = random_theories(seed, 1)
    numbers, result = numbers_of(theory) | {3}, minimize(theory)
    assert_result(result, meaning(theory, numbers, theory.terms), numbers, theory.terms)
    assert minimize(result).constraints == result.constraints


@each_seed
def test_project_gives_the_consequences_over_the_terms(seed):
    (theory,) = random_theories(seed, 1)
    rng = random.Random(seed)
    numbers, terms = numbers_of(theory) | {3}, {term for term in sorted(theory.terms) if rng.random() < 0.6}
    assert_result(project(theory, terms), meaning(theory, numbers, terms), numbers, terms)


@each_seed
def test_union_and_select_give_all_the_constraints(seed):
    first, second = random_theories(seed, 2)
    numbers, terms = numbers_of(first, second), first.terms | second.terms
    oracle = judge(plain(first.constraints | second.constraints), numbers)
    assert_result(editing.union([first, second]), oracle.consequences(terms), numbers, terms)
    terms = first.terms.union(*map(terms_in, plain(second.constraints)))
    assert_result(editing.select(first, second.constraints), oracle.consequences(terms), numbers, terms)


@pytest.mark.parametrize("count", [2, 3])
def test_intersect_gives_what_all_entail(count):
    @each_seed
    def check(seed):
        theories = random_theories(seed, count)
        numbers, terms = numbers_of(*theories), frozenset.intersection(*(theory.terms for theory in theories))
        expected = set.intersection(*(meaning(theory, numbers, terms) for theory in theories))
        assert_result(intersect(theories), expected, numbers, terms)

    check()


@each_seed
def test_difference_returns_members_of_the_set_difference_that_entail_it_all(seed):
    first, second = random_theories(seed, 2)
    numbers, result = numbers_of(first, second), difference(first, second)
    only_first = meaning(first, numbers, first.terms) - meaning(second, numbers, first.terms)
    assert set(plain(result.constraints)) <= only_first
    assert_result(result, judge(only_first, numbers).consequences(first.terms), numbers, first.terms)


@each_seed
def test_strict_difference_shares_nothing_and_cannot_grow(seed):
    first, second = random_theories(seed, 2)
    numbers, result = numbers_of(first, second), strict_difference(first, second)
    theirs, ours = meaning(second, numbers, first.terms), meaning(result, numbers, first.terms)
    assert ours <= meaning(first, numbers) and not ours & theirs
    for constraint in set(plain(first.constraints)) - ours:
        assert any(map(judge([*plain(result.constraints), constraint], numbers).entails, theirs)), constraint
    assert_irredundant(result, numbers)


@each_seed
def test_deprecate_drops_stated_constraints_and_pairs_of_groups(seed):
    (theory,) = random_theories(seed, 1)
    rng = random.Random(seed)
    dropped = [each for each in pairwise(theory.graph.constraints()) if rng.random() < 0.3]
    numbers, rest = numbers_of(theory), set(plain(theory.constraints)) - set(plain(dropped))
    expected = judge(rest, numbers).consequences(theory.terms)
    assert_result(minimize(editing.without(theory, dropped)), expected, numbers, theory.terms)


@each_seed
def test_rename_merges_terms(seed):
    (theory,) = random_theories(seed, 1)
    rng = random.Random(seed)
    names = {term: rng.choice(kind) for kind in (CLASSES, PROPERTIES) for term in kind if rng.random() < 0.4}

    def role(old):
        return (names.get(old[0], old[0]), old[1])

    def concept(old):
        return names.get(old, old) if isinstance(old, str) else (old[0], role(old[1]))

    def renamed(kind, *parts):
        if kind == "disjoint":
            pair = frozenset(map(concept, parts[0]))
            return (kind, pair) if len(pair) == 2 else ("empty", *pair)
        return role_constraint(*map(role, parts)) if kind == "role" else (kind, *map(concept, parts))

    numbers, terms = numbers_of(theory), {names.get(term, term) for term in theory.terms}
    expected = judge([renamed(*each) for each in plain(theory.constraints)], numbers).consequences(terms)
    assert_result(editing.rename(theory, names), expected, numbers, terms)


@each_seed
def test_closure_writes_out_every_consequence(seed):
    (theory,) = random_theories(seed, 1)
    expected = meaning(theory, numbers_of(theory), theory.terms)
    # The emptiness of a property is written once, not also for its inverse.
    repeats = {("empty", (1, (term, True))) for term in PROPERTIES}
    assert set(plain(closure(theory).constraints)) == expected - repeats


@each_seed
def test_the_verdict_of_a_change_and_equivalence_follow_the_consequences(seed):
    first, second = random_theories(seed, 2)
    second = minimize(first) if seed % 4 == 0 else second
    numbers = numbers_of(first, second)
    ours, theirs, lost = meaning(first, numbers), meaning(second, numbers), change(first, second)
    assert first.equivalent(second) == (ours == theirs)
    assert bool(lost.meaning) == (not ours <= theirs)
    assert set(plain(lost.meaning | lost.consequences)) <= ours - theirs
    assert set(plain(lost.wording)) <= ours & theirs
    assert ours <= judge(plain(second.constraints | lost.meaning), numbers).consequences()


@each_seed
def test_an_explanation_is_stated_and_entails_its_constraint_while_no_part_does(seed):
    (theory,) = random_theories(seed, 1)
    numbers, stated = {1, 2, 3, 4, 7}, set(plain(theory.constraints))
    oracle, rng = judge(stated, numbers), random.Random(seed)
    entailed = list(filter(oracle.entails, oracle.candidates()))
    for goal in rng.sample(entailed, min(4, len(entailed))):
        steps = plain(explain(theory, [product_form(goal)]))
        assert not is_tautology(goal) and set(steps) <= stated and judge(steps, numbers).entails(goal)
        assert not any(judge(set(steps) - {step}, numbers).entails(goal) for step in steps), goal
    for goal in rng.sample(oracle.candidates(), 5):
        assert (explain(theory, [product_form(goal)]) is not None) == oracle.entails(goal)


@each_seed
def test_each_repair_leaves_no_term_empty_and_has_nothing_to_spare(seed):
    (theory,) = random_theories(seed, 1)
    numbers, stated = numbers_of(theory), set(plain(theory.constraints))

    def is_broken(constraints):
        return any(isinstance(concept, str) or concept[0] == 1 for concept in judge(constraints, numbers).empty)

    found = [set(plain(repair)) for repair in repairs(theory)]
    assert bool(found) == is_broken(stated)
    for repair in found:
        assert repair <= stated and not is_broken(stated - repair)
        assert all(is_broken((stated - repair) | {constraint}) for constraint in repair)
