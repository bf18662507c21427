"""Constraints as text, and the names of terms."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwonto_store import LwontoError
from tests.fixtures import EX, from_lines, from_turtle

ONTOLOGY = from_turtle(
    """:Person a owl:Class ; rdfs:label "human being", "it's (me), too" ; rdfs:subClassOf :Agent .
    :Domain a owl:Class . <http://other.example/Agent> a owl:Class . :knows a owl:ObjectProperty .
    <http://purl.obolibrary.org/obo/HP_0000118> rdfs:subClassOf :Person ."""
)


@pytest.mark.parametrize(
    "text",
    [
        ":A SubClassOf :B",
        ":A EquivalentTo :B",
        ":B DisjointWith :A",
        ":A SubClassOf owl:Nothing",
        ":A SubClassOf :p min 1",
        ":A SubClassOf :p max 1",
        ":p min 2 SubClassOf :A",
        "inverse :p min 1 DisjointWith :A",
        ":p Domain :A",
        ":p Range xsd:string",
        ":p SubPropertyOf inverse :q",
        ":p InverseOf :q",
        ":p Functional",
        ":p InverseFunctional",
        ":p min 1000000000 SubClassOf owl:Nothing",
        "<http://other.example/a,(b)> SubClassOf :B",
    ],
)
def test_each_form_is_shown_as_it_is_written(text):
    assert from_lines(text).constraints == [text]


@pytest.mark.parametrize(
    "name", [":Person", f"<{EX}Person>", f"{EX}Person", "Person", "'human being'", r"'it\'s (me), too'", "HP:0000118"]
)
def test_a_term_has_many_names(name):
    assert ONTOLOGY.implies(f"{name} SubClassOf :Agent  # with a comment")


def test_a_chain_may_stand_on_the_left():
    assert from_lines(":p o inverse :q SubPropertyOf :r").implies(":r SubPropertyChain :p o inverse :q")


def test_a_term_may_be_named_like_a_keyword():
    assert ONTOLOGY.select("Domain SubClassOf Person").select("knows Domain Domain").implies("knows Domain :Agent")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no constraint"),
        (":Person SubClassOff :Agent", "did you mean SubClassOf"),
        ("human being Domain :Agent", "expected one term before Domain"),
        (":Person SubClassOf", "expected a term"),
        (":Person SubClassOf :Agent :Agent", "end of the line"),
        (":Person SubClassOf :knows min many", "whole number"),
        (":Person SubClassOf :knows min -1", "whole number"),
        (":Person SubClassOf :knows only", "expected a term"),
        (":Person SubClassOf xsd:int[about 3]", "expected a facet"),
        (':Person SubClassOf :knows value "a"@1-', "no literal"),
        (":knows SubClassOf :Person", "is a property"),
        (":Person Functional", "is a class"),
        ("Persn SubClassOf :Agent", "did you mean :Person"),
        ("Agent SubClassOf :Person", "could be"),
        ("nope:Person SubClassOf :Agent", "prefix nope: is not declared"),
        (':Person SubClassOf <http://example.org/a"b>', "not an IRI"),
        ("(" * 5000 + ":Person" + ")" * 5000 + " SubClassOf :Agent", "deep"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_text_gets_an_error_that_names_the_cause(text, cause):
    with pytest.raises(LwontoError, match=cause):
        ONTOLOGY.implies(text)


@pytest.mark.parametrize(
    "text",
    [":Person SubClassOf :knows some :Person", ":knows max 1 SubClassOf :Person", "owl:Thing SubClassOf :Person"],
)
def test_where_only_constraints_can_stand_another_axiom_is_refused(text):
    with pytest.raises(LwontoError, match="outside the logic"):
        ONTOLOGY.parse(text)


@pytest.mark.parametrize(
    ("text", "constraint"),
    [
        (":A SubClassOf not not :B", ":A SubClassOf :B"),
        (":A SubClassOf not (:p max 1)", ":A SubClassOf :p min 2"),
        ("not (:p max 1) SubClassOf :A", ":p min 2 SubClassOf :A"),
        (":A subclassof: (inverse (:p)) some", ":A SubClassOf inverse :p min 1"),
    ],
)
def test_a_constraint_has_other_spellings(text, constraint):
    assert from_lines(text).constraints == [constraint]


def test_one_error_names_every_offender():
    with pytest.raises(LwontoError, match=r"Persn.*:Person.*:knws.*:knows"):
        ONTOLOGY.project(["Persn", ":Agent", ":knws"])


COMPOSED, DECOMPOSED = "Cr\u00e8me", "Cre\u0300me"


@pytest.mark.parametrize(("stated", "typed"), [(COMPOSED, DECOMPOSED), (DECOMPOSED, COMPOSED)])
def test_a_chosen_term_may_have_its_accents_composed_the_other_way(stated, typed):
    ontology = from_turtle(f':{stated} rdfs:subClassOf :Food ; rdfs:label "a {stated}" .')
    for name in (f":{typed}", typed, EX + typed, f"'a {typed}'"):
        assert ontology.project([name]).terms == {EX + stated}
    assert ontology.rename({f":{typed}": f":{typed}"}).terms == {EX + typed, EX + "Food"}
    assert "another Unicode form" in ontology.ask(f"<{EX}{typed}> SubClassOf :Food").warnings[0]


def test_two_terms_that_differ_only_in_how_accents_are_composed_stay_apart():
    ontology = from_turtle(f":{COMPOSED} rdfs:subClassOf :{DECOMPOSED} .")
    for name in (COMPOSED, DECOMPOSED):
        assert ontology.project([f":{name}"]).terms == {EX + name}


def test_a_term_that_the_ontology_lacks_is_a_warning_in_implies():
    answer = ONTOLOGY.ask(":Persn SubClassOf :Agent")
    assert not answer and "did you mean :Person" in answer.warnings[0]


WORDS = """:Person :knows :new Agent 'human being' SubClassOf DisjointWith EquivalentTo Domain Range InverseOf
    Functional DisjointClasses: inverse min max exactly some not and 0 1 2 ( ) , # < > ' \\ owl:Thing owl:Nothing
    rdfs:Literal"""


@settings(max_examples=600)
@given(st.text() | st.lists(st.sampled_from(WORDS.split()), max_size=8).map(" ".join))
def test_any_text_gives_constraints_that_read_back_or_our_own_error(text):
    try:
        selected = ONTOLOGY.select(text)
    except LwontoError as fault:
        assert str(fault)
    else:
        assert selected.select(selected.constraints).equivalent(selected) and selected.serialize()


def test_terms_are_chosen_by_namespace_by_relatives_and_by_exception():
    tree = from_lines(
        ":A SubClassOf :B; :B SubClassOf :C; :D SubClassOf :C; <urn:x:E> SubClassOf :A; :p SubPropertyOf :q"
    )

    def chosen(**choice):
        return {term.removeprefix(EX) for term in tree.project(**choice).terms}

    assert chosen(descendants_of=":B") == {"A", "B", "urn:x:E"}
    assert chosen(ancestors_of=[":A", ":p"]) == {"A", "B", "C", "p", "q"}
    assert chosen(term_namespaces="urn:x:", terms=":D") == {"urn:x:E", "D"}
    assert chosen(term_namespaces=":", drop_terms=[":B", ":q"]) == {"A", "C", "D", "p"}
    assert chosen(terms=[]) == set() and tree.project([]).warnings
    assert tree.project(drop_terms=":B").implies("<urn:x:E> SubClassOf :C")
