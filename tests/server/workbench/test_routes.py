"""The routes that the workbench adds, and how its files are served."""

import re
from pathlib import Path

import pytest

from lwonto_store.server.workbench import static_files as pages
from lwonto_store.server.worker import browse_routes, edit_routes
from tests.server.running import EXAMPLES, LWONTO, Server, wait_until

NEW = [{"action": "create", "term": "foaf:Robot", "value": "class"}]


def test_the_page_and_its_files_come_with_a_strict_policy(demo):
    page = demo.http.get("/")
    policy = page.headers["content-security-policy"]
    assert "default-src 'none'" in policy and not re.search(r"unsafe|\*|https?:|data:", policy)
    for path in re.findall(r'"(workbench/[^"]+)"', page.text):
        first = demo.http.get(f"/{path}")
        assert first.headers["content-security-policy"] == policy
        assert demo.http.get(f"/{path}", headers={"If-None-Match": first.headers["etag"]}).status_code == 304
    assert demo.http.get("/workbench/%2e%2e/pages.py").status_code == 404


def test_no_script_writes_markup():
    scripts = list(Path(pages.__file__).parent.rglob("*.js"))
    sinks = re.compile(r"innerHTML|outerHTML|insertAdjacentHTML|document\.write|\beval\(|new Function")
    assert scripts and [path.name for path in scripts if sinks.search(path.read_text("utf-8"))] == []


def test_each_route_is_documented_with_its_body(demo):
    paths = demo.http.get("/openapi.json").json()["paths"]
    for path in (*browse_routes.VIEWS, *edit_routes.BODIES):
        assert paths[path]["post"]["requestBody"]["content"]["application/json"]["schema"]["properties"]


def test_a_browsed_result_follows_a_write_to_its_operand(demo, own_graph):
    name = own_graph("agents")
    call = {"operands": [{"operation": "minimize", "operands": [name]}]}
    assert demo.http.post("/browse/summary", json=call).json()["classes"] == 4
    assert demo.http.post("/edits/save", json={"graph": name, "changes": NEW}).json()["revision"] == 2
    assert demo.http.post("/browse/summary", json=call).json()["classes"] == 5


def test_a_save_leaves_an_unversioned_graph_unversioned(demo, own_graph):
    name = own_graph()
    demo.put(name, EXAMPLES / "agents.ttl", unversioned="true")
    written = demo.http.post("/edits/save", json={"graph": name, "changes": NEW}).json()
    assert written["changed"] and written["revision"] is None


def test_the_requests_in_the_manual_work(demo, own_graph):
    manual, name = (EXAMPLES.parent / "docs" / "workbench.md").read_text("utf-8"), own_graph("music")
    found, saved = (
        demo.http.post(path, content=body.replace('"music"', f'"{name}"')).json()
        for path, body in re.findall(r"curl http://127.0.0.1:7878(\S+) -d '(.*?)'", manual, re.DOTALL)
    )
    assert found["terms"][0]["name"] == "mo:SoloMusicArtist" and saved["revision"] == 2


def test_an_edited_graph_is_an_operand_and_stores_nothing(demo):
    assert "foaf:Robot" in demo.call("classify", operands=[{"graph": "agents", "changes": NEW}], format="text").text
    assert "Robot" not in demo.http.get("/store", params={"graph": "agents"}).text


def test_a_save_passes_the_guards_of_every_write(demo, own_graph):
    name = own_graph("agents")
    for headers, status in (({"If-Match": '"0"'}, 412), ({"Origin": "http://example.org"}, 403)):
        response = demo.http.post("/edits/save", json={"graph": name, "changes": NEW}, headers=headers)
        assert response.status_code == status
    assert len(demo.http.get("/history", params={"graph": name}).json()) == 1


@pytest.mark.parametrize(
    ("path", "given", "told"),
    [
        ("/browse/tree", {"operands": ["agents"], "limit": 10**6}, "at most 1,000"),
        ("/browse/tree", {"operands": ["agents"], "offset": -1}, "offset"),
        ("/browse/tree", {"operands": ["agents"], "parent": "foaf:name"}, "no class"),
        ("/browse/term", {"operands": ["agents"], "term": "foaf:Persn"}, "did you mean foaf:Person"),
        ("/browse/search", {"operands": ["/etc/hosts"]}, "no graph"),
        ("/browse/search", {"operands": ["agents"], "text": 3}, "must be a string"),
        ("/edits/sheet", {"graph": "agents"}, "term must be"),
        ("/edits/sheet", {"graph": "agents", "term": "x", "changes": [{"action": []}]}, "change 1"),
        ("/edits/individuals", {"graph": "agents", "limit": "9"}, "whole numbers"),
        ("/edits/save", {"graph": "agents@1", "changes": NEW}, "never changes"),
    ],
)
def test_a_bad_request_gets_one_message(demo, path, given, told):
    response = demo.http.post(path, json=given)
    assert response.is_client_error and told in response.text


def test_the_demo_opens_a_browser_and_leaves_no_store_behind(tmp_path):
    opened, browser = tmp_path / "opened", tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}"\n')
    browser.chmod(0o755)
    variables = {"BROWSER": str(browser), "TMPDIR": str(tmp_path)}
    with Server(tmp_path, env=variables, command=[*LWONTO, "serve", "--demo", "--port", "0"]) as server:
        assert {"agents", "phones", "labels"} <= set(server.names())
        wait_until(lambda: opened.exists() and opened.read_text().strip() == server.url)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["browser", "opened", "server.log"]
