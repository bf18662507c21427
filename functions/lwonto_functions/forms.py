"""The functions that say how a result is written: with its constraints alone, or under another header."""

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW
from lwonto_store.sparql.function import Context, Function, Operand, Parameter, Term

_GRAPH = Parameter("graph", "graph")


def _constraints(_: Context, graph: Operand) -> object:
    return graph.ontology.written(constraints_only=True)


def _keep_header(_: Context, graph: Operand) -> object:
    return graph.ontology.written(keep_header=True)


def _named(_: Context, graph: Operand, iri: Term, version: Term | None = None) -> object:
    return graph.ontology.written(ontology_iri=_iri(iri), version_iri=None if version is None else _iri(version))


def _iri(term: Term) -> str:
    if not isinstance(term, ox.NamedNode | ox.Literal):
        raise InputError(f"an ontology is named by an IRI, not by {term}")
    return term.value


FORMS = (
    Function(LW + "constraints", "graph", (_GRAPH,), "The constraints, labels and comments alone.", _constraints),
    Function(LW + "keepHeader", "graph", (_GRAPH,), "A result under its first operand's header.", _keep_header),
    Function(
        LW + "named",
        "graph",
        (_GRAPH, Parameter("iri", "node"), Parameter("version", "node", "?")),
        "The same ontology with this IRI and version IRI.",
        _named,
    ),
)
