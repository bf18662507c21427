"""Permanently deletes revisions of a graph."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from lwonto_store.errors import InputError
from lwonto_store.store.graph_names import Name, expand, short
from lwonto_store.store.graphs import GraphStore
from lwonto_store.store.records import Revision


class Pruned(NamedTuple):
    """What `prune` did to a graph."""

    graph: str
    forgotten: tuple[int, ...]
    """The numbers of the revisions that are gone."""
    kept: tuple[int, ...]
    dropped: bool
    """Whether the present graph was dropped too."""
    warnings: tuple[str, ...] = ()

    def to_json(self) -> dict[str, Any]:
        """The outcome as the server reports it."""
        return {key: list(value) if isinstance(value, tuple) else value for key, value in self._asdict().items()}


def prune(store: GraphStore, name: Name, keep: int | None, everything: bool) -> Pruned:
    """Deletes revisions from the catalogue in one write, and then erases them from the caches and the index."""
    if keep is not None and everything:
        raise InputError("Give either keep or all, not both.")
    if keep is not None and keep < 0:
        raise InputError(f"keep is how many of the latest revisions stay, so it cannot be {keep}.")
    graph = expand(name)
    with store.transaction() as transaction:
        view = transaction.view()
        log, head = view.log(name), view.head(name)
        if log and log[0].graph != graph:
            raise InputError(f"{name} names a revision, but prune takes a graph. Name it without '@'.")
        transaction.pruned = forgotten = log if everything else _old_and_untagged(log, keep or 1)
        if dropped := everything and head is not None:
            transaction.drop(name)
        transaction.erases = dropped or bool(forgotten)
    numbers = [revision.revision for revision in log if revision.revision]
    gone = {revision.revision for revision in forgotten}
    warnings = [*store.finish_erasing(), *_derived_graphs_warning(store, graph, log)] if transaction.erases else []
    return Pruned(
        graph,
        tuple(number for number in numbers if number in gone),
        tuple(number for number in numbers if number not in gone),
        dropped,
        tuple(warnings),
    )


def _old_and_untagged(log: Sequence[Revision], keep: int) -> list[Revision]:
    """The last revision always stays, also that of a dropped graph, so no number is ever given out twice."""
    return [revision for revision in log[:-keep] if not revision.tags]


def _derived_graphs_warning(store: GraphStore, graph: str, log: Sequence[Revision]) -> list[str]:
    """A warning of the graphs that were derived from what is gone, since they may hold some of its triples."""
    gone = {revision.hash for revision in log} - {each.hash for each in store.catalogue.revisions(graph)}
    derived = [
        short(head.graph)
        for head in store.heads.values()
        if head.graph != graph and any(source == graph and hash in gone for source, _, hash in head.details.origin)
    ]
    if not derived:
        return []
    return [f"these graphs were derived from what was pruned, and may hold some of it: {', '.join(sorted(derived))}"]
