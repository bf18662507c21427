"""/pub: each ontology, release and term as a page or as RDF, with the links and the dates of Memento (RFC 7089).

`Link` has `latest-version`, `predecessor-version`, `successor-version`, and Memento's `original`, `timegate`, `timemap`
and `memento`. `Accept-Datetime` chooses the release that was the latest at that time, or else the first.
`Content-Location` names it. `Memento-Datetime` is the day that its header gives, or else when its revision was stored.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import format_datetime, parsedate_to_datetime
from hashlib import sha256
from typing import TYPE_CHECKING

from lwonto_store.errors import InputError, UnknownGraphError
from lwonto_store.files import formats
from lwonto_store.files.write import write_document
from lwonto_store.ntriples.document import Document
from lwonto_store.server.messages import Fields, HttpError, Request, Response
from lwonto_store.server.worker import negotiation
from lwonto_store.server.worker.session import Session
from lwonto_store.store.graph_names import short
from lwonto_store.store.records import Revision
from lwonto_store.store.view import View

if TYPE_CHECKING:
    from lwonto_store.publishing.site.live import LiveAddresses
    from lwonto_store.publishing.site.series import Release, Series

    Times = Mapping[Release, datetime]

_PAGE = negotiation.Offer("html", "text/html")
OFFERS = (negotiation.RDF[0], _PAGE, *negotiation.RDF[1:], negotiation.Offer("html", "application/xhtml+xml"))
_TIMEMAP = "application/link-format"
_MOST_SLASHES = 16
_CACHING = {"tagged": "public, max-age=86400", "latest": "public, max-age=60"}
"""A tag can be moved or erased, so not even a release is kept for ever."""


def ontologies(session: Session, request: Request) -> Response:
    """Answers for `/pub` itself."""
    from lwonto_store.publishing.site.live import LiveAddresses
    from lwonto_store.publishing.site.pages import list_of_ontologies

    view = session.store.graph_store.view()
    every = (_series(view, graph, view.log(f"<{graph}>")) for graph in view.graph_names())
    rows = [(each.name, LiveAddresses(each.name, None, None).of(None), each.releases[-1]) for each in every]
    return Response(200, list_of_ontologies(rows), _PAGE.media_type, [("Cache-Control", _CACHING["latest"])])


def _series(view: View, iri: str, log: Sequence[Revision]) -> Series:
    from lwonto_store.publishing.site.series import Series

    rows = [row.to_json() for row in log]
    return Series.of_log(short(iri), rows, lambda release: view.ontology(f"<{iri}>", release.revision))


def resource(session: Session, request: Request) -> Response:
    """Answers for `/pub/NAME`, `/pub/NAME@TAG`, and a term below either."""
    from lwonto_store.publishing.site import live
    from lwonto_store.publishing.site.series import Release

    view = session.store.graph_store.view()
    found, is_picked, slug = _locate(view, request.path.removeprefix("/pub/"))
    graph, name, fields = f"<{found.graph}>", short(found.graph), Fields(request.query)
    log = view.log(graph)
    series = _series(view, found.graph, log)
    release = series.releases[-1]
    if is_picked and found.revision:
        release = Release.of(next(row for row in log if row.revision == found.revision).to_json())
    elif wanted := request.headers.get("accept-datetime"):
        release = _at(_times(series), wanted)
    times = _times(series.including(release))
    is_memento = release.revision is not None and (is_picked or "accept-datetime" in request.headers)
    asked = fields.one("lang")
    if asked is not None and not re.fullmatch(r"[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*", asked):
        raise InputError(f"lang={asked[:50]!r} is no language tag; write one such as en or pt-BR")
    addresses = live.LiveAddresses(name, release if is_memento else None, asked)
    origin = request.origin or ""
    if fields.flag("timemap"):
        return Response(200, _timemap(series, times, addresses, origin).encode(), _TIMEMAP)
    offer = negotiation.choose(OFFERS, request.headers.get("accept"), fields.one("format"))
    if offer.format == _PAGE.format or fields.flag("notes"):
        offer = _PAGE  # A client of XHTML gets it as HTML too, since the page is not well-formed XML.
    term = None if slug is None else live.term_of(series.read(release), slug)
    if slug is not None and term is None:
        raise HttpError(404, f"{name} has no term {slug[:200]!r}" + (f" in {release.title}" if release.title else ""))
    headers = [
        ("Vary", "Accept, Accept-Language" + ("" if is_picked else ", Accept-Datetime")),
        ("Cache-Control", _CACHING["tagged" if is_picked else "latest"]),
        ("Link", ", ".join(_links(series, times, release, addresses, slug, origin))),
    ]
    if is_memento:
        headers.append(("Memento-Datetime", _http_date(times[release])))
    if release.revision is not None:
        headers.append(("Content-Location", addresses.of(release, slug)))
    state: list[object] = [view.key(graph, release.revision), offer, term]
    content: Callable[[], bytes]
    if offer == _PAGE:
        languages = [asked.lower()] if asked else _languages(request.headers.get("accept-language", ""))
        number, notes = fields.one("page"), bool(fields.flag("notes"))
        page = live.LivePage(series.including(release), release, addresses, languages, term, number, notes)
        headers.append(("Content-Language", page.language))
        state += [page.state, series.releases, is_memento, asked]
        content = page.render
    else:
        if fields.one("format"):
            saved_as = series.file_stem(release, slug) + formats.by_name(offer.format).extension
            headers.append(("Content-Disposition", f'attachment; filename="{saved_as}"'))

        def content() -> bytes:
            document = view.document(graph, release.revision) if term is None else _of_term(series, release, term)
            return write_document(document, offer.format, warn=lambda _: None)  # The output tells what it lacks.

    tag = f'"{sha256(repr(state).encode()).hexdigest()[:32]}"'
    headers.append(("ETag", tag))
    known = request.headers.get("if-none-match", "")
    if tag in known or known.strip() == "*":
        return Response(304, headers=headers)
    if len(body := content()) > session.settings.max_result_bytes:
        raise session.result_too_large()
    return Response(200, body, offer.media_type, headers)


def _of_term(series: Series, release: Release, term: str) -> Document:
    from lwonto_store.publishing.site.entries import Statements

    ontology = series.read(release)
    return Document(Statements.around(ontology, term).triples(term), ontology.prefixes)


def _locate(view: View, path: str) -> tuple[Revision, bool, str | None]:
    """The revision, whether the path picks it with @, and the term. A name, a tag and a term may each hold slashes."""
    ends = [found.start() for found in re.finditer(r"(?<=[^/])/|\Z", path)][:_MOST_SLASHES]
    for end in reversed(ends):
        name, term = path[:end], path[end + 1 :] or None
        if head := view.head(name):
            return head, False, term
        name, _, tag = name.rpartition("@")
        if view.head(name):
            with suppress(UnknownGraphError):
                tagged = next((each for each in view.log(name) if tag in each.tags), None)
                return tagged or view.find(name, tag), True, term  # A tag of digits wins over a revision's number.
    name, _, tag = path.partition("/")[0][:200].partition("@")
    if tag and view.head(name) is not None:
        raise UnknownGraphError(f"{name} has no release {tag!r}")
    raise UnknownGraphError(f"no ontology is published as {name!r}")


def _times(series: Series) -> Times:
    """When each release came out, oldest first. One whose header does not tell is no later than the next."""
    times, later = {}, datetime.max.replace(tzinfo=UTC)
    for release, day in reversed(series.dates().items()):
        if release.revision is None:
            times[release] = later
            continue
        stored = datetime.fromisoformat(release.time).astimezone(UTC).replace(microsecond=0)
        told = datetime.fromisoformat(day).replace(tzinfo=UTC) if day else None
        times[release] = later = told or min(stored, later)
    return dict(reversed(times.items()))


def _http_date(moment: datetime) -> str:
    return format_datetime(moment, usegmt=True)


def _at(times: Times, wanted: str) -> Release:
    """The release that was the latest at a time, or the first if there was none yet."""
    try:
        moment = parsedate_to_datetime(wanted)
    except (ValueError, OverflowError):
        raise InputError(f"Accept-Datetime {wanted[:100]!r} is no date such as Thu, 31 May 2007 20:35:00 GMT") from None
    moment = moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    earlier = [release for release, time in times.items() if time <= moment]
    return earlier[-1] if earlier else next(iter(times))


def _languages(header: str) -> list[str]:
    """The languages of an Accept-Language header, the most wanted first."""
    ranges = re.findall(r"([a-z][a-z0-9-]*)\s*(?:;\s*q=([01](?:\.\d*)?))?", header[:1000].lower())
    weighted = sorted(((float(weight or 1), name) for name, weight in ranges), key=lambda each: -each[0])
    return [name for weight, name in weighted if weight]


def _links(
    series: Series, times: Times, release: Release, addresses: LiveAddresses, slug: str | None, origin: str
) -> Iterator[str]:
    """The Link headers. Those to other versions lead to their front pages, since they may lack the term."""
    yield f'<{origin}{addresses.of(None, slug)}>; rel="original timegate"'
    if release.revision is None:
        return
    yield f'<{origin}{addresses.of(None)}?timemap>; rel="timemap version-history"; type="{_TIMEMAP}"'
    earlier = [each for each in series.releases if (each.revision or 0) < release.revision]
    later = [each for each in series.releases if (each.revision or 0) > release.revision]
    related = [("latest-version", "last", series.releases[-1]), ("", "first", series.releases[0])]
    related += [("predecessor-version", "prev", each) for each in earlier[-1:]]
    related += [("successor-version", "next", each) for each in later[:1]]
    for relation, place, other in related:
        target = f"<{origin}{addresses.of(other)}>"
        if relation:
            yield f'{target}; rel="{relation}"'
        if slug is None:
            yield f'{target}; rel="{place} memento"; datetime="{_http_date(times[other])}"'


def _timemap(series: Series, times: Times, addresses: LiveAddresses, origin: str) -> str:
    original = origin + addresses.of(None)
    links = [f'<{original}>; rel="original timegate"', f'<{original}?timemap>; rel="self"; type="{_TIMEMAP}"']
    for each in series.releases:
        if each.revision:
            links.append(f'<{origin}{addresses.of(each)}>; rel="memento"; datetime="{_http_date(times[each])}"')
    return ",\n".join(links) + "\n"
