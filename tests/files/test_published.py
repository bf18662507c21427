"""Large published ontologies load through the command."""

import gzip
import json
import subprocess
import sys

import pytest

from lwonto_store import Ontology
from lwonto_store.files.write import write_document
from tests.files.obo_samples import said, with_successors_as_iris
from tests.files.samples import read
from tests.peers import owlapi
from tests.peers.files import BRICK, DRIVER, HPO, HPO_OBO, require


@pytest.mark.parametrize("release", ["1.1", "1.2", "1.3", "1.4", "1.5"])
def test_each_release_of_brick_loads(release):
    require(BRICK)
    question = ["brick:Air_Temperature_Sensor SubClassOf brick:Point", "--format", "json"]
    command = [sys.executable, "-m", "lwonto_store", "implies", BRICK / f"{release}.ttl", *question]
    answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert answer["implies"] and answer["kept"] > 1000


def test_hpo_in_obo_says_what_the_owl_api_makes_of_it():
    require(HPO_OBO, HPO)
    obo, owl = Ontology.read(HPO_OBO), Ontology.read(HPO)
    assert len(obo.theory.constraints) > 20_000
    assert (obo.theory.constraints, obo.terms) == (owl.theory.constraints, owl.terms)
    assert obo.annotations(obo.terms) == owl.annotations(obo.terms)


def test_the_owl_api_reads_a_published_obo_file_that_we_wrote_back_as_we_read_the_original(corpus, tmp_path):
    require(DRIVER)
    document = read(gzip.decompress((corpus / "obo" / "so.obo.gz").read_bytes()))
    (tmp_path / "so.obo").write_bytes(write_document(document, "obo", warn=pytest.fail))
    theirs = said(read(owlapi.convert(tmp_path / "so.obo", tmp_path / "so.rdf").read_bytes()))
    assert with_successors_as_iris(theirs) == said(document)
