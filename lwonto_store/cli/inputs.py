"""What a command reads: the store, operands, prefixes, and the options for reading files."""

from __future__ import annotations

import os
import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from lwonto_store.cli import terminal
from lwonto_store.cli.backend import Backend, FileOrGraph
from lwonto_store.errors import InputError, UnknownGraphError
from lwonto_store.files.options import FLAGS, ReadOptions
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.ntriples.document import Document

_PREFIX_DECLARATION = r"""(?x)
    \s* (?P<prefix> (?:[^\W\d][\w.-]*)? )
    \s* [:=]
    \s* <? (?P<iri> [A-Za-z][\w+.-]* : [^\s<>"{}|^`\\]* ) >? \s*
"""
_LIKE_A_PATH = r"[^:@]*(/[^:@]*|\.[A-Za-z]\w*)"
"""Has a slash or an extension, and is neither an IRI nor a revision."""


@contextmanager
def opened(arguments: Namespace) -> Iterator[Backend]:
    """The store that the command line names. Read input before and write output after, so that pipes can share it."""
    backend: Backend
    if arguments.server:
        from lwonto_store.cli.remote_backend import RemoteBackend

        backend = RemoteBackend(arguments.server)
    else:
        from lwonto_store.cli.local_backend import LocalBackend

        backend = LocalBackend(arguments.store)
    try:
        yield backend
    finally:
        backend.close()


def add_reading_options(parser: ArgumentParser) -> None:
    """Adds a flag for each of the `ReadOptions`, and `--prefix`."""
    group = parser.add_argument_group("reading files")
    for flag in FLAGS:
        if flag.type is bool:
            group.add_argument(flag.flag, dest=f"read_{flag.field}", action="store_true", help=flag.help)
        else:
            text = flag.help + ("" if flag.default is None else f" ({flag.default:,})")
            group.add_argument(flag.flag, dest=f"read_{flag.field}", type=flag.type, metavar=flag.metavar, help=text)
    add_prefix_option(parser)


def add_prefix_option(parser: ArgumentParser) -> None:
    """Adds `--prefix`, which `prefixes` reads."""
    parser.add_argument("--prefix", action="append", default=[], metavar="'ex: IRI'", help="declare a prefix")


def prefixes(arguments: Namespace) -> dict[str, str]:
    """The namespace of each prefix that the command line declares."""
    declared = {}
    for text in arguments.prefix:
        found = re.fullmatch(_PREFIX_DECLARATION, text)
        if not found:
            raise InputError(f"--prefix {text!r} is not a prefix declaration; write it as 'ex: http://example.org/'")
        declared[found["prefix"]] = found["iri"]
    return declared


class Inputs:
    """Reads the files of one command. Standard input can be read once."""

    def __init__(self, arguments: Namespace) -> None:
        self._arguments = arguments
        self._stdin_taken = False
        given = {flag.field: getattr(arguments, f"read_{flag.field}", None) for flag in FLAGS}
        self.options = ReadOptions(**{field: value for field, value in given.items() if value is not None})

    def source(self, path: str) -> str | bytes:
        """The path; or for `-`, all of standard input."""
        if path != "-":
            return path
        if self._stdin_taken:
            raise InputError("standard input (-) can stand for one input only; put the other in a file")
        self._stdin_taken = True
        return sys.stdin.buffer.read(self.options.max_bytes + 1)

    def text_options(self, path: str) -> ReadOptions:
        """The options for reading a file that is not an ontology, such as a list of terms."""
        options = self.options
        return ReadOptions(
            name=_name(path), encoding=options.encoding, max_bytes=options.max_bytes, lenient=options.lenient
        )

    def text(self, path: str) -> str:
        """The decoded text of a file."""
        from lwonto_store.files.decoding import read_text

        return read_text(self.source(path), self.text_options(path))

    def document(self, path: str) -> Document:
        """The triples of a file. Its imports are also sought in the store, and its warnings are shown."""
        from lwonto_store.files.read import read_document

        source = self.source(path)
        with step(f"Reading {_name(path)}"), opened(self._arguments) as backend:
            document = read_document(source, self.options._replace(name=_name(path), find_import=backend.find_import))
        for warning in document.warnings:
            terminal.warn(warning)
        return document

    def operand(self, text: str) -> FileOrGraph:
        """What an argument names: a file if there is one, else a stored graph, else a URL to fetch."""
        if text == "-" or is_file(text):
            return FileOrGraph(_name(text), self.document(text))
        if re.match("https?://", text, re.IGNORECASE):
            with opened(self._arguments) as backend:
                stored = backend.has(text) or ("@" in text and backend.has(text.rpartition("@")[0]))
            if not stored:
                return FileOrGraph(text, self.document(text))
        return FileOrGraph(text)

    def operands(self, texts: Sequence[str]) -> list[FileOrGraph]:
        """A file that is named twice is read once."""
        read: dict[str, FileOrGraph] = {}
        for text in texts:
            if text == "-" or text not in read:
                read[text] = self.operand(text)
        return [read[text] for text in texts]

    def triples(self, operand: FileOrGraph) -> Document:
        """The triples of an operand, whether it is a file or a stored graph."""
        with files_or_graphs([operand]), opened(self._arguments) as backend:
            return operand.document or backend.export(operand.name)


def is_file(text: str) -> bool:
    """Whether the path can be read as a file, as a pipe such as /dev/stdin also can."""
    return os.path.exists(text) and not os.path.isdir(text)


def _name(path: str) -> str:
    return "standard input" if path == "-" else path


@contextmanager
def files_or_graphs(operands: Sequence[FileOrGraph]) -> Iterator[None]:
    """Where a graph is unknown and its name looks like a file's, say that there is no such file either."""
    try:
        yield
    except UnknownGraphError as fault:
        names = [name for name, document in operands if document is None and name in str(fault)]
        paths = [name for name in names if re.fullmatch(_LIKE_A_PATH, name)]
        if not paths:
            raise
        raise UnknownGraphError("; ".join(map(_no_file, paths))) from None


def _no_file(path: str) -> str:
    from difflib import get_close_matches

    if os.path.isdir(path):
        return f"{path} is a folder; name a file in it, or use --store for a store"
    folder, name = os.path.split(path)
    close = get_close_matches(name, os.listdir(folder or ".") if os.path.isdir(folder or ".") else [], n=1)
    advice = f" (did you mean {os.path.join(folder, close[0])}?)" if close else ""
    return f"there is no file {path}{advice}, and no stored graph of that name"
