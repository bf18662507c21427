"""Whole commands from a cold start, beside the OWL API, ELK, Konclude and rdflib on the same files."""

import random
import sys
from functools import partial
from typing import NamedTuple

from lwonto_store import Ontology
from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_file
from tests.benchmarks.processes import LWONTO, Cost, interleaved, run
from tests.peers import files, owlapi

CORPUS = files.FOLDER.parent.parent / "shared" / "corpus"
SOURCES = {"FOAF": "foaf-0.99.rdf", "wine": "wine.rdf", "DBpedia": "dbpedia-2026.ttl"}
SEPTAL_DEFECT = "http://purl.obolibrary.org/obo/HP_0001671"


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


def ten_classes(path):
    return random.Random(0).sample(Ontology.read(path).classes, 10)


def _ours(*words):
    return partial(run, LWONTO, *words, statuses=(0, 1))


def _project(operand, terms, folder):
    return _ours("--store", folder / "stored", "project", operand, "--term", *terms, "-o", folder / "fragment.ttl")


def _module(path, terms, folder):
    return partial(run, *owlapi.command("module", path, folder / "module.ttl", *terms))


def projections(folder, rounds):
    for name in (*SOURCES, "HPO"):
        path = rdfxml(name, folder)
        terms = ten_classes(path)
        costs = interleaved([_project(path, terms, folder), _module(path, terms, folder)], rounds)
        ours, theirs = (len(Ontology.read(folder / file).terms) for file in ("fragment.ttl", "module.ttl"))
        yield Race(f"project {name}", "OWL API module", *costs, f"{ours} terms, against {theirs} in the module")


def from_functional_syntax(folder, rounds):
    """Both read HPO as the OWL API writes it. The terms are a class and all below it, so they belong together."""
    path, ontology = owlapi.convert(files.HPO, folder / "hp.ofn"), Ontology.read(files.HPO)
    terms = [term for term in ontology.classes if ontology.implies(f"<{term}> SubClassOf <{SEPTAL_DEFECT}>")]
    costs = interleaved([_project(path, terms, folder), _module(path, terms, folder)], rounds)
    ours, theirs = (len(Ontology.read(folder / file).terms) for file in ("fragment.ttl", "module.ttl"))
    return Race("project HPO from functional syntax", "OWL API module", *costs, f"{ours} terms, against {theirs}")


def checks(folder, rounds):
    for name in ("DBpedia", "HPO"):
        path = rdfxml(name, folder)
        costs = interleaved([_ours("check", path), partial(run, *owlapi.command("elk", path))], rounds)
        yield Race(f"check {name}", "OWL API with ELK", *costs)


def stored_projection(folder, rounds):
    run(LWONTO, "--store", folder / "stored", "load", files.HPO, "--as", "hpo")
    terms, owx = ten_classes(files.HPO), owlapi.convert(files.HPO, folder / "hp.owx")
    konclude = partial(run, "Konclude", "classification", "-w", "AUTO", "-i", owx, "-o", folder / "classified.owx")
    runs = [_project("hpo", terms, folder), _module(files.HPO, terms, folder), konclude]
    ours, module, classification = interleaved(runs, rounds)
    yield Race("project stored HPO", "OWL API module", ours, module)
    yield Race("project stored HPO", "Konclude classifying", ours, classification)


def against_parsing(folder, rounds):
    path = CORPUS / SOURCES["DBpedia"]
    parse = partial(run, sys.executable, "-c", "import rdflib, sys; rdflib.Graph().parse(sys.argv[1])", path)
    costs = interleaved([_project(path, ten_classes(path), folder), parse], rounds)
    yield Race("project DBpedia as Turtle", "rdflib parsing", *costs)


def diff_against_reading(_, rounds):
    paths = [CORPUS / "dbpedia-2019.ttl", CORPUS / "dbpedia-2026.ttl"]
    script = "import sys, lwonto_store; [lwonto_store.Ontology.read(path) for path in sys.argv[1:]]"
    costs = interleaved([_ours("diff", *paths), partial(run, sys.executable, "-c", script, *paths)], rounds)
    yield Race("diff of two DBpedia releases", "reading both", *costs)
