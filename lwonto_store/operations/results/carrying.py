"""What an operation takes along from its operands, and how a user wants the result written."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple, TypedDict

from lwonto_store.errors import listing
from lwonto_store.logic.constraints import Constraint
from lwonto_store.owl.axioms import Axiom


class Carrying(NamedTuple):
    """Which axioms outside the logic, and which facts, a result holds. Its terms always keep their annotations."""

    rest: Literal["all", "chosen", "common", "listed", "none"]
    chosen: frozenset[str] = frozenset()
    """IRIs that keep their annotations too. With "chosen", an axiom may name only these."""
    dropped: Collection[Constraint] = ()
    """An axiom from which one of these was read is left out, as was asked."""
    listed: frozenset[Axiom] = frozenset()
    """With "listed", all the logical axioms that the result has, without annotations. They are written as they are."""

    @classmethod
    def within(cls, chosen: Iterable[str]) -> Carrying:
        """Each axiom that names only these terms and individuals."""
        return cls("chosen", frozenset(chosen))

    @classmethod
    def common(cls) -> Carrying:
        """Each axiom that every operand states."""
        return cls("common")

    @classmethod
    def annotations(cls) -> Carrying:
        """No axiom."""
        return cls("none")


EVERYTHING = Carrying("all")


class Form(TypedDict, total=False):
    """The keywords that every operation takes."""

    constraints_only: bool
    """Write the constraints, labels and comments alone."""
    ontology_iri: str | None
    version_iri: str | None
    keep_header: bool
    """Write the first operand's header, in place of one that says how the result was derived."""


class LeftOut(NamedTuple):
    """What the operands hold and their result does not. Its text is one line, which is empty if nothing is."""

    axioms: int = 0
    """Those outside the logic, but for facts."""
    facts: int = 0
    annotated: int = 0
    """The axioms that are no longer stated, and whose annotations went with them."""

    def __bool__(self) -> bool:
        return any(self)

    def __str__(self) -> str:
        return f"left out of the result: {listing(self.phrases())}" if self else ""

    def phrases(self) -> list[str]:
        """Each count that is not zero, in words."""
        words = (
            ("{:,} axiom outside the logic", "{:,} axioms outside the logic"),
            ("{:,} fact", "{:,} facts"),
            (
                "the annotations of {:,} axiom that is no longer stated",
                "the annotations of {:,} axioms that are no longer stated",
            ),
        )
        return [(one if n == 1 else many).format(n) for n, (one, many) in zip(self, words, strict=True) if n]
