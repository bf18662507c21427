from datetime import date

import pyoxigraph as ox
import pytest

from lwonto_store import OntologyStore
from lwonto_store.errors import ConflictError, InputError, UnknownTermError
from lwonto_store.files.read import ReadOptions, read_document
from lwonto_store.model import Datatype, Model, Restriction
from lwonto_store.owl.triple_mapping.contents import read_contents

HEAD = """@prefix : <http://e.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
"""


def model_of(turtle):
    return Model.read((HEAD + turtle).encode())


def canonical(document):
    dataset = ox.Dataset(document.quads())
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def same(model, turtle):
    return canonical(model.document()) == canonical(model_of(turtle).document())


def test_white_wine_is_a_wine_with_a_restriction_on_its_colour(corpus):
    model = Model.read(corpus / "wine.rdf")
    white = model.classes["vin:WhiteWine"]
    assert white.superclasses == [model.classes["vin:Wine"]]
    [colour] = white.restrictions
    assert (colour.on_property, colour.value) == (model.properties["hasColor"], model.individuals["White"])
    assert colour.classes == [white]
    assert "vin:madeFromGrape min 1" in map(str, model.classes["vin:Wine"].restrictions)


def test_each_published_ontology_loads_and_saves_to_the_same_triples(published, tmp_path):
    assert len(published) > 25
    with OntologyStore() as store:
        for path in published:
            document = read_document(path, ReadOptions(lenient=True))
            model = Model.of(document)
            assert set(model.document().ntriples.split(b"\n")) == set(document.ntriples.split(b"\n")), path
            if len(document.ntriples) < 400_000:
                model.write(tmp_path / "saved.ttl")
                store.save(document, "original")
                assert not store.load(tmp_path / "saved.ttl", "original").changed, path


def test_an_ontology_is_built_from_nothing():
    model = Model("http://e.org/", {"": "http://e.org/"})
    person = model.classes.create("Person", label="person")
    child = model.properties.create("child", domains=[person], ranges="Person", irreflexive=True)
    born = model.properties.create("born", ranges=["xsd:date"], kind="data", functional=True)
    parent = model.classes.create("Parent", parents=[person])
    count = parent.restrict(child, min=2, qualifier=person)
    ann = model.individuals.create("ann", types=[parent])
    ann[born] = date(1990, 1, 2)
    ann[child].add(model.individuals.create(types=[person]))
    assert str(count) == ":child min 2 :Person" and isinstance(next(iter(born.ranges)), Datatype)
    assert list(ann[born]) == [date(1990, 1, 2)] and set(ann.values) == {born, child}
    assert set(parent.instances) == {ann} and len(model.individuals) == 2
    assert not read_contents(model.document().ntriples).other_triples
    assert model.ontology().implies("Parent SubClassOf child min 2")
    count.qualifier = None
    assert b"Qualified" not in model.document().ntriples and count.min == 2


