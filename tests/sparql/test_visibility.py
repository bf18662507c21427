"""Which graphs a GRAPH pattern reads, in queries with lw: calls."""

import itertools
import os
import random
from collections import Counter

import pyoxigraph as ox
import pytest

from lwonto_store import OntologyStore
from lwonto_store.errors import InputError, LimitError
from lwonto_store.sparql.engine import Engine, Limits

PREFIXES = {"": "urn:x:", "lwg": "urn:lwonto:graph:", "rdfs": "http://www.w3.org/2000/01/rdf-schema#"}
STORED = {"lwg:o": "AB BC CD", "lwg:other": "AB DE"}
DERIVED = {
    "lw:closure(lwg:o)": "AB AC AD BC BD CD",
    "lw:project(lwg:o, :A, :D)": "AD",
    "lw:project(lwg:o, :B, :D)": "BD",
}
"""The subclass triples of each result, written out. "AB" is `:A rdfs:subClassOf :B`."""
DEPTH = 3
NAMES = {call: f":derived{number}" for number, call in enumerate(DERIVED)}


def insert(graphs):
    def triples(pairs):
        return " ".join(f":{low} rdfs:subClassOf :{high} ." for low, high in pairs.split())

    return f"INSERT DATA {{ {' '.join(f'GRAPH {name} {{ {triples(pairs)} }}' for name, pairs in graphs.items())} }}"


@pytest.fixture
def store():
    store = OntologyStore()
    store.update(insert(STORED), prefixes=PREFIXES)
    return store


def rows(store, text):
    found = store.query(text, prefixes=PREFIXES)
    return sorted(" ".join(term.value.split(":")[-1] if term else "-" for term in row) for row in found)


BIND = "BIND(lw:closure(lwg:o) AS ?d)"
AB = "?a rdfs:subClassOf ?b"
READ = f"{BIND} GRAPH ?d {{ {AB} }}"
IMPLIED = ["A C", "A D", "B D"]


@pytest.mark.parametrize(
    "rest",
    [
        f"MINUS {{ GRAPH ?x {{ SELECT ?a ?b {{ {AB} }} }} }}",
        f"MINUS {{ SELECT ?a ?b {{ GRAPH ?d {{ {AB} }} }} }}",
        f"FILTER NOT EXISTS {{ GRAPH ?x {{ VALUES ?one {{ 1 }} FILTER EXISTS {{ {AB} }} }} }}",
        f"OPTIONAL {{ GRAPH ?x {{ {AB} }} }} FILTER(!BOUND(?x))",
    ],
)
def test_the_stored_triples_can_be_taken_from_the_derived_ones(store, rest):
    assert rows(store, f"SELECT ?a ?b {{ {READ} {rest} }}") == IMPLIED
    store.update(f"INSERT {{ GRAPH lwg:new {{ {AB} }} }} WHERE {{ {READ} {rest} }}", prefixes=PREFIXES)
    assert rows(store, f"SELECT ?a ?b {{ GRAPH lwg:new {{ {AB} }} }}") == IMPLIED


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ("?b = ?c && isIRI(?x) && isIRI(?d)", {"o", "other"}),
        ("?x != ?d", {"o", "other"}),
        ("!(?x = ?d) || true", {"o", "other"}),
        ("?x = ?d && ?b = ?c", {"derived"}),
        ("?d = ?x || ?x = lwg:o", {"derived", "o"}),
        ("?x IN (lwg:other, lw:closure(lwg:o))", {"derived", "other"}),
    ],
)
def test_a_filter_asks_for_a_derived_graph_only_by_equating_the_variable_with_it(store, condition, expected):
    text = f"""SELECT (IF(?x = ?d, "derived", ?x) AS ?name)
        {{ {READ} GRAPH ?x {{ ?a rdfs:subClassOf ?c }} FILTER({condition}) }}"""
    assert set(rows(store, text)) == expected


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        (f"{{ {READ} FILTER(false) }} UNION {{ GRAPH ?d {{ :A rdfs:subClassOf ?n }} }}", ["B", "B"]),
        (f"{READ} GRAPH ?x {{ SELECT (COUNT(*) AS ?n) {{ {AB} }} }}", ["2"] * 6 + ["3"] * 6),
        (f"{BIND} GRAPH ?d {{ SELECT (COUNT(*) AS ?n) {{ {AB} }} }} GRAPH lwg:o {{ :A ?p :B }}", ["6"]),
        (
            "VALUES ?k { :A :B } BIND(lw:project(lwg:o, ?k, :D) AS ?g)"
            f"GRAPH ?g {{ SELECT (COUNT(*) AS ?n) {{ {AB} }} }}",
            ["1", "1"],
        ),
        (f"{BIND} LATERAL {{ GRAPH ?d {{ ?n rdfs:subClassOf :C }} }}", ["A", "B"]),
        (f"{BIND} LATERAL {{ SELECT ?d ?n {{ GRAPH ?d {{ :B rdfs:subClassOf ?n }} }} ORDER BY ?n LIMIT 1 }}", ["C"]),
        (f"{BIND} GRAPH ?d {{}} GRAPH ?x {{ :D ?p :E }} LATERAL {{ GRAPH ?x {{ ?n ?p ?o }} }}", ["A", "D"]),
        (f"{BIND} GRAPH ?d {{}} LATERAL {{ GRAPH ?n {{ :A ?p :B }} }}", ["o", "other"]),
        (
            "VALUES ?k { :A :B } BIND(lw:project(lwg:o, ?k, :D) AS ?g)"
            "LATERAL { GRAPH ?g { SELECT ?n { ?n rdfs:subClassOf :D } } }",
            ["A", "B"],
        ),
        (f"GRAPH ?d {{ ?n rdfs:subClassOf :C }} {{ {BIND} }}", ["A", "B"]),
        (f"{BIND} GRAPH ?d {{ :A ?p :D }} GRAPH ?n {{ _:s ?p _:o . _:o ?p :D }}", ["o"]),
        (f"{BIND} GRAPH ?d {{ :A ?p :D }} GRAPH ?n {{ :D ?p ?o FILTER(lw:satisfiable(?n, ?o)) }}", ["other"]),
        (f"OPTIONAL {{ {BIND} FILTER(false) }} BIND(COALESCE(?d, lwg:o) AS ?g) GRAPH ?g {{ :A ?p ?n }}", ["B"]),
        (f"{BIND} GRAPH ?d {{ ?n rdfs:subClassOf :D FILTER NOT EXISTS {{ GRAPH ?d {{ ?n ?p :C }} }} }}", ["C"]),
    ],
)
def test_each_pattern_reads_its_own_graphs(store, pattern, expected):
    assert rows(store, f"SELECT ?n {{ {pattern} }}") == expected


