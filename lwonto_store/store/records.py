"""The records that describe a store's graphs, revisions and writes."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from lwonto_store.ntriples.chunks import Content
from lwonto_store.store.graph_names import short

Origins = tuple[tuple[str, int | None, str], ...]
"""The graph, revision and hash of each stored operand of a derived graph."""


class Details(NamedTuple):
    """A revision's metadata, which is not part of its hash."""

    prefixes: Mapping[str, str] = MappingProxyType({})
    missing_imports: tuple[str, ...] | None = None
    iris: tuple[str, ...] = ()
    """The ontology and version IRIs, by which it may be imported."""
    operation: str | None = None
    origin: Origins = ()
    skipped: int = 0
    unexpanded: int = 0
    imported: tuple[str, ...] = ()
    """These three are as in `Document`. Earlier versions neither write nor read them."""
    began: int = 1
    """The revision with which the graph began. A new graph under a dropped one's name has a later one."""


class Revision(NamedTuple):
    """One state of a graph. For an unversioned graph it has no number, and lasts until the next write."""

    graph: str
    revision: int | None
    content: Content
    time: str
    message: str
    details: Details
    tags: tuple[str, ...] = ()

    @property
    def hash(self) -> str:
        """The SHA-256 that identifies the triples."""
        return self.content.hash

    @property
    def triples(self) -> int:
        """The number of triples."""
        return self.content.size

    @property
    def versioned(self) -> bool:
        """Whether the graph keeps a history."""
        return self.revision is not None

    def to_json(self) -> dict[str, Any]:
        """The revision as a row of `/history`."""
        return {
            "revision": self.revision,
            "hash": self.hash,
            "time": self.time,
            "tags": list(self.tags),
            "message": self.message,
            "triples": self.triples,
            "operation": self.details.operation,
            "origin": [dict(zip(("graph", "revision", "hash"), one, strict=True)) for one in self.details.origin],
        }


class GraphInfo(NamedTuple):
    """A graph as it is now."""

    head: Revision
    moved_on: tuple[str, ...]
    """The graphs that it was derived from and that have since changed or been dropped."""
    tags_of_digits: tuple[str, ...] = ()
    """The tags, of any revision, that can be taken for a revision's number."""

    @property
    def graph(self) -> str:
        """The graph's IRI."""
        return self.head.graph

    @property
    def name(self) -> str:
        """The graph's shortest name, such as `foaf`."""
        return short(self.graph)

    def to_json(self) -> dict[str, Any]:
        """The graph as a row of `/graphs`."""
        return {
            "graph": self.graph,
            "name": self.name,
            "versioned": self.head.versioned,
            **self.head.to_json(),
            "began": self.head.details.began,
            "stale": bool(self.moved_on),
            "moved_on": list(self.moved_on),
            **({"skipped": skipped} if (skipped := self.head.details.skipped) else {}),
            **({"tags_of_digits": list(self.tags_of_digits)} if self.tags_of_digits else {}),
        }


class Written(NamedTuple):
    """What a write did to a graph."""

    graph: str
    revision: int | None
    hash: str
    changed: bool
    created: bool
    warnings: tuple[str, ...] = ()
    """What was repaired, skipped or assumed when the triples were read."""

    def to_json(self) -> dict[str, Any]:
        """The outcome as the server reports it."""
        return self._asdict() | {"warnings": list(self.warnings)}
