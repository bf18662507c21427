"""Checks the JSON that clients send, value by value."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping
from typing import Any

from lwonto_store.errors import InputError, LimitError
from lwonto_store.files.nesting import check_json, json_integer
from lwonto_store.ntriples.terms import is_iri
from lwonto_store.server.messages import utf8
from lwonto_store.store.graph_names import suggestion

MAX_DEPTH = 64

_PREFIX = re.compile(r"([^\W\d_]([\w.-]*[\w-])?)?")
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


def json_object(body: bytes) -> dict[str, Any]:
    """The JSON object in a request's body."""
    try:
        check_json(re.sub(rb'\\[\\"]', b"", body), "the body", MAX_DEPTH)
    except LimitError:
        raise LimitError(f"the JSON of the body nests deeper than the limit of {MAX_DEPTH}") from None
    source = utf8(body).removeprefix("\ufeff")
    try:
        value = json.loads(source, parse_int=json_integer)
        if _SURROGATE.search(source):
            json.dumps(value, ensure_ascii=False).encode()
    except UnicodeEncodeError:
        raise InputError("the body holds half of a surrogate pair, which is no character") from None
    except json.JSONDecodeError as error:
        raise InputError(f"the body is not JSON: {error}") from None
    except ValueError as error:
        raise InputError(f"the body cannot be read: {error}") from None
    if not isinstance(value, dict):
        raise wrong("the body", "a JSON object", value)
    return value


def wrong(name: str, wanted: str, value: object) -> InputError:
    """The error for a value that is not of the wanted type."""
    shown = json.dumps(value, ensure_ascii=False)
    return InputError(f"{name} must be {wanted}, not {shown if len(shown) <= 60 else shown[:60] + '…'}")


def only_keys(given: Mapping[str, Any], known: Collection[str], owner: str) -> None:
    """Raises an input error for any key that is not known."""
    if unknown := sorted(given.keys() - set(known)):
        listed = ", ".join(name[:60] for name in unknown[:20])
        raise InputError(f"{owner} does not take {listed}.{suggestion(unknown[0], known)} It takes {', '.join(known)}.")


def text(name: str, value: object) -> str:
    """The value, which must be a string."""
    if not isinstance(value, str):
        raise wrong(name, "a string", value)
    return value


def optional_text(given: Mapping[str, Any], name: str) -> str | None:
    """The string under a key, or None if it is absent or null."""
    return None if given.get(name) is None else text(name, given[name])


def texts(name: str, value: object) -> list[str]:
    """The value, which must be a list of strings. A single string stands for a list of one."""
    listed = [value] if isinstance(value, str) else value
    if not isinstance(listed, list) or not all(isinstance(each, str) for each in listed):
        raise wrong(name, "a list of strings", value)
    return listed


def flag(name: str, value: object) -> bool:
    """The value, which must be true or false."""
    if not isinstance(value, bool):
        raise wrong(name, "true or false", value)
    return value


def prefixes(value: object) -> dict[str, str]:
    """The prefixes in a JSON object. They are written into Turtle and queries, so each name and IRI is checked."""
    if value is None:
        return {}
    if not isinstance(value, dict):
        raise wrong("prefixes", 'an object such as {"ex": "http://example.org/"}', value)
    declared = {name.removesuffix(":"): iri for name, iri in value.items()}
    valid = {name for name, iri in declared.items() if _PREFIX.fullmatch(name) and isinstance(iri, str) and is_iri(iri)}
    if bad := [name for name in declared if name not in valid]:
        listed = ", ".join(repr(name[:60]) for name in bad[:20])
        raise InputError(f"each prefix must be a name with an absolute IRI, unlike {listed}")
    return declared
