"""Reads OWL/XML, functional syntax, Manchester syntax and OBO, through the libraries of the extras."""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
from importlib.util import find_spec

from lwonto_store.errors import InputError, MissingExtraError
from lwonto_store.files import formats
from lwonto_store.files.decoding import checked_text, line_at
from lwonto_store.files.mending import FileFault, settled
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.owl.functional_reader import read_functional
from lwonto_store.files.owl.manchester_reader import read_manchester
from lwonto_store.files.owl.owlxml_reader import read_owlxml
from lwonto_store.ntriples.document import Document
from lwonto_store.problems import clipped

__all__ = ["read_owl_text", "read_owlxml"]


def read_owl_text(data: bytes, syntax: str, name: str, base: str, options: ReadOptions) -> Document:
    """Reads ``functional``, ``manchester`` or ``obo``."""
    text = checked_text(data, name)
    if syntax == "functional":
        return read_functional(text, name, base, options)
    if syntax == "manchester":
        return read_manchester(text, name, base, options)
    return _converted(data, syntax, name, [], options)


def _converted(data: bytes, syntax: str, name: str, faults: list[FileFault], options: ReadOptions) -> Document:
    described = formats.by_name(syntax)
    missing = MissingExtraError(
        f"{name} is in {described.title}, which needs an extra: pip install 'lwonto-store[{described.extra}]'"
    )
    if find_spec("fastobo" if syntax == "obo" else "pyhornedowl") is None:
        raise missing
    if not options.lenient:
        settled(faults, name, False)
    command = [sys.executable, "-P", "-m", "lwonto_store.files.owl.parser_process", syntax]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
    done = subprocess.run(command, input=data, capture_output=True, env=environment, check=False)
    if done.returncode:
        last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        cause = last_words or "its expressions nest too deeply, or memory ran out"
        raise InputError(f"{name}: the parser of {described.title} gave up: {clipped(cause)}")
    first_line, _, ntriples = done.stdout.partition(b"\n")
    outcome = json.loads(first_line)
    if "missing" in outcome:
        raise missing
    if "error" in outcome:
        raise _explained(outcome["error"], data, name, described)
    warnings = settled(faults + [FileFault(*fault) for fault in outcome.get("faults", ())], name, options.lenient)
    if outcome["unmapped"]:
        counts = ", ".join(f"{count} with {kind}" for kind, count in outcome["unmapped"].items())
        warnings += (f"{name}: axioms that have no form in RDF were skipped: {counts}",)
    return Document(ntriples, outcome["prefixes"], warnings)


def _explained(message: str, data: bytes, name: str, syntax: formats.Format) -> InputError:
    """The library's errors are dumps of its own structures, with the place as an offset."""
    place = re.search(r"Byte(?:Position|Span)\((\d+)(?:\.\.(\d+))?\)+$", message)
    if not place:
        cause = message.removeprefix("Failed to open ontology: ")
        return InputError(f"{name}: not valid {syntax.title}: {clipped(cause)}")
    start = int(place[1])
    said = re.search(r'(?:ValidityError\(|message: )"((?:[^"\\]|\\.)*)"', message)
    found = data[start : int(place[2] or start + 60)].decode(errors="replace").strip().partition("\n")[0]
    if not found:
        cause = "the file ends too early; it may be cut short"
    elif said:
        cause = said[1] + (f" in {found}" if place[2] else "")
    else:
        cause = f"unexpected {found!r}"
    return InputError(f"{name}, line {line_at(data, start)}: not valid {syntax.title}: {clipped(cause)}")
