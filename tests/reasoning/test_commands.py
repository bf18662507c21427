import json
import socket
import subprocess
import sys

import pytest

from lwonto_store import Ontology, OntologyStore
from lwonto_store.errors import ForbiddenError, InconsistentError
from tests.reasoning.samples import local, turtle


@pytest.fixture
def lwonto(examples, tmp_path):
    def run(*words):
        command = [sys.executable, "-m", "lwonto_store", "--store", tmp_path / "store", *words]
        return subprocess.run(command, cwd=examples / "reasoning", capture_output=True, text=True)

    return run


def test_a_classification_is_stored_as_a_graph(lwonto, engine):
    assert lwonto("classify", "zoo.ttl", "--reasoner", "dl", "--into", "inferred").returncode == 0
    assert lwonto("implies", "inferred", "Giraffe SubClassOf Herbivore").returncode == 0


def test_an_inconsistent_ontology_gives_its_reason_and_no_hierarchy(lwonto, tmp_path):
    done = lwonto("classify", "zoo.ttl", "--data", "mistake.ttl", "--format", "json")
    answer = json.loads(done.stdout)
    assert (done.returncode, answer["consistent"], "classes" in answer) == (1, False, False)
    assert "zoo:fern1 Type zoo:Plant" in answer["reason"]
    stored = lwonto("classify", "zoo.ttl", "--data", "mistake.ttl", "--into", "inferred")
    assert stored.returncode == 2 and "inconsistent" in stored.stderr and not (tmp_path / "store").exists()


def test_without_a_reasoner_no_stronger_layer_is_imported(examples):
    command = [sys.executable, "-X", "importtime", "-m", "lwonto_store", "check", examples / "apo.ttl"]
    imported = subprocess.run(command, capture_output=True, text=True).stderr
    assert "lwonto_store.operations.questions.check" in imported
    assert not any(f"lwonto_store.reasoning.{name}" in imported for name in ("facts", "clashes", "engines"))


def test_the_functions_take_the_layer_last(examples, engine):
    with OntologyStore() as store:
        store.load(examples / "reasoning/zoo.ttl", "zoo")
        store.add(Ontology.read(examples / "reasoning/animals.ttl"), "zoo")
        store.save(turtle(":a a :A, :B . :A owl:disjointWith :B ."), "bad")
        parents = "SELECT ?c { BIND(lw:classify(lwg:zoo%s) AS ?g) GRAPH ?g { zoo:Giraffe rdfs:subClassOf ?c } }"
        members = "SELECT DISTINCT ?x { GRAPH lwg:zoo { ?x ?p ?o } FILTER lw:instanceOf(lwg:zoo, ?x, %s) }"
        told = []
        for query, expected in [
            (parents % "", {"Animal"}),
            (parents % ', "dl"', {"Herbivore"}),
            (members % "zoo:Animal", {"giraffe1", "lion1"}),
            (members % "zoo:Herbivore", set()),
            (members % 'zoo:Herbivore, "dl"', {"giraffe1"}),
            (members % "zoo:Unheard", set()),
        ]:
            assert local(row[0].value for row in store.query(query, warn=told.append)) == expected
        assert any("layer individuals, incomplete" in warning for warning in told)
        assert store.query('ASK { FILTER (lw:consistent(lwg:zoo, "dl") && !lw:consistent(lwg:bad, "individuals")) }')
        with pytest.raises(InconsistentError):
            store.query('ASK { BIND(lw:classify(lwg:bad, "dl") AS ?g) GRAPH ?g { ?s ?p ?o } }')


def test_a_function_reaches_only_allowed_hosts(examples):
    with OntologyStore() as store, socket.create_server(("127.0.0.1", 0)) as ours:
        store.load(examples / "reasoning/zoo.ttl", "zoo")
        with pytest.raises(ForbiddenError, match="--allow-host"):
            store.query(
                f"ASK {{ FILTER lw:consistent(lwg:zoo, <http://127.0.0.1:{ours.getsockname()[1]}>) }}", allow_hosts=()
            )
