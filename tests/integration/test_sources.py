"""One query over several sources gives what it gives on their data, translated and put together."""

import random
import re
import subprocess
import sys
import time
from collections import Counter
from contextlib import ExitStack
from urllib.parse import parse_qs

import pyoxigraph as ox
import pytest

from lwonto_store import Answering, Ontology, Sources
from lwonto_store.errors import ForbiddenError, InputError, LwontoError, RemoteError
from tests.integration.data import servers
from tests.server.running import Server

PREFIXES = """@prefix : <http://m/> . @prefix s: <http://s/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"""
ONTOLOGY = f"""{PREFIXES}
:A a owl:Class . :B a owl:Class ; rdfs:subClassOf :A . :C a owl:Class . :D a owl:Class .
:p a owl:ObjectProperty ; rdfs:domain :C . :q a owl:ObjectProperty ; owl:inverseOf :r . :r a owl:ObjectProperty .
:t a owl:ObjectProperty, owl:TransitiveProperty .
[ owl:intersectionOf (:A [ a owl:Restriction ; owl:onProperty :q ; owl:someValuesFrom :B ]) ] rdfs:subClassOf :D .
:fact a :B .
"""
TERMS = "ABCDpqrt"
PAIRS = "".join(f"http://s/{term}\thttp://m/{term}\n" for term in TERMS)
MAPPING = "Prefix: m: <http://m/>\nPrefix: s: <http://s/>\n"
SAME = MAPPING + "".join(f"m:{term} EquivalentTo s:{term}\n" for term in TERMS)
QUERIES = [
    "SELECT ?x { ?x a :A }",
    "SELECT ?x { ?x a :D }",
    "SELECT ?x ?y { ?x a :C ; :r ?y . ?y a :A }",
    "SELECT ?x ?y { ?x :t ?y }",
    "SELECT ?x ?y { ?x :p/:q ?y }",
    "SELECT ?x ?y { ?x (:p|^:q)* ?y }",
    "SELECT ?y { :i0 (:p?/:q*)+ ?y }",
    "SELECT ?x ?y { ?x a :A OPTIONAL { ?x :p ?y } MINUS { ?x a :D } }",
    "SELECT ?x { ?x a :C FILTER NOT EXISTS { ?x :q ?y . ?y a :A } }",
    "SELECT ?c (COUNT(*) AS ?n) { ?x a ?c } GROUP BY ?c",
    "SELECT * { ?x ?p ?y }",
    "SELECT * { :i1 !(:p|a) ?y }",
    "SELECT ?x { ?x :p [ a :A ] ; :q ?x }",
    "ASK { :i0 a :D }",
    "CONSTRUCT { ?y :of ?x } { ?x :q ?y }",
]
REPEATS = re.compile(r":t |\?p |!|\)[*+]")


@pytest.fixture(scope="module")
def answering():
    return Answering(Ontology.read(ONTOLOGY.encode()))


def endpoint(turtle, asked=None, change=lambda query, body: body):
    """A server over these triples. It lists its queries in `asked`, and `change` may spoil an answer."""
    store = ox.Store()
    store.load(PREFIXES + turtle, ox.RdfFormat.TURTLE)

    def answer(request):
        text = request.body.decode()
        query = parse_qs(text)["query"][0] if text.startswith("query=") else text
        (asked if asked is not None else []).append(query)
        body = store.query(query).serialize(format=ox.QueryResultsFormat.JSON)
        return 200, {"Content-Type": "application/sparql-results+json"}, change(query, body)

    return servers.scripted(answer)


def listed(folder, **entries):
    """Sources from entries whose values, but for an endpoint's URL, are the content of files."""
    lines = []
    for name, entry in entries.items():
        lines.append(f"[sources.{name}]")
        for key, value in entry.items():
            if key in ("data", "ontology", "map", "mapping"):
                is_rdf = key in ("data", "ontology")
                path = folder / f"{name}-{key}.{'ttl' if is_rdf else 'txt'}"
                path.write_text(PREFIXES + value if is_rdf else value)
                value = path.name
            lines.append(f"{key} = {value!r}")
    (folder / "sources.toml").write_text("\n".join(lines))
    return Sources.read(folder / "sources.toml")


def names(rows):
    return sorted(" ".join(re.split("[/#]", term.value)[-1] for term in row if term is not None) for row in rows)


def random_triples(chance):
    terms = chance.sample(TERMS, chance.randint(2, 6))
    for term in chance.choices(terms, k=7):
        subject, value = (f":i{chance.randrange(5)}" for _ in "so")
        yield f"{subject} a @{term} ." if term.isupper() else f"{subject} @{term} {value} ."


