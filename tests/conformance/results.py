"""The OWL API reads the result of each operation in each syntax: all of it, and as OWL 2 DL if the input was."""

import random
from collections import Counter
from contextlib import suppress
from pathlib import Path

import rdflib

from lwonto_store import Ontology
from lwonto_store.errors import InputError, LimitError
from lwonto_store.files.write import write_document
from lwonto_store.logic.constraints import constraint_order, pairwise
from lwonto_store.logic.vocabulary import PROPERTY
from lwonto_store.owl.annotations import CARRIED
from lwonto_store.owl.constraint_text import line
from tests.conformance.judge import Refused
from tests.conformance.published import load, sampled_terms
from tests.conformance.tally import Tally

SYNTAXES = ("turtle", "rdfxml", "jsonld", "owlxml", "functional")
AWKWARD = Path(__file__).with_name("awkward.ttl")
LARGEST = 5000
"""The most constraints in a closure or difference that is checked."""


def results_of(ontology, rng):
    """The result of every operation, by its name. The second operand is a projection with a constraint dropped."""
    terms, classes = sampled_terms(ontology, rng), ontology.classes
    stated = sorted(ontology.theory.constraints, key=constraint_order)
    dropped = [line(each) for each in rng.sample(stated, min(len(stated), 2))]
    other = ontology.deprecate(dropped).project(terms)
    operations = {
        "project": lambda: ontology.project(terms),
        "closed": lambda: ontology.closed(terms[:2]),
        "closed, the rest empty": lambda: ontology.closed(terms[:2], rest_empty=True),
        "union": lambda: other | ontology.project(sampled_terms(ontology, rng)),
        "intersect": lambda: ontology & other,
        "difference": lambda: ontology.difference(other, limit=LARGEST),
        "strict difference": lambda: ontology.difference(other, strict=True, limit=LARGEST),
        "select": lambda: ontology.select(f"<urn:example:New> SubClassOf <{rng.choice(classes)}>"),
        "deprecate": lambda: ontology.deprecate(dropped),
        "rename": lambda: ontology.rename({classes[0]: "urn:example:Renamed"}),
        "minimize": ontology.minimize,
        "closure": lambda: ontology.closure(limit=LARGEST),
    }
    results = {}
    for name, operation in operations.items():
        # Not every choice of terms has a closed fragment.
        with suppress(LimitError, *[InputError] * name.startswith("closed")):
            results[name] = operation()
    return results


def written_results(judge, folder, paths, write=write_document, operations=None, syntaxes=SYNTAXES):
    tally = Tally("Results read by the OWL API")
    for path in paths:
        inherited = set(map(_start_of, load(judge, folder, path)["unparsed"]))
        in_dl = not judge.violations()
        tally.counts["inputs in OWL 2 DL" if in_dl else "inputs outside OWL 2 DL"] += 1
        for operation, result in results_of(Ontology.read(path), random.Random(path.name)).items():
            if operations and operation not in operations:
                continue
            tally.counts["results"] += 1
            if _of_no_kind(result):
                tally.counts["results with a property of no known kind, which the OWL API may pass over"] += 1
            document = result.document()
            for syntax in syntaxes:
                told = []
                content = write(document, syntax, warn=told.append)
                faults = _faults(judge, folder, result, content, syntax, in_dl, inherited)
                told = [each for each in told if "no plain rdf:Property" not in each]  # It loses no axiom.
                if told and not in_dl:
                    tally.counts["files with a warning that OWL 2 has no axiom for some triples"] += 1
                    told = []
                tally.counts["files written"] += 1
                tally.disagreements += [f"{operation} of {path.name} in {syntax}: {each}" for each in told + faults]
    return tally


def _start_of(triple):
    """Its subject and predicate, since the label of a blank object differs from one reading to the next."""
    return tuple(triple.split()[:2])


def _faults(judge, folder, result, content, syntax, in_dl, inherited):
    """A result carries triples as they were stated, so the OWL API may fail on those that it fails on in the source."""
    if syntax == "jsonld":
        # The OWL API's jars come without a JSON-LD parser, so rdflib reads it for them.
        content, syntax = rdflib.Graph().parse(data=content, format="json-ld").serialize(format="nt").encode(), "turtle"
    written, saved = folder / "result", folder / "saved.rdf"
    written.write_bytes(content)
    try:
        unparsed = judge.load(written, syntax)["unparsed"]
        faults = [f"unparsed: {triple}" for triple in unparsed if _start_of(triple) not in inherited]
        faults += [f"not OWL 2 DL: {violation}" for violation in (judge.violations() if in_dl else ())]
        judge.save(saved, "rdfxml")
    except Refused as refusal:
        return [str(refusal)]
    return (faults + _differences(result, Ontology.read(saved)))[:3]


def _of_no_kind(result):
    """Where nothing shows whether its values are data, a property is an rdf:Property, for which OWL 2 has no word."""
    return {term for term in result.terms if result.theory.vocabulary[term] == PROPERTY}


def _differences(result, returned):
    """What the OWL API saves is what it understood. A result also states named parents that follow from the rest."""
    ours, theirs = (set(pairwise(each.theory.constraints)) for each in (result, returned))
    lost = ours - theirs
    if (result.operation or "").startswith("closure"):  # It leaves out consequences that count a transitive property.
        lost = {each for each in lost if not returned.theory.entails(each)}
    faults = [f"lost: {line(each)}" for each in sorted(lost, key=constraint_order)]
    added = (each for each in theirs - ours if not result.theory.entails(each))
    faults += [f"added: {line(each)}" for each in sorted(added, key=constraint_order)]
    faults += [f"term lost: {term}" for term in sorted(result.terms - returned.terms - _of_no_kind(result))]
    fewer = _annotated(result, result.terms) - _annotated(returned, result.terms)
    return faults + [f"annotations lost: {term}" for term in fewer]


def _annotated(ontology, terms):
    """How many labels, comments and `owl:deprecated` each term has."""
    found = ontology.annotations(terms)
    return Counter(term for term in found for predicate, _ in found[term] if predicate in CARRIED)
