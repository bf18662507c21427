import json
from types import SimpleNamespace
from urllib.parse import unquote

import pytest

from lwonto_store import Ontology, OntologyStore
from lwonto_store.errors import ForbiddenError
from lwonto_store.server.settings import Settings
from lwonto_store.server.worker.verb_calls import VerbCalls
from lwonto_store.verbs import Parameter, Verb, all_verbs

JSON = {"Accept": "application/json"}
TEXT = {"Accept": "text/plain"}
TERMS = ["mo:Label", "mo:SoloMusicArtist"]
DISJOINT = "mo:SoloMusicArtist DisjointWith mo:Label"


def test_an_operation_gives_turtle_by_default_with_its_report(server):
    response = server.call("project", operands=["apo"], terms=TERMS)
    assert response.headers["content-type"].startswith("text/turtle")
    assert Ontology.read(response.content).constraints == [DISJOINT]
    assert response.headers["lwonto-report"].startswith("apo: 14 axioms kept")


def test_an_operation_gives_a_summary_as_json(server):
    summary = server.call("project", JSON, operands="apo", terms=[*TERMS, "mo:Lost"], ignore_missing=True).json()
    assert summary["constraints"] == [DISJOINT]
    assert (len(summary["terms"]), summary["report"]["kept"]) == (2, 14)
    assert "mo:Lost" in summary["warnings"][0]


def test_into_stores_the_result_with_its_origin(server, name):
    response = server.call("union", operands=["agents", "music@1"], constraints=[], into=name, tag="v1", message="both")
    assert (response.status_code, response.json()["revision"]) == (201, 1)
    assert response.json()["graph"] == f"urn:lwonto:graph:{name}"
    assert Ontology.read(server.http.get(response.headers["location"]).content).implies(DISJOINT)
    [row] = server.http.get("/history", params={"graph": name}).json()
    assert (row["tags"], row["message"], len(row["origin"])) == (["v1"], "both", 2)
    assert server.call("minimize", {"If-Match": '"0"'}, operands=["apo"], into=name).status_code == 412


def test_operands_nest_and_come_inline_and_are_not_stored(server, examples):
    before = server.names()
    union = {"operation": "union", "operands": ["agents", {"document": (examples / "music.ttl").read_text()}]}
    assert server.call("project", TEXT, operands=[union], terms=TERMS).text == f"{DISJOINT}\n"
    assert server.names() == before


@pytest.mark.parametrize(("text", "holds"), [(DISJOINT, True), ("foaf:Agent SubClassOf mo:Label", False)])
def test_a_question_is_answered_in_json(server, text, holds):
    response = server.call("implies", operands=["apo"], constraint=text)
    assert (response.status_code, response.json()["answer"]) == (200, holds)
    assert response.headers["lwonto-answer"] == ("yes" if holds else "no")


def test_a_question_comes_in_its_other_formats_and_one_with_a_graph_is_stored(server, name):
    releases = ["phones-v1", "phones-v2"]
    assert (
        server.call("diff", {"Accept": "text/markdown"}, operands=releases).headers["content-type"][:13]
        == "text/markdown"
    )
    assert "<svg" in server.call("graph", operands=["pmg"], format="svg").text
    assert server.call("diff", operands=releases, into=name).status_code == 201
    assert "not a graph" in server.call("check", operands=["apo"], into=name).text


@pytest.mark.parametrize(
    "map",
    [
        [["mo:Label", "ex:Firm"]],
        {"mo:Label": "ex:Firm"},
        {"text": "from,to\nmo:Label,ex:Firm\n"},
        [[["mo:Label", "ex:Firm"]], {"foaf:Group": "ex:Band"}],
    ],
)
def test_a_map_comes_in_several_shapes(server, map):
    response = server.call("rename", TEXT, operands=["apo"], map=map, prefixes={"ex": "http://example.org/"})
    assert "ex:Firm SubClassOf mo:CorporateBody" in response.text


def test_warnings_of_any_length_and_script_reach_the_client_in_plain_headers(server):
    missing = [f"mo:Ölçü{'字' * 300}{number} SubClassOf foaf:Agent" for number in range(3)]
    nested = [{"operation": "select", "operands": ["apo"], "constraint": each} for each in missing * 4]
    response = server.call("union", {"Prefer": "lwonto-notes"}, operands=nested)
    told = response.headers.get_list("lwonto-warning")
    assert "mo:Ölçü字" in unquote(told[0])
    assert "more" in told[-1]
    assert sum(len(name) + len(value) for name, value in response.headers.raw) < 4000
    assert len(json.loads(response.content.partition(b"\n")[0])["warnings"]) == 12


def test_every_verb_is_in_the_table_and_in_the_openapi_document(server):
    names = [verb.name for verb in all_verbs()]
    assert [row["name"] for row in server.http.get("/operations").json()] == names
    paths = server.http.get("/openapi.json").json()["paths"]
    assert {"/sparql", "/store", "/graphs", "/history", "/health", *(f"/operations/{n}" for n in names)} <= paths.keys()


