"""Each lw: function keeps its answers, and a plugin that was written for the release still runs."""

import pytest

from lwonto_store import Ontology, OntologyStore
from lwonto_store.errors import InputError, LimitError
from lwonto_store.sparql.engine import Engine, Limits
from lwonto_store.sparql.function import Function, Parameter
from tests.released.recording import HERE

FILES = {
    **{name: f"{name}.ttl" for name in ("agents", "music", "broken")},
    **{name: f"integration/{name}.ttl" for name in ("library", "shop")},
    "zoo": "reasoning/zoo.ttl",
    "animals": "reasoning/animals.ttl",
    "old": "phones-v1.ttl",
    "phones": "phones-v1.ttl",
}
SINCE_0_2 = {
    **{name: f"branches/{name}.ttl" for name in ("ancestor", "ours", "theirs", "relabelled", "retired")},
    **{name: f"answering/{name}.ttl" for name in ("university", "campus")},
    "lung": "reasoning/lung.ttl",
    "cycling": "cycling.obo",
}
ONTOLOGIES = [
    "lw:project(lw:union(lwg:agents, lwg:music), mo:Label, mo:SoloMusicArtist)",
    "lw:project(lwg:music, 'mo:Label', \"'corporate body'\")",
    "lw:closed(lwg:phones, ph:MobileCall)",
    "lw:closed(lwg:phones, ph:MobileCall, true)",
    "lw:union(lwg:old, lwg:phones)",
    "lw:union(lwg:library, lwg:shop, lwg:cells)",
    "lw:intersect(lwg:old, lwg:phones)",
    "lw:intersection(lwg:library, lwg:shop, lwg:cells)",
    "lw:difference(lwg:old, lwg:phones)",
    "lw:difference(lwg:library, lwg:shop, lwg:cells)",
    "lw:strictDifference(lwg:old, lwg:phones)",
    "lw:strictDifference(lwg:library, lwg:shop, lwg:cells)",
    "lw:select(lwg:phones, 'ph:Phone DisjointWith ph:Call')",
    "lw:deprecate(lwg:old, 'ph:MobileCall DisjointWith ph:Call')",
    "lw:rename(lwg:phones, ph:Call, ph:Talk)",
    "lw:rename(lwg:shop, lwg:cells)",
    "lw:minimize(lwg:agents)",
    "lw:closure(lwg:old)",
    "lw:revision(lwg:phones, 1)",
    "lw:revision(lwg:phones, 'v2')",
    "lw:classify(lwg:phones)",
    "lw:classify(lwg:zoo, 'dl')",
    "lw:project(lwg:lung, 'Asthma', 'LungDisease', 'el')",
    "lw:subset(lwg:cycling, 'shop_slim')",
    "lw:subset(lwg:cycling, 'shop_slim', 'el')",
    *[f"lw:{name}(lwg:music, mo:CorporateBody, foaf:Organization)" for name in ("module", "botModule", "topModule")],
    "lw:merge3(lwg:ancestor, lwg:ours, lwg:theirs)",
    "lw:merge3(lwg:ancestor, lwg:ours, lwg:relabelled, 'ours', 'el')",
    "lw:merge(lwg:old, lwg:phones)",
    "lw:unionAsStated(lwg:old, lwg:phones)",
    "lw:selectAsStated(lwg:phones, 'ph:Phone DisjointWith ph:Call')",
    "lw:deprecateAsStated(lwg:old, 'ph:MobileCall DisjointWith ph:Call')",
    "lw:renameAsStated(lwg:phones, ph:Call, ph:Talk)",
    "lw:minimizeAsStated(lwg:phones)",
    "lw:minimizeAsStated(lwg:phones, 'el')",
    "lw:constraints(lwg:phones)",
    "lw:infer(lwg:phones)",
    "lw:infer(lw:module(lwg:lung, 'Asthma', 'LungDisease'), 'el')",
]
VALUES = [
    "lw:implies(lwg:music, 'mo:Label SubClassOf foaf:Organization')",
    "lw:implies(lwg:music, 'foaf:Organization SubClassOf mo:Label')",
    "CONTAINS(lw:explain(lwg:music, 'mo:Label SubClassOf foaf:Organization'), 'mo:Label SubClassOf mo:CorporateBody')",
    "lw:equivalent(lwg:old, lw:closure(lwg:old))",
    "lw:equivalent(lwg:old, lw:default)",
    "lw:subClassOf(lwg:music, mo:Label, foaf:Organization)",
    "lw:subClassOf(lwg:music, foaf:Organization, mo:Label)",
    "lw:disjoint(lwg:old, ph:MobileCall, ph:Call)",
    "lw:disjoint(lwg:phones, ph:MobileCall, ph:Call)",
    "lw:satisfiable(lwg:broken, ph:Call)",
    "lw:satisfiable(lwg:broken, ph:VoipCall)",
    "lw:consistent(lwg:zoo)",
    "lw:consistent(lwg:mistaken, 'individuals')",
    "lw:instanceOf(lwg:animals, zoo:keeper1, zoo:Keeper)",
    "lw:instanceOf(lwg:animals, zoo:keeper1, zoo:Plant, 'individuals')",
    "lw:implies(lwg:lung, 'Asthma SubClassOf LungDisease', 'el')",
    "CONTAINS(lw:explain(lwg:lung, 'Asthma SubClassOf LungDisease', 'el'), 'Bronchus')",
    "lw:equivalent(lwg:lung, lw:infer(lwg:lung, 'el'), 'el')",
    "CONTAINS(lw:check(lwg:broken), 'ph:VoipCall')",
    "CONTAINS(lw:check(lwg:lung, 'el'), 'NightFlare')",
    "lw:satisfiable(lw:deprecate(lwg:broken, lw:repair(lwg:broken)), ph:VoipCall)",
    "CONTAINS(lw:check(lw:deprecateAsStated(lwg:lung, lw:repair(lwg:lung, 'el')), 'el'), 'NightFlare')",
]
QUERIES = [
    "SELECT ?v { BIND(lw:diff(lwg:old, lwg:phones) AS ?g) GRAPH ?g { ?d a lw:Diff ; lw:verdict ?v } }",
    "SELECT ?v { BIND(lw:diff(lwg:library, lwg:shop, lwg:cells) AS ?g) GRAPH ?g { ?d lw:verdict ?v } }",
    "SELECT ?t ?k { BIND(lw:diff(lwg:old, lwg:phones) AS ?g) GRAPH ?g { ?d lw:lost [ lw:text ?t ; lw:kind ?k ] } }",
    "SELECT ?c ?rank { BIND(lw:constraintGraph(lwg:broken) AS ?g) GRAPH ?g { ?c lw:rank ?rank } }",
    "SELECT ?c ?p { GRAPH lwg:phones { ?c rdfs:subClassOf [] } "
    "BIND(lw:project(lwg:phones, ?c, ph:Phone) AS ?g) GRAPH ?g { ?c rdfs:subClassOf ?p } }",
    "SELECT ?c { { SELECT (lw:terms(?t) AS ?all) { GRAPH lwg:phones { ?t rdfs:subClassOf ph:Phone } } } "
    "BIND(lw:project(lwg:phones, ?all) AS ?g) GRAPH ?g { ?c a owl:Class } }",
    "SELECT ?who { BIND(lw:entailed(lwg:university, lwg:campus) AS ?g) GRAPH ?g { ?who a uni:Student } }",
    "SELECT ?who { BIND(lw:entailed(lwg:university, lwg:campus, 'el') AS ?g) GRAPH ?g { ?who a uni:Chair } }",
    "SELECT ?o ?v { BIND(lw:named(lwg:old, <urn:x:o>, <urn:x:1>) AS ?g) GRAPH ?g { ?o owl:versionIRI ?v } }",
    "SELECT ?o { BIND(lw:keepHeader(lw:minimize(lwg:old)) AS ?g) GRAPH ?g { ?o a owl:Ontology } }",
    "SELECT ?b ?c { BIND(lw:diff(lwg:old, lwg:phones, 'el') AS ?g) GRAPH ?g { ?d lw:bump ?b ; lw:complete ?c } }",
]


