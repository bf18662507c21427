"""What can be changed of an entity, and what each of those fields holds now, as text."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from lwonto_store.model.entities import Entity, Individual, OwlClass, Property
from lwonto_store.model.fields import TypeFlag
from lwonto_store.model.model import Model
from lwonto_store.model.python_values import literal_of
from lwonto_store.model.sorts import Sort
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.ntriples.nodes import is_literal
from lwonto_store.owl.names import local_name
from lwonto_store.owl.terms.properties import COMMENTS, LABELS

TEXTS = ("label", "comment")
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


def members(entity: Entity, field: str) -> dict[str, Any]:
    """The members of a set by their texts. Those of `values` are pairs, and leave out the label and the comment."""
    if field != "values":
        return {str(member): member for member in getattr(entity, field)}
    found, shown = {}, {**dict.fromkeys(LABELS, entity.label), **dict.fromkeys(COMMENTS, entity.comment)}
    for property, values in entity.values.items():
        for value in values:
            node = value.node if isinstance(value, Entity) else literal_of(value)
            if not is_literal(node) or literal_parts(node).text != shown.get(property.iri or ""):
                found[f"{property} {entity.model.text_of(node)}"] = property, value
    return found


def card(entity: Entity) -> dict[str, Any]:
    """What a list of terms shows of an entity."""
    kind = type(entity).__name__.removeprefix("Owl").lower()
    if isinstance(entity, Property) and entity.kind != "rdf":
        kind = f"{entity.kind} property"
    return {"iri": entity.iri, "name": str(entity), "label": entity.label, "kind": kind}


def sheet(model: Model, term: str) -> dict[str, Any]:
    """All that the editor shows of a term."""
    entity, sets = model[term], {}
    for field, sort in sets_of(entity).items():
        texts = sorted(members(entity, field), key=lambda text: (" " in text, text))
        sets[field] = {"sort": sort, "total": len(texts), "values": texts[:MAX_VALUES]}
    flags = {flag: getattr(entity, flag) for flag in flags_of(entity)}
    return {**card(entity), "comment": entity.comment, "flags": flags, "sets": sets}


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
