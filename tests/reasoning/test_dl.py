import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from lwonto_store.errors import InconsistentError, MissingExtraError, TimeLimitError
from lwonto_store.operations.reasoner import Reasoner
from lwonto_store.reasoning.dl import engines
from tests.reasoning.samples import E, data, functional, local, turtle

OVER = 'DatatypeRestriction(xsd:integer xsd:minInclusive "{}"^^xsd:integer)'.format
MATCHING = 'DatatypeRestriction(xsd:string xsd:pattern "{}")'.format
CASES = [
    ("SubClassOf(owl:Thing :B) Declaration(Class(:A))", "A SubClassOf B", True),
    ("SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B :D) SubClassOf(:C :D)", "A SubClassOf D", True),
    ("SubClassOf(:A ObjectUnionOf(:B :C))", "A SubClassOf B", False),
    (
        "SubClassOf(:A ObjectSomeValuesFrom(:p :C)) SubClassOf(:A ObjectSomeValuesFrom(:p ObjectComplementOf(:C)))",
        "A SubClassOf p min 2",
        True,
    ),
    ("SubObjectPropertyOf(ObjectPropertyChain(:p :r) :q) ReflexiveObjectProperty(:r)", "p SubPropertyOf q", True),
    ("SubObjectPropertyOf(ObjectPropertyChain(:p :r) :q)", "p SubPropertyOf q", False),
    ("SubClassOf(owl:Thing ObjectAllValuesFrom(:p :A))", "p Range A", True),
    (
        f"SubClassOf(:A DataSomeValuesFrom(:d {OVER(20)})) EquivalentClasses(:B DataSomeValuesFrom(:d {OVER(18)}))",
        "A SubClassOf B",
        True,
    ),
    (
        f"SubClassOf(:A DataSomeValuesFrom(:d {OVER(10)})) EquivalentClasses(:B DataSomeValuesFrom(:d {OVER(18)}))",
        "A SubClassOf B",
        False,
    ),
    (
        "SubClassOf(:A DataSomeValuesFrom(:d xsd:string)) "
        f"EquivalentClasses(:B DataSomeValuesFrom(:d {MATCHING('a')}))",
        "A SubClassOf B",
        False,
    ),
    ("SubClassOf(:A DataMinCardinality(3 :d xsd:boolean))", "A SubClassOf owl:Nothing", True),
    ("DataPropertyRange(:d xsd:byte)", "d Range xsd:integer", True),
    ("DataPropertyRange(:d xsd:integer)", "d Range xsd:byte", False),
    ("DataPropertyRange(:d xsd:string)", "d Range xsd:date", False),
    ("DataPropertyRange(:d xsd:token)", "d Range xsd:string", True),
    ("DataPropertyRange(:d xsd:string)", "d Range xsd:token", False),
    (
        "SubClassOf(:A DataSomeValuesFrom(:d xsd:float)) DataPropertyRange(:d xsd:double)",
        "A SubClassOf owl:Nothing",
        True,
    ),
    (
        "SubClassOf(:A DataSomeValuesFrom(:d xsd:anyURI)) DataPropertyRange(:d xsd:string)",
        "A SubClassOf owl:Nothing",
        True,
    ),
    ("EquivalentClasses(:A ObjectOneOf(:a :b)) ClassAssertion(:B :a) ClassAssertion(:B :b)", "A SubClassOf B", True),
    ("SubClassOf(:A ObjectHasSelf(:p)) IrreflexiveObjectProperty(:p)", "A SubClassOf owl:Nothing", True),
    (
        "SubObjectPropertyOf(:p :q) SubObjectPropertyOf(:p :r) DisjointObjectProperties(:q :r)",
        "p min 1 SubClassOf owl:Nothing",
        True,
    ),
    (
        "SubDataPropertyOf(:p :q) SubDataPropertyOf(:p :r) DisjointDataProperties(:q :r)",
        "p min 1 SubClassOf owl:Nothing",
        True,
    ),
    ("SymmetricObjectProperty(:p) AsymmetricObjectProperty(:p)", "p min 1 SubClassOf owl:Nothing", True),
    (
        "SubClassOf(:A ObjectSomeValuesFrom(owl:topObjectProperty :B)) SubClassOf(:B owl:Nothing)",
        "A SubClassOf owl:Nothing",
        True,
    ),
    (
        "SubClassOf(:A ObjectSomeValuesFrom(:p :B)) SubObjectPropertyOf(:p owl:bottomObjectProperty)",
        "A SubClassOf owl:Nothing",
        True,
    ),
]


@pytest.mark.parametrize(("axioms", "question", "expected"), CASES)
def test_an_answer_is_right_or_says_that_it_cannot_tell(engine, axioms, question, expected):
    verdict = Reasoner(functional(axioms), "dl").implies(question).verdict
    assert verdict in ("yes" if expected else "no", "cannot tell")
    is_plain = not any(word in axioms for word in ("Data", "Chain", "top", "Disjoint", "ymmetric"))
    assert verdict != "cannot tell" or not (is_plain and (expected or engine == "konclude"))


