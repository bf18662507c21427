"""Compares results row for row, with their duplicates, up to the labels of blank nodes and the spelling of values."""

from collections import Counter
from decimal import Decimal
from functools import cache
from itertools import permutations
from typing import NamedTuple

import pyoxigraph as ox

from tests.conformance.answers.vocabulary import EX, PREFIXES

_MOST_BLANK_NODES = 4
"""Only a CONSTRUCT makes more. They are then counted, and not paired one by one."""


class Result(NamedTuple):
    """Each row is a set of pairs of a column and a term. A yes is one empty row, and a triple has three columns."""

    rows: list[frozenset]

    @classmethod
    def of(cls, columns, rows):
        pairs = (zip(columns, row, strict=True) for row in rows)
        return cls([frozenset((name, _canonical(term)) for name, term in row if term is not None) for row in pairs])

    @classmethod
    def of_oxigraph(cls, results):
        if isinstance(results, ox.QueryBoolean):
            return cls.of((), [()] if results else [])
        if isinstance(results, ox.QuerySolutions):
            return cls.of([variable.value for variable in results.variables], results)
        return cls.of("spo", set(results))

    @classmethod
    def of_answers(cls, answers):
        if answers.boolean is not None:
            return cls.of((), [()] if answers.boolean else [])
        return cls.of("spo" if answers.variables is None else answers.variables, answers)

    def renamed(self, rename):
        return Result([frozenset((name, rename(term)) for name, term in row) for row in self.rows])

    def distinct(self):
        return Result(list(dict.fromkeys(self.rows)))

    def blank_nodes(self):
        return list({term for row in self.rows for _, term in row if isinstance(term, ox.BlankNode)})

    def is_part_of(self, other):
        """Whether the other has each of these rows, at least as often."""
        own, others = self.blank_nodes(), other.blank_nodes()
        if len(others) > _MOST_BLANK_NODES:
            erased = dict.fromkeys([*own, *others], "_:")
            return len(own) <= len(others) and self._bag(erased) <= other._bag(erased)
        pairings = (dict(zip(own, chosen, strict=True)) for chosen in permutations(others, len(own)))
        return any(self._bag(pairing) <= Counter(other.rows) for pairing in pairings)

    def is_same_as(self, other):
        sizes = [(len(each.rows), len(each.blank_nodes())) for each in (self, other)]
        return sizes[0] == sizes[1] and self.is_part_of(other)

    def _bag(self, renaming):
        return Counter(self.renamed(lambda term: renaming.get(term, term)).rows)

    def __str__(self):
        rows = Counter(" ".join(sorted(f"{name}={term}" for name, term in row)) for row in self.rows)
        text = "; ".join(f"({row})" + (f" x{count}" if count > 1 else "") for row, count in sorted(rows.items()))
        return text.replace(EX, ":").replace(PREFIXES["xsd"], "xsd:") or "no row"


@cache
def _canonical(term):
    """A literal as Oxigraph spells it, which keeps 1 and 1.0 apart but not 1.0 and 1.00.

    SPARQL leaves the precision of a division to the engine, so a decimal is cut to 12 places.
    """
    if not isinstance(term, ox.Literal):
        return term
    if term.datatype.value == PREFIXES["xsd"] + "decimal":
        term = ox.Literal(f"{Decimal(term.value):.12f}", datatype=term.datatype)
    store, name = ox.Store(), ox.NamedNode(EX)
    store.add(ox.Quad(name, name, term))
    return next(iter(store)).object
