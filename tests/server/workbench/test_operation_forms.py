"""In a real browser: the forms of operations, and the SPARQL and the command beside them, follow the table of verbs."""

import json
import os
import re
import subprocess
import sysconfig
from urllib.parse import parse_qs

import pytest

from lwonto_store import Ontology
from lwonto_store.server.worker.verb_calls import is_taken
from lwonto_store.verbs import all_verbs
from tests.server.running import environment

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

BASE = """@prefix ex: <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://example.org/base> a <http://www.w3.org/2002/07/owl#Ontology> ; rdfs:comment "A header." .
ex:A rdfs:subClassOf ex:B . ex:B rdfs:subClassOf ex:C . ex:one a ex:A, ex:B .
"""
MAPPING = "Prefix: ex: <http://example.org/>\nex:Low EquivalentTo ex:A\nex:High EquivalentTo ex:C"


def header(ontology):
    found = ontology.contents.header
    return found.iri, found.version, set(found.annotations)


def use(control):
    """Gives the control some value."""
    kind = control.evaluate("control => { control.closest('details')?.setAttribute('open', ''); return control.type }")
    if kind == "checkbox":
        control.check()
    elif kind == "select-one":
        control.select_option(control.locator("option:not(:checked)").last.get_attribute("value"))
    elif kind:
        control.fill("1")
        control.blur()
    else:
        control.locator(".twig").first.click()


def test_each_option_that_the_route_of_a_verb_takes_has_a_control_that_sets_it(tab):
    for routes in ("**/browse/constraints", "**/operations/*"):
        tab.page.route(routes, lambda route: None)  # The values make no sense, so no call is run.
    tried = []
    for verb in all_verbs():
        row = tab.server.http.get(f"/operations/{verb.name}").json()
        labels = {each["name"]: each["label"] for each in row["parameters"]}
        page = tab.open("operations", call=json.dumps({"operation": verb.name}))
        expect(page.get_by_text(row["summary"])).to_be_visible()
        for parameter in filter(is_taken, verb.parameters):
            named = page.get_by_label(labels[parameter.name], exact=True)
            control = named.and_(page.locator("input, select, textarea, [role=tree]"))
            expect(control, f"{verb.name} has one control for {parameter.name}").to_have_count(1)
            if parameter not in tried:  # Many verbs share a parameter, and each use of a control takes time.
                tried.append(parameter)
                use(control)
                [call] = parse_qs(page.evaluate("() => location.hash").partition("?")[2])["call"]
                assert json.loads(call).get(parameter.name), f"the control of {parameter.name} sets nothing"


@pytest.mark.parametrize(
    ("verb", "options", "function"),
    [
        ("merge", {"ancestor": "base", "prefer": "ours", "reasoner": "el"}, "lw:merge3"),
        ("module", {"terms": ["ex:B"], "method": "bot", "constraints_only": True, "keep_header": True}, "lw:botModule"),
        (
            "closed",
            {"terms": ["ex:B"], "rest_empty": True, "ontology_iri": "urn:x", "version_iri": "urn:1"},
            "lw:named",
        ),
        ("project", {"drop_terms": ["ex:B"], "timeout": 30}, None),
        ("mapping-endogenous", {"mapping": MAPPING}, None),
        ("probe", {"data": "base", "min_support": 1}, "lw:probe"),
        ("release", {"variant": "simple", "term_namespaces": ["ex:"]}, None),
        ("release", {"variant": "full", "constraints_only": True}, "lw:release"),
    ],
)
def test_the_sparql_and_the_command_of_any_form_give_what_the_route_gives(tab, own_graph, verb, options, function):
    options = {name: own_graph(BASE) if value == "base" else value for name, value in options.items()}
    count = {"merge": 2, "probe": 0}.get(verb, 1)
    call = {"operands": [own_graph(f"{BASE} ex:N{at} rdfs:subClassOf ex:A .") for at in range(count)], **options}
    wanted = Ontology.read(tab.server.call(verb, **call).raise_for_status().content)
    tab.open("operations", call=json.dumps({"operation": verb, **call}))
    command = tab.card("The same as a command").locator("pre").inner_text()
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    run = subprocess.run(["bash", "-c", command], capture_output=True, env=environment(PATH=path))
    assert run.returncode == 0, run.stderr
    results = [run.stdout]
    expect(tab.card("The same in SPARQL")).to_contain_text(function or "No lw: function")
    if function:
        query = tab.card("The same in SPARQL").locator("pre").inner_text()
        results.append(tab.server.query(query).raise_for_status().content)
    assert wanted.constraints
    for found in map(Ontology.read, results):
        assert (found.constraints, header(found)) == (wanted.constraints, header(wanted))


