"""A report, the workbench's routes and a published page describe a term alike."""

import re

import pytest

from lwonto_store import OntologyStore
from tests.fixtures import lwonto
from tests.publishing.site_samples import PREFIXES, Page
from tests.server.running import Server

HEAD = f"""{PREFIXES} @prefix : <https://example.org/cars#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
    @prefix obo: <http://purl.obolibrary.org/obo/> . <https://example.org/cars> a owl:Ontology .
    :Cart a owl:Class . :Coach a owl:Class . :Gig a owl:Class . :Van a owl:Class .
"""
NEW = f"""{HEAD}
    :Car a owl:Class ; rdfs:label "Automobile", "Wagen"@de ; skos:prefLabel "Car"@en ;
        dct:description "Sold since 1886." ; skos:definition "A road vehicle with a motor." .
    :Bus a owl:Class ; rdfs:label "Autobus"@fr, "Omnibus"@de .
    :Cab a owl:Class ; rdfs:label " " ; skos:prefLabel "Taxi" .
    :Cart owl:deprecated true ; obo:IAO_0100001 "Van" .
    :Coach a owl:DeprecatedClass .
    :Gig dct:isReplacedBy :Car .
    :Van owl:deprecated false .
"""
TERMS = ["Bus", "Cab", "Car", "Cart", "Coach", "Gig", "Van"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cars")
    (folder / "old.ttl").write_text(HEAD)
    (folder / "new.ttl").write_text(NEW)
    with OntologyStore(folder / "store") as store:
        store.load(NEW.encode(), "cars")
    return folder


@pytest.fixture(scope="module")
def http(folder):
    with Server(folder) as server:
        yield server.http


def report(folder):
    return lwonto("diff", folder / "old.ttl", folder / "new.ttl").out


def browsed(http, term, operand="cars", **more):
    return http.post("/browse/term", json={"operands": [operand], "term": f":{term}", **more}).json()


def page(http, term, language="en"):
    return http.get(f"/pub/cars/{term}?lang={language}", headers={"Accept": "text/html"}).text


@pytest.mark.parametrize(("term", "label"), [("Car", "Car"), ("Cab", "Taxi")])
def test_a_term_has_one_preferred_label(folder, http, term, label):
    in_report = re.search(rf"\+ :{term}(?: '(.*)')?\n", report(folder))[1]
    on_page = re.search("<h1>(.*)</h1>", page(http, term))[1]
    assert (in_report, browsed(http, term)["label"], on_page) == (label, label, label)


def test_a_reader_of_another_language_gets_one_label_too(http):
    for language, label in (("de-CH", "Wagen"), ("fr", "Automobile"), ("it", "Car")):
        assert browsed(http, "Car", languages=[language])["label"] == label
        assert f"<h1>{label}</h1>" in page(http, "Car", language)


@pytest.mark.parametrize("operand", ["cars", {"operation": "minimize", "operands": ["cars"]}])
def test_the_same_terms_are_obsolete(folder, http, operand):
    in_report = re.findall(r"! :(\w+)", report(folder))
    in_workbench = [term for term in TERMS if browsed(http, term, operand)["deprecated"]]
    on_pages = [term for term in TERMS if ">obsolete</span>" in page(http, term)]
    assert in_report == in_workbench == on_pages == ["Cart", "Coach", "Gig"]


def test_the_definition_comes_before_a_description(http):
    texts = ["A road vehicle with a motor.", "Sold since 1886."]
    assert browsed(http, "Car")["comments"] == texts
    assert sorted(texts, key=Page(page(http, "Car")).entries["Car"].index) == texts


def test_a_successor_in_a_literal_is_the_same_term_everywhere(folder, http):
    assert "! :Cart\n      replaced by :Van\n" in report(folder)
    assert ":Cart is obsolete, and is replaced by :Van" in lwonto("project", folder / "new.ttl", "--term", "Cart").err
    assert "/pub/cars/Van?lang=en" in Page(page(http, "Cart")).links
