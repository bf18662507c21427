"""`publish`: the releases of an ontology as a folder of files, with rules for the web server.

A tag or a local name gets a file name with a suffix if it is unsafe in a path, or differs from another only by case.
The front page of a split site lists every term of a hash namespace, so that each has its anchor.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import quote

from lwonto_store.errors import InputError
from lwonto_store.files.formats import Format
from lwonto_store.files.ports import check_port
from lwonto_store.files.write import write_document
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.progress import step
from lwonto_store.publishing.site.entries import Statements
from lwonto_store.publishing.site.folder import NO_JEKYLL, file_names, write_folder
from lwonto_store.publishing.site.pages import SPLIT_ABOVE, SYNTAXES, Pages, anchor, stylesheet
from lwonto_store.publishing.site.release_index import ReleaseIndex, index_of
from lwonto_store.publishing.site.release_warnings import release_warnings
from lwonto_store.publishing.site.resolving import resolve
from lwonto_store.publishing.site.rules import LANGUAGE
from lwonto_store.publishing.site.series import Release, Series
from lwonto_store.store.graph_names import expand, short

if TYPE_CHECKING:
    from lwonto_store.sparql.ontology_store import OntologyStore

File = tuple[str, bytes]
_OWN_FILES = re.compile(
    r"terms|lists|site\.css|nginx\.conf|notes\.html|index(\..*)?\.html|ontology\.\w+", re.IGNORECASE
)


class Published(NamedTuple):
    """What `publish` did."""

    files: Sequence[str]
    """The paths that it wrote, within the folder."""
    warnings: Sequence[str]
    """The flaws of the latest release, and what the site leaves out."""


def publish(
    source: Ontology | Series | str,
    folder: str | os.PathLike[str],
    *,
    store: OntologyStore | None = None,
    base_url: str | None = None,
    language: str | None = None,
    split_above: int = SPLIT_ABOVE,
) -> Published:
    """Writes an ontology as a static site, into a folder that is new, empty, or was made in this way.

    With a `store`, the source is the name of a graph, and each of its tags gets a folder.
    `base_url` is where the site will be, if the ontology's IRIs lead to another server. `language` is that of
    `index.html`. An ontology with more terms than `split_above` gets a page for each.
    """
    if base_url is not None:
        if not re.fullmatch(r"https?://[\w.:\[\]-]+(/[^?#\s]*)?", base_url, re.ASCII):
            raise InputError(
                f"--base-url {base_url!r} is no address of a folder; write it as https://example.org/site/"
            )
        check_port(base_url)
        base_url = quote(base_url.rstrip("/"), safe="/:%[]") + "/"
    if language is not None and not re.fullmatch(r"[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*", language):
        raise InputError(f"--language {language!r} is no language tag; write one such as en or pt-BR")
    if split_above < 0:
        raise InputError("--split-above is a number of terms, so it cannot be negative")
    if isinstance(source, str):
        if store is None:
            raise InputError(f"{source!r} is no ontology; read it with Ontology.read, or give the store that has it")
        source = _stored(store, source)
    elif isinstance(source, Ontology):
        source = Series.of_one(next(iter(source.reading.iris), "Ontology"), source.from_document(source.document()))
    site = _Site(source, base_url, language and language.lower(), split_above)
    with closing(site.files()) as files:
        return Published(write_folder(Path(folder), files), list(dict.fromkeys(site.warnings)))


def _stored(store: OntologyStore, name: str) -> Series:
    view = store.graph_store.view()
    graph = view.find(name).graph
    log, is_picked = [row.to_json() for row in view.log(name)], graph != expand(name)
    return Series.of_log(short(graph), log, lambda each: view.ontology(graph, each.revision), through_last=is_picked)


class _Layout(NamedTuple):
    """The files of one release."""

    languages: Sequence[str]
    """Those that have a front page. The first is that of `index.html`."""
    syntaxes: Sequence[Format]
    term_files: Mapping[str, str] | None
    """The name of each slug's page; None if all terms are on the front page."""

    def front(self, language: str) -> str:
        return "index.html" if language == self.languages[0] else f"index.{language}.html"


class _Addresses(NamedTuple):
    """The links of a page, which are relative, so that the site can be moved or read from a disk."""

    layout: _Layout
    language: str
    folders: Mapping[str, str]
    to_release: str
    to_site: str
    term_files_of: Callable[[Release], Mapping[str, str] | None]

    def front(self) -> str:
        return self.to_release + self.layout.front(self.language)

    def term(self, slug: str) -> str:
        return f"{self.to_release}terms/{(self.layout.term_files or {})[slug]}.html"

    def listing(self, number: int) -> str:
        return f"{self.to_release}lists/{number}.html"

    def release(self, release: Release, slug: str | None = None) -> str:
        if not release.tags:
            return self.front()
        folder = f"{self.to_site}{self.folders[release.tags[0]]}/"
        if slug is None:
            return f"{folder}index.html"
        files = self.term_files_of(release)
        return f"{folder}index.html{anchor(slug)}" if files is None else f"{folder}terms/{files[slug]}.html"

    def notes(self, release: Release) -> str:
        if release.tags:
            return f"{self.to_site}{self.folders[release.tags[0]]}/notes.html"
        return f"{self.to_release}notes.html"

    def downloads(self, slug: str | None) -> list[tuple[Format, str]]:
        if slug is not None:
            return [(SYNTAXES[0], self.term(slug).removesuffix(".html") + ".ttl")]
        return [(each, f"{self.to_release}ontology{each.extension}") for each in self.layout.syntaxes]

    def languages(self, slug: str | None) -> list[tuple[str, str]]:
        return [(each, self.to_release + self.layout.front(each)) for each in self.layout.languages]

    def stylesheet(self) -> str:
        return f"{self.to_site}site.css"


