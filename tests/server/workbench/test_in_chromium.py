"""The seven parts of the workbench, and its manners, as a user meets them in a real browser."""

import json
import os
import re
import subprocess
import sysconfig

import pytest

from lwonto_store import Ontology
from lwonto_store.files import formats
from tests.server.running import EXAMPLES, Server, environment
from tests.server.workbench.browser import PREFIXES, add, create, drop, stored

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

MARKUP = "<img src=x onerror=alert(1)><script>alert(2)</script> & </text>"
WITH_MARKUP = f"""{PREFIXES}
ex:A a owl:Class ; rdfs:label "{MARKUP}\\u0001" ; rdfs:comment "<b>{MARKUP}</b>" ; rdfs:subClassOf ex:B, ex:C .
ex:A rdfs:subClassOf <javascript:alert(3)> .
ex:B a owl:Class ; owl:disjointWith ex:C .
ex:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty ex:p ; owl:hasValue "{MARKUP}" ] .
<javascript:alert(3)> a owl:Class .
"""


# Ontologies


def test_a_dropped_file_is_stored_reported_and_downloaded_in_any_syntax(tab, own_graph):
    page, name = tab.open(), own_graph()
    content = f"{PREFIXES} ex:A rdfs:subClassOf ex:B . ex:p a owl:ObjectProperty, owl:TransitiveProperty ."
    tab.press("Store", drop(page, f"{name}.ttl", content))
    page.get_by_role("link", name="Reading report").click()
    expect(tab.card("Weakened and ignored axioms").get_by_role("listitem")).to_have_text(re.compile("ex:p.*ignored"))
    tab.press("Download")
    offered = tab.dialog.locator("option").evaluate_all("options => options.map(option => option.value)")
    assert offered == list(formats.WRITABLE)
    file = tab.downloaded(lambda: tab.confirm("Download", Syntax="rdfxml"))
    assert b"<rdf:RDF" in file and Ontology.read(file).constraints == ["ex:A SubClassOf ex:B"]
    tab.open()
    tab.press("Drop", page.get_by_role("row").filter(has_text=name))
    tab.confirm("Drop")
    assert name not in tab.server.names()
    page.get_by_role("link", name="Its history").click()
    tab.press("Restore")
    tab.confirm("Restore")
    assert name in tab.server.names()


def test_a_broken_upload_shows_the_message_and_keeps_what_was_typed(tab):
    tab.refusals.append(400)
    form = drop(tab.open(), "broken.ttl", f"{PREFIXES} ex:A rdfs:subClassOf .")
    form.get_by_label("Message").fill("a long message")
    tab.press("Store", form)
    expect(form.get_by_role("alert")).to_contain_text(re.compile(r"broken\.ttl.*3"))
    expect(form.get_by_label("Message")).to_have_value("a long message")
    assert "broken" not in tab.server.names()


# One ontology


def test_a_term_is_found_explained_and_drawn_and_back_returns(tab):
    page = tab.open("terms", graph="labels")
    page.get_by_label("Search terms").fill("solo")
    expect(page.get_by_role("treeitem")).to_have_count(1)
    tab.row("mo:SoloMusicArtist").click()
    expect(tab.lines("Stated")).to_have_text(["solo artist SubClassOf music artist", "solo artist SubClassOf person"])
    entailed = tab.card("Entailed").get_by_role("listitem").filter(has_text="DisjointWith organisation")
    tab.press("why?", entailed)
    expect(entailed.locator(".chain li")).to_have_text(["solo artist SubClassOf person", re.compile("DisjointWith")])
    tab.card("Constraint graph").get_by_role("link", name="empty, rank 0").click()
    expect(tab.card("Term")).to_contain_text("OnePersonLabel")
    expect(tab.card("Constraint graph")).to_contain_text("empty, rank 1")
    page.go_back()
    expect(tab.card("Term")).to_contain_text("SoloMusicArtist")


def test_the_table_switches_between_labels_curies_and_iris(tab):
    page = tab.open("constraints", graph="music")
    page.get_by_label("Filter").fill("record")
    cells, mo = page.locator("td .constraint"), "http://purl.org/ontology/mo/"
    expect(cells).to_have_text(["record label", "SubClassOf corporate body"])
    tab.press("CURIEs")
    expect(cells).to_have_text(["mo:Label", "SubClassOf mo:CorporateBody"])
    tab.press("IRIs")
    page.reload()
    expect(cells).to_have_text([f"{mo}Label", f"SubClassOf {mo}CorporateBody"])