def test_a_question_is_answered_as_its_command_and_its_sparql_answer_it(tab, own_graph):
    rules = own_graph(f"{BASE} ex:A <http://www.w3.org/2002/07/owl#disjointWith> ex:Z .")
    data = own_graph(f"{BASE} ex:two a ex:A, ex:Z .")
    page = tab.open("operations", call=json.dumps({"operation": "infer", "operands": [rules]}))
    page.get_by_label("Question").select_option("validate")
    page.get_by_label("Data", exact=True).select_option(data)
    wanted = tab.server.call("validate", operands=[rules], data=data, format="text").text
    assert "two" in wanted
    expect(tab.card("Answer").locator("pre")).to_have_text(wanted)
    expect(tab.button("Save")).to_be_hidden()
    assert tab.downloaded(lambda: tab.press("Download")).decode() == wanted
    expect(tab.card("The same as a command")).to_contain_text(f"validate lwg:{rules} --data lwg:{data}")
    assert "two" in tab.server.rows(tab.card("The same in SPARQL").locator("pre").inner_text())[0][0]


def test_an_option_with_several_values_takes_them_in_one_field_or_in_several(tab):
    page = tab.open("operations", call=json.dumps({"operation": "project", "operands": ["labels"]}))
    page.get_by_text("More options").click()
    page.get_by_label("Descendants of", exact=True).fill("mo:Label mo:MusicGroup")
    page.get_by_label("Descendants of 2", exact=True).fill("solo artist")
    expect(tab.card("The same as a command")).to_contain_text(
        re.compile("mo:Label.*mo:MusicGroup.*'solo artist'", re.S)
    )
    expect(tab.card("Result")).to_contain_text("5 classes")


def test_the_table_of_verbs_is_not_sent_to_a_browser_that_has_it(demo):
    tag = demo.http.get("/operations").headers["etag"]
    assert demo.http.get("/operations", headers={"If-None-Match": tag}).status_code == 304


def test_a_past_revision_is_chosen_as_the_ancestor_of_a_merge(tab, own_graph):
    ours = own_graph(BASE, BASE.replace("ex:B rdfs:subClassOf ex:C .", ""))
    theirs = own_graph(f"{BASE} ex:N rdfs:subClassOf ex:A .")
    page = tab.open("operations", call=json.dumps({"operation": "merge", "operands": [ours, theirs]}))
    expect(tab.card("Result").locator("tbody tr")).to_have_count(3)
    page.get_by_label("Ancestor").select_option(f"{ours}@1")
    expect(tab.card("Result").locator("tbody tr")).to_have_text([re.compile("ex:A.*ex:B"), re.compile("ex:N.*ex:A")])


def test_an_answer_names_controls_and_no_function_is_shown_for_more_than_it_takes(tab, own_graph):
    name = own_graph(f"{BASE} ex:A <http://www.w3.org/2002/07/owl#unionOf> (ex:Y ex:Z) .")
    tab.open("operations", call=json.dumps({"operation": "consistent", "operands": [name]}))
    expect(tab.card("Answer")).to_contain_text("try the reasoner “")
    both = ["ex:A SubClassOf ex:B", "ex:A SubClassOf ex:C"]
    tab.open("operations", call=json.dumps({"operation": "implies", "operands": [name], "constraints": both}))
    expect(tab.card("The same in SPARQL")).to_contain_text("No lw: function")
