"""What is said of individuals, in the ontology and in the data, asked for in plain SPARQL."""

from __future__ import annotations

import re
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, cast

import pyoxigraph as ox

from lwonto_store.errors import UnknownTermError
from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import OWL, RDF, RDFS, STANDARD_PREFIXES, SWRL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.names import Names
from lwonto_store.reasoning.answers import Standing

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.queries.algebra import Query

BUILT_IN = (OWL, RDF, RDFS, SWRL)
_IN_ONE_QUERY = 500
_NAMES_SEARCHED = 50_000
_SMALL = 20_000
"""Up to this many axioms outside the logic, the ontology's own individuals are all looked at for each task."""


def values(variable: str, iris: Iterable[str]) -> str:
    """A VALUES clause. The IRIs are checked, so that none can end the clause."""
    return f"VALUES ?{variable} {{ {' '.join(str(ox.NamedNode(iri)) for iri in sorted(iris))} }}"


class Queryable(Protocol):
    """Triples that answer SPARQL. `Data` is such a thing."""

    prefixes: Mapping[str, str]
    skipped: int

    def select(self, query: str) -> Iterator[tuple[Any, ...]]:
        """The rows of a SELECT."""

    def ask(self, query: str) -> bool:
        """The answer to an ASK."""

    @property
    def revision(self) -> tuple[Hashable, Hashable] | None:
        """What names the triples, and what changes whenever they do. None if they are elsewhere."""

    def run(self, query: Query) -> tuple[Any, Sequence[str]]:
        """The results of a query, and the reasons why they may fall short."""

    def document(self) -> Document:
        """All of the triples."""


