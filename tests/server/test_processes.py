"""Time-outs, crashes, signals and many clients. Another host that holds its answer back makes a query slow."""

import itertools
import os
import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from lwonto_store import OntologyStore
from tests.server.running import (
    LWONTO,
    RUNAWAY,
    RUNAWAY_PATTERN,
    Server,
    children,
    environment,
    is_running,
    processor_seconds,
    wait_until,
)

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="watches the processes through /proc")

PLUGIN = """
import os, subprocess, sys
from lwonto_store.sparql.function import Function

def start_child(context):
    return subprocess.Popen([sys.executable, "-c", "import time; time.sleep(120)"]).pid

FUNCTIONS = (
    Function("urn:test:crash", "value", (), "", lambda context: os._exit(3)),
    Function("urn:test:child", "value", (), "", start_child),
    Function("urn:test:token", "value", (), "", lambda context: "LWONTO_TOKEN" in os.environ),
)
"""


@pytest.fixture
def pool():
    with ThreadPoolExecutor(40) as threads:
        yield threads


@pytest.fixture
def with_plugin(tmp_path):
    """The environment of a server that has the functions above."""
    folder = tmp_path / "plugin"
    (folder / "faulty-1.dist-info").mkdir(parents=True)
    (folder / "faulty-1.dist-info/METADATA").write_text("Name: faulty\nVersion: 1\n")
    (folder / "faulty-1.dist-info/entry_points.txt").write_text("[lwonto.functions]\nfaulty = faulty:FUNCTIONS\n")
    (folder / "faulty.py").write_text(PLUGIN)
    return {"PYTHONPATH": str(folder)}


def insert(number):
    return f"INSERT DATA {{ GRAPH lwg:notes {{ [] <urn:number> {number} }} }}"


def numbers(server):
    return sorted(int(n) for (n,) in server.rows("SELECT ?n { GRAPH lwg:notes { ?s <urn:number> ?n } }"))


def held_query(server, host, pool):
    host.may_answer.clear()
    held = pool.submit(server.rows, f"SELECT ?o {{ SERVICE <{host.url}/> {{ ?s ?p ?o }} }}")
    wait_until(lambda: host.visits)
    return held


def spinning(server, pool, send):
    worker, before = server.worker, processor_seconds(server.worker)
    running = pool.submit(send)
    wait_until(lambda: running.done() or processor_seconds(worker) > before + 0.3)
    return running


def test_a_runaway_is_ended_while_each_write_beside_it_is_stored_exactly_once(tmp_path, pool):
    runaways = [
        {"query": RUNAWAY},
        {"update": f"{insert(-1)} ; INSERT {{ <urn:a> <urn:p> ?a }} WHERE {{ {RUNAWAY_PATTERN} }}"},
    ]
    with Server(tmp_path, "--timeout", "1.5") as server:
        done, counter = threading.Event(), itertools.count()

        def write():
            while not done.is_set():
                assert server.update(insert(next(counter))).status_code == 204

        writers = [pool.submit(write) for _ in range(3)]
        try:
            for fields in runaways:
                worker = server.worker
                response = server.http.post("/sparql", data=fields)
                assert (response.status_code, "--timeout" in response.text) == (408, True)
                wait_until(lambda worker=worker: not is_running(worker))
                assert server.ask("ASK {}")
        finally:
            done.set()
        for writer in writers:
            writer.result()
        assert numbers(server) == list(range(next(counter)))


def test_a_request_under_way_survives_the_end_of_a_runaway(tmp_path, pool, start_host):
    host = start_host()
    with Server(tmp_path, "--timeout", "3", "--allow-host", host.address) as server:
        # The other request starts late enough to have time left.
        runaway = pool.submit(server.query, RUNAWAY, {"Sec-Fetch-Site": "same-origin"})
        threading.Event().wait(1.8)
        held = held_query(server, host, pool)
        assert runaway.result().status_code == 503
        wait_until(lambda: len(host.visits) == 2)
        host.may_answer.set()
        assert held.result() == [("hello",)]


