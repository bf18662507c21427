"""Counts how often small updates, each in a new process, have the index of a large graph rebuilt. None should.

python -m tests.benchmarks.small_updates [UPDATES [CLASSES]]
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.processes import LWONTO

CLASS = "<urn:example:C{0}> a owl:Class ; rdfs:label 'class {0}' ; rdfs:subClassOf <urn:example:C{1}> .\n"
PREFIXES = "PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n"


def rebuilds(updates=200, classes=40_000):
    """RocksDB gives each database that it creates a new `IDENTITY`, so a rebuild shows there."""
    with tempfile.TemporaryDirectory() as scratch:
        file, store = Path(scratch, "large.ttl"), Path(scratch, "store")

        def lwonto(*arguments):
            return subprocess.run([LWONTO, "--store", store, *arguments], check=True, capture_output=True).stdout

        file.write_text(PREFIXES + "".join(CLASS.format(n, n // 4) for n in range(1, classes + 1)))
        lwonto("load", file, "--as", "large")
        identities = {(store / "oxigraph" / "IDENTITY").read_text()}
        for n in range(updates):
            lwonto("update", f"INSERT DATA {{ GRAPH lwg:large {{ <urn:new:{n}> rdfs:subClassOf <urn:example:C1> }} }}")
            identities.add((store / "oxigraph" / "IDENTITY").read_text())
        count = lwonto("query", "SELECT (COUNT(*) AS ?n) { GRAPH lwg:large { ?s ?p ?o } }")
        assert int(count.split()[-1]) == 3 * classes + updates
        return len(identities) - 1


if __name__ == "__main__":
    count = rebuilds(*map(int, sys.argv[1:3]))
    print(f"rebuilds of the index: {count}")
    sys.exit(count > 0)
