"""The bump and the gates: facts with blank nodes, plain properties, what newly follows, and whose terms go."""

import os
import random
import tarfile
from itertools import combinations, pairwise

import pytest

from lwonto_store import Ontology, OntologyStore, Reasoner
from lwonto_store.logic.change import Gains, change
from lwonto_store.logic.constraints import AtLeast, Inclusion, Role, disjoint, empty, role_inclusion
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.operations.questions.equivalence import equivalent
from tests.fixtures import EX, PREFIXES, from_lines, from_turtle

LAYERS = ["lightweight", "individuals", "el"]
PETS = ":has a owl:ObjectProperty . :Cat a owl:Class . :Dog a owl:Class . :ann :has [ a :{} ] . :bob :has [ a :{} ] ."


@pytest.mark.parametrize("layer", [*LAYERS, "dl", "auto"])
def test_facts_are_compared_with_their_blank_nodes(layer):
    if layer in ("dl", "auto"):
        pytest.importorskip("rustdl")
    old, new = from_turtle(PETS.format("Cat", "Dog")), from_turtle(PETS.format("Dog", "Cat"))
    diff = Reasoner(old, layer).diff(new, fail_on="lost")
    assert not diff and diff.bump == "major"
    went = diff.sections["outside_removed"] if layer in ("lightweight", "individuals") else diff.lost
    assert went == [":ann Type :has some :Cat", ":bob Type :has some :Dog"]
    assert not Reasoner(old, layer).equivalent_to(new) and not equivalent(old, new).complete


def test_a_changelog_sees_facts_that_change_their_blank_node():
    with OntologyStore() as store:
        for tag, pets in (("v1", ("Cat", "Dog")), ("v2", ("Dog", "Cat"))):
            store.load((PREFIXES + PETS.format(*pets)).encode(), "pets", tag=tag)
        assert store.changelog("pets").releases[0].diff.bump == "major"


@pytest.mark.parametrize(
    "facts",
    [
        "_:{0} :has _:{1} . _:{1} :has _:{0} ; a :Cat .",
        ":ann :has _:{0} . :bob :has _:{1} . _:{0} owl:differentFrom _:{1} .",
        ":Cat owl:oneOf ( _:{0} _:{1} ) . :ann :has _:{0} .",
        ":ann :has _:{0} . _:{0} a [ owl:onProperty :has ; owl:hasValue _:{1} ] . _:{1} a :Cat .",
    ],
)
def test_the_labels_of_blank_nodes_are_no_change_but_their_places_are(facts):
    def read(text):
        return from_turtle(":has a owl:ObjectProperty . :Cat a owl:Class . :Dog a owl:Class ." + text)

    old = read(facts.format("x", "y"))
    for labels in ("xy", "yx", "ab", "ba"):
        new = read(facts.format(*labels))
        assert old.diff(new).bump == "none" and equivalent(old, new).complete
    cut = read(facts.replace("_:{0}", "_:z", 1).format("x", "y"))
    assert old.diff(cut).bump == "major" and not equivalent(old, cut).complete


def test_two_blank_nodes_may_become_one_unless_they_were_different():
    def read(text):
        return from_turtle(":has a owl:ObjectProperty . :ann :has _:x . :bob :has _:y . " + text)

    shared = read("_:x :has _:z . _:y :has _:z .")
    assert read("_:x :has [] , [] .").diff(shared).bump == "minor" and not shared.diff(read("")).annotations_changed
    old, new = read("_:x owl:differentFrom _:y ."), read(":bob :has _:x . _:x owl:differentFrom [] .")
    assert old.diff(new).bump == "major"


def test_a_layer_finds_that_a_blank_node_of_a_subclass_loses_nothing():
    old, new = (from_turtle(PETS.format(pet, "Dog") + ":Manx rdfs:subClassOf :Cat .") for pet in ("Cat", "Manx"))
    diff = Reasoner(old, "el").diff(new)
    assert (diff.bump, diff.gained) == ("minor", [":ann Type :has some :Manx"])


