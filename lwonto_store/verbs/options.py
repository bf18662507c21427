"""The parameters and options that several verbs share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from lwonto_store.errors import InconsistentError, InputError
from lwonto_store.reasoning.choice import complete, preferred_layer
from lwonto_store.reasoning.layers import NAMES as LAYER_NAMES
from lwonto_store.verbs.verb import Option, Parameter, Signature, method

if TYPE_CHECKING:
    from lwonto_store.integration.data import Data
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.alignment import Alignment

TERMS = Parameter("terms", "terms", "a term to keep: a CURIE, an IRI, a local name or a 'label'", "--term")
IGNORE_MISSING = Parameter(
    "ignore_missing", "flag", "leave out, with a warning, the terms that the ontology lacks", label="Skip missing terms"
)
MAP = Parameter(
    "map", "map", "terms to align first: two columns, SSSOM, Alignment API RDF, or a stored graph", label="Alignment"
)
REPLACED_BY = Parameter(
    "replaced_by", "texts", "a further property that names a term's replacement", example="ex:supersededBy"
)
LIMIT = Parameter("limit", "integer", "the most constraints that may be derived", local=True, default=500_000)
NAMES = Parameter("names", "text", "how terms are written", choices=("curies", "iris", "labels"), default="curies")
FAIL_ON = Parameter("fail_on", "text", "what makes the command exit 1")
FAIL_ON_EQUIVALENCE = FAIL_ON._replace(
    help="exit 1 if classes are equivalent or empty, but not stated to be",
    choices=("equivalence", "never"),
    default="never",
)
PREFER = Parameter("prefer", "text", "the side that wins a conflict of annotations", choices=("ours", "theirs"))
REQUIRE_COMPLETE = Parameter("require_complete", "flag", "exit 3 if the answer might change with a stronger layer")
REASONER = Parameter(
    "reasoner", "text", f"the layer of reasoning: {', '.join(LAYER_NAMES)}, or another lwonto server's URL", common=True
)
TIMEOUT = Parameter("timeout", "number", "the seconds after which the reasoner gives up", default=60)
_FACTS = Parameter("data", "data", "more facts about individuals: a file, - for standard input, or a stored graph")
_AT_ENDPOINT = (
    Parameter("endpoint", "text", "in place of --data, the URL of the SPARQL endpoint that holds them", local=True),
    Parameter("graph", "text", "the graph at the endpoint; by default its default graph", local=True),
)


def _align(
    run: Callable[..., Any],
    *operands: Ontology,
    map: Sequence[Alignment] = (),
    ignore_missing: bool = False,
    **rest: Any,
) -> Any:
    if not map:
        return run(*operands, **rest)
    from lwonto_store.operations.alignment import aligned

    renamed, warnings = aligned(operands, map, ignore_missing)
    result = run(*renamed, **rest)
    result.warnings = (*warnings, *result.warnings)
    return result


ALIGNING = Option((MAP, IGNORE_MISSING), _align)
"""Brings the operands into one vocabulary before the verb runs."""


def _spell_names(run: Callable[..., Any], *operands: Ontology, names: str = "curies", **given: Any) -> Any:
    from lwonto_store.owl.names import Names
    from lwonto_store.owl.spelling import Spelling

    answer, known = run(*operands, **given), [operand.names for operand in operands]
    if (data := given.get("data")) is not None:
        known.append(Names(data.prefixes, (), data.labels))
    answer.spelling = Spelling(known, names)
    return answer


NAMING = Option((NAMES,), _spell_names)
"""Adds `--names` to a question whose text is a report for people.

