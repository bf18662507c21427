"""The options that the messages of a response advise, so that a client can name its own controls in their place."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any

from lwonto_store.sparql.empty_default_graph import EMPTY_DEFAULT_GRAPH
from lwonto_store.verbs.mentions import Mention, mentions

_KEYS_OF_MESSAGES = ("warnings", "gaps", "caveats", "report", "reports", "left_out")


def advised(messages: Iterable[str]) -> list[dict[str, Any]]:
    """Each mention of an option, with its message."""
    return [{"message": text, **each._asdict()} for text in dict.fromkeys(messages) for each in _mentions(text)]


def _mentions(message: str) -> list[Mention]:
    if message.startswith(EMPTY_DEFAULT_GRAPH):
        return [Mention("", "default-graph-uri", None, None, "")]
    return mentions(message)


def messages_in(body: bytes, media_type: str | None) -> Iterable[str]:
    """The messages of an answer in JSON, or the lines of one in plain text, if any of them can advise something."""
    if media_type not in ("application/json", "text/plain") or (b"--" not in body and b"'lwonto " not in body):
        return ()
    return body.decode(errors="replace").split("\n") if media_type == "text/plain" else _messages(json.loads(body))


def _messages(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        yield from (each for each in value if isinstance(each, str))
    elif isinstance(value, dict):
        for key in _KEYS_OF_MESSAGES:
            yield from _messages(value.get(key))
