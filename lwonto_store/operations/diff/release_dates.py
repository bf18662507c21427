"""When each of a series of releases came out, as far as their headers tell.

A header may keep the date of an earlier release in one place while it has its own in another, so the latest counts.
Some publishers keep only a history in prose, with a line for each version. That also dates the earlier releases.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import unquote

from lwonto_store.namespaces import DC, DCTERMS, OBO_IN_OWL, OWL, SKOS
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.triple_mapping.contents import read_contents

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_SCHEMA, _PAV = ("http://schema.org/", "https://schema.org/"), "http://purl.org/pav/"
_DATES = (
    *(namespace + name for namespace in (DCTERMS, DC) for name in ("issued", "modified", "date")),
    *(namespace + name for namespace in _SCHEMA for name in ("datePublished", "dateModified")),
    *(OBO_IN_OWL + "date", _PAV + "lastUpdateOn"),
)
_CREATED = (DCTERMS + "created", DC + "created", _PAV + "createdOn", *(each + "dateCreated" for each in _SCHEMA))
_VERSIONS = (OWL + "versionInfo", _PAV + "version", *(each + "version" for each in _SCHEMA))
_HISTORIES = (SKOS + "historyNote", SKOS + "changeNote", "http://www.w3.org/ns/adms#versionNotes", OWL + "versionInfo")

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR, _DAY, _NAME = r"(?P<year>(?:19|20)\d\d)", r"(?P<day>\d\d?)", rf"(?P<month>{'|'.join(_MONTHS)})[a-z]*\.?"
_FORMS = (
    rf"{_YEAR}([-/.])(?P<month>\d\d)\2(?P<day>\d\d)",
    rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)",
    rf"(?P<day>\d\d):(?P<month>\d\d):{_YEAR}",  # OBO's
    rf"{_YEAR}[- ]{_NAME}[- ]{_DAY}",
    rf"{_DAY}[- ]{_NAME}[- ]{_YEAR}",
    rf"{_NAME} {_DAY},? {_YEAR}",
)
"""Each leaves no doubt which number is the month."""
_VERSION_NUMBER = re.compile(r"\d+(?:\.\d+)+")


class Dating(NamedTuple):
    """What one header says of dates. Each is written as 2024-07-24."""

    released: str | None
    created: str | None
    numbers: frozenset[str]
    """Its own version's numbers, such as 1.2.0."""
    history: dict[str, str]
    """The date of each version number that it tells of."""


def dating_of(ontology: Ontology) -> Dating:
    """Reads the header alone."""
    header = read_contents(ontology.header_triples()).header

    def texts(properties: Sequence[str]) -> list[str]:
        values = (each.value for each in header.annotations if each.property in properties)
        return [each.text for each in values if isinstance(each, Literal)]

    # An ontology's IRI may hold the day on which it was coined, and its version IRI then repeats that.
    version_iri = unquote((header.version or "").removeprefix((header.iri or "").rstrip("#/")))
    versions = [version_iri, *texts(_VERSIONS)]
    history = {}
    for line in sorted(line for text in texts(_HISTORIES) for line in text.splitlines()):
        if (day := _latest([line])) and (number := _VERSION_NUMBER.search(line)):
            history[number[0]] = day
    numbers = frozenset(found[-1] for text in versions if (found := _VERSION_NUMBER.findall(text.partition("\n")[0])))
    return Dating(_latest([*texts(_DATES), *versions]), _latest(texts(_CREATED)), numbers, history)


def release_dates(releases: Sequence[tuple[Dating, Sequence[str]]]) -> list[str | None]:
    """The date of each release, which is given with its tags, oldest first. None if no header tells it."""
    history = {number: day for dating, _ in releases for number, day in dating.history.items()}
    dates, created_before = [], None
    for dating, tags in releases:
        numbers = dating.numbers or {number for tag in tags for number in _VERSION_NUMBER.findall(tag)}
        told = max((history[number] for number in numbers if number in history), default=None)
        # A day of creation that stays from release to release is that of the ontology, and so of the first.
        created = dating.created if dating.created != created_before else None
        dates.append(max(filter(None, (dating.released, told)), default=created))
        created_before = dating.created
    return dates


def _latest(texts: Iterable[str]) -> str | None:
    return max((day.isoformat() for text in texts for day in _days_in(text)), default=None)


def _days_in(text: str) -> Iterator[date]:
    for form in _FORMS:
        for found in re.finditer(rf"(?<!\d){form}(?!\d)", text, re.IGNORECASE | re.ASCII):
            month = found["month"].lower()
            with suppress(ValueError):
                yield date(
                    int(found["year"]), _MONTHS.index(month) + 1 if month in _MONTHS else int(month), int(found["day"])
                )
