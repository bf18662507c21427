"""Large published ontologies load through the command."""

import json
import subprocess
import sys

import pytest

from lwonto_store import Ontology
from tests.peers.files import BRICK, HPO, HPO_OBO, require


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
