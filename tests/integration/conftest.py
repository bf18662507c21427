import shutil
from typing import NamedTuple

import pytest

from lwonto_store.cli.main import run
from lwonto_store.data.connection import PASSWORD, TOKEN, USER
from tests.integration import servers


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def no_credentials(monkeypatch):
    for name in (TOKEN, USER, PASSWORD):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def lwonto(examples, tmp_path, monkeypatch, capfd):
    """Runs a command line in a folder that holds the integration examples."""
    shutil.copytree(examples / "integration", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def command(line, *more):
        status = run([*line.split(), *map(str, more)])
        return Ran(status, *capfd.readouterr())

    return command


@pytest.fixture(scope="session")
def oxigraph(tmp_path_factory):
    with servers.oxigraph(tmp_path_factory.mktemp("oxigraph")) as url:
        yield url


@pytest.fixture(scope="session")
def virtuoso_server(tmp_path_factory):
    with servers.virtuoso(tmp_path_factory.mktemp("virtuoso")) as url:
        yield url


@pytest.fixture
def virtuoso(virtuoso_server, no_credentials, monkeypatch):
    monkeypatch.setenv(USER, "dba")
    monkeypatch.setenv(PASSWORD, "dba")
    return virtuoso_server


@pytest.fixture(params=["oxigraph", "virtuoso"])
def endpoint(request):
    return request.getfixturevalue(request.param) + {"oxigraph": "/query", "virtuoso": "/sparql"}[request.param]
