"""The main job in one minute: two ontologies in a store, a fragment derived in SPARQL, and the reason for it."""

from pathlib import Path

from lwonto_store import OntologyStore

HERE = Path(__file__).parent
QUERY = """SELECT ?a ?b {
  BIND(lw:project(lw:union(lwg:agents, lwg:music), mo:Label, mo:SoloMusicArtist) AS ?fragment)
  GRAPH ?fragment { ?a owl:disjointWith ?b }
}"""


def say(heading: str, text: str) -> None:
    print(heading, *(f"    {line}" for line in text.splitlines()), "", sep="\n")


with OntologyStore() as store:
    for name in ("agents", "music"):
        store.load(HERE / f"{name}.ttl", name)
        say(f"The graph '{name}' states:", "\n".join(store[name].constraints))

    say("We reuse only two terms, mo:Label and mo:SoloMusicArtist. What must hold of them?", QUERY)
    both = store["agents"] | store["music"]
    short = both.names.short
    rows = [f"{short(row['a'].value)} is disjoint with {short(row['b'].value)}" for row in store.query(QUERY)]
    say("The answer, which neither graph states:", "\n".join(rows))
    say("It follows from this chain:", "\n".join(both.explain("mo:Label DisjointWith mo:SoloMusicArtist").lines))

    store.save(both.project(["mo:Label", "mo:SoloMusicArtist"]), "fragment")
    say("The fragment is now a graph of its own, ready to publish:", store["fragment"].serialize())
