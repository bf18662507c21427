"""The fast path of the reader of functional syntax: plain declarations, annotations and parents, straight to triples.

They are nearly all of a large ontology. One match of one pattern takes a whole axiom, spaced as the OWL API spaces it,
and no value of the model is made. Whatever is unusual or wrong is left to the reader, which gives the same triples.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from lwonto_store.files.mending import resolved
from lwonto_store.files.owl.builder import Builder
from lwonto_store.namespaces import OWL, RDF, RDFS, XSD
from lwonto_store.owl.built_in import ENTITY_TYPES, TYPE

GAP = r"\s*+(?:#[^\n]*+\s*+)*+"
"""White space and comments."""
NAME_CHARACTER = r'[^\s()<>"=@^#]'

# A search for one character is much faster than one for any of a set, so the insides are checked afterwards.
_IRI = r"<[^>]*+>|[A-Za-z0-9-]*+:[A-Za-z0-9_.-]++"
_VALUE = rf'("[^"]*+(?:(?<=[^\\]\\)"[^"]*+)*+"(?<!\\"))(@[A-Za-z-]++|\^\^(?:{_IRI})|)|({_IRI})'
_NOTE = rf"Annotation\(({_IRI}) (?:{_VALUE})\) "
_NOTES = "((?:" + re.sub(r"(?<!\\)\((?!\?)", "(?:", _NOTE) + ")*+)"
_AXIOM = re.compile(
    rf"{GAP}(?:AnnotationAssertion\({_NOTES}({_IRI}) ({_IRI}) (?:{_VALUE})\)"
    rf"|SubClassOf\({_NOTES}({_IRI}) (?:({_IRI})|ObjectSomeValuesFrom\(({_IRI}) ({_IRI})\))\)"
    rf"|Declaration\(({'|'.join(ENTITY_TYPES)})\(({_IRI})\)\))|"
)
_EACH_NOTE = re.compile(_NOTE)
_ESCAPED_ALIKE = re.compile(r'"(?:[^"\\]++|\\["\\])*+"')
_LONGEST_NAMESPACE = 200
"""The reader counts what longer ones add to the size of the file."""
_SUBCLASS = f"<{RDFS}subClassOf>"


class _Unusual(Exception):
    """The axiom is not plain, so the full reader takes it."""


class _Iris(dict[str, str]):
    """Each name as N-Triples writes it."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        self._prefixes = {name: iri for name, iri in prefixes.items() if len(iri) <= _LONGEST_NAMESPACE}

    def __missing__(self, token: str) -> str:
        prefix, _, local = token.partition(":")
        if token[0] != "<" and prefix not in self._prefixes:
            raise _Unusual
        iri = token if token[0] == "<" else f"<{self._prefixes[prefix]}{local}>"
        if resolved(iri[1:-1]) is None:
            raise _Unusual
        self[token] = iri
        return iri


class _Entities(dict[str, str]):
    """The names that are used as one kind of entity."""

    def __init__(self, iris: _Iris) -> None:
        self._iris = iris

    def __missing__(self, token: str) -> str:
        iri = self[token] = self._iris[token]
        return iri


class _Suffixes(dict[str, str]):
    """The language or the datatype after a string, as N-Triples writes it."""

    def __init__(self, iris: _Iris) -> None:
        self._iris = iris
        self[""] = ""

    def __missing__(self, token: str) -> str:
        suffix = token.lower() if token[0] == "@" else "^^" + self._iris[token[2:]]
        if not re.fullmatch(rf"@[a-z]{{2,3}}(?:-[a-z]{{2}})?|\^\^<(?!{RDF}).*", suffix):
            raise _Unusual
        self[token] = "" if suffix == f"^^<{XSD}string>" else suffix
        return self[token]


