"""An immutable snapshot of the graphs, which resolves names such as `foaf@v1` to revisions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from functools import cached_property, partial
from hashlib import sha256
from typing import TYPE_CHECKING, Any

from lwonto_store.errors import InputError, UnknownGraphError, listing
from lwonto_store.namespaces import LWG, STANDARD_PREFIXES
from lwonto_store.ntriples.around import Needed
from lwonto_store.ntriples.chunks import Content
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.terms import is_iri
from lwonto_store.store.catalogue import Catalogue
from lwonto_store.store.graph_names import DEFAULT, Name, as_number, expand, short, suggestion
from lwonto_store.store.reading_cache import ConstraintGraphs
from lwonto_store.store.records import Details, GraphInfo, Revision

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.owl.theory_reader import Reading

RevisionRef = int | str | None
"""A revision's number, tag or hash; None for the present one."""

IndexQuery = Callable[[Revision, str], bool | list[tuple[Any, ...]] | None]

_HEX = frozenset("0123456789abcdef")

_MIN_TRIPLES_FOR_INDEX = 20_000
"""Below this, reading the triples is faster than opening the index."""
_MIN_HASH_DIGITS = 4


class StoredSource:
    """The triples of a stored ontology, read when they are asked for."""

    def __init__(
        self,
        revision: Revision,
        index_query: Callable[[], IndexQuery | None] = lambda: None,
        keep: Callable[[str, Callable[[], bytes]], bytes] | None = None,
        homes: Callable[[], bytes] = bytes,
    ) -> None:
        self._revision, self._index_query, self.keep = revision, index_query, keep
        self._homes = homes

    def query(self, text: str) -> bool | list[tuple[Any, ...]] | None:
        """The index's answer to plain SPARQL on these triples; None if it does not hold them, or they are few."""
        ask = self._index_query()
        return ask(self._revision, text) if ask and self._revision.triples >= _MIN_TRIPLES_FOR_INDEX else None

    def document(self) -> Document:
        """All the triples of the revision."""
        details = self._revision.details
        text, prefixes = self._revision.content.text(), dict(details.prefixes)
        return Document(
            text, prefixes, (), details.missing_imports, details.skipped, details.unexpanded, details.imported
        )

    def about(self, subjects: Iterable[str]) -> bytes:
        """The lines that have one of these IRIs as their subject."""
        return self._revision.content.about(set(subjects))

    def around(self, subjects: Collection[str] | None, needed: Needed = iter) -> bytes:
        """As `Surroundings.around`. Only the chunks that hold those lines are read."""
        from lwonto_store.store.homes import around

        content = self._revision.content
        return content.text() if subjects is None else around(content, self._homes(), subjects)


