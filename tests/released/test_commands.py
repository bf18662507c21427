"""Each command keeps its flags, its exit statuses and its JSON."""

import json
import os
import re
import signal
import subprocess
import sys

import pyoxigraph as ox
import pytest

from tests.released.recording import FREE_KEYS

COMMANDS = [
    *["project", "closed", "union", "intersect", "difference", "select", "deprecate", "rename", "minimize", "closure"],
    *["show", "implies", "equivalent", "diff", "explain", "check", "repair", "graph", "alignment", "mediate"],
    *["load", "list", "log", "tag", "restore", "drop", "export", "query", "update", "serve", "pull", "push"],
    *["validate", "shacl", "classify", "consistent", "types", "instances"],
    *[f"mapping {verb}" for verb in ("check", "revise", "endogenous", "extend", "construct", "apply")],
    *["module", "merge", "infer", "probe", "void", "conflicts", "changelog", "publish", "prune", "rewrite"],
    "git install",
]
READING_FLAGS = {
    *["--input-format", "--encoding", "--base", "--lenient", "--input-graph", "--merge-graphs", "--imports"],
    *["--catalog", "--allow-network", "--max-bytes", "--max-entity-bytes", "--max-depth", "--max-imports"],
    "--network-timeout",
}

ALIGNED = "integration/library.ttl integration/shop.ttl --map integration/library-shop.sssom.tsv"
MAPPING = "integration/carrier.map --source integration/carrier.ttl"
HOLDINGS = "integration/library.ttl --data integration/holdings.ttl"
ANIMALS = "--data reasoning/animals.ttl"
BRANCHES = "--ancestor branches/ancestor.ttl branches/ours.ttl"
CAMPUS = "--ontology answering/university.ttl --data answering/campus.ttl"
SOURCES = "--ontology sources/catalogue.ttl --sources sources/sources.toml"
GIRAFFE = "reasoning/zoo.ttl 'Giraffe SubClassOf Herbivore'"

