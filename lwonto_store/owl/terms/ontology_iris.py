"""What an ontology's IRI tells of the IRIs of its terms."""

import re

from lwonto_store.namespaces import OBO


def stem_of(iri: str) -> str:
    """An ontology's IRI without its last `#` or `/`, and without the extension of a file."""
    return re.sub(r"\.(?:owl|rdf|ttl|obo)$", "", iri.rstrip("#/"))


def obo_id(iri: str) -> str | None:
    """The ID of an OBO ontology, such as `pato`, by the IRI of one of its files."""
    return stem_of(iri).removeprefix(OBO).partition("/")[0].removesuffix("-edit") if iri.startswith(OBO) else None


def starts_under(iri: str) -> list[str]:
    """How the IRIs of an ontology's terms begin, in lower case. That of an OBO ontology gives its ID space."""
    starts = [iri + "#", *(stem_of(iri) + mark for mark in "#/:")]
    if name := obo_id(iri):
        starts += (OBO + name + mark for mark in "_#/")
    return [start.lower() for start in starts]
