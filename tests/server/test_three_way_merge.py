"""The three-way merge of stored revisions is the same over HTTP, in SPARQL and through the command."""

import json

import pytest

from tests.fixtures import lwonto

START = b"@prefix : <urn:zoo:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . :A rdfs:subClassOf :B ;"
JSON = {"Accept": "application/json"}


@pytest.fixture
def revisions(server, name):
    """The ancestor, ours and theirs, which each give :A another label."""
    for text in (
        b'rdfs:label "a" .',
        b'rdfs:label "b" ; rdfs:subClassOf :C .',
        b'rdfs:label "c" ; rdfs:subClassOf :D .',
    ):
        assert server.put(name, START + text).is_success
    return [f"{name}@{number}" for number in (1, 2, 3)]


def test_a_conflict_is_409_with_its_json_until_a_side_is_preferred(server, revisions):
    ancestor, *sides = revisions
    refused = server.call("merge", JSON, operands=sides, ancestor=ancestor)
    (conflict,) = refused.json()["conflicts"]
    assert (refused.status_code, conflict["term"], conflict["theirs"]) == (409, "urn:zoo:A", [':A rdfs:label "c"'])
    assert server.call("conflicts", JSON, operands=sides, ancestor=ancestor).json()["conflicts"] == [conflict]
    merged = server.call("merge", JSON, operands=sides, ancestor=ancestor, prefer="ours", reasoner="el").json()
    assert merged["constraints"] == [":A SubClassOf :B", ":A SubClassOf :C", ":A SubClassOf :D"]


def test_lw_merge3_takes_the_ancestor_first(server, name, revisions):
    graphs = ", ".join(f"lw:revision(lwg:{name}, {number})" for number in (1, 2, 3))
    query = "SELECT ?o {{ BIND(lw:merge3({}) AS ?g) GRAPH ?g {{ <urn:zoo:A> ?p ?o }} }}".format
    assert "both sides changed its rdfs:label" in server.query(query(graphs)).text
    found = server.rows(query(f'{graphs}, "theirs", "el"'))
    assert sorted(found) == [("c",), ("urn:zoo:B",), ("urn:zoo:C",), ("urn:zoo:D",)]


def test_the_command_exits_1_with_json_and_writes_no_file(server, revisions, tmp_path):
    ancestor, *sides = revisions
    paths = [tmp_path / f"{at}.ttl" for at in range(3)]
    for revision, path in zip(revisions, paths, strict=True):
        assert lwonto("--server", server.url, "export", revision, "-o", path).status == 0
    output = tmp_path / "merged.jsonld"
    remote = lwonto("--server", server.url, "merge", *sides, "--ancestor", ancestor, "--format", "json", "-o", output)
    local = lwonto("merge", *paths[1:], "--ancestor", paths[0], "--format", "json", "-o", output)
    assert (remote.status, local.status, output.exists()) == (1, 1, False)
    assert json.loads(remote.out)["conflicts"] == json.loads(local.out)["conflicts"] != []
    assert "to decide" in remote.err


def test_a_plain_merge_refuses_a_preference_but_not_a_preferred_layer(examples, monkeypatch):
    monkeypatch.setenv("LWONTO_REASONER", "el")
    assert lwonto("merge", examples / "cycling.obo").status == 0
    assert "--ancestor" in lwonto("merge", examples / "cycling.obo", "--prefer", "ours").err
