"""A store that version 0.2.0 wrote, with its caches and gaps in its history, opens whole and can be written to."""

import pytest

from lwonto_store import Ontology, OntologyStore
from lwonto_store.errors import UnknownGraphError
from tests.released.recording import fingerprint

ARCHIVE = "format-1-pruned.tar.xz"
VERSIONED = ["phones", "orphan", "lung", "module", "inferred", "copy", "cycling", "zoo", "dropped", "large"]
SIZES = "SELECT ?g (COUNT(*) AS ?n) { { GRAPH ?g { ?s ?p ?o } } UNION { ?s ?p ?o } } GROUP BY ?g"


def numbers(store, name):
    return [each.revision for each in store.log(name)]


def test_every_revision_is_whole(path, lwonto, recorded):
    with OntologyStore(path) as store:
        recorded.check("list", [graph.to_json() for graph in store.graphs()], free=())
        for name in VERSIONED:
            recorded.check(f"log {name}", [each.to_json() for each in store.log(name)], free=())
        revisions = [f"{name}@{number}" for name in VERSIONED for number in numbers(store, name)]
        for name in revisions:
            constraints = store[name].constraints
            recorded.check(f"constraints of {name}", len(constraints) if name == "large@1" else constraints)
        for name in ("phones@1", "phones@3", "erased", "erased@kept"):
            with pytest.raises(UnknownGraphError):
                store[name]
    for name in [*revisions, "phones@v2", "dropped@kept", "cycling@2026", "unversioned", "lw:default"]:
        recorded.check(f"triples of {name}", fingerprint(lwonto(f"--store {path} export {name}").out))


def test_answers_and_writes_go_on_from_the_pruned_history(path, recorded):
    with OntologyStore(path) as store:
        sizes = list(store.query(SIZES))
        recorded.check("sizes", sorted(f"{row['g'] or 'default'} {row['n'].value}" for row in sizes))
        assert store["large"].module(["t:C9", "t:C2"]).implies("t:C9 SubClassOf t:C2")
        assert "a note on an axiom" in store["large"].project(["t:C9", "t:C4"]).serialize("turtle")
        assert "Fax" in store.changelog("phones").to_text()

        assert not store.load("reasoning/lung.ttl", "lung").changed
        assert store.restore("phones@v2", tag="v3").revision == 7
        assert store.restore("dropped").revision == 3
        assert store.load("pmg.ttl", "erased").created
        store.update("DELETE WHERE { GRAPH lwg:copy { <urn:x:a> ?p ?price . ?price ?q ?amount } }")
        store.update("INSERT DATA { GRAPH lwg:large { t:C0 rdfs:subClassOf t:C9 } }")
        assert store["large"].implies("t:C0 SubClassOf t:C1")
        store.drop("large")  # To prune builds the index anew, which is quicker without it.
        store.prune("phones")
    with OntologyStore(path) as store:
        assert [numbers(store, name) for name in ("phones", "copy", "large")] == [[2, 7], [2, 3], [1, 2]]
        assert store["phones"].equivalent(Ontology.read("phones-v2.ttl"))
        assert store.log("copy")[-1].to_json()["hash"] == store.log("lung")[-1].to_json()["hash"]
