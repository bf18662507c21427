"""Queries under an ontology: what they find, what they say of themselves, and each way to ask."""

import json
import shutil

import pyoxigraph as ox
import pytest
import rdflib

from lwonto_store import Answering, Data, Ontology, OntologyStore
from lwonto_store.errors import IncompleteError, InputError, LimitError, RemoteError
from lwonto_store.logic.constraints import Role
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from tests.integration.data import servers
from tests.server.running import Server

EX = "http://example.org/"
PREFIX = f"PREFIX : <{EX}> "
STUDENTS = "SELECT ?who { ?who a uni:Student }"


def under(axioms):
    return Answering(Ontology.from_text(axioms.split("; "), {"": EX}))


def triples(turtle):
    return f"@prefix : <{EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> . {turtle} .".encode()


def shown(rows):
    return sorted(" ".join(term.value.removeprefix(EX) if term else "-" for term in row) for row in rows)


@pytest.mark.parametrize(
    ("axioms", "data", "query", "expected"),
    [
        (":A SubClassOf :B; :p Domain :B", ":a a :A, :B; :p :b, :c", "SELECT (COUNT(*) AS ?n) { ?x a :B }", ["1"]),
        (":p Range :B", ':a :p :b, "text"', "SELECT ?x { ?x a :B }", ["b"]),
        (":p InverseOf :q", ':a :p :b, "text"', "SELECT ?x ?y { ?x :q ?y }", ["b a"]),
        (":A SubClassOf :B", ":a a :A; :p :b. :b :p :a", "SELECT ?x { ?x :p ?y MINUS { ?x a :B } }", ["b"]),
        (":p SubPropertyOf :q", ":a a :A; :p :b", "SELECT * { ?x a :A OPTIONAL { ?x :q ?y } }", ["a b"]),
        (":A SubClassOf :B", ":a a :A; :p :b", "SELECT (EXISTS { ?x a :B } AS ?is) { ?x :p ?y }", ["true"]),
        (":A SubClassOf :B", ":a a :A; :p :b", "SELECT ?y { :a a :B; :p ?y }", ["b"]),
        (":A SubClassOf :B", ":a a :A", "SELECT ?class1 { ?class1 a :B }", ["a"]),
        (":A SubClassOf :B; :p Domain :C", ":a a :A; :p :b", "SELECT ?c { :a a ?c }", ["A", "B", "C"]),
        (":p SubPropertyOf :q; :r InverseOf :q", ":a :p :b", "SELECT ?v { ?x ?v ?y. ?x :q|:r ?y }", ["p", "q", "r"]),
        (":p SubPropertyOf :q", ":a :p :b. :b :q :c", "SELECT ?y { :a :q* ?y }", ["a", "b", "c"]),
        (":A SubClassOf :B", ":a :p :b. :b a :A", "SELECT ?x { ?x :p/a :B }", ["a"]),
        (":r SubPropertyChain :r o :p", ":a :r :b. :b :p :c. :c :p :d", "SELECT ?y { :a :r ?y }", ["b", "c", "d"]),
        (":p some :A SubClassOf :A", ":a :p :b. :b :p :c. :c a :A", "SELECT ?x { ?x a :A }", ["a", "b", "c"]),
        (":A EquivalentTo :p value :v", ":a a :A. :b :p :v", "SELECT * { ?x a :A; :p ?y }", ["a v", "b v"]),
        (":A SubClassOf :p some :B", ":a a :A", "SELECT ?x { ?x :p [ a :B ] }", ["a"]),
        (":A SubClassOf :p some :B", ":a a :A", "SELECT ?x { ?x :p _:b FILTER(true) _:b a :B }", ["a"]),
        (":A SubClassOf :p some :B", ":a a :A", "SELECT ?x { ?x :p ?y }", []),
        (":A SubClassOf :p some (:q some :B)", ":a a :A", "SELECT (1 AS ?n) { [] a :B }", ["1"]),
        (":A SubClassOf :p some :B", ":a a :C", "SELECT (1 AS ?n) { [] a :B }", []),
        (":A SubClassOf :B", ":a :p (:b). :b a :A", "SELECT ?y { ?x :p (?y). ?y a :B }", ["b"]),
        (":A SubClassOf :p Self", ":a a :A", "SELECT * { ?x :p ?y }", ["a a"]),
        (":k Type :A; :A SubClassOf :B", ":a a :B", "SELECT ?x { ?x a :B }", ["a", "k"]),
        (":A SubClassOf :B", ":a a :A", "CONSTRUCT WHERE { ?x a :B }", [f"a {rdflib.RDF.type} B"]),
        (":A SubClassOf :B or :C; :D SubClassOf :E", ":a a :D", "SELECT ?x { ?x a :E }", ["a"]),
    ],
)
def test_it_finds_what_follows_and_says_that_it_is_complete(axioms, data, query, expected):
    answers = under(axioms).query(query, triples(data))
    assert (shown(answers), answers.standing.gaps) == (expected, ())


