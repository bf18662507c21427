"""The axioms that are passed to a DL engine. Whatever else the document says is reported as a gap.

OWL 2 DL forbids a cardinality on a transitive or chained property, chains that depend on each other in a circle, and a
property that has both literals and individuals as values. Each of these is a gap.
"""

from __future__ import annotations

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.errors import counted, listing
from lwonto_store.files.owl.to_constructs import construct_of
from lwonto_store.logic.vocabulary import DATA_VALUED, OBJECT_VALUED
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import THING
from lwonto_store.owl.goals import iris_in
from lwonto_store.owl.kinds import Inference, Kinds
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.modules.extraction import declarations_for
from lwonto_store.owl.triple_mapping.contents import Contents, read_contents
from lwonto_store.owl.triples import without_annotations
from lwonto_store.owl.value import order
from lwonto_store.reasoning.dl.structure import circular_chains, misused_non_simple
from lwonto_store.reasoning.stated_axioms import keeper_of, logical_axioms

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_MAX_EXAMPLE_LENGTH = 400
_HEADER_TERMS = {OWL + name for name in ("Ontology", "OntologyProperty", "imports", "versionIRI")}
"""A triple with one of these has no logical meaning, as in the header of an imported ontology."""


class Given(NamedTuple):
    """The input of an engine: logical axioms and declarations, and the gaps for what was left out."""

    axioms: list[ax.Axiom]
    kinds: Kinds
    gaps: list[str]

    def plus(self, more: Sequence[ax.Axiom]) -> Given:
        """With the axioms of a question. They decide the kinds of new terms only."""
        vocabulary = {**_inferred(self.kinds, more).vocabulary, **self.kinds.vocabulary}
        return Given([*self.axioms, *more], Kinds(vocabulary, self.kinds.annotation_properties), self.gaps)

    def outside_dl(self) -> Iterator[str]:
        """A gap for each rule of OWL 2 DL that the axioms break together. No engine is complete on those."""
        vocabulary = self.kinds.vocabulary
        if mixed := [f"<{iri}>" for iri, kind in vocabulary.items() if kind & DATA_VALUED and kind & OBJECT_VALUED]:
            yield f"OWL 2 DL forbids a property with both literals and individuals as values: {listing(mixed, 3)}"
        if composite := [f"<{iri}>" for iri in misused_non_simple(self.axioms)]:
            yield (
                "OWL 2 DL forbids a transitive or chained property to have a cardinality or Self restriction, or to be "
                f"functional, irreflexive, asymmetric or disjoint: {listing(composite, 3)}"
            )
        if circular := [f"<{iri}>" for iri in circular_chains(self.axioms)]:
            yield f"OWL 2 DL forbids property chains that depend on each other in a circle: {listing(circular, 3)}"


def given_in(contents: Contents) -> Given:
    """What OWL 2 can say of a document. Rules, malformed axioms and triples in no axiom are gaps."""
    return _given(contents.axioms, contents.kinds, _unread_in(contents))


def given_about(ontology: Ontology, iris: Collection[str]) -> Given:
    """The bottom module of some terms. It entails what the ontology does about them, and has a model only if that has.

    What could not be read as an axiom might belong to the module, so it is a gap wherever it stands.
    """
    stated = logical_axioms(ontology)
    module, kinds = stated.bearing_on(iris), stated.kinds
    named = {iri: kinds.vocabulary[iri] for iri in (*iris, *iris_in(module)) if iri in kinds.vocabulary}
    kinds = Kinds(named, kinds.annotation_properties)

    def unread() -> bytes:
        # Most triples of a large ontology are annotations. If the others are all read, they need no closer look.
        is_doubtful = _unread_in(read_contents(without_annotations(ontology.document().ntriples)))
        return json.dumps(_unread_in(ontology.contents) if is_doubtful else []).encode()

    keep = keeper_of(ontology)
    gaps = json.loads(keep("unread", unread) if keep else unread())
    return _given([*declarations_for(named, kinds), *sorted(module, key=order)], kinds, gaps)


def _given(stated: Sequence[ax.Axiom], declared: Kinds, unread: list[str]) -> Given:
    kinds = _inferred(declared, (each for each in stated if isinstance(each, ax.PropertyAssertion)))
    axioms: list[ax.Axiom] = []
    refused: list[ax.Axiom] = []
    for axiom in dict.fromkeys(each.bare() for each in stated if not isinstance(each, ax.AnnotationAssertion)):
        if RDFS + "Resource" in axiom.terms:
            axiom = axiom.renamed(lambda iri: THING if iri == RDFS + "Resource" else iri)
        if isinstance(axiom, ax.Rule) or construct_of(axiom, kinds) is None:
            if not isinstance(axiom, ax.Declaration):
                refused.append(axiom)
        elif not isinstance(axiom, ax.AnnotationAxiom) and not _declares_an_annotation(axiom):
            axioms.append(axiom)
    return Given(axioms, kinds, [*_gap(refused, "axiom", "outside OWL 2"), *unread])


def _declares_an_annotation(axiom: ax.Axiom) -> bool:
    """That has no logical meaning, and Konclude warns of it."""
    return isinstance(axiom, ax.Declaration) and axiom.type == OWL + "AnnotationProperty"


def _unread_in(contents: Contents) -> list[str]:
    triples = [each for each in contents.other_triples if _HEADER_TERMS.isdisjoint((each.predicate, each.value))]
    return [*_gap(contents.malformed, "axiom", "malformed"), *_gap(triples, "triple", "in no OWL 2 axiom")]


def _inferred(kinds: Kinds, axioms: Iterable[ax.Axiom]) -> Kinds:
    """An engine must be told whether a property has literals as values, even if only a fact shows it."""
    inference = Inference(kinds.vocabulary, kinds.annotation_properties)
    for axiom in axioms:
        inference.use_with_facts(axiom)
    return inference.result()


def _gap(left_out: Sequence[ax.Axiom | ax.Malformed | ax.OtherTriple], noun: str, cause: str) -> Iterator[str]:
    if example := min(map(Printer(labels=False).axiom, left_out), default=None):
        verb = "is" if len(left_out) == 1 else "are"
        yield f"{counted(len(left_out), noun)} {verb} {cause}, such as {example[:_MAX_EXAMPLE_LENGTH]}"
