"""Writes functional syntax in the layout of the OWL API, so that the next save by Protégé or ROBOT changes little."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from lwonto_store.files.owl.arrangement import Arrangement, TermKeys, owners
from lwonto_store.files.owl.grammar import Construct
from lwonto_store.files.owl.term_reader import PREDEFINED
from lwonto_store.files.short_names import ShortNames, usable_prefixes
from lwonto_store.namespaces import RDFS
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.ntriples.nodes import is_literal
from lwonto_store.owl.triple_mapping.contents import Header
from lwonto_store.owl.triple_mapping.plain_classes import PARENT, Said

_SECTIONS = {
    "AnnotationProperty": ("Annotation Properties", "Annotation Property"),
    "ObjectProperty": ("Object Properties", "Object Property"),
    "DataProperty": ("Data Properties", "Data Property"),
    "Datatype": ("Datatypes", "Datatype"),
    "Class": ("Classes", "Class"),
    "NamedIndividual": ("Named Individuals", "Individual"),
}
"""For each kind of entity, in their order: the title of its section, and the word before each entity."""
_RULE = "#" * 28
_LABEL = f"<{RDFS}label>"


def functional_document(
    header: Header,
    constructs: list[Construct],
    prefixes: Mapping[str, str],
    loss: str,
    classes: Mapping[str, list[Said]] | None = None,
) -> str:
    """A whole document. `loss` says what it lacks, and becomes a comment. `classes` says more, as text."""
    declared, classes = declared_prefixes(header, prefixes), classes or {}
    declarations = (Construct("Declaration", (Construct("Class", text=iri),)) for iri in classes)
    writer, arranged = _Writer(ShortNames(declared), classes), Arrangement([*constructs, *declarations])
    lines = [f"Prefix({prefix}:=<{iri}>)" for prefix, iri in declared.items()]
    lines += ["", f"# {loss}." if loss else ""]
    opening = "Ontology(" + "".join(f"<{iri}>\n" for iri in (header.iri, header.version) if iri)
    lines.append(opening + "".join(writer.text(each) + "\n" for each in arranged.imports + arranged.annotations))
    lines += map(writer.text, arranged.declarations)
    return "\n".join([*lines, *writer.sections(arranged), ")"])


def declared_prefixes(header: Header, prefixes: Mapping[str, str]) -> dict[str, str]:
    """The document's prefixes and those that the OWL API always declares, the shortest name first."""
    usual = {**PREDEFINED, "xml": "http://www.w3.org/XML/1998/namespace"}
    if header.iri and "#" not in header.iri.removesuffix("#"):
        usual[""] = header.iri if header.iri.endswith(("/", "#")) else header.iri + "#"
    own = {name: iri for name, iri in prefixes.items() if name in usable_prefixes({name: iri}) or iri in usual.values()}
    valid = {name: iri for name, iri in own.items() if re.fullmatch(r"(?:[^\W\d_][\w.-]*)?", name)}
    return dict(sorted({**usual, **valid}.items(), key=lambda item: (len(item[0]), item[0])))


