"""What can be changed of an entity, and what each of those fields holds now, as text."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from lwonto_store.model.entities import Entity, Individual, OwlClass, Property
from lwonto_store.model.fields import Related, TypeFlag
from lwonto_store.model.model import Model
from lwonto_store.model.sorts import Sort
from lwonto_store.model.triple_index import Triple
from lwonto_store.ntriples.bracketed import owl, rdf
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.owl.names import local_name
from lwonto_store.owl.terms.properties import COMMENTS, LABELS

TEXTS = {"label": LABELS, "comment": COMMENTS}
MAX_VALUES = 200

_SETS: dict[type, dict[str, Sort]] = {
    OwlClass: {"parents": "class", "equivalents": "class", "disjoint_with": "class", "instances": "individual"},
    Property: {
        "parents": "property",
        "domains": "class",
        "ranges": "range",
        "inverses": "property",
        "equivalents": "property",
        "disjoint_with": "property",
    },
    Individual: {"types": "class", "same_as": "individual", "different_from": "individual"},
}
_CHARACTERISTICS = tuple(name for name, field in vars(Property).items() if isinstance(field, TypeFlag))


def sets_of(entity: Entity) -> Mapping[str, Sort]:
    """The entity's fields that hold sets, with the sort of their members. `values` holds properties with a value."""
    sets = dict(_SETS.get(type(entity), {}))
    if isinstance(entity, Property) and entity.kind not in ("object", "rdf"):
        del sets["inverses"]
    return {name: entity.sort_of(sort) for name, sort in sets.items()} | {"values": "any"}


def flags_of(entity: Entity) -> tuple[str, ...]:
    """The characteristics that OWL allows the entity."""
    kind = entity.kind if isinstance(entity, Property) else None
    if kind == "data":
        return ("functional",)
    return _CHARACTERISTICS if kind in ("object", "rdf") else ()


class Member(NamedTuple):
    """A value, and the set that holds it."""

    among: Related[Any]
    value: Any

    @property
    def triple(self) -> Triple:
        """What states it."""
        return self.among.triple(self.value)

    @property
    def annotations(self) -> list[tuple[str, str]]:
        """Those of each axiom that states it."""
        return self.among.annotations(self.value)


def members(entity: Entity, field: str) -> dict[str, Member]:
    """The members of a set by their texts. One of `values` is written as a property and its value."""
    if field != "values":
        return {str(value): Member(getattr(entity, field), value) for value in getattr(entity, field)}
    found = ((property, Member(values, value)) for property, values in entity.values.items() for value in values)
    return {f"{property} {entity.model.text_of(member.triple[2])}": member for property, member in found}


def card(entity: Entity) -> dict[str, Any]:
    """What a list of terms shows of an entity."""
    kind = type(entity).__name__.removeprefix("Owl").lower()
    if isinstance(entity, Property) and entity.kind != "rdf":
        kind = f"{entity.kind} property"
    elif entity.model.graph.has(entity.node, rdf.type, owl.Ontology):
        kind = "ontology"
    return {"iri": entity.iri, "name": str(entity), "label": entity.label, "kind": kind}


def sheet(model: Model, term: str) -> dict[str, Any]:
    """All that the editor shows of a term. The label and the comment have fields, so `values` leaves them out."""
    entity, sets = model[term], {}
    texts = {field: triple for field, predicates in TEXTS.items() if (triple := entity.preferred(predicates))}
    for field, sort in sets_of(entity).items():
        held = {text: each for text, each in members(entity, field).items() if each.triple not in texts.values()}
        shown = sorted(held, key=lambda text: (" " in text, text))[:MAX_VALUES]
        notes = {text: _written(model, found) for text in shown if (found := held[text].annotations)}
        sets[field] = {"sort": sort, "total": len(held), "values": shown, "annotations": notes}
    return {
        **card(entity),
        "comment": entity.comment,
        "texts": {field: _text(model, triple) for field, triple in texts.items()},
        "flags": {flag: getattr(entity, flag) for flag in flags_of(entity)},
        "sets": sets,
    }


def _text(model: Model, triple: Triple) -> dict[str, Any]:
    _, property, value = triple
    _, language, datatype = literal_parts(value)
    return {
        "property": model.text_of(property),
        "language": language,
        "datatype": model.shortened(datatype),
        "annotations": _written(model, model.graph.annotations_on(triple)),
    }


def _written(model: Model, annotations: list[tuple[str, str]]) -> list[str]:
    return [" ".join(map(model.text_of, pair)) for pair in annotations]


def individuals(model: Model, text: str, offset: int, limit: int) -> dict[str, Any]:
    """The named individuals whose IRI, CURIE or label holds each word of the text."""
    words = text.casefold().split()
    prefix, colon, local = text.strip().partition(":")
    if colon and prefix in model.prefixes:
        words = [(model.prefixes[prefix] + local).casefold()]
    named = (Individual(model, node) for node in sorted(model.terms("individual")) if node.startswith("<"))
    found = [each for each in named if all(word in _searched(each, bool(colon)) for word in words)]
    return {"total": len(found), "terms": list(map(card, found[offset : offset + limit]))}


def _searched(individual: Individual, whole_iri: bool) -> str:
    iri = individual.iri or ""
    return f"{iri if whole_iri else local_name(iri)} {individual.label or ''}".casefold()
