"""Restricts SERVICE and LOAD to the allowed hosts."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence

from lwonto_store.errors import ForbiddenError
from lwonto_store.files.ports import HIGHEST_PORT
from lwonto_store.queries.checking import query_fault
from lwonto_store.sparql.outline import Service
from lwonto_store.sparql.rewriting import Edit

# Strict on purpose: no user name, escape or backslash, which URL parsers read in different ways.
_URL = re.compile(
    r"(?P<scheme>https?)://(?P<host>[a-z0-9._-]+|\[[0-9a-f:.]+\])(?::(?P<port>[0-9]{1,5}))?(?:[/?#].*)?",
    re.I | re.ASCII | re.S,
)
_V_IN_SERVICE = re.compile("(?<=ser)v(?=ice)", re.I | re.ASCII)


def check_host(keyword: str, url: str, allow_hosts: Collection[str]) -> None:
    """Refuse a URL unless its host is allowed, as `host` for any port or as `host:port`."""
    match = _URL.fullmatch(url)
    if not match or int(match["port"] or 0) > HIGHEST_PORT:
        raise ForbiddenError(
            f"{keyword} <{url}> is refused: only plain http and https URLs of allowed hosts are used, "
            f"with a port up to {HIGHEST_PORT}"
        )
    host = match["host"].lower()
    port = int(match["port"] or (443 if match["scheme"].lower() == "https" else 80))
    if not {host, host.strip("[]"), f"{host}:{port}"} & {allowed.lower() for allowed in allow_hosts}:
        raise ForbiddenError(f"{keyword} <{url}> is refused: the server must be started with --allow-host {host}")


def approve_services(services: Sequence[Service], allow_hosts: Collection[str]) -> list[Edit]:
    """Check each SERVICE that the scan found, and spell it out, so that Oxigraph cannot read another IRI into it."""
    edits = []
    for service in services:
        if service.iri is None:
            raise ForbiddenError("SERVICE with a variable is refused: write the IRI of an allowed host")
        check_host("SERVICE", service.iri, allow_hosts)
        keyword = "SERVICE SILENT" if service.silent else "SERVICE"
        edits.append(Edit(service.start, service.end, f"{keyword} <{service.iri}>"))
    return edits


def has_hidden_service(
    text: str, approved: Collection[str], prefixes: Mapping[str, str], base: str | None, aggregates: Collection[str]
) -> bool:
    """Whether the text fails to parse once every "service" but the approved ones is misspelt.

    That is harmless in a string, a name or a comment, but breaks the keyword. So Oxigraph's parser decides, and a bug
    in our own scan cannot let a SERVICE through.
    """
    approved = tuple(approved)

    def misspell(letter: re.Match[str]) -> str:
        if letter.string.startswith(approved, letter.start() - len("ser")):
            return letter[0]
        return "q" if letter[0] == "v" else "Q"

    altered = _V_IN_SERVICE.sub(misspell, text)
    if altered == text:
        return False
    both = {**prefixes, **{_V_IN_SERVICE.sub(misspell, prefix): namespace for prefix, namespace in prefixes.items()}}
    return query_fault(altered, both, base, aggregates) is not None
