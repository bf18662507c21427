"""`serve --sources`: a federation is an endpoint that other programs can use, under the server's guards and limits."""

import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from types import SimpleNamespace

import httpx
import pyoxigraph as ox
import pytest
import rdflib
import SPARQLWrapper
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from tests.server.running import LWONTO, Server, environment, oxigraph_server, wait_until
from tests.server.sources import PREFIX, ask, cells, listing, source

M = rdflib.Namespace("http://m/")
SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
ONTOLOGY = f"{PREFIX} :Novel <{rdflib.RDFS.subClassOf}> :Book ."
PATTERN = "?work a <http://m/Book> ; <http://m/price> ?price"
PRICES = f"SELECT ?work ?price {{ {PATTERN} }}"
TOKEN = {"Authorization": "Bearer sesame"}


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """`all` has a library in a file and a shop at an endpoint, and `shop` has that alone. No host is allowed."""
    folder = tmp_path_factory.mktemp("served")
    (folder / "ontology.ttl").write_text(ONTOLOGY)
    (folder / "library.ttl").write_text(PREFIX + ':emma a :Novel ; :title "Émma" . :walden a :Book .')
    with source(":emma :price 9 . :pen :price 1 .") as shop:
        listing(folder, shop=shop.url).rename(folder / "shop.toml")
        listing(folder, "ontology = 'ontology.ttl'", library={"data": "library.ttl"}, shop=shop.url)
        files = "--sources", "all=sources.toml", "--sources", "shop=shop.toml"
        with Server(folder, *files, "--max-nesting", "20", "--max-result-bytes", "100K", token="sesame") as server:
            yield SimpleNamespace(server=server, shop=shop, url=f"{server.url}/sources/all/sparql")


def test_each_name_answers_from_its_own_sources_under_their_ontology(served):
    response = ask(served.server, PRICES)
    assert cells(response) == ["emma 9"] and response.headers["Lwonto-Complete"] == "yes"
    assert cells(ask(served.server, PRICES, provenance="true")) == ["emma 9 library shop"]
    assert cells(ask(served.server, PRICES, reasoner="el")) == ["emma 9"]
    assert cells(ask(served.server, PRICES, "shop")) == []
    assert cells(ask(served.server, "SELECT ?work { ?work :price 1 }", "shop")) == ["pen"]
    assert served.url in served.server.log
    unknown = ask(served.server, PRICES, "other")
    assert unknown.status_code == 404 and "all" in unknown.text and "shop" in unknown.text


def test_a_stored_ontology_replaces_that_of_the_file(served, name):
    served.server.put(name, f"{PREFIX} :price <{rdflib.RDFS.domain}> :Book .", TOKEN)
    assert cells(ask(served.server, PRICES, ontology=name)) == ["emma 9", "pen 1"]


def test_many_clients_may_ask_at_once(served):
    def price(number):
        return cells(ask(served.server, f"SELECT ({number} + ?price AS ?sum) {{ {PATTERN} }}"))

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(price, range(24))) == [[str(9 + number)] for number in range(24)]


@pytest.mark.parametrize("method", [SPARQLWrapper.GET, SPARQLWrapper.POST])
@pytest.mark.parametrize("encoding", [SPARQLWrapper.URLENCODED, SPARQLWrapper.POSTDIRECTLY])
def test_sparqlwrapper_needs_only_the_url(served, method, encoding):
    def send(text, format):
        client = SPARQLWrapper.SPARQLWrapper(served.url, returnFormat=format)
        client.setMethod(method)
        client.setRequestMethod(encoding)
        client.setQuery(text)
        return client.queryAndConvert()

    assert [row["price"]["value"] for row in send(PRICES, SPARQLWrapper.JSON)["results"]["bindings"]] == ["9"]
    assert len(send(PRICES, SPARQLWrapper.XML).getElementsByTagName("result")) == 1
    assert send(PRICES, SPARQLWrapper.CSV).split() == [b"work,price", b"http://m/emma,9"]
    assert send('ASK { ?work <http://m/title> "Émma" }', SPARQLWrapper.JSON)["boolean"]
    for format in (SPARQLWrapper.XML, SPARQLWrapper.JSONLD):
        assert set(send(f"CONSTRUCT WHERE {{ {PATTERN} }}", format).objects()) == {M.Book, rdflib.Literal(9)}


@pytest.mark.parametrize("method", ["GET", "POST", "POST_FORM"])
@pytest.mark.parametrize("kind", ["graph", "named by the URL", "dataset"])
def test_rdflibs_store_needs_only_the_url(served, method, kind):
    store = SPARQLStore(served.url, method=method)
    identifier = served.url if kind == "named by the URL" else None
    graph = rdflib.Dataset(store) if kind == "dataset" else rdflib.Graph(store, identifier)
    assert [tuple(row) for row in graph.query(PRICES)] == [(M.emma, rdflib.Literal(9))]
    assert not list(graph.query(PRICES, initBindings={"work": M.pen}))
    assert set(graph.subjects(rdflib.RDF.type, M.Book)) == {M.emma, M.walden}
    assert graph.value(M.emma, M.title) == rdflib.Literal("Émma")
    assert (M.pen, M.price, rdflib.Literal(1)) in graph and (M.pen, rdflib.RDF.type, M.Book) not in graph
    assert len(graph) == len(list(graph.triples((None, None, None)))) == 6
    assert list(store.contexts()) == []


