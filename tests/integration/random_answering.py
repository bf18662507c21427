"""Seeded random ontologies, data and queries, and the answers on data that an independent reasoner has materialised."""

import random
from collections import Counter
from itertools import product

import owlrl
import pyoxigraph as ox
import rdflib

from lwonto_store import Data, Ontology
from lwonto_store.ntriples.document import Document

EX = "http://example.org/"
PREFIXES = {"": EX}
TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
_THING = "<http://www.w3.org/2002/07/owl#Thing>"
CLASSES, PROPERTIES, INDIVIDUALS = ([f":{name}" for name in names] for names in ("ABCDE", "pqr", "abcde"))


class Case:
    """With `unnamed`, axioms also call for values that the data lacks, which is beyond OWL 2 RL."""

    def __init__(self, seed, unnamed=False):
        self.random, self.unnamed = random.Random(seed), unnamed
        self.axioms = [self.axiom() for _ in range(self.random.randint(2, 8))]
        declared = [f"Class: {name}" for name in CLASSES] + [f"ObjectProperty: {name}" for name in PROPERTIES]
        self.ontology = Ontology.from_text([*declared, *self.axioms], PREFIXES)
        pick = self.random.choice
        facts = [(pick(INDIVIDUALS), TYPE, pick(CLASSES)) for _ in range(4)]
        facts += [(pick(INDIVIDUALS), pick(PROPERTIES), pick(INDIVIDUALS)) for _ in range(6)]
        lines = (" ".join(term if term == TYPE else _iri(term) for term in fact) + " .\n" for fact in facts)
        self.ntriples = "".join(lines).encode()
        self.data = Data.of(Document(self.ntriples))

    def __str__(self):
        return "\n".join([*self.axioms, self.ntriples.decode().replace(EX, "").replace(TYPE, "a")])

    def role(self):
        return self.random.choice(["", "", "", "inverse "]) + self.random.choice(PROPERTIES)

    def left(self, depth=2):
        pick = self.random.choice
        forms = [
            lambda: f"({self.left(depth - 1)} and {self.left(depth - 1)})",
            lambda: f"({self.role()} some {self.left(depth - 1)})",
            lambda: f"({self.role()} some {self.left(depth - 1)})",
            lambda: f"({self.left(depth - 1)} or {self.left(depth - 1)})",
            lambda: f"({self.role()} value {pick(INDIVIDUALS)})",
        ]
        return pick(forms)() if depth and self.random.random() < 0.5 else pick(CLASSES)

    def right(self, depth=2):
        pick = self.random.choice
        forms = [
            lambda: f"({self.right(depth - 1)} and {self.right(depth - 1)})",
            lambda: f"({self.role()} only {self.right(depth - 1)})",
            lambda: f"({self.role()} value {pick(INDIVIDUALS)})",
        ]
        if self.unnamed:
            forms += [lambda: f"({self.role()} some {self.right(depth - 1)})"] * 8
        return pick(forms)() if depth and self.random.random() < 0.3 + 0.3 * self.unnamed else pick(CLASSES)

    def axiom(self):
        pick = self.random.choice
        one, other, third = self.random.sample(PROPERTIES, 3)
        forms = [lambda: f"{self.left()} SubClassOf {self.right()}"] * 9 + [
            lambda: f"{one} Domain {pick(CLASSES)}",
            lambda: f"{one} Range {pick(CLASSES)}",
            lambda: f"{one} SubPropertyOf {other}",
            lambda: f"{one} InverseOf {other}",
            lambda: f"{one} {pick(['Transitive', 'Transitive', 'Symmetric'])}",
            lambda: f"{one} SubPropertyChain {pick([one, other])} o {third}",
            lambda: pick(
                [f"{pick(INDIVIDUALS)} Type {pick(CLASSES)}", f"{pick(INDIVIDUALS)} {one} {pick(INDIVIDUALS)}"]
            ),
        ]
        if self.unnamed:
            forms.append(lambda: f"{pick(CLASSES)} EquivalentTo {pick(CLASSES)} and {self.role()} some {pick(CLASSES)}")
        return pick(forms)()

    def triple(self):
        pick = self.random.choice
        subject, value = (pick(["?x", "?x", "?y", "?y", "?z", pick(INDIVIDUALS)]) for _ in range(2))
        one, other = pick(PROPERTIES), pick(PROPERTIES)
        path = pick([one] * 5 + [f"^{one}", f"{one}/{other}", f"{one}+", f"({one}|^{other})+", "?v", f"!({one}|a)"])
        return pick([f"{subject} a {pick([*CLASSES, '?c'])} .", f"{subject} {path} {value} ."])

    def block(self):
        return " ".join(self.triple() for _ in range(self.random.choice([1, 1, 2, 3])))

    def query(self):
        one, other = self.block(), self.block()
        return self.random.choice(
            [
                f"SELECT * {{ {one} }}",
                f"SELECT ?x {{ {one} }}",
                f"SELECT * {{ {one} OPTIONAL {{ {other} }} }}",
                f"SELECT * {{ {one} MINUS {{ {other} }} }}",
                f"SELECT * {{ {one} FILTER NOT EXISTS {{ {other} }} }}",
                f"SELECT * {{ {one} FILTER EXISTS {{ {other} }} {self.triple()} }}",
                f"SELECT * {{ {{ {one} }} UNION {{ {other} }} }}",
                f"SELECT * {{ {one} {{ SELECT ?x (COUNT(*) AS ?n) {{ {other} }} GROUP BY ?x }} }}",
            ]
        )

    def tree(self, depth=2):
        """What a query says of a node by way of blank nodes, and the same as a class in functional syntax."""
        pick = self.random.choice
        if not depth or self.random.random() < 0.25:
            name = pick(CLASSES)
            return f"a {name}", _iri(name)
        name, is_inverted = pick(PROPERTIES), self.random.random() < 0.3
        role = f"ObjectInverseOf({_iri(name)})" if is_inverted else _iri(name)
        parts = [self.tree(depth - 1) for _ in range(pick([0, 1, 1, 2]))]
        filler = f"ObjectIntersectionOf({_THING} {_THING} {' '.join(part for _, part in parts)})" if parts else _THING
        pattern = f"{'^' if is_inverted else ''}{name} [ {' ; '.join(part for part, _ in parts)} ]"
        return pattern, f"ObjectSomeValuesFrom({role} {filler})"

    def questions(self):
        """Queries, each with the axiom that must follow for each row to be an answer."""
        everyone, asked = [(name,) for name in INDIVIDUALS], {}
        for pattern, expression in [*((f"a {name}", _iri(name)) for name in CLASSES), *(self.tree() for _ in range(4))]:
            axioms = {row: f"ClassAssertion({expression} {_iri(row[0])})" for row in everyone}
            asked[f"SELECT ?x {{ ?x {pattern} }}"] = axioms
        pairs = product(INDIVIDUALS, CLASSES)
        asked["SELECT ?x ?c { ?x a ?c }"] = {(x, c): f"ClassAssertion({_iri(c)} {_iri(x)})" for x, c in pairs}
        for name in PROPERTIES:
            asked[f"SELECT ?x ?y {{ ?x {name} ?y }}"] = {
                (x, y): f"ClassAssertion(ObjectHasValue({_iri(name)} {_iri(y)}) {_iri(x)})"
                for x, y in product(INDIVIDUALS, repeat=2)
            }
        return asked

    def materialised(self):
        """The types and links of the individuals, by the OWL 2 RL reasoner owlrl."""
        graph = rdflib.Graph().parse(data=self.ntriples + self.ontology.document().ntriples, format="nt")
        for name in PROPERTIES:  # owlrl has no rule for an inverse with no name, so each gets its links spelled out.
            for blank in list(graph.subjects(rdflib.OWL.inverseOf, rdflib.URIRef(EX + name[1:]))):
                if isinstance(blank, rdflib.BNode):
                    _rename(graph, blank, rdflib.URIRef(f"urn:inverse:{name[1:]}"))
        owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
        store = ox.Store()
        for triple in graph:
            subject, predicate, value = (f":{term.removeprefix(EX)}" for term in triple)
            is_type = triple[1] == rdflib.RDF.type and value in CLASSES
            if subject in INDIVIDUALS and (is_type or (predicate in PROPERTIES and value in INDIVIDUALS)):
                store.add(ox.Quad(*map(ox.NamedNode, map(str, triple))))
        return store


def _iri(name):
    return f"<{EX}{name[1:]}>"


def _rename(graph, old, new):
    for triple in [each for each in graph if old in each]:
        graph.remove(triple)
        graph.add(tuple(new if term == old else term for term in triple))


def solutions(variables, rows):
    """The rows as a bag, whatever the order of their columns."""
    return Counter(frozenset((name, term) for name, term in zip(variables, row, strict=True) if term) for row in rows)


def is_monotone(query):
    return not any(word in query for word in ("OPTIONAL", "MINUS", "NOT EXISTS", "COUNT"))
