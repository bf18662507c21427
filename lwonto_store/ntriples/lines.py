"""Takes lines of N-Triples apart, and finds them in a text. Other modules call this, and count no characters.

A line is ``subject predicate object .`` as pyoxigraph writes it, with single spaces and without its line break. Only
the object can hold a space. A function that takes many lines is there for a loop in which a call for each is too slow.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Any, AnyStr

import pyoxigraph as ox

from lwonto_store.namespaces import OWL, RDF, XSD
from lwonto_store.ntriples.nodes import Node, Triple, is_literal, written

Terms = Sequence[bytes]
"""A subject, a predicate and an object."""
Pair = tuple[Node, Node]

ANY = rb"[^ ]++"
IRI = rb"<(?!<)[^ ]++"
BLANK = rb"_:[^ ]++"
"""These three are patterns for `find_lines` and `find_terms`. `ANY` is for a subject or a predicate."""

_QUOTED = rb'"(?:[^"\\]++|\\.)*+"'
_TERM = _QUOTED + rb"[^ ]*|[^ \n]+"
# Literals and IRIs are matched only to be passed over: either may hold "_:".
_BLANK_NODE = re.compile(_QUOTED + rb"|<[^<>\s]*>|(_:\S+)")
_REIFYING = rf" <{re.escape(OWL)}annotated(Source|Property|Target)> (.+) \."
_TYPED = f'"^^<{XSD}'.encode()
_CARDINALITY = re.compile(
    rf'(\S+ <{re.escape(OWL)}(?:(?:min|max)(?:Qualified)?C|qualifiedC|c)ardinality> "\d+"\^\^<{re.escape(XSD)})'
    r"integer> \.".encode()
)


# From a text to its lines, and back.


def split(text: bytes) -> list[bytes]:
    """The lines of N-Triples text."""
    return list(filter(None, text.split(b"\n")))


def in_parts(text: bytes, size: int = 1 << 16) -> Iterator[bytes]:
    """The text in parts of whole lines. A loop over a part's lines is faster, since they stay in the cache."""
    start = 0
    while start < len(text):
        end = text.find(b"\n", start + size) + 1 or len(text)
        yield text[start:end]
        start = end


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


# The terms of a line.


def terms(line: AnyStr) -> list[AnyStr]:
    """The subject, the predicate and the object.

    >>> terms('<a:> <p:> "one > ."@en .')
    ['<a:>', '<p:>', '"one > ."@en']
    """
    if isinstance(line, bytes):
        return line[:-2].split(b" ", 2)
    return line[:-2].split(" ", 2)


def value(line: AnyStr) -> AnyStr:
    """The object."""
    return terms(line)[2]


