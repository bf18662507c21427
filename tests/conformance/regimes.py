"""Runs the W3C's tests of SPARQL's entailment regimes for RDFS and OWL 2 QL, through `Answering`.

A case has one file, which is both the ontology and the data.
"""

import pyoxigraph as ox
import rdflib

from lwonto_store import Answering, Data, Ontology
from lwonto_store.errors import LwontoError
from lwonto_store.ntriples.document import Document
from tests.conformance.known import known_failures, settle
from tests.conformance.sparql import ARCHIVE, comparable_answer, expected_answer
from tests.conformance.sparql_cases import MF, QT, Suite
from tests.conformance.tally import Tally

__all__ = ["ARCHIVE", "tallies"]

SD = rdflib.Namespace("http://www.w3.org/ns/sparql-service-description#")
REGIMES = {
    "RDFS": (SD.entailmentRegime, "http://www.w3.org/ns/entailment/RDFS"),
    "OWL 2 QL": (SD.EntailmentProfile, "http://www.w3.org/ns/owl-profile/QL"),
}


def is_for(action, key, name):
    """The manifest gives either one name or a list of them."""
    values = list(action.graph.objects(action.identifier, key))
    return rdflib.URIRef(name) in [*values, *(each for value in values for each in action.graph.items(value))]


def outcome(suite, case):
    """What went wrong, or None; and whether the answer said that it is complete."""
    action = case.node.value(MF.action)
    file, document = action.value(QT.query), Document.of(suite.dataset(action)[ox.DefaultGraph()])
    try:
        answering = Answering(Ontology.from_document(document), has_facts=True)
        rewriting = answering.rewrite(suite.content(file).decode(), base=str(file.identifier))
        found = comparable_answer(Data.of(document).query(rewriting.text), False)
    except LwontoError as error:
        return str(error), False
    is_right = found == expected_answer(suite, case.node.value(MF.result), False)
    return None if is_right else "the answer differs", rewriting.complete


def tallies(archive):
    suite, known = Suite(archive), known_failures("regimes")
    cases = list(suite.cases("entailment/manifest.ttl"))
    for title, regime in REGIMES.items():
        found = {case.name: outcome(suite, case) for case in cases if is_for(case.node.value(MF.action), *regime)}
        tally = Tally(f"SPARQL 1.1 entailment regimes: {title}")
        tally.counts["cases"] = len(found)
        tally.counts["passed"] = sum(fault is None for fault, _ in found.values())
        tally.counts["failed, and marked incomplete"] = sum(bool(fault and not sure) for fault, sure in found.values())
        yield settle(tally, {name: fault for name, (fault, _) in found.items()}, known)
