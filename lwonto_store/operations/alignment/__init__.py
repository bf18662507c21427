"""Maps between vocabularies, and operands brought into one vocabulary by them."""

from lwonto_store.operations.alignment.aligning import aligned, renamed, united
from lwonto_store.operations.alignment.alignment import Alignment
from lwonto_store.operations.alignment.cells import Cell

__all__ = ["Alignment", "Cell", "aligned", "renamed", "united"]
