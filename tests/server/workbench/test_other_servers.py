"""The workbench on a server that may reach one other: as its reasoner, and by SERVICE."""

import pytest

from tests.server.running import EXAMPLES, Server

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect


@pytest.fixture(scope="module")
def other(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("other")) as server:
        server.put("shop", "<urn:pen> <urn:costs> 17 .").raise_for_status()
        yield server


@pytest.fixture(scope="module")
def own(tmp_path_factory, other):
    """Its own layer dl cannot run, so only the other server can have answered."""
    options = ("--allow-host", f"127.0.0.1:{other.port}")
    with Server(tmp_path_factory.mktemp("own"), *options, env={"LWONTO_DL": "none"}) as server:
        server.put("zoo", EXAMPLES / "reasoning/zoo.ttl").raise_for_status()
        yield server


def test_the_other_server_classifies_and_one_that_is_not_allowed_is_refused(tabs, own, other):
    pytest.importorskip("rustdl")
    tab = tabs(own)
    tab.open("edit", graph="zoo")
    card = tab.card("Reasoner")
    card.get_by_label("Layer").select_option("url")
    card.get_by_label("The server's URL").fill(other.url)
    tab.press("Classify")
    expect(card.get_by_label("Hierarchy")).to_be_visible()
    assert "/operations/classify" in other.log and other.names() == ["shop"]
    tab.refusals.append(403)
    card.get_by_label("The server's URL").fill(own.url)
    tab.press("Check consistency")
    expect(card.get_by_role("alert")).to_contain_text(f"127.0.0.1:{own.port}")


def test_service_reaches_the_allowed_host_and_no_other(tabs, own, other):
    tab, query = tabs(own), "SELECT ?price {{ SERVICE <{}/sparql> {{ GRAPH ?g {{ <urn:pen> ?p ?price }} }} }}"
    tab.open("sparql", query=query.format(other.url))
    tab.press("Run")
    expect(tab.card("Results").locator("tbody tr")).to_contain_text(["17"])
    tab.refusals.append(403)
    tab.page.get_by_role("textbox", name="Query").fill(query.format(own.url))
    tab.press("Run")
    expect(tab.page.get_by_role("alert")).to_contain_text(f"127.0.0.1:{own.port}")
