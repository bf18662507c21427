import uuid

import pytest

from tests.server.running import EXAMPLES, Server
from tests.server.workbench.browser import CHROMIUM, Tab, chromium


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """One server for all. A test that writes does so to a graph of its own."""
    desktop = dict.fromkeys(("DISPLAY", "WAYLAND_DISPLAY"), "") | {"BROWSER": "true"}
    with Server(tmp_path_factory.mktemp("workbench"), "--demo", env=desktop) as server:
        yield server


@pytest.fixture
def own_graph(demo):
    """Stores some examples, or some Turtle, as the revisions of a new graph, and gives its name."""

    def store(*sources):
        name = f"z{uuid.uuid4().hex[:8]}"
        for source in sources:
            demo.put(name, source if " " in source else EXAMPLES / f"{source}.ttl").raise_for_status()
        return name

    return store


# Playwright keeps an event loop running in this thread, which must not outlast the tests of this folder.
@pytest.fixture(scope="module")
def browser():
    pytest.importorskip("playwright", reason="Playwright is not installed")
    if not CHROMIUM:
        pytest.skip("chromium is not on the PATH")
    with chromium() as running:
        yield running


@pytest.fixture
def tabs(browser):
    """Opens tabs. The test fails if one logs an error or asks another host for anything."""
    opened = []

    def tab(server, **options):
        opened.append(Tab(browser, server, **options))
        return opened[-1]

    yield tab
    assert [fault for each in opened for fault in each.close()] == []


@pytest.fixture
def tab(tabs, demo):
    return tabs(demo)
