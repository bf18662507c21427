import gzip
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from lwonto_store.errors import ForbiddenError, LimitError, RemoteError
from lwonto_store.files.read import ReadOptions, read_document
from lwonto_store.files.web import request
from tests.files.samples import CLEAN, EX, TURTLE, canonical, read

FOLLOW = ReadOptions(imports=True)
ONLINE = ReadOptions(allow_network=True)


def ontology(name, *imports, extra=""):
    links = "".join(f"; owl:imports <{each if ':' in each else EX + each}>" for each in imports)
    return f"""@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix {name}: <{EX}{name}#> .
        <{EX}{name}> a owl:Ontology {links} {extra}. _:x {name}:from "{name}" ."""


def origins(document):
    return sorted(quad.object.value for quad in document.quads() if quad.predicate.value.endswith("#from"))


def test_neighbours_are_found_by_ontology_or_version_iri_through_a_cycle(tmp_path):
    (tmp_path / "1.ttl").write_text(ontology("a", "b"))
    (tmp_path / "2.owl").write_text(ontology("b", "a", "c/2"))
    (tmp_path / "3.ttl").write_text(ontology("c", "b", extra=f"; owl:versionIRI <{EX}c/2>"))
    (tmp_path / "b.ttl").write_text(ontology("other"))
    (tmp_path / "broken.ttl").write_text("<")
    document = read_document(tmp_path / "1.ttl", FOLLOW)
    assert origins(document) == ["a", "b", "c"]
    assert len({quad.subject for quad in document.quads() if quad.predicate.value.endswith("#from")}) == 3
    assert document.ntriples.count(b"#Ontology>") == 1
    assert (document.missing_imports, document.warnings, document.prefixes["c"]) == ((), (), EX + "c#")
    assert read_document(tmp_path / "1.ttl").missing_imports is None
    with pytest.raises(LimitError, match="--max-imports"):
        read_document(tmp_path / "1.ttl", FOLLOW._replace(max_imports=1))


def test_the_catalog_comes_before_the_store_and_the_store_before_neighbours(tmp_path):
    (tmp_path / "my imports").mkdir()
    (tmp_path / "my imports" / "x.ttl").write_text(ontology("listed"))
    (tmp_path / "catalog-v001.xml").write_text(
        f"""<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><group xml:base="my%20imports/">
        <uri name="{EX}b" uri="x.ttl"/></group></catalog>"""
    )
    (tmp_path / "a.ttl").write_text(ontology("a", "b", "c"))
    (tmp_path / "c.ttl").write_text(ontology("c"))
    options = FOLLOW._replace(find_import=lambda iri: read(ontology("stored")))
    assert origins(read_document(tmp_path / "a.ttl", options)) == ["a", "listed", "stored"]


def test_content_that_came_from_no_file_reaches_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "b.ttl").write_text(ontology("b"))
    uri = (tmp_path / "b.ttl").as_uri()
    document = read(ontology("a", "b", uri), imports=True, allow_network=False)
    assert (origins(document), document.missing_imports) == (["a"], (EX + "b", uri))
    assert f"<{EX}b> was not found" in document.warnings[0]


def test_wine_and_food_import_each_other(corpus):
    document = read_document(corpus / "wine.rdf", FOLLOW)
    assert b"food#Fowl>" in document.ntriples and document.missing_imports == ()


@pytest.fixture
def site():
    asked, over = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.headers)
            if self.path == "/slow":
                over.wait()
                return
            if self.path == "/trickle":
                with suppress(OSError):
                    self.wfile.write(b"HTTP/1.1 200 OK\r\nX-Slow: ")
                    while not over.wait(0.01):
                        self.wfile.write(b"x")
                return
            status, headers, body = {
                "/moved": (303, {"Location": "/o"}, b""),
                "/loop": (302, {"Location": "/loop"}, b""),
                "/file": (302, {"Location": "file:///no/such/file"}, b""),
                "/away": (302, {"Location": f"http://localhost:{server.server_port}/o"}, b""),
                "/o": (200, {"Content-Encoding": "gzip"}, gzip.compress(TURTLE.encode())),
                "/short": (200, {"Content-Length": "9999"}, TURTLE.encode()),
                "/relative": (200, {}, b"<#a> <#b> <#c> ."),
                "/b": (200, {}, ontology("b").encode()),
            }.get(self.path, (404, {}, b""))
            self.send_response(status)
            for key, value in headers.items():
                self.send_header(key, value)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        over.set()
        server.shutdown()


def test_nothing_is_fetched_without_permission(site):
    url, asked = site
    with pytest.raises(ForbiddenError, match="--allow-network"):
        read_document(url + "/o")
    assert read(ontology("a", url + "/b"), imports=True).missing_imports == (url + "/b",)
    assert not asked


def test_a_url_is_negotiated_and_followed(site):
    url, asked = site
    assert canonical(read_document(url + "/moved", ONLINE)) == CLEAN
    assert asked[-1]["Accept"].startswith("text/turtle")
    assert f"<{url}/relative#a>".encode() in read_document(url + "/relative", ONLINE).ntriples
    document = read(ontology("a", url + "/b", url + "/gone"), imports=True, allow_network=True)
    assert origins(document) == ["a", "b"] and "404" in document.warnings[0]


@pytest.mark.parametrize(
    ("path", "message"),
    [("/loop", "redirects"), ("/file", "not an http or https URL"), ("/gone", "404"), ("/short", "cut short")],
)
def test_a_failed_download_names_its_cause(site, path, message):
    with pytest.raises(RemoteError, match=message):
        read_document(site[0] + path, ONLINE)


def test_a_download_is_bounded_in_time_and_size(site):
    for path in ("/slow", "/trickle"):
        with pytest.raises(RemoteError, match="within 0.1 s"):
            read_document(site[0] + path, ONLINE._replace(network_timeout=0.1))
    with pytest.raises(LimitError):
        read_document(site[0] + "/b", ONLINE._replace(max_bytes=10))


def test_credentials_stay_with_their_origin(site):
    url, asked = site
    assert request(url + "/away", headers={"Authorization": "Bearer x"}).status == 200
    assert [headers["Authorization"] for headers in asked] == ["Bearer x", None]
