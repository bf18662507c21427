"""The dates and the notes of releases, in the changelog and on the site."""

import json
from datetime import UTC, datetime
from pathlib import Path

import pytest

from lwonto_store import Ontology, OntologyStore
from lwonto_store.errors import UnknownTermError
from lwonto_store.operations.diff.release_dates import dating_of, release_dates
from lwonto_store.publishing.site.static_site import publish
from tests.fixtures import lwonto
from tests.publishing.site_samples import ODD, PREFIXES, Page, store_zoo

IRI = "https://example.org/2001/02/03/shop"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def shop(header="", body=":Item a owl:Class ."):
    more = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> ."
    return f"{PREFIXES} {more} @prefix : <{IRI}#> . <{IRI}> a owl:Ontology ; {header} . {body}".encode()


def store_shop(*releases):
    with OntologyStore("store") as store:
        for number, release in enumerate(releases, 1):
            store.load(release, "shop", tag=f"v{number}", message=f"Number {number} <b>")


def changelog(*options):
    return lwonto("--store", "store", "changelog", "shop", *options)


def headings(text):
    return [line[3:] for line in text.splitlines() if line.startswith("## ")]


@pytest.mark.parametrize(
    ("header", "date"),
    [
        ('dct:issued "2019-03-04"^^<http://www.w3.org/2001/XMLSchema#date>', "2019-03-04"),
        ('dct:issued "2010-01-01" ; dct:modified "2019-03-04T23:59:00-08:00"', "2019-03-04"),
        ('dct:created "2010-01-01" ; owl:versionInfo "20190304"', "2019-03-04"),
        ('dct:created "4 March 2019"', "2019-03-04"),
        ('dct:date "Mar. 4, 2019"', "2019-03-04"),
        ('<http://www.geneontology.org/formats/oboInOwl#date> "04:03:2019 10:30"', "2019-03-04"),
        ("owl:versionIRI <http://purl.obolibrary.org/obo/x/releases/2019-03-04/x.owl>", "2019-03-04"),
        ('owl:versionInfo "1.2" ; skos:historyNote "1.3 is due 2020-01-01\\n1.2 came 2019-Mar-04"', "2019-03-04"),
        (f"owl:versionIRI <{IRI}/1.2>", None),
        ('dct:issued "2019-13-45", "03/04/2019", "soon", <urn:2019-03-04>', None),
        ('rdfs:comment "Written on 2019-03-04."', None),
    ],
)
def test_the_date_of_a_header(header, date):
    assert release_dates([(dating_of(Ontology.read(shop(header))), ["v1"])]) == [date]


def test_a_day_of_creation_that_stays_dates_only_the_first_release():
    dating = dating_of(Ontology.read(shop('dct:created "2010-01-01"')))
    assert release_dates([(dating, ["v1"]), (dating, ["v2"])]) == ["2010-01-01", None]


def test_the_day_of_storing_stands_in_unless_a_later_release_is_older():
    store_shop(shop(), shop('dct:issued "2019-03-04"'), shop('rdfs:comment "new"'))
    releases = json.loads(changelog("--format", "json").out)["releases"]
    stored = datetime.fromisoformat(releases[0]["time"]).astimezone(UTC).date().isoformat()
    assert [each["date"] for each in releases] == [stored, "2019-03-04", None]
    assert headings(changelog().out) == [f"v3 ({stored})", "v2 (2019-03-04)", "v1"]


def test_nine_releases_of_gist_have_the_dates_of_its_history_and_one_line_for_its_move(unpacked):
    with OntologyStore("store") as store:
        for path in sorted(unpacked("gist").glob("v*.ttl")):
            store.load(path, "gist", tag=path.stem)
        move = {"https://ontologies.semanticarts.com/gist/": "https://w3id.org/semanticarts/ns/ontology/gist/"}
        notes = store.changelog("gist", map=move)
    dates = [each.date for each in notes.releases]
    assert (dates[0], dates[-2:], len(set(dates))) == ("2026-04-17", ["2022-04-11", None], 9)
    assert [each.tags for each in notes.releases if each.renamed] == [["v12.0.0"]]
    assert notes.to_text().count(" -> <https://w3id.org/semanticarts/ns/ontology/gist/>") == 1


