"""The function that gives a stored graph as it was."""

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW, XSD
from lwonto_store.sparql.function import Context, Function, Operand, Parameter, Term
from lwonto_store.store.graph_names import DERIVED


def _revision(context: Context, graph: Term, pick: Term) -> Operand:
    # The parameter is an IRI and not of the kind graph, since a dropped graph has revisions too.
    if not isinstance(graph, ox.NamedNode) or graph.value.startswith(DERIVED):
        raise InputError("only a stored graph, such as lwg:name, has revisions")
    if not isinstance(pick, ox.Literal):
        raise InputError(f"a revision is a number, or a tag or hash in quotes, not {pick}")
    is_number = pick.datatype.value == XSD + "integer" and pick.value.isdecimal() and len(pick.value) < 19
    return context.graph(graph.value, int(pick.value) if is_number else pick.value)


REVISION = Function(
    LW + "revision",
    "graph",
    (Parameter("graph", "node"), Parameter("revision", "node")),
    "A stored graph as it was at a revision, given by number, tag or hash.",
    _revision,
)
