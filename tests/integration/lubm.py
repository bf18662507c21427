"""The Lehigh University Benchmark in the corpus: its data, its 14 queries and their reference answers."""

import csv
import gzip
import io
import tarfile

from lwonto_store.integration.data.connection import Connection

NUMBERS = range(1, 15)
_LINES_AT_ONCE = 20_000


def data(folder):
    return gzip.decompress((folder / "university0.nt.gz").read_bytes())


def query(folder, number):
    return (folder / "queries" / f"q{number}.rq").read_text()


def reference(folder, number):
    """The rows, sorted, as the text of their terms."""
    with tarfile.open(folder / "answers.tar.xz") as packed:
        _, *rows = csv.reader(io.TextIOWrapper(packed.extractfile(f"answers/q{number}.csv"), "utf-8"))
    return sorted(map(tuple, rows))


def texts(rows):
    return sorted(tuple(term.value for term in row) for row in rows)


def load_into_virtuoso(url, graph, ntriples):
    """In parts, since Virtuoso refuses a body of more than 10 MB. The environment has the user and the password."""
    connection, lines = Connection(url, 300), ntriples.splitlines(keepends=True)
    for start in range(0, len(lines), _LINES_AT_ONCE):
        body = b"".join(lines[start : start + _LINES_AT_ONCE])
        address = f"{url}/sparql-graph-crud-auth?graph={graph}"
        connection.accepted(connection.send("POST", address, {"Content-Type": "text/turtle"}, body), (200, 201))