def test_a_runaway_operation_is_ended_and_stores_nothing(tmp_path):
    chain = "".join(
        f"<urn:c{n}> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:c{n + 1}> ." for n in range(900)
    )
    closure = {"operation": "closure", "operands": [{"document": chain}]}
    with Server(tmp_path, "--timeout", "0.5") as server:
        assert server.call("union", operands=[closure] * 50, into="late").status_code == 408
    with OntologyStore(server.store) as store:
        assert list(store) == []


def test_a_slow_query_blocks_no_other_and_sigterm_stops_cleanly_beside_it(tmp_path, pool):
    with Server(tmp_path) as server:
        worker, runaway = server.worker, spinning(server, pool, lambda: server.query(RUNAWAY))
        assert server.update(insert(1)).status_code == 204
        assert numbers(server) == [1]
        assert not runaway.done()
        server.process.terminate()
        assert (runaway.result().status_code, server.process.wait(30)) == (503, 0)
    assert not is_running(worker)
    assert "Traceback" not in server.log
    with OntologyStore(server.store, wait=0) as store:
        assert len(store.log("notes")) == 1


def test_sigterm_lets_a_request_under_way_finish(tmp_path, pool, start_host):
    host = start_host()
    with Server(tmp_path, "--allow-host", host.address) as server:
        held = held_query(server, host, pool)
        for pid in (server.process.pid, server.worker):  # as an init system does
            os.kill(pid, signal.SIGTERM)
        host.may_answer.set()
        assert (held.result(), server.process.wait(30)) == ([("hello",)], 0)
    assert not (server.store / "server").exists()


def test_a_request_that_crashes_the_worker_fails_alone(tmp_path, pool, start_host, with_plugin):
    host = start_host()
    with Server(tmp_path, "--allow-host", host.address, env=with_plugin) as server:
        server.update(insert(1))
        held = held_query(server, host, pool)
        crasher = pool.submit(server.query, "SELECT (<urn:test:crash>() AS ?x) {}")
        wait_until(lambda: "new worker" in server.log)
        host.may_answer.set()
        assert (crasher.result().status_code, held.result()) == (422, [("hello",)])
        assert numbers(server) == [1]
        assert server.log.count("new worker") <= 3


def test_a_query_past_the_memory_limit_is_refused_and_the_server_goes_on(tmp_path):
    with Server(tmp_path, "--max-memory", "120M") as server:
        response = server.query(f"SELECT * {{ {RUNAWAY_PATTERN.partition('FILTER')[0]} }} ORDER BY ?a")
        assert (response.status_code, "--max-memory" in response.text) == (413, True)
        assert server.ask("ASK {}")


def test_the_worker_and_its_children_die_with_a_killed_server_and_no_write_is_lost(tmp_path, pool, with_plugin):
    with Server(tmp_path, env=with_plugin, token="t") as server:
        assert server.rows("SELECT (<urn:test:token>() AS ?x) {}") == [("false",)]
        assert server.update(insert(1), {"Authorization": "Bearer t"}).status_code == 204
        server.query("SELECT (<urn:test:child>() AS ?x) {}")
        family = [server.worker, *children(server.worker)]
        assert len(family) > 1
        spinning(server, pool, lambda: server.query(RUNAWAY))
        server.process.kill()
        wait_until(lambda: not any(map(is_running, family)))
    with Server(tmp_path) as again:
        assert numbers(again) == [1]


def test_a_server_whose_store_was_taken_between_two_workers_says_so_and_recovers(tmp_path):
    with Server(tmp_path) as server:
        worker = server.worker
        server.process.send_signal(signal.SIGSTOP)
        try:
            os.kill(worker, signal.SIGKILL)
            wait_until(lambda: not is_running(worker))
            (server.store / "server").unlink()
            store = OntologyStore(server.store)
            store.announce("http://elsewhere.example")
        finally:
            server.process.send_signal(signal.SIGCONT)
        with store:
            store.update(insert(1))
            wait_until(lambda: server.http.get("/health").status_code == 503)
            assert "in use" in server.query("ASK {}").text
        wait_until(lambda: server.http.get("/health").status_code == 200)
        assert numbers(server) == [1]


