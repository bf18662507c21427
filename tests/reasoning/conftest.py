import os

import pytest

from lwonto_store import Ontology
from tests.peers.files import require


@pytest.fixture(params=["konclude", "rustdl"])
def engine(request, monkeypatch):
    require("Konclude") if request.param == "konclude" else pytest.importorskip("rustdl")
    monkeypatch.setenv("LWONTO_DL", request.param)
    return request.param


@pytest.fixture(scope="session")
def zoo(examples):
    return Ontology.read(examples / "reasoning" / "zoo.ttl")


@pytest.fixture
def endless(tmp_path, monkeypatch):
    """A stand-in for Konclude that never ends. Gives the file to which it writes its process id."""
    (tmp_path / "Konclude").write_text(
        f"#!/bin/sh\necho $$ > {tmp_path}/new; mv {tmp_path}/new {tmp_path}/pid\nexec sleep 600\n"
    )
    (tmp_path / "Konclude").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("LWONTO_DL", "konclude")
    return tmp_path / "pid"