def test_types_and_empty_terms_that_only_full_owl_reveals(engine):
    ontology = turtle(""":A rdfs:subClassOf [ owl:onProperty :p; owl:allValuesFrom :B ] . :B owl:disjointWith :C .
        :q rdfs:subPropertyOf :p; rdfs:domain :A; rdfs:range :C .
        :D rdfs:subClassOf [ owl:onProperty :q; owl:minCardinality 1 ] .""")
    reasoner = Reasoner(ontology, "dl", data=data(":a a :A; :p :b ."))
    assert local(reasoner.types(":b")) == {"B"} and local(reasoner.instances("B")) == {"b"}
    assert {row["term"]: row["kind"] for row in reasoner.check().to_json()["empty"]} == {
        E + "q": "property",
        E + "D": "class",
    }


def test_an_inconsistent_ontology_is_told_by_the_axioms_that_clash(engine):
    noise = " ".join(f"SubClassOf(:N{n} :N{n + 1})" for n in range(6))
    clash = ["ClassAssertion(ObjectSomeValuesFrom(:p :B) :a)", "SubClassOf(owl:Thing ObjectComplementOf(:B))"]
    with pytest.raises(InconsistentError) as raised:
        Reasoner(functional(noise + " ".join(clash)), "dl").classify()
    assert sorted(raised.value.reason) == [":a Type :p some :B", "owl:Thing SubClassOf not :B"]


@pytest.mark.parametrize(
    "text",
    [
        "<urn:x:o> a owl:Ontology; owl:imports <urn:x:other> .",
        ":A rdfs:subClassOf [ owl:onProperty :p ] .",
        ":A rdfs:subClassOf [ owl:unionOf :B ] .",
        ":A owl:onProperty :p .",
        ":A rdfs:subClassOf [ owl:onProperty :d; owl:someValuesFrom :B ] . :d a owl:DatatypeProperty .",
        ':p rdfs:domain :A . :a :p :b, "b" .',
        "[] a <http://www.w3.org/2003/11/swrl#Imp>; <http://www.w3.org/2003/11/swrl#body> (); "
        "<http://www.w3.org/2003/11/swrl#head> () .",
        ":A owl:hasKey (:p) . :p a owl:ObjectProperty . :a :p :b .",
        ":p a owl:TransitiveProperty; rdfs:subPropertyOf :q . :q a owl:FunctionalProperty . :a :p :b .",
    ],
)
def test_what_the_reasoner_does_not_take_in_makes_a_no_incomplete(engine, text):
    try:
        assert (
            Reasoner(turtle(text + ":A a owl:Class . :B a owl:Class ."), "dl").subsumed("A", "B").verdict
            == "cannot tell"
        )
    except engines.ReasonerError as error:
        assert str(error).startswith("unknown")


def test_a_missing_reasoner_says_what_to_install(zoo, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("LWONTO_DL", raising=False)
    monkeypatch.setattr(engines, "find_spec", lambda _: None)
    with pytest.raises(MissingExtraError, match=r"lwonto-store\[dl\]"):
        Reasoner(zoo, "dl").classify()


def eventually(condition):
    return any(condition() or time.sleep(0.05) for _ in range(400))


def has_ended(pid_file):
    try:
        return Path(f"/proc/{int(pid_file.read_text())}/stat").read_text().split()[2] == "Z"
    except (FileNotFoundError, ProcessLookupError):
        return pid_file.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_time_out_is_unknown_and_ends_the_reasoner(zoo, endless):
    with pytest.raises(TimeLimitError, match="^unknown: .* within 2 s"):
        Reasoner(zoo, "dl", timeout=2).implies("Lion SubClassOf Plant")
    assert has_ended(endless)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a child of its parent's death")
def test_the_reasoner_dies_with_its_parent(examples, endless, tmp_path):
    command = [sys.executable, "-m", "lwonto_store", "classify", examples / "reasoning/zoo.ttl", "--reasoner", "dl"]
    with subprocess.Popen(command, env={**os.environ, "TMPDIR": str(tmp_path)}) as parent:
        started = eventually(endless.exists)
        parent.kill()
    assert started and eventually(lambda: has_ended(endless))


def test_iris_that_xml_must_escape_come_back_whole(engine):
    odd = f"{E}é?a=1&b='2'"
    ontology = turtle(f":A rdfs:subClassOf [ owl:unionOf (:B :C) ] . :B rdfs:subClassOf <{odd}> . <{odd}x> a :A .")
    reasoner = Reasoner(ontology, "dl", data=data(f":C rdfs:subClassOf <{odd}> ."))
    assert reasoner.classify().parents("A") == [odd] and list(reasoner.instances(f"<{odd}>")) == [odd + "x"]


def test_an_ontology_with_no_axiom_is_consistent(engine):
    reasoner = Reasoner(turtle("<urn:x:o> a owl:Ontology ."), "dl")
    assert reasoner.consistent().verdict == "yes" and reasoner.classify().classes == [] and reasoner.check()
