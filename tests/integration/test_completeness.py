"""Which answers are complete: plain rows where the ontology adds nothing, derived facts, and equal names."""

import pyoxigraph as ox
import pytest

from lwonto_store import Answering, Data, Ontology, OntologyStore, Reasoner
from lwonto_store.reasoning.answering import derivation, derived
from tests.conformance.answers.split import Simulated
from tests.integration.test_answering import EX, PREFIX, shown, triples

RECURSIVE = ":A and :p some :B SubClassOf :B"
CHAIN = ":a a :A; :p :b. :b a :A; :p :c. :c a :A; :p :d. :d a :B"
RDFS = "<http://www.w3.org/2000/01/rdf-schema#{}>".format


def under(axioms, **options):
    return Answering(Ontology.from_text(axioms.split("; "), {"": EX}), **options)


def places(turtle):
    """The same data here, where facts can be derived, and elsewhere."""
    return Data.read(triples(turtle)), Simulated(triples(turtle))


@pytest.mark.parametrize(
    "axioms", ["Class: :A", "ObjectProperty: :line; DataProperty: :amount", ":A SubClassOf :line some :B"]
)
@pytest.mark.parametrize(
    "query",
    [
        "SELECT ?v { :a :line [ :amount ?v ] }",
        "SELECT (SUM(?v) AS ?n) { ?x :line [ :amount ?v ] }",
        "SELECT * { ?x :line [] }",
        "SELECT * { [] :amount [] }",
        "SELECT (COUNT(*) AS ?n) { :a :line/:amount 5 }",
        "SELECT * { :a :p|:q ?y }",
        "SELECT * { :a !:line ?y }",
    ],
)
def test_where_the_ontology_adds_nothing_the_rows_are_those_of_plain_sparql(axioms, query):
    turtle = triples(":a :line [ :amount 5 ], [ :amount 5 ], [ :amount 7 ]; :p :b; :q :b")
    plain = Data.read(turtle).query(PREFIX + query)
    answers = under(axioms).query(query, turtle)
    assert (answers.variables, shown(answers)) == ([each.value for each in plain.variables], shown(plain))
    assert answers.complete


@pytest.mark.parametrize(
    ("axioms", "data", "query", "expected"),
    [
        (":A SubClassOf :p some :B", ":a a :A; :p :x, :y. :b a :A", "SELECT ?x { ?x :p [] }", ["a", "a", "b"]),
        (
            ":A SubClassOf :q some :B",
            ":a :p :x, :y. :x a :A. :y a :A; :q :v, :w",
            "SELECT ?x { ?x :p [ :q [] ] }",
            ["a"] * 3,
        ),
        (":One EquivalentTo :n value 1", ":b :n 1.0. :c :n 1e0. :d :n 2", "SELECT ?x { ?x a :One }", ["b"]),
        (":A SubClassOf :n value 1; :n value 1.0 SubClassOf :B", ":a a :A", "SELECT ?x { ?x a :B }", ["a"]),
        ("Class: :B", ":a :p :b", "SELECT ?x { :z :p* ?x }", ["z"]),
        (":k Type :B", ":a :p :b", "SELECT ?y { ?x a :B; :p* ?y }", ["k"]),
        (":B SubClassOf :C", f":a a :A. :A {RDFS('subClassOf')} :B", "SELECT ?x { ?x a :C }", ["a"]),
        (":p Functional; :A SubClassOf :p some :B", ":a a :A; :p :b", "SELECT ?x { ?x a :B }", ["b"]),
    ],
)
def test_a_rewriting_finds_all_of_this(axioms, data, query, expected):
    for place in places(data):
        answers = under(axioms).query(query, place)
        assert (shown(answers), answers.standing.gaps) == (expected, ())


@pytest.mark.parametrize(
    ("axioms", "data", "query", "expected"),
    [
        (RECURSIVE, CHAIN, "SELECT ?x { ?x a :B }", ["a", "b", "c", "d"]),
        (f"{RECURSIVE}; :B SubClassOf :q some :C", CHAIN, "SELECT ?x { ?x :q [ a :C ] }", ["a", "b", "c", "d"]),
        (
            ":r SubPropertyChain :p o :r o :q",
            ":a :p :b. :b :p :c. :c :r :d. :d :q :e. :e :q :f",
            "SELECT ?y { :a :r ?y }",
            ["f"],
        ),
        (":p Transitive; :b :p :c", ":a :p :b. :c :p :d", "SELECT ?y { :a :p ?y }", ["b", "c", "d"]),
        (f"{RECURSIVE}; :age some xsd:integer[>= 1] SubClassOf :C", f"{CHAIN}; :age 3", "ASK { :a a :B }", []),
    ],
)
def test_data_that_is_here_gets_what_no_rewriting_finds(axioms, data, query, expected):
    here, elsewhere = (under(axioms).query(query, place) for place in places(data))
    assert (shown(here), bool(here), here.standing.gaps) == (expected, True, ())
    assert not elsewhere.complete


