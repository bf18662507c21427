"""The layers of reasoning against their peers, as whole commands: ``python -m tests.benchmarks.reasoning``"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from lwonto_store import OntologyStore
from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_file
from lwonto_store.ntriples.document import Document
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.peers import files, owlapi
from tests.reasoning.published import saved

ROOT = Path(__file__).parents[2]
CORPUS = ROOT.parent / "shared" / "corpus"
NEEDS = (files.DRIVER, files.HPO, "Konclude")
GOALS = {
    "pizza": "dl classifies pizza: HermiT's time over ours, at least 1",
    "pizza_rustdl": "the same with rustdl, at least 1",
    "wine": "dl classifies wine with food: HermiT's time over ours, at least 5",
    "hpo": "lightweight classifies stored HPO: Konclude's time over ours, at least 1",
    "types": "types on stored data: the time on 1,000,000 triples over that on 100,000, at most 2",
    "types_own": "the same with the individuals in the ontology's own graph, at most 2",
}


def _ratio(first, second, rounds):
    one, other = interleaved([partial(run, *first), partial(run, *second)], rounds)
    return one.seconds / other.seconds


def against_hermit(name, engine, folder, rounds):
    path = saved(CORPUS, name, folder)
    ours = ["env", f"LWONTO_DL={engine}", LWONTO, "classify", path, "--reasoner", "dl"]
    return _ratio(owlapi.command("hermit", path), ours, rounds)


def against_konclude(folder, rounds):
    document = read_document(files.HPO)
    write_file(document, folder / "hpo.owx", warn=lambda _: None)
    with OntologyStore(folder / "hpo-store") as store:
        store.save(document, "hpo")
    konclude = ["Konclude", "classification", "-w", "2", "-i", folder / "hpo.owx", "-o", folder / "classes.owx"]
    return _ratio(konclude, [LWONTO, "--store", folder / "hpo-store", "classify", "hpo"], rounds)


def types_growth(own, folder, rounds):
    zoo, commands = "http://example.org/zoo#", []
    for size in (1_000_000, 100_000):
        lines = (f"<{zoo}keeper{n // 10}> <{zoo}feeds> <{zoo}animal{n}> .\n" for n in range(size))
        with OntologyStore(path := folder / f"zoo-{size}-{own}") as store:
            store.load(ROOT / "examples/reasoning/zoo.ttl", "zoo")
            store.add(Document("".join(lines).encode()), "zoo" if own else "facts", unversioned=not own)
        data = [] if own else ["--data", "facts"]
        commands.append([LWONTO, "--store", path, "types", "zoo", "zoo:animal77", *data])
        run(*commands[-1])
    return _ratio(*commands, rounds)


def measure(folder=None, rounds=3, names=tuple(GOALS)):
    """The ratio for each of the goals."""
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        parts = {
            "pizza": partial(against_hermit, "pizza", "konclude"),
            "pizza_rustdl": partial(against_hermit, "pizza", "rustdl"),
            "wine": partial(against_hermit, "wine", "konclude"),
            "hpo": against_konclude,
            "types": partial(types_growth, False),
            "types_own": partial(types_growth, True),
        }
        return {name: parts[name](Path(scratch), rounds) for name in names}


if __name__ == "__main__":
    if reasons := list(filter(None, map(files.absent, NEEDS))):
        sys.exit("; ".join(reasons))
    for goal in sys.argv[1:] or GOALS:
        print(f"{measure(names=[goal])[goal]:.2f}  {GOALS[goal]}", flush=True)
