"""The constraint graph for people and programs: as RDF, networkx, JSON, DOT, Mermaid and SVG."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import pyoxigraph as ox

from lwonto_store.files.rdf_answer import RdfAnswer
from lwonto_store.logic.constraints import AtLeast, term_of
from lwonto_store.logic.emptiness import NOT_EMPTY
from lwonto_store.logic.graph import ConstraintGraph
from lwonto_store.namespaces import LW, RDF, RDFS
from lwonto_store.ntriples.document import Document
from lwonto_store.operations.drawing import diagrams
from lwonto_store.operations.drawing.diagrams import DrawnArc, DrawnNode, Picture
from lwonto_store.owl.choosing import Choice, choose
from lwonto_store.owl.constraint_text import concept_text
from lwonto_store.owl.manchester.printer import Namer

if TYPE_CHECKING:
    import networkx

    from lwonto_store.ontology import Ontology


MAX_DISJOINT = 8
"""If the chosen terms are disjoint from more concepts than this, none of those is drawn."""


class Drawing(RdfAnswer):
    """The concepts, the arcs between them and the disjoint groups; all, or those around some terms."""

    def __init__(
        self,
        ontology: Ontology,
        terms: Sequence[str] = (),
        depth: int = 1,
        *,
        name: Namer | None = None,
        most_below: int | None = None,
    ) -> None:
        graph, names = ontology.theory.graph, ontology.names
        self._prefixes = names.prefixes
        self.left_out = 0
        """How many concepts below the terms did not fit in `most_below`, which bounds each level."""
        self.disjoint_left_out = 0
        """How many concepts that the terms are disjoint from are not drawn."""
        if terms:
            chosen, warnings = choose(ontology.reading, names, Choice(terms), ignore_missing=False)
            focus = {node for term in chosen for node in graph.nodes.of_term(term) if _is_drawn(graph, node)}
            shown, disjoint, self.left_out = _around(graph, focus, depth, most_below)
            if len(disjoint) > MAX_DISJOINT:
                self.disjoint_left_out = len(disjoint)
                warnings.append(f"{len(disjoint):,} disjoint concepts are not drawn; name those that you want as terms")
            else:
                shown |= disjoint
            self.warnings = tuple(warnings)
        else:
            focus = set()
            shown = graph.concepts.above(node for node in range(len(graph.nodes)) if _is_drawn(graph, node))
        self._concepts = {node: graph.nodes.concept(node) for node in sorted(shown)}
        stated_empty = set(graph.stated_empty)
        self.picture = Picture(
            {
                node: DrawnNode(
                    concept_text(concept, name or names.short),
                    isinstance(concept, AtLeast),
                    None if graph.rank[node] == NOT_EMPTY else graph.rank[node],
                    node in stated_empty,
                    node in focus,
                    graph.concepts.depth[node],
                    graph.concepts.representative[node],
                    names.short(term_of(concept)),
                )
                for node, concept in self._concepts.items()
            },
            [arc for node in self._concepts for arc in _arcs(graph, node) if arc.upper in shown],
            [members for group in graph.groups if len(members := [node for node in group if node in shown]) > 1],
        )

    def to_dot(self) -> str:
        """The drawing in Graphviz's language."""
        return diagrams.dot(self.picture)

    to_text = to_dot

    def to_mermaid(self) -> str:
        """The drawing as a Mermaid flowchart."""
        return diagrams.mermaid(self.picture)

    def to_svg(self) -> str:
        """The drawing, laid out, as an SVG image."""
        from lwonto_store.operations.drawing.svg import svg

        return svg(self.picture)

    def _attributes(self, node: int) -> dict[str, Any]:
        concept, drawn = self._concepts[node], self.picture.nodes[node]
        found: dict[str, Any] = {"label": drawn.label, "term": term_of(concept), "empty": drawn.rank is not None}
        if isinstance(concept, AtLeast):
            found |= {"number": concept.number, "inverse": concept.role.inverted}
        return found if drawn.rank is None else found | {"rank": drawn.rank}

    def to_json(self) -> dict[str, Any]:
        return {
            "nodes": [{"id": node, **self._attributes(node)} for node in self._concepts],
            "arcs": [{"from": arc.lower, "to": arc.upper, "kind": arc.kind} for arc in self.picture.arcs],
            "disjoint": self.picture.groups,
        }

    def to_networkx(self) -> networkx.DiGraph[str]:
        """A class is its IRI and a restriction its text. Only inclusions are edges, so a path is an entailment."""
        import networkx

        keys = {node: each if isinstance(each, str) else concept_text(each) for node, each in self._concepts.items()}
        result: networkx.DiGraph[str] = networkx.DiGraph()
        result.add_nodes_from((keys[node], self._attributes(node)) for node in keys)
        result.add_edges_from((keys[arc.lower], keys[arc.upper], {"kind": arc.kind}) for arc in self.picture.arcs)
        result.graph["disjoint"] = [[keys[node] for node in group] for group in self.picture.groups]
        return result

    def document(self) -> Document:
        """The graph as RDF. A class is its own IRI, and a restriction or a group is a blank node."""
        return Document.of(self._triples(), self._prefixes)

    def _triples(self) -> Iterator[ox.Triple]:
        def lw(name: str) -> ox.NamedNode:
            return ox.NamedNode(LW + name)

        type_, label = ox.NamedNode(RDF + "type"), ox.NamedNode(RDFS + "label")
        terms = {
            node: ox.NamedNode(concept) if isinstance(concept, str) else ox.BlankNode(f"n{node}")
            for node, concept in self._concepts.items()
        }
        for node, concept in self._concepts.items():
            subject, drawn = terms[node], self.picture.nodes[node]
            yield ox.Triple(subject, type_, lw("Concept"))
            yield ox.Triple(subject, label, ox.Literal(drawn.label))
            if isinstance(concept, AtLeast):
                yield ox.Triple(subject, lw("property"), ox.NamedNode(concept.role.property))
                yield ox.Triple(subject, lw("inverse"), ox.Literal(concept.role.inverted))
                yield ox.Triple(subject, lw("atLeast"), ox.Literal(concept.number))
            if drawn.rank is not None:
                yield ox.Triple(subject, lw("rank"), ox.Literal(drawn.rank))
        for arc in self.picture.arcs:
            yield ox.Triple(terms[arc.lower], lw("arc"), terms[arc.upper])
            if arc.kind == "stated":
                yield ox.Triple(terms[arc.lower], lw("statedArc"), terms[arc.upper])
        for number, group in enumerate(self.picture.groups):
            subject = ox.BlankNode(f"g{number}")
            yield ox.Triple(subject, type_, lw("Disjointness"))
            yield from (ox.Triple(subject, lw("member"), terms[node]) for node in group)


