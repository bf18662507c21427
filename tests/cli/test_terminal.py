"""Progress on a terminal, and Ctrl-C."""

import os
import signal
import subprocess
import sys

import pytest

from lwonto_store.progress import step, watched
from tests.fixtures import lwonto

pty = pytest.importorskip("pty", reason="this system has no pseudo-terminals")

VALUES = " ".join(f"VALUES ?v{n} {{ {' '.join(map(str, range(100)))} }}" for n in range(6))
ENDLESS = f"INSERT DATA {{ GRAPH lwg:half {{ lw:a lw:b lw:c }} }} ; INSERT {{ lw:a lw:b ?n }} WHERE {{ SELECT (COUNT(*) AS ?n) {{ {VALUES} }} }}"  # noqa: E501


def test_long_work_shows_progress_and_ctrl_c_ends_it_with_nothing_stored():
    lwonto("load", "apo.ttl", "--as", "apo")
    before = lwonto("list").out
    screen, device = pty.openpty()
    # A background job ignores Ctrl-C, and its children would inherit that.
    process = subprocess.Popen(
        [sys.executable, "-m", "lwonto_store", "update", ENDLESS],
        stderr=device,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(device)
    try:
        assert b"Running the update" in os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
        shown = os.read(screen, 100_000)
    finally:
        process.kill()
        os.close(screen)
    assert b"interrupted" in shown and b"Traceback" not in shown
    assert lwonto("list").out == before and lwonto("query", "ASK { GRAPH lwg:half { ?s ?p ?o } }").out == "false\n"


def test_a_step_may_end_after_the_steps_around_it():
    def work():
        with step("inner"):
            yield

    steps = []
    token = watched.set(steps)
    with step("outer"):
        next(unfinished := work())
        assert steps == ["outer", "inner"]
    assert steps == []
    unfinished.close()
    watched.reset(token)


def test_a_panic_of_a_library_is_one_message(monkeypatch):
    class PanicException(BaseException):
        pass

    def panic(_):
        raise PanicException("out of bounds")

    monkeypatch.setattr("lwonto_store.cli.graph_commands.run", panic)
    result = lwonto("list")
    assert result.status == 2 and result.err.startswith("error: unexpected PanicException: out of bounds")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_an_error_that_cannot_be_written_still_gives_its_status():
    with open("/dev/full", "w") as full:
        assert subprocess.run([sys.executable, "-m", "lwonto_store", "check", "no.ttl"], stderr=full).returncode == 2
