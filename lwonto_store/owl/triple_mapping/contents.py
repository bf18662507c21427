"""All that a document says, as values: its header, its axioms with their annotations, and its other triples.

This makes an object of every triple. Reading only the constraints, as `owl.reader` does, is several times faster.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import OWL, RDF, RDFS, SWRL
from lwonto_store.ntriples.canonical import STEM, canonicalize
from lwonto_store.ntriples.lines import bare_line_of, triple_of
from lwonto_store.ntriples.nodes import Node, Triple, is_blank, is_iri
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.kinds import Inference, Kinds
from lwonto_store.owl.triple_mapping.from_triples import NODE_TYPES, AxiomReader
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter
from lwonto_store.owl.triples import PARTS, Triples

_IMPORTS, _VERSION = OWL + "imports", OWL + "versionIRI"
_REIFYING = (OWL + "annotatedSource", OWL + "annotatedProperty", OWL + "annotatedTarget")
_PART_PREDICATES = frozenset(PARTS.values())
_PART_TYPES = frozenset(
    [OWL + name for name in ("Class", "Restriction", "DataRange", "ObjectProperty")]
    + [RDFS + "Class", RDFS + "Datatype", RDF + "List"]
)


class Statement(NamedTuple):
    """An axiom or another triple, with the triples that say it. Statements may share triples."""

    content: ax.Axiom | ax.OtherTriple
    triples: Sequence[Triple]


class Header(NamedTuple):
    """What a document says of the ontology itself."""

    subject: ex.Individual | None = None
    """The ontology's IRI, or its blank node. None if there is no header."""
    version: str | None = None
    imports: Sequence[str] = ()
    annotations: Sequence[ax.Annotation] = ()

    @property
    def iri(self) -> str | None:
        """The ontology's IRI, if it has one."""
        return self.subject if isinstance(self.subject, str) else None


class Contents(NamedTuple):
    """An ontology document. Each of its triples is in the header or in a statement."""

    header: Header
    statements: Sequence[Statement]
    kinds: Kinds
    malformed: Sequence[ax.Malformed] = ()
    """The axioms that could not be read. Their triples are among the other triples."""
    header_triples: Sequence[Triple] = ()

    @property
    def axioms(self) -> list[ax.Axiom]:
        """Each axiom once."""
        contents = dict.fromkeys(statement.content for statement in self.statements)
        return [each for each in contents if not isinstance(each, ax.OtherTriple)]

    @property
    def other_triples(self) -> list[ax.OtherTriple]:
        """The triples that belong to no axiom."""
        return [each for each, _ in self.statements if isinstance(each, ax.OtherTriple)]


def read_contents(ntriples: bytes) -> Contents:
    """The values of these triples are the same whatever their order and their blank node labels."""
    return _Reader(Triples(ntriples)).read()


def write_contents(header: Header, contents: Iterable[ax.Axiom | ax.OtherTriple], kinds: Kinds) -> bytes:
    """The N-Triples of a header, and of axioms and other triples in the order given."""
    return filled_writer(header, contents, kinds).ntriples()


def filled_writer(header: Header, contents: Iterable[ax.Axiom | ax.OtherTriple], kinds: Kinds) -> TripleWriter:
    """The writer from which `write_contents` takes its lines."""
    writer = TripleWriter(kinds)
    if header.subject is not None:
        subject = writer.value(header.subject)
        writer.state((subject, TYPE, OWL + "Ontology"))
        if header.version:
            writer.state((subject, _VERSION, header.version))
        for iri in header.imports:
            writer.state((subject, _IMPORTS, iri))
        writer.annotate(subject, header.annotations)
    for content in contents:
        writer.add(content)
    return writer


def write_standalone(axioms: Sequence[ax.Axiom]) -> bytes:
    """The N-Triples of axioms that come with no document. RDF tells a fact from an annotation by a declaration."""
    inference = Inference.declared_by(axioms)
    facts = [axiom for axiom in axioms if isinstance(axiom, ax.PropertyAssertion)]
    for axiom in axioms:
        inference.use_with_facts(axiom)
    kinds = inference.result()
    declarations = [
        ax.Declaration(term, OWL + ("DatatypeProperty" if kinds.is_data_property(term) else "ObjectProperty"))
        for term in sorted({fact.role.property for fact in facts if kinds.is_logical(fact.role)})
    ]
    return write_contents(Header(), [*declarations, *axioms], kinds)


