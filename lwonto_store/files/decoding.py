"""Reads the bytes of a source, decompresses them, and converts them from any encoding to UTF-8."""

from __future__ import annotations

import codecs
import io
import os
import re
from typing import IO, Any

from lwonto_store.errors import InputError, LimitError
from lwonto_store.files.options import ReadOptions

FileSource = str | os.PathLike[str] | bytes | IO[bytes]
"""A path, the content itself, or an open file."""

_CHUNK = 1 << 20
_FIRST_READ = 32 << 20
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_FILES = {
    b"PK\x03\x04": "a ZIP archive or a spreadsheet workbook; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document; save the sheet as CSV",
    b"%PDF-": "a PDF document",
    b"\x89PNG": "an image",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    b"$HDT": "an HDT file; convert it to N-Triples first",
}
_TAR_SIGNATURE_AT = 257
_NOT_CHARACTER_SETS = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined")


def name_of(source: object) -> str:
    """What messages call a source."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    name = getattr(source, "name", None)
    if name == "<stdin>":
        return "standard input"
    return name if isinstance(name, str) else "the input"


def line_at(data: bytes, offset: int) -> int:
    """The number of the line that holds this byte."""
    return data.count(b"\n", 0, offset) + 1


def read_text(source: FileSource, options: ReadOptions = ReadOptions()) -> str:  # noqa: B008
    """The text of a file however it was saved, with ``\\n`` for line ends."""
    name = options.name or name_of(source)
    data = to_utf8(read_bytes(source, name, options.max_bytes), name, options.encoding)
    return checked_text(data, name).replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(source: FileSource, name: str, max_bytes: int) -> bytes:
    """The content of a source, decompressed."""
    try:
        if isinstance(source, bytes | bytearray | memoryview):
            data = bytes(source)
        elif isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                _check_size(size, name, max_bytes)
                data = file.read() if size else _drain(file, name, max_bytes)
        elif hasattr(source, "read"):
            data = _drain(source, name, max_bytes)
        else:
            raise InputError(f"cannot read a {type(source).__name__}; give a path, bytes or an open file")
    except FileNotFoundError:
        raise InputError(f"{name}: no such file{_near_match(source)}") from None
    except IsADirectoryError:
        raise InputError(f"{name} is a folder; name a file in it") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name[:200]} cannot be read: {getattr(error, 'strerror', None) or error}") from None
    _check_size(len(data), name, max_bytes)
    # Twice, since a server may compress a file that is compressed already.
    return _decompressed(_decompressed(data, name, max_bytes), name, max_bytes)


def to_utf8(data: bytes, name: str, encoding: str | None = None) -> bytes:
    """The content in UTF-8. Its encoding is that of its byte order mark, else `encoding`, else its XML declaration.

    What is taken for UTF-8 is not checked here: that costs time, and a parser notices. See `checked_text`.
    """
    for start, kind in _BINARY_FILES.items():
        if data.startswith(start):
            raise InputError(f"{name} is {kind}")
    if data.startswith((b"ustar\0", b"ustar  \0"), _TAR_SIGNATURE_AT):
        raise InputError(f"{name} is a tar archive; unpack it first")
    if not data.startswith(codecs.BOM_UTF8):
        encoding = _wide_encoding(data) or encoding or declared_encoding(data)
        if encoding and _codec(encoding, name) != "utf-8":
            try:
                data = data.decode(encoding).encode()
            except UnicodeError as error:
                line = data[: getattr(error, "start", 0)].decode(encoding, "replace").count("\n") + 1
                raise InputError(f"{name}, line {line}: not valid {encoding}; save the file as UTF-8") from None
    return data.removeprefix(codecs.BOM_UTF8).removeprefix(codecs.BOM_UTF8)


def checked_text(data: bytes, name: str) -> str:
    """Decodes UTF-8, or raises an error with the line. A code page is never guessed, since that could change IRIs."""
    if b"\0" in data[:1024]:
        raise InputError(f"{name} is a binary file, not text")
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        raise InputError(
            f"{name}, line {line_at(data, error.start)}: byte 0x{data[error.start]:02X} is not UTF-8; "
            "save the file as UTF-8, or name its encoding, as in --encoding windows-1252"
        ) from None


def text_despite_faults(data: bytes, name: str) -> tuple[str, tuple[str, ...]]:
    """As `checked_text`, but each byte that is not UTF-8 becomes U+FFFD, and the error becomes a warning."""
    try:
        return checked_text(data, name), ()
    except InputError as error:
        if b"\0" in data[:1024]:
            raise
        return data.decode(errors="replace"), (f"{error}. Until then, each such byte is read as U+FFFD",)


def declared_encoding(data: bytes) -> str | None:
    """The one-byte or multi-byte encoding that an XML declaration names."""
    start = data[:4096].lstrip()
    found = start.startswith(b"<?xml") and re.match(rb"""<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)["']""", start)
    # A declaration that is legible as ASCII is not in UTF-16, whatever it says: an editor converted the file.
    return found[1].decode() if found and not re.match(rb"(?i)utf-?(16|32)|ucs|unicode", found[1]) else None


