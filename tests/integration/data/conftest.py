import pytest

from lwonto_store.integration.data.connection import PASSWORD, TOKEN, USER
from tests.integration.data import servers


@pytest.fixture(autouse=True)
def no_credentials(monkeypatch):
    for name in (TOKEN, USER, PASSWORD):
        monkeypatch.delenv(name, raising=False)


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