@pytest.mark.parametrize("seed", range(6))
def test_the_answers_are_those_on_the_merged_data(answering, tmp_path, seed):
    chance = random.Random(seed)
    plain, mapped, defined = (" ".join(random_triples(chance)) for _ in range(3))
    merged = (PREFIXES + f"{plain} {mapped} {defined}".replace("@", ":")).encode()
    entries = {"one": {"data": plain.replace("@", ":")}, "two": {"data": mapped.replace("@", "s:"), "map": PAIRS}}
    entries["three"] = {"data": defined.replace("@", "s:"), "mapping": SAME}
    if seed % 2:
        entries["one"]["data"] += " " + defined.replace("@", ":")
        del entries["three"]
    sources, store = listed(tmp_path, **entries), ox.Store()
    for source in sources.sources:
        store.load(source.data.document().ntriples, ox.RdfFormat.N_TRIPLES, to_graph=ox.NamedNode(source.graph))
    for query in QUERIES:
        expected, found = answering.query(query, merged), sources.query(query, answering)
        assert (Counter(found), found.boolean) == (Counter(expected), expected.boolean), query
        assert found.standing == expected.standing
        if query.startswith("SELECT"):
            rewriting = sources.rewrite(query, answering)
            rows = Counter(map(tuple, store.query(rewriting.text)))
            assert rows == Counter(expected) if rewriting.complete else rows <= Counter(expected), query
            assert rewriting.complete or REPEATS.search(query) or not expected.complete


def test_a_source_is_asked_only_for_what_it_has_and_for_its_own_patterns_together(answering, tmp_path):
    first, second, third = [], [], []
    with ExitStack() as stack:
        one = stack.enter_context(endpoint(":a :p :b . :b :q :c .", first))
        two = stack.enter_context(endpoint(":c a s:B .", second))
        three = stack.enter_context(endpoint(":c a s:C .", third))
        sources = listed(
            tmp_path,
            one={"endpoint": one},
            two={"endpoint": two, "map": PAIRS},
            three={"endpoint": three, "mapping": MAPPING + "m:C EquivalentTo s:C"},
        )
        query = "SELECT ?x ?z { ?x :p ?y . ?z a :B . ?y :q ?z }"
        assert names(sources.query(query, answering)) == ["a c"]

        def fetched(asked):
            return [each for each in asked if not re.search("GROUP_CONCAT|COUNT", each)]

        assert [("m/p" in each, "m/q" in each, "/B" in each) for each in fetched(first)] == [(True, True, False)]
        assert [("/p" in each, "/q" in each, "s/B" in each) for each in fetched(second)] == [(False, False, True)]
        assert fetched(third) == []
        text = sources.rewrite(query, answering).text
        assert text.count("SERVICE") == 2 and names(ox.Store().query(text)) == ["a c"]


def test_a_mapping_computes_terms_and_gives_no_others(answering, tmp_path):
    mapping = MAPPING + "m:B EquivalentTo (s:v min 2) and not s:Old\nm:p EquivalentTo inverse s:v"
    sources = listed(tmp_path, one={"data": ":a s:v :x, :y . :b s:v :x, :y ; a s:Old, :B .", "mapping": mapping})
    assert names(sources.query("SELECT ?v1 { ?v1 a :A }", answering)) == ["a", "fact"]
    assert names(sources.query("SELECT ?c { :a a ?c }", answering)) == ["A", "B"]
    assert names(sources.query("SELECT ?p ?y { :x ?p ?y }", answering)) == ["p a", "p b", "type C"]
    assert sources.query("ASK { :a a :B }", answering) and not sources.query("ASK { :b a :B }", answering)


def test_a_cell_counts_only_from_the_narrower_term_to_the_wider(answering, tmp_path):
    cells = "@prefix al: <http://knowledgeweb.semanticweb.org/heterogeneity/alignment#> .\n"
    for first, relation, second in (("s:X", "<", ":C"), (":C", "<", "s:Y"), (":C", "=", "s:Z")):
        cells += f"[] a al:Cell ; al:entity1 {first} ; al:relation '{relation}' ; al:entity2 {second} .\n"
    sources = listed(tmp_path, one={"data": ":x a s:X . :y a s:Y . :z a s:Z .", "map": PREFIXES + cells})
    assert names(sources.query("SELECT ?x { ?x a :C }", answering)) == ["x", "z"]


def test_the_own_ontology_of_a_source_applies_to_its_data_only(answering, tmp_path):
    own = "s:C a owl:Class . s:Sub rdfs:subClassOf s:C . s:q a owl:ObjectProperty, owl:SymmetricProperty ."
    own += " s:E rdfs:subClassOf [ owl:unionOf (s:B s:F) ] ."
    sources = listed(
        tmp_path,
        one={"data": ":a a s:Sub ; s:q :b .", "map": PAIRS, "ontology": own},
        two={"data": ":c a s:Sub ; s:q :d .", "map": PAIRS},
    )
    assert names(sources.query("SELECT ?x { ?x a :C }", answering)) == ["a"]
    assert names(sources.query("SELECT * { ?x :q ?y }", answering)) == ["a b", "b a", "c d"]
    assert "in the source one" in str(sources.query("SELECT ?x { ?x a :B }", answering).standing)