def _is_drawn(graph: ConstraintGraph, node: int) -> bool:
    """Every class and `P min 1` is drawn; any other restriction only if a constraint names it.

    An empty `inverse P min 1` is drawn too, since it may be why `P min 1` is empty.
    """
    role = graph.nodes.role_of(node)
    if (
        role is None
        or graph.stated[node]
        or graph.groups_of[graph.concepts.representative[node]]
        or node in graph.stated_empty
    ):
        return True
    if not graph.nodes.counts_above_one(node) and (not graph.nodes.role(role).inverted or graph.is_empty(node)):
        return True
    return any(node in graph.stated[child] for child in graph.concepts.children[node])


def _around(graph: ConstraintGraph, focus: set[int], depth: int, most: int | None) -> tuple[set[int], set[int], int]:
    """The concepts to draw, the others that the focus is disjoint from, and how many below it did not fit.

    It draws all that is above the focus, the concepts that make it empty, and `depth` steps below it.
    """
    above = graph.concepts.above(focus)
    while inverses := {graph.nodes.inverse(node) for node in above if graph.is_empty(node)} - {None} - above:
        above |= graph.concepts.above(node for node in inverses if node is not None)
    shown, level, left_out = set(above), focus, 0
    for _ in range(max(depth, 0)):
        level = {child for node in level for child in graph.concepts.children[node] if _is_drawn(graph, child)} - shown
        if not level:
            break
        kept = set(sorted(level)[:most])
        level, left_out = kept, left_out + len(level) - len(kept)
        shown |= level
    groups = {group for node in above for group in graph.groups_of[graph.concepts.representative[node]]}
    disjoint = {member for group in groups for member in graph.groups[group]}
    return shown, disjoint - shown, left_out


def _arcs(graph: ConstraintGraph, node: int) -> Iterator[DrawnArc]:
    for upper in graph.concepts.arcs[node]:
        if upper in graph.stated[node]:
            yield DrawnArc(node, upper, "stated")
        elif graph.nodes.role_of(node) == graph.nodes.role_of(upper):
            yield DrawnArc(node, upper, "number")
        else:
            yield DrawnArc(node, upper, "property")
