"""The history of a graph in PROV-O."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from urllib.parse import quote

from lwonto_store.namespaces import LW, RDFS
from lwonto_store.ntriples.bracketed import xsd
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import line_of
from lwonto_store.ntriples.literals import literal
from lwonto_store.ntriples.nodes import Triple
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.theory_writer import PROV
from lwonto_store.store.records import Revision


def in_prov(log: Sequence[Revision]) -> Document:
    """Each revision as an entity, with the one before it and the revisions that it was derived from."""
    triples = (each for before, row in zip([None, *log], log, strict=False) for each in _described(row, before))
    return Document("".join(map(line_of, dict.fromkeys(triples))).encode(), {"prov": PROV})


def _entity(graph: str, revision: int | None, hash: str) -> tuple[str, list[Triple]]:
    """A state of a graph, and what identifies it. That of an unversioned graph has no number."""
    node = f"{LW}revision:{quote(graph, safe=':/')}@{revision or hash}"
    said = [(TYPE, PROV + "Entity"), (PROV + "specializationOf", graph), (LW + "hash", literal(hash))]
    if revision is not None:
        said.append((LW + "revision", literal(str(revision), xsd.integer)))
    return node, [(node, *each) for each in said]


def _described(row: Revision, before: Revision | None) -> Iterator[Triple]:
    node, identity = _entity(row.graph, row.revision, row.hash)
    yield from identity
    yield node, PROV + "generatedAtTime", literal(row.time, xsd.dateTime)
    yield node, LW + "triples", literal(str(row.triples), xsd.integer)
    yield from ((node, LW + "tag", literal(tag)) for tag in row.tags)
    if row.message:
        yield node, RDFS + "comment", literal(row.message)
    if before is not None:
        yield node, PROV + "wasRevisionOf", _entity(before.graph, before.revision, before.hash)[0]
    activity = f"{node}#activity"
    if row.details.operation:
        yield node, PROV + "wasGeneratedBy", activity
        yield activity, TYPE, PROV + "Activity"
        yield activity, LW + "operation", literal(row.details.operation)
    for source, identity in (_entity(*origin) for origin in row.details.origin):
        yield node, PROV + "wasDerivedFrom", source
        if row.details.operation:
            yield activity, PROV + "used", source
        yield from identity
