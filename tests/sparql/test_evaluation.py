"""The engine on functions of plain triples, which shows that it knows no particular one."""

import random
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pyoxigraph as ox
import pytest

from lwonto_store.errors import InputError, LimitError, LwontoError, UnknownGraphError
from lwonto_store.ntriples.document import Document
from lwonto_store.sparql.engine import Engine, Limits
from lwonto_store.sparql.function import Function, Parameter
from lwonto_store.store.attached import AttachedGraphs
from lwonto_store.store.graphs import GraphStore

PREFIXES = {"": "urn:x:"}
GRAPH, NODE = Parameter("graph", "graph"), Parameter("node", "node")


class Rig:
    """A store with a chain a → b → c → d in :chain, and functions that note how they are called."""

    def __init__(self, graph_store=None, **limits):
        self.derived, self.hook = [], lambda: True
        functions = [
            Function("urn:x:about", "graph", (GRAPH, NODE), "The triples of a subject.", self.about),
            Function(
                "urn:x:size", "value", (GRAPH,), "How many triples.", lambda _, g: len(list(g.document().quads()))
            ),
            Function("urn:x:least", "aggregate", (NODE,), "The least.", lambda _, nodes: min(nodes, key=str)),
            Function("urn:x:hook", "value", (NODE,), "Whatever the test wants.", lambda *_: self.hook()),
            Function("urn:x:setting", "value", (Parameter("name", "text"),), "A setting.", lambda c, n: c.settings[n]),
        ]
        self.engine = Engine(graph_store or GraphStore(None), functions, Limits(**limits), {"seconds": 3})
        self.update(
            "INSERT DATA { :top :p :a GRAPH :chain { :a :p :b . :b :p :c . :c :p :d } GRAPH :other { :z :p 1 } }"
        )

    def about(self, context, graph, subject):
        if subject == ox.NamedNode("urn:x:bad"):
            raise InputError("bad subject")
        self.derived.append(subject.value)
        if subject.value == "urn:x:d":
            context.warn("d is the end")
        return Document.of(quad for quad in graph.document().quads() if quad.subject == subject)

    def update(self, text, **options):
        self.engine.update(text, prefixes=PREFIXES, **options)

    def rows(self, text, **options):
        rows = self.engine.query(text, prefixes=PREFIXES, **options)
        return sorted(" ".join(term.value.removeprefix("urn:x:") if term else "-" for term in row) for row in rows)


@pytest.fixture(params=["memory", "attached"])
def rig(request):
    return Rig(AttachedGraphs(ox.Store()) if request.param == "attached" else None)


