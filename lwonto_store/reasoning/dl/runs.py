"""What the runs of both reasoners share: the tasks, the input file, the outcome, and the ways to end without one."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from subprocess import DEVNULL, PIPE, STDOUT
from types import MappingProxyType
from typing import Literal, NamedTuple

from lwonto_store.errors import LwontoError
from lwonto_store.files.owl.owlxml_writer import owlxml_of
from lwonto_store.reasoning.deadline import Deadline
from lwonto_store.reasoning.dl.given_axioms import Given

Task = Literal["consistent", "satisfiable", "classify", "realize"]
_NONE: Mapping[str, Collection[str]] = MappingProxyType({})
MAX_QUOTED = 300
"""How many characters of an engine's own words an error repeats."""
_LONGEST_WAIT = 2_000_000
"""The system counts a wait in milliseconds, and in 31 bits."""
_GRACE = 2
"""Seconds past the time limit after which an engine ends by itself."""


class ReasonerError(LwontoError):
    """The reasoner crashed, or cannot take the ontology."""

    status = 422


class Findings(NamedTuple):
    """What a run found, and the reasons why it may have missed something."""

    consistent: bool = True
    gaps: Sequence[str] = ()
    empty: Collection[str] = ()
    uppers: Mapping[str, Collection[str]] = _NONE
    """Superclasses of each class. Those of `owl:Thing` are above every class."""
    types: Mapping[str, Collection[str]] = _NONE
    """The types of each individual: at least the most specific ones."""


@contextmanager
def input_file(given: Given) -> Iterator[Path]:
    """The axioms as OWL/XML, in a folder of their own that is removed afterwards."""
    with tempfile.TemporaryDirectory(prefix="lwonto-") as folder:
        source = Path(folder, "ontology.owx")
        source.write_text(owlxml_of(given.axioms, given.kinds), encoding="utf-8")
        yield source


def printed_by(engine: str, command: list[str], deadline: Deadline) -> str:
    """All that the command prints, if it succeeds in time."""
    seconds = deadline.left(engine)
    if os.name == "posix":
        starter = str(Path(__file__).with_name("child.py"))
        command = [sys.executable, "-I", "-S", starter, str(os.getpid()), str(int(seconds) + _GRACE), *command]
    try:
        done = subprocess.run(command, stdin=DEVNULL, stdout=PIPE, stderr=STDOUT, timeout=min(seconds, _LONGEST_WAIT))
    except subprocess.TimeoutExpired:
        raise deadline.passed(engine) from None
    printed = done.stdout.decode(errors="replace")
    if done.returncode:
        raise no_answer(engine, done.returncode, printed)
    return printed


def no_answer(engine: str, status: int, printed: str) -> ReasonerError:
    """The error for a run that ended without an outcome."""
    other = "rustdl" if engine == "Konclude" else "konclude"
    return ReasonerError(
        f"unknown: {engine} ended with status {status} and no answer ({last_line(printed)[:MAX_QUOTED]}); "
        f"try the other reasoner with LWONTO_DL={other}"
    )


def last_line(printed: str) -> str:
    """The last line of what an engine printed."""
    return printed.strip().rpartition("\n")[2]
