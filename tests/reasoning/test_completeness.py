"""A no is called complete only if it is the whole truth, whichever way it is asked for."""

import pytest

from lwonto_store import Ontology, Reasoner
from lwonto_store.reasoning.completeness import Covers, judge
from lwonto_store.reasoning.layers import LAYERS
from lwonto_store.reasoning.lightweight import Lightweight
from tests.fixtures import EX, PREFIXES, from_lines, from_turtle, lwonto

NEEDS = ":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality {} ] . "
DATA = ":p a owl:DatatypeProperty ; rdfs:range {} . "
DEFINED = ":D owl:equivalentClass [ owl:intersectionOf (:B :C) ] . :A rdfs:subClassOf :B, :C"
FILLER_CLASH = """:p rdfs:range :B . :B owl:disjointWith :C .
:A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :C ] ."""


def answers(ontology, text):
    """The same question by each route that the lightweight layer has."""
    asked = [ontology.ask(text), ontology.explain(text), Reasoner(ontology).implies(text)]
    return {(bool(each), each.to_json()["complete"]) for each in asked}


@pytest.mark.parametrize("filler", [":Thing", ":Literal", f"<{EX}x#Thing>", "Thing", "rdfs:Literal"])
def test_a_filler_that_only_looks_like_the_top_is_never_a_yes(filler):
    ontology = from_turtle(NEEDS.format(1) + ":Thing a owl:Class . :p a owl:ObjectProperty .")
    assert answers(ontology, f":A SubClassOf :p some {filler}") == {(False, False)}


def test_the_top_is_known_by_its_iri_under_any_prefix():
    ontology = from_turtle(NEEDS.format(1)).with_prefixes({"o": "http://www.w3.org/2002/07/owl#"})
    assert all(ontology.ask(f":A SubClassOf :p some {top}") for top in ("o:Thing", "owl:Thing", "rdfs:Literal"))


def test_any_literal_as_the_value_of_an_object_property_is_a_qualification():
    axiom = ":p a owl:{}Property . [ owl:onProperty :p ; owl:someValuesFrom rdfs:Literal ] rdfs:subClassOf :A ."
    assert answers(from_turtle(axiom.format("Datatype")), ":p Domain :A") == {(True, True)}
    assert answers(from_turtle(axiom.format("Object")), ":p Domain :A") == {(False, False)}


@pytest.mark.parametrize(
    ("text", "follows"),
    [
        (DATA.format("xsd:int, xsd:string") + NEEDS.format(1), ":A SubClassOf owl:Nothing"),
        (DATA.format("xsd:int") + ":p rdfs:subPropertyOf :q . :q rdfs:range xsd:string .", ":p Domain owl:Nothing"),
        (DATA.format("xsd:boolean") + NEEDS.format(3), ":A SubClassOf owl:Nothing"),
        (DATA.format("xsd:byte") + NEEDS.format(257), ":A SubClassOf owl:Nothing"),
        (DATA.format("xsd:byte"), ":p Range xsd:integer"),
        (DATA.format("xsd:byte"), ":p min 257 SubClassOf owl:Nothing"),
        (DATA.format("xsd:byte") + ":q rdfs:range xsd:string .", "inverse :p min 1 DisjointWith inverse :q min 1"),
        (
            DATA.format("xsd:boolean") + NEEDS.format(2) + ":q rdfs:domain :A ; rdfs:range xsd:boolean .",
            ":q SubPropertyOf :p",
        ),
        (":A a owl:Class .", "xsd:int SubClassOf xsd:integer"),
    ],
)
def test_what_follows_from_the_values_of_datatypes_is_never_a_complete_no(text, follows):
    ontology = from_turtle(text)
    assert answers(ontology, follows) == {(False, False)}
    assert "datatypes" in ontology.ask(follows).warnings[-1]
    assert not Reasoner(ontology, "individuals").implies(follows).complete


@pytest.mark.parametrize(
    "ontology",
    [
        from_turtle(DATA.format("xsd:int, xsd:string") + NEEDS.format(1)),
        from_lines(":p Range xsd:int; :p Range not xsd:integer"),
    ],
)
def test_every_question_about_empty_terms_has_the_doubt_about_datatypes(ontology):
    reasoner = Reasoner(ontology)
    for answer in (ontology.check(), ontology.repair(), reasoner.check(), reasoner.classify()):
        assert not answer.complete and not answer.to_json()["complete"]
        assert "datatypes" in answer.to_text() + "".join(answer.warnings)


def test_datatypes_that_cannot_matter_leave_a_no_complete():
    ontology = from_turtle(DATA.format("xsd:byte") + NEEDS.format(256) + ":q rdfs:range xsd:boolean .")
    assert answers(ontology, ":A SubClassOf owl:Nothing") == {(False, True)}
    assert ontology.check().to_text().startswith("No term is empty.")


