"""Questions about what an ontology entails."""

from __future__ import annotations

from lwonto_store.namespaces import LW
from lwonto_store.sparql.function import Context, Function, Operand, Parameter

_CONSTRAINT = (Parameter("graph", "graph"), Parameter("constraint", "text"))


def implies(context: Context, graph: Operand, constraint: str) -> bool:
    return context.in_scope(graph).implies(constraint)


def explain(context: Context, graph: Operand, constraint: str) -> str:
    answer = context.in_scope(graph).explain(constraint)
    for warning in answer.warnings:
        context.warn(warning)
    return answer.to_text()


def equivalent(_: Context, a: Operand, b: Operand) -> bool:
    return a.ontology.equivalent(b.ontology)


FUNCTIONS = (
    Function(LW + "implies", "value", _CONSTRAINT, "Whether the ontology entails the constraint.", implies),
    Function(LW + "explain", "value", _CONSTRAINT, "The stated constraints that entail it, as text.", explain),
    Function(
        LW + "equivalent",
        "value",
        (Parameter("a", "graph"), Parameter("b", "graph")),
        "Whether the two ontologies entail the same constraints.",
        equivalent,
    ),
)
