"""The 14 queries of LUBM give their reference answers: in our store, on an Oxigraph server and on Virtuoso."""

import os

import pytest

from lwonto_store import Answering, Data, Ontology, OntologyStore, push
from lwonto_store.errors import RemoteError
from lwonto_store.integration.data.connection import PASSWORD, USER
from lwonto_store.ntriples.document import Document
from tests.integration import lubm
from tests.integration.data import servers

GRAPH = "urn:lubm"
thorough = pytest.mark.skipif(not os.environ.get("THOROUGH_TESTS"), reason="it takes long; set THOROUGH_TESTS=1")


@pytest.fixture(scope="module")
def folder(corpus):
    return corpus / "lubm"


@pytest.fixture(scope="module")
def answering(folder):
    return Answering(Ontology.read(folder / "univ-bench.ttl"), "el")


def wrong_answers(answering, folder, data):
    found = {number: answering.query(lubm.query(folder, number), data) for number in lubm.NUMBERS}
    return [n for n, each in found.items() if not each.complete or lubm.texts(each) != lubm.reference(folder, n)]


def test_in_our_store(answering, folder):
    store = OntologyStore()
    store.save(Document(lubm.data(folder)), None)
    assert wrong_answers(answering, folder, store) == []


@thorough
def test_on_an_oxigraph_server(answering, folder, tmp_path):
    with servers.oxigraph(tmp_path) as url:
        push(Document(lubm.data(folder)), f"{url}/store", GRAPH)
        data = Data.endpoint(f"{url}/query", GRAPH)
        assert wrong_answers(answering, folder, data) == []
        assert len(answering.query("CONSTRUCT { ?x a :Boss } { ?x a :Chair }", data)) == 15
        assert answering.query("ASK { ?x a :Chair }", data).boolean


@thorough
def test_on_virtuoso_which_cuts_long_answers_short(answering, folder, tmp_path, monkeypatch):
    monkeypatch.setenv(USER, "dba")
    monkeypatch.setenv(PASSWORD, "dba")
    monkeypatch.setattr(servers, "VIRTUOSO_ROWS", 4000)
    with servers.virtuoso(tmp_path) as url:
        lubm.load_into_virtuoso(url, GRAPH, lubm.data(folder))
        data = Data.endpoint(f"{url}/sparql", GRAPH)
        assert wrong_answers(answering, folder, data) == []
        with pytest.raises(RemoteError, match="would not keep their order"):
            answering.query("SELECT ?x { ?x a :UndergraduateStudent } ORDER BY DESC(?x)", data)
