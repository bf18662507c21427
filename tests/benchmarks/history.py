"""What history costs: the disk that 100 small revisions take, and a small write beside a million plain triples.

python -m tests.benchmarks.history ONTOLOGY
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from lwonto_store.files.read import read_document
from lwonto_store.ntriples.document import Document
from lwonto_store.sparql.ontology_store import OntologyStore

DBPEDIA = Path(__file__).parents[3] / "shared" / "corpus" / "dbpedia-2026.ttl"
AXIOM = "<urn:example:C{}> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:example:Top> .\n"


def disk(folder):
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())


def disk_of_revisions(document, folder, revisions):
    """Bytes after the first load and after the last. Each load opens and closes the store, as a command does."""
    sizes = []
    for n in range(revisions):
        with OntologyStore(folder) as store:
            written = store.save(document._replace(ntriples=document.ntriples + AXIOM.format(n).encode()), "ontology")
        assert written.revision == n + 1
        sizes.append(disk(folder))
    return sizes[0], sizes[-1]


def seconds_of_a_write(document, folder, triples, writes=30):
    """The median time of a one-axiom update, alone and beside unversioned data, taken in turns."""
    data = "".join(f'<urn:example:i{n // 4}> <urn:example:p{n % 4}> "{n}" .\n' for n in range(triples))
    with OntologyStore(folder / "beside") as store:
        store.save(Document(data.encode()), "data", unversioned=True)
    times = [], []
    with OntologyStore(folder / "alone") as alone, OntologyStore(folder / "beside") as beside:
        for store in (alone, beside):
            store.save(document, "ontology")
        for n in range(writes):
            for store, taken in zip((alone, beside), times, strict=True):
                start = time.perf_counter()
                store.update(f"INSERT DATA {{ GRAPH lwg:ontology {{ {AXIOM.format(n)} }} }}")
                taken.append(time.perf_counter() - start)
        assert len(alone.log("ontology")) == len(beside.log("ontology")) == writes + 1
    return tuple(map(statistics.median, times))


def measure(ontology=DBPEDIA, revisions=100, triples=1_000_000):
    """`disk_ratio` should be at most 5, and `unversioned_ratio` under 2."""
    document = read_document(ontology)
    with tempfile.TemporaryDirectory() as scratch:
        one, many = disk_of_revisions(document, Path(scratch) / "history", revisions)
        alone, beside = seconds_of_a_write(document, Path(scratch), triples)
    return {
        "disk_ratio": many / one,
        "bytes_of_one_revision": one,
        "bytes_of_all_revisions": many,
        "unversioned_ratio": beside / alone,
        "seconds_alone": alone,
        "seconds_beside": beside,
    }


if __name__ == "__main__":
    for name, value in measure(*sys.argv[1:2]).items():
        print(f"{name:24} {value:.4g}")
