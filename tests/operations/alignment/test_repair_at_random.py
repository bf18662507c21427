"""A repair leaves no harm, and is the one that adding the cells by falling confidence gives: none can be put back."""

import random
from itertools import permutations

import pytest

from lwonto_store import Alignment, Ontology, Reasoner
from lwonto_store.errors import InconsistentError
from lwonto_store.logic.constraints import Inclusion, Role, role_inclusion
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, OBJECT_VALUED, PROPERTY
from lwonto_store.operations.alignment import Cell
from lwonto_store.owl.report import Report
from lwonto_store.owl.theory_reader import Reading
from tests import oracle
from tests.random_theories import plain, random_constraints
from tests.reasoning import random_el

SEEDS = range(120)


def random_cells(rng, classes, properties):
    """`classes` and `properties` each have the terms of the two sides."""
    cells = set()
    for _ in range(rng.randint(2, 8)):
        one, other = map(rng.choice, classes if rng.random() < 0.75 else properties)
        cells.add(Cell(one, rng.choice("===<>"), other, rng.choice([1.0, 0.9, rng.random()])))
    return sorted(cells)


class InTheLogic:
    """Two random theories, judged by the oracle, which shares no code with the product."""

    layer = "lightweight"

    def __init__(self, rng):
        self.classes = [[f"urn:{side}:C{n}" for n in range(5)] for side in "ab"]
        self.properties = [[f"urn:{side}:p{n}" for n in range(2)] for side in "ab"]
        self.sources, self.stated = [], []
        for classes, properties in zip(self.classes, self.properties, strict=True):
            vocabulary = dict.fromkeys(classes, CLASS) | dict.fromkeys(properties, PROPERTY | OBJECT_VALUED)
            theory = Theory.of(random_constraints(rng, classes, properties, rng.randint(2, 7)), vocabulary)
            self.sources.append(Ontology(Reading(theory, Report()), None, {}))
            self.stated += theory.constraints

    def consequences(self, cells):
        """The empty terms, and the subsumptions inside each source."""
        said = [
            Inclusion(lower, upper) if ":C" in lower else role_inclusion(Role(lower), Role(upper))
            for cell in cells
            for lower, upper in cell.inclusions()
        ]
        constraints, classes, properties = plain([*self.stated, *said]), sum(self.classes, []), sum(self.properties, [])
        entails = oracle.Oracle(constraints, classes, properties, sorted(oracle.numbers_in(constraints) | {1})).entails
        empty = {each for each in classes if entails(("empty", each))}
        empty |= {each for each in properties if entails(("empty", (1, (each, False))))}
        below = {pair for side in self.classes for pair in permutations(side, 2) if entails(("sub", *pair))}
        pairs = (pair for side in self.properties for pair in permutations(side, 2))
        return empty, below | {(p, q) for p, q in pairs if entails(("role", (p, False), (q, False)))}


class InEl:
    """Two random ontologies with definitions, chains and individuals, judged by one classification of the whole."""

    layer = "el"

    def __init__(self, rng):
        self.classes = [[f"urn:{side}:C{n}" for n in range(6)] for side in "ab"]
        self.properties = [[f"urn:{side}:p{n}" for n in range(4)] for side in "ab"]
        self.sources = []
        while len(self.sources) < 2:
            axioms = [*random_el.Writer(rng.random()).axioms()[:7], "DisjointClasses(:C0 :C1)"]
            text = random_el.text(axioms).replace(random_el.EX, f"urn:{'ab'[len(self.sources)]}:")
            if Reasoner(source := Ontology.read(text.encode(), format="functional"), "el").consistent():
                self.sources.append(source)

    def consequences(self, cells):
        said = [
            f"<{lower}> {'SubClassOf' if ':C' in lower else 'SubPropertyOf'} <{upper}>"
            for cell in cells
            for lower, upper in cell.inclusions()
        ]
        whole = self.sources[0].merge(self.sources[1])
        whole = whole.select(said, as_stated=True) if said else whole
        try:
            taxonomy = Reasoner(whole, "el").classify()
        except InconsistentError:
            return {"everything"}, set()
        empty = {each for each in whole.properties if not Reasoner(whole, "el").satisfiable(f"<{each}>")}
        sides = [[each for each in source.classes if each in taxonomy] for source in self.sources]
        below = {(a, b) for side in sides for a, b in permutations(side, 2) if b in taxonomy.above(a)}
        pairs = (pair for source in self.sources for pair in permutations(source.properties, 2) if pair[0] not in empty)
        below |= {(p, q) for p, q in pairs if whole.theory.entails(role_inclusion(Role(p), Role(q)))}
        return empty | set(taxonomy.empty), below


@pytest.mark.parametrize("conservative", [False, True])
@pytest.mark.parametrize(("kind", "seeds"), [(InTheLogic, SEEDS), (InEl, SEEDS[:40])])
def test_no_dropped_cell_can_be_put_back(kind, seeds, conservative):
    repaired = 0
    for seed in seeds:
        case = kind(rng := random.Random(seed))
        cells, (empty, below) = random_cells(rng, case.classes, case.properties), case.consequences([])

        def harms(some, case=case, empty=empty, below=below):
            now_empty, now_below = case.consequences(some)
            return now_empty != empty or (conservative and not now_below <= below)

        kept = Alignment((), cells).repair(*case.sources, conservative=conservative, reasoner=case.layer).cells
        assert not harms(kept), seed
        for cell in set(cells) - set(kept):
            # Not even with only the cells that are at least as confident.
            assert harms([cell, *(other for other in kept if other.confidence >= cell.confidence)]), (seed, cell)
        repaired += kept != cells
    assert len(seeds) / 8 < repaired < len(seeds)


@pytest.mark.parametrize(("kind", "seeds"), [(InTheLogic, SEEDS), (InEl, SEEDS[:40])])
def test_check_finds_the_harm_and_blames_only_cells_that_are_needed(kind, seeds):
    roots = 0
    for seed in seeds:
        case = kind(rng := random.Random(seed))
        cells = random_cells(rng, case.classes, case.properties)
        (empty, below), (now_empty, now_below) = case.consequences([]), case.consequences(cells)
        found = Alignment((), cells).check(*case.sources, reasoner=case.layer)
        assert found.coherent == (now_empty == empty), seed
        assert found.conservative == (found.coherent and now_below <= below), seed
        if now_empty == {"everything"}:
            continue
        assert {each.term for each in found.empty} == now_empty - empty, seed
        for each in (each for each in found.empty if each.root == each.term):
            roots += 1
            assert {each.term, "everything"} & case.consequences(each.cells)[0], seed
            for spared in each.cells:
                assert each.term not in case.consequences([cell for cell in each.cells if cell != spared])[0], seed
    assert roots > len(seeds) / 4
