"""Judges the answers to random queries under random ontologies, and exits with 1 if one is wrong or fails."""

import argparse
import sys

from tests.conformance.answers import judging
from tests.conformance.answers.cases import KINDS, Case
from tests.conformance.answers.engines import ENGINES, installed

SHOWN = {"refused": [judging.REFUSED], "incomplete": [judging.ALL_FOUND, judging.INCOMPLETE]}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.conformance.answers", description=__doc__)
    parser.add_argument("--engine", choices=ENGINES, action="append", help="where the data is; by default each")
    parser.add_argument("--queries", type=int, default=2000, help="how many on each engine")
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--kind", choices=sorted(set(KINDS)), action="append", help="only cases of this kind")
    parser.add_argument("--same-as", action="store_true", help="merge the names that mean one individual")
    parser.add_argument("--show", choices=SHOWN, action="append", default=[], help="also list these queries")
    parser.add_argument("--cases", action="store_true", help="print the ontology and the data of the first seed")
    options = parser.parse_args()
    if options.same_as and options.kind:
        parser.error("with --same-as every case is of the kind equality; leave out --kind")
    if options.cases:
        print(Case(options.first_seed, "equality" if options.same_as else None))
    tallies = judging.tallies(
        options.engine or installed(),
        options.queries,
        options.first_seed,
        same_as=options.same_as,
        kinds=options.kind,
        shown=[outcome for name in options.show for outcome in SHOWN[name]],
    )
    print(*tallies, sep="\n\n")
    return int(any(tally.disagreements for tally in tallies))


if __name__ == "__main__":
    sys.exit(main())
