"""Whether an answer is complete. `judge` decides that for every layer and every question.

What a layer finds is sound. What it does not find is false only if nothing that the layer passes over could bear on
the question. So a layer says what it covers, and each other thing that the ontology or the question uses is a gap.

The values of datatypes may bear on an answer if a property has two datatypes, if it is counted above the size of its
datatype, or if the question compares datatypes or the values of data properties.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from enum import Flag, auto

from lwonto_store.logic.constraints import AtLeast, Concept, Constraint, Role, RoleInclusion, concepts_of
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.document import skipped_in
from lwonto_store.owl.axioms import Malformed
from lwonto_store.owl.goals import Goal
from lwonto_store.owl.report import Report
from lwonto_store.reasoning import advice
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.layer import Problem

_FEWEST_VALUES = {
    XSD + "boolean": 2,
    **dict.fromkeys((XSD + "byte", XSD + "unsignedByte"), 2**8),
    **dict.fromkeys((XSD + "short", XSD + "unsignedShort"), 2**16),
    **dict.fromkeys((XSD + "int", XSD + "unsignedInt", XSD + "float"), 2**31),
}
"""At least how many values each small datatype has. The others have more than a constraint can count."""


class Covers(Flag):
    """What a layer takes into account, besides following the constraints."""

    CONSTRAINTS_ONLY = 0
    FACTS = auto()
    """The facts about individuals, in the ontology and in the data."""
    AXIOMS = auto()
    """The other axioms that were weakened or ignored. The layer reads them, and names any that it skips as a gap."""
    COUNTING = auto()
    """That the values of sub-properties add up in their parent."""
    DATATYPES = auto()
    """Which values the built-in datatypes hold."""
    ALL = FACTS | AXIOMS | COUNTING | DATATYPES


def judge(
    problem: Problem,
    covers: Covers,
    goals: Sequence[Goal] = (),
    own_gaps: Iterable[str] = (),
    engine: str | None = None,
) -> Standing:
    """How far to trust that something does not hold because the layer did not find it.

    `goals` are what was asked, if anything in particular. `own_gaps` are gaps that only the layer can know of.
    """
    gaps = [*_gaps(problem, covers, goals), *own_gaps]
    return Standing(problem.layer, engine, tuple(dict.fromkeys(map(problem.ontology.names.shortened, gaps))))


def not_compared(one: Report, other: Report) -> Iterator[str]:
    """The gaps of any comparison of two ontologies: what they may differ in, but no layer can be asked about."""

    def malformed(report: Report) -> set[str]:
        return {each.text for each in report.axioms.axioms if isinstance(each.axiom, Malformed)}

    yield from not_read(one, other)
    if one.unread_imports != other.unread_imports:
        yield "they differ in imports that were not read (use --imports)"
    if malformed(one) != malformed(other):
        yield "they differ in malformed axioms; diff lists them"


def not_read(one: Report, other: Report) -> Iterator[str]:
    """The gaps of a comparison that come from what is not in the triples of either ontology."""
    if one.lost_in_sources > one.skipped or other.lost_in_sources > other.skipped:
        yield "axioms that their sources lost cannot be compared"
    if one.skipped or other.skipped:
        yield "what reading skipped or did not expand cannot be compared"


def _gaps(problem: Problem, covers: Covers, goals: Sequence[Goal]) -> Iterator[str]:
    ontology = problem.ontology
    report, theory = ontology.report, ontology.theory
    unread = report.axioms.counts.beyond_facts if Covers.FACTS in covers else report.axioms.bearing
    if unread and Covers.AXIOMS not in covers:
        count = f"{unread:,} {'axioms are' if unread > 1 else 'axiom is'}"
        yield f"{count} beyond this layer {advice.for_rest(report.axioms)}"
    constraints = [goal for goal in goals if isinstance(goal, Constraint)]
    if len(constraints) < len(goals) and Covers.AXIOMS not in covers:
        better = advice.for_axioms(goal for goal in goals if not isinstance(goal, Constraint))
        yield f"this layer cannot reason about an axiom of this form, and only checks whether it is stated {better}"
    if Covers.COUNTING in covers:
        report = report._replace(counted_superproperties=())
    elif any(theory.may_add_up(concept) for goal in constraints for concept in concepts_of(goal)):
        yield "the values of sub-properties may add up (try --reasoner dl)"
    caveats = report.caveats()
    if report.counted_superproperties:
        caveats[-1] += " (try --reasoner dl)"
    yield from caveats
    yield from skipped_in("the data", problem.skipped_in_data)
    if Covers.FACTS not in covers and problem.has_data:
        yield "this layer does not look at the facts about individuals (try --reasoner individuals)"
    if Covers.DATATYPES not in covers and _datatypes_may_decide(theory, constraints):
        yield "this layer does not know which values datatypes hold (try --reasoner dl)"


def _datatypes_may_decide(theory: Theory, goals: Sequence[Constraint]) -> bool:
    """Whether the values of datatypes may bear on the goals. To the constraints, a datatype is only a name."""
    graph, nodes, ranges = theory.graph, theory.graph.nodes, theory.datatypes_of_values
    if any(len(datatypes) > 1 for datatypes in ranges.values()):
        return True
    if any(graph.stated[node] or graph.members_above(node) or graph.is_empty(node) for node in nodes.built_in):
        return True
    sizes = {term: _FEWEST_VALUES[only] for term, (only,) in ranges.items() if only in _FEWEST_VALUES}

    def is_too_many(concept: Concept) -> bool:
        return isinstance(concept, AtLeast) and concept.number > sizes.get(concept.role.property, concept.number)

    def holds_values(concept: Concept) -> bool:
        if isinstance(concept, str):
            return is_built_in(concept)
        return concept.role.inverted and concept.role.property in ranges

    bounds = [
        concept
        for term in sizes
        for node in nodes.of_role(nodes.role_index(Role(term)))
        if isinstance(concept := nodes.concept(node), AtLeast) and not graph.is_empty(node)
    ]
    # What has both booleans as values of a property has each value of any other boolean property among them.
    exhausted = {each.role.property for each in bounds if each.number >= sizes[each.role.property]}
    return any(map(is_too_many, bounds)) or any(
        any(map(is_too_many, concepts_of(goal)))
        or sum(map(holds_values, concepts_of(goal))) > 1
        or (isinstance(goal, RoleInclusion) and goal.upper.property in exhausted)
        for goal in goals
    )
