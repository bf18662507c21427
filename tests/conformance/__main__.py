"""Prints the conformance figures, and exits with 1 if a peer disagrees with us or a W3C case newly fails."""

import argparse
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from tests.conformance.entailment import inside_the_logic, outside_the_logic
from tests.conformance.judge import Judge
from tests.conformance.known import SUITES
from tests.conformance.published import ontologies_in, published
from tests.conformance.random_owl import random_files
from tests.conformance.results import AWKWARD, written_results
from tests.conformance.syntaxes import saved_by_the_owl_api
from tests.peers.files import BRICK, DRIVER, HPO_OBO, absent

ROOT = Path(__file__).parent.parent.parent
PEER_CHECKS = ("inside", "outside", "syntaxes", "published", "results")
W3C_SUITES = {
    "sparql": "tests.conformance.sparql",
    "regimes": "tests.conformance.regimes",
    "owl2": "tests.conformance.owl2",
}
"""The module of each suite. It has `ARCHIVE`, the name of the suite's file, and `tallies(archive)`."""
CHECKS = (*W3C_SUITES, "answers", "sources", *PEER_CHECKS)
SMALL = 1_000_000
"""A file that is smaller than this is also written and read back many times over."""


def peer_tallies(judge, folder, checks, seeds, corpus):
    files = ontologies_in(ROOT / "examples") + ontologies_in(corpus)
    small = [AWKWARD, *random_files(folder, seeds[::40]), *(path for path in files if path.stat().st_size < SMALL)]
    if "inside" in checks:
        yield inside_the_logic(judge, folder, seeds)
    if "outside" in checks:
        yield outside_the_logic(judge, folder, seeds)
    if "syntaxes" in checks:
        yield saved_by_the_owl_api(judge, folder, small)
    if "published" in checks:
        yield published(judge, folder, [*files, *ontologies_in(BRICK), HPO_OBO], projections=10)
    if "results" in checks:
        yield written_results(judge, folder, small)


def answer_tallies(options):
    from tests.conformance.answers import engines, judging

    yield from judging.tallies(engines.installed(), options.queries, options.first_seed)
    yield from judging.tallies(["local"], options.queries, options.first_seed, same_as=True)


def source_tallies(options):
    from tests.conformance.answers import engines, split

    if missing := set(split.REAL).difference(engines.installed()):
        print(f"Skipped sources: {' and '.join(sorted(missing))} is not installed.\n")
        return
    yield split.tally(split.REAL, options.queries, options.first_seed)
    yield split.tally(split.REAL, options.queries // 4, options.first_seed, same_as=True)


def tallies(checks, options):
    for name in (name for name in W3C_SUITES if name in checks):
        suite = import_module(W3C_SUITES[name])
        archive = options.suites / suite.ARCHIVE
        if archive.is_file():
            yield from suite.tallies(archive)
        elif options.only:
            sys.exit(f"There is no file {archive}; name its folder with --suites.")
        else:
            print(f"Skipped {name}: there is no file {archive}; name its folder with --suites.\n")
    if "answers" in checks:
        yield from answer_tallies(options)
    if "sources" in checks:
        yield from source_tallies(options)
    if checks.isdisjoint(PEER_CHECKS):
        return
    if not options.corpus.is_dir():
        print(f"There is no folder {options.corpus}; name a folder of ontologies with --corpus.\n")
    seeds = range(options.first_seed, options.first_seed + options.seeds)
    with Judge() as judge, tempfile.TemporaryDirectory() as folder:
        yield from peer_tallies(judge, Path(folder), checks, seeds, options.corpus)


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.conformance", description=__doc__)
    parser.add_argument("--only", choices=CHECKS, action="append", help="run this check alone; may be repeated")
    parser.add_argument("--seeds", type=int, default=1000, help="how many random ontologies of each kind")
    parser.add_argument("--queries", type=int, default=2000, help="how many random queries on each engine")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--corpus", type=Path, default=ROOT.parent / "shared" / "corpus", help="a folder of ontologies")
    parser.add_argument("--suites", type=Path, default=SUITES, help="the folder with the archives of the W3C's suites")
    options = parser.parse_args()
    checks = set(options.only or CHECKS)
    if not checks.isdisjoint(PEER_CHECKS) and (reason := absent(DRIVER)):
        parser.error(reason)
    disagreements = 0
    for tally in tallies(checks, options):
        print(tally, end="\n\n", flush=True)
        disagreements += len(tally.disagreements)
    return int(disagreements > 0)


if __name__ == "__main__":
    sys.exit(main())