def test_a_wide_tree_comes_by_pages_and_still_shows_the_selection(tab, own_graph):
    name = own_graph(PREFIXES + "".join(f"ex:C{n:03} rdfs:subClassOf ex:Top . " for n in range(250)))
    page = tab.open("terms", graph=name, term="ex:C240")
    expect(page.get_by_role("treeitem", selected=True)).to_have_text("ex:C240")
    expect(tab.row("ex:C150")).to_have_count(0)
    page.get_by_text("Show more (150)").click()
    expect(tab.row("ex:C150")).to_be_attached()
    page.get_by_role("link", name="Constraints").click()
    tab.press("Next")
    expect(page.locator(".pager")).to_contain_text("51–100 of 250")


def test_the_tree_is_worked_by_keyboard(tab):
    page = tab.open("terms", graph="labels")
    expect(tab.row("foaf:Group")).to_be_visible()
    for key in ("/", "ArrowDown", "ArrowDown", "ArrowRight"):
        page.keyboard.press(key)
    expect(tab.row("mo:MusicGroup")).to_be_visible()
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(tab.card("Term")).to_contain_text("music group")
    expect(page.get_by_role("treeitem", selected=True).first).to_be_focused()


# Operations


def test_a_new_row_of_the_table_of_verbs_is_offered(tab):
    rows = tab.server.http.get("/operations").json()
    new = next(row for row in rows if row["name"] == "select") | {"name": "widen", "summary": "a wider ontology"}
    tab.page.route("**/operations", lambda route: route.fulfill(json=[*rows, new]))
    page = tab.open("operations", call=json.dumps({"operation": "widen", "operands": ["agents"]}))
    expect(page.get_by_text("A wider ontology.")).to_be_visible()
    expect(page.get_by_text("Write a constraint")).to_be_visible()


def test_a_result_follows_the_ticks_and_is_saved_and_logged(tab, own_graph):
    page, name = tab.open("operations"), own_graph()
    tab.press("Union")
    page.get_by_label("Operand 2", exact=True).select_option("music")
    expect(tab.card("The same in SPARQL")).to_contain_text("lw:union(lwg:agents, lwg:music)")
    tab.press("Use as operand")
    rows = tab.card("Result").locator("tbody tr")
    for text, term in (("record", "mo:Label"), ("solo", "mo:SoloMusicArtist")):
        page.get_by_label("Search terms").fill(text)
        tab.row(term).click()
    expect(rows).to_have_text([re.compile("solo artist.*DisjointWith record label")])
    tab.press("why?")
    expect(rows.locator(".chain li")).to_have_count(4)
    page.reload()
    assert len(Ontology.read(tab.downloaded(lambda: (tab.press("Download"), tab.confirm("Download")))).terms) == 2
    tab.press("Save")
    tab.confirm("Save", Name=name)
    assert stored(tab.server, name).constraints == ["mo:SoloMusicArtist DisjointWith mo:Label"]
    steps = [re.compile(text) for text in (f"Saved as {name}", "Downloaded", r"union\(agents, music\)")]
    expect(tab.card("Steps").get_by_role("listitem")).to_have_text(steps)
    tab.press("Untick mo:Label")
    expect(tab.card("Result")).to_contain_text("No constraints")


def test_a_result_shows_its_warnings_and_a_bad_line_its_error(tab):
    tab.refusals.append(400)
    page = tab.open("operations", call=json.dumps({"operation": "select", "operands": ["agents"]}))
    text = page.get_by_role("combobox", name="Constraints")
    text.fill("foaf:Person SubClassOf")
    expect(page.get_by_role("alert")).to_be_visible()
    text.press_sequentially(" orga")
    page.get_by_role("option", name="foaf:Organization").click()
    expect(page.locator(".note.warn")).to_contain_text("empty in the result")


