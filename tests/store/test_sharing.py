"""Readers share a store's directory, a writer has it alone, and commands wait for each other."""

import os
import select
import shutil
import sqlite3
import subprocess
import time
from contextlib import ExitStack, closing, contextmanager

import pyoxigraph as ox
import pytest

from lwonto_store import OntologyStore
from lwonto_store.errors import StoreError
from lwonto_store.integration.data import Data
from lwonto_store.store import view
from lwonto_store.store.graphs import GraphStore
from tests.server.running import LWONTO, environment
from tests.store.test_durability import files, start
from tests.store.test_pruning import secret, traces
from tests.store.triples import assert_whole, hierarchy, quads

COUNT = "SELECT (COUNT(*) AS ?n) { GRAPH lwg:g { ?s ?p ?o } }"
WITH_A_DERIVED_GRAPH = "ASK { BIND(lw:closure(lwg:g) AS ?c) GRAPH ?c { ?s ?p ?o } GRAPH lwg:g { ?s ?p ?o } }"
READS = [
    ("project", "g", "--term", "ex:C8", "--term", "ex:C2"),
    ("module", "g", "--method", "bot", "--term", "ex:C8"),
    ("infer", "g"),
    ("diff", "g@v1", "g@v2", "--fail-on", "lost"),
    ("export", "g@v1"),
    ("log", "g"),
    ("list",),
    ("changelog", "g"),
    ("instances", "g", "ex:C1", "--data", "data"),
]


@pytest.fixture
def filled(folder):
    with OntologyStore(folder) as store:
        store.save(hierarchy(20), "g", tag="v1")
        store.save(hierarchy(30), "g", tag="v2")
        store.save(hierarchy(0, "ex:ann a ex:C8 ."), "data", unversioned=True)
    return folder


@contextmanager
def running(folder, *commands):
    """A process for each command, all started at once."""
    with ExitStack() as stack:
        processes = []
        for words in commands:
            command = [*LWONTO, "--store", folder, *words]
            process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment())
            stack.enter_context(process)
            stack.callback(process.kill)
            processes.append(process)
        yield processes


def output(process):
    out, err = process.communicate(timeout=120)
    assert process.returncode == 0, err
    return out


def together(folder, *commands):
    with running(folder, *commands) as processes:
        return list(map(output, processes))


def test_commands_that_read_run_beside_a_reader_and_fill_the_caches_together(filled, tmp_path):
    alone = [together(filled, words)[0] for words in READS]
    shutil.rmtree(filled / "cache")
    with OntologyStore(filled, read_only=True) as reader:
        assert reader.query("ASK { GRAPH lwg:g { ?s ?p ?o } }")  # It has the index, so the others must do without.
        assert together(filled, *READS, ("publish", "g", "-o", tmp_path / "site"))[:-1] == alone
    with OntologyStore(filled) as store:
        assert store["g@v1"].constraints and store["g@v2"].constraints
        assert store.graph_store.constraint_graphs.builds == 0


def test_queries_run_beside_a_reader_and_rebuild_a_lost_index_once(filled):
    shutil.rmtree(filled / "oxigraph")
    with OntologyStore(filled, read_only=True):
        answers = together(filled, *[("query", COUNT), ("query", WITH_A_DERIVED_GRAPH)] * 2)
        identity = (filled / "oxigraph" / "IDENTITY").read_bytes()
    assert answers == [b"?n\n30\n", b"true\n"] * 2
    with OntologyStore(filled) as store:
        assert_whole(store)
    assert (filled / "oxigraph" / "IDENTITY").read_bytes() == identity


def test_a_reader_does_without_the_index_while_another_has_it(filled, monkeypatch):
    monkeypatch.setattr(view, "_MIN_TRIPLES_FOR_INDEX", 0)
    with OntologyStore(filled, read_only=True) as first, OntologyStore(filled, read_only=True, wait=0) as second:
        assert first["g"].source.query("ASK { ?s ?p ?o }") is True
        assert second["g"].source.query("ASK { ?s ?p ?o }") is None
        assert Data.stored(second, "data").ask("ASK { ?s a ?class }")
        with pytest.raises(StoreError, match="in use by another process"):
            second.query(COUNT)
        first.close()
        assert next(second.query(COUNT))["n"].value == "30"


def test_writers_and_readers_that_start_together_all_succeed_and_no_write_is_lost(filled):
    with OntologyStore(filled) as store:
        for n in range(3):
            store.save(hierarchy(0, f"ex:New{n} rdfs:subClassOf ex:C1 ."), f"part{n}")
    unions = [("union", "g", f"part{n}", "--into", "g") for n in range(3)]
    together(filled, *unions, ("prune", "g"), ("query", COUNT), ("infer", "g"), ("export", "g"))
    with OntologyStore(filled) as store:
        assert {f"ex:New{n} SubClassOf ex:C1" for n in range(3)} <= set(store["g"].constraints)
        assert_whole(store)


