"""Names for pyoxigraph's types of terms, and the test of an IRI."""

import pyoxigraph as ox

Term = ox.NamedNode | ox.BlankNode | ox.Literal | ox.Triple
GraphName = ox.NamedNode | ox.DefaultGraph
Row = tuple[Term | None, ...]
"""A solution's terms, in the order of the SELECT clause. None is an unbound variable."""


def is_iri(text: str) -> bool:
    """Whether the text is a valid absolute IRI."""
    try:
        ox.NamedNode(text)
    except ValueError:
        return False
    return True
