"""Data, shapes and other ontologies as uses: triples in a file or in a stored graph."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Container, Iterator, Mapping, Sequence
from copy import copy

import pyoxigraph as ox

from lwonto_store.errors import InputError, LwontoError
from lwonto_store.files.write import write_document
from lwonto_store.lazy import cached_property
from lwonto_store.logic.vocabulary import DATATYPE
from lwonto_store.namespaces import OWL, SH, STANDARD_PREFIXES
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document, skipped_in
from lwonto_store.ntriples.iris import iris_in
from lwonto_store.ntriples.literals import literal, literal_parts
from lwonto_store.ntriples.nodes import is_blank, is_bracketed_iri, is_literal, unbracketed
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.names import Names
from lwonto_store.owl.terms.description import marks_obsolete
from lwonto_store.owl.terms.properties import REPLACES, SUCCESSORS
from lwonto_store.publishing.impact.sparql_use import SparqlUse
from lwonto_store.publishing.impact.turning import turned
from lwonto_store.publishing.impact.use import EXAMPLES, Kind, Migrated, Place, Use
from lwonto_store.queries.algebra import Pattern

_SIGNS: dict[Kind, re.Pattern[bytes]] = {
    "shapes": re.compile(rb"<%b(?:path|target\w+|NodeShape)> " % re.escape(SH.encode())),
    "alignment": re.compile(rb"<(?:http://knowledgeweb\.semanticweb\.org/heterogeneity/|https://w3id\.org/sssom/)"),
    "ontology": re.compile(
        rb"<http://www\.w3\.org/(?:2002/07/owl#(?:Class|\w+Property|Restriction)"
        rb"|2000/01/rdf-schema#(?:Class|sub\w+Of|domain|range))> "
    ),
}
_QUERIES = nt.one_of(SH + name for name in ("select", "ask", "construct", "update"))
_STREAMED = {
    "turtle": ox.RdfFormat.TURTLE,
    "trig": ox.RdfFormat.TRIG,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "nquads": ox.RdfFormat.N_QUADS,
}
_LARGE = 10 << 20
_LONGEST_EXAMPLE = 300
_IS_A = f"<{TYPE}>".encode()


class TripleUse(Use):
    """The graphs of a use by their names in N-Quads, where the default graph has none, and the syntax of its file."""

    dropping: str | None = None
    """What its file has besides triples, and so loses when it is written afresh."""

    def __init__(
        self, name: str, document: Document, syntax: str = "turtle", named: Mapping[bytes, bytes] = {}
    ) -> None:
        self.name, self.syntax, self._document = name, syntax, document
        self.graphs = {b"": document.ntriples, **named}
        self.warnings, self.gaps = list(document.warnings), list(skipped_in(name, document.skipped))

    @cached_property
    def kind(self) -> Kind:  # type: ignore[override]
        """What its triples show it to be."""
        return next((kind for kind, sign in _SIGNS.items() if sign.search(self.document.ntriples)), "data")

    @property
    def document(self) -> Document:
        """All its triples, as one graph."""
        return self._document._replace(ntriples=b"".join(self.graphs.values()))

    def places(self, terms: Collection[str]) -> dict[str, Place]:
        wanted, text = {f"<{term}>".encode() for term in terms}, self.document.ntriples
        found: dict[bytes, list[list[bytes]]] = {}
        for triple in nt.terms_of_each(dict.fromkeys(nt.split(text))):
            subject, predicate, value = triple
            if subject in wanted or value in wanted:
                if not _tells_of_a_successor(triple, wanted):
                    for term in wanted.intersection(triple):
                        found.setdefault(term, []).append(triple)
            elif predicate in wanted:
                found.setdefault(predicate, []).append(triple)
            if value.endswith(b">") and not is_bracketed_iri(value):
                for term in wanted.intersection(_inside(value)):
                    found.setdefault(term, []).append(triple)
        for triple, query in self._queries(text):
            for iri in query.places(terms):
                found.setdefault(f"<{iri}>".encode(), []).append(triple)
        names = Names(self._document.prefixes)
        return {
            unbracketed(term).decode(): Place(
                len(own), (), [example(b" ".join(each).decode(), names) for each in own[:EXAMPLES]]
            )
            for term, own in found.items()
        }

    def patterns(self) -> Sequence[Pattern]:
        return [pattern for _, query in self._queries(self.document.ntriples) for pattern in query.patterns()]

    def _queries(self, text: bytes) -> Iterator[tuple[list[bytes], SparqlUse]]:
        """The queries inside SHACL shapes, which are read with the prefixes that the shapes declare."""
        if f"<{SH}".encode() not in text:
            return
        prefix, namespace = (
            {
                s: literal_parts(o.decode()).text
                for s, _, o in nt.find_terms(text, nt.ANY, nt.one_of([SH + word]), b'".*')
            }
            for word in ("prefix", "namespace")
        )
        declared = {prefix[node]: namespace[node] for node in prefix.keys() & namespace.keys()}
        prefixes = {**STANDARD_PREFIXES, **self._document.prefixes, **declared}
        for triple in nt.find_terms(text, nt.ANY, _QUERIES, b'".*'):
            try:
                query = SparqlUse(self.name, literal_parts(triple[2].decode()).text, prefixes, is_embedded=True)
            except LwontoError as error:
                self.gaps = [*self.gaps, f"a query inside {self.name} was not read: {error}"]
                continue
            # Only a declared prefix may be written, since a processor of SHACL knows no other.
            yield list(triple), query.knowing(declared)

    def migrated(self, successors: Successors) -> Migrated:
        renaming, result = _Renaming(successors), copy(self)
        result.graphs = {
            graph: renaming.of(self._with_queries_migrated(text, renaming)) for graph, text in self.graphs.items()
        }
        met = {unbracketed(term).decode(): times for term, times in renaming.met.items()}
        left = result.places(renaming.doubtful) if renaming.doubtful else {}
        replaced = {
            term: rest
            for term, times in met.items()
            if (rest := times - left.get(term, Place()).times) > 0 and successors.of(term)
        }
        result._document = self._document._replace(
            prefixes=_new_prefixes(self._document.prefixes, replaced, successors)
        )
        result.warnings, result.differs = [], result.graphs != self.graphs
        result.restated = sorted(renaming.restated.intersection(replaced))
        self.gaps = list(dict.fromkeys(self.gaps))
        return Migrated(result, replaced, left)

    def _with_queries_migrated(self, text: bytes, renaming: _Renaming) -> bytes:
        for (subject, predicate, value), query in list(self._queries(text)):
            new, replaced, left = query.migrated(renaming.successors)
            renaming.met.update(f"<{term}>".encode() for term in {*replaced, *left})
            renaming.doubtful.update(left)
            renaming.restated.update(replaced)
            if replaced:
                was, now = (
                    b"%b %b %b .\n" % (subject, predicate, each)
                    for each in (value, literal(new.content().decode()).encode())
                )
                text = text.replace(was, now)
        return text

    def content(self, syntax: str | None = None) -> bytes:
        syntax = syntax or self.syntax
        # Our own writers lay a file out for people, which for much data takes longer than all else.
        is_large = syntax in _STREAMED and len(self.graphs[b""]) > _LARGE
        if len(self.graphs) == 1 and not is_large:
            warnings: list[str] = []
            content = write_document(self.document._replace(warnings=()), syntax, warn=warnings.append)
            self.warnings = warnings
            return content
        if len(self.graphs) > 1 and syntax not in ("nquads", "trig", "jsonld"):
            raise InputError(f"{self.name} has named graphs, which {syntax} cannot hold; write TriG or N-Quads")
        graphs = self.graphs.items()
        text = b"".join(each.replace(b" .\n", b" %b .\n" % graph) if graph else each for graph, each in graphs)
        if syntax in ("ntriples", "nquads"):
            return text
        quads = ox.parse(text, ox.RdfFormat.N_QUADS, lenient=True)
        return (
            ox.serialize(
                quads, format=_STREAMED.get(syntax, ox.RdfFormat.JSON_LD), prefixes=dict(self._document.prefixes)
            )
            or b""
        )


class _Renaming:
    """Replaces terms in N-Triples. It counts those that it has `met`, and notes as `doubtful` any that may be left."""

    def __init__(self, successors: Successors) -> None:
        self.successors = successors
        self.met, self.doubtful = Counter[bytes](), set[str]()
        self.restated: set[str] = set()
        self._spoken_of: set[str] = set()
        roles = {f"<{term}>".encode(): successors.of(term) for term in successors.changed}
        self._changed = set(roles)
        self._plain = {old: f"<{role.property}>".encode() for old, role in roles.items() if role and not role.inverted}
        self._inverse = {old: f"<{role.property}>".encode() for old, role in roles.items() if role and role.inverted}
        kinds = successors.old.theory.vocabulary
        datatypes = (term for term in successors.changed if kinds.get(term, 0) & DATATYPE)
        self._holding_terms = (b")>>", *(f"^^<{term}>".encode() for term in datatypes))
        releases = zip(successors.old.reading.iris, successors.new.reading.iris, strict=False)
        self._imports = [
            (f" <{OWL}imports> <{was}> .\n", f" <{OWL}imports> <{now}> .\n") for was, now in releases if was != now
        ]

    def of(self, text: bytes) -> bytes:
        text = b"".join(map(self._part, nt.in_parts(text)))
        for was, now in self._imports:
            text = text.replace(was.encode(), now.encode())
        inverses = {
            term: role.property for term in self._spoken_of if (role := self.successors.of(term)) and role.inverted
        }
        self.restated.update(inverses)
        return turned(text, inverses) if inverses else text

    def _part(self, text: bytes) -> bytes:
        """Most lines have a type or a predicate to replace, or nothing, so those cases make no further call."""
        changed, plain, inverse = self._changed, self._plain, self._inverse
        holding_terms = tuple(ending for ending in self._holding_terms if ending in text)
        lines, met = nt.split(text), []
        for at, (subject, predicate, value) in enumerate(nt.terms_of_each(lines)):
            if subject in changed or value in changed or (holding_terms and value.endswith(holding_terms)):
                if predicate == _IS_A and value in plain and subject not in changed:
                    lines[at] = b" ".join((subject, predicate, plain[value], b"."))
                    met.append(value)
                elif not _tells_of_a_successor((subject, predicate, value), changed):
                    lines[at] = b"%b ." % self._triple(subject, predicate, value)
            elif predicate in changed:
                if predicate in plain:
                    lines[at] = b" ".join((subject, plain[predicate], value, b"."))
                elif predicate in inverse and is_bracketed_iri(value):
                    lines[at] = b" ".join((value, inverse[predicate], subject, b"."))
                else:
                    lines[at] = b"%b ." % self._triple(subject, predicate, value)
                    continue
                met.append(predicate)
        self.met.update(met)
        return nt.join(lines)

    def _triple(self, subject: bytes, predicate: bytes, value: bytes) -> bytes:
        if predicate in self._inverse and (is_bracketed_iri(value) or is_blank(value)):
            self.met[predicate] += 1
            return b"%b %b %b" % (self._term(value), self._inverse[predicate], self._term(subject))
        self._spoken_of.update(unbracketed(term).decode() for term in (subject, value) if term in self._inverse)
        return b"%b %b %b" % (self._term(subject), self._term(predicate), self._term(value))

    def _term(self, term: bytes) -> bytes:
        if term in self._changed:
            self.met[term] += 1
            if term not in self._plain:
                self.doubtful.add(unbracketed(term).decode())
            return self._plain.get(term, term)
        if not term.endswith(self._holding_terms):
            return term
        if is_literal(term):
            text, _, datatype = term.rpartition(b"^^")
            return b"%b^^%b" % (text, self._term(datatype))
        return b"<<( %b )>>" % self._triple(*nt.terms(term.removeprefix(b"<<( ").removesuffix(b")>>") + b"."))


def _inside(value: bytes) -> list[bytes]:
    """The datatype of a literal, or the IRIs of a triple term."""
    if is_literal(value):
        return [value.rpartition(b"^^")[2]]
    return [f"<{iri}>".encode() for iri in iris_in(value)]


def _tells_of_a_successor(triple: nt.Terms, terms: Container[bytes]) -> bool:
    """A copy of what the release says of an obsolete term. Under the new name it would make the successor obsolete."""
    predicate, value = unbracketed(triple[1]).decode(), triple[2].decode()
    node = unbracketed(value) if is_bracketed_iri(value) else value
    if predicate in REPLACES:
        return triple[2] in terms
    return triple[0] in terms and (predicate in SUCCESSORS or marks_obsolete(predicate, node))


def example(triple: str, names: Names) -> str:
    """The three terms of a triple, with short names and cut to a length that can be read."""
    text = names.shortened(triple).replace(" rdf:type ", " a ", 1)
    return text if len(text) <= _LONGEST_EXAMPLE else text[:_LONGEST_EXAMPLE] + "…"


def _new_prefixes(prefixes: Mapping[str, str], replaced: Collection[str], successors: Successors) -> dict[str, str]:
    """A prefix follows its namespace, and a successor brings that of the new release."""
    moves = successors.moves_of(replaced)
    own = {prefix: moves.get(namespace, namespace) for prefix, namespace in prefixes.items()}
    new = [role.property for role in map(successors.of, replaced) if role]
    lacking = (item for item in successors.new.prefixes.items() if item[1] not in own.values())
    return {prefix: namespace for prefix, namespace in lacking if any(iri.startswith(namespace) for iri in new)} | own
