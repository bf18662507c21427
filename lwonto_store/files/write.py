"""Writes a document in any syntax, as bytes or to a file.

A temporary file that a killed writer left is removed only where the file system has POSIX locks.
"""

from __future__ import annotations

import os
import re
import stat
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO

from lwonto_store.errors import InputError
from lwonto_store.files import formats
from lwonto_store.namespaces import LW
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import relabelled

Warn = Callable[[str], None]
_AXIOM_SYNTAXES = ("obo", "obographs", "functional", "owlxml", "manchester")
_DIVIDING = ("obo", "obographs", "functional")
"""Their writers number the few blank nodes that are left once the plain classes are taken out."""
_PUNNED_LINK = re.compile(rf"<{LW}(?:annotationDomain|annotationRange|subAnnotationPropertyOf)>".encode())
_DRAFT = re.compile(r"\.lwonto-[0-9a-f]{12}\.tmp")


def write_document(document: Document, format: str = "turtle", *, warn: Warn | None = None) -> bytes:
    """The document in a syntax; the same bytes each time.

    OBO and the syntaxes of OWL hold axioms, not any triple. What they cannot hold is passed to `warn`, by
    default `warnings.warn`, and counted in a comment in the output.
    """
    syntax = formats.by_name(format)
    if not syntax.writable:
        raise InputError(f"{syntax.title} can be read but not written; use one of {', '.join(formats.WRITABLE)}")
    warn = warn or warnings.warn
    for warning in document.unrecorded():
        warn(warning)
    if syntax.name not in _AXIOM_SYNTAXES and (punned := _PUNNED_LINK.findall(document.ntriples)):
        warn(
            f"{syntax.title}: RDF has no triple for the domain, range or parent of an annotation property that is an "
            f"object or data property too. Other tools will not read those written with {punned[0].decode()}; "
            "functional syntax holds them"
        )
    if syntax.name in ("turtle", "trig", "n3"):
        from lwonto_store.files.rdf.turtle_writer import write_turtle

        if syntax.name == "n3":
            _refuse_triple_terms(document, syntax)
        return write_turtle(document)
    if syntax.name == "rdfxml":
        from lwonto_store.files.rdf.rdfxml_writer import write_rdfxml

        _refuse_triple_terms(document, syntax)
        return write_rdfxml(document)
    if syntax.name not in _DIVIDING:
        lines = dict.fromkeys(relabelled(document.ntriples).split(b"\n"))
        lines.pop(b"", None)
        document = document._replace(ntriples=b"\n".join([*lines, b""]))
    if syntax.name in ("ntriples", "nquads"):
        return document.ntriples
    _refuse_triple_terms(document, syntax)
    if syntax.name == "jsonld":
        from lwonto_store.files.rdf.jsonld_writer import write_jsonld

        return write_jsonld(document)
    if syntax.name == "obographs":
        from lwonto_store.files.obo.graphs_writer import write_graphs_json

        return write_graphs_json(document, warn)
    has_null = b"\\u0000" in document.ntriples and b"\\u0000" in document.ntriples.replace(b"\\\\", b"")
    if has_null and syntax.name != "owlxml":
        raise InputError(f"{syntax.title} cannot hold the character U+0000, which a literal has; write Turtle")
    if syntax.name == "obo":
        from lwonto_store.files.obo.obo_writer import write_obo

        return write_obo(document, warn)
    from lwonto_store.files.owl.owl_writer import write_owl

    return write_owl(document, syntax, warn)


def write_file(
    document: Document, path: str | os.PathLike[str], format: str | None = None, *, warn: Warn | None = None
) -> None:
    """Writes the document in the syntax that `format` or else the extension names; ``.gz`` compresses it."""
    write_bytes(write_document(document, format_for(path, format), warn=warn), path)


def format_for(path: str | os.PathLike[str], format: str | None = None) -> str:
    """The name of the syntax in which `write_file` writes to this path. With no extension it is Turtle."""
    if format is not None:
        return formats.by_name(format).name
    if found := formats.by_extension(path):
        return found.name
    extension = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]
    if not extension:
        return "turtle"
    known = ", ".join(each.extension for each in formats.FORMATS if each.writable)
    raise InputError(f"{path}: the extension {extension} names no syntax; use one of {known}, or give --format")


def write_bytes(content: bytes, path: str | os.PathLike[str]) -> None:
    """Replaces a file in one step, so that a failure leaves the old one. Devices and pipes are written in place."""
    name = os.fspath(path)
    if name.lower().endswith(".gz"):
        import gzip

        content = gzip.compress(content, 6, mtime=0)
    try:
        mode = os.stat(name).st_mode if os.path.exists(name) else None
        # /dev/stdout may lead to a regular file that the shell holds open, perhaps to append to it.
        is_stream = os.path.abspath(name).startswith(("/dev/std", "/dev/fd/", "/proc/"))
        if is_stream or (mode is not None and not stat.S_ISREG(mode)):
            with open(name, "ab") as file:
                file.write(content)
        elif mode is not None and not os.access(name, os.W_OK):
            raise InputError(f"{name} cannot be written: it is read-only")
        else:
            _replace(os.path.realpath(name), content, mode)
    except BrokenPipeError:
        raise
    except FileNotFoundError:
        raise InputError(f"{name} cannot be written: there is no folder {os.path.dirname(name)}") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{name} cannot be written: {getattr(error, 'strerror', None) or error}") from None


def _replace(path: str, content: bytes, mode: int | None) -> None:
    folder = os.path.dirname(path)
    _remove_dead_drafts(folder)
    with _new_draft(folder) as file:
        try:
            if mode is not None:
                os.chmod(file.name, stat.S_IMODE(mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
            if os.name != "posix":
                file.close()  # Windows renames no open file. Elsewhere the lock must last until the draft is gone.
            os.replace(file.name, path)
        except BaseException:
            with suppress(OSError):
                file.close()
            with suppress(OSError):
                os.unlink(file.name)
            raise


def _new_draft(folder: str) -> BinaryIO:
    """An empty file whose lock shows that its writer is alive."""
    while True:
        file = open(os.path.join(folder, f".lwonto-{os.urandom(6).hex()}.tmp"), "xb")  # noqa: SIM115
        # Until it is locked, another process can take it for a dead one and remove it.
        with suppress(BlockingIOError):
            take_lock(file.fileno())
            if os.path.exists(file.name):
                return file
        file.close()


def _remove_dead_drafts(folder: str) -> None:
    """Removes what killed writers left: the plain files that have a draft's name and that nobody has locked."""
    names: list[str] = []
    with suppress(OSError):
        names = os.listdir(folder)
    for name in filter(_DRAFT.fullmatch, names):
        draft = os.path.join(folder, name)
        with suppress(OSError):
            if stat.S_ISREG(os.lstat(draft).st_mode):
                with open(draft, "r+b") as file:
                    if take_lock(file.fileno()):
                        os.unlink(draft)


def take_lock(descriptor: int) -> bool:
    """Locks an open file or folder until it is closed or the process dies. False if the file system has no locks.

    Raises `BlockingIOError` if another has the lock.
    """
    if os.name != "posix":
        return False
    import fcntl

    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise
    except OSError:
        return False
    return True


def _refuse_triple_terms(document: Document, syntax: formats.Format) -> None:
    if b")>> .\n" in document.ntriples:
        raise InputError(f"{syntax.title} cannot hold the triple terms of this graph; write Turtle or N-Triples")
