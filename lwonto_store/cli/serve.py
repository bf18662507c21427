"""The command serve: the store as an HTTP endpoint."""

from __future__ import annotations

import os
import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from lwonto_store.cli.backend import access_token
from lwonto_store.errors import InputError
from lwonto_store.files.ports import HIGHEST_PORT, check_port

if TYPE_CHECKING:
    from lwonto_store.server.settings import Settings

_HOST = r"[\w.-]+|\[[0-9a-fA-F:.]+\]"
_PORT = r"(:\d+)?"


def add_arguments(parser: ArgumentParser) -> None:
    """Adds a flag for each of the server's `Settings`."""
    from lwonto_store.server.settings import MIB, Settings

    defaults = Settings("")
    add = parser.add_argument
    add("--host", default=defaults.host, help=f"the address to listen on ({defaults.host})")
    add(
        "--port",
        type=_number_between(int, 0, HIGHEST_PORT),
        default=defaults.port,
        help=f"0 picks a free one ({defaults.port})",
    )
    seconds = f"end a request that computes longer; 0 for never ({defaults.timeout:g})"
    add("--timeout", type=_number_between(float, 0, 10**7), default=defaults.timeout, metavar="SECONDS", help=seconds)
    demo = "load the examples, into a throw-away store unless one is named, and open the workbench"
    add("--demo", action="store_true", help=demo)
    federation = "also answer queries over the sources of this file, at /sources/NAME/sparql; may be repeated"
    add("--sources", action="append", type=_named_file, metavar="NAME=FILE", help=federation)

    add = parser.add_argument_group("access", "With $LWONTO_TOKEN set, every write needs it.").add_argument
    add("--read-only", action="store_true", help="refuse every write")
    host = _matching(f"({_HOST}){_PORT}", "example.org or example.org:8890")
    add("--allow-host", action="append", type=host, metavar="HOST[:PORT]", help="let SERVICE and LOAD reach this host")
    origin = _matching(rf"\*|https?://({_HOST}){_PORT}/?", "https://example.org, or '*'")
    pages = "let web pages of this origin use the server; with no origin, let any page read"
    add("--cors", action="append", nargs="?", const="*", type=origin, metavar="ORIGIN", help=pages)
    name = _matching(r"[\w.-]+", "onto.example.org")
    add("--server-name", action="append", type=name, metavar="NAME", help="a name that a proxy passes on as the Host")

    add = parser.add_argument_group("limits", "A size is in bytes, or ends in K, M or G.").add_argument
    for field, what in (
        ("max_bytes", "the largest upload, after decompression"),
        ("max_query_bytes", "the largest query or update"),
        ("max_result_bytes", "the largest result"),
    ):
        size = getattr(defaults, field)
        add(f"--{field.replace('_', '-')}", type=_size, default=size, metavar="SIZE", help=f"{what} ({size // MIB}M)")
    add("--max-memory", type=_size, default=0, metavar="SIZE", help="the worker's memory (half of the machine's)")
    for flag, default, least, most, what in (
        ("--max-nesting", defaults.limits.nesting, 1, 500, "how deep a query's brackets may nest"),
        ("--max-derived-graphs", defaults.limits.derived_graphs, 0, 10**9, "how many graphs one query may derive"),
        ("--threads", defaults.threads, 2, 256, "how many requests run at a time"),
    ):
        add(flag, type=_number_between(int, least, most), default=default, metavar="N", help=f"{what} ({default:,})")


def run(arguments: Namespace) -> int:
    """Serves until it is stopped."""
    if os.name != "posix":
        raise InputError("serve needs Linux or macOS; on Windows, use WSL or the container of deploy/")
    from lwonto_store.server.front.serving import serve

    settings, token = _settings(arguments), access_token()
    if not arguments.demo:
        serve(settings, token, sys.stderr)
        return 0
    from lwonto_store.server.workbench.demo import demo_store, open_browser

    with demo_store(settings.store if arguments.store_given else None) as store:
        serve(settings._replace(store=store), token, sys.stderr, open_browser)
    return 0


def _settings(arguments: Namespace) -> Settings:
    from lwonto_store.queries.limits import Limits
    from lwonto_store.server.settings import Settings

    names = [name for name, _ in arguments.sources or ()]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"--sources gives the name {twice[0]} to more than one file; give each its own")
    same_name = {field: getattr(arguments, field) for field in Settings._fields if hasattr(arguments, field)}
    return Settings(**same_name)._replace(
        store=os.path.abspath(os.path.expanduser(arguments.store)),
        allow_hosts=tuple(arguments.allow_host or ()),
        cors=tuple(arguments.cors or ()),
        server_names=tuple(arguments.server_name or ()),
        sources=tuple(arguments.sources or ()),
        limits=Limits(nesting=arguments.max_nesting, derived_graphs=arguments.max_derived_graphs),
    )


def _number_between(kind: Callable[[str], float], least: int, most: int) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not least <= kind(text) <= most:
            raise ArgumentTypeError(f"{text} is not between {least:,} and {most:,}")
        return kind(text)

    return number


def _matching(pattern: str, example: str) -> Callable[[str], str]:
    def checked(text: str) -> str:
        if not re.fullmatch(pattern, text, re.ASCII):
            raise ArgumentTypeError(f"{text!r} is not valid here; write it like {example}")
        check_port(text)
        return text

    return checked


def _named_file(text: str) -> tuple[str, str]:
    found = re.fullmatch(r"(\w[\w.-]*)=(.+)", text, re.ASCII | re.DOTALL)
    if not found:
        raise ArgumentTypeError(
            f"{text!r} is not NAME=FILE; write it like books=sources.toml, with a name of letters, digits, _, . and -"
        )
    return found[1], os.path.abspath(os.path.expanduser(found[2]))


def _size(text: str) -> int:
    found = re.fullmatch(r"([1-9]\d*) ?([KMG]?)(I?B)?", text.upper())
    if not found:
        raise ArgumentTypeError(f"{text!r} is not a size; write 500000, 64M or 2G")
    return int(found[1]) << {"": 0, "K": 10, "M": 20, "G": 30}[found[2]]
