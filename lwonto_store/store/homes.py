"""Finds what a stored revision says of some terms, with their blank nodes, by reading only the chunks that hold it.

The blank nodes that a term points to lie in its own chunk. The others, such as the node that annotates one of its
axioms, lie anywhere. An index has a pair for each of those: the key of a home of its component, and its own key.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Collection, Iterator
from zlib import crc32

from lwonto_store.namespaces import OWL
from lwonto_store.ntriples.canonical import STEM
from lwonto_store.ntriples.document import find_lines
from lwonto_store.results.around import OWN_AXIOM, homes
from lwonto_store.store.revision_content import Content

_PAIR = 8
_ANNOTATING = re.compile(rb" <%bannotatedSource> (<[^<> ]+>) \.\n" % OWL.encode())
_LABEL = re.compile(rb"_:[bm][0-9a-f]{28}(?=x)")
_SPREAD = re.compile(rb"_:m([0-9a-f]{8})[0-9a-f]{20}x")


def pairs(text: bytes) -> bytes:
    """The pairs of some whole chunks, end to end."""
    found, settled = set(), set()
    for match in _ANNOTATING.finditer(text):
        start = text.rfind(b"\n", 0, match.start()) + 1
        if _LABEL.match(text, start):
            found.add(_pair(match[1], stem := text[start : start + STEM]))
            settled.add(stem)
    settled.update(re.findall(rb"\n<[^ ]+ [^ ]+ (_:.{29})", b"\n" + text))
    stems = set(re.findall(rb"\n(_:b.{28})", b"\n" + text)) - settled
    stems.update(line[:STEM] for line in find_lines(OWN_AXIOM.pattern, text))
    loose: dict[bytes, list[bytes]] = {stem: [] for stem in stems}
    for line in text.split(b"\n") if loose else ():
        if line[:STEM] in loose:
            loose[line[:STEM]].append(line)
    found.update(_pair(f"<{home}>".encode(), stem) for stem, lines in loose.items() for home in homes(lines))
    return b"".join(sorted(found))


def _pair(home: bytes, stem: bytes) -> bytes:
    return crc32(home).to_bytes(4) + bytes.fromhex(stem[3:11].decode())


def in_order(unsorted: bytes) -> bytes:
    """The index of these pairs."""
    return b"".join(sorted(unsorted[at : at + _PAIR] for at in range(0, len(unsorted), _PAIR)))


def around(content: Content, index: bytes, subjects: Collection[str]) -> bytes:
    """The lines about these IRIs, and those of the components that they point to or are a home of."""
    terms = [f"<{iri}>".encode() for iri in subjects]
    wanted: dict[int, set[bytes]] = {}
    for term in terms:
        wanted.setdefault(key := crc32(term), set()).update((b"%b " % term, b"_:b%08x" % key))
        for other in _keys_at(index, key):
            wanted.setdefault(other, set()).update((b"_:b%08x" % other, b"_:m%08x" % other))
    found = content.starting(wanted)
    spread = {int(key, 16): {b"_:m%b" % key} for key in _SPREAD.findall(found)} if b"_:m" in found else {}
    return found + content.starting({key: starts - wanted.get(key, set()) for key, starts in spread.items()})


def _keys_at(index: bytes, home: int) -> Iterator[int]:
    start, places = home.to_bytes(4), range(0, len(index), _PAIR)
    for at in places[bisect_left(places, start, key=lambda at: index[at : at + 4]) :]:
        if index[at : at + 4] != start:
            return
        yield int.from_bytes(index[at + 4 : at + _PAIR])
