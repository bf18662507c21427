"""The verbs that ask a reasoner. Those that also work without one gain its parameters in `reasoned`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from lwonto_store.errors import InputError
from lwonto_store.verbs.operations import after_aligning, method
from lwonto_store.verbs.verb import REPORT, Parameter, Verb

if TYPE_CHECKING:
    from lwonto_store.answer import Answer
    from lwonto_store.data import Data
    from lwonto_store.ontology import Ontology
    from lwonto_store.reasoning.reasoner import Reasoner

_LAYER = (
    Parameter("reasoner", "text", "the layer: lightweight, individuals, dl, or the URL of another lwonto server"),
    Parameter("timeout", "number", "the seconds after which the answer is unknown; 60 by default"),
)
_DATA = Parameter("data", "data", "more facts about individuals: a file, - for standard input, or a stored graph")
_FACTS = (
    _DATA,
    Parameter("endpoint", "text", "in place of --data, the URL of the SPARQL endpoint that holds them", local=True),
    Parameter("graph", "text", "the graph at the endpoint; by default its default graph", local=True),
)


def _asking(task: Callable[..., Any], default: str = "lightweight", *, answers: bool = True) -> Callable[..., Any]:
    """Runs a task on the chosen layer. If it `answers`, an inconsistency is an answer and not an error."""

    def run(
        ontology: Ontology,
        *others: Ontology,
        reasoner: str | None = None,
        timeout: float | None = None,
        data: Data | None = None,
        endpoint: str | None = None,
        graph: str | None = None,
        **rest: Any,
    ) -> Any:
        from lwonto_store.reasoning.answers import Inconsistency
        from lwonto_store.reasoning.deadline import DEFAULT_TIMEOUT, Deadline, InconsistentError
        from lwonto_store.reasoning.reasoner import Reasoner

        if (endpoint is not None and data is not None) or (graph is not None and endpoint is None):
            raise InputError("give the data either with --data OPERAND, or with --endpoint URL and perhaps --graph")
        if endpoint is not None:
            from lwonto_store.data import Data

            seconds = Deadline(DEFAULT_TIMEOUT if timeout is None else timeout).seconds
            data = Data.endpoint(endpoint, graph=graph, timeout=seconds)
        layer = reasoner if reasoner is not None else default if data is None else "individuals"
        try:
            return task(Reasoner(ontology, layer, data=data, timeout=timeout), *others, **rest)
        except InconsistentError as error:
            if not answers:
                raise
            return Inconsistency(error)

    return run


def _classify(reasoner: Reasoner, names: str = "curies") -> Answer:
    taxonomy, known = reasoner.classify(), reasoner.ontology.names
    taxonomy.name = known.quoted if names == "labels" else known.short if names == "curies" else "<{}>".format
    return taxonomy


VERBS = (
    Verb(
        "classify",
        "the hierarchy of classes that follows",
        _asking(_classify),
        parameters=(
            *_LAYER,
            *_FACTS,
            Parameter("names", "text", "how the tree writes classes", choices=("curies", "iris", "labels")),
        ),
        formats=(*REPORT, "turtle"),
    ),
    Verb(
        "consistent",
        "whether an ontology and its individuals can all be true, and if not why",
        _asking(lambda reasoner: reasoner.consistent()),
        parameters=(*_LAYER, *_FACTS),
        formats=REPORT,
    ),
    Verb(
        "types",
        "the classes that an individual is in",
        _asking(lambda reasoner, individual: reasoner.types(individual), "individuals"),
        parameters=(Parameter("individual", "text", "a CURIE, an IRI or a name", "INDIVIDUAL", True), *_LAYER, *_FACTS),
        formats=REPORT,
    ),
    Verb(
        "instances",
        "the individuals that are in a class",
        _asking(lambda reasoner, **given: reasoner.instances(given["class"]), "individuals"),
        parameters=(Parameter("class", "text", "a CURIE, an IRI or a name", "CLASS", True), *_LAYER, *_FACTS),
        formats=REPORT,
    ),
)

_ALSO_REASONED = {
    "implies": _asking(lambda reasoner, constraints: reasoner.implies("\n".join(constraints)), answers=False),
    "explain": _asking(lambda reasoner, constraints: reasoner.explain("\n".join(constraints)), answers=False),
    "equivalent": _asking(method("equivalent_to"), answers=False),
    "check": _asking(method("check")),
    "repair": _asking(method("repair"), answers=False),
    "diff": after_aligning(_asking(method("diff"), answers=False)),
    "project": _asking(method("project"), answers=False),
}


def reasoned(verb: Verb) -> Verb:
    """The verb with a choice of reasoner, if it is one that has it. Without that choice it runs as it did."""
    if verb.name not in _ALSO_REASONED:
        return verb

    def run(*operands: Ontology, timeout: float | None = None, **given: Any) -> Any:
        if "reasoner" in given or "data" in given:
            return _ALSO_REASONED[verb.name](*operands, timeout=timeout, **given)
        return verb.run(*operands, **given)

    return verb._replace(run=run, parameters=(*verb.parameters, *_LAYER, _DATA))
