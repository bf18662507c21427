"""How the time and memory of whole commands grow when an ontology grows ten times."""

import re
import shutil
from functools import partial

from tests.benchmarks import shapes
from tests.benchmarks.processes import LWONTO, interleaved, run

SHAPES = {
    "taxonomy of 200,000 classes": (shapes.taxonomy, 200_000),
    "chain 50,000 deep": (shapes.chain, 50_000),
    "5,000 classes all disjoint": (shapes.all_disjoint, 5_000),
    "cycle of 10,000 equivalents": (shapes.cycle, 10_000),
    "20,000 properties on one domain": (shapes.one_domain, 20_000),
    "cardinality of a billion": (shapes.cardinality, 10**9),
}
WORKS = (
    "load",
    "union",
    "intersect",
    "minimize",
    "diff",
    "check",
    "project on every other term",
    "project on the first half",
)


def _run(folder, shape, size, work):
    old, new = (shapes.write(folder, shape, size, release) for release in (1, 2))
    if work == "load":
        shutil.rmtree(folder / "store", ignore_errors=True)
        return run(LWONTO, "--store", folder / "store", "load", old, "--as", "old")
    if work.startswith("project"):
        declared = re.findall(r"(?m)^(:\w+) a ", old.read_text())
        terms = folder / "terms.txt"
        terms.write_text("\n".join(declared[::2] if "other" in work else declared[: len(declared) // 2]))
        return run(LWONTO, "project", old, "--term-file", terms)
    return run(LWONTO, work, old, *[new] * (work in ("union", "intersect", "diff")), statuses=(0, 1))


def measure(folder, rounds=1, titles=SHAPES, works=WORKS):
    """Yields the shape, the work, and its cost at a tenth of the size and at the full size."""
    for title in titles:
        shape, size = SHAPES[title]
        for work in works:
            runs = [partial(_run, folder, shape, each, work) for each in (size // 10, size)]
            yield title, work, *interleaved(runs, rounds)
