"""Writes the archive of a release's store. Run it with that release installed: `python make_store.py 0.2.0`."""

import os
import sys
import tarfile
import tempfile
from pathlib import Path

from lwonto_store import OntologyStore, Reasoner

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE / "examples"


def tree(size):
    """A hierarchy that is large enough to be stored in several chunks."""
    lines = [f"t:C{number} rdfs:subClassOf t:C{number // 2} ." for number in range(1, size)]
    return "\n".join(
        ["@prefix t: <urn:tree:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .", *lines]
    ).encode()


def fill_0_1(store):
    store.load(EXAMPLES / "phones-v1.ttl", "phones", tag="v1", message="First release")
    store.load(EXAMPLES / "phones-v2.ttl", "phones", tag="v2", message="A mobile call is a call")
    store.save(store["phones"].minimize(), "stale")
    store.tag("phones", "2019")
    store.update("INSERT DATA { GRAPH lwg:phones { ph:Fax rdfs:subClassOf ph:Phone } }", message="Télécopie")
    store.restore("phones@v1")

    store.load(EXAMPLES / "agents.ttl", "http://example.org/agents")
    store.load(EXAMPLES / "music.ttl", "music")
    both = store["http://example.org/agents"] | store["music"]
    store.save(both.project(["mo:Label", "mo:SoloMusicArtist"]), "fragment", tag="core")
    store.update("""INSERT { GRAPH lwg:all { ?s ?p ?o } }
        WHERE { BIND(lw:closure(lwg:phones) AS ?g) GRAPH ?g { ?s ?p ?o } }""")

    store.load(EXAMPLES / "reasoning/zoo.ttl", "zoo")
    store.update(
        "INSERT DATA { GRAPH lwg:zoo { zoo:Keeper rdfs:subClassOf "
        "[ owl:onProperty zoo:feeds ; owl:minCardinality 1 ] } }"
    )
    store.load(EXAMPLES / "literals.ttl", "shelf")
    store.update("INSERT { GRAPH lwg:shelf { ?place ex:column 2.50 } } WHERE { GRAPH lwg:shelf { ?place ex:row 3 } }")
    store.load(tree(900), "tree")
    store.load(tree(901), "tree")

    store.load(EXAMPLES / "apo.ttl", "dropped", tag="kept")
    store.load(EXAMPLES / "pmg.ttl", "dropped")
    store.drop("dropped")
    store.load(EXAMPLES / "literals.ttl", "unversioned", unversioned=True)
    store.load(EXAMPLES / "reasoning/animals.ttl", "lw:default")
    assert store.query("ASK { GRAPH ?g { ?s ?p ?o } }")  # This brings the index up to date.


def large():
    """A hierarchy with so many annotations that the store keeps each kind of cache for it."""
    links = ", ".join(f"t:C{number}" for number in range(1, 225))
    lines = [f"t:C{number} rdfs:seeAlso {links} ." for number in range(1, 225)]
    note = """@prefix owl: <http://www.w3.org/2002/07/owl#> .
        [] a owl:Axiom ; owl:annotatedSource t:C9 ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget t:C4 ;
        rdfs:comment "a note on an axiom" ."""
    return tree(225) + "\n".join(["", note, *lines]).encode()


def fill_0_2(store):
    for file, tag in ("phones-v1", None), ("phones-v2", "v2"), ("broken", None), ("apo", None), ("phones-v1", None):
        store.load(EXAMPLES / f"{file}.ttl", "phones", tag=tag, message=f"From {file}")
        if file == "broken":
            store.save(store["phones"].minimize(), "orphan")
    store.update("INSERT DATA { GRAPH lwg:phones { ph:Fax rdfs:subClassOf ph:Phone } }", message="Télécopie")
    store.prune("phones", keep=2)  # Revisions 2, 5 and 6 stay, and `orphan` came from one that is gone.

    store.load(EXAMPLES / "reasoning/lung.ttl", "lung", tag="v1")
    store.save(store["lung"].module(["Asthma", "LungDisease"], ontology_iri="urn:x:asthma"), "module", tag="core")
    store.save(Reasoner(store["lung"], "el").infer(), "inferred")
    store.update("COPY lwg:lung TO lwg:copy")
    store.update("INSERT DATA { GRAPH lwg:copy { <urn:x:a> <urn:x:costs> [ <urn:x:amount> 2.50 ] } }")
    store.prune("copy")
    store.load(EXAMPLES / "cycling.obo", "cycling", tag="2026")

    for name in ("ancestor", "ours", "theirs"):
        store.load(EXAMPLES / f"branches/{name}.ttl", "zoo", tag=name)
    store.save(store["zoo@ours"].merge(store["zoo@theirs"], ancestor=store["zoo@ancestor"]), "zoo")

    for name in ("dropped", "erased"):
        store.load(EXAMPLES / "agents.ttl", name)
        store.load(EXAMPLES / "music.ttl", name, tag="kept")
    store.prune("dropped")
    store.drop("dropped")
    store.prune("erased", all=True)
    store.load(EXAMPLES / "literals.ttl", "unversioned", unversioned=True)
    store.load(EXAMPLES / "reasoning/animals.ttl", "lw:default")

    store.load(large(), "large")
    for name in store:  # To use a graph fills its caches.
        assert store[name].constraints is not None
    assert store["large"].project(["t:C9", "t:C4"]).constraints and store["large"].module(["t:C9", "t:C1"]).constraints
    assert store.query("ASK { GRAPH ?g { ?s ?p ?o } }")
    assert all(os.listdir(f"store/{cache}") for cache in ("cache", "excerpts", "homes", "indexes"))


STORES = {"0.1.0": (fill_0_1, "format-1.tar.xz"), "0.2.0": (fill_0_2, "format-1-pruned.tar.xz")}


def without_owner(member):
    member.pax_headers = {"comment": str(os.stat(member.name).st_mtime_ns)}  # `mtime` itself is rounded.
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


if __name__ == "__main__":
    fill, archive_name = STORES[sys.argv[1]]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        with OntologyStore("store") as store:
            fill(store)
        for log in Path("store/oxigraph").glob("LOG*"):  # RocksDB's diagnostics, which it never reads.
            log.unlink()
        with tarfile.open(HERE / archive_name, "w:xz") as archive:
            archive.add("store", filter=without_owner)
