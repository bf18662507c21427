"""Stores that time out, refuse, answer with HTML or cut a result short: scripted, on the loopback address."""

import base64
import json
import time
from pathlib import Path
from urllib.parse import parse_qs

import pyoxigraph as ox
import pytest

from lwonto_store.errors import RemoteError
from lwonto_store.integration.data.connection import PASSWORD, TOKEN, USER
from lwonto_store.integration.data.transfer import pull
from tests.integration.data.servers import scripted

JSON = {"Content-Type": "application/sparql-results+json"}
TRIPLES = "".join(f"_:n{n // 2} <urn:a:p{n % 2}> _:n{n // 2 + 1} .\n" for n in range(25))
ROWS = b'{"head": {"vars": ["s", "p", "o"]}, "results": {"bindings": []}}'


def engine(edit=lambda rows, query: rows):
    """A SPARQL endpoint whose rows are edited on the way out."""

    def answer(request):
        store = ox.Store()
        store.extend(ox.parse(TRIPLES, ox.RdfFormat.N_TRIPLES))
        query = parse_qs(request.body.decode())["query"][0]
        result = json.loads(store.query(query).serialize(format=ox.QueryResultsFormat.JSON))
        result["results"]["bindings"] = edit(result["results"]["bindings"], query)
        return 200, JSON, json.dumps(result).encode()

    return answer


def relabelled(rows, _):
    labels = {}
    for term in (term for row in rows[:10] for term in row.values() if term["type"] == "bnode"):
        term["value"] = labels.setdefault(term["value"], f"b{len(labels)}")
    return rows[:10]


FAILURES = {
    "did not answer in full": lambda _: time.sleep(0.5) or (200, JSON, ROWS),
    "refuses (403": lambda _: (403, {}, b"no"),
    "answered 500": lambda _: (500, {}, b"out of disk"),
    "HTML page": lambda _: (200, {"Content-Type": "text/html"}, b"<html><body>Log in</body></html>"),
    "cut short, or is not": lambda _: (200, JSON, ROWS[:-3]),
    "bytes before its end": lambda _: (200, {**JSON, "Content-Length": "999"}, ROWS),
    "ran out of time": lambda _: (200, {**JSON, "X-SQL-State": "S1TAT"}, ROWS),
}


@pytest.mark.parametrize("message", FAILURES)
@pytest.mark.parametrize(
    "command", ["pull {} --as x", "validate library.ttl --endpoint {}", "mapping apply carrier.map --endpoint {}"]
)
def test_a_failing_store_gives_an_error_and_no_result(lwonto, command, message):
    with scripted(FAILURES[message]) as url:
        status, out, err = lwonto(command.format(url + "/sparql"), "--timeout", 0.15 if "in full" in message else 30)
    assert (status, out) == (2, "") and message in err
    assert not Path("lwonto-data").exists()


@pytest.mark.parametrize("path", ["/store", "/sparql"])
@pytest.mark.parametrize("message", ["refuses (403", "answered 500", "HTML page"])
def test_a_push_that_is_not_taken_is_an_error(lwonto, path, message):
    with scripted(FAILURES[message]) as url:
        status, _, err = lwonto(f"push shop.ttl {url}{path} --graph urn:g")
    assert status == 2 and message in err


def test_an_answer_that_is_cut_short_without_a_word_is_paged():
    with scripted(engine(lambda rows, _: rows[:10])) as url:
        lines = pull(url).ntriples.split(b"\n")[:-1]
    assert len(lines) == 25 and len({term for line in lines for term in line.split()[:3:2]}) == 14


@pytest.mark.parametrize(
    ("edit", "message"),
    [(lambda rows, query: [] if "OFFSET 20" in query else rows[:10], "20 of 25 rows"), (relabelled, "paging gave")],
)
def test_pages_that_do_not_add_up_are_an_error(edit, message):
    with scripted(engine(edit)) as url, pytest.raises(RemoteError, match=message):
        pull(url)


def test_a_graph_store_at_an_unusual_address_is_found():
    def answer(request):
        return (200, {"Content-Type": "text/turtle"}, TRIPLES.encode()) if request.command == "GET" else (415, {}, b"")

    with scripted(answer) as url:
        assert pull(url + "/things", "urn:g").ntriples.count(b"\n") == 25


def test_a_token_is_sent_and_a_password_only_when_it_is_asked_for(monkeypatch):
    seen, basic = [], "Basic " + base64.b64encode(b"me:secret").decode()

    def answer(request):
        seen.append(request.headers["Authorization"])
        is_known = seen[-1] in ("Bearer t0ken", basic)
        return engine()(request) if is_known else (401, {"WWW-Authenticate": 'Basic realm="x"'}, b"")

    with scripted(answer) as url:
        with pytest.raises(RemoteError, match=TOKEN):
            pull(url)
        monkeypatch.setenv(USER, "me")
        monkeypatch.setenv(PASSWORD, "secret")
        assert pull(url).ntriples and seen[1:3] == [None, basic]
        monkeypatch.setenv(TOKEN, "t0ken")
        assert pull(url).ntriples and seen[-2:] == ["Bearer t0ken"] * 2


def test_credentials_do_not_follow_a_redirect_to_another_server(monkeypatch):
    for name in (TOKEN, USER, PASSWORD):
        monkeypatch.setenv(name, "secret")
    seen = []
    with (
        scripted(lambda request: seen.append(request.headers["Authorization"]) or (401, {}, b"")) as other,
        scripted(lambda _: (307, {"Location": other}, b"")) as url,
        pytest.raises(RemoteError),
    ):
        pull(url)
    assert seen == [None]


def test_credentials_are_kept_out_of_messages(lwonto, monkeypatch):
    monkeypatch.setenv(TOKEN, "t0ken")
    with scripted(lambda request: (500, {}, request.headers["Authorization"].encode())) as url:
        assert "t0ken" not in lwonto(f"pull {url} --as x").err
        status, _, err = lwonto(f"pull {url.replace('//', '//me:hunter2@')} --as x")
    assert status == 2 and "hunter2" not in err and PASSWORD in err