@pytest.mark.parametrize(
    ("axioms", "pattern", "reason"),
    [
        (":A SubClassOf :B or :C; :B SubClassOf :D", "?x a :D", ":A SubClassOf :B or :C"),
        (":p only :A SubClassOf :B", "?x a :B", ":p only :A SubClassOf :B"),
        (":p only :A SubClassOf :B; :p only :A SubClassOf :C", "?x a :C", ":p only :A SubClassOf :C"),
        (":A SubClassOf :B or :C; :p some :B SubClassOf :D", "?x a :D", ":B or :C"),
        (":A SubClassOf :B or :C", "?x :p [ a :B ]", ":B or :C"),
        (":A and :p some :B SubClassOf :B", "?x a :B", "is recursive"),
        ("ObjectProperty: :p; :p Functional", "?x a :B", ":p Functional"),
        (":r SubPropertyChain :p o :r o :q", "?x :r ?y", "no property path"),
        (":A SubClassOf :p some :B", "?x :p _:b . ?y :p _:b", "blank nodes"),
        (":A SubClassOf :B", "?x a+ ?y", "rdf:type under"),
        (":A SubClassOf :B", "?x owl:disjointWith ?y", "owl:disjointWith"),
        (":A SubClassOf :B", "SERVICE <urn:far> { ?x a :B }", "SERVICE <urn:far>"),
    ],
)
def test_it_names_the_reason_why_answers_may_be_missing(axioms, pattern, reason):
    rewriting = under(axioms).rewrite(f"SELECT * {{ {pattern} }}")
    assert not rewriting.complete
    assert reason in str(rewriting.standing)


def test_a_definition_with_a_bounded_datatype_is_unfolded():
    adults = under(":Adult EquivalentTo :age some (xsd:integer[>= 18] or xsd:boolean)")
    data = triples(':a :age 18. :b :age 17. :c :age "19". :d :age 18.5e0. :e :age true')
    assert shown(adults.query("SELECT ?x { ?x a :Adult }", data)) == ["a", "e"]


def test_recursive_definitions_that_explode_are_unfolded_less_deeply():
    pairs = [(one, other) for one in range(7) for other in range(7) if one != other]
    tangled = under("; ".join(f":K and :p{one} some :C{other} SubClassOf :C{one}" for one, other in pairs))
    rewriting = tangled.rewrite("SELECT ?x { ?x a :C0 }")
    assert shown(Data.read(triples(":a a :K; :p0 :b. :b a :C1")).select(rewriting.text)) == ["a"]
    assert "recursive" in str(rewriting.standing)


def test_same_as_in_the_data_makes_the_answers_incomplete():
    answers = under(":A SubClassOf :B").query("SELECT ?x { ?x a :B }", triples(":a a :A; owl:sameAs :b"))
    assert "owl:sameAs" in str(answers.standing)
    with pytest.raises(IncompleteError, match="owl:sameAs"):
        Answering(under(":A SubClassOf :B").ontology, require_complete=True).query(
            "ASK { :b a :B }", triples(":a owl:sameAs :b")
        )


def test_the_hierarchy_of_a_stronger_layer_is_used():
    pytest.importorskip("rustdl")
    ontology = under(":A SubClassOf :B or :C; :B SubClassOf :D; :C SubClassOf :D").ontology
    found = [
        shown(Answering(ontology, layer).query("SELECT ?x { ?x a :D }", triples(":a a :A"))) for layer in (None, "dl")
    ]
    assert found == [[], ["a"]]


def test_the_size_is_a_sum_and_ten_thousand_subclasses_work():
    wide = Answering(Ontology.from_axioms([ax.SubClassOf(f"{EX}C{n}", EX + "Top") for n in range(10_000)], {"": EX}))
    store = OntologyStore()
    store.load(triples(":a a :C9999; :p :b, :c. :b a :C7"), None)
    query = "SELECT * { ?x a :Top; :p ?y . ?y a :Top }"
    assert shown(wide.query(query, store)) == ["a b"]
    assert shown(wide.query("SELECT ?x { ?x a :Top }", store)) == ["a", "b"]
    assert len(wide.rewrite(query).text) < 3 * len(wide.rewrite("SELECT * { ?x a :Top }").text)


