"""Explanations, empty terms and the reading report, as a person reads them."""

from lwonto_store import Ontology
from tests.fixtures import from_lines, from_turtle


def test_an_explanation_follows_the_chain_and_shows_labels():
    ontology = from_turtle(
        ':C3 rdfs:subClassOf :C1 ; rdfs:label "cat"@en, "Katze"@de .'
        ':C1 rdfs:subClassOf :C2 . :C2 rdfs:label "living\\nbeing" .'
    )
    text = ontology.explain(":C3 SubClassOf :C2").to_text()
    assert text == ":C3 SubClassOf :C1  # 'cat' SubClassOf :C1\n:C1 SubClassOf :C2  # :C1 SubClassOf 'living being'"
    assert ontology.deprecate(text).constraints == []


def test_an_explanation_quotes_no_label_that_is_only_in_another_language():
    ontology = from_turtle(':Cat rdfs:subClassOf :Pet ; rdfs:label "gato"@pt .')
    assert ontology.explain(":Cat SubClassOf :Pet").to_text() == ":Cat SubClassOf :Pet"


def test_root_causes_come_first_with_their_explanations():
    check = from_lines(":A SubClassOf :Z; :Z SubClassOf :B; :Z DisjointWith :B; :p Range :A").check()
    found = [(each.term[-1], each.kind, each.rank, each.is_root) for each in check.empty]
    assert found == [("Z", "class", 0, True), ("A", "class", 1, False), ("p", "property", 2, False)]
    assert check.empty[2].explanation.lines == [
        ":p Range :A",
        ":A SubClassOf :Z",
        ":Z SubClassOf :B",
        ":Z DisjointWith :B",
    ]
    assert not check and "3 empty terms, with 1 root cause" in check.to_text()


def test_a_functional_property_is_not_empty_but_a_class_that_needs_two_values_is():
    assert from_lines(":p Functional").check()
    (only,) = from_lines(":p Functional; :A SubClassOf :p min 2").check().empty
    assert only.term.endswith("A") and only.is_root


def test_verbose_lists_each_lost_axiom_by_kind_with_what_was_kept():
    ontology = from_turtle(
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :B ] . :p a owl:TransitiveProperty ."
    )
    assert ontology.check(verbose=True).to_text().split("\n\n")[2:] == [
        "Weakened: SubClassOf (1)\n    :A SubClassOf :p some :B\n        kept: :A SubClassOf :p min 1",
        "Ignored: Transitive (1)\n    :p Transitive",
    ]
    assert [axiom["status"] for axiom in ontology.check(verbose=True).to_json()["axioms"]] == ["weakened", "ignored"]


def test_a_no_says_when_it_may_be_incomplete():
    assert from_lines(":A SubClassOf :B").ask(":B SubClassOf :A").complete
    adding = from_lines(":p SubPropertyOf :q; :A SubClassOf :p min 1").ask(":A SubClassOf :q min 2")
    assert not adding and not adding.complete and adding.warnings


def test_check_on_a_result_that_was_read_back_gives_the_cause_in_the_operands():
    united = from_lines(":A SubClassOf :B") | from_lines(":A DisjointWith :B")
    (only,) = Ontology.read(united.serialize().encode()).check().to_json()["empty"]
    assert only["cause"] == [":A SubClassOf :B", ":B DisjointWith :A"] and only["cells"] == []


def test_only_a_newly_empty_term_warns():
    broken = from_lines(":A SubClassOf :B; :A DisjointWith :B")
    assert not broken.select(":B SubClassOf :B").warnings and not broken.rename({":A": ":Z"}).warnings
    assert from_lines(":A DisjointWith :B").rename({":A": ":B"}).warnings
