"""The commands pull and push."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from lwonto_store.cli import terminal
from lwonto_store.cli.backend import Json
from lwonto_store.cli.inputs import Inputs, add_prefix_option, add_reading_options, prefixes
from lwonto_store.cli.storing import add_name_options, store
from lwonto_store.integration.data.connection import PASSWORD, TOKEN, USER
from lwonto_store.integration.data.source import DEFAULT_TIMEOUT
from lwonto_store.integration.data.transfer import PROTOCOLS, pull, push
from lwonto_store.progress import step


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the arguments of the command that the parser is for."""
    is_pull = parser.get_default("command") == "pull"
    if not is_pull:
        parser.add_argument("operand", metavar="NAME", help="a stored graph, NAME@revision, a file, or -")
    parser.add_argument("url", metavar="URL", help="the other store's SPARQL endpoint, or its graph store")
    what = "the graph to read" if is_pull else "the graph to replace"
    parser.add_argument("--graph", metavar="IRI", help=f"{what} there; by default its default graph")
    parser.add_argument("--protocol", choices=PROTOCOLS, help="by default told from the URL and the server's answer")
    parser.add_argument("--timeout", type=float, default=DEFAULT_TIMEOUT, metavar="SECONDS", help="for each request")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.epilog = f"Credentials come from ${TOKEN}, or from ${USER} and ${PASSWORD}."
    if is_pull:
        add_name_options(parser)
        add_prefix_option(parser)
    else:
        add_reading_options(parser)


def run(arguments: Namespace) -> int:
    """Runs the command, and gives its exit status."""
    result, text = _pull(arguments) if arguments.command == "pull" else _push(arguments)
    terminal.report(result, text, arguments.format)
    return 0


def _pull(arguments: Namespace) -> tuple[Json, str]:
    declared = prefixes(arguments)
    with step("Pulling"):
        document = pull(arguments.url, arguments.graph, protocol=arguments.protocol, timeout=arguments.timeout)
    for warning in document.warnings:
        terminal.warn(warning)
    # A query in the URL may hold a key, which must not end up in the history.
    source = f"{arguments.url.partition('?')[0]} {arguments.graph or ''}".strip()
    return store(arguments, document, declared, arguments.message or f"Pulled from {source}")


def _push(arguments: Namespace) -> tuple[Json, str]:
    inputs = Inputs(arguments)
    operand = inputs.operand(arguments.operand)
    document, url, graph = inputs.triples(operand), arguments.url, arguments.graph
    with step("Pushing"):
        push(document, url, graph, protocol=arguments.protocol, timeout=arguments.timeout, warn=terminal.warn)
    count = len(set(document.ntriples.split(b"\n")) - {b""})
    return {"url": url, "graph": graph, "triples": count}, f"Pushed {count:,} triples of {operand.name}."
