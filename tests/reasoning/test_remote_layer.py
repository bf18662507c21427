import json
import socket

import pytest

from lwonto_store import Ontology
from lwonto_store.errors import InconsistentError, RemoteError, TimeLimitError
from lwonto_store.files import web
from lwonto_store.integration.data import Data
from lwonto_store.operations.reasoner import Reasoner
from tests.reasoning.samples import local
from tests.server.running import Server

ZOO = "http://example.org/zoo#"


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    pytest.importorskip("rustdl")
    with Server(tmp_path_factory.mktemp("large")) as server:
        yield server


@pytest.fixture(scope="module")
def small(tmp_path_factory, large, examples):
    """A server whose own layer dl cannot run, so that only the other can have answered."""
    options = ("--allow-host", f"127.0.0.1:{large.port}")
    with Server(tmp_path_factory.mktemp("small"), *options, env={"LWONTO_DL": "none"}) as server:
        for name in ("zoo", "animals"):
            server.put(name, examples / "reasoning" / f"{name}.ttl")
        yield server


def test_one_server_delegates_each_task_to_another_which_stores_nothing(small, large):
    before = large.names()

    def call(verb, **given):
        response = small.call(verb, operands=["zoo"], reasoner=large.url, format="json", **given)
        assert response.status_code == 200, response.text
        return response.json()

    answer = call("implies", constraints=["Giraffe SubClassOf Herbivore"])
    assert (answer["implies"], answer["layer"], answer["complete"]) == (True, large.url, True)
    assert {"class": ZOO + "Giraffe", "parents": [ZOO + "Herbivore"], "equivalents": []} in call("classify")["classes"]
    assert call("consistent")["consistent"] and call("check")["empty"] == []
    assert call("project", terms=["Lion", "Giraffe"])["constraints"] == ["zoo:Lion DisjointWith zoo:Giraffe"]
    assert ZOO + "Herbivore" in call("types", individual="giraffe1", data="animals")["types"]
    assert call("instances", data="animals", **{"class": "Herbivore"})["instances"] == [ZOO + "giraffe1"]
    assert small.ask(f"ASK {{ FILTER lw:consistent(lwg:zoo, <{large.url}>) }}")
    assert large.names() == before
    assert small.call("classify", operands=["zoo"], reasoner="dl").status_code == 400
    assert small.call("classify", operands=["zoo"], reasoner=small.url).status_code == 403


def test_the_ontology_is_sent_only_if_the_server_lacks_it(large, examples, monkeypatch):
    operands, request = [], web.request

    def noted(url, **options):
        operands.extend(json.loads(options["body"])["operands"] if options["body"] else ())
        return request(url, **options)

    monkeypatch.setattr(web, "request", noted)
    reasoner = Reasoner(Ontology.read(examples / "apo.ttl"), large.url + "#lightweight")
    sent = reasoner.classify().to_json()
    large.put("another-name", examples / "apo.ttl")
    assert reasoner.classify().to_json() == sent and sent["engine"] == "lightweight"
    assert [type(each) for each in operands] == [dict, str]


def test_an_inconsistency_that_another_server_finds_comes_with_its_reason(large, zoo, examples):
    reasoner = Reasoner(zoo, large.url, data=Data.read(examples / "reasoning/mistake.ttl"))
    assert "zoo:fern1 Type zoo:Plant" in reasoner.consistent().reason
    with pytest.raises(InconsistentError, match="zoo:fern1 Type zoo:Plant"):
        reasoner.implies("Lion SubClassOf Plant")


def test_data_stays_behind_an_endpoint(small, zoo):
    reasoner = Reasoner(zoo, "individuals", data=Data.endpoint(small.url + "/sparql", "urn:lwonto:graph:animals"))
    assert local(reasoner.types("zoo:keeper1")) == {"Keeper"} and reasoner.consistent()
    assert local(reasoner.instances("Animal")) == {"giraffe1", "lion1"}


def test_a_server_that_is_down_or_slow_gives_unknown(zoo):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(RemoteError, match="^unknown: .*cannot be reached"):
            Reasoner(zoo, url).consistent()
        ours.listen()
        with pytest.raises(TimeLimitError, match="^unknown: .*within 0.3 s"):
            Reasoner(zoo, url, timeout=0.3).consistent()


def test_the_endpoint_outlives_a_reasoner_that_runs_away(tmp_path, endless, examples):
    with Server(tmp_path, env={"LWONTO_DL": "konclude"}) as server:
        server.put("zoo", examples / "reasoning/zoo.ttl")
        worker, response = server.worker, server.call("classify", operands=["zoo"], reasoner="dl", timeout=1)
        assert response.status_code == 422 and "unknown" in response.text
        assert server.call("classify", operands=["zoo"]).status_code == 200 and server.worker == worker
