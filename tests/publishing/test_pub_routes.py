"""/pub, on a real server."""

import time
from email.utils import formatdate

import pytest
import rdflib
from rdflib.compare import isomorphic

from lwonto_store import OntologyStore
from tests.publishing.site_samples import ODD, ZOO, Page, zoo
from tests.server.running import Server

HTML = {"Accept": "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}


@pytest.fixture(scope="module")
def http(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pub")
    with OntologyStore(folder / "store") as store:
        store.load(zoo(1), "zoo", tag="v1")
        time.sleep(1.1)  # An HTTP date has whole seconds.
        store.load(zoo(2), "zoo", tag="v2")
        store.load(zoo(3), "zoo")
        store.load(ODD, "https://example.org/odd", tag='a/b"<ü>')
        store.load(zoo(1), "draft")
        for number, said in enumerate(["rdfs:comment 1", 'dct:issued "2019-03-04"', 'dct:issued "2021-05-06"'], 1):
            store.load(zoo(number) + f"<{ZOO}> {said} .".encode(), "old", tag=f"v{number}")
        store.load(zoo(1), "plain", unversioned=True)
    with Server(folder) as server:
        yield server.http


@pytest.mark.parametrize(
    "type_", ["text/turtle", "application/rdf+xml", "application/ld+json", "application/n-triples"]
)
def test_a_name_gives_the_latest_tagged_revision_in_the_syntax_asked_for(http, type_):
    response = http.get("/pub/zoo", headers={"Accept": type_})
    assert response.headers["content-type"].startswith(type_)
    assert isomorphic(rdflib.Graph().parse(data=response.text, format=type_), rdflib.Graph().parse(data=zoo(2)))


@pytest.mark.parametrize("name", ["draft", "plain"])
def test_a_graph_without_tags_gives_its_present_triples(http, name):
    assert "Comment 1." in http.get(f"/pub/{name}").text
    assert "Comment 1." in Page(http.get(f"/pub/{name}/Cat", headers=HTML).text).text


def test_a_term_has_its_own_triples_with_their_blank_nodes(http):
    graph = rdflib.Graph().parse(data=http.get("/pub/zoo@v1/Cat").text)
    assert {each for each in graph.subjects() if isinstance(each, rdflib.URIRef)} == {rdflib.URIRef(ZOO + "#Cat")}
    assert len(graph) == 14


def test_a_terms_page_says_what_its_entry_on_the_front_page_says(http):
    front = Page(http.get("/pub/zoo", headers=HTML).text)
    for slug, text in front.entries.items():
        assert Page(http.get(f"/pub/zoo/{slug}", headers=HTML).text).entries == {slug: text}
    for part in ("added in v1, changed in v2", "Comment 2.", "Seen at the gate.", "cat DisjointWith plant"):
        assert part in front.entries["Cat"]
    assert "added in v2" in front.entries["Lion"]


def test_the_page_is_in_the_readers_language(http):
    german = http.get("/pub/zoo/Cat", headers=HTML | {"Accept-Language": "fr, en;q=0.5, de-CH;q=0.8"})
    assert german.headers["content-language"] == "de" and "<h1>Katze</h1>" in german.text
    english = http.get("/pub/zoo/Cat?lang=en", headers=HTML | {"Accept-Language": "de"})
    assert "<h1>cat</h1>" in english.text and english.headers["etag"] != german.headers["etag"]


def test_each_representation_has_an_etag_that_gives_304(http):
    page, turtle = http.get("/pub/zoo", headers=HTML), http.get("/pub/zoo")
    assert page.headers["vary"] == "Accept, Accept-Language, Accept-Datetime"
    again = http.get("/pub/zoo", headers=HTML | {"If-None-Match": "W/" + page.headers["etag"]})
    assert again.status_code == 304 and again.headers["cache-control"] == page.headers["cache-control"]
    assert http.get("/pub/zoo", headers=HTML | {"If-None-Match": turtle.headers["etag"]}).status_code == 200


def test_links_lead_from_version_to_version(http):
    first, second = http.head("/pub/zoo@v1"), http.head("/pub/zoo@v2")
    assert first.links["successor-version"]["url"].endswith("/pub/zoo@v2") and "predecessor-version" not in first.links
    assert second.links["predecessor-version"]["url"].endswith("/pub/zoo@v1")
    assert http.get(first.links["timemap version-history"]["url"]).text.count('rel="memento"') == 2


def test_accept_datetime_gives_the_release_of_that_time(http):
    first = http.get("/pub/zoo@v1").headers["memento-datetime"]
    for date, tag in ((first, "v1"), (formatdate(0, usegmt=True), "v1"), (formatdate(4e9, usegmt=True), "v2")):
        response = http.get("/pub/zoo", headers={"Accept-Datetime": date})
        assert response.headers["content-location"] == f"/pub/zoo@{tag}" and f"Comment {tag[1]}." in response.text
    assert "memento-datetime" not in http.get("/pub/zoo").headers


def test_a_release_that_was_stored_late_has_the_date_of_its_header(http):
    response = http.get("/pub/old", headers={"Accept-Datetime": "Wed, 01 Jan 2020 00:00:00 GMT"})
    assert response.headers["content-location"] == "/pub/old@v2"
    assert response.headers["memento-datetime"] == "Mon, 04 Mar 2019 00:00:00 GMT"
    assert http.get("/pub/old?timemap").text.count("2019") == 2  # The first is no later than the second.


def test_the_front_page_leads_to_the_notes(http):
    (link,) = (each for each in Page(http.get("/pub/old@v2", headers=HTML).text).links if "notes" in each)
    notes = Page(http.get(link).text)
    assert "Released on 2019-03-04" in notes.text and "/pub/old@v2#Lion" in notes.links
    assert "Compared with v2" in Page(http.get("/pub/zoo@3?notes").text).text


@pytest.mark.parametrize(
    ("path", "headers", "status", "cause"),
    [
        ("/pub/nothing/Cat", {}, 404, "no ontology is published as 'nothing'"),
        ("/pub/zoo@v9", {}, 404, "no release 'v9'"),
        ("/pub/zoo@v1/Lion", {}, 404, "no term 'Lion' in v1"),
        ("/pub/zoo", {"Accept": "image/png"}, 406, "text/html"),
        ("/pub/zoo", {"Accept-Datetime": "yesterday"}, 400, "no date"),
        ("/pub/zoo?lang=%0d%0aX:y", HTML, 400, "no language tag"),
        ("/pub/zoo?page=2", HTML, 400, "no page '2'"),
    ],
)
def test_a_bad_request_is_told_its_cause(http, path, headers, status, cause):
    response = http.get(path, headers=headers)
    assert response.status_code == status and cause in response.text


def test_odd_names_and_texts_stay_text(http):
    response = http.get("/pub/https://example.org/odd", headers=HTML)
    page = Page(response.text)
    assert page.tags.isdisjoint({"script", "img"}) and "<script>alert(1)</script>" in page.text
    assert all(link.startswith(("#", "/pub/", "http")) for link in page.links)
    assert http.get(response.headers["content-location"] + "/x/y'$z").status_code == 200


@pytest.mark.parametrize("accept", ["application/xhtml+xml", "application/xhtml+xml, */*;q=0.1"])
def test_a_client_of_xhtml_gets_the_page(http, accept):
    response = http.get("/pub/zoo/Cat", headers={"Accept": accept})
    assert response.headers["content-type"].startswith("text/html") and "Cat" in Page(response.text).entries
