"""Makes XML safe and plain for the RDF and OWL parsers, which take only part of XML and check little of it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pyexpat import ErrorString, ExpatError, ParserCreate, XMLParserType
from typing import NamedTuple

from lwonto_store.errors import InputError, LimitError
from lwonto_store.files.decoding import checked_text, line_at
from lwonto_store.files.nesting import too_deep
from lwonto_store.files.options import ReadOptions

ELEMENTS_PER_LEVEL = 20
"""Elements may nest this many times deeper than brackets: RDF/XML nests two for each member of a list."""
_PREDEFINED = ("lt", "gt", "amp", "quot", "apos")
_REFERENCE = r"&([^\s&;#<]+);"
_BROKEN_ATTRIBUTE = re.compile(rb"""<(?![!?])(?:[^"'>]++|"[^"\n\t\r]*+"|'[^'\n\t\r]*+')*+["']""")
# These are error codes of expat.
_ENDS_EARLY = (3, 5, 6, 20)
_AFTER_THE_ROOT = 9
_AMPLIFIED = 43

ElementEdit = Callable[[str, dict[str, str], int, int], None]
"""Given an element's name, attributes, depth and line, changes the attributes in place."""


class Xml(NamedTuple):
    """A document whose prolog is known and whose entities are within the limit."""

    data: bytes
    """With no XML declaration but one of UTF-8, and with its lines as they were."""
    root: str
    attributes: dict[str, str]
    root_offset: int
    has_doctype: bool
    entities: dict[str, str] | None
    """The text of the entities in use; None if the DOCTYPE does more than abbreviate."""


class _RootFound(Exception):
    pass


def opened(data: bytes, name: str, options: ReadOptions) -> Xml:
    """Reads up to the root element. Nothing outside the document is ever read."""
    declaration = re.match(rb"\s*<\?xml\s[^>]*>", data)
    if declaration and not re.fullmatch(rb"""<\?xml version=.1\.0.( encoding=.(?i:utf-8).)? ?\?>""", declaration[0]):
        data = b"\n" * declaration[0].count(b"\n") + data[declaration.end() :]
    parser = ParserCreate("utf-8")
    declared: dict[str, str | None] = {}
    roots: list[tuple[str, dict[str, str], int]] = []

    def declare(entity: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if not is_parameter:
            declared.setdefault(entity, value)

    def start(element: str, attributes: dict[str, str]) -> None:
        roots.append((element, attributes, parser.CurrentByteIndex))
        raise _RootFound

    parser.EntityDeclHandler, parser.StartElementHandler = declare, start
    with suppress(_RootFound):
        feed(parser, data, name)
    root, attributes, offset = roots[0]
    if data.find(b"<!DOCTYPE", 0, offset) < 0:
        return Xml(data, root, attributes, offset, False, {})
    entities = _entities_in_use(data, offset, declared, name, options.max_entity_bytes)
    return Xml(data, root, attributes, offset, True, None if data.find(b"<!ATTLIST", 0, offset) >= 0 else entities)


def without_rewriting(xml: Xml, options: ReadOptions) -> bytes | None:
    """The document for a parser that checks that tags match, or None if it needs `rewritten`. This is cheap.

    Such a parser misses only elements still open at the end. There are none if the document ends with the end tag
    of its root and no other element has that name.
    """
    data, root = xml.data, xml.root.encode()
    end = data.rfind(b"</" + root)
    if (
        xml.entities is None
        or end < 0
        or not re.fullmatch(rb"\s*>(?:\s|<!--(?:[^-]|-[^-])*+-->)*+", data[end + len(root) + 2 :])
        or occurs(b"<" + root, data, root[-1:], xml.root_offset + 1)
        or occurs(b"<!ENTITY", data, b"Y", xml.root_offset)
        or _seems_deeper(data, options.max_depth * ELEMENTS_PER_LEVEL // 2)
    ):
        return None
    if not xml.has_doctype:
        return data
    entities = "".join(f'<!ENTITY {entity} "{text}">' for entity, text in xml.entities.items())
    return b"".join((f"<!DOCTYPE {xml.root} [{entities}]>".encode(), memoryview(data)[xml.root_offset :]))


def rewritten(xml: Xml, name: str, options: ReadOptions, edit: ElementEdit) -> bytes:
    """The document checked in full, with no DOCTYPE, comment or CDATA, and each element on its old line."""
    parser = ParserCreate("utf-8")
    parser.buffer_text = True
    pieces: list[str] = []
    texts: list[str] = []
    line, depth, room = 1, 0, 2 * len(xml.data) + options.max_entity_bytes
    deepest = options.max_depth * ELEMENTS_PER_LEVEL

    def flush() -> None:
        nonlocal line
        text = "".join(texts)
        texts.clear()
        line += text.count("\n")
        pieces.append(escaped(text))

    def start(element: str, attributes: dict[str, str]) -> None:
        nonlocal line, depth, room
        flush()
        here = parser.CurrentLineNumber
        if depth >= deepest:
            raise too_deep(f"{name}, line {here}", deepest)
        # A DOCTYPE can give each element long attributes by default.
        room -= sum(map(len, attributes.values()))
        if room < 0:
            raise _too_much_text(name, options.max_entity_bytes)
        edit(element, attributes, depth, here)
        written = "".join(f" {key}={quoted(value)}" for key, value in attributes.items())
        pieces.append(f"<{element}" + "\n" * (here - line) + f"{written}>")
        line, depth = max(line, here), depth + 1

    def end(element: str) -> None:
        nonlocal depth
        flush()
        pieces.append(f"</{element}>")
        depth -= 1

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, texts.append
    feed(parser, xml.data, name)
    return "".join(pieces).encode()


def occurs(text: bytes, data: bytes, rare: bytes, start: int = 0) -> bool:
    """Whether the text is in the data from `start` on, given a byte of it that is likely to be rare there.

    A search for one byte is ten times as fast as one for several. It is given up if the byte proves common.
    """
    before, misses = text.index(rare), 0
    while misses < 16 + (start >> 10):
        if (at := data.find(rare, start + before) - before) < start:
            return False
        if data.startswith(text, at):
            return True
        start, misses = at + 1, misses + 1
    return data.find(text, start) >= 0


def has_break_in_attribute(data: bytes) -> bool:
    """Whether an attribute may hold a line break or a tab, which XML reads as a space.

    An attribute cannot hold `<`, so the breaks that stand just before a tag are passed over, and most do.
    """
    for blank in (b"\n", b"\t", b"\r"):
        before_text, at = re.compile(blank + rb" *+(?![<\n\t\r])"), data.find(blank)
        while at >= 0 and (found := before_text.search(data, at)):
            if _BROKEN_ATTRIBUTE.match(data, max(data.rfind(b"<", 0, found.start()), 0)):
                return True
            at = data.find(b"<", found.end())
    return False


def escaped(text: str) -> str:
    """Text as the content of an element."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def quoted(text: str) -> str:
    """Text as the value of an attribute."""
    return '"' + escaped(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;") + '"'


def feed(parser: XMLParserType, data: bytes, name: str) -> None:
    """Parses a whole document. InputError if it is not well formed."""
    try:
        parser.Parse(data, True)
    except ExpatError as error:
        place = f"{name}, line {error.lineno}"
        if error.code == _AFTER_THE_ROOT or (error.code in _ENDS_EARLY and _is_whole(data[: parser.ErrorByteIndex])):
            raise InputError(f"{place}: bad XML: there is text after the end of the root element; remove it") from None
        if error.code in _ENDS_EARLY:
            raise InputError(f"{place}: the XML ends too early; the file is cut short, so fetch it again") from None
        if error.code == _AMPLIFIED:
            raise LimitError(f"{place}: XML entities expand past the limit of 100 times the file's size") from None
        checked_text(data, name)
        raise InputError(f"{place}, column {error.offset + 1}: bad XML: {ErrorString(error.code)}") from None


def _is_whole(data: bytes) -> bool:
    try:
        ParserCreate("utf-8").Parse(data, True)
    except ExpatError:
        return False
    return True


def _entities_in_use(
    data: bytes, offset: int, declared: dict[str, str | None], name: str, limit: int
) -> dict[str, str] | None:
    """Measures the entities before any is expanded."""
    pattern = rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|" + _REFERENCE.encode()
    counts = Counter(re.compile(_REFERENCE.encode()).findall(data, offset))
    if any(
        declared.get(entity := each.decode(errors="replace")) is None and entity not in _PREDEFINED for each in counts
    ):
        counts = Counter(filter(None, re.compile(pattern, re.S).findall(data, offset)))
    uses = {each.decode(errors="replace"): count for each, count in counts.items()}
    sizes, order, entered = dict.fromkeys(_PREDEFINED, 0), [], set()
    pending = list(uses)
    while pending:
        entity = pending[-1]
        if entity in sizes:
            pending.pop()
            continue
        value = declared.get(entity)
        inner = re.findall(_REFERENCE, value or "")
        unmeasured = [each for each in inner if each not in sizes]
        if value is None or (unmeasured and entity in entered):
            if entity not in declared:
                cause = "is not declared"
            else:
                cause = "refers to itself" if value else "is external, and so is never read"
            line = line_at(data, data.find(f"&{entity};".encode()))
            raise InputError(f"{name}, line {line}: the XML entity &{entity}; {cause}")
        entered.add(entity)
        pending.extend(unmeasured)
        if not unmeasured:
            sizes[entity] = min(len(value) + sum(sizes[each] for each in inner), limit + 1)
            order.append(entity)
    if max(sum(sizes.values()), sum(sizes[entity] * count for entity, count in uses.items())) > limit:
        raise _too_much_text(name, limit)
    texts: dict[str, str] = {}
    for entity in order:
        texts[entity] = re.sub(_REFERENCE, lambda found: texts.get(found[1], "&"), declared[entity] or "")
    return None if any(re.search(r"""[<>&"'\s]""", text) for text in texts.values()) else texts


def _too_much_text(name: str, limit: int) -> LimitError:
    return LimitError(
        f"{name}: XML entities expand past the limit of {limit:,} bytes; raise it with --max-entity-bytes"
    )


def _seems_deeper(data: bytes, limit: int) -> bool:
    """Estimates the depth from a sixteenth of the text. The parser survives any depth, but slows with it."""
    depth = 0
    for start in range(0, len(data), 1 << 15):
        sample = data[start : start + (1 << 11)]
        closed = 2 * sample.count(b"</") + sample.count(b"/>") + sample.count(b"<!")
        if (depth := depth + 16 * (sample.count(b"<") - closed)) > limit:
            return True
    return False
