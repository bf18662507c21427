"""In a real browser: the review of an alignment, and what a revision breaks in the other graphs."""

import re

import pytest

from lwonto_store.operations.alignment import Alignment
from tests.server.workbench.browser import PREFIXES

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

ONE = f"""{PREFIXES} @prefix a: <http://example.org/a#> .
a:Person owl:disjointWith a:Paper . a:Author rdfs:subClassOf a:Person . a:Review a owl:Class ."""
OTHER = f"""{PREFIXES} @prefix b: <http://example.org/b#> .
b:Author rdfs:subClassOf b:Paper . b:Review a owl:Class ."""
TABLE = """#curie_map:
#  a: http://example.org/a#
#  b: http://example.org/b#
subject_id\tpredicate_id\tobject_id\tmapping_justification\tconfidence\tauthor_label
a:Paper\tskos:exactMatch\tb:Paper\tsemapv:LexicalMatching\t0.9\tfirst
a:Review\tskos:exactMatch\tb:Review\tsemapv:LexicalMatching\t0.5\tsecond
a:Author\tskos:exactMatch\tb:Author\tsemapv:LexicalMatching\t0.8\tthird
"""


def cell(tab, name):
    return tab.page.locator(".cells > li").filter(has=tab.page.locator(".title", has_text=f"a:{name} = b:{name}"))


def test_a_table_is_reviewed_with_its_clashes_first_and_downloaded_with_its_own_columns(tab, own_graph):
    first, second = own_graph(ONE), own_graph(OTHER)
    page = tab.open("alignments", first=first)
    page.get_by_label("Second graph").select_option(second)
    expect(tab.card("Cells")).to_be_visible()
    page.get_by_label("Cells file").set_input_files(
        {"name": "x.tsv", "mimeType": "text/plain", "buffer": TABLE.encode()}
    )
    expect(page.locator(".cells .badge[title=Confidence]")).to_have_text(["0.80", "0.50", "0.90"])
    why = cell(tab, "Author").locator(".why")
    expect(why).to_contain_text(re.compile("owl:Nothing.*a:Paper = b:Paper.*b:Author SubClassOf b:Paper", re.DOTALL))
    tab.press("Accept", cell(tab, "Author"))
    expect(cell(tab, "Paper").locator(".why")).to_contain_text("a:Author = b:Author")
    expect(why).to_have_count(0)
    tab.press("Accept", cell(tab, "Paper"))
    expect(page.get_by_role("alert")).to_contain_text("1 accepted cell clashes")
    tab.press("Reject", cell(tab, "Paper"))
    page.reload()
    expect(page.get_by_text("No cell clashes")).to_be_visible()
    expect(tab.card("Cells")).to_contain_text("2 of 3 cells stay")
    saved = tab.downloaded(lambda: tab.press("Download SSSOM")).decode()
    assert saved.splitlines() == [line for line in TABLE.splitlines() if not line.startswith("a:Paper")]


def test_a_match_is_reviewed_and_saved_as_a_graph_that_is_coherent(tab, own_graph):
    first, second, name = own_graph(ONE), own_graph(OTHER), own_graph()
    page = tab.open("alignments", first=first, second=second)
    expect(page.get_by_text("1 cell clashes")).to_be_visible()
    held = []
    page.route("**/browse/clashes", lambda route: held.append(route), times=1)
    with page.expect_request("**/browse/clashes"):
        tab.press("Reject", cell(tab, "Review"))
    expect(tab.button("Save")).to_be_disabled()
    held[0].continue_()
    table = Alignment.read(tab.downloaded(lambda: tab.press("Download SSSOM")))
    tab.press("Save")
    tab.confirm("Save", Name=name)
    graph = Alignment.read(tab.server.http.get("/store", params={"graph": name}).content)
    assert graph.cells == table.cells and len(graph.cells) == 1 and "Review" not in graph.cells[0].first
    assert tab.server.call("check", operands=[first, second], map=name, format="json").json()["coherent"]
    tab.open("alignments", first=first, second=second, map=name)
    expect(tab.card("Cells")).to_contain_text("1 of 1 cell")


def test_only_the_cells_that_were_shown_are_saved_though_a_graph_has_changed_since(tab, own_graph):
    first = own_graph(ONE)
    tab.open("alignments", first=first, second=own_graph(f"{OTHER} b:Topic a owl:Class ."))
    expect(tab.card("Cells")).to_contain_text("2 of 3 cells stay")
    tab.server.put(first, f"{ONE} a:Topic a owl:Class .").raise_for_status()
    assert b"Topic" not in tab.downloaded(lambda: tab.press("Download SSSOM"))


def test_the_decisions_of_two_tabs_both_outlast_them(tab, own_graph):
    graphs, others = {"first": own_graph(ONE), "second": own_graph(OTHER)}, [tab.beside(), tab.beside()]
    for other in others:
        other.open("alignments", **graphs)
        expect(other.card("Cells")).to_contain_text("2 of 3 cells stay")
    for other, name in zip(others, ("Review", "Author"), strict=True):
        other.press("Reject", cell(other, name))
        other.page.close()
    tab.open("alignments", **graphs)
    expect(tab.card("Cells").get_by_role("button", name="Reject", pressed=True)).to_have_count(2)


def test_a_table_loses_no_letter_to_its_encoding(tab, own_graph):
    page, text = tab.open("alignments", first=own_graph(ONE), second=own_graph(OTHER)), TABLE.replace("second", "Zoë")
    file = {"name": "x.tsv", "mimeType": "text/plain"}
    page.get_by_label("Cells file").set_input_files(file | {"buffer": text.encode("latin-1")})
    expect(page.get_by_role("alert")).to_contain_text("x.tsv is not text in UTF-8")
    page.get_by_label("Cells file").set_input_files(file | {"buffer": text.encode("utf-16")})
    expect(page.locator(".cells")).to_contain_text("0.50")
    assert "Zoë" in tab.downloaded(lambda: tab.press("Download SSSOM")).decode()


def test_a_comparison_shows_which_stored_graphs_the_new_revision_breaks(tab, own_graph):
    start = f"{PREFIXES} @prefix z: <http://example.org/impact#> ."
    name = own_graph(f"{start} z:Cat a owl:Class . z:Dog a owl:Class .", f"{start} z:Dog a owl:Class .")
    cats, dogs = own_graph(f"{start} ex:tom a z:Cat ."), own_graph(f"{start} ex:rex a z:Dog .")
    page = tab.open("history", graph=name)
    effect = tab.card("Effect on the other graphs")
    expect(effect).to_contain_text(re.compile(f"breaks 1.*{cats}.*z:Cat.*ex:tom", re.DOTALL))
    expect(effect).not_to_contain_text(dogs)
    page.get_by_label("From revision 2").check()
    page.get_by_label("To revision 1").check()
    expect(effect).to_contain_text("breaks none")
