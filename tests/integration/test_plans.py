"""What the sources are sent, counted at the sources, and that restricting them loses no row."""

import json
import os
import threading
from contextlib import ExitStack, contextmanager

import pytest

from lwonto_store import Data, Ontology, Sources
from lwonto_store.errors import LimitError, RemoteError
from lwonto_store.integration.federation import asking, fetching, restricting, same_as, tables, walking
from lwonto_store.integration.federation.sources_file import Source
from lwonto_store.queries.printer import printed
from tests.conformance.answers import engines, split
from tests.integration.test_sources import PREFIXES, endpoint, listed, names

OURS = {"": "http://m/"}


def library(size):
    return " ".join(f':w{n} a :Book ; :title "T{n}" ; :isbn "i{n}" ; :after :w{n + 1} .' for n in range(size))


def shop(size):
    return " ".join(
        f's:o{n} :code "i{n}" ; :of :w{n} ; :price {n} ; owl:sameAs s:x{n} . s:x{n} :stock {n} .' for n in range(size)
    )


@contextmanager
def served(folder, **data):
    """Sources on servers, and a list that gets the number of rows of each reply."""
    sent = []

    def counting(_, body):
        sent.append(len(json.loads(body).get("results", {}).get("bindings", ())))
        return body

    with ExitStack() as stack:
        urls = {name: stack.enter_context(endpoint(turtle, change=counting)) for name, turtle in data.items()}
        yield listed(folder, **{name: {"endpoint": url} for name, url in urls.items()}), sent


def simulated(**data):
    return Sources(
        Source(name, split.Simulated(PREFIXES + turtle), "http://127.0.0.1/") for name, turtle in data.items()
    )


@pytest.mark.parametrize(
    ("query", "expected", "same_as"),
    [
        ("SELECT ?p { ?w :title 'T7' . ?o :of ?w ; :price ?p }", ["7"], False),
        ("SELECT ?p { :w7 :isbn ?i . ?o :code ?i ; :price ?p }", ["7"], False),
        ("SELECT ?t { ?w :title ?t . ?o :of ?w ; :price ?p FILTER(?p < 2) }", ["T0", "T1"], False),
        ("SELECT ?p { ?w :title ?t . ?o :of ?w ; :price ?p FILTER(?t = 'T7') }", ["7"], False),
        ("SELECT ?t ?p { VALUES ?w { :w3 } ?w :title ?t . ?o :of ?w ; :price ?p }", ["T3 3"], False),
        ("SELECT ?t ?p { ?w :isbn 'i3' ; :title ?t OPTIONAL { ?o :of ?w ; :price ?p } }", ["T3 3"], False),
        ("SELECT ?w { ?w :title 'T3' MINUS { ?o :of ?w } }", [], False),
        ("SELECT ?w { ?w :title 'T3' FILTER EXISTS { ?o :of ?w } }", ["w3"], False),
        ("SELECT (1 AS ?one) { ?w :title ?t . ?o :of ?w } LIMIT 3", ["1"] * 3, False),
        ("SELECT (1 AS ?one) { { SELECT ?w { ?w a :Book } LIMIT 2 } ?o :of ?w }", ["1"] * 2, False),
        ("SELECT DISTINCT ?c { ?w a ?c }", ["Book"], False),
        ("SELECT ?p { ?w :after+ :w2 . ?o :of ?w ; :price ?p }", ["0", "1"], False),
        ("SELECT ?n { ?w :title 'T7' . ?o :of ?w ; :stock ?n }", ["7"], True),
    ],
)
def test_a_selective_query_moves_few_rows_however_large_the_sources(tmp_path, query, expected, same_as):
    moved = []
    for size in (300, 900):
        links = shop(size) if same_as else shop(size).replace("owl:sameAs", ":like")
        with served(tmp_path, library=library(size), shop=links) as (sources, sent):
            answers = sources.query(query, prefixes=OURS, same_as=same_as)
        assert (names(answers), answers.standing.gaps) == (expected, ())
        assert sum(each.rows for each in answers.requests) == sum(sent)
        moved.append(sum(sent))
    assert moved[0] == moved[1] < 25


def test_a_count_at_one_source_is_taken_there(tmp_path):
    with served(tmp_path, library=library(300), shop=":o :price 1 .") as (sources, sent):
        assert names(sources.query("SELECT (COUNT(*) AS ?n) { ?w a :Book ; :title ?t }", prefixes=OURS)) == ["300"]
    assert sum(sent) < 10


