"""The lw: functions for SPARQL. Each module lists its own, and the entry point group `lwonto.functions` finds these."""

from lwonto_functions import classes, operations, questions, reasoning, terms, views

FUNCTIONS = (
    *operations.FUNCTIONS,
    *terms.FUNCTIONS,
    *views.FUNCTIONS,
    *questions.FUNCTIONS,
    *classes.FUNCTIONS,
    *reasoning.FUNCTIONS,
)

__all__ = ["FUNCTIONS"]
