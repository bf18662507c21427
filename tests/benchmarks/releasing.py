"""`release` and `minimize --as-stated --reasoner el`: on PATO beside ELK's classification, and at two sizes."""

import random
import shutil
from functools import partial

from tests.benchmarks import shapes
from tests.benchmarks.against_peers import CORPUS
from tests.benchmarks.el_layer import anatomy, part_of
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.peers import owlapi

WORKS = {
    "release": ("release",),
    "minimize --as-stated --reasoner el": ("minimize", "--imports", "--as-stated", "--reasoner=el", "--timeout=3600"),
}
SIZES = (100_000, 10_000)


def edit_file(count, release):
    """An `anatomy` in which one class in 20 also states its grandparent, and one in 20 repeats its parent's edge."""
    yield from anatomy(count, release)
    rng = random.Random(2)
    for n in range(9, count, 10):
        parent = (n - 1) // 8
        if n % 20 == 9:
            yield f":C{n} rdfs:subClassOf :C{(parent - 1) // 8} ."
        else:
            whole = rng.randrange(parent // 8 + 1)
            yield f":C{n} rdfs:subClassOf {part_of(whole)} . :C{parent} rdfs:subClassOf {part_of(whole)} ."


def _ours(work, source, folder):
    return partial(run, LWONTO, *WORKS[work], source, "-o", folder / "out.owl")


def against_elk(folder, rounds):
    """The cost of each work from PATO's edit file to RDF/XML, and last that of ELK.

    ELK gets the source with its imports as one file of RDF/XML, and only classifies it.
    """
    shutil.unpack_archive(CORPUS.parent / "cases" / "pato.tar.xz", folder, filter="data")
    source, merged = folder / "pato/2021/edit/pato-edit.obo", folder / "pato-merged.owl"
    run(LWONTO, "merge", source, "--imports", "-o", merged)
    elk = partial(run, *owlapi.command("elk", merged))
    return interleaved([*(_ours(work, source, folder) for work in WORKS), elk], rounds)


def growth(work, folder, rounds):
    """The cost at each of the sizes."""
    extra = ("--allow-equivalence",) if work == "release" else ()
    sources = (shapes.write(folder, edit_file, size) for size in SIZES)
    return interleaved([partial(_ours(work, source, folder), *extra) for source in sources], rounds)