class PlainAxioms:
    """Adds its triples, and the entities that it meets, to those of a builder."""

    DEPTH = 3
    """How deep the brackets of these axioms go in a document."""

    def __init__(self, builder: Builder, prefixes: Mapping[str, str]) -> None:
        self._builder = builder
        self._iris = _Iris(prefixes)
        self._suffixes = _Suffixes(self._iris)
        self._entities = {kind: _Entities(self._iris) for kind in ("Class", "ObjectProperty", "AnnotationProperty")}
        self._notes: dict[str, list[str]] = {}
        self._with_nodes: dict[tuple[str, ...], None] = {}
        """The axioms that needed blank nodes. One that is repeated must not get new ones."""

    def read(self, text: str, start: int) -> int:
        """Reads plain axioms from this place on, and gives the place where they end."""
        iris, add = self._iris, self._builder.writer.lines.append
        classes, properties = self._entities["Class"], self._entities["AnnotationProperty"]
        try:
            for found in _AXIOM.finditer(text, start):
                notes, key, subject, string, suffix, iri, sub_notes, lower, upper, role, filler, kind, term = (
                    found.groups()
                )
                if key:
                    value = iris[iri] if iri else self._literal(string, suffix)
                    if notes:
                        self._annotated(iris[subject], properties[key], value, notes)
                    else:
                        add(f"{iris[subject]} {properties[key]} {value} .\n")
                elif kind:
                    add(f"{iris[term]} <{TYPE}> <{ENTITY_TYPES[kind]}> .\n")
                    self._builder.declared.add((kind, iris[term][1:-1]))
                elif role:
                    self._below_some(classes[lower], self._entities["ObjectProperty"][role], classes[filler], sub_notes)
                elif sub_notes:
                    self._annotated(classes[lower], _SUBCLASS, classes[upper], sub_notes)
                elif lower:
                    add(f"{classes[lower]} {_SUBCLASS} {classes[upper]} .\n")
                else:
                    break
        except _Unusual:
            pass
        return found.start()

    def finish(self) -> None:
        """Tells the builder which entities were used."""
        for kind, names in self._entities.items():
            self._builder.used.update({(kind, iri[1:-1]): None for iri in names.values()})

    def _literal(self, string: str, suffix: str) -> str:
        if not string.isprintable() or ("\\" in string and not _ESCAPED_ALIKE.fullmatch(string)):
            raise _Unusual
        return string + self._suffixes[suffix]

    def _annotation_lines(self, notes: str) -> list[str]:
        """The predicates and objects of some annotations."""
        if notes not in self._notes:
            properties = self._entities["AnnotationProperty"]
            self._notes[notes] = [
                f" {properties[key]} {self._iris[iri] if iri else self._literal(string, suffix)} .\n"
                for key, string, suffix, iri in _EACH_NOTE.findall(notes)
            ]
        return self._notes[notes]

    def _new_node(self, *axiom: str) -> str | None:
        if axiom in self._with_nodes:
            return None
        self._with_nodes[axiom] = None
        return f"_:fp{len(self._with_nodes)}"

    def _annotated(self, subject: str, predicate: str, value: str, notes: str) -> None:
        endings = self._annotation_lines(notes)
        if node := self._new_node(subject, predicate, value, notes):
            writer, main = self._builder.writer, f"{subject} {predicate} {value} .\n"
            writer.annotated.append(main)
            writer.lines.append(main)
            writer.lines.append(
                f"{node} <{TYPE}> <{OWL}Axiom> .\n"
                f"{node} <{OWL}annotatedSource> {subject} .\n"
                f"{node} <{OWL}annotatedProperty> {predicate} .\n"
                f"{node} <{OWL}annotatedTarget> {value} .\n"
                f"{node}{node.join(endings)}"
            )

    def _below_some(self, lower: str, role: str, filler: str, notes: str) -> None:
        if notes:
            self._annotation_lines(notes)  # Nothing may be written before all of the axiom is known to be plain.
        if not (node := self._new_node("some", lower, role, filler, notes)):
            return
        self._builder.writer.lines.append(
            f"{node} <{TYPE}> <{OWL}Restriction> .\n"
            f"{node} <{OWL}onProperty> {role} .\n"
            f"{node} <{OWL}someValuesFrom> {filler} .\n"
        )
        if notes:
            self._annotated(lower, _SUBCLASS, node, notes)
        else:
            self._builder.writer.lines.append(f"{lower} {_SUBCLASS} {node} .\n")