@pytest.mark.parametrize("layer", LAYERS)
@pytest.mark.parametrize(
    "axioms",
    [
        ":p rdfs:domain :A .",
        ":p a rdf:Property ; rdfs:range :A .",
        ":p rdfs:subPropertyOf :q . :q rdfs:domain :A .",
        ":p rdfs:subPropertyOf :q .",
        ":p rdfs:domain [ owl:unionOf ( :A :B ) ] .",
    ],
)
def test_a_value_of_a_plain_property_is_a_fact_if_something_follows_from_it(layer, axioms):
    diff = Reasoner(from_turtle(axioms + ":a :p :b ."), layer).diff(from_turtle(axioms), fail_on="lost")
    assert not diff and diff.bump == "major"


def test_el_reasons_on_a_value_of_a_plain_property():
    text = ":p rdfs:domain :A . :C owl:equivalentClass [ owl:intersectionOf ( :A :B ) ] . :a :p :b ; a :B ."
    assert Reasoner(from_turtle(text), "el").implies(":a Type :C")


@pytest.mark.parametrize("said", ["", "a rdf:Property", "rdfs:domain rdfs:Class", "rdfs:subPropertyOf :remark"])
def test_a_plain_property_that_gives_no_type_annotates_a_class(said):
    old, new = (from_turtle(f':A a owl:Class ; :note "{text}" . ' + (said and f":note {said} .")) for text in "xy")
    assert old.diff(new).bump == "patch"


OLD = """:p Domain :A; :p Range :A or :B; :A DisjointWith :B; :A SubClassOf :p max 1 :C; :C SubClassOf :D;
    :q Functional; :r SubPropertyOf :s; :t Range :C or :D"""


@pytest.mark.parametrize("layer", LAYERS)
@pytest.mark.parametrize(
    ("more", "bump"),
    [
        (":p SubPropertyOf :new; :new SubPropertyOf :p; :new Domain :A; :new Range :A or :B", "minor"),
        (":new InverseOf :p; :new Range :A; :new Domain :A or :B", "minor"),
        (":p SubPropertyOf :new; :new Domain :A or :C", "minor"),
        (":q SubPropertyOf :new; :new SubPropertyOf :q; :new Functional", "minor"),
        (":A EquivalentTo :New; :New DisjointWith :B; :p Domain :New; :New SubClassOf :p max 1 :C", "minor"),
        (":C EquivalentTo :New; :A SubClassOf :p max 1 :New", "minor"),
        (":A SubClassOf :New", "minor"),
        (":A SubClassOf :p exactly 1 :C", "minor"),
        (":New EquivalentTo :p min 1", "minor"),
        (":p SubPropertyOf :new; :new SubPropertyOf :p; :new Domain :C", "major"),
        (":new InverseOf :p; :new Domain :C or :D", "major"),
        (":r SubPropertyOf :q", "major"),
        (":r SubPropertyOf :p", "major"),
        (":r SubPropertyOf :t", "major"),
        (":D SubClassOf :B", "major"),
        (":D SubClassOf :New; :New SubClassOf :B", "major"),
        (":A SubClassOf :D", "major"),
        (":D SubClassOf :New; :New SubClassOf :p only :C", "major"),
    ],
)
def test_the_bump_is_major_for_what_newly_follows_and_not_for_what_is_newly_stated(layer, more, bump):
    diff = Reasoner(from_lines(OLD), layer).diff(from_lines(f"{OLD}; {more}"))
    assert diff.bump == bump, diff.bump_reasons


def test_a_layer_decides_what_followed_before_and_what_follows_now():
    defined = ":A DisjointWith :B; :C SubClassOf :p some :D"
    new = f"{defined}; :p some :D SubClassOf :A"
    assert Reasoner(from_lines(defined), "el").diff(from_lines(new)).bump == "major"
    assert (
        Reasoner(from_lines(new), "el").diff(from_lines(f"{new}; :C SubClassOf :N; :N SubClassOf :A")).bump == "minor"
    )


