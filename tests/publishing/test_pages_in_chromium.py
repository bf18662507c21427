"""The published pages in a real browser, at a phone's width."""

import pytest

from lwonto_store import Ontology, publish
from tests.publishing.site_samples import ODD, store_zoo
from tests.server.running import Server
from tests.server.workbench.browser import CHROMIUM, Tab, chromium

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
PHONE = {"width": 390, "height": 800}


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


def test_a_reader_goes_from_an_anchor_to_a_neighbour_and_to_an_older_release(browser, tmp_path):
    store_zoo(tmp_path / "store")
    with Server(tmp_path) as server:
        tab = Tab(browser, server, viewport=PHONE, locale="de-DE")
        tab.page.goto(f"{server.url}/pub")
        tab.page.get_by_role("link", name="zoo").click()
        tab.page.wait_for_url("**/pub/zoo")
        tab.page.goto(f"{tab.page.url}#Cat")
        assert tab.page.locator(":target h3").inner_text() == "Katze"
        tab.page.locator(":target").get_by_text("Drawing").click()
        tab.page.locator(":target svg a", has_text="Tier").click()
        assert tab.page.url.endswith("#Animal")
        assert tab.page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
        tab.page.locator(":target").get_by_role("link", name="v1").click()
        assert "The latest release is v2" in tab.page.locator(".note").inner_text()
        with tab.page.expect_download() as download:
            tab.page.get_by_role("link", name="Turtle").click()
        assert download.value.suggested_filename == "zoo-v1.ttl" and "Comment 1." in download.value.path().read_text()
        assert tab.close() == []


def test_a_site_is_read_from_the_disk_and_its_texts_stay_text(browser, tmp_path):
    publish(Ontology.read(ODD), tmp_path)
    page = browser.new_page(viewport=PHONE)
    page.goto((tmp_path / "index.html").as_uri())
    assert page.title() == "</title><script>alert(1)</script>"
    assert page.evaluate("[document.scripts.length, document.images.length]") == [0, 0]
    assert page.evaluate("[getComputedStyle(document.body).margin, document.body.scrollWidth]") == ["0px", 390]
