"""Star modules from a cold start beside the OWL API's, and modules of stored ontologies."""

import gzip
from functools import partial

from tests.benchmarks.against_peers import CORPUS, ten_classes
from tests.benchmarks.el_layer import call_growth
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.peers import files, owlapi

PUBLISHED = {"GALEN": "galen.rdf.gz", "ECO": "obo/eco-with-imports.rdf.gz", "NBO": "obo/nbo-with-imports.rdf.gz"}


def cold(name, folder, rounds):
    """Our cost and the OWL API's, from RDF/XML to the star module of ten classes as Turtle."""
    path = files.HPO if name == "HPO" else folder / f"{name}.rdf"
    if name in PUBLISHED:
        path.write_bytes(gzip.decompress((CORPUS / PUBLISHED[name]).read_bytes()))
    terms, target = ten_classes(path), folder / "module.ttl"
    ours = partial(run, LWONTO, "module", path, "--term", *terms, "-o", target)
    theirs = partial(run, *owlapi.command("extract", path, target, "star", *terms, program="Batches"))
    return interleaved([ours, theirs], rounds)


def growth(folder, count=50):
    """At each size, the median seconds of a query that reads all of a new module of nine classes and part-of."""
    return call_growth(folder, "modules", "lw:module({})", count)
