"""The definitions of a mapping: read from its lines, and unfolded into the terms of the source."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING

from lwonto_store.errors import InputError, LimitError, UnknownTermError
from lwonto_store.integration.formulas.formula import (
    LITERAL,
    NOTHING,
    Formula,
    all_of,
    at_least,
    end,
    inverse,
    is_individual,
    negation,
    substituted,
    within,
)
from lwonto_store.integration.mapping.mapping_lines import (
    CONSTANTS,
    ENDS,
    FormulaParser,
    MappingLine,
    WrittenName,
    split,
)
from lwonto_store.integration.mapping.patterns import pattern_of
from lwonto_store.logic.constraints import AtLeast, Concept, Role
from lwonto_store.logic.vocabulary import CLASS, DATATYPE, PROPERTY, is_built_in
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


def iri_of(term: DefinedTerm) -> str:
    """The IRI of a class or a property."""
    return term if isinstance(term, str) else term.property


def term_in(part: Concept | Role) -> DefinedTerm:
    """The class or property that a concept or a role is about."""
    if isinstance(part, str):
        return part
    return Role(part.property if isinstance(part, Role) else part.role.property)


def uses(formula: Formula) -> set[DefinedTerm]:
    """The defined terms that it names."""
    return {term_in(each.value) for each in within(formula) if each.kind == "defined"}


def without_literal_subjects(term: DefinedTerm, formula: Formula) -> Formula:
    """The part of a term's formula that RDF can hold."""
    if is_individual(formula):
        return formula
    return all_of([formula, negation(LITERAL) if isinstance(term, str) else end(0, negation(LITERAL))])


