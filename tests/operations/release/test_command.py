"""The gate, the imports and the header of a release, and its front ends."""

import subprocess
from pathlib import Path

import pytest

from lwonto_store import Ontology, OntologyStore, Reasoner
from lwonto_store.errors import IncompleteError, InputError, TimeLimitError
from lwonto_store.reasoning import deadline
from tests.fixtures import EX, PREFIXES, from_lines, from_turtle, lwonto
from tests.operations.as_stated.graphs import assert_is, graph_of, logical, some
from tests.server.running import LWONTO, Server, environment

UPPER = "http://upper.test/parts"
IMPORT = f"""{PREFIXES} @prefix : <{UPPER}#> .
<{UPPER}> a owl:Ontology ; owl:versionInfo "theirs" ; rdfs:seeAlso [ rdfs:label "theirs" ] .
:Part owl:equivalentClass {some(":of", ":Whole")} ; rdfs:label "part" . :of a owl:ObjectProperty ."""
SOURCE = f"""{PREFIXES} @prefix up: <{UPPER}#> . <{EX}> a owl:Ontology ; owl:imports <{UPPER}> .
:Wheel rdfs:subClassOf {some("up:of", ":Bicycle")} . :Bicycle rdfs:subClassOf up:Whole ."""
CATALOG = (
    f"""<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog"><uri name="{UPPER}" uri="in/x.ttl"/></catalog>"""
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in").mkdir()
    for name, text in {"in/x.ttl": IMPORT, "source.ttl": SOURCE, "catalog-v001.xml": CATALOG}.items():
        Path(name).write_text(text)


def released(text, *options):
    return lwonto("release", "-", *options, stdin=(PREFIXES + text).encode())


def test_it_follows_the_catalog_and_leaves_out_the_headers_of_imports(monkeypatch):
    monkeypatch.setenv("LWONTO_REASONER", "lightweight")
    done = lwonto("release", "source.ttl")
    assert done.status == 0 and ":Wheel SubClassOf up:Part" in logical(Ontology.read(done.out.encode()))
    assert '"part"' in done.out and not any(word in done.out for word in ("theirs", "imports", "prov", "lwonto"))


def test_an_import_that_is_not_found_fails_and_is_named():
    Path("in/x.ttl").unlink()
    Path("out.ttl").write_text("the last release")
    done = lwonto("release", "source.ttl", "-o", "out.ttl")
    assert done.status == 2 and f"error: no release, as the import <{UPPER}> was not found" in done.err
    assert Path("out.ttl").read_text() == "the last release"
    with pytest.raises(InputError, match=f"<{UPPER}> was not read; read the source with imports=True"):
        Ontology.read("source.ttl").release()


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (
            f":A rdfs:subClassOf {some(':p', ':B')}, :C . {some(':p', ':B')} owl:disjointWith :C .",
            [":A  (class, root cause)", ":A SubClassOf :p some :B"],
        ),
        (":A rdfs:subClassOf owl:Nothing .", ["1 empty term"]),
        (":p rdfs:domain :A, :B . :A owl:disjointWith :B .", [":p  (property, root cause)", ":A DisjointWith :B"]),
        (":a a :A, :B . :A owl:disjointWith :B .", ["inconsistent", ":a Type :B"]),
    ],
)
def test_an_empty_term_stops_it_and_is_explained(text, told):
    done = released(text, "--allow-equivalence", "--into", "out")
    assert done.status == 1 and all(part in done.err for part in told), done.err
    assert lwonto("export", "out").status == 2


def test_an_equivalence_stops_it_unless_it_is_stated_or_allowed():
    text = f":A owl:equivalentClass {some(':p', ':C')} . :B owl:equivalentClass {some(':p', ':C')} ."
    done = released(text)
    assert (done.status, done.out) == (1, "")
    assert all(part in done.err for part in (":B EquivalentTo :A", ":A EquivalentTo :p some :C", "--allow-equivalence"))
    allowed = released(text, "--allow-equivalence")
    assert ":A EquivalentTo :B" in logical(Ontology.read(allowed.out.encode()))
    assert released(allowed.out).status == released(f"{text} :A owl:equivalentClass :B .").status == 0


OBO = "http://purl.obolibrary.org/obo/"


@pytest.mark.parametrize(
    ("iri", "options", "expected"),
    [
        (OBO + "cy.owl", [], OBO + "cy/releases/1.2/cy.owl"),
        (OBO + "cy.owl", ["--variant", "base"], OBO + "cy/releases/1.2/cy-base.owl"),
        (OBO + "cy.owl", ["--variant", "base", "--ontology-iri", OBO + "cy/b.owl"], OBO + "cy/releases/1.2/b.owl"),
        (EX + "cy#", [], EX + "cy/1.2"),
        (EX + "cy", ["--variant", "simple"], EX + "cy/1.2/simple"),
        (EX + "cy", ["--version-iri", "urn:mine"], "urn:mine"),
    ],
)
def test_the_version_replaces_the_old_one_and_the_rest_of_the_header_stays(iri, options, expected):
    old = f'<{iri}> a owl:Ontology ; rdfs:label "cy" ; owl:versionIRI <urn:old> ; owl:versionInfo "old" .'
    note = f'owl:annotatedSource <{iri}> ; owl:annotatedProperty owl:versionInfo ; owl:annotatedTarget "old"'
    done = released(
        f"{old} [] a owl:Axiom ; {note} ; rdfs:label 1 . :A a owl:Class .", "--release-version=1.2", *options
    )
    iri = options[-1] if "--ontology-iri" in options else iri
    new = f'<{iri}> a owl:Ontology ; rdfs:label "cy" ; owl:versionIRI <{expected}> ; owl:versionInfo "1.2" .'
    assert_is(Ontology.read(done.out.encode()), f"{new} :A a owl:Class .")


