"""Fills the stanzas of an OBO file, and sets aside for `owl-axioms` what no clause says in full."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from lwonto_store.files.mending import resolved
from lwonto_store.files.obo import tags
from lwonto_store.files.obo.annotation_clauses import AnnotationClauses, is_foreign
from lwonto_store.files.obo.axiom_clauses import Proposals, implied_by
from lwonto_store.files.obo.chosen_ids import ChosenIds
from lwonto_store.files.obo.clause_meaning import (
    ANNOTATION,
    CLASS,
    MERGED,
    REASON,
    RELATION,
    REPLACED_BY,
    REVERSIBLE,
    TRUE,
    defined_by,
)
from lwonto_store.files.obo.clauses import Clause
from lwonto_store.files.obo.earlier_file import EarlierFile
from lwonto_store.files.obo.identifiers import is_prefixed
from lwonto_store.files.obo.layout import Line, Stanza
from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.namespaces import OWL, RDFS, XSD
from lwonto_store.ntriples.literals import literal, literal_parts
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import EXTREMES
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.triple_mapping.plain_classes import PARENT, Said, axiom_of, notes_of

_ID, _SHORTHAND, _ALT_ID, _NAME, _DEFINITION, _OBSOLETE, _METADATA, _CLASS_LEVEL = (
    f"<{tags.property_of(tag)}>"
    for tag in ("id", "shorthand", "alt_id", "name", "def", "is_obsolete", "is_metadata_tag", "is_class_level")
)
_SUCCESSOR = f"<{REPLACED_BY}>"
_DEPENDS_ON_THE_TERM = frozenset((_ID, _SHORTHAND, _ALT_ID, _METADATA, _CLASS_LEVEL, _OBSOLETE))
_IS_OBSOLETE: Said = (_OBSOLETE, TRUE.written, ())
_IS_MERGED: Said = (f"<{REASON}>", f"<{MERGED}>", ())


class StanzaWriter:
    """`said` has the annotations and the plain parents of each IRI, and `kinds` the kind of stanza that holds them."""

    def __init__(
        self,
        said: Mapping[str, list[Said]],
        kinds: Mapping[str, str],
        known: Kinds,
        ids: ChosenIds,
        annotations: AnnotationClauses,
    ) -> None:
        self._said, self._kinds, self._known = said, kinds, known
        self._ids, self._annotations, self._meaning = ids, annotations, annotations.meaning
        self._proposals = Proposals(ids.of)
        self.stanzas: dict[tuple[str, str], Stanza] = {}
        self.left: list[ax.Axiom] = []
        """The annotations and plain parents that no clause says in full."""
        self._lines: dict[str, dict[Said, tuple[Line | None, bool]]] = {tags.TERM: {}, tags.TYPEDEF: {}}
        """The line of each annotation in a kind of stanza, and whether it is whole."""
        self._implied: dict[str, dict[Said, str | None]] = {}
        """What an `alt_id` implies of its id, each with the line that would say it in a stanza of that id."""

    def write_annotations(self, earlier: EarlierFile) -> None:
        """Writes all that is `said`."""
        for term, kind in self._kinds.items():
            for old in self._alternative_ids(term):
                self._merge(kind, old, term)
        for old, kind in self._kinds.items():
            if successor := self._merged_into(kind, old):
                self._stanza(kind, successor).lines.append(Line.of(kind, Clause("alt_id", (self._ids.of_value(old),))))
                self._meaning.tag("alt_id")
                self._merge(kind, old, successor)
        for term, said in self._said.items():
            if term in self._implied:
                said = self._not_implied(term, said, earlier)
            if said and term in self._kinds:
                self._write(self._kinds[term], term, said)
            else:
                self.left += (axiom_of(term, each) for each in said)

    def write_axiom(self, axiom: ax.Axiom, subjects: Sequence[str]) -> bool:
        """Whether clauses say all of a logical axiom. A symmetric one is written in the stanza of each subject."""
        if not self._fits(axiom):
            return False
        if parts := defined_by(axiom):
            is_written = self._write_definition(axiom, *parts)
        elif not (is_written := self._write_clause(axiom, subjects)):
            for weaker in implied_by(axiom):
                self._write_clause(weaker, ())
        return is_written and self._annotations.holds_notes_of(axiom)

    def can_hold(self, axiom: ax.Axiom) -> bool:
        """Whether neither the terms nor the annotations of an axiom stand in the way of its clauses."""
        has_ids = all(map(self._may_have_stanza, axiom.terms))
        return has_ids and self._fits(axiom) and self._annotations.holds_notes_of(axiom)

    def omit_namespace(self, default: str) -> None:
        """Takes out the lines that the header's `default-namespace` implies."""
        implied = Clause("namespace", (default,))
        for stanza in self.stanzas.values():
            lines = [line for line in stanza.lines if line.clause.tag == "namespace"]
            if len(lines) == 1 and lines[0].clause == implied:
                stanza.lines.remove(lines[0])

    def _fits(self, axiom: ax.Axiom) -> bool:
        """A clause would declare a datatype as a class, unless it is built in. ROBOT writes none for owl:Thing."""
        known, terms = self._known, axiom.terms
        if not terms.isdisjoint(EXTREMES) and not defined_by(axiom):
            return False
        if not terms.isdisjoint(known.annotation_properties) and not isinstance(axiom, ax.SubAnnotationPropertyOf):
            return False
        return not any(
            known.is_data_property(each) or (known.is_datatype(each) and not is_built_in(each)) for each in terms
        )

    def _stanza(self, kind: str, term: str) -> Stanza:
        if (kind, term) not in self.stanzas:
            identifier, property_type = self._ids.of(term), ANNOTATION if term in self._meaning.metadata else RELATION
            self._meaning.term(identifier, CLASS if kind == tags.TERM else property_type)
            self._meaning.tag("id")
            if kind == tags.TYPEDEF and term in self._ids.by_xref:
                self._meaning.tag("shorthand")
            count = sum([predicate != PARENT for predicate, _, _ in self._said.get(term, ())])
            self.stanzas[kind, term] = Stanza(kind, term, identifier, count, [])
        return self.stanzas[kind, term]

    def _write(self, kind: str, term: str, all_said: Sequence[Said]) -> None:
        known, lines, left = self._lines[kind], [], []
        for said in all_said:
            if said[0] in _DEPENDS_ON_THE_TERM:
                line, is_whole = self._line_of_term(kind, term, said)
            else:
                line, is_whole = known.get(said) or known.setdefault(said, self._line(kind, said))
            if line:
                lines.append(line)
            if not is_whole:
                left.append(said)
        if lines or len(left) < len(all_said):
            self._stanza(kind, term).lines.extend(_without_translations(lines) if left else lines)
        self.left += (axiom_of(term, said) for said in left)

    def _line(self, kind: str, said: Said, *, by_tag: bool = True) -> tuple[Line | None, bool]:
        predicate, value, notes = said
        if predicate != PARENT:
            clause = self._annotations.clause(kind, said, by_tag=by_tag)
        elif self._ids.leads_back(parent := unbracketed(value)):
            self._meaning.term(self._ids.of(parent), CLASS)
            clause = self._annotations.qualified(Clause("is_a", (self._ids.of(parent),)), notes)
        else:
            clause = None
        return (Line.of(kind, clause, said), self._annotations.is_whole(value, notes)) if clause else (None, False)

    def _line_of_term(self, kind: str, term: str, said: Said) -> tuple[Line | None, bool]:
        """These tags say more than their annotation, so they are written only where that was reckoned with."""
        predicate, value, notes = said
        if predicate in (_ID, _SHORTHAND):
            implied = self._ids.of(term) if predicate == _ID else self._ids.by_xref.get(term)
            return None, implied is not None and not notes and value == literal(implied)
        text = literal_parts(value).text if is_literal(value) else None
        if predicate == _OBSOLETE:
            return (None, False) if text == "false" else self._line(kind, said)
        if predicate == _ALT_ID:
            old = self._old_term(value)
            is_merged = (_SUCCESSOR, f"<{term}>", ()) in self._implied.get(old or "", ())
            return self._line(kind, said, by_tag=is_merged or term in self._meaning.metadata)
        flagged = self._meaning.metadata if predicate == _METADATA else self._meaning.class_level
        return self._line(kind, said, by_tag=text == "false" or term in flagged)

    def _old_term(self, value: str) -> str | None:
        """The IRI that reading makes of an alternative id."""
        text = literal_parts(value).text if is_literal(value) else self._ids.of_text(unbracketed(value))
        if not text or text != text.strip():
            return None
        iri = self._ids.iris[self._ids.used(text)]
        return iri if resolved(iri) else None

    def _alternative_ids(self, term: str) -> Iterable[str]:
        """An `alt_id` makes its id obsolete, so there is none for a term that is still in use."""
        values = [value for predicate, value, _ in self._said.get(term, ()) if predicate == _ALT_ID]
        for old in filter(None, map(self._old_term, values)) if term not in self._meaning.metadata else ():
            said = self._said.get(old, ())
            is_unknown = old not in self._said and old not in self._known.vocabulary
            is_obsolete = any(each[:2] == _IS_OBSOLETE[:2] for each in said)
            if (is_unknown or is_obsolete) and self._may_be(self._kinds[term], old):
                yield old

    def _merged_into(self, kind: str, old: str) -> str | None:
        """The successor of a term that is obsolete as merged, if no `alt_id` is stated for it. ROBOT adds one."""
        said = self._said.get(old, ())
        if old in self._implied or old in self._meaning.metadata or _IS_MERGED not in said or _IS_OBSOLETE not in said:
            return None
        successors = (term for term in map(self._successor, said) if term and self._may_have_stanza(term))
        return min((term for term in successors if self._may_be(kind, term)), default=None)

    def _may_be(self, kind: str, term: str) -> bool:
        """Whether an `alt_id` may declare the term, as a class or as a relation, and give it no second kind."""
        is_property = term in self._known.annotation_properties or self._known.is_data_property(term)
        return self._kinds.get(term, kind) == kind and not is_property and not self._known.is_datatype(term)

    def _successor(self, said: Said) -> str | None:
        predicate, value, notes = said
        if predicate != _SUCCESSOR or notes:
            return None
        return self._old_term(value) if not is_literal(value) or is_prefixed(literal_parts(value).text) else None

    def _merge(self, kind: str, old: str, term: str) -> None:
        self._meaning.declared[old, CLASS if kind == tags.TERM else RELATION] = None
        self._meaning.declare_merging()
        implied = self._implied.setdefault(old, {_IS_MERGED: None, _IS_OBSOLETE: "is_obsolete: true"})
        implied[_SUCCESSOR, f"<{term}>", ()] = f"replaced_by: {self._ids.of_text(term)}"

    def _not_implied(self, term: str, all_said: Sequence[Said], earlier: EarlierFile) -> list[Said]:
        """ROBOT gives a merged term no stanza. One that had a stanza keeps it, and says there that it is obsolete."""
        implied, kept = self._implied[term], []
        has_stanza = _IS_MERGED not in all_said or any(each[0] in (_ID, _ALT_ID) for each in all_said)
        for said in all_said:
            successor = self._successor(said)
            meant = (_SUCCESSOR, f"<{successor}>", ()) if successor else said
            if meant in implied:
                if has_stanza and (line := implied[meant]) and not earlier.leaves_out(self._ids.of(term), line):
                    kept.append(said)
            elif has_stanza or said[0] == PARENT:
                kept.append(said)
            else:
                self.left.append(axiom_of(term, said))
        return kept

    def _write_clause(self, axiom: ax.Axiom, subjects: Sequence[str]) -> bool:
        is_reversible = isinstance(axiom, ax.SubPropertyChain) and REVERSIBLE in axiom.annotations
        logic = axiom.replace(annotations=(REVERSIBLE,)) if is_reversible else axiom.bare()
        notes = [note for note in notes_of(axiom) if note not in notes_of(logic)]
        written: set[str] = set()
        for kind, term, clause in sorted(self._proposals.of_axiom(logic), key=lambda each: each[1] not in subjects):
            if term in written or (written and term not in subjects) or not self._may_have_stanza(term):
                continue
            mark = self._meaning.mark()
            if self._meaning.of_stanza(kind, term, clause) == [logic]:
                self._stanza(kind, term).lines.append(Line.of(kind, self._annotations.qualified(clause, notes), axiom))
                written.add(term)
            else:
                self._meaning.forget_since(mark)
        return bool(written)

    def _write_definition(self, axiom: ax.Axiom, term: str, body: ex.Expression) -> bool:
        """A stanza holds one intersection and one union. The clauses of a second would be read as a part of it."""
        if self._meaning.view is not None and isinstance(body, ex.SomeValuesFrom):
            body = ex.IntersectionOf((body.filler,)) if isinstance(body.filler, str) else body.filler
        clauses, stanza = self._proposals.of_definition(body), self.stanzas.get((tags.TERM, term))
        if not clauses or not self._may_have_stanza(term):
            return False
        if stanza and any(line.clause.tag == clauses[0].tag for line in stanza.lines):
            return False
        mark = self._meaning.mark()
        if self._meaning.definition(term, clauses) != axiom.bare():
            self._meaning.forget_since(mark)
            return False
        qualified = (self._annotations.qualified(clause, notes_of(axiom)) for clause in clauses)
        self._stanza(tags.TERM, term).lines.extend(Line.of(tags.TERM, clause) for clause in qualified)
        return True

    def _may_have_stanza(self, term: str) -> bool:
        return term in self._kinds or (not term.startswith((OWL, RDFS, XSD)) and self._ids.leads_back(term))


def _without_translations(lines: list[Line]) -> list[Line]:
    """A name or a definition in another language than English gets a line only if there is no other."""
    for predicate in (_NAME, _DEFINITION):
        own = {line: line.source[1] for line in lines if type(line.source) is tuple and line.source[0] == predicate}
        foreign = sorted((line for line, value in own.items() if is_foreign(value)), key=lambda line: line.text)
        unwanted = set(foreign[1:] if len(foreign) == len(own) else foreign)
        lines = [line for line in lines if line not in unwanted]
    return lines
