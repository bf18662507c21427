"""The command `git`: `install`, and the two drivers that git then runs."""

from __future__ import annotations

import os
from argparse import SUPPRESS, ArgumentParser, Namespace
from pathlib import Path

from lwonto_store.cli import terminal
from lwonto_store.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the command's arguments."""
    parser.usage = f"{parser.prog} install [PATTERN ...] [--reasoner LAYER] [--imports]"
    parser.add_argument("action", choices=("install", "merge-driver", "diff-driver"), help="git runs the two drivers")
    parser.add_argument(
        "words", nargs="*", default=[], metavar="PATTERN", help="the files; by default all with a known extension"
    )
    parser.add_argument("--reasoner", metavar="LAYER", help="the layer that looks for conflicts of meaning")
    parser.add_argument(
        "--imports", action="store_true", help="also read the imports in the working tree when looking for them"
    )
    parser.add_argument("--path", help=SUPPRESS)
    parser.add_argument("--output", help=SUPPRESS)
    parser.add_argument("--of-ancestors", action="store_true", help=SUPPRESS)
    parser.add_argument("--marker-size", type=int, default=7, help=SUPPRESS)


def run(arguments: Namespace) -> int:
    """Runs the command, and gives its exit status."""
    return {"install": _install, "merge-driver": _merge, "diff-driver": _diff}[arguments.action](arguments)


def _install(arguments: Namespace) -> int:
    from lwonto_store.publishing.git.installing import install
    from lwonto_store.reasoning.layers import layer_class

    if arguments.reasoner is not None:
        layer_class(arguments.reasoner)
    new = install(".", arguments.words, arguments.reasoner, arguments.imports)
    terminal.confirm("git now merges and compares the ontologies of this repository by their axioms")
    if new:
        terminal.confirm(f"added to .gitattributes: {' '.join(new)}")
        terminal.confirm("commit that file; each clone runs 'lwonto git install' once")
    return 0


def _merge(arguments: Namespace) -> int:
    """Git reads the result from our side's file, even if the driver fails. So a merge by lines goes there first."""
    from lwonto_store.publishing.git.plain_text import merge_as_text

    if len(arguments.words) != 3:
        raise InputError("the merge driver takes three files: the ancestor, ours and theirs")
    path, output = arguments.path or arguments.words[1], arguments.output or arguments.words[1]
    contents = [Path(word).read_bytes() for word in arguments.words]
    _replace(output, merge_as_text(contents, path, arguments.marker_size)[0])
    from lwonto_store.publishing.git.merge_driver import MergeDriver

    reasoner = _setting("reasoner") or arguments.reasoner
    # If a preference settled a conflict between ancestors, one side would seem not to have changed that value.
    prefer = None if arguments.of_ancestors else _setting("prefer")
    imports = {"true": True, "false": False}.get(_setting("imports", "--type=bool") or "", arguments.imports)
    merged = MergeDriver(path, reasoner, prefer, arguments.marker_size, imports).merge(contents)
    _replace(output, merged.content)
    for message in () if arguments.of_ancestors else merged.messages:
        terminal.tell(f"lwonto: {path}: {message}")
    return 0 if merged.is_clean else 1


def _replace(name: str, content: bytes) -> None:
    """Replaces a file in one step, so that a full disk cannot leave half of it. It never compresses the content."""
    draft = Path(f"{name}.new")
    try:
        draft.write_bytes(content)
        draft.replace(name)
    finally:
        draft.unlink(missing_ok=True)


def _setting(name: str, *options: str) -> str | None:
    from lwonto_store.publishing.git.program import git

    return git("config", *options, "--get", f"lwonto.{name}", highest_status=1).stdout.decode().strip() or None


def _diff(arguments: Namespace) -> int:
    """Git passes the path, then the file, hash and mode of each version, and the new path after a rename.

    For an unmerged file it passes only the path.
    """
    from lwonto_store.publishing.git.diff_driver import compare

    match arguments.words:
        case [path]:
            terminal.write(os.fsencode(f"* Unmerged path {path}\n"))
        case [path, old, _, _, new, _, _, *renamed]:
            names = path, renamed[0] if renamed else path
            terminal.write(compare(names, Path(old).read_bytes(), Path(new).read_bytes(), arguments.reasoner))
        case _:
            raise InputError("the diff driver takes the seven arguments that git gives to one")
    return 0