class _Reader:
    def __init__(self, triples: Triples) -> None:
        self._triples = triples
        self._all = list(map(triple_of, triples.lines))
        self._reader = AxiomReader(triples, _Labels(self._all).of)
        self._about: dict[Node, list[Triple]] = {}
        for triple in self._all:
            self._about.setdefault(triple[0], []).append(triple)
        self._notes: dict[Triple | None, list[Node]] = {}
        """The nodes that carry the annotations of an annotation."""
        for node in triples.typed.get(OWL + "Annotation", ()):
            self._notes.setdefault(self._reified(node), []).append(node)
        self._stated: dict[ax.Axiom, list[Triple]] = {}
        self._copies: dict[ax.Axiom, set[frozenset[Node]]] = {}
        """The ends of each main triple with a blank node. Of several copies, one may be left without annotations."""
        self._noted: set[Triple] = set()
        """The triples that an owl:Axiom node annotates."""
        self._statements: list[Statement] = []
        self._malformed: list[ax.Malformed] = []
        self._claimed: set[Triple] = set()

    def read(self) -> Contents:
        header, header_triples = self._header()
        self._claimed.update(header_triples)
        of_terms = dict.fromkeys(self._reader.of_terms())
        for triple in of_terms:
            self._state(triple)
        reifications = set(self._triples.typed.get(OWL + "Axiom", ()))
        carriers = reifications.union(*self._notes.values())
        for triple in self._all:
            # A named class with a constructor is a part of its definition, and its declaration is an axiom too.
            is_free = triple not in self._claimed or (triple[1] == TYPE and is_iri(triple[0]))
            if is_free and triple[0] not in carriers and triple not in of_terms:
                self._state(triple)
        statements = [*self._plain_statements(), *self._statements]
        statements += (Statement(self._reader.other(each), [each]) for each in self._all if each not in self._claimed)
        return Contents(header, statements, self._reader.kinds.result(), self._malformed, header_triples)

    def _plain_statements(self) -> list[Statement]:
        """Reads the owl:Axiom nodes. Gives the axioms that are also, or only, stated without annotations."""
        notes = self._triples.typed.get(OWL + "Axiom", ())
        annotated = Counter(map(self._annotate, notes))
        statements = []
        for axiom, triples in self._stated.items():
            if axiom not in annotated or len(self._copies.get(axiom, ())) > annotated[axiom]:
                statements.append(Statement(axiom, triples))
            elif _is_stated_both_ways(triples) and (plain := [each for each in triples if each not in self._noted]):
                statements.append(Statement(axiom, plain))
        return statements

    def _header(self) -> tuple[Header, list[Triple]]:
        """Of several ontologies, the header is that which no other imports and of which the most is said."""
        if not self._reader.ontologies:
            return Header(), []
        imported = {value for _, value in self._triples["imports"]}
        nodes = self._reader.nodes
        node = min(
            self._reader.ontologies,
            key=lambda each: (each in imported, -len(self._about[each]), str(nodes.value(each))),
        )
        links = sorted(triple for triple in self._about[node] if is_iri(triple[2]))
        imports = [triple for triple in links if triple[1] == _IMPORTS]
        versions = [triple for triple in links if triple[1] == _VERSION and is_iri(node)][:1]
        triples = [(node, TYPE, OWL + "Ontology"), *versions, *imports]
        # An annotated assertion about the ontology's IRI gives an owl:Axiom, which says what an owl:Annotation would.
        for note in self._triples.typed.get(OWL + "Axiom", ()):
            if (annotated := self._reified(note)) and annotated[0] == node:
                self._notes.setdefault(annotated, []).append(note)
        annotations = self._annotations(node, triples)
        version = versions[0][2] if versions else None
        return Header(nodes.individual(node), version, [iri for _, _, iri in imports], annotations), triples

    def _state(self, triple: Triple) -> None:
        axiom = self._reader.read(triple)
        if isinstance(axiom, ax.Malformed):
            self._malformed.append(axiom)
        elif axiom is not None:
            triples = [triple, *self._parts()]
            if triple[1] == TYPE and triple[2] in NODE_TYPES and (notes := self._annotations(triple[0], triples)):
                self._statements.append(Statement(axiom.replace(annotations=notes), triples))
            else:
                self._stated.setdefault(axiom, []).extend(triples)
                if len(triples) > 1 and (is_blank(triple[0]) or is_blank(triple[2])):
                    self._copies.setdefault(axiom, set()).add(frozenset(triple[::2]))
            self._claimed.update(triples)

    def _parts(self) -> list[Triple]:
        """The triples of the expressions, lists and atoms of the axiom that was read last."""
        return [
            (node, predicate, value)
            for node in dict.fromkeys(self._reader.nodes.visited)
            for _, predicate, value in self._about.get(node, ())
            if predicate in _PART_PREDICATES
            or (predicate == TYPE and (value in _PART_TYPES or value.startswith(SWRL)))
            or (predicate == OWL + "inverseOf" and is_blank(node))
        ]

    def _annotate(self, node: Node) -> ax.Axiom | None:
        """Reads an owl:Axiom node, and gives the axiom that it annotates. It may point to a copy of an expression."""
        triple = self._reified(node)
        axiom = self._reader.read(triple) if triple else None
        if triple is None or axiom is None or isinstance(axiom, ax.Malformed) or axiom not in self._stated:
            return None
        self._noted.add(triple)
        main = [triple] if _is_stated_both_ways(self._stated[axiom]) else self._stated[axiom]
        triples = [*main, *self._parts(), *self._frame(node, OWL + "Axiom")]
        self._statements.append(Statement(axiom.replace(annotations=self._annotations(node, triples)), triples))
        self._claimed.update(triples)
        return axiom

    def _annotations(self, node: Node, triples: list[Triple], depth: int = 0) -> list[ax.Annotation]:
        """The annotations of a node. Their triples are added to the list."""
        found = []
        for triple in self._about[node]:
            if not self._reader.may_annotate(triple[1]) or triple[2][0] == "<":
                continue
            triples.append(triple)
            bare = ax.Annotation(triple[1], self._reader.nodes.value(triple[2]))
            notes = self._notes.pop(triple, []) if depth < ex.MAX_NESTING else []
            for note in notes:
                triples += self._frame(note, OWL + "Annotation", OWL + "Axiom")
                found.append(bare.replace(annotations=self._annotations(note, triples, depth + 1)))
            if not notes:
                found.append(bare)
        return found

    def _frame(self, node: Node, *types: str) -> list[Triple]:
        about = self._about[node]
        typing = (triple for triple in about if triple[1] == TYPE and triple[2] in types)
        return [*typing, *(triple for triple in about if triple[1] in _REIFYING)]

    def _reified(self, node: Node) -> Triple | None:
        """The triple that the node annotates, if it names exactly one."""
        parts = [(predicate, value) for _, predicate, value in self._about[node] if predicate in _REIFYING]
        if len(parts) != 3 or len(named := dict(parts)) != 3:
            return None
        subject, predicate, value = (named[each] for each in _REIFYING)
        return (subject, predicate, value) if is_iri(predicate) and subject[0] not in '"<' else None


