"""The judge of random queries tells right answers from wrong ones."""

import pyoxigraph as ox
import pytest

from lwonto_store import Answering, Ontology
from lwonto_store.reasoning.answers import Standing
from tests.conformance.answers import judging
from tests.conformance.answers.cases import Case
from tests.conformance.answers.completion import Completion
from tests.conformance.answers.queries import Edge, Query, Tree
from tests.conformance.answers.results import Result
from tests.conformance.judge import Judge
from tests.peers.files import DRIVER, require


def case_of(kind, axioms, triples, template, *trees):
    case = Case(0, kind)
    case.axioms, case.triples, case.queries = axioms, triples, [Query(template, trees, True, False, None)]
    return case


def answer(case, **options):
    return str(Completion(case, **options).answer(case.queries[0]))


def test_a_value_restriction_holds_for_each_literal_of_that_value():
    triples = [(":a", ":v", "1.0"), (":b", ":v", '"1"'), (":c", ":v", "2")]
    case = case_of("rules", [(("data", ":v", "1"), "rdfs:subClassOf", ":A")], triples, "SELECT * { ?x a :A ; :v ?n }")
    assert answer(case) == '(n="1"^^<xsd:decimal> x=<:a>)'


def test_a_key_merges_the_names_whose_values_are_equal():
    triples = [(":a", "a", ":A"), (":b", "a", ":A"), (":a", ":v", "1"), (":b", ":v", "1.0")]
    triples += [(":c", "a", ":A"), (":c", ":v", "2"), (":d", "a", ":A")]
    case = case_of("equality", [(":A", "owl:hasKey", ("list", ":v"))], triples, "SELECT * { ?x a :A . :b a :A }")
    assert answer(case, same_as=True) == "(x=<:a>); (x=<:c>); (x=<:d>)"
    assert answer(case) == "(x=<:a>); (x=<:b>); (x=<:c>); (x=<:d>)"


def test_a_blank_node_gives_a_row_for_each_value_or_one_for_a_value_that_is_known_to_exist(tmp_path):
    require(DRIVER)
    axioms = [(":A", "rdfs:subClassOf", ("some", ":p", ":B"))]
    triples = [(":a", "a", ":A"), (":b", "a", ":A"), (":b", ":p", ":c"), (":b", ":p", "_:f"), (":c", "a", ":C")]
    case = case_of("unnamed", axioms, triples, "SELECT * { @0 }", Tree("?x", Edge(":p", ()), None))
    with Judge() as hermit:
        assert answer(case, hermit=hermit, folder=tmp_path) == "(x=<:a>); (x=<:b>) x2"


def test_rows_are_compared_with_their_duplicates_and_their_shared_blank_nodes():
    one, two, other = ox.BlankNode(), ox.BlankNode(), ox.BlankNode()
    loop = Result.of("xy", [(one, one), (one, two)])
    assert loop.is_same_as(Result.of("yx", [(two, other), (other, other)]))
    assert not loop.is_same_as(Result.of("xy", [(one, one), (two, one)]))
    assert not loop.is_same_as(Result(loop.rows * 2))


@pytest.mark.parametrize(
    ("edit", "gaps", "outcome"),
    [
        (lambda rows: rows, (), judging.RIGHT),
        (lambda rows: rows * 2, (), judging.WRONG),
        (lambda rows: [], (), judging.WRONG),
        (lambda rows: [], ("a gap",), judging.INCOMPLETE),
        (lambda rows: [(ox.NamedNode("urn:other"),)], ("a gap",), judging.UNSOUND),
    ],
)
def test_a_planted_fault_is_found(edit, gaps, outcome):
    case = case_of("rules", [(":B", "rdfs:subClassOf", ":A")], [(":a", "a", ":B")], "SELECT ?x { ?x a :A }")
    answers = Answering(Ontology.read(case.ontology.encode())).query(case.queries[0].text, case.data.encode())
    answers.rows, answers.standing = edit(answers.rows), Standing("lightweight", gaps=gaps)
    answers.complete = not gaps
    assert judging.verdict(case.queries[0], answers, Completion(case))[0] == outcome
