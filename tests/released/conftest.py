import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import httpx
import pytest

from tests.released.recording import HERE, Recorded


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="module")
def recorded(request):
    return Recorded(request.path.stem.removeprefix("test_"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test runs in a copy of the examples of its own."""
    shutil.copytree(HERE / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="session")
def environment():
    """Without the user's settings of lwonto and git, and without a desktop on which `--demo` would open a browser."""
    left_out = ("LWONTO_", "GIT_", "DISPLAY", "WAYLAND_DISPLAY")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(left_out)}
    return kept | {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1", "BROWSER": "true"}


@pytest.fixture(scope="session")
def lwonto(tmp_path_factory, environment):
    """Runs a command line in the present folder. Keywords are environment variables."""
    streams = tmp_path_factory.mktemp("streams")
    command = [sys.executable, "-P", HERE / "launcher.py"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    ) as process:

        def run(line, stdin="", **variables):
            for number, content in enumerate([stdin, "", ""]):
                (streams / str(number)).write_text(content, encoding="utf-8")
            request = [shlex.split(line), str(Path.cwd()), variables, str(streams)]
            print(json.dumps(request), file=process.stdin, flush=True)
            status = int(process.stdout.readline())
            return Outcome(status, *((streams / name).read_text(encoding="utf-8") for name in "12"))

        yield run


@pytest.fixture
def serve(tmp_path_factory, environment):
    """Starts a real server on a free port of loopback, and gives a client. Keywords are environment variables."""

    @contextmanager
    def serving(flags="", **variables):
        log = tmp_path_factory.mktemp("server") / "log"
        command = [sys.executable, "-m", "lwonto_store", "serve", "--port", "0", *shlex.split(flags)]
        with log.open("w") as stderr:
            server = subprocess.Popen(command, stderr=stderr, env=environment | variables)
        try:
            deadline = time.monotonic() + 120
            while not (url := re.search(r"http://[\d.]+:\d+", log.read_text())):
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.05)
            with httpx.Client(base_url=url[0], timeout=120, trust_env=False, verify=False) as client:
                yield client
        finally:
            server.terminate()
            status = server.wait(60)
        assert status == 0

    return serving


@pytest.fixture(params=["store", "backup"])
def path(request):
    """The test module's `ARCHIVE` as it was left, with its index and caches; or a backup, which has only two files."""
    with tarfile.open(HERE / request.module.ARCHIVE) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall()
        for member in archive:  # The store trusts its index only if the files have their exact times.
            if nanoseconds := int(member.pax_headers.get("comment", 0)):
                os.utime(member.name, ns=(nanoseconds, nanoseconds))
    assert Path("store/FORMAT").read_text().strip() == "lwonto-store format 1"
    Path("backup").mkdir()
    for name in ("FORMAT", "history.sqlite"):
        shutil.copy(f"store/{name}", "backup")
    return request.param
