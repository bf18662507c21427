"""A graph as a function receives it: stored or derived, and read only as far as it is used."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from hashlib import blake2b
from typing import TYPE_CHECKING

from lwonto_store.bounded_cache import Cache
from lwonto_store.ntriples.document import Document
from lwonto_store.store.graph_names import DERIVED, short
from lwonto_store.store.records import Origins
from lwonto_store.store.view import View

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_summaries: Cache[str] = Cache(256, 1 << 20)
"""A summary counts the report's axioms, which would make each call on a large ontology slow."""


def derived_iri(*parts: object) -> str:
    """The name of what these parts determine. Equal calls get equal names, in any process."""
    return DERIVED + blake2b(repr(parts).encode(), digest_size=16).hexdigest()


class Operand(ABC):
    """A graph that is the argument of a function."""

    iri: str
    """Its name as a derived graph, which changes whenever its triples do."""
    operation: str
    """How it came about, such as `foaf@2` or `lw:minimize(foaf@2)`."""
    origin: Origins
    """The stored revisions that it is, or came from."""
    prefixes: Mapping[str, str]
    skipped = 0
    """How many parts reading skipped in the files that it came from."""

    _ontology: Ontology | None = None
    _scoped: Ontology | None = None
    _is_read_from_triples = True
    _warnings: tuple[str, ...] = ()

    @abstractmethod
    def document(self) -> Document:
        """The graph as plain triples."""

    @abstractmethod
    def _read(self) -> Ontology: ...

    @property
    def ontology(self) -> Ontology:
        """The constraints that the graph states."""
        if self._ontology is None:
            self._ontology = self._read()
        return self._ontology

    @property
    def warnings(self) -> tuple[str, ...]:
        """What its operation warned of, and what was left out in reading its constraints, if they were read."""
        if not self._is_read_from_triples or self._ontology is None or self._ontology.report.complete:
            return self._warnings
        if (summary := _summaries.get(self.iri)) is None:
            summary = self._ontology.report.summary()
            _summaries.put(self.iri, summary, len(summary))
        return (*self._warnings, f"{self.operation}: {summary}")

    def left_out(self) -> list[str]:
        """For a graph whose triples are read, the line that counts what it leaves out of its operands, if any."""
        return []

    def with_prefixes(self, prefixes: Mapping[str, str]) -> Ontology:
        """The ontology, reading names by these prefixes. A call for each row gets the same one, with its indexes."""
        scoped = self._scoped or self.ontology
        if scoped.prefixes != prefixes:
            scoped = self._scoped = self.ontology.with_prefixes(prefixes)
        return scoped


class StoredOperand(Operand):
    """A stored graph, or one of its revisions, as the argument of a function."""

    def __init__(self, view: View, name: str, revision: int | str | None = None) -> None:
        found = view.find(name, revision)
        self._view, self._address = view, (name, revision)
        self.iri = derived_iri(found.graph, found.revision, view.key(name, revision))
        self.operation = short(found.graph) + (f"@{found.revision}" if found.versioned else "")
        self.origin = ((found.graph, found.revision, found.hash),)
        self.prefixes, self.skipped = found.details.prefixes, found.details.skipped

    def document(self) -> Document:
        return self._view.document(*self._address)

    def _read(self) -> Ontology:
        return self._view.ontology(*self._address)


class DerivedOperand(Operand):
    """The result of a function, as the argument of another."""

    def __init__(
        self, name: str, iri: str, operands: Sequence[Operand], result: Ontology | Document, warnings: Sequence[str]
    ) -> None:
        self.iri, self.prefixes, self._result = iri, result.prefixes, result
        self.operation = f"{name}({', '.join(each.operation for each in operands)})"[:500]
        self.origin = tuple(dict.fromkeys(one for each in operands for one in each.origin))
        self.skipped = sum(each.skipped for each in operands)
        inherited = [warning for each in operands for warning in each.warnings]
        self._warnings = tuple(dict.fromkeys((*inherited, *warnings, *result.warnings)))
        self._is_read_from_triples = isinstance(result, Document)

    def document(self) -> Document:
        return self._result if isinstance(self._result, Document) else self._result.document()

    def left_out(self) -> list[str]:
        result = self._result
        return [] if isinstance(result, Document) or not result.left_out else [f"{self.operation}: {result.left_out}"]

    def _read(self) -> Ontology:
        from lwonto_store.ontology import Ontology

        return Ontology.from_document(self._result) if isinstance(self._result, Document) else self._result
