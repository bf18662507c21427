import shutil
from functools import cache
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def corpus():
    folder = ROOT.parent / "shared" / "corpus"
    if not folder.is_dir():
        pytest.skip("the corpus of published ontologies is not at ../shared/corpus")
    return folder


@pytest.fixture(scope="session")
def unpacked(tmp_path_factory):
    """Gives the folder of a whole job of ../shared/cases, such as "pato"."""

    @cache
    def unpack(name):
        archive = ROOT.parent / "shared" / "cases" / f"{name}.tar.xz"
        if not archive.is_file():
            pytest.skip(f"{archive.name} is not in ../shared/cases")
        folder = tmp_path_factory.mktemp("cases")
        shutil.unpack_archive(archive, folder, filter="data")
        return folder / name

    return unpack


@pytest.fixture(scope="session")
def examples():
    return ROOT / "examples"


@pytest.fixture(autouse=True)
def no_user_settings(monkeypatch):
    for name in ("LWONTO_STORE", "LWONTO_TOKEN", "LWONTO_SERVER"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def published(corpus):
    """The ontology files of the corpus, without its alignments, merges and data."""
    paths = sorted(path for path in corpus.rglob("*.*") if path.suffix != ".tsv" and not path.match("cmt-*.rdf"))
    return [path for path in paths if not {"merges", "lubm"} & set(path.relative_to(corpus).parts)]
