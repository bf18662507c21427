import json
from xml.etree import ElementTree

import pyoxigraph as ox
import pytest
import rdflib

from lwonto_store.server.messages import Fields
from tests.server.running import MAIN_ANSWER, MAIN_JOB

CONSTRUCT = "CONSTRUCT { ?a rdfs:subClassOf ?b } { GRAPH lwg:pmg { ?a rdfs:subClassOf ?b } }"
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")


def test_the_main_job_gives_the_disjointness_that_neither_graph_states(server):
    assert [set(row) for row in server.rows(MAIN_JOB)] == [MAIN_ANSWER]


def test_a_query_is_decoded_once_by_get_by_form_and_by_direct_post(server):
    query = r'SELECT ?x { BIND("100%25 a+b é \\x41 &=" AS ?x) }'
    responses = [
        server.http.get("/sparql", params={"query": query}),
        server.query(query),
        server.http.post("/sparql", content=query, headers={"Content-Type": "application/sparql-query; charset=UTF-8"}),
    ]
    assert {each.json()["results"]["bindings"][0]["x"]["value"] for each in responses} == {r"100%25 a+b é \x41 &="}


def test_a_stray_percent_sign_stays_as_it_is():
    assert Fields(b"a=5%+%zz%41%4&b=%5Cn\\n%C3%A9\xc3\xa9&c") == {"a": ["5% %zzA%4"], "b": ["\\n\\néé"], "c": [""]}


@pytest.mark.parametrize(
    ("accept", "chosen"),
    [
        ("*/*", "application/sparql-results+json"),
        ("application/json", "application/json"),
        ("application/sparql-results+xml", "application/sparql-results+xml"),
        ("text/csv;q=0.5, text/tab-separated-values", "text/tab-separated-values"),
        ("text/*", "text/csv"),
        ("*/*, text/csv", "text/csv"),
        ("application/sparql-results+json;q=0, */*;q=0.1", "application/sparql-results+xml"),
        ("text/html, image/gif, *; q=.2", "application/sparql-results+json"),
    ],
)
def test_rows_come_in_the_form_that_is_accepted_best(server, accept, chosen):
    response = server.query("SELECT (42 AS ?n) {}", {"Accept": accept})
    assert response.headers["content-type"].partition(";")[0] == chosen
    assert "42" in response.text


@pytest.mark.parametrize(
    "media_type", ["text/turtle", "application/rdf+xml", "application/n-triples", "application/ld+json"]
)
def test_a_graph_comes_in_each_syntax(server, media_type):
    response = server.query(CONSTRUCT, {"Accept": media_type})
    assert len(list(ox.parse(response.content, ox.RdfFormat.from_media_type(media_type)))) == 3


def test_a_form_that_cannot_hold_the_result_is_refused_with_those_that_can(server):
    response = server.query(CONSTRUCT, {"Accept": "text/csv"})
    assert response.status_code == 406
    assert "text/turtle" in response.text


def test_dataset_parameters_replace_from(server):
    sizes = {row["name"]: row["triples"] for row in server.http.get("/graphs").json()}
    query = "SELECT (COUNT(*) AS ?n) FROM lwg:apo { ?s ?p ?o }"
    assert server.rows(query) == [(str(sizes["apo"]),)]
    assert server.rows(query, **{"default-graph-uri": "urn:lwonto:graph:pmg"}) == [(str(sizes["pmg"]),)]
    named = ["urn:lwonto:graph:apo", "urn:lwonto:graph:music"]
    found = server.rows("SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g", **{"named-graph-uri": named})
    assert found == [(each,) for each in named]


def test_an_update_takes_a_dataset_and_a_message_and_makes_a_revision(server, name):
    text = f"INSERT {{ GRAPH lwg:{name} {{ ?a owl:disjointWith ?b }} }} WHERE {{ ?a owl:disjointWith ?b }}"
    fields = {"using-graph-uri": "urn:lwonto:graph:apo", "message": "copied"}
    headers = {"Content-Type": "application/sparql-update"}
    assert server.http.post("/sparql", params=fields, content=text, headers=headers).status_code == 204
    [row] = server.http.get("/history", params={"graph": name}).json()
    assert (row["revision"], row["triples"], row["message"]) == (1, 1, "copied")


def test_a_kept_result_is_dropped_by_a_write_on_any_route(server, name):
    query = f"SELECT (COUNT(*) AS ?n) {{ GRAPH lwg:{name} {{ ?s ?p ?o }} }}"
    writes = [
        lambda: server.put(name, "<urn:a> <urn:p> 1 ."),
        lambda: server.update(f"INSERT DATA {{ GRAPH lwg:{name} {{ <urn:a> <urn:p> 2 }} }}"),
        lambda: server.call("minimize", operands=["apo"], into=name),
        lambda: server.http.post("/restore", params={"graph": name, "revision": 1}),
        lambda: server.http.delete("/store", params={"graph": name}),
    ]
    for write in writes:
        before = server.rows(query)
        assert server.rows(query) == before
        assert write().is_success
        assert server.rows(query) != before