def test_a_map_that_matches_individuals_gets_a_warning(answering, tmp_path):
    sources = listed(tmp_path, one={"data": "s:a a s:A .", "map": PAIRS + "http://s/a\thttp://m/a\n"})
    assert "1 of 9 matches name no class" in sources.query("ASK { :a a :A }", answering).warnings[0]


def test_an_endpoint_is_sent_a_repeated_path_only_from_a_constant(answering, tmp_path):
    asked = []
    with endpoint(":a :t :b . :b :t :c .", asked) as url:
        sources = listed(tmp_path, one={"endpoint": url, "terms": ["http://m/t"]})
        assert names(sources.query("SELECT * { ?x :t ?y }", answering)) == ["a b", "a c", "b c"]
        assert asked and not any("+" in each for each in asked)
        assert names(sources.query("SELECT * { :a :t ?y }", answering)) == ["b", "c"] and "+" in asked[-1]


def test_the_command_names_a_failed_source_and_goes_on_with_partial(tmp_path):
    (tmp_path / "onto.ttl").write_text(ONTOLOGY)
    with servers.scripted(lambda _: (503, {}, b"busy")) as url:
        listed(tmp_path, good={"data": ":a a :A ."}, bad={"endpoint": url})
        command = ["query", "ASK { :a a :A }", f"--ontology={tmp_path}/onto.ttl", f"--sources={tmp_path}/sources.toml"]
        for more, status, printed in (
            ([], 2, ""),
            (["--partial"], 0, "true"),
            (["--partial", "--require-complete"], 3, "true"),
        ):
            done = subprocess.run(
                [sys.executable, "-m", "lwonto_store", *command, *more], capture_output=True, text=True
            )
            assert (done.returncode, done.stdout.strip()) == (status, printed)
            assert "the source bad failed" in done.stderr


def test_a_path_crosses_sources_in_a_query_and_a_rewriting_says_that_it_cannot(answering, tmp_path):
    sources = listed(tmp_path, one={"data": ":a :t :b . :c :t :d ."}, two={"data": ":b s:t :c .", "map": PAIRS})
    assert names(sources.query("SELECT ?y { :a :t ?y }", answering)) == ["b", "c", "d"]
    assert "cannot follow the path" in str(sources.rewrite("SELECT ?y { :a :t ?y }", answering).standing)


def test_blank_nodes_join_within_a_source_and_never_across(answering, tmp_path):
    def relabelled(query, body):
        labels = {}
        return re.sub(rb'(?<="bnode","value":")\w+', lambda m: labels.setdefault(m[0], b"b%d" % len(labels)), body)

    one, two = ":a :p _:x . :b :p _:y . _:y :q :c .", ":d :p _:x . _:z :q :e ."
    with endpoint(one, change=relabelled) as first, endpoint(two, change=relabelled) as second:
        sources = listed(tmp_path, one={"endpoint": first}, two={"endpoint": second})
        assert names(sources.query("SELECT ?x ?z { ?x :p ?y . ?y :q ?z }", answering)) == ["b c"]


def test_provenance_names_the_sources_of_each_row(answering, tmp_path):
    sources = listed(
        tmp_path,
        one={"data": ":a a :B ; :p :x . :b a :A ."},
        two={"data": ":b s:p :x . :c a s:A .", "map": PAIRS},
        three={"data": ":c a :B ."},
    )

    def given(query):
        return names(sources.query(query, answering, provenance=True))

    assert given("SELECT ?x { ?x a :A }") == ["a one", "b one", "c two three", "fact "]
    assert given("SELECT ?x { ?x a :A ; :p ?y } ORDER BY ?x LIMIT 1 OFFSET 1") == ["b one two"]
    assert given("SELECT ?x { ?x a :A } ORDER BY ?x LIMIT 1 OFFSET 2") == ["c two three"]
    assert given("SELECT (COUNT(*) AS ?n) { ?x :p ?y }") == ["2 one two"]
    with pytest.raises(InputError, match="needs a SELECT"):
        given("ASK { ?x a :A }")


