"""What one release says of anonymous individuals, and whether the other says it too.

`:ann :has [ a :Cat ]` is listed as `:ann Type :has some :Cat`, and is not lost if the new release says more of that cat
or names it. Blank nodes on a cycle, or tied to no name, are listed as `[]`, and no layer judges them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples.nodes import Node, Triple, is_blank, is_iri
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.anonymous import PLACE, Cluster
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.rest import Rest

_MAX_MATCHES = 1_000
"""The matches that are tried for each triple of a cluster. Past that, the cluster counts as not found."""
_MAX_DEPTH = ex.MAX_NESTING // 2

_Pattern = tuple[Node | None, str, Node | None]
"""A triple in which None stands for any node."""


def clusters_beyond(ours: Rest, theirs: Rest) -> Iterator[tuple[Cluster, bool]]:
    """Each cluster that only we have, and whether their facts match it, perhaps with names for its blank nodes."""
    changed = [cluster for key, cluster in ours.clusters.items() if key not in theirs.clusters]
    if changed:
        named = (fact for fact in theirs.facts() if not is_blank(fact[0]) and not is_blank(fact[2]))
        facts = _Facts([*named, *(triple for cluster in theirs.clusters.values() for triple in cluster.triples)])
        yield from ((cluster, facts.hold(cluster.triples)) for cluster in changed)


class _Facts:
    """An index of triples, in which a shape of triples with blank nodes is matched by backtracking."""

    def __init__(self, triples: Iterable[Triple]) -> None:
        self._matching: defaultdict[_Pattern, list[Triple]] = defaultdict(list)
        for triple in triples:
            subject, predicate, value = triple
            for pattern in (triple, (subject, predicate, None), (None, predicate, value), (None, predicate, None)):
                self._matching[pattern].append(triple)

    def _candidates(self, triple: Triple, chosen: dict[Node, Node]) -> list[Triple]:
        subject, value = (chosen.get(node) if is_blank(node) else node for node in (triple[0], triple[2]))
        return self._matching.get((subject, triple[1], value), [])

    def hold(self, shape: list[Triple]) -> bool:
        """Whether each blank node of the shape can stand for some individual, so that all its triples are here."""
        steps = _joined(shape, min(shape, key=lambda triple: len(self._candidates(triple, {}))))
        chosen: dict[Node, Node] = {}
        # Two blank nodes may stand for one individual, but not in one set such as that of `DifferentIndividuals`.
        filled: set[Triple] = set()

        def choices(triple: Triple) -> Iterator[bool]:
            """Tries each match in turn, and takes its choice back before the next."""
            fresh = [at for at in (0, 2) if is_blank(triple[at]) and triple[at] not in chosen]
            for match in self._candidates(triple, chosen):
                choice = {triple[at]: match[at] for at in fresh}
                fits = all(choice[triple[at]] == match[at] and _is_individual(match[at]) for at in fresh)
                if not fits or match in filled:
                    yield False
                    continue
                chosen.update(choice)
                if triple[1].startswith(PLACE):
                    filled.add(match)
                yield True
                filled.discard(match)
                for node in choice:
                    del chosen[node]

        trials = [choices(steps[0])]
        for _ in range(_MAX_MATCHES * len(steps)):
            if (fits := next(trials[-1], None)) is None:
                trials.pop()
                if not trials:
                    break
            elif fits and len(trials) == len(steps):
                return True
            elif fits:
                trials.append(choices(steps[len(trials)]))
        return False


def _is_individual(node: Node) -> bool:
    return is_blank(node) or is_iri(node)


def _joined(shape: list[Triple], first: Triple) -> list[Triple]:
    """The triples from the first on, each after one with which it shares a blank node."""
    touching: defaultdict[Node, list[Triple]] = defaultdict(list)
    for triple in shape:
        for node in filter(is_blank, triple):
            touching[node].append(triple)
    steps = [first]
    for subject, _, value in steps:
        steps += (*touching.pop(subject, ()), *touching.pop(value, ()))
    return list(dict.fromkeys(steps))


def rolled_up(cluster: Cluster) -> ax.ClassAssertion | None:
    """The one axiom that says the same with no anonymous individual, such as `:ann Type :has some :Cat`.

    There is one if the cluster has only types and values, forms a tree, and is tied to a named individual.
    """
    types: defaultdict[ex.Thing, list[ex.Expression]] = defaultdict(list)
    links: defaultdict[ex.Thing, list[tuple[Role, ex.Thing]]] = defaultdict(list)
    for axiom in cluster.axioms:
        match axiom:
            case ax.ClassAssertion(ex.Anonymous() as individual, expression) if not _names_anonymous(expression):
                types[individual].append(expression)
            case ax.PropertyAssertion(subject, role, value):
                links[subject].append((role, value))
                links[value].append((role.inverse(), subject))
            case _:
                return None
    roots = [(name, role, first) for name, own in links.items() if isinstance(name, str) for role, first in own]
    inner = [node for node in links if isinstance(node, ex.Anonymous)]
    ends = sum(isinstance(other, ex.Anonymous) for node in inner for _, other in links[node])
    if not roots or ends != 2 * (len(inner) - 1) or len(inner) > _MAX_DEPTH:
        return None

    def having(subject: ex.Thing, role: Role, value: ex.Thing) -> ex.Expression:
        if not isinstance(value, ex.Anonymous):
            return ex.HasValue(role, value)
        further = [having(value, *link) for link in links[value] if link != (role.inverse(), subject)]
        return ex.SomeValuesFrom(role, ex.joined(ex.IntersectionOf, [*types[value], *further] or [THING]))

    root = min(roots, key=lambda each: (each[1].inverted, each[0]))
    return ax.ClassAssertion(root[0], having(*root))


def _names_anonymous(expression: ex.Expression) -> bool:
    return not isinstance(expression, str) and ex.is_about_anonymous(expression)