def test_tags_that_define_each_other_are_derived():
    axioms = [f":C{n} EquivalentTo :tag value :own{n} and :tag value :shared{n % 10}" for n in range(300)]
    axioms += [f":C{n} SubClassOf :C{(n - 1) // 3}" for n in range(1, 300)]
    answers = under("; ".join(axioms)).query("SELECT ?tag { :f :tag ?tag }", triples(":f a :C4"))
    assert (shown(answers), answers.complete) == (["own0", "own1", "own4", "shared0", "shared1", "shared4"], True)


def test_facts_are_derived_once_for_each_revision(monkeypatch):
    derivations, real = [], derived.Derivation
    monkeypatch.setattr(derived, "Derivation", lambda *arguments: derivations.append(1) or real(*arguments))
    store, answering = OntologyStore(), under(RECURSIVE)
    store.load(triples(CHAIN), None)
    for query in ("SELECT ?x { ?x a :B }", "SELECT ?x { ?x a :B; :p ?y }"):
        assert answering.query(query, store).complete
    store.load(triples(":other a :A"), "unread")
    assert (len(answering.query("SELECT ?x { ?x a :B }", store)), len(derivations)) == (4, 1)
    store.update(PREFIX + "INSERT DATA { :z a :A; :p :a }")
    assert (len(answering.query("SELECT ?x { ?x a :B }", store)), len(derivations)) == (5, 2)


def test_each_named_graph_is_derived_by_itself():
    store = OntologyStore()
    store.load(triples(CHAIN), "one")
    store.load(triples(":z a :A; :p :a"), "two")
    answers = under(RECURSIVE).query("SELECT ?x { GRAPH ?g { ?x a :B } }", store)
    assert (shown(answers), answers.complete) == (["a", "b", "c", "d"], True)


def test_past_the_limit_on_facts_the_rewriting_answers_and_says_why(monkeypatch):
    monkeypatch.setattr(derivation, "MAX_FACTS", 8)
    answers = under(RECURSIVE).query("SELECT ?x { ?x a :B }", triples(CHAIN))
    assert {"c", "d"} <= set(shown(answers))
    assert "more than 8 facts" in str(answers.standing)


def test_a_gap_reaches_a_query_through_a_chain_of_properties():
    answering = under(":r SubPropertyChain :p o :q; :A SubClassOf :p value :v or :p value :w")
    assert not answering.query("SELECT * { ?x :r ?y }", triples(":a a :A. :v :q :b. :w :q :b")).complete
    assert under(":r SubPropertyChain :p o :q; :A SubClassOf :B or :C").rewrite("SELECT * { ?x :r ?y }").complete


EQUALITIES = [
    ("Class: :A", ":{0} owl:sameAs :{1}"),
    (":{0} SameAs :{1}", ":any :thing :else"),
    ("ObjectProperty: :f; :f Functional", ":s :f :{0}, :{1}"),
    ("ObjectProperty: :f; :f InverseFunctional", ":{0} :f :s. :{1} :f :s"),
    (":S SubClassOf :f max 1", ":s a :S; :f :{0}, :{1}"),
    ("DataProperty: :k; :K HasKey :k", ":{0} a :K; :k 1. :{1} a :K; :k 1.0"),
    ("ObjectProperty: :f; :f Functional", ":s :f :{0}. :t :f :{1}. :r :f :s, :t"),
]


@pytest.mark.parametrize(("axioms", "data"), EQUALITIES)
def test_equal_names_mark_only_the_queries_that_read_them(axioms, data):
    for names, is_complete in ((("a", "a2"), False), (("u", "u2"), True)):
        for more in ("", f"; {RECURSIVE}"):
            answering = under(axioms.format(*names) + more)
            here, elsewhere = places(f":a a :B. {data.format(*names)}")
            for place in [here] if more else [here, elsewhere]:
                assert answering.query("SELECT ?x { ?x a :B }", place).complete == is_complete


@pytest.mark.parametrize(("axioms", "data"), EQUALITIES)
def test_with_same_as_equal_names_are_one_individual(axioms, data):
    answering = under(axioms.format("a", "a2"), same_as=True)
    turtle = triples(f":a a :B. :a2 a :B; :p :c. {data.format('a', 'a2')}")
    for query, expected in [
        ("SELECT ?x ?y { ?x a :B; :p ?y }", ["a c"]),
        ("SELECT (COUNT(*) AS ?n) { ?x a :B }", ["1"]),
        ("SELECT ?x { ?x :p :c FILTER(?x = :a2) }", ["a2"]),
    ]:
        answers = answering.query(query, turtle)
        assert (shown(answers), answers.standing.gaps) == (expected, ())


