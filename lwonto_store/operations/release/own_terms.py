"""Which terms of a source with its imports are its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import InputError, UnknownTermError
from lwonto_store.owl.expressions import Individual, Literal
from lwonto_store.owl.terms.ontology_iris import starts_under, stem_of

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

IsOwn = Callable[[Individual], bool]

_PREFERRED_NAMESPACE = "http://purl.org/vocab/vann/preferredNamespaceUri"


def own_terms(source: Ontology, namespaces: Sequence[str]) -> IsOwn:
    """The test for the terms of these namespaces. With none, for those that the source claims.

    It is an error if that leaves no term, since the release would be empty.
    """
    if namespaces:
        starts = tuple(_checked(source, each) for each in namespaces)
        return lambda term: isinstance(term, str) and term.startswith(starts)
    for is_own in _claims(source):
        if any(map(is_own, source.terms)):
            return is_own
    from lwonto_store.operations.diff.own_triples import namespace_of

    sizes = Counter(map(namespace_of, sorted(source.terms)))
    example = "".join(f", such as {namespace}" for namespace, _ in sizes.most_common(1))
    raise InputError(f"the ontology's IRI does not tell its own terms; name them with --term-namespace{example}")


def _checked(source: Ontology, namespace: str) -> str:
    start = source.names.namespace(namespace)
    if not start or f"<{start}".encode() not in source.document().ntriples:
        raise UnknownTermError(f"no term is in the namespace {namespace!r}")
    return start


def _claims(source: Ontology) -> Iterator[IsOwn]:
    """First its IRI with the namespace that its header prefers, and then its empty prefix."""
    header = source.contents.header
    imported = [stem_of(iri).lower() + mark for iri in source.document().imported for mark in "#/"]
    preferred = (each.value for each in header.annotations if each.property == _PREFERRED_NAMESPACE)
    starts = [each.text if isinstance(each, Literal) else each for each in preferred if isinstance(each, str | Literal)]
    if header.iri:
        starts += starts_under(header.iri)
    yield _under(starts, imported)
    yield _under([source.prefixes.get("", "")], imported)


def _under(starts: Sequence[str], imported: Sequence[str]) -> IsOwn:
    """The terms with one of these starts, unless an import has a start that fits them as well or better."""
    own = tuple(start.lower() for start in starts if start)
    foreign = tuple(each for each in imported if each.startswith(own))
    return lambda term: (
        isinstance(term, str) and (lower := term.lower()).startswith(own) and not lower.startswith(foreign)
    )
