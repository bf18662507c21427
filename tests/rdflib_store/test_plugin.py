import subprocess
import sys

import pytest
import rdflib
from rdflib import OWL, RDFS, BNode, Literal, Namespace
from rdflib.compare import isomorphic
from rdflib.plugins.sparql import prepareQuery

from lwonto_store.errors import ForbiddenError, InputError, UnknownGraphError
from lwonto_store.rdflib_store import LwontoStore
from lwonto_store.sparql.ontology_store import OntologyStore

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

EX = Namespace("http://example.org/zoo#")
ZOO = rdflib.URIRef("urn:lwonto:graph:zoo")
TURTLE = """
@prefix ex: <http://example.org/zoo#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
ex:Cat rdfs:subClassOf ex:Mammal ; rdfs:label "cat"@en .
ex:Mammal rdfs:subClassOf ex:Animal , [ a owl:Restriction ; owl:onProperty ex:mother ; owl:maxCardinality 1 ] .
"""
PROJECTION = "SELECT ?a ?b { BIND(lw:project(lwg:zoo, ex:Cat, ex:Animal) AS ?g) GRAPH ?g { ?a rdfs:subClassOf ?b } }"


@pytest.fixture
def dataset():
    dataset = rdflib.Dataset(store="Lwonto")
    dataset.graph(ZOO).parse(data=TURTLE)
    yield dataset
    dataset.close()


def test_a_dataset_answers_with_the_functions(dataset):
    assert list(dataset.query(PROJECTION)) == [(EX.Cat, EX.Animal)]
    assert dataset.query("ASK { FILTER(lw:implies(lwg:zoo, 'ex:Cat SubClassOf ex:Animal')) }").askAnswer
    graph = dataset.query(PROJECTION.replace("SELECT ?a ?b", "CONSTRUCT { ?b ex:above ?a }")).graph
    assert set(graph) == {(EX.Animal, EX.above, EX.Cat)}
    with pytest.raises(UnknownGraphError, match="Did you mean zoo"):
        dataset.query(PROJECTION.replace("lwg:zoo", "lwg:zooo"))


def test_parsing_a_file_makes_one_revision_that_outlasts_the_dataset(tmp_path):
    dataset = rdflib.Dataset(store="Lwonto")
    dataset.open(str(tmp_path / "data"))
    dataset.graph(ZOO).parse(data=TURTLE)
    assert isomorphic(dataset.graph(ZOO), rdflib.Graph().parse(data=TURTLE))
    dataset.close()
    with OntologyStore(tmp_path / "data") as store:
        assert [revision.triples for revision in store.log("zoo")] == [7]
        assert store.export("zoo").prefixes == {"ex": str(EX)}
    dataset.open(str(tmp_path / "data"))
    assert list(dataset.query(PROJECTION)) == [(EX.Cat, EX.Animal)]
    dataset.close()


def test_what_was_added_is_stored_when_the_process_ends_without_close(tmp_path):
    program = f"""
import rdflib
graph = rdflib.Graph("Lwonto", identifier="{ZOO}")
graph.open({str(tmp_path / "data")!r})
graph.parse(data={TURTLE!r})
"""
    subprocess.run([sys.executable, "-c", program], check=True)
    with OntologyStore(tmp_path / "data") as store:
        assert store.log("zoo")[0].triples == 7


def test_triples_behave_as_in_rdflibs_own_store_before_and_after_a_commit():
    def steps(dataset):
        one, two, node = dataset.graph(EX.one), dataset.graph(EX.two), BNode("a b")
        yield one.add((EX.a, EX.p, node)).add((node, EX.p, Literal("x", lang="en"))).add((EX.a, EX.q, Literal(1)))
        yield two.addN(
            [(EX.a, EX.q, Literal(1), two), (EX.b, EX.q, Literal("2020-01-01", datatype=rdflib.XSD.date), two)]
        )
        yield dataset.add((EX.c, EX.p, EX.d))
        yield one.remove((None, EX.q, None))
        yield one.add((EX.a, EX.q, Literal(1))).set((EX.a, EX.q, Literal(2)))
        yield one.remove((node, None, None))
        yield dataset.remove_graph(two)
        yield dataset.graph(EX.two).add((EX.e, EX.p, EX.f))
        yield dataset.remove((None, EX.p, None, None))

    def state(dataset):
        graphs = {graph.identifier: (len(graph), set(graph)) for graph in dataset.graphs()}
        return graphs, set(dataset.quads((EX.a, None, None, None))), (Literal(1), EX.p, None) in dataset

    for commit in (False, True):
        ours, theirs = rdflib.Dataset(store="Lwonto"), rdflib.Dataset()
        for _ in zip(steps(ours), steps(theirs), strict=True):
            if commit:
                ours.commit()
            assert state(ours) == state(theirs)
        ours.commit()
        assert state(ours) == state(theirs)


def test_rollback_discards_what_is_pending(dataset):
    dataset.commit()
    dataset.graph(ZOO).remove((None, None, None))
    dataset.rollback()
    assert len(dataset.graph(ZOO)) == 7


