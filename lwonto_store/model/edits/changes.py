"""One change, as JSON has it, and how it is made in a model."""

from __future__ import annotations

from typing import NamedTuple

from lwonto_store.errors import InputError
from lwonto_store.model.edits.sheet import TEXTS, Member, flags_of, members, sets_of
from lwonto_store.model.edits.typed_text import assertion_of, entity_of
from lwonto_store.model.entities import Entity, Individual, OwlClass, Property
from lwonto_store.model.model import Model
from lwonto_store.model.sorts import DECLARATIONS, Sort
from lwonto_store.model.triple_index import Triple
from lwonto_store.ntriples.bracketed import rdf
from lwonto_store.ntriples.literals import literal, literal_parts
from lwonto_store.ntriples.nodes import is_literal
from lwonto_store.problems import clipped

ACTIONS = ("create", "remove", "set", "add", "discard", "replace")
KINDS = ("class", "object property", "data property", "annotation property", "individual")
MAX_CHANGES = 10_000

_SORTS: dict[type, Sort] = {OwlClass: "class", Property: "property", Individual: "individual"}


class EntityChange(NamedTuple):
    """`create` takes the kind as its value. `set` is for a text or a flag, and the others are for a set.

    `replace` puts the value in the place of `old`, and keeps the annotations of that axiom. So does `set` for a text.
    That replaces the preferred one, or else the `old` of this `property` and `language`. An empty `old` is none yet.
    """

    action: str
    term: str
    field: str = ""
    value: str | bool | None = None
    old: str | None = None
    property: str = ""
    language: str = ""

    def __str__(self) -> str:
        return " ".join(str(part)[:100] for part in self[:4] if part not in ("", None))


def changes_of(given: object) -> tuple[EntityChange, ...]:
    """The changes in a value that was read from JSON."""
    if not isinstance(given, list) or len(given) > MAX_CHANGES:
        raise InputError(f"changes must be a list of at most {MAX_CHANGES:,} objects")
    for number, each in enumerate(given, 1):
        if not (
            isinstance(each, dict)
            and each.keys() <= set(EntityChange._fields)
            and each.get("action") in ACTIONS
            and "term" in each
            and all(isinstance(text, str) for key, text in each.items() if key != "value")
            and isinstance(each.get("value"), str | bool | None)
        ):
            shape = f"an action ({', '.join(ACTIONS)}), a term, and perhaps a field and a value"
            raise InputError(f"change {number} must be an object with {shape}")
    return tuple(EntityChange(**each) for each in given)


def apply(model: Model, change: EntityChange) -> None:
    """Makes a change. After an error the model may hold a part of the change."""
    action, term, field, value, old, *_ = change
    if action == "create":
        _create(model, term, value)
    elif action == "remove":
        model.remove(term)
    elif action == "set":
        _set(model[term], change)
    else:
        entity = model[term]
        if field not in sets_of(entity) or not isinstance(value, str):
            raise InputError(f"{action} takes a text for one of the fields {', '.join(sets_of(entity))}")
        if action == "replace":
            _replace(entity, field, old or "", value)
        else:
            (_add if action == "add" else _discard)(entity, field, value)


def _create(model: Model, name: str, kind: object) -> None:
    if kind not in KINDS:
        raise InputError(f"the value of create is one of {', '.join(KINDS)}")
    if model.graph.about(model.new_node(name)):
        raise InputError(f"{name} exists already; choose another name")
    if kind in ("class", "individual"):
        (model.classes if kind == "class" else model.individuals).create(name)
    else:
        model.properties.create(name, kind=str(kind).removesuffix(" property"))


def _set(entity: Entity, change: EntityChange) -> None:
    field, value = change.field, change.value
    if field in TEXTS and not isinstance(value, bool):
        if change.old is None:
            setattr(entity, field, value or None)
        else:
            entity.model.graph.reword(_replaced_text(entity, change), value or None)
    elif field in flags_of(entity) and isinstance(value, bool):
        setattr(entity, field, value)
    else:
        flags = f", or true or false for {', '.join(flags_of(entity))}" if flags_of(entity) else ""
        raise InputError(f"set takes a text for {' or '.join(TEXTS)}{flags}")


def _replaced_text(entity: Entity, change: EntityChange) -> Triple:
    """The same words may be there in another language, or as another property's value."""
    model = entity.model
    predicate = model.new_node(change.property or f"<{TEXTS[change.field][0]}>")
    for value in filter(is_literal, model.graph.objects(entity.node, predicate)):
        if literal_parts(value)[:2] == (change.old, change.language):
            return entity.node, predicate, value
    if change.old:
        raise InputError(f"{entity} no longer has the text that this replaces, {clipped(change.old)!r}")
    try:
        return entity.node, predicate, literal("", language=change.language or None)
    except ValueError:
        raise InputError(f"{clipped(change.language)!r} is no language tag") from None


def _add(entity: Entity, field: str, text: str) -> Member:
    before = members(entity, field)
    if text in before:
        return before[text]
    if field == "values":
        property, value = assertion_of(entity.model, text)
        added = Member(entity[property], value)
    else:
        added = Member(getattr(entity, field), entity_of(entity.model, text, sets_of(entity)[field]))
    added.among.add(added.value)
    # Otherwise adding another spelling of a member and discarding the old one would lose the member.
    if members(entity, field).keys() == before.keys():
        raise InputError(f"it is among the {field} of {entity} already")
    return added


def _member(entity: Entity, field: str, text: str) -> Member:
    """A member is known by the text that the sheet gives it."""
    if (found := members(entity, field).get(text)) is None:
        raise InputError(f"{text} is not among the {field} of {entity}")
    return found


def _replace(entity: Entity, field: str, old: str, new: str) -> None:
    among, value = _member(entity, field, old)
    if new != old:
        among.hand_annotations_to(value, _add(entity, field, new).triple)
        _discard(entity, field, old)


def _discard(entity: Entity, field: str, text: str) -> None:
    among, value = _member(entity, field, text)
    among.discard(value)
    # A term that only this axiom showed to be a class, a property or an individual must not vanish with it.
    model, sort = entity.model, _SORTS.get(type(entity))
    if (
        sort
        and not model.graph.has(entity.node, rdf.type, DECLARATIONS[sort][0])
        and entity.node not in model.terms(sort)
    ):
        model.graph.add(entity.node, rdf.type, rdf.Property if sort == "property" else DECLARATIONS[sort][0])
