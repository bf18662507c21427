"""Reads the frames of a document in Manchester syntax, with those that the OWL API adds to the standard.

Those are `Rule:`, `Individuals:`, `SuperClassOf:`, `SuperPropertyOf:` and frames about expressions. A name with no
frame takes the kind that its use shows; as the predicate of an atom it is a built-in. `p min 1 owl:Thing` is read as
`p min 1`.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from lwonto_store.errors import InputError
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.owl.builder import undeclared
from lwonto_store.files.owl.caveats import (
    UNENDED,
    absorbed_warnings,
    logical_properties,
    punning_warnings,
    unended_line,
)
from lwonto_store.files.owl.manchester_parser import DocumentParser
from lwonto_store.files.owl.term_reader import GrammarError
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRLB
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import ENTITY_TYPES, OWL2_DATATYPES
from lwonto_store.owl.kinds import Inference, Kinds
from lwonto_store.owl.manchester.expression_parser import ANYTHING
from lwonto_store.owl.manchester.printer import GROUPS
from lwonto_store.owl.triple_mapping.contents import Header, filled_writer
from lwonto_store.owl.triple_mapping.to_triples import PAIR_LINKS, TripleWriter

_FRAMES = {kind.removeprefix("Named") + ":": kind for kind in ENTITY_TYPES}
_GROUPS = {before + ":": form for form, (_, before) in GROUPS.items()}
_Section = Callable[[Any], ax.Axiom]
"""Reads one item of a section, given the subject of the frame."""


def read_manchester(text: str, name: str, base: str, options: ReadOptions) -> Document:
    """The triples of a document."""
    reader = _Reader(text, name, base, options)
    try:
        writer = reader.read(base)
    except GrammarError as fault:
        raise InputError(f"{name}, line {reader.line()}: not valid Manchester syntax: {fault}") from None
    warnings = absorbed_warnings(name, writer.absorbed()) + punning_warnings(
        name, logical_properties(reader.declared), reader.declared
    )
    is_unended = bool(unended_line(text))
    if is_unended:
        warnings += (f"{name}, line {reader.line()}: {UNENDED}",)
    return reader.terms.document(writer.ntriples(), warnings, int(is_unended and reader.ends_in_a_new_name()))


class _Reader(DocumentParser):
    def __init__(self, text: str, name: str, base: str, options: ReadOptions) -> None:
        super().__init__(text, name, base, options)
        self._axioms: dict[ax.Axiom, None] = {}
        self._directed: dict[ax.Axiom, list[ax.Axiom | ax.OtherTriple]] = {}
        """The model sorts the two names of a symmetric axiom, but a SPARQL query sees which came first."""
        self._sections = self._all_sections()

    def read(self, base: str) -> TripleWriter:
        header = self._header(base)
        self._find_declarations()
        while self.peek():
            self._frame()
        kinds = self._kinds()
        used = [(_refined(kind, term, kinds), term) for kind, term in self.used]
        missing = [ax.Declaration(term, ENTITY_TYPES[kind]) for kind, term in undeclared(used, self.declared)]
        written = [
            each
            for axiom in self._axioms
            for each in self._directed.get(axiom) or [axiom]
            if not _declares_a_built_in(axiom)
        ]
        return filled_writer(header, [*missing, *written], kinds)

    def ends_in_a_new_name(self) -> bool:
        """Whether the last token is a name that stands nowhere else, though the file declares its names."""
        last = self.peek(-1) if self.tokens else ""
        if not self.is_name(last) or self.tokens.count(last) > 1:
            return False
        undeclared_terms = {term for _, term in undeclared(self.used, self.declared)}
        with suppress(GrammarError):
            return undeclared_terms == {self.iri(last)}
        return False

    def _header(self, base: str) -> Header:
        prefixes = self.terms.prefixes
        while self.take("prefix:"):
            if not self.peek().endswith(":") or not self.peek(1).endswith(">"):
                self.fail("a prefix with its colon, and an <IRI>")
            self.at += 2
            prefixes[self.peek(-2)[:-1]] = self.iri(self.peek(-1))
        iris: list[str] = []
        if self.take("ontology:"):
            while len(iris) < 2 and self.is_name(self.peek()):
                iris.append(self.term(ANYTHING))
        prefixes.setdefault("", (iris[0] if iris else base).partition("#")[0] + "#")
        # The OWL API names the built-ins of rules so, and does not declare the prefix.
        if any(token.startswith("swrlb:") for token in self.tokens):
            prefixes.setdefault("swrlb", SWRLB)
        imports: list[str] = []
        notes: list[ax.Annotation] = []
        while self.peek() in ("Import:", "Annotations:"):
            notes += self.annotations()
            if self.take("import:"):
                imports.append(self.term(ANYTHING))
        return Header(iris[0] if iris else ex.Anonymous(""), iris[1] if len(iris) > 1 else None, imports, notes)

    def _find_declarations(self) -> None:
        """A name may be used before its frame."""
        start = self.at
        for at in range(start, len(self.tokens)):
            if kind := _FRAMES.get(self.tokens[at]):
                self.at = at + 1
                self.annotations()
                if self.is_name(self.peek()) and self.ends(1) and not self.peek().startswith("_:"):
                    self.declared.add((kind, self.term(ANYTHING)))
        self.at = start

    def _frame(self) -> None:
        keyword = self.peek()
        if keyword not in (*_FRAMES, *_GROUPS, "Rule:"):
            self.fail("a frame such as Class:, or a section that this frame can have")
        self.at += 1
        notes = self.annotations()
        if keyword == "Rule:":
            self._add(self.rule(), notes)
        elif form := _GROUPS.get(keyword):
            self._add(self._group(form, *self.several(self._reader_of(form))), notes)
        else:
            self._entity_frame(_FRAMES[keyword], notes)

    def _reader_of(self, form: type) -> Callable[[], Any]:
        if issubclass(form, ax.ClassAxiom):
            return self.expression
        return self.role if issubclass(form, ax.PropertyAxiom) else self.individual

    def _entity_frame(self, kind: str, notes: tuple[ax.Annotation, ...]) -> None:
        readers: dict[str, Callable[[], Any]] = {"Class": self.expression, "NamedIndividual": self.individual}
        readers |= {"ObjectProperty": self.role, "DataProperty": self.role}
        subject = readers[kind]() if kind in readers else self.term(ANYTHING)
        name = _name_of(subject)
        if isinstance(name, str):
            self._add(ax.Declaration(name, ENTITY_TYPES[kind]), notes)
        while True:
            if name and self.peek() == "Annotations:":
                for note in self.annotations():
                    self._add(ax.AnnotationAssertion(name, note.property, note.value), note.annotations)
            elif section := self._sections[kind].get(self.peek()):
                self.at += 1
                self._items(section, subject)
            else:
                return

    def _items(self, section: _Section, subject: Any) -> None:
        while True:
            notes = self.annotations()
            self._add(section(subject), notes)
            if not self.take(","):
                return

    def _all_sections(self) -> dict[str, dict[str, _Section]]:
        expression, role, individual, group = self.expression, self.role, self.individual, self._group
        of_properties: dict[str, _Section] = {
            "Domain:": lambda it: ax.PropertyDomain(it, expression()),
            "Range:": lambda it: ax.PropertyRange(it, expression()),
            "Characteristics:": self._characteristic,
            "SubPropertyOf:": lambda it: ax.SubPropertyOf(it, role()),
            "SuperPropertyOf:": lambda it: ax.SubPropertyOf(role(), it),
            "EquivalentTo:": lambda it: group(ax.EquivalentProperties, it, role()),
            "DisjointWith:": lambda it: group(ax.DisjointProperties, it, role()),
        }
        return {
            "Class": {
                "SubClassOf:": lambda it: ax.SubClassOf(it, expression()),
                "SuperClassOf:": lambda it: ax.SubClassOf(expression(), it),
                "EquivalentTo:": lambda it: group(ax.EquivalentClasses, it, expression()),
                "DisjointWith:": lambda it: group(ax.DisjointClasses, it, expression()),
                "DisjointUnionOf:": lambda it: ax.DisjointUnion(it, tuple(self.several(expression))),
                "HasKey:": self._key,
                "Individuals:": lambda it: ax.ClassAssertion(individual(), it),
            },
            "Datatype": {"EquivalentTo:": lambda it: ax.DatatypeDefinition(it, expression())},
            "DataProperty": of_properties,
            "ObjectProperty": {
                **of_properties,
                "InverseOf:": lambda it: group(ax.InverseProperties, it, role()),
                "SubPropertyChain:": lambda it: ax.SubPropertyChain(tuple(self.several(role, "o")), it),
            },
            "AnnotationProperty": {
                "Domain:": lambda it: ax.AnnotationPropertyDomain(it, self.term(ANYTHING)),
                "Range:": lambda it: ax.AnnotationPropertyRange(it, self.term(ANYTHING)),
                "SubPropertyOf:": lambda it: ax.SubAnnotationPropertyOf(it, self.entity("AnnotationProperty")),
            },
            "NamedIndividual": {
                "Types:": lambda it: ax.ClassAssertion(it, expression()),
                "Facts:": self._fact,
                "SameAs:": lambda it: group(ax.SameIndividual, it, individual()),
                "DifferentFrom:": lambda it: group(ax.DifferentIndividuals, it, individual()),
            },
        }

    def _characteristic(self, role: Role) -> ax.Axiom:
        form = ax.CHARACTERISTICS.get(self.peek()) or self.fail(f"one of {', '.join(ax.CHARACTERISTICS)}")
        self.at += 1
        return form(role)

    def _key(self, expression: ex.Expression) -> ax.Axiom:
        """The standard has no commas between the properties, and the OWL API has."""
        roles = [self.role()]
        while self.take(",") or not self.ends():
            roles.append(self.role())
        return ax.HasKey(expression, tuple(roles))

    def _fact(self, subject: ex.Individual) -> ax.Axiom:
        form = ax.NegativePropertyAssertion if self.take("not") else ax.PropertyAssertion
        return form(subject, self.role(), self.value())

    def _group(self, form: type, *members: Any) -> ax.Axiom:
        axiom: ax.Axiom = form(members)
        match list(map(_name_of, members)):
            case [str(one), str(other)]:
                self._directed.setdefault(axiom, []).append(ax.OtherTriple(one, OWL + PAIR_LINKS[form], other))
        return axiom

    def _add(self, axiom: ax.Axiom, notes: tuple[ax.Annotation, ...]) -> None:
        self._axioms[axiom.replace(annotations=notes) if notes else axiom] = None

    def _kinds(self) -> Kinds:
        """Where a name has no frame, its use tells a data property from an object property."""
        inference = Inference.declared_by(self._axioms)
        for axiom in self._axioms:
            inference.use_with_facts(axiom)
        return inference.result()


def _name_of(subject: Any) -> ex.Individual | None:
    if isinstance(subject, Role):
        return None if subject.inverted else subject.property
    return subject if isinstance(subject, str | ex.Anonymous) else None


def _refined(kind: str, term: str, kinds: Kinds) -> str:
    if kind == "Class" and kinds.is_data_range(term):
        return "Datatype"
    return "DataProperty" if kind == "ObjectProperty" and kinds.is_data_property(term) else kind


def _declares_a_built_in(axiom: ax.Axiom) -> bool:
    """A built-in term needs a frame before anything can be said of it. That frame is not kept as a declaration."""
    return (
        isinstance(axiom, ax.Declaration)
        and not axiom.annotations
        and (axiom.term.startswith((OWL, RDF, RDFS)) or axiom.term in OWL2_DATATYPES)
    )