def _is_stated_both_ways(triples: Sequence[Triple]) -> bool:
    """Whether they are the two directions of a symmetric axiom between names. Each has annotations of its own."""
    return len(triples) == 2 and triples[0] == triples[1][::-1] and all(map(is_iri, triples[0]))


class _Labels:
    """Labels anonymous individuals by what is said of them. Only the parts of the graph that have one are looked at."""

    def __init__(self, triples: Sequence[Triple]) -> None:
        self._all = triples
        self._labels: dict[Node, str] = {}
        self._copies: Counter[bytes] = Counter()

    def of(self, node: Node) -> str:
        if node not in self._labels:
            nodes, triples = [node], set()
            for each in nodes:
                fresh = [triple for triple in self._touching.pop(each, ()) if triple not in triples]
                triples.update(fresh)
                nodes += (end for subject, _, value in fresh for end in (subject, value) if is_blank(end))
            _, labels = canonicalize(bare_line_of(triple).encode() for triple in triples)
            stem = labels[node.encode()][:STEM]
            self._copies[stem] += 1
            for old, new in labels.items():
                self._labels[old.decode()] = f"{stem[-16:].decode()}x{self._copies[stem]}x{int(new.split(b'x')[-1])}"
        return self._labels[node]

    @cached_property
    def _touching(self) -> dict[Node, list[Triple]]:
        found: dict[Node, list[Triple]] = {}
        for triple in self._all:
            for end in filter(is_blank, (triple[0], triple[2])):
                found.setdefault(end, []).append(triple)
        return found