def _codec(encoding: str, name: str) -> str:
    try:
        codec = codecs.lookup(encoding).name
        if codec not in _NOT_CHARACTER_SETS:
            b"    ".decode(codec, "replace")  # This fails for a codec that gives no text, such as base64.
            return codec
    except (LookupError, ValueError):
        pass
    raise InputError(f"{name}: unknown encoding {encoding!r}; name another with --encoding, or save the file as UTF-8")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    zeros = tuple(byte == 0 for byte in data[:4])
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get(zeros)  # type: ignore[arg-type]


def _check_size(size: int, name: str, max_bytes: int) -> None:
    if size > max_bytes:
        raise LimitError(f"{name} is larger than the limit of {max_bytes:,} bytes; raise it with --max-bytes")


def _drain(file: IO[Any], name: str, max_bytes: int) -> bytes:
    content = io.BytesIO()
    while chunk := file.read(_CHUNK):
        if isinstance(chunk, str):
            # The text is decoded already; the mark keeps an XML declaration from saying otherwise.
            chunk = chunk.encode("utf-8" if content.tell() else "utf-8-sig")
        content.write(chunk)
        _check_size(content.tell(), name, max_bytes)
    return content.getvalue()


def _decompressed(data: bytes, name: str, max_bytes: int) -> bytes:
    if data.startswith(b"\x1f\x8b"):
        module = "gzip"
    elif data.startswith(b"BZh") and data[4:10] == b"1AY&SY":
        module = "bz2"
    elif data.startswith(b"\xfd7zXZ\0"):
        module = "lzma"
    else:
        return data
    unpack = __import__(module).open
    try:
        with unpack(io.BytesIO(data)) as file:
            content: bytes = file.read(min(_FIRST_READ, max_bytes))
            # Large content is measured before it is kept, so that a bomb is refused in little memory.
            size = len(content)
            while chunk := file.read(_CHUNK):
                size += len(chunk)
                _check_size(size, f"{name}, once decompressed,", max_bytes)
            if size > len(content):
                file.seek(0)
                content = file.read(size)
            return content
    except (LimitError, MemoryError):
        raise
    except Exception as error:  # Each of the three modules has errors of its own.
        raise InputError(
            f"{name} is a compressed file that is damaged or cut short ({error}); fetch it again"
        ) from None


def _near_match(source: object) -> str:
    import difflib

    folder, file = os.path.split(name_of(source))
    try:
        near = difflib.get_close_matches(file, os.listdir(folder or "."), 1, 0.8)
    except OSError:
        near = []
    return f"; did you mean {os.path.join(folder, near[0])}?" if near else ""
