"""`publish` against pyLODE on DBpedia, and a term's page of stored HPO against one of FOAF.

python -m tests.benchmarks.publishing
"""

import random
import shutil
import tempfile
import time
from pathlib import Path
from statistics import median

from lwonto_store import OntologyStore
from tests.benchmarks.against_peers import CORPUS
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.peers import files
from tests.server.running import Server

_TERMS = 60


def against_pylode(folder, rounds):
    """The costs of both whole processes. Each of our runs writes a new folder."""
    source = CORPUS / "dbpedia-2026.ttl"

    def ours():
        shutil.rmtree(folder / "site", ignore_errors=True)
        return run(LWONTO, "publish", source, "-o", folder / "site")

    return interleaved([ours, lambda: run(files.PYLODE, "-m", "pylode", source, "-o", folder / "pylode.html")], rounds)


def term_pages(folder):
    """For HPO and FOAF: the seconds of the first page after a start, and the median of pages not asked for before."""
    names = {}
    folder.mkdir(exist_ok=True)
    with OntologyStore(folder / "store") as store:
        for graph, path, start in (("hp", files.HPO, "/obo/HP_"), ("foaf", CORPUS / "foaf-0.99.rdf", "/foaf/")):
            store.load(path, graph, tag="v1")
            own = sorted(term for term in store[graph].terms if start in term)
            names[graph] = [term.rpartition("/")[2] for term in random.Random(0).sample(own, _TERMS)]
        store.load(CORPUS / "org.ttl", "org")
    seconds = {graph: [] for graph in names}
    with Server(folder, "--timeout", "0") as server:
        server.http.headers["Accept"] = "text/html"
        server.http.get("/pub/org/Site").raise_for_status()  # The worker's imports are no part of either time.
        for place in range(_TERMS):
            for graph, own in names.items():
                start = time.perf_counter()
                server.http.get(f"/pub/{graph}/{own[place]}").raise_for_status()
                seconds[graph].append(time.perf_counter() - start)
    return {"first": [each[0] for each in seconds.values()], "later": [median(each[1:]) for each in seconds.values()]}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(term_pages(Path(scratch)))