def test_restrictions_are_found_exactly_if_one_newly_follows_among_the_old_terms():
    def concepts(classes, properties):
        roles = [Role(name, inverted) for name in properties for inverted in (False, True)]
        return [*classes, *(AtLeast(role, number) for role in roles for number in (1, 2))]

    def constraints(rng, classes, properties, count):
        for _ in range(count):
            one, other = rng.sample([*classes * 2, *concepts(classes, properties)], 2)
            roles = (Role(name, rng.random() < 0.3) for name in rng.sample(properties, 2))
            yield from rng.choice([*[[Inclusion(one, other)]] * 4, disjoint([one, other]), [role_inclusion(*roles)]])

    vocabulary, mine = dict.fromkeys("ABCD", CLASS) | dict.fromkeys("pq", PROPERTY), concepts("ABCD", "pq")
    every = [*map(empty, mine), *(each for pair in combinations(mine, 2) for each in disjoint(pair))]
    every += [Inclusion(each, name) for each in mine[4:] if each.number == 1 for name in "ABCD"]
    seen = set()
    for seed in range(int(os.environ.get("LWONTO_SEEDS", "400"))):
        rng = random.Random(seed)
        old = Theory.of(constraints(rng, list("ABCD"), "pq", 5), vocabulary)
        new = Theory.of([*old.listed, *constraints(rng, list("ABCDMN"), "pqr", 3)], vocabulary)
        gained = change(new, old)
        found = list(Gains(gained.meaning | gained.consequences, old, new).restrictions())
        assert all(new.entails(each) and not old.entails(each) for each in found), seed
        follows = any(new.entails(each) and not old.entails(each) for each in every)
        assert follows == any(each in every for each in found), seed
        seen.add(follows)
    assert seen == {True, False}


@pytest.mark.parametrize("layer", LAYERS)
def test_what_a_range_says_anyway_may_be_left_out_of_an_axiom(layer):
    text = ":p Range {}; :A SubClassOf :p exactly 1 ({})"
    old, new = from_lines(text.format(":B", ":B and :C")), from_lines(text.format(":B", ":C"))
    assert Reasoner(old, layer).diff(new).bump == "patch"
    old, new = from_lines(text.format(":D", ":B and :C")), from_lines(text.format(":D", ":C"))
    assert Reasoner(old, layer).diff(new).bump == "major"


@pytest.mark.parametrize(
    ("dropped", "bump"),
    [
        ("<urn:x:Person> a owl:Class .", "patch"),
        ('<urn:x:Person> a owl:Class ; rdfs:label "person" . <urn:x:knows> a owl:ObjectProperty .', "patch"),
        (": <urn:x:declare> :prefix . :prefix a <urn:x:Prefix> .", "patch"),
        ("<urn:x:Person> a owl:Class ; rdfs:subClassOf :A .", "major"),
        (":B a owl:Class .", "major"),
        (":b a owl:NamedIndividual .", "major"),
        (": <urn:x:creator> :ann . :ann a :A .", "major"),
    ],
)
def test_a_borrowed_term_that_is_only_no_longer_declared_is_not_removed(dropped, bump):
    kept = ": a owl:Ontology . :A a owl:Class ."
    assert from_turtle(kept + dropped).diff(from_turtle(kept)).bump == bump


def test_an_ontology_that_claims_no_namespace_owns_those_that_it_describes_and_the_largest():
    def bump(dropped, **options):
        kept = '<urn:a:A> a owl:Class . <urn:a:B> a owl:Class . <urn:b:A> a owl:Class ; rdfs:label "a" .'
        return from_turtle(f"{kept} {dropped} a owl:Class .").diff(from_turtle(kept), **options).bump

    assert [bump(f"<urn:{space}:C>") for space in "abc"] == ["major", "major", "patch"]
    assert bump("<urn:c:C>", term_namespaces="urn:c:") == "major"


def test_an_obo_ontology_owns_its_id_space():
    def read(*terms):
        return Ontology.read("\n\n[Term]\nid: ".join(["ontology: t", "T:1", *terms]).encode() + b"\n", format="obo")

    assert [read("X:1", "X:2", term).diff(read("X:1", "X:2")).bump for term in ("T:2", "X:3")] == ["major", "patch"]


@pytest.mark.parametrize("layer", LAYERS)
def test_no_gate_passes_what_was_skipped_in_the_old_release(layer):
    whole = from_turtle(":A rdfs:subClassOf :B .")
    text = PREFIXES + ":A rdfs:subClassOf :B .\n:B rdfs:subClassOf ?C .\n"
    cut = Ontology.read(text.encode(), format="turtle", lenient=True)
    for gate in ("change", "lost", "breaking"):
        diff = Reasoner(cut, layer).diff(whole, fail_on=gate, term_namespaces=EX)
        assert not diff and not diff.complete and "skipped" in diff.bump_reasons[0] and "skipped" in diff.warnings[0]
    assert Reasoner(whole, layer).diff(cut).bump == "minor"


