import shutil

import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, examples):
    """Each test runs in a folder of its own that holds the examples."""
    shutil.copytree(examples, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path
