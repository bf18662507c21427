"""The options and the confirmation of every command that stores a graph."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ..errors import InputError
from ..namespaces import LWG
from .backend import Json, Target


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