@pytest.mark.parametrize(
    "clash",
    [
        ":p rdfs:domain :A, :B . :A owl:disjointWith :B . :x :p :y .",
        ":p rdfs:subPropertyOf :q . :q rdfs:domain :A ; rdfs:range :B . :A owl:disjointWith :B . :x :p :x .",
        ":p a owl:FunctionalProperty . :x :p 1, 2 .",
        ':p a rdf:Property ; rdfs:range xsd:int . :x :p "many" .',
    ],
)
def test_a_fact_that_can_clash_counts_though_its_property_is_undeclared(clash):
    ontology = from_turtle(clash + ":C a owl:Class . :D a owl:Class .")
    for each in (ontology, ontology.minimize(), Ontology.read(ontology.minimize().serialize().encode())):
        assert answers(each, ":C SubClassOf :D") == {(False, False)}
        assert not each.check().complete


def test_a_statement_that_cannot_clash_leaves_a_no_complete():
    ontology = from_turtle(":note a rdf:Property ; rdfs:domain :Noted . :C :note 1 ; owl:disjointWith :D .")
    assert answers(ontology, ":C SubClassOf :D") == {(False, True)}


def test_no_layer_is_complete_on_a_result_that_lost_facts():
    result = from_turtle(":A owl:disjointWith :B . :x a :A, :B .").minimize()
    assert Reasoner(result, "individuals").consistent().verdict == "no"
    assert Reasoner(result.written(constraints_only=True), "individuals").consistent().verdict == "cannot tell"


def test_what_sources_lost_is_still_known_after_a_union_of_results():
    def read_back(text):
        return Ontology.read(from_turtle(text).minimize(constraints_only=True).serialize().encode())

    one, other = read_back(FILLER_CLASH), read_back(":q a owl:TransitiveProperty, owl:ReflexiveProperty .")
    united = one | other
    for each in (united, Ontology.read(united.serialize().encode())):
        assert each.report.lost_in_sources == 3 and not each.report.complete
        assert answers(each, ":A SubClassOf owl:Nothing") == {(False, False)}
    assert not Reasoner(one).equivalent_to(one).complete


def test_a_diff_says_when_what_it_lists_may_follow_all_the_same():
    stating, defining = from_turtle(DEFINED + ", :D ."), from_turtle(DEFINED + " .")
    for diff, doubt in [(stating.diff(defining), "as lost may still"), (defining.diff(stating), "as gained may")]:
        (warning,) = diff.warnings
        assert doubt in warning and doubt in diff.to_markdown() and not diff.to_json()["complete"]
    sure = from_lines(":A SubClassOf :B").diff(from_lines(":B SubClassOf :A"))
    for diff in (defining.diff(defining), sure):
        assert diff.complete and not diff.warnings


def test_repair_has_the_caveat_of_check():
    repairs = from_turtle(FILLER_CLASH).repair()
    assert "by the constraints that were read" in repairs.to_text() and repairs.warnings and not repairs.complete
    assert from_lines(":A SubClassOf :B").repair().to_text() == "# No term is empty, so there is nothing to repair."


@pytest.mark.parametrize("layer", ["lightweight", "individuals"])
def test_an_axiom_that_is_no_constraint_holds_if_it_is_stated_and_is_never_a_complete_no(layer):
    stating = from_turtle(FILLER_CLASH)
    (axiom,) = (each.axiom for each in stating.report.axioms)
    entailing = from_lines(":A SubClassOf :p min 1; :p Range :C")
    verdicts = [Reasoner(each, layer).implies(axiom).verdict for each in (stating, entailing, stating.project([":B"]))]
    assert verdicts == ["yes", "cannot tell", "cannot tell"]


class Pessimist(Lightweight):
    """A layer from outside the package, which finds that :A is empty."""

    def unproven(self, goals):
        return [goal for goal in goals if goal[0] != EX + "A"], judge(self._problem, Covers.ALL)

    def empty_terms(self):
        return {EX + "A": "class"}, judge(self._problem, Covers.ALL)


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        (["implies", "new", ":A SubClassOf :D"], 0, "layer pessimist, complete"),
        (["explain", "new", ":A SubClassOf :D"], 0, "layer pessimist, complete"),
        (["equivalent", "old", "new"], 0, "yes"),
        (["diff", "old", "new"], 0, "Removed with no effect: still entailed (1)\n  - :A SubClassOf :D"),
        (["check", "new"], 1, ":A  (class)"),
        (["repair", "new"], 1, "no repair here mends them: :A"),
    ],
)
def test_a_row_in_the_table_puts_a_layer_behind_every_question(words, status, said, tmp_path, monkeypatch):
    monkeypatch.setitem(LAYERS, "pessimist", (f"{__name__}.Pessimist", "Pessimist"))
    files = {"old": tmp_path / "old.ttl", "new": tmp_path / "new.ttl"}
    files["old"].write_text(PREFIXES + DEFINED + ", :D .")
    files["new"].write_text(PREFIXES + DEFINED + " .")
    run = lwonto(*(files.get(word, word) for word in words), "--reasoner", "pessimist")
    assert run.status == status and said in run.out + run.err, run
