"""A real `lwonto serve` on a free port of loopback, and what tests ask of it."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import sysconfig
import time
from contextlib import contextmanager
from pathlib import Path

import httpx

LWONTO = [sys.executable, "-m", "lwonto_store"]
EXAMPLES = Path(__file__).parents[2] / "examples"
TURTLE = {"Content-Type": "text/turtle"}
MAIN_JOB = """SELECT ?a ?b {
  BIND(lw:project(lw:union(lwg:agents, lwg:music), mo:Label, mo:SoloMusicArtist) AS ?f)
  GRAPH ?f { ?a owl:disjointWith ?b }
}"""
MAIN_ANSWER = {"http://purl.org/ontology/mo/Label", "http://purl.org/ontology/mo/SoloMusicArtist"}
_THOUSAND = " ".join(map(str, range(1000)))
RUNAWAY_PATTERN = " ".join(f"VALUES ?{name} {{ {_THOUSAND} }}" for name in "abcd") + " FILTER(?a + ?b + ?c + ?d < 0)"
RUNAWAY = f"SELECT (COUNT(*) AS ?n) {{ {RUNAWAY_PATTERN} }}"


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return found


def environment(**more):
    return {name: value for name, value in os.environ.items() if not name.startswith("LWONTO_")} | more


class Server:
    def __init__(self, folder, *options, token=None, env=None, command=None):
        self.store, self._log = folder / "store", folder / "server.log"
        command = command or [*LWONTO, "--store", str(self.store), "serve", "--port", "0", *options]
        variables = environment(**(env or {}), **({"LWONTO_TOKEN": token} if token else {}))
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(command, stderr=log, env=variables, cwd=folder)
        try:
            wait_until(lambda: "http://" in self.log or self.process.poll() is not None)
            assert self.process.poll() is None, self.log
        except BaseException:
            self.process.kill()
            raise
        self.url = re.search(r"http://\S+", self.log)[0]
        self.port = int(self.url.rpartition(":")[2])
        self.http = httpx.Client(base_url=self.url, timeout=60, trust_env=False, verify=False)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        self.http.close()
        self.process.send_signal(signal.SIGTERM)
        try:
            return self.process.wait(30)
        finally:
            self.process.kill()

    @property
    def log(self):
        return self._log.read_text()

    @property
    def worker(self):
        """The id of the worker process, or None between two of them."""
        found = children(self.process.pid)
        return found[0] if found else None

    def put(self, name, turtle, headers=None, **fields):
        content = turtle.read_bytes() if isinstance(turtle, Path) else turtle
        return self.http.put(
            "/store", params={"graph": name, **fields}, content=content, headers=TURTLE | (headers or {})
        )

    def load_examples(self, headers=None):
        for path in EXAMPLES.glob("*.ttl"):
            assert self.put(path.stem, path, headers).status_code in (200, 201)
        return self

    def query(self, text, headers=None, **fields):
        return self.http.post("/sparql", data={"query": text, **fields}, headers=headers)

    def update(self, text, headers=None, **fields):
        return self.http.post("/sparql", data={"update": text, **fields}, headers=headers)

    def rows(self, text, **fields):
        response = self.query(text, **fields)
        assert response.status_code == 200, response.text
        answer = response.json()
        return [tuple(row[name]["value"] for name in answer["head"]["vars"]) for row in answer["results"]["bindings"]]

    def ask(self, text):
        return self.query(text).json()["boolean"]

    def call(self, verb, headers=None, **given):
        return self.http.post(f"/operations/{verb}", json=given, headers=headers)

    def names(self):
        return [row["name"] for row in self.http.get("/graphs").json()]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def listening(command, port, **options):
    """Runs another server until the block ends."""

    def is_up():
        assert process.poll() is None, f"{command[0]} has ended"
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen(command, **options) as process:
        try:
            wait_until(is_up)
            yield port
        finally:
            process.terminate()


def oxigraph_server(folder):
    """The real Oxigraph server, with a store on disk. Its block gets the port."""
    port, program = free_port(), shutil.which("oxigraph", path=sysconfig.get_path("scripts"))
    command = [program or "oxigraph", "serve", "--location", folder / "oxigraph", "--bind", f"127.0.0.1:{port}"]
    return listening(command, port, stderr=subprocess.DEVNULL)


def _status(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return ["Z", "0"]


def children(pid):
    return [int(each.name) for each in Path("/proc").glob("[0-9]*") if _status(each.name)[1] == str(pid)]


def is_running(pid):
    return _status(pid)[0] != "Z"


def processor_seconds(pid):
    return sum(map(int, _status(pid)[11:13])) / os.sysconf("SC_CLK_TCK")


def resident_bytes(pid):
    return int(_status(pid)[21]) * os.sysconf("SC_PAGE_SIZE")