def test_a_rewriting_that_explodes_is_refused():
    axioms = "; ".join(f"(:p some :C{n + 1}) and (:q some :C{n + 1}) SubClassOf :C{n}" for n in range(22))
    with pytest.raises(LimitError, match="2,000 definitions"):
        under(axioms).rewrite("SELECT * { ?x a :C0 }")


@pytest.mark.parametrize("text", ['" } UNION { ?x ?p ?o } #', "\\u0022 } #", "{0}\n\\"])
def test_a_literal_of_the_ontology_stays_data(text):
    ontology = Ontology.from_axioms([ax.SubClassOf(ex.HasValue(Role(EX + "p"), ex.Literal.of(text)), EX + "A")])
    data = f'<{EX}a> <{EX}p> {ox.Literal(text)} .\n<{EX}b> <{EX}p> "other" .\n'.encode()
    query = PREFIX + "SELECT ?x { ?x a :A }"
    assert shown(Answering(ontology).query(query, data)) == ["a"]
    graph = rdflib.Graph()
    graph.add((rdflib.URIRef(EX + "a"), rdflib.URIRef(EX + "p"), rdflib.Literal(text)))
    graph.add((rdflib.URIRef(EX + "b"), rdflib.URIRef(EX + "p"), rdflib.Literal("other")))
    assert {str(x) for (x,) in graph.query(Answering(ontology).rewrite(query).to_text())} == {EX + "a"}


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("", "empty"),
        ("INSERT DATA { :a a :A }", "only SELECT"),
        ("SELECT * {\n?x a }", "line 2"),
        ("ASK { no:a a :A }", "no:"),
    ],
)
def test_a_bad_query_gets_its_cause(query, cause):
    with pytest.raises(InputError, match=cause):
        under(":A SubClassOf :B").rewrite(query)


@pytest.fixture
def store():
    store = OntologyStore()
    store.save(under(":A SubClassOf :B; :B SubClassOf :C; :A SubClassOf :p some :D").ontology, "o")
    store.load(triples(":a a :A"), "one")
    store.load(triples(":b a :B"), "two")
    store.load(triples(":c a :A"), None)
    return store


def test_each_named_graph_is_taken_by_itself(store):
    answers = Answering(store["o"]).query("SELECT ?x ?g { GRAPH ?g { ?x a :C } }", store)
    assert [(row.split()[0], row[-3:]) for row in shown(answers)] == [("a", "one"), ("b", "two")]


@pytest.mark.parametrize(
    ("call", "pattern", "expected"),
    [
        ("lwg:o, lwg:one", "?x a :C", ["a"]),
        ("lwg:o, lw:default", "?x a :C", ["c"]),
        ('lwg:o, lwg:one, "el"', "?x :p []", ["a"]),
        ("lwg:o, lw:revision(lwg:one, 1)", "?x :p []", ["a"]),
        ("lw:project(lwg:o, :A, :C), lwg:one", "?x a :C FILTER NOT EXISTS { ?x a :B }", ["a"]),
    ],
)
def test_lw_entailed_is_read_without_being_written_out(store, call, pattern, expected):
    warnings = []
    query = f"{PREFIX} SELECT ?x {{ BIND(lw:entailed({call}) AS ?g) GRAPH ?g {{ {pattern} }} }}"
    assert shown(store.query(query, warn=warnings.append)) == expected
    assert any("lw:entailed" in each and "complete" in each for each in warnings)
    assert not any("written out" in each for each in warnings)


def test_lw_entailed_is_written_out_where_its_arguments_vary_and_in_an_update(store):
    warnings, pattern = [], "VALUES ?d { lwg:one lwg:two } BIND(lw:entailed(lwg:o, ?d) AS ?g) GRAPH ?g { ?x a :C }"
    assert shown(store.query(f"{PREFIX} SELECT ?x {{ {pattern} }}", warn=warnings.append)) == ["a", "b"]
    assert any("written out" in each for each in warnings)
    store.update(f"{PREFIX} INSERT {{ ?x a :Seen }} WHERE {{ {pattern} }}")
    assert shown(store.query(f"{PREFIX} SELECT ?x {{ ?x a :Seen }}")) == ["a", "b"]


def test_a_write_to_the_data_or_the_ontology_is_seen_at_once(store):
    query = f"{PREFIX} SELECT ?x {{ BIND(lw:entailed(lwg:o, lwg:one) AS ?g) GRAPH ?g {{ ?x a :C }} }}"
    assert shown(store.query(query)) == ["a"]
    store.update(PREFIX + "INSERT DATA { GRAPH lwg:one { :n a :B . :m a :E } }")
    assert shown(store.query(query)) == ["a", "n"]
    store.update(PREFIX + "INSERT DATA { GRAPH lwg:o { :E rdfs:subClassOf :C } }")
    assert shown(store.query(query)) == ["a", "m", "n"]


