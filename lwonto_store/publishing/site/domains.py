"""The properties whose domain or range names a class.

The constraints do not have them all: a union gives no constraint, and `schema:domainIncludes` is an annotation.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from lwonto_store.namespaces import OWL, RDF, RDFS

_IRI_OR_BLANK = r"(<[^< ]+>|_:[^ ]+)"
# DCMI and gist have their own domainIncludes and rangeIncludes, so these count in any namespace.
_DOMAIN = rf"<{re.escape(RDFS)}domain>|[^ ]++(?<=[/#]domainIncludes>)"
_RANGE = rf"<{re.escape(RDFS)}range>|[^ ]++(?<=[/#]rangeIncludes>)"
_STATED = re.compile(rf"\n<([^ ]+)> (?:({_DOMAIN})|{_RANGE}) {_IRI_OR_BLANK} \.".encode())
_TO_MEMBERS = "|".join(map(re.escape, (OWL + "unionOf", OWL + "intersectionOf", RDF + "first", RDF + "rest")))
_PART = re.compile(rf"\n(_:[^ ]+) <(?:{_TO_MEMBERS})> {_IRI_OR_BLANK} \.".encode())


class Domains:
    """By class, the properties that have it in their domain and those that have it in their range."""

    def __init__(self, ntriples: bytes) -> None:
        self.in_domain_of: defaultdict[str, set[str]] = defaultdict(set)
        self.in_range_of: defaultdict[str, set[str]] = defaultdict(set)
        text = b"\n" + ntriples
        parts: defaultdict[bytes, list[bytes]] = defaultdict(list)
        for node, part in _PART.findall(text):
            parts[node].append(part)
        for subject, is_domain, value in _STATED.findall(text):
            index = self.in_domain_of if is_domain else self.in_range_of
            for member in _members(value, parts):
                index[member].add(subject.decode())


def _members(value: bytes, parts: Mapping[bytes, Sequence[bytes]]) -> Iterator[str]:
    """The value if it is an IRI, or else the IRIs in its unions and intersections, at any depth."""
    nodes, seen = [value], {value, f"<{RDF}nil>".encode()}
    for node in nodes:
        if node.startswith(b"<"):
            yield node[1:-1].decode()
        fresh = set(parts.get(node, ())) - seen
        seen |= fresh
        nodes += fresh
