import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor

import pyoxigraph as ox
import pytest

from lwonto_store.namespaces import LWG
from lwonto_store.ntriples import chunks as content
from lwonto_store.ontology import Ontology
from lwonto_store.sparql.ontology_store import OntologyStore
from lwonto_store.store import excerpts
from lwonto_store.store import reading_cache as cache
from tests.store.triples import change, hierarchy, quads, shape, turtle

HOLDS = "ex:C4 SubClassOf ex:C0"


def builds(store):
    return store.graph_store.constraint_graphs.builds


def test_a_second_call_on_one_revision_builds_no_constraint_graph_and_a_write_is_seen(store):
    store.save(hierarchy(4), "g")
    store.save(hierarchy(4), "copy")
    assert store["g"].implies(HOLDS) and store["g@1"].implies(HOLDS) and store["copy"].implies(HOLDS)
    assert builds(store) == 1
    change(store, removed=quads("ex:C2 rdfs:subClassOf ex:C1 .", "g"))
    assert builds(store) == 1
    assert not store["g"].implies(HOLDS) and store["g@1"].implies(HOLDS)
    assert builds(store) == 2


def test_a_new_process_builds_no_constraint_graph(folder):
    with OntologyStore(folder) as store:
        store.save(hierarchy(4), "g")
        change(store, added=quads("ex:C0 rdfs:subClassOf ex:Top .", "g"))
        store.get("g")
    script = f"""
from lwonto_store.ontology import Ontology
from lwonto_store.sparql.ontology_store import OntologyStore
with OntologyStore({str(folder)!r}) as store:
    answers = [store[name].implies("ex:C4 SubClassOf ex:Top") for name in ("g@1", "g")]
    print(*answers, store.graph_store.constraint_graphs.builds)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False True 0\n"


def test_threads_that_race_build_it_once(store):
    change(store, added=[ox.Quad(*quad.triple, ox.NamedNode(LWG + "g")) for quad in hierarchy(2000).quads()])
    with ThreadPoolExecutor(6) as pool:
        assert len({id(ontology.reading) for ontology in pool.map(store.get, ["g"] * 6)}) == 1
    assert builds(store) == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda own, other: b"",
        lambda own, other: own[: len(own) // 2],
        lambda own, other: own[:-9] + bytes([own[-9] ^ 1]) + own[-8:],
        lambda own, other: other,
    ],
    ids=["empty", "cut short", "one bit", "another graph's"],
)
def test_a_damaged_cache_is_rebuilt(folder, damage):
    with OntologyStore(folder) as store:
        own, other = (folder / "cache" / store.save(hierarchy(size), f"g{size}").hash for size in (4, 1))
    own.write_bytes(damage(own.read_bytes(), other.read_bytes()))
    for expected in (1, 0):
        with OntologyStore(folder) as store:
            assert store["g4"].implies(HOLDS) and builds(store) == expected


def test_a_cache_that_cannot_be_written_does_not_stop_a_load(folder):
    with OntologyStore(folder) as store:
        (folder / "cache").write_text("in the way")
        store.save(hierarchy(4), "g")
        assert store["g"].implies(HOLDS)


def test_the_cache_is_bounded_in_memory_and_on_disk_and_keeps_the_present_graphs(folder, monkeypatch):
    monkeypatch.setattr(cache, "MAX_ENTRIES", 3)
    with OntologyStore(folder) as store:
        kept = store.save(hierarchy(30), "kept").hash
        for size in range(1, 13):
            store.save(hierarchy(size), "busy")
        assert len(store.graph_store.constraint_graphs) == 3
        names = {path.name for path in (folder / "cache").iterdir()}
        assert kept in names and len(names) <= 2 + cache.RECENT_ON_DISK
        assert store["busy@4"].implies(HOLDS)


@pytest.mark.parametrize("unversioned", [False, True])
def test_an_ontology_outlives_its_store(store, unversioned):
    document = hierarchy(600, 'ex:C4 rdfs:label "four" .')
    store.save(document, "g", unversioned=unversioned)
    ontology = store["g"]
    fragment = ontology.project(["ex:C4", "ex:C0"])
    store.close()
    assert shape(ontology.document()) == shape(document)
    assert b'"four"' in fragment.document().ntriples


def test_a_derived_graph_knows_when_its_origin_has_moved_on(store):
    def derive():
        return store.save(store["g"].project(["ex:C4", "ex:C0"]), "core")

    def row():
        return store.graphs()[0].to_json()

    first = store.save(hierarchy(4), "g")
    derive()
    assert "project" in row()["operation"] and not row()["stale"]
    assert row()["origin"] == [{"graph": LWG + "g", "revision": 1, "hash": first.hash}]
    store.save(hierarchy(5), "g")
    assert row()["moved_on"] == [LWG + "g"]
    assert not derive().changed and not row()["stale"]
    assert store.log("core")[0].to_json()["origin"][0]["revision"] == 1
    store.drop("g")
    assert row()["stale"]


def test_missing_imports_belong_to_the_revision_and_not_to_its_content(store):
    document = turtle("ex:o a owl:Ontology ; owl:imports <urn:lost> .")
    store.save(document._replace(missing_imports=("urn:lost",)), "a")
    store.save(document._replace(missing_imports=()), "b")
    assert store["a"].report.summary() != store["b"].report.summary()
    assert builds(store) == 1


def test_functions_see_what_the_owner_of_an_attached_store_wrote():
    owner = ox.Store()
    owner.extend(quads("ex:A rdfs:subClassOf ex:B .", "g"))
    store = OntologyStore.attach(owner)
    ask = "ASK { FILTER(lw:subClassOf(lwg:g, <http://example.org/A>, <http://example.org/C>)) }"
    assert not store.query(ask) and not store.query(ask) and builds(store) == 1
    owner.extend(quads("ex:B rdfs:subClassOf ex:C .", "g"))
    assert store.query(ask)


def test_the_next_revision_is_read_without_decompressing_what_it_shares(monkeypatch):
    monkeypatch.setattr(excerpts, "LARGE", 0)
    store = OntologyStore()
    store.save(hierarchy(3000), "g")
    change(store, added=quads("ex:C0 rdfs:subClassOf ex:Top .", "g"))
    reads, decompress = [], zlib.decompress
    monkeypatch.setattr(zlib, "decompress", lambda data: reads.append(1) or decompress(data))
    assert store["g"].report.kept == 3001 and store["g"].implies("ex:C3000 SubClassOf ex:Top")
    assert len(reads) <= 3  # the manifest, and the changed chunk for each of the two excerpts


def test_the_revision_after_an_update_is_read_from_excerpts_that_may_be_damaged(tmp_path, monkeypatch):
    monkeypatch.setattr(excerpts, "LARGE", 0)
    whole, places = content.Content.text, []

    def counted(self, some=None):
        places.extend(some or ())
        return whole(self, some)

    def change_and_read(number):
        with OntologyStore(tmp_path / "store") as store:
            store.update(f"INSERT DATA {{ GRAPH lwg:g {{ <urn:new:{number}> rdfs:subClassOf <urn:top> }} }}")
            with monkeypatch.context() as patch:
                places.clear()
                patch.setattr(content.Content, "text", counted)
                constraints = store["g"].constraints
            assert constraints == Ontology.from_document(store.export("g")).constraints

    with OntologyStore(tmp_path / "store") as store:
        store.save(hierarchy(1500), "g")
    change_and_read(1)
    assert len(set(places)) == 1
    for path in (tmp_path / "store" / "excerpts").iterdir():
        path.write_bytes(path.read_bytes()[:-9] + b"damage .\n")
    change_and_read(2)
    assert len(set(places)) > 1 and len(list((tmp_path / "store" / "excerpts").iterdir())) <= 2
