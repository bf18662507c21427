"""Reads the cases of the W3C's SPARQL 1.1 suites from their archive."""

import tarfile
from typing import NamedTuple

import pyoxigraph as ox
import rdflib

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
QT = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-query#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
ROOT = "suite:/sparql11/"
"""The base of the files. It names no host, so nothing that a case mentions can be fetched."""


class Case(NamedTuple):
    name: str
    kind: str
    node: rdflib.resource.Resource


class Suite:
    def __init__(self, archive):
        with tarfile.open(archive) as packed:
            self.files = {f"suite:/{each.name}": packed.extractfile(each).read() for each in packed if each.isfile()}

    def content(self, file):
        return self.files[str(file.identifier)]

    def triples(self, iri):
        syntax = ox.RdfFormat.from_extension(iri.rpartition(".")[2])
        return [quad.triple for quad in ox.parse(self.files[iri], syntax, base_iri=iri, rename_blank_nodes=True)]

    def manifest(self, iri):
        return rdflib.Graph().parse(data=ox.serialize(self.triples(iri), format=ox.RdfFormat.N_TRIPLES), format="nt")

    def cases(self, path):
        """Those of a manifest and of the manifests that it includes."""
        graph = self.manifest(ROOT + path)
        for included in graph.objects(None, MF.include):
            for iri in graph.items(included):
                yield from self.cases(iri.removeprefix(ROOT))
        for entries in graph.objects(None, MF.entries):
            for iri in graph.items(entries):
                kind = graph.value(iri, rdflib.RDF.type).removeprefix(MF)
                yield Case(f"{path.partition('/')[0]}/{iri.rpartition('#')[2]}", kind, graph.resource(iri))

    def dataset(self, node):
        """The triples of each graph that an action or a result describes."""
        default = [*node.objects(QT.data), *node.objects(UT.data)]
        graphs = {ox.DefaultGraph(): [triple for file in default for triple in self.triples(str(file.identifier))]}
        for file in node.objects(QT.graphData):
            graphs[ox.NamedNode(file.identifier)] = self.triples(str(file.identifier))
        for named in node.objects(UT.graphData):
            file = named.value(UT.graph)
            graphs[ox.NamedNode(named.value(rdflib.RDFS.label))] = self.triples(str(file.identifier))
        return graphs


def quads_of(graphs):
    return [ox.Quad(*triple, name) for name, triples in graphs.items() for triple in triples]


def comparable(quads):
    """The quads up to the labels of blank nodes and the spelling of values: 1.0 is 1.00."""
    store = ox.Store()
    store.extend(quads)
    dataset = ox.Dataset(store)
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)
