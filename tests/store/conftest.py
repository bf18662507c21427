import pytest

from lwonto_store.sparql.ontology_store import OntologyStore


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "data"


@pytest.fixture(params=["in memory", "on disk"])
def store(request, folder):
    with OntologyStore(folder if request.param == "on disk" else None) as opened:
        yield opened
