"""Describes some data in VoID, the W3C's vocabulary of linked datasets: its size, its classes and its properties."""

from __future__ import annotations

from typing import Any
from urllib.parse import quote

from lwonto_store.integration.data import Data
from lwonto_store.integration.probing.census import Census
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import line_of
from lwonto_store.ntriples.nodes import Triple
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.names import before_local_name

VOID = "http://rdfs.org/ns/void#"
_COUNTS = ("triples", "distinctSubjects", "distinctObjects")


def void(data: Any, *, endpoint: str | None = None) -> Document:
    """The description of a `Data`, a file or an rdflib graph. The classes of RDF, RDFS and OWL get no partition."""
    source = Data.read(data)
    census, dataset = Census(source), "_:dataset"
    triples: list[Triple] = [(dataset, TYPE, VOID + "Dataset")]

    def count(subject: str, **numbers: int) -> None:
        triples.extend((subject, VOID + name, f'"{number}"^^<{XSD}integer>') for name, number in numbers.items())

    if endpoint is not None:
        # The query string may hold a key, which a description that is meant to be published must not.
        triples.append((dataset, VOID + "sparqlEndpoint", quote(endpoint.partition("?")[0], safe="%/:@!$&'()*+,;=[]")))
    classes, properties = sorted(census.members.items()), sorted(census.partitions())
    count(dataset, **dict(zip(_COUNTS, census.totals, strict=True)), classes=len(classes), properties=len(properties))
    terms = [*census.members, *(partition[0] for partition in properties)]
    namespaces = {before_local_name(term).removesuffix("#") for term in terms}
    triples += ((dataset, VOID + "vocabulary", namespace) for namespace in sorted(namespaces))
    for number, (term, members) in enumerate(classes):
        triples += (dataset, VOID + "classPartition", f"_:c{number}"), (f"_:c{number}", VOID + "class", term)
        count(f"_:c{number}", entities=members)
    for number, (term, *numbers) in enumerate(properties):
        triples += (dataset, VOID + "propertyPartition", f"_:p{number}"), (f"_:p{number}", VOID + "property", term)
        count(f"_:p{number}", **dict(zip(_COUNTS, numbers, strict=True)))
    return Document("".join(map(line_of, triples)).encode(), {**source.prefixes, "void": VOID}, source.gaps)
