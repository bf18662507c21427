"""The papers' worked examples, and known answers on published ontologies."""

import random

import pytest

from lwonto_store import Ontology
from tests import oracle
from tests.fixtures import EX, assert_states, from_lines
from tests.random_theories import plain, product_form

FOAF_CORE = ["foaf:Agent", "foaf:Person", "foaf:Organization", "foaf:account"]
FOAF_CORE_SAYS = """foaf:Person SubClassOf foaf:Agent; foaf:Organization SubClassOf foaf:Agent
    foaf:account Domain foaf:Agent; foaf:Person DisjointWith foaf:Organization"""
PHONE_COMPANY = """
    :number Domain :Phone; :number Range xsd:string; :Phone SubClassOf :number exactly 1
    :duration Domain :Call; :duration Range xsd:string; :Call SubClassOf :duration exactly 1
    :placedBy Domain :Call; :placedBy Range :Phone; :Call SubClassOf :placedBy exactly 1
    :mobPlacedBy Domain :MobileCall; :mobPlacedBy Range :MobilePhone
    :FixedPhone SubClassOf :Phone; :MobilePhone SubClassOf :Phone; :MobilePhone DisjointWith :FixedPhone
    :RadioPhone SubClassOf :MobilePhone; :MobileCall SubClassOf :Call"""


@pytest.fixture
def example(examples):
    return lambda name: Ontology.read(examples / f"{name}.ttl")


@pytest.fixture
def published(corpus):
    return lambda name: Ontology.read(corpus / name)


def ranks(ontology):
    return {each.term.removeprefix(EX): each.rank for each in ontology.check().empty}


def test_projecting_agents_keeps_their_four_constraints(example):
    assert_states(example("agents").project(FOAF_CORE), FOAF_CORE_SAYS)


def test_union_keeps_the_smaller_number_and_intersection_the_larger():
    one, ten = from_lines(":homepage min 1 SubClassOf :Agent"), from_lines(":homepage min 10 SubClassOf :Agent")
    assert_states(one | ten, ":homepage min 1 SubClassOf :Agent")
    assert_states(one & ten, ":homepage min 10 SubClassOf :Agent")


def test_the_two_phone_companies(example):
    first, second = example("phones-v1"), example("phones-v2")
    assert (first | second).implies("ph:MobileCall SubClassOf owl:Nothing")
    assert [warning for warning in (first | second).warnings if "empty" in warning and "ph:MobileCall" in warning]
    assert_states(first & second, "ph:MobilePhone SubClassOf ph:Phone; ph:FixedPhone SubClassOf ph:Phone")
    assert_states(first - second, "ph:MobilePhone DisjointWith ph:FixedPhone; ph:Call DisjointWith ph:MobileCall")


def test_a_chain_with_a_shorter_chain():
    short = from_lines(":A SubClassOf :B; :B SubClassOf :C")
    long = short.select(":C SubClassOf :D")
    assert_states(long & short, ":A SubClassOf :B; :B SubClassOf :C")
    assert_states(long - short, ":A SubClassOf :D; :B SubClassOf :D; :C SubClassOf :D")


def test_ranks_count_steps_from_where_the_clash_first_meets():
    assert ranks(from_lines(":A SubClassOf :B; :B SubClassOf :C; :B DisjointWith :C")) == {"B": 0, "A": 1}
    longer = from_lines(":A SubClassOf :B; :B SubClassOf :C; :C SubClassOf :D; :C DisjointWith :D")
    assert ranks(longer) == {"C": 0, "B": 1, "A": 2}


def test_what_apo_entails_of_labels(example):
    apo = example("apo")
    for other in ("foaf:Person", "mo:SoloMusicArtist", "foaf:name min 1", "mo:member_of min 1"):
        assert apo.implies(f"mo:Label DisjointWith {other}")
    assert apo.implies("mo:Label SubClassOf foaf:Organization") and apo.implies("mo:Label SubClassOf foaf:Agent")
    assert not apo.implies("mo:Label DisjointWith mo:MusicGroup")


