"""`GET /operations` says enough for a client that knows no verb."""

import json

import pyoxigraph as ox
import pytest

from lwonto_store.integration.data.source import DEFAULT_TIMEOUT as REQUEST_TIMEOUT
from lwonto_store.logic.cliques import MAX_CONSTRAINTS
from lwonto_store.reasoning.deadline import DEFAULT_TIMEOUT
from lwonto_store.reasoning.layers import NAMES
from lwonto_store.verbs import all_verbs

PREFIXES = """@prefix d: <http://example.org/described#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix obo: <http://www.geneontology.org/formats/oboInOwl#> .
"""
BASE = """<http://example.org/described> a owl:Ontology ; rdfs:comment "A header." .
d:A rdfs:subClassOf d:B, d:C ; obo:inSubset d:slim . d:B rdfs:subClassOf d:C . d:C obo:inSubset d:slim .
d:Low rdfs:subClassOf d:A . d:Other a owl:Class . d:p a owl:ObjectProperty, owl:TransitiveProperty .
d:Whole owl:equivalentClass [ a owl:Restriction ; owl:onProperty d:p ; owl:someValuesFrom d:C ] .
d:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty d:p ; owl:someValuesFrom d:B ] .
d:Empty rdfs:subClassOf d:X, d:Y . d:X owl:disjointWith d:Y .
"""
GRAPHS = {
    "d-base": BASE,
    "d-ours": BASE + "d:Ours rdfs:subClassOf d:A, d:Other .",
    "d-coherent": BASE.replace("d:X, d:Y", "d:X"),
    "d-data": "d:one a d:A, d:X ; d:p d:two . d:two a d:A, d:X, d:Y .",
    "d-theirs": BASE + "d:Theirs rdfs:subClassOf d:A .",
}
SSSOM = """#curie_map:
#  d: http://example.org/described#
subject_id\tpredicate_id\tobject_id\tmapping_justification
d:Ours\towl:equivalentClass\td:Theirs\tsemapv:ManualMappingCuration
"""
VALUES = {
    "ancestor": "d-base",
    "terms": ["d:A", "d:Whole", "d:p"],
    "subsets": ["slim"],
    "constraints": ["d:A SubClassOf d:B"],
    "map": [["d:A", "d:New"]],
    "data": "d-data",
    "explicit": True,
    "min_support": 2,
    "reasoner": "el",
    "prefer": "ours",
    "rest_empty": True,
    "ontology_iri": "http://example.org/named",
    "version_iri": "http://example.org/named/1",
}
OF_A_VERB = {
    "select": {"constraints": ["d:Other SubClassOf d:B", "d:Other SubClassOf d:X"]},
    "release": {"operands": ["d-coherent"], "variant": "simple"},
}
TURTLE, TEXT = {"Accept": "text/turtle"}, {"Accept": "text/plain"}


@pytest.fixture(scope="module")
def table(server):
    for name, content in GRAPHS.items():
        server.put(name, PREFIXES + content).raise_for_status()
    server.call("alignment", map={"text": SSSOM}, into="d-map").raise_for_status()
    yield {row["name"]: row for row in server.http.get("/operations").json()}
    for name in (*GRAPHS, "d-map"):
        server.http.delete("/store", params={"graph": name})


def filled(row, form, inner=None):
    """The call that a form stands for, as the route's JSON and as SPARQL. `inner` is such a pair too."""
    operands = ["d-ours", "d-theirs"][: 2 if row["variadic"] else len(row["operands"])]
    values = VALUES | {"operands": operands} | OF_A_VERB.get(row["name"], {})
    call, written = dict(form["fixed"]), []
    for argument in form["arguments"]:
        name, how = argument["name"], argument["as"]
        if name == "result":
            call |= inner[0]
            written.append(inner[1])
            continue
        call[name] = value = "d-map" if (name, how) == ("map", "graph") else values[name]
        items = value if isinstance(value, list) else [value]
        items = [each for item in items for each in (item if isinstance(item, list) else [item])]
        written += [f"lwg:{each}" if how == "graph" else json.dumps(each) for each in items]
    return call, f"{form['function']}({', '.join(written)})"


