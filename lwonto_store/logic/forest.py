"""The classes or the properties of a theory as a tree, by the inclusions that are stated between them."""

from __future__ import annotations

from lwonto_store.logic.theory import Theory


class Forest:
    """A term is under each of its parents. Equivalent terms are siblings with the same children, so no path cycles."""

    def __init__(self, theory: Theory, kind: str) -> None:
        graph, nodes = theory.graph, theory.graph.nodes
        if kind == "class":
            built_in = set(nodes.built_in)
            self._hierarchy = graph.concepts
            self._nodes = {term: node for node, term in enumerate(nodes.classes) if node not in built_in}
        else:
            self._hierarchy = graph.roles
            self._nodes = dict(zip(nodes.properties, nodes.forward_roles(), strict=True))
        self._members: dict[int, list[str]] = {}
        for term, node in self._nodes.items():
            self._members.setdefault(self._hierarchy.representative[node], []).append(term)
        self._children: dict[int | None, list[str]] = {}
        for representative, members in self._members.items():
            parents: list[int | None] = [*self._parents(representative)]
            for parent in parents or [None]:
                self._children.setdefault(parent, []).extend(members)

    def __len__(self) -> int:
        return len(self._nodes)

    def __contains__(self, term: str) -> bool:
        return term in self._nodes

    def children(self, term: str | None) -> list[str]:
        """The terms directly below a term; for None, the roots."""
        return self._children.get(None if term is None else self._representative(term), [])

    def path(self, term: str) -> list[list[str]]:
        """The terms from a root down to the term's parent, each with its equivalents."""
        path = []
        representative = self._representative(term)
        while parents := self._parents(representative):
            representative = max(parents, key=self._hierarchy.depth.__getitem__)
            path.append(self._members[representative])
        return path[::-1]

    def _representative(self, term: str) -> int:
        return self._hierarchy.representative[self._nodes[term]]

    def _parents(self, representative: int) -> list[int]:
        return [parent for parent in self._hierarchy.parents[representative] if parent in self._members]
