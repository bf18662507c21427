"""What reasoners return. Every answer says which layer gave it, and whether it is complete."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, NoReturn

from lwonto_store.answer import Answer
from lwonto_store.reasoning.deadline import InconsistentError

if TYPE_CHECKING:
    from lwonto_store.owl.names import Names
    from lwonto_store.questions.check import Check


class Standing(NamedTuple):
    """What an answer says is always sound. What it does not say is false only if there is no gap."""

    layer: str
    engine: str | None = None
    gaps: tuple[str, ...] = ()

    @property
    def complete(self) -> bool:
        """Whether what the layer did not find is false."""
        return not self.gaps

    def caveat(self, what_may_be_wrong: str) -> list[str]:
        """A warning that gives the gaps as its reason; none if there is no gap."""
        return [f"{what_may_be_wrong}: {'; '.join(self.gaps)}"] if self.gaps else []

    def __str__(self) -> str:
        engine = f" ({self.engine})" if self.engine else ""
        return f"layer {self.layer}{engine}, " + (f"incomplete: {'; '.join(self.gaps)}" if self.gaps else "complete")

    def to_json(self) -> dict[str, Any]:
        return {"layer": self.layer, "engine": self.engine, "complete": self.complete, "gaps": list(self.gaps)}


class Reasoned(Answer):
    """An answer that ends with the layer that gave it, and that layer's gaps."""

    def __init__(self, standing: Standing, warnings: Iterable[str] = ()) -> None:
        self.standing, self.layer, self.complete = standing, standing.layer, standing.complete
        self.warnings = tuple(warnings)

    def _text(self, lines: Iterable[str]) -> str:
        return "\n".join([*lines, f"# {self.standing}"])

    def _json(self, **fields: Any) -> dict[str, Any]:
        return {**fields, **self.standing.to_json(), "warnings": list(self.warnings)}


class Verdict(Reasoned):
    """Yes or no. Where it is not complete, the layer found no proof against what it says, and cannot tell."""

    def __init__(
        self, question: str, holds: bool, standing: Standing, reason: Sequence[str] = (), warnings: Iterable[str] = ()
    ) -> None:
        # Consistency and satisfiability are refuted by a proof; the others are established by one.
        proven = holds != (question in ("consistent", "satisfiable"))
        super().__init__(standing._replace(gaps=()) if proven else standing, warnings)
        self.question, self.holds, self.reason = question, holds, list(reason)

    def __bool__(self) -> bool:
        return self.holds

    @property
    def verdict(self) -> str:
        """One of "yes", "no" and "cannot tell"."""
        return "cannot tell" if not self.complete else "yes" if self.holds else "no"

    def to_text(self) -> str:
        word = self.verdict
        if self.question == "consistent":
            word = {"yes": "consistent", "no": "inconsistent"}.get(word, f"no clash found, but {word} for sure")
        return self._text([word, *(f"    {line}" for line in self.reason)])

    def to_json(self) -> dict[str, Any]:
        return self._json(**{self.question: self.holds}, answer=self.holds, verdict=self.verdict, reason=self.reason)


class Inconsistency(Verdict):
    """What stands in for a hierarchy or a list when the ontology is inconsistent."""

    def __init__(self, error: InconsistentError) -> None:
        super().__init__("consistent", False, Standing(error.layer), error.reason)

    def document(self) -> NoReturn:
        """Raises `InconsistentError`, since there is no hierarchy to write."""
        raise InconsistentError(self.layer, self.reason)

    to_turtle = document


class Members(Reasoned):
    """The types of an individual, or the instances of a class, as IRIs."""

    def __init__(self, key: str, of: str, iris: Iterable[str], standing: Standing, names: Names) -> None:
        super().__init__(standing)
        self._key, self.of, self.iris, self._names = key, of, sorted(iris), names

    def __iter__(self) -> Iterator[str]:
        return iter(self.iris)

    def __len__(self) -> int:
        return len(self.iris)

    def to_text(self) -> str:
        return self._text(map(self._names.short, self.iris))

    def to_json(self) -> dict[str, Any]:
        return self._json(**{"individual" if self._key == "types" else "class": self.of, self._key: self.iris})


class Emptiness(Reasoned):
    """The empty terms that `check` explains, and those that only this layer finds. True if there is none."""

    def __init__(self, check: Check, kinds: Mapping[str, str], standing: Standing, names: Names) -> None:
        super().__init__(standing, check.warnings)
        explained = {each.term for each in check.empty}
        self._check, self._names = check, names
        self._others = {term: kind for term, kind in sorted(kinds.items()) if term not in explained}
        self.terms = sorted(explained | self._others.keys())

    def __bool__(self) -> bool:
        return not self.terms

    def to_text(self) -> str:
        others = [f"    {self._names.short(term)}  ({kind})" for term, kind in self._others.items()]
        lines = self._check.to_text(with_gaps=False).split("\n")
        if others:
            found = [f"Empty only by axioms outside the constraints, and so with no rank: {len(others):,}", *others]
            lines = [*found, *(lines[1:] if self._check else ["", *lines])]
        elif self.complete and not self.terms:
            lines[0] = "No term is empty."
        return self._text(lines)

    def to_json(self) -> dict[str, Any]:
        found = self._check.to_json()
        unexplained: dict[str, Any] = {"rank": None, "root": None, "explanation": None, "labels": {}}
        found["empty"] += [
            {"term": term, "name": self._names.short(term), "kind": kind, **unexplained}
            for term, kind in self._others.items()
        ]
        return self._json(**found)
