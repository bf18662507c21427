"""What telling the syntax and checking a file add to reading it: ``python -m tests.benchmarks.reading FILE...``"""

import sys
import time
from operator import attrgetter
from pathlib import Path
from statistics import median

import pyoxigraph as ox

from lwonto_store.files import formats
from lwonto_store.files.read import read_document

SYNTAXES = {"RDF/XML": (".rdf", ".owl"), "Turtle, N3": (".ttl", ".n3"), "N-Quads": (".nq",), "JSON-LD": (".jsonld",)}


def measure(path, rounds=21):
    """The time of `read_document` on a clean RDF file, over that of the parser alone giving the same N-Triples.

    It is the median over pairs of runs, in processor time. 1.3 means that we add 30%.
    """
    return median(_seconds(read_document, path) / _seconds(_parser_alone, path) for _ in range(rounds))


def _parser_alone(path):
    syntax = ox.RdfFormat.from_media_type(formats.by_extension(path).media_type)
    quads = ox.parse(Path(path).read_bytes(), syntax, base_iri="http://example.org/")
    # Of quads it must also take the graph off, or it would not give the same triples.
    triples = map(attrgetter("triple"), quads) if syntax == ox.RdfFormat.N_QUADS else quads
    return ox.serialize(triples, format=ox.RdfFormat.N_QUADS if triples is quads else ox.RdfFormat.N_TRIPLES)


def _seconds(read, path):
    start = time.process_time()
    read(path)
    return time.process_time() - start


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(f"{measure(name):.2f}  {name}")