def test_a_write_by_either_route_is_seen_by_the_next_call(dataset):
    ask = "ASK { FILTER(lw:disjoint(lwg:zoo, ex:Cat, ex:Plant)) }"
    assert not dataset.query(ask)
    dataset.add((EX.Animal, OWL.disjointWith, EX.Plant, ZOO))
    assert dataset.query(ask)
    dataset.graph(ZOO).update("DELETE WHERE { ?a owl:disjointWith ?b }")
    assert not dataset.query(ask)
    assert len(dataset.store.ontology_store.log("zoo")) == 3


def test_the_default_graph_is_the_one_that_rdflib_means(dataset):
    count = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"
    dataset.add((EX.a, EX.p, EX.b))
    union = rdflib.Dataset(dataset.store, default_union=True)
    unnamed = rdflib.Graph(dataset.store)
    unnamed.update("INSERT DATA { ex:a ex:p 1, 2 }")
    graphs = dataset, dataset.graph(ZOO), unnamed, union
    assert [int(next(iter(graph.query(count))).n) for graph in graphs] == [1, 7, 2, 10]


def test_a_prepared_query_takes_bindings_and_namespaces(dataset):
    query = prepareQuery(
        "SELECT ?b { BIND(lw:project(lwg:zoo, ?a, z:Animal) AS ?g) GRAPH ?g { ?a rdfs:subClassOf ?b } }",
        initNs={"z": EX, "lw": "urn:lwonto:", "lwg": "urn:lwonto:graph:"},
    )
    assert list(dataset.query(query, initBindings={"a": EX.Cat})) == [(EX.Animal,)]
    zoo = dataset.graph(ZOO)
    restriction = next(zoo.subjects(OWL.onProperty))
    assert list(zoo.query("SELECT ?p { ?r owl:onProperty ?p }", initBindings={"r": restriction})) == [(EX.mother,)]
    zoo.update("INSERT { ?c rdfs:label ?text } WHERE {}", initBindings={"c": EX.Animal, "text": Literal('a"} #')})
    assert zoo.value(EX.Animal, RDFS.label) == Literal('a"} #')


def test_a_stored_prefix_comes_before_one_that_rdflib_binds_unasked():
    with OntologyStore() as store:
        store.update("PREFIX schema: <http://schema.org/> INSERT DATA { GRAPH lwg:a { schema:A a schema:B } }")
        dataset = rdflib.Dataset(LwontoStore(store))
        assert dataset.query("ASK { GRAPH lwg:a { schema:A a schema:B } }")
        dataset.close()
        assert "a" in store


def test_a_new_graph_keeps_a_prefix_that_rdflib_has_by_default(dataset):
    dataset.graph(ZOO).parse(data="@prefix foaf: <http://xmlns.com/foaf/0.1/> . foaf:Person a foaf:Agent .")
    assert sorted(dataset.store.ontology_store.export("zoo").prefixes) == ["ex", "foaf"]


def test_opening_a_directory_does_not_discard_triples_in_memory(dataset, tmp_path):
    with pytest.raises(InputError, match="open the directory before"):
        dataset.open(str(tmp_path / "data"))
    assert len(dataset.graph(ZOO)) == 7


def test_allow_hosts_guards_load(dataset, tmp_path):
    dataset.store.allow_hosts = ()
    with pytest.raises(ForbiddenError):
        dataset.update(f"LOAD <{tmp_path.as_uri()}/a.ttl>")


def test_an_rdflib_endpoint_app_serves_the_functions(dataset):
    rdflib_endpoint = pytest.importorskip("rdflib_endpoint", reason="needs the extra [endpoint]")
    from fastapi.testclient import TestClient

    client = TestClient(rdflib_endpoint.SparqlEndpoint(graph=dataset, enable_update=True))

    def rows(query):
        response = client.get("/", params={"query": query}, headers={"Accept": "application/sparql-results+json"})
        return [[cell["value"] for cell in row.values()] for row in response.json()["results"]["bindings"]]

    assert rows(PROJECTION) == [[str(EX.Cat), str(EX.Animal)]]
    assert rows("SELECT (lw:terms(?c) AS ?all) { GRAPH lwg:zoo { ?c rdfs:label [] } }") == [[str(EX.Cat)]]
    update = "INSERT { GRAPH lwg:new { ?s ?p ?o } } WHERE { BIND(lw:closure(lwg:zoo) AS ?g) GRAPH ?g { ?s ?p ?o } }"
    assert client.post("/", data={"update": update}).status_code == 204
    assert (EX.Cat, RDFS.subClassOf, EX.Animal, rdflib.URIRef("urn:lwonto:graph:new")) in dataset
    failure = client.get("/", params={"query": PROJECTION.replace("ex:Cat", "ex:Catt")})
    assert failure.status_code == 400
    assert "Catt" in failure.json()["message"]


@pytest.mark.parametrize("datatype", ["nonNegativeInteger", "integer", "int"])
def test_a_literal_is_read_back_as_it_was_added(datatype):
    graph = rdflib.Graph(LwontoStore(), rdflib.URIRef("urn:x:g"))
    node, predicate = rdflib.BNode(), rdflib.OWL.minCardinality
    for value in (rdflib.Literal("02", datatype=rdflib.XSD[name], normalize=False) for name in ("byte", datatype)):
        graph.set((node, predicate, value))
        assert list(graph.objects(node, predicate)) == [value]
        graph.commit()
        assert list(graph) == [(node, predicate, value)]
    graph.remove((node, predicate, value))
    graph.commit()
    assert len(graph) == 0
