"""A graph whose first revision has the tag 2, so that `@2` is ambiguous once there is a second revision."""

import pytest

from tests.fixtures import lwonto
from tests.server.running import EXAMPLES

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect


@pytest.fixture
def name(demo, own_graph):
    name = own_graph()
    for tag, example in (("2", "phones-v1"), ("3", "phones-v2")):
        demo.put(name, EXAMPLES / f"{example}.ttl", tag=tag).raise_for_status()
    return name


def test_it_is_compared_tagged_and_edited(tab, name):
    page = tab.open("history", graph=name)
    expect(page.get_by_role("heading", name="From revision 1 to revision 2")).to_be_visible()
    tab.button("Tag").first.click()
    tab.confirm("Tag", Tag="new")
    assert tab.server.http.get("/history", params={"graph": name}).json()[1]["tags"] == ["3", "new"]
    tab.open("edit", graph=name)
    expect(page.get_by_role("treeitem").first).to_be_visible()


def test_it_has_a_changelog(demo, name):
    ran = lwonto("--server", demo.url, "changelog", name)
    assert ran.status == 0 and "## 3" in ran.out, ran.err
    assert demo.http.get("/changelog", params={"graph": name}).status_code == 200
