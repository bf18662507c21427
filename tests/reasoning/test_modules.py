"""Locality modules: what they hold, that they keep entailments, and that they are those of the OWL API."""

import random

import pytest

from lwonto_store import Ontology, OntologyStore, Reasoner
from lwonto_store.errors import InputError, UnknownTermError
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.modules.axiom_index import packed
from lwonto_store.owl.modules.extraction import METHODS, LogicalAxioms
from lwonto_store.reasoning import stated_axioms
from lwonto_store.reasoning.dl import engines
from tests.peers.files import BATCHES, require
from tests.reasoning.compare_modules import differences
from tests.reasoning.random_goals import EX, RandomAxioms, ontology_of
from tests.reasoning.samples import E, functional, turtle

BODY = """:Valve rdfs:subClassOf :Part, [ owl:onProperty :partOf; owl:someValuesFrom :Heart ]; rdfs:label "valve" .
    :Heart rdfs:subClassOf [ owl:onProperty :partOf; owl:someValuesFrom :Chest ]; rdfs:label "heart" .
    :Mitral rdfs:subClassOf :Valve . :Leg rdfs:subClassOf :Part; rdfs:label "leg" .
    :partOf a owl:ObjectProperty, owl:TransitiveProperty .
    [] a owl:Axiom; owl:annotatedSource :Valve; owl:annotatedProperty rdfs:subClassOf; owl:annotatedTarget :Part;
        rdfs:comment "by dissection" ."""
ON_THE_WAY = {":Valve SubClassOf :partOf some :Heart", ":Heart SubClassOf :partOf some :Chest", ":partOf Transitive"}


def logical(ontology):
    return {ontology.text_of(each.bare()) for each in ontology.axioms if isinstance(each, LogicalAxiom)}


def test_each_method_keeps_its_side_of_the_terms():
    body, terms = turtle(BODY), [":Valve", ":Chest", ":partOf"]
    assert logical(body.module(terms)) == ON_THE_WAY
    assert logical(body.module(terms, method="bot")) == ON_THE_WAY | {":Valve SubClassOf :Part"}
    assert logical(body.module(terms, method="top")) == ON_THE_WAY | {":Mitral SubClassOf :Valve"}


def test_a_module_has_the_annotations_of_its_terms_and_axioms_and_gives_complete_answers():
    module = turtle(BODY).module(":Valve", method="bot")
    text = module.serialize()
    assert '"heart"' in text and "by dissection" in text and "Leg" not in text
    reasoner = Reasoner(Ontology.read(text.encode()), "el")
    assert reasoner.implies(":Valve SubClassOf :partOf some :Chest").verdict == "yes"
    assert reasoner.implies(":Heart SubClassOf :Part").verdict == "no"


@pytest.mark.parametrize(
    ("source", "predicate", "target"),
    [
        (":Heart", "rdfs:subClassOf", "{}"),
        (":Heart", "owl:equivalentClass", "{}"),
        ("{}", "owl:equivalentClass", ":Heart"),
    ],
)
def test_an_annotation_that_points_to_a_copy_of_its_expression_is_kept(source, predicate, target):
    copy = "[ owl:onProperty :partOf; owl:someValuesFrom :Valve ]"
    note = f"owl:annotatedSource {source}; owl:annotatedProperty {predicate}; owl:annotatedTarget {target}"
    body = turtle(f'{BODY} :Heart {predicate} {copy} . [] a owl:Axiom; {note.format(copy)}; rdfs:comment "noted" .')
    store = OntologyStore()
    store.load(body.serialize().encode(), "body")
    from_file, stored = (each.module(":Heart", method="bot") for each in (body, store.get("body")))
    assert '"noted"' in from_file.serialize() and from_file.axioms == stored.axioms


@pytest.mark.parametrize("stated", ["ClassAssertion({} :A _:x)", "SubClassOf({} :A ObjectHasValue(:p _:x))"])
def test_an_anonymous_individual_stays_one_and_its_axioms_keep_their_annotations(stated):
    noted = stated.format('Annotation(rdfs:comment "noted")')
    text = f"Prefix(:=<urn:z#>) Ontology(<urn:z> {noted} ClassAssertion(:B _:x) DisjointClasses(:A :B))".encode()
    store = OntologyStore()
    store.load(text, "z")
    for source in (Ontology.read(text), store.get("z")):
        written = Ontology.read(source.module([":A", ":B", ":p"], ignore_missing=True).serialize().encode())
        assert set(source.axioms) <= set(written.axioms)


def test_bad_input_is_named():
    with pytest.raises(UnknownTermError, match="did you mean :Valve"):
        turtle(BODY).module("Valv")
    with pytest.raises(InputError, match="star, bot, top"):
        turtle(BODY).module("Valve", method="bottom")
    with pytest.raises(InputError, match="no term was given"):
        turtle(BODY).module()
    assert "1 malformed" in turtle(BODY + ":Leg rdfs:subClassOf [ owl:onProperty :p ] .").module("Valve").warnings[0]


