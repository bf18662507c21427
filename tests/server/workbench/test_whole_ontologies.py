"""In a real browser: what the file says, the layers, the options of operations, and queries under an ontology."""

import json
import re

import pytest

from lwonto_store import Ontology

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

BIKES = """@prefix : <http://example.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://example.org/bikes> a owl:Ontology .
:partOf a owl:ObjectProperty, owl:TransitiveProperty .
:Bike a owl:Class ; rdfs:label "bike"@en, "Fahrrad"@de .
:Wheel a owl:Class ; rdfs:label "wheel"@en, "Rad"@de ; rdfs:comment "It turns."@en, "Es dreht sich."@de ;
  rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Bike ] .
:Spoke a owl:Class ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Wheel ] .
:BikePart owl:equivalentClass [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Bike ] .
:mine a :Spoke .
"""
OBO = """format-version: 1.2
ontology: zoo
subsetdef: slim "A slim"

[Term]
id: ZOO:0000001
name: animal
subset: slim

[Term]
id: ZOO:0000002
name: cat
subset: slim
is_a: ZOO:0000001
"""


def stored(server, name):
    return Ontology.read(server.http.get("/store", params={"graph": name}).content)


def test_a_term_is_shown_as_stated_in_the_browsers_language_and_asked_about(tabs, demo, own_graph):
    tab = tabs(demo, locale="de-AT")
    page = tab.open("terms", graph=own_graph(BIKES), term=":Wheel")
    expect(tab.lines("Stated")).to_have_text(["Rad SubClassOf partOf some Fahrrad"])
    expect(tab.card("Term")).to_contain_text("Es dreht sich.")
    expect(tab.card("Annotations").get_by_text("It turns.")).to_be_hidden()
    for layer, told in (("lightweight", "cannot tell"), ("el", "It follows")):
        with page.expect_response("**/browse/drawing"):
            page.get_by_label("Reasoner").select_option(layer)
        page.get_by_label("An axiom").fill("Spoke SubClassOf BikePart ")
        tab.press("Does it follow?")
        expect(tab.card("Ask")).to_contain_text(told)
    expect(tab.card("Ask").locator(".chain li")).to_have_count(4)


def test_a_repair_by_el_is_saved_and_loses_nothing_else(tab, own_graph):
    source, name = own_graph(BIKES + ":Valve rdfs:subClassOf :Spoke ; owl:disjointWith :BikePart ."), own_graph()
    page = tab.open("check", graph=source)
    expect(page.get_by_role("heading", name="No term is empty")).to_be_visible()
    page.get_by_label("Reasoner").select_option("el")
    page.get_by_label("Drop Valve SubClassOf Spoke").check()
    tab.press("Save the repair")
    tab.confirm("Save", Name=name)
    before, after = stored(tab.server, source), stored(tab.server, name)
    assert [before.text_of(each) for each in set(before.axioms) ^ set(after.axioms)] == [":Valve SubClassOf :Spoke"]
    assert after.contents.header == before.contents.header


def test_a_diff_is_unknown_until_a_layer_can_judge_it(tab, own_graph):
    changed = BIKES.replace(", owl:TransitiveProperty", "").replace('"bike"', '"bicycle"')
    page = tab.open("history", graph=own_graph(BIKES, changed + ":Bike owl:deprecated true ."))
    expect(page.locator(".note strong")).to_have_text("Unknown")
    expect(tab.card("Annotations changed")).to_contain_text(re.compile("− .?bike.*\\+ .?bicycle"))
    expect(tab.card("Made obsolete").get_by_role("listitem")).to_have_text(["bicycle"])
    page.get_by_label("Reasoner").select_option("el")
    expect(tab.lines("Subsumptions lost")).to_have_text(["Spoke SubClassOf BikePart"])
    expect(tab.card("Version bump").locator(".badge")).to_have_text("major")


