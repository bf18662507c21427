"""The definitions of a mapping: read from its lines, and unfolded into the terms of the source."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING

from lwonto_store.errors import InputError, LimitError, UnknownTermError
from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.integration.mapping.mapping_lines import (
    CONSTANTS,
    ENDS,
    LineParser,
    MappingLine,
    WrittenName,
    split,
)
from lwonto_store.integration.mapping.patterns import pattern_of
from lwonto_store.logic.constraints import AtLeast, Concept, Role
from lwonto_store.logic.vocabulary import CLASS, DATATYPE, PROPERTY
from lwonto_store.owl.built_in import LITERAL
from lwonto_store.owl.names import Names
from lwonto_store.problems import listed

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.queries.algebra import Node, Pattern
    from lwonto_store.queries.scope import Fresh

DefinedTerm = str | Role
"""A class, or a property as a role that is not inverted."""

MAX_DEPTH, MAX_SIZE = 120, 100_000
_WORDS = {CLASS: "class", PROPERTY: "property"}


def iri_of(term: ds.Name) -> str:
    """The IRI of a class or a property."""
    if isinstance(term, ds.Defined):
        return iri_of(term.term)
    return term if isinstance(term, str) else term.property


def term_in(part: Concept | Role) -> DefinedTerm:
    """The class or property that a concept or a role is about."""
    if isinstance(part, str):
        return part
    return Role(part.property if isinstance(part, Role) else part.role.property)


def uses(description: Description) -> set[DefinedTerm]:
    """The defined terms that it names."""
    return {term_in(each.term) for each in ds.within(description) if isinstance(each, ds.Defined)}


def without_literal_subjects(term: DefinedTerm, description: Description) -> Description:
    """The part of a term's description that RDF can hold."""
    if ds.is_individual(description):
        return description
    return ds.all_of(
        [description, ds.negation(LITERAL) if isinstance(term, str) else ds.end(ds.SUBJECT, ds.negation(LITERAL))]
    )


def _check_size(term: DefinedTerm, parts: Sequence[Description]) -> None:
    if ds.exceeds(parts, MAX_SIZE, MAX_DEPTH):
        raise LimitError(
            f"written out, the definition of <{iri_of(term)}> nests more than {MAX_DEPTH} deep or has more than "
            f"{MAX_SIZE:,} terms; use fewer definitions within definitions"
        )


class Definitions:
    """A description for each defined term. Every other term is empty."""

    def __init__(self, descriptions: Mapping[DefinedTerm, Description]) -> None:
        self.descriptions = descriptions
        self._written_out: dict[DefinedTerm, Description] = {}
        self._dependent: set[DefinedTerm] = set()  # The keys of _written_out that use another definition.

    @property
    def terms(self) -> Collection[DefinedTerm]:
        """The defined classes and properties, in the order of their lines."""
        return self.descriptions.keys()

    def pattern(self, term: DefinedTerm, nodes: Sequence[Node], fresh: Fresh) -> Pattern:
        """What the mapping gives for a class of one node, or for a role between two, as a pattern over the source.

        A node is a variable or a constant. The pattern binds each variable, and may have duplicates and fresh ones.
        """
        return pattern_of(self.written_out(term), nodes, fresh)

    def replacing(self, descriptions: Mapping[DefinedTerm, Description]) -> Definitions:
        """These definitions, with some replaced or added."""
        other = Definitions({**self.descriptions, **descriptions})
        other._written_out = self._written_out.copy()
        for term in (*descriptions, *self._dependent):
            other._written_out.pop(term, None)
        return other

    def written_out(self, term: DefinedTerm) -> Description:
        """What the mapping gives for a class or a role, in the source's terms."""
        if isinstance(term, Role) and term.inverted:
            return ds.inverse(self.written_out(term.inverse()))
        pending = [term]
        while term not in self._written_out:
            description = self.descriptions.get(pending[-1], ds.NOTHING)
            if needed := uses(description).difference(self._written_out):
                pending += needed
                continue
            done = pending.pop()
            if used := [term_in(each.term) for each in ds.within(description) if isinstance(each, ds.Defined)]:
                self._dependent.add(done)
                # Checked before it is built too, since building takes time in proportion to the size.
                _check_size(done, [self._written_out[each] for each in used])
                description = ds.substituted(description, self._meaning)
            _check_size(done, [description])
            self._written_out[done] = without_literal_subjects(done, description)
        return self._written_out[term]

    def _meaning(self, name: ds.Name) -> Description:
        return self.written_out(name.term) if isinstance(name, ds.Defined) else name

    def members(self, concept: Concept) -> Description:
        """What the mapping puts in a concept, in the source's terms."""
        if isinstance(concept, AtLeast):
            return ds.at_least(concept.number, self.written_out(concept.role))
        return self.written_out(concept)


