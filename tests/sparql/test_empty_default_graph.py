"""A query on an empty default graph is told where the triples are."""

import pytest

from lwonto_store import OntologyStore
from tests.fixtures import lwonto
from tests.server.running import Server
from tests.store.triples import hierarchy

ALL = "SELECT * { ?s ?p ?o }"
IN_O = "GRAPH lwg:o { ?s ?p ?o }"


@pytest.fixture
def store():
    with OntologyStore() as store:
        store.save(hierarchy(3), "o")
        store.update("CREATE GRAPH lwg:hollow")
        yield store


def warnings(store, text, **options):
    told = []
    store.query(text, warn=told.append, **options)
    return [warning for warning in told if "default graph" in warning]


@pytest.mark.parametrize(
    "text",
    [
        ALL,
        "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }",
        "ASK { FILTER EXISTS { ?s ?p ?o } }",
        "CONSTRUCT WHERE { ?s ?p ?o }",
        "DESCRIBE ex:C1",
        f"DESCRIBE ?s {{ {IN_O} }}",
        f"SELECT * {{ {IN_O} ?s rdfs:label ?label }}",
        f"SELECT * {{ {IN_O} {{ SELECT ?s {{ {{ ?s a ?a }} UNION {{ ?a a ?s }} }} }} }}",
    ],
)
def test_a_query_that_depends_on_the_empty_default_graph_is_told_of_the_graphs_with_triples(store, text):
    (warning,) = warnings(store, text)
    assert "default graph, which is empty" in warning and "are: o. " in warning


@pytest.mark.parametrize(
    "text",
    [
        "SELECT (1 AS ?n) {}",
        "SELECT * { GRAPH ?g { ?s a ex:Nothing } . }",
        "SELECT * FROM lwg:o { ?s ?p ?o }",
        "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }",
        f"SELECT * {{ {IN_O} . OPTIONAL {{ ?s a ?class }} FILTER NOT EXISTS {{ ?o a ?s }} MINUS {{ ?s a ?o }} }}",
        "SELECT * { BIND(lw:closure(lwg:o) AS ?g) GRAPH ?g { ?s ?p ?o } }",
        "SELECT * { BIND(lw:entailed(lwg:o, lw:default) AS ?g) GRAPH ?g { ?s a ex:C1 } }",
    ],
)
def test_a_query_that_reads_elsewhere_is_not_warned(store, text):
    assert not warnings(store, text)


def test_there_is_no_warning_with_a_dataset_a_filled_default_graph_or_an_empty_store(store):
    assert not warnings(store, ALL, default_graphs=["urn:lwonto:graph:o"])
    store.update("INSERT DATA { ex:a ex:p 1 }")
    assert not warnings(store, "SELECT * { ?s a ex:Nothing }")
    store.update("CLEAR DEFAULT")
    assert warnings(store, ALL)
    store.drop("o")
    assert not warnings(store, ALL)


def test_only_a_few_of_many_graphs_are_named(store):
    for n in range(9):
        store.save(hierarchy(1), f"g{n}")
    assert "g0, g1, g2, g3, g4 and others." in warnings(store, ALL)[0]


def test_the_command_and_the_endpoint_both_warn(tmp_path, examples):
    lwonto("--store", tmp_path / "store", "load", examples / "music.ttl", "--as", "o")
    here = lwonto("--store", tmp_path / "store", "query", ALL)
    assert here.status == 0 and "which is empty" in here.err and "FROM <urn:lwonto:graph:o>" in here.err
    with Server(tmp_path) as server:
        for _ in range(2):  # The second answer may come from the cache.
            assert "are: o. " in server.query(ALL).headers["Lwonto-Warning"]
        assert lwonto("--server", server.url, "query", ALL) == here