@pytest.mark.parametrize(
    ("verb", "given", "status", "said"),
    [
        ("projct", {}, 404, "did you mean project"),
        ("project", {"operands": ["apoo"], "terms": TERMS}, 404, "Did you mean apo"),
        ("project", {"operands": ["apo"], "terms": ["mo:Lable"]}, 400, "mo:Label"),
        ("project", {"operands": ["apo"], "terns": TERMS}, 400, "Did you mean term"),
        ("project", {"operands": ["apo"], "terms": [1]}, 400, "list of strings"),
        ("project", {"operands": ["apo"], "terms": TERMS, "ignore_missing": "yes"}, 400, "true or false"),
        ("project", {"operands": ["apo"], "terms": TERMS, "limit": 10**9}, 403, "limit"),
        ("select", {"operands": ["apo"], "constraints": ["mo:Label SubClassOf"]}, 400, "SubClassOf"),
        ("difference", {"operands": ["apo"]}, 400, "2 operands"),
        ("minimize", {"operands": [7]}, 400, "operand"),
        ("minimize", {"operands": [{"operation": "check", "operands": ["apo"]}]}, 400, "answer"),
        ("minimize", {"operands": [{"operation": "minimize", "operands": ["apo"], "into": "x"}]}, 400, "into"),
        ("minimize", {"operands": ["apo"], "into": "a b"}, 400, "cannot name a graph"),
        ("minimize", {"operands": ["apo"], "tag": "v1"}, 400, "add into"),
        ("minimize", {"operands": ["apo"], "format": "png"}, 400, "turtle"),
        ("minimize", {"operands": ["apo"], "prefixes": {"a: <x> . ": "urn:x"}}, 400, "prefix"),
        ("rename", {"operands": ["apo"], "map": [["mo:Label"]]}, 400, "pairs"),
        ("union", {"operands": ["apo"] * 1001}, 413, "1,000"),
    ],
)
def test_a_bad_call_gets_one_message_that_names_the_cause(server, verb, given, status, said):
    response = server.call(verb, **given)
    assert (response.status_code, said in response.text) == (status, True), response.text


@pytest.mark.parametrize("body", [b"", b"{", b"[]", b"\xff", b'{"operands": ["\\ud800"]}', b"[" * 100_000])
def test_a_body_that_is_no_json_object_is_refused(server, body):
    assert server.http.post("/operations/minimize", content=body).status_code in (400, 413)


def test_no_value_of_any_parameter_of_any_verb_fails_the_server(server):
    for verb in (form for row in all_verbs() for form in row.forms):
        usual = {"operands": ["pmg"] * len(verb.operands)}
        usual |= {each.name: "foaf:Person SubClassOf foaf:Group" for each in verb.parameters if each.required}
        for key in ("operands", *(each.name for each in verb.parameters)):
            for value in (-1, 0, True, "", "\0", [[]], {}, {"a": None}, 10**17):
                response = server.call(verb.name, **usual | {key: value})
                assert response.status_code < 500, (verb.name, key, value, server.log[-1500:])


def received(examples, **given):
    """The arguments that a verb gets on a server with one allowed host and a time-out of 5 s."""
    seen = {}
    parameters = (
        Parameter("reasoner", "text", "", local=True),
        Parameter("endpoint", "text", "", local=True),
        Parameter("timeout", "number", "", local=True),
        Parameter("mapping", "file", ""),
    )
    verb = Verb("probe", "", lambda ontology, **arguments: seen.update(arguments) or ontology, parameters=parameters)
    with OntologyStore() as store:
        store.load(examples / "pmg.ttl", "pmg")
        session = SimpleNamespace(store=store, settings=Settings("", timeout=5, allow_hosts=("allowed.example",)))
        VerbCalls(session, {}).run(verb, {"operands": ["pmg"], **given}, ())
    return seen


def test_a_layer_an_allowed_host_and_a_files_text_pass_and_a_time_out_is_capped(examples):
    given = {"reasoner": "dl", "endpoint": "https://allowed.example/sparql", "mapping": "mapping.txt"}
    assert received(examples, **given, timeout=100) == {**given, "timeout": 4.5}


@pytest.mark.parametrize("key", ["reasoner", "endpoint"])
@pytest.mark.parametrize("place", ["https://other.example/", "https://allowed.example@other.example/", "./program"])
def test_a_parameter_cannot_name_another_host_or_a_file(examples, key, place):
    with pytest.raises(ForbiddenError):
        received(examples, **{key: place})


def test_release_notes_and_the_curators_diff(server, name):
    for tag, label in (("v1", "saw"), ("v2", "handsaw")):
        text = f'<urn:t:A> a <http://www.w3.org/2002/07/owl#Class> ; <http://www.w3.org/2000/01/rdf-schema#label> "{label}" .'  # noqa: E501
        server.http.put(
            "/store", params={"graph": name, "tag": tag}, content=text, headers={"Content-Type": "text/turtle"}
        )
    notes = server.http.get("/changelog", params={"graph": name, "reasoner": "el", "term_namespaces": "urn:t:"})
    assert notes.headers["content-type"].startswith("text/markdown") and '"saw" -> "handsaw"' in notes.text
    assert len(server.http.get("/changelog", params={"graph": name}, headers=JSON).json()["releases"]) == 2
    assert server.http.get("/changelog", params={"graph": name, "names": "odd"}).status_code == 400
    as_a_verb = server.call("changelog", graph=name, reasoner="el", term_namespace="urn:t:", format="markdown")
    assert as_a_verb.text == notes.text
    diff = server.call(
        "diff", operands=[f"{name}@v1", f"{name}@v2"], fail_on="breaking", term_namespace="urn:t:"
    ).json()
    assert (diff["bump"], len(diff["annotations_changed"])) == ("patch", 1)