def test_the_shown_sparql_and_command_give_the_same_result(tab, own_graph, tmp_path):
    odd = "<http://example.org/it's/$(touch%20x);&>"
    label = """say \\"$HOME\\" `id` \\\\"""
    name = own_graph(f'{PREFIXES} {odd} rdfs:subClassOf ex:B . ex:B rdfs:subClassOf ex:C ; rdfs:label "{label}" .')
    odd_name = f"-{name}'$x"
    tab.server.put(odd_name, f"{PREFIXES} ex:C rdfs:subClassOf ex:D . ex:D rdfs:subClassOf ex:E .").raise_for_status()
    quoted = """'say "$HOME" `id` \\\\'"""
    added = {"operation": "select", "operands": [f"{name}@1"], "constraints": [f"{quoted} SubClassOf ex:New"]}
    renamed = {"operation": "rename", "operands": [odd_name], "map": [["ex:E", "<http://example.org/e's>"]]}
    both = {"operation": "union", "operands": [added, renamed]}
    call = {"operation": "project", "operands": [both], "terms": [odd, "ex:New", "<http://example.org/e's>"]}
    tab.open("operations", call=json.dumps(call))
    expect(tab.card("Result").locator("tbody tr")).to_have_count(2)
    query, command = (tab.card(f"The same {how}").locator("pre").inner_text() for how in ("in SPARQL", "as a command"))
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    run = subprocess.run(["bash", "-c", command], capture_output=True, env=environment(PATH=path), cwd=tmp_path)
    assert run.returncode == 0 and not list(tmp_path.iterdir()), run.stderr
    wanted = Ontology.from_text([f"{odd} SubClassOf <http://example.org/{end}>" for end in ("New", "e's")])
    assert Ontology.read(run.stdout).equivalent(wanted)
    assert Ontology.read(tab.server.query(query).raise_for_status().content).equivalent(wanted)
    tab.server.http.delete("/store", params={"graph": odd_name})


# History


def test_revisions_are_compared_tagged_and_restored(tab, own_graph):
    name = own_graph("phones-v1", "phones-v2")
    page = tab.open("history", graph=name)
    expect(tab.lines("Gained")).to_have_text(["mobile call SubClassOf call"])
    page.get_by_label("From revision 2").check()
    page.get_by_label("To revision 1").check()
    expect(tab.lines("Lost")).to_have_text(["mobile call SubClassOf call"])
    first = page.get_by_role("row").filter(has_text="Revision 1")
    tab.press("Tag", first)
    tab.dialog.get_by_role("textbox").fill("old")
    tab.confirm("Tag")
    expect(first.locator(".badge")).to_have_text("old")
    tab.press("Restore", first)
    tab.confirm("Restore")
    expect(page.get_by_role("row").filter(has_text="present")).to_contain_text("Revision 3")
    assert stored(tab.server, name).equivalent(Ontology.read(EXAMPLES / "phones-v1.ttl"))


# Check and repair


def test_a_repair_is_chosen_previewed_and_saved(tab, own_graph):
    page, name = tab.open("check", graph="labels"), own_graph()
    expect(tab.card("Root causes").locator("summary")).to_have_text([re.compile("one-person label.*rank 0")])
    expect(tab.card("Root causes").locator(".chain li")).to_have_count(6)
    expect(tab.card("Empty as a consequence").locator("summary")).to_have_text([re.compile("bedroom label.*rank 1")])
    page.get_by_label("Drop one-person label SubClassOf solo artist").check()
    expect(tab.card("Lost")).to_contain_text("one-person label SubClassOf owl:Nothing")
    tab.press("Save the repair")
    tab.confirm("Save", Name=name)
    expect(page.get_by_role("heading", name="No term is empty")).to_be_visible()
    assert stored(tab.server, name).implies("mo:BedroomLabel SubClassOf mo:Label")


# The editor


