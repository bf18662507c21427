"""Maps between vocabularies, and operands brought into one vocabulary by them."""

from lwonto_store.alignment.aligning import aligned, renamed, united
from lwonto_store.alignment.alignment import Alignment
from lwonto_store.alignment.cells import Cell

__all__ = ["Alignment", "Cell", "aligned", "renamed", "united"]
