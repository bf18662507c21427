"""A term's labels, synonyms, definition, status and successors, worked out from its statements when asked for."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import starmap

from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.ntriples.nodes import Node, is_iri
from lwonto_store.owl.terms import properties
from lwonto_store.owl.terms.languages import ENGLISH, is_readable, language_rank

Statement = tuple[str, Node]
"""A property and its value."""


class Description:
    """What some statements about one term say of it. `languages` are the reader's, the best first.

    >>> label = properties.LABELS[0]
    >>> car = Description([(label, '"Auto"@de'), (label, '"car"@en'), (properties.DEPRECATED, '"true"')])
    >>> car.label(), car.label(["de-CH"]), car.is_obsolete
    ('car', 'Auto', True)
    """

    __slots__ = ("statements",)

    def __init__(self, statements: Collection[Statement]) -> None:
        self.statements = statements

    def label(self, languages: Sequence[str] = ENGLISH) -> str | None:
        """The preferred label, if it has one."""
        return next(iter(self.labels(languages)), None)

    def readable_label(self, languages: Sequence[str] = ENGLISH) -> str | None:
        """The preferred label, unless all are foreign to the reader, whom the local name then serves better."""
        return self.label(languages) if any(is_readable(tag, languages) for tag in self.label_languages) else None

    def labels(self, languages: Sequence[str] = ENGLISH) -> list[str]:
        """All its labels, the preferred one first."""
        return self._texts(properties.LABELS, languages)

    def synonyms(self, languages: Sequence[str] = ENGLISH) -> list[str]:
        """Its other names, in the same order as labels."""
        return self._texts(tuple(properties.SYNONYMS), languages)

    def prose(self, languages: Sequence[str] = ENGLISH) -> list[str]:
        """Its definition, descriptions and comment, in that order: the best text of each property."""
        return [texts[0] for each in properties.PROSE if (texts := self._texts((each,), languages))]

    @property
    def label_languages(self) -> set[str]:
        """The tags of its labels."""
        return {_language(value) for predicate, value in self.statements if predicate in properties.LABELS}

    @property
    def is_obsolete(self) -> bool:
        """Whether any statement marks it so."""
        return any(starmap(marks_obsolete, self.statements))

    @property
    def replaced_by(self) -> list[Node]:
        """What replaces it, as stated. `owl.successors` finds the IRI for an id in a literal."""
        return self._values(properties.REPLACED_BY)

    @property
    def consider(self) -> list[Node]:
        """What might do in its place, as stated."""
        return self._values(properties.CONSIDER)

    def literals(self, among: Sequence[str], languages: Sequence[str] = ENGLISH) -> list[Statement]:
        """The statements of these properties that give a literal: by language, then property, then text."""
        found = [each for each in self.statements if each[0] in among and each[1].startswith('"')]
        if len(found) > 1:
            found.sort(key=lambda statement: _rank(statement, among, languages))
        return found

    def _texts(self, among: Sequence[str], languages: Sequence[str]) -> list[str]:
        """A text of only white space counts as none."""
        return [text for _, value in self.literals(among, languages) if (text := literal_parts(value).text).strip()]

    def _values(self, among: Collection[str]) -> list[Node]:
        values = {value for predicate, value in self.statements if predicate in among}
        return sorted(value for value in values if is_iri(value) or value.startswith('"'))


def _rank(statement: Statement, among: Sequence[str], languages: Sequence[str]) -> tuple[object, ...]:
    predicate, value = statement
    is_empty = not literal_parts(value).text.strip()
    return is_empty, language_rank(_language(value), languages), among.index(predicate), value


def _language(value: Node) -> str:
    """Most labels of a large ontology have no tag, which shows without taking them apart."""
    return literal_parts(value).language.lower() if value.startswith('"') and not value.endswith('"') else ""


def marks_obsolete(predicate: str, value: Node) -> bool:
    """Whether a term of which this is said is obsolete."""
    if predicate == properties.DEPRECATED:
        return value.startswith('"') and literal_parts(value).text in ("true", "1")
    return predicate in properties.OBSOLETE_BY_PROPERTY or (predicate, value) in properties.OBSOLETE_BY_VALUE


def statements_in(ntriples: bytes, predicates: Iterable[str]) -> dict[str, set[Statement]]:
    """Each IRI's statements with these properties, and those that can mark it as obsolete. It takes one scan."""
    marks = [
        b"%b(?= %b)" % (nt.one_of([predicate]), nt.one_of([value])) for predicate, value in properties.OBSOLETE_BY_VALUE
    ]
    wanted = b"|".join([nt.one_of([*predicates, *properties.OBSOLETE_BY_PROPERTY]), *marks])
    found: dict[str, set[Statement]] = {}
    for line in nt.find_lines(ntriples, nt.IRI, wanted):
        subject, predicate, value = nt.triple_of(line.decode())
        found.setdefault(subject, set()).add((predicate, value))
    return found


def describe(ntriples: bytes, predicates: Iterable[str]) -> dict[str, Description]:
    """The description of each IRI, as far as these properties give it. Its status is always known."""
    return {term: Description(statements) for term, statements in statements_in(ntriples, predicates).items()}
