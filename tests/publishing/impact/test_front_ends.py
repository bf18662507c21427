"""`impact`, `migrate` and `lw:log` as commands, in SPARQL and over HTTP."""

import json
import os

import pytest

from lwonto_store import OntologyStore
from lwonto_store.errors import InputError
from tests.fixtures import EX, PREFIXES, from_lines, from_turtle, lwonto
from tests.server.running import Server

OLD = PREFIXES + ":Tome rdfs:subClassOf :Work . :Map rdfs:subClassOf :Work . :by owl:inverseOf :wrote ."
NEW = (
    PREFIXES + ":Book rdfs:subClassOf :Work ; <http://purl.org/dc/terms/replaces> :Tome . :wrote a owl:ObjectProperty ."
)
DATA = PREFIXES + ":b a :Tome ; :by :a ."
RELEASES = ("--from", "old.ttl", "--to", "new.ttl")


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "work" / "queries").mkdir(parents=True)
    texts = {"old.ttl": OLD, "new.ttl": NEW, "work/data.ttl": DATA, "work/queries/a.rq": "ASK { ?x a :Tome }\n"}
    texts |= {"work/same.ttl": f"# kept\n<urn:a> a <{EX}Work> .\n", "work/notes.md": ":Tome"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    return tmp_path / "work"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("impact")) as running:
        for name, text in (("lib", OLD), ("lib", NEW), ("shelf", DATA)):
            running.put(name, text)
        yield running


def test_impact_exits_1_on_a_break_and_0_without():
    ran = lwonto("impact", "old.ttl", "new.ttl", "--uses", "work", "--format", "json")
    assert ran.status == 1 and "work/notes.md" in ran.err
    found = {use["name"]: use["broken"] for use in json.loads(ran.out)["uses"]}
    assert found == {"work/data.ttl": True, "work/same.ttl": False, "work/queries/a.rq": True}
    assert lwonto("impact", "old.ttl", "new.ttl", "--uses", "work/same.ttl").status == 0
    assert lwonto("impact", "old.ttl", "new.ttl", "--uses", "-", stdin=b":Map\n").status == 1


def test_a_use_that_cannot_be_read_is_named_the_others_are_judged_and_the_status_is_2(work):
    (work / "bad.rq").write_text("SELECT {")
    ran = lwonto("impact", "old.ttl", "new.ttl", "--uses", "work", "absent.ttl")
    assert ran.status == 2 and "work/queries/a.rq (query): breaks" in ran.out
    assert "error: work/bad.rq: SPARQL syntax error at line 1" in ran.err and "no file absent.ttl" in ran.err


def test_with_no_uses_they_are_the_other_graphs_of_the_store():
    assert "--uses" in lwonto("impact", "old.ttl", "new.ttl").err
    for name, path in (("lib", "old.ttl"), ("lib", "new.ttl"), ("shelf", "work/data.ttl")):
        lwonto("load", path, "--as", name)
    assert [use["name"] for use in json.loads(lwonto("impact", "lib@1", "lib@2", "--format", "json").out)["uses"]] == [
        "shelf"
    ]
    assert lwonto("migrate", "shelf", "--from", "lib@1", "--to", "lib@2", "--into", "shelf").status == 0
    assert lwonto("impact", "lib@1", "lib@2").status == 0


def test_migrate_prints_a_use_and_exits_1_if_a_removed_term_is_left():
    assert lwonto("migrate", "work/queries/a.rq", *RELEASES)[:2] == (0, "ASK { ?x a :Book }\n")
    ran = lwonto("migrate", "-", *RELEASES, stdin=b":Tome\n:Map\n")
    assert (
        ran[:2] == (1, ":Book\n:Map\n")
        and ":Map is removed, with no successor; it is left as it is (line 2)" in ran.err
    )


def test_migrate_writes_triples_in_the_syntax_of_the_extension(tmp_path):
    assert lwonto("migrate", "work/data.ttl", *RELEASES, "-o", "data.nt").status == 0
    assert f"<{EX}a> <{EX}wrote> <{EX}b> ." in (tmp_path / "data.nt").read_text()


