"""What is found around a term does not depend on how the lines of a document are ordered."""

import random

import pytest

from lwonto_store.files.read import read_document
from lwonto_store.ntriples.around import Surroundings

TEXT = b"""@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:o a owl:Ontology ; rdfs:comment "header" .
:A rdfs:label "has _:b in it" ; rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue "restriction" ] .
:B rdfs:label "other" ; rdfs:seeAlso _:shared ; rdfs:comment <<( :B a owl:Ontology )>> .
[] owl:annotatedSource :A ; rdfs:comment "lone" .
[] owl:annotatedSource :B ; rdfs:comment "not of A" .
_:shared owl:annotatedSource :C ; rdfs:comment "pointed to" .
_:inner owl:annotatedSource :A ; rdfs:comment "inner" .
[] owl:annotatedSource _:inner ; rdfs:comment "nested" .
"""


@pytest.mark.parametrize("seed", [None, 1, 2])
def test_a_term_gets_its_own_blank_nodes_in_any_order_of_lines(seed):
    document = read_document(TEXT)
    lines = document.ntriples.splitlines(keepends=True)
    if seed:
        random.Random(seed).shuffle(lines)
    surroundings = Surroundings(document._replace(ntriples=b"".join(lines)))

    def literals(name):
        return set(surroundings.around([f"http://example.org/{name}"]).decode().split('"')[1::2])

    assert literals("A") == {"header", "has _:b in it", "restriction", "lone", "inner", "nested"}
    assert literals("B") == {"header", "other", "not of A", "pointed to"}
    assert literals("C") == {"header", "pointed to"}
