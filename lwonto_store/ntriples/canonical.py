"""Labels for blank nodes that depend on what is said of them, not on their order or their former labels.

Each component of blank nodes is labelled on its own, so a change relabels only the components that it touches. The
hashes of stored revisions depend on every detail here. A label is ``_:b`` + home + digest + ``x`` + copy + ``x`` +
position:

- the home is the key of the chunk that holds the component: that of the IRI that points to it, if one does.
  If several do, its lines are spread over their chunks, and the label starts with ``_:m``;
- the digest is that of the component's lines, so different components never share a label;
- the copy tells identical components apart.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from hashlib import sha256
from typing import NamedTuple
from zlib import crc32

from lwonto_store.ntriples.components import Component, grouped
from lwonto_store.ntriples.lines import around_blank_nodes, join, split, subject

STEM = 31
"""The length of the part of a label that all nodes of all copies of a component share."""

_LABEL = re.compile(rb"_:[bm]([0-9a-f]{8})[0-9a-f]{20}x\d+x\d+")
_HOLE, _BREAK = b"\n", b"\r"  # No line holds either.
_ONLY_NODE = _HOLE + b"x0"
_EFFORT = 100_000  # Steps that a component with cycles may take, beside a few for each of its nodes.

_Links = dict[bytes, dict[bytes, bytes]]
_Colours = dict[bytes, bytes]


def key(term: bytes) -> int:
    """The number that decides which chunk holds the lines with this subject."""
    label = _LABEL.fullmatch(term) if term.startswith(b"_") else None
    return int(label[1], 16) if label else crc32(term)


def is_spread(label: bytes) -> bool:
    """Whether several IRIs point to this blank node's component, so that its lines lie in several chunks."""
    return label.startswith(b"_:m")


def stem_of(line: bytes) -> bytes | None:
    """What names the component of a line with canonical labels, and its copies; None if it has no blank node."""
    if line.startswith(b"_"):
        return line[:STEM]
    pieces = around_blank_nodes(line) if b"_:" in line else ()
    return pieces[1][:STEM] if len(pieces) > 1 else None


def canonical_text(ntriples: bytes) -> bytes:
    """The text with canonical labels, and each line once."""
    return join(canonicalize(split(ntriples))[0])


def canonicalize(lines: Iterable[bytes]) -> tuple[list[bytes], dict[bytes, bytes]]:
    """The distinct lines with canonical labels, and the new label of each blank node."""
    ground, components = grouped(dict.fromkeys(lines))
    others, labels = labelled(components)
    return ground + others, labels


def labelled(components: Iterable[Component]) -> tuple[list[bytes], dict[bytes, bytes]]:
    """As `canonicalize`, for lines that are already grouped."""
    result: list[bytes] = []
    labels: dict[bytes, bytes] = {}
    copies: Counter[bytes] = Counter()
    for component in components:
        nodes, text = shape_of(component)
        stem = _stem(text)
        copy = b"%bx%d" % (stem, copies[stem])
        copies[stem] += 1
        result += text.replace(_HOLE, copy).split(_BREAK)
        for position, node in enumerate(nodes):
            labels[node] = b"%bx%d" % (copy, position)
    return result, labels


class Shape(NamedTuple):
    """A component without its labels. Two components have the same text if they differ only in those."""

    nodes: list[bytes]
    """In canonical order."""
    text: bytes
    """The sorted lines, in which a node is a hole and its position."""


def shape_of(component: Component) -> Shape:
    """The shape of a component."""
    if len(component.nodes) == 1:
        shape = [_ONLY_NODE.join(pieces[::2]) for pieces in component.pieces]
        return Shape(component.nodes, _BREAK.join(sorted(shape)))
    facts: defaultdict[bytes, list[bytes]] = defaultdict(list)  # lines with one blank node, which is left out
    links: _Links = defaultdict(dict)
    joining = []
    for pieces in component.pieces:
        if len(pieces) == 3:
            facts[pieces[1]].append(pieces[0] + _HOLE + pieces[2])
        else:
            joining.append(pieces.copy())
            _link(links, pieces)
    nodes = _ordered(component.nodes, links, facts)
    holes = {node: b"%bx%d" % (_HOLE, position) for position, node in enumerate(nodes)}
    shape = [fact.replace(_HOLE, holes[node]) for node, own in facts.items() for fact in own]
    for pieces in joining:
        pieces[1::2] = [holes[node] for node in pieces[1::2]]
        shape.append(b"".join(pieces))
    return Shape(nodes, _BREAK.join(sorted(shape)))


