"""Seeded ontologies and data, each with some queries. Nothing here runs a query or uses the product."""

import random

from tests.conformance.answers.queries import Queries
from tests.conformance.answers.vocabulary import (
    BLANK_NODES,
    CLASSES,
    DATA_PROPERTIES,
    DATA_RANGES,
    INDIVIDUALS,
    LITERALS,
    NUMBERS,
    PROLOGUE,
    PROPERTIES,
    UNDECLARED_DATA_PROPERTY,
    UNDECLARED_PROPERTY,
)

KINDS = ("rules", "unnamed", "rules", "equality", "rules", "unnamed", "rules")
"""`rules` is inside OWL 2 RL. `unnamed` also calls for values that the data lacks. In `equality`, two names may mean
one individual."""
QUERIES_IN_A_CASE = 10


class Case:
    """`axioms` and `triples` are tuples of three parts. A class expression is a name, or a tuple led by its keyword."""

    def __init__(self, seed, kind=None):
        self.seed, self.kind, self.random = seed, kind or KINDS[seed % len(KINDS)], random.Random(seed)
        # A key holds for named individuals alone, but the rules of OWL 2 RL apply it to blank nodes too.
        self.nodes = INDIVIDUALS if self.kind == "equality" else INDIVIDUALS + BLANK_NODES
        self.is_declared = self.random.random() < 0.8
        self.axioms = [self._axiom() for _ in range(self.random.randint(0, 8))]
        self.triples = self._triples()
        if self.kind == "equality":
            self._add_equality()
        queries = Queries(self.random, self.kind)
        self.queries = [queries.query() for _ in range(QUERIES_IN_A_CASE)]

    @property
    def ontology(self):
        """The ontology in Turtle."""
        kinds = {"Class": CLASSES, "ObjectProperty": PROPERTIES, "DatatypeProperty": DATA_PROPERTIES}
        declared = [(name, "a", f"owl:{kind}") for kind, names in kinds.items() for name in names]
        return Turtle().document([*(declared if self.is_declared else declared[: len(CLASSES)]), *self.axioms])

    @property
    def data(self):
        """The data in Turtle."""
        return Turtle().document(self.triples)

    def __str__(self):
        axioms, data = (Turtle().document(each).removeprefix(PROLOGUE) for each in (self.axioms, self.triples))
        return f"# ontology, with{'' if self.is_declared else 'out'} declared properties\n{axioms}# data\n{data}"

    def _role(self):
        name = self.random.choice(PROPERTIES)
        return ("inverse", name) if self.random.random() < 0.25 else name

    def _left(self, depth=2):
        pick = self.random.choice
        if not depth or self.random.random() < 0.5:
            return pick(CLASSES)
        match pick(["and", "and", "or", "some", "some", "some", "value", "data"]):
            case "and" | "or" as keyword:
                return keyword, self._left(depth - 1), self._left(depth - 1)
            case "some":
                return "some", self._role(), self._left(depth - 1)
            case "value":
                return "value", self._role(), pick(INDIVIDUALS)
        return "data", pick(DATA_PROPERTIES), pick(list(DATA_RANGES))

    def _right(self, depth=2):
        pick, is_unnamed = self.random.choice, self.kind == "unnamed"
        if not depth or self.random.random() > (0.6 if is_unnamed else 0.3):
            return pick(CLASSES)
        match pick(["and", "only", "only", "value", "value", "literal", *(["some"] * 12 + ["data"]) * is_unnamed]):
            case "and":
                return "and", self._right(depth - 1), self._right(depth - 1)
            case "only" | "some" as keyword:
                return keyword, self._role(), self._right(depth - 1)
            case "value":
                return "value", self._role(), pick(INDIVIDUALS)
            case "literal":  # No other literal has the value of these, so it is clear which term follows.
                return "value", pick(DATA_PROPERTIES), pick(["5", '"k"'])
        return "data", pick(DATA_PROPERTIES), "xsd:integer"

    def _axiom(self):
        pick = self.random.choice
        one, other, third = self.random.sample(PROPERTIES, 3)
        name = pick(CLASSES)
        forms = [lambda: (self._left(), "rdfs:subClassOf", self._right())] * 9 + [
            lambda: (("and", pick(CLASSES), ("some", self._role(), name)), "rdfs:subClassOf", name),
            lambda: (("some", self._role(), name), "rdfs:subClassOf", name),
            lambda: (name, "owl:equivalentClass", pick([pick(CLASSES), ("value", one, pick(INDIVIDUALS))])),
            lambda: (pick([one, *DATA_PROPERTIES]), "rdfs:domain", name),
            lambda: (one, "rdfs:range", name),
            lambda: (one, "rdfs:subPropertyOf", other),
            lambda: (DATA_PROPERTIES[0], "rdfs:subPropertyOf", DATA_PROPERTIES[1]),
            lambda: (one, "owl:inverseOf", other),
            lambda: (one, "a", pick(["owl:TransitiveProperty", "owl:TransitiveProperty", "owl:SymmetricProperty"])),
            lambda: (one, "owl:propertyChainAxiom", ("list", pick([one, other]), third)),
            lambda: (pick(INDIVIDUALS), *pick([("a", name), (one, pick(INDIVIDUALS))])),
        ]
        if self.kind == "unnamed":
            definition = ("and", pick(CLASSES), ("some", self._role(), pick(CLASSES)))
            forms += [lambda: (name, "owl:equivalentClass", definition)] * 2
        return pick(forms)()

    def _triples(self):
        """Each individual is in a triple, as Oxigraph finds no path of length zero from a term that is in none."""
        pick, nodes = self.random.choice, self.nodes
        forms = [
            *[lambda: ("a", pick(CLASSES))] * 5,
            *[lambda: (pick(PROPERTIES), pick(nodes))] * 6,
            *[lambda: (pick(DATA_PROPERTIES), pick(pick([NUMBERS, list(LITERALS)])))] * 3,
            lambda: (UNDECLARED_PROPERTY, pick([*nodes, "1", '"k"'])),
            *[lambda: (UNDECLARED_DATA_PROPERTY, pick(NUMBERS))] * 2,
        ]
        subjects = [*INDIVIDUALS, *self.random.choices(nodes, k=self.random.randint(15, 45))]
        triples = [(subject, *pick(forms)()) for subject in subjects]
        # Virtuoso keeps only one of the equal numbers that a subject has for a property, and takes true for 1.
        values = LITERALS | {"true": LITERALS["1"]}
        return list({(s, p, values.get(o, o)): (s, p, o) for s, p, o in triples}.values())

    def _add_equality(self):
        pick = self.random.choice
        for _ in range(self.random.randint(1, 2)):
            one, other = self.random.sample(INDIVIDUALS, 2)
            match pick(["data", "data", "ontology", "functional", "functional", "key"]):
                case "data":
                    self.triples.append((one, "owl:sameAs", other))
                case "ontology":
                    self.axioms.append((one, "owl:sameAs", other))
                case "functional":
                    self.axioms.append((pick(PROPERTIES), "a", f"owl:{pick(['', 'Inverse'])}FunctionalProperty"))
                case "key":
                    self.axioms.append((pick(CLASSES), "owl:hasKey", ("list", pick(PROPERTIES + DATA_PROPERTIES))))


class Turtle:
    """Writes axioms and triples."""

    def document(self, statements):
        return PROLOGUE + "".join(" ".join(map(self.text, statement)) + " .\n" for statement in statements)

    def text(self, part):
        match part:
            case ("list", *members):
                return f"( {' '.join(map(self.text, members))} )"
            case ("inverse", name):
                return f"[ owl:inverseOf {name} ]"
            case ("and" | "or" as keyword, *members):
                operator = "owl:intersectionOf" if keyword == "and" else "owl:unionOf"
                return f"[ a owl:Class ; {operator} {self.text(('list', *members))} ]"
            case ("data", name, data_range):
                return self.text(("value" if data_range in LITERALS else "some", name, data_range))
            case (keyword, role, filler):
                operator = {"some": "owl:someValuesFrom", "only": "owl:allValuesFrom", "value": "owl:hasValue"}[keyword]
                return f"[ a owl:Restriction ; owl:onProperty {self.text(role)} ; {operator} {self.text(filler)} ]"
        return part
