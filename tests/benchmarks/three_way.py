"""The three-way merge of real versions of RO, beside reading the three files. Both are timed inside this process."""

import time
from functools import partial
from statistics import median

from lwonto_store import Ontology
from tests.conformance.merges import VERSIONS, cases

MERGES = ("0217d9ba", "f5e462a7", "fb18d22a")


def read(files):
    return [Ontology.read(files[version], lenient=True) for version in VERSIONS]


def read_and_merge(files):
    ancestor, ours, theirs = read(files)
    return ours.merge(theirs, ancestor=ancestor).document()


def measure(rounds):
    """Each merge with the median CPU seconds of reading alone, and of reading and merging."""
    found = cases()
    for name in MERGES:
        works = [partial(work, found[name]) for work in (read, read_and_merge)]
        times = [list(map(_seconds, works)) for _ in range(rounds + 1)][1:]
        yield name, *map(median, zip(*times, strict=True))


def _seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start
