"""Queries over two Oxigraph servers, beside Comunica. A proxy in front of each server counts what both are sent.

python -m tests.benchmarks.federation [QUERY…] prints the requests of both sides.
"""

import http.client
import json
import re
import subprocess
import sys
import tempfile
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote_plus

import pyoxigraph as ox

from tests.benchmarks.against_peers import CORPUS
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.integration import lubm
from tests.integration.data import servers
from tests.peers.files import COMUNICA

FOLDER = CORPUS / "lubm"
_PREFIX = "PREFIX ub: <http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#>\n"
_ON_THE_FIRST = re.compile(rb"\S+ <\S+#(type|name|emailAddress|telephone|researchInterest|subOrganizationOf)> ")
_STUDENT = "<http://www.Department0.University0.edu/UndergraduateStudent4>"
_ADDRESS = '"UndergraduateStudent4@Department0.University0.edu"'
_JOIN = "?student ub:emailAddress ?address ; ub:takesCourse ?course"
_JOINS = {
    "VALUES": f"SELECT * {{ VALUES ?student {{ {_STUDENT} }} {_JOIN} }}",
    "FILTER": f"SELECT * {{ {_JOIN} FILTER(?address = {_ADDRESS}) }}",
    "LIMIT": f"SELECT * {{ {_JOIN} }} LIMIT 5",
}
QUERIES = ("LUBM 1", "LUBM 2", "LUBM 3", "LUBM 14", *_JOINS)
SELECTIVE = ("LUBM 1", "LUBM 3", *_JOINS)
"""Those whose answer does not grow with the data."""
_ONE_ROW = {
    "a constant": f"SELECT ?name {{ {_STUDENT} ub:name ?name }}",
    "a join on a literal": "SELECT ?name { ?card <urn:mail> ?address . ?who ub:emailAddress ?address ; ub:name ?name }",
}


class Exchange(NamedTuple):
    """A request as it was sent, and the body of its reply."""

    request: str
    reply: bytes
    media_type: str

    @property
    def rows(self):
        results = ox.parse_query_results(self.reply, ox.QueryResultsFormat.from_media_type(self.media_type))
        return 1 if isinstance(results, ox.QueryBoolean) else len(list(results))


def text(name):
    return _PREFIX + _JOINS[name] if name in _JOINS else lubm.query(FOLDER, name.removeprefix("LUBM "))


def universities(count):
    """The lines of LUBM's university, and of copies of it under the next numbers."""
    first = lubm.data(FOLDER)
    copies = (first.replace(b"University0", b"University%d" % number) for number in range(count))
    return list(dict.fromkeys(line for each in copies for line in each.splitlines(keepends=True)))


def _send(url, method, path, body, headers):
    with closing(http.client.HTTPConnection(url.removeprefix("http://"))) as connection:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        return response.status, response.headers, response.read()


@contextmanager
def serving(folder, *parts):
    """The URLs of servers, each of which holds one list of lines in memory."""
    with ExitStack() as stack:
        urls = [stack.enter_context(servers.oxigraph(Path(tempfile.mkdtemp(dir=folder)))) for _ in parts]
        for url, lines in zip(urls, parts, strict=True):
            for at in range(0, len(lines), 100_000):
                body, headers = b"".join(lines[at : at + 100_000]), {"Content-Type": "application/n-triples"}
                assert _send(url, "POST", "/store?default", body, headers)[0] < 300
        yield urls


def split(folder, count):
    """One server has what describes an individual, and the other the links of people."""
    parts = [], []
    for line in universities(count):
        parts[0 if _ON_THE_FIRST.match(line) else 1].append(line)
    return serving(folder, *parts)


def ours(folder, urls, query, more=""):
    listed = "".join(f"[sources.server{number}]\nendpoint = '{url}/query'\n" for number, url in enumerate(urls))
    (folder / "sources.toml").write_text(listed + more)
    return [LWONTO, "query", query, "--sources", folder / "sources.toml", "--format", "json"]


def comunica(folder, urls, query):
    return [COMUNICA, *(f"sparql@{url}/query" for url in urls), "-q", query, "-t", "application/sparql-results+json"]


def answer(command):
    rows = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["results"]["bindings"]
    return sorted(sorted((name, term["value"]) for name, term in row.items()) for row in rows)


def watched(side, folder, urls, query):
    """The rows that one side gives, and its exchanges with the servers."""
    exchanges = []

    def relay(url, request):
        status, headers, body = _send(url, request.command, request.path, request.body, dict(request.headers))
        sent = unquote_plus(request.body.decode() or request.path)
        exchanges.append(Exchange(sent, body, headers.get("Content-Type", "")))
        return status, {name: headers[name] for name in ("Content-Type", "Server") if name in headers}, body

    with ExitStack() as stack:
        proxies = [stack.enter_context(servers.scripted(partial(relay, url))) for url in urls]
        return answer(side(folder, proxies, query)), exchanges


def against_comunica(folder, rounds):
    """For each query its rows; the bytes of the replies to each side; and their costs, taken with no proxy."""
    with split(folder, 3) as urls:
        for name in QUERIES:
            (rows, own), (their_rows, theirs) = (watched(side, folder, urls, text(name)) for side in (ours, comunica))
            assert rows and (len(rows) == len(their_rows) if name == "LIMIT" else rows == their_rows), name
            sizes = [sum(len(each.reply) for each in exchanges) for exchanges in (own, theirs)]
            runs = [partial(run, *side(folder, urls, text(name))) for side in (ours, comunica)]
            yield name, len(rows), sizes, interleaved(runs, rounds)


def rows_moved(folder, count):
    """For each selective query, the rows that the servers send when they hold so many universities."""
    with split(folder, count) as urls:
        found = {name: watched(ours, folder, urls, text(name)) for name in SELECTIVE}
    assert all(rows for rows, _ in found.values())
    return {name: sum(each.rows for each in exchanges) for name, (_, exchanges) in found.items()}


def one_row(folder, rounds):
    """The cost of queries with one answer, from a server of over a million triples and a file of one."""
    lines = universities(11)
    assert len(lines) >= 1_000_000
    (folder / "card.nt").write_text(f"<urn:card> <urn:mail> {_ADDRESS} .\n")
    with serving(folder, lines) as urls:
        for name, query in _ONE_ROW.items():
            command = ours(folder, urls, _PREFIX + query, "[sources.cards]\ndata = 'card.nt'\n")
            assert answer(command) == [[("name", "UndergraduateStudent4")]]
            yield name, interleaved([partial(run, *command)], rounds)[0]


def _show_requests(names):
    with tempfile.TemporaryDirectory() as folder, split(folder, 3) as urls:
        for name in names:
            for side in (ours, comunica):
                rows, exchanges = watched(side, Path(folder), urls, text(name))
                total = sum(len(each.reply) for each in exchanges)
                print(f"\n{name}, {side.__name__}: {len(rows):,} rows, {len(exchanges):,} requests, {total:,} bytes")
                for each in exchanges:
                    request = " ".join(each.request.split())
                    shown = request if len(request) < 400 else f"{request[:150]} … {request[-250:]}"
                    print(f"{len(each.reply):>12,}  {shown}")


if __name__ == "__main__":
    _show_requests(sys.argv[1:] or QUERIES)
