"""What each variant of a release holds."""

import pytest

from lwonto_store import Ontology
from lwonto_store.errors import InputError, UnknownTermError
from tests.fixtures import EX, from_turtle
from tests.operations.as_stated.graphs import assert_is, logical, some

PREFIXES = {"": EX, "up": "http://upper.test/"}


def source(text):
    blank = Ontology.from_text([], PREFIXES)
    return Ontology.from_axioms(blank.parse_axioms(text.split("; ")), PREFIXES)


def lines(text):
    return logical(source(text)) if text else set()


@pytest.mark.parametrize(
    ("text", "added", "dropped"),
    [
        (":A EquivalentTo :B and (:p some :C)", ":A SubClassOf :B; :A SubClassOf :p some :C", ""),
        (":A EquivalentTo :p exactly 2 :C", ":A SubClassOf :p some :C", ""),
        (":A EquivalentTo (:p max 2 :C) and (:p min 0 :D) and (:q only :D)", "", ""),
        (
            ":A EquivalentTo :B and (:p some :C); :D SubClassOf :B; :D SubClassOf :p some :C",
            ":A SubClassOf :B; :A SubClassOf :p some :C; :D SubClassOf :A",
            ":D SubClassOf :B; :D SubClassOf :p some :C",
        ),
        (":A SubClassOf :p some :B; :A SubClassOf :p some :C; :B SubClassOf :C", "", ":A SubClassOf :p some :C"),
        (
            ":p Transitive; :A SubClassOf :p some :B; :B SubClassOf :p some :C; :A SubClassOf :p some :C",
            "",
            ":A SubClassOf :p some :C",
        ),
        (":A EquivalentTo :p some :C; :A SubClassOf :p some :C", "", ""),
        (":p SubPropertyOf :q; :A SubClassOf :p some :C; :A SubClassOf :q some :C", "", ""),
        (":A SubClassOf :p some :C; :p some :C SubClassOf :B", ":A SubClassOf :B", ""),
        (":A SubClassOf :B; :B DisjointWith :C; :A DisjointWith :C; :p Domain :A; :p Domain :B", "", ""),
        (":A SubClassOf :B; :B SubClassOf :p only :C; :A SubClassOf :p only :C", "", ":A SubClassOf :p only :C"),
    ],
    ids=[
        "the conjuncts of a definition",
        "a number",
        "conjuncts that need no value",
        "an inferred parent",
        "a wider filler",
        "a transitive property",
        "a definition makes no edge redundant",
        "nor does a sub-property",
        "a direct parent stays",
        "other axioms stay",
        "any inherited restriction",
    ],
)
def test_what_full_adds_and_drops(text, added, dropped):
    before, after = logical(source(text)), logical(source(text).release())
    assert (after - before, before - after) == (lines(added), lines(dropped))


def test_an_annotated_axiom_stays_and_no_other_triple_changes():
    text = """:o a owl:Ontology ; rdfs:label "o" . :A rdfs:subClassOf :B, :C . :B rdfs:subClassOf :C . :x :y [ :z 1 ] .
    [] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :C ;
        rdfs:comment "a source" ."""
    assert_is(from_turtle(text).release(), text)


MIXED = (
    ":A SubClassOf up:X; up:X SubClassOf :B; up:X SubClassOf up:p some :C; up:X SubClassOf up:Y; up:p Transitive; "
    "up:unused Transitive; :D EquivalentTo :B and (:q some up:Y); :B DisjointWith :C; :q Domain :B; :q Range up:Y; "
    "up:p some :C SubClassOf up:Z"
)


def test_base_has_the_axioms_of_full_that_are_about_own_terms():
    base, full = (logical(source(MIXED).release(variant=each, term_namespaces=":")) for each in ("base", "full"))
    kept = ":A SubClassOf up:X; :D EquivalentTo :B and (:q some up:Y); :D SubClassOf :B; :D SubClassOf :q some up:Y"
    assert base == lines(f"{kept}; :B DisjointWith :C; :q Domain :B; :q Range up:Y; up:p some :C SubClassOf up:Z")
    assert base < full


def test_simple_has_no_foreign_class_and_keeps_what_held_through_one():
    simple = source(MIXED).release(variant="simple", term_namespaces=EX)
    kept = ":A SubClassOf :B; :A SubClassOf up:p some :C; :D SubClassOf :B; :B DisjointWith :C; :q Domain :B"
    assert logical(simple) == lines(f"{kept}; up:p Transitive")
    assert simple.warnings[0].startswith("added 2 direct parents and 1 edge, and dropped 0 redundant axioms")