GIST = {
    ("10.0.0", "11.0.0"): "major",
    ("11.0.0", "11.1.0"): "major",  # Its publisher calls it minor, but it removes terms of its own.
    ("11.1.0", "12.0.0"): "major",
    ("12.0.0", "12.0.1"): "patch",
    ("12.0.1", "12.1.0"): "minor",
    ("12.1.0", "13.0.0"): "major",
    ("13.0.0", "14.0.0"): "major",
    ("14.0.0", "14.1.0"): "minor",
}


@pytest.mark.parametrize("layer", ["lightweight", "el"])
def test_the_releases_of_gist_get_their_bumps(corpus, layer):
    with tarfile.open(corpus.parent / "cases" / "gist.tar.xz") as archive:
        files = {each.name: archive.extractfile(each).read() for each in archive if each.name.startswith("gist/v")}
    release = {name.removeprefix("gist/v").removesuffix(".ttl"): Ontology.read(text) for name, text in files.items()}
    assert {(old, new): Reasoner(release[old], layer).diff(release[new]).bump for old, new in GIST} == GIST


@pytest.mark.parametrize(
    ("before", "after", "bump"),
    [
        ("owl:Class", "owl:ObjectProperty", "major"),
        ("owl:Class", ":A", "major"),
        ("owl:DatatypeProperty", "owl:ObjectProperty", "major"),
        ("owl:ObjectProperty", "owl:AnnotationProperty", "major"),
        ("rdf:Property", "owl:ObjectProperty", "patch"),
        ("owl:ObjectProperty", "rdf:Property", "patch"),
        ("owl:Class", "owl:Class , owl:NamedIndividual", "patch"),
    ],
)
def test_an_own_term_that_changes_its_kind_is_withdrawn(before, after, bump):
    def diff(term):
        old, new = (from_turtle(f":A a owl:Class . {term} a {kind} .") for kind in (before, after))
        return old.diff(new)

    assert diff(":x").bump == bump and diff("<urn:other:x>").bump != "major"


def test_an_obo_ontology_that_is_not_named_for_its_id_space_still_owns_its_classes():
    kept = b"ontology: disease\n\n[Typedef]\nid: part_of\n\n[Term]\nid: DO:1\n"
    old, new = (Ontology.read(text, format="obo") for text in (kept + b"\n[Term]\nid: DO:2\n", kept))
    assert old.diff(new).bump_reasons == ["terms are removed (1): DO:2"]


@pytest.mark.parametrize(
    ("kept", "dropped", "bump"),
    [
        (":p a rdf:Property . :a a :A . :b a :A .", ":a :p :b .", "major"),
        (":p rdfs:subPropertyOf :q . :r a owl:ObjectProperty . :a :r _:x .", "_:x :p :b .", "major"),
        (":p a rdf:Property . :a a :A .", ":a :p <urn:a:page> , 'a remark' .", "patch"),
    ],
)
def test_a_plain_property_that_links_individuals_states_a_fact(kept, dropped, bump):
    old = from_turtle(f"{kept} {dropped}")
    assert old.diff(from_turtle(kept)).bump == bump
    assert bump == "patch" or Reasoner(old, "el").implies(
        ":a Type :r some (:q value :b)" if "_:" in kept else ":a :p :b"
    )


