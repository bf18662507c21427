"""Seeded random theories, and the translation between the product's constraints and the oracle's."""

import random
from itertools import combinations

from lwonto_store.logic.constraints import AtLeast, Disjoint, Empty, Inclusion, Role, disjoint, empty, role_inclusion
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, OBJECT_VALUED, PROPERTY
from tests import oracle

EX = "http://example.org/"
CLASSES = [EX + name for name in "ABCDEFGH"]
PROPERTIES = [EX + name for name in "pqr"]


def random_constraints(rng, classes, properties, count):
    """The mix varies from one theory to the next, so that some are mostly cycles, groups or properties."""
    restricting = rng.choice([0, 0.2, 0.5, 0.9]) if properties else 0
    weights = [6, rng.choice([0, 1, 3]), rng.choice([0, 0, 1]), rng.choice([0, 0.5]), rng.choice([0, 1, 5])]
    weights[4] *= bool(properties)
    upwards = rng.random() < 0.5

    def role():
        return Role(rng.choice(properties), rng.random() < 0.35)

    def concept():
        return AtLeast(role(), rng.choice([1, 1, 1, 2, 2, 4])) if rng.random() < restricting else rng.choice(classes)

    found = []
    for kind in rng.choices(["sub", "pair", "group", "empty", "role"], weights, k=count):
        if kind == "sub":
            ends = [concept(), concept()]
            found.append(Inclusion(*(sorted(ends, key=str) if upwards else ends)))
        elif kind in ("pair", "group"):
            found += disjoint({concept() for _ in range(2 if kind == "pair" else 5)})
        elif kind == "empty":
            found.append(empty(AtLeast(role(), rng.choice([1, 2, 2, 2, 4])) if properties else concept()))
        else:
            found.append(role_inclusion(role(), role()))
    return found


def random_theory(rng):
    classes = [term for term in CLASSES if rng.random() < 0.9] or CLASSES
    properties = [term for term in PROPERTIES if rng.random() < 0.85]
    vocabulary = dict.fromkeys(classes, CLASS) | dict.fromkeys(properties, PROPERTY | OBJECT_VALUED)
    return Theory.of(random_constraints(rng, classes, properties, rng.randint(1, 14)), vocabulary)


def random_theories(seed, count):
    """The later ones are often the first with a few changes, as the releases of an ontology are."""
    rng = random.Random(seed)
    first = random_theory(rng)
    theories = [first]
    while len(theories) < count:
        other = random_theory(rng)
        if rng.random() < 0.6:
            kept = [each for each in first.graph.constraints() if rng.random() < 0.75]
            other = Theory.of(
                kept + [each for each in other.graph.constraints() if rng.random() < 0.4], other.vocabulary
            )
        theories.append(other)
    return theories


def _plain_concept(concept):
    return concept if isinstance(concept, str) else (concept.number, tuple(concept.role))


def plain(constraints):
    """The oracle's form, with groups as pairs."""
    found = []
    for each in constraints:
        if isinstance(each, Inclusion):
            found.append(("sub", *map(_plain_concept, each)))
        elif isinstance(each, Disjoint):
            found += [("disjoint", frozenset(pair)) for pair in combinations(map(_plain_concept, each.members), 2)]
        elif isinstance(each, Empty):
            found.append(("empty", _plain_concept(each.concept)))
        else:
            found.append(oracle.role_constraint(*map(tuple, each)))
    return found


def product_form(constraint):
    kind, *parts = constraint
    if kind == "role":
        return role_inclusion(Role(*parts[0]), Role(*parts[1]))
    concepts = [e if isinstance(e, str) else AtLeast(Role(*e[1]), e[0]) for e in oracle.concepts_in(constraint)]
    return Inclusion(*concepts) if kind == "sub" else Empty(*concepts) if kind == "empty" else disjoint(concepts)[0]


def judge(constraints, numbers):
    """An oracle over all the terms that random theories use."""
    return oracle.Oracle(constraints, CLASSES, PROPERTIES, sorted(numbers))


def numbers_of(*theories):
    return oracle.numbers_in(*(plain(theory.constraints) for theory in theories))
