"""The lines of an explanation, with the labels of their terms."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from lwonto_store.owl.goals import Goal, goal_text, iris_in
from lwonto_store.owl.names import Names, local_name


class Chain:
    """Stated constraints or axioms in the order of an argument, with the labels of their terms."""

    def __init__(self, constraints: Sequence[Goal], names: Names, labels: Mapping[str, str] | None = None) -> None:
        terms = iris_in(constraints)
        if labels is None:
            labels = names.labels(set(terms), readable=True)
        self.constraints = constraints
        self.lines = [goal_text(step, names.short) for step in constraints]
        self.labels = {term: labels[term] for term in terms if term in labels}
        self._names = names

    @classmethod
    def for_each(cls, steps: Mapping[str, Sequence[Goal]], names: Names) -> dict[str, Chain]:
        """A chain for each key. The labels of all are looked up at once, since a look-up may read the whole file."""
        labels = names.labels(set(iris_in(step for own in steps.values() for step in own)), readable=True)
        return {key: cls(own, names, labels) for key, own in steps.items()}

    def readable(self) -> list[str]:
        """Each line, and after a `#` the same in labels where those say more than the names."""

        def label(term: str) -> str:
            return f"'{' '.join(self.labels[term].split())}'" if term in self.labels else self._names.short(term)

        found = []
        for step, text in zip(self.constraints, self.lines, strict=True):
            has_label = any(self.labels[term] != local_name(term) for term in iris_in([step]) if term in self.labels)
            found.append(f"{text}  # {goal_text(step, label)}" if has_label else text)
        return found