A = "BIND(:about(:chain, :a) AS ?g)"
EACH = "GRAPH :chain { ?s :p [] } BIND(:about(:chain, ?s) AS ?g)"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"SELECT ?o {{ {A} GRAPH ?g {{ ?s ?p ?o }} }}", ["b"]),
        (f"SELECT ?o {{ {A} BIND(?g AS ?h) GRAPH ?h {{ ?s ?p ?o }} }}", ["b"]),
        (f"SELECT ?t ?o {{ {A} ?t :p ?s GRAPH ?g {{ ?s ?p ?o }} }}", ["top b"]),
        (f"SELECT ?o {{ {A} GRAPH ?g {{ ?s :p ?m }} GRAPH :chain {{ ?m :p ?o }} }}", ["c"]),
        (
            f"SELECT ?s {{ {A} GRAPH :chain {{ ?s :p ?o }} FILTER NOT EXISTS {{ GRAPH ?g {{ ?s :p ?o }} }} }}",
            ["b", "c"],
        ),
        (f"SELECT ?s {{ {A} GRAPH :chain {{ ?s :p ?o }} MINUS {{ GRAPH ?g {{ ?s :p ?o }} }} }}", ["b", "c"]),
        (f"SELECT ?o {{ {{ {A} }} UNION {{ BIND(:other AS ?g) }} GRAPH ?g {{ ?s ?p ?o }} }}", ["1", "b"]),
        (f"SELECT ?o {{ {{ {A} }} UNION {{ {A.replace(':a)', ':b)')} }} GRAPH ?g {{ ?s ?p ?o }} }}", ["b", "c"]),
        (f"SELECT ?o {{ {{ SELECT (1 AS ?one) {{ {A} }} }} GRAPH ?g {{ :z ?p ?o }} }}", ["1"]),
        (f"SELECT ?o {{ {A} GRAPH ?h {{ ?s ?p ?o }} FILTER(sameTerm(?g, ?h)) }}", ["b"]),
        ("SELECT ?o { GRAPH ?g { ?s ?p ?o } FILTER(?g = :about(:chain, :b)) }", ["c"]),
        ("SELECT ?o { BIND(IF(true, :about(:chain, :b), :other) AS ?g) GRAPH ?g { ?s ?p ?o } }", ["c"]),
        ("SELECT ?o { BIND(:about(:about(:chain, :b), :b) AS ?g) GRAPH ?g { ?s ?p ?o } }", ["c"]),
        ("SELECT ?o { BIND(:about(:chain, IRI('urn:x:b')) AS ?g) GRAPH ?g { ?s ?p ?o } }", ["c"]),
        (f"SELECT ?s ?o {{ {EACH} GRAPH ?g {{ ?x ?p ?o }} }}", ["a b", "b c", "c d"]),
        (f"SELECT ?s ?o {{ {EACH} GRAPH ?g {{ ?x ?p ?o }} }} ORDER BY DESC(?s) LIMIT 1", ["c d"]),
        (f"SELECT ?s ?o {{ {EACH} OPTIONAL {{ GRAPH ?g {{ :a ?p ?o }} }} }}", ["a b", "b -", "c -"]),
        (f"SELECT ?s (:size(?g) AS ?n) {{ {EACH} }}", ["a 1", "b 1", "c 1"]),
        ("SELECT ?n { GRAPH ?x {} BIND(:about(?x, :z) AS ?g) GRAPH ?g { ?s ?p ?n } }", ["1"]),
        ("SELECT ?x { GRAPH ?x {} FILTER(:size(?x) > 1) }", ["chain"]),
        (
            f"SELECT ?o {{ {A} GRAPH ?g {{ [] :p ?m }} BIND(:about(:chain, ?m) AS ?h) GRAPH ?h {{ [] :p ?n }}"
            "BIND(:about(:chain, ?n) AS ?i) GRAPH ?i { [] :p ?o } }",
            ["d"],
        ),
        (
            "SELECT ?o { { SELECT (:about(:chain, :least(DISTINCT ?x)) AS ?g) { GRAPH :chain { [] :p ?x } } }"
            "GRAPH ?g { ?s ?p ?o } }",
            ["c"],
        ),
        ("SELECT (:least(?x) AS ?l) (:least(:k) AS ?k) { VALUES ?x { UNDEF :c :b } }", ["b k"]),
        ("SELECT (:setting('seconds') AS ?n) {}", ["3"]),
    ],
)
def test_a_query_reads_the_graphs_that_it_derives_and_leaves_nothing_behind(rig, text, expected):
    assert rig.rows(text) == rig.rows(text) == expected
    assert sorted(graph.value for graph in rig.engine.graph_store.index.named_graphs()) == [
        "urn:x:chain",
        "urn:x:other",
    ]


def test_ask_and_construct_give_oxigraphs_own_kinds_of_result(rig):
    pattern = f"{{ {EACH} GRAPH ?g {{ ?s :p :c }} }}"
    yes, no = (rig.engine.query("ASK" + text, prefixes=PREFIXES) for text in (pattern, pattern.replace(":c ", ":a ")))
    assert (type(yes), bool(yes), bool(no)) == (ox.QueryBoolean, True, False)
    triples = rig.engine.query("CONSTRUCT { ?s :q :c }" + pattern, prefixes=PREFIXES)
    assert triples.serialize(format=ox.RdfFormat.N_TRIPLES) == b"<urn:x:b> <urn:x:q> <urn:x:c> .\n"
    assert len(list(rig.engine.query("CONSTRUCT WHERE { ?s ?p ?o }"))) == 1
    assert len(list(rig.engine.query("DESCRIBE <urn:x:a> FROM <urn:x:chain>"))) == 1


