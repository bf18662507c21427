"""Merges two edits inside one axiom or blank node, if they touch different members of a set or different fields."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Set
from typing import Any, NamedTuple

from lwonto_store.namespaces import RDF
from lwonto_store.ntriples.lines import triple_of
from lwonto_store.ntriples.nodes import Node, is_blank
from lwonto_store.operations.three_way.replacements import DEFINITIONS, CompetingEdits, Piece
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.triple_mapping.to_triples import TripleWriter
from lwonto_store.owl.value import Value

_NEVER_MERGED = (*DEFINITIONS, ax.SubPropertyChain, ex.BuiltInAtom)
"""Mixing two definitions would give one that neither side meant. The last two hold lists whose order counts."""


class _Overlap(Exception):
    """The two edits touch the same part."""


class _Description(NamedTuple):
    """A node as a tree: each of its properties with the values, where a blank node is a description again."""

    fields: frozenset[tuple[str, frozenset[Node | _Description]]]


def write_merged(edits: CompetingEdits, writer: TripleWriter) -> bool:
    """Writes the piece that has the edits of both sides. If there is none, it writes nothing and gives false."""
    if not edits.is_one_for_one:
        return False
    pieces = edits.old, *edits.ours, *edits.theirs
    if any(isinstance(unit, _NEVER_MERGED) for piece in pieces for unit in piece.units):
        return False
    try:
        if all(piece.is_description for piece in pieces):
            subjects, trees = zip(*map(_tree, pieces), strict=True)
            subject, tree = _either(*subjects), _merged(*trees)
            _write(tree, subject or writer.blank(), writer)
        else:
            writer.add(_merged_axiom(*pieces))
    except _Overlap:
        return False
    return True


def _merged_axiom(old: Piece, *sides: Piece) -> ax.Axiom:
    units = [unit for piece in (old, *sides) for unit in piece.units]
    axioms = [unit for unit in units if not isinstance(unit, ax.OtherTriple)]
    if not len(axioms) == len(units) == 3 or any(piece.is_description for piece in (old, *sides)):
        raise _Overlap
    merged: ax.Axiom = _merged(*(axiom.bare() for axiom in axioms))
    # A group says something of each two members. So one that keeps no pair of the old is no edit of its members.
    if hasattr(merged, "members") and (len(merged.members) < 2 or not all(new.carries_over(old) for new in sides)):
        raise _Overlap
    return merged.replace(annotations=_either(*(axiom.annotations for axiom in axioms)))


def _either(base: Any, ours: Any, theirs: Any) -> Any:
    """The value of the side that changed it. If both did, in different ways, it raises `_Overlap`."""
    if ours != theirs and base not in (ours, theirs):
        raise _Overlap
    return theirs if ours == base else ours


def _merged(base: Any, ours: Any, theirs: Any) -> Any:
    three = base, ours, theirs
    if ours == theirs or base in (ours, theirs):
        return _either(*three)
    if isinstance(base, ex.IntersectionOf | ex.UnionOf):
        return ex.joined(type(base), list(_merged(*(_operands(each, base) for each in three))))
    if not type(base) is type(ours) is type(theirs) or isinstance(base, _NEVER_MERGED):
        raise _Overlap
    if isinstance(base, Value):
        return type(base)(*map(_merged, *(each.fields() for each in three)))
    if isinstance(base, _Description):
        return _merged_fields(*(dict(each.fields) for each in three))
    is_set = type(base) is tuple and all(len(set(each)) == len(each) for each in three)
    if is_set and (members := _merged_members(*map(frozenset, three))):
        return tuple(members)
    raise _Overlap


def _operands(edited: ex.Expression, base: ex.IntersectionOf | ex.UnionOf) -> tuple[ex.Expression, ...]:
    """A side that left one operand has no list any more. Any other change of form is no edit of the operands."""
    if isinstance(edited, type(base)):
        return edited.operands
    if edited not in base.operands:
        raise _Overlap
    return (edited,)


def _merged_members(base: frozenset[Any], ours: frozenset[Any], theirs: frozenset[Any]) -> frozenset[Any]:
    """Merges three sets. Where both sides dropped a member and have new ones, these may be two edits of it."""
    gone, one, other = base - ours - theirs, ours - base - theirs, theirs - base - ours
    kept = ours & theirs
    if not gone or not (one or other) or (not (one and other) and _are_plain(gone | one | other)):
        return kept | one | other
    if len(gone) == len(one) == len(other) == 1:
        return kept | {_merged(*gone, *one, *other)}
    raise _Overlap


def _are_plain(members: Set[Any]) -> bool:
    return all(isinstance(each, str | ex.Literal) for each in members)


def _merged_fields(*three: dict[str, frozenset[Any]]) -> _Description:
    if any(RDF + "first" in each for each in three):
        raise _Overlap  # The order of a list counts.
    fields = []
    for name in set().union(*three):
        values = [each.get(name, frozenset()) for each in three]
        if merged := _merged_members(*values) if all(values) else _either(*values):
            fields.append((name, merged))
    return _Description(frozenset(fields))


def _tree(piece: Piece) -> tuple[Node | None, _Description]:
    """The term that leads to the piece's nodes, if one does, and the piece as a tree. Other shapes are not merged."""
    triples = {triple_of(line.decode()) for lines in piece.units.values() for line in lines}
    about: defaultdict[Node, defaultdict[str, list[Node]]] = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value in triples:
        about[subject][predicate].append(value)
    inner = [value for _, _, value in triples if is_blank(value)]
    roots = about.keys() - inner
    if len(roots) != 1 or len(set(inner)) != len(inner) or any(value.startswith("<<") for _, _, value in triples):
        raise _Overlap

    def described(node: Node, depth: int) -> _Description:
        fields = []
        for name, values in about.pop(node, {}).items():
            if depth > ex.MAX_NESTING:
                raise _Overlap
            distinct = frozenset(described(each, depth + 1) if is_blank(each) else each for each in values)
            if len(distinct) < len(values):
                raise _Overlap
            fields.append((name, distinct))
        return _Description(frozenset(fields))

    (root,) = roots
    return None if is_blank(root) else root, described(root, 0)


def _write(tree: _Description, node: Node, writer: TripleWriter) -> Node:
    for name, values in tree.fields:
        for value in values:
            writer.state((node, name, value if isinstance(value, str) else _write(value, writer.blank(), writer)))
    return node
