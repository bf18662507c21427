"""HermiT confirms each constraint that we read from a published ontology, and from sampled projections of it."""

import random
from collections import Counter

import pyoxigraph as ox

from lwonto_store import Ontology
from lwonto_store.logic.constraints import concepts_of, constraint_order, term_of
from lwonto_store.logic.vocabulary import CLASS, PROPERTY, is_data_property
from lwonto_store.namespaces import OWL, RDF
from tests.conformance.axioms import Signature
from tests.conformance.entailment import confirm
from tests.conformance.judge import Refused
from tests.conformance.tally import Tally

_NATIVE = {".ttl": "turtle", ".n3": "turtle", ".rdf": "rdfxml", ".owl": "rdfxml", ".owx": "owlxml"}
_NATIVE |= {".ofn": "functional", ".omn": "manchester", ".obo": "obo"}
_CONVERTED = {".nq": ox.RdfFormat.N_QUADS, ".jsonld": ox.RdfFormat.JSON_LD}
_KINDS = ("ObjectProperty", "DatatypeProperty", "AnnotationProperty")


def ontologies_in(folder):
    """The ontologies of a folder and below, without the alignments between them."""
    found = (path for path in sorted(folder.rglob("*")) if path.suffix in _NATIVE | _CONVERTED)
    return [path for path in found if b"<Alignment" not in path.read_bytes()[:2000]]


def load(judge, folder, path):
    """Give the file to the OWL API; as N-Triples if its jars have no parser for the syntax."""
    if path.suffix in _NATIVE:
        return judge.load(path, _NATIVE[path.suffix])
    return _load_triples(judge, folder, (quad.triple for quad in ox.parse(path=path, format=_CONVERTED[path.suffix])))


def sampled_terms(ontology, rng, count=12):
    """Terms that lie a few constraints apart, so that a projection on them has something to derive."""
    neighbours = {}
    for constraint in sorted(ontology.theory.constraints, key=constraint_order):
        terms = [term for term in map(term_of, concepts_of(constraint)) if term in ontology.terms]
        for one, other in zip(terms, terms[1:] + terms[:1], strict=True):
            neighbours.setdefault(one, []).append(other)
    chosen = set()
    for term in rng.choices(list(neighbours), k=count // 3) if neighbours else sorted(ontology.terms)[:count]:
        for _ in range(3):
            chosen.add(term)
            for _ in range(2):
                term = rng.choice(neighbours.get(term, [term]))
    return sorted(chosen)


def published(judge, folder, paths, projections, read=Ontology.read):
    tally = Tally("Published ontologies")
    for path in paths:
        ontology, rng = read(path), random.Random(path.name)
        derived = {
            constraint
            for _ in range(projections)
            for constraint in ontology.project(sampled_terms(ontology, rng)).theory.constraints
        }
        try:
            entities = load(judge, folder, path)
            if _NATIVE.get(path.suffix) in (None, "turtle", "rdfxml") and (
                declarations := _missing_declarations(ontology)
            ):
                entities = _load_triples(judge, folder, [*_triples(path), *declarations])
                tally.counts["files given declarations for terms that have no OWL type"] += 1
            # With nominals about, HermiT would go through all the facts again for each question.
            judge.forget_facts()
            signature, stated = Signature(entities), ontology.theory.constraints
            reasons = confirm(judge, signature, stated, tally, path.name)
            reasons += confirm(judge, signature, derived - stated, tally, path.name, "new constraints of projections")
        except Refused as refusal:
            tally.counts["files that the peers refuse"] += 1
            tally.notes.append(f"{path.name} is refused: {refusal}")
            continue
        tally.counts["files judged"] += 1
        tally.notes += [f"{path.name}: {count} not judged: {why}" for why, count in Counter(reasons).items()]
    return tally


def _triples(path):
    syntax = _CONVERTED.get(path.suffix) or {"rdfxml": ox.RdfFormat.RDF_XML}.get(_NATIVE[path.suffix])
    quads = ox.parse(path=path, format=syntax or ox.RdfFormat.TURTLE, base_iri="http://example.org/")
    return [quad.triple for quad in quads]


def _missing_declarations(ontology):
    """The OWL API takes what is said of an undeclared term for an annotation, which HermiT would not see."""
    types = {}
    for subject, predicate, value, _ in ontology.document().quads():
        if predicate.value == RDF + "type":
            types.setdefault(subject.value, set()).add(value.value.removeprefix(OWL))
    missing = []
    for term in sorted(ontology.terms):
        kinds, declared = ontology.theory.vocabulary[term], types.get(term, set())
        if kinds & PROPERTY and declared.isdisjoint(_KINDS):
            missing.append((term, _KINDS[is_data_property(kinds)]))
        if kinds & CLASS and "Class" not in declared:
            missing.append((term, "Class"))
    return [ox.Triple(*map(ox.NamedNode, (term, RDF + "type", OWL + kind))) for term, kind in missing]


def _load_triples(judge, folder, triples):
    path = folder / "converted.ttl"
    ox.serialize(triples, path, ox.RdfFormat.N_TRIPLES)
    return judge.load(path, "turtle")
