"""Seeded ontologies of a given size and shape, as Turtle. Release 2 of each changes about one axiom in a hundred."""

import random

EX = "http://example.org/"
HEAD = f"""@prefix : <{EX}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<{EX}ontology> a owl:Ontology .
"""


def _classes(count):
    return (f':C{n} a owl:Class ; rdfs:label "class {n}" .' for n in range(count))


def _kept(rng, release):
    return rng.random() > 0.01 or release == 1


def taxonomy(count, release):
    """Eight children a class, a second parent for one in ten, some disjoint siblings, and a property for one in 20."""
    rng = random.Random(1)
    yield from _classes(count)
    for n in range(1, count):
        parent, neighbour = (n - 1) // 8, max((n - 1) // 8 - 1, 0)
        yield f":C{n} rdfs:subClassOf :C{parent if _kept(rng, release) else neighbour} ."
        if rng.random() < 0.1 and parent != neighbour:
            yield f":C{n} rdfs:subClassOf :C{neighbour} ."
        if n % 40 == 1 and n + 4 < count and _kept(rng, release):
            yield f":C{n} owl:disjointWith :C{n + 4} ."
        if n % 20 == 0:
            yield f":p{n} a owl:ObjectProperty ; rdfs:domain :C{parent} ; rdfs:range :C{rng.randrange(count)} ."
            yield f":C{n} rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p{n} ; owl:cardinality 1 ] ."


def chain(count, release):
    """Release 2 hangs a new class from one in a hundred, and loses the top link."""
    rng = random.Random(1)
    yield from _classes(count)
    for n in range(release, count):
        yield f":C{n} rdfs:subClassOf :C{n - 1} ."
        if not _kept(rng, release):
            yield f":New{n} rdfs:subClassOf :C{n} ."


def all_disjoint(count, release):
    """Release 2 lets the last class out of the group."""
    yield from _classes(count)
    yield f"[] a owl:AllDisjointClasses ; owl:members ({' '.join(f':C{n}' for n in range(count + 1 - release))}) ."


def cycle(count, release):
    """Release 2 cuts the cycle, which leaves a chain."""
    yield from _classes(count)
    yield from (f":C{n} rdfs:subClassOf :C{(n + 1) % count} ." for n in range(count + 1 - release))


def one_domain(count, release):
    rng = random.Random(1)
    yield from _classes(10)
    yield ":C0 rdfs:subClassOf :C1 ; owl:disjointWith :C2 ."
    for n in range(count):
        yield f":p{n} a owl:ObjectProperty ; rdfs:domain :C{0 if _kept(rng, release) else 1} ."


def cardinality(number, release):
    """Here the size is the number in the restrictions."""
    yield from _classes(10)
    yield ":p a owl:ObjectProperty ; rdfs:subPropertyOf :q . :q a owl:ObjectProperty ."
    yield f":C0 rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ; owl:minCardinality {number + 1 - release} ] ."
    yield f":C1 rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :q ; owl:maxCardinality {number // 2} ] ."


def write(folder, shape, size, release=1):
    path = folder / f"{shape.__name__}-{size}-{release}.ttl"
    if not path.exists():
        path.write_text(HEAD + "\n".join(shape(size, release)) + "\n")
    return path