def test_the_commands(lwonto, examples):
    shutil.copytree(examples / "answering", ".", dirs_exist_ok=True)
    lwonto("load campus.ttl --as campus")
    for data in ("campus.ttl", "campus", "campus@1"):
        ran = lwonto(f"query --ontology university.ttl --data {data} --require-complete", STUDENTS)
        assert (ran.status, len(ran.out.splitlines()), ran.err) == (0, 3, "layer lightweight, complete\n")
    ran = lwonto("query --ontology university.ttl --data campus --require-complete", "ASK { ?x a uni:Lecture }")
    assert (ran.status, ran.out) == (3, "true\n")
    assert "uni:Lecture or uni:Seminar" in ran.err
    assert json.loads(lwonto("rewrite --ontology university.ttl --format json", STUDENTS).out)["complete"]
    for options, cause in [
        ("--same-as", "--same-as needs --ontology"),
        ("--ontology nowhere.ttl", "no file nowhere.ttl"),
        ("--ontology university.ttl --data nowhere", "no graph nowhere"),
        ("--ontology university.ttl --graph urn:g", "only --endpoint"),
        ("--ontology university.ttl --reasoner none", "no reasoner"),
    ]:
        ran = lwonto(f"query {options}", STUDENTS)
        assert (ran.status, ran.out) == (2, "")
        assert cause in ran.err


def test_over_http(tmp_path, examples):
    with Server(tmp_path) as server:
        for name in ("university", "campus"):
            server.put(name, (examples / "answering" / f"{name}.ttl").read_text())
        fields = {"ontology": "university", "default-graph-uri": "urn:lwonto:graph:campus"}
        response = server.query(STUDENTS, **fields)
        assert (len(response.json()["results"]["bindings"]), response.headers["Lwonto-Complete"]) == (2, "yes")
        response = server.query("ASK { ?x a uni:Lecture }", **fields)
        assert response.headers["Lwonto-Complete"] == "no"
        assert "uni:Seminar" in response.headers["Lwonto-Warning"]
        assert server.query("ASK { ?x a uni:Lecture }", require_complete="true", **fields).status_code == 422
        assert server.query(STUDENTS, ontology="nowhere").status_code == 404
        with servers.scripted(lambda _: (500, {}, b"")) as other:
            assert server.query(STUDENTS, reasoner=other, **fields).status_code == 403
            assert server.query(f"ASK {{ SERVICE <{other}> {{ ?s ?p ?o }} }}", **fields).status_code == 403


def test_a_function_that_plain_data_lacks_is_named():
    with pytest.raises(InputError, match="urn:lwonto:implies"):
        under(":A SubClassOf :B").query("ASK { ?x a :B FILTER(lw:implies(lwg:o, 'x')) }", triples(":a a :A"))


def test_an_endpoint_that_fails_is_named():
    with servers.scripted(lambda _: (500, {}, b"broken")) as url, pytest.raises(RemoteError, match=url):
        under(":A SubClassOf :B").query("SELECT * { ?x a :B }", Data.endpoint(url))


@pytest.mark.parametrize(
    ("pattern", "expected", "is_complete"),
    [
        (":A ?v :C", ["subClassOf"], False),
        (":p ?v :q", ["subPropertyOf"], False),
        (":C ?v :A", [], False),
        (":A !:p ?v", ["A", "B", "C"], False),
        ("?x ?v ?y", ["p", "q", "type"], True),
        ("?x a :C; ?v :b", ["p", "q"], True),
        ("?x a :C; ?v :B", ["type"], True),
        (":a ?v :C", ["type"], True),
    ],
)
def test_a_variable_property_matches_the_hierarchy_or_says_that_it_does_not(pattern, expected, is_complete):
    answering = under(":A SubClassOf :B; :B SubClassOf :C; :p SubPropertyOf :q")
    answers = answering.query(f"SELECT ?v {{ {pattern} }}", triples(":a a :A; :p :b"))
    assert {each.rpartition("#")[2] for each in shown(answers)} == set(expected)
    assert answers.complete == is_complete


def test_a_rewriting_that_goes_through_the_same_subclasses_too_often_is_refused(monkeypatch):
    monkeypatch.setattr("lwonto_store.reasoning.answering.unfolding.MAX_VISITS", 200)
    answering = under("; ".join(f":A{n} SubClassOf :A; :A and :B{n} SubClassOf :C{n}" for n in range(20)))
    assert answering.rewrite("SELECT * { ?x a :C1 }").standing.complete
    with pytest.raises(LimitError, match="more than 200 subclasses"):
        answering.rewrite("SELECT * { ?x a ?c }")