def test_an_expression_reads_the_name_under_which_an_individual_is_shown():
    answering = under(":B SubClassOf :A", same_as=True)
    for data in places(":a owl:sameAs :c. :a :n 1. :b :n 2"):
        assert shown(answering.query("SELECT ?x (STR(?x) AS ?s) { ?x :n 1 FILTER(?x = :c) }", data)) == ["c c"]
        assert shown(answering.query("SELECT ?x { VALUES ?x { :b :c } ?x :n ?v } ORDER BY ?x LIMIT 1", data)) == ["b"]
        assert shown(answering.query("CONSTRUCT { :c :is ?x } { ?x :n 1 }", data)) == ["c is c"]
        assert "IRI()" in str(answering.query(f"ASK {{ BIND(IRI('{EX}c') AS ?x) ?x :n 1 }}", data).standing)


@pytest.mark.parametrize("upper", ["owl:sameAs", "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"])
def test_a_sub_property_of_a_built_in_one_marks_the_queries_on_data_that_uses_it(upper):
    answering = Answering(Ontology.read(triples(f":is {RDFS('subPropertyOf')} {upper}")))
    for turtle, is_complete in ((":a :is :B", False), (":a a :B", True)):
        for data in places(turtle):
            assert answering.query("SELECT * { ?x a :B }", data).complete == is_complete


def test_describe_passes_over_what_a_blank_node_matches():
    assert not under(":B SubClassOf :A").query("DESCRIBE * { :a :p [] }", triples(":a :p :b. :b :n 1"))


def test_an_equality_that_leaves_open_which_names_is_not_followed():
    answering = under(":S SubClassOf :f max 2", same_as=True)
    assert answering.query("SELECT * { ?x :f ?y }", triples(":s a :S; :f :a, :b")).complete
    assert ":f max 2" in str(answering.query("SELECT * { ?x :f ?y }", triples(":s a :S; :f :a, :b, :c")).standing)


@pytest.mark.parametrize("held", [":a owl:sameAs :b", f":C {RDFS('subClassOf')} :B"])
def test_what_a_named_graph_holds_marks_the_queries_that_read_it(held):
    store, answering = OntologyStore(), under(":A SubClassOf :B")
    store.load(triples(":a a :A"), None)
    store.load(triples(f":a a :A. :c a :C. {held}"), "one")
    assert answering.query("SELECT * { ?x a :B }", store).complete
    assert not answering.query("SELECT * { GRAPH ?g { ?x a :B } }", store).complete
    assert answering.query("SELECT * { GRAPH ?g { ?x :unrelated ?y } }", store).complete


def test_minus_in_a_variable_graph_shares_no_variable():
    store = OntologyStore()
    store.load(triples(":a a :A"), "one")
    assert shown(under(":A SubClassOf :B").query("SELECT ?x { GRAPH ?g { ?x a :B MINUS { ?y a :B } } }", store)) == [
        "a"
    ]


@pytest.mark.parametrize(
    ("clause", "options"),
    [("FROM lwg:d", {}), ("FROM lwg:d FROM lwg:e", {}), ("", {"default_graphs": ["urn:lwonto:graph:d"]})],
)
@pytest.mark.parametrize("axioms", [":A SubClassOf :B", f":A SubClassOf :B; {RECURSIVE.replace(':A', ':R')}"])
def test_lw_default_is_the_default_graph_of_the_query(axioms, clause, options):
    store = OntologyStore()
    store.save(under(axioms).ontology, "o")
    for name, turtle in (("d", ":a a :A"), ("e", ":e a :E"), (None, ":other a :A")):
        store.load(triples(turtle), name)
    query = f"{PREFIX} SELECT ?x {clause} {{ BIND(lw:entailed(lwg:o, lw:default) AS ?g) GRAPH ?g {{ ?x a :B }} }}"
    assert shown(store.query(query, **options)) == ["a"]


