"""The searches of check, explain and repair: what they give first, and what they say when the time runs out."""

import random
from itertools import count
from types import SimpleNamespace

import pytest

from lwonto_store import Ontology, Reasoner
from lwonto_store.errors import TimeLimitError
from lwonto_store.reasoning import deadline
from tests.fixtures import from_lines, lwonto

LAYERS = ["lightweight", "el"]


def ladder(name, rungs):
    """Two paths lead from each class to the next, so no one step of the ladder mends anything."""
    steps = (f":{name}{n} SubClassOf :{name}{n}{side}" for n in range(rungs) for side in "ab")
    return [*steps, *(f":{name}{n}{side} SubClassOf :{name}{n + 1}" for n in range(rungs) for side in "ab")]


def clashing(seed, size=30):
    rng = random.Random(seed)
    lines = [f":C{n} SubClassOf :C{rng.randrange(n)}" for n in range(1, size)]
    lines += (f":C{rng.randrange(size)} SubClassOf :C{rng.randrange(5)}" for _ in range(4))
    edges = [f":C{rng.randrange(size)} SubClassOf :p some :C{rng.randrange(size)}" for _ in range(6)]
    parted = [":C{} DisjointWith :C{}".format(*rng.sample(range(1, 12), 2)) for _ in range(3)]
    return [*lines, *edges], parted


def of(lines):
    return from_lines("; ".join(lines))


def roots(check):
    return [each.term for each in check.empty if each.is_root]


@pytest.fixture
def ticking(monkeypatch):
    """A second passes each time that a search looks at the clock."""
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=count().__next__))


def test_a_repair_of_one_step_comes_first_wherever_that_step_lies():
    bridge = ":L8 SubClassOf :M0"
    ends = [":M1 DisjointWith :X", ":M1 DisjointWith :Y", ":L0 SubClassOf :X", ":L0 SubClassOf :Y"]
    broken = of([*ladder("L", 8), bridge, *ladder("M", 1), *ends])
    assert broken.repair().repairs[0] == Reasoner(broken, "el").repair().repairs[0] == [bridge]


def test_separate_faults_take_one_axiom_each():
    faults = [[*ladder(name, 3), f":{name}0 DisjointWith :{name}3"] for name in "LM"]
    assert len(Reasoner(of([*faults[0], *faults[1]]), "el").repair().repairs[0]) == 2


@pytest.mark.parametrize("seed", range(25))
def test_union_and_merge_have_the_same_root_causes(seed):
    one, other = map(of, clashing(seed))
    merged, united = one.merge(other), Ontology.read(one.union(other).serialize().encode())
    assert set(roots(merged.check())) == set(roots(united.check()))
    by_el = [Reasoner(each, "el").check() for each in (merged, united)]
    assert set(roots(by_el[0])) == set(roots(by_el[1])) >= set(roots(merged.check()))
    assert all(each.is_root for each in by_el[0].empty[: len(roots(by_el[0]))])


@pytest.mark.parametrize("seed", range(12))
def test_each_explanation_of_check_is_minimal(seed):
    lines, parted = clashing(seed, 14)
    for each in Reasoner(of([*lines, *parted]), "el").check().empty:
        steps, claim = each.explanation.lines, f"<{each.term}> SubClassOf owl:Nothing"
        if each.kind == "class":
            parts = [steps[:at] + steps[at + 1 :] for at in range(len(steps))]
            follows = [bool(Reasoner(of(part), "el").implies(claim)) for part in (steps, *parts)]
            assert follows == [True] + [False] * len(parts)


@pytest.mark.parametrize("layer", [None, *LAYERS])
def test_a_repair_that_is_cut_short_says_so_and_still_mends(ticking, layer):
    broken, outcomes = of([*ladder("L", 3), ":L0 DisjointWith :L3", ":L2 DisjointWith :L2a"]), set()
    for seconds in (1.5**power for power in range(20)):
        try:
            found = Reasoner(broken, layer, timeout=seconds).repair() if layer else broken.repair(timeout=seconds)
        except TimeLimitError:
            outcomes.add("unknown")
        else:
            outcomes.add("cut" if any("no time" in warning for warning in found.warnings) else "whole")
            assert found.repairs and not any(broken.deprecate(each).theory.empty_terms for each in found.repairs)
    assert outcomes == {"unknown", "cut", "whole"}


def test_check_spends_its_time_on_the_root_cause(ticking):
    check = of([":Z SubClassOf owl:Nothing", *(f":C{n} SubClassOf :Z" for n in range(9))]).check(timeout=1)
    assert [each.explanation is not None for each in check.empty] == [True] + [False] * 9
    assert check.empty[0].is_root and "the time ran out after 1 explanation" in check.warnings[0]


@pytest.mark.parametrize(
    "command", [["check"], ["repair"], ["explain", ":L0 SubClassOf owl:Nothing"], ["minimize", "--as-stated"]]
)
def test_the_commands_obey_the_timeout_without_a_reasoner(ticking, tmp_path, command):
    of([*ladder("L", 3), ":L0 DisjointWith :L3"]).write(path := tmp_path / "broken.ttl")
    assert "--timeout" in lwonto(command[0], path, *command[1:], "--timeout", "1").err
    assert "--timeout" not in lwonto(command[0], path, *command[1:], "--timeout", "9999").err


def test_the_two_directions_of_an_equivalence_share_one_time_limit(monkeypatch):
    made = []
    monkeypatch.setattr(deadline, "time", SimpleNamespace(monotonic=lambda: 0))
    monkeypatch.setattr(deadline.Deadline, "left", lambda self, who: made.append(self) or 1)
    one, other = (of([f":A SubClassOf :p some :{name}"]) for name in "BC")
    assert not Reasoner(one, "el").equivalent_to(other) and len(set(made)) == 1
