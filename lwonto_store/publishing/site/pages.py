"""The pages of one release: its front page, its notes, a term's page, and the lists of a large ontology's terms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple, Protocol
from urllib.parse import quote

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from lwonto_store.files import formats
from lwonto_store.lazy import cached_property
from lwonto_store.logic.forest import Forest
from lwonto_store.progress import step
from lwonto_store.publishing.site.entries import Entries, Statements
from lwonto_store.publishing.site.markup import HtmlWriter
from lwonto_store.publishing.site.release_index import index_of
from lwonto_store.publishing.site.series import Release, Series
from lwonto_store.publishing.site.styles import OWN_STYLE, SHARED_STYLES

SPLIT_ABOVE = 400
"""An ontology with more terms than this has a page for each, in place of one page for all."""
SYNTAXES = tuple(map(formats.by_name, ("turtle", "rdfxml", "jsonld", "ntriples")))
TERMS_IN_A_LIST = 500
_MOST_BRANCHES, _DEEPEST_BRANCH = 1500, 30
_SECTIONS = {
    "class": "Classes",
    "property": "Properties",
    "data property": "Data properties",
    "annotation property": "Annotation properties",
    "datatype": "Datatypes",
    "individual": "Individuals",
}
_BORROWED = "Terms of other ontologies"
_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)


class Addresses(Protocol):
    """Where the links of a page lead. The server and the static site each have their own."""

    def front(self) -> str:
        """The release's front page."""

    def term(self, slug: str) -> str:
        """A term's own page."""

    def listing(self, number: int) -> str:
        """One page of the list of terms."""

    def release(self, release: Release, slug: str | None = None) -> str:
        """The front page of another release, or the entry of one of its terms."""

    def notes(self, release: Release) -> str:
        """The notes of this or another release."""

    def downloads(self, slug: str | None) -> Sequence[tuple[formats.Format, str]]:
        """The triples of the release, or of one term, in each syntax that is offered."""

    def languages(self, slug: str | None) -> Sequence[tuple[str, str]]:
        """The same page in each language that is offered."""

    def stylesheet(self) -> str | None:
        """The styles; None if the page must hold them itself."""


class Branch(NamedTuple):
    """A term in the hierarchy. `hidden` counts its children if they are not shown here."""

    term: str
    children: list[Branch]
    hidden: int


@cache
def stylesheet() -> str:
    """The styles that the workbench shares, and those that only these pages need."""
    return "\n".join(file.read_text(encoding="utf-8") for file in (*SHARED_STYLES, OWN_STYLE))


