"""push and pull touch and read only the graph that is named, on a mock of each kind of store."""

from contextlib import contextmanager

import pytest

from lwonto_store.errors import InputError, RemoteError
from lwonto_store.integration.data import Data
from lwonto_store.integration.data.transfer import pull, push
from lwonto_store.ntriples.document import Document
from tests.integration.data import mock_stores as mocks
from tests.integration.data.servers import scripted

ONE, TWO = "urn:g:é#1&", "urn:g:two"
NEW = {'<urn:a:new> <urn:a:p> "café 𝄞" .', r'<urn:a:new> <urn:a:p> "C:\\users\\u0022" .'}
DOCUMENT = Document("".join(f"{line}\n" for line in NEW).encode())
BEFORE = {graph: {f'<urn:a:old> <urn:a:p> "{at}" .'} for at, graph in enumerate((None, ONE, TWO))}
REPOSITORY = "/repositories/r"
ADDRESSES = [
    *((mocks.Fuseki, f"/ds{path}", None) for path in ("", "/sparql", "/query", "/update", "/data")),
    *(
        (kind, REPOSITORY + path, protocol)
        for kind in (mocks.Rdf4j, mocks.GraphDb)
        for path in ("", "/statements", "/rdf-graphs/service")
        for protocol in (None, "sparql", "graph-store")
    ),
    (mocks.Blazegraph, "/blazegraph/namespace/kb/sparql", None),
    (mocks.Blazegraph, "/data", None),
    (mocks.QLever, "/?access-token=key", None),
]
VIRTUOSO = [(mocks.Virtuoso, path, None) for path in ("/sparql", "/sparql-graph-crud-auth")]


@contextmanager
def filled(kind, graphs=BEFORE):
    mock = kind()
    for graph, lines in graphs.items():
        mock.fill(graph, "\n".join(lines))
    with scripted(mock) as url:
        yield mock, url


def lines(document):
    return set(document.ntriples.decode().split("\n")) - {""}


@pytest.mark.parametrize(("kind", "path", "protocol"), ADDRESSES + VIRTUOSO)
def test_a_named_graph_is_read_and_replaced_alone(kind, path, protocol):
    with filled(kind) as (mock, url):
        pulled = pull(url + path, ONE, protocol=protocol)
        assert (lines(pulled), pulled.warnings) == (BEFORE[ONE], ())
        push(DOCUMENT, url + path, ONE, protocol=protocol, warn=pytest.fail)
        assert mock.contents() == BEFORE | {ONE: NEW} and len(mock.writes) == 1
        with pytest.raises(RemoteError):
            pull(url + path, "urn:g:none", protocol=protocol)


@pytest.mark.parametrize(("kind", "path", "protocol"), ADDRESSES)
def test_the_default_graph_is_read_alone_and_replaced_after_a_warning(kind, path, protocol):
    warned = []
    with filled(kind) as (mock, url):
        assert lines(pull(url + path, protocol=protocol)) == BEFORE[None]
        push(DOCUMENT, url + path, protocol=protocol, warn=lambda text: warned.append((text, len(mock.writes))))
        assert mock.contents() == BEFORE | {None: NEW}
    ((text, writes_before),) = warned
    assert "is not empty" in text and writes_before == 0


@pytest.mark.parametrize(("kind", "path", "protocol"), [each for each in ADDRESSES if not each[2]])
def test_an_empty_default_graph_is_replaced_without_a_warning(kind, path, protocol):
    with filled(kind, {}) as (mock, url):
        push(DOCUMENT, url + path, warn=pytest.fail)
        assert mock.contents() == {None: NEW}


@pytest.mark.parametrize(("kind", "path", "protocol"), ADDRESSES + VIRTUOSO)
def test_after_a_refused_write_no_other_is_tried(kind, path, protocol):
    with filled(kind) as (mock, url):
        for mock.refusal in (400, 405, 415):
            mock.writes.clear()
            with pytest.raises(RemoteError, match="refused"):
                push(DOCUMENT, url + path, ONE, protocol=protocol)
            assert mock.contents() == BEFORE and len(mock.writes) == 1


def test_the_command_warns_and_does_not_call_a_refused_push_done(lwonto):
    with filled(mocks.Rdf4j) as (mock, url):
        mock.refusal = 400
        status, out, err = lwonto(f"push shop.ttl {url}{REPOSITORY}/statements")
    assert status == 2 and "Pushed" not in out + err and "warning: replacing the default graph" in err
    assert mock.contents() == BEFORE


