import json
import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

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
    return {name: value for name, value in os.environ.items() if not name.startswith("LWONTO_")}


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