class Pages:
    """Renders pages of one release in one language. With `anchors`, a link to a term stays on the page."""

    def __init__(self, series: Series, release: Release, addresses: Addresses, language: str, *, anchors: bool) -> None:
        self._series, self._release, self._addresses, self._language = series, release, addresses, language
        self._ontology = ontology = series.read(release)
        self._index = index = index_of(ontology)
        self._anchors = anchors
        link = anchor if anchors else addresses.term
        self._writer = HtmlWriter(index, ontology.names, language, link)
        self._entries = Entries(index, self._writer, language)

    def front(self, statements: Statements | None = None) -> bytes:
        """The header and the hierarchy. Then each term's entry, or for a large ontology the way to its page."""
        index, sections = self._index, self._sections
        if self._anchors:
            statements = statements or Statements(self._ontology.contents)
        # A browser does not send the part after #, so each term of a hash namespace needs its anchor on this page.
        is_listed_here = "#" in index.stem or len(index.slugs) <= TERMS_IN_A_LIST
        return self._render(
            "front.html",
            None,
            header=index.header,
            about=self._entries.of_header(),
            trees=[
                (name, self._tree(tree)) for name, tree in zip(("Classes", "Properties"), index.forests, strict=True)
            ],
            sections=sections,
            entry_of=(lambda term: self._entries.entry(term, statements)) if statements and self._anchors else None,
            lists=[] if self._anchors or is_listed_here else self.lists,
            dates=self._series.dates(),
        )

    def notes(self) -> bytes:
        """What changed since the release before, as `changelog` tells it."""
        previous, addresses, slugs = self._series.before(self._release), self._addresses, self._index.slugs
        with step(f"Writing the notes of {self._release.title}"):
            notes = previous and self._series.read(previous).diff(self._ontology).notes()

        def entry_of(term: str) -> str:
            return addresses.front() + anchor(slugs[term]) if self._anchors else addresses.term(slugs[term])

        values = {"previous": previous, "notes": notes, "entry_of": entry_of, "dates": self._series.dates()}
        return self._render("notes.html", None, **values)

    def term(self, term: str, statements: Statements | None = None) -> bytes:
        """A term's own page. Without the `statements` of the whole release, only those that it shows are read."""
        statements = statements or Statements.around(self._ontology, *self._entries.needed_for(term))
        latest = self._shared["latest"]
        latest_slug = None if latest == self._release else index_of(self._series.read(latest)).slugs.get(term)
        entry = self._entries.entry(term, statements)
        return self._render("term.html", self._index.slugs[term], entry=entry, latest_slug=latest_slug)

    def listing(self, number: int) -> bytes:
        """One of `lists`, counted from 1."""
        return self._render("listing.html", None, lists=self.lists, number=number)

    @cached_property
    def lists(self) -> list[list[str]]:
        """The terms by their titles, a page at a time."""
        terms = self._sorted(self._index.slugs)
        return [terms[start : start + TERMS_IN_A_LIST] for start in range(0, len(terms), TERMS_IN_A_LIST)]

    def _sorted(self, terms: Iterable[str]) -> list[str]:
        return sorted(terms, key=self._writer.order)

    @cached_property
    def _sections(self) -> dict[str, list[str]]:
        index = self._index
        sections: dict[str, list[str]] = {name: [] for name in (*_SECTIONS.values(), _BORROWED)}
        for term in self._sorted(index.slugs):
            sections[_SECTIONS[index.kinds[term]] if term in index.own else _BORROWED].append(term)
        return {name: terms for name, terms in sections.items() if terms}

    def _tree(self, forest: Forest) -> list[Branch]:
        """The hierarchy, level by level for as long as it fits. A term's children are shown at its first place only."""
        index = self._index

        def below(parent: str | None) -> list[str]:
            """The children to show. Another ontology's term is shown only if it leads to terms that no sibling does."""
            terms = []
            shown: set[tuple[str, ...]] = {()}
            for term in sorted(forest.children(parent), key=self._writer.own_first):
                children = tuple(forest.children(term))
                if children not in shown or (term in index.own and (parent or term not in index.obsolete)):
                    terms.append(term)
                    shown.add(children)
            return self._sorted(terms)

        top: list[Branch] = []
        roots = below(None)
        room = _MOST_BRANCHES
        if len(roots) > room:
            roots = [term for term in roots if forest.children(term)]
        pending, opened = [(top, roots, 0)], set()
        for siblings, terms, depth in pending:
            for term in terms:
                children = below(term)
                fits = len(children) <= room and depth < _DEEPEST_BRANCH and term not in opened
                branch = Branch(term, [], hidden=0 if fits else len(children))
                siblings.append(branch)
                if fits:
                    room -= len(children)
                    opened.add(term)
                    pending.append((branch.children, children, depth + 1))
        return top

    @cached_property
    def _shared(self) -> dict[str, Any]:
        return {
            "title": self._entries.title() or self._series.name,
            "language": self._language,
            "index": self._index,
            "writer": self._writer,
            "addresses": self._addresses,
            "release": self._release,
            "releases": [each for each in reversed(self._series.releases) if each.tags],
            "latest": next((each for each in reversed(self._series.releases) if each.tags), self._release),
            "latest_slug": None,
            "file_stem": partial(self._series.file_stem, self._release),
            "history": lambda term: self._series.history(term, self._release),
            "styles": Markup(stylesheet()),
            "anchor": anchor,
        }

    def _render(self, template: str, slug: str | None, **values: Any) -> bytes:
        return _TEMPLATES.get_template(template).render(self._shared, slug=slug, **values).encode()


def list_of_ontologies(ontologies: Iterable[tuple[str, str, Release]]) -> bytes:
    """The page that links to some ontologies. Each is given as its name, its address and its latest release."""
    return (
        _TEMPLATES.get_template("ontologies.html").render(ontologies=ontologies, styles=Markup(stylesheet())).encode()
    )


def anchor(slug: str) -> str:
    """The link to a term's entry on the same page."""
    return "#" + quote(slug)
