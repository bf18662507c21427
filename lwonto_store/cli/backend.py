"""What the commands ask of a store, whether it is a directory or a running server."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from lwonto_store.errors import InputError

if TYPE_CHECKING:
    from lwonto_store.answer import Answer
    from lwonto_store.ntriples.document import Document
    from lwonto_store.verbs import Verb

Json = dict[str, Any]


class FileOrGraph(NamedTuple):
    """A stored graph's name, or a file's name together with its triples."""

    name: str
    document: Document | None = None


class Target(NamedTuple):
    """Where a result is stored."""

    name: str
    tag: str | None = None
    message: str | None = None
    unversioned: bool = False


class VerbCall(NamedTuple):
    """One use of a verb. A `data` argument is a `FileOrGraph`; a `map` is a list of those and of `Alignment`."""

    verb: Verb
    operands: Sequence[FileOrGraph]
    arguments: Mapping[str, Any]
    prefixes: Mapping[str, str]
    format: str
    """Empty if the caller writes the answer itself."""
    into: Target | None
    overwritten: int | None = None
    """The index of the operand whose file the result replaces, if there is one."""

    @property
    def inputs(self) -> list[FileOrGraph]:
        """The operands, and the files and graphs among the arguments."""
        lists = [value if isinstance(value, list) else [value] for value in self.arguments.values()]
        return [*self.operands, *(each for values in lists for each in values if isinstance(each, FileOrGraph))]


class VerbOutput(NamedTuple):
    """What a verb gave."""

    content: bytes
    """The result in the format that was asked for; nothing if it was stored."""
    holds: bool = True
    """False for a no, or where a check found something: the command then exits 1."""
    reports: Sequence[str] = ()
    """Each operand's reading report, in one line."""
    warnings: Sequence[str] = ()
    written: Json | None = None
    answer: Answer | None = None
    """A question's answer, if the verb ran in this process."""


class Backend(Protocol):
    """Rows and the results of writes are the JSON of `store.records`."""

    def has(self, name: str) -> bool:
        """Whether the graph, or its revision, is stored."""

    def graphs(self) -> list[Json]:
        """A row for each stored graph."""

    def log(self, name: str) -> list[Json]:
        """A row for each revision of a graph."""

    def export(self, name: str) -> Document:
        """A graph's triples, as they were loaded."""

    def find_import(self, iri: str) -> Document | None:
        """The stored ontology that an `owl:imports` of this IRI means."""

    def save(self, document: Document, target: Target) -> Json:
        """Stores triples. Unless the graph is unversioned, the result has the reading report's line as `report`."""

    def tag(self, name: str, tag: str, move: bool) -> Json:
        """Names a revision, and gives its row."""

    def untag(self, name: str, tag: str) -> Json:
        """Removes a tag, and gives the row of the revision that had it."""

    def restore(self, name: str, tag: str | None, message: str | None) -> Json:
        """Makes an earlier revision the present one."""

    def drop(self, name: str) -> None:
        """Removes a graph, and keeps its history."""

    def prune(self, name: str, keep: int | None, all: bool) -> Json:
        """Erases old revisions of a graph, or all of it."""

    def apply(self, call: VerbCall) -> VerbOutput:
        """Runs a verb, and stores its result if the call says where."""

    def prefixes(self) -> Mapping[str, str]:
        """The prefixes of the stored graphs."""

    def skipped(self) -> Mapping[str, int]:
        """For each graph that was loaded with some parts skipped, the number of those parts."""

    def query(self, text: str, prefixes: Mapping[str, str], warn: Callable[[str], None]) -> Any:
        """Results as pyoxigraph gives them."""

    def update(self, text: str, prefixes: Mapping[str, str], message: str | None, warn: Callable[[str], None]) -> None:
        """Runs a SPARQL update."""

    def close(self) -> None:
        """Closes the store, if it was opened."""


def access_token() -> str | None:
    """$LWONTO_TOKEN. An empty variable, which is what an unset one becomes in a compose file, is no token."""
    token = os.environ.get("LWONTO_TOKEN", "").strip()
    if not (token.isascii() and token.isprintable()):
        raise InputError("$LWONTO_TOKEN must be printable ASCII, since it is sent in a header")
    return token or None
