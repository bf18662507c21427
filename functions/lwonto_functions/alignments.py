"""Stored alignments as arguments of the operations."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lwonto_functions.layers import LAYER, names_a_layer
from lwonto_functions.terms import term_text
from lwonto_store.errors import InputError
from lwonto_store.sparql.function import Function, Operand, Parameter, Term

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.alignment import Alignment

_ALIGNMENT_NAMESPACES = ("http://knowledgeweb.semanticweb.org/", "https://w3id.org/sssom/")
_MAX_ALIGNMENT_TERMS = 100
"""An alignment uses only the few classes and properties of its own vocabulary, however many cells it has."""


class TakesMap(Function):
    """A function with a second form of call: its graphs, then a stored alignment, then perhaps a layer."""

    def parameters_for(self, count: int, last: Term | None = None) -> Sequence[Parameter] | None:
        """The parameter for each argument of a call that has `count` arguments."""
        graphs = [each for each in self.parameters if each.kind == "graph"]
        layer = [LAYER] if self.parameters[-1] == LAYER and last is not None and names_a_layer(last) else []
        with_map = [*graphs, Parameter("map", "graph"), *layer]
        return with_map if count == len(with_map) else super().parameters_for(count)


def alignment(graph: Operand) -> Alignment:
    """The alignment that a graph holds."""
    from lwonto_store.operations.alignment import Alignment

    return Alignment.from_document(graph.document(), graph.operation)


def alignment_of_pairs(terms: Sequence[Term]) -> Alignment:
    """The map from the first term of each pair to the second."""
    from lwonto_store.operations.alignment import Alignment

    return Alignment(list(zip(map(term_text, terms[::2]), map(term_text, terms[1::2]), strict=True)))


def split_off_alignments(graphs: Sequence[Operand]) -> tuple[list[Ontology], list[Alignment]]:
    """The ontologies and the alignments among some graphs. An alignment has cells, but no class and no constraint."""
    ontologies, alignments = [], []
    for graph in graphs:
        if found := _as_alignment(graph):
            alignments.append(found)
        else:
            ontologies.append(graph.ontology)
    if not ontologies:
        raise InputError("every graph of the call is an alignment; also give the ontologies that they align")
    return ontologies, alignments


def _as_alignment(graph: Operand) -> Alignment | None:
    theory = graph.ontology.theory
    if (
        len(theory.vocabulary) > _MAX_ALIGNMENT_TERMS
        or theory.constraints
        or not all(c.startswith(_ALIGNMENT_NAMESPACES) for c in graph.ontology.classes)
    ):
        return None
    try:
        return alignment(graph)
    except InputError:
        return None