def quoted(text: str) -> str:
    """A string of functional or Manchester syntax."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class _Terms(dict[str, str]):
    """Each IRI and literal of N-Triples in functional syntax, found once."""

    def __init__(self, names: ShortNames) -> None:
        self._names = names

    def __missing__(self, term: str) -> str:
        if not is_literal(term):
            # The grammar has no prefixed name without a local part.
            text = term if self._names[term].endswith(":") else self._names[term]
        elif term.endswith(">") or "\\" in term:
            value, language, datatype = literal_parts(term)
            text = quoted(value) + (f"@{language}" if language else datatype and f"^^{self[datatype]}")
        else:
            return term
        self[term] = text
        return text


class _Writer:
    def __init__(self, names: ShortNames, classes: Mapping[str, list[Said]]) -> None:
        self._names, self._terms, self._keys = names, _Terms(names), TermKeys()
        self._classes = classes

    def sections(self, arranged: Arrangement) -> Iterator[str]:
        """Each axiom under the first entity that it describes, and then those that describe none."""
        about: dict[Construct, list[Construct]] = {}
        for axiom in arranged.axioms:
            for owner in owners(axiom):
                about.setdefault(owner, []).append(axiom)
        pending = dict.fromkeys(arranged.axioms)
        for kind, (title, word) in _SECTIONS.items():
            entities = [each for each in arranged.entities if each.name == kind]
            banner = [_RULE, f"#   {title}", _RULE, ""]
            for entity in entities:
                notes = about.get(Construct("IRI", text=entity.text), [])
                axioms = [each for each in dict.fromkeys(notes + about.get(entity, [])) if each in pending]
                said = sorted(self._classes.get(entity.text, ()) if kind == "Class" else (), key=self._keys.of_said)
                if axioms or said:
                    own = list(filter(_stands_under_an_entity, axioms))
                    for axiom in own:
                        del pending[axiom]
                    heading = f"# {word}: {self.text(entity)} ({self._label(entity, notes, said)})"
                    yield "\n".join([*banner, heading, "", *self._lines(entity, own, said), ""])
                    banner = []
            # The datatypes of literals count as entities, though nothing is written of them.
            if entities or (kind == "Datatype" and arranged.literals) or self._is_used_in_text(kind):
                yield ""
        yield from map(self.text, pending)

    def _is_used_in_text(self, kind: str) -> bool:
        pairs = (pair for said in self._classes.values() for each in said for pair in (each[:2], *each[2]))
        if kind == "AnnotationProperty":
            return any(predicate != PARENT for predicate, _ in pairs)
        return kind == "Datatype" and any(is_literal(value) for _, value in pairs)

    def _lines(self, entity: Construct, axioms: list[Construct], said: list[Said]) -> list[str]:
        """The annotations come first, and the named parents between the equivalences and the other axioms."""
        terms, subject = self._terms, self.text(entity)
        annotations, parents = [], []
        for predicate, value, notes in said:
            start = ""
            for key, text in sorted(notes, key=self._keys.of_note) if notes else ():
                start += f"Annotation({terms[key]} {terms[text]}) "
            if predicate == PARENT:
                parents.append(f"SubClassOf({start}{subject} {terms[value]})")
            else:
                annotations.append(f"AnnotationAssertion({start}{terms[predicate]} {subject} {terms[value]})")
        texts = list(map(self.text, axioms))
        texts[(place := sum(each.name == "EquivalentClasses" for each in axioms)) : place] = parents
        return annotations + texts

    def _label(self, entity: Construct, notes: list[Construct], said: list[Said]) -> str:
        """Each further line of a label goes on as a comment."""
        pairs = [(f"<{key.text}>", value.text) for key, _, value in (note.operands for note in notes)]
        for predicate, value in pairs + [each[:2] for each in said if each[0] == _LABEL]:
            if predicate == _LABEL and is_literal(value):
                return re.sub(r"\r\n?|\n", "\n# ", literal_parts(value).text)
        return self.text(entity)

    def text(self, construct: Construct) -> str:
        name, parts, text = construct
        if text:
            return self._leaf(name, text)
        texts = list(map(self.text, parts))
        if name == "Declaration":
            texts[-1] = f"{parts[-1].name}({texts[-1]})"
        elif name == "HasKey":
            keys = len(parts) - len(construct.operands) + 1
            data_keys = len(parts) - sum(part.name == "DataProperty" for part in parts)
            texts[keys:] = [f"({' '.join(each)})" for each in (texts[keys:data_keys], texts[data_keys:])]
        elif name == "DLSafeRule":
            texts[-2:] = ["".join(texts[-2:])]
        return " ".join(texts) if name == "FacetRestriction" else f"{name}({' '.join(texts)})"

    def _leaf(self, name: str, text: str) -> str:
        match name:
            case "Literal":
                return self._terms[text]
            case "cardinality":
                return text
            case "AnonymousIndividual":
                return self._names[f"_:{text}"]
            case "Import":
                return f"Import(<{text}>)"
            case "Variable":
                return f"Variable({self._terms[f'<{text}>']})"
        return self._terms[f"<{text}>"]


def _stands_under_an_entity(axiom: Construct) -> bool:
    return axiom.name != "DifferentIndividuals" and (axiom.name != "DisjointClasses" or len(axiom.operands) == 2)
