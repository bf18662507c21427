"""`lwonto --server URL` gives what the same command gives on a directory."""

import re
import shlex
import socket

import pytest

from lwonto_store.cli.main import run
from tests.server.running import MAIN_JOB, Server

SCRIPT = f"""
list
load agents.ttl --as agents --tag v1 -m 'the first é' --prefix 'ex: http://example.org/x#'
load agents.ttl --as agents
load music.ttl --as music --format json
load phones-v1.ttl --as phones
load phones-v2.ttl --as phones
load pmg.ttl --as http://example.org/a%20b?c#d --unversioned
load importer.ttl --as importer --imports
load apo.ttl --as 'a b'
list
list --format json
log phones
log phone
tag phones@1 old
tag phones@2 old
tag phones@2 old --move
tag phones@1 typo
tag phones typo --delete
tag phones typo --delete
export agents
export phones@1 --format ntriples
export http://example.org/a%20b?c#d
export missing.ttl
show importer
check importer --format json
show apo.ttl
project apo.ttl --term mo:Label foaf:Person
project agents --term foaf:Person foaf:Agent foaf:Nobody --ignore-missing
project agents --term foaf:Persn
project agents --term f:Person f:Agent --prefix 'f: http://xmlns.com/foaf/0.1/' --format rdfxml
union agents music pmg.ttl --format text
union agents music --into both --tag t -m joined
union apo.ttl pmg.ttl --into files
intersect both apo.ttl
closure both --limit 1000
closure both --limit 1
difference both agents --strict
rename both --map map.csv
select both --constraint 'mo:Label SubClassOf foaf:Person'
implies both 'mo:Label DisjointWith mo:SoloMusicArtist'
implies both 'foaf:Agent SubClassOf mo:Unheard' --format json
explain both 'mo:Label SubClassOf foaf:Agent'
equivalent agents agents.ttl
check files
repair files
diff phones@1 phones
diff phones@1 phones --format markdown --fail-on never
diff phones@1 phones --into changes
graph agents --format mermaid
load links.ttl --as links
union both apo.ttl --map links
union both apo.ttl --map links.ttl --map map.csv
rename both --map links.sssom.tsv
rename both --map links.sssom.tsv --lenient
rename both --map links.sssom.tsv --prefix foaf=http://xmlns.com/foaf/0.1/
mapping check mapping.txt --source both --target agents
mapping construct mapping.txt --source both
shacl agents
validate both --data music
validate both --data apo.ttl --format json
mediate both apo.ttl
restore phones@1 --tag again
query {shlex.quote(" ".join(MAIN_JOB.split()))}
query {shlex.quote(" ".join(MAIN_JOB.split()))} --format json
query 'SELECT ?l {{ GRAPH lwg:agents {{ f:Person ?p ?l }} }} ORDER BY ?l' --prefix f=http://xmlns.com/foaf/0.1/
query 'ASK {{ FILTER(lw:implies(lwg:agents, "foaf:Nobody SubClassOf foaf:Agent")) }}'
query 'CONSTRUCT {{ ?a owl:disjointWith ?b }} {{ GRAPH lwg:agents {{ ?a owl:disjointWith ?b }} }}'
query 'SELECT ?a {{ ?a }}'
query 'DROP ALL'
update 'INSERT DATA {{ GRAPH lwg:notes {{ ex:a ex:says "é" }} }}' -m noted
log notes --format json
drop music
drop music
list
"""


def outcome(capfd, *arguments):
    status = run(list(map(str, arguments)))
    written = capfd.readouterr()
    return status, *(re.sub(r"\d{4}-\d\d-\d\dT[\d:.+Z]+", "TIME", text) for text in written)


@pytest.fixture
def folder(tmp_path, examples, monkeypatch):
    for path in examples.glob("*.ttl"):
        (tmp_path / path.name).write_bytes(path.read_bytes())
    (tmp_path / "map.csv").write_text("mo:Label,ex:Firm\n")
    mo, foaf = "http://purl.org/ontology/mo/", "http://xmlns.com/foaf/0.1/"
    (tmp_path / "links.ttl").write_text(
        f"<{mo}MusicGroup> <http://www.w3.org/2002/07/owl#equivalentClass> <{foaf}Group> ."
    )
    sssom = "subject_id\tpredicate_id\tobject_id\nmo:MusicGroup\tskos:exactMatch\tfoaf:Group\n"
    (tmp_path / "links.sssom.tsv").write_text(sssom, encoding="utf-16")
    (tmp_path / "links.sssom.yml").write_text(f"curie_map:\n  mo: {mo}\n")
    (tmp_path / "mapping.txt").write_text(
        f"Prefix: foaf: <{foaf}>\nPrefix: mo: <{mo}>\nfoaf:Person EquivalentTo mo:Label\n"
    )
    imports = "<http://www.w3.org/2002/07/owl#imports> <http://example.org/agents>, <urn:nowhere>"
    (tmp_path / "importer.ttl").write_text(f"<urn:o> a <http://www.w3.org/2002/07/owl#Ontology> ; {imports} .")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_each_command_gives_the_same_output_and_status_as_on_a_directory(folder, capfd, monkeypatch):
    monkeypatch.setenv("LWONTO_TOKEN", "t")
    statuses = set()
    with Server(folder, token="t") as server:
        for command in map(shlex.split, SCRIPT.strip().splitlines()):
            here = outcome(capfd, "--store", "local", *command)
            assert outcome(capfd, "--server", server.url, *command) == here, command
            assert "unexpected" not in here[2]
            statuses.add(here[0])
        monkeypatch.delenv("LWONTO_TOKEN")
        status, _, said = outcome(capfd, "--server", server.url, "drop", "agents")
    assert (status, "$LWONTO_TOKEN" in said, statuses) == (2, True, {0, 1, 2})


def test_a_command_on_a_served_directory_says_how_to_reach_it(server, capfd, monkeypatch):
    status, _, said = outcome(capfd, "--store", server.store, "list")
    assert (status, f"lwonto --server {server.url}" in said) == (2, True)
    monkeypatch.setenv("LWONTO_SERVER", f"{server.url}/sparql")
    assert "agents" in outcome(capfd, "list")[1]


def test_a_server_that_is_down_or_is_not_ours_gets_one_message(capfd, start_host):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        down = f"http://127.0.0.1:{unheard.getsockname()[1]}"
        for url, cause in ((down, "cannot be reached"), (start_host().url, "not a lwonto server"), ("ftp://x", "URL")):
            status, _, said = outcome(capfd, "--server", url, "list")
            assert (status, cause in said, said.count("\n")) == (2, True, 1), said
