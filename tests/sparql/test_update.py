import random

import pyoxigraph as ox
import pytest

from lwonto_store.errors import InputError, UnknownGraphError
from lwonto_store.sparql.engine import Engine
from lwonto_store.store.graphs import GraphStore

PREFIXES = {"": "urn:x:"}
GRAPHS = [":g1", ":g2", ":g3"]


@pytest.fixture
def engine():
    return Engine(GraphStore(None), [])


def contents(store):
    dataset = ox.Dataset(store)
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def random_operation(rng, blank):
    def triples(*extra):
        def one():
            subject, value = rng.choice([":a", ":b", *extra]), rng.choice([":a", ":b", "1.50", "'t'@en", *extra])
            return f"{subject} {rng.choice([':p', ':q'])} {value}"

        return " . ".join(one() for _ in range(rng.randint(1, 2)))

    def quads(*extra, graphs=GRAPHS):
        blocks = [f"{triples(*extra)} .", f"GRAPH {rng.choice(graphs)} {{ {triples(*extra)} }}"]
        return " ".join(rng.sample(blocks, rng.randint(1, 2)))

    def graph():
        return rng.choice(["DEFAULT", *(f"GRAPH {name}" for name in GRAPHS)])

    variables = ["?s", "?o"] * 2
    where = rng.choice(
        ["?s :p ?o", "GRAPH ?g { ?s ?p ?o }", "GRAPH :g1 { ?s :q ?o } OPTIONAL { ?o :p ?g FILTER(false) }", ""]
    )
    template = quads(*variables, *blank, graphs=[*GRAPHS, "?g"])
    context = rng.choice(["", "", "WITH :g2"])
    using = rng.choice(["", "", "USING :g1", "USING :g3 USING NAMED :g1"])
    source, target = rng.sample(["DEFAULT", *GRAPHS], 2)
    return rng.choice(
        [
            *[f"INSERT DATA {{ {quads(*blank)} }}"] * 4,
            f"DELETE DATA {{ {quads()} }}",
            f"DELETE WHERE {{ {quads(*variables, graphs=[*GRAPHS, '?g'])} }}",
            *[f"{context} INSERT {{ {template} }} {using} WHERE {{ {where} }}"] * 2,
            f"{context} DELETE {{ {quads(*variables, graphs=[*GRAPHS, '?g'])} }} {using} WHERE {{ {where} }}",
            f"{context} DELETE {{ ?s :p ?o }} INSERT {{ ?o :q ?s }} {using} WHERE {{ {where} }}",
            f"{rng.choice(['CLEAR', 'DROP'])} SILENT {rng.choice([graph(), graph(), graph(), 'NAMED', 'ALL'])}",
            ("" if source == "DEFAULT" else f"CREATE SILENT GRAPH {source}; ")
            + f"{rng.choice(['ADD', 'COPY', 'MOVE'])} {source} TO {target}",
        ]
    )


@pytest.mark.parametrize("seed", range(60))
def test_an_update_does_what_oxigraphs_own_does(engine, seed):
    rng, plain = random.Random(seed), ox.Store()
    for _ in range(12):
        blanks = [["[]", f"_:b{index}"] if seed % 2 else [] for index in range(rng.randint(1, 3))]
        text = " ;\n".join(random_operation(rng, blank) for blank in blanks)
        plain.update(text, prefixes=PREFIXES)
        engine.update(text, prefixes=PREFIXES)
        assert contents(engine.graph_store.index) == contents(plain), text


def test_a_request_makes_one_revision_of_each_graph_that_it_changes(engine):
    engine.update(
        "INSERT DATA { GRAPH :g1 { :a :p 1 } }; INSERT { GRAPH :g1 { ?s :q ?o } } WHERE { GRAPH :g1 { ?s :p ?o } };",
        prefixes=PREFIXES,
        message="first",
    )
    engine.update("DELETE DATA { GRAPH :g1 { :a :p 2 } }", prefixes=PREFIXES)
    assert [(one.message, one.triples) for one in engine.graph_store.view().log("urn:x:g1")] == [("first", 2)]


