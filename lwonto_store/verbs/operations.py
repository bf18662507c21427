"""The operations: verbs that give an ontology."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lwonto_store.verbs.options import ALIGNING, IGNORE_MISSING, LIMIT, MAP, TERMS, or_by_reasoner
from lwonto_store.verbs.verb import Parameter, Signature, Verb, method

if TYPE_CHECKING:
    from lwonto_store.alignment import Alignment
    from lwonto_store.ontology import Ontology

_CONSTRAINTS = Parameter("constraints", "constraints", "a constraint as text", "--constraint", required=True)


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


def _unary(name: str, summary: str, *parameters: Parameter, takes: tuple[str, ...] = ()) -> Verb:
    """An operation on one ontology, whose method of `Ontology` and whose function have its name."""
    return Verb(name, summary, method(name), parameters=parameters, sparql=(Signature(name, takes),))


OPERATIONS = (
    _unary(
        "project",
        "all that an ontology entails about some of its terms",
        TERMS,
        Parameter("term_namespaces", "texts", "keep each term of this namespace or prefix", "--term-namespace"),
        Parameter("descendants_of", "texts", "keep this term and all below it"),
        Parameter("ancestors_of", "texts", "keep this term and all above it"),
        Parameter("drop_terms", "terms", "forget this term; with no other choice, keep the rest", "--drop-term"),
        IGNORE_MISSING,
        LIMIT,
        takes=("terms",),
    ).taking(or_by_reasoner(method("project"))),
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
        sparql=(Signature("closed", ("terms", "rest_empty")),),
    ),
    Verb(
        "union",
        "the constraints of all the operands",
        _union,
        variadic=True,
        parameters=(MAP, IGNORE_MISSING),
        sparql=(Signature("union"),),
    ),
    Verb(
        "intersect",
        "what every operand entails about the terms that they share",
        method("intersect"),
        variadic=True,
        parameters=(LIMIT,),
        sparql=(Signature("intersect"), Signature("intersection")),
    ).taking(ALIGNING),
    Verb(
        "difference",
        "what the first operand entails and the second does not",
        method("difference"),
        ("first", "second"),
        parameters=(
            Parameter("strict", "flag", "give a part of the first that entails nothing that the second does"),
            LIMIT,
        ),
        sparql=(Signature("difference"), Signature("strictDifference", fixed={"strict": True})),
    ).taking(ALIGNING),
    _unary("select", "an ontology with constraints added", _CONSTRAINTS, takes=("constraints",)),
    _unary("deprecate", "an ontology without some stated constraints", _CONSTRAINTS, takes=("constraints",)),
    Verb(
        "rename",
        "an ontology with terms renamed or merged",
        _rename,
        parameters=(
            MAP._replace(help="two columns (from, to), SSSOM or Alignment API RDF", required=True),
            IGNORE_MISSING,
        ),
        sparql=(Signature("rename", ("map",)),),
    ),
    _unary("minimize", "the same meaning, with no constraint that follows from the others"),
    _unary("closure", "the same meaning, with every consequence written out", LIMIT),
)