def test_anonymous_classes_and_enumerations_nest():
    model = model_of(":Wine a owl:Class . :in a owl:ObjectProperty . :France a owl:NamedIndividual .")
    french = model.restriction(":in", value="France")
    other = model.classes.create(":Other", intersection_of=["Wine", model.classes.create(complement_of=french)])
    assert [str(each) for each in other.superclasses] == [":Wine", "not (:in value :France)"]
    assert model.datatypes.create(one_of=[1, "two"]).one_of == (1, "two")
    assert isinstance(other.intersection_of[1].complement_of, Restriction)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            ":A rdfs:subClassOf :B, [ a owl:Restriction; owl:onProperty :p; owl:someValuesFrom :X ] .",
            ":A rdfs:subClassOf :B .",
        ),
        (
            ":A a owl:Class; owl:intersectionOf (:B [ owl:complementOf :X ] [ owl:complementOf :C ]) .",
            ":A a owl:Class .",
        ),
        ("[] a owl:AllDisjointClasses; owl:members (:A :X :B) .", "[] a owl:AllDisjointClasses; owl:members (:A :B) ."),
        (":A a owl:Class . [] a owl:AllDisjointClasses; owl:members (:A :X) .", ":A a owl:Class ."),
        (":A a owl:Class . [ owl:unionOf (:A :B) ] rdfs:subClassOf :X .", ":A a owl:Class ."),
        (":i :p [ a :X; :q 1 ] .", ":i :p [ :q 1 ] ."),
        (
            ":A a owl:Class . :X rdfs:subClassOf [ owl:onProperty :p; owl:allValuesFrom [ owl:oneOf (:a :b) ] ] .",
            ":A a owl:Class .",
        ),
        (
            """:A a owl:Class; rdfs:subClassOf :X . [] a owl:Axiom; owl:annotatedSource :A;
            owl:annotatedProperty rdfs:subClassOf; owl:annotatedTarget :X; rdfs:comment "why" .""",
            ":A a owl:Class .",
        ),
    ],
)
def test_removal_takes_the_axioms_that_mention_a_term_and_no_others(before, after):
    model = model_of(":X a owl:Class ." + before)
    del model.classes[":X"]
    assert same(model, after)


def test_removing_terms_from_pizza_leaves_no_broken_axiom(corpus):
    model = Model.read(corpus / "pizza.owl")
    for name in ("MozzarellaTopping", "hasSpiciness", "Italy"):
        model[name].remove()
        assert f"#{name}>".encode() not in model.document().ntriples
    assert not read_contents(model.document().ntriples).other_triples


def test_one_pair_leaves_a_group_of_disjoint_classes():
    model = model_of("[] a owl:AllDisjointClasses; owl:members (:A :B :C) .")
    model.classes["A"].disjoint_with.remove(":B")
    assert [[str(other) for other in each.disjoint_with] for each in model.classes] == [[":C"], [":C"], [":A", ":B"]]


def test_a_new_label_leaves_other_languages_and_odd_literals_alone():
    model = model_of(':A a owl:Class; rdfs:label "a"@en, "ah"@de; :n 01 .')
    model["A"].label = 'the "A"'
    assert same(model, ':A a owl:Class; rdfs:label "the \\"A\\""@en, "ah"@de; :n 01 .')
    assert [each.value for each in model["A"][":n"]] == ["01"]


def test_a_bad_change_names_its_cause_and_changes_nothing():
    text = ":Person a owl:Class . :age a owl:DatatypeProperty ."
    model = model_of(text)
    for change, error, words in [
        (lambda: model.classes.create(":B", label="b", parents=["Persn"]), UnknownTermError, "did you mean :Person"),
        (lambda: model.classes.create(":Person"), InputError, "exists already"),
        (lambda: model.classes.create(":B", parent=[]), InputError, "parents"),
        (lambda: model["Person"].restrict("age", min=-1), InputError, "whole number"),
        (lambda: model["Person"].restrict("age", min=1, max=2), InputError, "one of"),
        (lambda: model["Person"].parents.add(model["age"]), InputError, "class is needed"),
        (lambda: setattr(model["age"], "transitive", True), InputError, "cannot be transitive"),
    ]:
        with pytest.raises(error, match=words):
            change()
        assert same(model, text)


def test_a_save_is_one_revision_and_is_refused_once_the_graph_has_moved_on():
    with OntologyStore() as store:
        model_of(":A a owl:Class .").save(store, "o")
        ours, theirs = Model.open(store, "o"), Model.open(store, "o")
        ours.classes.create(":B", parents=["A"])
        ours.classes.create(":C")
        assert ours.save(message="Add two").revision == 2
        theirs.classes.create(":D")
        for stale in (theirs.save, Model.open(store, "o@1").save, lambda: Model().save(store, "o")):
            with pytest.raises(ConflictError):
                stale()
        ours["C"].remove()
        assert ours.save().revision == 3 and len(store["o"].classes) == 2
