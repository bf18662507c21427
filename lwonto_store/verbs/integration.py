"""The verbs for mappings, alignments and data."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from lwonto_store.errors import InputError
from lwonto_store.verbs.alignments import MATCH
from lwonto_store.verbs.options import FAIL_ON, IGNORE_MISSING, LIMIT, MAP, NAMING
from lwonto_store.verbs.verb import REPORT, Parameter, Signature, Verb

if TYPE_CHECKING:
    from lwonto_store.answer import Answer
    from lwonto_store.integration.data import Data
    from lwonto_store.integration.mapping.mapping import Mapping
    from lwonto_store.ntriples.document import Document
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.alignment import Alignment

_TRIPLES = ("turtle", "ntriples", "rdfxml", "jsonld", "json")
_MAPPING = Parameter(
    "mapping", "file", "a file of definitions in Manchester syntax, one a line", "MAPPING", required=True
)
_SOURCE = Parameter("source", "data", "the source ontology, so that inferred types and links are mapped too")
_DATA = (
    Parameter("data", "data", "the data: a file, - for standard input, or a stored graph"),
    Parameter(
        "endpoint",
        "text",
        "in place of --data, the URL of the SPARQL endpoint that holds it",
        local=True,
        instead_of="data",
    ),
    Parameter("graph", "text", "the graph at the endpoint; by default its default graph"),
    Parameter("timeout", "number", "the seconds that one request to the endpoint may take", local=True, default=120),
)
_EXPLICIT = Parameter("explicit", "flag", "require the data to state each type and link that could be inferred")


def _mapping(text: str) -> Mapping:
    from lwonto_store.integration.mapping.mapping import Mapping

    return Mapping(text)


def _data(data: Data | None = None, endpoint: str | None = None, **remote: Any) -> Data:
    from lwonto_store.integration.data import Data

    if endpoint is not None and data is None:
        return Data.endpoint(endpoint, **remote)
    if data is None or endpoint is not None:
        raise InputError("give the data with either --data OPERAND or --endpoint URL")
    if remote:
        raise InputError(f"only --endpoint takes {' and '.join(f'--{name}' for name in remote)}")
    return data


def _ontology(source: Data | None) -> Ontology | None:
    from lwonto_store.ontology import Ontology

    return None if source is None else Ontology.from_document(source.document())


def _text_answer(key: str, text: str) -> Answer:
    from lwonto_store.integration.plain_answers import TextAnswer

    return TextAnswer(key, text)


def _triples_answer(document: Document) -> Answer:
    from lwonto_store.integration.plain_answers import TriplesAnswer

    return TriplesAnswer(document)


def _validate(ontology: Ontology, explicit: bool = False, fail_on: str = "violation", **where: Any) -> Answer:
    from lwonto_store.integration.validation.validation import Validation

    return Validation(ontology, _data(**where), explicit=explicit, fail_on=fail_on)


def _shacl(ontology: Ontology, explicit: bool = False) -> Answer:
    from lwonto_store.integration.validation.shapes import shacl

    return _triples_answer(shacl(ontology, explicit=explicit))


def _probe(min_support: int = 1, limit: int | None = None, **where: Any) -> Ontology:
    from lwonto_store.integration.probing.observed import probe
    from lwonto_store.logic.cliques import MAX_CONSTRAINTS

    return probe(_data(**where), min_support=min_support, limit=MAX_CONSTRAINTS if limit is None else limit)


def _void(**where: Any) -> Answer:
    from lwonto_store.integration.probing.description import void

    return _triples_answer(void(_data(**where), endpoint=where.get("endpoint")))


def _alignment(map: Sequence[Alignment]) -> Answer:
    if len(map) > 1:
        raise InputError("alignment takes one --map")
    return _triples_answer(map[0].document())


def _mediate(*sources: Ontology, map: Sequence[Alignment] = (), **options: Any) -> Answer:
    from lwonto_store.integration.mediation import Mediation

    return Mediation(sources, map, **options)


INTEGRATION = (
    Verb(
        "alignment",
        "an SSSOM or Alignment API file as RDF, so that it can be stored as a graph",
        _alignment,
        (),
        parameters=(MAP._replace(help="SSSOM, or Alignment API RDF", required=True),),
        formats=_TRIPLES,
    ),
    MATCH,
    Verb(
        "mediate",
        "the common schema of several sources, and what each guarantees beyond it",
        _mediate,
        ("first", "second"),
        variadic=True,
        parameters=(MAP, IGNORE_MISSING, LIMIT),
        formats=(*REPORT, "turtle"),
        sparql=(Signature("mediate"),),
    ).taking(NAMING),
    Verb(
        "mapping-check",
        "the constraints of a target that a source does not guarantee through a mapping",
        lambda source, target, mapping: _mapping(mapping).check(source, target),
        ("--source", "--target"),
        parameters=(_MAPPING,),
        formats=REPORT,
    ).taking(NAMING),
    Verb(
        "mapping-revise",
        "a mapping that guarantees every constraint of a target, or why there is none",
        lambda source, target, mapping: _mapping(mapping).revise(source, target),
        ("--source", "--target"),
        parameters=(_MAPPING,),
        formats=REPORT,
    ),
    Verb(
        "mapping-endogenous",
        "the constraints that a source guarantees through a mapping",
        lambda source, mapping: _mapping(mapping).endogenous(source),
        ("--source",),
        parameters=(_MAPPING,),
        label="Through a mapping",
        adds=True,
    ),
    Verb(
        "mapping-extend",
        "a mapping extended to the closed fragment on its terms",
        lambda target, mapping: _text_answer("mapping", _mapping(mapping).closed(target)[1].text),
        ("--target",),
        parameters=(_MAPPING,),
        formats=REPORT,
    ),
    Verb(
        "mapping-construct",
        "a mapping as a SPARQL query",
        lambda mapping, source=None: _text_answer("query", _mapping(mapping).construct(_ontology(source))),
        (),
        parameters=(_MAPPING, _SOURCE),
        formats=REPORT,
    ),
    Verb(
        "mapping-apply",
        "the triples that a mapping gives on data",
        lambda mapping, source=None, **where: _triples_answer(
            _mapping(mapping).apply(_data(**where), _ontology(source))
        ),
        (),
        parameters=(_MAPPING, *_DATA, _SOURCE),
        formats=_TRIPLES,
    ),
    Verb(
        "validate",
        "each individual of some data that breaks a constraint, and why",
        _validate,
        parameters=(
            *_DATA,
            _EXPLICIT,
            FAIL_ON._replace(choices=("violation", "contradiction", "never"), default="violation"),
        ),
        formats=REPORT,
        sparql=(
            Signature("validate", ("data", "explicit"), "text"),
            Signature("valid", ("data", "explicit"), "boolean"),
        ),
    ).taking(NAMING),
    Verb(
        "probe",
        "the constraints that hold in some data, as an ontology with the count that supports each",
        _probe,
        (),
        parameters=(
            *_DATA,
            Parameter(
                "min_support",
                "integer",
                "leave out each class and property with fewer individuals than this",
                default=1,
            ),
            LIMIT,
        ),
        sparql=(Signature("probe", ("data", "min_support")),),
        companions=("void",),
        adds=True,
    ),
    Verb(
        "void", "the size, classes and properties of some data, in VoID", _void, (), parameters=_DATA, formats=_TRIPLES
    ),
    Verb(
        "shacl",
        "the constraints as SHACL shapes",
        _shacl,
        parameters=(_EXPLICIT,),
        formats=_TRIPLES,
        sparql=(Signature("shacl", ("explicit",)),),
    ),
)
