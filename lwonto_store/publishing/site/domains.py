"""The properties whose domain or range names a class.

The constraints do not have them all: a union gives no constraint, and `schema:domainIncludes` is an annotation.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from lwonto_store.namespaces import OWL, RDF, RDFS
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import is_bracketed_iri, unbracketed

# DCMI and gist have their own domainIncludes and rangeIncludes, so these count in any namespace.
_DOMAIN_OR_RANGE = rb"%b|%b(?:(?<=[/#]domainIncludes>)|(?<=[/#]rangeIncludes>))" % (
    nt.one_of([RDFS + "domain", RDFS + "range"]),
    nt.ANY,
)
_TO_MEMBERS = nt.one_of([OWL + "unionOf", OWL + "intersectionOf", RDF + "first", RDF + "rest"])


class Domains:
    """By class, the properties that have it in their domain and those that have it in their range."""

    def __init__(self, ntriples: bytes) -> None:
        self.in_domain_of: defaultdict[str, set[str]] = defaultdict(set)
        self.in_range_of: defaultdict[str, set[str]] = defaultdict(set)
        parts: defaultdict[bytes, list[bytes]] = defaultdict(list)
        for node, _, part in nt.find_terms(ntriples, nt.BLANK, _TO_MEMBERS):
            parts[node].append(part)
        for subject, predicate, value in nt.find_terms(ntriples, nt.IRI, _DOMAIN_OR_RANGE):
            index = self.in_domain_of if predicate.endswith((b"domain>", b"domainIncludes>")) else self.in_range_of
            for member in _members(value, parts):
                index[member].add(unbracketed(subject).decode())


def _members(value: bytes, parts: Mapping[bytes, Sequence[bytes]]) -> Iterator[str]:
    """The value if it is an IRI, or else the IRIs in its unions and intersections, at any depth."""
    nodes, seen = [value], {value, f"<{RDF}nil>".encode()}
    for node in nodes:
        if is_bracketed_iri(node):
            yield unbracketed(node).decode()
        fresh = set(parts.get(node, ())) - seen
        seen |= fresh
        nodes += fresh
