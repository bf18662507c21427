"""What telling the syntax and checking a file add to reading it: ``python -m tests.benchmarks.reading FILE...``"""

import sys
import time
from operator import attrgetter
from pathlib import Path

import pyoxigraph as ox

from lwonto_store.syntax import formats
from lwonto_store.syntax.read import read_document


def measure(paths, rounds=5):
    """The time of `read_document` on clean RDF files, over that of the parser alone giving the same N-Triples.

    Each file counts with its best processor time of interleaved rounds. 1.3 means that we add 30%.
    """
    ours = bare = 0.0
    for path in paths:
        times = [(_seconds(read_document, path), _seconds(_parser_alone, path)) for _ in range(rounds)]
        ours += min(first for first, _ in times)
        bare += min(second for _, second in times)
    return ours / bare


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
        print(f"{measure([name]):.2f}  {name}")