@pytest.mark.parametrize(
    ("pattern", "error", "message"),
    [
        ("BIND(:about(:chian, :a) AS ?g)", UnknownGraphError, "Did you mean urn:x:chain"),
        ("BIND(:about(:chain, :bad) AS ?g)", InputError, "<urn:x:about>: bad subject"),
        ("VALUES ?x { :a :bad } BIND(:about(:chain, ?x) AS ?g)", InputError, "bad subject"),
        ("VALUES ?x { :bad } BIND(:about(:about(:chain, ?x), :a) AS ?g)", InputError, "bad subject"),
        ("BIND(:about(:chain, ?typo) AS ?g)", InputError, r"argument 2 \(node\) is unbound"),
        ("BIND(:about(:chain, 1 / 0) AS ?g)", InputError, "is unbound"),
        ("BIND(:about('chain', :a) AS ?g)", InputError, "must be the IRI of a graph"),
        ("VALUES ?x { :chain :nothing } FILTER(:size(?x))", UnknownGraphError, "no graph urn:x:nothing"),
        ("BIND(:setting(CONCAT('x')) AS ?g)", LwontoError, "<urn:x:setting> failed with KeyError"),
    ],
)
def test_a_failed_call_fails_the_request_before_any_row(rig, pattern, error, message):
    with pytest.raises(error, match=message):
        rig.engine.query(f"SELECT * {{ {pattern} GRAPH ?g {{ ?s ?p ?o }} }}", prefixes=PREFIXES)
    with pytest.raises(error, match=message):
        rig.update(f"DELETE {{ GRAPH ?g {{ ?s ?p ?o }} }} WHERE {{ {pattern} GRAPH ?g {{ ?s ?p ?o }} }}")
    assert len(rig.engine.graph_store.index) == 5


def test_a_row_that_exists_only_while_a_graph_is_still_missing_neither_fails_nor_warns(rig):
    for stand_in in (":bad", ":d"):
        warnings = []
        text = f"""SELECT ?o {{
            VALUES ?s {{ :a }} BIND(:about(:chain, ?s) AS ?g) OPTIONAL {{ GRAPH ?g {{ ?s :p ?m }} }}
            BIND(:about(:chain, COALESCE(?m, {stand_in})) AS ?h) GRAPH ?h {{ [] :p ?o }} }}"""
        assert rig.rows(text, warn=warnings.append) == ["c"]
        assert warnings == []


def test_a_cached_graph_is_derived_once_warns_each_time_and_follows_a_write(rig):
    warnings, text = [], "SELECT ?o { BIND(:about(:about(:chain, :d), :d) AS ?g) GRAPH ?g { ?s ?p ?o } }"
    assert rig.rows(text, warn=warnings.append) == rig.rows(text, warn=warnings.append) == []
    assert (len(rig.derived), warnings) == (2, ["d is the end"] * 2)
    rig.update("INSERT DATA { GRAPH :chain { :d :p :e } }")
    assert rig.rows(text) == ["e"]


def test_a_write_by_the_owner_of_an_attached_store_is_seen():
    owned = ox.Store()
    rig, text = Rig(AttachedGraphs(owned)), f"SELECT ?o {{ {A} GRAPH ?g {{ ?s ?p ?o }} }}"
    assert rig.rows(text) == ["b"]
    owned.update("INSERT DATA { GRAPH :chain { :a :p :e } GRAPH :new { :a :p :f } }", prefixes=PREFIXES)
    assert rig.rows(text) == ["b", "e"]
    assert rig.rows("SELECT ?g { GRAPH ?g { :a :p :f } }") == ["new"]


def test_a_derived_graph_is_not_listed_and_is_no_other_querys_to_read(rig):
    assert rig.rows(f"SELECT ?x {{ {A} GRAPH ?g {{ ?s ?p ?o }}GRAPH ?x {{ ?s ?p ?o }}GRAPH ?x {{}} }}") == ["chain"]
    [iri] = rig.rows(f"SELECT ?g {{ {A} }}")
    with rig.engine.graph_store.holding_derived({iri: Document(b"<urn:x:a> <urn:x:p> <urn:x:secret> .\n")}):
        assert rig.rows("SELECT ?g { GRAPH ?g { ?s ?p :secret } }") == []
        assert rig.rows(f"SELECT ?s {{ GRAPH <{iri}> {{ ?s ?p ?o }} }}") == []
        assert rig.rows(f"SELECT ?s FROM <{iri}> {{ ?s ?p ?o }}") == []
        assert rig.rows("SELECT ?s { ?s ?p ?o }", default_graphs=[iri]) == []
    with pytest.raises(UnknownGraphError, match="only during the query that derives it"):
        rig.rows(f"SELECT (:size(<{iri}>) AS ?n) {{}}")


