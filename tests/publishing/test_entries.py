"""What a term's entry shows, and where its links lead: the same on the front page, on its own page and on a site."""

import pytest

from lwonto_store import OntologyStore, publish
from tests.publishing.site_samples import PREFIXES, Page
from tests.server.running import Server

HTML = {"Accept": "text/html", "Accept-Language": "en-GB,en;q=0.9"}
RIVALS = [f":Bun{number}" for number in range(12)]
MENU = f"""{PREFIXES} @prefix : <https://example.org/menu#> .
<https://example.org/menu> a owl:Ontology .
:Cheese a owl:Class ; rdfs:label "Queijo"@pt .
:Toast a owl:Class ; rdfs:label "Torrada"@pt ; owl:disjointWith :Soup ; rdfs:subClassOf :Dish ,
    [ a owl:Restriction ; owl:onProperty :with ; owl:allValuesFrom [ a owl:Class ; owl:unionOf (:Cheese :Ham) ] ] .
:Soup a owl:Class ; owl:disjointWith :Toast .
{" ".join(f"{each} a owl:Class ; owl:disjointWith :Toast ." for each in RIVALS)}
"""
GONE = ":Gruel a owl:Class ."


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("entries")
    with OntologyStore(folder / "store") as store:
        store.load((MENU + GONE).encode(), "menu", tag="0.97")
        store.load(MENU.encode(), "menu", tag="0.99")
        store.load(MENU.encode(), "https://example.org/odd", tag='a"\\ü')
        publish("menu", folder / "whole", store=store)
        publish("menu", folder / "split", store=store, split_above=0)
    with Server(folder) as running:
        yield running


def page(server, path, **headers):
    return Page(server.http.get(path, headers=HTML | headers).raise_for_status().text)


@pytest.mark.parametrize("term", ["Toast", "Soup", "Bun3", "Cheese", "with"])
def test_the_front_page_and_the_terms_own_page_agree(server, term):
    assert page(server, "/pub/menu").entries[term] == page(server, f"/pub/menu/{term}").entries[term]


def test_parents_and_restrictions_come_before_disjointness_wherever_that_is_stated(server):
    axioms = page(server, "/pub/menu/Toast").entries["Toast"].partition("axioms")[2].partition("Drawing")[0]
    first = axioms.split(" Toast ")[1:4]
    assert first == [
        "SubClassOf Dish",
        "SubClassOf with only (Cheese or Ham)",
        "DisjointWith Bun0",
    ]
    assert axioms.count("DisjointWith") == len(RIVALS) + 1 and "what follows" not in axioms


def test_a_term_inside_an_expression_is_told_its_uses(server):
    assert "used in Toast SubClassOf with only (Cheese or Ham)" in page(server, "/pub/menu/Cheese").entries["Cheese"]


def test_a_label_in_a_foreign_language_gives_way_to_the_local_name(server):
    assert page(server, "/pub/menu/Cheese").entries["Cheese"].startswith("Cheese")
    assert page(server, "/pub/menu/Cheese", **{"Accept-Language": "pt-BR"}).entries["Cheese"].startswith("Queijo")


def test_the_latest_release_is_linked_at_the_same_term(server):
    assert "/pub/menu@0.99/Toast" in page(server, "/pub/menu@0.97/Toast").links
    assert "0.99, which does not have this term" in page(server, "/pub/menu@0.97/Gruel").text
    assert (
        "../../0.99/terms/Toast.html" in Page((server.store.parent / "split/0.97/terms/Toast.html").read_text()).links
    )


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("menu@0.97?format=turtle", "menu-0.97.ttl"),
        ("menu?format=rdfxml", "menu-0.99.rdf"),
        ("menu@0.97/Toast?format=jsonld", "menu-0.97-Toast.jsonld"),
        ("https%3A%2F%2Fexample.org%2Fodd?format=turtle", "odd-a_.ttl"),
    ],
)
def test_a_download_is_named_for_its_release(server, path, name):
    assert server.http.get(f"/pub/{path}").headers["content-disposition"] == f'attachment; filename="{name}"'


def test_a_site_names_its_downloads_too(server):
    assert 'download="menu-0.97.ttl"' in (server.store.parent / "whole/0.97/index.html").read_text()


@pytest.mark.parametrize("path", ["/pub", "/pub/"])
def test_pub_lists_each_ontology_with_its_latest_release(server, path):
    listed = page(server, path)
    assert "menu 0.99" in listed.text and len(listed.links) == 2
    assert all(server.http.get(link).status_code == 200 for link in listed.links)