def test_writers_that_wait_leave_threads_for_readers(tmp_path, pool, start_host):
    host = start_host()
    with Server(tmp_path, "--threads", "4", "--allow-host", host.address) as server:
        host.may_answer.clear()
        first = pool.submit(
            server.update, f"INSERT {{ <urn:a> <urn:p> ?o }} WHERE {{ SERVICE <{host.url}/> {{ ?s ?p ?o }} }}"
        )
        wait_until(lambda: host.visits)
        waiting = [pool.submit(server.update, insert(number)) for number in range(8)]
        assert [server.rows(f"SELECT ({number} AS ?n) {{}}") for number in range(20)] == [
            [(str(n),)] for n in range(20)
        ]
        assert not first.done()
        host.may_answer.set()
        assert {each.result().status_code for each in (first, *waiting)} == {204}


def test_8_clients_read_derive_and_write_at_once(tmp_path, pool):
    rounds, sub = 6, "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"
    move = """DELETE { GRAPH lwg:pair { <urn:left> <urn:is> ?n . <urn:right> <urn:is> ?n } }
        INSERT { GRAPH lwg:pair { <urn:left> <urn:is> ?next . <urn:right> <urn:is> ?next } }
        WHERE { GRAPH lwg:pair { <urn:left> <urn:is> ?n } BIND(?n + 1 AS ?next) }"""

    def add_to_the_shared_graph(server, line):
        while True:
            got = server.http.get("/store?graph=shared", headers={"Accept": "application/n-triples"})
            put = server.put("shared", got.text + line, {"If-Match": got.headers["etag"]})
            if put.status_code != 412:
                return put.raise_for_status()

    def client(server, me):
        for step in range(1, rounds + 1):
            first, before, last = (f"urn:c{me}:{number}" for number in (0, step - 1, step))
            server.update(f"INSERT DATA {{ GRAPH lwg:own{me} {{ <{before}> {sub} <{last}> }} }}").raise_for_status()
            derived = f"BIND(lw:project(lwg:own{me}, <{first}>, <{last}>) AS ?f) GRAPH ?f {{ ?a {sub} ?b }}"
            # The second pattern has the derived graph read beside the stored ones.
            assert server.rows(f"SELECT ?a ?b {{ {derived} GRAPH lwg:own{me} {{ ?a ?p ?o }} }}") == [(first, last)]
            assert (
                server.call("project", operands=[f"own{me}"], terms=[first, last], into=f"part{me}").status_code == 201
            )
            server.update(move).raise_for_status()
            left, right = server.rows("SELECT ?n { GRAPH lwg:pair { ?s ?p ?n } }")
            assert left == right
            assert all(":graph:" in g for (g,) in server.rows("SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }"))
        add_to_the_shared_graph(server, f"<urn:client{me}> <urn:was> <urn:here> .")

    with Server(tmp_path) as server:
        server.put("pair", "<urn:left> <urn:is> 0 . <urn:right> <urn:is> 0 .")
        server.put("shared", "")
        for each in [pool.submit(client, server, me) for me in range(8)]:
            each.result()
        assert server.rows("SELECT DISTINCT ?n { GRAPH lwg:pair { ?s ?p ?n } }") == [(str(8 * rounds),)]
        heads = {row["name"]: row for row in server.http.get("/graphs").json()}
        assert {heads[f"{kind}{me}"]["revision"] for kind in ("own", "part") for me in range(8)} == {rounds}
        assert heads["shared"]["triples"] == 8


def test_a_server_that_cannot_start_exits_2_with_one_message(server, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        cases = {
            "--port": ["--store", tmp_path, "serve", "--port", str(taken.getsockname()[1])],
            server.url: ["--store", server.store, "serve", "--port", "0"],
            "example.org": ["--store", tmp_path, "serve", "--port", "0", "--allow-host", "http://x/"],
        }
        for said, arguments in cases.items():
            done = subprocess.run([*LWONTO, *arguments], capture_output=True, text=True, env=environment(), timeout=60)
            assert (done.returncode, said in done.stderr, done.stderr.count("\n")) == (2, True, 1), done.stderr
