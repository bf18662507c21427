"""Versions of one document, split into the lines that all share and the units in which they differ.

A unit is an axiom or an annotation, with the blank nodes that belong to it. Mapping triples to axioms costs more than
parsing them, so the versions are first compared as text, and only the terms whose lines differ are mapped.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lwonto_store.files.imports import ontology_subjects
from lwonto_store.namespaces import LW, OWL, SWRL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.around import owners
from lwonto_store.ntriples.canonical import canonicalize, stem_of
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import bare_line_of, triple_of
from lwonto_store.ntriples.nodes import Triple, is_blank
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.expressions import Anonymous
from lwonto_store.owl.triple_mapping.contents import Statement, read_contents

Unit = ax.Axiom | ax.OtherTriple
Units = Mapping[Unit, Sequence[bytes]]
"""Each unit with its lines. A blank node's label depends on what is said of it, so it is the same in every version."""

HEADER = LW + "theOntology"
"""Stands for the ontology itself where it has no IRI, or not the same one in every version."""
NAME = LW + "ontologyIRI"
"""Says which IRI `HEADER` has, so that a change of it is merged like that of an annotation."""

_HEADER, _NAME, _TYPE = (f"<{iri}>".encode() for iri in (HEADER, NAME, TYPE))
_SOURCE = f"<{OWL}annotatedSource>".encode()
_IS_ONTOLOGY = f" <{TYPE}> <{OWL}Ontology> .".encode()


class Versions(NamedTuple):
    """Some versions of a document. Each is the shared lines and the lines of its own units."""

    shared: Sequence[bytes]
    units: Sequence[Units]
    subjects: Sequence[Collection[bytes]]
    """Of the IRIs whose lines differ, those of which each version says something."""

    def ntriples(self, chosen: Iterable[Unit], further: Iterable[bytes] = ()) -> bytes:
        """The shared lines, those of these units, and further ones. The last version with a unit gives its lines."""
        spelled = {unit: lines for each in self.units for unit, lines in each.items()}
        lines = sorted({*self.shared, *further, *(line for unit in chosen for line in spelled[unit])})
        # Writers keep the order in which subjects first appear, and the header is to lead.
        for at in [at for at, line in enumerate(lines) if line.endswith(_IS_ONTOLOGY)]:
            lines.insert(0, lines.pop(at))
        return _with_own_header(nt.join(lines))


def split(documents: Sequence[Document]) -> Versions:
    """The documents as versions of one another."""
    versions = [set(canonicalize(lines)[0]) for lines in _under_one_header(documents)]
    common = set.intersection(*versions)
    changed = _by_place(set.union(*versions) - common)
    places = _by_place(common)
    terms = {term for place, lines in changed.items() for term in _terms_of(place, lines)}
    near = {line for place, lines in places.items() if not terms.isdisjoint(_terms_of(place, lines)) for line in lines}
    region = near.union(*changed.values())
    # The types of the terms that the region names tell an annotation from a fact.
    named = set(re.findall(rb"<[^<> ]*>", b"\n".join(region)))
    types = {line for term in named for line in places.get(term, ()) if nt.terms(line)[1] == _TYPE}
    regions = [(region & version) | types for version in versions]
    subjects = [terms.intersection(map(nt.subject, each)) for each in regions]
    return Versions(list(common - near), list(map(_units, regions)), subjects)


def differing_units(one: Document, other: Document) -> set[Unit]:
    """The units that only one of the two has, however their triples spell them. A rule's variable is no unit."""
    first, second = split([one, other]).units
    differing = first.keys() ^ second.keys()
    return {unit for unit in differing if not (isinstance(unit, ax.OtherTriple) and unit.value == SWRL + "Variable")}


def bare(unit: Unit) -> Unit:
    """The unit without its annotations."""
    return unit if isinstance(unit, ax.OtherTriple) else unit.bare()


def anonymous_in(unit: Unit | ax.Annotation) -> set[Anonymous]:
    """The anonymous individuals of a unit and of its annotations."""
    notes = () if isinstance(unit, ax.OtherTriple) else unit.annotations
    return {part for part in unit.walk() if isinstance(part, Anonymous)}.union(*map(anonymous_in, notes))


def blank_place(lines: Iterable[bytes]) -> bytes | None:
    """What names the group of joined blank nodes that a unit's lines belong to, if they have any."""
    return min((place for place in _by_place(lines) if is_blank(place)), default=None)


