"""Chooses the form of a result, by the `format` that a request names or else by its Accept header."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from lwonto_store.errors import InputError
from lwonto_store.files import formats
from lwonto_store.server.messages import JSON, HttpError


class Offer(NamedTuple):
    """A format that a response can have, with its media type."""

    format: str
    media_type: str


Offers = tuple[Offer, ...]

BOOLEAN_OR_TABLE: Offers = (
    Offer("json", "application/sparql-results+json"),
    Offer("xml", "application/sparql-results+xml"),
    Offer("csv", "text/csv"),
    Offer("tsv", "text/tab-separated-values"),
    Offer("json", JSON),
    Offer("xml", "application/xml"),
    Offer("xml", "text/xml"),
)
RDF: Offers = (
    *(Offer(each.name, each.media_type) for each in formats.FORMATS if each.writable),
    *(Offer(each.name, other) for each in formats.FORMATS if each.writable for other in each.media_types[1:]),
    Offer("ntriples", "text/plain"),
)
ONTOLOGY: Offers = (
    RDF[0],
    Offer("json", JSON),
    Offer("text", "text/plain"),
    *(each for each in RDF[1:] if each.media_type not in (JSON, "text/plain")),
)

_ANSWER_TYPES = {
    "json": JSON,
    "text": "text/plain",
    "markdown": "text/markdown",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
    "dot": "text/vnd.graphviz",
    "mermaid": "text/vnd.mermaid",
    "svg": "image/svg+xml",
    "sparql": "application/sparql-query",
    "update": "application/sparql-update",
}


def for_answer(names: tuple[str, ...]) -> Offers:
    """The offers of a question that has these formats, JSON first, unless its answer is above all a graph."""
    types = {offer.format: offer.media_type for offer in reversed(RDF)} | _ANSWER_TYPES
    ordered = names if names[0] == "turtle" else sorted(names, key=lambda name: name != "json")
    return tuple(Offer(name, types.get(name, "text/plain")) for name in ordered)


def choose(offers: Offers, accept: str | None, format: str | None = None) -> Offer:
    """The offer that `format` names, or else the best one for an Accept header."""
    if format is not None:
        return _named(offers, format)
    accept = accept or "*/*"
    offer = _best(offers, accept) if len(accept) < 1000 else _best.__wrapped__(offers, accept)
    if offer is None:
        listed = ", ".join(dict.fromkeys(each.media_type for each in offers))
        raise HttpError(406, f"this result cannot be given as {accept[:200]}; accept one of {listed}")
    return offer


def _named(offers: Offers, format: str) -> Offer:
    for offer in offers:
        if format.lower() in (offer.format, offer.media_type):
            return offer
    try:
        name = formats.by_name(format).name
        return next(offer for offer in offers if offer.format == name)
    except (InputError, StopIteration):
        listed = ", ".join(dict.fromkeys(each.format for each in offers))
        raise InputError(f"this result cannot be given as {format!r}; use one of {listed}") from None


@lru_cache(256)
def _best(offers: Offers, accept: str) -> Offer | None:
    """An offer has the weight of the most exact range that covers it (RFC 9110, 12.5.1). Among equals, an exact
    range wins over a wildcard, then the client's order, then ours."""
    ranges: dict[str, tuple[float, int]] = {}
    for position, part in enumerate(accept.lower().split(",")):
        name, *parameters = (piece.strip() for piece in part.split(";"))
        try:
            weight = next((float(each.removeprefix("q=")) for each in parameters if each.startswith("q=")), 1.0)
        except ValueError:
            weight = 1.0
        ranges.setdefault("*/*" if name == "*" else name, (weight, position))

    def rank(offer: Offer) -> tuple[float, int, int]:
        for vagueness, name in enumerate((offer.media_type, offer.media_type.split("/")[0] + "/*", "*/*")):
            if name in ranges:
                weight, position = ranges[name]
                return weight, -vagueness, -position
        return 0, 0, 0

    best = max(offers, key=rank)
    return best if rank(best)[0] > 0 else None
