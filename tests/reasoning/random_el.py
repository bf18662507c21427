"""Seeded random ontologies and questions in OWL 2 EL, as functional syntax. `wild` ones also step outside it."""

import random

from lwonto_store import Ontology

EX = "http://example.org/el#"
CLASSES, PROPERTIES, INDIVIDUALS = [f":C{n}" for n in range(6)], [f":p{n}" for n in range(4)], [":a", ":b", ":c"]


class Writer:
    def __init__(self, seed, wild=False):
        self.rng, self.wild = random.Random(seed), wild
        self.has_individuals = self.rng.random() < 0.4

    def expression(self, depth=2):
        rng, roll = self.rng, self.rng.random()
        if depth == 0 or roll < 0.45:
            return "owl:Thing" if roll < 0.02 else rng.choice(CLASSES)
        name, inner = rng.choice(PROPERTIES), self.expression(depth - 1)
        if self.wild and roll > 0.88:
            forms = [
                f"ObjectUnionOf({inner} {rng.choice(CLASSES)} :Other)",
                f"ObjectComplementOf({inner})",
                f"ObjectAllValuesFrom({name} {inner})",
                f"ObjectSomeValuesFrom(ObjectInverseOf({name}) {inner})",
                f"Object{rng.choice(['Min', 'Max', 'Exact'])}Cardinality({rng.randrange(3)} :p0 {inner})",
                f"Object{rng.choice(['Min', 'Max'])}Cardinality({rng.randrange(3)} :p0)",
                f"ObjectOneOf({rng.choice(INDIVIDUALS)})",
                "ObjectHasSelf(:p0)",
            ]
            return rng.choice(forms)
        if roll < 0.5 and self.has_individuals:
            return f"ObjectHasValue({name} {rng.choice(INDIVIDUALS)})"
        other = rng.choice([each for each in CLASSES if each != inner])
        return f"ObjectSomeValuesFrom({name} {inner})" if roll < 0.8 else f"ObjectIntersectionOf({inner} {other})"

    def axiom(self):
        """Properties imply only later ones, and the first stays simple, so that OWL 2 DL's limits are kept."""
        rng, one, other = self.rng, self.expression(), self.expression()
        name, second = rng.sample(CLASSES, 2)
        low, high = sorted(rng.sample(PROPERTIES, 2))
        a, b = rng.sample(INDIVIDUALS, 2)
        chain = rng.choice([f"{low} {high}", f"{high} {low}", f"{low} :p0", f":p0 {low} :p0"])
        forms = {
            f"SubClassOf({name} {other})": 8,
            f"SubClassOf({one} {name})": 4,
            f"SubClassOf({one} {other})": 2,
            f"EquivalentClasses({name} {second if one == name else one})": 3,
            f"DisjointClasses({name} {second if one in (name, 'owl:Thing') else one})": 0.8,
            f"ObjectPropertyDomain({low} {self.expression(1)})": 1,
            f"ObjectPropertyRange({rng.choice(PROPERTIES)} {self.expression(1)})": 1.2,
            f"SubObjectPropertyOf({low} {high})": 2,
            f"TransitiveObjectProperty({high})": 1.5,
            f"SubObjectPropertyOf(ObjectPropertyChain({chain}) {high})": 1.2,
            f"ReflexiveObjectProperty({low})": 0.2,
        }
        if self.has_individuals:
            forms |= {
                f"ClassAssertion({one} {a})": 2,
                f"ObjectPropertyAssertion({low} {a} {b})": 2,
                f"NegativeObjectPropertyAssertion(:p0 {a} {b})": 0.3,
                f"SameIndividual({a} {b})": 0.3,
                f"DifferentIndividuals({a} {b})": 0.3,
            }
        if self.wild:
            forms |= {"InverseObjectProperties(:p0 :q)": 0.5, "FunctionalObjectProperty(:p0)": 0.3}
            forms |= {f"ObjectPropertyDomain(:q {name})": 0.5, f"SymmetricObjectProperty({high})": 0.3}
        return rng.choices(list(forms), list(forms.values()))[0]

    def axioms(self):
        return [self.axiom() for _ in range(self.rng.randrange(5, 14))]

    def edge(self):
        name = self.rng.choice(PROPERTIES)
        return f"SubClassOf({self.rng.choice(CLASSES)} ObjectSomeValuesFrom({name} {self.rng.choice(CLASSES)}))"


def text(axioms):
    declared = [f"Declaration(Class({each}))" for each in (*CLASSES, ":Other")]
    declared += [f"Declaration(ObjectProperty({each}))" for each in (*PROPERTIES, ":q")]
    declared += [f"Declaration(NamedIndividual({each}))" for each in INDIVIDUALS]
    return "\n".join([f"Prefix(:=<{EX}>)", "Ontology(", *declared, *axioms, ")"])


def read(axioms):
    return Ontology.read(text(axioms).encode(), format="functional")
