"""A classification: each class with its equivalents and direct parents, as a tree, as JSON or as a graph."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from lwonto_store.errors import UnknownTermError
from lwonto_store.files.rdf_answer import RdfAnswer
from lwonto_store.lazy import cached_property
from lwonto_store.logic.hierarchy import Hierarchy
from lwonto_store.ntriples.bracketed import owl, rdf, rdfs
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.names import Names
from lwonto_store.reasoning.answers import Reasoned, Standing

_DEEPEST_INDENT = 50


class Taxonomy(Reasoned, RdfAnswer):
    """A hierarchy of classes. It is the transitive closure of `uppers`, which has each class that is not empty."""

    def __init__(
        self, uppers: Mapping[str, Collection[str]], empty: Collection[str], standing: Standing, names: Names
    ) -> None:
        super().__init__(standing)
        self.classes, self.empty, self._names = sorted(uppers), sorted(empty), names
        self._index = index = {iri: node for node, iri in enumerate(self.classes)}
        arcs = [sorted({index[upper] for upper in uppers[iri] if upper != iri}) for iri in self.classes]
        self._order = Hierarchy(arcs)
        self.failed = False
        """Whether it has what `fail_on` forbids."""

    @cached_property
    def _groups(self) -> dict[int, list[str]]:
        groups: dict[int, list[str]] = {}
        for iri, node in zip(self.classes, self._order.representative, strict=True):
            groups.setdefault(node, []).append(iri)
        return groups

    def _node_of(self, name: str) -> int:
        iri = name if name in self._index else self._names.iris([name])[0]
        if iri not in self._index:
            raise UnknownTermError(f"{name} is empty" if iri in self.empty else self._names.lacks([name]))
        return self._order.representative[self._index[iri]]

    def __contains__(self, iri: object) -> bool:
        """Whether it is one of the classes that are not empty."""
        return iri in self._index

    def equivalents(self, name: str) -> list[str]:
        """The class, and those that are equivalent to it."""
        return list(self._groups[self._node_of(name)])

    def are_equivalent(self, one: str, other: str) -> bool:
        """Whether two IRIs are of classes that are not empty, and have the same members."""
        return one in self and other in self and self._node_of(one) == self._node_of(other)

    def parents(self, name: str) -> list[str]:
        """The classes directly above."""
        return sorted(iri for parent in self._order.direct_parents(self._node_of(name)) for iri in self._groups[parent])

    def above(self, name: str) -> set[str]:
        """The class, and all that it is below."""
        return {self.classes[node] for node in self._order.above([self._node_of(name)])}

    def below(self, name: str) -> set[str]:
        """The class, and all that is below it and is not empty."""
        return {self.classes[node] for node in self._order.below([self._node_of(name)])}

    def __bool__(self) -> bool:
        return not self.failed

    def to_text(self) -> str:
        empty = ["owl:Nothing", *(f"  = {self._names.short(iri)}" for iri in self.empty)] if self.empty else []
        return self._text(["owl:Thing", *self._tree(), *empty])

    def _tree(self) -> Iterator[str]:
        """A class is listed under each parent, but its subclasses only once, or the tree could be exponential."""
        children: dict[int, list[int]] = {}
        for node in self._groups:
            for parent in self._order.direct_parents(node) or (-1,):
                children.setdefault(parent, []).append(node)
        pending, shown = [(node, 1) for node in reversed(children.get(-1, []))], set()
        while pending:
            node, depth = pending.pop()
            indent = "  " * depth if depth <= _DEEPEST_INDENT else f"{'  ' * _DEEPEST_INDENT}({depth}) "
            yield (
                indent
                + " = ".join(map(self._names.short, self._groups[node]))
                + (" (see above)" if node in shown else "")
            )
            if node in children and node not in shown:
                shown.add(node)
                pending += [(child, depth + 1) for child in reversed(children[node])]

    def _rows(self) -> Iterator[tuple[str, Sequence[str], Sequence[str]]]:
        for iri in self.classes:
            yield iri, self.parents(iri), [other for other in self.equivalents(iri) if other != iri]

    def to_json(self) -> dict[str, Any]:
        rows = [{"class": iri, "parents": parents, "equivalents": same} for iri, parents, same in self._rows()]
        return self._json(consistent=True, classes=rows, empty=self.empty)

    def document(self) -> Document:
        """The direct subsumptions and the equivalences, with labels. An empty class is below `owl:Nothing`."""
        from lwonto_store.ntriples.literals import literal

        lines = [f"_:o {rdf.type} {owl.Ontology}", f"_:o {rdfs.comment} {literal(f'Classified by {self.standing}')}"]
        lines += [f"<{iri}> {rdf.type} {owl.Class}" for iri in (*self.classes, *self.empty)]
        lines += [f"<{iri}> {rdfs.subClassOf} {owl.Nothing}" for iri in self.empty]
        for iri, parents, same in self._rows():
            lines += [f"<{iri}> {rdfs.subClassOf} <{parent}>" for parent in parents]
            lines += [f"<{iri}> {owl.equivalentClass} <{other}>" for other in same if iri < other]
        labels = self._names.labels({*self.classes, *self.empty})
        lines += [f"<{iri}> {rdfs.label} {literal(label)}" for iri, label in sorted(labels.items())]
        return Document("".join(f"{line} .\n" for line in lines).encode(), self._names.prefixes)
