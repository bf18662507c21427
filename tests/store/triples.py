"""Small documents for the tests of the store, and an independent way to compare them."""

import pyoxigraph as ox

from lwonto_store.namespaces import LWG, STANDARD_PREFIXES
from lwonto_store.ntriples.document import Document
from lwonto_store.store import index

EX = "http://example.org/"
PREFIXES = {"ex": EX}


def turtle(text, prefixes=PREFIXES):
    declared = "".join(f"@prefix {name}: <{iri}> ." for name, iri in (STANDARD_PREFIXES | prefixes).items())
    return Document.of(ox.parse(declared + text, ox.RdfFormat.TURTLE), prefixes)


def quads(text, graph):
    name = ox.NamedNode(LWG + graph) if graph else ox.DefaultGraph()
    return [ox.Quad(*quad.triple, name) for quad in turtle(text).quads()]


def hierarchy(size, extra=""):
    return turtle("".join(f"ex:C{n} rdfs:subClassOf ex:C{n // 2} ." for n in range(1, size + 1)) + extra)


def shape(document):
    """Equal for two documents exactly when they differ only in order and blank node labels."""
    dataset = ox.Dataset(document.quads())
    dataset.canonicalize(ox.CanonicalizationAlgorithm.RDFC_1_0)
    return set(map(str, dataset))


def indexed(store, graph):
    return Document(index.dump(store.graph_store.index, LWG + graph) or b"")


def rewritten(document):
    """The document with its literals as Oxigraph has them."""
    scratch = ox.Store()
    scratch.extend(document.quads())
    return Document.of(scratch)


def assert_whole(store):
    """The index has exactly the stored graphs, and each is the last of its revisions."""
    graphs = store.graphs()
    assert {name.value for name in store.graph_store.index.named_graphs()} == {info.graph for info in graphs}
    for info in graphs:
        assert shape(indexed(store, info.name)) == shape(rewritten(store.export(info.name)))
        assert not info.head.versioned or store.log(info.name)[-1].hash == info.head.hash


def change(store, removed=(), added=()):
    with store.graph_store.transaction() as transaction:
        transaction.change(removed, added)
