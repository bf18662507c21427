"""Files that ROBOT and Protégé wrote, beside ours."""

import gzip
import json
from difflib import unified_diff

import pytest

from lwonto_store import Ontology
from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_document
from tests.files.obo_samples import said
from tests.files.samples import read
from tests.peers.files import HPO_OBO, require


def changed_lines(theirs, ours):
    lines = list(unified_diff(theirs.decode().split("\n"), ours.decode().split("\n"), n=0, lineterm=""))
    return [line for line in lines[2:] if not line.startswith("@@")]


def test_a_release_in_obo_is_robots_but_for_the_axioms_that_its_recipe_strips(unpacked):
    folder = unpacked("pato") / "2025"
    document = read_document(folder / "pato-base.owl")
    ours = write_document(document, "obo", warn=pytest.fail)
    (added,) = changed_lines((folder / "pato-base.obo").read_bytes(), ours)
    assert added.startswith("+owl-axioms: ") and said(document) <= said(read(ours))


@pytest.mark.filterwarnings("ignore:OBO Graphs JSON has no place")
def test_a_release_in_json_is_robots_but_for_the_name_that_its_recipe_gives_it(unpacked):
    folder = unpacked("pato") / "2025"
    ours = write_document(read_document(folder / "pato-base.owl"), "obographs")
    theirs = (folder / "pato-base.json").read_bytes().replace(b"/pato-base.json", b"/pato-base.owl")
    assert len(json.loads(ours)["graphs"][0]["edges"]) > 2_000 and changed_lines(theirs, ours) == []


@pytest.mark.parametrize("name", ["pato-edit.obo", "pato-base.obo"])
def test_saving_a_file_of_pato_changes_nothing(unpacked, name, tmp_path):
    source = unpacked("pato") / "2025" / name
    Ontology.read(source).write(tmp_path / name)
    assert changed_lines(source.read_bytes(), (tmp_path / name).read_bytes()) == []


@pytest.mark.parametrize("name", ["obo/so.obo.gz", "obo/eco.obo.gz", "cl-module.obo"])
def test_saving_a_file_of_another_project_changes_nothing(corpus, name):
    content = (corpus / name).read_bytes()
    content = gzip.decompress(content) if name.endswith(".gz") else content
    assert changed_lines(content, write_document(read(content), "obo", warn=pytest.fail)) == []


def test_saving_hpo_changes_only_the_order_of_qualifiers_that_were_iris():
    require(HPO_OBO)
    theirs = HPO_OBO.read_bytes().split(b"\n")
    ours = write_document(read_document(HPO_OBO), "obo", warn=pytest.fail).split(b"\n")
    changed = [(old, new) for old, new in zip(theirs, ours, strict=True) if old != new]
    assert all(b'xref="https://' in old and sorted(old) == sorted(new) for old, new in changed) and len(changed) < 3
