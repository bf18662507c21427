"""What the runs of both reasoners share: the tasks, the input file, the outcome, and the ways to end without one."""

from __future__ import annotations

import tempfile
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import MappingProxyType
from typing import Literal, NamedTuple

from lwonto_store.errors import LwontoError
from lwonto_store.files.owl.owl_writer import owlxml_text
from lwonto_store.files.owl.rdf_to_owl import Axioms, Node
from lwonto_store.files.short_names import ShortNames
from lwonto_store.reasoning.deadline import Deadline
from lwonto_store.reasoning.dl import child

Task = Literal["consistent", "satisfiable", "classify", "realize"]
_NONE: Mapping[str, Collection[str]] = MappingProxyType({})


class ReasonerError(LwontoError):
    """The reasoner crashed, or cannot take the ontology."""

    status = 422


class Outcome(NamedTuple):
    """What a run found, and the reasons why it may have missed something."""

    consistent: bool = True
    gaps: Sequence[str] = ()
    empty: Collection[str] = ()
    uppers: Mapping[str, Collection[str]] = _NONE
    """Those of `owl:Thing` are above every class."""
    types: Mapping[str, Collection[str]] = _NONE
    """At least the most specific ones."""


@contextmanager
def input_file(axioms: list[Node]) -> Iterator[Path]:
    """The axioms as OWL/XML, in a folder of their own that is removed afterwards."""
    with tempfile.TemporaryDirectory(prefix="lwonto-") as folder:
        source = Path(folder, "ontology.owx")
        source.write_text(owlxml_text(Axioms(None, None, axioms, []), ShortNames({}), ""), encoding="utf-8")
        yield source


def printed_by(engine: str, command: list[str], deadline: Deadline) -> str:
    """All that the command prints, if it succeeds in time."""
    if (done := child.run(command, deadline.left(engine))) is None:
        raise deadline.passed(engine)
    status, printed = done
    if status:
        raise no_answer(engine, status, printed)
    return printed


def no_answer(engine: str, status: int, printed: str) -> ReasonerError:
    """The error for a run that ended without an outcome."""
    last = printed.strip().rpartition("\n")[2][:300]
    return ReasonerError(
        f"unknown: {engine} ended with status {status} and no answer ({last}); try the other with $LWONTO_DL"
    )
