"""N-Triples lines: their blank nodes, and the form that Oxigraph gives their literals."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator

import pyoxigraph as ox

from lwonto_store.namespaces import OWL, XSD

# Literals and IRIs are matched only to be passed over: either may hold "_:".
_TOKEN = re.compile(rb'"(?:[^"\\]++|\\.)*+"|<[^<>\s]*>|(_:\S+)')
_TYPED = f'"^^<{XSD}'.encode()
_CARDINALITY = re.compile(
    rf'(\S+ <{re.escape(OWL)}(?:(?:min|max)(?:Qualified)?C|qualifiedC|c)ardinality> "\d+"\^\^<{re.escape(XSD)})'
    r"integer> \.".encode()
)


def split(text: bytes) -> list[bytes]:
    """The lines of N-Triples text, without their line ends."""
    return list(filter(None, text.split(b"\n")))


def decoded(text: bytes) -> list[str]:
    """As `split`, as strings. `str.splitlines` would also break a literal at a character such as U+2028."""
    return list(filter(None, text.decode().split("\n")))


def join(lines: Collection[bytes]) -> bytes:
    """The N-Triples text of these lines."""
    return b"\n".join(lines) + b"\n" if lines else b""


def triples(lines: Collection[bytes]) -> Iterator[ox.Triple]:
    """The parsed triples, with their blank node labels."""
    return (quad.triple for quad in ox.parse(join(lines), ox.RdfFormat.N_TRIPLES, lenient=True))


def of_triples(found: Iterable[ox.Triple]) -> list[bytes]:
    """One line for each triple."""
    return split(ox.serialize(found, format=ox.RdfFormat.N_TRIPLES) or b"")


def subject(line: bytes) -> bytes:
    """The first term of the line."""
    return line[: line.find(b" ")]


def subject_and_predicate(line: bytes) -> bytes:
    """The first two terms of the line, with the space between them."""
    return line[: line.find(b" ", line.find(b" ") + 1)]


def around_blank_nodes(line: bytes) -> list[bytes]:
    """The line in pieces, with its blank nodes at the odd places.

    >>> around_blank_nodes(b'_:a <urn:p> "_:b" .')
    [b'', b'_:a', b' <urn:p> "_:b" .']
    """
    start, predicate, rest = line.split(b" ", 2)
    if rest.startswith(b"<<("):
        pieces: list[bytes] = []
        done = 0
        for token in _TOKEN.finditer(line):
            if token[1]:
                pieces += line[done : token.start()], token[1]
                done = token.end()
        return [*pieces, line[done:]]
    if start.startswith(b"_"):
        if rest.startswith(b"_"):
            return [b"", start, b" %b " % predicate, rest[:-2], b" ."]
        return [b"", start, line[len(start) :]]
    return [line[: -len(rest)], rest[:-2], b" ."] if rest.startswith(b"_") else [line]


def blank_nodes(lines: Iterable[bytes]) -> set[bytes]:
    """The labels of the blank nodes in these lines, also of those inside triple terms."""
    return {node for line in lines if line.find(b"_:") >= 0 for node in around_blank_nodes(line)[1::2]}


def relabel(lines: Iterable[bytes], label: Callable[[bytes], bytes]) -> list[bytes]:
    """The lines with each blank node renamed."""
    result = []
    for line in lines:
        if line.find(b"_:") >= 0:
            pieces = around_blank_nodes(line)
            pieces[1::2] = map(label, pieces[1::2])
            line = b"".join(pieces)
        result.append(line)
    return result


def is_typed(line: bytes) -> bool:
    """Whether Oxigraph may rewrite the line's literal."""
    return line.find(_TYPED) >= 0


def as_indexed(lines: Collection[bytes]) -> list[bytes]:
    """The lines as Oxigraph gives them back, in order: 1.50 is 1.5, and an xsd:int is an xsd:integer."""
    objects = list({line.split(b" ", 2)[2] for line in lines if is_typed(line)})
    if not objects:
        return list(lines)
    # Oxigraph is asked, so that its rules need no copy here.
    scratch = ox.Store()
    numbered = join([b"<n:%d> <n:> %b" % pair for pair in enumerate(objects)])
    scratch.extend(ox.parse(numbered, ox.RdfFormat.N_TRIPLES, lenient=True))
    rewritten = {}
    for line in of_triples(quad.triple for quad in scratch):
        number, _, found = line.split(b" ", 2)
        rewritten[objects[int(number[3:-1])]] = found
    return [
        b"%b %b" % (subject_and_predicate(line), rewritten[line.split(b" ", 2)[2]]) if is_typed(line) else line
        for line in lines
    ]


def with_valid_cardinality(line: bytes) -> bytes:
    """Undoes Oxigraph's rewriting where OWL needs an xsd:nonNegativeInteger."""
    found = _CARDINALITY.fullmatch(line) if line.endswith(b"#integer> .") else None
    return found[1] + b"nonNegativeInteger> ." if found else line
