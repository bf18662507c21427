"""Seeded random ontologies of OWL 2 DL with axioms of every form, and goals of every form, as text."""

import random

from lwonto_store import Ontology
from lwonto_store.owl.axioms import Declaration
from lwonto_store.owl.built_in import ENTITY_TYPES

EX = "http://example.org/"
TERMS = {"Class": "ABCD", "ObjectProperty": "pqr", "DataProperty": "d"}
DECLARATIONS = [Declaration(EX + name, ENTITY_TYPES[kind]) for kind, names in TERMS.items() for name in names]
_BLANK = Ontology.from_axioms(DECLARATIONS, {"": EX})


def ontology_of(axioms):
    return Ontology.from_axioms([*DECLARATIONS, *axioms], {"": EX})


class RandomAxioms:
    """Only `r` is transitive or has a chain, and it is never counted, so that the axioms stay within OWL 2 DL."""

    def __init__(self, seed, el=False):
        self.rng, self.el = random.Random(seed), el
        self.weights = [4, self.rng.choice([1, 4]), 0 if el else self.rng.choice([0, 0, 3])]

    def axioms(self, count):
        makers = self.rng.choices([self.of_classes, self.of_properties, self.of_individuals], self.weights, k=count)
        return list(dict.fromkeys(_BLANK.parse_axioms([make() for make in makers])))

    def _filled(self, el_forms, other_forms):
        form = self.rng.choice(el_forms if self.el else el_forms + other_forms)
        classes, individuals = self.rng.sample("ABCD", 3), self.rng.sample("ijk", 2)
        simple = [name if self.el or self.rng.random() < 0.8 else f"(inverse {name})" for name in (":p", ":q")]
        self.rng.shuffle(simple)
        parts = {
            **{key: f":{name}" for key, name in zip("ABCij", classes + individuals, strict=True)},
            "s": simple[0],
            "t": simple[1],
            "r": self.rng.choice([*simple, ":r"]),
            "n": self.rng.choice("112"),
            "p": self.rng.choice([":p", ":q", ":r"]),
        }
        return form.format(**parts, **{key: self.expression() for key in "XY" if f"{{{key}}}" in form})

    def expression(self):
        if self.rng.random() < 0.6:
            return ":" + self.rng.choice("ABCD")
        others = ["{X} or {A}", "not {X}", "{r} only {X}", "{s} max {n} {A}", "{s} min {n} {X}", "{s} Self"]
        others += [":d some xsd:integer", ":d value {n}", *(["{p} value {i}", "{{{i}}}"] if self.weights[2] else [])]
        return f"({self._filled(['{X} and {A}', '{r} some {X}', '{r} some {X}'], others)})"

    def of_classes(self):
        forms = [*["{A} SubClassOf {X}"] * 4, "{X} SubClassOf {Y}", "{A} EquivalentTo {r} some {X}"]
        forms += ["{A} EquivalentTo {B} and ({r} some {X})", "{A} DisjointWith {B}"]
        return self._filled(forms, ["{A} DisjointUnionOf {B}, {C}", "{A} DisjointWith {r} some {X}"])

    def of_properties(self):
        forms = ["{s} SubPropertyOf {t}", "{s} SubPropertyOf :r", "{r} Domain {X}", "{s} Range {A}", ":r Transitive"]
        forms += [":r SubPropertyChain {s} o {t}"] * (not self.el)
        others = [f"{{s}} {name}" for name in ("Functional", "InverseFunctional", "Irreflexive", "Asymmetric")]
        others += ["{r} Symmetric", "{r} Reflexive", "{r} Range {X}", ":p DisjointWith :q", ":p InverseOf :q"]
        return self._filled(forms, [*others, ":r SubPropertyChain :r o {s}", ":d Range xsd:integer", ":d Functional"])

    def of_individuals(self):
        forms = ["{i} Type {X}", "{i} Type {A}", "{i} {p} {j}", "{i} {p} {i}", "{i} :d {n}", "NegativeFact: {i} :p {j}"]
        return self._filled([], [*forms, "{i} SameAs {j}", "{i} DifferentFrom {j}"])
