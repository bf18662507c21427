"""What a page says of one term, or of the ontology itself, ready for a template."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from markupsafe import Markup

from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples.canonical import canonicalize
from lwonto_store.ntriples.lines import bare_line_of, join
from lwonto_store.ntriples.nodes import Triple, is_iri
from lwonto_store.ontology import Ontology
from lwonto_store.operations.questions import term_constraints
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.expressions import Anonymous, Individual, Literal, Thing
from lwonto_store.owl.manchester.term_first import SYMMETRIC, importance, text_from
from lwonto_store.owl.successors import successor
from lwonto_store.owl.terms.languages import best_language
from lwonto_store.owl.terms.properties import LABELS, PROSE, SUCCESSORS
from lwonto_store.owl.triple_mapping.contents import Contents, read_contents
from lwonto_store.owl.value import order
from lwonto_store.publishing.site.markup import HtmlWriter
from lwonto_store.publishing.site.neighbourhood import BRACKETED, Neighbourhoods
from lwonto_store.publishing.site.release_index import TITLES, ReleaseIndex

MOST_LINES = 60
"""How many of a term's consequences, and of its uses, are listed. The rest are only counted."""
_MAX_NESTING = 3
_NAMES = (*TITLES, "http://xmlns.com/foaf/0.1/name")
_SHOWN_AS_ANNOTATIONS = (ax.AnnotationAssertion, ax.PropertyAssertion, ax.OtherTriple)


class Value(NamedTuple):
    """One value of a property, with what is noted on it. A blank node has no text of its own, only `notes`."""

    html: Markup
    language: str = ""
    notes: Sequence[Row] = ()


class Row(NamedTuple):
    """A property and its values."""

    heading: Markup
    values: Sequence[Value]


class Annotations(NamedTuple):
    """The annotations of a term or an ontology."""

    prose: Sequence[Value]
    """Its definition, or else its description or comment."""
    rows: Sequence[Row]
    translations: Sequence[Row]
    """The values in other languages than the reader's."""


class Lines(NamedTuple):
    """The first of some axioms, and how many more there are at least."""

    shown: Sequence[Markup]
    more: int


class Entry(NamedTuple):
    """All that a page says of a term."""

    iri: str
    annotations: Annotations
    axioms: Sequence[Value]
    follows: Lines
    uses: Lines
    path: Sequence[str]
    children: Sequence[str]
    in_domain_of: Sequence[str]
    in_range_of: Sequence[str]
    drawing: Markup | None
    undrawn: int
    """How many of its neighbours the drawing leaves out."""


class Statements:
    """The statements of some triples, by the term or the blank node that they are about."""

    def __init__(self, contents: Contents) -> None:
        self.annotations: defaultdict[Individual, list[ax.Annotation]] = defaultdict(list)
        self.axioms: defaultdict[Individual, list[ax.Axiom]] = defaultdict(list)
        self._triples: defaultdict[Individual, list[Triple]] = defaultdict(list)
        for content, triples in contents.statements:
            first_subject = triples[0][0]
            owners: Iterable[Individual] = [first_subject]
            if not is_iri(first_subject):
                owners = [content.subject] if isinstance(content, _SHOWN_AS_ANNOTATIONS) else content.terms
            if isinstance(content, ax.ClassAssertion):
                owners = [content.individual]
            for owner in owners:
                self._triples[owner] += triples
            match content:
                case ax.AnnotationAssertion(subject, predicate, value):
                    self.annotations[subject].append(ax.Annotation(predicate, value, annotations=content.annotations))
                case ax.PropertyAssertion(subject, (predicate, False), value):
                    self.annotations[subject].append(ax.Annotation(predicate, value, annotations=content.annotations))
                case ax.OtherTriple(subject, predicate, value):
                    self.annotations[subject].append(ax.Annotation(predicate, value))
                case ax.Declaration():
                    pass
                case _:
                    if isinstance(content, SYMMETRIC):
                        members = (each.property if isinstance(each, Role) else each for each in content.members)
                        owners = {*owners, *(each for each in members if isinstance(each, str))}
                    for owner in owners:
                        self.axioms[owner].append(content)

    @classmethod
    def around(cls, ontology: Ontology, *terms: str) -> Statements:
        """The statements of some terms. The rest of a stored ontology is not read."""
        return cls(read_contents(ontology.around(terms)))

    def triples(self, term: str) -> bytes:
        """The N-Triples of a term's statements, and of the blank nodes that it has as values."""
        owners: list[Individual] = [term]
        seen = set(owners)
        for owner in owners:
            fresh = {each.value for each in self.annotations.get(owner, ()) if isinstance(each.value, Anonymous)} - seen
            seen |= fresh
            owners += fresh
        lines = (bare_line_of(each).encode() for owner in owners for each in self._triples.get(owner, ()))
        # A parser labels blank nodes at random, so its labels must not decide the order.
        return join(sorted(canonicalize(lines)[0]))


