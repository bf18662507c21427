import gzip
import json
import socket
import urllib.error
import urllib.request

import pytest

from lwonto_store.errors import InputError, LimitError
from lwonto_store.server.worker.json_checks import json_object
from tests.server.running import TURTLE, Server

TOKEN = "s3cret-of-the-test"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
PAGE = "https://page.example"
DISJOINT = "<urn:A> <http://www.w3.org/2002/07/owl#disjointWith> <urn:B> ."
TRIPLE = "<urn:a> <urn:p> 1 ."


def writes(server, graph, headers):
    """The status of a write by each route, to a graph that exists."""
    fields, update = {"graph": graph}, f"INSERT DATA {{ GRAPH lwg:{graph} {{ <urn:a> <urn:p> 3 }} }}"
    direct = {"Content-Type": "application/sparql-update"}
    responses = [
        server.put(graph, "<urn:a> <urn:p> 2 .", headers),
        server.http.post("/store", params=fields, content=TRIPLE, headers=TURTLE | headers),
        server.update(update, headers),
        server.http.post("/sparql", content=update, headers=direct | headers),
        server.http.post("/sparql", params={"update": update}, headers=headers),
        server.call("minimize", headers, operands=[graph], into=graph),
        server.http.post("/tag", params=fields | {"tag": "t", "move": "true"}, headers=headers),
        server.http.post("/restore", params=fields | {"revision": 1}, headers=headers),
        server.http.post("/prune", params=fields, headers=headers),
        server.http.delete("/store", params=fields, headers=headers),
    ]
    return {response.status_code for response in responses}


def history(server, graph):
    return server.http.get("/history", params={"graph": graph}).json()


@pytest.fixture(scope="module")
def public(tmp_path_factory):
    limits = [
        "--max-bytes",
        "20K",
        "--max-query-bytes",
        "10K",
        "--max-result-bytes",
        "50K",
        "--max-derived-graphs",
        "3",
    ]
    options = "--server-name", "onto.example", "--cors", *limits
    with Server(tmp_path_factory.mktemp("public"), *options, token=TOKEN) as running:
        yield running.load_examples(BEARER)


def test_with_a_token_every_write_needs_it_and_no_read_does(public, name):
    public.put(name, TRIPLE, BEARER)
    before = history(public, name)
    for given in ("Bearer", "Bearer wrong", f"Basic {TOKEN}", f"Bearer {TOKEN}x", TOKEN):
        assert writes(public, name, {"Authorization": given}) == {401}
    assert writes(public, name, {}) == {401}
    assert history(public, name) == before
    assert public.update("CLEAR DEFAULT").headers["www-authenticate"] == "Bearer"
    assert public.call("minimize", operands=[name]).status_code == 200
    assert writes(public, name, BEARER) <= {200, 201, 204}


def test_health_tells_a_client_whether_it_may_write(public, server):
    def told(running, headers=None):
        state = running.http.get("/health", headers=headers).json()
        return state["read_only"], state["needs_token"], state["may_write"]

    assert (told(server), told(public), told(public, BEARER)) == (
        (False, False, True),
        (False, True, False),
        (False, True, True),
    )


@pytest.mark.parametrize("options", [["--read-only"], ["--host", "0.0.0.0"], ["--server-name", "onto.example"]])
def test_a_server_is_read_only_on_request_or_when_public_with_no_token_and_says_so(tmp_path, options):
    with Server(tmp_path, *options, token=TOKEN if options == ["--read-only"] else None) as running:
        assert writes(running, "g", BEARER) == {403}
        assert "read-only" in running.update("CLEAR ALL").text
        assert "read-only" in running.log
        assert running.http.get("/health").json()["read_only"]
        assert running.ask("ASK {}")


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": PAGE},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        {"X-Forwarded-For": "192.0.2.1"},
        {"Host": "rebound.example", "Origin": "http://rebound.example", "Sec-Fetch-Site": "same-origin"},
    ],
)
def test_neither_a_page_of_another_origin_nor_a_proxy_can_write_on_loopback(server, name, headers):
    server.put(name, TRIPLE)
    assert writes(server, name, headers) == {403}
    assert len(history(server, name)) == 1
    assert writes(server, name, {"Origin": server.url}) <= {200, 201, 204}