def test_the_real_oxigraph_server_needs_only_the_url_for_service(served, tmp_path):
    query = f"SELECT ?price {{ VALUES ?work {{ <http://m/emma> }} SERVICE <{served.url}> {{ {PATTERN} }} }}"
    with oxigraph_server(tmp_path) as port:
        assert cells(httpx.post(f"http://127.0.0.1:{port}/query", data={"query": query}, trust_env=False)) == ["9"]


def test_a_federation_is_a_source_of_another(served, tmp_path):
    with Server(tmp_path, "--sources", f"all={listing(tmp_path, inner=served.url)}") as outer:
        assert cells(ask(outer, PRICES)) == ["emma 9"]


def test_it_has_a_default_graph_and_no_other(served):
    either = ask(served.server, "SELECT * { { :pen :price ?price } UNION { GRAPH ?g { ?s :price ?price } } }")
    assert cells(either) == ["1"] and "no named graphs" in either.headers["Lwonto-Warning"]
    assert sorted(either.json()["head"]["vars"]) == ["g", "price", "s"]
    assert cells(ask(served.server, f"SELECT ?price FROM <> {{ {PATTERN} }}")) == ["9"]
    for refused in (
        ask(served.server, PRICES, **{"default-graph-uri": "urn:other"}),
        ask(served.server, PRICES, **{"named-graph-uri": "urn:other"}),
        ask(served.server, "ASK FROM <urn:other> {}"),
    ):
        assert refused.status_code == 400 and "has no graph <urn:other>" in refused.text


def test_it_is_described_as_what_it_is(served):
    def description(url):
        return rdflib.Graph().parse(data=served.server.http.get(url).text, format="turtle")

    own = description(served.url)
    assert set(own.objects(None, SD.endpoint)) == {rdflib.URIRef(served.url)}
    assert set(own.objects(None, SD.supportedLanguage)) == {SD.SPARQL11Query}
    assert (None, SD.extensionFunction, None) not in own
    assert (None, rdflib.RDFS.seeAlso, rdflib.URIRef(served.url)) in description("/sparql")
    route = served.server.http.get("/openapi.json").json()["paths"]["/sources/{federation}/sparql"]
    assert {"federation", "query", "partial", "same_as"} <= {each["name"] for each in route["get"]["parameters"]}
    assert "application/sparql-update" not in route["post"]["requestBody"]["content"]


def test_the_guards_and_limits_hold(served):
    server, insert = served.server, "INSERT DATA { <urn:a> <urn:b> <urn:c> }"
    assert server.http.post(served.url, data={"update": insert}, headers=TOKEN).status_code == 403
    assert not server.ask("ASK { <urn:a> ?p ?o }")
    assert server.http.put(served.url, headers=TOKEN).status_code == 405
    assert ask(server, PRICES, headers={"Host": "other.example"}).status_code == 403
    assert ask(server, PRICES, sources="[sources.a]\ndata = 'a'").status_code == 400
    assert ask(server, "ASK " + "{" * 21 + "}" * 21).status_code == 413
    numbers = " ".join(map(str, range(100)))
    assert ask(server, f"SELECT * {{ VALUES ?a {{ {numbers} }} VALUES ?b {{ {numbers} }} }}").status_code == 413


def test_no_other_request_may_reach_a_served_source(served):
    before, service = len(served.shop.queries), f"ASK {{ SERVICE <{served.shop.url}> {{ ?s ?p ?o }} }}"
    assert served.server.query(service).status_code == 403
    assert served.server.query(PRICES, sources=f"[sources.a]\nendpoint = '{served.shop.url}'").status_code == 403
    assert ask(served.server, service).status_code == 400
    assert ask(served.server, PRICES, reasoner=served.shop.url).status_code == 403
    assert len(served.shop.queries) == before


@pytest.mark.parametrize("route", ["served", "listed in the request"])
def test_the_vocabulary_is_remembered_and_the_result_is_not(tmp_path, route):
    with source(":emma a :Novel ; :price 9 .") as shop:
        text = listing(tmp_path, "ontology = 'books'", shop=shop.url).read_text()
        (tmp_path / "books").write_text(ONTOLOGY)
        with Server(tmp_path, "--sources", "all=sources.toml", "--allow-host", shop.address) as server:
            server.put("books", ONTOLOGY)

            def prices():
                shop.queries.clear()
                found = cells(ask(server, PRICES) if route == "served" else server.query(PRICES, sources=text))
                return found, any("GROUP_CONCAT" in each for each in shop.queries)

            assert prices() == (["emma 9"], True)
            shop.store.load(PREFIX + ":ivanhoe a :Novel ; :price 5 .", ox.RdfFormat.TURTLE)
            assert prices() == (["emma 9", "ivanhoe 5"], False)


