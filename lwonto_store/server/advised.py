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


def messages_in(body: bytes) -> Iterator[str]:
    """The messages of an answer in JSON, if any of them can advise something."""
    if b"--" in body or b"'lwonto " in body:
        yield from _messages(json.loads(body))


def _messages(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        yield from (each for each in value if isinstance(each, str))
    elif isinstance(value, dict):
        for key in _KEYS_OF_MESSAGES:
            yield from _messages(value.get(key))
