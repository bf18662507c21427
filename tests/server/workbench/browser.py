"""Chromium, kept off the network, and a tab of the workbench that notes each thing that goes wrong in it."""

import re
import shutil
from contextlib import contextmanager
from urllib.parse import urlencode

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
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
        self.page = self.context.new_page()
        self.faults = []
        self.refusals = []
        """The statuses that the test provokes. Chromium logs each as an error, and a page cannot stop it."""
        self.page.on("console", self._logged)
        self.page.on("pageerror", lambda error: self.faults.append(error.stack or error.message))
        self.context.on("request", self._requested)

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
