"""In a real browser: what was typed is kept, and what is stored is what the page shows."""

import json
import re

import pytest

from lwonto_store import Ontology
from tests.server.workbench.browser import PREFIXES, add, create, stored
from tests.server.workbench.test_edits import DEFINED

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect


def unsaved(tab):
    return tab.card("Unsaved edits").locator("li.line")


def save(tab, revision):
    tab.press("Save")
    expect(tab.page.locator(".title")).to_contain_text(f"revision {revision}")


def test_each_tab_keeps_its_own_edits(tab, own_graph):
    name, other = own_graph("agents"), tab.beside()
    other.refusals.append(412)
    for each, term in ((tab, "foaf:Robot"), (other, "foaf:Firm")):
        each.open("edit", graph=name)
        create(each, "class", term)
    tab.page.reload()
    expect(unsaved(tab)).to_have_text([re.compile("foaf:Robot")])
    save(tab, 2)
    other.press("Save")
    other.page.get_by_role("link", name="See their change").click()
    expect(other.card("Terms added")).to_contain_text("Robot")
    other.page.go_back()
    other.page.reload()
    expect(unsaved(other)).to_have_text([re.compile("foaf:Firm")])
    other.press("Put my edits on top")
    expect(other.page.get_by_role("alert")).to_have_count(0)
    save(other, 3)
    assert {"Robot", "Firm"} <= {term.rpartition("/")[2] for term in stored(tab.server, name).terms}


def test_the_edits_of_a_closed_tab_and_of_an_earlier_release_can_be_taken_over(tab, own_graph):
    name, closed = own_graph("agents"), tab.beside()
    closed.open("edit", graph=name)
    create(closed, "class", "foaf:Robot")
    [head] = tab.server.http.get("/history", params={"graph": name}).json()
    old = {"revision": 1, "hash": head["hash"], "steps": [[{"action": "create", "term": "foaf:Old", "value": "class"}]]}
    closed.page.evaluate("([key, text]) => localStorage.setItem(key, text)", [f"lwonto:draft:{name}", json.dumps(old)])
    closed.page.close()
    tab.open("edit", graph=name)
    for count in (1, 2):
        tab.button("Take them over").first.click()
        expect(unsaved(tab)).to_have_count(count)
    save(tab, 2)
    expect(tab.button("Take them over")).to_have_count(0)
    assert {"Robot", "Old"} <= {term.rpartition("/")[2] for term in stored(tab.server, name).terms}


def test_save_and_download_take_the_form_as_it_is_while_the_result_is_still_an_earlier_one(tab, own_graph):
    name = own_graph()
    page = tab.open("operations", call=json.dumps({"operation": "infer", "operands": ["agents"]}))
    expect(tab.card("Result")).to_be_visible()
    page.route("**/browse/constraints", lambda route: None)  # No later result ever comes.
    page.get_by_text("More options").click()
    page.get_by_label("Ontology IRI").press_sequentially("urn:x:first")
    file = tab.downloaded(lambda: (tab.press("Download"), tab.confirm("Download")))
    assert Ontology.read(file).contents.header.iri == "urn:x:first"
    page.get_by_label("Ontology IRI").fill("urn:x:second")
    page.get_by_label("Reasoner", exact=True).select_option("el")
    with page.expect_request("**/operations/infer") as request:
        tab.press("Save")
        tab.confirm("Save", Name=name)
    assert request.value.post_data_json["reasoner"] == "el"
    assert stored(tab.server, name).contents.header.iri == "urn:x:second"


def test_a_repair_cannot_be_saved_once_another_is_chosen(tab):
    page = tab.open("check", graph="labels", repair=1)
    expect(tab.button("Save the repair")).to_be_visible()
    page.route("**/operations/diff", lambda route: None)
    page.get_by_role("radio").nth(1).check()
    expect(tab.button("Save the repair")).to_have_count(0)


