"""What one release entails and another does not, as far as it touches some terms or the patterns of a query.

A pattern's answers come from what lies below its class or property. So on the constraints, it loses an answer on some
data just if one of those inclusions is lost. An axiom outside them, such as a definition, lets the members of further
classes count. Those are found in the rules by which queries are answered, and a loss there is not certain to matter.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from lwonto_store.lazy import cached_property
from lwonto_store.logic.cliques import MAX_CONSTRAINTS
from lwonto_store.logic.constraints import (
    MAX_SPELLED_OUT,
    AtLeast,
    Concept,
    Constraint,
    Inclusion,
    Role,
    RoleInclusion,
    constraint_order,
    pairwise,
    role_inclusion,
)
from lwonto_store.logic.difference import not_entailed
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.projection import restricted
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS
from lwonto_store.logic.walks import reachable
from lwonto_store.namespaces import XSD
from lwonto_store.ontology import Ontology
from lwonto_store.operations.as_stated.splitting import simplest_parts
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, THING
from lwonto_store.owl.goals import Goal
from lwonto_store.owl.rest import fact_of
from lwonto_store.owl.value import order
from lwonto_store.owl.weakening import Weakening
from lwonto_store.publishing.impact.asking import Asked
from lwonto_store.reasoning.answering.program import Program
from lwonto_store.reasoning.answering.rules import Rules, fixed_value, having
from lwonto_store.reasoning.layer import Layer
from lwonto_store.reasoning.lightweight import not_evident
from lwonto_store.reasoning.taxonomy import Taxonomy

_Sought = ex.Expression | Role
"""A concept whose members are wanted, or a role whose links are."""


class Side:
    """A release, with a stronger layer on it if one was chosen."""

    def __init__(self, ontology: Ontology, layer: Layer | None) -> None:
        self.ontology, self.layer = ontology, layer

    @cached_property
    def inclusions(self) -> Theory:
        """The constraints that give answers. That an empty class is below every other gives none."""
        theory = self.ontology.theory
        if not theory.graph.empty_nodes:
            return theory
        return Theory(theory.vocabulary, (each for each in theory.listed if type(each) in (Inclusion, RoleInclusion)))

    @cached_property
    def taxonomy(self) -> Taxonomy | None:
        """The stronger layer's hierarchy."""
        return self.layer.classify() if self.layer else None

    @cached_property
    def rules(self) -> Rules | None:
        """The rules by which queries are answered, unless the constraints are all that there is."""
        return Program(self.ontology, (), False, "none").rules if self.ontology.report.axioms else None

    @cached_property
    def parts(self) -> set[ax.Axiom]:
        """The simplest parts of its axioms outside the logic."""
        stated = (each.axiom for each in self.ontology.report.axioms.axioms)
        return {part for each in stated if isinstance(each, ax.LogicalAxiom) for part in simplest_parts(each)}

    def unproven(self, goals: Iterable[Goal], *, for_answers: bool = False) -> list[Goal]:
        """The goals that the layer does not find to follow."""
        theory = self.inclusions if for_answers else self.ontology.theory
        listed = list(dict.fromkeys(goals))
        left: list[Goal] = [each for each in listed if isinstance(each, Constraint) and not theory.entails(each)]
        left += not_evident(
            self.ontology, (each for each in listed if not isinstance(each, Constraint) and each not in self.parts)
        )
        return self.layer.unproven(left)[0] if self.layer and left else left


class Lost(NamedTuple):
    """What a pattern no longer matches by way of. Each of the `certain` loses an answer on some data."""

    certain: list[Goal]
    possible: list[Goal]


