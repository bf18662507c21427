"""The terms of the standard namespaces in angle brackets, as N-Triples writes them."""

from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL, XSD


class Namespace:
    """Gives the terms of a namespace as its attributes: ``owl.Class``."""

    def __init__(self, iri: str) -> None:
        self._iri = iri

    def __getattr__(self, name: str) -> str:
        term = self.__dict__[name] = f"<{self._iri}{name}>"
        return term


owl, rdf, rdfs, xsd, swrl = map(Namespace, (OWL, RDF, RDFS, XSD, SWRL))
BUILT_IN = tuple(f"<{namespace}" for namespace in (OWL, RDF, RDFS, XSD))
"""What a built-in term starts with."""