def test_the_smaller_share_is_found_when_nothing_tells_which_it_is(tmp_path):
    with served(tmp_path, library=library(900), shop=":o :of :w5 .") as (sources, sent):
        assert names(sources.query("SELECT ?o { ?w a :Book . ?o :of ?w }", prefixes=OURS)) == ["o"]
    assert sum(sent) < 220


def test_values_go_in_batches_and_too_many_are_not_sent(monkeypatch):
    monkeypatch.setattr(restricting, "BATCH", 4)
    query = "SELECT ?p { VALUES ?n { 1 } ?w :title ?t FILTER(STRLEN(?t) = 2) ?o :of ?w ; :price ?p }"
    for most, batches in ((10, 3), (9, 0)):
        monkeypatch.setattr(restricting, "MAX_VALUES", most)
        sources = simulated(library=library(30), shop=shop(30).replace("owl:sameAs", ":like"))
        assert len(sources.query(query, prefixes=OURS)) == 10
        assert sum("VALUES ?w" in each for each in sources.sources[1].data.asked) == batches


def test_a_number_that_a_source_spells_in_its_own_way_still_joins(tmp_path):
    with (
        endpoint(":a :n 1 .") as one,
        endpoint(":b :m 1 .", change=lambda _, body: body.replace(b'"value":"1",', b'"value":"01",')) as two,
    ):
        sources = listed(tmp_path, one={"endpoint": one}, two={"endpoint": two})
        assert names(sources.query("SELECT ?x { :a :n ?v . ?x :m ?v }", prefixes=OURS)) == ["b"]
        assert names(sources.query("SELECT ?x { :b :m ?v . ?x :n ?v }", prefixes=OURS)) == ["a"]


def test_independent_requests_are_under_way_at_the_same_time(tmp_path):
    both = threading.Barrier(2, timeout=30)

    def meeting(query, body):
        if "COUNT" not in query:
            both.wait()
        return body

    with endpoint(":a :p :b .", change=meeting) as one, endpoint(":c :q :d .", change=meeting) as two:
        sources = listed(tmp_path, one={"endpoint": one}, two={"endpoint": two})
        for pattern in ("{ ?x :p ?y } UNION { ?x :q ?y }", "?x :p ?y . ?z :q ?w"):
            assert sources.query(f"SELECT * {{ {pattern} }}", prefixes=OURS)


def test_a_vocabulary_is_asked_once_for_a_query_and_may_be_remembered():
    for remember, times in ((0, 2), (60, 1)):
        data = split.Simulated(PREFIXES + ":a :p :b .")
        sources = Sources([Source("one", data, f"http://127.0.0.1/{id(data)}")], remember=remember)
        for _ in range(2):
            assert sources.query("SELECT * { ?x :p ?y }", prefixes=OURS)
        assert sum("GROUP_CONCAT" in each for each in data.asked) == times


def test_iris_renames_individuals_in_both_directions(tmp_path):
    (tmp_path / "shop.ttl").write_text(PREFIXES + "s:w1 :price 9 ; :like s:w2 .")
    (tmp_path / "library.ttl").write_text(PREFIXES + ':w1 :title "T1" .')
    entries = "[sources.library]\ndata = 'library.ttl'\n[sources.shop]\ndata = 'shop.ttl'\n"
    (tmp_path / "sources.toml").write_text(entries + "iris = { 'http://s/' = 'http://m/' }")
    sources = Sources.read(tmp_path / "sources.toml")
    assert names(sources.query("SELECT ?p { ?w :title 'T1' ; :price ?p }")) == ["9"]
    assert [row["x"].value for row in sources.query("SELECT ?x { :w1 :like ?x }")] == ["http://m/w2"]
    assert names(sources.query("SELECT ?w { ?w :price ?p FILTER(STRSTARTS(STR(?w), 'http://m/')) }")) == ["w1"]
    assert not sources.query("ASK { s:w1 :price ?p }")


def test_two_names_that_iris_makes_one_are_joined():
    data = split.Simulated(PREFIXES + "s:a :p :b ; :like :a . :a :q :c .")
    sources = Sources([Source("one", data, "http://127.0.0.1/", iris={"http://s/": "http://m/"})])
    assert names(sources.query("SELECT ?x { ?x :p ?y ; :q ?z ; :like ?x }", prefixes=OURS)) == ["a"]


