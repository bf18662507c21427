"""Data of which reading skipped a part gives no complete answer, and is not handed on in silence."""

import json

import pytest

from lwonto_store import Answering, Ontology, OntologyStore
from lwonto_store.namespaces import LWG
from tests.fixtures import lwonto
from tests.server.running import Server

PREFIXES = "@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
FILES = {
    "pets.ttl": ":Cat rdfs:subClassOf :Pet .",
    "whole.ttl": ":tom a :Cat .",
    "torn.ttl": ":tom a :Cat .\n:kit a ) :Cat .",
}
PETS = "SELECT ?x { ?x a :Pet }"
GAP = "reading skipped or did not expand 1 part of the"
OF_THE_STORE = {
    PETS: False,
    "SELECT ?x FROM lwg:torn { ?x a :Pet }": True,
    "SELECT ?x FROM lwg:whole { ?x a :Pet }": False,
    "SELECT ?x FROM lwg:whole FROM NAMED lwg:torn { ?x a :Pet }": False,
    "SELECT ?x { GRAPH ?g { ?x a :Pet } }": True,
    "SELECT ?x FROM NAMED lwg:whole { GRAPH ?g { ?x a :Pet } }": False,
}


def load(folder, *where):
    for name, text in FILES.items():
        (folder / name).write_text(PREFIXES + text)
        assert lwonto(*where, "load", name, "--as", name.removesuffix(".ttl"), "--lenient").status == 0


def is_incomplete(*words):
    status, _, err = lwonto(*words, "--require-complete")
    assert (status, GAP in err) in ((0, False), (3, True)), err
    return status == 3


@pytest.mark.parametrize("command", [("query", PETS, "--ontology", "pets"), ("validate", "pets")])
def test_a_file_a_graph_and_a_revision_each_tell(folder, command):
    load(folder)
    for form in ("{}.ttl", "{}", "{}@1"):
        assert is_incomplete(*command, "--data", form.format("torn"), "--lenient")
        assert not is_incomplete(*command, "--data", form.format("whole"), "--lenient")


def test_validation_does_not_call_the_data_valid(folder):
    load(folder)
    assert lwonto("validate", "pets", "--data", "torn").out.startswith("Valid: the data that was read")
    assert not json.loads(lwonto("validate", "pets", "--data", "torn", "--format", "json").out)["complete"]


def check_the_graphs_that_are_read(folder, *where):
    load(folder, *where)
    assert {text: is_incomplete(*where, "query", text, "--ontology", "pets") for text in OF_THE_STORE} == OF_THE_STORE
    lwonto(*where, "load", "torn.ttl", "--as", "lw:default", "--lenient")
    assert is_incomplete(*where, "query", PETS, "--ontology", "pets")


def test_only_the_graphs_that_a_query_reads_count(folder):
    check_the_graphs_that_are_read(folder)
    with OntologyStore("lwonto-data") as store:
        assert not Answering(store.get("pets")).query(PETS, store).complete


def test_so_it_is_on_a_server(folder):
    with Server(folder) as server:
        check_the_graphs_that_are_read(folder, "--server", server.url)
        for graph, complete in (("", "no"), (LWG + "torn", "no"), (LWG + "whole", "yes")):
            answer = server.http.get("/sparql", params={"query": PETS, "ontology": "pets", "default-graph-uri": graph})
            assert answer.headers["Lwonto-Complete"] == complete


def test_an_entailed_graph_a_source_and_a_census_tell(folder):
    load(folder)
    for name in ("torn", "whole"):
        (folder / "sources.toml").write_text(f"[sources.shop]\ndata = '{name}'")
        commands = [
            ("query", f"SELECT ?x {{ BIND(lw:entailed(lwg:pets, lwg:{name}) AS ?g) GRAPH ?g {{ ?x a :Pet }} }}"),
            ("query", PETS, "--ontology", "pets", "--sources", "sources.toml"),
            ("probe", "--data", name),
            ("void", "--data", name),
        ]
        assert [GAP in lwonto(*command).err for command in commands] == [name == "torn"] * 4


@pytest.mark.parametrize("command", [("export",), ("minimize", "--as-stated"), ("publish", "-o", "site")])
def test_output_that_cannot_record_a_skip_comes_with_a_warning(folder, command):
    load(folder)
    for name, count in (("torn", 1), ("whole", 0)):
        assert lwonto(*command, name).err.count("the output has no record of that") == count


def test_a_result_that_records_the_skip_needs_no_such_warning(folder):
    load(folder)
    _, out, err = lwonto("minimize", "torn")
    assert "no record" not in err and not Ontology.read(out.encode()).report.complete


def test_a_huge_integer_in_a_file_is_refused_with_the_limit(folder):
    (folder / "huge.json").write_text('{"graphs": [{"nodes": [], "meta": {"version": ' + "9" * 5000 + "}}]}")
    assert lwonto("export", "huge.json").err.endswith("a number has more digits than the limit of 100\n")
