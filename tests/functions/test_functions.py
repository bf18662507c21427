import re
from pathlib import Path

import pytest

from lwonto_functions import FUNCTIONS
from lwonto_store.errors import InputError, LwontoError, UnknownGraphError, UnknownTermError
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.sparql.engine import Engine
from lwonto_store.sparql.ontology_store import OntologyStore

EX = "http://example.org/zoo#"
HEADER = f"""@prefix ex: <{EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
ZOO = """
ex:Cat rdfs:subClassOf ex:Mammal, ex:Animal ; rdfs:label "house cat" . ex:Dog rdfs:subClassOf ex:Mammal .
ex:Mammal rdfs:subClassOf ex:Animal . ex:Animal owl:disjointWith ex:Plant . ex:owns rdfs:range ex:Animal .
"""
GARDEN = "ex:Rose rdfs:subClassOf ex:Plant . ex:Cat rdfs:subClassOf ex:Animal ."
README = Path(__file__).parents[2] / "functions" / "README.md"


@pytest.fixture
def store():
    with OntologyStore() as store:
        store.load((HEADER + ZOO).encode(), "zoo", tag="v1")
        store.load((HEADER + GARDEN).encode(), "garden")
        yield store


def rows(store, text, **options):
    return sorted(" ".join(term.value.removeprefix(EX) for term in row) for row in store.query(text, **options))


def graph_of(store, call, prologue=""):
    query = f"{prologue} CONSTRUCT {{ ?s ?p ?o }} {{ BIND({call} AS ?g) GRAPH ?g {{ ?s ?p ?o }} }}"
    return Document.of(list(store.query(query)))


def value_of(store, call):
    """The value with constant arguments, once it is seen to be the same with each of them a variable."""
    name, arguments = call[:-1].split("(", 1)
    arguments = arguments.split(", ")
    [value] = rows(store, f"SELECT ({call} AS ?v) {{}}")
    for mask in range(1, 1 << len(arguments)):
        given = [f"?x{at}" if mask >> at & 1 else argument for at, argument in enumerate(arguments)]
        values = " ".join(f"VALUES ?x{at} {{ {argument} }}" for at, argument in enumerate(arguments))
        assert rows(store, f"SELECT ({name}({', '.join(given)}) AS ?v) {{ {values} }}") == [value], given
    return value


@pytest.mark.parametrize(
    ("call", "operation"),
    [
        ("lw:project(lwg:zoo, ex:Dog, ex:Plant)", lambda zoo, _: zoo.project(["ex:Dog", "ex:Plant"])),
        ("lw:project(lwg:zoo, \"'house cat'\", 'ex:Plant')", lambda zoo, _: zoo.project(["ex:Cat", "ex:Plant"])),
        ("lw:closed(lwg:zoo, ex:Dog)", lambda zoo, _: zoo.project(["ex:Dog", "ex:Mammal", "ex:Animal"])),
        ("lw:union(lwg:zoo, lwg:garden)", lambda zoo, garden: zoo.union(garden)),
        ("lw:union(lwg:zoo)", lambda zoo, _: zoo),
        ("lw:intersect(lwg:zoo, lwg:garden, lwg:zoo)", lambda zoo, garden: zoo.intersect(garden)),
        ("lw:intersection(lwg:zoo, lwg:garden)", lambda zoo, garden: zoo.intersect(garden)),
        ("lw:difference(lwg:zoo, lwg:garden)", lambda zoo, garden: zoo.difference(garden)),
        ("lw:strictDifference(lwg:zoo, lwg:garden)", lambda zoo, garden: zoo.difference(garden, strict=True)),
        ("lw:select(lwg:zoo, 'ex:Cat DisjointWith ex:Dog')", lambda zoo, _: zoo.select(["ex:Cat DisjointWith ex:Dog"])),
        ("lw:deprecate(lwg:zoo, 'Dog SubClassOf Mammal')", lambda zoo, _: zoo.deprecate(["Dog SubClassOf Mammal"])),
        ("lw:rename(lwg:zoo, ex:Cat, ex:A, ex:Dog, ex:B)", lambda zoo, _: zoo.rename({"Cat": "ex:A", "Dog": "ex:B"})),
        ("lw:minimize(lwg:zoo)", lambda zoo, _: zoo.minimize()),
        ("lw:closure(lwg:zoo)", lambda zoo, _: zoo.closure()),
    ],
)
def test_each_operation_gives_what_it_gives_in_python(store, call, operation):
    result, expected = Ontology.from_document(graph_of(store, call)), operation(store["zoo"], store["garden"])
    assert result.equivalent(expected)
    assert result.theory.terms == expected.theory.terms


def test_a_fragment_of_a_union_shows_what_neither_part_states(store):
    text = """SELECT ?a ?b { BIND(lw:project(lw:union(lwg:zoo, lwg:garden), ex:Dog, ex:Rose) AS ?f)
        GRAPH ?f { ?a owl:disjointWith ?b } }"""
    assert rows(store, text) == ["Dog Rose"]


def test_the_result_of_a_nested_call_is_not_written_out(store, monkeypatch):
    written, document = [], Ontology.document
    monkeypatch.setattr(Ontology, "document", lambda self: written.append(len(self.theory.terms)) or document(self))
    text = """SELECT ?a { BIND(lw:minimize(lw:union(lwg:zoo, lwg:garden)) AS ?u) BIND(lw:project(?u, ex:Dog) AS ?f)
        GRAPH ?f { ?a a owl:Class } }"""
    assert (rows(store, text), written) == (["Dog"], [1])


def test_each_row_and_each_group_gets_its_own_projection(store):
    each_row = """SELECT ?c ?d { GRAPH lwg:zoo { ?c rdfs:subClassOf ex:Mammal }
        BIND(lw:project(lwg:zoo, ?c, ex:Animal) AS ?g) GRAPH ?g { ?x rdfs:subClassOf ?d } }"""
    assert rows(store, each_row) == ["Cat Animal", "Dog Animal"]
    each_group = """SELECT ?key ?a ?b {
        { SELECT ?key (lw:terms(DISTINCT ?t) AS ?terms) { VALUES (?key ?t) { (1 ex:Cat) (1 ex:Dog) (2 ex:Mammal) } }
          GROUP BY ?key }
        BIND(lw:project(lwg:zoo, ?terms, ex:Animal) AS ?g) GRAPH ?g { ?a rdfs:subClassOf ?b } }"""
    assert rows(store, each_group) == ["1 Cat Animal", "1 Dog Animal", "2 Mammal Animal"]


def test_terms_leaves_out_blank_nodes_and_says_so(store):
    warnings, text = [], "SELECT (lw:terms(?t) AS ?all) { { BIND(ex:Cat AS ?t) } UNION { BIND(BNODE() AS ?t) } }"
    assert rows(store, text, warn=warnings.append) == ["Cat"]
    assert "blank nodes" in warnings[0]


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("lw:subClassOf(lwg:zoo, ex:Dog, ex:Animal)", True),
        ("lw:subClassOf(lwg:zoo, ex:Dog, ex:Dog)", True),
        ("lw:subClassOf(lwg:zoo, ex:Animal, ex:Dog)", False),
        ("lw:subClassOf(lwg:zoo, ex:Dog, owl:Thing)", True),
        ("lw:subClassOf(lwg:zoo, owl:Thing, ex:Dog)", False),
        ("lw:subClassOf(lwg:zoo, owl:Nothing, ex:Dog)", True),
        ("lw:subClassOf(lwg:zoo, ex:Triffid, ex:Dog)", True),
        ("lw:subClassOf(lwg:zoo, ex:Triffid, owl:Nothing)", True),
        ("lw:subClassOf(lwg:zoo, ex:Absent, ex:Absent)", False),
        ("lw:subClassOf(lwg:zoo, ex:Triffid, ex:Absent)", False),
        (f"lw:subClassOf(lwg:zoo, '{EX}Dog', ex:Animal)", False),
        ("lw:disjoint(lwg:zoo, ex:Plant, ex:Dog)", True),
        ("lw:disjoint(lwg:zoo, ex:Cat, ex:Dog)", False),
        ("lw:disjoint(lwg:zoo, ex:Triffid, owl:Thing)", True),
        ("lw:disjoint(lwg:zoo, ex:Triffid, ex:Absent)", False),
        ("lw:satisfiable(lwg:zoo, ex:Dog)", True),
        ("lw:satisfiable(lwg:zoo, ex:owns)", True),
        ("lw:satisfiable(lwg:zoo, ex:Absent)", True),
        ("lw:satisfiable(lwg:zoo, ex:Triffid)", False),
        ("lw:satisfiable(lwg:zoo, ex:stings)", False),
        ("lw:satisfiable(lwg:zoo, owl:Nothing)", False),
        ("lw:implies(lwg:zoo, 'inverse ex:owns min 1 DisjointWith ex:Plant')", True),
        ("lw:implies(lwg:zoo, 'ex:Absent SubClassOf ex:Plant')", False),
        ("lw:equivalent(lwg:zoo, lwg:zoo)", True),
        ("lw:equivalent(lwg:zoo, lwg:garden)", False),
    ],
)
def test_the_boolean_functions(store, call, expected):
    store.update("""INSERT DATA { GRAPH lwg:zoo {
        ex:Triffid rdfs:subClassOf ex:Animal, ex:Plant . ex:stings rdfs:domain ex:Triffid } }""")
    assert value_of(store, call) == str(expected).lower()


def test_a_filter_over_many_rows_agrees_with_a_call_for_each(store):
    store.update("INSERT DATA { GRAPH lwg:zoo { ex:Triffid rdfs:subClassOf ex:Rose, ex:Dog, ex:Plant } }")
    terms = [f"ex:{name}" for name in ("Cat", "Dog", "Mammal", "Animal", "Plant", "Triffid", "owns", "Absent")]
    terms += "owl:Thing", "owl:Nothing", "1"
    for name in ("lw:subClassOf", "lw:disjoint"):
        for b in terms:
            expected = [a for a in terms if store.query(f"ASK {{ FILTER({name}(lwg:zoo, {a}, {b})) }}")]
            values = " ".join(f"({a} '{a}')" for a in terms)
            text = f"SELECT ?name {{ VALUES (?a ?name) {{ {values} }} FILTER({name}(lwg:zoo, ?a, {b})) }}"
            assert rows(store, text) == sorted(expected)


def test_explain_gives_the_chain(store):
    text = value_of(store, "lw:explain(lwg:zoo, 'ex:Dog SubClassOf ex:Animal')")
    assert text.index("ex:Dog SubClassOf ex:Mammal") < text.index("ex:Mammal SubClassOf ex:Animal")


def test_constraint_text_is_read_with_the_querys_prefixes_then_the_ontologys(store):
    store.load(b"@prefix ex: <urn:other:> . ex:a ex:p ex:b .", "a")
    store.load(b"@prefix ex: <urn:other:> . ex:a ex:p ex:b .", "b")
    ask = "ASK { FILTER(lw:implies(lwg:zoo, 'P:Dog SubClassOf P:Animal')) }"
    assert store.query(ask.replace("P:", "ex:"))
    assert store.query(f"PREFIX P: <{EX}> {ask}")
    assert not store.query("PREFIX ex: <urn:other:>" + ask.replace("P:", "ex:"))
    for namespace in ("urn:one:", "urn:two:"):
        document = graph_of(store, "lw:select(lwg:zoo, 'n:A SubClassOf n:B')", f"PREFIX n: <{namespace}>")
        assert f"<{namespace}A>".encode() in document.ntriples


def test_revision_reads_the_past_also_of_a_dropped_graph(store):
    first = store.log("zoo")[0]
    store.update("DELETE WHERE { GRAPH lwg:zoo { ex:Dog ?p ?o } }")
    for _ in range(2):
        for pick, expected in (("1", True), ("'v1'", True), (f"'{first.hash[:8]}'", True), ("2", False)):
            ask = f"ASK {{ FILTER(lw:implies(lw:revision(lwg:zoo, {pick}), 'ex:Dog SubClassOf ex:Animal')) }}"
            assert bool(store.query(ask)) is expected
        assert len(list(graph_of(store, "lw:revision(lwg:zoo, 1)").quads())) == first.triples
        store.update("DROP SILENT GRAPH lwg:zoo")


def test_revision_follows_a_tag_that_moves(store):
    call = "lw:revision(lwg:zoo, 'v1')"
    before = len(list(graph_of(store, call).quads()))
    store.update("INSERT DATA { GRAPH lwg:zoo { ex:a ex:p ex:b } }")
    store.tag("zoo", "v1", move=True)
    assert len(list(graph_of(store, call).quads())) == before + 1


def test_diff_and_constraint_graph_are_the_graphs_that_python_gives(store):
    zoo, garden = store["zoo"], store["garden"]
    for call, expected in (
        ("lw:diff(lwg:zoo, lwg:garden)", zoo.diff(garden).document()),
        ("lw:constraintGraph(lwg:zoo)", zoo.constraint_graph_document()),
    ):
        found = sorted(quad.predicate.value for quad in graph_of(store, call).quads())
        assert found == sorted(quad.predicate.value for quad in set(expected.quads()))
        assert found


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        ("lw:project(lwg:zoo, ex:Catt, ex:Dogg)", UnknownTermError, "lw:project: .*ex:Cat.*ex:Dog"),
        ("lw:project(lwg:zo, ex:Cat)", UnknownGraphError, "Did you mean zoo"),
        ("lw:project(lwg:zoo, BNODE())", InputError, "isIRI"),
        ("lw:project(lwg:zoo)", InputError, r"lw:project\(graph, term…\) cannot take 1 argument"),
        ("lw:projct(lwg:zoo, ex:Cat)", InputError, "did you mean lw:project"),
        ("lw:select(lwg:zoo, 'ex:Cat SubClassOff ex:Dog')", InputError, "SubClassOf"),
        ("lw:select(lwg:zoo, ex:Cat)", InputError, "must be a string"),
        ("lw:rename(lwg:zoo, ex:Cat, ex:A, ex:Dog)", InputError, "cannot take 4"),
        ("lw:rename(lwg:zoo, ex:Cat, ex:A, ex:Cat, ex:B)", InputError, "renamed to both"),
        ("lw:revision(lwg:zoo, 9)", UnknownGraphError, "no revision"),
        ("lw:revision(lw:minimize(lwg:zoo), 1)", InputError, "only a stored graph"),
        ("lw:implies(lwg:zoo, CONCAT('no constraint'))", LwontoError, "lw:implies"),
    ],
)
def test_a_bad_call_fails_with_its_cause(store, call, error, message):
    with pytest.raises(error, match=message):
        graph_of(store, call)


def test_what_was_not_read_and_what_an_operation_warns_of_reach_the_user_each_time(store):
    store.update("INSERT DATA { GRAPH lwg:zoo { ex:Pet rdfs:subClassOf [ owl:unionOf (ex:Cat ex:Dog) ] } }")
    text = "ASK { FILTER(lw:satisfiable(lw:deprecate(lwg:zoo, 'ex:Cat SubClassOf ex:Animal'), ex:Cat)) }"
    for _ in range(2):
        warnings = []
        store.query(text, warn=warnings.append)
        assert re.search("zoo@2: .* 1 ignored", warnings[0])
        assert "still" in warnings[1]
    store.query(
        "SELECT * { VALUES ?c { ex:Cat } FILTER(lw:subClassOf(lwg:garden, ?c, ex:Animl)) }", warn=warnings.append
    )
    assert "Animl> is not a class of garden@1" in warnings[-1]


def test_insert_stores_a_result_with_its_prefixes_and_origin(store):
    store.update("""INSERT { GRAPH lwg:new { ?s ?p ?o } }
        WHERE { BIND(lw:select(lwg:zoo, 'ex:Cat SubClassOf ex:owns max 1') AS ?g) GRAPH ?g { ?s ?p ?o } }""")
    assert store["new"].equivalent(store["zoo"].select(["ex:Cat SubClassOf ex:owns max 1"]))
    assert store.export("new").prefixes["ex"] == EX
    assert b"nonNegativeInteger" in store.export("new").ntriples
    store.update("CLEAR GRAPH lwg:zoo")
    [new] = (row.to_json() for row in store.graphs() if row.name == "new")
    assert (new["operation"], new["stale"]) == ("INSERT from lw:select(zoo@1)", True)


def test_a_call_sees_the_earlier_operations_of_its_update(store):
    store.update("""INSERT DATA { GRAPH lwg:zoo { ex:Pug rdfs:subClassOf ex:Dog } };
        INSERT { ex:Pug a ex:Found } WHERE { FILTER(lw:subClassOf(lwg:zoo, ex:Pug, ex:Animal)) }""")
    assert store.query("ASK { ex:Pug a ex:Found }")


def test_the_readme_lists_every_function():
    assert [function.signature for function in FUNCTIONS if f"`{function.signature}`" not in README.read_text()] == []


def test_the_readmes_plugin_gives_the_readmes_answer(store):
    [source] = re.findall(r"```python.*?\n(.*?)```", README.read_text(), re.DOTALL)
    [*_, query] = re.findall(r"```sparql\n(.*?)```", README.read_text(), re.DOTALL)
    exec(source, plugin := {})
    store.engine = Engine(store.graph_store, [*FUNCTIONS, *plugin["FUNCTIONS"]])
    assert rows(store, query) == ["Cat 6", "Dog 6"]