def test_a_name_that_the_server_was_not_given_reads_nothing(server, public):
    for path in ("/graphs", "/health", "/"):
        assert server.http.get(path, headers={"Host": "127.0.0.1.rebound.example"}).status_code == 403
    assert server.http.get("/graphs", headers={"Host": f"localhost:{server.port}"}).status_code == 200
    assert public.http.get("/graphs", headers={"Host": "Onto.Example:443"}).status_code == 200


def test_an_update_is_refused_by_get(server, name):
    update = f"CREATE GRAPH lwg:{name}"
    assert server.http.get("/sparql", params={"update": update}).status_code == 405
    assert server.http.get("/sparql", params={"query": update}).status_code == 400
    assert name not in server.names()


def test_cors_is_opt_in(server, public):
    preflight = {"Origin": PAGE, "Access-Control-Request-Method": "POST"}
    for response in (server.http.options("/sparql", headers=preflight), server.query("ASK {}", {"Origin": PAGE})):
        assert "access-control-allow-origin" not in response.headers
    for response in (public.http.options("/sparql", headers=preflight), public.query("ASK {", {"Origin": PAGE})):
        assert response.headers["access-control-allow-origin"] == "*"


def test_only_an_origin_that_cors_names_may_write_without_a_token(tmp_path):
    with Server(tmp_path, "--cors", PAGE, "--cors", "*") as running:
        assert running.put("g", TRIPLE, {"Origin": PAGE}).headers["access-control-allow-origin"] == PAGE
        assert writes(running, "g", {"Origin": "https://other.example"}) == {403}
        assert writes(running, "g", {"Origin": PAGE, "Sec-Fetch-Site": "cross-site"}) <= {200, 201, 204}


def test_service_and_load_are_off(server, start_host):
    host = start_host()
    responses = [
        server.query(f"SELECT * {{ SERVICE <{host.url}/> {{ ?s ?p ?o }} }}"),
        server.query(f"SELECT * {{ SERVICE SILENT <{host.url}/> {{ ?s ?p ?o }} }}"),
        server.query(f"SELECT * {{ BIND(<{host.url}/> AS ?h) SERVICE ?h {{ ?s ?p ?o }} }}"),
        server.query(f"PREFIX m: <{host.url}/> SELECT * {{ FILTER(1<2)SERVICEm:x#>\n{{ ?s ?p ?o }} }}"),
        server.update(f"INSERT {{ <urn:a> <urn:p> ?o }} WHERE {{ SERVICE <{host.url}/> {{ ?s ?p ?o }} }}"),
        server.update(f"LOAD <{host.url}/>"),
        server.update(f"LOAD SILENT <{host.url}/>"),
    ]
    assert [each.status_code for each in responses] == [403] * 7
    assert "--allow-host" in responses[0].text
    assert host.visits == []


def test_service_and_load_reach_an_allowed_host_and_no_other_even_by_a_redirect(tmp_path, start_host):
    allowed, other = start_host(), start_host()
    with Server(tmp_path, "--allow-host", allowed.address) as running:
        assert running.rows(f"SELECT ?o {{ SERVICE <{allowed.url}/> {{ ?s ?p ?o }} }}") == [("hello",)]
        assert running.update(f"LOAD <{allowed.url}/> INTO GRAPH lwg:far").status_code == 204
        assert running.ask("ASK { GRAPH lwg:far { <urn:far> ?p 'hello' } }")
        for url in (f"{other.url}/", f"{allowed.url}/to/{other.server_port}"):
            assert running.update(f"LOAD <{url}>").status_code == 403
            assert not running.query(f"SELECT ?o {{ SERVICE <{url}> {{ ?s ?p ?o }} }}").is_success
            assert running.call("validate", operands=[{"document": DISJOINT}], endpoint=url).status_code == 403
    assert other.visits == []