def test_a_folder_is_migrated_in_place_or_into_another_and_an_untouched_file_keeps_its_bytes(work):
    same = (work / "same.ttl").read_bytes()
    (work / "bad.rq").write_text("SELECT { :Tome")
    assert "-o" in lwonto("migrate", "work", *RELEASES).err
    for target in ("copy", "work"):
        assert lwonto("migrate", "work", *RELEASES, "-o", target).status == 2
        assert (work.parent / target / "queries" / "a.rq").read_text() == "ASK { ?x a :Book }\n"
        assert (work.parent / target / "same.ttl").read_bytes() == same
    assert (work / "bad.rq").read_text() == "SELECT { :Tome"


def test_a_write_that_fails_leaves_the_file_as_it_was(work, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    ran = lwonto("migrate", "work/data.ttl", *RELEASES, "-o", "work/data.ttl")
    assert ran.status == 2 and "No space left" in ran.err
    assert (work / "data.ttl").read_text() == DATA and not list(work.glob(".*"))


@pytest.mark.parametrize("more", [":c :by ; .", "<relative> a :Tome ."])
def test_a_file_is_not_written_over_if_that_would_lose_something(work, more):
    (work / "data.ttl").write_text(text := f"{DATA}\n{more}\n")
    ran = lwonto("migrate", "work/data.ttl", *RELEASES, "--lenient", "-o", "work/data.ttl")
    assert ran.status == 2 and "not written over" in ran.err and (work / "data.ttl").read_text() == text


def test_data_at_an_endpoint_is_judged_there_and_migrated_by_an_update(server):
    server.put("urn:far", DATA)
    there = ("--endpoint", f"{server.url}/sparql", "--graph", "urn:far")
    ran = lwonto("impact", "old.ttl", "new.ttl", *there, "--format", "json")
    tome, by = json.loads(ran.out)["uses"][0]["findings"]
    assert (tome["successor"], tome["count"], by["inverse"]) == (EX + "Book", 1, True)
    assert by["examples"] == [f"<{EX}b> <{EX}by> <{EX}a>"]
    assert ":wrote" in lwonto("migrate", *RELEASES, *there, "--prefix", f": {EX}").out.replace(f"<{EX}", ":")
    assert server.update(lwonto("migrate", *RELEASES, *there, "--format", "update").out).is_success
    assert lwonto("impact", "old.ttl", "new.ttl", *there).status == 0
    server.http.delete("/store", params={"graph": "urn:far"})


def test_the_route_takes_stored_graphs_and_texts(server):
    (shelf,) = server.call("impact", operands=["lib@1", "lib@2"]).json()["uses"]
    assert (shelf["name"], shelf["graph"], shelf["broken"]) == ("shelf", "urn:lwonto:graph:shelf", True)
    uses = [{"name": "a.rq", "text": "ASK { ?x :by ?y }"}, "absent", {"document": DATA}]
    query, absent, data = server.call("impact", operands=["lib@1", "lib@2"], uses=uses).json()["uses"]
    assert query["findings"][0]["lines"] == [1] and "absent" in absent["error"] and data["broken"]
    migrated = server.call("migrate", use=uses[0], **{"from": "lib@1", "to": "lib@2"}).json()
    assert migrated["settled"] and migrated["uses"][0]["text"] == "ASK { ?y :wrote ?x }"
    assert server.call("impact", operands=["lib@1", "lib@2"], uses=[7]).status_code == 400


def test_the_commands_work_on_the_store_of_a_server(server):
    remote = ("--server", server.url)
    assert "shelf (data): breaks" in lwonto(*remote, "impact", "lib@1", "lib@2").out
    assert lwonto(*remote, "migrate", "shelf", "--from", "lib@1", "--to", "lib@2", "--into", "moved").status == 0
    assert lwonto(*remote, "impact", "lib@1", "lib@2", "--uses", "moved").status == 0
    server.http.delete("/store", params={"graph": "moved"})


def test_a_query_under_an_ontology_warns_in_the_command_and_over_http(server):
    ran = lwonto("query", "ASK { ?x a :Tome }", "--ontology", "new.ttl", "--data", "work/data.ttl")
    assert "warning: the ontology has no term :Tome" in ran.err
    assert ":Tome" in server.query("ASK { ?x a :Tome }", ontology="lib").headers["Lwonto-Warning"]


def test_the_log_of_a_server_shows_a_new_tag(server):
    tags = "SELECT ?tag { BIND(lw:log(lwg:lib) AS ?g) GRAPH ?g { [] lw:tag ?tag } }"
    assert server.rows(tags) == []
    assert server.http.post("/tag", params={"graph": "lib@1", "tag": "first"}).is_success
    assert server.rows(tags) == [("first",)]


def values(store, query):
    return sorted(tuple(term.value for term in row) for row in store.query(query))


def test_the_functions_give_the_findings_and_the_migrated_graph():
    store = OntologyStore()
    for name, text in (("old", OLD), ("new", NEW), ("shelf", DATA)):
        store.save(from_turtle(text).document(), name)
    broken = """SELECT ?name ?term {{ BIND(lw:impact(lwg:old, lwg:new {}) AS ?g)
        GRAPH ?g {{ ?use lw:name ?name ; lw:finding [ lw:breaks true ; lw:term ?term ] }} }}"""
    assert values(store, broken.format("")) == [("shelf", EX + "Tome"), ("shelf", EX + "by")]
    assert len(values(store, broken.format(", lwg:shelf"))) == 2
    assert values(store, broken.format(", lw:migrate(lwg:shelf, lwg:old, lwg:new)")) == []
    store.drop("shelf")
    assert values(store, broken.format("")) == []


def test_one_query_finds_the_first_release_in_which_something_holds():
    store = OntologyStore()
    for number, text in enumerate([":A SubClassOf :B", ":A SubClassOf :B; :B SubClassOf :C", ":A SubClassOf :C"], 1):
        store.save(from_lines(text), "o", tag=f"v{number}")
    first = """SELECT ?tag { BIND(lw:log(lwg:o) AS ?log) GRAPH ?log { ?r lw:revision ?n ; lw:tag ?tag }
        FILTER lw:implies(lw:revision(lwg:o, ?n), ":A SubClassOf :C") } ORDER BY ?n ?tag LIMIT 1"""
    assert values(store, first) == [("v2",)]
    store.tag("o@2", "a-later-tag")
    assert values(store, first) == [("a-later-tag",)]


def test_the_log_has_revisions_and_derivations_in_prov():
    store = OntologyStore()
    for text in (":A SubClassOf :B", ":A SubClassOf :C"):
        store.save(from_lines(text), "o", message="why")
    store.save(small := store.get("o").minimize(), "small")
    log = "PREFIX prov: <http://www.w3.org/ns/prov#> SELECT %s { BIND(lw:log(lwg:%s) AS ?g) GRAPH ?g { %s } }"
    earlier = "?r lw:revision ?n ; rdfs:comment ?why ; prov:generatedAtTime [] ; prov:wasRevisionOf/lw:revision ?m"
    assert values(store, log % ("?n ?m ?why", "o", earlier)) == [("2", "1", "why")]
    derived = (
        "?r prov:wasGeneratedBy/lw:operation ?how ; prov:wasDerivedFrom [ prov:specializationOf ?of ; lw:revision ?n ]"
    )
    assert values(store, log % ("?how ?of ?n", "small", derived)) == [(small.operation, "urn:lwonto:graph:o", "2")]
    with pytest.raises(InputError, match="only a stored graph"):
        store.query("ASK { BIND(lw:log(lw:minimize(lwg:o)) AS ?g) }")


def test_a_folder_that_fails_half_way_says_what_was_written(work):
    (work.parent / "copy" / "same.ttl").mkdir(parents=True)
    ran = lwonto("migrate", "work", *RELEASES, "-o", "copy")
    assert ran.status == 2 and "only these were written: copy/data.ttl\n" in ran.err


def test_comments_that_are_lost_in_place_are_warned_of(work):
    (work / "data.ttl").write_text(f"# ours\n{DATA}")
    assert "without its comments" in lwonto("migrate", "work", *RELEASES, "-o", "work").err


def test_an_update_with_no_use_can_be_for_a_named_graph():
    assert lwonto("migrate", *RELEASES, "--format", "update", "--graph", "urn:g").out.startswith("WITH <urn:g>")


@pytest.mark.parametrize("command", [("rename", "old.ttl"), ("union", "old.ttl", "new.ttl")])
def test_a_map_with_an_inverse_is_refused_where_only_names_change(work, command):
    (work / "map.tsv").write_text("old\tnew\tas\n:by\t:wrote\tinverse\n")
    ran = lwonto(*command, "--map", "work/map.tsv")
    assert ran.status == 2 and "replaces :by by an inverse" in ran.err
