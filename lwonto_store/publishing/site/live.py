"""The pages as the server gives them: their addresses under /pub, and which page a request means."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from importlib.metadata import version
from typing import NamedTuple
from urllib.parse import quote, urlencode

from lwonto_store.errors import InputError
from lwonto_store.files.formats import Format
from lwonto_store.ontology import Ontology
from lwonto_store.owl.terms.languages import matching_language
from lwonto_store.publishing.site.pages import SPLIT_ABOVE, SYNTAXES, Pages
from lwonto_store.publishing.site.release_index import index_of
from lwonto_store.publishing.site.series import Release, Series


class LiveAddresses(NamedTuple):
    """The links of a page. They stay in the `picked` release and in the language that the reader `asked` for."""

    name: str
    picked: Release | None
    asked: str | None
    offered: Sequence[str] = ()

    def of(self, release: Release | None, slug: str | None = None) -> str:
        """The path of a release, or for None of the latest one; or that of a term in it."""
        path = "/pub/" + quote(self.name, safe="")
        if release is not None and release.revision is not None:
            path += "@" + (quote(release.tags[0], safe="") if release.tags else release.hash[:12])
        return path if slug is None else f"{path}/{quote(slug, safe='')}"

    def _with(self, path: str, **fields: object) -> str:
        query = urlencode({key: value for key, value in {"lang": self.asked, **fields}.items() if value})
        return f"{path}?{query}" if query else path

    def front(self) -> str:
        """The release's front page."""
        return self._with(self.of(self.picked))

    def term(self, slug: str) -> str:
        """A term's own page."""
        return self._with(self.of(self.picked, slug))

    def listing(self, number: int) -> str:
        """One page of the list of terms."""
        return self._with(self.of(self.picked), page=number)

    def release(self, release: Release, slug: str | None = None) -> str:
        """The front page of another release, or the page of one of its terms."""
        return self._with(self.of(release, slug))

    def notes(self, release: Release) -> str:
        """The notes of this or another release."""
        return self._with(self.of(release), notes="true")

    def downloads(self, slug: str | None) -> list[tuple[Format, str]]:
        """The triples of the release, or of one term."""
        return [(each, f"{self.of(self.picked, slug)}?format={each.name}") for each in SYNTAXES]

    def languages(self, slug: str | None) -> list[tuple[str, str]]:
        """The same page in each language that is offered."""
        return [(each, self._with(self.of(self.picked, slug), lang=each)) for each in self.offered]

    def stylesheet(self) -> None:
        """A page holds its own styles, since the server lets it load nothing."""


class LivePage:
    """The front page of a release, its `notes`, the page of a `term`, or page `number` of its list of terms."""

    def __init__(
        self,
        series: Series,
        release: Release,
        addresses: LiveAddresses,
        languages: Sequence[str],
        term: str | None,
        number: str | None,
        notes: bool,
    ) -> None:
        index = index_of(series.read(release))
        # A reader who knows none of the labels' languages gets the local names.
        self.language = matching_language(index.all_languages, languages) or ("en" if languages else index.languages[0])
        self.state = self.language, number, notes, _version()
        """What the page depends on besides the ontology, its releases and the term."""
        self._term, self._number, self._notes = term, number, notes
        anchors = term is None and number is None and len(index.slugs) <= SPLIT_ABOVE
        addresses = addresses._replace(offered=list(dict.fromkeys([*index.languages, self.language])))
        self._pages = Pages(series, release, addresses, self.language, anchors=anchors)

    def render(self) -> bytes:
        """The page as HTML."""
        if self._term is not None:
            return self._pages.term(self._term)
        if self._notes:
            return self._pages.notes()
        if self._number is None:
            return self._pages.front()
        count = len(self._pages.lists)
        if self._number not in map(str, range(1, count + 1)):
            raise InputError(f"the list of terms has the pages 1 to {count}, and no page {self._number[:20]!r}")
        return self._pages.listing(int(self._number))


def term_of(ontology: Ontology, slug: str) -> str | None:
    """The IRI of the term with this local name. The name may come with its percent escapes decoded."""
    by_slug = index_of(ontology).by_slug
    return by_slug.get(slug) or by_slug.get(quote(slug, safe="/!$&'()*+,;=:@"))


@cache
def _version() -> str:
    return version("lwonto-store")
