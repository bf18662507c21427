"""The operations: verbs that give an ontology."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from lwonto_store.verbs.verb import Parameter, Verb

if TYPE_CHECKING:
    from lwonto_store.alignment import Alignment
    from lwonto_store.answer import Answer
    from lwonto_store.ontology import Ontology

Result = TypeVar("Result", bound="Ontology | Answer")

TERMS = Parameter("terms", "terms", "a term to keep: a CURIE, an IRI, a local name or a 'label'", "--term")
IGNORE_MISSING = Parameter("ignore_missing", "flag", "leave out, with a warning, the terms that the ontology lacks")
MAP = Parameter("map", "map", "terms to align first: two columns, SSSOM, Alignment API RDF, or a stored graph")
_CONSTRAINTS = Parameter("constraints", "constraints", "a constraint as text", "--constraint", required=True)
LIMIT = Parameter("limit", "integer", "the most constraints that may be derived; 500,000 by default", local=True)


def method(name: str) -> Callable[..., Any]:
    """Runs the first operand's method of this name."""
    return lambda ontology, *others, **arguments: getattr(ontology, name)(*others, **arguments)


def after_aligning(run: Callable[..., Result]) -> Callable[..., Result]:
    """Runs on the operands once the parameter `map` has brought them into one vocabulary."""

    def run_aligned(
        *operands: Ontology, map: Sequence[Alignment] = (), ignore_missing: bool = False, **rest: Any
    ) -> Result:
        from lwonto_store.alignment import aligned

        renamed, warnings = aligned(operands, map, ignore_missing)
        result = run(*renamed, **rest)
        result.warnings = (*warnings, *result.warnings)
        return result

    return run_aligned


def _rename(ontology: Ontology, map: Sequence[Alignment], ignore_missing: bool = False) -> Ontology:
    from lwonto_store.alignment import renamed

    return renamed(ontology, map, ignore_missing)


def _union(*operands: Ontology, map: Sequence[Alignment] = (), ignore_missing: bool = False) -> Ontology:
    from lwonto_store.alignment import united

    return united(operands, map, ignore_missing)


def _closed(ontology: Ontology, terms: Sequence[str] = (), mapping: str | None = None, **options: bool) -> Ontology:
    if mapping is None:
        return ontology.closed(terms, **options)
    from lwonto_store.integration.mapping.mapping import Mapping

    given = Mapping(mapping)
    fragment, extended = given.closed(ontology, terms, **options)
    stated = set(given.text.split("\n"))
    fragment.warnings += tuple(
        f"the mapping needs this line, which 'lwonto mapping extend' adds: {line}"
        for line in extended.text.splitlines()
        if line not in stated
    )
    return fragment


VERBS = (
    Verb(
        "project",
        "all that an ontology entails about some of its terms",
        method("project"),
        parameters=(
            TERMS,
            Parameter("term_namespaces", "texts", "keep each term of this namespace or prefix", "--term-namespace"),
            Parameter("descendants_of", "texts", "keep this term and all below it"),
            Parameter("ancestors_of", "texts", "keep this term and all above it"),
            Parameter("drop_terms", "terms", "forget this term; with no other choice, keep the rest", "--drop-term"),
            IGNORE_MISSING,
            LIMIT,
        ),
    ),
    Verb(
        "closed",
        "the projection on some terms and all above them",
        _closed,
        parameters=(
            TERMS,
            Parameter("mapping", "file", "keep the terms that this mapping defines, and tell how it is extended"),
            Parameter("rest_empty", "flag", "also say that every other class and property is empty"),
            IGNORE_MISSING,
        ),
    ),
    Verb(
        "union",
        "the constraints of all the operands",
        _union,
        variadic=True,
        parameters=(MAP, IGNORE_MISSING),
    ),
    Verb(
        "intersect",
        "what every operand entails about the terms that they share",
        after_aligning(method("intersect")),
        variadic=True,
        parameters=(MAP, IGNORE_MISSING, LIMIT),
    ),
    Verb(
        "difference",
        "what the first operand entails and the second does not",
        after_aligning(method("difference")),
        ("first", "second"),
        parameters=(
            Parameter("strict", "flag", "give a part of the first that entails nothing that the second does"),
            MAP,
            IGNORE_MISSING,
            LIMIT,
        ),
    ),
    Verb("select", "an ontology with constraints added", method("select"), parameters=(_CONSTRAINTS,)),
    Verb("deprecate", "an ontology without some stated constraints", method("deprecate"), parameters=(_CONSTRAINTS,)),
    Verb(
        "rename",
        "an ontology with terms renamed or merged",
        _rename,
        parameters=(
            MAP._replace(help="two columns (from, to), SSSOM or Alignment API RDF", required=True),
            IGNORE_MISSING,
        ),
    ),
    Verb("minimize", "the same meaning, with no constraint that follows from the others", method("minimize")),
    Verb("closure", "the same meaning, with every consequence written out", method("closure"), parameters=(LIMIT,)),
)
