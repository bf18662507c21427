"""Maps between vocabularies, and operands brought into one vocabulary by them."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from .logic.editing import substituted
from .logic.vocabulary import merged
from .ontology import Ontology
from .owl import choosing
from .owl.annotations import of_all, under_new_names
from .owl.names import Names
from .syntax.options import ReadOptions


class Alignment(NamedTuple):
    """Pairs of names: the first of each is renamed to the second."""

    pairs: Sequence[tuple[str, str]]

    @classmethod
    def read(cls, source: str | os.PathLike[str] | bytes, options: ReadOptions | None = None) -> Alignment:
        from .syntax.tables import read_pairs

        return cls(read_pairs(source, options or ReadOptions()))


def aligned(
    operands: Sequence[Ontology], alignments: Sequence[Alignment], ignore_missing: bool = False
) -> tuple[list[Ontology], list[str]]:
    """The operands with their terms renamed and their constraints otherwise as stated; and warnings."""
    if not alignments:
        return list(operands), []
    terms = merged(operand.theory.vocabulary for operand in operands)
    prefixes = choosing.merged_prefixes(operand.prefixes for operand in operands)
    names = Names(prefixes, terms, of_all([operand.annotations for operand in operands]))
    pairs = [pair for alignment in alignments for pair in alignment.pairs]
    iris, warnings = choosing.renaming(names, terms, pairs, ignore_missing)
    results = []
    for operand in operands:
        if not iris.keys().isdisjoint(operand.theory.vocabulary):
            renamed = operand.derived("rename", substituted(operand.theory, iris)).with_prefixes(prefixes)
            renamed.annotations = under_new_names(operand.annotations, iris)
            operand = renamed
        results.append(operand)
    return results, warnings