class View:
    """The present revision of each graph, and the history behind it."""

    def __init__(
        self,
        catalogue: Catalogue,
        cache: ConstraintGraphs,
        heads: Mapping[str, Revision],
        is_current: Callable[[Iterable[str] | None], bool],
        recorded: Mapping[str, Revision] | None = None,
        index_query: Callable[[], IndexQuery | None] = lambda: None,
    ) -> None:
        self._index_query = index_query  # a weak reference, so that an ontology does not keep its store open
        self._catalogue = catalogue
        self._cache = cache
        self._heads = heads
        self._is_current = is_current
        self._recorded = heads if recorded is None else recorded  # the same, but never synced with an attached store

    def graph_names(self) -> tuple[str, ...]:
        """The named graphs that a query may see."""
        return self._names

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(sorted(name for name in self._heads if name != DEFAULT))

    def is_current(self, names: Iterable[Name] | None = None) -> bool:
        """Whether no write has touched these graphs, or any, since. It is false before a write reaches the index."""
        return self._is_current(None if names is None else map(expand, names))

    @cached_property
    def _declarations(self) -> dict[str, dict[str, list[str]]]:
        found: dict[str, dict[str, list[str]]] = {}
        for graph, head in sorted(self._recorded.items()):
            for prefix, namespace in head.details.prefixes.items():
                found.setdefault(prefix, {}).setdefault(namespace, []).append(graph)
        return found

    @cached_property
    def prefixes(self) -> Mapping[str, str]:
        """The standard prefixes and those of all graphs. In a conflict the majority wins, then the first by name."""
        merged = {prefix: max(uses, key=lambda one: len(uses[one])) for prefix, uses in self._declarations.items()}
        return merged | STANDARD_PREFIXES

    @cached_property
    def prefix_conflicts(self) -> Mapping[str, Mapping[str, list[str]]]:
        """For each prefix that graphs disagree on, its namespaces, each with the graphs that declare it."""
        declared = self._declarations.items()
        return {prefix: uses for prefix, uses in declared if len(uses) > 1 and prefix not in STANDARD_PREFIXES}

    def skipped(self) -> dict[str, int]:
        """For each graph of whose file reading skipped some parts, how many."""
        return {graph: head.details.skipped for graph, head in self._recorded.items() if head.details.skipped}

    def hashes(self) -> dict[str, str]:
        """The hash of each graph's triples, the default graph's too."""
        return {graph: head.hash for graph, head in self._heads.items()}

    def head(self, name: Name) -> Revision | None:
        """The present revision of a graph, or None if there is no such graph."""
        return self._heads.get(expand(name))

    def find(self, name: Name, revision: RevisionRef = None) -> Revision:
        """The revision that `foaf`, `foaf@2`, `foaf@v1` or `foaf@3fa9c1` names."""
        graph = expand(name)
        head = self._heads.get(graph)
        if revision is None and head is None and isinstance(name, str) and "@" in name and not self._last_number(graph):
            before, _, after = name.rpartition("@")
            base = expand(before)
            if not name.endswith(">") and (base.startswith(LWG) or base in self._heads or self._last_number(base)):
                graph, revision, head = base, after, self._heads.get(base)
        if revision is not None:
            return self._resolve(graph, head, revision)
        if head is None and graph == DEFAULT:
            return Revision(DEFAULT, None, Content.of(()), "", "", Details())
        if head is None:
            raise self._unknown(graph)
        return head

    def _last_number(self, graph: str) -> int:
        return self._catalogue.last_number(graph) if is_iri(graph) else 0

    def _unknown(self, graph: str) -> UnknownGraphError:
        name = short(graph)
        if last := self._last_number(graph):
            return UnknownGraphError(
                f"The graph {name} was dropped. Its history is kept: use {name}@{last}, or restore that revision."
            )
        known = [short(other) for other in self.graph_names()]
        hint = suggestion(name, known) or (
            f" It has: {listing(known)}." if known else " It is empty: load a file first."
        )
        return UnknownGraphError(f"The store has no graph {name}.{hint}")

    def _resolve(self, graph: str, head: Revision | None, ref: int | str) -> Revision:
        """The revision that a number, a tag or the start of a hash refers to."""
        name, text = short(graph), str(ref)
        last = head.revision if head and head.revision else self._last_number(graph)
        if not last:
            if head is None and graph != DEFAULT:
                raise self._unknown(graph)
            if head and text == head.hash:
                return head
            raise UnknownGraphError(f"{name} is unversioned, so it has no revision {text}. Name it without one.")
        tags = {tag: number for tag, number in self._catalogue.tags(graph).items() if number <= last}
        stored = [number for number in self._catalogue.numbers(graph) if number < last] + [last]
        numbers = [int(text)] if as_number(text) in stored else []
        if text in tags and not (numbers and isinstance(ref, int)):
            numbers = sorted({*numbers, tags[text]})
        if not numbers and len(text) >= _MIN_HASH_DIGITS and _HEX.issuperset(text.lower()):
            numbers = self._catalogue.numbers_by_hash(graph, text.lower())
        found = [head if head and head.revision == n else self._catalogue.revision(graph, n) for n in numbers]
        if len(found) > 1:
            choices = " or ".join(f"{name}@{one.hash[:12]} (revision {one.revision})" for one in found)
            raise InputError(f"{name}@{text} matches several revisions. Use {choices}.")
        if not found:
            has = f"revision {last}" if len(stored) == 1 else f"revisions {stored[0]} to {last}"
            if len(stored) < last:
                has += ", as some were pruned" if len(stored) > last - stored[0] else ", except some that were pruned"
            hint = suggestion(text, tags) or (f" Its tags: {', '.join(list(tags)[-10:])}." if tags else "")
            raise UnknownGraphError(f"{name} has no revision, tag or hash {text!r}. It has {has}.{hint}")
        return found[0]

    def key(self, name: Name, revision: RevisionRef = None) -> str:
        """A cache key for a revision, which changes when its content or its prefixes do."""
        found = self.find(name, revision)
        unread = found.details.missing_imports, found.details.skipped, found.details.unexpanded, *found.details.imported
        details = sorted(found.details.prefixes.items()), unread
        return sha256(f"{found.hash} {details}".encode()).hexdigest()

    def document(self, name: Name, revision: RevisionRef = None) -> Document:
        """The triples, as they were loaded."""
        return StoredSource(self.find(name, revision)).document()

    def ontology(self, name: Name, revision: RevisionRef = None) -> Ontology:
        """The ontology of a graph, or of one of its revisions."""
        found = self.find(name, revision)
        details = found.details

        def make(reading: Reading) -> Ontology:
            from lwonto_store.ontology import Ontology, Origin

            reading = reading.with_missing_imports(details.missing_imports).with_skipped(details.skipped)
            self._catalogue.keep_after_close(found.content)
            origin = Origin(found.graph, found.revision, found.hash)
            homes = partial(self._cache.homes, found.content)
            source = StoredSource(found, self._index_query, self._cache.file_cache(found.content), homes)
            return Ontology(reading, source, dict(details.prefixes), origin=(origin,))

        unread = details.missing_imports, details.skipped, details.unexpanded
        key = found.graph, found.revision, tuple(details.prefixes.items()), unread, details.imported
        return self._cache.ontology(found.content, key, make)

    def log(self, name: Name) -> list[Revision]:
        """The revisions of a graph, oldest first, also if it was dropped. An unversioned graph has none."""
        graph = expand(name)
        head = self._heads.get(graph)
        if head is None and not self._last_number(graph):
            picked = self.find(name)
            return _up_to(self.log(picked.graph), picked.revision) if picked.revision else []
        tags: dict[int | None, list[str]] = {}
        for tag, number in self._catalogue.tags(graph).items():
            tags.setdefault(number, []).append(tag)
        revisions = _up_to(self._catalogue.revisions(graph), head.revision if head else None)
        return [revision._replace(tags=tuple(tags.get(revision.revision, ()))) for revision in revisions]

    def graphs(self) -> list[GraphInfo]:
        """The named graphs, by name."""
        rows = []
        for head in filter(None, map(self._heads.get, self.graph_names())):
            every = self._catalogue.tags(head.graph)
            tags = tuple(tag for tag, number in every.items() if number == head.revision)
            moved_on = {
                graph
                for graph, _, hash in head.details.origin
                if graph != head.graph and hash != getattr(self._heads.get(graph), "hash", None)
            }
            rows.append(GraphInfo(head._replace(tags=tags), tuple(sorted(moved_on)), tuple(filter(as_number, every))))
        return rows

    def dropped(self) -> list[GraphInfo]:
        """The graphs that were dropped and can be restored, each at its last revision."""
        return [GraphInfo(last, ()) for last in self._catalogue.dropped() if last.graph not in self._heads]

    def find_import(self, iri: str) -> Document | None:
        """The stored ontology with this ontology IRI, version IRI or name. A present graph comes before a past one."""
        for wanted in (iri, iri[:-1]) if iri.endswith(("#", "/")) else (iri, iri + "#", iri + "/"):
            heads = [head for _, head in sorted(self._recorded.items()) if wanted in head.details.iris]
            # A fragment may carry the IRI of the ontology that it was taken from.
            heads.sort(key=lambda head: head.details.operation is not None)
            found = self._heads.get(heads[0].graph if heads else wanted) or self._catalogue.last_known_as(wanted)
            if found:
                return StoredSource(found).document()
        return None


def _up_to(revisions: list[Revision], last: int | None) -> list[Revision]:
    return [each for each in revisions if last is None or (each.revision or 0) <= last]