class Entries:
    """Makes the entries of one release in one language."""

    def __init__(self, index: ReleaseIndex, writer: HtmlWriter, language: str) -> None:
        self._index, self._writer, self._language = index, writer, language
        self._neighbourhoods = Neighbourhoods(writer.title, writer.address)

    def title(self) -> str | None:
        """The ontology's title, if it has one."""
        for predicate in TITLES:
            values = [each.value for each in self._index.header.annotations if each.property == predicate]
            if titles := {each.language: each.text for each in sorted(values, key=order) if isinstance(each, Literal)}:
                return titles[best_language(titles, [self._language])].strip() or None
        return None

    def of_header(self) -> Annotations:
        """What the ontology says of itself."""
        return self._annotations(self._index.header.annotations, Statements(self._index.header_contents), self.title())

    def needed_for(self, term: str) -> list[str]:
        """The terms whose statements an entry shows."""
        return [term, *self._index.mentions.partners(term), *self._index.mentions.users(term)[:MOST_LINES]]

    def entry(self, term: str, statements: Statements) -> Entry:
        """The entry of a term. The statements that are `needed_for` it are among those given."""
        writer, graph, domains = self._writer, self._index.theory.graph, self._index.domains
        axioms = sorted(set(statements.axioms.get(term, ())), key=lambda each: (importance(term, each), order(each)))
        users = self._index.mentions.users(term)
        of_users = {each for user in users[:MOST_LINES] for each in statements.axioms.get(user, ())}.difference(axioms)
        path: list[str] = []
        children: list[str] = []
        for forest in self._index.forests:
            if term in forest:
                path = [min(same, key=writer.own_first) for same in forest.path(term)]
                children = sorted(forest.children(term), key=writer.order)
                break
        follows: list[str] = []
        uses = {text_from(term, each) for each in of_users if term in each.bare().terms}
        stated: list[str] = []
        if term in self._index.theory.vocabulary:
            named = {term}.union(*(axiom.terms for axiom in axioms))
            stated, used = term_constraints.stated(graph, term), term_constraints.uses(graph, term)
            follows = [line for line in stated if not _names_only(line, named)]
            follows += term_constraints.entailed(graph, term)
            listed = {term, *children, *users}
            uses.update(line for line in used if not _names_only(line, listed))
            stated = [*stated, *used]
        return Entry(
            term,
            self._annotations(statements.annotations.get(term, ()), statements, writer.title(term)),
            [Value(writer.line(text_from(term, each), term), "", self._notes(each, statements)) for each in axioms],
            self._lines(follows, term),
            self._lines(sorted(uses), term, len(users[MOST_LINES:])),
            path,
            children,
            sorted(domains.in_domain_of.get(term, ()), key=writer.order),
            sorted(domains.in_range_of.get(term, ()), key=writer.order),
            *self._neighbourhoods.draw(term, stated),
        )

    def _lines(self, lines: Sequence[str], term: str, unread: int = 0) -> Lines:
        return Lines([self._writer.line(line, term) for line in lines[:MOST_LINES]], len(lines[MOST_LINES:]) + unread)

    def _annotations(
        self, annotations: Iterable[ax.Annotation], statements: Statements, title: str | None
    ) -> Annotations:
        shown: dict[str, list[Value]] = {}
        others: dict[str, list[Value]] = {}
        for predicate, group in _by_property(annotations).items():
            languages = [each.value.language if isinstance(each.value, Literal) else "" for each in group]
            best = best_language(languages, [self._language])
            for each, language in zip(group, languages, strict=True):
                is_shown = language in ("", best)
                is_title = predicate in TITLES and isinstance(each.value, Literal) and each.value.text == title
                if is_shown and is_title and not each.annotations:
                    continue  # The heading shows it already.
                target = shown if is_shown else others
                target.setdefault(predicate, []).append(self._value(each, statements))
        prose = next((shown.pop(predicate) for predicate in PROSE if predicate in shown), [])
        shown = {key: values for key, values in shown.items() if values != prose}
        return Annotations(prose, self._rows(shown), self._rows(others))

    def _rows(self, values: dict[str, list[Value]]) -> list[Row]:
        heading = self._writer.heading
        ordered = sorted(values, key=lambda each: (each not in LABELS, each not in PROSE, each))
        return [Row(heading(predicate), values[predicate]) for predicate in ordered]

    def _value(self, annotation: ax.Annotation, statements: Statements, depth: int = 0) -> Value:
        value: Thing = annotation.value
        notes = self._notes(annotation, statements, depth)
        if isinstance(value, Anonymous):
            annotations = sorted(statements.annotations.get(value, ()), key=order)
            names = (each for each in annotations if each.property in _NAMES and isinstance(each.value, Literal))
            name = next(names, None)
            inner = self._nested([each for each in annotations if each is not name], statements, depth)
            text = self._value(name, statements, _MAX_NESTING).html if name else Markup("" if inner else "…")
            return Value(text, "", [*inner, *notes])
        if isinstance(value, str):
            return Value(self._writer.term(value), "", notes)
        if not value.written.startswith('"'):
            return Value(self._writer.line(value.written), "", notes)
        if annotation.property in SUCCESSORS and is_iri(iri := successor(value.written, self._writer.names)):
            return Value(self._writer.term(iri), "", notes)
        return Value(self._writer.text(value.text), value.language, notes)

    def _notes(self, annotated: ax.Annotated, statements: Statements, depth: int = 0) -> list[Row]:
        return self._nested(annotated.annotations, statements, depth)

    def _nested(self, annotations: Collection[ax.Annotation], statements: Statements, depth: int) -> list[Row]:
        if not annotations or depth == _MAX_NESTING:
            return []
        groups = _by_property(annotations).items()
        return self._rows({key: [self._value(each, statements, depth + 1) for each in own] for key, own in groups})


def _by_property(annotations: Iterable[ax.Annotation]) -> dict[str, list[ax.Annotation]]:
    groups: dict[str, list[ax.Annotation]] = {}
    for annotation in sorted(set(annotations), key=order):
        groups.setdefault(annotation.property, []).append(annotation)
    return groups


def _names_only(line: str, terms: set[str]) -> bool:
    return terms.issuperset(BRACKETED.findall(line))
