"""What reasoners return. Every answer says which layer gave it, and whether it is complete."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, NoReturn

from lwonto_store.answer import Answer
from lwonto_store.errors import InconsistentError
from lwonto_store.owl.names import Names
from lwonto_store.owl.report import Report
from lwonto_store.owl.spelling import Spelling


class Standing(NamedTuple):
    """Which layer gave an answer, and its gaps: the reasons why more may hold than the layer found."""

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
        """The fields that every answer of a layer has in JSON."""
        return {"layer": self.layer, "engine": self.engine, "complete": self.complete, "gaps": list(self.gaps)}


class Reasoned(Answer):
    """An answer that ends with the layer that gave it, and that layer's gaps."""

    spelling: Callable[[str], str] = Spelling()

    def __init__(self, standing: Standing, warnings: Iterable[str] = ()) -> None:
        self.standing, self.layer, self.complete = standing, standing.layer, standing.complete
        self.warnings = tuple(warnings)

    def _text(self, lines: Iterable[str]) -> str:
        return "\n".join([*lines, f"# {self.standing}"])

    def _json(self, **fields: Any) -> dict[str, Any]:
        return {**fields, **self.standing.to_json(), "warnings": list(self.warnings)}


class Verdict(Reasoned):
    """Yes or no. If it is not complete, the layer found no proof either way and cannot tell."""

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


class YesOrNo(Answer):
    """A verdict as it is shown when no reasoner was named. If it is not `complete`, a warning says why."""

    def __init__(self, question: str, holds: bool, report: Report, standing: Standing, warnings: Iterable[str]) -> None:
        self.question, self.holds, self.report = question, holds, report
        self.standing, self.complete, self.warnings = standing, standing.complete, tuple(warnings)

    def __bool__(self) -> bool:
        return self.holds

    def to_text(self) -> str:
        return "yes" if self.holds else "no"

    def to_json(self) -> dict[str, Any]:
        return {
            self.question: self.holds,
            "answer": self.holds,
            **self.report.to_json(),
            "complete": self.complete,
            "warnings": list(self.warnings),
        }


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
