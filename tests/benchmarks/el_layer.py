"""The layer el beside the OWL API with ELK, and on generated ontologies of two sizes."""

import gzip
import random
from functools import partial
from statistics import median

from lwonto_store import OntologyStore
from tests.benchmarks import shapes
from tests.benchmarks.against_peers import CORPUS
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.benchmarks.warm import seconds
from tests.peers import owlapi

PUBLISHED = {
    "ECO": ("obo/eco-with-imports.rdf.gz", 3),
    "GALEN": ("galen.rdf.gz", 3),
    "NBO": ("obo/nbo-with-imports.rdf.gz", 2),
}
"""Each file, and how many times faster than ELK it should be classified."""
SIZES = (200_000, 20_000)


def part_of(filler):
    return f"[ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :C{filler} ]"


def anatomy(count, _release):
    """Eight children a class. One in three is part of an earlier class, and one in ten is defined by its whole."""
    rng = random.Random(1)
    yield ":partOf a owl:ObjectProperty, owl:TransitiveProperty . :C0 a owl:Class ."
    for n in range(1, count):
        parent, whole = (n - 1) // 8, rng.randrange(n // 8 + 1)
        yield f':C{n} a owl:Class ; rdfs:label "class {n}" .'
        if n % 10 == 0:
            yield f":C{n} owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :C{parent} {part_of(whole)} ) ] ."
        else:
            yield f":C{n} rdfs:subClassOf :C{parent}{f', {part_of(whole)}' if n % 3 == 0 else ''} ."


def _classify(path):
    return partial(run, LWONTO, "classify", path, "--reasoner", "el", "--timeout", "600")


def against_elk(name, folder, rounds):
    """Our cost and ELK's, on the same unpacked file."""
    (path := folder / f"{name}.rdf").write_bytes(gzip.decompress((CORPUS / PUBLISHED[name][0]).read_bytes()))
    return interleaved([_classify(path), partial(run, *owlapi.command("elk", path))], rounds)


def classify_growth(folder, rounds):
    """The seconds at each of the sizes."""
    return [cost.seconds for cost in interleaved([_classify(shapes.write(folder, anatomy, n)) for n in SIZES], rounds)]


def projection_growth(folder, count=100):
    """`call_growth` of a projection by the layer el."""
    return call_growth(folder, "el", 'lw:project({}, "el")', count)


def call_growth(folder, store_name, template, count):
    """At each size, the median seconds of a query that reads all of a new call on nine classes and part-of."""
    rng, times = random.Random(0), {size: [] for size in SIZES}
    with OntologyStore(folder / store_name) as store:
        for size in SIZES:
            store.load(shapes.write(folder, anatomy, size), f"n{size}")
        for _ in range(count):
            for size in SIZES:
                names = ["partOf", *(f"C{n}" for n in rng.sample(range(size), 9))]
                call = template.format(", ".join([f"lwg:n{size}", *(f"<{shapes.EX}{name}>" for name in names)]))
                query = f"SELECT * {{ BIND({call} AS ?f) GRAPH ?f {{ ?s ?p ?o }} }}"
                times[size].append(seconds(lambda query=query: list(store.query(query))))
    return [median(times[size]) for size in SIZES]
