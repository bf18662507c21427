"""The command `git`: `install`, and the two drivers that git then runs."""

from __future__ import annotations

import os
from argparse import SUPPRESS, ArgumentParser, Namespace
from pathlib import Path

from lwonto_store.cli import terminal
from lwonto_store.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the command's arguments."""
    parser.usage = f"{parser.prog} install [PATTERN ...] [--reasoner LAYER]"
    parser.add_argument("action", choices=("install", "merge-driver", "diff-driver"), help="git runs the two drivers")
    parser.add_argument(
        "words", nargs="*", default=[], metavar="PATTERN", help="the files; by default all with a known extension"
    )
    parser.add_argument("--reasoner", metavar="LAYER", help="the layer that looks for conflicts of meaning")
    parser.add_argument("--path", help=SUPPRESS)
    parser.add_argument("--marker-size", type=int, default=7, help=SUPPRESS)


def run(arguments: Namespace) -> int:
    """Runs the command, and gives its exit status."""
    return {"install": _install, "merge-driver": _merge, "diff-driver": _diff}[arguments.action](arguments)


def _install(arguments: Namespace) -> int:
    from lwonto_store.publishing.git.installing import install
    from lwonto_store.reasoner.layers import layer_class

    if arguments.reasoner is not None:
        layer_class(arguments.reasoner)
    new = install(".", arguments.words, arguments.reasoner)
    terminal.confirm("git now merges and compares the ontologies of this repository by their axioms")
    if new:
        terminal.confirm(f"added to .gitattributes: {' '.join(new)}")
        terminal.confirm("commit that file; each clone runs 'lwonto git install' once")
    return 0


def _merge(arguments: Namespace) -> int:
    """Git takes the result from the file that held ours."""
    from lwonto_store.publishing.git.merge_driver import MergeDriver
    from lwonto_store.publishing.git.program import git

    def setting(name: str) -> str | None:
        return git("config", "--get", f"lwonto.{name}", highest_status=1).stdout.decode().strip() or None

    if len(arguments.words) != 3:
        raise InputError("the merge driver takes three files: the ancestor, ours and theirs")
    path, reasoner = arguments.path or arguments.words[1], setting("reasoner") or arguments.reasoner
    driver = MergeDriver(path, reasoner, setting("prefer"), arguments.marker_size)
    merged = driver.merge([Path(word).read_bytes() for word in arguments.words])
    Path(arguments.words[1]).write_bytes(merged.content)
    for message in merged.messages:
        terminal.tell(f"lwonto: {path}: {message}")
    return 0 if merged.is_clean else 1


def _diff(arguments: Namespace) -> int:
    """Git gives a path alone if it is unmerged; else also each version's file, hash and mode, and any new path."""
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
