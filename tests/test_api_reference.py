"""The API reference is read from the source without running it, so it must find what the lazy package exports."""

from pathlib import Path

import pytest

import lwonto_store

griffe = pytest.importorskip("griffe", reason="the docs extra is not installed")


def test_the_reference_documents_the_object_behind_each_public_name():
    package = griffe.load("lwonto_store", search_paths=[Path(lwonto_store.__file__).parents[1]])
    for name in lwonto_store.__all__:
        exported, documented = getattr(lwonto_store, name), package[name]
        assert documented.canonical_path == f"{exported.__module__}.{exported.__qualname__}"
        assert documented.docstring, f"{name} has no docstring"