def test_a_key_is_kept_where_it_can_act_and_is_warned_of_elsewhere():
    key = "HasKey(:A (:p) ()) ClassAssertion(:A :a)"
    alone = functional(key).module([":A", ":p"])
    assert logical(alone) == {":a Type :A"} and ":A HasKey :p" in alone.warnings[0]
    assert ":A HasKey :p" in logical(functional(key + "ClassAssertion(:A :b)").module([":A", ":p"]))


@pytest.mark.parametrize(
    ("axioms", "terms", "kept"),
    [
        ("SameIndividual(:a :b) SameIndividual(:b :c) SameIndividual(:c :d)", [":a", ":d"], ":b SameAs :c"),
        ("ObjectPropertyDomain(owl:topObjectProperty :A)", [":A"], "owl:topObjectProperty Domain :A"),
        (
            "Declaration(Datatype(:D)) DatatypeDefinition(:D xsd:byte) DataPropertyRange(:d :D)",
            [":d"],
            ":D EquivalentTo xsd:byte",
        ),
    ],
)
@pytest.mark.parametrize("method", METHODS)
def test_what_the_owl_api_would_lose_is_kept(axioms, terms, kept, method):
    assert kept in logical(functional(axioms).module(terms, method=method))


@pytest.mark.parametrize("seed", range(40))
def test_the_packed_index_draws_the_same_modules_as_the_one_in_memory(seed):
    maker = RandomAxioms(seed)
    axioms = maker.axioms(8)
    kinds = ontology_of(axioms).reading.kinds
    plain = LogicalAxioms(lambda: axioms, kinds)
    kept = LogicalAxioms(list, kinds, lambda _name, _build: packed(axioms, kinds))
    for size in range(4):
        terms = [EX + name for name in maker.rng.sample("ABCDpqr", size)]
        assert set(kept.bearing_on(terms)) == set(plain.bearing_on(terms))
        assert set(kept.module(terms)[0]) == set(plain.module(terms)[0])


@pytest.mark.parametrize("seed", range(30))
def test_a_module_entails_what_the_ontology_does_about_its_terms(seed):
    maker = RandomAxioms(seed, el=True)
    whole, terms = ontology_of(maker.axioms(7)), [":A", ":B", ":r"]
    for method in METHODS:
        module = whole.module(terms, method=method)
        for text in (":A SubClassOf :B", ":A SubClassOf :r some :B", ":r some :A SubClassOf :B", ":A DisjointWith :B"):
            assert bool(Reasoner(module, "el").implies(text)) == bool(Reasoner(whole, "el").implies(text)), text


def test_a_stored_revision_keeps_its_index_and_a_damaged_one_is_rebuilt(tmp_path, monkeypatch):
    def module():
        with OntologyStore(tmp_path) as store:
            return logical(store["body"].module([":Valve", ":Chest", ":partOf"]))

    with OntologyStore(tmp_path) as store:
        store.save(turtle(BODY), "body")
    assert module() == ON_THE_WAY
    with monkeypatch.context() as patch:
        patch.delattr(stated_axioms, "read_axioms")
        assert module() == ON_THE_WAY
    for path in (tmp_path / "indexes").iterdir():
        path.write_bytes(path.read_bytes()[:-1])
    assert module() == ON_THE_WAY


def test_a_module_is_a_graph_in_a_query():
    with OntologyStore() as store:
        store.save(turtle(BODY), "body")
        query = "SELECT DISTINCT ?c { BIND(lw:%s(lwg:body, :Valve) AS ?g) GRAPH ?g { ?c a owl:Class } }"
        found = [{row[0].value for row in store.query(query % name)} for name in ("module", "botModule", "topModule")]
    expected = [["Valve"], ["Valve", "Part", "Heart", "Chest"], ["Valve", "Mitral"]]
    assert found[:2] == [{E + name for name in names} for names in expected[:2]] and E + "Mitral" in found[2]


def test_the_engine_is_given_the_module_of_the_question_and_still_sees_an_inconsistency(engine, monkeypatch):
    given, run = set(), engines.run

    def watched(name, task, axioms, *more):
        given.update(*(axiom.terms for axiom in axioms.axioms))
        return run(name, task, axioms, *more)

    monkeypatch.setattr(engines, "run", watched)
    assert Reasoner(turtle(BODY), "dl").implies(":Valve SubClassOf :partOf some :Chest")
    assert E + "Heart" in given and not given & {E + "Leg", E + "Mitral"}
    far_clash = ":x a :Leg, [ owl:complementOf :Part ] ."
    with pytest.raises(Exception, match="inconsistent"):
        Reasoner(turtle(BODY + far_clash), "dl").implies(":Heart SubClassOf :Chest")


def test_modules_of_random_ontologies_and_of_pizza_are_those_of_the_owl_api(tmp_path, corpus):
    require(BATCHES)
    paths = [corpus / "pizza.owl"]
    for seed in range(12):
        ontology_of(RandomAxioms(seed).axioms(10)).write(path := tmp_path / f"seed-{seed}.ttl")
        paths.append(path)
    sizes, faults = differences(paths, tmp_path, random.Random(1), rounds=1)
    assert faults == [] and max(sizes.values()) > 50