def test_the_iri_of_a_derived_graph_does_not_ask_for_it(store):
    [[iri]] = store.query(f"SELECT ?d {{ {BIND} }}")
    for pattern in (f"GRAPH {iri} {{ ?s ?p ?o }}", f"VALUES ?x {{ {iri} }} GRAPH ?x {{ ?s ?p ?o }}"):
        assert rows(store, f"SELECT ?s {{ {READ} {pattern} }}") == []


def test_with_no_stored_graph_to_list_a_pattern_has_no_row_and_keeps_its_variables(store):
    text = f"SELECT * FROM lwg:o {{ {READ} OPTIONAL {{ GRAPH ?x {{ SELECT (COUNT(*) AS ?n) {{}} }} }} }}"
    assert [(row["x"], row["n"]) for row in store.query(text, prefixes=PREFIXES)] == [(None, None)] * 6
    assert {"x", "n"} < {variable.value for variable in store.query(text, prefixes=PREFIXES).variables}


@pytest.mark.parametrize(
    ("pattern", "way_out"),
    [
        (f"OPTIONAL {{ {BIND} FILTER(false) }} GRAPH ?d {{ {AB} }}", r"move GRAPH \?d into the group"),
        (f"{{ {BIND} }} UNION {{}} GRAPH ?d {{ {AB} }}", r"move GRAPH \?d into the group"),
        (f"{BIND} GRAPH lwg:o {{ {AB} FILTER NOT EXISTS {{ GRAPH ?d {{ {AB} }} }} }}", "repeat the BIND"),
        (f"{BIND} {{ GRAPH lwg:o {{ {AB} }} MINUS {{ GRAPH ?d {{ {AB} }} }} }}", "repeat the BIND"),
        (f"BIND(IF(false, lw:closure(lwg:o), ?typo) AS ?d) GRAPH ?d {{ {AB} }}", "with COALESCE"),
        (
            f"GRAPH ?x {{ {AB} }} BIND(lw:project(lwg:o, ?a, :D) AS ?d) FILTER(?x = ?d)",
            "must come before the pattern",
        ),
    ],
)
def test_a_pattern_whose_graphs_are_in_doubt_is_refused_with_the_way_out(store, pattern, way_out):
    with pytest.raises(InputError, match=way_out):
        store.query(f"SELECT * {{ {pattern} }}", prefixes=PREFIXES)


def test_too_many_graphs_beside_a_derived_one_are_refused(store):
    store.engine = Engine(store.graph_store, limits=Limits(graph_patterns=6))
    text = f"SELECT ?x %s {{ {BIND} GRAPH ?d {{}} GRAPH ?x {{ GRAPH ?y {{ :A ?p ?o }} }} }}"
    with pytest.raises(LimitError, match="FROM NAMED"):
        rows(store, text % "")
    assert rows(store, text % "FROM NAMED lwg:o") == ["o"]