def _stem(text: bytes) -> bytes:
    digest = sha256(text).hexdigest().encode()
    anchors = {subject(line) for line in text.split(_BREAK) if not line.startswith(_HOLE)}
    home = b"%08x" % crc32(min(anchors)) if anchors else digest[-8:]
    return (b"_:m" if len(anchors) > 1 else b"_:b") + home + digest[:20]


def _link(links: _Links, pieces: list[bytes]) -> None:
    """Notes how each blank node of a line stands to each other one. Parallel links add up to one, in any order."""
    nodes, form = pieces[1::2], _HOLE.join(pieces[::2])
    for here, node in enumerate(nodes):
        for there, other in enumerate(nodes):
            if here != there:
                link = _digest_of_link(here, there, form)
                if earlier := links[node].get(other):
                    link = ((int.from_bytes(earlier) + int.from_bytes(link)) % 2**128).to_bytes(16)
                links[node][other] = link


@lru_cache(maxsize=1024)
def _digest_of_link(here: int, there: int, form: bytes) -> bytes:
    return sha256(b"%d %d %b" % (here, there, form)).digest()[:16]


def _mix(colour: bytes, others: Iterable[bytes]) -> bytes:
    return sha256(colour + b"\r".join(sorted(others))).digest()


def _ordered(nodes: list[bytes], links: _Links, facts: dict[bytes, list[bytes]]) -> list[bytes]:
    """The nodes of one component in an order that only their surroundings decide."""
    colours = {node: _mix(links[node].get(node, b""), facts.get(node, ())) for node in nodes}
    core = _peel(colours, links)
    if len(core) > 2:
        colours |= _distinguish({node: _mix(b"on a cycle", [colours[node]]) for node in core}, core)
    order = [min(core, key=colours.__getitem__)]
    seen = set(order)
    for node in order:
        for *_, other in sorted(
            (link, colours[other], other) for other, link in links[node].items() if other not in seen
        ):
            seen.add(other)
            order.append(other)
    return order


def _peel(colours: _Colours, links: _Links) -> _Links:
    """Folds the leaves into their neighbours' colours, layer by layer. The centre of a tree remains, or the cycles."""
    core = {node: {other: link for other, link in links[node].items() if other != node} for node in colours}
    leaves = [node for node, others in core.items() if len(others) == 1]
    while leaves and len(core) > 2:
        folded = defaultdict(list)
        for leaf in leaves:
            (parent,) = core.pop(leaf)
            folded[parent].append(core[parent].pop(leaf) + colours[leaf])
        for parent, children in folded.items():
            colours[parent] = _mix(colours[parent], children)
        leaves = [parent for parent in folded if len(core[parent]) == 1]
    if len(core) == 2:
        colours |= _spread(colours, core)
    return core


def _spread(colours: _Colours, core: _Links) -> _Colours:
    return {
        node: _mix(colours[node], [link + colours[other] for other, link in others.items()])
        for node, others in core.items()
    }


def _distinguish(colours: _Colours, core: _Links) -> _Colours:
    """Gives each node of the cycles a colour of its own, as far as a bounded effort goes.

    Past that effort a tie may fall either way. Equal graphs may then get two hashes; different ones never get one.
    """
    rounds = 8 + _EFFORT // sum(map(len, core.values()))

    def refined(colours: _Colours) -> _Colours:
        nonlocal rounds
        known = 0
        while rounds > 0 and known < (known := len(set(colours.values()))) < len(core):
            colours = _spread(colours, core)
            rounds -= 1
        return colours

    colours = refined(colours)
    while rounds > 0 and (ties := [(n, colour) for colour, n in Counter(colours.values()).items() if n > 1]):
        tie = min(ties)[1]
        best: tuple[list[bytes], _Colours] | None = None
        for node in [node for node in core if colours[node] == tie]:
            trial = refined(colours | {node: _mix(tie, ())})
            rounds -= 1
            if rounds <= 0:
                return colours  # Which trials were made depends on the order of the input, so none counts.
            outcome = sorted(trial.values())
            if best is None or outcome < best[0]:
                best = outcome, trial
        assert best is not None
        colours = best[1]
    return colours
