"""A port above 65535 is refused. Each one here would wrap around to that of the test's own server."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from lwonto_store import Ontology, OntologyStore, Sources, publish
from lwonto_store.cli.main import run
from lwonto_store.errors import ForbiddenError, InputError, RemoteError
from lwonto_store.files.ports import check_port
from lwonto_store.files.web import request
from lwonto_store.sparql.guard import check_host

REFUSAL = "is not a number from 0 to 65535"
ONTOLOGY = "<urn:x:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:x:B> ."


class Redirecting(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        self.send_response(307)
        self.send_header("Location", f"{self.server.wrapped}/again")
        self.end_headers()

    do_POST = do_PUT = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Redirecting) as server:
        server.asked, server.wrapped = [], f"http://127.0.0.1:{server.server_port + 65536}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.shutdown()


@pytest.mark.parametrize(
    "command",
    [
        ["pull", "URL/sparql", "--as", "o"],
        ["push", "o.ttl", "URL/store"],
        ["query", "ASK { ?s ?p ?o }", "--ontology", "o.ttl", "--endpoint", "URL/sparql"],
        ["--server", "URL", "list"],
        ["classify", "o.ttl", "--reasoner", "URL"],
        ["check", "URL/o.ttl", "--allow-network"],
        ["check", "importing.ttl", "--imports", "--allow-network"],
        ["update", "LOAD <URL/o.ttl>"],
    ],
    ids=" ".join,
)
def test_no_command_asks_another_port(server, tmp_path, capsys, command):
    (tmp_path / "o.ttl").write_text(ONTOLOGY)
    (tmp_path / "importing.ttl").write_text(
        f"PREFIX owl: <http://www.w3.org/2002/07/owl#> <urn:x:o> a owl:Ontology ; owl:imports <{server.wrapped}/i> ."
    )
    run([word.replace("URL", server.wrapped) for word in command])
    assert REFUSAL in capsys.readouterr().err and server.asked == []


def test_a_redirect_to_such_a_port_is_not_followed(server):
    with pytest.raises(RemoteError, match=REFUSAL):
        request(f"http://127.0.0.1:{server.server_port}/first")
    assert server.asked == ["/first"]


@pytest.mark.parametrize("colon", ["%3A", ":+", ":000"])
def test_another_spelling_of_the_port_is_refused_too(server, colon):
    with pytest.raises(RemoteError, match=REFUSAL):
        request(server.wrapped.replace("0.1:", f"0.1{colon}"))
    assert server.asked == []


def test_a_sources_file_is_told_the_line(server):
    with pytest.raises(InputError, match=f"line 2: .*{REFUSAL}"):
        Sources.read(f"[sources.a]\nendpoint = '{server.wrapped}'".encode())


def test_an_allowed_host_has_no_such_port(server):
    with pytest.raises(ForbiddenError, match="port up to 65535"):
        check_host("SERVICE", "http://127.0.0.1:65536/", ["127.0.0.1"])
    with pytest.raises(ForbiddenError, match="port up to 65535"):
        OntologyStore().update(f"LOAD <{server.wrapped}>", allow_hosts=["127.0.0.1"])


@pytest.mark.parametrize(
    ("flag", "value"), [("--port", "{}"), ("--allow-host", "127.0.0.1:{}"), ("--cors", "http://127.0.0.1:{}")]
)
def test_serve_takes_no_such_port(server, capsys, flag, value):
    assert run(["serve", "--port", str(server.server_port), flag, value.format(server.server_port + 65536)]) == 2
    assert "65535" in capsys.readouterr().err.replace(",", "")


def test_a_site_has_no_such_base_url(server):
    with pytest.raises(InputError, match=REFUSAL):
        publish(Ontology.read(ONTOLOGY.encode()), "site", base_url=server.wrapped)


@pytest.mark.parametrize("host", ["a.example", "[::1]", "user:99999@a.example"])
def test_the_highest_port_is_65535(host):
    for rest in ("", ":", ":065535", "/x:99999", "?y=http://b.example:99999"):
        check_port(f"http://{host}{rest}")
    with pytest.raises(InputError, match=REFUSAL):
        check_port(f"http://{host}:65536")


@pytest.mark.parametrize("service", ["<URL/sparql>", "SILENT far:sparql"])
def test_a_service_with_such_a_port_is_never_evaluated(server, monkeypatch, service):
    # Oxigraph would ask port 80, which this test does not hold.
    monkeypatch.setattr("lwonto_store.sparql.evaluation.Evaluation.run", lambda *_: pytest.fail("it was evaluated"))
    with pytest.raises(InputError, match=REFUSAL):
        OntologyStore().query(f"PREFIX far: <URL/> ASK {{ SERVICE {service} {{ }} }}".replace("URL", server.wrapped))
