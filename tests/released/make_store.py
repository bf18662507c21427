"""Writes format-1.tar.xz. Run it with version 0.1.0 installed: `python tests/released/make_store.py`."""

import os
import tarfile
import tempfile
from pathlib import Path

from lwonto_store import OntologyStore

HERE = Path(__file__).resolve().parent
EXAMPLES = HERE / "examples"


def tree(size):
    """A hierarchy that is large enough to be stored in several chunks."""
    lines = [f"t:C{number} rdfs:subClassOf t:C{number // 2} ." for number in range(1, size)]
    return "\n".join(
        ["@prefix t: <urn:tree:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .", *lines]
    ).encode()


def fill(store):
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


def without_owner(member):
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        with OntologyStore("store") as store:
            fill(store)
        for log in Path("store/oxigraph").glob("LOG*"):  # RocksDB's diagnostics, which it never reads.
            log.unlink()
        with tarfile.open(HERE / "format-1.tar.xz", "w:xz") as archive:
            archive.add("store", filter=without_owner)
