"""Reads one file, stream or URL, with no import followed."""

from __future__ import annotations

from lwonto_store.errors import ForbiddenError, RemoteError
from lwonto_store.files import formats
from lwonto_store.files.decoding import FileSource, name_of, read_bytes
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.parsing import parse_content
from lwonto_store.ntriples.document import Document


def is_url(source: object) -> bool:
    """Whether a source is an http or https URL. Any other string is a path."""
    return isinstance(source, str) and source[:8].lower().startswith(("http://", "https://"))


def read_source(source: FileSource, options: ReadOptions) -> Document:
    """The triples of a path, a URL, an open file or bytes."""
    name = options.name or name_of(source)
    if is_url(source):
        source, options = _download(str(source), options)
    return parse_content(read_bytes(source, name, options.max_bytes), name, options)


def _download(url: str, options: ReadOptions) -> tuple[bytes, ReadOptions]:
    if not options.allow_network:
        raise ForbiddenError(f"{url} is a URL, and nothing is fetched unasked; add --allow-network, or download it")
    from lwonto_store.files.web import request

    # A server that has several forms should send one that needs no extra.
    wanted = [formats.by_name(options.format)] if options.format else formats.FORMATS
    ranked = [f"{each.media_type};q={1 - rank / 20:g}" for rank, each in enumerate(wanted)]
    headers = {"Accept": ", ".join([*ranked, "*/*;q=0.1"]), "Accept-Encoding": "gzip"}
    response = request(url, headers=headers, timeout=options.network_timeout, max_bytes=options.max_bytes)
    if response.status != 200:
        raise RemoteError(f"{url}: the server answered {response.status} {response.reason}")
    media_type = response.headers.get("content-type")
    return response.body, options._replace(media_type=media_type, base=options.base or response.url)
