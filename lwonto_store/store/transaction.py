"""The changes of one writer, gathered until they are committed as one revision of each graph."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Protocol

import pyoxigraph as ox

from lwonto_store.errors import ConflictError, InputError
from lwonto_store.ntriples import lines
from lwonto_store.ntriples.document import Document
from lwonto_store.store.catalogue import Catalogue, GraphChange
from lwonto_store.store.draft import Draft
from lwonto_store.store.graph_names import DEFAULT, Name, as_number, check_tag, expand, graph_iri, short
from lwonto_store.store.heads import LazyHeads
from lwonto_store.store.reading_cache import ConstraintGraphs
from lwonto_store.store.records import Details, Origins, Revision, Written
from lwonto_store.store.state import State, with_fresh_labels
from lwonto_store.store.view import View


class _Owner(Protocol):
    """What a transaction needs of its `GraphStore`."""

    catalogue: Catalogue
    constraint_graphs: ConstraintGraphs

    def recorded_view(self) -> View: ...
    def stage(self, targets: Collection[tuple[Draft, State | None]]) -> None: ...
    @property
    def heads(self) -> Mapping[str, Revision]: ...


class Transaction:
    """Made by `GraphStore.transaction`, and used on that thread alone."""

    def __init__(self, store: _Owner, heads: Mapping[str, Revision], message: str | None) -> None:
        self._store = store
        self._heads = heads
        self.message = message
        self.drafts: dict[str, Draft] = {}
        self.tags: list[tuple[str, str, int | None]] = []
        self.pruned: Sequence[Revision] = ()
        """The revisions to delete from the history."""
        self.erases = False
        """Whether what this write removes must also be erased from the disk, by `GraphStore.finish_erasing`."""
        self.written: dict[str, Written] = {}
        """After the commit: what became of each graph that was written to and still exists."""
        self._view: View | None = None

    def draft(self, name: Name) -> Draft:
        """The draft of a graph, which is started on first use."""
        self._view = None
        graph = expand(name)
        if graph not in self.drafts:
            head = self._heads.get(graph)
            self.drafts[graph] = Draft(graph if head else graph_iri(name), head, self._store.catalogue)
        return self.drafts[graph]

    def _revision(self, draft: Draft) -> Revision | None:
        # A command line can hold bytes that are not valid Unicode, which SQLite would refuse.
        return draft.revision((self.message or "").encode(errors="replace").decode())

    def state(self, name: Name) -> State:
        """What a graph holds so far. One that does not exist holds nothing."""
        graph = expand(name)
        draft = self.drafts.get(graph) or Draft(graph, self._heads.get(graph), self._store.catalogue)
        return draft.state or draft.empty()

    def change(
        self, removed: Iterable[ox.Quad] = (), added: Iterable[ox.Quad] = (), *, verbatim: Iterable[ox.Quad] = ()
    ) -> None:
        """Removes quads, then adds others. Blank nodes are those of the index, and new ones keep their labels there.

        A cardinality in `added` gets the datatype that OWL asks for. Those in `verbatim` are added as they are.
        """
        to_remove, to_add, exact = _by_graph(removed), _by_graph(added), _by_graph(verbatim)
        for graph in to_remove | to_add | exact:
            draft = self.draft(graph)
            new = [*map(lines.with_valid_cardinality, to_add.get(graph, ())), *exact.get(graph, ())]
            if new and draft.head is None:
                # A graph that an update makes has no prefixes of its own, so it takes those of the store.
                draft.adopt_prefixes(self._store.recorded_view().prefixes, lines.join(new))
            draft.change(to_remove.get(graph, ()), new)
            draft.has_own_origin = False

    def create(self, graph: Name) -> None:
        """Makes an empty graph, unless it exists."""
        draft = self.draft(graph)
        if draft.state is None:
            draft.replace(draft.empty())

    def clear(self, graph: Name) -> None:
        """Empties a graph, if it exists."""
        draft = self.draft(graph)
        if state := draft.state:
            draft.replace(State.of(draft.graph, state.versioned))

    def drop(self, graph: Name) -> None:
        """Removes a graph, if it exists. Its history stays."""
        self.draft(graph).replace(None)

    def put(
        self,
        name: Name,
        document: Document,
        *,
        unversioned: bool = False,
        operation: str | None = None,
        origin: Origins = (),
    ) -> State:
        """Makes a document the whole content of a graph."""
        draft = self.draft(name)
        state = State.of(draft.graph, self._is_versioned(draft, unversioned), document.ntriples)
        if (old := draft.state) and old.content.hash == state.content.hash:
            state = old
        draft.replace(state)
        draft.details = Details(
            dict(document.prefixes),
            document.missing_imports,
            (),
            operation,
            origin,
            document.skipped,
            document.unexpanded,
            document.imported,
        )
        draft.has_own_origin = True
        return state

    def copy(self, source: Name, target: Name) -> None:
        """Makes one graph's triples the whole content of another. The two then share their blank nodes."""
        head, draft = self.view().find(source), self.draft(target)
        unversioned = head.graph != DEFAULT and not head.versioned and draft.state is None
        draft.replace(self.state(source).copied_to(draft.graph, self._is_versioned(draft, unversioned)))
        draft.details, draft.has_own_origin = head.details._replace(iris=()), True

    def merge(self, name: Name, document: Document, *, unversioned: bool = False, may_move: bool = False) -> None:
        """Adds a document to a graph. Its blank nodes are new ones.

        A new graph's blank node labels are computed from its name and triples, which is fast. They could clash with
        nodes that were copied or moved from an earlier graph of that name. So they are random if the name has a
        history, or if the graph `may_move` within this transaction.
        """
        draft = self.draft(name)
        if draft.state is None:
            state = self.put(name, document, unversioned=unversioned)
            if b"_:" in document.ntriples and (may_move or self._store.catalogue.last_number(draft.graph)):
                draft.replace(state.with_new_blank_nodes())
            return
        self._is_versioned(draft, unversioned)
        draft.change((), with_fresh_labels(lines.split(document.ntriples)))
        prefixes, skipped = {**document.prefixes, **draft.details.prefixes}, draft.details.skipped + document.skipped
        unexpanded = draft.details.unexpanded + document.unexpanded
        draft.details = draft.details._replace(prefixes=prefixes, skipped=skipped, unexpanded=unexpanded)
        draft.has_own_origin = False

    def _is_versioned(self, draft: Draft, unversioned: bool) -> bool:
        state = draft.state
        if state and state.versioned and unversioned:
            raise InputError(
                f"{short(draft.graph)} has a history, so it cannot be written as unversioned. "
                "Drop it first, or choose another name."
            )
        return state.versioned if state else not unversioned and draft.graph != DEFAULT

    def restore(self, revision: Revision) -> None:
        """Makes an earlier revision the present one."""
        draft = self.draft(revision.graph)
        state = draft.state
        if state and state.versioned != revision.versioned:
            raise InputError(f"{short(draft.graph)} now holds unversioned data, which would be lost. Drop it first.")
        if not state or state.content.hash != revision.hash:
            draft.replace(State(draft.graph, True, revision.content, {}))
        if not state:
            draft.began = revision.details.began
        draft.details, draft.has_own_origin = revision.details, True

    def tag(self, revision: Revision, tag: str, *, move: bool = False) -> None:
        """Gives a revision, stored or of this transaction, a name."""
        check_tag(tag)
        graph, number, name = revision.graph, revision.revision, short(revision.graph)
        if number is None:
            raise InputError(f"{name} is unversioned, so it has no revision to tag.")
        catalogue = self._store.catalogue
        if (taken := catalogue.tags(graph).get(tag, number)) != number and not move:
            raise InputError(f"The tag {tag} already names {name}@{taken}. Choose another tag.")
        last = max(number, catalogue.last_number(graph))
        if (other := as_number(tag)) and other <= last and other != number:
            raise InputError(f"{name}@{tag} already names revision {other}. Choose another tag, such as v{tag}.")
        self.tags.append((graph, tag, number))

    def require(self, name: Name, if_match: str | Collection[str] | None) -> None:
        """Fails unless the graph has this hash, or one of these. "*" asks only that it exists."""
        if if_match is None:
            return
        view, graph = self.view(), expand(name)
        head = view.find(graph) if graph == DEFAULT else view.head(name)
        if head is None:
            raise ConflictError(
                f"{short(graph)} does not exist, so it cannot have the expected hash. Nothing was changed."
            )
        if not {"*", head.hash} & ({if_match} if isinstance(if_match, str) else set(if_match)):
            raise ConflictError(
                f"{short(graph)} has changed since it was read: its hash is now {head.hash[:12]}. "
                "Read it again, and repeat the change."
            )

    def view(self) -> View:
        """The graphs with the changes so far."""
        if self._view is None:
            drafted = {graph: self._revision(draft) for graph, draft in self.drafts.items()}
            recorded = _with_drafts(self._store.heads, drafted)
            heads = _with_drafts(self._heads, drafted)
            self._view = View(self._store.catalogue, self._store.constraint_graphs, heads, lambda _: True, recorded)
        return self._view

    def stage(self) -> None:
        """Puts the changes so far in the index. Other threads' `view()` then waits for the end of the transaction."""
        self._store.stage([(draft, draft.state) for draft in self.drafts.values()])

    def entries(self) -> list[GraphChange]:
        """The changes for the catalogue to record. It also fills `written`."""
        entries = []
        for graph, draft in self.drafts.items():
            old, new = draft.head, self._revision(draft)
            before, after = (state.aliases if state else {} for state in (draft.base, draft.state))
            if new != old or before != after:
                entries.append(GraphChange(graph, old, new, before, after))
            if new:
                changed = old is None or old.hash != new.hash
                self.written[graph] = Written(graph, new.revision, new.hash, changed, old is None and graph != DEFAULT)
        return entries


def _with_drafts(heads: Mapping[str, Revision], drafted: Mapping[str, Revision | None]) -> LazyHeads:
    """The heads, with the drafts in place of some. A draft of None drops its graph."""
    return LazyHeads(
        lambda: [graph for graph in {*heads, *drafted} if drafted.get(graph, True)],
        lambda graph: drafted[graph] if graph in drafted else heads.get(graph),
    )


def _by_graph(quads: Iterable[ox.Quad]) -> dict[str, list[bytes]]:
    grouped: dict[object, list[ox.Triple]] = {}
    for quad in quads:
        grouped.setdefault(quad.graph_name, []).append(quad.triple)
    result = {}
    for graph, triples in grouped.items():
        if not isinstance(graph, ox.NamedNode | ox.DefaultGraph) or graph == ox.NamedNode(DEFAULT):
            raise InputError(f"{graph} cannot name a stored graph. Use another IRI.")
        result[f"<{expand(graph)}>"] = lines.of_triples(triples)
    return result
