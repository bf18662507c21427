"""The clients that people already use, against a running server."""

import json
import shutil
import subprocess

import httpx
import pytest
import rdflib
import SPARQLWrapper
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore

from tests.server.running import MAIN_ANSWER, MAIN_JOB, oxigraph_server


@pytest.mark.parametrize("method", [SPARQLWrapper.GET, SPARQLWrapper.POST])
@pytest.mark.parametrize("encoding", [SPARQLWrapper.URLENCODED, SPARQLWrapper.POSTDIRECTLY])
def test_sparqlwrapper_queries_and_updates(server, name, method, encoding):
    def send(text, format=SPARQLWrapper.XML, method=method):
        client = SPARQLWrapper.SPARQLWrapper(f"{server.url}/sparql", returnFormat=format)
        client.setMethod(method)
        client.setRequestMethod(encoding)
        client.setQuery(text)
        return client.query()

    [row] = send(MAIN_JOB, SPARQLWrapper.JSON).convert()["results"]["bindings"]
    assert {cell["value"] for cell in row.values()} == MAIN_ANSWER
    assert len(send(MAIN_JOB).convert().getElementsByTagName("result")) == 1
    send(f"INSERT DATA {{ GRAPH lwg:{name} {{ <urn:a> <http://example.org/p> 'é' }} }}", method=SPARQLWrapper.POST)
    construct = f"CONSTRUCT {{ ?s ?p ?o }} {{ GRAPH lwg:{name} {{ ?s ?p ?o }} }}"
    for format in (SPARQLWrapper.XML, SPARQLWrapper.JSONLD):
        assert list(send(construct, format).convert().objects()) == [rdflib.Literal("é")]
    with pytest.raises(SPARQLWrapper.SPARQLExceptions.QueryBadFormed):
        send("SELECT")


def test_rdflibs_update_store_reads_and_writes(server, name):
    store = SPARQLUpdateStore(f"{server.url}/sparql", f"{server.url}/sparql")
    graph = rdflib.Graph(store, rdflib.URIRef(f"urn:lwonto:graph:{name}"))
    cat, pet, animal = (rdflib.URIRef(f"urn:{word}") for word in ("cat", "pet", "animal"))
    graph.add((cat, rdflib.RDFS.subClassOf, pet))
    graph.addN([(pet, rdflib.RDFS.subClassOf, animal, graph)])
    assert len(graph) == 2
    question = f"ASK {{ FILTER(lw:subClassOf(lwg:{name}, <urn:cat>, <urn:animal>)) }}"
    assert graph.query(question).askAnswer
    graph.remove((pet, None, None))
    assert list(graph) == [(cat, rdflib.RDFS.subClassOf, pet)]
    assert not graph.query(question).askAnswer
    assert [set(map(str, row)) for row in graph.query(MAIN_JOB)] == [MAIN_ANSWER]


@pytest.mark.skipif(not shutil.which("curl"), reason="needs curl")
def test_curl_uploads_derives_and_queries_with_its_default_headers(server, name, examples):
    def curl(path, *options):
        command = ["curl", "--silent", "--fail", "--noproxy", "*", *options, server.url + path]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    assert json.loads(curl(f"/store?graph={name}", "-T", examples / "music.ttl"))["revision"] == 1
    assert not json.loads(curl(f"/store?graph={name}", "-XPUT", "--data-binary", f"@{examples}/music.ttl"))["changed"]
    assert "mo:Label" in curl("/operations/union", "-d", json.dumps({"operands": ["agents", name]}))
    table = curl("/sparql", "--data-urlencode", f"query={MAIN_JOB}", "-H", "Accept: text/csv")
    assert set(table.split()[1].split(",")) == MAIN_ANSWER


def test_a_client_that_offers_http2_as_java_does_has_its_body_read(server):
    offer = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AAMAAABk"}
    for padding in (0, 500_000, 1):
        assert server.query("ASK {}" + " " * padding, offer).json()["boolean"]
        assert server.http.get("/graphs", headers=offer).is_success


def test_the_real_oxigraph_server_calls_our_functions_through_service(server, tmp_path):
    prefixes = {
        "lw": "urn:lwonto:",
        "lwg": "urn:lwonto:graph:",
        "mo": "http://purl.org/ontology/mo/",
        "owl": rdflib.OWL,
    }
    prologue = "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in prefixes.items())
    query = f"{prologue} SELECT ?a ?b {{ SERVICE <{server.url}/sparql> {{ {MAIN_JOB} }} }}"
    with oxigraph_server(tmp_path) as port:
        response = httpx.post(f"http://127.0.0.1:{port}/query", data={"query": query}, trust_env=False)
    [row] = response.json()["results"]["bindings"]
    assert {cell["value"] for cell in row.values()} == MAIN_ANSWER


def test_a_browser_shows_the_docs_with_no_internet_and_cannot_write_from_another_origin(server, name):
    playwright = pytest.importorskip("playwright.sync_api", reason="needs playwright")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs chromium")
    asked = []

    def only_ours(route):
        asked.append(route.request.url)
        return route.continue_() if f":{server.port}/" in route.request.url else route.abort()

    with playwright.sync_playwright() as tools:
        page = tools.chromium.launch(executable_path=chromium).new_page()
        page.route("**/*", only_ours)
        page.goto(f"{server.url}/docs")
        page.get_by_text("/operations/project").first.wait_for()
        assert page.locator(".errors-wrapper").count() == 0
        assert all(url.startswith(server.url) for url in asked)
        post = "([url, update]) => fetch(url, {method: 'POST', mode: 'no-cors', body: new URLSearchParams({update})})"
        page.evaluate(post, [f"http://localhost:{server.port}/sparql", f"CREATE GRAPH lwg:{name}"])
        assert name not in server.names()
        page.evaluate(post, [f"{server.url}/sparql", f"CREATE GRAPH lwg:{name}"])
        assert name in server.names()