@pytest.mark.parametrize(
    ("clause", "options", "expected"),
    [
        ("", {}, ["a - -", "- b -", "- - chain", "- - other"]),
        ("FROM :other", {}, ["1 - -", "- b -"]),
        ("FROM NAMED :other FROM NAMED :absent", {}, ["- b -", "- - other"]),
        (
            "FROM :chain",
            {"default_graphs": ["urn:x:other"], "named_graphs": ["urn:x:chain"]},
            ["1 - -", "- b -", "- - chain"],
        ),
    ],
)
def test_a_dataset_is_honoured_and_derived_graphs_stay_readable(rig, clause, options, expected):
    text = f"""SELECT ?d ?o ?x {clause} {{
        {{ ?s :p ?d }} UNION {{ {A} GRAPH ?g {{ ?s :p ?o }} }} UNION {{ GRAPH ?x {{}} }} }}"""
    assert rig.rows(text, **options) == sorted(expected)


def test_a_substituted_variable_is_an_argument_whether_or_not_it_is_projected(rig):
    for projection, expected in (("?o", "c"), ("?s ?o", "b c")):
        text = f"SELECT {projection} {{ BIND(:about(:chain, ?s) AS ?g) GRAPH ?g {{ [] ?p ?o }} }}"
        assert rig.rows(text, substitutions={"s": ox.NamedNode("urn:x:b"), "absent": ox.Literal(1)}) == [expected]


def many(count):
    rig = Rig(derived_graphs=100, cached_graphs=10)
    rig.update(f"INSERT DATA {{ GRAPH :chain {{ {' '.join(f':n{n} :p {n} .' for n in range(count))} }} }}")
    return rig


def test_too_many_derived_graphs_are_refused_but_a_limit_derives_only_a_few():
    rig, text = many(300), f"SELECT ?s {{ {EACH} LATERAL {{ GRAPH ?g {{ ?s ?p ?o }} }} }}"
    assert len(rig.rows(text + " LIMIT 20")) == 20
    assert len(rig.derived) < 50
    with pytest.raises(LimitError, match="more than 100 derived graphs"):
        rig.rows(text)
    assert len(rig.engine._derived) == 10


def test_a_limit_that_needs_every_row_still_gets_them():
    rig = many(90)
    assert rig.rows(f"SELECT ?o {{ {EACH} GRAPH ?g {{ ?s ?p ?o }} }} ORDER BY DESC(?o) LIMIT 1") == ["89"]


def test_a_random_choice_is_the_same_in_each_pass():
    rig = many(90)
    text = """SELECT ?s ?x { { SELECT ?s { GRAPH :chain { ?s :p [] } } ORDER BY RAND() LIMIT 1 }
        BIND(:about(:chain, ?s) AS ?g) GRAPH ?g { ?x ?p ?o } BIND(:about(:chain, STR(NOW())) AS ?h) GRAPH ?h {} }"""
    [row] = rig.rows(text)
    assert len(set(row.split())) == 1
    assert len(rig.derived) == 2


def test_a_query_on_derived_graphs_alone_does_not_open_the_index(tmp_path):
    rig = Rig(GraphStore(tmp_path))
    rig.engine.graph_store.close()
    rig.engine.graph_store = store = GraphStore(tmp_path)
    assert rig.rows(f"SELECT ?o {{ {A} GRAPH ?g {{ ?s ?p ?o }} }}") == ["b"]
    assert store._index is None
    assert rig.rows(f"SELECT ?s ?o {{ {EACH} GRAPH ?g {{ ?x ?p ?o }} }}") == ["a b", "b c", "c d"]
    store.close()


def test_a_slow_query_blocks_no_write_keeps_its_state_and_runs_once():
    rig, started, written, calls = Rig(), threading.Event(), threading.Event(), []
    rig.hook = lambda: calls.append(started.set()) or written.wait(20)
    text = f"SELECT ?o {{ {A} GRAPH ?g {{ :a :p ?m }} GRAPH :chain {{ ?m :p ?o }} FILTER(:hook(?o)) }} ORDER BY ?o"
    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(rig.rows, text)
        assert started.wait(20)
        rig.update("DROP GRAPH :chain")
        assert rig.rows("SELECT ?g { GRAPH ?g {} }") == ["other"]
        written.set()
        assert slow.result() == ["c"]
    assert len(calls) == 1