def test_simple_keeps_an_undeclared_class_and_no_prefix_that_it_does_not_use():
    simple = source(":A SubClassOf up:X").release(variant="simple", term_namespaces=EX)
    assert (simple.classes, simple.prefixes.keys() & PREFIXES) == ([EX + "A"], {""})


def test_simple_keeps_an_edge_that_only_a_foreign_class_made_redundant():
    text = ":A SubClassOf :p some up:X; up:X SubClassOf :B; :A SubClassOf :p some :B"
    assert logical(source(text).release(variant="simple", term_namespaces=EX)) == {":A SubClassOf :p some :B"}


@pytest.mark.parametrize(
    ("conjunct", "more"), [("up:X", ""), (":B", "; :A SubClassOf :B"), ("(:q some :B)", "; :A SubClassOf :q some :B")]
)
def test_simple_has_the_edges_of_a_stated_conjunction(conjunct, more):
    simple = source(f":A SubClassOf {conjunct} and (:p some :C)").release(variant="simple", term_namespaces=EX)
    assert logical(simple) == lines(f":A SubClassOf :p some :C{more}")


def test_simple_keeps_an_equivalence_that_went_through_a_foreign_class():
    text = ":A EquivalentTo up:X; :B EquivalentTo up:X"
    assert logical(source(text).release(variant="simple", term_namespaces=EX)) == {":A EquivalentTo :B"}


OWN = """@prefix up: <http://upper.test/> . <http://example.org/> a owl:Ontology ; up:by [ rdfs:label "us" ] .
:A a owl:Class ; up:note [ rdfs:label "ours" ] ; rdfs:seeAlso up:Y . up:note a owl:AnnotationProperty ."""
FOREIGN = (
    'up:X rdfs:label "x" ; up:other [ rdfs:label "theirs" ] . up:Y a owl:Class . up:other a owl:AnnotationProperty .'
)
ABOUT_THE_PROPERTY = 'up:note rdfs:label "note" .'
EDGE = f":A rdfs:subClassOf {some('up:p', 'up:X')} . up:X a owl:Class ."
PROPERTY = "up:p a owl:ObjectProperty ."


@pytest.mark.parametrize(("variant", "more"), [("base", EDGE), ("simple", ABOUT_THE_PROPERTY)])
def test_blank_nodes_and_declarations_go_with_the_statements_that_need_them(variant, more):
    whole = from_turtle(" ".join([OWN, FOREIGN, ABOUT_THE_PROPERTY, EDGE, PROPERTY]))
    assert_is(whole.release(variant=variant), " ".join([OWN, more, PROPERTY]))


@pytest.mark.parametrize(
    ("header", "own"),
    [
        ("<http://purl.obolibrary.org/obo/cy.owl> a owl:Ontology", "http://purl.obolibrary.org/obo/CY_1"),
        ("<http://purl.obolibrary.org/obo/cy/cy-edit.owl> a owl:Ontology", "http://purl.obolibrary.org/obo/cy#a"),
        ("<http://one.test/cy.ttl> a owl:Ontology", "http://one.test/cy/A"),
        ('<urn:o> a owl:Ontology ; <http://purl.org/vocab/vann/preferredNamespaceUri> "urn:cy:"', "urn:cy:A"),
        ("<urn:o> a owl:Ontology", EX + "A"),
    ],
)
def test_the_header_or_the_empty_prefix_tells_the_own_terms(header, own):
    ontology = from_turtle(f"{header} . <{own}> rdfs:subClassOf <http://purl.obolibrary.org/obo/CYX_1> .")
    assert ontology.release(variant="simple").terms <= {own}
    assert len(logical(ontology.release(variant="base"))) == 1


def test_a_release_that_would_be_empty_is_an_error():
    ontology = from_turtle("<urn:o> a owl:Ontology . <urn:a:A> a owl:Class .")
    with pytest.raises(InputError, match="name them with --term-namespace, such as urn:a:"):
        ontology.release(variant="base")
    with pytest.raises(UnknownTermError, match="urn:b:"):
        ontology.release(variant="simple", term_namespaces=["urn:a:", "urn:b:"])
    with pytest.raises(InputError, match="full, base, simple"):
        ontology.release(variant="basic")
