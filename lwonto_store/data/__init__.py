"""Plain triples that answer plain SPARQL, wherever they are held."""

from .source import Data, Row, Term

__all__ = ["Data", "Row", "Term"]
