"""Seeded random OWL 2 DL ontologies as Turtle text, and questions to ask of them. No writer of the product is used."""

import random

from lwonto_store.logic.constraints import AtLeast, Disjoint, Empty, Inclusion, Role, RoleInclusion
from lwonto_store.namespaces import OWL, RDFS, XSD

EX = "http://example.org/"
CLASSES, OBJECTS, DATA, INDIVIDUALS = "ABCDEF", "pqr", "uv", "ij"
_DATATYPES = ["xsd:string", "xsd:integer", "xsd:decimal", "xsd:boolean"]
_START = f"""@prefix : <{EX}> . @prefix owl: <{OWL}> . @prefix rdfs: <{RDFS}> . @prefix xsd: <{XSD}> .
<{EX}random> a owl:Ontology .
"""


class Inside:
    """Only axioms that the logic keeps whole, in each of the ways that OWL can say them."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.restricting = rng.choice([0.2, 0.5, 0.8])
        self.data_share = rng.choice([0, 0.2, 0.6])
        self.datatypes = rng.sample(_DATATYPES, rng.choice([1, 1, 4]))
        self.weights = [8, rng.choice([0, 1, 2]), rng.choice([1, 4]), rng.choice([0, 1, 4])]

    def turtle(self):
        kinds = {"Class": CLASSES, "ObjectProperty": OBJECTS, "DatatypeProperty": DATA, "NamedIndividual": INDIVIDUALS}
        lines = [f":{name} a owl:{kind} ." for kind, names in kinds.items() for name in names]
        makers = [self.inclusion, self.disjointness, self.of_a_property, self.of_two_properties]
        lines += [f"{make()} ." for make in self.rng.choices(makers, self.weights, k=self.rng.randint(3, 12))]
        return _START + "\n".join(lines) + "\n"

    def one_of(self, *makers):
        return self.rng.choice(makers)()

    def name(self, names=CLASSES):
        return ":" + self.rng.choice(names)

    def role(self):
        """A property expression, and whether its values are data."""
        if self.rng.random() < self.data_share:
            return self.name(DATA), True
        return self.name(OBJECTS) if self.rng.random() < 0.65 else f"[ owl:inverseOf {self.name(OBJECTS)} ]", False

    def counted(self, predicate, numbers, role=None, more=""):
        number = f'"{self.rng.choice(numbers)}"^^xsd:nonNegativeInteger'
        return _restriction(role or self.role()[0], f"{predicate} {number}{more}")

    def basic(self):
        if self.rng.random() > self.restricting:
            return self.name()
        role, is_data = self.role()
        top = "rdfs:Literal" if is_data else "owl:Thing"
        return self.one_of(
            lambda: self.counted("minCardinality", [1, 1, 2, 3], role),
            lambda: self.counted("minCardinality", [1, 2], role),
            lambda: self.counted("minQualifiedCardinality", [1, 2], role, _on(top, is_data)),
            lambda: _restriction(role, f"someValuesFrom {top}"),
        )

    def left(self):
        return self.basic() if self.rng.random() < 0.85 else _combined("unionOf", self.basic, 2)

    def right(self):
        if self.rng.random() < 0.7:
            return self.basic()
        return self.one_of(
            lambda: self.counted("maxCardinality", [0, 1, 1, 2]),
            lambda: self.counted("cardinality", [0, 1, 1, 2]),
            lambda: f"[ a owl:Class ; owl:complementOf {self.left()} ]",
            lambda: _combined("intersectionOf", self.right, 2),
            lambda: _restriction(self.name(OBJECTS), "allValuesFrom owl:Nothing"),
        )

    def inclusion(self):
        if self.rng.random() < 0.12:
            return f"{self.name()} owl:equivalentClass {self.basic()}"
        return f"{self.left()} rdfs:subClassOf {self.right()}"

    def disjointness(self):
        # The OWL API reads a class that is disjoint with itself in a way of its own, so the members differ.
        first, second, third = (f":{name}" for name in self.rng.sample(CLASSES, 3))
        counted = self.counted("minCardinality", [1, 2])
        return self.rng.choice(
            [
                f"{first} owl:disjointWith {second}",
                f"{first} owl:disjointWith {counted}",
                f"[] a owl:AllDisjointClasses ; owl:members ( {first} {second} {self.rng.choice([third, counted])} )",
                f"owl:Thing rdfs:subClassOf {self.counted('maxCardinality', [1, 2])}",
            ]
        )

    def of_a_property(self):
        is_data = self.rng.random() < self.data_share
        term = self.name(DATA if is_data else OBJECTS)
        forms = [f"rdfs:domain {self.right()}"] * 2 + ["a owl:FunctionalProperty"]
        forms += [f"rdfs:range {self.data_range() if is_data else self.right()}"] * 2
        forms += [] if is_data else ["a owl:InverseFunctionalProperty"]
        return f"{term} {self.rng.choice(forms)}"

    def data_range(self):
        return self.rng.choice(self.datatypes)

    def of_two_properties(self):
        is_data = self.rng.random() < self.data_share
        one, other = self.rng.sample(DATA if is_data else OBJECTS, 2)
        forms = [f"rdfs:subPropertyOf :{other}"] * 3 + [f"owl:equivalentProperty :{other}"]
        if not is_data:
            forms += [f"owl:inverseOf :{other}", "a owl:SymmetricProperty"]
            forms += [f"rdfs:subPropertyOf [ owl:inverseOf :{other} ]"]
        return f":{one} {self.rng.choice(forms)}"

    def questions(self, count):
        """Pairs of a line of our text and the constraint that it states."""
        rng = self.rng

        def role(names):
            name = rng.choice(names)
            inverted = name in OBJECTS and rng.random() < 0.4
            return f"{'inverse ' * inverted}:{name}", Role(EX + name, inverted)

        def concept():
            if rng.random() < 0.55:
                name = rng.choice(CLASSES)
                return f":{name}", EX + name
            (text, counted), number = role(OBJECTS + DATA * bool(self.data_share)), rng.choice([1, 1, 2, 3, 4])
            return f"{text} min {number}", AtLeast(counted, number)

        found = {}
        while len(found) < count:
            (one, lower), (other, upper) = concept(), concept()
            names = rng.choice([OBJECTS, OBJECTS, DATA])
            (below, narrow), (above, wide) = role(names), role(names)
            data, datatype = rng.choice(DATA), rng.choice(_DATATYPES).removeprefix("xsd:")
            forms = [
                (f"{one} SubClassOf {other}", Inclusion(lower, upper)),
                (f"{one} DisjointWith {other}", Disjoint((lower, upper))),
                (f"{one} SubClassOf owl:Nothing", Empty(lower)),
                (f"{below} SubPropertyOf {above}", RoleInclusion(narrow, wide)),
                (f":{data} Range xsd:{datatype}", Inclusion(AtLeast(Role(EX + data, True)), XSD + datatype)),
            ]
            if lower != upper and narrow != wide:
                found.update(rng.choices(forms, [10, 6, 2, 2, 0.5]))
        return list(found.items())


class Outside(Inside):
    """Also nested qualified restrictions, unions, complements, nominals and data ranges, on either side."""

    def left(self):
        return super().left() if self.rng.random() < 0.6 else self.expression()

    def right(self):
        return super().right() if self.rng.random() < 0.4 else self.expression()

    def disjointness(self):
        if self.rng.random() < 0.5:
            return super().disjointness()
        whole, one, other = (f":{name}" for name in self.rng.sample(CLASSES, 3))
        return self.one_of(
            lambda: f"{whole} owl:disjointUnionOf ( {one} {other} )",
            lambda: f"{whole} owl:equivalentClass {self.compound(2)}",
            lambda: f"{whole} owl:disjointWith {self.compound(2)}",
            lambda: f"{self.name(INDIVIDUALS)} a {whole}",
        )

    def data_range(self):
        datatype = super().data_range
        return self.one_of(
            datatype,
            datatype,
            lambda: "[ a rdfs:Datatype ; owl:unionOf ( xsd:string xsd:integer ) ]",
            lambda: f"[ a rdfs:Datatype ; owl:intersectionOf ( xsd:decimal {datatype()} ) ]",
            lambda: f"[ a rdfs:Datatype ; owl:datatypeComplementOf {datatype()} ]",
            lambda: "[ a rdfs:Datatype ; owl:oneOf ( 1 2 ) ]",
            lambda: (
                "[ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 3 ] ) ]"
            ),
        )

    def expression(self, depth=2):
        chance = self.rng.random()
        if chance < 0.05:
            return self.rng.choice(["owl:Thing", "owl:Nothing"])
        return self.basic() if not depth or chance < 0.3 else self.compound(depth)

    def compound(self, depth):
        def part():
            return self.expression(depth - 1)

        role, is_data = self.role()
        filler = self.data_range() if is_data else part()
        bound = self.rng.choice(["minQualifiedCardinality", "maxQualifiedCardinality", "qualifiedCardinality"])
        return self.one_of(
            lambda: _combined("unionOf", part, 2),
            lambda: _combined("intersectionOf", part, 2),
            lambda: f"[ a owl:Class ; owl:complementOf {part()} ]",
            lambda: _combined("oneOf", lambda: self.name(INDIVIDUALS), 2),
            lambda: _restriction(role, f"someValuesFrom {filler}"),
            lambda: _restriction(role, f"allValuesFrom {filler}"),
            lambda: _restriction(role, f"hasValue {1 if is_data else self.name(INDIVIDUALS)}"),
            lambda: _restriction(self.name(OBJECTS), "hasSelf true"),
            lambda: self.counted(bound, [0, 1, 2], role, _on(filler, is_data)),
            lambda: self.counted(bound, [0, 1, 2], role, _on(filler, is_data)),
            lambda: self.counted(self.rng.choice(["maxCardinality", "cardinality"]), [0, 1, 2], role),
        )


def _restriction(role, rest):
    return f"[ a owl:Restriction ; owl:onProperty {role} ; owl:{rest} ]"


def _on(filler, is_data):
    return f" ; owl:{'onDataRange' if is_data else 'onClass'} {filler}"


def _combined(connective, member, count):
    members = {}
    while len(members) < count:
        members[member()] = None
    return f"[ a owl:Class ; owl:{connective} ( {' '.join(members)} ) ]"


def random_files(folder, seeds):
    paths = [folder / f"seed-{seed}.ttl" for seed in seeds]
    for seed, path in zip(seeds, paths, strict=True):
        path.write_text(Outside(seed).turtle())
    return paths
