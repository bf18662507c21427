"""A row of the table with a signature is a working function, with no other code."""

import pytest

from lwonto_functions.from_verbs import function_of
from lwonto_store import Ontology, OntologyStore, verbs
from lwonto_store.errors import InputError, UnknownTermError
from lwonto_store.sparql.engine import Engine
from lwonto_store.verbs import Parameter, Signature, Verb, find_verb
from lwonto_store.verbs.verb import Option
from tests.fixtures import lwonto

PETS = b"""@prefix ex: <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
ex:Cat rdfs:subClassOf ex:Mammal . ex:Mammal rdfs:subClassOf ex:Animal ."""


@pytest.fixture
def ask():
    def ask(verb, signature, pattern, warn=lambda _: None):
        store.engine = Engine(store.graph_store, [function_of(verb, signature)])
        return bool(store.query(f"ASK {{ {pattern} }}", warn=warn))

    with OntologyStore() as store:
        store.load(PETS, "pets")
        yield ask


def test_a_new_row_gets_its_arguments_by_their_kinds(ask):
    seen = []
    parameters = (Parameter("method", "text", "", required=True), Parameter("depth", "integer", ""))
    verb = Verb("probe", "a probe", lambda ontology, **given: seen.append(given) or ontology, parameters=parameters)
    signature = Signature("probe", ("method", "depth"))
    assert function_of(verb, signature).signature == "lw:probe(graph, method, [depth])"
    assert ask(verb, signature, "BIND(lw:probe(lwg:pets, 'top', 2) AS ?g) GRAPH ?g { ex:Cat ?p ex:Mammal }")
    assert seen == [{"method": "top", "depth": 2}]
    with pytest.raises(InputError, match="depth must be a whole number"):
        ask(verb, signature, "BIND(lw:probe(lwg:pets, 'top', 'deep') AS ?g)")


def test_a_reasoner_can_follow_a_text_or_a_list(ask):
    warnings = []
    signature = Signature("follows", ("constraints", "reasoner"), "boolean")
    pattern = "FILTER(lw:follows(lwg:pets, 'Cat SubClassOf Animal', 'individuals'))"
    assert ask(find_verb("implies"), signature, pattern, warnings.append)
    assert "individuals" in warnings.pop()
    signature = Signature("part", ("terms", "reasoner"))
    pattern = "BIND(lw:part(lwg:pets, ex:Cat, 'Animal', 'individuals') AS ?g) GRAPH ?g { ex:Cat ?p ex:Animal }"
    assert ask(find_verb("project"), signature, pattern, warnings.append)
    assert "individuals" in warnings.pop()


def test_an_option_of_every_operation_reaches_the_command(monkeypatch, tmp_path):
    def around(run, *operands, in_full=False, **rest):
        result = run(*operands, **rest)
        return result.closure() if in_full else result

    monkeypatch.setattr(verbs, "OF_EVERY_OPERATION", (Option((Parameter("in_full", "flag", ""),), around),))
    (path := tmp_path / "pets.ttl").write_bytes(PETS)
    assert "ex:Cat SubClassOf ex:Animal" in lwonto("minimize", str(path), "--in-full", "--format", "text")[1]
    assert "ex:Cat SubClassOf ex:Animal" not in lwonto("minimize", str(path), "--format", "text")[1]
    assert lwonto("show", str(path), "--in-full")[0] == 2


def test_an_error_advises_no_flag_that_a_query_lacks():
    with OntologyStore() as store, pytest.raises(UnknownTermError, match=r"did you mean ex:Cat\?\)$"):
        store.load(PETS, "pets")
        store.query("ASK { BIND(lw:project(lwg:pets, ex:Catt) AS ?g) }")


def test_a_warning_advises_no_flag_either():
    warnings = []
    with OntologyStore() as store:
        store.save(Ontology.from_text("ex:Cat EquivalentTo ex:eats some ex:Mouse", {"ex": "urn:ex:"}), "pets")
        store.query('ASK { FILTER(lw:implies(lwg:pets, "ex:Mouse SubClassOf ex:Cat")) }', warn=warnings.append)
    assert "incomplete" in str(warnings) and "--" not in str(warnings)