class Facts:
    """The facts in an ontology and in its data."""

    def __init__(self, ontology: Ontology, data: Queryable | None = None) -> None:
        self.ontology, self.data = ontology, data
        self.realized: tuple[dict[str, set[str]], Standing] | None = None
        """Every individual's types, once a full reasoner has found them."""

    @cached_property
    def names(self) -> Names:
        """Short names, with the prefixes of the ontology and of the data."""
        return Names({**(self.data.prefixes if self.data is not None else {}), **self.ontology.names.prefixes})

    @cached_property
    def _document(self) -> Document:
        return self.ontology.document()

    @cached_property
    def _own(self) -> ox.Store:
        return self._document.indexed()

    @property
    def is_small(self) -> bool:
        """Whether a look at every individual costs little."""
        return self.data is None and len(self.ontology.report.axioms) <= _SMALL

    def _indexed(self, query: str) -> Any:
        """The answer on the ontology's own triples, where a store has them indexed; else None."""
        source = self.ontology.source
        return None if source is None else source.query(query)

    def of_ontology(self, query: str) -> Any:
        """The answer to a SELECT or an ASK on the ontology's own triples."""
        own = self._indexed(query)
        return self._own.query(query) if own is None else own

    def _own_about(self, about: Collection[str]) -> ox.Store:
        """The ontology's triples; or only those that mention an IRI in `about`, which saves indexing them all."""
        if not about or "_own" in self.__dict__:
            return self._own
        text = self._document.ntriples
        lines = [line for iri in about for line in nt.containing(text, f"<{iri}>".encode())]
        return Document(nt.join(lines)).indexed()

    def select(self, query: str, about: Collection[str] = ()) -> Iterator[tuple[Any, ...]]:
        """The rows from the ontology, then from the data. A blank node is given a label that tells which."""
        own = self._indexed(query)
        if own is None:
            # Read at once, since Oxigraph's results must be dropped by the thread that made them.
            own = list(map(tuple, cast(ox.QuerySolutions, self._own_about(about).query(query))))
        for row in own:
            yield tuple(_labelled_by_source(term, 0) for term in row)
        for row in () if self.data is None else self.data.select(query):
            yield tuple(_labelled_by_source(term, 1) for term in row)

    def ask(self, query: str) -> bool:
        """Whether an ASK holds of the ontology or of the data."""
        return bool(self.of_ontology(query)) or (self.data is not None and self.data.ask(query))

    def iris(self, query: str, about: Collection[str] = ()) -> set[str]:
        """The IRIs in the first column of a SELECT."""
        return {row[0].value for row in self.select(query, about) if isinstance(row[0], ox.NamedNode)}

    def stated_types(self, individual: str) -> set[str]:
        """The named classes that an individual is stated to be in."""
        stated = self.iris(f"SELECT ?c WHERE {{ <{individual}> a ?c }}", [individual])
        return {iri for iri in stated if not iri.startswith(BUILT_IN)}

    def members(self, classes: Collection[str]) -> set[str]:
        """The named individuals that are stated to be in one of the classes."""
        return self.matching("?x a ?v", classes)

    def matching(self, pattern: str, iris: Collection[str]) -> set[str]:
        """Each named ?x that fits the pattern with one of the IRIs for ?v."""
        listed = sorted(iris)
        batches = (listed[start : start + _IN_ONE_QUERY] for start in range(0, len(listed), _IN_ONE_QUERY))
        queries = (f"SELECT DISTINCT ?x WHERE {{ {values('v', batch)} {pattern} }}" for batch in batches)
        return set().union(*map(self.iris, queries)).difference(self.ontology.reading.iris)

    def everyone(self) -> set[str]:
        """All the named individuals."""
        used = {iri for iri in self.iris("SELECT DISTINCT ?c WHERE { ?x a ?c }") if not iri.startswith(BUILT_IN)}
        linked = self.matching("{ ?x ?v ?y } UNION { ?y ?v ?x }", self.ontology.properties)
        return self.members({OWL + "NamedIndividual", OWL + "Thing", *used}) | linked

    def _is_mentioned(self, iri: str) -> bool:
        return bool(self.iris(f"SELECT ?p WHERE {{ {{ <{iri}> ?p ?o }} UNION {{ ?s ?p <{iri}> }} }} LIMIT 1", [iri]))

    def individual(self, name: str) -> str:
        """The IRI that a name stands for, which some triple must mention."""
        iri = self.names.find(name)
        if iri is not None and self._is_mentioned(iri):
            return iri
        # A bare word is first tried in each declared namespace, which takes no search of the data.
        namespaces = set(self.names.prefixes.values()) - set(STANDARD_PREFIXES.values())
        guesses = (each + name for each in namespaces if re.fullmatch(r"\w[\w.-]*", name, re.ASCII))
        known = {guess for guess in guesses if self.names.find(f"<{guess}>") and self._is_mentioned(guess)}
        note = ""
        if not known:
            pattern = "{ ?x ?p ?y } UNION { ?y ?p ?x } FILTER isIRI(?x)"
            known = self.iris(f"SELECT DISTINCT ?x WHERE {{ {pattern} }} LIMIT {_NAMES_SEARCHED}")
            if iri is None and len(known) >= _NAMES_SEARCHED:
                note = f"; only {_NAMES_SEARCHED:,} names were searched, so give its IRI"
            known = {each for each in known - self.ontology.terms if not each.startswith(BUILT_IN)}
        names = Names(self.names.prefixes, known, self._labels)
        if (iri := names.find(name)) is None or iri not in known:
            lacks = names.lacks([name]).replace("the ontology has no term", "there is no individual")
            raise UnknownTermError(lacks + note)
        return iri

    def _labels(self, iris: Collection[str]) -> dict[str, set[tuple[str, str]]]:
        found: dict[str, set[tuple[str, str]]] = {}
        query = f"SELECT ?x ?label WHERE {{ ?x <{RDFS}label> ?label FILTER isLiteral(?label) }} LIMIT {_NAMES_SEARCHED}"
        for subject, label in self.select(query):
            if subject.value in iris:
                found.setdefault(subject.value, set()).add((RDFS + "label", str(label)))
        return found

    def document(self) -> Document:
        """The ontology and the data together."""
        if self.data is None:
            return self._document
        text = nt.relabelled(self._document.ntriples, b"o") + nt.relabelled(self.data.document().ntriples, b"d")
        return self._document._replace(ntriples=text)

    def with_data(self) -> Ontology:
        """The ontology and the data as one ontology."""
        return self.ontology if self.data is None else self.ontology.from_document(self.document())


def _labelled_by_source(term: Any, source: int) -> Any:
    return ox.BlankNode(f"{term.value}s{source}") if isinstance(term, ox.BlankNode) else term
