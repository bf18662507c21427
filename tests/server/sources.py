"""Sources on loopback whose requests a test can read, and whose answers it can replace."""

import threading
from contextlib import contextmanager
from types import SimpleNamespace
from urllib.parse import parse_qs

import pyoxigraph as ox

from tests.integration.data import servers

PREFIX = "@prefix : <http://m/> .\n"


@contextmanager
def source(turtle=""):
    """It lists its `queries` and its `headers`. If `instead(request)` gives an answer, that one is sent."""
    state = SimpleNamespace(store=ox.Store(), queries=[], headers=[], instead=lambda request: None)
    state.store.load(PREFIX + turtle, ox.RdfFormat.TURTLE)
    ended = threading.Event()
    state.hang = lambda request: ended.wait(120)

    def answer(request):
        query = parse_qs(request.body.decode())["query"][0]
        state.queries.append(query)
        state.headers.append(request.headers)
        if other := state.instead(request):
            return other
        body = state.store.query(query).serialize(format=ox.QueryResultsFormat.JSON)
        return 200, {"Content-Type": "application/sparql-results+json"}, body

    with servers.scripted(answer) as state.url:
        state.address = state.url.removeprefix("http://")
        try:
            yield state
        finally:
            ended.set()


def listing(folder, text="", **entries):
    """Writes a sources file, which starts with the text. An entry is a URL, or has the keys of its table."""
    for name, entry in entries.items():
        keys = {"endpoint": entry} if isinstance(entry, str) else entry
        text += f"\n[sources.{name}]\n" + "".join(f"{key} = {value!r}\n" for key, value in keys.items())
    (path := folder / "sources.toml").write_text(text)
    return path


def ask(server, query, name="all", headers=None, **fields):
    """The response of a served federation. The query may use the prefix `:`."""
    form = {"query": f"PREFIX : <http://m/> {query}", **fields}
    return server.http.post(f"/sources/{name}/sparql", data=form, headers=headers)


def cells(response):
    """The sorted rows, each as the local names of its values."""
    assert response.status_code == 200, response.text
    answer = response.json()
    return sorted(
        " ".join(row[name]["value"].removeprefix("http://m/") for name in answer["head"]["vars"] if name in row)
        for row in answer["results"]["bindings"]
    )