class Queries:
    """Makes each pattern twice: with lw: calls, and for plain Oxigraph with every graph named.

    `held` maps the variables that hold a derived graph at a place to those graphs. `outer` has the names of all
    variables that hold one around the place; a sub-query may use them again, as variables of its own.
    """

    def __init__(self, seed):
        self.random, self.numbers = random.Random(seed), itertools.count()

    def group(self, depth, held, in_graph=False, outer=()):
        held, outer = dict(held), list(outer)
        pieces = [self.triple()] if in_graph else []
        if depth == DEPTH or self.random.random() < 0.3:
            pieces.append(self.call(held))
        if depth == DEPTH:
            # A query that reads no derived graph is left to Oxigraph as it is.
            pieces.append((f"GRAPH {next(iter(held))} {{}}", ""))
        pieces += [self.element(depth, held, in_graph, outer) for _ in range(self.random.randint(1, 2) if depth else 0)]
        if not depth and not in_graph:
            pieces.append(self.graph(0, held, outer))
        return tuple(f"{{ {' '.join(side)} }}" for side in zip(*pieces, strict=True))

    def triple(self):
        subject, value = self.random.choice([("?a", "?b"), ("?b", "?c"), ("?a", "?c"), (":A", "?b"), ("?a", "[]")])
        return (f"{subject} rdfs:subClassOf{self.random.choice(['', '', '+'])} {value} .",) * 2

    def call(self, held):
        variable = f"?g{next(self.numbers)}"
        if self.random.random() < 0.3:
            held[variable] = [":derived1", ":derived2"]
            start = f"VALUES {variable}k {{ :A :B }}"
            call, plain = f"lw:project(lwg:o, {variable}k, :D)", f"IF({variable}k = :A, :derived1, :derived2)"
        else:
            start, call = "", self.random.choice(list(DERIVED))
            held[variable] = [plain := NAMES[call]]
        form = self.random.choice(["{0} BIND({1} AS {2})", "{{ SELECT ({1} AS {2}) {{ {0} }} }}"])
        return form.format(start, call, variable), form.format(start, plain, variable)

    def element(self, depth, held, in_graph, outer):
        kind = self.random.choice(
            ["GRAPH"] * 3 + ["UNION", "OPTIONAL", "MINUS", "FILTER EXISTS", "FILTER NOT EXISTS", "SELECT"]
        )
        if kind == "GRAPH":
            return self.graph(depth - 1, held, outer)
        if kind == "SELECT":
            return tuple(f"{{ {side} }}" for side in self.sub_query(depth - 1, in_graph, [*outer, *held]))
        # Half of these read a variable of this group, and the others make calls of their own.
        one, other = (
            tuple(f"{{ {side} }}" for side in self.graph(depth - 1, held, []))
            if self.random.random() < 0.5
            else self.group(depth - 1, {}, in_graph)
            for _ in range(2)
        )
        if "EXISTS" in kind and "MINUS" in one[0]:
            # There Oxigraph may count the outer variables as shared by both sides of MINUS, depending on its plan.
            kind = "OPTIONAL"
        return tuple(f"{a} UNION {b}" if kind == "UNION" else f"{kind} {a}" for a, b in zip(one, other, strict=True))

    def sub_query(self, depth, in_graph, outer):
        form = self.random.choice(["?a ?b %s", "DISTINCT ?a %s", f"(COUNT(*) AS ?n{next(self.numbers)}) %s"])
        return tuple("SELECT " + form % side for side in self.group(depth, {}, in_graph, outer))

    def graph(self, depth, held, outer):
        if self.random.random() < 0.3:
            ours, plain = (f"{{ {side} }}" for side in self.sub_query(depth, True, list(held)))
        else:
            ours, plain = self.group(depth, {}, in_graph=True)
        name = self.random.choice([*held, *held, *outer, f"?x{next(self.numbers)}", "lwg:o"])
        if name == "lwg:o":
            return f"GRAPH lwg:o {ours}", f"GRAPH lwg:o {plain}"
        each = [f"{{ GRAPH {graph} {plain} VALUES {name} {{ {graph} }} }}" for graph in held.get(name, STORED)]
        return f"GRAPH {name} {ours}", " UNION ".join(each)


def test_random_queries_answer_as_plain_oxigraph_does_on_graphs_that_are_written_out(store):
    plain = ox.Store()
    plain.update(insert(STORED | {NAMES[call]: pairs for call, pairs in DERIVED.items()}), prefixes=PREFIXES)
    names = {
        next(store.query(f"SELECT ({call} AS ?g) {{}}", prefixes=PREFIXES))[0]: ox.NamedNode("urn:x" + name)
        for call, name in NAMES.items()
    }

    def solutions(result):
        variables = result.variables
        return Counter(frozenset((each, names.get(row[each], row[each])) for each in variables) for row in result)

    count, with_rows = int(os.environ.get("LWONTO_RANDOM_QUERIES", "400")), 0
    for seed in range(count):
        ours, theirs = (f"SELECT * {pattern}" for pattern in Queries(seed).group(DEPTH, {}))
        expected = solutions(plain.query(theirs, prefixes=PREFIXES))
        assert solutions(store.query(ours, prefixes=PREFIXES)) == expected, ours
        with_rows += bool(expected)
    assert with_rows > count / 2
