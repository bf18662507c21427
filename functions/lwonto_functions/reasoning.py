"""Reasoning in layers. The layer is an optional last argument: "lightweight", "individuals", "dl" or a URL."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW, OWL
from lwonto_store.ntriples.document import Document
from lwonto_store.sparql.bounded_cache import Cache
from lwonto_store.sparql.function import Context, Function, Operand, Parameter, Term
from lwonto_store.sparql.guard import check_host

if TYPE_CHECKING:
    from lwonto_store.reasoning.answers import Standing, Verdict
    from lwonto_store.reasoning.reasoner import Reasoner

_GRAPH, _LAYER = Parameter("graph", "graph"), Parameter("layer", "node", "?")

# A function is called for each row, and a reasoner must not run for each.
_instances: Cache[tuple[frozenset[str], Standing]] = Cache(256, 2_000_000)
_verdicts: Cache[Verdict] = Cache(256, 256)
_reasoners: Cache[Reasoner] = Cache(4, 4)
"""A reasoner keeps the types that it has worked out, for the next class."""


def _reasoner(context: Context, graph: Operand, layer: Term | None, default: str) -> Reasoner:
    from lwonto_store.reasoning.reasoner import Reasoner

    if layer is not None and not isinstance(layer, ox.Literal | ox.NamedNode):
        raise InputError(f'a layer is a text such as "dl", or a URL, not {layer}')
    name = default if layer is None else layer.value
    if ":" in name and (hosts := context.settings.get("allow_hosts")) is not None:
        check_host("the reasoner", name, hosts)
    return Reasoner(graph.ontology, name, timeout=context.settings.get("reasoner_timeout"))


def classify(context: Context, graph: Operand, layer: Term | None = None) -> Document:
    taxonomy = _reasoner(context, graph, layer, "lightweight").classify()
    return taxonomy.document()._replace(warnings=(f"lw:classify({graph.operation}): {taxonomy.standing}",))


def consistent(context: Context, graph: Operand, layer: Term | None = None) -> bool:
    reasoner = _reasoner(context, graph, layer, "lightweight")
    if (verdict := _verdicts.get(key := (graph.iri, reasoner.layer))) is None:
        _verdicts.put(key, verdict := reasoner.consistent(), 1)
    context.warn("; ".join([f"lw:consistent({graph.operation}): {verdict.standing}", *verdict.reason]))
    return bool(verdict)


def instance_of(context: Context, graph: Operand, individual: Term, of: Term, layer: Term | None = None) -> bool:
    from lwonto_store.logic.vocabulary import CLASS

    reasoner = _reasoner(context, graph, layer, "individuals")
    if not (isinstance(individual, ox.NamedNode) and isinstance(of, ox.NamedNode)):
        return False
    if of.value != OWL + "Thing" and not graph.ontology.theory.vocabulary.get(of.value, 0) & CLASS:
        return False
    if (known := _instances.get(key := (graph.iri, reasoner.layer, of.value))) is None:
        if (shared := _reasoners.get(key[:2])) is None:
            _reasoners.put(key[:2], shared := reasoner, 1)
        found = shared.instances(str(of))
        _instances.put(key, known := (frozenset(found), found.standing), len(found) + 1)
    context.warn(f"lw:instanceOf({graph.operation}): {known[1]}")
    return individual.value in known[0]


FUNCTIONS = (
    Function(LW + "classify", "graph", (_GRAPH, _LAYER), "The hierarchy of classes that follows.", classify),
    Function(LW + "consistent", "value", (_GRAPH, _LAYER), "Whether the layer finds no clash.", consistent),
    Function(
        LW + "instanceOf",
        "value",
        (_GRAPH, Parameter("individual", "node"), Parameter("class", "node"), _LAYER),
        "Whether it follows that the individual is in the class.",
        instance_of,
    ),
)
