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
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.around import STATES_AN_AXIOM, homes
from lwonto_store.ntriples.canonical import STEM
from lwonto_store.ntriples.chunks import Content

_PAIR = 9
"""Bytes: the home's key, then the letter and the key with which the component's labels start."""
_SOURCE = nt.one_of([OWL + "annotatedSource"])
_LABEL = re.compile(rb"_:[bm][0-9a-f]{28}(?=x)")


def pairs(text: bytes) -> bytes:
    """The pairs of some whole chunks, end to end."""
    found, settled = set(), set()
    for subject, _, source in nt.find_terms(text, _LABEL.pattern + nt.ANY, _SOURCE, nt.IRI):
        found.add(_pair(source, subject[:STEM]))
        settled.add(subject[:STEM])
    settled.update(value[:STEM] for _, _, value in nt.find_terms(text, nt.IRI, value=nt.BLANK))
    stems = {line[:STEM] for line in nt.find_lines(text, b"_:b" + nt.ANY)} - settled
    stems.update(line[:STEM] for line in nt.find_lines(text, nt.BLANK, STATES_AN_AXIOM))
    loose: dict[bytes, list[bytes]] = {stem: [] for stem in stems}
    for line in nt.split(text) if loose else ():
        if line[:STEM] in loose:
            loose[line[:STEM]].append(line)
    found.update(_pair(f"<{home}>".encode(), stem) for stem, lines in loose.items() for home in homes(lines))
    return b"".join(sorted(found))


def _pair(home: bytes, stem: bytes) -> bytes:
    return crc32(home).to_bytes(4) + stem[2:3] + bytes.fromhex(stem[3:11].decode())


def in_order(unsorted: bytes) -> bytes:
    """The index of these pairs."""
    return b"".join(sorted(unsorted[at : at + _PAIR] for at in range(0, len(unsorted), _PAIR)))


def around(content: Content, index: bytes, subjects: Collection[str]) -> bytes:
    """The lines about these IRIs, and those of the components that they point to or are a home of."""
    terms: dict[int, set[bytes]] = {}
    for term in (f"<{iri}>".encode() for iri in subjects):
        terms.setdefault(crc32(term), set()).add(term + b" ")
    own = content.starting(terms)
    starts = {label[:11] for label in _LABEL.findall(own)} if b"_:" in own else set()
    starts.update(b"_:%b%08x" % (kind, key) for home in terms for kind, key in _filed_at(index, home))
    components: dict[int, set[bytes]] = {}
    for start in starts:
        components.setdefault(int(start[3:], 16), set()).add(start)
    return own + content.starting(components)


def _filed_at(index: bytes, home: int) -> Iterator[tuple[bytes, int]]:
    start, places = home.to_bytes(4), range(0, len(index), _PAIR)
    for at in places[bisect_left(places, start, key=lambda at: index[at : at + 4]) :]:
        if index[at : at + 4] != start:
            return
        yield index[at + 4 : at + 5], int.from_bytes(index[at + 5 : at + _PAIR])
