import os
from functools import cache
from itertools import combinations

import pytest

from lwonto_store import Ontology
from lwonto_store.operations.reasoner import Reasoner
from tests.peers import owlapi
from tests.peers.files import DRIVER, require
from tests.reasoning.published import saved
from tests.reasoning.samples import functional

THOROUGH = bool(os.environ.get("THOROUGH_TESTS"))
"""Also what takes long: HermiT on the types of wine with food, and rustdl on its hierarchy."""
NAMES = ["pizza", "wine", "cmt", "conference", "ekaw"]


@pytest.fixture(scope="module")
def published(corpus, tmp_path_factory):
    require(DRIVER)
    folder = tmp_path_factory.mktemp("published")

    @cache
    def get(name):
        path = saved(corpus, name, folder)
        return Ontology.read(path), owlapi.hermit(path, realize=THOROUGH or name != "wine"), path

    return get


def compare(reasoner, hermit):
    taxonomy = reasoner.classify()
    above = {iri: taxonomy.above(iri) - {iri} for iri in taxonomy.classes if iri not in hermit.empty}
    assert set(taxonomy.empty) <= hermit.empty
    assert {iri: found - hermit.above[iri] for iri, found in above.items() if found - hermit.above[iri]} == {}
    if taxonomy.complete:
        assert (above, set(taxonomy.empty)) == (hermit.above, hermit.empty)
    for individual, expected in hermit.types.items():
        types = reasoner.types(individual)
        assert set(types) == expected if types.complete else set(types) <= expected, individual
    return taxonomy


@pytest.mark.parametrize("name", NAMES)
def test_dl_equals_hermit_or_says_that_it_is_incomplete(published, engine, name):
    if (engine, name) == ("rustdl", "wine") and not THOROUGH:
        pytest.skip("rustdl is slow on wine with food; set THOROUGH_TESTS=1")
    ontology, hermit, _ = published(name)
    hermit = hermit._replace(types={}) if (engine, name) == ("rustdl", "wine") else hermit
    taxonomy = compare(Reasoner(ontology, "dl"), hermit)
    assert taxonomy.complete or engine == "rustdl" or name in ("cmt", "conference")  # These two use xsd:date.


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("layer", ["lightweight", "individuals"])
def test_a_lower_layer_says_only_what_hermit_says(published, layer, name):
    ontology, hermit, _ = published(name)
    assert compare(Reasoner(ontology, layer), hermit).classes


def test_a_fragment_holds_the_disjointness_that_hermit_finds(published, engine):
    pizza, _, path = published("pizza")
    names = "Margherita VegetarianPizza MeatyPizza American SpicyPizza Cajun InterestingPizza NonVegetarianPizza"
    fragment = Reasoner(pizza, "dl").project(names.split())
    pairs = list(combinations(fragment.classes, 2))
    expected = owlapi.entails(path, [f"DisjointClasses(<{one}> <{other}>)" for one, other in pairs])
    found = [fragment.implies(f"<{one}> DisjointWith <{other}>") for one, other in pairs]
    assert all(map(bool.__le__, found, expected)) and any(found)
    assert found == expected or "incomplete" in fragment.warnings[-1]


def test_margherita_is_vegetarian_under_dl_and_the_lightweight_layer_cannot_tell(corpus, engine):
    pizza = Ontology.read(corpus / "pizza.owl")
    assert Reasoner(pizza, "dl").subsumed("Margherita", "VegetarianPizza").verdict == "yes"
    assert Reasoner(pizza).subsumed("Margherita", "VegetarianPizza").verdict == "cannot tell"


@pytest.mark.parametrize(
    "ranges",
    [
        ["xsd:integer", "xsd:decimal", "xsd:byte", "xsd:positiveInteger", "xsd:string", "xsd:token", "xsd:double"],
        [
            "xsd:integer",
            "xsd:string",
            "xsd:boolean",
            'DatatypeRestriction(xsd:integer xsd:minInclusive "5"^^xsd:integer)',
        ],
    ],
)
def test_reasoning_on_datatypes_is_sound(engine, ranges, tmp_path):
    require(DRIVER)
    values = ['"a"', '"5"^^xsd:int', '"-5"^^xsd:integer', *['"a"@en', '"5.5"^^xsd:decimal'] * ("xsd:decimal" in ranges)]
    having = [*(f"DataSomeValuesFrom(:d {each})" for each in ranges), *(f"DataHasValue(:d {each})" for each in values)]
    forms = ("ObjectComplementOf(DataSomeValuesFrom(:d {}))", "DataAllValuesFrom(:d {})")
    both = [f"ObjectIntersectionOf({one} {form.format(other)})" for one in having for other in ranges for form in forms]
    ontology = functional(" ".join(f"SubClassOf(:c{at} {each})" for at, each in enumerate(both)))
    ontology.write(tmp_path / "data.owx")
    taxonomy = compare(Reasoner(ontology, "dl"), owlapi.hermit(tmp_path / "data.owx"))
    assert len(taxonomy.empty) > 10
