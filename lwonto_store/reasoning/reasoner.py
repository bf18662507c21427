"""`Reasoner` is in `lwonto_store.reasoner.reasoner`."""

from lwonto_store.reasoner.reasoner import Reasoner

__all__ = ["Reasoner"]
