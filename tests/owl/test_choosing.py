import pytest

from lwonto_store import Ontology
from lwonto_store.errors import InputError, UnknownTermError
from tests.fixtures import EX, from_turtle

SOURCE = """:partOf a owl:ObjectProperty . :status a owl:AnnotationProperty .
:Wheel a owl:Class ; :status "stable"@en . :Bike a owl:Class ; :status :draft . :Bell a owl:Class .
:w1 a :Wheel ; rdfs:label "spare" ; :partOf :b1 ; :status "stable" . :w2 a :Wheel ."""


@pytest.fixture(scope="module")
def cycling(examples):
    return Ontology.read(examples / "cycling.obo")


def texts(ontology):
    return set(map(ontology.text_of, ontology.axioms))


@pytest.mark.parametrize("name", [":w1", "w1", "'spare'"])
def test_an_individual_is_chosen_as_a_term_is(name):
    found = texts(from_turtle(SOURCE).project([name, "b1", "Wheel", "partOf"]))
    assert {":w1 Type :Wheel", ":w1 :partOf :b1", ':w1 rdfs:label "spare"'} <= found
    assert ":w2 Type :Wheel" not in found


@pytest.mark.parametrize("choice", [{"drop_terms": "w2"}, {"term_namespaces": ":", "drop_terms": "w2"}])
def test_a_namespace_and_all_but_a_few_take_individuals_too(choice):
    found = texts(from_turtle(SOURCE).project(**choice))
    assert ":w1 Type :Wheel" in found and ":w2 Type :Wheel" not in found


@pytest.mark.parametrize(
    ("selector", "classes"),
    [
        (":status", ["Bike", "Wheel"]),
        ("status=stable", ["Wheel"]),
        (":status = 'stable'@en", ["Wheel"]),
        ("status='stable'^^xsd:string", []),
        ("status=draft", ["Bike"]),
        (f"<{EX}status>=<{EX}draft>", ["Bike"]),
    ],
)
def test_terms_are_chosen_by_an_annotation(selector, classes):
    assert from_turtle(SOURCE).project(annotated_with=selector).classes == [EX + name for name in classes]


@pytest.mark.parametrize("choice", [{"subsets": "shop_slim"}, {"annotated_with": "oboInOwl:inSubset=shop_slim"}])
def test_an_obo_subset_is_chosen_by_its_name(cycling, choice):
    assert [iri[-1] for iri in cycling.project(**choice).classes] == ["2", "4", "5"]


def test_a_choice_that_finds_nothing_says_what_there_is(cycling):
    with pytest.raises(UnknownTermError, match="no term is in the subset slim; those with members are shop_slim"):
        cycling.project(subsets="slim")
    with pytest.raises(UnknownTermError, match="the values are .*:draft"):
        from_turtle(SOURCE).project(annotated_with="status=final")
    with pytest.raises(InputError, match="PROPERTY=VALUE"):
        cycling.project(annotated_with="=x")
    assert "subset slim" in cycling.project("bicycle", subsets="slim", ignore_missing=True).warnings[0]


def test_an_obsolete_term_is_warned_of_with_its_replacement(cycling):
    (warning,) = [each for each in cycling.project(["CY:0000006", "CY:0000003"]).warnings if "obsolete" in each]
    assert "0000006" in warning.partition("is obsolete, and is replaced by")[0] and "0000002" in warning
    ontology = from_turtle(":A a owl:Class ; owl:deprecated true . :B a owl:Class ; owl:deprecated false .")
    assert ontology.project(["A", "B"]).warnings == (":A is obsolete, with no replacement",)