def test_iris_renames_no_class_of_the_ontology():
    sources = Sources([Source("one", Data.read((PREFIXES + ":a a :B .").encode()), iris={"http://m/": "http://s/"})])
    answers = sources.query("SELECT ?x ?c { ?x a ?c }", Ontology.from_text([":B SubClassOf :A"], OURS))
    assert {(x.value, c.value) for x, c in answers} == {("http://s/a", "http://m/A"), ("http://s/a", "http://m/B")}


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("SELECT ?x { { SELECT (COUNT(*) AS ?n) { ?y :p :none } } ?x :n ?n }", ["a"]),
        ("SELECT ?x { { SELECT (COUNT(*) AS ?n) { ?y :p :none } } OPTIONAL { ?x :n 1 } }", ["b"]),
        ("SELECT (COUNT(*) AS ?n) (EXISTS { ?x :n 1 } AS ?e) { ?y :p :none }", ["0 true"]),
        ("SELECT ?x { { SELECT ?x { ?x :n ?n } ORDER BY ?n } } LIMIT 1", ["a"]),
        ("SELECT ?x { { SELECT ?x { ?x :n ?n } ORDER BY DESC(?n) } } LIMIT 1", ["b"]),
    ],
)
def test_a_count_of_nothing_is_a_row_and_a_sub_query_keeps_its_order(query, expected):
    assert names(simulated(one=":a :p :b .", two=":a :n 0 . :b :n 1 .").query(query, prefixes=OURS)) == expected


def test_a_set_of_links_is_a_source_like_another():
    sources = simulated(one=':a :title "T" .', two="s:c :price 9 .", links=":a owl:sameAs s:b . s:c owl:sameAs s:b .")
    query = "SELECT ?x ?p { ?x :title ?t ; :price ?p }"
    assert not sources.query(query, prefixes=OURS).complete
    assert sources.query("SELECT * { ?x :other ?y }", prefixes=OURS).complete
    assert names(sources.query(query, prefixes=OURS, same_as=True)) == ["a 9"]
    assert names(
        sources.query("SELECT ?x { ?x :title ?t FILTER(?x = <http://s/c>) }", prefixes=OURS, same_as=True)
    ) == ["c"]


def test_same_as_is_seen_beside_a_mapping(tmp_path):
    sources = listed(
        tmp_path, one={"data": ":a a s:B ; owl:sameAs :b .", "mapping": "<http://m/A> EquivalentTo <http://s/B>"}
    )
    assert "owl:sameAs" in str(sources.query("SELECT ?x { ?x a :A }").standing)


def test_a_value_that_only_a_sources_own_ontology_calls_for_counts(tmp_path):
    own = ":takes a owl:ObjectProperty . :Grad rdfs:subClassOf"
    own += " [ a owl:Restriction ; owl:onProperty :takes ; owl:someValuesFrom :C ] ."
    sources = listed(tmp_path, one={"data": ":ann a :Grad .", "ontology": own})
    ontology = Ontology.from_text([":takes Domain :Student", ":takes some :C SubClassOf :Busy"], OURS)
    answers = sources.query("SELECT ?x { ?x a :Student }", ontology)
    assert (names(answers), answers.complete) == (["ann"], True)
    for pattern in ("?x a :Busy", "?x :takes+ []", "?x ?p []", "[] a :C"):
        assert not sources.query(f"SELECT ?x {{ {pattern} }}", ontology).complete
    assert sources.query("SELECT ?x { ?x :takes+ ?y }", ontology).complete
    recursive = Ontology.from_text([":takes Domain :Student", ":A and :p some :Student SubClassOf :Student"], OURS)
    assert names(sources.query("SELECT ?x { ?x a :Student }", recursive)) == ["ann"]


@pytest.mark.parametrize("own", [":a owl:sameAs :b .", ":f a owl:ObjectProperty, owl:InverseFunctionalProperty ."])
def test_names_that_a_sources_own_ontology_makes_equal_mark_the_queries_that_read_that_source(tmp_path, own):
    one = {"data": ":a :f :z ; :n 1 . :b :f :z ; :m 2 .", "ontology": own}
    sources = listed(tmp_path, one=one, two={"data": ":a :k 3 ."})
    assert "in the source one" in str(sources.query("SELECT * { ?x :n 1 ; :m 2 }").standing)
    assert sources.query("SELECT * { ?x :k 3 }").complete


def test_axioms_among_a_sources_facts_mark_the_queries_that_they_bear_on():
    sources = simulated(one=":a a :B . :B rdfs:subClassOf :A . :a :p :b .")
    assert "holds axioms" in str(sources.query("SELECT * { ?x a :A }", prefixes=OURS).standing)
    assert sources.query("SELECT * { ?x :p ?y }", prefixes=OURS).complete


def test_a_plan_that_would_hold_too_many_rows_is_refused_with_advice(monkeypatch):
    monkeypatch.setattr(asking, "MAX_ROWS", 20)
    sources = simulated(library=library(30))
    with pytest.raises(LimitError, match=r"limit of 20 rows.*library.*narrow it"):
        sources.query("SELECT * { ?w :title ?t }", prefixes=OURS, partial=True)
    assert sources.sources[0].data.asked[-1].endswith("LIMIT 21")