def test_no_request_reads_a_file_or_fetches_what_a_body_names(server, name, tmp_path, start_host):
    host, secret = start_host(), tmp_path / "secret.ttl"
    secret.write_text("<urn:a> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:hidden-word> .")
    responses = [server.update(f"LOAD <{secret.as_uri()}> INTO GRAPH lwg:{name}")]
    for place in (str(secret), secret.as_uri(), f"{host.url}/o.ttl"):
        bodies = [
            place,
            f"<urn:o> a <http://www.w3.org/2002/07/owl#Ontology> ; <http://www.w3.org/2002/07/owl#imports> <{place}> .",
            json.dumps({"@context": place, "@id": "urn:a", "p": 1}),
            f'<!DOCTYPE r [<!ENTITY e SYSTEM "{place}">]><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
            '<rdf:Description rdf:about="urn:a"><rdf:value>&e;</rdf:value></rdf:Description></rdf:RDF>',
            f"Ontology(<urn:o> Import(<{place}>))",
        ]
        for body in bodies:
            responses += [server.put(name, body, {"Content-Type": "text/plain"})]
            responses += [server.http.get("/store", params={"graph": name})]
            responses += [server.call("minimize", operands=[{"document": body}])]
        responses += [
            server.call("minimize", operands=[place]),
            server.call("rename", operands=["apo"], map=place),
            server.call("rename", operands=["apo"], map={"text": place}),
            server.http.get("/store", params={"graph": place}),
            server.http.get("/imports", params={"iri": place}),
            server.query(f"SELECT * FROM <{place}> {{ ?s ?p ?o }}"),
            server.query(f"CONSTRUCT {{ ?s ?p ?o }} {{ BIND(lw:minimize(<{place}>) AS ?g) GRAPH ?g {{ ?s ?p ?o }} }}"),
        ]
    responses.append(server.http.get("/static-offline-docs/" + "..%2f" * 12 + str(secret)))
    assert [each.request for each in responses if "hidden-word" in each.text or each.status_code >= 500] == []
    assert host.visits == []


def test_each_stated_limit_gets_a_4xx_that_states_it(public):
    chunks = (b"#" * 1000 + b"\n" for _ in range(100))
    graphs = "VALUES ?t { mo:Label foaf:Agent foaf:Group foaf:Person } BIND(lw:project(lwg:apo, ?t) AS ?g)"
    responses = {
        "20,480": public.put("big", "#" * 30_000, BEARER),
        "--max-bytes": public.put("big", chunks, BEARER),
        "20,480 bytes": public.put("big", gzip.compress(b"#" * 10**7), BEARER),
        "10,240": public.query("ASK {}" + " " * 11_000),
        "51,200": public.query("SELECT * { GRAPH ?g { ?a ?b ?c. ?d ?e ?f. ?h ?i ?j. ?k ?l ?m. ?n ?o ?p. ?q ?r ?s } }"),
        "100": public.query(f"ASK {{ FILTER({'(' * 1000}1{')' * 1000}) }}"),
        "3": public.query(f"SELECT * {{ {graphs} GRAPH ?g {{ ?s ?p ?o }} }}"),
    }
    for limit, response in responses.items():
        assert (response.status_code, limit in response.text) == (413, True), response.text
    assert "new worker" not in public.log


def test_a_body_that_is_too_large_is_refused_before_it_is_sent(server):
    with socket.create_connection(("127.0.0.1", server.port), 30) as connection:
        connection.sendall(b"PUT /store?graph=big HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000000000\r\n\r\n")
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


@pytest.mark.parametrize(
    ("path", "data", "headers", "status"),
    [("", b" " * 20_000_000, {}, 413), ("?query=" + "+" * 300_000, None, {}, 414), ("", None, {"A": "a" * 10**6}, 431)],
    ids=["body", "url", "headers"],
)
def test_a_client_that_sends_all_before_it_reads_still_gets_the_refusal(server, path, data, headers, status):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError) as refusal:
        opener.open(urllib.request.Request(f"{server.url}/sparql{path}", data, headers))
    assert refusal.value.status == status


def test_no_result_can_run_as_a_page(server):
    headers = server.call("graph", operands=["pmg"], format="svg").headers
    assert (headers["x-content-type-options"], "sandbox" in headers["content-security-policy"]) == ("nosniff", True)


def test_the_log_has_one_line_a_request_and_never_the_token(tmp_path):
    with Server(tmp_path, token=TOKEN) as running:
        running.put("g", TRIPLE, BEARER)
        running.http.get("/sparql", params={"query": "ASK {}", "access_token": TOKEN})
        running.http.get("/a%0Ab")
    lines = [line.split()[2:5] for line in running.log.splitlines() if "127.0.0.1 " in line]
    assert lines == [["PUT", "/store", "201"], ["GET", "/sparql", "200"], ["GET", "/a%0Ab", "404"]]
    assert TOKEN not in running.log


def test_a_huge_integer_is_refused_with_the_limit():
    with pytest.raises(InputError, match="a number has more digits than the limit of 100$"):
        json_object(b'{"limit": ' + b"9" * 5000 + b"}")


def test_an_escaped_quote_hides_no_nesting():
    with pytest.raises(LimitError, match="limit of 64"):
        json_object(rb'{"a": "\"", "b": ' + b"[" * 5000)
