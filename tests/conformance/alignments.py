"""Scores `match` on the OAEI's anatomy and conference tracks, and has ELK and HermiT judge each match and repair.

It exits with 1 if a goal is missed.
"""

import argparse
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

from lwonto_store import Alignment, Ontology
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.operations.alignment.matching.match import Score
from tests.peers import owlapi
from tests.peers.files import DRIVER, absent

ARCHIVE = Path(__file__).parents[3] / "shared" / "cases" / "oaei.tar.xz"
LEAST_F1 = {"anatomy": 0.88, "conference": 0.65}
"""What LogMap reached on the same pairs."""
JUDGES = {"anatomy": ("el", owlapi.elk), "conference": ("dl", owlapi.hermit)}
"""The layer that repairs each track, and the peer that judges the result."""


class Pair(NamedTuple):
    first: Ontology
    second: Ontology
    reference: Alignment
    submissions: dict[str, Path]


def pairs(folder, track):
    """The pairs of a track in the unpacked archive."""
    read, folder = cache(Ontology.read), folder / track
    if track == "anatomy":
        submissions = {path.stem: path for path in sorted(folder.glob("systems/*.rdf"))}
        sources = (read(folder / f"{name}.owl") for name in ("mouse", "human"))
        return [Pair(*sources, Alignment.read(folder / "reference.rdf"), submissions)]
    return [
        Pair(
            *(read(folder / "ontologies" / f"{name}.owl") for name in path.stem.split("-")),
            Alignment.read(path),
            {each.parent.name: each for each in sorted(folder.glob(f"systems/*/{path.name}"))},
        )
        for path in sorted(folder.glob("reference/*.rdf"))
    ]


def score(some_pairs, layer=None):
    """Over the cells of all the pairs together."""
    scores = [pair.first.match(pair.second, reference=pair.reference, reasoner=layer).score for pair in some_pairs]
    return Score(*map(sum, zip(*scores, strict=True)))


def write_aligned(pair, cells, path):
    """Writes both ontologies with an axiom for each cell that OWL 2 DL can state, for a peer to read."""
    merged = pair.first.merge(pair.second)
    document, kinds = merged.document(), {**merged.theory.vocabulary, OWL + "Thing": 1}
    properties, lines = set(merged.properties), []
    for first, relation, second, _ in cells:
        if first in kinds and kinds[first] == kinds.get(second):
            below = RDFS + ("subPropertyOf" if first in properties else "subClassOf")
            lines += [f"<{first}> <{below}> <{second}> .\n"] if relation != ">" else []
            lines += [f"<{second}> <{below}> <{first}> .\n"] if relation != "<" else []
    Ontology.from_document(document._replace(ntriples=document.ntriples + "".join(lines).encode())).write(path)
    return path


def is_coherent(pair, cells, peer, folder):
    found = peer(write_aligned(pair, cells, folder / "aligned.owl"))
    return found.consistent and not found.empty


def _repairs(track, some_pairs, folder):
    """Yields a row for our matches and for each system, with whether it meets the goals."""
    layer, peer = JUDGES[track]
    matches = [(pair, pair.first.match(pair.second, reasoner=layer).alignment.cells) for pair in some_pairs]
    coherent = sum(is_coherent(pair, cells, peer, folder) for pair, cells in matches)
    yield ("match", "", f"{coherent} of {len(matches)}", ""), coherent == len(matches)
    for system in some_pairs[0].submissions:
        before = after = kept = total = 0
        spares_the_coherent = True
        for pair in some_pairs:
            given = Alignment.read(pair.submissions[system])
            cells = given.repair(pair.first, pair.second, reasoner=layer, timeout=600).cells
            was_coherent, is_whole = is_coherent(pair, given.cells, peer, folder), len(cells) == len(given.cells)
            spares_the_coherent &= is_whole or not was_coherent
            before += was_coherent
            after += was_coherent if is_whole else is_coherent(pair, cells, peer, folder)
            kept, total = kept + len(cells), total + len(given.cells)
        count = len(some_pairs)
        keeps_enough = track != "anatomy" or (spares_the_coherent and kept >= 0.99 * total)
        row = system, f"{before} of {count}", f"{after} of {count}", f"{kept:,} of {total:,}"
        yield row, after == count and keeps_enough


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.conformance.alignments", description=__doc__)
    parser.add_argument("--archive", type=Path, default=ARCHIVE, help="the tracks, as oaei.tar.xz")
    parser.add_argument("--only", choices=LEAST_F1, help="run this track alone")
    parser.add_argument("--no-peers", action="store_true", help="only score the matches")
    options = parser.parse_args()
    if not options.archive.is_file():
        parser.error(f"there is no file {options.archive}")
    if not options.no_peers and (reason := absent(DRIVER)):
        parser.error(reason)
    all_met = True
    with tempfile.TemporaryDirectory() as name:
        shutil.unpack_archive(options.archive, name, filter="data")
        for track in [options.only] if options.only else LEAST_F1:
            some_pairs = pairs(Path(name, "oaei"), track)
            found = score(some_pairs)
            all_met &= found.f1 >= LEAST_F1[track]
            print(f"## {track}\n\n{found}; the goal is an F1 of {LEAST_F1[track]}\n", flush=True)
            if options.no_peers:
                continue
            print(f"| By {JUDGES[track][0]} | Coherent as given | Coherent after | Cells kept |\n|{' --- |' * 4}")
            for row, is_met in _repairs(track, some_pairs, Path(name)):
                all_met &= is_met
                print(f"| {' | '.join(row)}{'' if is_met else ', **missed**'} |", flush=True)
            print()
    return int(not all_met)


if __name__ == "__main__":
    sys.exit(main())
