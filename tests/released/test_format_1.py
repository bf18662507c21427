"""A store that version 0.1.0 wrote opens with every revision whole, and can be written to."""

from pathlib import Path

from lwonto_store import Ontology, OntologyStore
from tests.released.recording import fingerprint

ARCHIVE = "format-1.tar.xz"
VERSIONED = [
    "phones",
    "stale",
    "http://example.org/agents",
    "music",
    "fragment",
    "all",
    "zoo",
    "shelf",
    "tree",
    "dropped",
]


def check_history(store, recorded):
    for name in VERSIONED:
        log = [revision.to_json() for revision in store.log(name)]
        count = len(recorded.released(f"log {name}", log))
        recorded.check(f"log {name}", log[:count], free=())


def test_every_revision_is_whole(path, lwonto, recorded):
    with OntologyStore(path) as store:
        recorded.check("list", [graph.to_json() for graph in store.graphs()], free=())
        check_history(store, recorded)
        revisions = [f"{name}@{each.revision}" for name in VERSIONED for each in store.log(name)]
        for name in revisions:
            constraints = store[name].constraints
            recorded.check(f"constraints of {name}", len(constraints) if name.startswith("tree") else constraints)
        for each in store.log("phones"):
            for pick in (*each.tags, each.to_json()["hash"][:8]):
                assert store[f"phones@{pick}"].constraints == store[f"phones@{each.revision}"].constraints
    for name in [*revisions, "unversioned", "lw:default"]:
        recorded.check(f"triples of {name}", fingerprint(lwonto(f"--store {path} export {name}").out))


def test_a_revision_is_the_file_that_was_loaded(path, lwonto):
    for name, file in {"dropped@kept": "apo.ttl", "shelf@1": "literals.ttl", "unversioned": "literals.ttl"}.items():
        assert fingerprint(lwonto(f"--store {path} export {name}").out) == fingerprint(Path(file).read_bytes())


def test_queries_see_the_present_graphs(path, recorded):
    with OntologyStore(path) as store:
        sizes = store.query("SELECT ?g (COUNT(*) AS ?n) { { GRAPH ?g { ?s ?p ?o } } UNION { ?s ?p ?o } } GROUP BY ?g")
        recorded.check("sizes", sorted(f"{row['g'] or 'default'} {row['n'].value}" for row in sizes))
        assert store.query("ASK { FILTER(lw:subClassOf(lw:revision(lwg:phones, 'v2'), ph:MobileCall, ph:Call)) }")


def test_writes_go_on_from_the_old_history(path, recorded):
    with OntologyStore(path) as store:
        assert not store.load("music.ttl", "music").changed
        assert store.load("phones-v2.ttl", "phones", if_match=store.log("phones")[-1].to_json()["hash"]).revision == 5
        assert store.restore("dropped").revision == 3
        store.update("DELETE WHERE { GRAPH lwg:shelf { ?place ex:column ?column } }")
    with OntologyStore(path) as store:
        check_history(store, recorded)
        assert store["dropped"].equivalent(Ontology.read("pmg.ttl"))
        first, _, third = (revision.to_json()["hash"] for revision in store.log("shelf"))
        assert third == first