@pytest.fixture(scope="module")
def store(lwonto):
    examples = HERE / "examples"
    with OntologyStore() as store:
        for name, path in (FILES | SINCE_0_2).items():
            store.load(examples / path, name)
        store.load(examples / "phones-v2.ttl", "phones", tag="v2")
        store.load(examples / "reasoning/mistake.ttl", "mistaken")
        store.update("ADD lwg:zoo TO lwg:animals ; ADD lwg:zoo TO lwg:mistaken")
        store.load(lwonto(f"alignment --map '{examples}/integration/library-shop.sssom.tsv'").out.encode(), "cells")
        yield store


def rows(results):
    return sorted(" ".join(term.value for term in row) for row in results)


@pytest.mark.parametrize("call", ONTOLOGIES)
def test_a_derived_graph_keeps_its_meaning(call, store, recorded):
    found = store.query(f"CONSTRUCT {{ ?s ?p ?o }} {{ BIND({call} AS ?g) GRAPH ?g {{ ?s ?p ?o }} }}")
    prefixes = {name: iri for graph in FILES for name, iri in store[graph].prefixes.items()}
    result = Ontology.read("".join(f"{triple} .\n" for triple in found).encode()).with_prefixes(prefixes)
    assert result.equivalent(Ontology.from_text("\n".join(recorded.released(call, result.constraints)), prefixes))