def test_a_reworded_definition_and_synonym_keep_their_references(tab, own_graph):
    name = own_graph()
    tab.server.put(name, DEFINED, {"Content-Type": "text/plain"}).raise_for_status()
    page = tab.open("edit", graph=name, term="ZOO:1")
    expect(tab.card("Term")).to_contain_text(re.compile("PMID:1.*PMID:2.*PMID:4.*PMID:3", re.DOTALL))
    page.get_by_label("Comment").fill("")
    page.get_by_label("Comment").blur()
    expect(tab.dialog).to_contain_text("PMID:2")
    tab.press("Cancel")
    expect(page.get_by_label("Comment")).to_have_value("A small animal.")
    page.get_by_label("Comment").fill("A furry animal.")
    page.get_by_role("button", name=re.compile("^Change .*puss")).click()
    field = tab.dialog.get_by_role("combobox")
    field.fill(field.input_value().replace("puss", "kitty"))
    tab.confirm("Change")
    save(tab, 2)
    saved = stored(tab.server, name).serialize("obo")
    assert '"A furry animal." [PMID:1, PMID:2]' in saved and '"kitty" EXACT [PMID:3]' in saved


def test_a_double_click_runs_an_update_once_and_undoes_one_edit(tab, own_graph):
    name = own_graph("agents")
    tab.open("sparql", query=f"INSERT DATA {{ GRAPH lwg:{name} {{ [] a foaf:Person }} }}")
    tab.button("Run").dblclick(delay=200)
    expect(tab.page.get_by_text("The update was made")).to_be_visible()
    held = []
    tab.page.route("**/sparql", lambda route: held.append(route))
    for _ in range(2):
        tab.page.get_by_role("textbox", name="Query").press("Control+Enter")
    expect(tab.button("Run")).to_be_disabled()
    tab.open("edit", graph=name, term="foaf:Group")
    for term in ("foaf:Person", "foaf:Organization"):
        add(tab, "Equivalent to", term)
    tab.button("Undo").first.dblclick()
    expect(tab.button("Remove foaf:Person", tab.card("Equivalent to"))).to_have_count(0)
    expect(unsaved(tab)).to_have_count(1)
    assert len(held) == 1 and len(tab.server.http.get("/history", params={"graph": name}).json()) == 2


def test_what_is_being_typed_outlasts_a_reload_and_is_downloaded_and_saved(tab, own_graph):
    tab.refusals.append(400)
    name = own_graph("agents")
    page = tab.open("edit", graph=name, term="foaf:Group")
    page.get_by_label("Add to Disjoint with").fill("foaf:Nobody")
    page.get_by_label("Message").fill("Half done")
    page.get_by_label("Comment").press_sequentially("Several")
    page.reload()
    expect(page.get_by_label("Comment")).to_have_value(re.compile("Several"))
    tab.press("Save")
    expect(tab.card("Unsaved edits").get_by_role("alert")).to_contain_text("foaf:Nobody")
    page.get_by_label("Add to Disjoint with").fill("foaf:Person")
    tab.press("Download")
    expect(tab.dialog.get_by_label("With my 2 unsaved edits")).to_be_checked()
    file = Ontology.read(tab.downloaded(lambda: tab.confirm("Download")))
    assert file.implies("foaf:Group DisjointWith foaf:Person") and "Several" in file.serialize()
    page.get_by_label("Add to Parents").fill("foaf:Organization")
    tab.row("foaf:Person").click()
    expect(tab.card("Term").get_by_role("heading", level=2)).to_have_text("foaf:Person")
    save(tab, 2)
    assert stored(tab.server, name).implies("foaf:Group SubClassOf foaf:Organization")
    assert tab.server.http.get("/history", params={"graph": name}).json()[-1]["message"] == "Half done"


def test_the_browser_asks_before_it_leaves_a_dialog_with_text_in_it(tab, own_graph):
    page = tab.open("edit", graph=own_graph("agents"))
    tab.press("New term")
    tab.dialog.get_by_label("Label").press_sequentially("robot")
    with page.expect_event("dialog") as asked:
        page.evaluate("() => setTimeout(() => location.reload())")
    assert asked.value.type == "beforeunload"
    asked.value.dismiss()
    expect(tab.dialog.get_by_label("Label")).to_have_value("robot")


