"""`match`, with its repair: on the OAEI's anatomy track beside ELK's classification, and at two sizes."""

import random
import shutil
from functools import partial
from itertools import accumulate

from tests.benchmarks import shapes
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.conformance.alignments import ARCHIVE, pairs, write_aligned
from tests.peers import owlapi

SIZES = (50_000, 5_000)


def vocabulary(count, release):
    """Two vocabularies of one field, with eight children a class and names of three words, of which few are common.

    The second has its own IRIs. It respells a word in a tenth of the names, adds one in a tenth, and replaces a tenth.
    It also moves one class in 200 below a sibling, from which the first makes it disjoint, so that a cell must go.
    """
    rng, changes = random.Random(1), random.Random(2)
    words = ["".join(rng.choices("bcdfghklmnprtvaeiou", k=rng.randint(5, 9))) for _ in range(count // 2)]
    zipf = list(accumulate(1 / rank for rank in range(1, len(words) + 1)))
    yield f"@prefix v: <{shapes.EX}vocabulary{release}#> ."
    for n in range(count):
        name, roll, parent = rng.choices(words, cum_weights=zipf, k=3), changes.random(), (n - 1) // 8
        if release == 2 and roll < 0.1:
            name[0] = f"{name[0][:-2]}y{name[0][-1]}"
        elif release == 2 and roll < 0.3:
            name = [changes.choice(words), *(name if roll < 0.2 else changes.choices(words, k=2))]
        if n % 200 == 199:
            yield f"v:C{n} owl:disjointWith v:C{n - 1} ." if release == 1 else f"v:C{n} rdfs:subClassOf v:C{n - 1} ."
        yield f'v:C{n} a owl:Class ; rdfs:label "{" ".join(name)}"' + (
            f" ; rdfs:subClassOf v:C{parent} ." if n else " ."
        )


def against_elk(folder, rounds):
    """Our cost from the two files to SSSOM; and ELK's, which gets both with the reference's cells as one file."""
    shutil.unpack_archive(ARCHIVE, folder, filter="data")
    (pair,) = pairs(folder / "oaei", "anatomy")
    aligned = write_aligned(pair, pair.reference.cells, folder / "anatomy-aligned.owl")
    sources = (folder / "oaei" / "anatomy" / f"{name}.owl" for name in ("mouse", "human"))
    return interleaved([partial(run, LWONTO, "match", *sources), partial(run, *owlapi.command("elk", aligned))], rounds)


def growth(folder, rounds):
    """The cost at each of the sizes, which are the classes of each side."""
    sources = ([shapes.write(folder, vocabulary, size, release) for release in (1, 2)] for size in SIZES)
    return interleaved([partial(run, LWONTO, "match", *both, "--timeout", "3600") for both in sources], rounds)
