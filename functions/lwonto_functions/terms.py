"""Terms as arguments, and the aggregate that gathers many into one value."""

from collections.abc import Iterable, Sequence

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW
from lwonto_store.sparql.function import Context, Function, Parameter, Term

TERMS = ox.NamedNode(LW + "terms")
"""The aggregate, and the datatype of its value: IRIs in order, with a space between them."""


def term_text(node: Term) -> str:
    """An argument as `Ontology` takes a term. It is an IRI, or a string that holds a name or a label."""
    if isinstance(node, ox.NamedNode):
        return str(node)
    if isinstance(node, ox.Literal):
        return node.value
    raise InputError(f"{node} is not a named term; keep blank nodes out with FILTER(isIRI(…)) before the call")


def term_texts(nodes: Iterable[Term]) -> list[str]:
    """The terms that arguments stand for, where each may also be a value of lw:terms."""
    texts: list[str] = []
    for node in nodes:
        if isinstance(node, ox.Literal) and node.datatype == TERMS:
            texts += (f"<{iri}>" for iri in node.value.split(" ") if iri)
        else:
            texts.append(term_text(node))
    return texts


def _collect(context: Context, nodes: Sequence[Term]) -> ox.Literal:
    if literal := next((node for node in nodes if isinstance(node, ox.Literal)), None):
        raise InputError(f"{literal} is a literal, but lw:terms takes only IRIs")
    iris = sorted({node.value for node in nodes if isinstance(node, ox.NamedNode)})
    if not all(isinstance(node, ox.NamedNode) for node in nodes):
        context.warn("lw:terms left out blank nodes, since they are not terms")
    return ox.Literal(" ".join(iris), datatype=TERMS)


TERMS_AGGREGATE = Function(
    TERMS.value, "aggregate", (Parameter("term", "node"),), "The IRIs of a group as one value.", _collect
)
