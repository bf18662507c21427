"""The operations and questions on the command line."""

import json
import subprocess
import sys

import pytest

from lwonto_store import Ontology
from lwonto_store.verbs import all_verbs
from tests.fixtures import lwonto

DISJOINT = "mo:SoloMusicArtist DisjointWith mo:Label\n"


def test_a_command_on_files_writes_turtle_reports_on_the_side_and_makes_no_store(folder):
    status, out, err = lwonto("project", "apo.ttl", "--term", "mo:Label", "--term", "mo:SoloMusicArtist")
    assert status == 0 and Ontology.read(out.encode()).constraints == [DISJOINT.strip()]
    assert err == "apo.ttl: 14 axioms kept, 0 weakened, 0 ignored\n" and not (folder / "lwonto-data").exists()


@pytest.mark.parametrize(
    "words",
    [
        ["apo.ttl", "--term", "Label", "SoloMusicArtist"],
        ["--term", "Label", "SoloMusicArtist", "apo.ttl"],
        ["--term", "Label", "apo.ttl", "--term", "SoloMusicArtist"],
        ["apo.ttl", "--term-file", "terms.txt", "--term", "SoloMusicArtist"],
        ["apo.ttl", "--prefix", "m: http://purl.org/ontology/mo/", "--term", "m:Label", "m:SoloMusicArtist"],
        ["apo.ttl", "--term", "Label", "SoloMusicArtist", "mo:Nope", "--ignore-missing"],
    ],
)
def test_terms_come_in_any_position_and_from_files(folder, words):
    (folder / "terms.txt").write_text("# labels\nmo:Label  # a comment\n")
    assert lwonto("project", *words, "--format", "text").out.replace("m:", "mo:") == DISJOINT


def test_operations_chain_through_standard_input():
    united = lwonto("union", "agents.ttl", "music.ttl").out.encode()
    fragment = lwonto("project", "-", "--term", "mo:Label", "mo:SoloMusicArtist", stdin=united).out.encode()
    assert lwonto("show", "-", stdin=fragment).out == DISJOINT


@pytest.mark.parametrize("name", ["out.ttl", "out.owl", "out.nt", "out.jsonld", "out.ofn", "out.owx", "out.ttl.gz"])
def test_the_extension_of_the_output_picks_its_syntax(name):
    assert lwonto("minimize", "pmg.ttl", "-o", name)[:2] == (0, "")
    assert lwonto("equivalent", name, "pmg.ttl")[:2] == (0, "yes\n")


def test_a_map_aligns_vocabularies_first(folder):
    (folder / "other.ttl").write_text((folder / "phones-v2.ttl").read_text().replace("ph:Phone ", "ph:Device "))
    (folder / "map.csv").write_text("from,to\nph:Device,ph:Phone\n")
    assert lwonto("intersect", "phones-v1.ttl", "other.ttl", "--format", "text").out == ""
    aligned = lwonto("intersect", "phones-v1.ttl", "other.ttl", "--map", "map.csv", "--format", "text")
    assert aligned.out == "ph:FixedPhone SubClassOf ph:Phone\nph:MobilePhone SubClassOf ph:Phone\n"
    lwonto("rename", "other.ttl", "--map", "map.csv", "-o", "renamed.ttl")
    assert lwonto("equivalent", "renamed.ttl", "phones-v2.ttl").status == 0


def test_questions_exit_0_for_yes_and_1_for_no():
    assert lwonto("implies", "apo.ttl", "mo:Label SubClassOf foaf:Agent")[:2] == (0, "yes\n")
    assert lwonto("implies", "apo.ttl", "foaf:Agent", "SubClassOf", "mo:Label")[:2] == (1, "no\n")
    assert lwonto("explain", "apo.ttl", "foaf:Agent SubClassOf mo:Label").status == 1
    assert lwonto("equivalent", "apo.ttl", "pmg.ttl")[:2] == (1, "no\n")
    mistyped = lwonto("implies", "apo.ttl", "mo:Lable SubClassOf foaf:Agent")
    assert mistyped.status == 1 and "warning" in mistyped.err and "did you mean mo:Label" in mistyped.err


def test_deprecate_warns_with_the_reason_when_a_constraint_still_follows():
    status, _, err = lwonto("deprecate", "pmg.ttl", "--constraint", "mo:MusicGroup SubClassOf foaf:Agent")
    assert status == 0 and "still follows from: mo:MusicGroup SubClassOf foaf:Group; foaf:Group SubClassOf" in err


