"""Finds the IRIs and language tags that are not valid, and what their author most likely meant."""

from __future__ import annotations

import re
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.problems import clipped, listed

_LONG_STRINGS = "|".join(rf"{q * 3}(?:[^{q}\\]++|\\.|{q}(?!{q}{q}))*+{q * 3}" for q in "\"'")
_TURTLE_STRING = rf"""{_LONG_STRINGS}|"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'"""
# Not every < starts an IRI: N3 has <=.
_TURTLE_TOKENS = rf"(?s)#[^\n]*|\\.|<<|(?:{_TURTLE_STRING})(?:@(?P<tag>[\w-]+))?|<(?!=\s)(?P<iri>[^<>\n]*)>"
_BLANK = "http://lwonto.invalid/blank/"
"""The OWL API, and so Protégé and ROBOT, may write a blank node's label as an IRI. It is parsed under this prefix."""


class FileFault(NamedTuple):
    """Something wrong in a file, and what lenient reading does about it."""

    line: int | None
    cause: str
    remedy: str
    skips: bool = True
    """Whether the remedy leaves something out. One that only reads it in another way does not."""

    def message(self, *, with_remedy: bool) -> str:
        """The fault as a line of a message."""
        place = f"line {self.line}: " if self.line else ""
        return place + clipped(self.cause, 200) + (f"; {self.remedy}" if with_remedy else "")


def raise_or_warn(faults: list[FileFault], name: str, lenient: bool) -> tuple[str, ...]:
    """Raises an error that lists the faults. If reading is lenient, gives a warning that lists them instead."""
    if not faults:
        return ()
    messages = [
        fault.message(with_remedy=lenient) for fault in sorted(dict.fromkeys(faults), key=lambda fault: fault.line or 0)
    ]
    if lenient:
        return (listed(name, messages, shown=200),)
    raise InputError(listed(name, messages, "Correct the file, or use --lenient to mend or skip what is wrong."))


def count_skipped(faults: list[FileFault]) -> int:
    """How many parts of the file the remedies leave out, for `Document.skipped`."""
    return sum(fault.skips for fault in set(faults))


def resolved(iri: str, base: str | None = None) -> str | None:
    """The absolute form of an IRI, or None if it is not valid."""
    try:
        return ox.NamedNode(iri).value
    except ValueError:
        if base is None or re.search(r"[<>\\]", iri):
            return None
    try:
        # Only pyoxigraph's parsers resolve an IRI against a base.
        quad = next(ox.parse(f"<{iri}> <a:b> <a:b> .", ox.RdfFormat.TURTLE, base_iri=base))
        return unbracketed(str(quad.subject))
    except (SyntaxError, ValueError):
        return None


def mended_iri(iri: str, base: str, line: int | None, faults: list[FileFault]) -> str:
    """The IRI if it is valid, else the same trimmed and percent-encoded, which is noted in `faults`."""
    if resolved(iri, base) is not None:
        return iri
    if iri.startswith("_:genid"):
        return _BLANK + re.sub("[^A-Za-z0-9]", "_", iri[2:])
    from urllib.parse import quote

    start, mark, fragment = iri.strip().partition("#")
    mended = re.sub(
        r'[\x00-\x20<>"{}|^`\\\[\]\x7f-\x9f\ue000-\uf8ff\ufff0-\uffff]|%(?![0-9A-Fa-f]{2})',
        lambda found: quote(found[0]),
        start + mark + fragment.replace("#", "%23"),
    )
    if resolved(mended, base) is None:
        mended = "urn:lwonto:invalid:" + quote(iri, safe="", errors="replace")
    hint = " (it holds a space)" if " " in iri else ""
    faults.append(FileFault(line, f"<{iri}> is not a valid IRI{hint}", f"read as <{mended}>", skips=False))
    return mended


def with_blank_nodes(ntriples: bytes) -> bytes:
    """The triples, with a blank node wherever `mended_iri` had to give an IRI for one."""
    stand_in = b"<" + re.escape(_BLANK.encode()) + rb"(\w+)>"
    return re.sub(rb"(?m)(?:^|(?<= )(?=\S+ \.$))" + stand_in, rb"_:\1", ntriples)


def mended_language(tag: str, line: int | None, faults: list[FileFault]) -> str:
    """The tag if it is valid; else one like it, or the empty string, which is noted in `faults`."""
    if _is_language(tag):
        return tag
    mended = tag.strip().replace("_", "-")
    mended = mended if _is_language(mended) else ""
    remedy = f"read as {mended!r}" if mended else "left out"
    faults.append(FileFault(line, f"{tag!r} is not a valid language tag", remedy, skips=not mended))
    return mended


def mended_text(text: str, base: str, faults: list[FileFault]) -> str:
    """Mends the IRIs and tags of Turtle."""
    line, counted = 1, 0

    def mend(found: re.Match[str]) -> str:
        nonlocal line, counted
        line, counted = line + text.count("\n", counted, found.end()), found.end()
        if tag := found["tag"]:
            if tag.endswith(("--ltr", "--rtl")):
                return found[0]
            mended = mended_language(tag, line, faults)
            string = found[0].removesuffix(f"@{tag}")
            return f"{string}@{mended}" if mended else string
        iri = found["iri"]
        if iri is None or re.search(r"\\[uU][0-9A-Fa-f]{4}", iri):
            return found[0]
        return f"<{mended_iri(iri, base, line, faults)}>"

    return re.sub(_TURTLE_TOKENS, mend, text)


def _is_language(tag: str) -> bool:
    try:
        ox.Literal("", language=tag)
    except ValueError:
        return False
    return True