def test_a_draft_returns_with_its_dropped_graph_but_not_for_a_new_one_of_that_name(tab, own_graph):
    name = own_graph("agents")
    tab.open("edit", graph=name)
    create(tab, "class", "foaf:Robot")
    tab.server.http.delete("/store", params={"graph": name})
    tab.open()
    tab.press(f"Restore {name}")
    tab.confirm("Restore")
    tab.open("edit", graph=name)
    expect(unsaved(tab)).to_have_count(1)
    same = tab.server.http.get("/store", params={"graph": name}).content
    tab.server.http.delete("/store", params={"graph": name})
    tab.server.put(name, same)
    tab.page.reload()
    expect(tab.card("Unsaved edits")).to_contain_text("None yet")
    expect(tab.button("Take them over")).to_have_count(0)


def test_edits_are_put_on_top_of_a_graph_that_was_dropped_and_made_anew_meanwhile(tab, own_graph):
    tab.refusals.append(412)
    name = own_graph("agents")
    tab.open("edit", graph=name)
    create(tab, "class", "foaf:Robot")
    tab.server.http.delete("/store", params={"graph": name})
    tab.server.put(name, "@prefix foaf: <http://xmlns.com/foaf/0.1/> . foaf:me a foaf:Person .")
    tab.press("Save")
    tab.press("Put my edits on top")
    expect(tab.page.locator(".title")).to_contain_text("revision 2")
    save(tab, 3)
    assert "Robot" in stored(tab.server, name).serialize()


def test_a_label_that_is_reworded_twice_leaves_the_terms_other_label_alone(tab, own_graph):
    name = own_graph(f'{PREFIXES} ex:Cat a owl:Class ; rdfs:label "cat"@en, "puss"@en .')
    label = tab.open("edit", graph=name, term="ex:Cat").get_by_label("Label en")
    label.fill("tom")
    label.press("Enter")
    expect(tab.card("Values and annotations")).to_contain_text('"tom"@en')
    label.fill("tomcat")
    save(tab, 2)
    assert set(re.findall(r'"(\w+)"@en', stored(tab.server, name).serialize())) == {"tomcat", "puss"}


def test_an_emptied_definition_does_not_lose_its_references_through_a_reload(tab, own_graph):
    name = own_graph()
    tab.server.put(name, DEFINED, {"Content-Type": "text/plain"}).raise_for_status()
    page = tab.open("edit", graph=name, term="ZOO:1")
    page.get_by_label("Comment").fill("")
    page.reload()
    expect(page.get_by_label("Comment")).to_have_value("A small animal.")
    expect(unsaved(tab)).to_have_count(0)


def test_a_duplicated_tab_that_discards_the_edits_leaves_those_of_the_first(tab, own_graph):
    name, first = own_graph("agents"), tab.beside()
    first.open("edit", graph=name)
    create(first, "class", "foaf:Robot")
    with first.page.expect_popup() as opened:
        first.page.evaluate("() => void open(location.href)")  # The new tab gets a copy of the session's storage.
    for title in ("Discard all", "Discard"):
        tab.press(title, opened.value)
    expect(opened.value.get_by_text("None yet")).to_be_visible()
    first.page.goto("about:blank")
    tab.open("edit", graph=name)
    tab.press("Take them over")
    expect(unsaved(tab)).to_have_text([re.compile("foaf:Robot")])


def test_a_double_click_confirms_no_dialog_and_a_write_that_fails_after_its_dialog_is_told(tab, own_graph):
    tab.refusals.append(400)
    name, held = own_graph("agents"), []
    page = tab.open("history", graph=name)
    page.route("**/tag?*", lambda route: held.append(route))
    tab.press("Tag")
    tab.dialog.get_by_role("textbox").fill("v1")
    tab.button("Tag", tab.dialog).hover()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    assert page.locator("dialog [aria-busy]").count() == 0
    with page.expect_request("**/tag?*"):
        tab.press("Tag", tab.dialog)
    tab.press("Cancel")
    held[0].fulfill(status=400)
    expect(tab.card("Tag revision 1").get_by_role("alert")).to_be_visible()
