"""A stored fragment with all its annotations, against a module from an OWL API that has the ontology in memory."""

import random
from statistics import median

from lwonto_store import OntologyStore
from tests.benchmarks.warm import seconds
from tests.peers.files import HPO
from tests.peers.results import timed_modules

TERMS = 80


def _signatures(ontology, count):
    """Random classes with all that is above them, until there are about 80. A BOT module adds no class to those."""
    rng, classes, found = random.Random(0), ontology.classes, []
    for _ in range(count):
        terms = set()
        while len(terms) < TERMS - 3:
            terms |= ontology.project(ancestors_of=[rng.choice(classes)]).terms
        found.append(sorted(terms))
    return found


def _fragment(store, name, terms):
    return seconds(lambda: store[name].project(terms).serialize())


def _tenth(store, signatures):
    """The part of HPO that holds these terms and, if those are fewer, a tenth of its classes."""
    classes = store["hpo"].classes
    terms = set().union(*signatures)
    terms.update(random.Random(0).sample(classes, max(0, len(classes) // 10 - len(terms))))
    return store["hpo"].project(sorted(terms)).document()


def measure(folder, count=20, warming=5):
    """The median seconds for a fragment as Turtle: ours, ours from a tenth of HPO, and the OWL API's two. And sizes."""
    with OntologyStore(folder / "fragments") as store:
        store.load(HPO, "hpo")
        signatures = _signatures(store["hpo"], warming + count)
        store.save(_tenth(store, signatures), "tenth")
        times = [[_fragment(store, name, terms) for name in ("hpo", "tenth")] for terms in signatures]
    ours, of_a_tenth = map(median, zip(*times[warming:], strict=True))
    new, kept, classes = map(median, zip(*timed_modules(HPO, signatures)[warming:], strict=True))
    return (
        ours,
        of_a_tenth,
        new,
        kept,
        f"{median(map(len, signatures[warming:])):.0f} terms, and {classes:.0f} in the module",
    )
