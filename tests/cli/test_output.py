"""The file of -o is written in the format of its extension."""

import gzip
import json

import pytest

from lwonto_store import Ontology
from tests.fixtures import lwonto


@pytest.mark.parametrize(
    ("verb", "name", "syntax"),
    [
        ("classify", "out.owl", "rdfxml"),
        ("classify", "out.ofn", "functional"),
        ("classify", "out.NT.gz", "ntriples"),
        ("shacl", "out.nt", "ntriples"),
        ("graph", "out.jsonld", "jsonld"),
    ],
)
def test_an_answer_that_is_a_graph_is_written_in_any_syntax(verb, name, syntax):
    assert lwonto(verb, "music.ttl", "-o", name).status == lwonto(verb, "music.ttl", "-o", "out.ttl").status == 0
    written, turtle = Ontology.read(name, format=syntax), Ontology.read("out.ttl")
    assert written.theory.constraints == turtle.theory.constraints
    assert written.document().ntriples.count(b"\n") == turtle.document().ntriples.count(b"\n") > 0


@pytest.mark.parametrize(
    "command",
    [
        ("check", "music.ttl"),
        ("rewrite", "ASK { ?x a mo:Label }", "--ontology", "music.ttl"),
        ("query", "ASK { ?x a mo:Label }", "--ontology", "music.ttl", "--data", "music.ttl"),
    ],
)
def test_json_is_chosen_by_its_extension_also_when_compressed(command, folder):
    assert lwonto(*command, "-o", "out.json.gz").status == 0
    assert json.loads(gzip.decompress((folder / "out.json.gz").read_bytes()))


def test_an_extension_that_an_answer_cannot_follow_gets_a_warning():
    assert "out.owl is written as text despite its extension" in lwonto("check", "music.ttl", "-o", "out.owl").err
    for quiet in (("-o", "out.log"), ("-o", "out.owl", "--format", "text")):
        assert "despite" not in lwonto("check", "music.ttl", *quiet).err
