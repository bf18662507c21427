"""The header of a release. It is the source's own, with the version and the IRIs that the publisher gives."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import quote

from lwonto_store.errors import InputError
from lwonto_store.namespaces import OBO, OWL
from lwonto_store.operations.results import header
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.terms.ontology_iris import obo_id, stem_of

if TYPE_CHECKING:
    from lwonto_store.ntriples.document import Document
    from lwonto_store.ontology import Ontology

_VERSION_INFO = OWL + "versionInfo"


class Naming(NamedTuple):
    """What changes in the header. None leaves a part as it is."""

    version: str | None
    ontology_iri: str | None
    version_iri: str | None


def naming(
    source: Ontology, variant: str, version: str | None, ontology_iri: str | None, version_iri: str | None
) -> Naming:
    """What the publisher gave, checked. A version also gives a version IRI, unless there is one."""
    ontology_iri = header.checked_iri("ontology-iri", ontology_iri)
    version_iri = header.checked_iri("version-iri", version_iri)
    if version is not None and not (version.strip() and version.isprintable()):
        raise InputError(f"the version of a release is one line of text, such as 2025-05-14 or 1.2.0, not {version!r}")
    if version and not version_iri and (iri := ontology_iri or source.contents.header.iri):
        version_iri = _version_iri(iri, quote(version.strip(), safe="+"), "full" if ontology_iri else variant)
    return Naming(version and version.strip(), ontology_iri, version_iri)


def named(document: Document, naming: Naming) -> Document:
    """The document under that header."""
    ntriples = header.named(document.ntriples, naming.ontology_iri, naming.version_iri)
    if naming.version:
        ntriples = header.with_annotation(ntriples, _VERSION_INFO, Literal.of(naming.version).written)
    return document._replace(ntriples=ntriples)


def _version_iri(iri: str, version: str, variant: str) -> str:
    """In OBO's library that of its convention. Two variants are two documents, so they never share one."""
    if name := obo_id(iri):
        file = stem_of(iri).removeprefix(OBO).removeprefix(f"{name}/").removesuffix("-edit")
        suffix = "" if variant == "full" or file.endswith(f"-{variant}") else f"-{variant}"
        return f"{OBO}{name}/releases/{version}/{file}{suffix}.owl"
    return f"{stem_of(iri)}/{version}" + ("" if variant == "full" else f"/{variant}")