def test_a_version_stays_text():
    named = from_turtle(f"<{EX}o> a owl:Ontology .").release(release_version='a "b" <c>/ü')
    header = f"owl:versionInfo 'a \"b\" <c>/ü' ; owl:versionIRI <{EX}o/a%20%22b%22%20%3Cc%3E%2F%C3%BC>"
    assert_is(named, f"<{EX}o> a owl:Ontology ; {header} .")
    unnamed = from_turtle(":A a owl:Class .").release(release_version="1")
    assert_is(unnamed, "[] a owl:Ontology ; owl:versionInfo '1' . :A a owl:Class .")
    for version in ("", " ", "1\n2"):
        assert "one line of text" in released(":A a owl:Class .", "--release-version", version).err


def test_it_has_no_time_limit_of_its_own_and_fails_at_one_that_is_given(monkeypatch):
    monkeypatch.setattr(deadline, "DEFAULT_TIMEOUT", 1e-9)
    text = ":A EquivalentTo :B and (:p some :C)"
    assert len(logical(from_lines(text).release())) == 3
    with pytest.raises(TimeLimitError):
        from_lines(text).release(timeout=1e-9)


def test_another_layer_finds_more_and_an_incomplete_one_says_so():
    pytest.importorskip("rustdl")
    ontology = from_lines(":A SubClassOf :B or :C; :B SubClassOf :D; :C SubClassOf :D")
    assert "incomplete" in ontology.release().warnings[0]
    with pytest.raises(IncompleteError):
        ontology.release(require_complete=True)
    assert ":A SubClassOf :D" in logical(Reasoner(ontology, "dl").release()) - logical(ontology.release())


@pytest.mark.parametrize("name", ["out.owl", "out.ttl", "out.obo"])
def test_the_same_source_gives_the_same_bytes(name):
    def written(seed):
        command = [*LWONTO, "release", "source.ttl", "--release-version", "1", "-o", name]
        subprocess.run(command, env=environment(PYTHONHASHSEED=seed), check=True, capture_output=True)
        return Path(name).read_bytes()

    assert written("1") == written("2")


def by_sparql(store, call):
    found = store.query(f"CONSTRUCT {{ ?s ?p ?o }} WHERE {{ BIND({call} AS ?g) GRAPH ?g {{ ?s ?p ?o }} }}")
    return Ontology.read("".join(f"{triple} .\n" for triple in found).encode())


def test_every_front_end_gives_the_same_release_with_imports_from_the_store(tmp_path):
    expected = {
        each: graph_of(Ontology.read("source.ttl", imports=True).release(variant=each)) for each in ("full", "base")
    }
    assert expected["full"] != expected["base"]
    lwonto("--store", "store", "load", "source.ttl", "--imports", "--as", "merged")
    lwonto("--store", "store", "load", "source.ttl", "--as", "plain")
    lwonto("--store", "store", "load", "in/x.ttl", "--as", "upper")
    calls = [(name, variant) for name in ("merged", "plain") for variant in expected]
    for name, variant in calls:
        done = lwonto("--store", "store", "release", name, "--variant", variant)
        assert graph_of(Ontology.read(done.out.encode())) == expected[variant]
    with OntologyStore("store") as store:
        for name, variant in calls:
            assert graph_of(by_sparql(store, f'lw:release(lwg:{name}, "{variant}")')) == expected[variant]
    with Server(tmp_path) as server:
        for name, variant in calls:
            response = server.call("release", {"Accept": "text/turtle"}, operands=[name], variant=variant)
            assert graph_of(Ontology.read(response.content)) == expected[variant]


def test_lw_release_sees_a_change_to_an_import():
    with OntologyStore() as store:
        store.load("source.ttl", "source")
        with pytest.raises(InputError, match=UPPER):
            by_sparql(store, "lw:release(lwg:source)")
        for label in ("part", "piece"):
            store.load(IMPORT.replace('"part"', f'"{label}"').encode(), "upper")
            assert f'"{label}"' in by_sparql(store, "lw:release(lwg:source)").serialize()


def test_a_server_remembers_which_imports_the_command_merged(tmp_path):
    with Server(tmp_path) as server:
        assert lwonto("--server", server.url, "load", "source.ttl", "--imports", "--as", "merged").status == 0
        assert lwonto("--server", server.url, "release", "source.ttl", "--into", "made").status == 0
        assert "theirs" in lwonto("--server", server.url, "export", "merged").out
        for words in (("release", "merged"), ("export", "made")):
            printed = lwonto("--server", server.url, *words).out
            assert '"part"' in printed and "theirs" not in printed
