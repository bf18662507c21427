"""The command `publish`, which writes a folder of pages."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from functools import lru_cache
from pathlib import Path

from lwonto_store.cli import terminal
from lwonto_store.cli.inputs import Inputs, add_reading_options, files_or_graphs, opened, prefixes
from lwonto_store.ontology import Ontology
from lwonto_store.publishing.site.folder import check_folder
from lwonto_store.publishing.site.pages import SPLIT_ABOVE
from lwonto_store.publishing.site.series import Release, Series
from lwonto_store.publishing.site.static_site import publish


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the command's arguments."""
    parser.add_argument("operand", metavar="OPERAND", help="a file, or a stored graph with its tagged revisions")
    parser.add_argument("-o", "--output", metavar="DIR", required=True, help="a new folder, or one that publish made")
    parser.add_argument("--base-url", metavar="URL", help="where the site will be, if its IRIs lead to another server")
    parser.add_argument("--language", metavar="TAG", help="the language of index.html; by default English")
    text = f"give each term its own page if there are more terms than this ({SPLIT_ABOVE})"
    parser.add_argument("--split-above", type=int, default=SPLIT_ABOVE, metavar="N", help=text)
    add_reading_options(parser)


def run(arguments: Namespace) -> int:
    """Runs the command, and gives its exit status."""
    check_folder(Path(arguments.output))
    declared, operand = prefixes(arguments), Inputs(arguments).operand(arguments.operand)
    options = {key: vars(arguments)[key] for key in ("base_url", "language", "split_above")}
    with files_or_graphs([operand]), opened(arguments) as backend:
        if operand.document is not None:
            ontology = Ontology.from_document(operand.document).with_prefixes(declared)
            series = Series.of_one(Path(operand.name).name.partition(".")[0], ontology)
        else:
            log = backend.log(operand.name)
            base = operand.name.rpartition("@")[0]
            names_a_revision = bool(base and log) and backend.has(f"{base}@{log[-1]['hash']}")
            name = base if names_a_revision else operand.name

            @lru_cache(2)
            def read(release: Release) -> Ontology:
                document = backend.export(f"{name}@{release.hash}" if release.revision else name)
                return Ontology.from_document(document).with_prefixes(declared)

            series = Series.of_log(name, log, read, through_last=names_a_revision)
            if log and log[-1]["hash"] != (latest := series.releases[-1]).hash:
                terminal.warn(f"{name} has changed since {latest.title}; tag its present revision to publish that")
        published = publish(series, arguments.output, **options)
    for warning in published.warnings:
        terminal.warn(warning)
    terminal.confirm(f"wrote {len(published.files):,} files to {arguments.output}")
    return 0
