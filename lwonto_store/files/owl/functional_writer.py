"""Writes functional syntax in the layout of the OWL API, so that the next save by Protégé or ROBOT changes little."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from lwonto_store.files.owl.arrangement import Arrangement, owners
from lwonto_store.files.owl.grammar import Construct
from lwonto_store.files.owl.term_reader import PREDEFINED
from lwonto_store.files.short_names import ShortNames, usable_prefixes
from lwonto_store.namespaces import RDFS
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.owl.triple_mapping.contents import Header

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


def functional_document(header: Header, constructs: list[Construct], prefixes: Mapping[str, str], loss: str) -> str:
    """A whole document. `loss` says what it lacks, and becomes a comment."""
    declared = declared_prefixes(header, prefixes)
    writer, arranged = _Writer(ShortNames(declared)), Arrangement(constructs)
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


class _Writer:
    def __init__(self, names: ShortNames) -> None:
        self._names = names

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
                if axioms := [each for each in dict.fromkeys(notes + about.get(entity, [])) if each in pending]:
                    yield from (*banner, f"# {word}: {self.text(entity)} ({self._label(entity, notes)})", "")
                    banner = []
                    for axiom in filter(_stands_under_an_entity, axioms):
                        del pending[axiom]
                        yield self.text(axiom)
                    yield ""
            # The datatypes of literals count as entities, though nothing is written of them.
            if entities or (kind == "Datatype" and arranged.literals):
                yield ""
        yield from map(self.text, pending)

    def _label(self, entity: Construct, notes: list[Construct]) -> str:
        """Each further line of a label goes on as a comment."""
        for key, _, value in (note.operands for note in notes):
            if key.text == RDFS + "label" and value.name == "Literal":
                return re.sub(r"\r\n?|\n", "\n# ", literal_parts(value.text).text)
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
                value, language, datatype = literal_parts(text)
                if language:
                    return f"{quoted(value)}@{language}"
                return f"{quoted(value)}^^{self._short(datatype)}" if datatype else quoted(value)
            case "cardinality":
                return text
            case "AnonymousIndividual":
                return self._names[f"_:{text}"]
            case "Import":
                return f"Import(<{text}>)"
            case "Variable":
                return f"Variable({self._short(f'<{text}>')})"
        return self._short(f"<{text}>")

    def _short(self, term: str) -> str:
        # The grammar has no prefixed name without a local part.
        return term if self._names[term].endswith(":") else self._names[term]


def _stands_under_an_entity(axiom: Construct) -> bool:
    return axiom.name != "DifferentIndividuals" and (axiom.name != "DisjointClasses" or len(axiom.operands) == 2)
