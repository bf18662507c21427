"""Plain triples that answer plain SPARQL, wherever they are held."""

from lwonto_store.integration.data.source import Data
from lwonto_store.ntriples.terms import Row, Term

__all__ = ["Data", "Row", "Term"]
