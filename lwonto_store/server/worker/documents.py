"""Triples on their way in and out: an uploaded body, a document inside JSON, and a result in a syntax."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from lwonto_store.errors import InputError
from lwonto_store.files import formats
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_document
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import relabelled
from lwonto_store.server.messages import FORM, HttpError, Request, json_bytes
from lwonto_store.server.worker import json_checks
from lwonto_store.server.worker.negotiation import Offer

WHOLE = Offer("document", "application/vnd.lwonto.document+json")
"""The JSON of an inline operand. Unlike any RDF syntax, it keeps all the prefixes, and which imports were missing."""

KEYS = ("document", "format", "base", "name", "prefixes", "missing_imports", "skipped", "unexpanded", "imported")
_GENERIC_TYPES = ("", FORM, "text/plain", "application/octet-stream", "application/gzip", "application/x-gzip")


def uploaded(request: Request, options: ReadOptions) -> Document:
    """The body's triples. Its Content-Type is a hint, since clients often send a default one."""
    media_type = request.media_type
    if request.headers.get("content-encoding", "identity").lower() not in ("identity", "gzip"):
        raise HttpError(415, "the only Content-Encoding that is read is gzip")
    if media_type == WHOLE.media_type:
        return inline(json_checks.json_object(request.body), options)
    if media_type == "multipart/form-data":
        return _from_parts(request, options)
    if media_type not in _GENERIC_TYPES and not formats.by_media_type(media_type) and not options.format:
        known = ", ".join(each.media_type for each in formats.FORMATS)
        raise HttpError(415, f"{media_type[:100]} is no syntax of RDF or OWL; send one of {known}")
    # With no word on its type, an empty body is more likely a mistake than an empty graph.
    options = options._replace(name="the body", allow_empty=media_type not in ("", FORM))
    return read_document(request.body, options._replace(media_type=request.headers.get("content-type")))


def _from_parts(request: Request, options: ReadOptions) -> Document:
    from email import message_from_bytes

    head = f"Content-Type: {request.headers['content-type']}\r\n\r\n".encode("latin-1")
    form = message_from_bytes(head + request.body)
    if form.defects or not form.is_multipart():
        raise InputError("the multipart body is malformed or cut short")
    parts: list[Document] = []
    for part in form.walk():
        if isinstance(content := part.get_payload(decode=True), bytes):
            name = part.get_filename() or f"part {len(parts) + 1}"
            parts.append(read_document(content, options._replace(name=name, media_type=part.get("content-type"))))
    return Document(
        b"".join(relabelled(part.ntriples, b"part%d_" % number) for number, part in enumerate(parts)),
        {prefix: iri for part in reversed(parts) for prefix, iri in part.prefixes.items()},
        tuple(warning for part in parts for warning in part.warnings),
        skipped=sum(part.skipped for part in parts),
        unexpanded=sum(part.unexpanded for part in parts),
    )


def inline(given: Mapping[str, Any], options: ReadOptions) -> Document:
    """The document of `{"document": text, …}`."""
    json_checks.only_keys(given, KEYS, "an inline document")
    options = options._replace(
        name=json_checks.optional_text(given, "name") or "the document",
        format=json_checks.optional_text(given, "format"),
        base=json_checks.optional_text(given, "base") or options.base,
        encoding="utf-8",
        allow_empty=True,
    )
    # As bytes, the text can only be content: a string would be a path or a URL.
    document = read_document(json_checks.text("document", given.get("document")).encode(), options)
    missing, skipped = given.get("missing_imports"), given.get("skipped", 0)
    if type(skipped) is not int or not 0 <= skipped < 2**32:
        raise json_checks.wrong("skipped", "a count", skipped)
    unexpanded = given.get("unexpanded", 0)
    if type(unexpanded) is not int or not 0 <= unexpanded <= skipped:
        raise json_checks.wrong("unexpanded", "a count that is at most skipped", unexpanded)
    return document._replace(
        prefixes={**document.prefixes, **json_checks.prefixes(given.get("prefixes"))},
        missing_imports=None if missing is None else tuple(json_checks.texts("missing_imports", missing)),
        skipped=document.skipped + skipped,
        unexpanded=document.unexpanded + unexpanded,
        imported=tuple(json_checks.texts("imported", given["imported"])) if given.get("imported") else (),
    )


def written(document: Document, offer: Offer, warnings: list[str]) -> bytes:
    """The document in the offer's syntax. What that cannot hold is added to `warnings`."""
    if offer == WHOLE:
        return json_bytes(document.to_json())
    return write_document(document, offer.format, warn=warnings.append)
