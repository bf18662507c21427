"""Against a real Oxigraph server and a real Virtuoso."""

import json
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

from lwonto_store import Ontology, probe, void
from lwonto_store.errors import InputError
from lwonto_store.integration.data import Data
from lwonto_store.integration.data.connection import PASSWORD
from lwonto_store.integration.data.transfer import pull, push
from lwonto_store.integration.mapping.mapping import Mapping
from lwonto_store.integration.validation.validation import Validation
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.document import Document
from tests.integration import random_cases as cases
from tests.integration import test_probing as probing
from tests.integration.data.servers import VIRTUOSO_ROWS

GUIDE = Path(__file__).parents[3] / "docs" / "other-stores.md"


def many_restrictions(count):
    lines = [f"a:C{n} SubClassOf inverse a:p{n} max {n % 3 + 1}" for n in range(count)]
    return Ontology.from_text([*lines, "DisjointClasses: a:C1, a:C2, a:C3, a:C4"], cases.PREFIXES)


def without_labels(triples):
    return sorted(re.sub(r"_:\w+", "_:", str(each)) for each in triples)


@pytest.mark.parametrize(
    ("server", "write", "read"),
    [
        ("oxigraph", "/store", "/store"),
        ("oxigraph", "/update", "/query"),
        ("oxigraph", "/query", "/store"),
        ("virtuoso", "/sparql", "/sparql"),
        ("virtuoso", "/sparql-graph-crud-auth", "/sparql-graph-crud"),
        ("virtuoso", "/sparql-auth", "/sparql-auth"),
    ],
)
def test_an_ontology_comes_back_whole_with_its_blank_nodes(request, server, write, read):
    url, graph = request.getfixturevalue(server), f"urn:test:{write[1:]}"
    ontology = many_restrictions(300)
    push(Ontology.from_text("a:Old SubClassOf a:Gone", cases.PREFIXES), url + write, graph)
    push(ontology, url + write, graph)
    pulled = pull(url + read, graph)
    assert pulled.ntriples.count(b"\n") > 3 * VIRTUOSO_ROWS
    assert without_labels(cases.triples_of(pulled)) == without_labels(cases.triples_of(ontology.document()))
    assert Ontology.from_document(pulled).theory.constraints == ontology.theory.constraints


def test_virtuoso_is_paged_past_the_rows_that_it_will_sort(virtuoso):
    triples = {(f"<urn:i:{n // 3}>", "<urn:a:v>", f'"é {n}"@fr') for n in range(10_600)}
    push(cases.document(triples), virtuoso + "/sparql", "urn:test:long")
    assert cases.triples_of(pull(virtuoso + "/sparql", "urn:test:long")) == triples


@pytest.mark.parametrize("read", ["/sparql", "/sparql-graph-crud"])
def test_virtuoso_gives_every_digit_of_its_numbers(virtuoso, read):
    rng = random.Random(1)
    # More than a page of values that are equal in their first six digits.
    doubles = [48.85837009, 0.1 + 0.2, 1.7976931348623157e308, 5e-324, *(1 + rng.random() / 1e7 for _ in range(600))]
    values = [(repr(number), "double") for number in doubles]
    values += [("1.2345678", "float"), ("0.1", "float"), ("-INF", "double"), ("x", "double"), ("true", "boolean")]
    triples = {("<urn:i:x>", f"<urn:a:{kind}>", f'"{text}"^^<{XSD}{kind}>') for text, kind in values}
    triples |= {("<urn:i:x>", "<urn:a:other>", value) for value in ("<urn:i:y>", '"1.23456789"', '"x"@en')}
    push(cases.document(triples), virtuoso + "/sparql", "urn:test:digits")
    pulled = pull(virtuoso + read, "urn:test:digits")
    assert cases.triples_of(pulled) == triples and not pulled.warnings


def test_durations_that_virtuoso_turns_into_numbers_are_reported(virtuoso):
    push(cases.document({("<urn:i:x>", "<urn:a:p>", f'"P1Y2M"^^<{XSD}duration>')}), virtuoso + "/sparql", "urn:test:d")
    assert "durations" in pull(virtuoso + "/sparql", "urn:test:d").warnings[0]


