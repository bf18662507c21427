"""Finds the command, builds the parser of that one alone, and turns every failure into one message."""

from __future__ import annotations

import gc
import os
import sys
from argparse import SUPPRESS, ArgumentParser, HelpFormatter, Namespace
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import NoReturn

from lwonto_store.cli import terminal
from lwonto_store.errors import InputError, LwontoError
from lwonto_store.verbs import all_verbs

_COMMANDS = {
    "load": ("graph_commands", "store a file as a graph, or as its next revision"),
    "list": ("graph_commands", "the stored graphs"),
    "log": ("graph_commands", "the revisions of a graph"),
    "publish": ("publish_command", "write an ontology's releases as a static site, with rules for the web server"),
    "tag": ("graph_commands", "name a revision"),
    "restore": ("graph_commands", "make an earlier revision the present one"),
    "drop": ("graph_commands", "remove a graph; its history stays"),
    "prune": ("graph_commands", "erase old revisions of a graph, or all of it, for good"),
    "export": ("graph_commands", "the triples of a graph or a file, as they were loaded"),
    "pull": ("transfer_commands", "store an ontology from another SPARQL store"),
    "push": ("transfer_commands", "send an ontology to another SPARQL store"),
    "git": ("git_command", "'git install' has git merge and compare ontologies by their axioms"),
    "query": ("sparql_commands", "run a SPARQL query, with the lw: functions"),
    "rewrite": ("answering_commands", "rewrite a query as plain SPARQL that also finds what follows under an ontology"),
    "update": ("sparql_commands", "run a SPARQL update, with the lw: functions"),
    "serve": ("serve", "start the SPARQL endpoint and the workbench"),
}
"""The commands that are not verbs, with their modules. A module has `add_arguments(parser)` and `run(arguments)`."""


