"""The function that gives data together with all that follows from it under an ontology."""

from lwonto_functions.layers import LAYER, layer_name
from lwonto_store.namespaces import LW
from lwonto_store.sparql.function import Context, Function, Operand, Parameter, Term
from lwonto_store.sparql.operand import StoredOperand
from lwonto_store.store.graph_names import DEFAULT


def _entailed(context: Context, ontology: Operand, data: Operand, layer: Term | None = None) -> Operand:
    from lwonto_store.integration.answering.answering import prepared
    from lwonto_store.integration.answering.entailed import EntailedGraph

    name = None if layer is None else layer_name(context, layer)
    timeout = context.settings.get("reasoner_timeout")
    is_default = isinstance(data, StoredOperand) and data.origin[0][0] == DEFAULT
    bases = list(map(context.graph, context.settings.get("default_graphs", [DEFAULT]))) if is_default else [data]
    has_facts = any(each.iri == ontology.iri for each in bases)
    answering = prepared(ontology.iri, ontology.ontology, name, timeout=timeout, has_facts=has_facts)
    return EntailedGraph(answering, ontology, bases, name, is_default)


ENTAILED = Function(
    LW + "entailed",
    "graph",
    (Parameter("ontology", "graph"), Parameter("data", "graph"), LAYER),
    "The data with every type and link that follows under the ontology. GRAPH can read it; it is never stored.",
    _entailed,
)