def test_virtuoso_has_no_default_graph_to_replace(virtuoso):
    with pytest.raises(InputError, match="no default graph"):
        push(many_restrictions(1), virtuoso + "/sparql-graph-crud-auth")


@pytest.mark.parametrize("path", ["/store", "/update", "/query"])
def test_oxigraph_has_its_default_graph_replaced_after_a_warning(oxigraph, path):
    triples = {("<urn:i:x>", "<urn:a:p>", r'"é \\u0022"')}
    push(many_restrictions(1), oxigraph + path, "urn:test:kept")
    push(many_restrictions(2), oxigraph + path, warn=lambda _: None)
    with pytest.warns(UserWarning, match="is not empty"):
        push(cases.document(triples), oxigraph + path)
    pulled = pull(oxigraph + path)
    assert cases.triples_of(pulled) == triples and not pulled.warnings
    assert pull(oxigraph + path, "urn:test:kept").ntriples


def test_a_wrong_password_is_refused_and_not_shown(virtuoso, lwonto, monkeypatch):
    monkeypatch.setenv(PASSWORD, "not-the-password")
    status, _, err = lwonto(f"push shop.ttl {virtuoso}/sparql --graph urn:test:refused")
    assert status == 2 and "refuses (401" in err and "not-the-password" not in err


def test_a_graph_that_is_not_there_is_an_error_and_nothing_is_stored(endpoint, lwonto):
    status, _, err = lwonto(f"pull {endpoint} --graph urn:test:none --as x")
    assert status == 2 and "no triples" in err
    assert not Path("lwonto-data").exists()


def test_validate_and_apply_at_an_endpoint_give_what_they_give_on_a_file(endpoint, seeds=range(25)):
    for seed in seeds:
        rng = random.Random(seed)
        source, mapping = cases.ontology(rng, "s", 6), Mapping(cases.mapping_text(rng))
        document = cases.document(cases.triples(rng, "s", 25, individuals=6))
        push(document, endpoint, "urn:test:random")
        remote = Data.endpoint(endpoint, "urn:test:random")
        here, there = (Validation(source, each, explicit=bool(seed % 2)).violations for each in (document, remote))
        assert without_labels(there) == without_labels(here), seed
        here, there = (mapping.apply(each, source if seed % 2 else None) for each in (document, remote))
        assert without_labels(cases.triples_of(there)) == without_labels(cases.triples_of(here)), seed


def test_datatypes_are_judged_at_an_endpoint_as_in_a_file(endpoint):
    good = {"date": "2024-02-29", "dateTime": "2024-01-31T10:00:00Z", "boolean": "true", "double": "1.5e3"}
    good |= {"int": "7", "long": "7", "anyURI": "urn:x", "float": "0.5", "gYear": "1999", "decimal": "1.25"}
    ontology = Ontology.from_text([f"a:{name} Range xsd:{name}" for name in good], cases.PREFIXES)
    triples = {("<urn:i:good>", f"<urn:a:{name}>", f'"{text}"^^<{XSD}{name}>') for name, text in good.items()}
    triples |= {("<urn:i:bad>", f"<urn:a:{name}>", value) for name in good for value in ('"x"', '"x"@en', "<urn:i:x>")}
    push(cases.document(triples), endpoint, "urn:test:types")
    found = Validation(ontology, Data.endpoint(endpoint, "urn:test:types")).violations
    assert found == Validation(ontology, cases.document(triples)).violations
    assert [each.individual for each in found] == ["urn:i:bad"] * 3 * len(good)


def test_more_violations_than_a_page_holds_are_all_listed(endpoint, lwonto):
    typed = "".join(f"<urn:i:{n}> <{cases.TYPE}> <http://example.org/library#Book> .\n" for n in range(1200))
    push(Document(typed.encode()), endpoint, "urn:test:untitled")
    status, out, _ = lwonto(f"validate library.ttl --endpoint {endpoint} --graph urn:test:untitled --format json")
    assert (status, json.loads(out)["missing"]) == (1, 1200)


