"""The OWL API's view of our results, by Results.java. A test first calls `require(RESULTS)`."""

from tests.peers.files import DRIVER
from tests.peers.owlapi import batch

RESULTS = DRIVER.with_name("Results.class")


def missing(requests):
    """For each (source, result, target): how many annotations the source's terms have, and those that the result lacks.

    The logical axioms of the source that the result does not state are saved as the target.
    """
    rows = batch("missing", requests, "Results")
    counts = {path: int(text) for path, kind, text in rows if kind == "annotations"}
    return counts, [(path, text) for path, kind, text in rows if kind == "missing"]


def timed_modules(path, signatures):
    """For each list of terms, with the file in memory: the seconds of a new and a kept extractor, and the classes."""
    rows = batch("timed", [(path, *terms) for terms in signatures], "Results")
    return [(float(new), float(kept), int(classes)) for new, kept, classes in rows]