def test_instances_types_and_a_query_name_the_same_members():
    answering = under(":child some :Person SubClassOf :Parent", same_as=True)
    stated = (
        f":a a :Parent; owl:sameAs :a2. :b :child :k. :k a :Person. :c a :Mother. :Mother {RDFS('subClassOf')} :Parent"
    )
    data = Data.read(triples(stated))
    reasoner = Reasoner(answering.ontology, "individuals", data=data)
    assert shown(answering.query("SELECT ?x { ?x a :Parent }", data)) == ["a", "b", "c"]
    assert sorted(reasoner.instances(":Parent").iris) == [EX + each for each in ("a", "a2", "b", "c")]
    assert [EX + "Parent" in reasoner.types(f":{each}").iris for each in ("a2", "b", "c", "k")] == [True] * 3 + [False]


def test_rows_are_read_by_name():
    (row,) = under(":A SubClassOf :B").query("SELECT ?x ?none { ?x a :B }", triples(":a a :A"))
    assert (row["x"], row[ox.Variable("x")], row["none"], row[0]) == (ox.NamedNode(EX + "a"),) * 2 + (None, row["x"])
    assert row == (ox.NamedNode(EX + "a"), None)


def test_a_query_on_a_plain_file_can_be_a_gate(lwonto, tmp_path):
    with open("data.ttl", "wb") as file:
        file.write(triples(":a a :A"))
    for query, status in [("SELECT * { ?x a :A }", 1), ("ASK { ?x a :A }", 1), ("CONSTRUCT WHERE { ?x a :A }", 1)]:
        ran = lwonto("query --data data.ttl --fail-on rows", query)
        assert (ran.status, "true" in ran.out or ":a" in ran.out or "/a>" in ran.out) == (status, True)
        assert lwonto("query --data data.ttl --fail-on rows", query.replace(":A", ":B")).status == 0
        assert lwonto("query --data data.ttl", query).status == 0


def test_a_gate_does_not_pass_for_want_of_data(lwonto):
    gate = "query --store gated --fail-on rows", "ASK { ?x a owl:Class }"
    ran = lwonto(*gate)
    assert ran.status == 2 and "nothing to check" in ran.err
    with open("data.ttl", "wb") as file:
        file.write(triples(":a a :A"))
    assert lwonto("load data.ttl --as data --store gated").status == lwonto(*gate).status == 0


def test_a_fact_of_the_ontology_holds_in_each_named_graph():
    store = OntologyStore()
    for name in ("one", "two"):
        store.load(triples(":a :p :b"), name)
    for pattern in ("?x a :B", ":k a :B", "?x a :B FILTER NOT EXISTS { ?x a :C }"):
        answers = under(":k Type :B").query(f"SELECT ?g {{ GRAPH ?g {{ {pattern} }} }}", store)
        assert [row[-3:] for row in shown(answers)] == ["one", "two"], pattern


def test_lateral_meets_the_ontologys_own_facts():
    query = "SELECT ?y { ?x :p ?y LATERAL { SELECT ?y { ?y a :B } LIMIT 1 } }"
    assert shown(under(":k Type :B").query(query, triples(":a :p :k, :b, :c. :b a :B"))) == ["b", "k"]


def test_lw_entailed_says_so_if_neither_a_rewriting_nor_plain_triples_give_all():
    store, warnings = OntologyStore(), []
    store.save(under(f"{RECURSIVE}; :B SubClassOf :q some :C").ontology, "o")
    store.load(triples(CHAIN), "d")
    for pattern, is_complete in (("?x a :B", True), ("?x :q []", False)):
        query = f"{PREFIX} SELECT ?x {{ BIND(lw:entailed(lwg:o, lwg:d) AS ?g) GRAPH ?g {{ {pattern} }} }}"
        assert (len(shown(store.query(query, warn=warnings.append))) == 4) == is_complete
        assert ("incomplete" not in warnings[-1]) == is_complete


def test_an_axiom_about_a_link_of_a_chain_marks_the_queries_on_that_chain():
    answering = under(":r SubPropertyChain :p o :q; :A SubClassOf :p Self or :B; :A DisjointWith :B; :s Domain :C")
    data = triples(":a a :A; :q :z")  # So :a :p :a and :a :r :z hold, which no rule finds.
    assert [answering.query(f"SELECT * {{ ?x :{name} ?y }}", data).complete for name in "rs"] == [False, True]


def test_under_a_variable_graph_a_table_is_read_in_each_and_a_sub_query_is_marked():
    with OntologyStore() as store:
        store.load(triples(":a a :A"), f"{EX}one")
        store.load(triples(":b a :C"), f"{EX}two")
        answering = under(":A SubClassOf :B")
        answers = answering.query("SELECT ?g { GRAPH ?g { VALUES ?x { :a } MINUS { ?x a :B } } }", store)
        assert (shown(answers), answers.complete) == (["two"], True)
        assert not answering.query("SELECT * { GRAPH ?g { SELECT (COUNT(*) AS ?n) { ?x a :B } } }", store).complete