def test_a_source_that_fails_in_the_middle_of_a_plan_is_left_out_whole():
    class Failing(split.Simulated):
        def query(self, text):
            if "VALUES" in text:
                raise RemoteError("it hung up")
            return super().query(text)

    good, bad = Data.read((PREFIXES + ":a :p :b . :b :q :c .").encode()), Failing(PREFIXES + ":a :p :d . :d :q :e .")
    sources, query = (
        Sources([Source("good", good), Source("bad", bad, "http://127.0.0.1/")]),
        "SELECT ?y { :a :p ?y OPTIONAL { ?y :q ?z } }",
    )
    with pytest.raises(RemoteError, match="the source bad failed: it hung up"):
        sources.query(query)
    answers = sources.query(query, partial=True)
    assert (names(answers), answers.complete) == (["b"], False)


def test_a_row_that_lacks_a_value_fails_its_source_and_explain_shows_the_requests_until_then(lwonto, tmp_path):
    def spoilt(query, body):
        return body.replace(b'"y":{"type":"uri","value":"http://m/b"}', b"")

    with endpoint(":a :p :b .", change=spoilt) as url:
        listed(tmp_path, bad={"endpoint": url})
        query = "SELECT * { <http://m/a> <http://m/p> ?y }"
        ran = lwonto(f"query --sources {tmp_path}/sources.toml --explain", query)
    assert "request 2 to bad: 1 row" in ran.err and "the source bad failed: it gave a row with no value" in ran.err


def test_explain_shows_each_request(lwonto, examples):
    ran = lwonto(
        f"query --sources {examples}/sources/sources.toml --ontology {examples}/sources/catalogue.ttl --explain",
        "SELECT * { ?w lib:price ?p }",
    )
    assert "request 1 to shop: 2 rows, 0 bytes, " in ran.err and "shop#costs" in ran.err


@pytest.mark.parametrize("merges", [False, True])
@pytest.mark.parametrize("is_cramped", [False, True])
def test_random_queries_over_split_data_give_the_answers_of_the_merged_data(monkeypatch, is_cramped, merges):
    if is_cramped:  # The cases are small, so the limits must be, for the plan to meet them.
        for module in (fetching, restricting):
            monkeypatch.setattr(module, "BATCH", 2)
        for module in (fetching, restricting, same_as, walking):
            monkeypatch.setattr(module, "MAX_VALUES", 4)
        monkeypatch.setattr(fetching, "_TRIALS", (1, 3))
        monkeypatch.setattr(fetching, "_GROWTH", 2)
        monkeypatch.setattr(walking, "MOST_ROUNDS", 2)
    found = split.tally(
        split.SIMULATED,
        int(os.environ.get("LWONTO_SEEDS", 4)) * 10,
        200 * is_cramped,
        same_as=merges,
        kinds=["rules", "equality"],
    )
    assert found.disagreements == []
    assert found.counts["right, and marked complete"] > 5


def test_random_queries_over_real_servers_give_the_answers_of_the_merged_data():
    if missing := set(split.REAL).difference(engines.installed()):
        pytest.skip(f"{' and '.join(sorted(missing))} is not installed")
    found = split.tally(split.REAL, 20, kinds=["rules"])
    assert found.disagreements == []
    assert found.counts["right, and marked complete"] > 5


@pytest.mark.parametrize("keyword", ["LATERAL", "FILTER EXISTS"])
def test_a_limit_that_holds_for_each_row_does_not_end_the_fetching(keyword):
    sources = simulated(one=":a :p 1 . :b :p 2 . :c :p 3 .", two=":a :q 1 . :b :q 2 . :c :q 3 .")
    query = f"SELECT ?x {{ ?x :p ?y {keyword} {{ SELECT ?x ?z {{ ?x :q ?z }} LIMIT 1 }} }}"
    assert names(sources.query(query, prefixes=OURS)) == ["a", "b", "c"]


def test_what_an_empty_table_makes_dead_is_not_evaluated(monkeypatch):
    evaluated = []
    monkeypatch.setattr(tables, "printed", lambda query: evaluated.append(printed(query)) or evaluated[-1])
    sources = simulated(one=":a :p :b . :c :r :d .", two=":b :q :c .")
    query = "SELECT ?x { ?x :p ?y FILTER NOT EXISTS { ?y :q* ?z . ?z :r :nothing } }"
    assert names(sources.query(query, prefixes=OURS)) == ["a"]
    assert "*" not in evaluated[-1]
