"""prune bounds a history, and erases what was loaded by mistake."""

import json
import os
import random
import time
from contextlib import suppress

import pytest

from lwonto_store import LwontoError, OntologyStore
from lwonto_store.errors import UnknownGraphError
from lwonto_store.store.graphs import GraphStore
from tests.fixtures import lwonto
from tests.store.test_durability import posix, start
from tests.store.triples import assert_whole, hierarchy

SECRET = "Zq7xKw93JvR1uT0pLm58"


def revisions(store, count, name="g"):
    for number in range(1, count + 1):
        store.save(hierarchy(30, f"ex:x ex:n {number} ."), name, tag="v1" if number == 2 else None)


def numbers(store, name="g"):
    return [each.revision for each in store.log(name)]


@pytest.mark.parametrize(("keep", "left"), [(None, [2, 6]), (0, [2, 6]), (3, [2, 4, 5, 6]), (9, [1, 2, 3, 4, 5, 6])])
def test_tagged_and_last_revisions_stay_whole_under_their_numbers(folder, keep, left):
    with OntologyStore(folder) as store:
        revisions(store, 6)
        before = {number: store.export("g", number).ntriples for number in left}
        assert list(store.prune("g", keep=keep).kept) == left
    with OntologyStore(folder) as store:
        assert numbers(store) == left and numbers(store, "g@v1") == left[: left.index(2) + 1]
        assert {number: store.export("g", number).ntriples for number in left} == before
        assert store.restore("g@v1").revision == 7
        assert_whole(store)


def test_a_pruned_revision_is_unknown_but_an_ontology_in_hand_stays_readable(folder):
    with OntologyStore(folder) as store:
        revisions(store, 4)
        old = store["g@3"]
        store.prune("g")
        with pytest.raises(UnknownGraphError, match="pruned"):
            store["g@3"]
        assert b'"3"' in old.document().ntriples


def test_chunks_that_another_graph_shares_stay_and_a_derived_graph_is_named(folder):
    with OntologyStore(folder) as store:
        revisions(store, 1)
        revisions(store, 1, "twin")
        store.save(store["g"].minimize(), "small")
        pruned = store.prune("g", all=True)
        assert pruned.dropped and "small" in pruned.warnings[0] and list(store) == ["small", "twin"]
        assert_whole(store)
        with pytest.raises(UnknownGraphError, match="has no graph"):
            store.log("g")


def traces(folder):
    """The files that hold the secret, or a compressed chunk with it."""
    with OntologyStore() as store:
        store.save(secret(), "g")
        content = store.log("g")[0].content
        marks = [SECRET.encode(), *(chunk[:40] for chunk in content.compressed(list(content.ids)))]
    while True:
        # RocksDB may merge a listed file into a new one meanwhile. The search then starts again.
        with suppress(FileNotFoundError):
            files = {path: path.read_bytes() for path in folder.rglob("*") if not path.is_dir()}
            return {path.parent.name for path, content in files.items() if any(mark in content for mark in marks)}


def secret():
    return hierarchy(0, f"ex:{SECRET} a <http://www.w3.org/2002/07/owl#Class> .")


@pytest.mark.parametrize("how", ["overwritten", "all", "unversioned", "dropped"])
def test_no_file_keeps_what_was_erased(folder, how):
    with OntologyStore(folder) as store:
        revisions(store, 1, "other")
        store.save(secret(), "g", unversioned=how == "unversioned")
        if how == "overwritten":
            revisions(store, 1)
        if how == "dropped":
            store.drop("g")
        assert {"oxigraph", folder.name} <= traces(folder)
        assert not store.prune("g", all=how != "overwritten").warnings
        assert not traces(folder) and store.query("ASK { GRAPH lwg:other { ?s ?p ?o } }")


def test_it_frees_the_disk(folder):
    with OntologyStore(folder) as store:
        for _ in range(5):
            store.save(hierarchy(0, f'ex:x ex:p "{os.urandom(200_000).hex()}" .'), "g")
        before = (folder / "history.sqlite").stat().st_size
        store.prune("g")
        assert (folder / "history.sqlite").stat().st_size < before / 3


def test_an_erasure_that_was_cut_short_is_finished_by_the_next_opener(folder, monkeypatch):
    with OntologyStore(folder) as store, monkeypatch.context() as patch:
        store.save(secret(), "g")
        patch.setattr(GraphStore, "finish_erasing", lambda _: [])
        store.prune("g", all=True)
    assert traces(folder)
    OntologyStore(folder).close()
    assert not traces(folder)


PRUNER = """
import sys
from lwonto_store import OntologyStore
from tests.store.triples import hierarchy
store = OntologyStore(sys.argv[1])
print("ready", flush=True)
for n in range(1000):
    store.save(hierarchy(30, f"ex:x ex:m {n} ."), "g")
    store.prune("g")
"""


@posix
def test_a_prune_that_is_killed_at_any_moment_leaves_the_store_whole(folder):
    with OntologyStore(folder) as store:
        revisions(store, 3)
        tagged = store.export("g@v1").ntriples
    chance = random.Random(5)
    for _ in range(10):
        with start(PRUNER, folder) as pruner:
            assert pruner.stdout.readline() == "ready\n", pruner.stderr.read()
            time.sleep(chance.random() * 0.3)
            pruner.kill()
        with OntologyStore(folder) as store:
            assert_whole(store)
            assert store.export("g@v1").ntriples == tagged


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("g@1", {}, "names a revision"),
        ("h", {}, "no graph"),
        ("g", {"keep": -1}, "-1"),
        ("g", {"keep": 1, "all": True}, "both"),
    ],
)
def test_a_bad_request_changes_nothing(name, options, cause):
    with OntologyStore() as store:
        revisions(store, 3)
        with pytest.raises(LwontoError, match=cause):
            store.prune(name, **options)
        assert numbers(store) == [1, 2, 3]


def test_the_command(folder):
    with OntologyStore(folder) as store:
        revisions(store, 4)
    assert lwonto("--store", folder, "prune", "g", "--keep", "2").out == "Erased 1 revision of g, and kept 3.\n"
    assert json.loads(lwonto("--store", folder, "prune", "g", "--all", "--format", "json").out)["forgotten"] == [
        2,
        3,
        4,
    ]