def test_commands_that_start_together_make_one_new_store(folder, examples):
    together(folder, *[("load", examples / "music.ttl", "--as", f"g{n}") for n in range(3)], ("list",), ("list",))
    with OntologyStore(folder) as store:
        assert list(store) == ["g0", "g1", "g2"]


OPENER = """
import sys
from lwonto_store import OntologyStore
print("ready", flush=True)
with OntologyStore(sys.argv[1], wait=0.3, read_only=sys.argv[2] == "True", queue=True) as store:
    print(len(store.log("g")), flush=True)
"""


@pytest.mark.parametrize(("first_reads", "second_reads"), [(True, False), (False, True), (False, False)])
def test_those_who_queue_wait_for_each_other_but_not_for_a_program(filled, first_reads, second_reads):
    with OntologyStore(filled, read_only=first_reads):
        assert "in use by another process" in start(OPENER, filled, second_reads).communicate(timeout=60)[1]
    with OntologyStore(filled, read_only=first_reads, queue=True):
        second = start(OPENER, filled, second_reads)
        assert second.stdout.readline() == "ready\n"
        time.sleep(0.8)
        assert second.poll() is None
    assert second.communicate(timeout=60) == ("2\n", "")


@pytest.mark.parametrize("words", [("tag", "g", "v3", "--quiet"), ("query", COUNT)], ids=["store", "index"])
def test_a_command_says_once_that_it_waits_also_where_there_is_no_terminal(filled, words):
    with OntologyStore(filled, read_only=True, queue=True) as reader:
        assert reader.query("ASK { GRAPH lwg:g { ?s ?p ?o } }")
        with running(filled, words) as (process,):
            assert select.select([process.stderr], [], [], 60)[0]
            time.sleep(0.2)
            reader.close()
            told = process.communicate(timeout=120)[1].decode()
    assert (process.returncode, told) == (0, f"waiting for another command to finish with the store at {filled}\n")


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
def test_a_store_of_an_earlier_version_is_read_in_a_read_only_directory(filled):
    command = [*LWONTO, "--store", filled, "export", "g"]
    if os.geteuid() == 0:
        if not shutil.which("setpriv"):
            pytest.skip("root may write anywhere, and setpriv is not there to give that up")
        command = ["setpriv", "--bounding-set=-dac_override", *command]
    expected = together(filled, ("export", "g"))[0]
    (filled / "lock-queue").unlink()
    filled.chmod(0o555)
    try:
        done = subprocess.run(command, capture_output=True, env=environment(), timeout=120)
    finally:
        filled.chmod(0o755)
    assert (done.stdout, done.stderr) == (expected, b"")
    assert not (filled / "lock-queue").exists()


def test_a_reader_that_is_killed_with_the_index_open_holds_nothing(filled):
    script = f"""
import sys, time, lwonto_store
store = lwonto_store.OntologyStore(sys.argv[1], read_only=True, queue=True)
print(bool(store.query({WITH_A_DERIVED_GRAPH!r})), flush=True)
time.sleep(600)"""
    with start(script, filled) as reader:
        answer = reader.stdout.readline()
        reader.kill()
    assert answer == "True\n"
    with OntologyStore(filled, wait=0, queue=True) as store:
        assert_whole(store)


def test_the_lock_of_earlier_versions_keeps_readers_out_and_is_kept_out_by_them(filled):
    as_they_lock = "PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE"
    with closing(sqlite3.connect(filled / "lock", timeout=0, isolation_level=None)) as earlier:
        with OntologyStore(filled, read_only=True, queue=True), pytest.raises(sqlite3.Error, match="locked"):
            earlier.executescript(as_they_lock)
        earlier.executescript(as_they_lock)
        with pytest.raises(StoreError, match="in use"):
            OntologyStore(filled, read_only=True, queue=True, wait=0)


def test_a_reader_writes_no_revision_and_makes_no_directory(filled, tmp_path):
    before = files(filled / "oxigraph")
    with OntologyStore(filled, read_only=True) as store:
        for write in (lambda: store.drop("g"), lambda: store.prune("g"), lambda: store.update("CLEAR ALL")):
            with pytest.raises(StoreError, match="read_only"):
                write()
        assert len(store.log("g")) == 2
    assert files(filled / "oxigraph") == before
    with pytest.raises(StoreError, match="no store at"):
        OntologyStore(tmp_path / "absent", read_only=True)


def test_a_reader_finishes_an_erasure_that_was_cut_short_and_then_shares(folder, monkeypatch):
    with OntologyStore(folder) as store, monkeypatch.context() as patch:
        store.save(secret(), "g")
        patch.setattr(GraphStore, "finish_erasing", lambda _: [])
        store.prune("g", all=True)
    assert traces(folder)
    with OntologyStore(folder, read_only=True), OntologyStore(folder, read_only=True, wait=0):
        assert not traces(folder)


def test_readers_that_start_together_record_another_clients_write_once(filled):
    ox.Store(filled / "oxigraph").extend(quads("ex:a ex:p 1 .", "g"))
    logs = together(filled, *[("log", "g")] * 4)
    assert len(set(logs)) == 1 and logs[0].count(b"Written directly") == 1