def test_a_query_that_writes_keep_overtaking_still_ends_on_one_state():
    rig, writers = Rig(), []

    def write_meanwhile():
        update = f"INSERT DATA {{ GRAPH :chain {{ :a :p {len(writers)} }} }}"
        writers.append(threading.Thread(target=rig.update, args=(update,)))
        writers[-1].start()
        writers[-1].join(0.3)
        return True

    rig.hook = write_meanwhile
    text = f"SELECT ?o {{ {A} FILTER(:hook(1)) {{ GRAPH ?g {{ :a :p ?o }} }} UNION {{ GRAPH :chain {{ :a :p ?o }} }} }}"
    rows = rig.rows(text)
    for writer in writers:
        writer.join()
    assert rows[::2] == rows[1::2]
    assert "0" in rows


def test_readers_see_whole_updates_while_writers_run():
    rig = Rig()
    rig.update("INSERT DATA { GRAPH :chain { :n :p 0 } GRAPH :other { :n :p 0 } }")
    step = "DELETE { :n :p ?n } INSERT { :n :p ?m } WHERE { :n :p ?n BIND(?n + 1 AS ?m) }"
    update = f"WITH :chain {step}; INSERT {{}} WHERE {{ GRAPH :chain {{}} }}; WITH :other {step}"
    text = """SELECT ?a ?b {
        VALUES ?s { :n } BIND(:about(:chain, ?s) AS ?g) GRAPH ?g { :n :p ?a } GRAPH :other { :n :p ?b } }"""

    def work(number):
        if number % 3 == 0:
            rig.update(update)
        [row] = rig.rows(text)
        assert len(set(row.split())) == 1

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(work, range(240)))
    assert rig.rows(text) == ["80 80"]


def test_an_interrupt_inside_a_function_is_not_swallowed(rig):
    def interrupt():
        raise KeyboardInterrupt

    rig.hook = interrupt
    with pytest.raises(KeyboardInterrupt):
        rig.rows("SELECT * { ?s ?p ?o FILTER(:hook(?o)) }")


def test_a_prefix_follows_the_stored_graphs_and_a_disputed_one_is_warned_of():
    engine, warnings = Engine(GraphStore(None), []), []

    def expansion(prologue=""):
        [[iri]] = engine.query(prologue + "SELECT (p:a AS ?x) {}", warn=warnings.append)
        return iri.value

    engine.update("PREFIX p: <urn:two:> INSERT DATA { GRAPH lwg:b { p:a p:a p:a } }")
    assert (expansion(), warnings) == ("urn:two:a", [])
    engine.update("PREFIX p: <urn:one:> INSERT DATA { GRAPH lwg:a { p:a p:a p:a } }")
    assert (expansion("PREFIX p: <urn:own:>"), warnings) == ("urn:own:a", [])
    assert expansion() == "urn:one:a"
    assert "disagree on the prefix p:" in warnings[0]


def random_pattern(rng, depth):
    def triple():
        return f"{rng.choice(['?a', '?b', ':a'])} {rng.choice([':p', ':p+', '?p'])} {rng.choice(['?b', '?c', '[]'])} ."

    def element():
        if depth == 0:
            return triple()
        one, other = random_pattern(rng, depth - 1), random_pattern(rng, depth - 1)
        graph = rng.choice(["?g", ":chain", ":other", ":absent"])
        forms = [triple(), f"{one} UNION {other}", f"OPTIONAL {one}", f"MINUS {one}", f"FILTER NOT EXISTS {one}"]
        forms += [f"GRAPH {graph} {one}"] * 3 + [f"{{ SELECT DISTINCT ?a {one} }}", "VALUES ?a { :a :b }"]
        return rng.choice([*forms, "FILTER(?a!=?b)"])

    return f"{{ {' '.join(element() for _ in range(rng.randint(1, 2)))} }}"


def test_a_query_with_no_call_gets_oxigraphs_own_answer():
    rig, rng = Rig(), random.Random(1)
    for _ in range(500):
        clause = rng.choice(["", "", "FROM :chain", "FROM :chain FROM NAMED :other"])
        text = f"SELECT ?a ?b ?c ?g {clause} {random_pattern(rng, 2)}"
        plain = rig.engine.graph_store.index.query(text, prefixes=PREFIXES)
        assert Counter(map(tuple, rig.engine.query(text, prefixes=PREFIXES))) == Counter(map(tuple, plain)), text


