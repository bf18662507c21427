"""Builds the model from the constructs of OWL/XML and functional syntax, innermost first, and checks their grammar.

A reader calls `Builder.build` at the end of each construct, so no reader recurses, however deep a file nests.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from lwonto_store.files.owl.caveats import absorbed_warnings, logical_properties, punning_warnings
from lwonto_store.files.owl.grammar import CHAIN, SHAPES, SYMMETRIC, Several, Shape, Slot
from lwonto_store.files.owl.term_reader import GrammarError
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import DATA_VALUED, DATATYPE, PROPERTY
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL, XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import ENTITY_TYPES, TYPE
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.triple_mapping.from_triples import PUNNED_LINKS
from lwonto_store.owl.triple_mapping.node_reader import COMPARISONS
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter
from lwonto_store.problems import clipped


class Part(NamedTuple):
    """What was read for a construct of this name. Functional syntax calls each name `IRI`, whatever its kind."""

    name: str
    value: Any


def _expressions(prefix: str, *, restrictions: bool) -> set[str]:
    return {
        name
        for name, (form, _) in SHAPES.items()
        if name.startswith(prefix)
        and issubclass(form, ex.Expression)
        and issubclass(form, ex.Restriction) == restrictions
    }


_CLASSES = _expressions("Object", restrictions=False) | _expressions("", restrictions=True)
_DATA_RANGES = _expressions("Data", restrictions=False)
_COMPARISONS = {type_.removeprefix(SWRL): Role(iri) for type_, iri in COMPARISONS.items()}
# Some versions of the OWL API write these names.
_COMPARISONS["SameAsAtom"] = _COMPARISONS["SameIndividualAtom"]
_COMPARISONS["DifferentFromAtom"] = _COMPARISONS["DifferentIndividualsAtom"]
_ATOMS = {name for name in (*SHAPES, *_COMPARISONS) if name.endswith("Atom")}
_SLOTS: dict[Slot, tuple[str, str, set[str]]] = {
    Slot.CLASS: ("a class", "Class", _CLASSES),
    Slot.NAMED_CLASS: ("a named class", "Class", set()),
    Slot.DATA_RANGE: ("a data range", "Datatype", _DATA_RANGES),
    Slot.DATATYPE: ("a datatype", "Datatype", set()),
    Slot.OBJECT_PROPERTY: ("an object property", "ObjectProperty", {"ObjectInverseOf"}),
    Slot.DATA_PROPERTY: ("a data property", "DataProperty", set()),
    Slot.KEY: ("a property", "ObjectProperty", {"ObjectInverseOf", "DataProperty"}),
    Slot.ANNOTATION_PROPERTY: ("an annotation property", "AnnotationProperty", set()),
    Slot.PREDICATE: ("an annotation property", "AnnotationProperty", set()),
    Slot.INDIVIDUAL: ("an individual", "NamedIndividual", {"AnonymousIndividual"}),
    Slot.LITERAL: ("a literal", "", {"Literal"}),
    Slot.IRI: ("an IRI", "IRI", set()),
    Slot.ANNOTATION_SUBJECT: ("an IRI or an anonymous individual", "IRI", {"AnonymousIndividual"}),
    Slot.ANNOTATION_VALUE: ("an IRI, a literal or an anonymous individual", "IRI", {"AnonymousIndividual", "Literal"}),
    Slot.NUMBER: ("a number", "", {"cardinality"}),
    Slot.FACET_NAME: ("a facet", "IRI", set()),
    Slot.BUILT_IN: ("the IRI of a built-in", "IRI", set()),
    Slot.FACET: ("a facet with its value", "", {"FacetRestriction"}),
    Slot.ATOM: ("an atom", "", _ATOMS),
}
"""For each slot: what a message calls it, the kind of an IRI that stands there, and what else may stand there."""
_GROUPS = ("Body", "Head", "ObjectPropertyChain")
_PROPERTIES = ("ObjectProperty", "DataProperty", "AnnotationProperty")
_SKIPPED = "skipped"
_FLUSH_DEPTH = 40
"""At each multiple of this depth an expression is written at once, and its blank node stands for it from then on."""


def undeclared(used: Iterable[tuple[str, str]], declared: set[tuple[str, str]]) -> list[tuple[str, str]]:
    """The kinds and IRIs that need a declaration, which is all that tells the kind of a term in RDF."""
    return [
        (kind, term)
        for kind, term in used
        if (kind, term) not in declared
        and not term.startswith((OWL, RDF, RDFS, XSD))
        and not any((each, term) in declared for each in (_PROPERTIES if kind in _PROPERTIES else ("Datatype",)))
    ]


class Builder:
    """Turns the constructs of one ontology into triples. With `strict`, an axiom about a group needs two members."""

    def __init__(self, *, strict: bool) -> None:
        self.used: dict[tuple[str, str], None] = {}
        """The kind and the IRI of each entity."""
        self.declared: set[tuple[str, str]] = set()
        self._strict = strict
        self._data_terms: dict[str, int] = {}
        self.writer = TripleWriter(Kinds(self._data_terms), "f")
        self._header: dict[Part, None] = {}
        self._waiting: list[ax.Axiom] = []
        """The axioms about annotation properties. Their triples depend on declarations that may come later."""
        self._added: set[tuple[Any, ...]] = set()
        self.skipped: Counter[str] = Counter()

    def build(self, name: str, parts: Sequence[Part], depth: int) -> Part:
        """The construct with these parts, nested `depth` deep. It raises GrammarError if they do not fit."""
        notes: list[ax.Annotation] = []
        operands: list[Part] = []
        for part in parts:
            if part.name == _SKIPPED:
                return part
            if part.name == "Annotation" and not operands:
                notes.append(part.value)
            else:
                operands.append(part)
        if name == "Annotation" and depth > ex.MAX_NESTING:
            raise GrammarError(f"annotations nest more than {ex.MAX_NESTING} deep")
        if name in ("DataSomeValuesFrom", "DataAllValuesFrom") and len(operands) > 2:
            return Part(_SKIPPED, f"{name} of several properties")
        value = self._value(name, operands)
        if notes:
            if not isinstance(value, ax.Annotated):
                raise GrammarError(f"{name} cannot have annotations")
            value = value.replace(annotations=notes)
        if name in SYMMETRIC and len(operands) == 2 and all(isinstance(each.value, str) for each in operands):
            return Part("link", ((operands[0].value, SYMMETRIC[name], operands[1].value), value.annotations))
        if depth and depth % _FLUSH_DEPTH == 0 and (name in _CLASSES or name in _DATA_RANGES):
            value = self.writer.node(value)
            self._data_terms[value] = DATATYPE if name in _DATA_RANGES else 0
        return Part(name, value)

    def add(self, part: Part) -> None:
        """Takes in what stands directly inside the ontology: an import, an annotation or an axiom."""
        if part.name in ("Import", "Annotation"):
            self._header[part] = None
        elif part.name == _SKIPPED:
            self.skipped[part.value] += 1
        elif part.name != "link" and not isinstance(part.value, ax.Annotated):
            raise GrammarError(f"expected an axiom, but found {_described(part)}")
        elif part not in self._added:
            self._added.add(part)
            if part.name == "link":
                self.writer.state(*part.value)
            elif type(part.value) in PUNNED_LINKS:
                self._waiting.append(part.value)
            else:
                self.writer.add(part.value)

    def finish(self, subject: ex.Individual | None, version: str | None) -> bytes:
        """The N-Triples of the ontology. Without a subject, it has no header."""
        for term in self._logical_properties():
            self._data_terms[term] = self._data_terms.get(term, 0) | PROPERTY
        for axiom in self._waiting:
            self.writer.add(axiom)
        writer, body = self.writer, self.writer.lines
        writer.lines = []
        if subject is not None:
            node = writer.value(subject)
            writer.state((node, TYPE, OWL + "Ontology"))
            if version:
                writer.state((node, OWL + "versionIRI", version))
            for name, value in self._header:
                if name == "Import":
                    writer.state((node, OWL + "imports", value))
                else:
                    writer.annotate(node, [value])
        for kind, term in self._undeclared():
            writer.state((term, TYPE, ENTITY_TYPES[kind]))
        writer.lines += body
        return b"".join(map(str.encode, writer.lines))

    def warnings(self, name: str) -> tuple[str, ...]:
        """The warnings of axioms that the triples do not hold as they were stated."""
        counts = ", ".join(f"{count} with {kind}" for kind, count in self.skipped.items())
        skipped = (f"{name}: axioms that have no form in RDF were skipped: {counts}",) if counts else ()
        punning = punning_warnings(name, self._logical_properties(), {*self.declared, *self.used})
        return skipped + absorbed_warnings(name, self.writer.absorbed()) + punning

    def _undeclared(self) -> list[tuple[str, str]]:
        """These syntaxes state the kind in each use, so an annotation property's declaration covers no logical use."""
        logical = logical_properties(self.used) - logical_properties(self.declared)
        punned = {("AnnotationProperty", term) for term in logical}
        return [each for each in undeclared(self.used, self.declared - punned) if each not in self.declared]

    def _logical_properties(self) -> set[str]:
        return logical_properties([*self.declared, *self._undeclared()])

    def _value(self, name: str, parts: list[Part]) -> Any:
        if name in SHAPES:
            is_chain = name == "SubObjectPropertyOf" and parts and parts[0].name == "ObjectPropertyChain"
            return self._shaped(name, CHAIN if is_chain else SHAPES[name], parts)
        if name in _GROUPS:
            return tuple(parts)
        if name in _COMPARISONS:
            _count(name, parts, 2)
            return ex.PropertyAtom(_COMPARISONS[name], *(self._filled(name, Slot.INDIVIDUAL, each) for each in parts))
        if name not in (*ENTITY_TYPES, "Declaration", "ObjectInverseOf", "Variable", "Import"):
            raise _unknown(name)
        _count(name, parts, 1)
        if name == "ObjectInverseOf":
            return self._filled(name, Slot.OBJECT_PROPERTY, parts[0]).inverse()
        if name == "Declaration":
            if parts[0].name not in ENTITY_TYPES:
                raise GrammarError(f"Declaration takes an entity such as Class, but has {_described(parts[0])}")
            self.declared.add(parts[0])
            return ax.Declaration(parts[0].value, ENTITY_TYPES[parts[0].name])
        iri = self._filled(name, Slot.IRI, parts[0])
        return ex.Variable(iri) if name == "Variable" else iri

    def _shaped(self, name: str, shape: Shape, parts: list[Part]) -> Any:
        form, slots = shape
        last = next(reversed(slots.values()))
        if form is ax.InverseProperties:
            _count(name, parts, 2)
        if isinstance(last, Several) and not last.group and len(parts) >= len(slots) - 1:
            parts = [*parts[: len(slots) - 1], Part("", parts[len(slots) - 1 :])]
        if len(parts) != 2 or not issubclass(form, ex.Cardinality):
            _count(name, parts, len(slots))
        fields = {}
        for (field, slot), part in zip(slots.items(), parts, strict=False):
            if isinstance(slot, Slot):
                fields[field] = self._filled(name, slot, part)
                continue
            if part.name != slot.group:
                raise GrammarError(f"{name} takes {slot.group}, but has {_described(part)}")
            # The OWL API holds operands in sets, so it writes one where the same was given twice.
            least = slot.least if self._strict and issubclass(form, ax.Annotated) else min(slot.least, 1)
            if len(part.value) < least:
                raise GrammarError(f"{slot.group or name} takes at least {least}, and has {len(part.value)}")
            fields[field] = tuple([self._filled(name, slot.each, member) for member in part.value])
        return form(**fields)

    def _filled(self, owner: str, slot: Slot, part: Part) -> Any:
        """The value of a part that stands in this slot."""
        wanted, named, others = _SLOTS[slot]
        kind, value = part
        if kind == "IRI" and named:
            kind = named
        elif kind != named and kind not in others:
            is_argument = kind == "Variable" and owner in _ATOMS and slot in (Slot.INDIVIDUAL, Slot.LITERAL)
            if not is_argument:
                raise GrammarError(f"{owner} takes {wanted}, but has {_described(part)}")
        if kind in ENTITY_TYPES:
            self.used[kind, value] = None
            if kind in ("Datatype", "DataProperty"):
                self._data_terms[value] = DATATYPE if kind == "Datatype" else PROPERTY | DATA_VALUED
        return Role(value) if kind in ("ObjectProperty", "DataProperty") else value


def _count(name: str, parts: Sequence[Part], wanted: int) -> None:
    if len(parts) != wanted:
        operands = ("one operand", "two operands", "three operands")[wanted - 1]
        raise GrammarError(f"{name} takes {operands}, and has {len(parts)}")


def _described(part: Part) -> str:
    if part.name == "Literal":
        return f"the literal {clipped(part.value.written, 60)}"
    if part.name == "IRI":
        return f"<{clipped(part.value)}>"
    return {"cardinality": "a number", "link": "an axiom"}.get(part.name, part.name)


def _unknown(name: str) -> GrammarError:
    from difflib import get_close_matches

    close = get_close_matches(name[:60], [*SHAPES, *ENTITY_TYPES, "Declaration", "Import", "ObjectInverseOf"], n=1)
    return GrammarError(f"OWL 2 has no {clipped(name, 60)}" + (f"; did you mean {close[0]}?" if close else ""))