@pytest.mark.parametrize("path", ["/things", "/store"])
def test_rdf4j_under_another_path_is_not_misread_and_gets_no_put(path):
    with filled(mocks.Rdf4j) as (mock, url):
        mock.statements = path
        assert lines(pull(url + path, ONE)) == BEFORE[ONE]
        for graph in (ONE, None):
            with pytest.raises(RemoteError, match="nothing was written"):
                push(DOCUMENT, url + path, graph, protocol="graph-store")
        assert mock.writes == []
        push(DOCUMENT, url + path, ONE, protocol="sparql")
        assert mock.contents() == BEFORE | {ONE: NEW}


def test_an_endpoint_whose_path_looks_like_a_graph_store_gets_an_update():
    class Unusual(mocks.Mock):
        def route(self, request):
            return self.update(request) if request.type == mocks.UPDATE else self.query(request)

    with filled(Unusual) as (mock, url):
        push(DOCUMENT, url + "/data", ONE)
    assert mock.contents() == BEFORE | {ONE: NEW} and mock.writes == ["POST"]


def test_a_graph_store_at_an_unusual_address_is_recognised_by_reading():
    class Unusual(mocks.Mock):
        route = mocks.Mock.graph_store

    with filled(Unusual) as (mock, url):
        push(DOCUMENT, url + "/things", ONE)
    assert mock.contents() == BEFORE | {ONE: NEW} and mock.writes == ["PUT"]


@pytest.mark.parametrize(
    "path", ["/statements?context=%3Curn:g:two%3E", "/statements?graph=urn:g:two", "?default-graph-uri=urn:g:two"]
)
def test_a_graph_that_the_url_names_is_the_one_that_is_read_and_replaced(path):
    with filled(mocks.Rdf4j) as (mock, url):
        assert lines(pull(url + REPOSITORY + path)) == BEFORE[TWO]
        push(DOCUMENT, url + REPOSITORY + path)
    assert mock.contents() == BEFORE | {TWO: NEW}


@pytest.mark.parametrize("name", ["context", "default-graph-uri"])
def test_several_graphs_in_the_url_are_not_replaced(name):
    with filled(mocks.Rdf4j) as (mock, url), pytest.raises(InputError, match="several graphs"):
        push(DOCUMENT, f"{url}{REPOSITORY}?{name}=urn:g:one&{name}=urn:g:two")
    assert mock.writes == []


def test_a_store_without_named_graphs_is_not_asked_to_drop_one_and_not_misread():
    with filled(mocks.BlazegraphOfTriples, {None: BEFORE[None]}) as (mock, url):
        with pytest.raises(RemoteError, match="triples mode"):
            push(DOCUMENT, url + "/sparql", ONE)
        with pytest.raises(RemoteError, match="triples mode"):
            pull(url + "/sparql", ONE)
        with pytest.raises(RemoteError, match="ignores default-graph-uri"):
            Data.endpoint(url + "/sparql", ONE).document()
        assert mock.writes == [] and lines(pull(url + "/sparql")) == BEFORE[None]


def test_a_default_graph_that_merges_the_others_is_pulled_with_a_warning():
    with filled(mocks.Blazegraph, {ONE: BEFORE[ONE], TWO: BEFORE[TWO]}) as (_, url):
        pulled = pull(url + "/sparql")
    assert lines(pulled) == BEFORE[ONE] | BEFORE[TWO] and "merge its named graphs" in pulled.warnings[0]


def test_a_page_that_is_the_same_for_any_graph_is_pulled_with_a_warning():
    with scripted(lambda _: (200, {"Content-Type": "text/turtle"}, DOCUMENT.ntriples)) as url:
        assert "same triples for any graph" in pull(url + "/store", ONE).warnings[0]


def test_a_virtuoso_that_forbids_its_functions_still_gives_sixteen_digits():
    line = '<urn:a:s> <urn:a:p> "48.85837009"^^<http://www.w3.org/2001/XMLSchema#double> .'
    with filled(mocks.Virtuoso, {TWO: {line}}) as (_, url):
        pulled = pull(url + "/sparql", TWO)
    assert lines(pulled) == {line} and "16 of the 17" in pulled.warnings[0]
