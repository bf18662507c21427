"""`lwonto publish`: its files, its warnings, and what it leaves alone."""

import os
import subprocess
from urllib.parse import unquote

import pytest
import rdflib
from rdflib.compare import isomorphic

from lwonto_store import Ontology, OntologyStore
from lwonto_store.cli.main import run
from lwonto_store.errors import InputError
from lwonto_store.publishing.site.folder import write_folder
from lwonto_store.publishing.site.static_site import publish
from tests.publishing.site_samples import ODD, PREFIXES, Page, store_zoo, zoo
from tests.server.running import LWONTO, environment


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def files(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def broken_links(site):
    pages = {path: Page(path.read_text()) for path in site.rglob("*.html")}
    for path, page in pages.items():
        assert len(set(page.ids)) == len(page.ids)
        for link in page.links:
            name, _, anchor = link.partition("#")
            target = (path.parent / name).resolve() if name else path
            is_there = target.is_file() and (not anchor or unquote(anchor) in pages[target].ids)
            if not is_there and not link.startswith("http"):
                yield path, link


@pytest.mark.parametrize("split", ["0", "400"])
def test_each_release_has_its_files_and_every_link_leads_somewhere(tmp_path, capsys, split):
    store_zoo("store")
    assert run(["--store", "store", "publish", "zoo", "-o", "site", "--split-above", split]) == 0
    assert capsys.readouterr().err == ""
    for folder, version in ((".", 2), ("v1", 1), ("v2", 2)):
        for extension in ("ttl", "rdf", "jsonld", "nt"):
            written = rdflib.Graph().parse(tmp_path / "site" / folder / f"ontology.{extension}")
            assert isomorphic(written, rdflib.Graph().parse(data=zoo(version)))
    assert {"Cat", "cat", "Bär", "Lion"} <= set(Page((tmp_path / "site/index.html").read_text()).ids)
    assert "The latest release is v2" in Page((tmp_path / "site/v1/index.html").read_text()).text
    assert list(broken_links(tmp_path / "site")) == []
    assert len({name.lower() for name in files(tmp_path / "site")}) == len(files(tmp_path / "site"))


def test_the_same_input_gives_the_same_bytes(tmp_path):
    (tmp_path / "zoo.ttl").write_bytes(zoo(2, "/"))
    for seed in "12":
        command = [*LWONTO, "publish", "zoo.ttl", "-o", seed, "--split-above", "3"]
        subprocess.run(command, env=environment(PYTHONHASHSEED=seed), check=True)
    assert files(tmp_path / "1") == files(tmp_path / "2")


def test_it_warns_of_the_flaws_of_a_release():
    text = f"""{PREFIXES} @prefix : <https://example.org/x#> . <https://example.org/x> a owl:Ontology .
    :Old a owl:Class ; rdfs:label "old" ; owl:deprecated true . :User rdfs:label "user" ; rdfs:subClassOf :Old .
    :Empty rdfs:subClassOf :User ; owl:disjointWith :User ."""
    warnings = publish(Ontology.read(text.encode()), "site").warnings
    causes = ["no licence", "no title", "no version IRI", "no label (1): :Empty", "(1): :Empty", ":User uses :Old"]
    assert len(warnings) == len(causes) and all(map(str.__contains__, warnings, causes))


@pytest.mark.parametrize("split", ["0", "400"])
def test_texts_stay_text_and_names_stay_in_the_folder(tmp_path, split):
    with OntologyStore("store") as store:
        store.load(ODD, "odd")
        for tag in ("..", "../../out", "/etc/x", "index.html", ".htaccess", "V1", "v1"):
            store.tag("odd", tag)
    assert run(["--store", "store", "publish", "odd", "-o", "in/site", "--split-above", split]) == 0
    site = tmp_path / "in/site"
    assert sorted(each.name for each in (*tmp_path.iterdir(), *site.parent.iterdir())) == ["in", "site", "store"]
    assert len(list(site.glob("*/ontology.ttl"))) == 7 and list(broken_links(site)) == []
    for path in site.rglob("*.html"):
        assert Page(path.read_text()).tags.isdisjoint({"script", "img"})


def test_a_folder_that_publish_did_not_make_is_refused(tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site/index.html").write_text("mine")
    with pytest.raises(InputError, match="publish did not make it"):
        publish(Ontology.read(zoo(1)), "site")
    assert files(tmp_path / "site") == {"index.html": b"mine"}


def test_publishing_again_replaces_its_own_files_and_no_others(tmp_path):
    site, ontology = tmp_path / "site", Ontology.read(zoo(1))
    publish(ontology, site, split_above=0)
    (site / "CNAME").write_text("mine")
    (tmp_path / "outside").write_text("mine")
    with (site / ".lwonto-site").open("a") as marker:
        marker.write("../outside\n")
    publish(ontology, site)
    publish(ontology, "fresh")
    assert files(site) == files(tmp_path / "fresh") | {"CNAME": b"mine"} and (tmp_path / "outside").exists()
    (site / "terms").symlink_to(tmp_path / "fresh")
    before = files(site)
    with pytest.raises(InputError, match="did not make .*terms"):
        publish(ontology, site, split_above=0)
    assert files(site) == before


@pytest.mark.parametrize("option", [{"base_url": 'https://a.example/"\n'}, {"language": "../x"}, {"split_above": -1}])
def test_a_bad_option_writes_nothing(tmp_path, option):
    with pytest.raises(InputError, match=next(iter(option)).replace("_", "-")):
        publish(Ontology.read(zoo(1)), "site", **option)
    assert list(tmp_path.iterdir()) == []


def test_blank_nodes_do_not_decide_the_order_of_a_terms_file(tmp_path):
    edges = ", ".join(f"[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :B{n} ]" for n in range(8))
    text = f"""{PREFIXES} @prefix : <https://example.org/x/> .
    :A rdfs:subClassOf {edges} ; dct:creator [ rdfs:label "one" ], [ rdfs:label "two" ], [ rdfs:label "three" ] ."""
    for name in "12":
        publish(Ontology.read(text.encode()), name, split_above=0)
    assert files(tmp_path / "1") == files(tmp_path / "2")
    assert isomorphic(rdflib.Graph().parse("1/terms/A.ttl"), rdflib.Graph().parse(data=text))


def test_a_class_lists_the_properties_that_have_it_in_their_domain_or_range(tmp_path):
    text = f"""{PREFIXES} @prefix : <https://example.org/x#> .
    :Cat a owl:Class . :Dog a owl:Class . :Fish a owl:Class . :Stone a owl:Class .
    :nick a owl:DatatypeProperty ; rdfs:domain [ owl:unionOf ( :Cat [ owl:unionOf ( :Dog :Fish ) ] ) ] .
    :chases a owl:ObjectProperty ; rdfs:domain :Dog ; rdfs:range [ owl:unionOf ( :Cat [ owl:complementOf :Stone ] ) ] .
    :note a owl:AnnotationProperty ; rdfs:domain [ owl:unionOf ( :Cat :Dog ) ] .
    :eats a owl:ObjectProperty ; <https://schema.org/domainIncludes> :Cat ; <http://schema.org/rangeIncludes> :Fish ."""
    publish(Ontology.read(text.encode()), "site")
    entries = Page((tmp_path / "site/index.html").read_text()).entries
    assert "in the domain of eats · nick · note in the range of chases" in entries["Cat"]
    assert "in the domain of chases · nick · note" in entries["Dog"] and "in the range of" not in entries["Dog"]
    assert "in the domain of nick in the range of eats" in entries["Fish"]
    assert "chases" not in entries["Stone"]


def test_jekyll_is_turned_off_and_a_publishers_own_switch_stays(tmp_path):
    ontology, switch = Ontology.read(zoo(1)), tmp_path / "site/.nojekyll"
    for _ in range(2):
        assert ".nojekyll" in publish(ontology, "site").files and switch.exists()
    marker = tmp_path / "site/.lwonto-site"
    marker.write_text(marker.read_text().replace(".nojekyll\n", ""))
    switch.write_text("mine")
    assert ".nojekyll" not in publish(ontology, "site").files and switch.read_text() == "mine"


def test_a_write_that_fails_gives_one_message_and_keeps_the_earlier_site(tmp_path):
    resource = pytest.importorskip("resource", reason="this system cannot limit the size of a file")
    (tmp_path / "zoo.ttl").write_bytes(zoo(2))
    publish(Ontology.read(zoo(1)), "site")
    before = files(tmp_path / "site")
    done = subprocess.run(
        [*LWONTO, "publish", "zoo.ttl", "-o", "site"],
        env=environment(),
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
    )
    assert (done.returncode, done.stderr) == (2, "error: the site cannot be written to site: File too large\n")
    assert files(tmp_path / "site") == before


@pytest.mark.skipif(os.name != "posix", reason="the folder is locked only on POSIX systems")
def test_a_second_run_into_a_folder_is_refused_and_harms_nothing(tmp_path):
    def interrupted():
        yield "first.html", b"1"
        with pytest.raises(InputError, match="another publish is writing to site"):
            publish(Ontology.read(zoo(1)), "site")
        yield "second.html", b"2"

    write_folder(tmp_path / "site", interrupted())
    assert set(files(tmp_path / "site")) == {".lwonto-site", "first.html", "second.html"}
    assert "index.html" in publish(Ontology.read(zoo(1)), "site").files
