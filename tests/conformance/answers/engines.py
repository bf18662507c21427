"""The places where a case's data is put. Each is a context that gives a function from Turtle to a `Data`."""

import urllib.request
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

from lwonto_store import Data
from tests.integration.data import servers

_SECONDS_FOR_A_REQUEST = 30


@contextmanager
def local(_folder):
    yield lambda turtle: Data.read(turtle.encode())


@contextmanager
def oxigraph(folder):
    with servers.oxigraph(folder) as url:
        yield loader(f"{url}/store", f"{url}/query")


@contextmanager
def virtuoso(folder):
    """Some queries crash it. They count as failed, and the next case gets a new server."""
    with ExitStack() as stack:

        def start():
            stack.close()
            url = stack.enter_context(servers.virtuoso(Path(mkdtemp(dir=folder))))
            return loader(f"{url}/sparql-graph-crud-auth", f"{url}/sparql")

        current = start()

        def load(turtle):
            nonlocal current
            try:
                return current(turtle)
            except OSError:
                current = start()
                return current(turtle)

        yield load


ENGINES = {"local": local, "oxigraph": oxigraph, "virtuoso": virtuoso}


def installed():
    """The names of the engines that can be started. It prints why any other is left out."""
    for name, (program, package) in servers.PROGRAMS.items():
        if not servers.find(program):
            print(f"Skipped {name}: {program} is not installed; it is in {package}.\n")
    return ["local", *(name for name, (program, _) in servers.PROGRAMS.items() if servers.find(program))]


def loader(graph_store, endpoint):
    """The server parses the Turtle itself, so that it holds literals in its own way. Earlier graphs stay."""
    passwords, numbers = urllib.request.HTTPPasswordMgrWithDefaultRealm(), count()
    passwords.add_password(None, graph_store, "dba", "dba")
    opener = urllib.request.build_opener(urllib.request.HTTPDigestAuthHandler(passwords))

    def load(turtle):
        graph = f"urn:case:{next(numbers)}"
        headers = {"Content-Type": "text/turtle"}
        put = urllib.request.Request(f"{graph_store}?graph={graph}", turtle.encode(), headers, method="PUT")
        opener.open(put, timeout=_SECONDS_FOR_A_REQUEST).close()
        return Data.endpoint(endpoint, graph, _SECONDS_FOR_A_REQUEST)

    return load