Add it after the reasoner's option, so that it also applies to the explanation of an inconsistency.
"""

_OUTPUT_OPTIONS = (
    Parameter("constraints_only", "flag", "give the constraints, labels and comments alone", common=True),
    Parameter(
        "ontology_iri", "text", "the IRI of the result, in place of one made from its hash", label="Ontology IRI"
    ),
    Parameter("version_iri", "text", "the IRI of this version of the result", label="Version IRI"),
    Parameter(
        "keep_header",
        "flag",
        "keep the first operand's header, with its IRI and all its annotations",
        label="Keep the header",
    ),
)
_OUTPUT_FUNCTIONS = (
    Signature("constraints", ("result",), fixed={"constraints_only": True}, by_hand=True),
    Signature("keepHeader", ("result",), fixed={"keep_header": True}, by_hand=True),
    Signature("named", ("result", "ontology_iri"), by_hand=True),
    Signature("named", ("result", "ontology_iri", "version_iri"), by_hand=True),
)


def _apply_output_options(run: Callable[..., Any], *operands: Ontology, **given: Any) -> Any:
    if "release_version" in given:
        return run(*operands, **given)  # The version IRI is made from the ontology IRI, so a release takes both itself.
    form = {parameter.name: given.pop(parameter.name) for parameter in _OUTPUT_OPTIONS if parameter.name in given}
    result = run(*operands, **given)
    return result.written(**form) if form else result


OF_EVERY_OPERATION: tuple[Option, ...] = (Option(_OUTPUT_OPTIONS, _apply_output_options, _OUTPUT_FUNCTIONS),)
"""The table adds these to each verb that gives an ontology."""


def _require_complete(
    run: Callable[..., Any], *operands: Ontology, require_complete: bool = False, **given: Any
) -> Any:
    answer = run(*operands, **given)
    return complete(answer) if require_complete else answer


OF_EVERY_QUESTION = Option((REQUIRE_COMPLETE,), _require_complete)
"""The table adds this to each verb that gives an answer."""


def _run_on_reasoner(
    task: Callable[..., Any],
    ontology: Ontology,
    *others: Ontology,
    reasoner: str,
    timeout: float | None = None,
    data: Data | None = None,
    clash_answers: bool = True,
    require_complete: bool = False,
    **rest: Any,
) -> Any:
    from lwonto_store.operations.reasoner import Reasoner
    from lwonto_store.reasoning.answers import Inconsistency

    try:
        return task(
            Reasoner(ontology, reasoner, data=data, timeout=timeout, require_complete=require_complete), *others, **rest
        )
    except InconsistentError as error:
        if clash_answers:
            return Inconsistency(error)
        raise


def on_a_reasoner(default: str) -> Option:
    """For a question whose `run` takes a `Reasoner` in place of its first operand. An inconsistency is its answer."""

    def around(
        run: Callable[..., Any],
        *operands: Ontology,
        endpoint: str | None = None,
        graph: str | None = None,
        **given: Any,
    ) -> Any:
        if endpoint is not None and "data" in given:
            raise InputError("give the data with either --data OPERAND or --endpoint URL, not both")
        if graph is not None and endpoint is None:
            raise InputError("--graph names a graph at an endpoint; add --endpoint URL, or use --data OPERAND")
        if endpoint is not None:
            from lwonto_store.integration.data import Data
            from lwonto_store.reasoning.deadline import Deadline

            seconds = Deadline.after(given.get("timeout")).seconds
            given["data"] = Data.endpoint(endpoint, graph=graph, timeout=seconds)
        given.setdefault("reasoner", preferred_layer() or ("individuals" if "data" in given else default))
        return _run_on_reasoner(run, *operands, **given)

    return Option((REASONER._replace(default=default), TIMEOUT, _FACTS, *_AT_ENDPOINT), around)


def _run_on_default_reasoner(default: str, run: Callable[..., Any], *operands: Ontology, **given: Any) -> Any:
    given.setdefault("reasoner", preferred_layer() or default)
    return _run_on_reasoner(run, *operands, clash_answers=False, **given)


def with_a_reasoner(default: str) -> Option:
    """For an operation whose `run` takes a `Reasoner` in place of its first operand. An inconsistency is an error."""
    return Option(
        (REASONER._replace(default=default), TIMEOUT, REQUIRE_COMPLETE), partial(_run_on_default_reasoner, default)
    )


def _merge_three_way(run: Callable[..., Any], ours: Ontology, *others: Ontology, **given: Any) -> Any:
    if "ancestor" not in given:
        if unused := [each.name for each in THREE_WAY.parameters if given.pop(each.name, None)]:
            raise InputError(f"{unused[0]} is for the three-way merge; give the common ancestor with --ancestor")
        return run(ours, *others, **given)
    from lwonto_store.operations.three_way.merging import the_other_branch

    if given.pop("map", None) or given.pop("ignore_missing", None):
        raise InputError("a merge with an ancestor takes no map, since both branches already use the same terms")
    return _run_on_default_reasoner("lightweight", method("merge"), ours, the_other_branch(others), **given)


THREE_WAY = Option(
    (
        Parameter(
            "ancestor", "ontology", "the version that two operands, ours and theirs, both come from", common=True
        ),
        PREFER,
        REASONER._replace(common=False),
        TIMEOUT,
        REQUIRE_COMPLETE,
    ),
    _merge_three_way,
    tuple(
        Signature("merge3", ("ancestor", "operands", *last), by_hand=True)
        for last in ((), ("prefer",), ("reasoner",), ("prefer", "reasoner"))
    ),
)
"""With an ancestor, the three-way merge runs in place of the verb."""


def _layer_needed_for(given: Mapping[str, Any]) -> str | None:
    """The cheapest layer that can honour these arguments, if they need one although no reasoner is named."""
    if "data" in given:
        return "individuals"
    return "lightweight" if given.get("require_complete") else None


def or_by_reasoner(task: Callable[..., Any], *, clash_answers: bool = False, searches: bool = False) -> Option:
    """If a reasoner or data is given, or $LWONTO_REASONER is set, `task` runs in place of the verb.

    It gets a `Reasoner` on the first operand. With `clash_answers`, an inconsistency is an answer and not an error.
    Set `searches` if the verb's own function can take long too. That function is then given the timeout.
    """

    def around(run: Callable[..., Any], *operands: Ontology, timeout: float | None = None, **given: Any) -> Any:
        if "reasoner" not in given:
            if not (layer := preferred_layer() or _layer_needed_for(given)):
                given.pop("require_complete", None)
                return run(*operands, timeout=timeout, **given) if searches else run(*operands, **given)
            given["reasoner"] = layer
        return _run_on_reasoner(task, *operands, timeout=timeout, clash_answers=clash_answers, **given)

    return Option((REASONER, TIMEOUT, _FACTS), around)
