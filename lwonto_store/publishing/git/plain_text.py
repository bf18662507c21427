"""The three versions of a file as lines that git can merge, and git's own merge of them."""

from __future__ import annotations

import bz2
import codecs
import gzip
import lzma
import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, TypeVar

from lwonto_store.errors import LwontoError
from lwonto_store.publishing.git.program import merge_file
from lwonto_store.publishing.git.versions import unpacked

T = TypeVar("T")
_COMPRESSORS: dict[bytes, Callable[[bytes], bytes]] = {
    b"\x1f\x8b": partial(gzip.compress, compresslevel=6, mtime=0),
    b"BZ": bz2.compress,
    b"\xfd7": lzma.compress,
}
"""By the first two bytes of what they write."""
_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_FIRST_CHARACTER = re.compile("[\ufeff\t-~]")


class Wrapping(NamedTuple):
    """How a text is saved. Each of these is merged by itself, so that a change of it touches no line."""

    compress: Callable[[bytes], bytes] | None
    wide_encoding: str | None
    has_mark: bool
    line_end: bytes
    """That of most lines. The others stay as they are."""
    has_open_end: bool

    def around(self, text: bytes) -> bytes:
        """The content of the file, for a text that has these line endings already."""
        if self.has_open_end:
            text = text.removesuffix(b"\n").removesuffix(b"\r")
        if self.line_end == b"\r":
            text = text.replace(b"\n", b"\r")
        if self.has_mark:
            text = codecs.BOM_UTF8 + text
        if self.wide_encoding:
            text = text.decode(errors="replace").encode(self.wide_encoding)
        return self.compress(text) if self.compress else text

    def with_line_ends(self, text: bytes) -> bytes:
        """The text with these line endings, unless most of its lines have them. Git cannot merge by a CR alone."""
        wanted, found = b"\n" if self.line_end == b"\r" else self.line_end, _line_end_of(text)
        if found != wanted:
            text = text.replace(b"\r" if found == b"\r" else b"\r\n", b"\n").replace(b"\n", wanted)
        return text + wanted if _has_open_end(text) else text


def plain_texts(contents: Sequence[bytes], name: str) -> tuple[list[bytes], Wrapping]:
    """The ancestor's text, ours and theirs, all with the line endings of the merge; and how that is to be saved."""
    texts, wrappings = zip(*(_unwrapped(content, name) for content in contents), strict=True)
    wrapping = Wrapping(*map(changed_one, *wrappings)) if contents[0] else wrappings[1]
    return [wrapping.with_line_ends(text) for text in texts], wrapping


def changed_one(before: T, ours: T, theirs: T) -> T:
    """Ours, unless only theirs changed it."""
    return theirs if ours == before else ours


def merge_as_text(contents: Sequence[bytes], name: str, marker_size: int) -> tuple[bytes, bool]:
    """Git's merge, and whether it is clean. Where git would keep ours alone, both sides stand whole between markers."""
    try:
        texts, wrapping = plain_texts(contents, name)
        text, is_clean = merge_file(texts, f"--marker-size={marker_size}")
    except LwontoError:
        start, middle, end = (sign * marker_size for sign in (b"<", b"=", b">"))
        return b"%b ours\n%b\n%b\n%b\n%b theirs\n" % (start, contents[1], middle, contents[2], end), False
    return wrapping.around(text), is_clean


def _unwrapped(content: bytes, name: str) -> tuple[bytes, Wrapping]:
    text = unpacked(content, name)
    compress = None if text == content else _COMPRESSORS.get(content[:2])
    encoding = next((each for each in _WIDE if _FIRST_CHARACTER.match(text[:4].decode(each, "replace"))), None)
    if encoding:
        try:
            text = text.decode(encoding).encode()
        except UnicodeError:
            encoding = None
    has_mark, text = text.startswith(codecs.BOM_UTF8), text.removeprefix(codecs.BOM_UTF8)
    return text, Wrapping(compress, encoding, has_mark, _line_end_of(text), _has_open_end(text))


def _line_end_of(text: bytes) -> bytes:
    if b"\n" not in text and b"\r" in text:
        return b"\r"
    return b"\r\n" if 2 * text.count(b"\r\n") > text.count(b"\n") else b"\n"


def _has_open_end(text: bytes) -> bool:
    return bool(text) and not text.endswith((b"\n", b"\r"))