def run_guide(oxigraph, virtuoso, folder, monkeypatch, **files):
    """The guide's commands for two servers, each with the output that the page shows after it."""
    for name, value in {"OXIGRAPH": oxigraph, "VIRTUOSO": virtuoso, **files}.items():
        monkeypatch.setenv(name, str(value))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    section = GUIDE.read_text().partition("## Two servers")[2].partition("\n## ")[0]
    blocks = re.findall(r"```sh no-run\n(.*?)```\n(?:\n?```text\n(.*?)```)?", section, re.S)
    assert len(blocks) >= 3
    for commands, shown in blocks[1:]:
        ran = subprocess.run(["bash", "-ec", commands], cwd=folder, capture_output=True, text=True)
        assert ran.returncode == 0, ran.stderr
        yield ran.stdout, shown


def test_the_guide_runs_on_two_real_servers(oxigraph, virtuoso, examples, tmp_path, monkeypatch):
    folder = examples / "integration"
    files = {"ONE": folder / "library.ttl", "TWO": folder / "shop.ttl", "MAP": folder / "library-shop.sssom.tsv"}
    for out, shown in run_guide(oxigraph, virtuoso, tmp_path, monkeypatch, **files):
        assert out == shown or not shown


@pytest.mark.parametrize("other", ["conference", "ekaw"])
def test_the_guide_runs_on_the_conference_ontologies(oxigraph, virtuoso, corpus, tmp_path, monkeypatch, other):
    folder = corpus / "conference"
    files = {"ONE": folder / "cmt.owl", "TWO": folder / f"{other}.owl", "MAP": folder / f"cmt-{other}.rdf"}
    *_, (answer, _) = run_guide(oxigraph, virtuoso, tmp_path, monkeypatch, **files)
    assert "http://cmt#Paper" in answer or "http://cmt#Person" in answer


def test_three_pulled_conference_ontologies_mediate_as_their_files_do(oxigraph, virtuoso, corpus, lwonto):
    folder = corpus / "conference"
    homes = {"cmt": oxigraph + "/store", "conference": virtuoso + "/sparql", "ekaw": virtuoso + "/sparql"}
    for name, url in homes.items():
        assert lwonto("push", folder / f"{name}.owl", url, "--graph", f"urn:test:{name}").status == 0
        assert lwonto(f"pull {url} --graph urn:test:{name} --as {name}").status == 0
    maps = ["--map", folder / "cmt-conference.rdf", "--map", folder / "cmt-ekaw.rdf"]
    assert lwonto("mediate cmt conference ekaw --into common", *maps).status == 0
    assert lwonto("mediate -o common.ttl", *(folder / f"{name}.owl" for name in homes), *maps).status == 0
    assert lwonto(f"push common {virtuoso}/sparql --graph urn:test:common").status == 0
    schema = Ontology.from_document(pull(virtuoso + "/sparql", "urn:test:common"))
    assert schema.equivalent(Ontology.read("common.ttl"))
    assert schema.implies("<http://cmt#Author> SubClassOf <http://cmt#Person>")


@pytest.mark.parametrize(("server", "path"), [("oxigraph", "/query"), ("virtuoso", "/sparql")])
def test_probing_an_endpoint_finds_what_probing_the_file_does(request, server, path):
    url, source = request.getfixturevalue(server) + path, probing.data(probing.STAFF)
    push(source.document(), url, "urn:test:probed")
    remote = Data.endpoint(url, "urn:test:probed")
    assert probe(remote).axioms == probe(source).axioms
    assert void(remote).ntriples == void(source).ntriples


def test_a_long_push_is_stored_although_virtuoso_hangs_up_to_ask_for_credentials(virtuoso):
    triples = {(f"<urn:i:{n}>", "<urn:a:v>", f'"{n} {"long " * 200}"') for n in range(6000)}
    push(cases.document(triples), virtuoso + "/sparql", "urn:test:megabytes")
    ((count,),) = Data.endpoint(virtuoso + "/sparql", "urn:test:megabytes").select("SELECT (COUNT(*) AS ?n) {?s ?p ?o}")
    assert count.value == "6000"