def test_a_projection_takes_a_layer_an_individual_and_a_header(tab, own_graph):
    call = {"operation": "project", "operands": [own_graph(BIKES)], "terms": [":Spoke", ":Bike", ":partOf"]}
    page = tab.open("operations", call=json.dumps(call))
    expect(page.get_by_text("Left out of the result")).to_be_visible()
    page.get_by_label("Reasoner").select_option("el")
    expect(tab.card("Other axioms of the result")).to_contain_text("Spoke SubClassOf partOf some bike")
    tab.press("Individuals")
    tab.row(":mine").click()
    expect(tab.card("The same in SPARQL")).to_contain_text(":mine")
    query = tab.card("The same in SPARQL").locator("pre").inner_text()
    assert b"someValuesFrom" in tab.server.query(query).raise_for_status().content
    page.get_by_text("More options").click()
    page.get_by_label("Ontology IRI").fill("http://example.org/slim")
    page.get_by_label("Ontology IRI").press("Enter")
    expect(tab.card("The same as a command")).to_contain_text("--ontology-iri http://example.org/slim")
    file = tab.downloaded(lambda: (tab.press("Download"), tab.confirm("Download", Syntax="manchester")))
    result = Ontology.read(file)
    assert result.contents.header.iri == "http://example.org/slim" and result.implies(":mine Type :Spoke")


def test_a_union_takes_an_alignment_from_a_file(tab, own_graph):
    other = own_graph("<urn:x:Tandem> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:x:Cycle> .")
    page = tab.open("operations", call=json.dumps({"operation": "union", "operands": [own_graph(BIKES), other]}))
    pairs = b"from\tto\nurn:x:Cycle\thttp://example.org/Bike\n"
    page.get_by_label("Alignment file").set_input_files({"name": "a.tsv", "mimeType": "text/plain", "buffer": pairs})
    expect(tab.card("Result")).to_contain_text(re.compile("Tandem.*SubClassOf bike"))
    expect(tab.card("The same as a command")).to_contain_text("--map ./a.tsv")


def test_an_obo_file_is_uploaded_shown_by_its_ids_and_cut_by_subset(tab, own_graph):
    page, name = tab.open(), own_graph()
    file = {"name": f"{name}.obo", "mimeType": "text/plain", "buffer": OBO.encode()}
    page.locator("[type=file]").set_input_files(file)
    tab.press("Store")
    expect(page.get_by_role("heading", name=f"Stored {name}")).to_be_visible()
    tab.open("operations", call=json.dumps({"operation": "project", "operands": [name]}))
    page.get_by_label("OBO subset", exact=True).fill("slim")
    page.get_by_label("OBO subset", exact=True).press("Enter")
    expect(tab.card("Result").locator("td .constraint")).to_have_text(["cat", "SubClassOf animal"])
    tab.press("CURIEs")
    expect(tab.card("Result").locator("td .constraint")).to_have_text(["ZOO:0000002", "SubClassOf ZOO:0000001"])
    assert b"is_a: ZOO:0000001" in tab.downloaded(
        lambda: (tab.press("Download"), tab.confirm("Download", Syntax="obo"))
    )


def test_a_query_under_an_ontology_says_whether_it_is_complete(tab, own_graph):
    simple = BIKES.replace(", owl:TransitiveProperty", "") + ":front a :Wheel ."
    name, harder = own_graph(simple), own_graph(simple + ":Bit rdfs:subClassOf [ owl:unionOf (:Wheel :BikePart) ] .")
    page = tab.open("sparql", query="SELECT ?part { ?part a <http://example.org/BikePart> }", data=name)
    tab.press("Run")
    expect(tab.card("Results")).to_contain_text("Nothing matches")
    for ontology, mark in ((harder, "may be incomplete"), (name, "complete")):
        page.get_by_label("Under the ontology").select_option(ontology)
        page.get_by_label("Reasoner").select_option("el")
        tab.press("Run")
        expect(tab.card("Results").locator(".badge")).to_have_text(mark)
        expect(tab.card("Results").locator("tbody tr")).to_have_text([re.compile("front")])
