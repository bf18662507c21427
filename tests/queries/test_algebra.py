"""A query that is parsed and printed gives what it gave before."""

from collections import Counter

import pyoxigraph as ox
import pytest

from lwonto_store.errors import InputError, LimitError
from lwonto_store.queries import algebra as al
from lwonto_store.queries.checking import query_fault
from lwonto_store.queries.parser import parse
from lwonto_store.queries.printer import printed
from lwonto_store.queries.scope import always_bound, columns_of
from tests.conformance import sparql
from tests.conformance.known import SUITES
from tests.conformance.sparql_cases import MF, QT, Suite

PREFIXES = {"": "http://example.org/"}
DATA = """@prefix : <http://example.org/> .
:a :p :b, :c ; :n 1, 2.5, -3 ; :s "x\\\\u0041", "y"@en ; :list (1 (2) [ :n 4 ]) . :b :q :c ; :n 7 . :c :q :a .
:a :said :b ~ :claim {| :by :c |} ."""


@pytest.fixture(scope="module")
def suite():
    if not (SUITES / sparql.ARCHIVE).is_file():
        pytest.skip(f"the W3C's suites are not in {SUITES}")
    return Suite(SUITES / sparql.ARCHIVE)


def test_each_query_of_the_w3c_suite_is_parsed_if_oxigraph_parses_it(suite):
    counts = Counter()
    for iri in (each for each in suite.files if each.endswith(".rq")):
        text = suite.files[iri].decode()
        if query_fault(text, {}, iri):
            with pytest.raises(InputError):
                parse(text, base=iri)
        else:
            once = printed(parse(text, base=iri))
            twice = printed(parse(once))
            assert parse(twice) == parse(printed(parse(twice))), iri
            counts["parsed"] += 1
    print(dict(counts))
    assert counts["parsed"] > 350


def test_each_query_of_the_w3c_suite_gives_the_same_result_once_printed(suite):
    def result(store, text, base):
        try:
            found = store.run("query", text, base)
            return getattr(found, "variables", None), sparql.comparable_answer(found, "ORDER" in text.upper())
        except (OSError, RuntimeError):  # A SERVICE, which is given no host.
            return None

    compared = 0
    for manifest in (sparql.LANGUAGE["query"], "entailment/manifest.ttl", "service/manifest.ttl"):
        for case in suite.cases(manifest):
            action = case.node.value(MF.action)
            if (file := action.value(QT.query)) is None:
                continue
            text, base = suite.content(file).decode(), str(file.identifier)
            if not query_fault(text, {}, base):
                store = sparql.Bare(suite.dataset(action))
                assert result(store, printed(parse(text, base=base)), base) == result(store, text, base), case.name
                compared += 1
    print(compared)
    assert compared > 280


@pytest.mark.parametrize(
    "query",
    [
        "SELECT (1 - (2 - 3) AS ?a) (1-2-3 AS ?b) (8/(4/2) AS ?c) (-(1) * -2 AS ?d) (1 -2*3 AS ?e) (!!true AS ?f) {}",
        "SELECT ((true || false) && false AS ?a) ((1 < 2) = true AS ?b) (1 NOT IN () AS ?c) (1<=1&&2>=3 AS ?d) {}",
        "SELECT * { ?x :p ?y OPTIONAL { { ?y :q ?z FILTER(BOUND(?x)) } } }",
        "SELECT * { ?x :p ?y OPTIONAL { ?y :q ?z FILTER(BOUND(?x)) } }",
        "SELECT * { { ?x :p ?y FILTER(!BOUND(?z)) } ?y :q ?z }",
        "SELECT * { ?x :p ?y { ?z :q ?w OPTIONAL { ?z :n ?y } } }",
        "SELECT * { ?x :p ?y { ?z :q ?w MINUS { ?y :n 7 } } { BIND(?y AS ?v) } }",
        "SELECT * { ?x ^(:p/:q)|(^:p)+|!(:n|^:q|:s|a) ?y FILTER isIRI(?x) FILTER isIRI(?y) }",
        "SELECT * { :a :list (?one (?two) [ :n ?four ]) ; ; :s ?s, 'x\\\\\\U00000075\\U000000300' , 'y'@en }",
        "SELECT * { :a :s 'x\\\\u0041' ; :p _:b FILTER(true) _:b :q ?z }",
        "SELECT * { ?x :p ?y LATERAL { SELECT * { ?y :q ?z } LIMIT 1 } }",
        "SELECT * { ?x :said ?y ~ ?r {| :by ?who |} . << ?x :said ?y >> :by ?same . ?r ?p <<( ?x ?q ?o )>> }",
        "SELECT ?k (GROUP_CONCAT(DISTINCT STR(?x); SEPARATOR='|') AS ?all) { ?x :n ?n }"
        " GROUP BY (?n > 0 && ?x = :b AS ?k) HAVING (COUNT(*) > 0) (true) ORDER BY DESC(?k) OFFSET1 LIMIT 5",
        "SELECT * { VALUES (?x ?y) { (:a UNDEF) (:b 1) } VALUES () { () () } } VALUES ?x { :a }",
        "SELECT * { " + " UNION ".join(f"{{ BIND({n} AS ?n) }}" for n in range(150)) + " }",
        "SELECT * { ?x :q ?y " + " ".join(f"BIND({n} AS ?n{n})" for n in range(400)) + " }",
    ],
)
def test_what_the_suite_lacks_keeps_its_meaning_too(query):
    store = ox.Store()
    store.load(DATA, ox.RdfFormat.TURTLE)
    tree = parse(query, PREFIXES)
    before, after = store.query(query, prefixes=PREFIXES), store.query(printed(tree, PREFIXES))
    assert before.variables == after.variables == columns_of(tree.select)
    rows = list(before)
    assert Counter(map(tuple, after)) == Counter(map(tuple, rows))
    assert all(row[each] is not None for row in rows for each in always_bound(tree.select))


def test_a_pattern_with_no_solution_stays_inside_its_optional():
    tree = parse("SELECT * { BIND(1 AS ?x) }")
    tree = tree.replace(select=tree.select.replace(pattern=al.LeftJoin(tree.select.pattern, al.NEVER)))
    assert len(list(ox.Store().query(printed(tree)))) == 1


@pytest.mark.parametrize(
    "pattern",
    [
        " . ".join(f"?x{n} :p ?x{n + 1}" for n in range(1500)),
        "?x " + "/".join([":p"] * 1500) + " ?y",
        "?x :p " + ", ".join(f"?y{n}" for n in range(1500)),
        "FILTER(1" + " -1" * 3000 + ")",
    ],
    ids=["triples", "steps", "values", "sums"],
)
def test_a_query_that_oxigraph_would_plan_for_minutes_is_refused(pattern):
    with pytest.raises(LimitError):
        parse(f"SELECT * {{ {pattern} }}", PREFIXES)
