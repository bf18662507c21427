import os
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing
from pathlib import Path

import pyoxigraph as ox
import pytest

from lwonto_store.errors import StoreError
from lwonto_store.namespaces import LWG
from lwonto_store.sparql.ontology_store import OntologyStore
from lwonto_store.store import index
from lwonto_store.store.catalogue import Catalogue
from tests.store.triples import assert_whole, change, hierarchy, quads, shape, turtle

ROOT = Path(__file__).parents[2]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")

WRITER = """
import sys
from lwonto_store.sparql.ontology_store import OntologyStore
from tests.store.triples import hierarchy, turtle
import signal; signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job inherits it ignored.
store = OntologyStore(sys.argv[1])
graphs = store.graph_store
first = len(store.log("a")) + 1
print("ready", flush=True)
for n in range(first, first + 500):
    document = hierarchy(40, f"ex:x ex:p [ ex:n {n} ] .")
    with graphs.holding_derived({"urn:lwonto:derived:1": document}), graphs.transaction() as transaction:
        transaction.put("a", document)
        transaction.stage()
        transaction.put("b", document, unversioned=True)
        transaction.drop(f"c{n - 1}")
        transaction.put(f"c{n}", document)
    print(n, flush=True)
"""


def start(script, *arguments):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def files(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def filled(folder):
    with OntologyStore(folder) as store:
        store.save(hierarchy(30, "[] ex:p 1.50 ."), "g")
        store.save(hierarchy(5), "data", unversioned=True)
        change(store, added=quads("ex:a ex:p [] .", None))
    return folder


@posix
def test_a_writer_that_is_killed_at_any_moment_leaves_the_store_whole(folder):
    with OntologyStore(folder) as store, store.graph_store.transaction() as transaction:
        for name in ("a", "b", "c1"):
            transaction.put(name, hierarchy(1), unversioned=name == "b")
    chance, last = random.Random(3), 1
    for turn in range(20):
        with start(WRITER, folder) as writer:
            assert writer.stdout.readline() == "ready\n", writer.stderr.read()
            if turn % 2:  # Otherwise the kill may come while it is still mending what the last one left.
                last = int(writer.stdout.readline())
            time.sleep(chance.random() * 0.06)
            writer.send_signal(signal.SIGINT if turn % 4 == 3 else signal.SIGKILL)
            acknowledged = max([last, *map(int, writer.stdout.read().split())])
        with OntologyStore(folder) as store:
            last = len(store.log("a"))
            assert last in (acknowledged, acknowledged + 1)
            assert list(store) == ["a", "b", f"c{last}"]
            assert shape(store.export("a")) == shape(store.export("b")) == shape(store.export(f"c{last}"))
            if turn % 3:  # Otherwise the next writer finds the index as this one left it.
                assert_whole(store)


FULL_DISK = """
import resource, signal, sys
from lwonto_store.errors import StoreError
from lwonto_store.sparql.ontology_store import OntologyStore
from tests.store.triples import assert_whole, hierarchy
signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
with OntologyStore(sys.argv[1]) as store:
    store.graph_store.index
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(sys.argv[2]), resource.RLIM_INFINITY))
    try:
        store.save(hierarchy(6000), sys.argv[3])
    except StoreError as error:
        print(error)
    assert len(store.log("g")) == 1 and store.export("g").ntriples
    resource.setrlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
    store.save(hierarchy(2), "later")
    assert_whole(store)
"""


@posix
@pytest.mark.parametrize(("room", "graph"), [(0, "g"), (70_000, "g"), (70_000, "new")])
def test_a_write_that_finds_no_room_is_absent_and_the_store_goes_on(filled, room, graph):
    output, errors = start(FULL_DISK, filled, room, graph).communicate()
    assert "nothing was changed" in output and "disk is not full" in output and not errors
    with OntologyStore(filled) as store:
        assert list(store) == ["data", "g", "later"] and len(store.log("g")) == 1
        assert_whole(store)


@pytest.mark.parametrize("graph", ["g", "new"])
@pytest.mark.parametrize(
    ("owner", "method", "stored"),
    [(index, "_quads", False), (Catalogue, "_record_head", False), (Catalogue, "commit", True)],
)
def test_ctrl_c_leaves_nothing_half_stored(store, monkeypatch, graph, owner, method, stored):
    def interrupted(*arguments):
        monkeypatch.undo()
        getattr(owner, method)(*arguments)
        raise KeyboardInterrupt

    store.save(hierarchy(3), "g")
    monkeypatch.setattr(owner, method, interrupted)
    with pytest.raises(KeyboardInterrupt):
        store.save(hierarchy(9), graph)
    assert (9 in [info.head.triples for info in store.graphs()]) is stored
    assert_whole(store)


def spoil(path):
    data = path.read_bytes()
    path.write_bytes(bytes(min(40, len(data))) + data[40:])


DAMAGE = {
    "deleted": shutil.rmtree,
    "no CURRENT": lambda folder: (folder / "CURRENT").unlink(),
    "CURRENT spoilt": lambda folder: spoil(folder / "CURRENT"),
    "no manifest": lambda folder: [path.unlink() for path in folder.glob("MANIFEST*")],
    "manifest spoilt": lambda folder: [spoil(path) for path in folder.glob("MANIFEST*")],
    "manifest cut short": lambda folder: [os.truncate(p, p.stat().st_size // 2) for p in folder.glob("MANIFEST*")],
    "a table deleted": lambda folder: max(folder.glob("*.sst")).unlink(),
    "a table spoilt": lambda folder: spoil(max(folder.glob("*.sst"))),
    "a table cut short": lambda folder: os.truncate(max(folder.glob("*.sst")), 100),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_lost_or_damaged_index_is_rebuilt(filled, damage):
    DAMAGE[damage](filled / "oxigraph")
    with OntologyStore(filled) as store:
        assert len(store.graph_store.index) == 37 and len(store.log("g")) == 1
        assert_whole(store)


def is_rebuilt_by_an_update(folder):
    before = (folder / "oxigraph" / "IDENTITY").read_bytes()
    with OntologyStore(folder) as store:
        store.update("INSERT { GRAPH lwg:g { ex:a ex:p ?new } } WHERE { BIND(UUID() AS ?new) }")
        assert_whole(store)
    return (folder / "oxigraph" / "IDENTITY").read_bytes() != before


def trim_tables(folder):
    """What RocksDB does to a file that it has compacted into, some milliseconds after it wrote the last byte."""
    for table in (folder / "oxigraph").glob("*.sst"):
        later = table.stat().st_mtime_ns + 3_000_000
        os.utime(table, ns=(later, later))


def test_a_table_whose_time_moves_after_it_was_noted_causes_no_rebuild(filled):
    for _ in range(3):
        trim_tables(filled)
        assert not is_rebuilt_by_an_update(filled)


def test_one_changed_bit_in_a_table_causes_a_rebuild(filled):
    table = max((filled / "oxigraph").glob("*.sst"), key=lambda path: path.stat().st_size)
    data = bytearray(table.read_bytes())
    data[20] ^= 1
    table.write_bytes(data)
    assert is_rebuilt_by_an_update(filled)


def test_tables_that_an_earlier_version_noted_without_checksums_are_judged_by_their_time(filled):
    for is_trimmed in (False, True):
        with closing(sqlite3.connect(filled / "history.sqlite")) as database, database:
            database.execute("DELETE FROM notes WHERE name = 'checksums'")
        if is_trimmed:
            trim_tables(filled)
        assert is_rebuilt_by_an_update(filled) is is_trimmed


def test_a_sound_index_is_not_rebuilt_nor_opened_to_read_history(filled):
    before = files(filled / "oxigraph")
    with OntologyStore(filled) as store:
        assert store.log("g") and store.export("g") and store.graphs() and store.get("g")
    assert files(filled / "oxigraph") == before
    with OntologyStore(filled) as store:
        assert_whole(store)
    assert (filled / "oxigraph" / "IDENTITY").read_bytes() == before[filled / "oxigraph" / "IDENTITY"]


def test_what_another_oxigraph_client_wrote_becomes_revisions(filled):
    other = ox.Store(filled / "oxigraph")
    other.extend(quads("ex:a ex:p [] .", "g") + quads("ex:a ex:p 1 .", "new"))
    other.remove_graph(ox.NamedNode(LWG + "data"))
    expected = set(other)
    del other
    with OntologyStore(filled) as store:
        assert list(store) == ["g", "new"]
        assert [one.triples for one in store.log("g")] == [31, 32]
        assert b'"1.50"' in store.export("g").ntriples
        assert set(store.graph_store.index) == expected


def test_a_backup_taken_while_the_store_is_open_can_be_put_back(filled, tmp_path):
    with OntologyStore(filled) as store:
        store.save(hierarchy(7), "g")
        with sqlite3.connect(filled / "history.sqlite") as reader:
            reader.execute("VACUUM INTO ?", (str(tmp_path / "backup"),))
        reader.close()
        store.save(hierarchy(8), "later")
    shutil.copy(tmp_path / "backup", filled / "history.sqlite")
    with OntologyStore(filled) as store:
        assert list(store) == ["data", "g"] and len(store.log("g")) == 2
        assert_whole(store)


@pytest.mark.parametrize("damage", [spoil, Path.unlink, lambda path: path.write_bytes(b"")])
def test_a_damaged_history_is_reported_and_the_index_is_spared(filled, damage):
    damage(filled / "history.sqlite")
    before = files(filled / "oxigraph")
    for _ in range(2):
        with pytest.raises(StoreError, match="history.sqlite.*backup"):
            OntologyStore(filled)
    assert files(filled / "oxigraph") == before


def test_a_damaged_chunk_is_reported(filled):
    with sqlite3.connect(filled / "history.sqlite") as database:
        database.execute("UPDATE objects SET data = substr(data, 1, length(data) - 5) WHERE length(data) > 100")
    with OntologyStore(filled) as store, pytest.raises(StoreError, match="damaged"):
        store.export("g")


def test_a_newer_format_is_refused_by_name_and_untouched(filled):
    (filled / "FORMAT").write_text("lwonto-store format 7\n")
    (filled / "lock").unlink()
    before = files(filled)
    with pytest.raises(StoreError, match="format 7.*Upgrade"):
        OntologyStore(filled)
    assert files(filled) == before


def test_what_is_not_a_store_is_left_alone(tmp_path):
    with pytest.raises(StoreError, match="no store at"):
        OntologyStore(tmp_path / "absent", create=False)
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(StoreError, match="not a store.*notes.txt"):
        OntologyStore(tmp_path)
    with pytest.raises(StoreError, match="is a directory"):
        OntologyStore(tmp_path / "notes.txt")
    assert os.listdir(tmp_path) == ["notes.txt"]


def test_a_second_process_is_told_that_the_store_is_in_use(filled):
    opener = "import sys, lwonto_store as s; s.OntologyStore(sys.argv[1], wait=float(sys.argv[2]))"
    with OntologyStore(filled) as store:
        with pytest.raises(StoreError, match="in use"):
            OntologyStore(filled, wait=0)
        assert "in use by another process" in start(opener, filled, 0).communicate()[1]
        store.announce("http://127.0.0.1:7878")
        assert "lwonto --server http://127.0.0.1:7878" in start(opener, filled, 600).communicate(timeout=60)[1]
    assert start(opener, filled, 0).communicate()[1] == ""


def test_a_second_opener_waits_for_a_short_lived_first(filled):
    (filled / "server").write_text("http://127.0.0.1:1")  # left by a server that was killed
    first = OntologyStore(filled)
    threading.Timer(0.1, first.close).start()
    with OntologyStore(filled, wait=60) as second:
        assert "g" in second


def test_a_store_that_is_dropped_unclosed_lets_go(folder):
    OntologyStore(folder).save(turtle("ex:a ex:p 1 ."), "g")
    with OntologyStore(folder, wait=0) as store:
        assert not store.graph_store.catalogue.notes()["unsettled"]
        assert_whole(store)
    with pytest.raises(StoreError, match="closed"):
        store.graphs()