def _by_place(lines: Iterable[bytes]) -> dict[bytes, list[bytes]]:
    """A line's place is its component of blank nodes, or else its subject."""
    places = defaultdict(list)
    for line in lines:
        places[stem_of(line) or nt.subject(line)].append(line)
    return places


def _terms_of(place: bytes, lines: Sequence[bytes]) -> set[bytes]:
    """The IRIs of which these lines say something, or whose axioms they annotate."""
    return owners(nt.terms_of_each(lines)) if is_blank(place) else {place}


def _units(lines: Collection[bytes]) -> Units:
    """With no `a owl:Ontology` in sight, each line of a header is read as a unit of its own."""
    headers = {line for line in lines if line.endswith(_IS_ONTOLOGY) and line.startswith(b"<")}
    contents = read_contents(nt.join(sorted(line for line in lines if line not in headers)))
    units: defaultdict[Unit, list[bytes]] = defaultdict(list)
    for content, triples in _with_all_annotations(contents.statements):
        units[content] += (bare_line_of(triple).encode() for triple in triples)
    for line in headers:
        units[ax.OtherTriple(*triple_of(line.decode()))].append(line)
    if contents.header_triples:  # A second ontology that has no IRI.
        whole = sorted(bare_line_of(triple).encode() for triple in contents.header_triples)
        units[ax.OtherTriple(contents.header.subject or HEADER, TYPE, OWL + "Ontology")] += whole
    return dict(units)


def _with_all_annotations(statements: Sequence[Statement]) -> Iterator[Statement]:
    """What OWL cannot hold as an annotation of an axiom, such as a triple term, still belongs to the axiom's unit.

    Otherwise the axiom would equal its plain version, and the merge would drop the node that annotates it.
    """
    axioms = [(content, triples) for content, triples in statements if not isinstance(content, ax.OtherTriple)]
    unread: dict[str, list[tuple[ax.Annotation, Triple]]] = {
        node: [] for _, triples in axioms for node in _annotating_nodes(triples)
    }
    for content, triples in statements:
        if isinstance(content, ax.OtherTriple):
            if (node := triples[0][0]) in unread:
                unread[node].append((ax.Annotation(content.predicate, content.value), triples[0]))
            else:
                yield Statement(content, triples)
    for axiom, triples in axioms:
        if more := [each for node in _annotating_nodes(triples) for each in unread[node]]:
            notes, lines = zip(*more, strict=True)
            yield Statement(axiom.replace(annotations=(*axiom.annotations, *notes)), [*triples, *lines])
        else:
            yield Statement(axiom, triples)


def _annotating_nodes(triples: Iterable[Triple]) -> list[str]:
    return [subject for subject, predicate, _ in triples if predicate == OWL + "annotatedSource"]


def _under_one_header(documents: Sequence[Document]) -> list[list[bytes]]:
    """The lines of each document, with `HEADER` for the ontology if that is needed to match their headers."""
    versions = [nt.split(each.ntriples) for each in documents]
    headers = [set(ontology_subjects(each)) for each in documents]
    subjects = set().union(*headers)
    if any(len(each) > 1 for each in headers) or (len(subjects) < 2 and all(b"<" in each for each in subjects)):
        return versions
    for lines, header in zip(versions, headers, strict=True):
        for subject in header:
            lines[:] = _with_subject(lines, subject, _HEADER)
            if subject.startswith(b"<"):
                lines.append(b"%b %b %b ." % (_HEADER, _NAME, subject))
    return versions


def _with_own_header(ntriples: bytes) -> bytes:
    """The triples, in which `HEADER` has its name again."""
    if _HEADER not in ntriples:
        return ntriples
    naming = nt.find_lines(ntriples, nt.one_of([HEADER]), nt.one_of([NAME]))
    name = nt.value(naming[0]) if naming else b"_:ontology"
    return nt.join(_with_subject([line for line in nt.split(ntriples) if line not in naming], _HEADER, name))


def _with_subject(lines: Iterable[bytes], old: bytes, new: bytes) -> list[bytes]:
    """An IRI that is only pointed to stays, as in `rdfs:isDefinedBy`."""
    is_private = is_blank(old) or old == _HEADER

    def moved(line: bytes) -> bytes:
        subject, predicate, value = nt.terms(line)
        follows = value == old and (is_private or predicate == _SOURCE)
        return b"%b %b %b ." % (new if subject == old else subject, predicate, new if follows else value)

    return [moved(line) if old in line else line for line in lines]
