"""Questions about what an ontology entails."""

from __future__ import annotations

from lwonto_store.answer import Answer
from lwonto_store.namespaces import LW
from lwonto_store.sparql.function import Context, Function, Operand, Parameter

_CONSTRAINT = (Parameter("graph", "graph"), Parameter("constraint", "text"))


def implies(context: Context, graph: Operand, constraint: str) -> bool:
    return bool(_told(context, context.in_scope(graph).ask(constraint)))


def explain(context: Context, graph: Operand, constraint: str) -> str:
    return _told(context, context.in_scope(graph).explain(constraint)).to_text()


def equivalent(context: Context, a: Operand, b: Operand) -> bool:
    from lwonto_store.questions import entailment

    return bool(_told(context, entailment.equivalent(a.ontology, b.ontology)))


def _told(context: Context, answer: Answer) -> Answer:
    for warning in answer.warnings:
        context.warn(warning)
    return answer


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
