"""Reads an OASIS XML catalog, as Protégé and ROBOT write it, which says where imports are."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit
from urllib.request import url2pathname

from lwonto_store.files.decoding import read_bytes, to_utf8
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.sources import is_url
from lwonto_store.files.xml_text import opened, rewritten


class Catalog(NamedTuple):
    """The entries of a catalog: URLs for whole IRIs (`exact`), and for the starts of IRIs."""

    exact: dict[str, str]
    starts: dict[str, str]
    following: tuple[Catalog, ...] = ()
    """The catalogs that it names as next. One is asked only if those before it have no entry that matches."""

    def locate(self, iri: str) -> Path | str | None:
        """The file or the http(s) URL that stands for an IRI."""
        url = next(filter(None, (catalog._url(iri) for catalog in (self, *self.following))), None)
        if url is None or is_url(url):
            return url
        return Path(url2pathname(urlsplit(url).path)) if url.startswith("file:") else None

    def _url(self, iri: str) -> str | None:
        url = self.exact.get(iri) or self.exact.get("duplicate:" + iri)
        if url is None and (start := max(filter(iri.startswith, self.starts), key=len, default=None)):
            return self.starts[start] + iri[len(start) :]
        return url


def local_path(iri: str, folder: Path) -> Path | None:
    """Where in the folder a file would be that is imported by a relative or ``file:`` IRI."""
    for start in ("http://lwonto.invalid/", "file:"):
        if iri.startswith(start):
            path = Path(url2pathname(iri[len(start) :].partition("#")[0]))
            return folder / (path.name if start == "file:" or path.is_absolute() or ".." in path.parts else path)
    return None


def read_catalog(path: Path, options: ReadOptions) -> Catalog:
    """The entries of a catalog and of those that it names as next; the first for an IRI stands."""
    catalogs: list[Catalog] = []
    pending, seen = [path.resolve()], set()
    named: list[Path] = []
    bases: list[str] = []

    def note(element: str, attributes: dict[str, str], depth: int, line: int) -> None:
        def target(key: str) -> str:
            try:
                return urljoin(bases[-1], attributes.get(key, "").replace("\\", "/"))
            except ValueError:
                return ""

        del bases[depth + 1 :]
        bases.append(target("xml:base"))
        kind = element.rpartition(":")[2]
        if kind in ("uri", "system"):
            catalogs[-1].exact.setdefault(attributes.get("name") or attributes.get("systemId", ""), target("uri"))
        elif kind == "rewriteURI":
            catalogs[-1].starts.setdefault(attributes.get("uriStartString", ""), target("rewritePrefix"))
        elif kind == "nextCatalog" and target("catalog").startswith("file:"):
            following = Path(url2pathname(urlsplit(target("catalog")).path)).resolve()
            if following.is_file():
                named.append(following)

    while pending:
        if (file := pending.pop()) in seen:
            continue
        seen.add(file)
        catalogs.append(Catalog({}, {}))
        bases[:] = [file.as_uri()]
        name = str(file)
        rewritten(opened(to_utf8(read_bytes(file, name, options.max_bytes), name), name, options), name, options, note)
        # Those that a catalog names come before those that were named beside it.
        pending += reversed(named)
        named.clear()
    return catalogs[0]._replace(following=tuple(catalogs[1:]))
