"""The questions: verbs that give an answer about ontologies."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lwonto_store.verbs.operations import IGNORE_MISSING, MAP, TERMS, after_aligning, method
from lwonto_store.verbs.verb import REPORT, Parameter, Verb

if TYPE_CHECKING:
    from lwonto_store.answer import Answer
    from lwonto_store.ontology import Ontology

CONSTRAINT = Parameter("constraints", "constraints", "a constraint as text", "TEXT", required=True)


def _show(ontology: Ontology, names: str = "curies") -> Answer:
    from lwonto_store.questions.listing import Listing

    return Listing(ontology, names)


def _equivalent(one: Ontology, other: Ontology) -> Answer:
    from lwonto_store.questions.entailment import equivalent

    return equivalent(one, other)


VERBS = (
    Verb(
        "show",
        "the stated constraints as text, one a line",
        _show,
        parameters=(Parameter("names", "text", "how terms are written", choices=("curies", "iris", "labels")),),
        formats=REPORT,
    ),
    Verb(
        "implies",
        "whether an ontology entails a constraint",
        lambda ontology, constraints: ontology.ask("\n".join(constraints)),
        parameters=(CONSTRAINT,),
        formats=REPORT,
    ),
    Verb(
        "explain",
        "a minimal chain of stated constraints that entails a constraint",
        lambda ontology, constraints: ontology.explain("\n".join(constraints)),
        parameters=(CONSTRAINT,),
        formats=REPORT,
    ),
    Verb("equivalent", "whether two ontologies mean the same", _equivalent, ("first", "second"), formats=REPORT),
    Verb(
        "check",
        "the classes and properties that can have no instance, and the reading report",
        method("check"),
        parameters=(Parameter("verbose", "flag", "list each weakened and ignored axiom, with what was kept of it"),),
        formats=REPORT,
    ),
    Verb(
        "repair",
        "small sets of constraints to drop, so that no term is empty",
        method("repair"),
        parameters=(Parameter("pick", "integer", "give only the repair of this number, ready for deprecate"),),
        formats=REPORT,
    ),
    Verb(
        "diff",
        "what a new release changes in meaning",
        after_aligning(method("diff")),
        ("old", "new"),
        parameters=(
            Parameter(
                "fail_on", "text", "what makes the command exit 1", choices=("change", "lost", "gained", "never")
            ),
            MAP,
            IGNORE_MISSING,
        ),
        formats=(*REPORT, "markdown", "turtle"),
    ),
    Verb(
        "graph",
        "a drawing of the constraint graph, with empty terms marked",
        method("graph"),
        parameters=(
            TERMS._replace(help="draw only what is around this term"),
            Parameter("depth", "integer", "how many steps below the terms to draw; 1 by default"),
        ),
        formats=("dot", "mermaid", "svg", "json", "turtle"),
    ),
)