def test_projecting_apo_on_artists_and_labels(example):
    assert_states(
        example("apo").project(["MusicArtist", "SoloMusicArtist", "MusicGroup", "Label", "name"]),
        """foaf:name Range xsd:string; mo:Label DisjointWith foaf:name min 1; mo:Label DisjointWith mo:SoloMusicArtist
        mo:SoloMusicArtist SubClassOf mo:MusicArtist; mo:MusicGroup SubClassOf mo:MusicArtist""",
    )


def test_minimising_pmg_leaves_five_of_seven(example):
    assert len(example("pmg").constraints) == 7
    assert_states(
        example("pmg").minimize(),
        """mo:member_of Domain foaf:Person; mo:member_of Range foaf:Group; mo:MusicGroup SubClassOf foaf:Group
        foaf:Group SubClassOf foaf:Agent; foaf:Person DisjointWith foaf:Agent""",
    )


def test_dblp_and_lattes_agree_on_three_kinds_of_publication():
    dblp = from_lines(
        """:Article SubClassOf :Publication; :Conference SubClassOf :Event; :ConferencePaper SubClassOf :Article
        :Continent SubClassOf :Place; :Proceedings SubClassOf :Publication; :Professor SubClassOf :Person"""
    )
    kinds = ("Article", "Book", "Collection", "Phdthesis", "Proceedings", "Series", "ConferencePaper")
    lattes = from_lines(";".join(f":{kind} SubClassOf :Document" for kind in kinds))
    expected = ";".join(f":{kind} SubClassOf :Publication" for kind in ("Article", "Proceedings", "ConferencePaper"))
    assert_states(dblp & lattes.rename({":Document": ":Publication"}), expected)


def test_the_tabled_difference_of_two_foaf_releases():
    both = ":Project DisjointWith :Document; :Organization DisjointWith :Document; :Group SubClassOf :Agent"
    first = from_lines(f"{both}; :Image SubClassOf :Document")
    second = from_lines(f"{both}; :Agent DisjointWith :Document; :Person DisjointWith :Document")
    expected = ":Project DisjointWith :Image; :Organization DisjointWith :Image; :Image SubClassOf :Document"
    assert_states(first - second, expected)


def test_strict_difference_always_keeps_the_same_half_of_a_chain():
    for text in (":e SubClassOf :g; :g SubClassOf :f", ":g SubClassOf :f; :e SubClassOf :g"):
        assert_states(from_lines(text).difference(from_lines(":e SubClassOf :f"), strict=True), ":e SubClassOf :g")


def test_select_on_a_fragment_and_the_music_classes_gives_apo(example):
    agents = example("agents").project(["Agent", "Person", "Group", "Organization", "name"])
    people = agents.deprecate("foaf:Person SubClassOf foaf:Agent")
    music = example("music").project(["MusicArtist", "SoloMusicArtist", "MusicGroup", "CorporateBody", "Label"])
    selected = (people | music).select(
        """mo:SoloMusicArtist SubClassOf foaf:Person
        mo:MusicGroup SubClassOf foaf:Group
        mo:MusicArtist SubClassOf foaf:Agent
        mo:CorporateBody SubClassOf foaf:Organization
        mo:member_of Domain foaf:Person
        mo:member_of Range foaf:Group"""
    )
    assert selected.equivalent(example("apo")) and selected.terms == example("apo").terms


def test_the_open_fragment_of_the_phone_company():
    fragment = from_lines(PHONE_COMPANY).project(["FixedPhone", "RadioPhone", "number", "MobileCall", "mobPlacedBy"])
    for text in (
        ":mobPlacedBy Domain :MobileCall",
        ":number Functional",
        ":RadioPhone DisjointWith :FixedPhone",
        "inverse :mobPlacedBy min 1 DisjointWith :FixedPhone",
    ):
        assert fragment.theory.constraints >= set(fragment.parse(text))


def test_projecting_the_real_foaf(published):
    assert_states(published("foaf-0.99.rdf").project(FOAF_CORE), FOAF_CORE_SAYS)