class Losses:
    """From our release to theirs. With the two exchanged, these are the gains."""

    def __init__(self, ours: Side, theirs: Side) -> None:
        self.ours, self.theirs = ours, theirs
        self._below: dict[Concept | Role, list[Goal]] = {}
        self._steps: dict[tuple[_Sought, bool], tuple[list[_Sought], list[Goal]]] = {}

    @cached_property
    def constraints(self) -> list[Constraint]:
        """Our stated constraints that their inclusions do not entail."""
        ours, theirs = self.ours.ontology.theory, self.theirs.ontology.theory
        changed = (each for each in ours.constraints - theirs.constraints if not self.theirs.inclusions.entails(each))
        return sorted(changed, key=constraint_order)

    @cached_property
    def axioms(self) -> list[Goal]:
        """The parts of our other axioms, and our facts, that are not found to follow from their release."""
        mine, other = self.ours.ontology.report.axioms, self.theirs.ontology.report.axioms
        facts, stated = set(other.facts()), {each.axiom for each in other.axioms}
        changed = [each.axiom for each in mine.axioms if each.axiom not in stated]
        changed += (fact_of(fact) for fact in mine.facts() if fact not in facts)
        parts = {part for each in changed if isinstance(each, ax.LogicalAxiom) for part in simplest_parts(each)}
        meaning = Weakening(self.ours.ontology.reading.kinds).meaning
        beyond = (part for part in parts if isinstance(part, ax.LogicalAxiom) and not meaning(part).whole)
        return self.theirs.unproven(sorted((each for each in beyond if not ex.is_about_anonymous(each)), key=order))

    def __bool__(self) -> bool:
        return bool(self.constraints or self.axioms)

    # Among some terms

    def among(self, terms: Collection[str]) -> list[Goal]:
        """Enough of our entailments among these terms to give all that their release lacks."""
        if not self:
            return []
        theory, theirs = self.ours.ontology.theory, self.theirs.ontology.theory
        vocabulary = {term: theory.vocabulary[term] for term in sorted(terms) if term in theory.vocabulary}
        part = restricted(theory, vocabulary, MAX_CONSTRAINTS)
        if self.ours.layer and len(classes := [term for term, kinds in vocabulary.items() if kinds & CLASS]) > 1:
            part = Theory.of([*part.listed, *self.ours.layer.relations(classes)[0]], part.vocabulary)
        lost: list[Goal] = []
        if not all(map(theirs.entails, part.listed)):
            missing = (each for constraint in minimize(part).constraints for each in not_entailed(constraint, theirs))
            lost = self.theirs.unproven(sorted(pairwise(missing, MAX_SPELLED_OUT), key=constraint_order))
        return lost + [axiom for axiom, own in self._terms_of_axioms if own.issubset(terms)]

    @cached_property
    def _terms_of_axioms(self) -> list[tuple[Goal, frozenset[str]]]:
        named = ((each, each.terms) for each in self.axioms if isinstance(each, ax.LogicalAxiom))
        return [(each, own) for each, terms in named if (own := frozenset(filter(_is_no_built_in, terms)))]

    # For a pattern

    def of(self, asked: Asked, *, by_rules: bool = True) -> Lost:
        """What a pattern for members or links loses. Without `by_rules`, only the certain part is looked for."""
        subject, unnamed = asked.subject, asked.unnamed
        if not self:
            return Lost([], [])
        if subject is None:
            certain = self._of_any(asked.what == "links")
            possible = self._by_any_rule(asked.what == "links") if by_rules else []
            return Lost(certain, [goal for goal in possible if goal not in certain])
        certain = self.lost_below(subject)
        if asked.or_below:
            inside = (each for each in self._of_any(asked.what == "links") if self.ends_below(each, subject))
            certain = list(dict.fromkeys([*certain, *inside]))
        if not by_rules:
            return Lost(certain, [])
        start: _Sought = having(subject.role) if isinstance(subject, AtLeast) else subject
        starts = [start]
        if asked.or_below and isinstance(start, str) and self.ours.rules:
            starts += (each for each in self.ours.rules.below([start]) if isinstance(each, str))
        return Lost(certain, [goal for goal in self._by_rules(starts, unnamed, start) if goal not in certain])

    def _by_rules(self, starts: Iterable[_Sought], unnamed: bool, own: _Sought | None = None) -> list[Goal]:
        """What is lost on the way to these, but for the inclusions in the pattern's `own` concept or role."""
        found: list[Goal] = []
        for sought in sorted(reachable(lambda each: self._step(each, unnamed)[0], starts), key=order):
            found += self._step(sought, unnamed)[1]
            if sought != own and (concept := _as_concept(sought)):
                found += self.lost_below(concept)
        return list(dict.fromkeys(found))

    def ends_below(self, goal: Goal, upper: Concept | Role) -> bool:
        """Whether the upper side of an inclusion is below this, or the inverse of a role that is."""
        if isinstance(goal, RoleInclusion) and isinstance(upper, Role):
            return any(
                self.ours.inclusions.entails(role_inclusion(goal.upper, each)) for each in (upper, upper.inverse())
            )
        return (
            isinstance(goal, Inclusion)
            and not isinstance(upper, Role)
            and self.ours.inclusions.entails(Inclusion(goal.upper, upper))
        )

    def _of_any(self, of_links: bool) -> list[Goal]:
        graph, kinds = self.ours.inclusions.graph, self.ours.ontology.theory.vocabulary
        goals: list[Goal] = [each for each in self.constraints if of_links and type(each) is RoleInclusion]
        for lower, upper in () if of_links else self._arcs:
            above = (
                [upper]
                if isinstance(upper, str)
                else map(graph.nodes.concept, sorted(graph.concepts.above([graph.nodes.index(upper)])))
            )
            goals += (Inclusion(lower, each) for each in above if isinstance(each, str) and kinds[each] & CLASS)
        return self.theirs.unproven(goals, for_answers=True)

    def _by_any_rule(self, of_links: bool) -> list[Goal]:
        def is_given(head: _Sought) -> bool:
            return (
                isinstance(head, Role | ex.HasSelf) or fixed_value(head) is not None
                if of_links
                else not isinstance(head, Role)
            )

        possible = [axiom for head, axioms in self._axioms_by_head.items() if is_given(head) for axiom in axioms]
        if rules := self.ours.rules:
            # A class may give links, and links may give a class.
            if of_links:
                bridges = [each for each in rules.given if fixed_value(each) or isinstance(each, ex.HasSelf)]
            else:
                bridges = [each for each in rules.sought if isinstance(each, ex.Restriction)]
            possible += self._by_rules(bridges, False)
        return list(dict.fromkeys(possible))

    @cached_property
    def _arcs(self) -> list[Inclusion]:
        """The lost inclusions of concepts, with those that a lost inclusion of roles gave."""
        found = [each for each in self.constraints if type(each) is Inclusion]
        for lower, upper in (each for each in self.constraints if type(each) is RoleInclusion):
            found += (
                Inclusion(AtLeast(lower), AtLeast(upper)),
                Inclusion(AtLeast(lower.inverse()), AtLeast(upper.inverse())),
            )
        return found

    @cached_property
    def around_the_arcs(self) -> tuple[set[int], set[int]]:
        """The nodes below a lost arc, and those above one. Only these can be the ends of a lost inclusion."""
        graph = self.ours.inclusions.graph
        lowers, uppers = ([graph.nodes.index(arc[end]) for arc in self._arcs] for end in (0, 1))
        return graph.concepts.below(lowers), graph.concepts.above(uppers)

    def lost_below(self, upper: Concept | Role) -> list[Goal]:
        """The lost inclusions in it, those of the highest concepts first."""
        if upper not in self._below:
            goals = self._roles_below(upper) if isinstance(upper, Role) else self._concepts_below(upper)
            self._below[upper] = self.theirs.unproven(goals, for_answers=True)
        return self._below[upper]

    def _roles_below(self, upper: Role) -> Iterator[Goal]:
        graph = self.ours.inclusions.graph
        if upper.property in graph.nodes.property_index:
            lowers = map(graph.nodes.role, sorted(graph.roles.below([graph.nodes.role_index(upper)])))
            yield from (role_inclusion(lower, upper) for lower in lowers if lower != upper)

    def _concepts_below(self, upper: Concept) -> Iterator[Goal]:
        graph = self.ours.inclusions.graph
        sinking, losing = self.around_the_arcs
        if (node := graph.nodes.greatest_below(upper)) in losing:
            assert node is not None
            below = (graph.concepts.below([node]) & sinking) - {node}
            # What has two values has one, so it says no more to list it.
            lowers = (each for each in sorted(below) if not (graph.nodes.counts_above_one(each) and each - 1 in below))
            first = sorted(lowers, key=lambda each: not below.isdisjoint(graph.concepts.arcs[each]))
            yield from (Inclusion(graph.nodes.concept(each), upper) for each in first)
        ours, theirs = self.ours.taxonomy, self.theirs.taxonomy
        if ours is not None and theirs is not None and isinstance(upper, str) and upper in ours:
            kept = theirs.below(upper) if upper in theirs else {upper}
            yield from (Inclusion(lower, upper) for lower in sorted(ours.below(upper) - kept))

    def _step(self, sought: _Sought, unnamed: bool) -> tuple[list[_Sought], list[Goal]]:
        """What else is sought for its sake, and the lost axioms that gave it members or links."""
        if (sought, unnamed) not in self._steps:
            further = list(self._by_way_of_unnamed(sought)) if unnamed else []
            heads: Collection[_Sought] = ()
            if rules := self.ours.rules:
                heads = (
                    rules.roles_below(sought) if isinstance(sought, Role) else rules.below(self._ways(rules, sought))
                )
                further += self._premises(rules, sought, heads, unnamed)
            axioms = (axiom for head in self._axioms_by_head.keys() & heads for axiom in self._axioms_by_head[head])
            self._steps[sought, unnamed] = (
                further,
                sorted((each for each in axioms if not self._is_moot(each, sought)), key=order),
            )
        return self._steps[sought, unnamed]

    def _ways(self, rules: Rules, sought: ex.Expression) -> list[ex.Expression]:
        """The concept. To have some value, it is also enough to be in a concept that calls for one."""
        if not isinstance(sought, ex.SomeValuesFrom) or sought.filler != THING:
            return [sought]
        roles = rules.roles_below(sought.role)
        return [sought, *(each for each in rules.given if isinstance(each, ex.SomeValuesFrom) and each.role in roles)]

    def _by_way_of_unnamed(self, sought: _Sought) -> Iterator[_Sought]:
        """If the values of a role are in a concept, then whatever must have such a value gives it a member."""
        graph, concept = self.ours.inclusions.graph, _as_concept(sought)
        if concept and not isinstance(concept, Role) and (node := graph.nodes.greatest_below(concept)) is not None:
            below = map(graph.nodes.concept, graph.concepts.below([node]))
            yield from (having(each.role.inverse()) for each in below if isinstance(each, AtLeast))

    def _premises(self, rules: Rules, sought: _Sought, heads: Collection[_Sought], unnamed: bool) -> Iterator[_Sought]:
        if isinstance(sought, Role):
            yield from (
                role
                for head in heads
                if isinstance(head, Role)
                for chain in rules.chains.get(head, ())
                for role in chain
            )
            linking = (each for each in rules.given if isinstance(each, ex.HasSelf | ex.SomeValuesFrom))
            fixed = (each for each in linking if unnamed or isinstance(each, ex.HasSelf) or fixed_value(each))
            yield from (each for each in fixed if each.role in heads or each.role.inverse() in heads)
            return
        upper = _as_concept(sought)
        for head in (each for each in heads if not isinstance(each, Role)):
            # A rule that needs a member of the sought concept adds none.
            yield from (each for body in rules.bodies.get(head, ()) if body.isdisjoint(heads) for each in body)
            if isinstance(head, ex.SomeValuesFrom) and head.filler == THING:
                yield from (role for role in rules.roles_below(head.role) if _gives_values(rules, role, heads))
            if lower := _as_concept(head):
                if not upper or not self.ours.inclusions.entails(Inclusion(lower, upper)):  # type: ignore[arg-type]
                    yield head
            elif isinstance(head, ex.Restriction) and head in rules.sought:
                if any(having(role) in heads for role in rules.roles_above(head.role)):
                    continue  # Any value of that role will do, whatever its class.
                yield head.role
                if isinstance(head, ex.SomeValuesFrom):
                    yield head.filler
            if unnamed:
                yield from self._owners.get(head, ())

    @cached_property
    def _owners(self) -> dict[_Sought, list[_Sought]]:
        """For a concept, the given ones that call for a value in it."""
        found: dict[_Sought, list[_Sought]] = {}
        for concept in self.ours.rules.unnamed() if self.ours.rules else ():
            found.setdefault(concept.filler, []).append(concept)
        return found

    @cached_property
    def _axioms_by_head(self) -> dict[_Sought, list[Goal]]:
        """The lost axioms, under each concept and role to which their rules give members or links."""
        found: dict[_Sought, list[Goal]] = {}
        for axiom in (each for each in self.axioms if isinstance(each, ax.LogicalAxiom)):
            rules = Rules([axiom], self.ours.ontology.reading.kinds)
            heads: set[_Sought] = {*rules.lowers, *rules.bodies}
            heads -= rules.sought - rules.given
            heads.update(
                rules.lower_roles,
                rules.chains,
                rules.facts,
                *(gap.terms or () for gap in rules.gaps if isinstance(axiom, ax.Rule)),
            )
            for head in heads:
                found.setdefault(head, []).append(axiom)
        return found

    def _is_moot(self, axiom: Goal, sought: _Sought) -> bool:
        """Whether all that the axiom applies to is in the sought concept without it."""
        upper = _as_concept(sought)
        if not isinstance(axiom, ax.SubClassOf) or not upper or isinstance(upper, Role):
            return False
        if any(isinstance(each, ex.AllValuesFrom) for each in axiom.walk()):
            return False
        parts = axiom.lower.operands if isinstance(axiom.lower, ex.IntersectionOf) else [axiom.lower]
        return any(self.theirs.inclusions.entails(Inclusion(part, upper)) for part in parts if isinstance(part, str))


def _gives_values(rules: Rules, role: Role, members: Collection[_Sought]) -> bool:
    """Whether a fact or a chain gives a value to something that is in none of these concepts already."""
    has_facts = bool(rules.facts.get(role) or rules.facts.get(role.inverse()))
    return has_facts or any(having(chain[0]) not in members for chain in rules.chains.get(role, ()))


def _as_concept(sought: _Sought) -> Concept | Role | None:
    """The same in the constraints, if they have it."""
    if isinstance(sought, ex.SomeValuesFrom):
        return AtLeast(sought.role) if sought.filler == THING else None
    return sought if isinstance(sought, str | Role) else None


def _is_no_built_in(iri: str) -> bool:
    return not iri.startswith((*RESERVED_NAMESPACES, XSD))
