"""Headers, --constraints-only and the line of what is left out, in each front end."""

import shlex
import shutil
from pathlib import Path

import pyoxigraph as ox
import pytest

from lwonto_store import Ontology, OntologyStore
from lwonto_store.errors import InputError
from tests.fixtures import PREFIXES, from_turtle, lwonto
from tests.released.recording import HERE, Recorded
from tests.released.test_operations import OPERATIONS
from tests.server.running import Server

LICENCE = "http://purl.org/dc/terms/license"
SOURCE = f"""<a:o> a owl:Ontology ; owl:versionIRI <a:v1> ; <{LICENCE}> <a:free> ; rdfs:label "Ours" .
    :A :nick "a" ; rdfs:subClassOf :B, [ owl:onProperty :p ; owl:someValuesFrom :B ] ."""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("source.ttl").write_text(PREFIXES + SOURCE)


def header(text):
    found = Ontology.read(text.encode()).contents.header
    return found.iri, found.version, {note.property.rpartition("/")[2].rpartition("#")[2] for note in found.annotations}


@pytest.mark.parametrize("line", OPERATIONS)
def test_constraints_only_gives_the_released_bytes(line, tmp_path):
    if "--reasoner dl" in line:
        pytest.importorskip("rustdl")
    shutil.copytree(HERE / "examples", tmp_path, dirs_exist_ok=True)
    assert lwonto(*shlex.split(line), "--constraints-only").out == Recorded("operations").answers[line]["turtle"]


@pytest.mark.parametrize(
    ("form", "iri", "version", "said"),
    [
        ({"ontology_iri": "a:new"}, "a:new", None, {"comment", "wasDerivedFrom", "license"}),
        ({"ontology_iri": "<a:new>", "version_iri": "a:v2"}, "a:new", "a:v2", {"comment", "wasDerivedFrom", "license"}),
        ({"keep_header": True}, "a:o", "a:v1", {"label", "license"}),
        ({"keep_header": True, "version_iri": "a:v2"}, "a:o", "a:v2", {"label", "license"}),
        ({"keep_header": True, "ontology_iri": "a:new"}, "a:new", None, {"label", "license"}),
        ({"as_stated": True, "ontology_iri": "a:new"}, "a:new", None, {"label", "license"}),
    ],
)
def test_the_header_is_what_was_asked_for(form, iri, version, said):
    assert header(from_turtle(SOURCE).minimize(**form).serialize()) == (iri, version, said)
    flags = [
        word for name, value in form.items() for word in (f"--{name.replace('_', '-')}", value) if word is not True
    ]
    assert header(lwonto("minimize", "source.ttl", *flags).out) == (iri, version, said)


def test_licences_and_losses_pass_through_a_chain_of_results_under_any_name():
    other = from_turtle(f'[] a owl:Ontology ; <{LICENCE}> [ rdfs:label "mine" ] . :C rdfs:subClassOf :A .')
    for form in ({}, {"ontology_iri": "a:new"}, {"keep_header": True}):
        fragment = (from_turtle(SOURCE) | other).project([":A", ":C"], **form)
        for result in (fragment.project(":A"), Ontology.read(fragment.serialize().encode()).project(":A")):
            assert "a:free" in result.serialize() and '"mine"' in result.serialize()
            assert result.report.lost_in_sources == 1


def test_a_named_fragment_can_be_imported_from_the_store():
    assert lwonto("project", "source.ttl", "--term", "A", "B", "--ontology-iri", "a:part", "--into", "part").status == 0
    Path("user.ttl").write_text(PREFIXES + "<a:user> a owl:Ontology ; owl:imports <a:part> . :C rdfs:subClassOf :A .")
    assert lwonto("implies", "user.ttl", ":C SubClassOf :B", "--imports").status == 0


@pytest.mark.parametrize("iri", ["", "no scheme", "relative", "a:b> <a:c> <a:d> .\n<a:e"])
def test_a_name_that_is_no_iri_is_refused(iri):
    with pytest.raises(InputError, match="ontology-iri must be an absolute IRI"):
        from_turtle(SOURCE).minimize(ontology_iri=iri)


def test_writing_over_an_operand_says_what_it_loses():
    shutil.copy("source.ttl", "same.ttl")
    assert "warning" not in lwonto("minimize", "same.ttl", "--keep-header", "-o", "same.ttl").err
    assert "warning" not in lwonto("project", "source.ttl", "--term", "A", "-o", "same.ttl").err
    lwonto("load", "source.ttl", "--as", "g")
    for run in (
        lwonto("project", "source.ttl", "--term", "A", "B", "-o", "./source.ttl"),
        lwonto("project", "g", "--term", "A", "B", "--into", "g"),
    ):
        assert run.status == 0 and "left out of the result: 1 axiom outside the logic" in run.err
        assert "written over, so it loses 1 term with all that is said of it; 1 constraint; 1 axiom" in run.err
    assert "Revision 1 still has it all" in run.err


def test_in_sparql():
    store, warnings = OntologyStore(), []
    store.load("source.ttl", "g")

    def triples(call):
        query = f"CONSTRUCT {{ ?s ?p ?o }} {{ BIND({call} AS ?g) GRAPH ?g {{ ?s ?p ?o }} }}"
        return ox.serialize(store.query(query, warn=warnings.append), format=ox.RdfFormat.N_TRIPLES).decode()

    assert "someValuesFrom" in triples("lw:minimize(lwg:g)") and not any("left out" in each for each in warnings)
    for call in ("lw:constraints(lw:minimize(lwg:g))", "lw:constraints(lwg:g)"):
        assert "minCardinality" in triples(call) and "nick" not in triples(call)
    assert header(triples("lw:named(lw:keepHeader(lw:minimize(lwg:g)), <a:n>, <a:v>)")) == (
        "a:n",
        "a:v",
        {"label", "license"},
    )
    warnings.clear()
    assert "nick" in triples("lw:project(lwg:g, :A)")
    assert "lw:project(g@1): left out of the result: 1 axiom outside the logic" in warnings


def test_over_http(tmp_path):
    with Server(tmp_path) as server:
        server.put("g", PREFIXES + SOURCE)
        response = server.call("project", operands=["g"], terms=["A"], ontology_iri="a:n", keep_header=True)
        assert header(response.text)[0] == "a:n" and "left out of the result" in response.headers["lwonto-report"]
        assert (
            "nick" in response.text
            and "nick" not in server.call("minimize", operands=["g"], constraints_only=True).text
        )
        assert server.call("minimize", operands=["g"], version_iri="no iri").status_code == 400
        assert "written over" in server.call("project", operands=["g"], terms=["A"], into="g").json()["warnings"][-1]


def test_a_derived_graph_that_an_earlier_process_left_is_never_served(tmp_path):
    query = "SELECT ?g ?p { BIND(lw:minimize(lwg:g) AS ?g) GRAPH ?g { ?s ?p ?o } GRAPH lwg:g { ?s ?p ?o } }"
    with OntologyStore(tmp_path / "store") as store:
        store.load("source.ttl", "g")
        before = sorted(tuple(map(str, row)) for row in store.query(query))
        name, label = ox.NamedNode(before[0][0][1:-1]), ox.NamedNode("http://www.w3.org/2000/01/rdf-schema#label")
        store.graph_store.index.add(ox.Quad(ox.NamedNode("a:o"), label, ox.Literal("Ours"), name))
    with OntologyStore(tmp_path / "store") as store:
        assert sorted(tuple(map(str, row)) for row in store.query(query)) == before
