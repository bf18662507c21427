"""What each source can give for each triple pattern of a query: through its map, its own ontology and its names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

import pyoxigraph as ox

from lwonto_store.integration.federation.steps import STAY, is_repeated, links_of, triples_in, with_triples
from lwonto_store.integration.federation.views import View
from lwonto_store.integration.federation.vocabulary import Vocabularies, term_of
from lwonto_store.integration.mapping.definitions import DefinedTerm, iri_of
from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.queries import paths
from lwonto_store.queries.algebra import NEVER, Node, Pattern, Triple
from lwonto_store.queries.scope import Fresh, mentioned
from lwonto_store.reasoning.answering.answerer import Answerer
from lwonto_store.reasoning.answering.rules import Rules
from lwonto_store.reasoning.answering.sets import IS_A, any_of

_FROM, _TO = ox.Variable("lwonto_from"), ox.Variable("lwonto_to")


class Translator:
    """Translates the patterns of one query. It notes in `gaps` why the sources' own ontologies may give more.

    `aliases` gives all our names for an individual. The variables in `named` stand only for what the data
    names; the others may also be a value that is only known to exist.
    """

    def __init__(
        self,
        views: Sequence[View],
        own_ontologies: Mapping[str, Answerer],
        vocabularies: Vocabularies,
        fresh: Fresh,
        aliases: Callable[[Any], Iterable[Any]],
        named: Collection[ox.Variable],
    ) -> None:
        self.views, self.fresh, self._own, self._vocabularies = views, fresh, own_ontologies, vocabularies
        self._aliases, self._named = aliases, {*named, _FROM, _TO}
        self._patterns: dict[Triple, dict[View, Pattern]] = {}
        self._joined, self._linked = {_FROM, _TO}, set[ox.Variable]()
        self.terms: set[str | None] = set()
        """The classes and properties that any source was considered for. None stands for all."""
        self.gaps: list[str] = []

    def prepare(self, form: Any, more: Collection[Any] = ()) -> None:
        """Translates the triples in a form, and asks the sources which terms of those, and of `more`, they have."""
        self._joined |= _joining(form)
        self._linked |= mentioned([each for each in triples_in(form) if each.predicate != IS_A])
        if any(is_repeated(each) and not mentioned(each) <= self._named for each in triples_in(form)):
            self._named -= {_FROM, _TO}  # The path may end at a value that has no name, and so may its steps.
        leaves = [each for triple in triples_in(form) for each in self._links(triple) if each not in self._patterns]
        found = {leaf: {view: self._translated(view, leaf) for view in self.views} for leaf in dict.fromkeys(leaves)}
        terms = {view: self._terms_in([own[view] for own in found.values()]) for view in self.views}
        self.terms.update(
            None if term is None or term == IS_A else iri_of(term) for each in terms.values() for term in each
        )
        self._vocabularies.learn({view: [*more, *terms[view]] for view in self.views})
        for leaf, own in found.items():
            pruned = {view: self._pruned(view, pattern) for view, pattern in own.items()}
            self._patterns[leaf] = {view: pattern for view, pattern in pruned.items() if pattern != NEVER}
            for name in (view.name for view in self._patterns[leaf] if view.name in self._own):
                self.gaps += (f"in the source {name}, {gap}" for gap in self._own[name].equality_gaps)

    def patterns(self, leaf: Triple) -> dict[View, Pattern]:
        """The sources that may have a match of a prepared link, each with the pattern to ask it."""
        return self._patterns[leaf]

    def views_of(self, leaf: Triple) -> list[View]:
        """The sources that may have a match of a prepared triple, or a step of its path."""
        return list(dict.fromkeys(view for link in self._links(leaf) for view in self._patterns[link]))

    def step(self, step: Role | paths.AnyBut) -> tuple[Pattern, ox.Variable, ox.Variable]:
        """The links of one step of a path, read forwards, and their two ends."""
        forward = paths.inverse(step) if step.inverted else step
        return links_of(_FROM, forward, _TO, lambda _: ox.Variable("lwonto_link")), _FROM, _TO

    def path(self, view: View, leaf: Triple) -> Pattern | None:
        """A repeated path in a source's terms. None if one of its steps is more there than a choice of properties."""
        assert isinstance(leaf.predicate, paths.Repeat)
        own: dict[Role | paths.AnyBut, paths.Path] = {}
        for step in paths.steps_of(leaf.predicate):
            (link,) = triples_in(self.step(step)[0])
            branches = al.branches_of(self._patterns[link].get(view, NEVER))
            roles = [_as_role(branch) for branch in branches]
            if isinstance(step, paths.AnyBut) or not roles or None in roles:
                return None
            choice = paths.choice(role for role in roles if role)
            own[step] = paths.inverse(choice) if step.inverted else choice
        return self._spelled(view, leaf.replace(predicate=paths.with_steps(leaf.predicate, own.__getitem__)))

    def names(self, view: View, term: Any) -> list[Any]:
        """The source's names for an individual of the query."""
        return [name for alias in self._aliases(term) for name in view.theirs(alias)]

    def _links(self, triple: Triple) -> list[Triple]:
        if isinstance(triple.predicate, Role | ox.Variable) or triple.predicate == STAY:
            return [triple]
        return [link for step in paths.steps_of(triple.predicate) for link in triples_in(self.step(step)[0])]

    def _terms_in(self, form: Any) -> list[DefinedTerm | None]:
        return [term_of(link) for triple in triples_in(form) for link in self._links(triple)]

    def _spelled(self, view: View, leaf: Triple) -> Pattern:
        subjects = self.names(view, leaf.subject)
        values = [leaf.value] if leaf.predicate == IS_A else self.names(view, leaf.value)
        return any_of(Triple(subject, leaf.predicate, value) for subject in subjects for value in values)

    def _translated(self, view: View, leaf: Triple) -> Pattern:
        pattern = with_triples(self._spelled(view, leaf), lambda each: view.pattern(each, self.fresh))
        own = self._own.get(view.name)
        return pattern if own is None else with_triples(pattern, lambda each: self._under(own, view, each, pattern))

    def _under(self, own: Answerer, view: View, triple: Triple, around: Pattern) -> Pattern:
        """A triple of a source's vocabulary under that source's own ontology."""
        term = term_of(triple)
        if term is not None and term != IS_A and iri_of(term) not in own.ontology.terms:
            return triple
        ends = [end for end in (triple.subject, triple.value) if isinstance(end, ox.Variable)]
        open_ends = [end for end in ends if end not in self._named]
        lone = [end for end in open_ends if end not in self._joined and triple in al.branches_of(around)]
        # The class of a value is no gap of its own if a link leads to that value, since the link then tells.
        told = self._linked if triple.predicate == IS_A else ()
        if _may_reach_unnamed(own.program.rules, triple, set(open_ends).difference(lone, told)):
            value = f"a value of <{term.property}>" if isinstance(term, Role) else "a value"
            self.gaps.append(f"in the source {view.name}, {value} that is only known to exist is not joined")
        plan = own.rewrite(
            al.Query("ASK", al.Select(al.with_terms(triple, lambda node: ox.BlankNode() if node in lone else node)))
        )
        self.gaps += [f"in the source {view.name}, {gap}" for gap in plan.standing.gaps]
        block, kept = plan.query.select.pattern, mentioned(triple).difference(lone)
        assert isinstance(block, al.Distinct)
        names: dict[Node, Node] = {each: self.fresh("value") for each in sorted(mentioned(block) - kept, key=str)}
        return al.with_terms(block, lambda node: names.get(node, node)).pattern

    def _pruned(self, view: View, pattern: Pattern) -> Pattern:
        return with_triples(pattern, lambda each: each if self._vocabularies.may_have(view, term_of(each)) else NEVER)


