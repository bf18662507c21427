"""What HPO costs to store beside pyoxigraph's bulk load, and what each syntax costs beside a tenth of the file."""

import random
import shutil
import sys
from functools import partial

from lwonto_store import Ontology
from tests.benchmarks.against_peers import HPO_FILES, hpo_as, project, related_terms
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.peers.files import HPO

_BULK_LOAD = """
import sys, pyoxigraph as ox
store = ox.Store(sys.argv[2])
store.bulk_load(path=sys.argv[1], format=ox.RdfFormat.RDF_XML, to_graph=ox.NamedNode("urn:hpo"))
store.flush()
"""


def _into_an_empty(store, *command):
    shutil.rmtree(store, ignore_errors=True)
    return run(*command)


def storing(folder, rounds):
    """Our cost and pyoxigraph's, from RDF/XML to a named graph in a new store on disk."""
    store = folder / "loaded"
    commands = (LWONTO, "--store", store, "load", HPO, "--as", "hpo"), (sys.executable, "-c", _BULK_LOAD, HPO, store)
    return interleaved([partial(_into_an_empty, store, *command) for command in commands], rounds)


def growth(folder, rounds):
    """For each syntax: how many times larger HPO is than its tenth, and the cost of the same projection from each."""
    hpo, terms = Ontology.read(HPO), related_terms("HPO", HPO)
    others = random.Random(0).sample(hpo.classes, len(hpo.classes) // 10 - len(terms))
    tenth = hpo.project(sorted({*terms, *others}))
    for syntax, name in HPO_FILES.items():
        tenth.write(small := folder / f"tenth-{name}")
        costs = interleaved([project(path, terms, folder) for path in (hpo_as(name), small)], rounds)
        yield syntax, hpo_as(name).stat().st_size / small.stat().st_size, *costs
