"""Whole commands from a cold start, beside the OWL API, ELK and rdflib on the same files."""

import random
import sys
from functools import cache, partial
from typing import NamedTuple

from lwonto_store import Ontology
from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_file
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.triples import Triples, without_annotations
from tests.benchmarks.processes import LWONTO, Cost, interleaved, run
from tests.peers import files, owlapi

CORPUS = files.FOLDER.parent.parent / "shared" / "corpus"
SOURCES = {"FOAF": "foaf-0.99.rdf", "wine": "wine.rdf", "DBpedia": "dbpedia-2026.ttl"}
TOPICS = {
    "FOAF": "http://xmlns.com/foaf/0.1/Agent",
    "wine": "http://www.w3.org/TR/2003/CR-owl-guide-20030818/wine#WineDescriptor",
    "DBpedia": "http://dbpedia.org/ontology/Building",
    "HPO": "http://purl.obolibrary.org/obo/HP_0001671",
}
"""For each ontology, the class at the top of the terms that are projected on. HPO's is that of the cardiac septum."""
HPO_FILES = {"RDF/XML": "hp.owl", "Turtle": "hp.ttl", "OBO": "hp.obo", "functional syntax": "hp.ofn"}


class Race(NamedTuple):
    work: str
    peer: str
    ours: Cost
    theirs: Cost
    note: str = ""


def rdfxml(name, folder):
    """The ontology as RDF/XML. DBpedia is published as Turtle, so it is converted with all its triples."""
    if name == "HPO":
        return files.HPO
    source = CORPUS / SOURCES[name]
    if source.suffix == ".rdf":
        return source
    if not (path := folder / f"{name}.rdf").exists():
        write_file(read_document(source), path)
    return path


@cache
def ten_classes(path):
    return random.Random(0).sample(Ontology.read(path).classes, 10)


def hpo_as(name):
    """HPO in the syntax of this file name, as the OWL API writes it. The file is kept beside the peers."""
    if not (path := files.FOLDER / name).exists():
        owlapi.convert(files.HPO, path.with_stem("unfinished")).rename(path)
    return path


@cache
def related_terms(name, path):
    """The ontology's topic, the classes below it, and the properties whose stated domain or range is one of those."""
    ontology = Ontology.read(path)
    classes = ontology.project(descendants_of=[TOPICS[name]]).terms
    triples = Triples(without_annotations(ontology.document().ntriples))
    properties = {term for end in ("domain", "range") for term, kind in triples[end] if kind in classes}
    return sorted({*classes, *properties.intersection(ontology.terms)})


def _size(path):
    result = Ontology.read(path)
    logical = sum(isinstance(axiom, LogicalAxiom) for axiom in result.axioms)
    return f"{len(result.terms):,} terms, {logical:,} axioms, {path.stat().st_size / 1e3:,.0f} kB"


def _ours(*words):
    return partial(run, LWONTO, *words, statuses=(0, 1))


def project(path, terms, folder):
    return partial(run, LWONTO, "project", path, "--term", *terms, "-o", folder / "fragment.ttl")


def _against_a_module(work, path, terms, folder, rounds):
    module = partial(run, *owlapi.command("module", path, folder / "module.ttl", *terms))
    costs = interleaved([project(path, terms, folder), module], rounds)
    sizes = f"{_size(folder / 'fragment.ttl')}, against {_size(folder / 'module.ttl')}"
    return Race(work, "OWL API module", *costs, sizes)


def projections(folder, rounds):
    for name in SOURCES:
        path = rdfxml(name, folder)
        yield _against_a_module(f"project {name}", path, related_terms(name, path), folder, rounds)


def projection_of_hpo(syntax, folder, rounds):
    path, terms = hpo_as(HPO_FILES[syntax]), related_terms("HPO", files.HPO)
    return _against_a_module(f"project HPO from {syntax}", path, terms, folder, rounds)


def checks(folder, rounds):
    for name in ("DBpedia", "HPO"):
        path = rdfxml(name, folder)
        costs = interleaved([_ours("check", path), partial(run, *owlapi.command("elk", path))], rounds)
        yield Race(f"check {name}", "OWL API with ELK", *costs)


def against_parsing(folder, rounds):
    path = CORPUS / SOURCES["DBpedia"]
    parse = partial(run, sys.executable, "-c", "import rdflib, sys; rdflib.Graph().parse(sys.argv[1])", path)
    costs = interleaved([project(path, related_terms("DBpedia", rdfxml("DBpedia", folder)), folder), parse], rounds)
    yield Race("project DBpedia as Turtle", "rdflib parsing", *costs)


def diff_against_reading(_, rounds):
    paths = [CORPUS / "dbpedia-2019.ttl", CORPUS / "dbpedia-2026.ttl"]
    script = "import sys, lwonto_store; [lwonto_store.Ontology.read(path) for path in sys.argv[1:]]"
    costs = interleaved([_ours("diff", *paths), partial(run, sys.executable, "-c", script, *paths)], rounds)
    yield Race("diff of two DBpedia releases", "reading both", *costs)