def test_edits_are_reasoned_about_and_saved_as_one_revision(tab, own_graph):
    name = own_graph("agents")
    page = tab.open("edit", graph=name)
    create(tab, "object property", "foaf:employs", Parent="")
    page.get_by_label("irreflexive").check()
    add(tab, "Range", "foaf:Person")
    create(tab, "class", "foaf:Firm", Label="firm")
    parents = page.get_by_label("Add to Parents")
    parents.press_sequentially("organi")
    page.get_by_role("option", name="foaf:Organization").wait_for()
    for key in ("ArrowDown", "Enter", "Enter"):
        parents.press(key)
    expect(tab.button("Remove foaf:Organization")).to_be_visible()
    add(tab, "Parents", "foaf:employs min 1 foaf:Person")
    tab.press("Change foaf:employs min 1 foaf:Person")
    tab.dialog.get_by_role("combobox").fill("foaf:employs min 2")
    tab.confirm("Change")
    tab.press("Classify")
    expect(page.get_by_label("Hierarchy")).to_contain_text(re.compile("organisation +firm"))
    create(tab, "individual", "foaf:acme")
    add(tab, "Values and annotations", 'foaf:name "Acme"')
    tab.press("Check consistency")
    expect(tab.card("Reasoner").get_by_role("alert")).to_have_text("Inconsistent")
    tab.press('Remove foaf:name "Acme"')
    tab.press("Classes")
    tab.row("foaf:Group").click()
    expect(tab.card("Term").get_by_label("Label")).to_have_value("group")
    tab.press("Remove")
    tab.confirm("Remove")
    expect(tab.row("foaf:Group")).to_have_count(0)
    page.get_by_label("Message").fill("Firms")
    tab.press("Save")
    expect(page.locator(".title")).to_contain_text("revision 2")
    expect(tab.card("Unsaved edits")).to_contain_text("None yet")
    saved = stored(tab.server, name)
    assert saved.implies("foaf:Firm SubClassOf foaf:employs min 2") and saved.implies("foaf:Firm SubClassOf Agent")
    assert "http://xmlns.com/foaf/0.1/Group" not in saved.terms
    assert all(word in saved.serialize() for word in ("IrreflexiveProperty", "foaf:acme", "Whoever"))


def test_edits_outlast_an_error_another_writer_and_a_reload(tab, own_graph):
    tab.refusals += [400, 412]
    name = own_graph("phones-v1")
    page = tab.open("edit", graph=name, term="ph:Phone")
    box = page.get_by_label("Add to Disjoint with")
    box.fill("ph:Cal ")
    box.press("Enter")
    expect(tab.card("Disjoint with").get_by_role("alert")).to_contain_text("did you mean ph:Call?")
    expect(box).to_have_value("ph:Cal ")
    add(tab, "Disjoint with", "ph:Call")
    tab.server.put(name, EXAMPLES / "phones-v2.ttl")
    tab.press("Save")
    expect(page.get_by_role("alert")).to_contain_text("Another writer came first")
    page.reload()
    tab.press("Put my edits on top")
    expect(page.get_by_role("alert")).to_have_count(0)
    tab.press("Save")
    expect(page.locator(".title")).to_contain_text("revision 3")
    assert stored(tab.server, name).implies("ph:MobileCall DisjointWith ph:Phone")


def test_an_ontology_is_begun_from_nothing(tab, own_graph):
    page, name = tab.open(), own_graph()
    tab.press("New ontology")
    tab.confirm("Create", Name=name, Ontology="http://example.org/zoo")
    create(tab, "class", ":Animal")
    create(tab, "class", ":Cat")
    tab.press("Save")
    expect(page.locator(".title")).to_contain_text("revision 2")
    assert stored(tab.server, name).implies("<http://example.org/zoo#Cat> SubClassOf Animal")


# SPARQL


def test_every_example_query_runs_and_is_highlighted(tab):
    page = tab.open("sparql")
    expect(page.locator(".token-function")).to_have_text("lw:union")
    for example in tab.card("Examples").get_by_role("link").all():
        example.click()
        expect(tab.card("Results")).to_have_count(0)
        tab.press("Run")
        expect(tab.card("Results").locator("tbody tr").first).to_be_visible()
    assert tab.downloaded(lambda: tab.press("Download CSV")).startswith(b"graph,triples")


def test_a_broken_query_shows_the_message_and_keeps_the_text(tab):
    tab.refusals.append(400)
    page, text = tab.open("sparql"), "SELECT ?s WHERE { ?s ?p }"
    editor = page.get_by_role("textbox", name="Query")
    editor.fill(text)
    editor.press("Control+Enter")
    expect(page.get_by_role("alert")).to_have_text(tab.server.query(text).text.strip())
    page.reload()
    expect(editor).to_have_value(text)


# Manners