def _may_reach_unnamed(rules: Rules, link: Triple, ends: Collection[ox.Variable]) -> bool:
    """Whether the rules call for a value with no name that one of these ends of a triple could be."""
    roles = {upper for each in rules.unnamed() for upper in rules.roles_above(each.role)} if ends else set()
    if link.predicate == IS_A:
        return bool(roles) and link.subject in ends
    if not isinstance(role := link.predicate, Role):
        return bool(roles)
    return (link.value in ends and role in roles) or (link.subject in ends and role.inverse() in roles)


def _as_role(pattern: Pattern) -> Role | None:
    if not isinstance(pattern, Triple) or not isinstance(pattern.predicate, Role):
        return None
    ends = pattern.subject, pattern.value
    return pattern.predicate if ends == (_FROM, _TO) else pattern.predicate.inverse() if ends == (_TO, _FROM) else None


def _joining(form: Any) -> set[ox.Variable]:
    """The variables whose values matter: those that a block gives, or that two parts or a condition share."""
    found: set[ox.Variable] = set()
    for part in al.within(form):
        if isinstance(part, al.Distinct):
            found.update(part.variables)
        elif isinstance(part, al.Filter | al.Extend):
            found |= mentioned(part.fields()[1:])
        elif isinstance(part, al.Join | Triple):
            pieces = part.parts if isinstance(part, al.Join) else part.fields()
            uses = Counter(variable for piece in pieces for variable in mentioned([piece]))
            found.update(variable for variable, number in uses.items() if number > 1)
    return found
