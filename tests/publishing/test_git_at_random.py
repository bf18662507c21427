"""Random branches through real git, in four syntaxes. LWONTO_SEEDS=300 tries more."""

import os
import shutil
from collections import Counter
from random import Random

import pytest

from tests.conformance.merges import Repository
from tests.publishing import random_branches as branches

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")

SEEDS = range(int(os.environ.get("LWONTO_FIRST_SEED", 0)), int(os.environ.get("LWONTO_SEEDS", 4)))
NAMES = (*branches.EDITED, *branches.ONLY_IN_OWL, "new")
KEPT = "merged by its axioms, with its formatting kept"


def case(seed, extension):
    """The three texts, and whether the sides edited different stanzas, as they do for every fourth seed."""
    random, are_apart = Random(f"{seed} {extension}"), seed % 4 == 3
    ancestor, names = branches.ancestor(random), random.sample(NAMES, len(NAMES))
    chosen = (names[:3], names[3:]) if are_apart else (names[:3], [*names[:2], names[3]])
    sides = [branches.edited(ancestor, *each, random) for each in zip(("ours", "theirs"), chosen, strict=True)]
    line_ends = random.choices(("\n", "\r\n"), (3, 1), k=3)
    versions = zip((ancestor, *sides), line_ends, strict=True)
    return [branches.text_of(version, extension, line_end) for version, line_end in versions], are_apart


def judge_clean(texts, merged, extension, says_kept):
    before, ours, theirs = (set(branches.claims(text, extension)) for text in texts)
    stated = Counter(branches.claims(merged, extension))
    deleted, added = before - (ours & theirs), (ours | theirs) - before
    assert not deleted & stated.keys(), "what a side deleted is back"
    assert [claim for claim, copies in stated.items() if copies > 1] == [], "something is stated twice"

    # A new member of a group is disjoint from the members that stay, whichever side added those.
    def members(claims):
        return {member for kind, *pair in claims if kind == "disjoint" for member in pair}

    left = members(before) - (members(ours) & members(theirs))
    needed = {claim for claim in added | (ours & theirs) if claim[0] != "disjoint" or left.isdisjoint(claim)}
    if not says_kept:
        needed -= {claim for claim in before if claim[0] == "comment"}
    assert not needed - stated.keys(), "what a side added or both kept is missing"
    invented = stated.keys() - ours - theirs
    assert all(claim[0] == "disjoint" and members(before).isdisjoint(claim) for claim in invented)

    had_crlf, *have_crlf = ("\r\n" in text for text in texts)
    has_crlf = had_crlf if have_crlf == [had_crlf, had_crlf] else not had_crlf
    assert merged.count("\r\n") == (merged.count("\n") if has_crlf else 0), "the line endings are wrong"


def judge_stopped(texts, merged):
    before, *sides = (set(text.splitlines()) for text in texts)
    assert set().union(*sides) - before <= set(merged.splitlines()), "a side's new line is not in the file"


@pytest.mark.parametrize("seed", SEEDS)
def test_a_clean_merge_has_the_edits_of_both_sides_and_undoes_none(seed, tmp_path, record_property):
    cases = {f"z.{extension}": case(seed, extension) for extension in branches.EXTENSIONS}
    repository = Repository(tmp_path)
    repository.install()
    repository.branch_all({name: [text.encode() for text in texts] for name, (texts, _) in cases.items()})
    told, stopped = repository.merge().stderr, repository.git("ls-files", "--unmerged").stdout
    for name, (texts, are_apart) in cases.items():
        merged, says_kept = (tmp_path / name).read_bytes().decode(), f"{name}: {KEPT}" in told
        is_for_the_driver = len(set(texts)) == 3
        record_property(name, "stopped" if name in stopped else "kept" if says_kept else "other")
        assert says_kept or not (are_apart and is_for_the_driver), told
        if name in stopped:
            assert f"{name}: the merge has" in told or f"{name}: the axioms merge with no conflict" in told
            judge_stopped(texts, merged)
        else:
            judge_clean(texts, merged, name[2:], says_kept or not is_for_the_driver)
