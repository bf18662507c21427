"""An axiom as the page of one of its terms shows it, in the workbench and on a published site."""

from __future__ import annotations

from lwonto_store.owl import axioms as ax
from lwonto_store.owl.manchester.printer import Printer, bracketed

SYMMETRIC = (
    ax.EquivalentClasses,
    ax.DisjointClasses,
    ax.EquivalentProperties,
    ax.DisjointProperties,
    ax.InverseProperties,
)
"""The axioms that say the same of each of their members, on whichever of them a file states them."""
_RANKS = {word: at for at, word in enumerate(("EquivalentTo", "SubClassOf", "SubPropertyOf", "Domain", "Range"))}
_PRINTER = Printer(labels=False)


def text_from(term: str, axiom: ax.Axiom) -> str:
    """The axiom with full IRIs and no annotations, and with the term first where the order means nothing."""
    return " ".join(filter(None, _sides(term, axiom)))


def importance(term: str, axiom: ax.Axiom) -> tuple[bool, int, bool, str]:
    """The key that sorts a term's axioms: its definition, its parents, its restrictions, and then the rest."""
    left, keyword, right = _sides(term, axiom)
    return left != bracketed(term), _RANKS.get(keyword, len(_RANKS)), " " in right, f"{keyword} {right}"


def _sides(term: str, axiom: ax.Axiom) -> tuple[str, str, str]:
    left, keyword, right = _PRINTER.sides(axiom)
    if isinstance(axiom, SYMMETRIC) and right == bracketed(term):
        return right, keyword, left
    return left, keyword, right
