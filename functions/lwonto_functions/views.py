"""Graphs that show an ontology another way: as it was, as it changed, and as the reasoner sees it."""

from __future__ import annotations

from typing import Any

import pyoxigraph as ox

from lwonto_functions.alignments import TakesMap, alignment
from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.sparql.function import Context, Function, Operand, Parameter, Term
from lwonto_store.store.graph_names import DERIVED
from lwonto_store.verbs import find_verb


def revision(context: Context, graph: Term, pick: Term) -> Operand:
    # The name is not taken as a graph, since a dropped graph has revisions too.
    if not isinstance(graph, ox.NamedNode) or graph.value.startswith(DERIVED):
        raise InputError("only a stored graph, such as lwg:name, has revisions")
    if not isinstance(pick, ox.Literal):
        raise InputError(f"a revision is a number, or a tag or hash in quotes, not {pick}")
    is_number = pick.datatype.value == XSD + "integer" and pick.value.isdecimal() and len(pick.value) < 19
    return context.graph(graph.value, int(pick.value) if is_number else pick.value)


def diff(_: Context, old: Operand, new: Operand, *maps: Operand) -> Document:
    answer: Any = find_verb("diff")([old.ontology, new.ontology], {"map": list(map(alignment, maps))})
    document: Document = answer.document()
    return document


def constraint_graph(_: Context, graph: Operand) -> Document:
    return graph.ontology.constraint_graph_document()


FUNCTIONS = (
    Function(
        LW + "revision",
        "graph",
        (Parameter("graph", "node"), Parameter("revision", "node")),
        "A stored graph as it was at a revision, given by number, tag or hash.",
        revision,
    ),
    TakesMap(
        LW + "diff",
        "graph",
        (Parameter("old", "graph"), Parameter("new", "graph")),
        "The constraints that were lost and gained, and the verdict, as RDF.",
        diff,
    ),
    Function(
        LW + "constraintGraph",
        "graph",
        (Parameter("graph", "graph"),),
        "The ontology's constraint graph, as RDF.",
        constraint_graph,
    ),
)