REPORTS = [
    "show agents.ttl",
    "implies apo.ttl 'mo:Label DisjointWith mo:SoloMusicArtist'",
    "implies apo.ttl 'mo:Label SubClassOf mo:SoloMusicArtist'",
    "implies reasoning/zoo.ttl 'Giraffe SubClassOf Herbivore' --reasoner lightweight",
    "equivalent phones-v1.ttl phones-v1.ttl",
    "equivalent phones-v1.ttl phones-v2.ttl",
    "explain music.ttl 'mo:Label SubClassOf foaf:Organization'",
    "explain music.ttl 'foaf:Organization SubClassOf mo:Label'",
    "diff phones-v1.ttl phones-v2.ttl",
    "diff phones-v1.ttl phones-v1.ttl",
    f"diff {ALIGNED}",
    "check agents.ttl",
    "check broken.ttl",
    "check reasoning/zoo.ttl --verbose",
    "repair broken.ttl",
    "graph broken.ttl",
    f"mediate {ALIGNED}",
    f"mapping check {MAPPING} --target integration/application.ttl",
    f"mapping revise {MAPPING} --target integration/application.ttl",
    f"validate {HOLDINGS}",
    "validate integration/application.ttl --data integration/calls.ttl --explicit",
    "classify reasoning/zoo.ttl",
    f"consistent reasoning/zoo.ttl {ANIMALS}",
    "consistent reasoning/zoo.ttl --data reasoning/mistake.ttl",
    f"types reasoning/zoo.ttl keeper1 {ANIMALS}",
    f"instances reasoning/zoo.ttl Animal {ANIMALS}",
    "implies reasoning/lung.ttl 'Asthma SubClassOf LungDisease' --reasoner el --require-complete",
    "implies reasoning/body.ttl 'Asthma SubClassOf LungDisease' --reasoner auto",
    "explain reasoning/lung.ttl 'Asthma SubClassOf LungDisease' --reasoner el",
    "check reasoning/lung.ttl --reasoner el",
    "equivalent phones-v1.ttl phones-v2.ttl --reasoner el",
    "diff phones-v1.ttl phones-v2.ttl --reasoner el --term-namespace ph:",
    "diff branches/ancestor.ttl branches/retired.ttl --fail-on breaking",
    "classify twins.ttl --fail-on equivalence",
    f"conflicts {BRANCHES} branches/theirs.ttl",
    f"conflicts {BRANCHES} branches/mistaken.ttl --reasoner el",
    f"merge {BRANCHES} branches/relabelled.ttl",
    f"query 'SELECT ?who {{ ?who a uni:Student }} ORDER BY ?who' {CAMPUS} --require-complete",
    f"query 'SELECT ?shelf ?price {{ ?b a lib:Book ; lib:shelf ?shelf ; lib:price ?price }}' {SOURCES} --provenance",
]
TEXTS = [
    "show apo.ttl",
    "show reasoning/zoo.ttl",
    "show music.ttl --names labels",
    "implies apo.ttl 'x:Label DisjointWith mo:SoloMusicArtist' --prefix 'x: http://purl.org/ontology/mo/'",
    "implies reasoning/zoo.ttl 'Giraffe SubClassOf Herbivore' --reasoner dl",
    "classify reasoning/zoo.ttl --reasoner dl",
    "repair broken.ttl --pick 1",
    f"types reasoning/zoo.ttl keeper1 {ANIMALS}",
    f"mapping revise {MAPPING} --target integration/application.ttl",
    "mapping extend integration/carrier.map --target integration/company.ttl",
    "classify reasoning/body.ttl --reasoner el",
    "explain reasoning/lung.ttl 'Asthma SubClassOf LungDisease' --reasoner el",
    f"query 'SELECT ?title {{ ?b lib:title ?title }} ORDER BY ?title' {SOURCES} --partial",
]
GRAPHS = [
    "export literals.ttl",
    "diff phones-v1.ttl phones-v2.ttl --fail-on never --format turtle",
    "graph broken.ttl --format turtle",
    "alignment --map integration/library-shop.sssom.tsv",
    f"mapping apply {MAPPING} --data integration/calls.ttl",
    "shacl integration/application.ttl",
    "classify phones-v2.ttl --format turtle",
    "module reasoning/body.ttl --term Bronchus partOf Chest",
    "project reasoning/body.ttl --term Bronchus partOf Chest --reasoner el",
    "select twins.ttl --as-stated --constraint 'Car SubClassOf :has some :Wheel'",
    f"merge {BRANCHES} branches/relabelled.ttl --prefer theirs",
    "probe --data staff.ttl --min-support 2",
    "void --data staff.ttl",
]
STATUSES = {
    "diff phones-v1.ttl phones-v2.ttl --fail-on change": 1,
    "diff phones-v1.ttl phones-v2.ttl --fail-on lost --format markdown": 1,
    "diff phones-v1.ttl phones-v2.ttl --fail-on gained": 1,
    "diff broken.ttl phones-v2.ttl --fail-on never": 0,
    f"validate {HOLDINGS} --fail-on contradiction": 1,
    f"validate {HOLDINGS} --fail-on never": 0,
    "implies reasoning/zoo.ttl 'Lion SubClassOf Plant' --data reasoning/mistake.ttl": 2,
    "closure apo.ttl --limit 1": 2,
    "project apo.ttl --term mo:Absent": 2,
    "show absent.ttl": 2,
    "show apo.ttl --max-bytes 10": 2,
    "show apo.ttl --absent": 2,
    "--version": 0,
    "diff phones-v1.ttl phones-v2.ttl --fail-on breaking": 1,
    "infer twins.ttl --fail-on equivalence": 1,
    f"merge {BRANCHES} branches/mistaken.ttl": 1,
    f"conflicts {BRANCHES} branches/relabelled.ttl --prefer ours": 0,
    f"implies {GIRAFFE} --reasoner dl --timeout 0.000001": 2,
    f"implies {GIRAFFE} --require-complete": 3,
    "check reasoning/zoo.ttl --require-complete": 3,
    "infer reasoning/zoo.ttl --require-complete": 3,
    "project reasoning/zoo.ttl --term Giraffe Herbivore --reasoner el --require-complete": 3,
    f"validate reasoning/zoo.ttl {ANIMALS} --require-complete": 3,
    f"query 'SELECT ?course {{ ?course a uni:Lecture }}' {CAMPUS} --require-complete": 3,
}


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_a_command_keeps_its_flags_and_their_choices(command, lwonto, recorded):
    status, text, _ = lwonto(f"{command} --help")
    assert status == 0
    listed = re.findall(r"^  (-\S.*?)(?:  |$)", text, re.MULTILINE)
    offered = {flag for line in listed for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*", line)}
    for flag, choices in re.findall(r"(--[\w-]+) \{(.*?)\}", "\n".join(listed)):
        offered |= {f"{flag}={choice}" for choice in choices.split(",")}
    if offered >= READING_FLAGS:
        offered = offered - READING_FLAGS | {"the flags for reading files"}
    recorded.check_names(f"{command} --help".strip(), offered)


@pytest.mark.parametrize("line", REPORTS)
def test_a_report_keeps_its_json_and_its_status(line, lwonto, recorded):
    status, out, err = lwonto(f"{line} --format json")
    assert status in (0, 1), err
    recorded.check(f"{line} --format json", {"status": status, "json": json.loads(out)}, (*FREE_KEYS, "message"))


@pytest.mark.parametrize(
    ("line", "free"),
    [
        ("repair reasoning/lung.ttl --reasoner el", "repairs"),
        ("rewrite 'SELECT ?who { ?who a uni:Student }' --ontology answering/university.ttl", "query"),
        (f"rewrite 'SELECT ?book {{ ?book a lib:Book }}' {SOURCES}", "query"),
    ],
)
def test_a_report_with_several_right_answers_keeps_its_keys(line, free, lwonto, recorded):
    status, out, err = lwonto(f"{line} --format json")
    assert status == 0, err
    assert json.loads(out)[free]
    recorded.check(f"{line} --format json", json.loads(out), (*FREE_KEYS, free))


def test_a_rewritten_query_needs_no_ontology(lwonto):
    query = lwonto("rewrite 'SELECT ?who { ?who a uni:Student }' --ontology answering/university.ttl").out
    assert query.splitlines()[-1].startswith("#")
    campus = ox.Store()
    campus.load(path="answering/campus.ttl")
    assert sorted(who.value[-2:] for (who,) in campus.query(query)) == ["s1", "s2"]


@pytest.mark.parametrize("line", TEXTS)
def test_text_that_programs_read_stays_but_for_its_comments(line, lwonto, recorded):
    status, out, err = lwonto(line)
    assert status == 0, err
    recorded.check(line, re.sub(r"(?m)^#.*\n", "", out))


@pytest.mark.parametrize("line", GRAPHS)
def test_a_graph_keeps_its_triples(line, lwonto, recorded):
    status, out, err = lwonto(line)
    assert status == 0, err
    recorded.check_triples(line, out)


@pytest.mark.parametrize(("line", "status"), STATUSES.items())
def test_an_exit_status_stays(line, status, lwonto):
    outcome = lwonto(line)
    assert outcome.status == status, outcome.err
    if status == 2:
        assert outcome.err and not outcome.out and "Traceback" not in outcome.err


def test_ctrl_c_exits_130(environment):
    os.mkfifo("slow.ttl")
    command = [sys.executable, "-m", "lwonto_store", "show", "slow.ttl"]
    # A test run in the background ignores the signal, and the command would inherit that.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(command, env=environment) as process:
        signal.signal(signal.SIGINT, before)
        with open("slow.ttl", "w"):  # This returns once the command has begun to read.
            process.send_signal(signal.SIGINT)
    assert process.returncode == 130


def test_the_environment_variables_keep_their_meaning(lwonto):
    question = "implies reasoning/body.ttl 'Asthma SubClassOf LungDisease'"
    assert [lwonto(question).status, lwonto(question, LWONTO_REASONER="el").status] == [1, 0]
    assert "rustdl" in json.loads(lwonto(f"{question} --reasoner dl --format json", LWONTO_DL="rustdl").out)["engine"]
    assert "Traceback" in lwonto("show absent.ttl", LWONTO_DEBUG="1").err


@pytest.mark.parametrize(("name", "sign"), [("dot", "digraph"), ("mermaid", "-->"), ("svg", "<svg")])
def test_a_drawing_keeps_its_formats(name, sign, lwonto):
    drawing = lwonto(f"graph phones-v2.ttl --term ph:MobileCall --depth 1 --format {name}").out
    assert sign in drawing and "MobileCall" in drawing and "FixedPhone" not in drawing


def test_the_commands_of_the_store(lwonto, recorded, folder):
    def report(line, *free):
        status, out, err = lwonto(f"{line} --format json")
        assert status == 0, err
        recorded.check(f"{line} --format json", json.loads(out), (*FREE_KEYS, *free))

    report("load phones-v1.ttl --as phones --tag v1 -m 'First release'")
    report("load phones-v1.ttl --as phones")
    report("load phones-v2.ttl --as phones")
    report("tag phones v2")
    assert lwonto("tag phones@1 v2").status == 2
    report("tag phones@1 v2 --move")
    report("load literals.ttl --as shelf --unversioned")
    assert lwonto("minimize phones --into minimal --tag small -q")[:2] == (0, "")
    report("restore phones@v1 -m Back")
    assert lwonto("update 'INSERT DATA { GRAPH lwg:phones { ph:Fax rdfs:subClassOf ph:Phone } }' -m Fax").status == 0
    report("log phones")
    report("list", "hash", "triples", "operation")
    recorded.check_triples("export phones@2", lwonto("export phones@2").out)
    query = "SELECT ?c { GRAPH lwg:phones { ?c rdfs:subClassOf ph:Phone } } ORDER BY ?c"
    for option in ("", "--format table", "--format csv", "--format tsv"):
        recorded.check(f"query {option}".strip(), lwonto(f"query --file - {option}", query).out)
    report(f"query '{query}'")
    assert "<uri>http://example.org/phones#Fax</uri>" in lwonto(f"query '{query}' --format xml").out
    formula = "query 'SELECT (\"=1\" AS ?x) {}' --format csv"
    assert [lwonto(formula).out.split()[1], lwonto(f"{formula} --raw-csv").out.split()[1]] == ["'=1", "=1"]
    report("changelog phones --since v1 --reasoner el --term-namespace ph: --names labels")
    assert "ph:Fax SubClassOf ph:Phone" in lwonto("changelog phones").out
    report("drop phones")
    assert lwonto("show phones").status == 2
    report("restore phones")
    report("prune phones --keep 2")
    report("prune minimal --all")

    (folder / "lwonto-data").rename("elsewhere")
    assert lwonto("--store elsewhere show lwg:phones").out == lwonto("show phones", LWONTO_STORE="elsewhere").out != ""
    assert not (folder / "lwonto-data").exists()
