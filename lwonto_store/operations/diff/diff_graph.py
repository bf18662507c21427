"""The findings of a diff as RDF: one node of type `lw:Diff`, whose properties are named after the keys of its JSON."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from lwonto_store.logic.constraints import Constraint, Disjoint, Empty, concepts_of, constraint_order, term_of
from lwonto_store.namespaces import LW, XSD
from lwonto_store.ntriples.bracketed import rdf, rdfs
from lwonto_store.ntriples.literals import literal
from lwonto_store.ntriples.nodes import is_literal
from lwonto_store.operations.diff.findings import Findings
from lwonto_store.operations.diff.one_way import OneWay
from lwonto_store.operations.diff.term_changes import AnnotationChange, TermChange
from lwonto_store.owl.constraint_text import line
from lwonto_store.owl.names import Names

_Node = list[tuple[str, str]]
"""The properties of a node, by their local names in lw:, with their values as N-Triples writes them."""


def diff_triples(
    findings: Findings, values: Mapping[str, Sequence[str | bool]], terms: Mapping[str, Sequence[str]]
) -> bytes:
    """`values` are the literals of the node, and `terms` its IRIs, by their keys."""
    lines = [f"_:diff {rdf.type} <{LW}Diff>"]
    for key, listed in values.items():
        written = (_BOOLEANS[each] if isinstance(each, bool) else literal(each) for each in listed)
        lines += (f"_:diff {_property(key)} {each}" for each in written)
    lines += (f"_:diff {_property(key)} <{iri}>" for key, iris in terms.items() for iri in iris)
    shared = [each for each in findings.terms if each.status in ("changed", "obsoleted")]
    nodes: dict[str, Iterable[_Node]] = {
        "lost": _axioms(findings.old_only, findings.old.names),
        "gained": _axioms(findings.new_only, findings.new.names),
        "subsumptions_lost": (_constraint(each, findings.old.names) for each in findings.subsumptions_lost),
        "subsumptions_gained": (_constraint(each, findings.new.names) for each in findings.subsumptions_gained),
        "obsoleted": (_obsoleted(each) for each in shared if each.status == "obsoleted"),
        "moved": ([("from", f"<{was}>"), ("to", f"<{now}>")] for was, now in findings.successors.moves.items()),
        "successors": _successors(findings),
        "annotations_changed": (_annotation(each.term, change) for each in shared for change in each.annotations),
    }
    for key, described in nodes.items():
        for number, node in enumerate(described):
            lines.append(f"_:diff {_property(key)} _:{key}{number}")
            lines += (f"_:{key}{number} {_property(name)} {value}" for name, value in node)
    lines += (f"<{iri}> {rdfs.label} {literal(label)}" for iri, label in sorted(findings.labels.items()))
    return "".join(f"{each} .\n" for each in lines).encode()


_BOOLEANS = {value: f'"{str(value).lower()}"^^<{XSD}boolean>' for value in (True, False)}


def _property(key: str) -> str:
    return f"<{LW}{re.sub('_(.)', lambda match: match[1].upper(), key)}>"


def _axioms(way: OneWay, names: Names) -> Iterator[_Node]:
    yield from (_constraint(each, names) for each in sorted(way.meaning, key=constraint_order))
    for each in way.axioms:
        yield _described(names.shortened(each.text), type(each.axiom).__name__, sorted(each.axiom.terms))


def _constraint(constraint: Constraint, names: Names) -> _Node:
    kinds: dict[type, str] = {Disjoint: "Disjointness", Empty: "Emptiness"}
    kind = kinds.get(type(constraint), type(constraint).__name__)
    return _described(line(constraint, names.short), kind, dict.fromkeys(map(term_of, concepts_of(constraint))))


def _described(text: str, kind: str, terms: Iterable[str]) -> _Node:
    return [("text", literal(text)), ("kind", f"<{LW}{kind}>"), *(("term", f"<{term}>") for term in terms)]


def _obsoleted(change: TermChange) -> _Node:
    successors = {"replaced_by": change.replaced_by, "consider": change.consider}
    return [("term", f"<{change.term}>"), *((key, _value(each)) for key, some in successors.items() for each in some)]


def _successors(findings: Findings) -> Iterator[_Node]:
    for term, role in findings.replaced.items():
        yield [("term", f"<{term}>"), ("successor", f"<{role.property}>"), ("inverse", _BOOLEANS[role.inverted])]


def _annotation(term: str, change: AnnotationChange) -> _Node:
    node = [("term", f"<{term}>")] if term else []
    node.append(("property", f"<{change.property}>"))
    node += ((key, _value(value)) for key, value in (("old", change.old), ("new", change.new)) if value)
    return [*node, ("on", literal(change.on))] if change.on else node


def _value(text: str) -> str:
    """A literal or an IRI is itself. The description of a blank node, and a triple term, become text."""
    return text if is_literal(text) or (text.startswith("<") and " " not in text) else literal(text)