@pytest.mark.parametrize("call", ["RAND()", "struuid ()", "NOW()", "UUID #\n()", "BNODE()"])
def test_a_result_that_differs_each_time_is_never_kept(server, call):
    assert len({server.query(f"SELECT ({call} AS ?x) {{}}").text for _ in range(3)}) == 3


def test_the_service_description_lists_the_functions_and_the_graphs(server):
    graph = rdflib.Graph().parse(data=server.http.get("/sparql").text, format="turtle")
    assert rdflib.URIRef("urn:lwonto:project") in graph.objects(None, SD.extensionFunction)
    assert rdflib.URIRef("urn:lwonto:terms") in graph.objects(None, SD.extensionAggregate)
    assert rdflib.URIRef("urn:lwonto:graph:apo") in graph.objects(None, SD["name"])
    assert list(graph.objects(None, SD.endpoint)) == [rdflib.URIRef(f"{server.url}/sparql")]


@pytest.mark.parametrize(
    ("request_", "status", "said"),
    [
        ({"data": {"query": "SELECT * {\n ?s ?p }"}}, 400, "line 2"),
        ({"data": {"query": "ASK { BIND(lw:minimize(lwg:apoo) AS ?g) }"}}, 404, "Did you mean apo"),
        ({"data": {"query": "ASK { BIND(lw:project(lwg:apo, mo:Lable) AS ?g) }"}}, 400, "mo:Label"),
        ({"data": {"query": ["ASK {}", "ASK {}"]}}, 400, "2 times"),
        ({"data": {"query": "ASK {}", "update": "CLEAR DEFAULT"}}, 400, "both"),
        ({"data": {"query": "DROP ALL"}}, 400, "update"),
        ({"data": {"other": "x"}}, 400, "neither"),
        ({"data": {"query": "ASK {}", "default-graph-uri": "no iri"}}, 400, "IRI"),
        ({"data": {"query": "ASK {}", "prefix": "x: http://e/> DROP"}}, 400, "prefix"),
        ({"data": {"update": "CLEAR DEFAULT"}, "headers": {"If-Match": '"0"'}}, 400, "If-Match"),
        ({"content": b"ASK {} #\xff", "headers": {"Content-Type": "application/sparql-query"}}, 400, "UTF-8"),
        ({"content": "ASK {}", "headers": {"Content-Type": "text/plain"}}, 415, "application/sparql-query"),
    ],
)
def test_a_bad_request_gets_one_message_that_names_the_cause(server, request_, status, said):
    response = server.http.post("/sparql", **request_)
    assert (response.status_code, said in response.text) == (status, True), response.text


def test_an_error_is_json_for_a_client_that_asks_for_json(server):
    assert "empty" in server.query("", {"Accept": "application/json"}).json()["error"]


def test_an_unknown_route_or_method_says_where_to_look(server):
    assert (server.http.get("/nowhere").status_code, "/docs" in server.http.get("/nowhere").text) == (404, True)
    refused = server.http.put("/sparql")
    assert (refused.status_code, refused.headers["allow"]) == (405, "GET, POST, HEAD, OPTIONS")


def test_a_query_tells_its_warnings(server):
    query = 'ASK { FILTER(lw:implies(lwg:apo, "mo:Unheard SubClassOf foaf:Agent")) }'
    assert "mo:Unheard" in server.query(query).headers["lwonto-warning"]
    line, _, body = server.query(query, {"Prefer": "lwonto-notes"}).content.partition(b"\n")
    assert "mo:Unheard" in json.loads(line)["warnings"][0]
    assert json.loads(body)["boolean"] is False


def test_the_endpoint_is_the_base_of_relative_iris(server, name):
    query = "SELECT (<here> AS ?x) {}"
    assert server.rows(query) == [(f"http://127.0.0.1:{server.port}/here",)]
    assert server.rows(query, headers={"Host": "localhost", "X-Forwarded-Proto": "https"}) == [
        ("https://localhost/here",)
    ]
    assert server.rows(f"BASE <http://example.org/> {query}") == [("http://example.org/here",)]
    assert server.update(f"INSERT DATA {{ GRAPH lwg:{name} {{ <s> <p> <#o> }} }}").is_success
    assert server.ask(f"ASK {{ GRAPH lwg:{name} {{ <s> <p> <http://127.0.0.1:{server.port}/sparql#o> }} }}")


@pytest.mark.parametrize("code", ["0001", "001F", "FFFE"])
def test_results_that_xml_cannot_hold_are_refused_with_another_format(server, code):
    query = f'SELECT ("a\\u{code}" AS ?x) {{}}'
    refused = server.query(query, format="xml")
    assert (refused.status_code, f"U+{code}" in refused.text, "json" in refused.text) == (406, True, True)
    assert server.rows(query) == [("a" + chr(int(code, 16)),)]


def test_a_carriage_return_survives_an_xml_parser(server):
    results = ElementTree.fromstring(server.query(r'SELECT ("a\r\nb" AS ?x) {}', format="xml").content)
    assert results.findtext(".//{*}literal") == "a\r\nb"
