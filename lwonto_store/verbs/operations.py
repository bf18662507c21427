"""The operations: verbs that give an ontology."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from lwonto_store.verbs.options import (
    ALIGNING,
    FAIL_ON_EQUIVALENCE,
    IGNORE_MISSING,
    LIMIT,
    MAP,
    REASONER,
    REQUIRE_COMPLETE,
    TERMS,
    THREE_WAY,
    TIMEOUT,
    or_by_reasoner,
    with_a_reasoner,
)
from lwonto_store.verbs.verb import Parameter, Signature, Verb, method

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.alignment import Alignment

_CONSTRAINTS = Parameter("constraints", "constraints", "a constraint as text", "--constraint", required=True)
_AS_STATED = Parameter(
    "as_stated", "flag", "keep the operand's own triples and header, with only this change", common=True
)
_OTHER_TERM_SELECTORS = (
    Parameter("term_namespaces", "texts", "keep each term of this namespace or prefix", "--term-namespace"),
    Parameter("descendants_of", "texts", "keep this term and all below it", example="a term"),
    Parameter("ancestors_of", "texts", "keep this term and all above it", example="a term"),
    Parameter(
        "drop_terms", "terms", "leave out this term; if no terms to keep are given, keep all others", "--drop-term"
    ),
    Parameter(
        "subsets",
        "texts",
        "keep the terms of this OBO subset",
        "--subset",
        label="OBO subset",
        example="goslim_generic",
        common=True,
    ),
    Parameter(
        "annotated_with",
        "texts",
        "keep the terms with this annotation: PROPERTY, or PROPERTY=VALUE",
        example="property=value",
    ),
)
_TERM_SELECTORS = (
    TERMS._replace(individuals=True),
    *(parameter._replace(instead_of="terms") for parameter in _OTHER_TERM_SELECTORS),
    IGNORE_MISSING,
)


def _rename(ontology: Ontology, map: Sequence[Alignment], **flags: bool) -> Ontology:
    from lwonto_store.operations.alignment import renamed

    return renamed(ontology, map, **flags)


def _union(*operands: Ontology, map: Sequence[Alignment] = (), **flags: bool) -> Ontology:
    from lwonto_store.operations.alignment import united

    return united(operands, map, **flags)


def _closed(ontology: Ontology, terms: Sequence[str] = (), mapping: str | None = None, **options: Any) -> Ontology:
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


def _unary(name: str, summary: str, *parameters: Parameter, takes: tuple[str, ...] = (), adds: bool = False) -> Verb:
    """An operation on one ontology, whose method of `Ontology` and whose function have its name."""
    return Verb(name, summary, method(name), parameters=parameters, sparql=(Signature(name, takes),), adds=adds)


def _with_as_stated(verb: Verb, also_takes: tuple[str, ...] = ()) -> Verb:
    """The verb with `--as-stated`, and with a second function such as `lw:selectAsStated`."""
    function = Signature(f"{verb.name}AsStated", (*verb.sparql[0].takes, *also_takes), fixed={"as_stated": True})
    return verb._replace(parameters=(*verb.parameters, _AS_STATED), sparql=(*verb.sparql, function))


OPERATIONS = (
    Verb(
        "project",
        "all that an ontology entails about some of its terms",
        method("project"),
        parameters=(*_TERM_SELECTORS, LIMIT, REQUIRE_COMPLETE),
        sparql=(Signature("project", ("terms", "reasoner")), Signature("subset", ("subsets", "reasoner"))),
    ).taking(or_by_reasoner(method("project"))),
    Verb(
        "module",
        "the stated axioms that keep every entailment of full OWL about some terms",
        method("module"),
        parameters=(
            *_TERM_SELECTORS,
            Parameter(
                "method",
                "text",
                "star gives the smallest module; bot adds all that is above the terms, and top all that is below",
                choices={"star": "Star: the smallest", "bot": "Bottom: also all above", "top": "Top: also all below"},
                default="star",
                common=True,
            ),
        ),
        sparql=(
            Signature("module", ("terms",)),
            Signature("botModule", ("terms",), fixed={"method": "bot"}),
            Signature("topModule", ("terms",), fixed={"method": "top"}),
        ),
    ),
    Verb(
        "closed",
        "the projection on some terms and all terms above them",
        _closed,
        parameters=(
            TERMS,
            Parameter(
                "mapping",
                "file",
                "keep the terms that this mapping defines, and warn of each line that the mapping then lacks",
                instead_of="terms",
            ),
            Parameter("rest_empty", "flag", "also say that every other class and property is empty"),
            IGNORE_MISSING,
        ),
        sparql=(Signature("closed", ("terms", "rest_empty")),),
        label="Closed fragment",
    ),
    Verb(
        "merge",
        "all triples of all the operands; with an ancestor, the three-way merge of two branches",
        partial(_union, as_stated=True),
        variadic=True,
        parameters=(MAP, IGNORE_MISSING),
        # The empty map stops lw:merge from taking an operand for an alignment, as lw:union does.
        sparql=(Signature("merge", fixed={"map": ()}),),
        adds=True,
    ).taking(THREE_WAY),
    _with_as_stated(
        Verb(
            "union",
            "the constraints of all the operands",
            _union,
            variadic=True,
            parameters=(MAP, IGNORE_MISSING),
            sparql=(Signature("union"),),
            adds=True,
        )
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
            Parameter(
                "strict", "flag", "give a part of the first that entails nothing that the second does", common=True
            ),
            LIMIT,
        ),
        sparql=(Signature("difference"), Signature("strictDifference", fixed={"strict": True})),
    ).taking(ALIGNING),
    _with_as_stated(
        _unary("select", "an ontology with constraints added", _CONSTRAINTS, takes=("constraints",), adds=True)
    ),
    _with_as_stated(
        _unary("deprecate", "an ontology without some stated constraints", _CONSTRAINTS, takes=("constraints",))
    ),
    _with_as_stated(
        Verb(
            "rename",
            "an ontology with terms renamed or merged",
            _rename,
            parameters=(
                MAP._replace(help="two columns (from, to), SSSOM or Alignment API RDF", required=True),
                IGNORE_MISSING,
            ),
            sparql=(Signature("rename", ("map",)),),
            adds=True,
        )
    ),
    _with_as_stated(
        _unary("minimize", "the same meaning, with no constraint that follows from the others"), ("reasoner",)
    ).taking(or_by_reasoner(method("minimize"), searches=True)),
    _unary(
        "infer",
        "an ontology with the inferred direct parents of its classes added",
        FAIL_ON_EQUIVALENCE,
        takes=("reasoner",),
    ).taking(with_a_reasoner("lightweight")),
    Verb(
        "release",
        "a source with its imports and the parents that follow, checked and fit to publish",
        method("release"),
        parameters=(
            Parameter(
                "variant",
                "text",
                "full has the imports; base only what is said of the own terms; simple their parents and edges",
                choices={"full": "Full: with the imports", "base": "Base: own axioms", "simple": "Simple: a graph"},
                default="full",
                common=True,
            ),
            Parameter(
                "term_namespaces",
                "texts",
                "a namespace or prefix of the own terms, where the ontology's IRI does not tell it",
                "--term-namespace",
            ),
            Parameter(
                "release_version",
                "text",
                "the version for the header, which also gives the version IRI",
                example="2025-05-14",
                common=True,
            ),
            Parameter("allow_equivalence", "flag", "state the equivalences that follow, and do not fail on them"),
            REASONER._replace(default="el"),
            TIMEOUT._replace(help="the seconds after which the release fails; by default no limit", default=None),
            REQUIRE_COMPLETE,
        ),
        sparql=(Signature("release", ("variant",)),),
        self_contained=True,
    ),
    _unary("closure", "the same meaning, with every consequence written out", LIMIT),
)
