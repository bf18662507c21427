"""Finds the functions that installed plugins export."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

from lwonto_store.errors import InputError
from lwonto_store.ntriples.terms import is_iri
from lwonto_store.sparql.function import Function, display_name

GROUP = "lwonto.functions"


class Registry(dict[str, Function]):
    """The functions by IRI. If a plugin fails to load, only its own functions are missing."""

    def __init__(self, functions: Iterable[Function] = ()) -> None:
        self.problems: list[str] = []
        self.add(functions)

    def add(self, functions: Iterable[Function]) -> None:
        """Add all of the functions, or none."""
        added: dict[str, Function] = {}
        for function in functions:
            if reason := _why_invalid(function):
                raise InputError(reason)
            if function.iri in self or function.iri in added:
                raise InputError(f"{function.name} is already defined")
            added[function.iri] = function
        self.update(added)

    def unknown(self, iris: Iterable[str]) -> str:
        """The message for calls of functions that nobody defines."""
        from difflib import get_close_matches

        by_local_name = {_local_name(iri): function for iri, function in self.items()}
        causes, has_hint = [], False
        for iri in dict.fromkeys(iris):
            near = get_close_matches(_local_name(iri), by_local_name, 1)
            hint = f" (did you mean {by_local_name[near[0]].signature}?)" if near else ""
            causes.append(f"unknown function {display_name(iri)}{hint}")
            has_hint |= bool(near)
        if not has_hint:
            causes.append(f"the functions are {', '.join(each.name for each in self.values()) or 'none'}")
        return "; ".join(causes + self.problems)


@cache
def installed_functions() -> Registry:
    """The functions of every installed plugin. Ours come first, so that no other plugin can displace them."""
    from importlib.metadata import entry_points

    registry = Registry()
    for entry in sorted(entry_points(group=GROUP), key=lambda entry: (entry.name != "lw", entry.name)):
        try:
            registry.add(entry.load())
        except Exception as error:
            cause = error if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
            registry.problems.append(
                f"the function plugin {entry.name} ({entry.value}) was left out: {cause}; fix or uninstall it"
            )
    return registry


def _why_invalid(function: object) -> str | None:
    if not isinstance(function, Function):
        return f"expected a lwonto_store.sparql.function.Function, not {type(function).__name__}"
    if not is_iri(function.iri):
        return f"{function.iri!r} is not an absolute IRI"
    if function.kind not in ("graph", "value", "aggregate"):
        return f"the kind of {function.name} must be graph, value or aggregate"
    if any(each.kind not in ("graph", "text", "node") for each in function.parameters):
        return f"the kind of each parameter of {function.name} must be graph, text or node"
    if function.kind == "aggregate" and [each.times for each in function.parameters] != ["1"]:
        return f"the aggregate {function.name} must have one parameter"
    return None


def _local_name(iri: str) -> str:
    return iri[max(map(iri.rfind, "#/:")) + 1 :].lower()
