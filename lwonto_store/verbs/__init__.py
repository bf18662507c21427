"""The one table of operations and questions. A verb has the same name in every front end."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module

from lwonto_store.errors import InputError
from lwonto_store.verbs.reasoning import reasoned
from lwonto_store.verbs.verb import Parameter, Verb

__all__ = ["Parameter", "Verb", "all_verbs", "find_verb"]

_MODULES = ("operations", "questions", "integration", "reasoning")
"""Each has a tuple VERBS, and imports what its verbs need only when one of them runs."""


def all_verbs() -> Iterator[Verb]:
    for module in _MODULES:
        yield from map(reasoned, import_module(f"{__name__}.{module}").VERBS)


def find_verb(name: str) -> Verb:
    for verb in all_verbs():
        if verb.name == name:
            return verb
    from difflib import get_close_matches

    names = [verb.name for verb in all_verbs()]
    close = get_close_matches(name, names, n=1)
    raise InputError(
        f"there is no operation {name!r}; "
        + (f"did you mean {close[0]}?" if close else f"use one of {', '.join(names)}")
    )
