"""The operations of the algebra. Each gives a derived graph."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import pyoxigraph as ox

from lwonto_functions.alignments import TakesMap, alignment, with_alignments
from lwonto_functions.terms import TERMS, term_text, term_texts
from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW
from lwonto_store.sparql.function import Context, Function, Operand, Parameter, Term
from lwonto_store.verbs.operations import after_aligning, method

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_GRAPH = Parameter("graph", "graph")
_GRAPHS = (Parameter("graph", "graph", "+"),)
_PAIR = (Parameter("a", "graph"), Parameter("b", "graph"))
_TERMS = (_GRAPH, Parameter("term", "node", "+"))
_CONSTRAINTS = (_GRAPH, Parameter("constraint", "text", "+"))


def _reader(context: Context, graph: Operand, terms: Sequence[Term]) -> Ontology:
    """The ontology, with more prefixes only if some term is a name that may need them."""
    named = any(isinstance(term, ox.Literal) and term.datatype != TERMS for term in terms)
    return context.in_scope(graph) if named else graph.ontology


def project(context: Context, graph: Operand, *terms: Term) -> Ontology:
    return _reader(context, graph, terms).project(term_texts(terms))


def closed(context: Context, graph: Operand, *terms: Term) -> Ontology:
    """A last argument of true also says that every other term is empty."""
    named = terms[:-1] if terms[-1] in (ox.Literal(True), ox.Literal(False)) else terms
    return _reader(context, graph, named).closed(term_texts(named), rest_empty=terms[-1] == ox.Literal(True))


def union(_: Context, *graphs: Operand) -> Ontology:
    from lwonto_store.alignment import united

    return united(*with_alignments(graphs))


def intersect(_: Context, *graphs: Operand) -> Ontology:
    ontologies, alignments = with_alignments(graphs)
    meet: Callable[..., Ontology] = after_aligning(method("intersect"))
    return meet(*ontologies, map=alignments)


def difference(_: Context, a: Operand, b: Operand, *maps: Operand, strict: bool = False) -> Ontology:
    subtract: Callable[..., Ontology] = after_aligning(method("difference"))
    return subtract(a.ontology, b.ontology, map=list(map(alignment, maps)), strict=strict)


def strict_difference(context: Context, *graphs: Operand) -> Ontology:
    return difference(context, *graphs, strict=True)


def select(context: Context, graph: Operand, *constraints: str) -> Ontology:
    return context.in_scope(graph).select(constraints)


def deprecate(context: Context, graph: Operand, *constraints: str) -> Ontology:
    return context.in_scope(graph).deprecate(constraints)


def rename(context: Context, graph: Operand, *terms: Any) -> Ontology:
    if isinstance(terms[0], Operand):
        return alignment(terms[0]).rename(graph.ontology)
    names: dict[str, str] = {}
    for old, new in zip(map(term_text, terms[::2]), map(term_text, terms[1::2]), strict=True):
        if names.setdefault(old, new) != new:
            raise InputError(f"{old} is renamed to both {names[old]} and {new}")
    return _reader(context, graph, terms).rename(names)


def minimize(_: Context, graph: Operand) -> Ontology:
    return graph.ontology.minimize()


def closure(_: Context, graph: Operand) -> Ontology:
    return graph.ontology.closure()


def _operation(name: str, parameters: tuple[Parameter, ...], run: Callable[..., Ontology], doc: str) -> Function:
    kind = TakesMap if run in (difference, strict_difference, rename) else Function
    return kind(LW + name, "graph", parameters, doc, run)


FUNCTIONS = (
    _operation("project", _TERMS, project, "All that the ontology entails about these terms alone."),
    _operation("closed", _TERMS, closed, "The projection on these terms and every class and property above them."),
    _operation("union", _GRAPHS, union, "The constraints of all the ontologies."),
    _operation("intersect", _GRAPHS, intersect, "What every ontology entails about the terms that they share."),
    _operation("intersection", _GRAPHS, intersect, "Another name for lw:intersect."),
    _operation("difference", _PAIR, difference, "What a entails and b does not."),
    _operation("strictDifference", _PAIR, strict_difference, "A maximal part of a that entails nothing that b does."),
    _operation("select", _CONSTRAINTS, select, "The ontology with these constraints added."),
    _operation("deprecate", _CONSTRAINTS, deprecate, "The ontology without these stated constraints."),
    _operation(
        "rename",
        (_GRAPH, Parameter("from", "node", "+"), Parameter("to", "node", "+")),
        rename,
        "The ontology with the first term of each pair renamed to the second.",
    ),
    _operation("minimize", (_GRAPH,), minimize, "The same meaning, with no constraint that follows from the others."),
    _operation("closure", (_GRAPH,), closure, "The ontology with all that it entails written out."),
)
