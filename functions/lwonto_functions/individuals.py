"""The test whether an individual is in a class, for a FILTER over many rows."""

from __future__ import annotations

from typing import TYPE_CHECKING

import pyoxigraph as ox

from lwonto_functions.layers import LAYER, layer_name
from lwonto_store.bounded_cache import Cache
from lwonto_store.namespaces import LW, OWL
from lwonto_store.sparql.function import Context, Function, Operand, Parameter, Term

if TYPE_CHECKING:
    from lwonto_store.operations.reasoner import Reasoner
    from lwonto_store.reasoning.answers import Standing

# A function is called once for each row. These caches let the reasoner run only for the first.
_instances: Cache[tuple[frozenset[str], Standing]] = Cache(256, 2_000_000)
_reasoners: Cache[Reasoner] = Cache(4, 4)
"""A reasoner keeps the types that it has worked out, for the next class."""


def _instance_of(context: Context, graph: Operand, individual: Term, of: Term, layer: Term | None = None) -> bool:
    from lwonto_store.logic.vocabulary import CLASS
    from lwonto_store.operations.reasoner import Reasoner

    name = "individuals" if layer is None else layer_name(context, layer)
    reasoner = Reasoner(graph.ontology, name, timeout=context.settings.get("reasoner_timeout"))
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


INSTANCE_OF = Function(
    LW + "instanceOf",
    "value",
    (Parameter("graph", "graph"), Parameter("individual", "node"), Parameter("class", "node"), LAYER),
    "Whether it follows that the individual is in the class.",
    _instance_of,
)
