"""A source's credentials go to that source alone, and are never shown."""

import base64
import json
import subprocess
import traceback
from urllib.parse import quote

import pytest

from lwonto_store import Sources
from lwonto_store.errors import InputError, RemoteError
from tests.server.running import LWONTO, Server, environment
from tests.server.sources import ask, cells, listing, source

TOKEN, PASSWORD = "t0ken/of+shop=" * 200, 'pa55 "wörd'
VARIABLES = {"SHOP_TOKEN": TOKEN, "BANK_USER": "ann", "BANK_PASSWORD": PASSWORD}
BASIC = base64.b64encode(f"ann:{PASSWORD}".encode()).decode()
KEYS = {"token": {"token_env": "SHOP_TOKEN"}, "password": {"user_env": "BANK_USER", "password_env": "BANK_PASSWORD"}}
HEADERS = {"token": f"Bearer {TOKEN}", "password": f"Basic {BASIC}"}
QUERY = "SELECT ?x { ?x a <http://m/A> }"
_CHALLENGE = 401, {"WWW-Authenticate": 'Basic realm="bank"'}, b""


@pytest.fixture(autouse=True)
def variables(monkeypatch):
    for name, value in VARIABLES.items():
        monkeypatch.setenv(name, value)


def guarded(kind, then=lambda request: None):
    return lambda request: then(request) if request.headers["Authorization"] == HEADERS[kind] else _CHALLENGE


def sent(each):
    return {headers["Authorization"] for headers in each.headers}


def assert_no_secret(*texts):
    for secret in ("t0ken", "pa55", BASIC[:12]):
        assert secret not in "".join(texts)


def test_each_source_gets_its_own_and_nothing_shows_them(tmp_path):
    with source(":a a :A .") as shop, source(":b a :A .") as bank, source(":c a :A .") as public:
        shop.instead, bank.instead = guarded("token"), guarded("password")
        entries = {"shop": {"endpoint": shop.url, **KEYS["token"]}, "bank": {"endpoint": bank.url, **KEYS["password"]}}
        path = listing(tmp_path, **entries, public=public.url)

        sources = Sources.read(path)
        answers = sources.query(QUERY)
        assert len(answers) == 3
        assert_no_secret(repr(vars(sources)), repr(answers.requests), answers.to_text(), sources.rewrite(QUERY).text)

        command = [*LWONTO, "query", QUERY, "--sources", path, "--explain"]
        done = subprocess.run(command, env=environment(), cwd=tmp_path, capture_output=True, text=True, check=True)
        assert "to bank" in done.stderr
        assert_no_secret(done.stdout, done.stderr)

        operators = {"LWONTO_REMOTE_TOKEN": "for another store"}
        with Server(tmp_path, "--sources", f"all={path}", token="sesame", env=operators) as server:
            assert cells(ask(server, QUERY, headers={"Authorization": "Bearer sesame"})) == ["a", "b", "c"]
            described = server.http.get("/sources/all/sparql").text
        assert_no_secret(server.log, described)
    assert (sent(shop), sent(bank), sent(public)) == ({HEADERS["token"]}, {None, HEADERS["password"]}, {None})


@pytest.mark.parametrize("kind", KEYS)
@pytest.mark.parametrize("when", ["at once", "once it has them"])
def test_they_do_not_follow_a_redirect_to_another_port(tmp_path, kind, when):
    with source() as first, source() as other:

        def redirect(request):
            return 307, {"Location": other.url}, b""

        first.instead = redirect if when == "at once" else guarded(kind, redirect)
        other.instead = lambda request: _CHALLENGE
        with pytest.raises(RemoteError, match="the source first failed.*401"):
            Sources.read(listing(tmp_path, first={"endpoint": first.url, **KEYS[kind]})).query(QUERY)
    assert sent(other) == {None}


@pytest.mark.parametrize("is_allowed", [False, True])
def test_the_server_follows_a_redirect_only_to_an_allowed_host(tmp_path, is_allowed):
    with source() as first, source(":a a :A .") as other:
        first.instead = lambda request: (307, {"Location": f"{other.url}/?t={quote(TOKEN)}"}, b"")
        listing(tmp_path, first={"endpoint": first.url, **KEYS["token"]})
        allowed = other.address if is_allowed else first.address
        with Server(tmp_path, "--sources", "all=sources.toml", "--allow-host", allowed) as server:
            response = ask(server, QUERY)
    if is_allowed:
        assert cells(response) == ["a"] and sent(other) == {None}
    else:
        assert response.status_code == 502 and "the source first failed: it redirects" in response.text
        assert not other.queries
    assert_no_secret(response.text, server.log)


def _in_the_status_line(request, said):
    request.responses = {500: (said.encode().decode("latin-1"), "")}
    return 500, {}, b""


ECHOES = {
    "a body": lambda request, said: (500, {}, f"bad header {said}".encode()),
    "JSON": lambda request, said: (400, {}, json.dumps({"error": said}).encode()),
    "the status line": _in_the_status_line,
    "a move": lambda request, said: (301, {"Location": f"/login?as={quote(said, '')}"}, b""),
    "a redirect that cannot be followed": lambda request, said: (307, {"Location": f"urn:{quote(said)}"}, b""),
    "a result": lambda request, said: (200, {"Content-Type": "text/tab-separated-values"}, f"?x\n{said}\n".encode()),
}


@pytest.mark.parametrize("kind", KEYS)
@pytest.mark.parametrize("echo", ECHOES)
def test_a_source_that_echoes_them_gets_them_into_no_error(tmp_path, kind, echo):
    said = f"{PASSWORD} {BASIC}" if kind == "password" else TOKEN
    with source() as shop:
        shop.instead = guarded(kind, lambda request: ECHOES[echo](request, said))
        sources = Sources.read(listing(tmp_path, shop={"endpoint": shop.url, **KEYS[kind]}))
        with pytest.raises(RemoteError, match="the source shop failed") as caught:
            sources.query(QUERY)
        warnings = sources.query(QUERY, partial=True).warnings
    assert HEADERS[kind] in sent(shop) and warnings
    assert_no_secret(*traceback.format_exception(caught.value), *warnings)


def test_a_value_that_cannot_be_sent_is_not_quoted(tmp_path, monkeypatch):
    for value in (f"{TOKEN}\nHost: x", f"{TOKEN}é"):
        monkeypatch.setenv("SHOP_TOKEN", value)
        with source() as shop, pytest.raises(InputError, match=r"sources.toml, line \d") as caught:
            Sources.read(listing(tmp_path, shop={"endpoint": shop.url, **KEYS["token"]}))
        assert_no_secret(*traceback.format_exception(caught.value))


def test_sources_in_a_request_can_neither_name_a_variable_nor_borrow_what_is_served(tmp_path):
    with source(":a a :A .") as shop:
        shop.instead = guarded("token")
        listing(tmp_path, shop={"endpoint": shop.url, **KEYS["token"]})
        with Server(tmp_path, "--sources", "all=sources.toml", "--allow-host", shop.address) as server:
            assert cells(ask(server, QUERY)) == ["a"]
            shop.headers.clear()

            def given(**keys):
                return server.query(QUERY, sources=listing(tmp_path, shop={"endpoint": shop.url, **keys}).read_text())

            refusals = [given(**keys) for keys in (KEYS["token"], {"token_env": "UNSET"}, KEYS["password"])]
            assert all(each.status_code == 400 and "only a sources file on disk" in each.text for each in refusals)
            assert refusals[0].text == refusals[1].text and not shop.headers
            assert given().status_code == 502 and sent(shop) == {None}
