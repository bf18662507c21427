"""A copy of some data with all the facts that follow, on which a query needs next to no rewriting."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import LW, XSD
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.value import Value
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import NEVER, Node, Pattern, Triple
from lwonto_store.queries.arranging import arranged
from lwonto_store.queries.paths import AnyBut, Path
from lwonto_store.queries.printer import printed
from lwonto_store.queries.results import changed
from lwonto_store.queries.scope import mentioned
from lwonto_store.reasoning.answering import derivation
from lwonto_store.reasoning.answering.datasets import Dataset, Graphs, may_match, rows_of
from lwonto_store.reasoning.answering.derivation import Derivation, Fact, Identity
from lwonto_store.reasoning.answering.equality import (
    MADE_IRI,
    SameAs,
    constants_of,
    followed_by,
    iris_in,
    leaves_of,
    makes_iris,
    unfollowed,
    with_representatives,
)
from lwonto_store.reasoning.answering.rewriting import Rewritten, Scope, rewritten
from lwonto_store.reasoning.answering.rules import SAME, Gap, Rules
from lwonto_store.reasoning.answering.sets import IS_A, any_of, none_of
from lwonto_store.reasoning.answering.unfolding import anything

_Graph = ox.NamedNode | ox.DefaultGraph
_SHOWN = ox.NamedNode(LW + "shown")


class Derived:
    """The graphs that a query reads, each with what follows from it. `concepts` are those of its blank nodes."""

    def __init__(
        self, rules: Rules, concepts: Collection[ex.Expression], data: Dataset, scope: Scope, same_as: SameAs
    ) -> None:
        self._rules, identity = rules, Identity()
        self._marks = {concept: al.named(f"{LW}member:{at}") for at, concept in enumerate(concepts)}
        graphs, self._gaps = _read(data, scope)
        derivations = {graph: Derivation(rules, triples, identity) for graph, triples in graphs.items()}

        def facts() -> dict[_Graph, set[Fact]]:
            return {graph: each.facts(self._marks) for graph, each in derivations.items()}

        shown = facts() if same_as == "none" else None
        followed = followed_by(rules, "stated" if same_as == "stated" else "all")
        while sum(each.equate(followed) for each in derivations.values()):
            pass
        others = [] if same_as == "stated" else [each for each in rules.equating if each not in followed]
        is_open = (each for each in others if any(any(one.groups(each)) for one in derivations.values()))
        self._gaps += [Gap(SAME, rules.equating[each]) for each in is_open]
        self._merged = {name for each in identity.replaced for name in (each, identity.find(each))}
        self.representatives: dict[Any, Any] = {}
        """The name under which each other name of an individual is shown."""
        self._unsettled: Graphs | None = None
        """The facts that equal names would change, if they were followed."""
        if shown is None:
            shown, self.representatives = facts(), {each: identity.find(each) for each in identity.replaced}
        elif self._merged:
            unsettled = {
                graph: {*(new - shown[graph]), *filter(self._has_merged, shown[graph])}
                for graph, new in facts().items()
            }
            self._unsettled = Graphs(_stored(unsettled).query)
        self._store = _stored(shown)

    def _has_merged(self, fact: Fact) -> bool:
        return fact[0] in self._merged or fact[2] in self._merged

    def rewritten(self, scope: Scope) -> Rewritten:
        """The query as it reads this copy."""
        query, gaps, asked = rewritten(scope, _Lookup(self._rules, self._marks, scope.fresh()))
        here = Scope(query := query.replace(default_graphs=(), named_graphs=()))
        if self._unsettled is not None:
            leaves = here.anywhere(al.Distinct(any_of(leaves_of(query)), ()))
            if not self._merged.isdisjoint(constants_of(query)) or may_match(self._unsettled, here, leaves):
                gaps.append(unfollowed("owl:sameAs, a key or a functional property makes two names one individual"))
        if self.representatives:
            query = with_representatives(query, lambda name: self.representatives.get(name, name))
            if makes_iris(query):
                gaps.append(Gap(MADE_IRI))
        return Rewritten(query, [*gaps, *(self._gaps if asked else ())], asked)

    def results(self, query: al.Query, as_written: al.Query) -> Any:
        """The results of what `rewritten` gave. An individual is shown under the first name that the user wrote."""
        used = iris_in(as_written) if self.representatives else []
        first = {self.representatives.get(each, each): each for each in reversed(used)}
        if not (shown := {one: other for one, other in first.items() if one != other}):
            return self._store.query(printed(arranged(query)))
        text = printed(arranged(_reading_shown_names(query)))
        return changed(self._store.query(text, custom_functions={_SHOWN: lambda term: shown.get(term, term)}), shown)


def _reading_shown_names(form: Any) -> Any:
    """The form in which all that depends on the spelling of an IRI reads the name that is shown."""
    if type(form) is tuple:
        return tuple(map(_reading_shown_names, form))
    if not isinstance(form, Value) or isinstance(form, Triple | al.Values):
        return form
    form = type(form)(*map(_reading_shown_names, form.fields()))
    if isinstance(form, al.Ordering):
        return form.replace(expression=al.call(_SHOWN, form.expression))
    if isinstance(form, al.Call) and form.function in ("STR", al.named(XSD + "string")):
        return form.replace(arguments=(al.call(_SHOWN, *form.arguments),))
    return form


def _read(data: Dataset, scope: Scope) -> tuple[dict[_Graph, list[Fact]], list[Gap]]:
    graph, *ends = map(ox.Variable, "gspo")
    triple = al.Distinct(Triple(*ends), tuple(ends))
    branches = (
        triple
        if name is None
        else al.Graph(graph, triple)
        if mentioned(name)
        else al.Extend(al.Graph(name, triple), graph, name)
        for name in scope.graphs
    )
    rows, gaps = rows_of(data, scope, al.Select(al.union(branches), (graph, *ends), limit=derivation.MAX_FACTS + 1))
    if len(rows) > derivation.MAX_FACTS:
        raise LimitError(f"the data has more than {derivation.MAX_FACTS:,} triples")
    graphs: dict[_Graph, list[Fact]] = defaultdict(list, {ox.DefaultGraph(): []} if None in scope.graphs else {})
    for name, subject, predicate, value in rows:
        graphs[name or ox.DefaultGraph()].append((subject, predicate, value))
    return graphs, list(map(Gap, gaps))


def _stored(graphs: Mapping[_Graph, Iterable[Fact]]) -> ox.Store:
    store = ox.Store()
    store.bulk_extend(ox.Quad(*fact, graph) for graph, facts in graphs.items() for fact in facts)
    return store


class _Lookup:
    """Finds what the copy states. The marks of the query's own concepts are kept from its variable properties."""

    def __init__(
        self, rules: Rules, marks: Mapping[ex.Expression, ox.NamedNode], fresh: Callable[[str], ox.Variable]
    ) -> None:
        self.rules, self.fresh, self.gaps = rules, fresh, list[Gap]()
        self._marks, self._hidden = marks, tuple(each.value for each in marks.values())

    def members(self, node: Node, goals: Sequence[ex.Expression]) -> Pattern:
        (goal,) = goals
        if goal == THING or (not isinstance(node, ox.Variable) and goal in self.rules.above([THING])):
            return anything(self.rules, node, self.fresh)
        if isinstance(goal, str):
            return Triple(node, IS_A, al.named(goal))
        return Triple(node, Role(self._marks[goal].value), node)

    def links(self, subject: Node, role: Role, value: Node) -> Pattern:
        return Triple(subject, role, value)

    def any_type(self, node: Node, type_: ox.Variable) -> Pattern:
        return Triple(node, IS_A, type_)

    def any_link(self, subject: Node, predicate: ox.Variable, value: Node) -> Pattern:
        return none_of(Triple(subject, predicate, value), predicate, self._hidden)

    def step(self, step: Role | AnyBut) -> Path:
        return step if isinstance(step, Role) else step.replace(properties=(*step.properties, *self._hidden))

    def added_nodes(self, one: Node, other: Node, *, are_individuals: bool) -> Pattern:
        return NEVER

    def implied(self, role: Role) -> set[ex.Expression]:
        return set()
