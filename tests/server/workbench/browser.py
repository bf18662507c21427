"""Chromium, kept off the network, and a tab of the workbench that notes each thing that goes wrong in it."""

import re
import shutil
from contextlib import contextmanager
from copy import copy
from urllib.parse import urlencode

from lwonto_store import Ontology

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
PREFIXES = """@prefix ex: <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
_FLAGS = [
    *(f"--disable-{each}" for each in ("gpu", "quic", "background-networking", "component-update", "sync")),
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@contextmanager
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_FLAGS)
        yield browser
        browser.close()


class Tab:
    def __init__(self, browser, server, **options):
        self.server = server
        self.context = browser.new_context(**{"viewport": {"width": 1360, "height": 900}, **options})
        self.faults = []
        self.refusals = []
        """The statuses that the test provokes. Chromium logs each as an error, and a page cannot stop it."""
        self.context.on("request", self._requested)
        self._new_page()

    def _new_page(self):
        self.page = self.context.new_page()
        self.page.on("console", self._logged)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack or error.message))

    def beside(self):
        """Another tab of the same browser. Its faults are noted with this one's."""
        other = copy(self)
        other._new_page()
        return other

    def _logged(self, message):
        if message.type in ("error", "warning"):
            self.faults.append(message.text)

    def _requested(self, request):
        if not request.url.removeprefix("blob:").startswith(self.server.url + "/"):
            self.faults.append(f"a request to {request.url}")

    def close(self):
        """Gives the faults."""
        self.context.close()
        provoked = [f"Failed to load resource: the server responded with a status of {each}" for each in self.refusals]
        return [fault for fault in self.faults if not fault.startswith(tuple(provoked))]

    def open(self, view="", **parameters):
        self.page.goto(f"{self.server.url}/#/{view}?{urlencode(parameters)}".removesuffix("?"))
        return self.page

    def card(self, title):
        return self.page.get_by_role("region", name=title, exact=True)

    def button(self, name, within=None):
        return (within or self.page).get_by_role("button", name=name, exact=True)

    def press(self, name, within=None):
        self.button(name, within).click()

    def row(self, name):
        """A term's row in the tree."""
        return self.page.locator(f'[role=treeitem][data-name="{name}"] > .twig').first

    def lines(self, title):
        return self.card(title).locator("li > .line > .constraint")

    @property
    def dialog(self):
        return self.page.get_by_role("dialog").last

    def confirm(self, action, **fields):
        """Fills in the dialog, submits it, and waits until it has gone."""
        dialog = self.page.get_by_role("dialog").filter(has=self.button(action))
        for label, text in fields.items():
            field = dialog.get_by_label(re.compile(f"^{label}")).first
            (field.select_option if field.evaluate("field => field.tagName") == "SELECT" else field.fill)(text)
        dialog.get_by_role("heading").click()  # This closes a list of completions that lies over the button.
        self.press(action, dialog)
        dialog.wait_for(state="detached")

    def downloaded(self, act):
        with self.page.expect_download() as download:
            act()
        return download.value.path().read_bytes()


def drop(page, name, content):
    files = page.evaluate_handle(
        "([name, text]) => { const t = new DataTransfer(); t.items.add(new File([text], name)); return t }",
        [name, content],
    )
    page.locator(".drop").dispatch_event("drop", {"dataTransfer": files})
    return page.locator("form", has_text=name)


def stored(server, name):
    return Ontology.read(server.http.get("/store", params={"graph": name}).content)


def create(tab, kind, name, **more):
    tab.press("New term")
    tab.confirm("Create", Kind=kind, Name=name, **more)
    tab.card("Term").get_by_role("heading", level=2, name=name, exact=True).wait_for()


def add(tab, field, text):
    box = tab.page.get_by_label(f"Add to {field}")
    box.fill(text)
    box.press("Enter")
    tab.button(f"Remove {text}").last.wait_for()