class Resolver:
    """Reads a mapping's lines. The ontologies, where they are given, tell classes from properties and check names."""

    def __init__(self, text: str, name: str, source: Ontology | None, target: Ontology | None) -> None:
        self.prefixes, lines, faults = split(text)
        self.text, self._source, self._target = text, source, target
        self._faults: list[tuple[int, str]] = faults
        self._only_unknown = not faults
        self._source_names, self._target_names = (
            each.with_prefixes(self.prefixes).names if each else Names(self.prefixes) for each in (source, target)
        )
        self.lines: dict[str, list[MappingLine]] = {}
        """Each defined IRI's lines, with its definition first."""
        for line in sorted(lines, key=lambda line: line.keyword in ENDS):
            self._attempt(line, self._enter)
        descriptions: dict[DefinedTerm, Description] = {}
        for iri, (first, *_) in self.lines.items():
            self._attempt(first, lambda _: descriptions.update(self._definitions(iri)))  # noqa: B023
        if not self._faults:
            descriptions = self._consistent(descriptions)
        if self._faults:
            problems = [f"line {number}: {fault}" for number, fault in sorted(set(self._faults))]
            raise (UnknownTermError if self._only_unknown else InputError)(listed(name, problems, shown=100))
        if not descriptions:
            raise InputError(f"{name} defines no term; write lines such as 'a:Phone EquivalentTo s:Mobile or s:Fixed'")
        self.definitions = Definitions(descriptions)

    def _attempt(self, line: MappingLine, read: Callable[[MappingLine], object]) -> None:
        try:
            read(line)
        except (InputError, UnknownTermError) as fault:
            self._fault(line, str(fault), isinstance(fault, UnknownTermError))

    def _fault(self, line: MappingLine, text: str, is_unknown: bool = False) -> None:
        self._faults.append((line.number, text))
        self._only_unknown &= is_unknown

    def _enter(self, line: MappingLine) -> None:
        iri = self._target_names.find(line.term)
        if iri is None or (self._target and iri not in self._target.terms):
            self._fault(line, _lacks("target", self._target, self._target_names, line.term), True)
        own = self.lines.setdefault(iri or line.term, [])
        if own and line.keyword not in ENDS:
            raise InputError(f"{line.term} is already defined on line {own[0].number}; join the two with 'or'")
        own.append(line)
        if own[0].keyword in ENDS:
            raise InputError(f"{line.keyword} narrows a defined property, and no line defines {line.term}")

    def _definitions(self, iri: str) -> dict[DefinedTerm, Description]:
        """Where nothing tells whether `a:x EquivalentTo s:y` is about classes or properties, it is about both."""
        first, *guards = self.lines[iri]
        declared = self._target.theory.vocabulary.get(iri, CLASS | PROPERTY) if self._target else CLASS | PROPERTY
        found: dict[DefinedTerm, Description] = {}
        faults: list[InputError] = []
        for kind in (kind for kind in _WORDS if declared & kind and (kind == PROPERTY or not guards)):
            try:
                description = LineParser(first.tokens, partial(self._term, iri, first)).read(kind)
            except InputError as fault:
                faults.append(fault)
                continue
            found[iri if kind == CLASS else Role(iri)] = description
        if not found:
            wanted = "property" if guards else "class or a property"
            raise faults[0] if faults else InputError(f"{first.term} is not a {wanted} of the target")
        for guard in guards:
            try:
                condition = LineParser(guard.tokens, partial(self._term, iri, guard)).read(CLASS)
                found[Role(iri)] = ds.all_of([found[Role(iri)], ds.end(ENDS.index(guard.keyword), condition)])
            except InputError as fault:
                self._fault(guard, str(fault))
        return found

    def _term(self, defining: str, line: MappingLine, name: WrittenName) -> Description:
        iri, source = self._source_names.find(name.text), self._source
        kinds = source.theory.vocabulary.get(iri or "", 0) if source else CLASS | PROPERTY
        defined = iri if iri in self.lines or (source and kinds) else self._target_names.find(name.text) or name.text
        # A term's own name, in its definition, can only be the source's term of that name.
        is_own = defined == defining and bool(kinds) and (source is not None or len(line.tokens) == 1)
        if defined and defined in self.lines and not name.of_source and not is_own:
            return ds.Defined(defined if name.kind == CLASS else Role(defined))
        if (iri, name.kind) in CONSTANTS:
            return CONSTANTS[iri or "", name.kind]
        if iri and name.kind == CLASS and ds.is_datatype(iri):
            return iri
        if iri is None or not kinds:
            self._fault(line, _lacks("source", source, self._source_names, name.text), True)
        elif not kinds & name.kind:
            if kinds & DATATYPE:
                raise InputError(f"{name.text} is no built-in datatype, so its values are unknown; use rdfs:Literal")
            other = _WORDS[PROPERTY if name.kind == CLASS else CLASS]
            raise InputError(f"{name.text} is a {other} of the source, but a {_WORDS[name.kind]} is needed here")
        return (iri or name.text) if name.kind == CLASS else Role(iri or name.text)

    def _consistent(self, descriptions: dict[DefinedTerm, Description]) -> dict[DefinedTerm, Description]:
        """The definitions, less those that use a defined class as a property or a defined property as a class."""
        used = {term: uses(description) for term, description in descriptions.items()}
        try:
            order = list(TopologicalSorter({term: sorted(each, key=str) for term, each in used.items()}).static_order())
        except CycleError as error:
            self._cycle([self.lines[iri_of(term)][0] for term in reversed(error.args[1])])
            return descriptions
        kept: set[DefinedTerm] = set()
        for term in order:
            if term in used and used[term] <= kept:
                kept.add(term)
        for term in used.keys() - kept:
            if kept.isdisjoint((iri_of(term), Role(iri_of(term)))) and (wrong := used[term] - kept):
                other = min(wrong, key=str)
                word = "class" if isinstance(other, str) else "property"
                self._fault(
                    self.lines[iri_of(term)][0], f"{self.lines[iri_of(other)][0].term} is not defined as a {word}"
                )
        return {term: description for term, description in descriptions.items() if term in kept}

    def _cycle(self, lines: Iterable[MappingLine]) -> None:
        *steps, first = lines
        chain = " uses ".join([*(f"{line.term} (line {line.number})" for line in steps), first.term])
        self._fault(
            first, f"the definitions form a cycle: {chain}; for the source's own term, write 'source {first.term}'"
        )


def _lacks(side: str, ontology: Ontology | None, names: Names, name: str) -> str:
    if ontology is not None:
        return names.lacks([name]).replace("the ontology", f"the {side}", 1)
    prefix, colon, _ = name.partition(":")
    return f"{name} is unknown; " + (
        f"declare it with 'Prefix: {prefix}: <…>'" if colon else "write a CURIE or an <IRI>"
    )
