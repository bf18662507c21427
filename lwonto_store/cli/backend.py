"""What the commands ask of a store, whether it is a directory or a running server."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

if TYPE_CHECKING:
    from lwonto_store.ntriples.document import Document
    from lwonto_store.verbs import Verb

Json = dict[str, Any]
Warn = Callable[[str], None]


class Operand(NamedTuple):
    """A stored graph's name, or a file's name together with its triples."""

    name: str
    document: Document | None = None


class Target(NamedTuple):
    """Where a result is stored."""

    name: str
    tag: str | None = None
    message: str | None = None
    unversioned: bool = False


class Call(NamedTuple):
    """One use of a verb. A `map` argument is a list of `Alignment` and `Operand`, a `data` argument an `Operand`."""

    verb: Verb
    operands: Sequence[Operand]
    arguments: Mapping[str, Any]
    prefixes: Mapping[str, str]
    format: str
    into: Target | None


class Outcome(NamedTuple):
    """What a verb gave."""

    content: bytes
    """The result in the format that was asked for; nothing if it was stored."""
    holds: bool = True
    """False for a no, or where a check found something: the command then exits 1."""
    reports: Sequence[str] = ()
    """Each operand's reading report, in one line."""
    warnings: Sequence[str] = ()
    written: Json | None = None


class Backend(Protocol):
    """Rows and the results of writes are the JSON of `store.records`."""

    def has(self, name: str) -> bool: ...
    def graphs(self) -> list[Json]: ...
    def log(self, name: str) -> list[Json]: ...
    def export(self, name: str) -> Document: ...
    def find_import(self, iri: str) -> Document | None: ...
    def save(self, document: Document, target: Target) -> Json:
        """Also has the key `report`, with the reading report in one line, unless the graph is unversioned."""

    def tag(self, name: str, tag: str, move: bool) -> Json: ...
    def restore(self, name: str, tag: str | None, message: str | None) -> Json: ...
    def drop(self, name: str) -> None: ...
    def apply(self, call: Call) -> Outcome: ...
    def prefixes(self) -> Mapping[str, str]:
        """Those of the stored graphs."""

    def query(self, text: str, prefixes: Mapping[str, str], warn: Warn) -> Any:
        """Results as pyoxigraph gives them."""

    def update(self, text: str, prefixes: Mapping[str, str], message: str | None, warn: Warn) -> None: ...
    def close(self) -> None: ...


@contextmanager
def opened(arguments: Namespace) -> Iterator[Backend]:
    """The store that the command line names. Read input before and write output after, so that pipes can share it."""
    backend: Backend
    if arguments.server:
        from lwonto_store.cli.remote_backend import RemoteBackend

        backend = RemoteBackend(arguments.server)
    else:
        from lwonto_store.cli.local_backend import LocalBackend

        backend = LocalBackend(arguments.store)
    try:
        yield backend
    finally:
        backend.close()