RENAMED_TWICE = (
    shop(body=":Item rdfs:subClassOf :Thing . :Till rdfs:label 'a' ; a owl:Class ."),
    shop(body=":Article rdfs:subClassOf :Thing . :Till rdfs:label 'b' ; a owl:Class ."),
    shop(body=":Product rdfs:subClassOf :Thing . :Desk rdfs:label 'b' ; a owl:Class ."),
)


def test_each_row_of_a_map_applies_at_the_release_that_renamed_its_term():
    store_shop(*RENAMED_TWICE)
    Path("map.csv").write_text("old,new\n:Item,:Article\n:Article,:Product\n:Till,:Desk\n")
    assert "Terms removed" in changelog().out
    _, third, second, _ = changelog("--map", "map.csv").out.split("\n## ")
    assert "Terms removed" not in second + third and "Lost" not in second + third
    assert "`:Item -> :Article`" in second and "`:Till`" in second and ":Desk" not in second
    assert "`:Article -> :Product`" in third and "`:Till -> :Desk`" in third


def test_a_row_that_fits_no_release_is_an_error_unless_only_some_are_listed():
    store_shop(*RENAMED_TWICE)
    Path("map.csv").write_text("old,new\n:Item,:Article\n:Itme,:Article\n")
    failed = changelog("--map", "map.csv")
    assert (failed.status, failed.out) == (2, "") and "no release has :Itme" in failed.err
    for option in (["--ignore-missing"], ["--since", "v1"]):
        done = changelog("--map", "map.csv", *option)
        assert done.status == 0 and ":Itme" in done.err and ":Item -> :Article" in done.out
    with OntologyStore("store") as store, pytest.raises(UnknownTermError):
        store.changelog("shop", map={":Itme": ":Article"})


def test_the_cells_of_an_alignment_rename_in_either_direction():
    store_shop(*RENAMED_TWICE[:2])
    columns = "subject_id\tpredicate_id\tobject_id\tmapping_justification"
    row = "s:Article\towl:equivalentClass\ts:Item\tsemapv:ManualMappingCuration"
    Path("map.sssom.tsv").write_text(f"#curie_map:\n#  s: {IRI}#\n{columns}\n{row}\n")
    assert "`:Item -> :Article`" in changelog("--map", "map.sssom.tsv").out


@pytest.mark.parametrize(("split", "link"), [(400, "index.html#Lion"), (0, "terms/Lion.html")])
def test_the_site_has_the_notes_of_each_release(split, link):
    store_zoo("store")
    with OntologyStore("store") as store:
        publish("zoo", "site", store=store, split_above=split)
    first, second = (Page(Path(f"site/{tag}/notes.html").read_text()) for tag in ("v1", "v2"))
    assert "The first release" in first.text and link in second.links
    assert all(part in second.text for part in ("The bump is minor", "Terms added (1)", '"Comment 2."'))
    assert Page(Path("site/notes.html").read_text()).text == second.text
    assert "v2/notes.html" in Page(Path("site/index.html").read_text()).links


def test_the_site_shows_the_dates_of_the_headers_alone_and_keeps_text_as_text():
    store_shop(shop('dct:issued "2019-03-04"'), ODD)
    with OntologyStore("store") as store:
        publish("shop", "site", store=store)
    assert "releases v2 · v1 2019-03-04 changes" in Page(Path("site/index.html").read_text()).text
    assert "Released on 2019-03-04" in Page(Path("site/v1/notes.html").read_text()).text
    notes = Page(Path("site/v2/notes.html").read_text())
    assert "Number 2 <b>" in notes.text and "<img src=x" in notes.text and "Released" not in notes.text
    assert not notes.tags & {"script", "img", "b"}


def test_an_obsolete_term_needs_no_label():
    ontology = Ontology.read(shop(body=":Old a owl:Class ; owl:deprecated true . :New a owl:Class ."))
    assert "terms with no label (1): :New" in publish(ontology, "site").warnings
