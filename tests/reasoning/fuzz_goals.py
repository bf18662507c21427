"""Puts random goals of every form to the layer dl and to HermiT: ``python -m tests.reasoning.fuzz_goals FIRST LAST``"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from lwonto_store import LwontoError, Reasoner
from lwonto_store.errors import InconsistentError
from tests.peers import owlapi
from tests.reasoning.random_goals import RandomAxioms, ontology_of

_AGREEING = {"yes": ("true", "inconsistent"), "no": ("false",), "inconsistent": ("inconsistent",)}


def _verdict(ontology, goal):
    try:
        return Reasoner(ontology, "dl", timeout=10).implies(goal).verdict
    except InconsistentError:
        return "inconsistent"
    except LwontoError:
        return "no answer"


def compared(seeds, folder, goals=25):
    """How often each pair of answers came, and the cases in which HermiT contradicts ours.

    Most random goals do not follow, so only a few of those are asked.
    """
    cases, pairs = [], []
    for seed in seeds:
        maker = RandomAxioms(seed)
        axioms = maker.axioms(maker.rng.randint(3, 9))
        (ontology := ontology_of(axioms)).write(premise := folder / f"{seed}.ofn")
        for number, goal in enumerate(each for each in maker.axioms(goals) if each not in axioms):
            ontology_of([goal]).write(conclusion := folder / f"{seed}-{number}.ofn")
            cases.append((seed, ontology, axioms, goal))
            pairs.append((premise, conclusion))
    counts, asked, wrong = Counter(), Counter(), []
    for (seed, ontology, axioms, goal), theirs in zip(cases, owlapi.entailments(pairs), strict=True):
        asked[seed, theirs] += 1
        if theirs == "refused" or (theirs != "true" and asked[seed, theirs] > 1):
            continue
        ours = _verdict(ontology, goal)
        counts[ours, theirs] += 1
        if theirs not in _AGREEING.get(ours, [theirs]):
            stated = "; ".join(map(ontology.text_of, axioms))
            wrong.append(f"seed {seed}: {ontology.text_of(goal)}: we say {ours}, HermiT {theirs}, from {stated}")
    return counts, wrong


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        tally, faults = compared(range(int(sys.argv[1]), int(sys.argv[2])), Path(scratch))
    print(*(f"{count:5}  ours {a}, HermiT {b}" for (a, b), count in sorted(tally.items())), *faults, sep="\n")
    sys.exit(bool(faults))