class _CommandParser(ArgumentParser):
    def __init__(self, prog: str, description: str) -> None:
        # Left to find the terminal's width, argparse imports shutil and with it three compression libraries.
        super().__init__(prog, None, description, formatter_class=partial(HelpFormatter, width=100), allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see '{self.prog} --help'")


def main() -> NoReturn:
    """The entry point. It exits without freeing each object, since that takes long after a large ontology."""
    status = run(sys.argv[1:], as_process=True)
    try:
        sys.stdout.flush()
        sys.stderr.flush()
    finally:
        os._exit(status)


def run(argv: Sequence[str], as_process: bool = False) -> int:
    """Run one command line, and give its exit status."""
    try:
        parsed = _parse(list(argv))
        if parsed is None:
            return 0
        command, arguments = parsed
        if not as_process or arguments.command == "serve":
            return command(arguments)
        gc.disable()
        with terminal.progress_and_ctrl_c():
            return command(arguments)
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except KeyboardInterrupt:
        return terminal.interrupted()
    except BaseException as fault:  # A panic inside Oxigraph is no Exception.
        if os.environ.get("LWONTO_DEBUG"):
            raise
        with suppress(OSError):  # Standard error may be on the disk that is full, and the status must still be right.
            terminal.tell(f"error: {_cause(fault)}")
        return fault.exit_status if isinstance(fault, LwontoError) else 2


def _cause(fault: BaseException) -> str:
    if isinstance(fault, LwontoError):
        return str(fault)
    if isinstance(fault, OSError):
        return f"{fault.filename}: {fault.strerror}" if fault.filename else str(fault)
    if isinstance(fault, MemoryError):
        return "the memory ran out; work on a smaller part, or on a larger machine"
    return f"unexpected {type(fault).__name__}: {fault}. This is a bug; LWONTO_DEBUG=1 shows the traceback"


def _parse(argv: list[str]) -> tuple[Callable[[Namespace], int], Namespace] | None:
    """The command and its arguments; None if help or the version was asked for, and has been written."""
    for word in argv:
        if not word.isascii() and word != word.encode(errors="replace").decode() and not os.path.exists(word):
            raise InputError(f"the argument {word.encode(errors='replace').decode()!r} is not UTF-8")
    global_options: list[str] = []
    while argv and argv[0].startswith("-"):
        if argv[0] in ("-h", "--help", "--version", "-V"):
            terminal.write(_help() if argv[0] in ("-h", "--help") else _version())
            return None
        count = 1 if "=" in argv[0] or argv[0] in ("-q", "--quiet") else 2
        global_options, argv = global_options + argv[:count], argv[count:]
    if not argv:
        raise InputError(f"no command was given.\n{_help()}")
    name, *argv = argv
    if name == "help":
        return _parse([*argv, "--help"])
    run: Callable[[Namespace], int]
    if name in _COMMANDS:
        module = import_module(f"{__package__}.{_COMMANDS[name][0]}")
        parser = _parser(name, _COMMANDS[name][1])
        module.add_arguments(parser)
        run = module.run
    else:
        from lwonto_store.cli.verb_commands import prepare

        # A verb such as mapping-check is typed as two words.
        candidates = (name, "-".join([name, *argv[:1]]))
        if (verb := next((verb for verb in all_verbs() if verb.name in candidates), None)) is None:
            raise InputError(_unknown(name))
        argv = argv if verb.name == name else argv[1:]
        parser = _parser(verb.name, verb.summary)
        run = prepare(verb, parser)
    arguments = parser.parse_intermixed_args(global_options + argv)
    terminal.quiet = arguments.quiet
    arguments.store_given = bool(arguments.store or os.environ.get("LWONTO_STORE"))
    if arguments.server is None and not arguments.store:
        arguments.server = os.environ.get("LWONTO_SERVER")
    arguments.store = arguments.store or os.environ.get("LWONTO_STORE") or "lwonto-data"
    return run, arguments


def _parser(name: str, summary: str) -> ArgumentParser:
    description = f"{summary[0].upper()}{summary[1:]}."
    parser = _CommandParser(f"lwonto {name.replace('-', ' ')}", description)
    parser.set_defaults(command=name)
    parser.add_argument("--store", help=SUPPRESS)
    parser.add_argument("--server", help=SUPPRESS)
    parser.add_argument("-q", "--quiet", action="store_true", help=SUPPRESS)
    return parser


def _unknown(name: str) -> str:
    from difflib import get_close_matches

    known = [*_COMMANDS, *(verb.name.replace("-", " ") for verb in all_verbs())]
    if family := [each.partition(" ")[2] for each in known if each.startswith(f"{name} ")]:
        return f"{name} must be followed by one of {', '.join(family)}"
    close = get_close_matches(name, known, n=1)
    return f"there is no command {name!r}; " + (f"did you mean {close[0]}?" if close else "see 'lwonto --help'")


def _version() -> str:
    from importlib.metadata import version

    return f"lwonto {version('lwonto-store')}\n"


def _help() -> str:
    sections = {
        "Operations, which write an ontology": {v.name: v.summary for v in all_verbs() if not v.is_question},
        "Questions": {verb.name: verb.summary for verb in all_verbs() if verb.is_question},
        "The store": {name: summary for name, (_, summary) in _COMMANDS.items()},
    }
    lines = ["usage: lwonto [--store DIR | --server URL] COMMAND [ARGUMENTS]"]
    lines += ["", "Project, combine and compare ontologies by what they mean."]
    for title, commands in sections.items():
        lines += ["", f"{title}:", *(f"  {name.replace('-', ' '):<19}{text}" for name, text in commands.items())]
    return "\n".join(lines) + (
        "\n\nOptions:\n"
        "  --store DIR        the store; by default $LWONTO_STORE, or else ./lwonto-data\n"
        "  --server URL       use the store of a running 'lwonto serve'; by default $LWONTO_SERVER\n"
        "  -q, --quiet        leave out confirmations and progress; warnings stay\n"
        "  --version\n\n"
        "An operand is a file, - for standard input, or a stored graph: NAME, or NAME@revision.\n"
        "'lwonto COMMAND --help' describes a command.\n"
    )
