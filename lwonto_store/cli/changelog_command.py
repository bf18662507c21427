"""The command `changelog`, which takes a graph's whole history where a verb takes ontologies."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import cast

from lwonto_store.cli import output, terminal
from lwonto_store.cli.inputs import add_prefix_option, opened, prefixes
from lwonto_store.ontology import Ontology
from lwonto_store.operations.diff import Diff
from lwonto_store.operations.diff.changelog import Changelog
from lwonto_store.owl.spelling import STYLES
from lwonto_store.verbs import find_verb

_OF_THE_DIFF = ("term_namespaces", "names", "reasoner", "timeout")


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the command's arguments."""
    helps = {each.name: each.help for each in find_verb("diff").parameters}
    parser.add_argument("name", metavar="NAME", help="a stored graph with tagged revisions")
    parser.add_argument("--since", metavar="TAG", help="only the releases after this one")
    parser.add_argument(
        "--term-namespace", dest="term_namespaces", action="append", metavar="NAME", help=helps["term_namespaces"]
    )
    parser.add_argument("--names", choices=STYLES, help=helps["names"])
    parser.add_argument("--reasoner", help=helps["reasoner"])
    parser.add_argument("--timeout", type=float, help=helps["timeout"])
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file, in the format of its extension")
    parser.add_argument("--format", choices=("markdown", "json"), help="by default markdown")
    add_prefix_option(parser)


def run(arguments: Namespace) -> int:
    """Runs the command, and gives its exit status."""
    verb, given, declared = find_verb("diff"), {key: vars(arguments)[key] for key in _OF_THE_DIFF}, prefixes(arguments)
    name = arguments.name
    with opened(arguments) as backend:
        changelog = Changelog(
            name,
            backend.log(name),
            lambda revision: Ontology.from_document(backend.export(f"{name}@{revision}")).with_prefixes(declared),
            lambda old, new: cast(Diff, verb([old, new], given)),
            arguments.since,
        )
    format = arguments.format or output.format_of(arguments.output, ("markdown", "json"))
    terminal.deliver(changelog.render(format).encode(), arguments.output)
    return 0