def triples(turtle):
    """With canonical blank nodes, and with literals as a query sees them: a cardinality is an `xsd:integer` there."""
    store = ox.Store()
    store.load(turtle, ox.RdfFormat.TURTLE)
    found = ox.Dataset(store)
    found.canonicalize(ox.CanonicalizationAlgorithm.RDFC_1_0)
    return set(map(str, found))


def wraps(form):
    return form["arguments"][0]["name"] == "result"


@pytest.mark.parametrize("verb", [verb.name for verb in all_verbs() if not all(each.by_hand for each in verb.sparql)])
def test_each_sparql_form_gives_what_the_route_gives(server, table, verb):
    row = table[verb]
    calls = [(form["gives"], filled(row, form)) for form in row["sparql"] if not wraps(form)]
    # The last call is as stated, where the verb can be.
    for _, inner in (calls[0], calls[-1]):
        calls += [("graph", filled(row, form, inner)) for form in row["sparql"] if wraps(form)]
    if with_map := row["with_map"]:
        calls += [(form["gives"], filled(with_map, form)) for form in with_map["sparql"]]
    for gives, (call, expression) in calls:
        response = server.call(verb, TURTLE if gives == "graph" else TEXT, **call)
        assert response.status_code == 200, (call, response.text)
        if gives == "graph":
            query = f"CONSTRUCT {{ ?s ?p ?o }} {{ BIND({expression} AS ?g) GRAPH ?g {{ ?s ?p ?o }} }}"
            found = server.query(query, TURTLE)
            assert found.status_code == 200, (expression, found.text)
            assert triples(found.text) == triples(response.text), expression
            continue
        [(value,)] = server.rows(f"SELECT ({expression} AS ?value) {{}}")
        if gives == "boolean":
            assert value == {"yes": "true", "no": "false"}[response.headers["lwonto-answer"]], expression
        else:
            assert value.strip() == response.text.strip(), expression


def test_a_default_that_is_stated_is_what_the_verb_assumes(server, table):
    needed = {"terms": ["d:A"], "individual": "d:A", "class": "d:A", "constraints": VALUES["constraints"]}
    tried = 0
    for name, row in table.items():
        parameters = {each["name"]: each for each in row["parameters"]}
        call = {key: value for key, value in needed.items() if key in parameters}
        call["operands"] = ["d-ours", "d-theirs", "d-base"][: len(row["operands"])]
        if name in ("validate", "probe"):
            call["data"] = "d-base"
        plain = server.call(name, **call)
        for key, parameter in parameters.items():
            if parameter["default"] is not None and key not in ("timeout", "limit"):
                stated = server.call(name, **call, **{key: parameter["default"]})
                assert stated.text == plain.text, (name, key)
                assert stated.headers.get("lwonto-answer") == plain.headers.get("lwonto-answer"), (name, key)
                tried += stated.status_code == 200
    assert tried > 20
    limits = {(each["name"], each["default"]) for row in table.values() for each in row["parameters"]}
    assert {each for each in limits if each[0] in ("timeout", "limit")} == {
        ("limit", MAX_CONSTRAINTS),
        ("timeout", DEFAULT_TIMEOUT),
        ("timeout", REQUEST_TIMEOUT),
        ("timeout", None),  # A release has no limit.
    }


def test_a_parameter_has_a_label_a_flag_and_a_menu(table):
    parameters = {each["name"]: each for each in table["project"]["parameters"]}
    assert [each["value"] for each in parameters["reasoner"]["menu"]] == list(NAMES)
    wanted = {"label": "Drop terms", "flag": "--drop-term", "instead_of": "terms", "refused": False}
    assert parameters["drop_terms"].items() >= wanted.items()
    assert parameters["limit"]["refused"]
