"""A long query over sources shows on a terminal how far it is."""

import os
import re
import select
import subprocess

import pytest

from tests.server.running import LWONTO, environment
from tests.server.sources import listing, source

pty = pytest.importorskip("pty", reason="this system has no pseudo-terminals")

QUERY = "SELECT ?price { ?work a <http://m/Book> ; <http://m/price> ?price }"
PROGRESS = rb"Asking the sources: [1-9]\d* requests?, [1-9]\d* rows?\S* \d+ s"


def test_it_shows_the_requests_and_rows_so_far_and_then_clears_the_line(tmp_path):
    screen, device = pty.openpty()
    shown = bytearray()

    def watch(until):
        while not until() and select.select([screen], [], [], 30)[0]:
            try:
                shown.extend(os.read(screen, 1000))
            except OSError:  # The command has ended.
                return

    def wait_for_progress(request):
        if b"VALUES" in request.body:
            watch(lambda: re.search(PROGRESS, shown))

    with source(":emma a :Book .") as library, source(":emma :price 9 .") as shop:
        library.instead = shop.instead = wait_for_progress
        command = [*LWONTO, "query", QUERY, "--sources", listing(tmp_path, library=library.url, shop=shop.url)]
        try:
            done = subprocess.run(command, stdout=subprocess.PIPE, stderr=device, env=environment(), timeout=120)
            os.close(device)
            watch(lambda: False)
        finally:
            os.close(screen)
    assert re.search(PROGRESS, shown) and shown.endswith(b"\r\x1b[Klayer lightweight, complete\r\n")
    assert (done.returncode, done.stdout.split()) == (0, [b"?price", b"9"])
