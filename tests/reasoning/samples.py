"""Small ontologies written in a line."""

from lwonto_store import Ontology
from lwonto_store.integration.data import Data

E = "http://e.org/"
HEAD = f"""@prefix : <{E}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""


def turtle(text):
    return Ontology.read((HEAD + text).encode())


def data(text):
    return Data.of(turtle(text).document())


def functional(text):
    head = f"Prefix(:=<{E}>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)"
    return Ontology.read(f"{head}\nOntology({text})".encode())


def local(iris):
    return {iri.rpartition("/")[2].rpartition("#")[2] for iri in iris}