def test_markup_in_an_ontology_stays_text_in_every_view(tab, own_graph):
    name = own_graph("agents", WITH_MARKUP)
    tab.page.on("dialog", lambda dialog: (tab.faults.append("a script ran"), dialog.dismiss()))
    views = [(view, {"graph": name}) for view in ("constraints", "check", "report", "history")]
    views += [
        (view, {"graph": name, "term": term})
        for term in ("ex:A", "<javascript:alert(3)>")
        for view in ("terms", "edit")
    ]
    views += [("operations", {"call": json.dumps({"operation": "minimize", "operands": [name]})})]
    views += [("sparql", {"query": f"SELECT * {{ GRAPH lwg:{name} {{ ?s ?p ?o }} }}"})]
    for view, parameters in views:
        page = tab.open(view, **parameters)
        expect(page).to_have_title(re.compile(view, re.IGNORECASE))
        if view == "sparql":
            tab.press("Run")
        expect(page.locator("main")).to_contain_text(MARKUP if view != "edit" else parameters["term"])
        expect(page.locator("main [aria-busy]")).to_have_count(0)
        if view == "terms":
            expect(page.locator(".drawing .concept").filter(has_text="<img")).to_have_count(1)
        foreign = "a:not([href^='#/'], [href^=http], [href^='pub/'])"
        expect(page.locator(f"main :is(img, script, b, [onerror], {foreign})")).to_have_count(0)


def test_a_write_asks_for_the_token(tabs, tmp_path):
    with Server(tmp_path, token="secret") as server:
        tab = tabs(server)
        tab.press("Store", drop(tab.open(), "small.ttl", f"{PREFIXES} ex:A a owl:Class ."))
        tab.dialog.get_by_label("Token").fill("wrong")
        tab.press("Continue")
        expect(tab.dialog.get_by_role("alert")).to_contain_text("refuses")
        tab.confirm("Continue", Token="secret")
        expect(tab.page.get_by_role("heading", name="Stored small")).to_be_visible()
        assert server.names() == ["small"]


def test_a_read_only_server_is_offered_no_write(tabs, tmp_path):
    with Server(tmp_path, "--demo", "--read-only", env={"BROWSER": "true"}) as server:
        tab = tabs(server)
        writes = tab.page.locator("button, a").filter(has_text=re.compile("^(Choose|New|Drop|Edit|Restore|Tag|Save)"))
        for view, parameters in (
            ("", {}),
            ("history", {"graph": "phones"}),
            ("operations", {"call": '{"operation": "union"}'}),
            ("check", {"graph": "labels", "repair": 1}),
        ):
            page = tab.open(view, **parameters)
            expect(page).to_have_title(re.compile(view or "Ontologies", re.IGNORECASE))
            expect(tab.button("Download").nth(int(view == "check"))).to_be_visible()
            expect(writes).to_have_count(0)
        expect(page.locator("#bar")).to_contain_text("Read-only")


def test_each_view_fits_a_narrow_window_and_follows_the_theme(tabs, demo):
    tab = tabs(demo, viewport={"width": 375, "height": 700}, color_scheme="dark")
    for view in (
        "",
        "terms",
        "constraints",
        "check",
        "report",
        "history",
        "edit",
        "operations",
        "alignments",
        "sparql",
    ):
        pair = {"first": "agents", "second": "apo"}
        page = tab.open(view, graph="labels", term="mo:Label", repair=1, call='{"operation": "union"}', **pair)
        expect(page).to_have_title(re.compile(view or "Ontologies", re.IGNORECASE))
        expect(page.locator("main [aria-busy]")).to_have_count(0)
        assert page.evaluate("() => document.documentElement.scrollWidth") <= 375, view
    expect(page.locator("body")).to_have_css("background-color", "rgb(17, 19, 24)")
    tab.press("Light or dark")
    expect(page.locator("body")).to_have_css("background-color", "rgb(246, 247, 249)")


def test_long_work_shows_progress_and_a_late_answer_is_dropped(tab):
    page, held = tab.open("operations", call='{"operation": "union", "operands": ["agents", "music"]}'), []
    expect(tab.card("The same in SPARQL")).to_contain_text("lw:union")
    page.route("**/browse/constraints", lambda route: held.append(route), times=1)
    tab.press("Intersect")
    expect(page.locator("#progress")).to_contain_text("Working")
    with page.expect_event("requestfailed"):
        tab.press("Difference")
    expect(tab.card("The same in SPARQL")).to_contain_text("lw:difference")
    expect(page.locator("#progress")).to_be_hidden()


def test_a_bad_link_says_what_is_wrong(tab):
    tab.refusals.append(404)
    for view, parameters, told in (
        ("terms", {"graph": "musik"}, "Did you mean music?"),
        ("../nowhere", {}, "no view"),
        ("operations", {"call": '{"operation": "uni'}, "cut short"),
    ):
        expect(tab.open(view, **parameters).get_by_role("alert")).to_contain_text(told)
