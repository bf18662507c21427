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


class FileEncoding(NamedTuple):
    """How a text is saved. Each field is merged by itself, so that a change of encoding touches no line."""

    compress: Callable[[bytes], bytes] | None
    wide_encoding: str | None
    has_bom: bool
    line_end: bytes
    """That of most lines. The others stay as they are."""
    lacks_final_newline: bool

    def encode(self, text: bytes) -> bytes:
        """The content of the file, for a text that has these line endings already."""
        if self.lacks_final_newline:
            text = text.removesuffix(b"\n").removesuffix(b"\r")
        if self.line_end == b"\r":
            text = text.replace(b"\n", b"\r")
        if self.has_bom:
            text = codecs.BOM_UTF8 + text
        if self.wide_encoding:
            text = text.decode(errors="replace").encode(self.wide_encoding)
        return self.compress(text) if self.compress else text

    def with_line_ends(self, text: bytes) -> bytes:
        """The text with these line endings, unless most of its lines have them. Git cannot merge by a CR alone."""
        wanted, found = b"\n" if self.line_end == b"\r" else self.line_end, _line_end_of(text)
        if found != wanted:
            text = text.replace(b"\r" if found == b"\r" else b"\r\n", b"\n").replace(b"\n", wanted)
        return text + wanted if _lacks_final_newline(text) else text


def plain_texts(contents: Sequence[bytes], name: str) -> tuple[list[bytes], FileEncoding]:
    """The ancestor's text, ours and theirs, all with the line endings of the merge; and how that is to be saved."""
    texts, encodings = zip(*(_decoded(content, name) for content in contents), strict=True)
    saved_as = FileEncoding(*map(merged_value, *encodings)) if contents[0] else encodings[1]
    return [saved_as.with_line_ends(text) for text in texts], saved_as


def merged_value(before: T, ours: T, theirs: T) -> T:
    """The three-way merge of one value: ours, unless only theirs changed it."""
    return theirs if ours == before else ours


def merge_as_text(contents: Sequence[bytes], name: str, marker_size: int) -> tuple[bytes, bool]:
    """Git's merge, and whether it is clean. Where git would keep ours alone, both sides stand whole between markers."""
    try:
        texts, saved_as = plain_texts(contents, name)
        text, is_clean = merge_file(texts, f"--marker-size={marker_size}")
    except LwontoError:
        start, middle, end = (sign * marker_size for sign in (b"<", b"=", b">"))
        return b"%b ours\n%b\n%b\n%b\n%b theirs\n" % (start, contents[1], middle, contents[2], end), False
    return saved_as.encode(text), is_clean


def _decoded(content: bytes, name: str) -> tuple[bytes, FileEncoding]:
    text = unpacked(content, name)
    compress = None if text == content else _COMPRESSORS.get(content[:2])
    encoding = next((each for each in _WIDE if _FIRST_CHARACTER.match(text[:4].decode(each, "replace"))), None)
    if encoding:
        try:
            text = text.decode(encoding).encode()
        except UnicodeError:
            encoding = None
    has_bom, text = text.startswith(codecs.BOM_UTF8), text.removeprefix(codecs.BOM_UTF8)
    return text, FileEncoding(compress, encoding, has_bom, _line_end_of(text), _lacks_final_newline(text))


def _line_end_of(text: bytes) -> bytes:
    if b"\n" not in text and b"\r" in text:
        return b"\r"
    return b"\r\n" if 2 * text.count(b"\r\n") > text.count(b"\n") else b"\n"


def _lacks_final_newline(text: bytes) -> bool:
    return bool(text) and not text.endswith((b"\n", b"\r"))
