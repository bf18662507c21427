"""OntologyStore: ontologies as named graphs with a history, and SPARQL over them."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self

from lwonto_store.errors import InputError, UnknownGraphError
from lwonto_store.ntriples.document import Document
from lwonto_store.progress import step
from lwonto_store.store.attached import AttachedGraphs
from lwonto_store.store.graph_names import Name, check_target, expand, short, suggestion
from lwonto_store.store.graphs import GraphStore
from lwonto_store.store.pruning import Pruned, prune
from lwonto_store.store.records import GraphInfo, Revision, Written
from lwonto_store.store.transaction import Transaction
from lwonto_store.store.view import RevisionRef

if TYPE_CHECKING:
    import pyoxigraph as ox

    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.diff import Diff
    from lwonto_store.operations.diff.changelog import Changelog
    from lwonto_store.sparql.engine import Engine

IfMatch = str | Collection[str] | None


class OntologyStore:
    """A store in a directory, which is made if need be, or with no path in memory. Any thread may use it.

    A name is a word (`foaf` stands for `lwg:foaf`) or an IRI. For reading, `foaf@2`, `foaf@v1` and `foaf@3fa9c1`
    pick a revision.

    Processes that open a directory `read_only` share it, and any other locks it exclusively. One that finds it locked
    waits up to `wait` seconds. Processes that `queue`, as the commands do, wait for each other without a limit.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        create: bool = True,
        wait: float = 5,
        read_only: bool = False,
        queue: bool = False,
    ) -> None:
        self._start(GraphStore(path, create=create, wait=wait, read_only=read_only, queue=queue))

    @classmethod
    def attach(cls, store: ox.Store) -> Self:
        """Works on a pyoxigraph store that the caller owns and goes on writing to. History is kept in memory."""
        attached = cls.__new__(cls)
        attached._start(AttachedGraphs(store))
        return attached

    def _start(self, graph_store: GraphStore) -> None:
        self.graph_store = graph_store
        self._engine: Engine | None = None
        self._lock = threading.Lock()

    def close(self) -> None:
        """Releases the directory. Ontologies that were read from the store stay usable."""
        self._engine = None
        self.graph_store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"OntologyStore({self.graph_store.path!r})" if self.graph_store.path else "OntologyStore()"

    def announce(self, url: str) -> None:
        """Records that a server holds the directory, so that a second opener is told how to reach it."""
        self.graph_store.announce(url)

    # Writing

    def load(
        self,
        source: Any,
        name: Name,
        *,
        tag: str | None = None,
        message: str | None = None,
        unversioned: bool = False,
        if_match: IfMatch = None,
        **read_options: Any,
    ) -> Written:
        """Stores a file as a graph, or as its next revision. What was repaired or assumed is in the `warnings`."""
        from lwonto_store.files.read import ReadOptions, read_document

        check_target(name, tag)
        if unknown := sorted(read_options.keys() - set(ReadOptions._fields)):
            raise InputError(f"load has no option {', '.join(unknown)}. It has: {', '.join(ReadOptions._fields)}.")
        read_options.setdefault("find_import", self.find_import)
        document = read_document(source, ReadOptions(**read_options))
        return self.save(document, name, tag=tag, message=message, unversioned=unversioned, if_match=if_match)

    def save(
        self,
        ontology: Ontology | Document,
        name: Name,
        *,
        tag: str | None = None,
        message: str | None = None,
        unversioned: bool = False,
        if_match: IfMatch = None,
    ) -> Written:
        """Makes an ontology the whole content of a graph. With `if_match`, only if the graph still has that hash."""
        document = _document(ontology)
        operation = getattr(ontology, "operation", None)
        origin = tuple((one.graph, one.revision, one.hash) for one in getattr(ontology, "origin", ()))
        warnings = (*document.warnings, *self._overwriting(ontology, name))
        with self._writing(name, tag, message, if_match) as transaction:
            state = transaction.put(name, document, unversioned=unversioned, operation=operation, origin=origin)
            if state.versioned:
                self.graph_store.constraint_graphs.reading(state.content)
        return transaction.written[expand(name)]._replace(warnings=warnings)

    def _overwriting(self, result: Ontology | Document, name: Name) -> list[str]:
        """A warning of what the graph loses, if its present revision is an operand of the result."""
        if isinstance(result, Document) or result.derivation is None:
            return []
        view = self.graph_store.view()
        head = view.head(name)
        if head is None or not any((one.graph, one.hash) == (head.graph, head.hash) for one in result.origin):
            return []
        kept = f". Revision {head.revision} still has it all" if head.versioned else ""
        return [warning + kept for warning in result.overwriting(short(head.graph), view.ontology(name))]

    def add(
        self,
        ontology: Ontology | Document,
        name: Name,
        *,
        tag: str | None = None,
        message: str | None = None,
        unversioned: bool = False,
        if_match: IfMatch = None,
    ) -> Written:
        """Adds triples to a graph, which is made if need be."""
        document = _document(ontology)
        with self._writing(name, tag, message, if_match) as transaction:
            transaction.merge(name, document, unversioned=unversioned)
        return transaction.written[expand(name)]._replace(warnings=document.warnings)

    @contextmanager
    def _writing(self, name: Name, tag: str | None, message: str | None, if_match: IfMatch) -> Iterator[Transaction]:
        with step(f"Storing {short(check_target(name, tag))}"), self.graph_store.transaction(message) as transaction:
            transaction.require(name, if_match)
            yield transaction
            _tag_head(transaction, name, tag)

    def tag(self, name: Name, tag: str, *, move: bool = False) -> Revision:
        """Gives a revision a name. A tag that names another revision is refused, unless `move` is set."""
        with self.graph_store.transaction() as transaction:
            revision = transaction.view().find(name)
            transaction.tag(revision, tag, move=move)
        return next(one for one in self.log(f"<{revision.graph}>") if one.revision == revision.revision)

    def untag(self, name: Name, tag: str) -> Revision:
        """Removes a tag of a graph, and gives the revision that had it."""
        with self.graph_store.transaction() as transaction:
            log = transaction.view().log(name)
            if (had := next((each for each in log if tag in each.tags), None)) is None:
                tags = [other for each in log for other in each.tags]
                raise UnknownGraphError(f"{name} has no tag {tag}.{suggestion(tag, tags)}")
            transaction.tags.append((had.graph, tag, None))
        return had._replace(tags=tuple(other for other in had.tags if other != tag))

    def restore(self, name: Name, *, tag: str | None = None, message: str | None = None) -> Written:
        """Makes an earlier revision the present one, as a new revision. It brings back a dropped graph too."""
        with self.graph_store.transaction() as transaction:
            view = transaction.view()
            try:
                revision = view.find(name)
            except UnknownGraphError:
                revision = view.log(name)[-1]  # A dropped graph's last; any other unknown name fails here too.
            if not revision.versioned:
                raise InputError(f"{short(revision.graph)} is unversioned, so it has no revision to restore.")
            transaction.message = message or f"Restore revision {revision.revision}"
            transaction.restore(revision)
            _tag_head(transaction, f"<{revision.graph}>", tag)
        return transaction.written[revision.graph]

    def drop(self, name: Name, *, if_match: IfMatch = None) -> None:
        """Removes a graph. Its history stays; an unversioned graph is gone for good."""
        with self.graph_store.transaction() as transaction:
            view = transaction.view()
            if view.find(name).graph != expand(name):
                raise InputError(f"{name} names a revision, which cannot be dropped. Name the graph without '@'.")
            transaction.require(name, if_match)
            transaction.drop(name)

    def prune(self, name: Name, *, keep: int | None = None, all: bool = False) -> Pruned:
        """Erases a graph's untagged revisions except the last `keep`, 1 by default. `all` erases the whole graph."""
        return prune(self.graph_store, name, keep, all)

    # Reading

    def get(self, name: Name, revision: RevisionRef = None) -> Ontology:
        """The ontology in a graph, or in one of its revisions."""
        return self.graph_store.view().ontology(name, revision)

    __getitem__ = get

    def __contains__(self, name: Name) -> bool:
        try:
            self.graph_store.view().find(name)
        except UnknownGraphError:
            return False
        return True

    def __iter__(self) -> Iterator[str]:
        """The names of the graphs."""
        return map(short, self.graph_store.view().graph_names())

    def export(self, name: Name, revision: RevisionRef = None) -> Document:
        """The triples of a graph or a revision, as they were loaded."""
        return self.graph_store.view().document(name, revision)

    def graphs(self) -> list[GraphInfo]:
        """The named graphs as they are now."""
        return self.graph_store.view().graphs()

    def log(self, name: Name) -> list[Revision]:
        """The revisions of a graph, oldest first."""
        return self.graph_store.view().log(name)

    def changelog(
        self, name: Name, *, since: str | None = None, compare: Callable[..., Diff] | None = None, **options: Any
    ) -> Changelog:
        """Release notes from tag to tag. Two releases and the `options` go to `Ontology.diff`, or else to `compare`.

        `map` and `ignore_missing` are not among them, but are those of `Changelog`.
        """
        from lwonto_store.ontology import Ontology
        from lwonto_store.operations.diff.changelog import Changelog

        renaming = {key: options.pop(key) for key in ("map", "ignore_missing") if key in options}
        view = self.graph_store.view()
        log = view.log(name)
        graph = log[-1].graph if log else expand(name)
        return Changelog(
            short(graph),
            [row.to_json() for row in log],
            lambda revision: view.ontology(f"<{graph}>", revision),
            lambda old, new: (compare or Ontology.diff)(old, new, **options),
            since,
            **renaming,
        )

    def find_import(self, iri: str) -> Document | None:
        """The stored ontology that has this ontology IRI or version IRI."""
        return self.graph_store.view().find_import(iri)

    # SPARQL

    @property
    def engine(self) -> Engine:
        """The SPARQL engine, made on first use. It may be replaced by one with other limits or functions."""
        with self._lock:
            if self._engine is None:
                from lwonto_store.sparql.engine import Engine

                self._engine = Engine(self.graph_store)
            return self._engine

    @engine.setter
    def engine(self, engine: Engine) -> None:
        self._engine = engine

    def query(self, text: str, **options: Any) -> Any:
        """Runs a SPARQL query, with the lw: functions."""
        return self.engine.query(text, **options)

    def update(self, text: str, **options: Any) -> None:
        """Runs a SPARQL update, with the lw: functions. It makes one revision of each graph that it changes."""
        self.engine.update(text, **options)


def _document(ontology: Ontology | Document) -> Document:
    if isinstance(ontology, Document):
        return ontology
    if not hasattr(ontology, "document"):
        raise InputError(f"An Ontology is needed, not {type(ontology).__name__}. To store a file, use load.")
    return ontology.document()


def _tag_head(transaction: Transaction, name: Name, tag: str | None) -> None:
    if tag is not None:
        transaction.tag(transaction.view().find(name), tag)