class Definitions:
    """A formula for each defined term. Every other term is empty."""

    def __init__(self, formulas: Mapping[DefinedTerm, Formula]) -> None:
        self.formulas = formulas
        self._published: dict[DefinedTerm, Formula] = {}
        self._dependent: set[DefinedTerm] = set()  # The keys of _published that use another definition.

    @property
    def terms(self) -> Collection[DefinedTerm]:
        """The defined classes and properties, in the order of their lines."""
        return self.formulas.keys()

    def pattern(self, term: DefinedTerm, nodes: Sequence[Node], fresh: Fresh) -> Pattern:
        """What the mapping gives for a class of one node, or for a role between two, as a pattern over the source.

        A node is a variable or a constant. The pattern binds each variable, and may have duplicates and fresh ones.
        """
        return pattern_of(self.published(term), nodes, fresh)

    def replacing(self, formulas: Mapping[DefinedTerm, Formula]) -> Definitions:
        """These definitions, with some replaced or added."""
        other = Definitions({**self.formulas, **formulas})
        other._published = self._published.copy()
        for term in (*formulas, *self._dependent):
            other._published.pop(term, None)
        return other

    def published(self, term: DefinedTerm) -> Formula:
        """What the mapping gives for a class or a role, in the source's terms."""
        if isinstance(term, Role) and term.inverted:
            return inverse(self.published(term.inverse()))
        pending = [term]
        while term not in self._published:
            formula = self.formulas.get(pending[-1], NOTHING)
            if needed := uses(formula).difference(self._published):
                pending += needed
                continue
            if uses(formula):
                self._dependent.add(pending[-1])
            formula = substituted(formula, lambda each: self.published(each.value) if each.kind == "defined" else each)
            if formula.depth > MAX_DEPTH or formula.size > MAX_SIZE:
                raise LimitError(
                    f"written out, the definition of <{iri_of(pending[-1])}> nests more than {MAX_DEPTH} deep or has "
                    f"more than {MAX_SIZE:,} terms; use fewer definitions within definitions"
                )
            done = pending.pop()
            self._published[done] = without_literal_subjects(done, formula)
        return self._published[term]

    def members(self, concept: Concept) -> Formula:
        """What the mapping puts in a concept, in the source's terms."""
        if isinstance(concept, AtLeast):
            return at_least(concept.number, self.published(concept.role))
        return self.published(concept)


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
        formulas: dict[DefinedTerm, Formula] = {}
        for iri, (first, *_) in self.lines.items():
            self._attempt(first, lambda _: formulas.update(self._definitions(iri)))  # noqa: B023
        if not self._faults:
            formulas = self._consistent(formulas)
        if self._faults:
            problems = [f"line {number}: {fault}" for number, fault in sorted(set(self._faults))]
            raise (UnknownTermError if self._only_unknown else InputError)(listed(name, problems, shown=100))
        if not formulas:
            raise InputError(f"{name} defines no term; write lines such as 'a:Phone EquivalentTo s:Mobile or s:Fixed'")
        self.definitions = Definitions(formulas)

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

    def _definitions(self, iri: str) -> dict[DefinedTerm, Formula]:
        """Where nothing tells whether `a:x EquivalentTo s:y` is about classes or properties, it is about both."""
        first, *guards = self.lines[iri]
        declared = self._target.theory.vocabulary.get(iri, CLASS | PROPERTY) if self._target else CLASS | PROPERTY
        found: dict[DefinedTerm, Formula] = {}
        faults: list[InputError] = []
        for kind in (kind for kind in _WORDS if declared & kind and (kind == PROPERTY or not guards)):
            try:
                formula = FormulaParser(first.tokens, partial(self._term, iri, first)).read(kind)
            except InputError as fault:
                faults.append(fault)
                continue
            found[iri if kind == CLASS else Role(iri)] = formula
        if not found:
            wanted = "property" if guards else "class or a property"
            raise faults[0] if faults else InputError(f"{first.term} is not a {wanted} of the target")
        for guard in guards:
            try:
                condition = FormulaParser(guard.tokens, partial(self._term, iri, guard)).read(CLASS)
                found[Role(iri)] = all_of([found[Role(iri)], end(ENDS.index(guard.keyword), condition)])
            except InputError as fault:
                self._fault(guard, str(fault))
        return found

    def _term(self, defining: str, line: MappingLine, name: WrittenName) -> Formula:
        iri, source = self._source_names.find(name.text), self._source
        kinds = source.theory.vocabulary.get(iri or "", 0) if source else CLASS | PROPERTY
        defined = iri if iri in self.lines or (source and kinds) else self._target_names.find(name.text) or name.text
        # A term's own name, in its definition, can only be the source's term of that name.
        is_own = defined == defining and bool(kinds) and (source is not None or len(line.tokens) == 1)
        if defined in self.lines and not name.of_source and not is_own:
            return Formula("defined", defined if name.kind == CLASS else Role(defined or ""))
        if (iri, name.kind) in CONSTANTS:
            return CONSTANTS[iri or "", name.kind]
        if iri and name.kind == CLASS and (iri == LITERAL.value or is_built_in(iri)):
            return Formula("type", iri)
        if iri is None or not kinds:
            self._fault(line, _lacks("source", source, self._source_names, name.text), True)
        elif not kinds & name.kind:
            if kinds & DATATYPE:
                raise InputError(f"{name.text} is no built-in datatype, so its values are unknown; use rdfs:Literal")
            other = _WORDS[PROPERTY if name.kind == CLASS else CLASS]
            raise InputError(f"{name.text} is a {other} of the source, but a {_WORDS[name.kind]} is needed here")
        return Formula("class", iri) if name.kind == CLASS else Formula("role", Role(iri or ""))

    def _consistent(self, formulas: dict[DefinedTerm, Formula]) -> dict[DefinedTerm, Formula]:
        """The definitions, less those that use a defined class as a property or a defined property as a class."""
        used = {term: uses(formula) for term, formula in formulas.items()}
        try:
            order = list(TopologicalSorter({term: sorted(each, key=str) for term, each in used.items()}).static_order())
        except CycleError as error:
            self._cycle([self.lines[iri_of(term)][0] for term in reversed(error.args[1])])
            return formulas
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
        return {term: formula for term, formula in formulas.items() if term in kept}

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
