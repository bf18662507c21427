"""The W3C's OWL 2 test cases for the direct semantics of OWL 2 DL, each as questions with known answers."""

import gzip
import re
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple
from xml.etree import ElementTree

import pyoxigraph as ox

from lwonto_store import Ontology

_TEST = "{http://www.w3.org/2007/OWL/testOntology#}"
_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_IMPORTS = "http://www.w3.org/2002/07/owl#imports"
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"(?:\^\^<[^>]*>|[^\s()]*)|<[^>]*>|#.*|\w+\(|\)|[^\s()]+')
_X, _Y, _Z = (f"<urn:counterexample:{name}>" for name in "xyz")


class Case(NamedTuple):
    name: str
    consistent: bool
    premises: list[str]
    """The text of the ontology, and of those that it imports."""
    conclusion: str | None
    non_conclusion: str | None


class Question(NamedTuple):
    """`ask` takes a `Reasoner` on the ontology, and gives a verdict."""

    ontology: Ontology
    ask: Callable
    expected: bool


def cases(path):
    with gzip.open(path) as file:
        root = ElementTree.parse(file).getroot()
    by_iri = {element.get(_RDF + "about"): element for element in root}
    for case in root.iter(_TEST + "TestCase"):
        marks = {part.get(_RDF + "resource", "").rpartition("#")[2] for part in case}
        if {"DL", "DIRECT"} <= marks:
            imported = [by_iri[part.get(_RDF + "resource")] for part in case.iter(_TEST + "importedOntology")]
            yield Case(
                case.findtext(_TEST + "identifier"),
                "InconsistencyTest" not in marks,
                [_text(case, "Premise") or _text(case, "Input"), *(_text(each, "Input") for each in imported)],
                _text(case, "Conclusion"),
                _text(case, "NonConclusion"),
            )


def _text(case, part):
    return case.findtext(f"{_TEST}rdfXml{part}Ontology") or case.findtext(f"{_TEST}fs{part}Ontology")


def questions(case):
    """For each task, some questions, and whether it is true that each has the answer `expected`."""
    premise = _merged(*(Ontology.read(text.encode()) for text in case.premises))
    tasks = {"consistency": ([Question(premise, _consistent, True)], case.consistent)}
    for task, text, follows in (("entailment", case.conclusion, True), ("non-entailment", case.non_conclusion, False)):
        if text is None:
            continue
        conclusion = Ontology.read(text.encode())
        prefixes, axioms = _axioms(conclusion)
        denials = [_denials(axiom) for axiom in axioms]
        # A part of a conclusion follows too, but a part of a non-conclusion may follow as well.
        if follows or None not in denials:
            texts = [f"{prefixes} Ontology({denial})" for some in denials for denial in some or ()]
            denied = [_merged(premise, Ontology.read(text.encode())) for text in texts]
            tasks[f"{task} by refutation"] = [Question(each, _consistent, False) for each in denied], follows
        if conclusion.constraints and (follows or not conclusion.report.axioms):
            lines = "\n".join(conclusion.constraints)
            asked = premise.with_prefixes(conclusion.names.prefixes)
            tasks[f"{task} by implies"] = [Question(asked, lambda r, lines=lines: r.implies(lines), True)], follows
    return {task: found for task, found in tasks.items() if found[0]}


def _consistent(reasoner):
    return reasoner.consistent()


def _merged(*ontologies):
    """One ontology with the triples of all. The suite holds each import, so none is left to fetch."""
    quads = (
        quad
        for ontology in ontologies
        for quad in ox.parse(ontology.document().ntriples, ox.RdfFormat.N_TRIPLES, rename_blank_nodes=True)
    )
    lines = "".join(f"{quad.triple} .\n" for quad in quads if quad.predicate.value != _IMPORTS)
    return Ontology.read(lines.encode())


def _axioms(ontology):
    """The prefixes of its functional syntax, and the logical axioms, each as its kind and the texts of its parts."""
    prefixes, _, body = ontology.serialize("ofn").partition("Ontology(")
    axioms, depth = [], 0
    for token in _TOKEN.findall(body):
        opens = token.endswith("(")
        if token.startswith("#"):
            continue
        if depth == 0 and opens:
            axioms.append([token[:-1]])
        elif depth == 1 and token != ")":
            axioms[-1].append(token)
        elif depth > 1:
            axioms[-1][-1] += " " + token
        depth += opens - (token == ")")
    logical = (each for each in axioms if "Annotation" not in each[0] and each[0] not in ("Declaration", "Import"))
    return prefixes, [[part for part in axiom if not part.startswith("Annotation(")] for axiom in logical]


def _denials(axiom):
    """Facts that each contradict an ontology exactly if the axiom follows from it; None where we know of none."""
    kind, *parts = axiom
    if any("_:" in part for part in parts):
        return None

    def member(*classes):
        return " ".join(f"ClassAssertion({each} {_X})" for each in classes)

    def outside(expression):
        return f"ObjectComplementOf({expression})"

    def link(role, one, other):
        return f"ObjectPropertyAssertion({role} {one} {other})"

    def no_link(role, one, other):
        return "Negative" + link(role, one, other)

    first, last, pairs = parts[0], parts[-1], list(combinations(parts, 2))
    both_ways = [*pairs, *(pair[::-1] for pair in pairs)]
    match kind:
        case "SubClassOf":
            return [member(first, outside(last))]
        case "EquivalentClasses":
            return [member(one, outside(other)) for one, other in both_ways]
        case "DisjointClasses":
            return [member(*pair) for pair in pairs]
        case "ClassAssertion":
            return [f"ClassAssertion({outside(first)} {last})"]
        case "SameIndividual":
            return [f"DifferentIndividuals({one} {other})" for one, other in pairs]
        case "DifferentIndividuals":
            return [f"SameIndividual({one} {other})" for one, other in pairs]
        case "ObjectPropertyAssertion" | "DataPropertyAssertion":
            return [f"Negative{kind}({' '.join(parts)})"]
        case "SubObjectPropertyOf" if not first.startswith("ObjectPropertyChain"):
            return [link(first, _X, _Y) + no_link(last, _X, _Y)]
        case "EquivalentObjectProperties":
            return [link(one, _X, _Y) + no_link(other, _X, _Y) for one, other in both_ways]
        case "ObjectPropertyDomain":
            return [link(first, _X, _Y) + member(outside(last))]
        case "ObjectPropertyRange":
            return [link(first, _Y, _X) + member(outside(last))]
        case "DataPropertyRange":
            return [member(f"DataSomeValuesFrom({first} DataComplementOf({last}))")]
        case "FunctionalObjectProperty":
            return [member(f"ObjectMinCardinality(2 {first})")]
        case "InverseFunctionalObjectProperty":
            return [member(f"ObjectMinCardinality(2 ObjectInverseOf({first}))")]
        case "SymmetricObjectProperty":
            return [link(first, _X, _Y) + no_link(first, _Y, _X)]
        case "TransitiveObjectProperty":
            return [link(first, _X, _Y) + link(first, _Y, _Z) + no_link(first, _X, _Z)]
    return None
