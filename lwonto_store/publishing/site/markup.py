"""Terms, values and axioms as pieces of HTML. Each text is escaped here, and only web and mail IRIs become links."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

from markupsafe import Markup, escape

from lwonto_store.namespaces import DCTERMS
from lwonto_store.owl.names import Names, local_name
from lwonto_store.publishing.site.release_index import ReleaseIndex

_LINKABLE = re.compile(r"https?://|mailto:", re.IGNORECASE)
_TOKEN = re.compile(r'("(?:[^"\\]|\\.)*"(?:@[\w-]+)?|_:\w+|\?\w+)|<([^<>\s"]+)>|([A-Za-z]+:?)|([<>&\'"])')
_WHOLE_URL = re.compile(r'https?://[^\s<>"]+')
_WORD_BOUNDARY = re.compile(r"(?<=[a-z])(?=[A-Z])|_")


class HtmlWriter:
    """Writes HTML in one language. `link` gives the address of the entry that has a slug."""

    def __init__(self, index: ReleaseIndex, names: Names, language: str, link: Callable[[str], str]) -> None:
        self._index, self._language, self._link = index, language, link
        self.names = names
        self.short = cache(names.among((), _USUAL_PREFIXES).short)
        self.title = cache(self._title)
        self.term = cache(self._term)
        self._plain = cache(lambda iri: str(escape(self.title(iri))))
        self._piece = cache(self._marked)
        self.heading = cache(self._heading)

    def _title(self, iri: str) -> str:
        """The label, or else the briefest name."""
        if label := self._index.label(iri, self._language):
            return label
        return self._index.slugs[iri] if iri in self._index.own else self.short(iri).strip("<>")

    def order(self, iri: str) -> tuple[bool, str, str]:
        """The key that sorts terms by their titles, with the obsolete ones last."""
        return iri in self._index.obsolete, self.title(iri).casefold(), iri

    def own_first(self, iri: str) -> tuple[bool, bool, str]:
        """The key that picks, among equivalent terms, the one that the reader knows best."""
        return iri not in self._index.own, iri not in self._index.slugs, iri

    def address(self, iri: str) -> str | None:
        """Where a link to a term leads: to its entry, or else to its IRI if that is one of the web."""
        if iri in self._index.slugs:
            return self._link(self._index.slugs[iri])
        return iri if _LINKABLE.match(iri) else None

    def _term(self, iri: str, text: str | None = None) -> Markup:
        """The term's title or another text, as a link if it has an address."""
        index, text = self._index, text or self.title(iri)
        style = ""
        if iri in index.obsolete:
            style = " deprecated"
        elif iri in index.theory.empty_terms:
            style = " empty"
        target = self.address(iri)
        rest = f'class="term{style}" title="{escape(self.short(iri))}">{escape(text)}'
        return Markup(f"<span {rest}</span>" if target is None else f'<a href="{escape(target)}" {rest}</a>')

    def _heading(self, predicate: str) -> Markup:
        """A property as the heading of its values: its label, or else its local name in words."""
        label = self._index.label(predicate, self._language)
        if label is None and local_name(predicate) not in _USUAL_HEADINGS and predicate[-1].isdigit():
            return self.term(predicate)
        words = _WORD_BOUNDARY.sub(" ", label or _USUAL_HEADINGS.get(local_name(predicate)) or local_name(predicate))
        return self.term(predicate, label if label and " " in label else words.lower())

    def iri(self, iri: str) -> Markup:
        """An IRI in full, as a link if it is one of the web."""
        return Markup('<a href="{0}">{0}</a>').format(iri) if _LINKABLE.match(iri) else escape(iri)

    def text(self, text: str) -> Markup:
        """A literal's text. One that is a web address and nothing else is a link."""
        return self.iri(text) if _WHOLE_URL.fullmatch(text) else escape(text.strip())

    def line(self, text: str, subject: str | None = None) -> Markup:
        """An axiom in Manchester syntax, whose IRIs are in angle brackets. The entry's own `subject` is no link."""
        if subject is None or '"' in text:
            return Markup(self._piece(text))
        return Markup(self._plain(subject).join(map(self._piece, text.split(f"<{subject}>"))))

    def _marked(self, text: str) -> str:
        return _TOKEN.sub(self._token, text)

    def _token(self, found: re.Match[str]) -> str:
        _, iri, keyword, _ = found.groups()
        if iri:
            return self.term(iri)
        return f'<span class="keyword">{keyword}</span>' if keyword else escape(found[0])


_USUAL_PREFIXES = {
    "dcterms": DCTERMS,
    "foaf": "http://xmlns.com/foaf/0.1/",
    "prov": "http://www.w3.org/ns/prov#",
    "schema": "http://schema.org/",
}
_USUAL_HEADINGS = {
    "IAO_0000112": "example of usage",
    "IAO_0000115": "definition",
    "IAO_0000116": "editor note",
    "IAO_0000117": "term editor",
    "IAO_0000119": "definition source",
    "IAO_0000231": "reason for obsolescence",
    "IAO_0000233": "tracker item",
    "IAO_0000700": "root term",
    "IAO_0100001": "replaced by",
    "hasDbXref": "cross-reference",
    "hasOBONamespace": "OBO namespace",
    "hasOBOFormatVersion": "OBO format version",
}
"""OBO ontologies use these properties, and often leave their labels to an import."""
