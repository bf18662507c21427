"""What LUBM's queries cost under their ontology: beside the materialiser reasonable, and on ten times the data.

python -m tests.benchmarks.answering
"""

import math
import re
import tempfile
import time
from pathlib import Path

from lwonto_store import Answering, Ontology, OntologyStore
from lwonto_store.ntriples.document import Document
from tests.benchmarks.against_peers import CORPUS
from tests.integration import lubm

FOLDER = CORPUS / "lubm"
ABOUT_ONE = (1, 3, 4, 5, 7, 10)
"""The queries about one course, department or professor."""


def copies(ntriples, count):
    """The data, and copies of it in which every individual has another name."""
    renamed = (
        re.sub(rb"<http://www\.(?=Department|University)", b"<http://copy%d." % n, ntriples) for n in range(1, count)
    )
    return b"".join([ntriples, *renamed])


def seconds_of_query(answering, number, store):
    """The rows are freed when this returns, so that the next query does not pay for that."""
    text, start = lubm.query(FOLDER, number), time.process_time()
    answers = answering.query(text, store)
    seconds = time.process_time() - start
    assert set(lubm.reference(FOLDER, number)) <= set(lubm.texts(answers)), number
    return seconds


def query_times(stores, rounds):
    """The least seconds for preparing the ontology, and for each query in each store. The stores take turns."""
    best, preparing = [dict.fromkeys(lubm.NUMBERS, math.inf) for _ in stores], math.inf
    for _ in range(rounds):
        start = time.process_time()
        answering = Answering(Ontology.read(FOLDER / "univ-bench.ttl"), "el")
        answering.rewrite("ASK {}")
        preparing = min(preparing, time.process_time() - start)
        for number in lubm.NUMBERS:
            for store, times in zip(stores, best, strict=True):
                times[number] = min(times[number], seconds_of_query(answering, number, store))
    return preparing, *best


def seconds_of_reasonable(file):
    import reasonable

    start, reasoner = time.process_time(), reasonable.PyReasoner()
    reasoner.load_file(str(FOLDER / "univ-bench.ttl"))
    reasoner.load_file(str(file))
    assert len(reasoner.reason()) > 150_000
    return time.process_time() - start


def measure(rounds=3):
    """Seconds of processor time: of the 14 queries with their preparation, of reasonable, and of each at each size."""
    ntriples = lubm.data(FOLDER)
    with tempfile.TemporaryDirectory() as scratch:
        (file := Path(scratch) / "data.ttl").write_bytes(ntriples)
        theirs = min(seconds_of_reasonable(file) for _ in range(rounds))
        for count in (1, 10):
            with OntologyStore(Path(scratch) / str(count)) as store:
                store.save(Document(copies(ntriples, count)), None)
        with OntologyStore(Path(scratch) / "1") as small, OntologyStore(Path(scratch) / "10") as large:
            preparing, one, ten = query_times([small, large], rounds)
    return preparing + sum(one.values()), theirs, one, ten


if __name__ == "__main__":
    ours, theirs, one, ten = measure()
    print(f"14 queries {ours:.3f} s, reasonable {theirs:.3f} s, ratio {ours / theirs:.2f}, goal 0.5")
    for number in lubm.NUMBERS:
        growth, goal = ten[number] / one[number], 2 if number in ABOUT_ONE else 13
        print(f"q{number:<2} {one[number]:.4f} s, ten copies {ten[number]:.4f} s, {growth:.1f} of {goal}")
