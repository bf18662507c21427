import contextlib
import re

import pyoxigraph as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwonto_store.errors import InputError, LimitError, LwontoError
from lwonto_store.queries.limits import Limits
from lwonto_store.sparql.engine import Engine
from lwonto_store.sparql.function import Function, Parameter
from lwonto_store.store.graphs import GraphStore

ECHO = Function("urn:lwonto:echo", "value", (Parameter("value", "node"),), "Its argument.", lambda _, value: value)
PREFIXES = {"": "urn:x:", "ex": "urn:x:"}


@pytest.fixture(scope="module")
def engine():
    engine = Engine(GraphStore(None), [ECHO])
    engine.update("INSERT DATA { :a :p 1 GRAPH :g { :b :p 2 } }", prefixes=PREFIXES)
    return engine


def values(engine, text):
    return [term and term.value for row in engine.query(text, prefixes=PREFIXES) for term in row]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("SELECT (lw:echo(1) AS ?x) {}", ["1"]),
        ("SELECT (<urn:lwonto:echo>(1) AS ?x) {}", ["1"]),
        ("SELECT (<urn:lwonto:\\u0065cho>(1) AS ?x) {}", ["1"]),
        ("PREFIX f: <urn:lwonto:e> SELECT (f:cho # (\n ( 1 # )\n ) AS ?x) {}", ["1"]),
        ("BASE <http://a/b/> SELECT (lw:echo(<../d>) AS ?x) {}", ["http://a/d"]),
        ("BASE <http://a/b/> PREFIX r: <c/> SELECT (lw:echo(r:e\\.) AS ?x) {}", ["http://a/b/c/e."]),
        ("SELECT (lw:echo('lw:echo(1)') AS ?x) {}", ["lw:echo(1)"]),
        ('SELECT (lw:echo("""a "" ) \\" \n#""") AS ?x) {}', ['a "" ) " \n#']),
        ("SELECT (lw:echo('x\") } DROP ALL #'@en) AS ?x) {}", ['x") } DROP ALL #']),
        ("SELECT (lw:echo(<urn:x:lw:echo(1)#'>) AS ?x) {}", ["urn:x:lw:echo(1)#'"]),
        ("SELECT ?o {?s ?p ?o FILTER(?o<lw:echo(2)&&3>?o)}", ["1"]),
        ("SELECT ?o {?s ?p ?o FILTER(0<?o)#>lw:nothing(\n}", ["1"]),
        ("SELECT?o{?s?p?o FILTERlw:echo(?o)}ORDER BYlw:echo(?o)", ["1"]),
        ("PREFIXz:<urn:x:>SELECTDISTINCT?o FROMz:g{?s?p?o}", ["2"]),
        ("select ?o {graph:g{?s?p?o}}", ["2"]),
        ("SELECT ?o {?s lw:echo (1 2) ; :p ?o}", []),
        ("SELECT (lw:echo(-1.5)+lw:echo('2'^^xsd:integer) AS ?x) {}", ["0.5"]),
        ("SELECT ?é {BIND(lw:echo(:é·日) AS ?é)}", ["urn:x:é·日"]),
        ("\ufeffSELECT (xsd:string(lw:echo(true)) AS ?x)\r\n{}", ["true"]),
        (
            "SELECT ?x {VALUES (?x ?y) {(<urn:x:a> <urn:x:b#>)} FILTER EXISTS {?x :p ?o FILTER lw:echo(?o)}}",
            ["urn:x:a"],
        ),
        ("SELECT (COUNT(*) AS ?n) {GRAPH :g {?s ?p ?o}} HAVING EXISTS {:a :p 1}", ["1"]),
    ],
)
def test_calls_are_found_where_oxigraph_would_find_them(engine, text, expected):
    assert values(engine, text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("SELEKT * {}", "line 1, column 1: expected .* not SELEKT"),
        ("SELECT * {\n ?s ?p 'open }", "line 2, column 8: this string is never closed"),
        ("SELECT * {\n FILTER(1 }", r"line 2, column 11: } closes nothing, and the \( of line 2, column 8 is open"),
        ("SELECT * { ?s rdsf:label ?o ; nope:x 1 }", r"rdsf: \(did you mean rdf: or rdfs:\?\), nope:"),
        ("SELECT * { ?s <label> ?o }", "relative IRI needs a BASE"),
        ("SELECT * { BIND(lw:echo(\n'a long text'\n) AS ?x)\n ?s ?p }", "line 4"),
        ("SELECT * { BIND(lw:ecko(1) AS ?x) }", r"column 17: unknown function lw:ecko \(did you mean lw:echo\(value\)"),
        ("SELECT * { BIND(ex:echo(1) AS ?x) }", r"unknown function <urn:x:echo> \(did you mean lw:echo"),
        ("SELECT * { BIND(lw:echo(1, 2) AS ?x) BIND(lw:echo() AS ?y) }", "take 2 arguments; .*take 0 arguments"),
        ("SELECT ?s (COUNT(*) AS ?n) { ?s ?p ?o }", "variable that is unbound"),
        ("SELECT * { GRAPH lw:echo(:g) { ?s ?p ?o } }", r"write BIND\(lw:echo"),
        ("SELECT * { GRAPH lwg:a@2 { ?s ?p ?o } }", r"write lw:revision\(lwg:a"),
        ("DROP ALL", "send it as an update"),
    ],
)
def test_a_malformed_query_gets_its_cause_and_place_in_the_users_text(engine, text, message):
    with pytest.raises(InputError, match=message):
        engine.query(text, prefixes=PREFIXES)


