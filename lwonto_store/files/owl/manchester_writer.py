"""Writes a document in Manchester syntax: the axioms that belong to no entity, and then a frame for each entity.

The standard's frames are about names, so other axioms are written in a form that means the same: `C SubClassOf D` with
an expression for C as `EquivalentClasses: C, C and D`, and the domain of an inverse as a range. An annotated IRI that
names no entity gets an `Individual:` frame.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from lwonto_store.files.owl.arrangement import Arrangement
from lwonto_store.files.owl.functional_writer import declared_prefixes, quoted
from lwonto_store.files.owl.grammar import SYMMETRIC, Construct
from lwonto_store.files.owl.manchester_parser import COMPARISONS
from lwonto_store.files.owl.to_constructs import construct_of
from lwonto_store.files.short_names import ShortNames
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import OWL2_DATATYPES
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.manchester.printer import GROUPS, Printable, Printer
from lwonto_store.owl.triple_mapping.contents import Header
from lwonto_store.owl.value import order

_KINDS = ("AnnotationProperty", "Datatype", "ObjectProperty", "DataProperty", "Class", "NamedIndividual")
_FRAME_OF = {kind: kind for kind in _KINDS} | {
    "ObjectInverseOf": "ObjectProperty",
    "AnonymousIndividual": "NamedIndividual",
}
_OF_THE_INVERSE: dict[type, type[ax.Characteristic]] = {
    ax.FunctionalProperty: ax.InverseFunctionalProperty,
    ax.InverseFunctionalProperty: ax.FunctionalProperty,
}
_OTHER_KNOWN_DATATYPES = [
    XSD + name for name in ("date", "time", "duration", "gYear", "gYearMonth", "gMonth", "gMonthDay", "gDay")
]
_COMPARING = {iri: word for word, iri in COMPARISONS.items()}


def manchester_document(
    header: Header, axioms: Sequence[tuple[ax.Axiom, Construct]], prefixes: Mapping[str, str], loss: str
) -> str:
    """A whole document. Each axiom is one of `for_frames`, and its construct tells the kinds. `loss` is a comment."""
    declared = declared_prefixes(header, prefixes)
    printer = _Printer(ShortNames(declared))
    header_notes = filter(None, (construct_of(note, Kinds({})) for note in header.annotations))
    frames = _Frames(printer, Arrangement([*header_notes, *(construct for _, construct in axioms)]))
    for axiom, construct in sorted(axioms, key=lambda pair: order(pair[0])):
        frames.add(axiom, construct)
    lines = [f"Prefix: {prefix}: <{iri}>" for prefix, iri in declared.items()]
    lines += ["", f"# {loss}.", ""] if loss else [""]
    lines.append(" ".join(["Ontology:", *(f"<{iri}>" for iri in (header.iri, header.version) if iri)]))
    lines += (f"Import: <{iri}>" for iri in header.imports)
    lines += (f"Annotations: {printer.annotation(note)}" for note in sorted(header.annotations, key=order))
    return "\n".join([*lines, *frames.lines(), ""])


def for_frames(axiom: ax.Axiom) -> ax.Axiom:
    """An axiom that means the same and that the standard's frames can hold, since they are about named entities."""
    same: ax.Axiom
    match axiom:
        case ax.SubClassOf(lower, upper) if not isinstance(lower, str):
            same = ax.EquivalentClasses((lower, ex.joined(ex.IntersectionOf, [lower, upper])))
        case ax.SubPropertyOf(Role(inverted=True) as role, other):
            same = ax.SubPropertyOf(role.inverse(), other.inverse())
        case ax.SubPropertyChain(chain, Role(inverted=True) as role):
            same = ax.SubPropertyChain(tuple(each.inverse() for each in reversed(chain)), role.inverse())
        case ax.InverseProperties((Role(inverted=True), _) as roles):
            same = ax.InverseProperties(tuple(each.inverse() for each in roles))
        case ax.PropertyDomain(Role(inverted=True) as role, domain):
            same = ax.PropertyRange(role.inverse(), domain)
        case ax.PropertyRange(Role(inverted=True) as role, range_):
            same = ax.PropertyDomain(role.inverse(), range_)
        case ax.Characteristic(Role(inverted=True) as role):
            same = _OF_THE_INVERSE.get(type(axiom), type(axiom))(role.inverse())
        case ax.NegativePropertyAssertion(subject, Role(inverted=True) as role, str() | ex.Anonymous() as value):
            same = ax.NegativePropertyAssertion(value, role.inverse(), subject)
        case ax.Rule() | ax.Declaration():
            return axiom.bare()  # The syntax has no place for their annotations.
        case _:
            return axiom
    return same.replace(annotations=axiom.annotations)


