"""Prefixed names for the terms that are written."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from lwonto_store.namespaces import OWL, RDF, RDFS, XSD

_USUAL = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD}
_OTHER_LETTERS = "[\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff]"
_LOCAL_NAME = re.compile(r"(?:\w[\w.-]*(?<!\.))?", re.ASCII)
_PREFIX_NAME = re.compile(r"(?:[A-Za-z][\w.-]*(?<!\.))?", re.ASCII)


def _fits(pattern: re.Pattern[str], name: str) -> bool:
    """The letters beyond ASCII are slow to compile into a pattern, so that waits until a name has one."""
    return bool(pattern.fullmatch(name if name.isascii() else re.sub(_OTHER_LETTERS, "a", name)))


def usable_prefixes(prefixes: Mapping[str, str]) -> dict[str, str]:
    """One well-formed name for each namespace: a word before the empty name, then the first in the alphabet."""
    names: dict[str, str] = {}
    usual = [(name, namespace) for name, namespace in _USUAL.items() if prefixes.get(name, namespace) == namespace]
    for name, namespace in (*usual, *sorted(prefixes.items(), key=lambda item: (not item[0], item[0]))):
        if _fits(_PREFIX_NAME, name) and re.fullmatch(r'[A-Za-z][\w+.-]*:[^\x00-\x20<>"{}|^`\\]*', namespace):
            names.setdefault(namespace, name)
    return {name: namespace for namespace, name in names.items()}


class ShortNames(dict[str, str]):
    """The shortest way to write each IRI, found once. Blank nodes are numbered as they are asked for."""

    def __init__(self, prefixes: Mapping[str, str], forbidden: Collection[str] = ()) -> None:
        self._prefix_of = {
            namespace: name for name, namespace in usable_prefixes(prefixes).items() if name not in forbidden
        }
        self._lengths = sorted({len(namespace) for namespace in self._prefix_of}, reverse=True)
        self._blank_nodes = 0
        self.used: dict[str, str] = {}

    def __missing__(self, term: str) -> str:
        short = term
        if term[0] == "_":
            self._blank_nodes += 1
            short = f"_:b{self._blank_nodes}"
        else:
            iri = term[1:-1]
            for length in self._lengths:
                name = self._prefix_of.get(iri[:length])
                if name is not None and _fits(_LOCAL_NAME, iri[length:]):
                    self.used[name] = iri[:length]
                    short = f"{name}:{iri[length:]}"
                    break
        self[term] = short
        return short
