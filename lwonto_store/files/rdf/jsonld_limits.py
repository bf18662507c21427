"""Refuses JSON-LD that would crash its parser or fill the memory: the parser expands a whole object at once."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import groupby
from typing import Any

from lwonto_store.files.nesting import check_json, too_deep
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.rdf.expansion import expansion_error, max_expansion

_BLOCK = 512
_DECODER = json.JSONDecoder(strict=False, parse_int=str)


def check_limits(data: bytes, name: str, options: ReadOptions) -> None:
    """Raises if the text nests too deeply, or if its IRIs, written out for each value, would be too long."""
    unescaped = re.sub(rb'\\[\\"]', b"_", data) if b"\\" in data else data
    check_json(unescaped, name, options.max_depth)
    if unescaped is not data:
        data = re.sub(rb"\\u00([467][0-9A-Fa-f])", _letter, data)
    text, max_size = data.decode("latin-1"), max_expansion(data, options)
    try:
        defined, id_keys = _survey_contexts(text, name, options.max_depth)
        longest = _longest_string(unescaped)
        if (defined + longest) * len(data) <= max_size:
            return
        values = data.count(b",") + 1
        if (defined + longest) * values <= max_size:
            return
        # A long string is mostly a literal, which is written once. Only now is it worth finding out.
        longest = max(map(len, _keys_and_ids(_DECODER.decode(text), id_keys)), default=0)
    except RecursionError:
        raise too_deep(name, sys.getrecursionlimit()) from None
    except ValueError:
        # The parser has the better message for broken JSON.
        return
    if (defined + longest) * values > max_size:
        raise expansion_error(name, max_size)


def _letter(escape: re.Match[bytes]) -> bytes:
    return bytes([int(escape[1], 16)])


def _longest_string(unescaped: bytes) -> int:
    """No less than the length of any string that is longer than two blocks."""
    quoted = (unescaped.find(b'"', start, start + _BLOCK) >= 0 for start in range(0, len(unescaped), _BLOCK))
    return max(((len(list(run)) + 2) * _BLOCK for has_quote, run in groupby(quoted) if not has_quote), default=0)


def _keys_and_ids(document: Any, id_keys: set[str]) -> Iterator[str]:
    """The strings that are repeated in the triple of each value below them."""
    pending = [document]
    while pending:
        part = pending.pop()
        if isinstance(part, dict):
            yield from part
            yield from (part[key] for key in part if key in id_keys and isinstance(part[key], str))
            pending += part.values()
        elif isinstance(part, list):
            pending += part


def _survey_contexts(text: str, name: str, max_depth: int) -> tuple[int, set[str]]:
    """The longest text that a term may stand for, and the keys that may stand for ``@id``.

    The parser recurses when a term is defined by one that comes later, so such chains count as nesting.
    """
    longest, id_keys, end = 0, {"@id"}, 0
    while (start := text.find('"@context"', end)) >= 0:
        end = start + 1
        if not (key := re.compile(r'"@context"\s*:\s*').match(text, start)):
            continue
        context, end = _DECODER.raw_decode(text, key.end())
        pending = [(context, 0, 0)]
        while pending:
            part, depth, length = pending.pop()
            if isinstance(part, dict):
                links, letters = _longest_chain(part)
                depth, length = depth + links, length + letters
                id_keys.update(term for term, each in part.items() if any(":" not in word for word in _words(each)))
                pending += [(each.get("@context"), depth, length) for each in part.values() if isinstance(each, dict)]
            elif isinstance(part, list):
                pending += [(each, depth, length) for each in part]
            if depth > max_depth:
                raise too_deep(f"{name}, in a context", max_depth)
            longest = max(longest, length)
    return longest, id_keys


def _words(definition: Any) -> list[str]:
    parts = definition.values() if isinstance(definition, dict) else [definition]
    return [part for part in parts if isinstance(part, str)]


def _longest_chain(context: dict[str, Any]) -> tuple[int, int]:
    """The most terms that are defined one by the next, and the most text that such a chain adds up to."""
    needs, own = {}, {}
    for term, definition in context.items():
        words = _words(definition)
        used = {word for part in (term, *words) for word in (part, part.partition(":")[0])}
        needs[term] = [word for word in used if word in context and word != term]
        own[term] = max(map(len, words), default=0)
    if not any(needs.values()):
        return min(len(context), 1), max(own.values(), default=0)
    links: dict[str, int] = {}
    try:
        for term in TopologicalSorter(needs).static_order():
            links[term] = 1 + max(map(links.__getitem__, needs[term]), default=0)
            own[term] += max(map(own.__getitem__, needs[term]), default=0)
    except CycleError:
        return len(context), 0
    return max(links.values()), max(own.values())