def test_what_foaf_0_98_lost_and_gained(published):
    old, new = published("foaf-0.97.rdf"), published("foaf-0.98.rdf")
    diff = old.diff(new)
    lost = """foaf:interest Domain foaf:Person; foaf:topic_interest Domain foaf:Person
        foaf:Agent DisjointWith foaf:Document; foaf:Person DisjointWith foaf:Document"""
    assert set(old.parse(diff.lost)) == set(old.parse(lost.split(";")))
    gained = {"foaf:Image SubClassOf foaf:Document", "foaf:lastName Domain foaf:Person", "foaf:logo InverseFunctional"}
    assert gained <= set(diff.gained) and diff.verdict == "incomparable"
    assert all(old.explain(text).lines and not new.implies(text) for text in diff.lost)


def test_foaf_0_99_loses_nothing(published):
    diff = published("foaf-0.98.rdf").diff(published("foaf-0.99.rdf"), fail_on="lost")
    assert diff and diff.lost == [] and diff.verdict == "stronger"


def test_foaf_with_music_entails_what_neither_does(published):
    foaf, music, text = published("foaf-0.99.rdf"), published("mo-2013.n3"), "mo:Label DisjointWith mo:SoloMusicArtist"
    assert (foaf | music).implies(text)
    assert not music.implies(text) and not foaf.with_prefixes(music.prefixes).implies(text)


def assert_explained_and_repaired(ontology):
    for each in ontology.check().empty:
        concept = f"<{each.term}>" + " min 1" * (each.kind == "property")
        assert Ontology.from_text(each.explanation.lines, ontology.prefixes).implies(
            f"{concept} SubClassOf owl:Nothing"
        )
    repairs = ontology.repair().repairs
    assert repairs and all(ontology.deprecate(repair).check() for repair in repairs)


def test_pizza_has_two_empty_classes(published):
    pizza = published("pizza.owl")
    assert [each.term.split("#")[1] for each in pizza.check().empty] == ["CheeseyVegetableTopping", "IceCream"]
    assert_explained_and_repaired(pizza)


def test_dbpedia_has_thirty_empty_properties(published):
    dbpedia = published("dbpedia-2026.ttl")
    empty = dbpedia.check().empty
    assert len(empty) == 30 and {each.kind for each in empty} == {"property"}
    own = {each.term.rsplit("/", 1)[1] for each in empty if each.term.startswith("http://dbpedia.org/ontology/")}
    assert len(own) == 28 and {"hometown", "headquarter", "industry"} <= own
    assert_explained_and_repaired(dbpedia)


@pytest.mark.parametrize("name", ["wine.rdf", "pizza.owl", "prov-o.ttl", "dbpedia-2026.ttl"])
def test_projections_on_random_terms_are_sound_and_lose_nothing(published, name):
    ontology, rng = published(name), random.Random(name)
    stated = plain(ontology.theory.graph.constraints())
    datatypes = set(ontology.theory.vocabulary) - ontology.terms
    uses = [oracle.terms_in(constraint) for constraint in stated]
    numbers, seen = sorted(oracle.numbers_in(stated)), 0
    for _ in range(4):
        chosen = set().union(*rng.sample(uses, 6), rng.sample(sorted(ontology.terms), 4)) | datatypes
        # The oracle is too slow for all of DBpedia. Only what lies above the chosen terms can bear on them.
        above, size = set(chosen), 0
        while size < (size := len(above)):
            for constraint in stated:
                if (
                    constraint[0] in ("sub", "role")
                    and oracle.terms_in(("empty", oracle.concepts_in(constraint)[0])) <= above
                ):
                    above |= oracle.terms_in(constraint)
        relevant = [constraint for constraint, terms in zip(stated, uses, strict=True) if terms <= above]
        classes, properties = (
            above & {*ontology.classes, *ontology.datatypes, *datatypes},
            above & {*ontology.properties},
        )
        whole = oracle.Oracle(relevant, sorted(classes), sorted(properties), numbers)
        fragment = Ontology.read(ontology.project(sorted(chosen)).serialize().encode())
        assert fragment.terms == chosen - datatypes
        for constraint in whole.candidates(chosen):
            assert fragment.theory.entails(product_form(constraint)) == whole.entails(constraint), constraint
        seen += len(fragment.constraints)
    assert seen > 20
