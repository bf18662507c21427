"""Fetches the document of a LOAD."""

from __future__ import annotations

from collections.abc import Collection
from urllib.parse import urlsplit
from urllib.request import url2pathname

from lwonto_store.errors import InputError, RemoteError
from lwonto_store.files import formats, web
from lwonto_store.files.read import ReadOptions, is_url, read_document
from lwonto_store.ntriples.document import Document
from lwonto_store.sparql.guard import check_host

_PREFERRED_FORMATS = [formats.by_name(name) for name in ("turtle", "rdfxml", "ntriples", "jsonld")]


def fetch(url: str, allow_hosts: Collection[str] | None, options: ReadOptions) -> Document:
    """The document at a URL. `allow_hosts` restricts it and any redirect to those hosts; None also allows files."""
    if allow_hosts is not None:
        check_host("LOAD", url, allow_hosts)
        response = web.request(
            url,
            headers={"Accept": ", ".join(each.media_type for each in _PREFERRED_FORMATS) + ", */*;q=0.1"},
            timeout=options.network_timeout,
            max_bytes=options.max_bytes,
            check_url=lambda address: check_host("LOAD", address, allow_hosts),
        )
        if response.status != 200:
            raise RemoteError(f"LOAD <{url}> failed with the status {response.status} {response.reason}")
        media_type = response.headers.get("content-type")
        return read_document(response.body, options._replace(name=url, base=response.url, media_type=media_type))
    if is_url(url):
        return read_document(url, options._replace(allow_network=True))
    parts = urlsplit(url)
    if parts.scheme != "file" or parts.netloc not in ("", "localhost"):
        raise InputError(f"LOAD <{url}>: only http, https and local file URLs can be loaded")
    return read_document(url2pathname(parts.path), options._replace(base=url))