def test_after_a_failure_the_remaining_rows_cost_nothing():
    rig, calls = many(90), []
    rig.hook = lambda: calls.append(1) or 1 / 0
    with pytest.raises(LwontoError, match="ZeroDivisionError"):
        rig.rows("SELECT * { GRAPH :chain { ?s ?p ?o } FILTER(:hook(?o)) }")
    assert len(calls) == 1


def random_calls(rng):
    """A pattern with calls of varying arguments, in shapes that Oxigraph joins in different orders."""
    elements = []
    for source, graph, value in (("?s", "?g", "?o"), ("?o", "?h", "?v"))[: rng.randint(1, 2)]:
        start = rng.choice(["GRAPH :chain { ?s :p [] }", "VALUES ?s { :a :c :d }", "[] :p ?s"])
        call = f":about(:chain, COALESCE({source}, :b))"
        forms = [f"BIND({call} AS {graph})"]
        if not elements:
            forms = [
                f"{start} {forms[0]}",
                f"{{ {start} {forms[0]} }}",
                f"{{ SELECT ?s ({call} AS ?g) {{ {start} }} }}",
                f"{{ SELECT (MIN(?x) AS ?s) {{ GRAPH :chain {{ ?x :p [] }} }} }} {forms[0]}",
                f"{{ {start} {forms[0]} }} UNION {{ {A} }}",
            ]
        inner = rng.choice([f"{source} :p {value}", f"[] :p {value}", f":b :p {value}", ":a :p :b"])
        inner += rng.choice(["", "", f" OPTIONAL {{ {value} :p ?s }}", " FILTER(!BOUND(?s))", " VALUES ?s { :a :b }"])
        read = f"GRAPH {graph} {{ {inner} }}"
        reads = [read, read, f"{{ {read} }}", f"{{ {read} }} UNION {{ {read} }}", f"{{ SELECT * {{ {read} }} }}"]
        reads += [f"OPTIONAL {{ {read} }}", f"MINUS {{ {read} }}", f"FILTER NOT EXISTS {{ {read} }}"]
        elements += rng.choice(forms), rng.choice(reads), rng.choice(["", "", f"GRAPH :chain {{ [] :p {value} }}"])
    return f"{{ {' '.join(elements)} }}"


def test_calls_with_variables_answer_as_if_every_graph_had_been_there_from_the_start():
    rig, rng, complete, names = Rig(), random.Random(2), ox.Store(), {}
    complete.extend(rig.engine.graph_store.index)
    for subject in "abcd":
        [[name]] = rig.engine.query(f"SELECT (:about(:chain, :{subject}) AS ?g) {{}}", prefixes=PREFIXES)
        names["urn:x:" + subject] = name
        update = f"INSERT {{ GRAPH {name} {{ :{subject} ?p ?o }} }} WHERE {{ GRAPH :chain {{ :{subject} ?p ?o }} }}"
        complete.update(update, prefixes=PREFIXES)
    about = {ox.NamedNode("urn:x:about"): lambda _, subject: names[subject.value]}
    for _ in range(600):
        around = rng.choice(["", "", "GRAPH :chain", "?t :p ?s OPTIONAL", "?t :p ?s FILTER EXISTS", "?t :p ?s"])
        text = f"SELECT * {{ {around} {random_calls(rng)} }}"
        expected = complete.query(text, prefixes=PREFIXES, custom_functions=about)
        found = rig.engine.query(text, prefixes=PREFIXES)
        assert found.variables == expected.variables
        assert Counter(map(tuple, found)) == Counter(map(tuple, expected)), text


@pytest.mark.parametrize(
    "call", ["{ VALUES ?x { :a } BIND(:about(:chain, ?x) AS ?g) }", "FILTER(?g = :about(:chain, ?s))"]
)
def test_a_call_that_could_only_be_made_after_its_result_is_read_is_refused(rig, call):
    with pytest.raises(InputError, match="must come before the pattern"):
        rig.rows(f"SELECT * {{ GRAPH ?g {{ ?s ?p ?o }} {call} }}")