@pytest.mark.parametrize(
    ("last", "error", "message"),
    [
        ("DROP GRAPH :g9", UnknownGraphError, "no graph urn:x:g9"),
        ("COPY :g9 TO :g1", UnknownGraphError, "no graph urn:x:g9"),
        ("CREATE GRAPH :g1", InputError, "already exists"),
        ("INSERT DATA { :a :p ?x }", InputError, "line 2"),
        ("INSERT DATA { :a :p }", InputError, "line 2"),
        ("DELETE DATA { :a :p [] }", InputError, "line 2"),
        ("INSERT DATA { :a no:p 1 }", InputError, "declares no:"),
        ("INSERT DATA { GRAPH <urn:lwonto:derived:1> { :a :p 1 } }", InputError, "reserved"),
        ("INSERT { :a :p ?x } WHERE { BIND(:f(1) AS ?x) }", InputError, "unknown function"),
        ("DROP ALL INSERT DATA {}", InputError, "between operations"),
        ("; DROP ALL", InputError, "expected an operation"),
        ("INSERT DATA { _:b :p 1 }; INSERT DATA { GRAPH :g1 { :a :p _:b } }", InputError, "label _:b"),
        ("INSERT { :a :p 1 } WHERE { _:b :p 1 }; DELETE { :a :p 1 } WHERE { _:b :p 2 }", InputError, "label _:b"),
        ("ASK {}", InputError, "send it as a query"),
    ],
)
def test_a_request_that_fails_changes_nothing(engine, last, error, message):
    text = "INSERT DATA { GRAPH :g1 { :a :p 1 } }; INSERT { ?s ?p ?o } WHERE { GRAPH ?g { ?s ?p ?o } };\n" + last
    with pytest.raises(error, match=message):
        engine.update(text, prefixes=PREFIXES)
    assert engine.graph_store.view().graph_names() == ()
    assert len(engine.graph_store.index) == 0


def test_before_commit_can_call_the_write_off(engine):
    def refuse():
        raise TimeoutError

    with pytest.raises(TimeoutError):
        engine.update("INSERT DATA { :a :p 1 }", prefixes=PREFIXES, before_commit=refuse)
    assert len(engine.graph_store.index) == 0


def test_literals_and_prefixes_stay_as_they_were_written(engine):
    engine.update(
        "PREFIX ex: <urn:ex:> PREFIX unused: <urn:u:> INSERT DATA { GRAPH lwg:a { ex:a ex:p 1.50, '07'^^xsd:byte } } ;"
        "PREFIX ex: <urn:other:> COPY lwg:a TO lwg:b ; ADD lwg:a TO lwg:c"
    )
    for name in "abc":
        document = engine.graph_store.view().document(name)
        assert {quad.object.value for quad in document.quads()} == {"1.50", "07"}
        assert document.prefixes == {"ex": "urn:ex:"}


def test_all_deletions_come_before_all_insertions(engine):
    engine.update("INSERT DATA { :a :p :b . :b :p :a }", prefixes=PREFIXES)
    engine.update("DELETE { ?s :p ?o } INSERT { ?o :p ?s } WHERE { ?s :p ?o }", prefixes=PREFIXES)
    assert len(engine.graph_store.index) == 2


def test_lists_and_quoted_triples_in_a_template_are_filled_in(engine):
    text = "INSERT { ?s :p (?s [ :q ?s ]) ; :r <<( ?s :p _:x )>> {| :by ?s |} } WHERE { VALUES ?s { :a :b 1 } }"
    plain = ox.Store()
    plain.update(text, prefixes=PREFIXES)
    engine.update(text, prefixes=PREFIXES)
    assert contents(engine.graph_store.index) == contents(plain)


def test_the_protocols_dataset_stands_for_using(engine):
    engine.update("INSERT DATA { GRAPH :g1 { :a :p 1 } GRAPH :g2 { :a :p 2 } }", prefixes=PREFIXES)
    engine.update("INSERT { ?s ?p ?o } WHERE { ?s ?p ?o }", default_graphs=["urn:x:g2"])
    assert [row["o"].value for row in engine.query("SELECT ?o { ?s ?p ?o }")] == ["2"]
    with pytest.raises(InputError, match="USING or WITH"):
        engine.update("WITH <urn:x:g1> INSERT {} WHERE {}", default_graphs=["urn:x:g2"])
