"""Whether two names that mean one individual could change the answer to a query.

They could only if the data or the ontology does make two names equal, and one of those is in a triple that the
rewritten query reads. Both are asked of the data, so an owl:sameAs about other things leaves the answer complete.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal, NamedTuple, assert_never

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import XSD
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import SAME_AS, THING
from lwonto_store.owl.value import Value
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import ALWAYS, Node, Pattern, Triple, call
from lwonto_store.queries.paths import steps_of
from lwonto_store.queries.scope import Fresh
from lwonto_store.reasoning.answering.datasets import Dataset, may_match
from lwonto_store.reasoning.answering.relevance import leading_to, relevant_gaps
from lwonto_store.reasoning.answering.rewriting import Scope
from lwonto_store.reasoning.answering.rules import SAME, Equating, Gap, Key, Limit, Listed, Rules, Same, roles_of
from lwonto_store.reasoning.answering.sets import IS_A, all_of, any_of, constants, none_of, not_literal, table
from lwonto_store.reasoning.answering.unfolding import CannotUnfoldError, Unfolding

SameAs = Literal["none", "stated", "all"]
"""Which equalities are followed. With "stated", two names differ unless owl:sameAs links them."""
MADE_IRI = "a name that IRI() makes is not taken as one with its other names"
_STATED = 2
"""The first two causes are owl:sameAs, in the data and in the ontology."""
_NAME, _OTHER, _OWNER, _FROM, _LINK, _TO = map(ox.Variable, ("name", "other", "owner", "from", "link", "to"))


def unfollowed(what: str, same_as: SameAs = "none") -> Gap:
    """The gap of an equality that could be followed."""
    return Gap(f"{what}, which is not followed" + (" (use --same-as)" if same_as == "none" else " in this query"))


def followed_by(rules: Rules, same_as: SameAs) -> list[Equating]:
    """The axioms that make names equal in such a derivation. The others leave open which two are."""
    is_definite = (
        each for each in rules.equating if isinstance(each, Key) or (isinstance(each, Limit) and each.number == 1)
    )
    return [*(each for each in rules.equating if isinstance(each, Same)), *(is_definite if same_as == "all" else ())]


class Cause(NamedTuple):
    """One way in which names can be equal. Its patterns bind ?name."""

    gap: Gap
    equal: Pattern
    """The names that it makes equal to another."""
    candidates: Pattern = al.NEVER
    """The names that it could make equal, once others are."""
    premises: Pattern = al.NEVER
    """The names that would let it do so, if they were equal to another."""


class Equalities:
    """The causes of equal names under some rules. `undecided` has the gaps of those that no query can rule out."""

    def __init__(self, rules: Rules, same_as: SameAs) -> None:
        self._rules, self._same_as = rules, same_as
        stated = any_of([Triple(_NAME, Role(SAME_AS), _OTHER), Triple(_OTHER, Role(SAME_AS), _NAME)])
        listed = [
            [one] for each in rules.equating if isinstance(each, Same) and each.members[1:] for one in each.members
        ]
        self._causes = [
            Cause(unfollowed("the data has owl:sameAs", same_as), al.where(stated, _differ(_NAME, _OTHER))),
            Cause(unfollowed("the ontology has owl:sameAs", same_as), table([_NAME], constants(listed))),
        ]
        self._others = (
            {} if same_as == "stated" else {k: v for k, v in rules.equating.items() if not isinstance(k, Same)}
        )
        self.undecided = [Gap(SAME, axiom) for each, axiom in self._others.items() if self._is_undecided(each)]
        for equating, axiom in () if self.undecided else self._others.items():
            try:
                self._causes.append(self._cause(equating, Gap(SAME, axiom)))
            except (CannotUnfoldError, LimitError):
                self.undecided.append(Gap(SAME, axiom, is_derivable=True))
                break

    def _is_undecided(self, equating: Limit | Key | Listed) -> bool:
        """Whether more may follow about its premises than the rules give."""
        asked = {equating.owner, *(role.property for role in roles_of(equating))}
        if isinstance(equating, Limit):
            asked.add(equating.filler)
        if isinstance(equating, Listed):
            needed = leading_to(self._rules, asked)
            if any(each.filler in needed or each.role.property in needed for each in self._rules.unnamed()):
                return True
        return any(not gap.is_derivable for gap in relevant_gaps(self._rules, asked))

    def _cause(self, equating: Limit | Key | Listed, gap: Gap) -> Cause:
        unfolding = Unfolding(self._rules, Fresh(), is_strict=True)

        def is_in(node: Node, concept: ex.Expression) -> Pattern:
            return ALWAYS if concept == THING else unfolding.members(node, [concept])

        match equating:
            case Limit(owner, role, _, filler):
                one, other = (
                    all_of([unfolding.links(_OWNER, role, each), is_in(each, filler)]) for each in (_NAME, _OTHER)
                )
                candidates = not_literal(all_of([one, is_in(_OWNER, owner)]), _NAME)
                links = unfolding.links(_OWNER, role, _TO)
                premises = any_of(
                    [_read_by(links, but=_TO), _read_by(all_of([is_in(_NAME, filler), is_in(_OWNER, owner)]))]
                )
                return Cause(gap, al.where(all_of([candidates, other]), _differ(_NAME, _OTHER)), candidates, premises)
            case Key(owner, roles):
                keys = [unfolding.fresh("key") for _ in roles]

                def keyed(node: ox.Variable) -> Pattern:
                    values = [unfolding.fresh("value") for _ in roles]
                    pattern = all_of(
                        [
                            is_in(node, owner),
                            *(unfolding.links(node, *each) for each in zip(roles, values, strict=True)),
                        ]
                    )
                    pattern = al.Distinct(pattern, (node, *values))
                    for key, value in zip(keys, values, strict=True):
                        pattern = al.Extend(pattern, key, _loosely(value))
                    return pattern

                candidates = keyed(_NAME)
                return Cause(
                    gap,
                    al.where(al.join([candidates, keyed(_OTHER)]), _differ(_NAME, _OTHER)),
                    candidates,
                    _read_by(candidates),
                )
            case Listed(owner):
                members, listed = is_in(_OTHER, owner), [each for each in owner.members if isinstance(each, str)]
                strays = [none_of(is_in(node, owner), node, listed) for node in (_NAME, _OTHER)]
                equal = any_of([strays[0], all_of([strays[1], table([_NAME], constants([each] for each in listed))])])
                return Cause(gap, equal, is_in(_NAME, owner), _read_by(members))
        assert_never(equating)

    def on_any_data(self) -> list[Gap]:
        """The gaps of a rewriting for data that we do not see, and that is taken to have no owl:sameAs."""
        counted = (each for each in self._rules.equating if isinstance(each, Same) or each in self._others)
        return [Gap(SAME, self._rules.equating[each]) for each in counted]

    def active(self, data: Dataset, scope: Scope) -> list[Cause]:
        """The causes that do make two names equal in the graphs that a query reads."""
        causes = self._causes if data.may_hold_same_as else self._causes[_STATED:]
        return _those(causes, lambda some: may_match(data, scope, _names(scope, (each.equal for each in some))))

    def gaps(self, active: Sequence[Cause], data: Dataset, scope: Scope, query: al.Query) -> list[Gap]:
        """The gaps of those active causes that could change the answer to a rewritten query."""

        def meet(one: Iterable[Pattern], other: Iterable[Pattern]) -> bool:
            return may_match(data, scope, all_of([_names(scope, one, "a"), _names(scope, other, "b")]))

        read = [_read_by(query)] if active else []
        found = _those(active, lambda causes: meet((each.equal for each in causes), read))
        if active and not found and meet((each.equal for each in active), (each.premises for each in self._causes)):
            found = list(active) if meet((each.candidates for each in self._causes), read) else []
        return [each.gap._replace(is_derivable=self._same_as != "none") for each in found]


def _those(causes: Sequence[Cause], holds: Callable[[Sequence[Cause]], bool]) -> list[Cause]:
    """The causes of which something holds. Mostly it holds of none, which takes one question."""
    causes = [each for each in causes if each.equal != al.NEVER]
    if not causes or not holds(causes):
        return []
    return causes if len(causes) == 1 else [each for each in causes if holds([each])]


def _names(scope: Scope, patterns: Iterable[Pattern], graph: str = "graph") -> Pattern:
    pattern = any_of(patterns)
    return pattern if pattern == al.NEVER else scope.anywhere(al.Distinct(pattern, (_NAME,)), ox.Variable(graph))


def _differ(one: ox.Variable, other: ox.Variable) -> al.Expression:
    return al.operation("!", call("SAMETERM", one, other))


def _loosely(value: ox.Variable) -> al.Expression:
    """An expression that is the same for all terms of one value, and for a few more."""
    as_text = call("IF", call("ISLITERAL", value), call("STR", value), value)
    return call("IF", call("ISNUMERIC", value), call(al.named(XSD + "double"), value), as_text)


def leaves_of(form: Value, but: ox.Variable | None = None) -> Iterator[Triple]:
    """A pattern for each kind of triple that it reads, between ?from and ?to. The end `but` is left as it is."""
    for triple in (each for each in al.within(form) if isinstance(each, Triple)):
        if isinstance(triple.predicate, Role | ox.Variable):
            ends = ((triple.subject, _FROM), (triple.value, _TO))
            subject, value = (
                _OTHER if end == but else end if isinstance(end, al.Constant) else own for end, own in ends
            )
            yield Triple(subject, triple.predicate if isinstance(triple.predicate, Role) else _LINK, value)
        else:
            yield from (
                Triple(_FROM, step if isinstance(step, Role) else _LINK, _TO) for step in steps_of(triple.predicate)
            )


def with_representatives(query: al.Query, name: Callable[[Any], Any]) -> al.Query:
    """The query with each individual under the name that the data has. Classes and graphs keep theirs."""

    def change(pattern: Pattern) -> Pattern:
        if isinstance(pattern, Triple) and pattern.predicate == IS_A:
            return pattern.replace(subject=name(pattern.subject))
        if isinstance(pattern, al.Graph):
            return al.Graph(pattern.name, change(pattern.pattern))
        return al.with_terms(pattern, name, change)

    return query.replace(select=change(query.select))


def iris_in(query: al.Query) -> list[ox.NamedNode]:
    """The IRIs that a query names. Of two names for one individual, the earlier is shown."""
    return [each for each in al.within([query.select, query.template]) if isinstance(each, ox.NamedNode)]


def makes_iris(query: al.Query) -> bool:
    """Whether it computes names, which `with_representatives` cannot replace."""
    return any(isinstance(each, al.Call) and each.function in ("IRI", "URI") for each in al.within(query))


def constants_of(form: Value) -> set[Any]:
    """The IRIs that it names as individuals."""
    parts = list(al.within(form))
    triples = [each for each in parts if isinstance(each, Triple)]
    of_terms = {each.value if each.predicate == IS_A else each.predicate for each in triples}
    found: set[Any] = set()
    for part in parts:
        if isinstance(part, al.Values):
            columns = [at for at, each in enumerate(part.variables) if each not in of_terms]
            found.update(row[at] for row in part.rows for at in columns)
        elif isinstance(part, Triple) and part.predicate == IS_A:
            found.add(part.subject)
        elif isinstance(part, Triple | al.Extend | al.Binding):
            found.update(part.fields())
        elif isinstance(part, al.Call | al.Operation):
            found.update(part.fields()[1])
    return {each for each in found if isinstance(each, ox.NamedNode)}


def _read_by(form: Value, but: ox.Variable | None = None) -> Pattern:
    """The pattern that ?name is one of its constants, or an end of a triple that it reads."""
    branches = [table([_NAME], ([each] for each in constants_of(form)))]
    for leaf in dict.fromkeys(leaves_of(form, but)):
        if leaf.subject == _FROM:
            branches.append(leaf.replace(subject=_NAME))
        if leaf.value == _TO:
            branches.append(leaf.replace(value=_NAME))
    return any_of(branches)