def first_row_only(query, body):
    return body if "COUNT" in query else re.sub(rb"\}\},\{.*\}\}\]", b"}}]", b"" if "OFFSET 1" in query else body)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda query, body: body[:-9], "cut short"),
        (first_row_only, "cut short"),
        (lambda query, body: time.sleep(1) or body, "did not answer"),
        (lambda query, body: 1 / 0 if "m/A" in query else body, ""),
    ],
)
def test_a_source_that_fails_is_named_and_with_partial_left_out(answering, tmp_path, change, cause):
    with endpoint(":b a :A . :c a :A .", change=change) as url:
        timeout = 0.2 if cause == "did not answer" else 60
        sources = listed(tmp_path, good={"data": ":a a :A ."}, bad={"endpoint": url, "timeout": timeout})
        with pytest.raises(RemoteError, match=f"the source bad failed: .*{cause}"):
            sources.query("SELECT ?x { ?x a :A }", answering)
        answers = sources.query("SELECT ?x { ?x a :A }", answering, partial=True)
    assert names(answers) == ["a", "fact"] and not answers.complete
    assert "the source bad failed" in answers.warnings[0]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "no source is listed"),
        ("[sources.a]\ndata = 'a.ttl'\nmap = \n", 3, "not TOML"),
        ("[sources.a]\ndata = 'a.ttl'\n[sources.a]\n", 3, "not TOML"),
        ("# sources\n[source.a]\ndata = 'a.ttl'", 2, "'source' has no meaning"),
        ("[sources]\ndata = 'a.ttl'", 2, "is not a source"),
        ("[sources.a]\ndata = 'a.ttl'\n\n[sources.b]\n\ndata = 'b.ttl'", 6, "there is no file"),
        ("[sources.a]\ndata = 'a.ttl'\n[sources.b]\nmap = 'a.ttl'", 3, "needs an endpoint or data"),
        ("[sources.a]\nendpont = 'http://127.0.0.1/'", 2, "did you mean 'endpoint'"),
        ("[sources.a]\nendpoint = 'a.ttl'", 2, "not an http"),
        ("[sources.a]\nendpoint = 'http://127.0.0.1/'\ndata = 'a.ttl'", 3, "not both"),
        ("[sources.a]\nendpoint = 'http://127.0.0.1/'\ngraph = 'a> b'", 3, "full IRI"),
        ("[sources.a]\nendpoint = 'http://127.0.0.1/'\ntimeout = 'long'", 3, "number of seconds"),
        ("[sources.a]\nendpoint = 'http://127.0.0.1/a> b'", 2, "not a valid IRI"),
        ("[sources]\na = { data = 'a.ttl' }\nb = { data = 3 }", 3, "text in quotes"),
        ("[sources.a]\ndata = 'a.ttl'\nmapping = 'a.ttl'", 3, "a.ttl"),
    ],
)
def test_a_bad_sources_file_gets_its_line(answering, tmp_path, text, line, cause):
    (tmp_path / "a.ttl").write_text(PREFIXES + ":a a :A .")
    (tmp_path / "sources.toml").write_text(text)
    with pytest.raises(LwontoError, match=f"(?s)sources.toml, line {line}: .*{cause}"):
        Sources.read(tmp_path / "sources.toml").query("ASK { ?x a :A }", answering)


@pytest.mark.parametrize(
    "query", ["ASK { GRAPH ?g { ?x a :A } }", "ASK FROM :g { ?x a :A }", "DESCRIBE :a", "ASK { << ?x :p ?y >> :p ?z }"]
)
def test_what_has_no_meaning_over_sources_is_refused(answering, tmp_path, query):
    with pytest.raises(InputError, match="over sources"):
        listed(tmp_path, one={"data": ":a a :A ."}).query(query, answering)


def test_over_http_only_allowed_hosts_and_stored_graphs_are_reached(tmp_path):
    asked = []
    with endpoint(":b a s:B .") as allowed, endpoint(":c a :B .", asked) as other:
        with pytest.raises(ForbiddenError):
            Sources.read(f"[sources.a]\nendpoint = '{other}'".encode(), allow_hosts=())
        with Server(tmp_path, "--allow-host", allowed.removeprefix("http://")) as server:
            server.put("onto", ONTOLOGY)
            server.put("facts", PREFIXES + ":a a :A .")
            (tmp_path / "file.ttl").write_text(PREFIXES + ":d a :A .")
            both = f"[sources.here]\ndata = 'facts'\n[sources.there]\nendpoint = '{allowed}'\nmap = '''\n{PAIRS}'''"

            def answer(sources, query="SELECT ?x { ?x a :A } ORDER BY ?x", **more):
                return server.query(query, ontology="onto", sources=sources, format="csv", **more)

            assert answer(both, provenance="true").text.split()[1:3] == ["http://m/a,here", "http://m/b,there"]
            assert answer(f"[sources.a]\nendpoint = '{other}'", partial="true").status_code == 403
            assert answer(both, f"ASK {{ SERVICE <{other}> {{ ?s ?p ?o }} }}").status_code == 400
            assert "no file is read" in answer(f"[sources.a]\ndata = '{tmp_path}/file.ttl'").text
    assert asked == []