@pytest.mark.parametrize("layer", LAYERS)
@pytest.mark.parametrize(
    ("old", "more", "bump"),
    [
        (":A SubClassOf :p min 1", ":A or :New SubClassOf :p only :B", "major"),
        (":A or :C SubClassOf :p only :C", ":B SubClassOf :A", "major"),
        (":A and :C SubClassOf owl:Nothing", ":B SubClassOf :A", "major"),
        (":A SubClassOf :p max 1 :C", ":r SubPropertyOf :p", "major"),
        (":A SubClassOf :p only :C", ":r SubPropertyOf inverse :p", "major"),
        (":p Irreflexive", ":r SubPropertyOf :p", "major"),
        (":p Domain :A or :B", ":A SubClassOf :B", "major"),
        (":p Domain :A or :D", ":A SubClassOf :C", "minor"),
        (":p Domain :A or :B", ":C SubClassOf :p some :B", "minor"),
        (":p Range :A", ":B SubClassOf :p only :A; :New SubClassOf :A", "minor"),
        (":p Functional", ":B SubClassOf :p max 1 :A; :New SubClassOf :A", "minor"),
        (":A SubClassOf :p only :C; :p Irreflexive", ":new SubPropertyOf :p", "minor"),
        (":A SubClassOf :p only :C; :p Irreflexive", ":new SubPropertyOf :p; :p SubPropertyOf :new", "minor"),
        (":A SubClassOf :p only :C; :p Irreflexive", ":p SubPropertyOf :r", "minor"),
    ],
)
def test_a_bound_outside_the_logic_counts_for_the_old_terms_that_it_newly_holds_of(layer, old, more, bump):
    old += "; :B SubClassOf :Top; :C SubClassOf :Top; :r SubPropertyOf :top"
    diff = Reasoner(from_lines(old), layer).diff(from_lines(f"{old}; {more}"))
    assert diff.bump == bump, diff.bump_reasons


def test_a_sub_property_is_disjoint_from_what_its_new_parent_is():
    old = ":p owl:propertyDisjointWith :q . :r a owl:ObjectProperty ."
    (reason,) = from_turtle(old).diff(from_turtle(old + " :r rdfs:subPropertyOf :p .")).bump_reasons
    assert reason == "new axioms restrict terms of the old release (1): :q DisjointWith :r"


@pytest.mark.parametrize(("filler", "bump"), [(":B", "patch"), (":C", "major")])
def test_a_range_may_shorten_an_axiom_to_a_constraint(filler, bump):
    text = ":p Range :B; :C SubClassOf :B; :A SubClassOf :p {}"
    assert from_lines(text.format(f"some {filler}")).diff(from_lines(text.format("min 1"))).bump == bump


MACROS = """ontology: zoo
treat-xrefs-as-is_a: PET
treat-xrefs-as-equivalent: FARM

[Term]
id: ZOO:1
name: cat
xref: PET:1
xref: WEB:1
relationship: eats ZOO:2 {source="a book"}
relationship: never ZOO:3

[Typedef]
id: eats
expand_expression_to: "ZOO:4 some ?Y" []

[Typedef]
id: never
is_metadata_tag: true
expand_assertion_to: "Class: ?X DisjointWith: ?Y" []
"""


@pytest.mark.parametrize("layer", LAYERS)
@pytest.mark.parametrize(
    ("before", "after", "bump"),
    [
        ("cat", "cat", "none"),
        ("cat", "house cat", "patch"),
        ("WEB:1", "WEB:2", "patch"),
        ("a book", "a film", "patch"),
        ("FARM", "BARN", "patch"),
        ("WEB:1", "PET:2", "minor"),
        ("FARM", "WEB", "minor"),
        ("PET:1", "WEB:2", "major"),
        ("as-is_a", "as-has-subclass", "major"),
        ("ZOO:4 some", "ZOO:4 only", "major"),
        ("never ZOO:3", "never ZOO:2", "major"),
        ("DisjointWith", "SubClassOf", "major"),
    ],
)
def test_a_macro_is_doubted_only_if_it_changed_or_what_it_applies_to(layer, before, after, bump):
    old, new = (Ontology.read(text.encode(), format="obo") for text in (MACROS, MACROS.replace(before, after)))
    diff = Reasoner(old, layer).diff(new, fail_on="lost")
    assert (diff.bump, bool(diff), diff.complete) == (bump, bump != "major", bump in ("none", "patch"))
    assert all(line.startswith("Macro: ") for line in diff.sections["outside_removed"])
    assert not Reasoner(old, layer).implies("ZOO:1 SubClassOf ZOO:2").complete


def test_stored_macros_are_compared_and_hide_nothing_that_was_skipped():
    with OntologyStore() as store:
        for number, text in enumerate(
            [MACROS, MACROS.replace("cat", "lion"), MACROS + "is_a ZOO\n", MACROS + "name: no\n"]
        ):
            store.load(text.encode(), "zoo", format="obo", lenient=True, tag=f"v{number}")
        releases = [store.get(f"zoo@v{number}") for number in range(4)]
        assert [old.diff(new).bump for old, new in pairwise(releases)] == ["patch", "minor", "major"]
