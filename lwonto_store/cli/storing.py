"""The options and the confirmation of every command that stores a graph."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import TYPE_CHECKING

from lwonto_store.cli import terminal
from lwonto_store.cli.backend import Json, Target, opened
from lwonto_store.errors import InputError
from lwonto_store.namespaces import LWG

if TYPE_CHECKING:
    from lwonto_store.ntriples.document import Document


def add_target_options(parser: ArgumentParser) -> None:
    parser.add_argument("--tag", help="a name for the new revision")
    parser.add_argument("-m", "--message", metavar="TEXT", help="a note on the new revision")


def target(arguments: Namespace, name: str | None) -> Target | None:
    tag, message = getattr(arguments, "tag", None), getattr(arguments, "message", None)
    if name is not None:
        return Target(name, tag, message, getattr(arguments, "unversioned", False))
    if tag or message:
        raise InputError("--tag and --message describe a stored revision; add --into NAME")
    return None


def store(
    arguments: Namespace, document: Document, declared: Mapping[str, str], message: str | None
) -> tuple[Json, str]:
    """Stores a document under the name of `--as`, and tells its reading report."""
    document = document._replace(prefixes={**document.prefixes, **declared})
    with opened(arguments) as backend:
        written = backend.save(document, Target(arguments.name, arguments.tag, message, arguments.unversioned))
    if "report" in written:
        terminal.tell(f"{graph_name(written['graph'])}: {written['report']}")
    return written, stored(written)


def graph_name(iri: str) -> str:
    return iri if ":" in iri.removeprefix(LWG) else iri.removeprefix(LWG)


def stored(written: Json) -> str:
    """What a write did."""
    name = graph_name(written["graph"])
    if written["revision"] is None:
        return f"Stored {name}, without history."
    if not written["changed"]:
        return f"{name} is unchanged, at revision {written['revision']}."
    return f"Stored {name} as revision {written['revision']} ({written['hash'][:12]})."
