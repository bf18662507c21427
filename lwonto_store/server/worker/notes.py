"""Sends the notes of a result with it: the warnings, the reading reports, and a question's yes or no."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from urllib.parse import quote

from lwonto_store.server.advised import advised, messages_in
from lwonto_store.server.messages import Request, Response

PREFERENCE = "lwonto-notes"
NOTED = "application/vnd.lwonto.noted"

# A proxy gives all the headers of a response about 4,000 bytes.
_ONE_HEADER = 500
_ALL_HEADERS_OF_A_NAME = 1200
_PLAIN = "".join(chr(code) for code in range(32, 127) if chr(code) != "%")


class Notes(NamedTuple):
    """What a response tells beside its body."""

    warnings: Sequence[str] = ()
    reports: Sequence[str] = ()
    answer: bool | None = None


def with_notes(response: Response, notes: Notes, request: Request) -> Response:
    """The notes go in headers, cut to fit. A client that prefers so also gets them whole, as a first line of JSON."""
    headers = [*response.headers, ("Vary", "Accept, Prefer")]
    if notes.answer is not None:
        headers.append(("Lwonto-Answer", "yes" if notes.answer else "no"))
    headers += [*_bounded("Lwonto-Report", notes.reports), *_bounded("Lwonto-Warning", notes.warnings)]
    if PREFERENCE not in request.headers.get("prefer", ""):
        return response._replace(headers=headers)
    options = advised([*notes.warnings, *notes.reports, *messages_in(response.body, response.media_type)])
    line = json.dumps({**notes._asdict(), "options": options, "media_type": response.media_type}).encode()
    headers.append(("Preference-Applied", PREFERENCE))
    status = 200 if response.status == 204 else response.status
    return Response(status, b"%s\n%s" % (line, response.body), NOTED, headers, response.repeatable)


def _bounded(name: str, texts: Sequence[str]) -> Iterator[tuple[str, str]]:
    room = _ALL_HEADERS_OF_A_NAME
    for number, text in enumerate(map(_plain, texts)):
        room -= len(name) + len(text)
        if room < 0:
            yield name, f"and {len(texts) - number} more; send Prefer: {PREFERENCE} to get them all"
            return
        yield name, text


def _plain(text: str) -> str:
    """Printable ASCII of bounded length. Every other character, and `%`, is percent-encoded as UTF-8."""
    kept = text.strip()[:_ONE_HEADER]
    while len(encoded := quote(kept, _PLAIN, errors="replace")) > _ONE_HEADER:
        kept = kept[: len(kept) * 3 // 4]
    return encoded if kept == text.strip() else encoded + "..."
