"""The three versions of a file as lines that git can merge, and git's own merge of them."""

from __future__ import annotations

import codecs
import gzip
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from lwonto_store.errors import LwontoError
from lwonto_store.publishing.git.program import merge_file
from lwonto_store.publishing.git.versions import GZIP, unpacked

T = TypeVar("T")
_WIDE = {codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


class Wrapping(NamedTuple):
    """How a text is saved. Each of these is merged by itself, so that a change of it touches no line."""

    is_gzipped: bool
    wide_encoding: str | None
    has_mark: bool
    has_crlf: bool
    """Whether most lines end so. The others stay as they are."""
    has_open_end: bool

    def around(self, text: bytes) -> bytes:
        """The content of the file, for a text that has these line endings already."""
        if self.has_open_end:
            text = text.removesuffix(b"\n").removesuffix(b"\r")
        if self.has_mark:
            text = codecs.BOM_UTF8 + text
        if self.wide_encoding:
            text = text.decode(errors="replace").encode(self.wide_encoding)
        return gzip.compress(text, 6, mtime=0) if self.is_gzipped else text

    def with_line_ends(self, text: bytes) -> bytes:
        """The text with these line endings, unless most of its lines have them."""
        if _has_crlf(text) != self.has_crlf:
            text = text.replace(b"\r\n", b"\n").replace(b"\n", self._line_end)
        return text + self._line_end if _has_open_end(text) else text

    @property
    def _line_end(self) -> bytes:
        return b"\r\n" if self.has_crlf else b"\n"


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
    if encoding := _WIDE.get(text[:2]):
        try:
            text = text.decode(encoding).encode()
        except UnicodeError:
            encoding = None
    has_mark, text = text.startswith(codecs.BOM_UTF8), text.removeprefix(codecs.BOM_UTF8)
    return text, Wrapping(content.startswith(GZIP), encoding, has_mark, _has_crlf(text), _has_open_end(text))


def _has_crlf(text: bytes) -> bool:
    return 2 * text.count(b"\r\n") > text.count(b"\n")


def _has_open_end(text: bytes) -> bool:
    return bool(text) and not text.endswith(b"\n")
