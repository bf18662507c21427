"""Lays out the header and the stanzas of an OBO file as the OWL API does, so that its next save makes a small diff."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clauses import Clause, caseless, clause_text

_COMMENTED = frozenset(
    tags.words(
        """is_a relationship disjoint_from intersection_of union_of equivalent_to domain range inverse_of
        transitive_over holds_over_chain equivalent_to_chain disjoint_over"""
    )
)
"""The clauses that end in a comment with the names of their ids."""
_RANKS = {kind: {tag: rank for rank, tag in enumerate(order)} for kind, order in tags.ORDER.items()}


class Stanza(NamedTuple):
    """The clauses of a term. The header is a stanza of no kind."""

    kind: str | None
    identifier: str
    clauses: list[Clause]


def obo_text(header: Stanza, stanzas: Collection[Stanza]) -> str:
    """The file. The terms come before the relations, and each in the order of their ids."""
    names = {each.identifier: clause.values[0] for each in stanzas for clause in each.clauses if clause.tag == "name"}
    lines = [*_lines(header, Clause("format-version", ("1.2",)), names), ""]
    for stanza in sorted(stanzas, key=lambda each: (each.kind != tags.TERM, each.identifier)):
        lines += (f"[{stanza.kind}]", *_lines(stanza, Clause("id", (stanza.identifier,)), names), "")
    return "\n".join(lines) + "\n"


def _lines(stanza: Stanza, first: Clause, names: Mapping[str, str]) -> Iterator[str]:
    """`first` is the clause to start with, unless the stanza has one with that tag."""
    ranks = _RANKS[stanza.kind]

    def order(clause: Clause) -> tuple[object, ...]:
        size = len(clause.values) if clause.tag == "intersection_of" else 0
        return ranks[clause.tag], size, list(map(caseless, clause.values[:2])), clause

    clauses = sorted(set(stanza.clauses), key=order)
    for clause in clauses if clauses and clauses[0].tag == first.tag else [first, *clauses]:
        line = clause_text(clause)
        if clause.tag in _COMMENTED:
            *relations, last = clause.values
            shown = [*(each for each in relations if re.fullmatch(r"[^:]+:[0-9]+", each)), last]
            if comment := " ".join(names[each] for each in shown if each in names).strip():
                line += " ! " + comment.replace("\n", " ")
        yield line
