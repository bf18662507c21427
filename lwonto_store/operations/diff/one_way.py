"""What only one release states, sorted by whether a layer of reasoning finds that it follows from the other."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.logic.change import change
from lwonto_store.logic.constraints import MAX_SPELLED_OUT, Constraint, pairwise
from lwonto_store.operations.diff.anonymous_facts import clusters_beyond, rolled_up
from lwonto_store.operations.diff.macros import macro_uses_beyond, unexpanded
from lwonto_store.operations.diff.rewording import without_ranges
from lwonto_store.owl.anonymous import Stated
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.expressions import is_about_anonymous
from lwonto_store.owl.goals import Goal, goals_of
from lwonto_store.owl.rest import Outside, fact_of
from lwonto_store.reasoning.layer import LayerFor
from lwonto_store.reasoning.lightweight import not_evident

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


class OneWay(NamedTuple):
    """One direction of a diff. It holds what only the old release has, or what only the new one has."""

    meaning: set[Constraint]
    consequences: set[Constraint]
    wording: set[Constraint]
    """These three are as in `logic.change.Change`, once the layer has been asked."""
    axioms: Sequence[Outside]
    """The axioms outside the logic that the layer does not find in the other release."""
    axioms_without_effect: Sequence[Outside]
    unknown: Sequence[Outside]
    """Those that the layer cannot judge."""
    unread: Sequence[str]
    """A line for each import that was not read, and for each use of a macro that was not expanded."""
    gaps: tuple[str, ...]
    """Why `meaning` and `axioms` may follow from the other release all the same."""
    skipped: int = 0
    """How many parts of our file were left out on reading. Nothing shows whether the other release has them."""

    @property
    def has_effect(self) -> bool:
        """Whether the layer misses something in the other release."""
        return bool(self.meaning or self.axioms)

    @property
    def unknown_count(self) -> int:
        """How many changes have an effect that is not known."""
        return len(self.unknown) + len(self.unread) + self.skipped

    @property
    def unknown_lines(self) -> list[str]:
        """The changes of unknown effect that can be named."""
        return sorted([*(each.text for each in self.unknown), *self.unread])

    @property
    def size(self) -> int:
        """How many changes there are, with or without effect."""
        constraints = len(self.meaning) + len(self.consequences) + len(self.wording)
        return constraints + len(self.axioms) + len(self.axioms_without_effect) + self.unknown_count


def one_way(ours: Ontology, theirs: Ontology, layer_for: LayerFor, stated: Collection[Constraint] = ()) -> OneWay:
    """What our release has beyond theirs.

    An axiom that the layer judges is listed in place of the constraints that were read from it. But those that are
    `stated` are listed in any case: they are axioms of their own, which only our release has.
    """
    found = change(ours.theory, theirs.theory)
    outside, evident = _only_in(ours, theirs)
    missing = found.meaning | found.consequences
    judged: dict[Goal, Outside] = {}
    unproven: set[Goal] = set()
    gaps: tuple[str, ...] = ()
    if missing or outside:
        layer = layer_for(theirs)
        # A layer would take the label of a blank node for a name, which the other release may have given to another.
        judged = {
            each.axiom: each
            for each in outside
            if isinstance(each.axiom, LogicalAxiom) and layer.judges(each.axiom) and not is_about_anonymous(each.axiom)
        }
        if goals := [*missing, *judged]:
            left, standing = layer.unproven(goals)
            if left:
                unproven, gaps = set(left), standing.gaps
    proven = missing - unproven
    wording = found.wording | (proven & ours.theory.constraints)
    wording.update(each for each in stated if each not in missing and theirs.theory.entails(each))
    parts = set(pairwise((part for each in (*judged.values(), *evident) for part in each.constraints), MAX_SPELLED_OUT))
    parts.difference_update(stated)
    imports = set(ours.report.unread_imports).difference(theirs.report.unread_imports)
    return OneWay(
        found.meaning - proven - parts,
        found.consequences - proven - parts,
        wording - parts,
        [each for goal, each in judged.items() if goal in unproven],
        [*evident, *(each for goal, each in judged.items() if goal not in unproven)],
        [each for each in outside if each.axiom not in judged],
        sorted([*(f"Import: <{iri}>" for iri in imports), *macro_uses_beyond(ours, theirs)]),
        gaps,
        ours.report.skipped - unexpanded(ours),
    )


def _only_in(ours: Ontology, theirs: Ontology) -> tuple[list[Outside], list[Outside]]:
    """Our axioms outside the logic that they lack: those to ask a layer about, and those that plainly follow."""
    mine, other = ours.report.axioms, theirs.report.axioms
    axioms, facts = {each.axiom for each in other.axioms}, set(other.facts())
    changed = [each for each in mine.axioms if each.axiom not in axioms]
    theirs_only = axioms.difference(each.axiom for each in mine.axioms) if changed else ()
    reworded = {without_ranges(axiom, theirs.theory) for axiom in theirs_only}

    def is_reworded(axiom: Stated) -> bool:
        short = without_ranges(axiom, theirs.theory)
        if short == axiom or short in reworded or not isinstance(short, LogicalAxiom):
            return short in reworded
        return not not_evident(theirs, goals_of([short], ours.reading.kinds))

    changed += (Outside(fact_of(fact)) for fact in mine.facts() if fact not in facts)
    named = [each for each in changed if not is_about_anonymous(each.axiom)]
    doubtful: list[Outside] = []
    evident: list[Outside] = []
    for each in named:
        (evident if is_reworded(each.axiom) else doubtful).append(each)
    if len(named) < len(changed):
        read = {each.axiom: each for each in mine.axioms}
        for cluster, is_held in clusters_beyond(mine, other):
            whole = rolled_up(cluster)
            listed = [Outside(whole)] if whole else [read.get(axiom, Outside(axiom)) for axiom in cluster.axioms]
            (evident if is_held or (whole and other.states(whole)) else doubtful).extend(listed)
    return _by_text(doubtful), _by_text(evident)


def _by_text(axioms: Iterable[Outside]) -> list[Outside]:
    found = {each.text: each for each in axioms}
    return [found[text] for text in sorted(found)]
