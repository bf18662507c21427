"""The endpoint beside the real `oxigraph serve`, and its memory: ``python -m tests.benchmarks.endpoint [FILE]``"""

import http.client
import json
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import quote

from lwonto_store import Ontology
from tests.server.running import Server, oxigraph_server, resident_bytes

GRAPH = "urn:lwonto:graph:o"
SUBCLASS = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"
_ROWS = 100


def measure(path=None, rounds=1000, projections=10_000):
    """The ratios of median times over one open connection, in interleaved rounds, and the memory in MB.

    `plain` is a SELECT of 100 rows and `point` one of a single row, each ours over Oxigraph's. `derived` is a repeated
    SELECT of a projection's rows, over our plain one of as many rows. Both stores are on disk, with the same triples:
    those of `path`, or else of a generated hierarchy of 2,000 classes. Each request is evaluated, except for the
    figures named `cached`, where the server may give the result that it kept.
    """
    ontology = Ontology.read(path) if path else _generated()
    triples = ontology.serialize("ntriples").encode()
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server, oxigraph_server(Path(folder)) as port:
        ours, theirs = _Client(server.port), _Client(port)
        for client in (ours, theirs):
            client.put(triples)
        figures = _times(ours, theirs, ontology, rounds)
        return figures | _memory(server, ours, ontology.classes, projections)


def _times(ours, theirs, ontology, rounds):
    def plain(rows):
        return f"SELECT ?a ?b {{ GRAPH <{GRAPH}> {{ ?a {SUBCLASS} ?b }} }} LIMIT {rows}"

    derived = _projection(random.Random(0).sample(ontology.classes, 10), closed=True)
    count = len(ours.rows(derived))
    assert count and len(ours.rows(plain(_ROWS))) == len(theirs.rows(plain(_ROWS))) > 0
    cases = {"plain_oxigraph": (theirs, plain(_ROWS), {}), "point_oxigraph": (theirs, plain(1), {})}
    for name, query in {"plain": plain(_ROWS), "point": plain(1), "derived": derived, "alike": plain(count)}.items():
        cases[name] = ours, query, {"Cache_Control": "no-cache"}
        cases[f"{name}_cached"] = ours, query, {}
    samples = {name: [] for name in cases}
    for _ in range(rounds // 10):
        for name, (client, query, headers) in cases.items():
            samples[name] += [client.seconds(query, **headers) for _ in range(10)]
    ms = {name: statistics.median(times) * 1000 for name, times in samples.items()}
    ratios = {}
    for how in ("", "_cached"):
        ratios |= {f"{name}{how}_ratio": ms[name + how] / ms[f"{name}_oxigraph"] for name in ("plain", "point")}
        ratios[f"derived{how}_ratio"] = ms[f"derived{how}"] / ms[f"alike{how}"]
    return ratios | {f"{name}_ms": value for name, value in ms.items()}


def _memory(server, client, classes, projections):
    """Both processes together, once a tenth of the projections has filled the caches, and at the end."""
    generator, seen, sizes = random.Random(1), set(), []
    for target in (projections // 10, projections):
        while len(seen) < target:
            terms = frozenset(generator.sample(classes, 10))
            if terms not in seen:
                seen.add(terms)
                client.rows(_projection(sorted(terms)))
        sizes.append((resident_bytes(server.process.pid) + resident_bytes(server.worker)) / 1e6)
    assert "new worker" not in server.log
    return {"memory_warm_mb": sizes[0], "memory_end_mb": sizes[1], "memory_ratio": sizes[1] / sizes[0]}


def _projection(terms, closed=False):
    call = f"lw:{'closed' if closed else 'project'}(<{GRAPH}>, {', '.join(f'<{term}>' for term in terms)})"
    return f"SELECT ?a ?b {{ BIND({call} AS ?g) GRAPH ?g {{ ?a {SUBCLASS} ?b }} }}"


def _generated():
    generator = random.Random(0)
    lines = [f"ex:C{number} SubClassOf ex:C{generator.randrange(number)}" for number in range(1, 2000)]
    return Ontology.from_text(lines, {"ex": "http://example.org/"})


class _Client:
    def __init__(self, port):
        self._connection = http.client.HTTPConnection("127.0.0.1", port)

    def _send(self, method, path, body=None, **headers):
        self._connection.request(method, path, body, {name.replace("_", "-"): text for name, text in headers.items()})
        response = self._connection.getresponse()
        content = response.read()
        assert response.status < 300, content
        return content

    def put(self, triples):
        self._send("PUT", f"/store?graph={GRAPH}", triples, Content_Type="application/n-triples")

    def _get(self, path, **headers):
        return self._send("GET", path, Accept="application/sparql-results+json", **headers)

    def rows(self, query):
        return json.loads(self._get(f"/sparql?query={quote(query)}"))["results"]["bindings"]

    def seconds(self, query, **headers):
        path = f"/sparql?query={quote(query)}"
        start = time.perf_counter()
        self._get(path, **headers)
        return time.perf_counter() - start


if __name__ == "__main__":
    for figure, value in measure(*sys.argv[1:2]).items():
        print(f"{value:10.3f}  {figure}")
