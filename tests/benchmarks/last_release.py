"""The same commands in this checkout and in the last release, which is taken from the git history."""

import io
import subprocess
import sys
import tarfile
from functools import partial
from pathlib import Path

from tests.benchmarks import shapes
from tests.benchmarks.against_peers import CORPUS, rdfxml, related_terms
from tests.benchmarks.processes import interleaved, run

COMMIT = "67b14c3"
ROOT = Path(__file__).parents[2]


def _lwonto(tree, store, *words):
    """Runs the code of one tree, whatever is installed."""
    command = ("env", f"PYTHONPATH={tree}:{tree}/functions", sys.executable, "-P", "-m", "lwonto_store")
    return run(*command, "--store", store, *words, statuses=(0, 1))


def _works(folder):
    result = ("-o", folder / "result.ttl")
    for name in ("FOAF", "wine", "DBpedia", "HPO"):
        path = rdfxml(name, folder)
        terms = related_terms(name, path)
        yield f"project {name}", ("project", path, "--term", *terms, *result)
    yield "check DBpedia", ("check", rdfxml("DBpedia", folder))
    yield "check HPO", ("check", path)
    yield "check GALEN", ("check", CORPUS / "galen.rdf.gz")
    yield "project stored HPO", ("project", "hpo", "--term", *terms, *result)
    yield "diff DBpedia", ("diff", CORPUS / "dbpedia-2019.ttl", CORPUS / "dbpedia-2026.ttl")
    yield "minimize 20,000 classes", ("minimize", shapes.write(folder, shapes.taxonomy, 20_000), *result)
    foaf, dbpedia, eco = rdfxml("FOAF", folder), rdfxml("DBpedia", folder), CORPUS / "obo/eco-with-imports.rdf.gz"
    yield "implies on FOAF", ("implies", foaf, "foaf:Person SubClassOf foaf:Agent")
    yield "a module of HPO", ("module", path, "--term", *terms, *result)
    yield "classify ECO by el", ("classify", eco, "--reasoner", "el")
    yield "union of DBpedia and FOAF", ("union", dbpedia, foaf, *result)
    yield "merge of DBpedia and FOAF", ("merge", dbpedia, foaf, *result)
    yield "export ECO as OBO", ("export", eco, "-o", folder / "result.obo")
    yield "publish FOAF", ("publish", foaf, "-o", folder / "site")
    # A seizure is no abnormality of the eye, so the engine must be asked.
    yield "a dl question on stored HPO", ("implies", "hpo", "HP:0001250 SubClassOf HP:0000478", "--reasoner", "dl")


def _both_sides(folder):
    """What runs a command now, and what runs it in the release. Each side has its own store."""
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", COMMIT, "lwonto_store", "functions"])
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "release", filter="data")
    return [partial(_lwonto, ROOT, folder / "store-now"), partial(_lwonto, folder / "release", folder / "store-then")]


def measure(folder, rounds):
    """Each work, with its cost now and in the release. Each side's store has HPO in it."""
    sides = _both_sides(folder)
    yield "load HPO", *interleaved([partial(side, "load", rdfxml("HPO", folder), "--as", "hpo") for side in sides], 1)
    for work, words in _works(folder):
        runs = [partial(side, *words) for side in sides]
        interleaved(runs, 1)  # This fills the caches of bytecode and of the stored constraint graph.
        yield work, *interleaved(runs, rounds)
