"""The verbs that find, check and repair an alignment between two ontologies."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from lwonto_store.errors import InputError
from lwonto_store.verbs.options import IGNORE_MISSING, MAP, NAMING, REASONER, TIMEOUT
from lwonto_store.verbs.verb import REPORT, Parameter, Signature, Verb, method

if TYPE_CHECKING:
    from lwonto_store.answer import Answer
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.alignment import Alignment

_PAIR = ("first", "second")
_MAP = MAP._replace(
    help="the alignment between two ontologies: SSSOM, Alignment API RDF, two columns or a stored graph", required=True
)
_REASONING = (REASONER._replace(default="el"), TIMEOUT)
_CONSERVATIVE = Parameter("conservative", "flag", "also drop the cells that add a subsumption to either ontology")


def _check(
    first: Ontology, second: Ontology, map: Sequence[Alignment], conservative: bool = False, **reasoning: Any
) -> Answer:
    from lwonto_store.operations.alignment.checking import AlignmentCheck
    from lwonto_store.operations.alignment.joint import Joint

    return AlignmentCheck(Joint(first, second, map, **reasoning), conservative)


def _repair(first: Ontology, second: Ontology, map: Sequence[Alignment], **options: Any) -> Answer:
    if len(map) > 1:
        raise InputError("repair takes one --map, since it writes that file again; check takes several")
    return map[0].repair(first, second, **options)


CHECK_ALIGNMENT = Verb(
    "check",
    "the terms that the cells of an alignment make empty, and the subsumptions that they add to either ontology",
    _check,
    _PAIR,
    parameters=(
        _MAP,
        IGNORE_MISSING,
        _CONSERVATIVE._replace(help="exit 1 also if the cells add a subsumption to either ontology"),
        *_REASONING,
    ),
    formats=REPORT,
    sparql=(Signature("checkAlignment", ("reasoner",), "text"), Signature("coherent", ("reasoner",), "boolean")),
).taking(NAMING)

REPAIR_ALIGNMENT = Verb(
    "repair",
    "an alignment without the cells that make a term empty",
    _repair,
    _PAIR,
    parameters=(_MAP, IGNORE_MISSING, _CONSERVATIVE, *_REASONING),
    formats=(*REPORT, "tsv", "turtle", "rdfxml"),
    sparql=(
        Signature("repairAlignment", ("reasoner",)),
        Signature("conservativeAlignment", ("reasoner",), fixed={"conservative": True}),
    ),
)

MATCH = Verb(
    "match",
    "a coherent alignment between two ontologies, as SSSOM",
    method("match"),
    _PAIR,
    parameters=(
        Parameter("reference", "map", "an alignment to score it against, by precision, recall and F1"),
        _CONSERVATIVE,
        *_REASONING,
    ),
    formats=(*REPORT, "tsv", "turtle"),
    sparql=(Signature("match", ("reasoner",)),),
)
