"""The layer el beside ELK on published ontologies, and beside HermiT on random ones. $EL_SEEDS asks for more."""

import gzip
import os
import subprocess
from collections import Counter

import pytest

from lwonto_store import Ontology, Reasoner
from lwonto_store.errors import InconsistentError
from lwonto_store.logic.constraints import Role
from lwonto_store.owl.axioms import InverseProperties, LogicalAxiom, SymmetricProperty
from lwonto_store.owl.expressions import AllValuesFrom, Cardinality
from tests.peers import owlapi
from tests.peers.files import DRIVER, require
from tests.reasoning import random_el

THOROUGH = bool(os.environ.get("THOROUGH_TESTS"))
SEEDS = range(*map(int, os.environ.get("EL_SEEDS", "12").split(":")))
QUESTIONS = DRIVER.with_name("Questions.class")
PUBLISHED = ["galen.rdf.gz", *(["obo/eco-with-imports.rdf.gz", "obo/nbo-with-imports.rdf.gz"] if THOROUGH else [])]


def subsumptions(ontology):
    taxonomy = Reasoner(ontology, "el").classify()
    assert not taxonomy.empty
    return {(lower, upper) for lower in taxonomy.classes for upper in taxonomy.above(lower) - {lower}}


def is_dropped_by_elk(axiom):
    forms = (AllValuesFrom, Cardinality, InverseProperties, SymmetricProperty)
    return any(isinstance(part, forms) or (isinstance(part, Role) and part.inverted) for part in axiom.walk())


@pytest.mark.parametrize("name", PUBLISHED)
def test_el_and_elk_agree_on_every_named_subsumption(corpus, tmp_path, name):
    require(DRIVER)
    (path := tmp_path / "ontology.rdf").write_bytes(gzip.decompress((corpus / name).read_bytes()))
    elk, ontology = owlapi.elk(path), Ontology.read(path)
    theirs = {(lower, upper) for lower, above in elk.above.items() for upper in above}
    assert len(theirs) > 20_000
    assert sorted(theirs - subsumptions(ontology))[:5] == []
    # ELK drops whole axioms of which the constraints keep a part. Without those, the two find the same.
    found = subsumptions(ontology.restated("less", remove=filter(is_dropped_by_elk, ontology.contents.axioms)))
    assert (sorted(theirs - found)[:5], sorted(found - theirs)[:5], elk.empty) == ([], [], set())


def answers(ontology, questions):
    reasoner = Reasoner(ontology, "el")
    for question in questions:
        (axiom,) = (each for each in random_el.read([question]).contents.axioms if isinstance(each, LogicalAxiom))
        try:
            yield reasoner.implies(axiom).verdict
        except InconsistentError:
            yield "inconsistent"


@pytest.mark.parametrize("wild", [False, True])
def test_hermit_contradicts_no_yes_and_no_complete_no(tmp_path, wild):
    require(DRIVER, QUESTIONS)
    lines, ours = [], []
    for seed in SEEDS:
        writer = random_el.Writer(seed, wild)
        axioms = writer.axioms()
        questions = [make() for make in (writer.axiom, writer.edge) for _ in range(10)]
        documents = map(random_el.text, [axioms, *([question] for question in questions)])
        lines.append("\t".join(documents).replace("\n", " "))
        found = answers(random_el.read(axioms), questions)
        ours += [(verdict, seed, question) for verdict, question in zip(found, questions, strict=True)]
    (tmp_path / "asked").write_text("\n".join(lines))
    hermit = subprocess.check_output(owlapi.command("ask", tmp_path / "asked", program="Questions"), text=True).split()
    allowed = {"yes": ("true", "inconsistent"), "no": ("false",), "inconsistent": ("inconsistent",)}
    judged = [(*row, truth) for row, truth in zip(ours, hermit, strict=True) if truth != "refused"]
    counts = Counter((verdict, truth) for verdict, _, _, truth in judged)
    print(counts)
    assert [row for row in judged if row[0] in allowed and row[-1] not in allowed[row[0]]] == []
    assert counts["yes", "true"] > len(SEEDS)
    assert counts["no", "false"] > (0 if wild else 5 * len(SEEDS))
