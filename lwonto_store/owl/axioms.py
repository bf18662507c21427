"""The axioms that the logic does not hold whole."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ..lazy import cached_property


class Axiom(NamedTuple):
    """An axiom that was weakened or ignored. Its texts hold full IRIs and no blank node labels."""

    kind: str
    text: str
    kept: tuple[str, ...] = ()
    """The constraints that it was weakened to; none if it was ignored."""

    @property
    def status(self) -> str:
        return "weakened" if self.kept else "ignored"

    def to_json(self, shortened: Callable[[str], str]) -> dict[str, Any]:
        kept = list(map(shortened, self.kept))
        return {"status": self.status, "kind": self.kind, "axiom": shortened(self.text), "kept": kept}

    @property
    def is_fact(self) -> bool:
        """Whether it only gives an individual a named class or a value, or says which named ones are the same."""
        if self.kind == "Type":
            return self.text.count(" ") == 2 and self.text.endswith(">")
        return self.kind in ("Fact", "DifferentFrom") or (self.kind == "SameAs" and "[]" not in self.text)


class Axioms(Sequence[Axiom]):
    """Sorted axioms. There may be millions of facts among them, so those are fetched only if they are looked at."""

    def __init__(
        self, beyond_facts: Sequence[Axiom] = (), fact_count: int = 0, facts: Callable[[], Sequence[Axiom]] = tuple
    ) -> None:
        self.beyond_facts, self.fact_count, self.facts = beyond_facts, fact_count, facts

    @classmethod
    def of(cls, axioms: Iterable[Axiom]) -> Axioms:
        facts: list[Axiom] = []
        others: list[Axiom] = []
        for axiom in axioms:
            (facts if axiom.is_fact else others).append(axiom)
        return cls(sorted(others), len(facts), lambda: facts)

    @cached_property
    def _all(self) -> list[Axiom]:
        return sorted([*self.beyond_facts, *self.facts()])

    def __len__(self) -> int:
        return len(self.beyond_facts) + self.fact_count

    def __getitem__(self, place: Any) -> Any:
        return self._all[place]

    def __iter__(self) -> Iterator[Axiom]:
        return iter(self._all)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Axioms) and len(self) == len(other) and self._all == other._all