def terms_of_each(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    """The `terms` of each line."""
    return (line[:-2].split(b" ", 2) for line in lines)


def decoded_terms(text: bytes) -> Iterator[list[str]]:
    """The `terms` of each distinct line of a text, as strings."""
    return (line[:-2].split(" ", 2) for line in dict.fromkeys(text.decode().split("\n")) if line)


def subject(line: AnyStr) -> AnyStr:
    """The first term of the line."""
    return line[: line.find(b" " if isinstance(line, bytes) else " ")]


def subject_and_predicate(line: bytes) -> bytes:
    """The first two terms of the line, with the space between them."""
    return line[: line.find(b" ", line.find(b" ") + 1)]


def predicate_iris(lines: Iterable[str]) -> set[str]:
    """The IRIs that are the predicates of these lines."""
    return {predicate[1:-1] for predicate in {line.split(" ", 2)[1] for line in lines}}


def by_subject(lines: Iterable[str]) -> dict[str, list[str]]:
    """The lines under their first term."""
    found: dict[str, list[str]] = {}
    for line in lines:
        found.setdefault(line[: line.find(" ")], []).append(line)
    return found


def by_predicate(lines: Iterable[str], predicates: Iterable[str]) -> tuple[dict[str, list[Pair]], list[str]]:
    """The subjects and objects of each of these predicates, as nodes; and the other lines."""
    pairs: dict[str, list[Pair]] = {f"<{iri}>": [] for iri in predicates}
    others = []
    for line in lines:
        subject, predicate, rest = line.split(" ", 2)
        if predicate in pairs:
            value = rest[1:-3] if rest[0] == "<" and rest[1] != "<" else rest[:-2]
            pairs[predicate].append((subject[1:-1] if subject[0] == "<" else subject, value))
        else:
            others.append(line)
    return {predicate[1:-1]: own for predicate, own in pairs.items()}, others


def triple_of(line: str) -> Triple:
    """The line as three nodes, so with no brackets around an IRI."""
    subject, predicate, value = line[:-2].split(" ", 2)
    return (
        subject[1:-1] if subject[0] == "<" else subject,
        predicate[1:-1],
        value[1:-1] if value[0] == "<" and value[1] != "<" else value,
    )


def bare_line_of(triple: Triple) -> str:
    """The line of three nodes."""
    subject, predicate, value = triple
    return f"{written(subject)} <{predicate}> {written(value)} ."


def line_of(triple: Triple) -> str:
    """As `bare_line_of`, with a line break."""
    subject, predicate, value = triple
    return f"{written(subject)} <{predicate}> {written(value)} .\n"


def tokens(triple_term: str) -> list[str]:
    """The brackets of a triple term and the terms inside it, at any depth and in order."""
    return re.findall(_TERM.decode(), triple_term)


# Searches of a text, which make no object for the lines that they pass over.


def one_of(iris: Iterable[str]) -> bytes:
    """The pattern of a term that is one of these IRIs."""
    return b"<(?:%b)>" % b"|".join(re.escape(iri.encode()) for iri in iris)


def find_lines(text: bytes, subject: bytes = ANY, predicate: bytes = ANY, value: bytes = b"") -> list[bytes]:
    """The lines whose subject, predicate and start of the object match these patterns, which may capture nothing.

    >>> find_lines(b"<a:> <p:> <b:> .\\n_:c <p:> <b:> .\\n", BLANK, one_of(["p:"]))
    [b'_:c <p:> <b:> .']
    """
    return _at_line_starts(b"((?:%b) (?:%b) (?:%b).*+)" % (subject, predicate, value), text)


def find_terms(text: bytes, subject: bytes = ANY, predicate: bytes = ANY, value: bytes = b".*") -> list[Terms]:
    """The `terms` of each line whose subject, predicate and whole object match these patterns."""
    return _at_line_starts(rb"(%b) (%b) (%b) \.(?!.)" % (subject, predicate, value), text)


def find_triples(text: bytes, predicates: Iterable[str], value: bytes = b"") -> list[Triple]:
    """The triples of these predicates whose subject is an IRI."""
    return [triple_of(line.decode()) for line in find_lines(text, IRI, one_of(predicates), value)]


def _at_line_starts(pattern: bytes, text: bytes) -> list[Any]:
    # A pattern that begins with the line break is searched for much faster than one that begins with ^.
    compiled = re.compile(b"\n" + pattern)
    first_line = text[: text.find(b"\n") + 1] or text
    return compiled.findall(b"\n" + first_line) + compiled.findall(text)


def containing(text: bytes, part: bytes) -> Iterator[bytes]:
    """The lines that hold these bytes anywhere, also inside a literal. This is the fastest search for what is rare."""
    end = 0
    while (at := text.find(part, end)) >= 0:
        if (end := text.find(b"\n", at)) < 0:
            end = len(text)
        yield text[text.rfind(b"\n", 0, at) + 1 : end]


def ontology_subjects(text: bytes) -> list[bytes]:
    """Each subject that is typed as an owl:Ontology."""
    ending = f" <{RDF}type> <{OWL}Ontology> .".encode()
    return [subject(line) for line in containing(text, ending) if line.endswith(ending)]


def iri_objects(*predicates: str) -> re.Pattern[bytes]:
    """A pattern whose `findall` gives each IRI that is an object of these predicates. It is as fast as `containing`."""
    return re.compile(rb" %b <([^<> ]+)> \.\n" % one_of(predicates))


def reified(text: str) -> dict[str, list[str]]:
    """The nodes that annotate each line. Each names its line by owl:annotatedSource and the two like it."""
    parts: dict[str, dict[str, str]] = {}
    for match in re.finditer(_REIFYING, text):
        start = match.start()
        parts.setdefault(text[text.rfind("\n", 0, start) + 1 : start], {})[match[1]] = match[2]
    found: dict[str, list[str]] = {}
    for node, own in parts.items():
        is_subject = " " not in node  # Otherwise the match lay inside an object.
        if is_subject and len(own) == 3 and not is_literal(own["Source"]):
            found.setdefault(f"{own['Source']} {own['Property']} {own['Target']} .", []).append(node)
    return found


# The blank nodes of a line.


def around_blank_nodes(line: bytes) -> list[bytes]:
    """The line in pieces, with its blank nodes at the odd places.

    >>> around_blank_nodes(b'_:a <urn:p> "_:b" .')
    [b'', b'_:a', b' <urn:p> "_:b" .']
    """
    start, predicate, rest = line.split(b" ", 2)
    if rest.startswith(b"<<("):
        pieces: list[bytes] = []
        done = 0
        for token in _BLANK_NODE.finditer(line):
            if token[1]:
                pieces += line[done : token.start()], token[1]
                done = token.end()
        return [*pieces, line[done:]]
    if start.startswith(b"_"):
        if rest.startswith(b"_"):
            return [b"", start, b" %b " % predicate, rest[:-2], b" ."]
        return [b"", start, line[len(start) :]]
    return [line[: -len(rest)], rest[:-2], b" ."] if rest.startswith(b"_") else [line]


def ground_and_cut(lines: Iterable[bytes]) -> tuple[list[bytes], list[list[bytes]]]:
    """The ground lines, which have no blank node; and each of the others as `around_blank_nodes` cuts it."""
    ground, cut = [], []
    for line in lines:
        if line.find(b"_:") < 0 or len(pieces := around_blank_nodes(line)) == 1:
            ground.append(line)
        else:
            cut.append(pieces)
    return ground, cut


def blank_nodes(lines: Iterable[bytes]) -> set[bytes]:
    """The blank nodes in these lines, also those inside triple terms."""
    return {node for line in lines if line.find(b"_:") >= 0 for node in around_blank_nodes(line)[1::2]}


def blank_objects(line: str) -> Sequence[str]:
    """The object if it is a blank node, or the blank nodes inside it if it is a triple term."""
    if " _:" not in line:
        return ()
    value = line[:-2].split(" ", 2)[2]
    if value.startswith("<<("):
        return [token for token in tokens(value) if token[0] == "_"]
    return (value,) if value[0] == "_" else ()


def may_have_blank_objects(lines: Iterable[str]) -> list[str]:
    """Those of the lines that have `blank_objects`, and perhaps some whose literal looks like one."""
    return [line for line in lines if " _:" in line]


def with_blank_objects(text: bytes) -> Iterator[bytes]:
    """As `may_have_blank_objects`, for a whole text."""
    return containing(text, b" _:")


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


def relabelled(text: bytes, stem: bytes = b"b") -> bytes:
    """The same triples with blank nodes numbered in order of appearance: parsers label them at random."""
    labels: dict[bytes, bytes] = {}

    def new_label(found: re.Match[bytes]) -> bytes:
        old = found[0]
        if not old.startswith(b"_:"):
            return old
        return labels.get(old) or labels.setdefault(old, b"_:%s%d" % (stem, len(labels) + 1))

    if b")>> .\n" in text:
        return re.sub(_TERM, new_label, text)
    # A subject starts its line, and an object ends it with no quote after it.
    return re.sub(rb'_:(?:(?<![^\n]_:)[^ ]+|(?<= _:)[^ "]++(?= \.\n))', new_label, text)


# The form that Oxigraph gives a typed literal.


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
