"""A reading and its constraint graph as bytes that open without anything being rebuilt.

The bytes are a line of JSON, then blocks of little-endian integers and of text, whose sizes that line gives.
"""

from __future__ import annotations

import json
import sys
import zlib
from array import array
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate, chain, islice, pairwise
from typing import Any, overload

from lwonto_store.logic.constraints import AtLeast, Disjoint, Empty, Inclusion, Role, RoleInclusion
from lwonto_store.logic.graph import ConstraintGraph
from lwonto_store.logic.hierarchy import Hierarchy
from lwonto_store.logic.nodes import Nodes
from lwonto_store.logic.theory import Theory
from lwonto_store.ntriples.nodes import Triple
from lwonto_store.owl.report import Report
from lwonto_store.owl.rest import Counts, Outside, Rest
from lwonto_store.owl.theory_reader import Reading
from lwonto_store.owl.value import FORMS

VERSION = 11
"""Raise this when the layout changes, or what the reader makes of some axiom. Older snapshots are then rebuilt."""

_HIERARCHY = {
    "arcs": "rows",
    "parents": "rows",
    **dict.fromkeys(("representative", "depth", "first", "end", "junction"), "i"),
}
_FIELDS = {
    "nodes": {"classes": "text", "properties": "text", "built_in": "i", "role_start": "i", "roles": "i"}
    | {"numbers": "q", "counts": "q"},
    "roles": _HIERARCHY,
    "concepts": _HIERARCHY,
    "graph": {
        "stated": "rows",
        "groups": "rows",
        "groups_of": "rows",
        "stated_empty": "i",
        "next_stop": "i",
        "rank": "i",
    },
}

_TUPLES: dict[str, type] = {
    **{form.__name__: form for form in (Outside, Role, AtLeast, Inclusion, Disjoint, Empty, RoleInclusion)},
    **dict.fromkeys(("tuple", "list"), tuple),
}


class _PackedRows(Sequence[Sequence[int]]):
    """Rows of integers laid end to end."""

    def __init__(self, starts: array[int], values: array[int]) -> None:
        self._starts, self._values = starts, values.tolist()

    def __len__(self) -> int:
        return len(self._starts) - 1

    @overload
    def __getitem__(self, row: int) -> Sequence[int]: ...
    @overload
    def __getitem__(self, row: slice) -> Sequence[Sequence[int]]: ...
    def __getitem__(self, row: Any) -> Any:
        return self._values[self._starts[row] : self._starts[row + 1]]

    def __iter__(self) -> Iterator[Sequence[int]]:
        values = self._values
        return (values[start:stop] for start, stop in pairwise(self._starts))


def dumps(reading: Reading) -> bytes:
    """The bytes of a reading and its constraint graph."""
    graph = reading.theory.graph
    parts = {"nodes": graph.nodes, "roles": graph.roles, "concepts": graph.concepts, "graph": graph}
    vocabulary = reading.theory.vocabulary
    blocks = [_packed("B", [vocabulary[term] for term in chain(graph.nodes.classes, graph.nodes.properties)])]
    for part, fields in _FIELDS.items():
        for field, layout in fields.items():
            value = getattr(parts[part], field)
            if layout == "text":
                blocks.append("\n".join(value).encode())
            elif layout == "rows":
                blocks.append(_packed("i", list(accumulate(map(len, value), initial=0))))
                blocks.append(_packed("i", list(chain.from_iterable(value))))
            else:
                blocks.append(_packed(layout, value))
    rest = reading.report.axioms
    blocks += (
        zlib.compress(json.dumps(each).encode(), 1) for each in (tagged(rest.axioms), rest.facts(), rest.metadata())
    )
    head = {
        "version": VERSION,
        "sizes": list(map(len, blocks)),
        "report": reading.report._asdict() | {"axioms": rest.counts},
        "iris": reading.iris,
        "annotation_properties": reading.annotation_properties,
    }
    return b"".join([json.dumps(head).encode(), b"\n", *blocks])


def loads(data: bytes) -> Reading:
    """The reading that `dumps` wrote. ValueError if the bytes are cut short or of another version."""
    try:
        return _reading(data)
    except (LookupError, TypeError, StopIteration) as fault:
        raise ValueError(f"damaged snapshot: {fault!r}") from None


def _reading(data: bytes) -> Reading:
    start = data.index(b"\n") + 1
    head = json.loads(data[:start])
    if head["version"] != VERSION or start + sum(head["sizes"]) != len(data):
        raise ValueError("the snapshot is cut short, or of another version")
    view = memoryview(data)
    blocks = (view[begin:stop] for begin, stop in pairwise(accumulate(head["sizes"], initial=start)))
    kinds = next(blocks)
    nodes, graph = Nodes.__new__(Nodes), ConstraintGraph.__new__(ConstraintGraph)
    graph.nodes, graph.roles, graph.concepts = nodes, Hierarchy.__new__(Hierarchy), Hierarchy.__new__(Hierarchy)
    parts = {"nodes": nodes, "roles": graph.roles, "concepts": graph.concepts, "graph": graph}
    for part, fields in _FIELDS.items():
        for field, layout in fields.items():
            value: Sequence[Any]
            if layout == "text":
                value = text.split("\n") if (text := str(next(blocks), "utf-8")) else []
            elif layout == "rows":
                value = _PackedRows(_unpacked("i", next(blocks)), _unpacked("i", next(blocks)))
            else:
                value = _unpacked(layout, next(blocks))
            setattr(parts[part], field, value)
    nodes.vocabulary = dict(zip(chain(nodes.classes, nodes.properties), kinds, strict=True))
    counts = Counts(*head["report"].pop("axioms"))
    axioms, facts, metadata = map(bytes, islice(blocks, 3))
    rest = Rest(counts, partial(_axioms, axioms), partial(_facts, facts), partial(_facts, metadata))
    said: dict[str, Any] = {name: tuple(each) if type(each) is list else each for name, each in head["report"].items()}
    report = Report(axioms=rest, **said)
    return Reading(Theory.from_graph(graph), report, tuple(head["iris"]), tuple(head["annotation_properties"]))


def tagged(value: Any) -> Any:
    """JSON in which each tuple starts with the name of its type. A value of the model does so already."""
    if not isinstance(value, tuple | list):
        return value
    parts = [each if type(each) is str else tagged(each) for each in value]
    return parts if type(value).__name__ in FORMS else [type(value).__name__, *parts]


def untagged(listed: list[Any]) -> Any:
    """The value that `tagged` wrote."""
    # The parts were in order when they were written, so the constructors' checks and sorting are passed over.
    parts = [untagged(each) if type(each) is list else each for each in listed]
    form: Any = FORMS.get(listed[0])
    return tuple.__new__(form, parts) if form else tuple.__new__(_TUPLES[listed[0]], parts[1:])


def _axioms(block: bytes) -> Sequence[Outside]:
    axioms: Sequence[Outside] = untagged(json.loads(zlib.decompress(block)))
    return axioms


def _facts(block: bytes) -> list[Triple]:
    return list(map(tuple, json.loads(zlib.decompress(block))))


def _packed(code: str, values: Sequence[int]) -> bytes:
    numbers = array(code, values)
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers.tobytes()


def _unpacked(code: str, block: memoryview) -> array[int]:
    numbers = array(code)
    numbers.frombytes(block)
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers
