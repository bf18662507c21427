"""A real Virtuoso gives the rows that Oxigraph gives, also for the shapes that it misjudges when it is sent them."""

import pytest

from lwonto_store import Alignment, Answering, Data, Ontology, Sources
from lwonto_store.errors import LimitError
from lwonto_store.integration.data.virtuoso import answers
from lwonto_store.integration.federation.sources_file import Source
from tests.conformance.answers.engines import loader
from tests.conformance.answers.results import Result
from tests.conformance.answers.vocabulary import EX, LITERALS, PROLOGUE

ONTOLOGY = ":Cat rdfs:subClassOf :Pet . :chases rdfs:subPropertyOf :sees . :near a owl:TransitiveProperty ."
VALUES = [*LITERALS, "false", "0", '"1.5"^^xsd:float', '"k"^^:unit', '""', ":tom", "[]"]
DATA = PROLOGUE + (
    """:tom a :Cat ; :chases :rex, :tom ; :near :rex ; :name "Tom"^^xsd:string . :rex a :Pet ; :near :tom .
    :rex :name "Rex" .
    :ida a :Cat ; :sees :tom ; :legs 4 . :rex :legs 4.0 . """
    + "".join(f":thing{at} :has {value} . " for at, value in enumerate(VALUES))
)
PETS = Answering(Ontology.read((PROLOGUE + ONTOLOGY).encode()))
CONDITIONS = [
    *(f"DATATYPE(?v) = xsd:{name}" for name in ("string", "integer", "decimal", "double", "float", "boolean", "date")),
    "DATATYPE(?v) IN (xsd:string, :unit)",
    "DATATYPE(?v) NOT IN (xsd:integer, xsd:decimal)",
    "DATATYPE(?v) NOT IN (xsd:string)",
    *(f'STR(?v) = "{text}"' for text in ("k", "", EX + "tom", "1", "2", "true", "2020-02-29", "0.5", "2.5")),
    'LANG(?v) = "en"',
    'STRSTARTS(STR(?v), "t")',
    'CONTAINS(STR(?v), "1")',
    "?v = 1",
    "?v > 1",
    '?v = "k"',
    "sameTerm(?v, 1)",
    "isNumeric(?v)",
]


@pytest.fixture(scope="module")
def load(virtuoso_server):
    return loader(f"{virtuoso_server}/sparql-graph-crud-auth", f"{virtuoso_server}/sparql")


@pytest.fixture(scope="module")
def remote(load):
    return load(DATA)


@pytest.fixture
def no_excerpt(monkeypatch):
    monkeypatch.setattr(answers, "MOST_TRIPLES", 0)


def assert_is_right(query, found):
    expected = Result.of_answers(PETS.query(query, DATA.encode()))
    assert found.complete and Result.of_answers(found).is_same_as(expected), f"{Result.of_answers(found)}\n{expected}"


@pytest.mark.parametrize(
    "query",
    [
        "ASK { :nobody a :Pet }",
        "ASK { :tom a :Pet }",
        "SELECT ?x { :tom :near ?x }",
        'SELECT ?x { ?x :name "Tom" }',
        "SELECT * { ?x ?p ?x }",
        "SELECT ?x ?y { ?x :legs ?n . ?y :legs ?n }",
        "SELECT ?x ?y { ?x a :Pet OPTIONAL { ?x :sees ?y } }",
        "SELECT ?x { ?x a :Pet MINUS { ?x :sees ?y } }",
        "SELECT (SUM(?n) AS ?sum) { ?x a :Pet ; :legs ?n }",
    ],
)
def test_a_shape_that_it_misjudges_gets_the_right_answer(remote, query):
    assert_is_right(query, PETS.query(query, remote))


@pytest.mark.parametrize(
    "query",
    [
        *(f"SELECT ?x {{ ?x :has ?v FILTER({condition}) }}" for condition in CONDITIONS),
        "ASK { FILTER EXISTS { ?x a :Cat } }",
        "ASK { FILTER(EXISTS { ?x a :Dog } || EXISTS { ?x :barks ?y }) }",
        "ASK { FILTER NOT EXISTS { ?x a :Dog } }",
        "ASK { ?x :name ?y { VALUES ?x { :ida } } UNION { ?x :chases ?z } }",
        "ASK { ?x :name ?y { VALUES ?x { :ida } } UNION { ?x :has ?z } }",
        "SELECT * { ?x :sees ?y FILTER(!sameTerm(?x, ?y)) }",
        "SELECT * { { ?x :chases ?y } UNION { ?y :name ?x } FILTER(!sameTerm(?x, ?y)) }",
    ],
)
def test_a_test_of_terms_or_of_existence_is_left_to_the_server(remote, no_excerpt, query):
    assert_is_right(query, PETS.query(query, remote))


@pytest.mark.parametrize("query", ["SELECT ?x { ?x a :Pet }", "SELECT * { ?x :sees ?y . ?y :name ?name }"])
def test_what_a_federation_asks_is_left_to_the_server(remote, no_excerpt, query):
    assert_is_right(query, Sources([Source("pets", remote, "http://127.0.0.1/")]).query(query, PETS))


@pytest.mark.parametrize(("pattern", "is_complete"), [(":ida :sees ?x", True), ("?x :weighs ?n", False)])
def test_the_server_tells_whether_equal_names_bear_on_a_query(load, no_excerpt, pattern, is_complete):
    found = PETS.query(f"SELECT * {{ {pattern} }}", load(f"{DATA} :bo owl:sameAs :beau ; :weighs 3 ."))
    assert (len(list(found)), found.complete) == (1, is_complete)


def test_a_variable_that_stands_twice_matches_only_loops_under_a_map(remote):
    pairs = [(f"<{EX}{name}>", f"<{EX}sees>") for name in ("sees", "near")]
    sources = Sources([Source("pets", remote, "http://127.0.0.1/", map=Alignment(pairs))])
    here = Sources([Source("pets", Data.read(DATA.encode()), map=Alignment(pairs))])
    found, expected = (Result.of_answers(each.query("SELECT * { ?x ?p ?x }", PETS)) for each in (sources, here))
    assert expected.rows and found.is_same_as(expected)


def test_a_shape_that_needs_too_large_an_excerpt_is_refused(remote, no_excerpt):
    with pytest.raises(LimitError, match="is Virtuoso, which can answer wrongly where a query has BIND"):
        PETS.query("SELECT ?m { ?x :legs ?n BIND(?n + 1 AS ?m) }", remote)


def test_a_query_with_a_function_of_its_own_is_sent_and_marked(remote):
    found = PETS.query("SELECT ?x { ?x :name ?name FILTER(<bif:length>(?name) = 3) }", remote)
    assert len(list(found)) == 2 and not found.complete and "is Virtuoso" in found.standing.gaps[0]
