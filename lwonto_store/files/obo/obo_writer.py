"""Writes OBO as ROBOT does with the OWL API 4.5.29. What no clause says in full goes into the header's `owl-axioms`.

An ontology that did not come from OBO reads back with more: each term's `oboInOwl:id` and default namespace, the format
version, the declarations and labels of the tags' properties, an obsolete term for each `alt_id`, a text for each
subset, and the `oboInOwl:shorthand` of a bare id. An id in a literal of `replaced_by` or `consider` comes back as an
IRI, and an ontology with no IRI as `obo:TEMP`.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable

from lwonto_store.errors import listing
from lwonto_store.files import formats
from lwonto_store.files.obo import tags
from lwonto_store.files.obo.annotation_clauses import AnnotationClauses
from lwonto_store.files.obo.chosen_ids import ChosenIds
from lwonto_store.files.obo.clause_meaning import CLASS, TRUE, ClauseMeaning, defined_by
from lwonto_store.files.obo.clauses import Clause
from lwonto_store.files.obo.earlier_file import EarlierFile
from lwonto_store.files.obo.identifiers import NO_NAME, data_version, is_bare, ontology_iri
from lwonto_store.files.obo.layout import Layout
from lwonto_store.files.obo.stanza_writer import StanzaWriter
from lwonto_store.files.owl.owl_writer import warn_of_plain_declarations, without_directions, write_owl
from lwonto_store.logic import vocabulary
from lwonto_store.namespaces import OBO, OWL, RDFS, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import line_of, triple_of
from lwonto_store.ntriples.literals import literal, literal_parts
from lwonto_store.ntriples.nodes import Triple, is_blank, is_literal, unbracketed
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.triple_mapping.contents import Statement
from lwonto_store.owl.triple_mapping.plain_classes import PARENT, Said, divided, has_plain_notes, notes_of, said_by
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter
from lwonto_store.owl.value import order
from lwonto_store.problems import clipped

_SHORTHAND = tags.property_of("shorthand")
_DESCRIBING = {"subsetdef": "comment", "synonymtypedef": "name"}
_ONCE = ("date", "default-namespace", "format-version")
"""The tags that the header may have only once."""


def write_obo(document: Document, warn: Callable[[str], None]) -> bytes:
    """The document in OBO. What neither a clause nor functional syntax holds is passed to `warn`."""
    ntriples = document.ntriples
    if b"\\r" in ntriples:
        ntriples = re.sub(rb"\\r(?:\\n)?|(\\.)", lambda found: found[1] or rb"\n", ntriples)
        if ntriples != document.ntriples:
            warn("OBO cannot hold a carriage return, so each is written as a line feed")
    return _Writer(document._replace(ntriples=ntriples), warn).text().encode()


class _Writer:
    def __init__(self, document: Document, warn: Callable[[str], None]) -> None:
        ntriples, self._left_triples = without_directions(document.ntriples)
        self._said, self._contents = divided(ntriples)
        """The annotations and the plain parents of each IRI."""
        self._classes, self._warn = set(self._said), warn
        warn_of_plain_declarations(self._contents, "OBO", document.prefixes, warn)
        self._statements = list(self._without_annotations())
        self._left_axioms: list[ax.Axiom] = []
        """With `_left_triples`, what goes into `owl-axioms`."""
        self._header: list[Clause] = []
        self._earlier = EarlierFile(document.obo)
        metadata = self._flagged("is_metadata_tag", self._contents.kinds.annotation_properties)
        kinds = self._kinds_of_stanzas(metadata)
        self._ids = ChosenIds(self._name(), document, self._earlier, kinds, self._texts)
        kinds = {term: kind for term, kind in kinds.items() if self._ids.leads_back(term)}
        self._meaning = ClauseMeaning(self._ids.iris)
        self._meaning.metadata = metadata & kinds.keys()
        self._meaning.class_level = self._flagged("is_class_level", (t for t in kinds if kinds[t] == tags.TYPEDEF))
        self._annotations = AnnotationClauses(self._ids, self._meaning)
        self._stanzas = StanzaWriter(self._said, kinds, self._contents.kinds, self._ids, self._annotations)

    def text(self) -> str:
        subclass_axioms = sum(isinstance(content, ax.SubClassOf) for content, _ in self._statements)
        subclass_axioms += sum([each[0] == PARENT for said in self._said.values() for each in said])
        self._write_header()
        declarations = self._write_axioms()
        self._stanzas.write_annotations(self._earlier)
        for clause in self._header:
            if clause.tag == "default-namespace":
                self._stanzas.omit_namespace(clause.values[0])
        self._write_owl_axioms(declarations)
        if dropped := sorted(self._annotations.dropped.items()):
            details = (f"{detail}, as of {clipped(value, 100)}" for detail, value in dropped)
            self._warn(
                "\n  ".join(["OBO: as in ROBOT's files, the clauses drop what an OWL file would keep:", *details])
            )
        layout = Layout(self._stanzas.stanzas.values(), subclass_axioms, self._earlier)
        return layout.text([*self._header, *self._ids.clauses()])

    def _without_annotations(self) -> Iterable[Statement]:
        """Moves the annotations of the other terms to those of the plain classes."""
        for statement in self._contents.statements:
            axiom = statement.content
            if (
                isinstance(axiom, ax.AnnotationAssertion)
                and isinstance(axiom.subject, str)
                and (said := said_by(axiom))
            ):
                self._said.setdefault(axiom.subject, []).append(said)
                if has_plain_notes(axiom):
                    continue
            yield statement

    def _name(self) -> str:
        iri = self._contents.header.iri or OBO + NO_NAME
        short = iri.removeprefix(OBO).removesuffix(".owl")
        return short if ontology_iri(short) == iri or iri == OBO + NO_NAME else iri

    def _values(self, term: str, tag: str) -> list[str]:
        wanted = f"<{tags.property_of(tag)}>"
        return sorted([value for predicate, value, _ in self._said.get(term, ()) if predicate == wanted])

    def _texts(self, term: str, tag: str) -> list[str]:
        return [literal_parts(each).text if is_literal(each) else unbracketed(each) for each in self._values(term, tag)]

    def _flagged(self, tag: str, terms: Iterable[str]) -> set[str]:
        return {term for term in terms if TRUE.written in self._values(term, tag)}

    def _kinds_of_stanzas(self, metadata: set[str]) -> dict[str, str]:
        """The kind of stanza that holds the annotations of each term that can have one."""
        known, kinds = self._contents.kinds, dict.fromkeys(self._classes, tags.TERM)
        for term, bits in known.vocabulary.items():
            if term.startswith((OWL, RDFS, XSD)) or term in kinds:
                continue
            if bits & vocabulary.OBJECT_VALUED:
                kinds[term] = tags.TYPEDEF
            elif bits & vocabulary.CLASS and not known.is_data_range(term):
                kinds[term] = tags.TERM
        return kinds | dict.fromkeys(metadata, tags.TYPEDEF)

    def _write_header(self) -> None:
        header, name = self._contents.header, self._ids.iris.ontology
        notes = list(header.annotations)
        if name != NO_NAME or header.iri == ontology_iri(name):
            self._header.append(Clause("ontology", (name,)))
        if header.version:
            if header.iri != OBO + NO_NAME and (version := data_version(name, header.version)):
                self._header.append(Clause("data-version", (version,)))
            else:
                notes.append(ax.Annotation(OWL + "versionIRI", header.version))
        self._header += (Clause("import", (iri,)) for iri in header.imports)
        views = [note for note in notes if note.property == tags.PROPERTIES[tags.VIEW]]
        if views and not self._use_view(views):
            self._warn(f"OBO: the {tags.VIEW} is left out, since it would change definitions that do not use it")
            notes = [note for note in notes if note not in views]
        # The OWL API takes only axioms from owl-axioms, so there the ontology's annotations become assertions.
        ontology, root = header.iri or OBO + NO_NAME, self._contents.header_triples[:1]
        for note in sorted(notes, key=order):
            if (said := said_by(note)) and not (self._write_header_note(said) and has_plain_notes(note)):
                assertion = ax.AnnotationAssertion(ontology, note.property, note.value, annotations=note.annotations)
                self._left_axioms.append(assertion)
        for subject, predicate, value in self._contents.header_triples:
            if subject == root[0][0] and is_blank(value):
                self._left_triples.append((ontology, predicate, value))

    def _write_header_note(self, said: Said) -> bool:
        """Whether a clause says all of it."""
        tag = tags.tag_of(unbracketed(said[0]))
        is_repeated = tag in _ONCE and any(clause.tag == tag for clause in self._header)
        by_tag = not is_repeated and (tag != "date" or _is_date(said[1]))
        if clause := self._annotations.clause(None, said, by_tag=by_tag):
            self._header.append(clause)
        return clause is not None and self._annotations.is_whole(*said[1:])

    def _use_view(self, views: list[ax.Annotation]) -> bool:
        """Reading sees every definition through the view relation, so it can stay only if all of them use it."""
        value = views[0].value
        if len(views) > 1 or not isinstance(value, ex.Literal) or value != ex.Literal.of(value.text.strip() or "?"):
            return False
        axioms = [content for content, _ in self._statements if isinstance(content, ax.EquivalentClasses)]
        counts, relations = Counter(parts[0] for parts in map(defined_by, axioms) if parts), set()
        for axiom in axioms:
            match defined_by(axiom):
                case (term, ex.SomeValuesFrom(role, filler)) if not role.inverted:
                    relations.add(role.property)
                    # In owl-axioms, an equivalence of two names would not be seen through the relation.
                    if isinstance(filler, str) and not (counts[term] == 1 and self._stanzas.can_hold(axiom)):
                        return False
                case (_, _):
                    return False
        if len(relations) > 1 or not all(self._ids.claim(value.text, relation) for relation in relations):
            return False
        self._meaning.view = self._ids.used(value.text)
        return True

    def _write_axioms(self) -> list[Statement]:
        """Gives the declarations, which most clauses imply. The sorting decides which definition gets the clauses."""
        declarations, definitions = [], []
        for statement in self._statements:
            axiom = statement.content
            if isinstance(axiom, ax.Declaration):
                declarations.append(statement)
            elif isinstance(axiom, ax.EquivalentClasses):
                definitions.append((axiom, statement.triples))
            elif isinstance(axiom, ax.OtherTriple) or not self._write_axiom(axiom, statement.triples):
                self._left_triples += statement.triples
        for axiom, triples in sorted(definitions, key=lambda each: order(each[0])):
            if self._write_axiom(axiom, triples):
                continue
            match defined_by(axiom):
                case (term, ex.SomeValuesFrom(_, filler)) if self._meaning.view is not None:
                    self._left_axioms.append(axiom.replace(members=(term, filler)))
                case _:
                    self._left_triples += triples
        return declarations

    def _write_axiom(self, axiom: ax.Axiom, triples: Iterable[Triple]) -> bool:
        if isinstance(axiom, ax.SubAnnotationPropertyOf):
            for tag in _DESCRIBING:
                if axiom.upper == tags.property_of(tag):
                    return self._write_property_definition(tag, axiom)
        return self._stanzas.write_axiom(axiom, [triple[0] for triple in triples])

    def _write_property_definition(self, tag: str, axiom: ax.SubAnnotationPropertyOf) -> bool:
        term, describing = axiom.lower, _DESCRIBING[tag]
        if not self._ids.leads_back(term):
            return False
        value = next(filter(is_literal, self._values(term, describing)), literal(""))
        scopes = [name for name in tags.SCOPES if f"<{tags.PROPERTIES[name]}>" in self._values(term, "scope")]
        scope = scopes[:1] if tag == "synonymtypedef" else []
        clause = Clause(tag, (self._ids.of_label(term), self._annotations.text(value), *scope))
        self._header.append(self._annotations.qualified(clause, notes_of(axiom)))
        if self._meaning.of_property_definition(clause)[0] != axiom.bare():
            return False
        implied = [(f"<{tags.property_of('scope')}>", f"<{tags.PROPERTIES[name]}>", ()) for name in scope]
        if self._annotations.is_whole(value, ()):
            implied.append((f"<{tags.property_of(describing)}>", value, ()))
        if term in self._said and term not in self._meaning.metadata:
            self._said[term] = [said for said in self._said[term] if said not in implied]
        return self._annotations.holds_notes_of(axiom)

    def _write_owl_axioms(self, declarations: list[Statement]) -> None:
        axioms = [*self._left_axioms, *self._stanzas.left]
        axioms += (
            ax.AnnotationAssertion(iri, _SHORTHAND, ex.Literal.of(name)) for name, iri in self._ids.claimed.items()
        )
        writer, labels = TripleWriter(self._contents.kinds, "header"), set(self._meaning.labels())
        for axiom in dict.fromkeys(axioms):
            if axiom not in labels and not self._misleads(axiom):
                writer.add(axiom)
        implied = set(self._meaning.declarations())
        declared = {(term, CLASS) for term in self._classes}
        triples = dict.fromkeys([*self._left_triples, *(triple_of(line.rstrip("\n")) for line in writer.lines)])
        for content, own in declarations:
            if isinstance(content, ax.Declaration):
                declared.add((content.term, content.type))
                triples.update(dict.fromkeys(own if content.annotations else ()))
        # Functional syntax would take another ontology for its header, which reading passes over.
        for other in [triple for triple in triples if triple[1:] == (TYPE, OWL + "Ontology")]:
            del triples[other]
            self._warn(f"OBO has one header, so it is left out that {clipped(other[0])} is an ontology too")
        nodes = {node for triple in triples for node in triple}
        needed = {pair for pair in declared | implied if pair[0] in nodes} | (declared - implied)
        if not triples and not needed:
            return
        self._warn_of_split_terms()
        lines = map(line_of, [*triples, *((term, TYPE, kind) for term, kind in sorted(needed))])
        syntax = formats.by_name("functional")._replace(title="OBO")
        text = write_owl(Document("".join(lines).encode()), syntax, self._warn, is_part=True).decode()
        self._header.append(Clause("owl-axioms", (text,)))

    def _misleads(self, axiom: ax.Axiom) -> bool:
        """To reading, a shorthand with no annotations is the meaning of a bare id. None may hide or contradict it."""
        if not isinstance(axiom, ax.AnnotationAssertion) or axiom.property != _SHORTHAND:
            return False
        if not isinstance(axiom.value, ex.Literal) or not is_bare(name := axiom.value.text):
            return False
        if self._ids.iris.get(name, axiom.subject) != axiom.subject:
            self._annotations.drop("a shorthand that is the id of another term", axiom.value.written)
        elif axiom.annotations and name in self._ids.claimed:
            self._annotations.drop("the annotations of a shorthand", axiom.value.written)
        else:
            return False
        return True

    def _warn_of_split_terms(self) -> None:
        nodes = {node for triple in self._left_triples for node in triple} & self._contents.kinds.vocabulary.keys()
        if split := sorted(name for name, iri in self._ids.claimed.items() if iri in nodes):
            self._warn(
                f"OBO: other tools will take the bare ids {listing(split)} for other terms than those that owl-axioms "
                "names in full; give them an OWL file"
            )


def _is_date(value: str) -> bool:
    from datetime import datetime

    text = literal_parts(value).text if is_literal(value) else ""
    try:
        return datetime.strptime(text, "%d:%m:%Y %H:%M").strftime("%d:%m:%Y %H:%M") == text
    except ValueError:
        return False
