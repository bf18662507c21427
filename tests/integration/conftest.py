import shutil
from typing import NamedTuple

import pytest

from lwonto_store.cli.main import run


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def lwonto(examples, tmp_path, monkeypatch, capfd):
    """Runs a command line in a folder that holds the integration examples."""
    shutil.copytree(examples / "integration", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def command(line, *more):
        status = run([*line.split(), *map(str, more)])
        return Ran(status, *capfd.readouterr())

    return command
