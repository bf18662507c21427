"""The commands on stored graphs and their history."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Any

from lwonto_store.cli import terminal
from lwonto_store.cli.backend import Backend, Json
from lwonto_store.cli.inputs import Inputs, add_reading_options, opened, prefixes
from lwonto_store.cli.storing import add_name_options, add_target_options, store, stored
from lwonto_store.errors import counted
from lwonto_store.store.graph_names import short

_REVISION = "NAME@revision, by number, tag or hash"


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the arguments of the command that the parser is for."""
    command = parser.get_default("command")
    if command == "export":
        parser.add_argument("operand", metavar="OPERAND", help=f"a file, - for standard input, NAME, or {_REVISION}")
        parser.add_argument("-o", "--output", metavar="FILE", help="write to this file, in the syntax of its extension")
        parser.add_argument("--format", help="turtle, rdfxml, ntriples, jsonld, owlxml, functional and others")
        add_reading_options(parser)
        return
    if command == "load":
        parser.add_argument("file", metavar="FILE", help="a file, - for standard input, or with --allow-network a URL")
        add_name_options(parser)
        add_reading_options(parser)
    elif command != "list":
        parser.add_argument("name", metavar="NAME", help=_REVISION if command in ("tag", "restore") else "a graph")
    if command == "tag":
        parser.add_argument("tag", metavar="TAG", help="the name to give it")
        how = parser.add_mutually_exclusive_group()
        how.add_argument("--move", action="store_true", help="take the tag from the revision that has it")
        how.add_argument("--delete", action="store_true", help="remove the tag; its revision stays")
    if command == "restore":
        add_target_options(parser)
    if command == "prune":
        which = parser.add_mutually_exclusive_group()
        which.add_argument(
            "--keep", type=int, metavar="N", help="keep the last N revisions too; tagged ones always stay"
        )
        which.add_argument("--all", action="store_true", help="erase the graph itself, with its whole history and tags")
    parser.add_argument("--format", choices=("text", "json"), default="text")


def run(arguments: Namespace) -> int:
    """Runs the command, and gives its exit status."""
    if arguments.command == "export":
        _export(arguments)
    elif arguments.command == "load":
        declared, document = prefixes(arguments), Inputs(arguments).document(arguments.file)
        terminal.report(*store(arguments, document, declared, arguments.message), arguments.format)
    else:
        with opened(arguments) as backend:
            result, text = _on_the_store(backend, arguments)
        terminal.report(result, text, arguments.format)
    return 0


def _on_the_store(backend: Backend, arguments: Namespace) -> tuple[Any, str]:
    """The command's result as JSON and as text."""
    if arguments.command == "list":
        return (rows := backend.graphs()), _list(rows)
    if arguments.command == "log":
        return (rows := backend.log(arguments.name)), _log(rows)
    if arguments.command == "tag" and arguments.delete:
        row = backend.untag(arguments.name, arguments.tag)
        return row, f"Removed the tag {arguments.tag} from revision {row['revision']}."
    if arguments.command == "tag":
        row = backend.tag(arguments.name, arguments.tag, arguments.move)
        return row, f"Tagged revision {row['revision']} as {arguments.tag}."
    if arguments.command == "restore":
        written = backend.restore(arguments.name, arguments.tag, arguments.message)
        return written, stored(written)
    if arguments.command == "prune":
        pruned = backend.prune(arguments.name, arguments.keep, arguments.all)
        for warning in pruned["warnings"]:
            terminal.warn(warning)
        return pruned, _pruned(pruned)
    backend.drop(arguments.name)
    return {"dropped": arguments.name}, f"Dropped {arguments.name}."


def _pruned(pruned: Json) -> str:
    name, gone, kept = short(pruned["graph"]), len(pruned["forgotten"]), len(pruned["kept"])
    revisions = counted(gone, "revision")
    if pruned["dropped"] or (gone and not kept):
        return f"Erased {name}, with {revisions}."
    return f"Erased {revisions} of {name}, and kept {kept:,}." if gone else f"{name} has no revision to prune."


def _list(rows: list[Json]) -> str:
    if not rows:
        terminal.tell("The store has no graph; 'lwonto load FILE --as NAME' stores one.")
        return ""
    cells = [
        (row["name"], str(row["revision"] or "unversioned"), f"{row['triples']:,}", " ".join(row["tags"]), _origin(row))
        for row in rows
    ]
    return terminal.table(("NAME", "REVISION", "TRIPLES", "TAGS", "DERIVED BY"), cells)


def _origin(row: Json) -> str:
    """The operation and the revisions that a graph came from, and which of those graphs have changed since."""
    text = (row["operation"] or "").partition("(")[0]
    if sources := [short(one["graph"]) + (f"@{one['revision']}" if one["revision"] else "") for one in row["origin"]]:
        text += f" of {', '.join(sources)}"
    if changed := row.get("moved_on"):
        text += f"; stale: {', '.join(map(short, changed))} changed since"
    return text.strip()


def _log(rows: list[Json]) -> str:
    cells = [
        (
            str(row["revision"]),
            row["hash"][:12],
            row["time"],
            f"{row['triples']:,}",
            " ".join(row["tags"]),
            "; ".join(filter(None, (" ".join(row["message"].split()), _origin(row)))),
        )
        for row in rows
    ]
    return terminal.table(("REVISION", "HASH", "TIME", "TRIPLES", "TAGS", "MESSAGE"), cells)


def _export(arguments: Namespace) -> None:
    from lwonto_store.files.write import format_for, write_document

    format, declared = format_for(arguments.output or "", arguments.format), prefixes(arguments)
    inputs = Inputs(arguments)
    document = inputs.triples(inputs.operand(arguments.operand))
    document = document._replace(prefixes={**document.prefixes, **declared})
    terminal.deliver(write_document(document, format, warn=terminal.warn), arguments.output)
