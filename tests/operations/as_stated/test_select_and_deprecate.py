import pytest

from lwonto_store import Reasoner
from lwonto_store.errors import UnknownTermError
from tests.fixtures import from_lines, from_turtle
from tests.operations.as_stated.graphs import assert_is, graph_of, logical, some

SOURCE = """:o a owl:Ontology ; :license :by . :partOf a owl:ObjectProperty . :Bike a owl:Class . :Part a owl:Class .
:Wheel a owl:Class ; rdfs:label "wheel" ; rdfs:subClassOf :Part . :w a :Wheel ."""
PART = f":Wheel rdfs:subClassOf {some(':partOf', ':Bike')} ."


def test_select_adds_the_axiom_alone_and_deprecate_takes_it_back():
    added = from_turtle(SOURCE).select("Wheel SubClassOf partOf some Bike", as_stated=True)
    assert_is(added, SOURCE + PART)
    assert_is(added.deprecate("Wheel SubClassOf partOf some Bike", as_stated=True), SOURCE)


def test_select_declares_new_terms_and_does_not_repeat_an_axiom():
    result = from_turtle(SOURCE + PART).select(
        [":Wheel SubClassOf partOf some Bike", ":Rim SubClassOf :Part"], as_stated=True
    )
    assert_is(result, f"{SOURCE} {PART} :Rim a owl:Class ; rdfs:subClassOf :Part .")
    assert result.warnings == (":Wheel SubClassOf :partOf some :Bike is stated already", "new terms: :Rim")


def test_an_axiom_goes_with_its_annotations():
    note = """[] a owl:Axiom ; owl:annotatedSource :Bike ; owl:annotatedProperty rdfs:subClassOf ;
        owl:annotatedTarget :Part ; rdfs:comment "wrong" . :Bike rdfs:subClassOf :Part ."""
    assert_is(from_turtle(SOURCE + note).deprecate("Bike SubClassOf Part", as_stated=True), SOURCE)


def test_a_restriction_that_another_axiom_shares_stays():
    shared = "_:r a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Bike . :Wheel rdfs:subClassOf _:r ."
    ontology = from_turtle(f"{SOURCE} {shared} :Part rdfs:subClassOf _:r .")
    assert_is(ontology.deprecate("Part SubClassOf partOf some Bike", as_stated=True), SOURCE + PART)


def test_each_axiom_as_it_is_printed_can_be_taken_out_alone():
    ontology = from_turtle(f"{SOURCE} {PART} :partOf a owl:TransitiveProperty . :w :partOf :b .")
    for axiom in ontology.axioms:
        result = ontology.deprecate(ontology.text_of(axiom), as_stated=True)
        assert len(graph_of(result)) < len(graph_of(ontology))
        if "ObjectProperty" not in ontology.text_of(axiom):
            assert set(ontology.axioms) - set(result.axioms) == {axiom}


@pytest.mark.parametrize(
    ("stated", "named", "left"),
    [
        (
            "DisjointClasses: :A, :B, :C, :D",
            "A DisjointWith B",
            "DisjointClasses: :A, :C, :D; :B DisjointWith :C; :B DisjointWith :D",
        ),
        (
            ":A EquivalentTo :B and :p some :C",
            "A SubClassOf B",
            ":A SubClassOf :p some :C; :B and :p some :C SubClassOf :A",
        ),
        (
            ":A SubClassOf :B and not :C and :p only :C",
            "A DisjointWith C",
            ":A SubClassOf :B; :A SubClassOf :p only :C",
        ),
        (":A SubClassOf :p exactly 2 :C", "A SubClassOf p min 2", ":A SubClassOf :p max 2 :C"),
    ],
)
def test_what_else_an_axiom_says_stays(stated, named, left):
    fact = "; :i Type :A"
    result = from_lines(stated + fact).deprecate(named, as_stated=True)
    assert logical(result) == logical(from_lines(left + fact))
    assert "is replaced by what else it says" in result.warnings[0]


def test_a_definition_is_left_alone_if_the_axiom_is_stated_by_itself():
    ontology = from_lines(":A EquivalentTo :B and :p some :C; :A SubClassOf :B")
    result = ontology.deprecate("A SubClassOf B", as_stated=True)
    assert logical(ontology) - logical(result) == {":A SubClassOf :B"}
    assert "still follows from: :A EquivalentTo :B and (:p some :C); deprecate it once more" in result.warnings[0]
    assert not result.deprecate("A SubClassOf B", as_stated=True).implies("A SubClassOf B")


def test_an_axiom_that_is_not_stated_changes_nothing():
    result = from_turtle(SOURCE).deprecate("Wheel SubClassOf partOf only Bike", as_stated=True)
    assert_is(result, SOURCE)
    assert result.warnings == (":Wheel SubClassOf :partOf only :Bike is not stated, so there was nothing to drop",)
    with pytest.raises(UnknownTermError, match="did you mean :Wheel"):
        from_turtle(SOURCE).deprecate(":Weel SubClassOf :Part", as_stated=True)


@pytest.mark.parametrize("layer", ["lightweight", "el"])
def test_a_repair_is_taken_as_it_is_printed(layer):
    ontology = from_lines(":A SubClassOf :B; :A EquivalentTo :B and :C and :p some :D; DisjointClasses: :B, :C, :D")
    asker = Reasoner(ontology, layer)
    for pick in range(1, len(asker.repair().to_json()["repairs"]) + 1):
        result = ontology.deprecate(asker.repair(pick=pick).to_text(), as_stated=True)
        assert Reasoner(result, "el").check(), asker.repair(pick=pick).to_text()


def test_a_property_that_is_not_declared_annotates():
    noted = f"{SOURCE} :w :note 'spare' ."
    assert_is(from_turtle(noted).deprecate('w :note "spare"', as_stated=True), SOURCE)
    added = from_turtle(SOURCE).select(':Wheel :note "round"', as_stated=True)
    assert_is(added, f"{SOURCE} :Wheel :note 'round' . :note a owl:AnnotationProperty .")


def test_an_equivalence_with_an_annotation_property_can_be_named():
    stated = f"{SOURCE} :in a owl:AnnotationProperty ."
    ontology = from_turtle(f"{stated} :partOf owl:equivalentProperty :in .")
    assert_is(ontology.deprecate(":in EquivalentTo :partOf", as_stated=True), stated)
