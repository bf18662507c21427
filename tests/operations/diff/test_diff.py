"""What a diff reports, in each of its formats."""

import json

import pyoxigraph as ox

from tests.fixtures import EX, from_lines, from_turtle

ONLY = ":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:allValuesFrom {} ] . :B a owl:Class . :C a owl:Class ."  # noqa: E501


def test_each_verdict():
    weak, strong = from_lines(":A SubClassOf :C"), from_lines(":A SubClassOf :B; :B SubClassOf :C")
    pairs = [(weak, weak), (weak, strong), (strong, weak), (weak, from_lines(":C SubClassOf :A"))]
    assert [old.diff(new).verdict for old, new in pairs] == ["equivalent", "stronger", "weaker", "incomparable"]


def test_terms_and_changes_with_no_effect_are_listed_apart():
    old = from_lines(":A SubClassOf :B; :B SubClassOf :C; :A SubClassOf :C; :Gone SubClassOf :Gone")
    diff = old.diff(from_lines(":A SubClassOf :B; :B SubClassOf :C; :New SubClassOf :New"))
    assert diff and diff.verdict == "equivalent"
    found = diff.to_json()
    assert found["removed_without_effect"] == [":A SubClassOf :C"]
    assert (found["terms_removed"], found["terms_added"]) == ([EX + "Gone"], [EX + "New"])


def test_a_group_loses_only_the_pairs_that_went():
    diff = from_lines("DisjointClasses: :A, :B, :C").diff(from_lines(":A DisjointWith :B; :A DisjointWith :C"))
    assert diff.lost == [":C DisjointWith :B"] and not diff.sections["added_without_effect"]


def test_a_changed_axiom_outside_the_logic_is_never_no_change():
    old, new = from_turtle(ONLY.format(":B")), from_turtle(ONLY.format(":C"))
    diff = old.diff(new)
    assert diff.verdict == "equivalent" and not diff and diff.warnings and not old.diff(new, fail_on="lost")
    for format in ("text", "json", "markdown", "turtle"):
        assert ":A SubClassOf :p only :B" in diff.render(format) and ":p only :C" in diff.render(format)


def test_the_order_of_a_list_is_no_change():
    old, new = (from_turtle(f":p rdfs:domain [ owl:unionOf ({members}) ] .") for members in (":A :B", ":B :A"))
    assert old.diff(new) and old.report.ignored == 1


def test_the_syntaxes_of_pizza_differ_in_nothing(corpus):
    from lwonto_store import Ontology

    pizza = Ontology.read(corpus / "pizza.owl")
    assert all(pizza.diff(Ontology.read(corpus / f"pizza.{ending}")) for ending in ("owx", "ofn", "omn"))


def test_markup_in_an_axiom_stays_inside_its_fence():
    new = from_turtle(':A rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue "```\\n<img src=x>" ] .')
    lines = from_lines(":A SubClassOf :p min 1").diff(new).to_markdown().split("\n")
    (at,) = [at for at, line in enumerate(lines) if "<img" in line and line.startswith("+")]
    assert all(line.endswith(" ````") for line in lines if "<img" in line and line != lines[at])
    assert (lines[at - 1], lines[at + 1]) == ("````diff", "````")


def test_the_graph_of_a_diff_can_be_queried():
    store = ox.Store()
    store.extend(from_lines(":A SubClassOf :B").diff(from_lines(":p Functional")).document().quads())
    query = "SELECT ?verdict ?text { ?d a lw:Diff ; lw:verdict ?verdict ; lw:lost [ lw:text ?text ; lw:term :B ] }"
    rows = json.loads(
        store.query(query, prefixes={"lw": "urn:lwonto:", "": EX}).serialize(format=ox.QueryResultsFormat.JSON)
    )
    (row,) = rows["results"]["bindings"]
    assert (row["verdict"]["value"], row["text"]["value"]) == ("incomparable", ":A SubClassOf :B")
