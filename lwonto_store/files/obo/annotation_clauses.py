"""The clause that ROBOT writes for an annotation, and the cross-references and qualifiers for those of an axiom.

A clause holds plain text. Where that drops only a detail of a value, such as an English language tag, the detail is
noted for a warning. Where it drops more, the clause is not `whole`, and the annotation goes into `owl-axioms` too.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from lwonto_store.files.mending import resolved
from lwonto_store.files.obo import tags
from lwonto_store.files.obo.chosen_ids import ChosenIds
from lwonto_store.files.obo.clause_meaning import ANNOTATION, LOGICAL_QUALIFIERS, ClauseMeaning
from lwonto_store.files.obo.clauses import BLANKS, BOOLEANS, WITH_XREFS, Clause
from lwonto_store.files.obo.hash_order import in_hash_order, in_sorted_order
from lwonto_store.files.obo.identifiers import is_bare, is_prefixed
from lwonto_store.namespaces import RDFS, XSD
from lwonto_store.ntriples.literals import literal_parts, plain_text
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import OWL2_DATATYPES
from lwonto_store.owl.triple_mapping.plain_classes import Note, Said, has_plain_notes, notes_of

_DATATYPES = {f"<{iri}>": "xsd:" + iri.removeprefix(XSD) for iri in OWL2_DATATYPES if iri.startswith(XSD)}
"""The OWL API refuses a file that has another in a `property_value`."""
_XREF, _SYNONYM_TYPE, _LABEL = (f"<{tags.property_of(tag)}>" for tag in ("xref", "has_synonym_type", "name"))
_BOOLEAN = f"<{XSD}boolean>"
_IN_SORTED_ORDER = tags.COMMENTED | {"property_value", "holds_over_chain", "subsetdef", "synonymtypedef"}
"""The tags whose qualifiers the OWL API takes straight from the axiom."""


class AnnotationClauses:
    """Makes clauses, and tells `meaning` of the properties that reading them declares."""

    def __init__(self, ids: ChosenIds, meaning: ClauseMeaning) -> None:
        self._ids, self.meaning = ids, meaning
        self._tags: dict[tuple[str | None, str], str | None] = {}
        self._keys: dict[str, str | None] = {}
        self.dropped: dict[str, str] = {}
        """Each kind of detail that a clause dropped, with the first value in the alphabet that had it."""

    def clause(self, kind: str | None, said: Said, *, by_tag: bool = True) -> Clause | None:
        """For an annotation of a stanza's term, or with None of the ontology. Without `by_tag`, a `property_value`."""
        predicate, value, notes = said
        if (kind, predicate) not in self._tags:
            self._tags[kind, predicate] = _tag(kind, unbracketed(predicate))
        tag = self._tags[kind, predicate] if by_tag else None
        if tag and is_literal(value) and not (plain_text(value) or literal_parts(value).text).strip(BLANKS):
            return None
        clause = self._tagged(tag, value) if tag else None
        if clause and tag and tag != "remark":
            self.meaning.tag(tag)
        clause = clause or self._property_value(kind, unbracketed(predicate), value)
        return self.qualified(clause, notes) if clause and notes else clause

    def is_whole(self, value: str, notes: Sequence[Note]) -> bool:
        """Whether a clause holds this value and these annotations, but for the details in `dropped`."""
        return not is_foreign(value) and (not notes or self._holds(notes))

    def holds_notes_of(self, axiom: ax.Axiom) -> bool:
        """The same for the annotations of a logical axiom."""
        return has_plain_notes(axiom) and self._holds(notes_of(axiom))

    def _holds(self, notes: Sequence[Note]) -> bool:
        return not any(is_foreign(text) or not self._key(predicate) for predicate, text in notes)

    def qualified(self, clause: Clause, notes: Sequence[Note]) -> Clause:
        """The clause with those of the annotations that it can hold."""
        tag, values, xrefs, qualifiers = clause
        others = []
        for note in notes:
            predicate, value = note
            if predicate == _XREF and (tag == "synonym" or tag in WITH_XREFS) and (xref := self._cited(value)):
                xrefs += (xref,)
                self.meaning.tag("xref")
            elif (predicate, tag, len(values)) == (_SYNONYM_TYPE, "synonym", 2) and (name := self._label(value)):
                values += (name,)
                self.meaning.tag("has_synonym_type")
            elif (predicate, tag, len(values)) == (_LABEL, "xref", 1) and is_literal(value):
                values += (self.text(value),)
            else:
                others.append(note)
        for predicate, value in (
            in_sorted_order(others) if tag in _IN_SORTED_ORDER else in_hash_order(others, len(notes))
        ):
            if key := self._key(predicate):
                if self.meaning.tag(key) != unbracketed(predicate):
                    self.drop("the namespace of a qualifier", predicate)
                qualifiers += ((key, self.text(value)),)
        return Clause(tag, values, xrefs, qualifiers)

    def _tagged(self, tag: str, value: str) -> Clause | None:
        if tag in tags.SCOPES:
            return Clause("synonym", (self.text(value), tag))
        if tag == "expand_expression_to":
            return Clause(tag, (self._macro(value),))
        if tag in WITH_XREFS:
            return Clause(tag, (self.text(value),))
        if tag in BOOLEANS:
            text = self._truth(tag, value)
        elif tag == "subset":
            text = self._label(value) or self._name(value)
        elif tag in tags.SUCCESSORS:
            text = self._successor(value)
        else:
            text = self._unquoted(self.text(value), value)
            text = text.strip(BLANKS) if tag == "xref" else text
        return Clause(tag, (text,)) if text else None

    def _property_value(self, kind: str | None, predicate: str, value: str) -> Clause | None:
        ids = self._ids
        if not ids.leads_back(predicate):
            return None
        values: tuple[str, ...]
        if is_literal(value):
            text, language, datatype = literal_parts(value)
            if datatype and datatype not in _DATATYPES:
                return None
            values = (self.text(value) if language else text, _DATATYPES.get(datatype, "xsd:string"))
        elif ids.iris[ids.of_text(iri := unbracketed(value))] != iri:
            return None
        elif kind == tags.TERM and predicate in self.meaning.metadata:
            return Clause("relationship", (ids.of(predicate), ids.of_value(iri)))
        else:
            values = (ids.of_value(iri),)
        self.meaning.term(ids.of(predicate), ANNOTATION)
        return Clause("property_value", (ids.of(predicate), *values))

    def _key(self, predicate: str) -> str | None:
        """The key of a qualifier: the tag of its property, or else its id."""
        if predicate not in self._keys:
            self._keys[predicate] = self._new_key(unbracketed(predicate))
        return self._keys[predicate]

    def _new_key(self, iri: str) -> str | None:
        iris = self._ids.iris
        tag = tags.tag_of(iri)
        if tag and tag not in LOGICAL_QUALIFIERS and iris.of_key(tag) == iri:
            return tag
        key = self._ids.of_text(iri)
        return key if iris.of_key(key) == iri or (is_bare(key) and key not in LOGICAL_QUALIFIERS) else None

    def text(self, value: str) -> str:
        """A value as plain text."""
        if text := plain_text(value):
            return text
        if not is_literal(value):
            self.drop("that a value is an IRI", value)
            return self._ids.of_text(unbracketed(value))
        text, language, datatype = literal_parts(value)
        if datatype:
            self.drop("the datatype of a value", value)
        elif language and not is_foreign(value):
            self.drop("an English language tag", value)
        return text

    def _macro(self, value: str) -> str:
        """An expression in Manchester syntax, with the last segment of each IRI in its place."""
        text, count = re.subn(r"<http[^>\n]*/([^/>\n]*)>", r"\1", self.text(value))
        if count:
            self.drop("the namespaces of the IRIs in a macro", value)
        return text

    def _unquoted(self, text: str, value: str) -> str:
        """Reading passes over the blanks around it."""
        if text != text.strip(BLANKS):
            self.drop("the blanks around a text", value)
        return text

    def _cited(self, value: str) -> str:
        """A cross-reference in a list, where an IRI stays whole. It is empty if the value is blank."""
        text = self.text(value)
        return text.strip(BLANKS) and self._unquoted(text if is_literal(value) else unbracketed(value), value)

    def _label(self, value: str) -> str | None:
        """The id of a subset or a synonym type."""
        if is_literal(value) or not self._ids.leads_back(iri := unbracketed(value)):
            return None
        identifier = self._ids.of_label(iri)
        if self._ids.iris[identifier] != iri:
            self.drop("which of two subsets or synonym types of one name is meant", value)
        return identifier

    def _name(self, value: str) -> str | None:
        """The text of a literal that can stand for an id."""
        if not is_literal(value):
            return None
        text = literal_parts(value).text
        if not (is_bare(text) or is_prefixed(text)) or not resolved(self._ids.iris[text]):
            return None
        self.drop("that a value is a text and no id", value)
        return text

    def _successor(self, value: str) -> str | None:
        """Older tools made a literal of the id. It comes back as an IRI, as from today's."""
        if not is_literal(value):
            return self._ids.of_value(unbracketed(value)) if self._ids.leads_back(unbracketed(value)) else None
        text = literal_parts(value).text
        return self.text(value) if is_prefixed(text) or self._ids.is_term(text) else None

    def _truth(self, tag: str, value: str) -> str | None:
        """`is_transitive: true` would be read as an axiom."""
        text, _, datatype = literal_parts(value) if is_literal(value) else ("", "", "")
        if text != "false" and (text != "true" or tag in tags.CHARACTERISTICS):
            return None
        if datatype != _BOOLEAN:
            self.drop("the datatype of a value", value)
        return text

    def drop(self, detail: str, value: str) -> None:
        """Notes that a detail of this value is lost."""
        self.dropped[detail] = min(self.dropped.get(detail, value), value)


def is_foreign(term: str) -> bool:
    """Whether it is a text in a language other than English, which OBO's texts are taken to be in."""
    return not term.endswith(('"', ">")) and not re.match(r"en\b", literal_parts(term).language)


def _tag(kind: str | None, iri: str) -> str | None:
    """The tag that this kind of stanza has for an annotation property."""
    if kind is None and iri == RDFS + "comment":
        return "remark"
    tag = tags.tag_of(iri)
    if tag is None or tags.property_of(tag) != iri or tag in ("id", "remark"):
        return None
    if tag in (*tags.SCOPES, "subset"):
        return tag if kind else None
    return tag if tag in tags.ORDER[kind] and tag in tags.ANNOTATING else None
