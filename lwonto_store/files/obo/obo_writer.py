"""Writes OBO in the OWL API's order. What no clause says exactly goes into the header's `owl-axioms`.

An ontology that did not come from OBO reads back with more: each term's `oboInOwl:id`, the format version, the
declarations and labels of the tags' properties, an obsolete term for each `alt_id`, and a text for each subset. An id
in a literal of `replaced_by` or `consider` comes back as an IRI, and an ontology with no IRI as `obo:TEMP`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from lwonto_store.errors import listing
from lwonto_store.files import formats
from lwonto_store.files.mending import resolved
from lwonto_store.files.obo import tags
from lwonto_store.files.obo.axiom_clauses import Proposals
from lwonto_store.files.obo.chosen_ids import ChosenIds
from lwonto_store.files.obo.clause_meaning import (
    ANNOTATION,
    CLASS,
    REASON,
    RELATION,
    REPLACED_BY,
    TRUE,
    ClauseMeaning,
    defined_by,
)
from lwonto_store.files.obo.clauses import Clause, ClauseError, clause_text, parse_clause
from lwonto_store.files.obo.identifiers import NO_NAME, ExactIdentifiers, data_version, is_prefixed, ontology_iri
from lwonto_store.files.obo.layout import Stanza, obo_text
from lwonto_store.files.owl.owl_writer import warn_of_plain_declarations, write_owl
from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.namespaces import OBO, OWL, RDFS, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import line_of
from lwonto_store.ntriples.nodes import is_blank
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.triple_mapping.contents import Contents, read_contents
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter
from lwonto_store.problems import clipped

_XREF, _DEFAULT_NAMESPACE = map(tags.property_of, ("xref", "default-namespace"))
_SUCCESSORS = frozenset(map(tags.property_of, tags.SUCCESSORS))
_DEFINING = ("subsetdef", "synonymtypedef")
_ONCE = frozenset(("id", "name", "def", "namespace", "date", "default-namespace", "format-version"))
"""The tags that a stanza or the header may have only once."""


def write_obo(document: Document, warn: Callable[[str], None]) -> bytes:
    """The document in OBO. What neither a clause nor functional syntax can hold is passed to `warn`."""
    ntriples = document.ntriples
    if b"\\r" in ntriples:
        ntriples = re.sub(rb"\\r(?:\\n)?|(\\.)", lambda found: found[1] or rb"\n", ntriples)
        if ntriples != document.ntriples:
            warn("OBO cannot hold a carriage return, so each is written as a line feed")
    contents = read_contents(ntriples)
    warn_of_plain_declarations(contents, "OBO", document.prefixes, warn)
    return _Writer(contents, warn).text().encode()


class _Writer:
    def __init__(self, contents: Contents, warn: Callable[[str], None]) -> None:
        self._contents, self._warn = contents, warn
        self._axioms = dict.fromkeys(contents.axioms)
        self._values: dict[str, dict[str, list[ex.Thing]]] = {}
        """The values of the annotations of each property, by subject."""
        for axiom in self._axioms:
            if isinstance(axiom, ax.AnnotationAssertion) and isinstance(axiom.subject, str):
                self._values.setdefault(axiom.property, {}).setdefault(axiom.subject, []).append(axiom.value)
        self._header = Stanza(None, "", [])
        self._stanzas: dict[tuple[str, str], Stanza] = {}
        self._written: set[ax.Axiom] = set()
        """The axioms that reading the clauses so far would give."""
        self._ids = ExactIdentifiers(self._name(), {})
        self._meaning = ClauseMeaning(self._ids)
        self._kinds = self._kinds_of_stanzas()
        self._named = {axiom.term for axiom in self._axioms if isinstance(axiom, ax.Declaration)}
        self._named.update(contents.kinds.vocabulary, *self._values.values())
        """Each IRI that is declared, is in a logical axiom or has an annotation."""
        self._obsolete = self._flagged("is_obsolete")
        self._chosen = ChosenIds(self._ids, self._kinds, self._texts)
        self._id = self._chosen.of
        self._proposals = Proposals(self._id)

    def text(self) -> str:
        self._choose_ids()
        assertions = [axiom for axiom in self._axioms if isinstance(axiom, ax.AnnotationAssertion)]
        # The terms that were merged into others need no stanza, so those clauses come first.
        assertions.sort(key=lambda axiom: axiom.property != tags.PROPERTIES["alt_id"])
        unwritten = self._write_header()
        for statement in self._contents.statements:
            if not isinstance(statement.content, ax.OtherTriple | ax.AnnotationAssertion | ax.Declaration):
                self._write_logical(statement.content, [triple[0] for triple in statement.triples])
        for assertion in assertions:
            if assertion not in self._written:
                self._write_assertion(assertion)
        self._mark_merged_terms(assertions)
        used = {term for term, _ in self._meaning.declared}
        for term, kind in self._kinds.items():
            if term not in used and ax.Declaration(term, CLASS if kind == tags.TERM else RELATION) in self._axioms:
                self._stanza(kind, term)
        self._add_plain_names(assertions)
        self._add_shorthand_xrefs()
        unwritten += self._write_default_namespace()
        self._written.update(self._meaning.labels(), (ax.Declaration(*pair) for pair in self._meaning.declarations()))
        self._write_owl_axioms(unwritten)
        return obo_text(self._header, self._stanzas.values())

    def _name(self) -> str:
        iri = self._contents.header.iri or OBO + NO_NAME
        short = iri.removeprefix(OBO).removesuffix(".owl")
        return short if ontology_iri(short) == iri or iri == OBO + NO_NAME else iri

    def _texts(self, predicate: str, subject: str) -> list[str]:
        values = self._values.get(predicate, {}).get(subject, ())
        return sorted(value.text for value in values if isinstance(value, ex.Literal))

    def _flagged(self, tag: str) -> set[str]:
        subjects = self._values.get(tags.property_of(tag), {})
        return {term for term in subjects if ax.AnnotationAssertion(term, tags.property_of(tag), TRUE) in self._axioms}

    def _kinds_of_stanzas(self) -> dict[str, str]:
        """The kind of stanza that holds the annotations of each term that can have one."""
        declared = [axiom for axiom in self._axioms if isinstance(axiom, ax.Declaration)]
        self._meaning.metadata = self._flagged("is_metadata_tag") & {e.term for e in declared if e.type == ANNOTATION}
        kinds = dict.fromkeys(sorted(self._meaning.metadata), tags.TYPEDEF)
        kinds.update((each.term, tags.TYPEDEF) for each in declared if each.type == RELATION)
        self._meaning.class_level = self._flagged("is_class_level") & kinds.keys()
        for each in declared:
            if each.type in (CLASS, RDFS + "Class") and not self._contents.kinds.is_data_range(each.term):
                kinds.setdefault(each.term, tags.TERM)
        return {term: kind for term, kind in kinds.items() if not term.startswith((OWL, RDFS, XSD))}

    def _choose_ids(self) -> None:
        subsets = self._values.get(tags.PROPERTIES["subset"], {}).values()
        used = {value for values in subsets for value in values if isinstance(value, str)}
        below = (axiom for axiom in self._axioms if isinstance(axiom, ax.SubAnnotationPropertyOf))
        defined = (axiom.lower for axiom in below if tags.tag_of(axiom.upper) in _DEFINING)
        self._chosen.choose(used.union(defined, self._meaning.metadata), self._named)
        self._header.clauses.extend(self._chosen.clauses)
        for term, text in self._chosen.shorthands.items():
            self._written.add(ax.AnnotationAssertion(term, self._meaning.tag("shorthand"), ex.Literal.of(text)))

    def _stanza(self, kind: str, term: str) -> Stanza | None:
        """The stanza of a term, if some id leads back to it."""
        if (kind, term) not in self._stanzas and self._ids[self._id(term)] == term:
            property_type = ANNOTATION if term in self._meaning.metadata else RELATION
            self._meaning.term(self._id(term), CLASS if kind == tags.TERM else property_type)
            self._meaning.tag("id")
            self._stanzas[kind, term] = Stanza(kind, self._id(term), [])
        return self._stanzas.get((kind, term))

    def _accept_if_exact(
        self, clauses: Sequence[Clause], read: Callable[[], Sequence[ax.Axiom]], axiom: ax.Axiom
    ) -> bool:
        """Whether the clauses read back as this axiom, and add nothing that changes a term. If so, it is noted."""
        mark = self._meaning.mark()
        axioms = read() if all(map(_reads_back, clauses)) else []
        if axioms and axioms[0] == axiom and all(map(self._may_come_along, axioms[1:])):
            self._written.update(axioms)
            return True
        self._meaning.forget_since(mark)
        return False

    def _may_come_along(self, axiom: ax.Axiom) -> bool:
        """Whether a clause may say this too, beside the axiom that it is written for."""
        if axiom in self._axioms:
            return True
        if not isinstance(axiom, ax.AnnotationAssertion) or not resolved(term := str(axiom.subject)):
            return False
        if axiom.property in (RDFS + "comment", RDFS + "label"):
            return True  # The definition of a subset or a synonym type always has a text.
        # An `alt_id` makes its id obsolete and gives it a successor. That must not contradict what is said of the id.
        if axiom.property == REPLACED_BY:
            stated = (axiom.replace(value=value) for value in self._values.get(REPLACED_BY, {}).get(term, ()))
            successors = list(map(self._with_iri, stated))
            return not successors or axiom in successors
        return axiom.property == REASON or term not in self._named or term in self._obsolete

    def _write_clause(self, kind: str, term: str, clause: Clause, axiom: ax.Axiom) -> bool:
        if self._ids[self._id(term)] != term:
            return False
        # These flags change what other clauses mean, so they are written only where that was reckoned with.
        flagged = {"is_metadata_tag": self._meaning.metadata, "is_class_level": self._meaning.class_level}
        if clause.tag in flagged and clause.values == ("true",) and term not in flagged[clause.tag]:
            return False
        stanza = self._stanzas.get((kind, term))
        if clause.tag == "id":
            if clause.values[0] != self._id(term):
                return False
        elif stanza and clause.tag in _ONCE and any(other.tag == clause.tag for other in stanza.clauses):
            return False
        if not self._accept_if_exact([clause], lambda: self._meaning.of_stanza(kind, term, clause), axiom):
            return False
        stanza = self._stanza(kind, term)
        assert stanza, "its id leads back to the term"
        stanza.clauses.append(clause)
        return True

    def _write_assertion(self, axiom: ax.AnnotationAssertion) -> None:
        if isinstance(axiom.subject, str) and axiom.subject in self._kinds:
            kind = self._kinds[axiom.subject]
            meant = self._with_iri(axiom) if axiom.property in _SUCCESSORS else axiom
            for clause in self._proposals.of_annotation(kind, meant):
                if self._write_clause(kind, axiom.subject, clause, meant):
                    self._written.add(axiom)
                    return

    def _mark_merged_terms(self, assertions: Iterable[ax.AnnotationAssertion]) -> None:
        """An `alt_id` implies that its id is obsolete. A stanza of that id says so too, for simpler tools."""
        for axiom in assertions:
            if axiom.property in (OWL + "deprecated", REPLACED_BY) and axiom in self._written:
                term = str(axiom.subject)
                if (self._kinds.get(term), term) in self._stanzas:
                    self._write_assertion(axiom)

    def _with_iri(self, axiom: ax.AnnotationAssertion) -> ax.AnnotationAssertion:
        """The assertion with an IRI, where its value is an id in a literal."""
        if not isinstance(axiom.value, ex.Literal) or axiom.value != ex.Literal.of(text := axiom.value.text):
            return axiom
        is_id = is_prefixed(text) or self._ids[text] in self._kinds
        return axiom.replace(value=self._ids[text]) if is_id and resolved(self._ids[text]) else axiom

    def _write_logical(self, axiom: ax.Axiom, subjects: list[str]) -> None:
        """`subjects` are those of its triples. A symmetric axiom is written in each stanza that states it."""
        kinds = self._contents.kinds
        for term in (part for part in axiom.walk() if isinstance(part, str)):
            # A clause would declare a datatype as a class, unless it is built in.
            if kinds.is_data_property(term) or (kinds.is_datatype(term) and not is_built_in(term)):
                return
            if term in kinds.annotation_properties and not isinstance(axiom, ax.SubAnnotationPropertyOf):
                return
        if isinstance(axiom, ax.SubAnnotationPropertyOf):
            self._write_property_definition(axiom)
        elif parts := defined_by(axiom):
            self._write_definition(axiom, *parts)
        if axiom in self._written:
            return
        written: set[str] = set()
        for kind, term, clause in sorted(self._proposals.of_axiom(axiom), key=lambda each: each[1] not in subjects):
            if term in written or (written and term not in subjects) or term.startswith((OWL, RDFS, XSD)):
                continue
            if self._write_clause(kind, term, clause, axiom):
                written.add(term)
        match axiom:
            case ax.SubClassOf(str(), str()) if axiom.annotations and not written:
                # Programs that pass over owl-axioms should still see the hierarchy. In RDF this adds no triple.
                self._write_logical(axiom.bare(), subjects)

    def _write_definition(self, axiom: ax.Axiom, term: str, body: ex.Expression) -> None:
        if self._meaning.view is not None and isinstance(body, ex.SomeValuesFrom):
            body = body.filler
        clauses = self._proposals.of_definition(body, axiom.annotations)
        stanza = self._stanza(tags.TERM, term) if clauses and not term.startswith((OWL, RDFS, XSD)) else None
        if not stanza or any(other.tag == clauses[0].tag for other in stanza.clauses):
            return
        if self._accept_if_exact(clauses, lambda: [self._meaning.definition(term, clauses)], axiom):
            stanza.clauses.extend(clauses)

    def _write_property_definition(self, axiom: ax.SubAnnotationPropertyOf) -> None:
        tag = tags.tag_of(axiom.upper)
        if tag is None or tag not in _DEFINING:
            return
        scopes = self._values.get(tags.PROPERTIES["scope"], {}).get(axiom.lower, ())
        scope = [name for name in tags.SCOPES if tags.PROPERTIES[name] in scopes and tag == "synonymtypedef"][:1]
        text = min(self._texts(RDFS + ("comment" if tag == "subsetdef" else "label"), axiom.lower), default="")
        clause = self._proposals.qualified(Clause(tag, (self._id(axiom.lower), text, *scope)), axiom.annotations)
        if self._accept_if_exact([clause], lambda: self._meaning.of_property_definition(clause), axiom):
            self._header.clauses.append(clause)

    def _write_header(self) -> list[ax.Annotation]:
        """Gives the annotations of the ontology that no clause holds."""
        header, name, clauses = self._contents.header, self._ids.ontology, self._header.clauses
        notes = list(header.annotations)
        if name != NO_NAME or header.iri == ontology_iri(name):
            clauses.append(Clause("ontology", (name,)))
        if header.version:
            if header.iri != OBO + NO_NAME and (version := data_version(name, header.version)):
                clauses.append(Clause("data-version", (version,)))
            else:
                notes.append(ax.Annotation(OWL + "versionIRI", header.version))
        clauses += (Clause("import", (iri,)) for iri in header.imports)
        views = [note for note in notes if note.property == tags.PROPERTIES[tags.VIEW]]
        if views and not self._use_view(views):
            self._warn(f"OBO: the {tags.VIEW} is left out, since it would change definitions that do not use it")
            notes = [note for note in notes if note not in views]
        return [note for note in notes if note.property != _DEFAULT_NAMESPACE and not self._write_header_note(note)]

    def _write_header_note(self, note: ax.Annotation) -> bool:
        for clause in self._proposals.of_annotation(None, note):
            if clause.tag in _ONCE and any(other.tag == clause.tag for other in self._header.clauses):
                continue
            if clause.tag == "date" and not _is_date(clause.values[0]):
                continue
            mark = self._meaning.mark()
            if _reads_back(clause) and self._meaning.annotation(clause) == note:
                self._header.clauses.append(clause)
                return True
            self._meaning.forget_since(mark)
        return False

    def _use_view(self, views: list[ax.Annotation]) -> bool:
        """Reading sees every definition through the view relation, so it can stay only if all of them use it."""
        if len(views) > 1 or not isinstance(views[0].value, ex.Literal) or views[0].value.datatype != XSD + "string":
            return False
        relation = self._ids[views[0].value.text]
        for _, body in filter(None, map(defined_by, self._axioms)):
            if not (isinstance(body, ex.SomeValuesFrom) and body.role == (relation, False)):
                return False
        self._meaning.view = views[0].value.text
        for axiom in self._axioms:
            if parts := defined_by(axiom):
                self._write_definition(axiom, *parts)
        if all(axiom in self._written for axiom in self._axioms if defined_by(axiom)):
            return True
        self._meaning.view = None
        self._written.difference_update(axiom for axiom in self._axioms if defined_by(axiom))
        for stanza in self._stanzas.values():
            stanza.clauses.clear()
        return False

    def _add_plain_names(self, assertions: Iterable[ax.AnnotationAssertion]) -> None:
        """A clause has no language tag, so a tagged name or definition stays in owl-axioms, and gets a plain copy."""
        texts = [
            (not value.language.startswith("en"), value.text, subject, tag)
            for subject, predicate, value, _ in (each.fields() for each in assertions)
            if isinstance(value, ex.Literal) and (tag := tags.tag_of(predicate)) in ("name", "def") and value.language
        ]
        for _, text, subject, tag in sorted(each for each in texts if each[2] in self._kinds):
            stanza = self._stanza(self._kinds[subject], subject)
            if stanza and text.strip() and all(clause.tag != tag for clause in stanza.clauses):
                stanza.clauses.append(Clause(str(tag), (text.strip(),)))

    def _add_shorthand_xrefs(self) -> None:
        """The cross-references of a relation decide what its bare id means, so none may be only in owl-axioms."""
        for (kind, term), stanza in self._stanzas.items():
            if kind == tags.TYPEDEF and ":" not in stanza.identifier:
                written = {clause.values[0] for clause in stanza.clauses if clause.tag == "xref"}
                missing = (text for text in self._texts(_XREF, term) if text not in written and ":" in text)
                stanza.clauses.extend(Clause("xref", (text,)) for text in missing)

    def _write_default_namespace(self) -> list[ax.Annotation]:
        """Reading gives the default to each stanza with no namespace, so it is a clause only if all have one."""
        unwritten = []
        for note in self._contents.header.annotations:
            if note.property != _DEFAULT_NAMESPACE:
                continue
            found = [[each for each in stanza.clauses if each.tag == "namespace"] for stanza in self._stanzas.values()]
            if not all(found) or not self._write_header_note(note):
                unwritten.append(note)
            elif (default := self._header.clauses[-1]).tag == "default-namespace":
                for stanza, (clause,) in zip(self._stanzas.values(), found, strict=True):
                    if clause == Clause("namespace", default.values):
                        stanza.clauses.remove(clause)
        return unwritten

    def _write_owl_axioms(self, notes: list[ax.Annotation]) -> None:
        contents = self._contents
        left = [statement for statement in contents.statements if statement.content not in self._written]
        # The OWL API takes only axioms from the clause, so the ontology's annotations become assertions.
        writer = TripleWriter(contents.kinds, "header")
        ontology = contents.header.iri or OBO + NO_NAME
        for note in notes:
            if not isinstance(note.value, ex.Anonymous):
                writer.add(ax.AnnotationAssertion(ontology, note.property, note.value, annotations=note.annotations))
        root = contents.header_triples[0][0] if contents.header_triples else None
        blank = [
            (ontology, *triple[1:]) for triple in contents.header_triples if triple[0] == root and is_blank(triple[2])
        ]
        triples = dict.fromkeys([*blank, *(triple for statement in left for triple in statement.triples)])
        # Functional syntax would take another ontology for its header, which reading passes over.
        for other in [triple for triple in triples if triple[1:] == (TYPE, OWL + "Ontology")]:
            del triples[other]
            self._warn(f"OBO has one header, so it is left out that {clipped(other[0])} is an ontology too")
        if not triples and not writer.lines:
            return
        nodes = {node for triple in triples for node in triple}
        logical = (each.content for each in left if isinstance(each.content, ax.LogicalAxiom))
        if split := self._chosen.unprefixed & self._kinds.keys() & {term for axiom in logical for term in axiom.terms}:
            self._warn(
                f"OBO: other tools will take the bare ids {listing(sorted(map(self._id, split)))} for other relations "
                "than those that owl-axioms names in full; give them an OWL file"
            )
        declared = [(each.term, each.type) for each in self._axioms if isinstance(each, ax.Declaration)]
        for term, kind in (*declared, *self._meaning.declarations()):
            if term in nodes:
                triples[term, TYPE, kind] = None
        ntriples = "".join([*map(line_of, triples), *writer.lines]).encode()
        syntax = formats.by_name("functional")._replace(title="OBO")
        text = write_owl(Document(ntriples), syntax, self._warn, is_part=True).decode()
        self._header.clauses.append(Clause("owl-axioms", (text,)))


def _reads_back(clause: Clause) -> bool:
    """Whether its line is read as the same clause. Blanks at the end of unquoted text, for one, would be lost."""
    try:
        read = parse_clause(clause_text(clause))
    except ClauseError:
        return False
    return read == clause or _with_sorted_xrefs(read) == _with_sorted_xrefs(clause)


def _with_sorted_xrefs(clause: Clause) -> Clause:
    return clause._replace(xrefs=tuple(sorted(clause.xrefs)))


def _is_date(text: str) -> bool:
    from datetime import datetime

    try:
        return datetime.strptime(text, "%d:%m:%Y %H:%M").strftime("%d:%m:%Y %H:%M") == text
    except ValueError:
        return False
