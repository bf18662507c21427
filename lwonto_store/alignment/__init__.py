"""Maps between vocabularies, and operands brought into one vocabulary by them."""

from .aligning import aligned, renamed, united
from .cells import Alignment, Cell

__all__ = ["Alignment", "Cell", "aligned", "renamed", "united"]
