"""How reports for people write their terms, and that the reading report comes once."""

import json

import pytest

from lwonto_store import Ontology
from tests.fixtures import PREFIXES, lwonto

OBO = "http://purl.obolibrary.org/obo/"
ONTOLOGY = f"""
<{OBO}X_1> rdfs:label "saw" ; rdfs:subClassOf <{OBO}X_2> .
<{OBO}X_2> rdfs:label "tool" ; owl:disjointWith <{OBO}X_3> .
<{OBO}X_4> rdfs:label "odd one" ; rdfs:subClassOf <{OBO}X_1>, <{OBO}X_3> .
"""
DATA = f'<{OBO}X_9> a <{OBO}X_1> ; rdfs:label "my saw" .'


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    texts = {"a": ONTOLOGY, "b": f"<{OBO}X_3> a owl:Class .", "data": DATA, "bad": f"{DATA} <{OBO}X_9> a <{OBO}X_3> ."}
    for name, text in texts.items():
        (tmp_path / f"{name}.ttl").write_text(PREFIXES + text)


@pytest.mark.parametrize(
    ("words", "curie", "label"),
    [
        (["explain", "a.ttl", "X:4 SubClassOf X:2"], "X:1 SubClassOf X:2", "'saw' SubClassOf 'tool'"),
        (["explain", "a.ttl", "X:4 SubClassOf X:2", "--reasoner", "el"], "X:1", "'saw'"),
        (["check", "a.ttl"], "X:4  (class", "'odd one'  (class"),
        (["repair", "a.ttl"], "X:4 SubClassOf", "'odd one' SubClassOf"),
        (["classify", "a.ttl"], "X:1", "'saw'"),
        (["diff", "a.ttl", "b.ttl"], "- X:1 SubClassOf X:2", "- 'saw' SubClassOf 'tool'"),
        (["mediate", "a.ttl", "a.ttl"], "X:1", "'saw'"),
        (["types", "a.ttl", "X:9", "--data", "data.ttl"], "X:2", "'tool'"),
        (["instances", "a.ttl", "X:2", "--data", "data.ttl"], "X:9", "'my saw'"),
        (["consistent", "a.ttl", "--data", "bad.ttl"], "X:9", "'my saw'"),
        (["validate", "a.ttl", "--data", "bad.ttl"], "X:9", "'my saw'"),
    ],
)
def test_each_report_has_curies_for_obo_terms_and_takes_labels(words, curie, label):
    plain, labelled = lwonto(*words), lwonto(*words, "--names", "labels")
    assert curie in plain.out and OBO not in plain.out + plain.err, plain
    assert label in labelled.out and "X:1 " not in labelled.out.replace("- X:1 'saw'", ""), labelled
    assert OBO in lwonto(*words, "--names", "iris").out
    assert lwonto(*words, "--format", "json", "--names", "labels").out == lwonto(*words, "--format", "json").out


def test_json_and_constraints_keep_their_iris():
    assert (
        f"<{OBO}X_1> SubClassOf <{OBO}X_2>"
        in json.loads(lwonto("diff", "a.ttl", "b.ttl", "--format", "json").out)["lost"]
    )
    assert f"<{OBO}X_1>" in lwonto("minimize", "a.ttl", "--format", "text").out


@pytest.mark.parametrize("names", ["curies", "labels"])
def test_a_repair_reads_back_in_any_spelling(names):
    repair = lwonto("repair", "a.ttl", "--pick", "1", "--names", names).out
    assert Ontology.read("a.ttl").deprecate(repair).check()


def test_python_spells_an_answer_too():
    ontology = Ontology.read("a.ttl")
    answer = ontology.explain("X:1 SubClassOf X:2")
    assert str(answer).startswith("X:1 SubClassOf X:2")
    assert ontology.describe(answer, names="labels") == "'saw' SubClassOf 'tool'"


@pytest.mark.parametrize(
    "words",
    [
        ["check", "a.ttl"],
        ["check", "a.ttl", "--reasoner", "el"],
        ["diff", "a.ttl", "b.ttl"],
        ["diff", "a.ttl", "b.ttl", "--format", "markdown"],
        ["union", "a.ttl", "a.ttl"],
        ["validate", "a.ttl", "--data", "data.ttl"],
        ["load", "a.ttl", "--as", "a"],
    ],
)
def test_the_reading_report_is_printed_once(words):
    run = lwonto("--store", "store", *words)
    assert (run.out + run.err).count("4 axioms kept") == 1, run