class _Printer(Printer):
    """A document escapes less in a string than a single line does, and marks no built-in."""

    def __init__(self, names: ShortNames) -> None:
        super().__init__(self._short)
        self._names = names

    def _short(self, iri: str) -> str:
        short = self._names[f"<{iri}>"]
        return f"<{iri}>" if short.endswith(":") else short

    def part(self, part: Printable) -> str:
        match part:
            case ex.Literal(written):
                text, language, datatype = literal_parts(written)
                if language:
                    return f"{quoted(text)}@{language}"
                return f"{quoted(text)}^^{self._short(part.datatype)}" if datatype else quoted(text)
            case ex.Anonymous(label):
                return self._names[f"_:{label}"]
            case ex.Facet(_, limit) if limit.datatype == XSD + "integer":
                # The OWL API would give a bare number the datatype that is restricted.
                return f"{super().part(part).split()[0]} {self.part(limit)}"
            case ex.Variable(iri):
                return f"?<{iri}>"
            case ex.BuiltInAtom():
                return super().part(part).removeprefix("builtin ")
            case ex.PropertyAtom(role, subject, value) if role.property in _COMPARING:
                return f"{_COMPARING[role.property]}({self.part(subject)}, {self.part(value)})"
        return super().part(part)

    def annotation(self, note: ax.Annotation) -> str:
        return f"{self.annotations(note)}{self.part(note.property)} {self.value(note.value)}"

    def value(self, value: ex.Thing) -> str:
        """The value of an annotation. The OWL API takes a prefixed name here only for some kinds of entity."""
        return f"<{value}>" if isinstance(value, str) else self.part(value)

    def annotations(self, of: ax.Annotated) -> str:
        return f"Annotations: {', '.join(map(self.annotation, of.annotations))} " if of.annotations else ""


class _Frames:
    def __init__(self, printer: _Printer, used: Arrangement) -> None:
        self._printer = printer
        self._frames: dict[str, dict[str, dict[str, list[str]]]] = {kind: {} for kind in _KINDS}
        """By kind, subject and section, the items."""
        self._others: list[str] = []
        for entity in used.entities:
            self._frames[entity.name][printer.part(entity.text)] = {}
        # The OWL API refuses a literal whose datatype it does not know, unless that has a frame.
        datatypes = {ex.Literal(written).datatype for written in used.literals if written.endswith(">")}
        for datatype in sorted(datatypes.difference(OWL2_DATATYPES, _OTHER_KNOWN_DATATYPES)):
            self._frames["Datatype"].setdefault(printer.part(datatype), {})
        self._anonymous = used.anonymous

    def add(self, axiom: ax.Axiom, construct: Construct) -> None:
        operands, printer = construct.operands, self._printer
        notes = printer.annotations(axiom)
        left, keyword, right = printer.sides(axiom)
        if construct.name in SYMMETRIC and len(operands) == 2 and all(each.name in _KINDS for each in operands):
            left, right = (printer.part(each.text) for each in operands)
            keyword = GROUPS[type(axiom)][0] if type(axiom) in GROUPS else keyword
        kind = _FRAME_OF.get(operands[0].name, "Class")
        match axiom:
            case ax.Declaration():
                pass  # The frame is the declaration.
            case ax.AnnotationAssertion(value=value):
                # Only a frame can hold an annotation, so an IRI that names no entity is taken for an individual.
                kind = next((kind for kind in _KINDS if left in self._frames[kind]), "NamedIndividual")
                self._put(kind, left, "Annotations", f"{notes}{keyword} {printer.value(value)}")
            case ax.ClassAssertion():
                self._put("NamedIndividual", left, "Types", notes + right)
            case ax.PropertyAssertion():
                self._put("NamedIndividual", left, "Facts", f"{notes}{keyword} {right}")
            case ax.NegativePropertyAssertion(subject, role, value):
                fact = f"{notes}not {printer.part(role)} {printer.part(value)}"
                self._put("NamedIndividual", printer.part(subject), "Facts", fact)
            case ax.AnnotationPropertyDomain(_, iri) | ax.AnnotationPropertyRange(_, iri):
                self._put(kind, left, keyword, f"{notes}<{iri}>")  # The OWL API takes no prefixed name here.
            case ax.Characteristic():
                self._put(kind, left, "Characteristics", notes + keyword)
            case ax.SubPropertyChain():
                self._put("ObjectProperty", left, keyword, notes + right)
            case _ if not left:
                self._others.append(f"{keyword} {notes}{right}")
            case _ if type(axiom) in GROUPS and left not in self._frames[kind]:
                self._others.append(f"{GROUPS[type(axiom)][1]}: {notes}{left}, {right}")
            case _:
                self._put(kind, left, keyword, notes + right)

    def _put(self, kind: str, subject: str, section: str, item: str) -> None:
        self._frames[kind].setdefault(subject, {}).setdefault(section, []).append(item)

    def lines(self) -> Iterator[str]:
        # After a frame, the OWL API would take `DifferentIndividuals:` for a section, and add the frame's subject.
        yield from ("\n" + line for line in dict.fromkeys(self._others))
        for label in self._anonymous:  # It also asks for the frame of each anonymous individual.
            self._frames["NamedIndividual"].setdefault(self._printer.part(ex.Anonymous(label)), {})
        for kind, frames in self._frames.items():
            for subject, sections in frames.items():
                yield f"\n{kind.removeprefix('Named')}: {subject}"
                for section, items in sorted(sections.items()):
                    # The commas of these stand between the members of one axiom.
                    is_one_each = section in ("DisjointUnionOf", "HasKey", "SubPropertyChain")
                    between = f"\n    {section}:\n        " if is_one_each else ",\n        "
                    yield f"    {section}:\n        {between.join(dict.fromkeys(items))}"