@pytest.mark.parametrize(
    "text",
    [
        "ASK { FILTER(" + "(" * 20_000 + "1" + ")" * 20_000 + ") }",
        "ASK { FILTER(1<" + "(" * 20_000 + "1" + ")" * 20_000 + "&&2>1) }",
        "ASK " + "{" * 20_000,
        "ASK { " + "<<" * 20_000 + " }",
        "ASK { FILTER(?a" + "+?a" * 20_000 + ") }",
        "ASK { FILTER(?a" + " +1" * 20_000 + ") }",
        "ASK { FILTER(" + "!" * 20_000 + "?a) }",
        "ASK { {}" + " UNION {}" * 20_000 + " }",
        "ASK { ?s :p" + "/:p" * 20_000 + " ?o }",
        "ASK { ?s :p (" + " 1" * 20_000 + ") }",
        "ASK { SERVICE ?x { FILTER(?a" + "||?a" * 20_000 + ") } }",
    ],
    ids=lambda text: text[:24],
)
def test_what_would_overflow_oxigraphs_stack_is_refused(engine, text):
    with pytest.raises(LimitError, match=r"raise Limits\."):
        engine.query(text, prefixes=PREFIXES)
    with pytest.raises(LimitError):
        engine.update("INSERT {} WHERE " + text.removeprefix("ASK"), prefixes=PREFIXES)


def test_long_lists_of_values_are_not_limited(engine):
    numbers = [str(number) for number in range(5000)]
    text = f"SELECT ?o {{ VALUES ?o {{ {' '.join(numbers)} }} ?s ?p ?o FILTER(?o IN ({', '.join(numbers)})) }}"
    assert values(engine, text) == ["1"]


def test_the_limits_can_be_raised():
    text = "ASK { FILTER(" + "(" * 120 + "1" + "+1" * 2100 + ")" * 120 + ") }"
    assert Engine(GraphStore(None), [], Limits(nesting=150, links=2200)).query(text)


PIECES = """SELECT ASK CONSTRUCT DESCRIBE WHERE FILTER BIND AS GRAPH OPTIONAL UNION VALUES EXISTS FROM NAMED PREFIX BASE
INSERT DELETE DATA WITH USING DROP COPY TO ALL DEFAULT SERVICE LOAD SILENT DISTINCT lw:echo lw:echo( :a ex: no:a ?x ?y
<urn:x:a> <a> _:b a 1 -1. 'a' "b"@en ^^ ( ) ( ) { } { } {} () [ ] < > << >> . ; , * # \\ ' \""" \n é"""
STARTS = ["", "SELECT * {", "ASK { FILTER(", "INSERT DATA {", "DELETE {", "SELECT * { BIND(lw:echo("]
soup = st.builds(
    lambda start, pieces, gap: start + gap.join(pieces) + ")" * start.count("(") + "}" * start.count("{"),
    st.sampled_from(STARTS),
    st.lists(st.sampled_from(re.split("[ \n]", PIECES) + ["\n"]), max_size=8),
    st.sampled_from([" ", ""]),
)


@settings(max_examples=1000)
@given(soup | st.text(st.characters()))
def test_any_text_gives_a_result_or_our_own_error(text):
    engine = Engine(GraphStore(None), [ECHO])
    for run in (engine.query, engine.update):
        with contextlib.suppress(LwontoError):
            result = run(text, prefixes=PREFIXES, allow_hosts=())
            assert result is None or isinstance(result.serialize(format=_format_of(result)), bytes)


def _format_of(result):
    return ox.RdfFormat.N_TRIPLES if isinstance(result, ox.QueryTriples) else ox.QueryResultsFormat.JSON
