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
    """URLs for whole IRIs, and for the starts of IRIs."""

    exact: dict[str, str]
    starts: dict[str, str]

    def locate(self, iri: str) -> Path | str | None:
        """The file or the http(s) URL that stands for an IRI."""
        url = self.exact.get(iri) or self.exact.get("duplicate:" + iri)
        if url is None and (start := max(filter(iri.startswith, self.starts), key=len, default=None)):
            url = self.starts[start] + iri[len(start) :]
        if url is None or is_url(url):
            return url
        return Path(url2pathname(urlsplit(url).path)) if url.startswith("file:") else None


def local_path(iri: str, folder: Path) -> Path | None:
    """Where in the folder a file would be that is imported by a relative or ``file:`` IRI."""
    for start in ("http://lwonto.invalid/", "file:"):
        if iri.startswith(start):
            path = Path(url2pathname(iri[len(start) :].partition("#")[0]))
            return folder / (path.name if start == "file:" or path.is_absolute() or ".." in path.parts else path)
    return None


def read_catalog(path: Path, options: ReadOptions) -> Catalog:
    """The entries of a catalog and of those that it names as next; the first for an IRI stands."""
    catalog = Catalog({}, {})
    files = [path.resolve()]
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
            catalog.exact.setdefault(attributes.get("name") or attributes.get("systemId", ""), target("uri"))
        elif kind == "rewriteURI":
            catalog.starts.setdefault(attributes.get("uriStartString", ""), target("rewritePrefix"))
        elif kind == "nextCatalog" and target("catalog").startswith("file:"):
            following = Path(url2pathname(urlsplit(target("catalog")).path)).resolve()
            if following.is_file() and following not in files:
                files.append(following)

    for file in files:
        bases[:] = [file.as_uri()]
        name = str(file)
        rewritten(opened(to_utf8(read_bytes(file, name, options.max_bytes), name), name, options), name, options, note)
    return catalog
