"""To name the default layer changes how an answer is shown, but neither its verdict nor whether it is complete."""

import json

import pytest

from lwonto_store import Ontology, Reasoner
from lwonto_store.operations.questions.equivalence import equivalent
from lwonto_store.owl.axioms import LogicalAxiom
from tests.fixtures import PREFIXES, from_lines, from_turtle, lwonto
from tests.reasoning import random_el

LIGHTWEIGHT = ("--reasoner", "lightweight")
SOME = ":A rdfs:subClassOf [ owl:onProperty :p ; owl:someValuesFrom :{} ] ."
PERSON = ":Person a owl:Class . :bob a :Person ."
KNOWS = ":knows a owl:ObjectProperty . :bob :knows [ a :Person ] ."
HEADER = "<urn:o> a owl:Ontology ; <http://purl.org/dc/terms/creator> {} . :Person a owl:Class ."


def outcome(*words):
    """The exit status, the verdict, and whether the answer is complete."""
    run = lwonto(*words, "--format", "json")
    answer = json.loads(run.out)
    if words[0] == "equivalent" and not answer["complete"]:
        return "undecided"
    empty = [(each["term"], each["root"]) for each in answer.get("empty", ())]
    verdict = answer["verdict"] if words[0] == "diff" else answer.get("answer")
    return run.status, verdict, answer["complete"], empty, bool(answer.get("repairs")), answer.get("conflicts")


@pytest.mark.parametrize(
    ("first", "second", "verdict"),
    [
        pytest.param(":A a owl:Class .", SOME.format("B"), "no", id="a weakened axiom is refuted by its constraint"),
        pytest.param(
            ":A a owl:Class .",
            ":A rdfs:subClassOf :B . :p a owl:TransitiveProperty .",
            "no",
            id="an axiom beyond the layer hides no refuted constraint",
        ),
        pytest.param(HEADER.format(":bob"), HEADER.format('"Bob"'), "yes", id="the header only annotates"),
        pytest.param(HEADER.format("[ a :Person ]"), HEADER.format("[ a :Person ]"), "yes", id="the same blank node"),
        pytest.param(HEADER.format(":bob") + PERSON, PERSON, "yes", id="a fact stays when the header mentions it"),
        pytest.param(HEADER.format(":bob") + KNOWS, KNOWS, "yes", id="so does a fact with a blank node"),
    ],
)
def test_equivalent_has_one_verdict(first, second, verdict, tmp_path):
    files = tmp_path / "first.ttl", tmp_path / "second.ttl"
    for path, text in zip(files, (first, second), strict=True):
        path.write_text(PREFIXES + text)
    expected = (0 if verdict == "yes" else 1, verdict == "yes", True)
    for operands in (files, files[::-1]):
        assert outcome("equivalent", *operands)[:3] == outcome("equivalent", *operands, *LIGHTWEIGHT)[:3] == expected
        plain, named = lwonto("equivalent", *operands), lwonto("equivalent", *operands, *LIGHTWEIGHT)
        assert named.out.startswith(f"{verdict}\n") and plain.out == f"{verdict}\n"


def test_where_the_layer_cannot_tell_the_plain_form_answers_for_the_constraints_and_warns(tmp_path):
    files = tmp_path / "first.ttl", tmp_path / "second.ttl"
    for path, filler in zip(files, "BC", strict=True):
        path.write_text(PREFIXES + SOME.format(filler))
    plain, named = lwonto("equivalent", *files), lwonto("equivalent", *files, *LIGHTWEIGHT)
    assert (plain.status, plain.out) == (0, "yes\n")
    assert plain.err.endswith("the constraints are equivalent, but axioms outside the logic differ; diff lists them\n")
    assert named.status == 1 and named.out.startswith("cannot tell\n")
    assert lwonto("equivalent", *files, "--require-complete").status == 3


def test_the_plain_form_doubts_a_no_only_for_what_bears_on_the_constraints():
    answer = equivalent(from_turtle(SOME.format("B")), from_turtle(SOME.format("C") + ":A rdfs:subClassOf :B ."))
    assert not answer and answer.warnings == (
        "the constraints that were read differ, but in full OWL the two may be the same: "
        "1 axiom is beyond this layer (try --reasoner el)",
    )


@pytest.mark.parametrize(
    ("described", "by_el"),
    [(HEADER.format(":bob") + PERSON, "no"), (HEADER.format("[ a :Person ]"), "cannot tell")],
    ids=["named", "blank"],
)
def test_facts_about_someone_whom_the_header_mentions_are_compared(described, by_el):
    pair = from_turtle(described), from_turtle(HEADER.format(":bob"))
    for one, other in (pair, pair[::-1]):
        assert Reasoner(one, "el").equivalent_to(other).verdict == by_el
        assert Reasoner(one, "lightweight").equivalent_to(other).verdict == "cannot tell"
        assert equivalent(one, other) and not equivalent(one, other).complete


def test_a_malformed_axiom_is_a_gap_and_no_anonymous_individual():
    broken = from_turtle(":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ] .")
    answer = Reasoner(broken, "el").equivalent_to(from_turtle(":A a owl:Class ."))
    assert (answer.verdict, answer.standing.gaps) == ("yes", ("they differ in malformed axioms; diff lists them",))


def test_a_comparison_says_that_reading_skipped_something():
    skipping = Ontology.read(f"{PREFIXES} :A rdfs:subClassOf ] :B .\n:A a owl:Class .".encode(), lenient=True)
    (warning,) = equivalent(skipping, skipping).warnings
    assert warning.endswith("what reading skipped or did not expand cannot be compared")


def test_a_no_names_what_is_certain_not_to_follow():
    answer = Reasoner(from_lines(":A SubClassOf :B")).equivalent_to(from_turtle(SOME.format("B")))
    assert answer.reason == [
        "the first does not entail :A SubClassOf :p min 1",
        "the second may not entail :A SubClassOf :B",
    ]


@pytest.mark.parametrize("seed", range(30))
def test_every_question_has_the_same_answer_when_the_default_layer_is_named(seed, tmp_path):
    writer = random_el.Writer(seed, wild=True)
    axioms = [*writer.axioms(), "DisjointClasses(:C0 :C1)", "SubClassOf(:C2 :C0)"]
    if seed % 2:
        # With constraints alone, the answers can be complete.
        axioms = [each for each in axioms if random_el.read([each]).report.complete]
    extra = ["SubClassOf(:C2 :C1)", writer.axiom(), writer.axiom()]
    base, *branches = files = [tmp_path / f"{number}.ofn" for number in range(4)]
    for path, own in zip(files, [axioms, *([*axioms, each] for each in extra)], strict=True):
        path.write_text(random_el.text(own))
    source = random_el.read([*extra, writer.rng.choice(axioms)])
    goals = [source.text_of(axiom) for axiom in source.axioms if isinstance(axiom, LogicalAxiom)]
    questions = [
        *((verb, base, goal) for verb in ("implies", "explain") for goal in goals),
        *((verb, path) for verb in ("check", "repair") for path in files[:2]),
        *((verb, base, branch) for verb in ("equivalent", "diff") for branch in branches),
        ("conflicts", *branches[:2], "--ancestor", base),
    ]
    for words in questions:
        assert outcome(*words) == outcome(*words, *LIGHTWEIGHT), words
