"""Finds the flags and commands that a message advises, for the front ends that have no command line.

A message is written once, in the words of the command line. This is the only place that takes one apart.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from lwonto_store.files.options import FLAGS
from lwonto_store.verbs import all_verbs

_COMMAND = re.compile(r"'lwonto (?P<command>[a-z]+)[^'\n]*'")
_FLAG = re.compile(
    r"(?<![^\s(])(?:(?P<command>check|project|repair) )?(?P<flag>--[a-z][a-z-]*)"
    r"(?:(?:(?<=--reasoner)|(?<=--prefer)|(?<=--encoding)) (?P<value>[a-z][\w-]*)| [A-Z]{3,}\b)?"
)
_CLAUSE_START = re.compile(r" \(|; |, or |\. |\n")
_CLAUSE_END = re.compile(r"; |\.(?:\s|$)|\n|$")


class Mention(NamedTuple):
    """A flag or a command in a message."""

    text: str
    """As the message has it, such as `--reasoner dl`."""
    option: str | None
    """The option's name in Python and JSON."""
    value: str | None
    command: str | None
    advice: str
    """The part of the message that is of no use without that option. It is empty if that is the whole message."""


def mentions(message: str) -> list[Mention]:
    """The options and commands that the message names. Those with which a server is started are left alone.

    >>> mentions("a 'no' may be wrong (try --reasoner dl)")
    [Mention(text='--reasoner dl', option='reasoner', value='dl', command=None, advice=' (try --reasoner dl)')]
    """
    if "--" not in message and "'lwonto " not in message:
        return []
    return [each for each in _found(message) if "the server" not in each.advice]


def without_advice(message: str) -> str:
    """The message without the advice that only the command line can follow.

    >>> without_advice("the ontology has no term Kat (did you mean Cat?); --ignore-missing skips them")
    'the ontology has no term Kat (did you mean Cat?)'
    """
    for each in mentions(message):
        message = message.replace(each.advice, "")
    return message


def _found(message: str) -> Iterator[Mention]:
    commands = list(_COMMAND.finditer(message))
    for found in commands:
        option = next((_options().get(flag["flag"]) for flag in _FLAG.finditer(found[0])), None)
        yield Mention(found[0], option, None, found["command"], _clause(message, *found.span()))
    for found in _FLAG.finditer(message):
        is_in_a_command = any(each.start() < found.start() < each.end() for each in commands)
        if (option := _options().get(found["flag"])) and not is_in_a_command:
            yield Mention(found[0], option, found["value"], found["command"], _clause(message, *found.span()))


def _clause(message: str, start: int, end: int) -> str:
    """The parenthesis or the clause around a place, with the mark that opens it."""
    for mark in reversed(list(_CLAUSE_START.finditer(message, 0, start))):
        if mark[0] != " (":
            return message[mark.start() : next(_CLAUSE_END.finditer(message, end)).start()]
        if (close := message.find(")", mark.end())) >= end:
            return message[mark.start() : close + 1]
    return ""


@cache
def _options() -> dict[str, str]:
    """The name of the option for each flag."""
    of_verbs = {each.option: each.name for verb in all_verbs() for form in verb.forms for each in form.parameters}
    others = [*(each.flag for each in FLAGS), "--same-as", "--prefix"]
    return {flag: flag.removeprefix("--").replace("-", "_") for flag in others} | of_verbs
