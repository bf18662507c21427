"""The options and the confirmation of every command that stores a graph."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from typing import TYPE_CHECKING

from lwonto_store.cli import terminal
from lwonto_store.cli.backend import Json, Target
from lwonto_store.cli.inputs import opened
from lwonto_store.errors import InputError

if TYPE_CHECKING:
    from lwonto_store.ntriples.document import Document


def add_name_options(parser: ArgumentParser) -> None:
    """Adds the options that `store` reads."""
    parser.add_argument("--as", dest="name", required=True, metavar="NAME", help="a word or an IRI")
    parser.add_argument("--unversioned", action="store_true", help="keep no history: for plain data")
    add_target_options(parser)


def add_target_options(parser: ArgumentParser) -> None:
    """Adds the options that describe a new revision."""
    parser.add_argument("--tag", help="a name for the new revision")
    parser.add_argument("-m", "--message", metavar="TEXT", help="a note on the new revision")


def target(arguments: Namespace) -> Target | None:
    """Where `--into` stores a result, if it was given."""
    name, tag, message = (getattr(arguments, option, None) for option in ("into", "tag", "message"))
    if name is None and (tag or message):
        raise InputError("--tag and --message describe a stored revision; add --into NAME")
    return None if name is None else Target(name, tag, message)


def store(
    arguments: Namespace, document: Document, declared: Mapping[str, str], message: str | None
) -> tuple[Json, str]:
    """Stores a document under the name of `--as`, and prints its reading report."""
    document = document._replace(prefixes={**document.prefixes, **declared})
    with opened(arguments) as backend:
        written = backend.save(document, Target(arguments.name, arguments.tag, message, arguments.unversioned))
    if "report" in written:
        terminal.tell(f"{_name(written)}: {written['report']}")
    return written, stored(written)


def _name(written: Json) -> str:
    from lwonto_store.store.graph_names import short

    return short(written["graph"])


def stored(written: Json) -> str:
    """The message that confirms a write."""
    name = _name(written)
    if written["revision"] is None:
        return f"Stored {name}, without history."
    if not written["changed"]:
        return f"{name} is unchanged, at revision {written['revision']}."
    return f"Stored {name} as revision {written['revision']} ({written['hash'][:12]})."
