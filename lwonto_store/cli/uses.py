"""The uses that `impact` and `migrate` take on the command line, and where a migration is written."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from lwonto_store.cli import terminal
from lwonto_store.cli.backend import Backend, FileOrGraph, VerbCall
from lwonto_store.cli.inputs import Inputs, files_or_graphs, is_file
from lwonto_store.errors import InputError

if TYPE_CHECKING:
    from lwonto_store.ntriples.document import Document
    from lwonto_store.publishing.impact.inputs import Given


def with_uses(call: VerbCall, inputs: Inputs, backend: Backend) -> VerbCall:
    """The call with uses in place of their names. Each is read only when its turn comes, so that it may fail alone."""
    parameter = next((each for each in call.verb.parameters if each.kind == "uses"), None)
    if parameter is None:
        return call
    from lwonto_store.publishing.impact.inputs import all_stored
    from lwonto_store.store.graph_names import expand

    releases = [each.name for each in call.operands]
    uses = [use for word in call.arguments.get(parameter.name, ()) for use in _named(word, releases, inputs, backend)]
    if parameter.or_the_store and call.arguments.keys().isdisjoint([parameter.name, "endpoint"]):
        own = {expand(name) for each in releases for name in (each, re.sub("@[^@]*$", "", each))}
        if not (graphs := [row["graph"] for row in backend.graphs()]):
            raise InputError("name the queries, data or other uses with --uses, since the store has no graph")
        uses = all_stored((iri for iri in graphs if iri not in own), backend.export)
    return call._replace(arguments={**call.arguments, parameter.name: uses})


def _named(word: str, releases: Sequence[str], inputs: Inputs, backend: Backend) -> list[Given]:
    from lwonto_store.files.decoding import read_bytes
    from lwonto_store.publishing.impact.inputs import Given, files_at, stored

    def export(name: str) -> Document:
        with files_or_graphs([FileOrGraph(name)]):
            return backend.export(name)

    def is_a_release(use: Given) -> bool:
        return is_file(use.name) and any(is_file(each) and os.path.samefile(each, use.name) for each in releases)

    if word == "-":
        load = partial(read_bytes, inputs.source(word), "standard input", inputs.options.max_bytes)
        return [Given("standard input", load, inputs.options)]
    if not os.path.exists(word):
        return [stored(word, export)]
    return [use for use in files_at(word, inputs.options, terminal.warn) if use.name == word or not is_a_release(use)]


def delivers_files(call: VerbCall, arguments: Namespace) -> bool:
    """Whether the result is the uses themselves, which are written as they were saved."""
    if call.verb.name != "migrate" or call.into is not None or arguments.format in ("json", "update"):
        return False
    if arguments.output in (None, "-") and any(map(os.path.isdir, call.arguments.get("use", ()))):
        raise InputError("give the folder to write to with -o; to migrate a folder in place, name it again there")
    return True


def deliver_files(migration: Any, arguments: Namespace) -> None:
    """Writes a `Migration` to the file or the folder of `-o`, or else to standard output."""
    format = None if arguments.format == "text" else arguments.format
    if arguments.output in (None, "-"):
        terminal.write(migration.content(format))
    else:
        migration.write(arguments.output, format)