def test_check_finds_an_empty_class_and_deprecate_takes_the_repair_as_it_is():
    lwonto("select", "phones-v2.ttl", "--constraint", "ph:FixedPhone SubClassOf ph:MobilePhone", "-o", "a.ttl")
    selected = lwonto("select", "a.ttl", "--constraint", "ph:FixedPhone DisjointWith ph:Phone", "-o", "b.ttl")
    assert "warning: empty in the result" in selected.err
    status, out, _ = lwonto("check", "b.ttl", "--format", "json")
    assert status == 1 and [(each["term"], each["rank"]) for each in json.loads(out)["empty"]] == [
        ("http://example.org/phones#FixedPhone", 0)
    ]
    repair = lwonto("repair", "b.ttl", "--pick", "1").out.encode()
    lwonto("deprecate", "b.ttl", "--constraint-file", "-", "-o", "c.ttl", stdin=repair)
    assert lwonto("check", "c.ttl").status == 0


@pytest.mark.parametrize(("gate", "status"), [("change", 1), ("lost", 1), ("gained", 0), ("never", 0)])
def test_diff_is_a_release_gate(gate, status):
    lwonto("deprecate", "apo.ttl", "--constraint", "foaf:Person DisjointWith foaf:Organization", "-o", "new.ttl")
    result = lwonto("diff", "apo.ttl", "new.ttl", "--fail-on", gate, "--format", "json")
    assert result.status == status
    assert json.loads(result.out).items() >= {"verdict": "weaker", "gained": []}.items()
    assert json.loads(result.out)["lost"] == ["foaf:Person DisjointWith foaf:Organization"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (
            ["project", "apo.ttl", "--term", "mo:Lable", "foaf:Persn"],
            "mo:Label?), foaf:Persn (did you mean foaf:Person",
        ),
        (["project", "apo.ttl"], "no term was given"),
        (["project", "apo.tll", "--term", "A"], "did you mean apo.ttl"),
        (["project", "apo", "--term", "A"], "no graph apo"),
        (["show", "broken.ttl"], "line 2"),
        (["show", "-"], "empty"),
        (["union", "-", "-"], "empty"),
        (["select", "apo.ttl", "--constraint", "mo:Label Subclass foaf:Agent"], "did you mean SubClassOf"),
        (["select", "apo.ttl", "--constraint-file", "-"], "is empty"),
        (["select", "apo.ttl"], "--constraint is needed"),
        (["deprecate", "apo.ttl", "--constraint", "mo:Lable SubClassOf foaf:Agent"], "did you mean mo:Label"),
        (["difference", "apo.ttl"], "takes FIRST SECOND"),
        (["closure", "apo.ttl", "--limit", "5"], "diff"),
        (["minimize", "apo.ttl", "-o", "out.docx"], ".docx"),
        (["minimize", "apo.ttl", "-o", "no/such/folder.ttl"], "no/such"),
        (["minimize", "apo.ttl", "--into", "a b"], "cannot name a graph"),
        (["minimize", "apo.ttl", "--prefix", "nonsense"], "is not a prefix declaration"),
        (["minimize", "apo.ttl", "--wrong"], "--wrong"),
        (["rename", "apo.ttl", "--map", "none.csv"], "no file none.csv"),
        (["show", "http://127.0.0.1:9/x"], "--allow-network"),
        (["projcet", "apo.ttl"], "did you mean project"),
    ],
    ids=lambda value: " ".join(value) if isinstance(value, list) else "",
)
def test_bad_input_exits_2_with_one_message_and_leaves_nothing(folder, words, cause):
    (folder / "broken.ttl").write_text("@prefix : <urn:x:> .\n:a :b .\n")
    before = set(folder.iterdir())
    status, out, err = lwonto(*words)
    assert (status, out) == (2, "") and err.startswith("error: ") and err.count("error: ") == 1 and cause in err
    assert set(folder.iterdir()) == before


def test_every_verb_has_help():
    overview = lwonto("--help").out
    for verb in all_verbs():
        status, out, _ = lwonto(*verb.name.split("-"), "--help")
        assert status == 0 and out.startswith("usage: lwonto ") and verb.summary in overview


def test_a_projection_imports_only_what_it_uses():
    script = "import sys; from lwonto_store.cli.main import run; run(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "project", "apo.ttl", "--term", "mo:Label", "-o", "out.ttl"]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "lwonto_store.logic.projection" in loaded
    assert not loaded & {"rdflib", "networkx", "fastapi", "sqlite3", "lwonto_store.store", "lwonto_store.sparql"}
