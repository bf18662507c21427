"""Random releases with facts and blank nodes: where HermiT finds a lost entailment, the bump is major."""

import os
import random
from collections import Counter

import pytest

from lwonto_store import Reasoner
from tests.fixtures import EX, from_turtle
from tests.peers import owlapi
from tests.peers.files import DRIVER, require

SEEDS = int(os.environ.get("LWONTO_SEEDS", "0")) or 150
CLASSES, NAMED, BLANK = [":A", ":B", ":C"], [":a", ":b"], ["_:x", "_:y", "_:z", "_:w"]
PROPERTIES = [":p", ":q", ":plain"]
DECLARED = """:A a owl:Class . :B a owl:Class . :C a owl:Class . :D a owl:Class .
    :p a owl:ObjectProperty . :q a owl:ObjectProperty . :n a owl:DatatypeProperty .
    :a a owl:NamedIndividual . :b a owl:NamedIndividual . :plain rdfs:domain :D ."""
AXIOMS = {
    "{0} rdfs:subClassOf {1}": "SubClassOf({0} {1})",
    "{2} rdfs:domain {0}": "ObjectPropertyDomain({2} {0})",
    "{2} rdfs:range {0}": "ObjectPropertyRange({2} {0})",
    ":p rdfs:subPropertyOf :q": "SubObjectPropertyOf(:p :q)",
    "{0} rdfs:subClassOf [ owl:onProperty {2} ; owl:someValuesFrom {1} ]": (
        "SubClassOf({0} ObjectSomeValuesFrom({2} {1}))"
    ),
    "{0} rdfs:subClassOf [ owl:onProperty {2} ; owl:minCardinality 1 ]": "SubClassOf({0} ObjectMinCardinality(1 {2}))",
}


def random_axiom(rng):
    parts = [*rng.sample(CLASSES, 2), rng.choice([":p", ":q"])]
    return tuple(form.format(*parts) for form in rng.choice(list(AXIOMS.items())))


def random_fact(rng):
    subject, chance = rng.choice(NAMED + BLANK), rng.random()
    if chance < 0.35:
        return subject, "a", rng.choice(CLASSES)
    if chance < 0.45:
        return subject, ":n", rng.choice("12")
    return subject, rng.choice(PROPERTIES), rng.choice(NAMED + BLANK * 2)


def releases(seed):
    """Two releases, each as its axioms and its facts, and the edit that leads from one to the other."""
    rng = random.Random(seed)
    axioms = [random_axiom(rng) for _ in range(rng.randint(0, 3))]
    facts = [(rng.choice(NAMED), rng.choice(PROPERTIES), node) for node in BLANK[:2]]
    facts += [(node, "a", rng.choice(CLASSES)) for node in BLANK[:2]]
    facts += [random_fact(rng) for _ in range(rng.randint(0, 5))]
    new_axioms, new_facts = axioms.copy(), rng.sample(facts, len(facts))
    edit = rng.choice(["nothing", "add", "name", "drop", "swap", "swap", "move", "axiom"])
    if edit == "add":
        new_facts += [random_fact(rng), random_fact(rng)]
    elif edit == "name":
        new_facts = [tuple(":c" if part == "_:x" else part for part in fact) for fact in new_facts]
    elif edit == "drop":
        new_facts.pop()
    elif edit == "swap":
        other = {"_:x": "_:y", "_:y": "_:x"}
        new_facts = [(other.get(subject, subject), *rest) for subject, *rest in new_facts]
    elif edit == "move":
        new_facts[0] = (rng.choice(BLANK), *new_facts[0][1:])
    elif edit == "axiom":
        new_axioms[:1] = [random_axiom(rng)]
    labels = dict(zip(BLANK, rng.sample(BLANK, len(BLANK)), strict=True))
    return (axioms, facts), (new_axioms, [tuple(labels.get(part, part) for part in fact) for fact in new_facts]), edit


def turtle(axioms, facts):
    return "\n".join([DECLARED, *(f"{each} ." for each, _ in axioms), *(" ".join([*fact, "."]) for fact in facts)])


def functional(*axioms):
    return f"Prefix(:=<{EX}>) Ontology({' '.join(axioms)})"


def assertion(subject, predicate, value):
    if predicate == ":n":
        return f'DataPropertyAssertion(:n {subject} "{value}"^^xsd:integer)'
    return (
        f"ClassAssertion({value} {subject})"
        if predicate == "a"
        else f"ObjectPropertyAssertion({predicate} {subject} {value})"
    )


def description(node, facts, depth):
    """A class that the node is in by these facts. It names no blank node, so any release can be asked about it."""

    def linked(role, other):
        if other in NAMED:
            return f"ObjectHasValue({role} {other})"
        return f"ObjectSomeValuesFrom({role} {description(other, facts, depth - 1) if depth else 'owl:Thing'})"

    parts = [value for subject, predicate, value in facts if (subject, predicate) == (node, "a")]
    parts += [f'DataHasValue(:n "{value}"^^xsd:integer)' for *start, value in facts if start == [node, ":n"]]
    parts += [linked(role, other) for one, role, other in facts if one == node and role in PROPERTIES]
    parts += [linked(f"ObjectInverseOf({role})", one) for one, role, other in facts if other == node]
    return f"ObjectIntersectionOf(owl:Thing {' '.join(parts)})" if parts else "owl:Thing"


def request(old, new):
    """The new release, and as one question what the old one says: its axioms, and all about each named individual."""
    stated = ["ObjectPropertyDomain(:plain :D)", *(each for _, each in new[0]), *(assertion(*fact) for fact in new[1])]
    declared = ["Declaration(DataProperty(:n))", *(f"Declaration(NamedIndividual({name}))" for name in NAMED)]
    asked = [f"ClassAssertion({description(name, old[1], 2)} {name})" for name in NAMED]
    return functional(*declared, *stated), functional(*(each for _, each in old[0]), *asked)


@pytest.fixture(scope="module")
def judged():
    require(DRIVER)
    cases = [releases(seed) for seed in range(SEEDS)]
    answers = owlapi.batch("entails", [request(old, new) for old, new, _ in cases], program="Questions")
    return [(*case, answer) for case, (answer,) in zip(cases, answers, strict=True)]


@pytest.mark.parametrize(("layer", "share"), [("lightweight", 1), ("individuals", 3), ("el", 1), ("dl", 15)])
def test_a_loss_that_hermit_finds_is_major_and_stops_the_gates(judged, layer, share):
    if layer == "dl":
        pytest.importorskip("rustdl")
    seen = Counter()
    for seed, (old, new, edit, answer) in list(enumerate(judged))[::share]:
        diff = Reasoner(from_turtle(turtle(*old)), layer).diff(from_turtle(turtle(*new)), fail_on="lost")
        seen[answer, diff.bump == "major"] += 1
        told = f"seed {seed}, {edit}\n{turtle(*old)}\n\n{turtle(*new)}\n\n{diff}"
        if answer == "false":
            assert diff.bump == "major" and not diff, told
        elif edit == "nothing":
            assert diff.bump == "none" and diff, told
        elif edit in ("add", "name"):
            assert diff.bump != "major" and diff, told
    print(layer, dict(seen))
    assert seen["false", True] > seen.total() / 10 and seen["true", False] > seen.total() / 10
