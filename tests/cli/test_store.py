"""The commands on stored graphs, their history, and SPARQL."""

import json
import subprocess
import sys

import pytest

from lwonto_store import OntologyStore
from lwonto_store.cli import terminal
from tests.fixtures import lwonto

FRAGMENT = "lw:project(lw:union(lwg:foaf, lwg:music), mo:Label, mo:SoloMusicArtist)"
QUERY = f"SELECT ?a ?b {{ BIND({FRAGMENT} AS ?f) GRAPH ?f {{ ?a owl:disjointWith ?b }} }}"
ROW = "http://purl.org/ontology/mo/Label,http://purl.org/ontology/mo/SoloMusicArtist"


def as_json(*words):
    return json.loads(lwonto(*words, "--format", "json").out)


@pytest.fixture
def loaded():
    assert lwonto("load", "agents.ttl", "--as", "foaf").out.startswith("Stored foaf as revision 1")
    lwonto("load", "music.ttl", "--as", "music")


def test_a_query_derives_a_fragment_of_the_published_ontologies(corpus):
    lwonto("load", corpus / "foaf-0.99.rdf", "--as", "foaf")
    lwonto("load", corpus / "mo-2013.n3", "--as", "music")
    status, out, err = lwonto("query", QUERY, "--format", "csv")
    assert (status, out.split()) == (0, ["a,b", ROW]) and "weakened" in err


def test_a_query_comes_as_text_from_a_file_or_from_standard_input_and_in_each_format(loaded, folder):
    (folder / "q.rq").write_text(QUERY, "utf-16")
    assert lwonto("query", "--file", "q.rq", "--format", "csv").out.split() == ["a,b", ROW]
    assert lwonto("query", "-", stdin=QUERY.encode()).out == "?a\t?b\n<" + ROW.replace(",", ">\t<") + ">\n"
    assert lwonto("query", QUERY, "--format", "table").out.split() == ["?a", "?b", "mo:Label", "mo:SoloMusicArtist"]
    assert len(as_json("query", QUERY)["results"]["bindings"]) == 1
    assert lwonto("query", "ASK { FILTER(lw:subClassOf(lwg:foaf, foaf:Person, foaf:Agent)) }").out == "true\n"
    graph = lwonto("query", f"CONSTRUCT {{ ?s ?p ?o }} {{ BIND({FRAGMENT} AS ?f) GRAPH ?f {{ ?s ?p ?o }} }}").out
    assert lwonto("show", "-", stdin=graph.encode()).out == "mo:SoloMusicArtist DisjointWith mo:Label\n"


def test_a_cell_that_a_spreadsheet_would_compute_stays_text():
    query = 'SELECT ?v { VALUES ?v { "=1+1" -5 "plain" } }'
    status, out, err = lwonto("query", query, "--format", "csv")
    assert (status, out.split()) == (0, ["v", "'=1+1", "-5", "plain"]) and "--raw-csv" in err
    assert lwonto("query", query, "--format", "csv", "--raw-csv").out.split()[1] == "=1+1"


def test_an_update_is_a_revision_that_the_next_command_sees(loaded):
    text = "foaf:Group DisjointWith foaf:Person"
    assert lwonto("implies", "foaf", text).status == 1
    lwonto("update", "INSERT DATA { GRAPH lwg:foaf { foaf:Group owl:disjointWith foaf:Person } }", "-m", "apart")
    assert lwonto("implies", "foaf", text).status == 0 and lwonto("implies", "foaf@1", text).status == 1
    assert [(row["revision"], row["message"]) for row in as_json("log", "foaf")] == [(1, ""), (2, "apart")]


def test_revisions_are_picked_by_number_tag_or_hash_and_restored():
    lwonto("load", "phones-v1.ttl", "--as", "phones", "--tag", "v1", "-m", "first")
    assert "unchanged" in lwonto("load", "phones-v1.ttl", "--as", "phones").out
    lwonto("load", "phones-v2.ttl", "--as", "phones")
    lwonto("tag", "phones@2", "v2")
    log = as_json("log", "phones")
    assert [row["tags"] for row in log] == [["v1"], ["v2"]] and "first" in lwonto("log", "phones").out
    for pick in ("1", "v1", log[0]["hash"][:6]):
        assert lwonto("equivalent", f"phones@{pick}", "phones-v1.ttl").status == 0
    lwonto("update", "DROP ALL")
    assert as_json("list") == []
    lwonto("restore", "phones@v1")
    exported, original = (lwonto("export", name, "--format", "ntriples").out for name in ("phones", "phones-v1.ttl"))
    assert sorted(exported.splitlines()) == sorted(original.splitlines())