@pytest.mark.parametrize("call", VALUES)
def test_a_value_stays(call, store, recorded):
    recorded.check(call, rows(store.query(f"SELECT ({call} AS ?value) {{}}")))


@pytest.mark.parametrize("query", QUERIES)
def test_a_query_keeps_its_rows(query, store, recorded):
    recorded.check(query, rows(store.query(query)))


@pytest.mark.parametrize("operands", ["lwg:ancestor, lwg:retired", "lwg:old, lwg:phones, 'el'"])
def test_a_diff_keeps_its_properties(operands, store, recorded):
    query = f"SELECT DISTINCT ?p {{ BIND(lw:diff({operands}) AS ?g) GRAPH ?g {{ ?s ?p ?o }} }}"
    recorded.check_names(f"the properties of lw:diff({operands})", rows(store.query(query)))


def test_no_function_has_gone(store, recorded):
    recorded.check_names("functions", [function.name for function in store.engine.functions])


def test_a_plugin_runs():
    def starting_with(context, graph, start):
        terms = [iri for iri in graph.ontology.theory.terms if iri.startswith(start)]
        if not terms:
            raise InputError(f"no term of {graph.operation} starts with {start}")
        return graph.ontology.project(terms)

    def size(context, graph):
        context.warn("counted")
        assert context.view is not None and context.settings is not None and graph.document() is not None
        return len(context.in_scope(graph).terms)

    graph, node = Parameter("graph", "graph"), Parameter("node", "node")
    functions = [
        Function("urn:x:startingWith", "graph", (graph, Parameter("start", "text")), "A namespace.", starting_with),
        Function("urn:x:size", "value", (graph,), "The number of terms.", size),
        Function("urn:x:first", "graph", (node,), "Revision 1.", lambda context, iri: context.graph(iri.value, 1)),
        Function("urn:x:count", "aggregate", (node,), "The size of a group.", lambda _, values: len(values)),
        Function(
            "urn:x:many", "value", (Parameter("each", "node", "*"),), "A constant.", lambda *_: 7, specialize=None
        ),
    ]
    store, warnings = OntologyStore(), []
    store.load("phones-v1.ttl", "phones")
    store.engine = Engine(store.graph_store, [*store.engine.functions, *functions])
    mobile = "<urn:x:startingWith>(<urn:x:first>(lwg:phones), 'http://example.org/phones#Mobile')"
    query = f"SELECT (<urn:x:size>({mobile}) AS ?n) (<urn:x:many>(1, 2) AS ?m) {{}}"
    assert rows(store.query(query, warn=warnings.append)) == ["2 7"]
    assert any("counted" in warning for warning in warnings)
    assert rows(store.query("SELECT (<urn:x:count>(?x) AS ?n) { VALUES ?x { 1 2 3 } }")) == ["3"]
    with pytest.raises(InputError, match="starts with nothing"):
        store.query("SELECT ?g { BIND(<urn:x:startingWith>(lwg:phones, 'nothing') AS ?g) }")


def test_the_limits_can_be_changed():
    store = OntologyStore()
    limits = Limits(nesting=3, links=2000, derived_graphs=1000, passes=32, cached_graphs=256, cached_bytes=2**26)
    store.engine = Engine(store.graph_store, limits=limits)
    with pytest.raises(LimitError):
        store.query("ASK { { { { { } } } } }")
