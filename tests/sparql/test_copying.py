"""What an update copies stays what it was: the same blank nodes, and literals as they were written."""

import pytest

from lwonto_store import OntologyStore
from lwonto_store.namespaces import XSD

HEAD = f"@prefix : <urn:x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix xsd: <{XSD}> . "
BOLT = """:bolt :length "040"^^xsd:int ; :stock 40 ; :price 0.50 ; :part [ :width "08"^^xsd:byte ] .
    :nut :length "40"^^xsd:long ; :needs [ owl:onProperty :hole ; owl:minCardinality 1 ] ."""


def load(store, name, turtle=BOLT, **options):
    store.load((HEAD + turtle).encode(), name, format="turtle", **options)


def update(store, text):
    warnings = []
    store.update(text, prefixes={"": "urn:x:"}, warn=warnings.append)
    return warnings


def literals(store, name):
    values = [quad.object for quad in store.export(name).quads() if hasattr(quad.object, "datatype")]
    return sorted(f"{value.value} {value.datatype.value.removeprefix(XSD)}" for value in values)


@pytest.fixture
def store():
    with OntologyStore() as opened:
        load(opened, "a")
        yield opened


@pytest.mark.parametrize("unversioned", [False, True])
@pytest.mark.parametrize("between", ["lwg:b", "DEFAULT"])
@pytest.mark.parametrize("first", ["COPY lwg:a", "ADD lwg:a", "COPY lwg:a TO lwg:c ; MOVE lwg:c"])
def test_a_copy_that_is_added_back_changes_nothing(tmp_path, first, between, unversioned):
    with OntologyStore(tmp_path) as store:
        load(store, "a", unversioned=unversioned)
        before = store.export("a").ntriples
        update(store, f"{first} TO {between}")
    with OntologyStore(tmp_path) as store:
        update(store, f"ADD {between} TO lwg:a")
        assert store.export("a").ntriples == before
        assert literals(store, between.replace("DEFAULT", "lw:default")) == literals(store, "a")


def test_a_file_loaded_where_a_moved_graph_was_has_blank_nodes_of_its_own(store, tmp_path):
    file = tmp_path / "one.nt"
    file.write_text("_:b <urn:x:p> <urn:x:o> .")
    load = f"LOAD <{file.as_uri()}> INTO GRAPH lwg:new"
    update(store, f"{load} ; MOVE lwg:new TO lwg:all ; {load} ; ADD lwg:new TO lwg:all ; DROP GRAPH lwg:new")
    for _ in range(2):
        update(store, f"{load} ; ADD lwg:new TO lwg:all")
        update(store, "DROP GRAPH lwg:new")
    assert len(list(store.export("all").quads())) == 4


def test_a_copy_over_equal_triples_makes_no_revision_but_shares_the_blank_nodes(store):
    load(store, "b")
    shared = "ASK { GRAPH lwg:a { ?s <urn:x:part> ?part } GRAPH lwg:b { ?s <urn:x:part> ?part } }"
    assert not store.query(shared)
    update(store, "COPY lwg:a TO lwg:b")
    assert store.query(shared)
    assert len(store.log("b")) == 1


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        (":bolt ?p ?o FILTER(isLiteral(?o))", ["0.50 decimal", "040 int", "40 integer"]),
        ("?s :length ?o", ["040 int", "40 long"]),
        (":bolt :length ?was BIND(?was AS ?o)", ["040 int"]),
        (":bolt :part/:width ?o", ["08 byte"]),
        ("[ :price ?o ]", ["0.50 decimal"]),
        ("?s :width ?o", ["08 byte"]),
        ("?s ?p ?o FILTER(?p = owl:minCardinality)", ["1 integer"]),
        ("{ SELECT ?o { ?s :price ?o } }", ["0.50 decimal"]),
        (":bolt :length ?was BIND(?was + 0 AS ?o)", ["40 integer"]),
        (":bolt :length ?was VALUES ?o { 40 }", ["40 integer"]),
    ],
)
def test_a_literal_is_copied_as_it_was_written_and_a_computed_one_is_left(store, pattern, expected):
    where = f"GRAPH lwg:a {{ {pattern} }} BIND(COALESCE(?p, :p) AS ?q)"
    assert update(store, f"INSERT {{ GRAPH lwg:b {{ [] ?q ?o }} }} WHERE {{ {where} }}") == []
    assert literals(store, "b") == expected


def test_literals_that_move_twice_in_one_request_keep_their_form(store):
    before = literals(store, "a")
    move = "WITH lwg:a DELETE {{ {0} ?p ?o }} INSERT {{ {1} ?p ?o }} WHERE {{ {0} ?p ?o }}"
    assert update(store, f"{move.format(':bolt', ':screw')} ; {move.format(':screw', ':pin')}") == []
    assert literals(store, "a") == before
    assert b"urn:x:pin" in store.export("a").ntriples


@pytest.mark.parametrize(
    "pattern",
    [
        "[] :length ?o",
        ":bolt :length ?was BIND(COALESCE(?was, 1) AS ?o)",
        "{ :bolt :length ?o } UNION { BIND(40 AS ?o) }",
        "{ :bolt :length ?o } UNION { VALUES ?o { 40 } }",
    ],
)
def test_a_literal_whose_source_cannot_be_told_gets_a_warning(store, pattern):
    (warning,) = update(store, f"INSERT {{ GRAPH lwg:b {{ :s :p ?o }} }} WHERE {{ GRAPH lwg:a {{ {pattern} }} }}")
    assert '"040"' in warning
    assert literals(store, "b") == ["40 integer"]


def test_a_literal_of_a_derived_graph_is_copied_as_it_was_written(store):
    load(store, "o", ":A owl:equivalentClass [ a owl:Restriction ; owl:onProperty :p ; owl:minCardinality 2 ] .")
    where = "BIND(lw:closure(lwg:o) AS ?g) GRAPH ?g { ?s owl:minCardinality ?o FILTER(?o = 2) }"
    update(store, f"INSERT {{ GRAPH lwg:b {{ :s :p ?o }} }} WHERE {{ {where} }}")
    assert literals(store, "b") == ["2 nonNegativeInteger"]