def test_list_shows_where_a_graph_came_from_and_when_that_has_moved_on(loaded):
    assert lwonto("union", "foaf", "music", "--into", "both").status == 0
    assert "union of foaf@1, music@1\n" in lwonto("list").out
    lwonto("load", "apo.ttl", "--as", "foaf")
    assert "stale: foaf changed since" in lwonto("list").out
    lwonto("drop", "both")
    assert [row["name"] for row in as_json("list")] == ["foaf", "music"]


def test_an_unversioned_graph_has_no_history():
    assert "without history" in lwonto("load", "apo.ttl", "--as", "data", "--unversioned").out
    assert as_json("list")[0]["revision"] is None and lwonto("show", "data@1").status == 2


def test_the_store_is_the_flag_or_else_the_variable(folder, monkeypatch):
    monkeypatch.setenv("LWONTO_STORE", "from-variable")
    lwonto("load", "apo.ttl", "--as", "a")
    lwonto("--store", "from-flag", "load", "apo.ttl", "--as", "b")
    assert [row["name"] for row in as_json("list") + as_json("list", "--store", "from-flag")] == ["a", "b"]
    assert not (folder / "lwonto-data").exists()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["show", "fooaf"], "foaf?"),
        (["export", "foaf@7"], "7"),
        (["load", "broken.ttl", "--as", "foaf"], "line 2"),
        (["query", "SELECT * { ?s ?p }"], "line 1"),
        (["query", "SELECT * { BIND(lw:project(lwg:foaf, foaf:Persn) AS ?g) }"], "foaf:Person"),
        (["query", "SELECT * {}", "--format", "turtle"], "rows"),
        (["update", "CLEAR GRAPH lwg:foaf ; INSERT { ?g ?g ?g } WHERE { BIND(lw:minimize(lwg:no) AS ?g) }"], "no"),
        (["project", "foaf", "--term", "Nope", "--into", "music"], "Nope"),
    ],
)
def test_a_failure_exits_2_and_stores_nothing(loaded, folder, words, cause):
    (folder / "broken.ttl").write_text("@prefix : <urn:x:> .\n:a :b .\n")
    before = as_json("list")
    status, out, err = lwonto(*words)
    assert (status, out) == (2, "") and cause in err and as_json("list") == before


def test_commands_in_one_pipe_share_the_store(loaded):
    command = f"{sys.executable} -m lwonto_store"
    pipe = f"{command} export foaf | {command} union - music | {command} load - --as both"
    subprocess.run(["bash", "-o", "pipefail", "-c", pipe], check=True, capture_output=True)
    assert lwonto("implies", "both", "mo:Label DisjointWith foaf:Person").status == 0


@pytest.mark.parametrize(
    "command, status",
    [
        (("classify", "both", "--require-complete"), 3),
        (("merge", "ours", "theirs", "--ancestor", "both", "--format", "json"), 1),
        (("export", "both"), 0),
        (("query", "ASK { GRAPH ?g { ?s ?p ?o } }"), 0),
    ],
)
def test_the_store_is_free_while_a_command_writes_to_a_pipe(monkeypatch, command, status):
    for name, label in (("both", "cat"), ("ours", "puss"), ("theirs", "tom")):
        text = f'SubClassOf(<u:Cat> ObjectUnionOf(<u:A> <u:B>)) AnnotationAssertion(rdfs:label <u:Cat> "{label}")'
        lwonto("load", "-", "--as", name, stdin=f"Ontology({text})".encode())
    written = []

    def write(content):
        with OntologyStore("lwonto-data"):  # A writer is refused while the command holds the store.
            written.append(content)

    monkeypatch.setattr(terminal, "write", write)
    assert lwonto(*command).status == status and written


def test_a_changelog_that_must_be_complete_fails_if_one_of_its_diffs_is_not(folder):
    start = "@prefix owl: <http://www.w3.org/2002/07/owl#> . <urn:p> a owl:ObjectProperty"
    for tag, end in (("v1", " ."), ("v2", ", owl:TransitiveProperty ."), ("v3", " ; owl:inverseOf <urn:q> .")):
        lwonto("load", "-", "--as", "parts", "--tag", tag, stdin=(start + end).encode())
    plain, strict = lwonto("changelog", "parts"), lwonto("changelog", "parts", "--require-complete")
    assert (plain.status, strict.status, strict.out) == (0, 3, plain.out) and "## v2" in plain.out
    assert lwonto("changelog", "parts", "--since", "v3", "--require-complete").status == 0
