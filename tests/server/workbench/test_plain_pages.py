"""In a real browser: things can be found, no page misleads, and messages speak of controls."""

import json
import re

import pytest

from lwonto_store.server.worker.notes import NOTED
from tests.server.workbench.browser import PREFIXES, add, drop

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

FARM = f"""{PREFIXES} @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
<http://example.org/farm> a owl:Ontology ; rdfs:comment "All about a farm." .
ex:Cow rdfs:subClassOf ex:Mammal ; rdfs:label "milk cow" ; skos:altLabel "dairy cattle" .
ex:Mammal rdfs:subClassOf ex:Animal ; rdfs:label "mamífero"@pt . ex:Animal rdfs:subClassOf ex:Being .
ex:Plant rdfs:subClassOf ex:Being ; owl:disjointWith ex:Animal . ex:Tool a owl:Class . ex:Barn a owl:Class .
ex:Tractor rdfs:subClassOf ex:Tool . ex:Shed rdfs:subClassOf ex:Barn . ex:daisy a ex:Cow .
ex:Eater owl:equivalentClass [ a owl:Restriction ; owl:onProperty ex:eats ; owl:someValuesFrom ex:Plant ] .
ex:Cow rdfs:subClassOf [ a owl:Restriction ; owl:onProperty ex:eats ; owl:someValuesFrom ex:Plant ] .
ex:Rock owl:disjointWith ex:Eater .
ex:Troll rdfs:subClassOf ex:Rock, [ a owl:Restriction ; owl:onProperty ex:eats ; owl:someValuesFrom ex:Plant ] .
"""


def test_enter_opens_the_first_hit_and_a_cleared_search_leaves_the_tree_open_at_it(tab, own_graph):
    page = tab.open("terms", graph=own_graph(FARM))
    search = page.get_by_label("Search terms")
    expect(tab.row("ex:Being")).to_be_visible()
    page.route("**/browse/search", lambda route: (page.wait_for_timeout(300), route.continue_()), times=1)
    search.fill("dairy")
    search.press("Enter")
    expect(tab.card("Term").get_by_role("heading")).to_have_text("milk cow")
    expect(tab.row("ex:Cow")).to_contain_text("dairy cattle")
    search.clear()
    expect(tab.row("ex:Mammal")).to_contain_text("ex:Mammal")
    expect(page.get_by_role("treeitem", selected=True)).to_have_text("milk cow")
    for text, shown in (("daisy", "ex:daisy Type milk cow"), ("farm", "All about a farm.")):
        search.fill(text)
        search.press("Enter")
        expect(page.locator(".halves")).to_contain_text(shown)
    page.get_by_role("link", name="Edit").last.click()
    expect(page.get_by_label("Comment")).to_have_value("All about a farm.")


def test_an_axiom_is_asked_and_added_as_it_is_shown(tab, own_graph):
    name = own_graph(FARM)
    page = tab.open("terms", graph=name)
    page.get_by_label("An axiom").fill("milk cow SubClassOf ex:Animal")
    tab.press("Does it follow?")
    expect(tab.card("Ask").locator(".chain li")).to_have_count(2)
    tab.open("edit", graph=name, term="ex:Mammal")
    expect(tab.card("Term").locator("label", has_text="Label").locator(".badge")).to_have_text("pt")
    page.get_by_label("Add to Equivalent to").fill("milk cow or ex:Troll")
    page.get_by_label("Add to Equivalent to").press("Enter")
    expect(tab.button("Remove ex:Cow or ex:Troll")).to_be_visible()
    page.get_by_label("Add to Values").fill('rdfs:label "mamífero"@en')
    page.get_by_label("Add to Values").press("Enter")
    expect(tab.button('Remove rdfs:label "mamífero"@pt')).to_be_visible()
    expect(tab.card("Term").locator("label", has_text="Label").locator(".badge")).to_have_text("en")
    add(tab, "Values", 'rdfs:label "mamífero"@es')


def test_a_terms_page_shows_what_the_chosen_layer_finds(tab, own_graph):
    name = own_graph(FARM)
    page = tab.open("constraints", graph=name)
    row = page.get_by_role("row").filter(has_text="milk cow").filter(has_text="min 1")
    expect(row).to_contain_text("read from the stronger milk cow SubClassOf ex:eats some ex:Plant")
    page.get_by_role("link", name="Check").click()
    page.locator("summary", has_text="incomplete").click()
    expect(page.locator("main")).to_contain_text("try the reasoner “EL”")
    page.get_by_label("Reasoner").select_option("el")
    page.get_by_role("link", name="Open its page").click()
    expect(tab.lines("Also found by the reasoner")).to_have_text("ex:Troll SubClassOf owl:Nothing")
    expect(tab.row("ex:Troll")).to_contain_text("empty")
    tab.open("terms", graph=name, term="ex:Cow")
    expect(tab.lines("Also found by the reasoner")).to_have_text("milk cow SubClassOf ex:Eater")