def test_an_answer_says_when_it_may_be_incomplete(tmp_path):
    with (
        source(f":emma a :Book ; <{rdflib.OWL.sameAs}> :item1 . :item1 :price 9 .") as shop,
        Server(tmp_path, "--sources", f"all={listing(tmp_path, shop=shop.url)}") as server,
    ):
        plain, linked = ask(server, PRICES), ask(server, PRICES, same_as="true")
        assert [ask(server, PRICES, require_complete=each).status_code for each in ("true", "True")] == [422, 422]
    assert (cells(plain), plain.headers["Lwonto-Complete"]) == ([], "no")
    assert "sameAs" in plain.headers["Lwonto-Warning"]
    assert (cells(linked), linked.headers["Lwonto-Complete"]) == (["emma 9"], "yes")


def test_stored_graphs_are_read_as_they_are_now(tmp_path):
    with Server(tmp_path) as server:
        server.put("books", ONTOLOGY)
        server.put("facts", PREFIX + ":emma a :Novel ; :price 9 . :odyssey a :Epic ; :price 5 .")
    listing(tmp_path, "ontology = 'books'", here={"data": "facts"})
    with Server(tmp_path, "--sources", "all=sources.toml") as server:
        assert cells(ask(server, PRICES)) == ["emma 9"]
        server.put("books", ONTOLOGY.replace("Novel", "Epic"))
        assert cells(ask(server, PRICES)) == ["odyssey 5"]
        server.http.delete("/store?graph=facts")
        assert (dropped := ask(server, PRICES)).status_code == 503 and "facts is no stored graph" in dropped.text
        server.put("facts", PREFIX + ":iliad a :Epic ; :price 4 .")
        assert cells(ask(server, PRICES)) == ["iliad 4"]


@pytest.mark.parametrize("way", ["hangs", "hangs with a longer time-out of its own", "asks to wait"])
def test_a_source_that_does_not_answer_is_named_before_the_request_times_out(tmp_path, way):
    with ExitStack() as stack:
        good, bad = (stack.enter_context(source(f":{work} a :Book ; :price 9 .")) for work in ("emma", "walden"))
        listing(
            tmp_path,
            good=good.url,
            bad={"endpoint": bad.url + "?key=k3y"} | ({} if way == "hangs" else {"timeout": 99}),
        )
        server = stack.enter_context(Server(tmp_path, "--sources", "all=sources.toml", "--timeout", "5"))
        assert cells(ask(server, PRICES)) == ["emma 9", "walden 9"]
        bad.instead = (lambda _: (503, {"Retry-After": "3"}, b"")) if way == "asks to wait" else bad.hang
        with ThreadPoolExecutor() as pool:
            failed, partial = pool.map(lambda flag: ask(server, PRICES, partial=flag), ("false", "true"))
        assert failed.status_code == 502 and "the source bad failed" in failed.text
        assert cells(partial) == ["emma 9"] and partial.headers["Lwonto-Complete"] == "no"
        assert "the source bad failed" in partial.headers["Lwonto-Warning"]
        assert "k3y" not in failed.text + partial.headers["Lwonto-Warning"] and "new worker" not in server.log


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["all=sources.toml"], "sources.toml, line 3: a source has no key 'endpont'"),
        (["all=absent.toml"], "absent.toml"),
        (["sources.toml"], "is not NAME=FILE"),
        (["../a=sources.toml"], "is not NAME=FILE"),
        (["all=sources.toml", "all=other.toml"], "the name all to more than one file"),
    ],
)
def test_a_bad_sources_file_stops_the_start(tmp_path, options, said):
    listing(tmp_path, shop={"endpont": "x"})
    command = [*LWONTO, "--store", "store", "serve", "--port", "0", *(f"--sources={each}" for each in options)]
    done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and said in done.stderr
    assert "Traceback" not in done.stderr and "Serving" not in done.stderr


def test_a_file_that_is_spoilt_later_stops_only_its_federation(tmp_path):
    (tmp_path / "data.ttl").write_text(PREFIX + ":emma a :Book ; :price 9 .")
    good = (path := listing(tmp_path, here={"data": "data.ttl"})).read_text()
    with Server(tmp_path, "--sources", "all=sources.toml") as server:
        path.write_text("[sources")
        os.kill(server.worker, signal.SIGKILL)
        wait_until(lambda: "new worker" in server.log)
        assert server.ask("ASK {}")
        assert (spoilt := ask(server, PRICES)).status_code == 503 and "line 1" in spoilt.text
        path.write_text(good)
        assert cells(ask(server, PRICES)) == ["emma 9"]