class _Site:
    def __init__(self, series: Series, base_url: str | None, language: str | None, split_above: int) -> None:
        self._series, self._base_url, self._language, self._split_above = series, base_url, language, split_above
        tags = [tag for release in series.releases for tag in release.tags]
        self._folders = file_names(tags, dots=True, reserved=list(filter(_OWN_FILES.fullmatch, tags)))
        self._term_files_of = cache(lambda release: self._layout(index_of(series.read(release)), ()).term_files)
        self.warnings = [f"the tag {tag} has the folder {name}" for tag, name in self._folders.items() if tag != name]

    def files(self) -> Generator[File, None, None]:
        """Each release in the folder of each of its tags, the latest at the top too, and then the rules."""
        versions: dict[str, str] = {}
        languages: set[str] = set()
        for release in self._series.releases:
            ontology, is_latest = self._series.read(release), release is self._series.releases[-1]
            index, statements = index_of(ontology), Statements(ontology.contents)
            documents = dict(self._documents(ontology))
            layout = self._layout(index, list(documents))
            folders = [f"{self._folders[tag]}/" for tag in release.tags]
            if is_latest:
                self.warnings += release_warnings(ontology, statements)
                folders.append("")
                languages.update(layout.languages[1:])
            if version := index.header.version:
                if version in versions:
                    self.warnings.append(f"several releases have the version IRI <{version}>; it leads to the last")
                versions[version] = f"{folders[0]}index{LANGUAGE if is_latest else ''}"
            with step(f"Writing {release.title or 'the site'}"):
                for folder in folders:
                    yield from ((f"{folder}ontology{key.extension}", text) for key, text in documents.items())
                # The copies of a page differ only in the relative path to the top of the site. So the page is rendered
                # once, with a random placeholder for that path.
                to_site = os.urandom(16).hex()
                for path, page in self._pages(release, layout, statements, to_site):
                    for folder in folders:
                        yield folder + path, page.replace(to_site.encode(), b"../" if folder else b"")
        rules, warnings = resolve(
            index, versions, layout.term_files, sorted(languages), layout.syntaxes, self._base_url
        )
        self.warnings += warnings
        yield "site.css", stylesheet().encode()
        yield ".htaccess", rules.apache().encode()
        yield "nginx.conf", rules.nginx().encode()
        yield NO_JEKYLL, b""

    def _documents(self, ontology: Ontology) -> Iterator[tuple[Format, bytes]]:
        document = ontology.document()
        for syntax in SYNTAXES:
            try:
                yield syntax, write_document(document, syntax.name, warn=self.warnings.append)
            except InputError as error:
                self.warnings.append(f"the site has no ontology{syntax.extension}: {error}")

    def _layout(self, index: ReleaseIndex, syntaxes: Sequence[Format]) -> _Layout:
        languages = list(dict.fromkeys([self._language or index.languages[0], *index.languages]))
        if len(index.slugs) <= self._split_above:
            return _Layout(languages, syntaxes, None)
        return _Layout(languages[:1], syntaxes, file_names(index.slugs.values()))

    def _pages(self, release: Release, layout: _Layout, statements: Statements, to_site: str) -> Iterator[File]:
        def pages(language: str, up: str) -> Pages:
            addresses = _Addresses(layout, language, self._folders, up, up + to_site, self._term_files_of)
            return Pages(self._series, release, addresses, language, anchors=layout.term_files is None)

        for language in layout.languages:
            yield layout.front(language), pages(language, "").front(statements)
        if self._folders:
            yield "notes.html", pages(layout.languages[0], "").notes()
        if layout.term_files is None:
            return
        inner, ontology = pages(layout.languages[0], "../"), self._series.read(release)
        for number in range(1, len(inner.lists) + 1):
            yield f"lists/{number}.html", inner.listing(number)
        for term, slug in index_of(ontology).slugs.items():
            name = f"terms/{layout.term_files[slug]}"
            yield f"{name}.html", inner.term(term, statements)
            triples = statements.triples(term)
            used = {prefix: iri for prefix, iri in ontology.prefixes.items() if iri.encode() in triples}
            yield f"{name}.ttl", write_document(Document(triples, used))
