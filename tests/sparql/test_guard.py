import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from lwonto_store.errors import ForbiddenError, InputError, RemoteError
from lwonto_store.sparql import guard
from lwonto_store.sparql.engine import Engine
from lwonto_store.store.graphs import GraphStore


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.rfile.read(int(self.headers.get("Content-Length", 0))).decode())
        status, media_type, body = {
            "/sparql": (200, "text/tab-separated-values", b'?x\n"remote"\n'),
            "/data": (200, "text/turtle", b"@prefix d: <urn:d:> . d:a d:p 1.50 ."),
            "/moved": (302, "text/plain", b""),
        }.get(self.path, (500, "text/plain", b"broken"))
        self.send_response(status)
        self.send_header("Content-Type", media_type)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Location", self.server.moved_to)
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *arguments):
        pass


@pytest.fixture
def start():
    servers = []

    def start():
        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        server.requests, server.host = [], f"127.0.0.1:{server.server_port}"
        server.url = server.moved_to = f"http://{server.host}"
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture
def engine():
    return Engine(GraphStore(None), [])


SPELLINGS = [
    "SERVICE <URL/sparql> {}",
    "service silent m:sparql {}",
    "FILTER(1<2)SERVICEm:sparql#>\n{}",
    "SERVICESILENTm:sparql{}",
    "FILTER NOT EXISTS { OPTIONAL { SERVICE m:sparql {} } }",
    "VALUES ?u { m:sparql } SERVICE ?u {}",
    "SERVICE:sparql {}",
    "?s ?p true.SERVICEm:sparql {}",
]


@pytest.mark.parametrize("pattern", SPELLINGS)
def test_service_reaches_no_host_that_is_not_allowed(engine, start, pattern):
    server, other = start(), start()
    prefixes = dict.fromkeys(("m", "", "SERVICE"), server.url + "/")
    pattern = pattern.replace("URL", server.url)
    for allowed in ((), [other.host]):
        with pytest.raises(ForbiddenError):
            engine.query(f"SELECT * {{ {pattern} }}", prefixes=prefixes, allow_hosts=allowed)
        with pytest.raises(ForbiddenError):
            engine.update(f"INSERT {{}} WHERE {{ {pattern} }}", prefixes=prefixes, allow_hosts=allowed)
    assert server.requests == []


def test_the_word_service_is_free_where_it_is_no_keyword(engine):
    text = "SELECT ?service { BIND('SERVICE <a> {}' AS ?service) OPTIONAL { service:a <urn:Service> [] } } # SERVICE"
    rows = engine.query(text, prefixes={"service": "urn:x:"}, allow_hosts=())
    assert [row["service"].value for row in rows] == ["SERVICE <a> {}"]


def test_an_allowed_host_answers_and_gets_the_calls_in_its_pattern(engine, start):
    server = start()
    text = f"SELECT ?x {{ SERVICE <{server.url}/sparql> {{ BIND(lw:theirs(lwg:a) AS ?x) }} }}"
    for allowed in (None, [server.host], ["127.0.0.1"]):
        assert [row["x"].value for row in engine.query(text, allow_hosts=allowed)] == ["remote"]
    assert "<urn:lwonto:theirs>(<urn:lwonto:graph:a>)" in server.requests[0]


def test_a_service_that_fails_is_named_before_any_row(engine, start):
    server = start()
    with pytest.raises(RemoteError, match=f"SERVICE <{server.url}/broken> failed"):
        engine.query(f"SELECT * {{ {{}} UNION {{ SERVICE <{server.url}/broken> {{}} }} }}")


def test_a_service_cannot_redirect_to_a_host_that_is_not_allowed(engine, start):
    server, other = start(), start()
    server.moved_to = other.url + "/sparql"
    with pytest.raises((RemoteError, ForbiddenError)):
        engine.query(f"SELECT * {{ SERVICE <{server.url}/moved> {{}} }}", allow_hosts=[server.host])
    assert other.requests == []


@pytest.mark.parametrize(
    "url",
    ["http://good.example@bad.example/", "http://good.example.bad.example/", "ftp://good.example/", "urn:good.example"],
)
def test_a_url_that_only_looks_like_an_allowed_host_is_refused(url):
    with pytest.raises(ForbiddenError):
        guard.check_host("SERVICE", url, ["good.example"])


def test_load_follows_redirects_only_among_allowed_hosts(engine, start):
    server, other = start(), start()
    server.moved_to = other.url + "/data"
    update = f"LOAD SILENT <{server.url}/moved> INTO GRAPH lwg:g"
    for allowed in ((), [server.host]):
        with pytest.raises(ForbiddenError):
            engine.update(update, allow_hosts=allowed)
    assert other.requests == []
    engine.update(update, allow_hosts=[server.host, other.host])
    assert engine.query("ASK { GRAPH lwg:g { d:a d:p 1.5 } }")


def test_load_reads_a_file_only_without_the_guard(engine, tmp_path):
    file = tmp_path / "a b.ttl"
    file.write_text("<urn:a> <urn:p> <urn:b> .")
    with pytest.raises(ForbiddenError):
        engine.update(f"LOAD <{file.as_uri()}>", allow_hosts=["localhost", ""])
    assert not engine.query("ASK { ?s ?p ?o }")
    engine.update(f"LOAD <{file.as_uri()}>")
    assert engine.query("ASK { ?s ?p ?o }")


def test_a_failed_load_fails_the_update_unless_it_is_silent(engine, start, tmp_path):
    server, warnings = start(), []
    with pytest.raises(RemoteError, match="500"):
        engine.update(f"LOAD <{server.url}/broken>", allow_hosts=[server.host])
    with pytest.raises(InputError, match="missing.ttl"):
        engine.update(f"LOAD <{tmp_path.as_uri()}/missing.ttl>")
    engine.update(f"LOAD SILENT <{server.url}/broken>", warn=warnings.append)
    assert "500" in warnings[0]
