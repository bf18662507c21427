"""The functions that give a stored graph as it was, and its history."""

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW, XSD
from lwonto_store.sparql.function import Context, Function, Operand, Parameter, Term
from lwonto_store.sparql.operand import DerivedOperand, derived_iri
from lwonto_store.store.graph_names import DERIVED


def _stored(graph: Term) -> str:
    # The parameter is an IRI and not of the kind graph, since a dropped graph has revisions too.
    if not isinstance(graph, ox.NamedNode) or graph.value.startswith(DERIVED):
        raise InputError("only a stored graph, such as lwg:name, has revisions")
    return graph.value


def _log(context: Context, graph: Term) -> Operand:
    from lwonto_store.store.provenance import in_prov

    document = in_prov(context.view.log(f"<{_stored(graph)}>"))
    if not document.ntriples:
        context.warn(f"lw:log: {graph} keeps no history")
    # A tag or a new revision changes the result, so the engine must not keep it under the argument's name.
    return DerivedOperand("lw:log", derived_iri("log", document.ntriples), (), document, ())


def _revision(context: Context, graph: Term, pick: Term) -> Operand:
    iri = _stored(graph)
    if not isinstance(pick, ox.Literal):
        raise InputError(f"a revision is a number, or a tag or hash in quotes, not {pick}")
    is_number = pick.datatype.value == XSD + "integer" and pick.value.isdecimal() and len(pick.value) < 19
    return context.graph(iri, int(pick.value) if is_number else pick.value)


REVISION = Function(
    LW + "revision",
    "graph",
    (Parameter("graph", "node"), Parameter("revision", "node")),
    "A stored graph as it was at a revision, given by number, tag or hash.",
    _revision,
)
LOG = Function(
    LW + "log",
    "graph",
    (Parameter("graph", "node"),),
    "The revisions, tags and derivations of a stored graph, in PROV-O.",
    _log,
)