def test_a_query_on_the_empty_default_graph_offers_the_others_and_the_choices_stay(tab, own_graph):
    name, data = own_graph(FARM.replace("ex:daisy a ex:Cow .", "")), own_graph(f"{PREFIXES} ex:daisy a ex:Cow .")
    page = tab.open("sparql", query="SELECT ?x { ?x a <http://example.org/Animal> }")
    page.get_by_label("Under the ontology").select_option(name)
    tab.press("Run")
    expect(tab.card("Results")).to_contain_text("0 rows")
    expect(tab.card("Results").locator(".badge")).to_have_count(0)
    tab.press("agents", page.locator(".note", has_text="default graph, which is empty"))
    expect(page.get_by_label("Default graph")).to_have_value("agents")
    page.get_by_label("Default graph").select_option(data)
    for view in ("Ontologies", "SPARQL"):
        page.get_by_role("link", name=view, exact=True).click()
        expect(page).to_have_title(re.compile(view))
    tab.press("Run")
    expect(tab.card("Results").locator("tbody")).to_contain_text("daisy")


def test_why_gives_the_reason_in_each_operand_with_the_cells_that_it_uses(tab, own_graph):
    first = own_graph(f"{PREFIXES} ex:Cat rdfs:subClassOf ex:Pet . ex:Pet rdfs:subClassOf ex:Animal .")
    second = own_graph(f"{PREFIXES} ex:Katze rdfs:subClassOf ex:Raubtier . ex:Raubtier rdfs:subClassOf ex:Tier .")
    cells = {"name": "pairs.tsv", "text": "from\tto\nex:Katze\tex:Cat\nex:Tier\tex:Animal\n"}
    tab.open("operations", call=json.dumps({"operation": "intersect", "operands": [first, second], "map": cells}))
    tab.press("why?")
    ours, theirs = (tab.card("Result").locator(".why", has_text=f"{name} states") for name in (first, second))
    expect(ours.locator("li")).to_have_text(["ex:Cat SubClassOf ex:Pet", "ex:Pet SubClassOf ex:Animal"])
    stated = ["ex:Katze SubClassOf ex:Raubtier", "ex:Raubtier SubClassOf ex:Tier"]
    expect(theirs.locator("li")).to_have_text([*stated, "ex:Katze = ex:Cat", "ex:Tier = ex:Animal"])


def test_a_tag_is_moved_and_removed_and_the_published_pages_are_linked(tab, own_graph):
    name = own_graph("phones-v1", "phones-v2")
    tab.server.http.post("/tag", params={"graph": f"{name}@1", "tag": "v2"}).raise_for_status()
    page = tab.open("history", graph=name)
    second = page.get_by_role("row").filter(has_text="Revision 2")
    tab.press("Tag", second)
    tab.dialog.get_by_role("textbox").fill("v2")
    expect(tab.dialog).to_contain_text("Revision 1 has this tag")
    tab.confirm("Tag")
    tab.press("Remove the tag v2", second)
    tab.confirm("Remove")
    expect(page.locator(".tag")).to_have_count(0)
    assert [row["tags"] for row in tab.server.http.get("/history", params={"graph": name}).json()] == [[], []]
    assert tab.server.http.get("/" + page.get_by_role("link", name="Pages").get_attribute("href")).is_success


def test_messages_name_controls_and_no_flags(tab, own_graph):
    tab.refusals.append(400)
    name, library = own_graph(), own_graph(f"{PREFIXES} <urn:library> a owl:Ontology . ex:B rdfs:subClassOf ex:C .")
    content = f"{PREFIXES} <urn:main> a owl:Ontology ; owl:imports <urn:library> . ex:A rdfs:subClassOf ex:B, <a b> ."
    page = tab.open()
    form = drop(page, f"{name}.ttl", content)
    tab.press("Store", form)
    expect(form.get_by_role("alert")).to_contain_text("use “Mend or skip bad statements”")
    form.get_by_label("Mend or skip bad statements").check()
    tab.press("Store", form)
    expect(page.locator("main")).to_contain_text("(use “Include stored imports”)")
    form = drop(page, f"{name}.ttl", content.replace(", <a b>", ""))
    form.get_by_text("More options").click()
    form.get_by_label("Include stored imports").check()
    tab.press("Store as next revision", form)
    expect(page.get_by_role("heading", name=f"Stored {name}")).to_have_count(2)
    assert tab.server.call("implies", operands=[name], constraint="ex:A SubClassOf ex:C", format="json").json()[
        "answer"
    ]
    tab.open("operations", call=json.dumps({"operation": "project", "operands": [library], "drop_terms": ["ex:No"]}))
    expect(page.get_by_role("alert")).to_contain_text("“Skip missing terms” skips them")


def test_the_warnings_of_a_download_stay_until_they_are_closed(tab, own_graph):
    tab.page.clock.install()
    tab.open("terms", graph=own_graph(FARM))
    tab.press("Download")
    tab.downloaded(lambda: tab.confirm("Download", Syntax="obographs"))
    tab.page.clock.fast_forward(60_000)
    expect(tab.page.locator("#toasts .note.warn").first).to_be_visible()
    tab.press("Close")
    expect(tab.page.locator("#toasts .note")).to_have_count(0)


def test_many_warnings_are_folded_above_the_rows(tab):
    notes = json.dumps({"warnings": [f"warning {at}" for at in range(9)], "options": [], "media_type": "json"})
    rows = json.dumps({"head": {"vars": ["x"]}, "results": {"bindings": [{"x": {"value": "one"}}]}})
    tab.page.route("**/sparql", lambda route: route.fulfill(body=f"{notes}\n{rows}", content_type=NOTED))
    tab.open("sparql", query="SELECT * {}")
    tab.press("Run")
    expect(tab.page.locator(".note.warn summary")).to_have_text("8 more warnings")
    expect(tab.card("Results").locator("tbody")).to_be_in_viewport()
