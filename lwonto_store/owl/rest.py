"""The rest of an ontology: the axioms that its constraints weaken or ignore, and the facts about individuals."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Constraint, Role, renamed
from lwonto_store.ntriples.nodes import Triple, is_blank
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import DIFFERENT_FROM, SAME_AS, TYPE
from lwonto_store.owl.constraint_text import lines
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.value import Renaming

if TYPE_CHECKING:
    from lwonto_store.owl.anonymous import Cluster

_PRINTER = Printer(labels=False)
_KINDS: dict[type, str] = {
    ax.PropertyAssertion: "Fact",
    ax.DifferentIndividuals: "DifferentFrom",
    ax.SameIndividual: "SameAs",
    ax.Malformed: "Malformed",
}


class Outside(NamedTuple):
    """An axiom that was weakened or ignored. Its texts hold full IRIs and no blank node labels."""

    axiom: ax.Axiom | ax.Malformed
    constraints: Sequence[Constraint] = ()
    """What it was weakened to; none if it was ignored."""

    @property
    def status(self) -> str:
        """Either "weakened" or "ignored"."""
        return "weakened" if self.constraints else "ignored"

    @property
    def text(self) -> str:
        """The axiom as one line."""
        return _PRINTER.axiom(self.axiom)

    @property
    def kind(self) -> str:
        """The keyword of its text, or "Fact" or "Malformed"."""
        if isinstance(self.axiom, ax.Malformed) or type(self.axiom) in _KINDS:
            return _KINDS[type(self.axiom)]
        return _PRINTER.sides(self.axiom)[1].removesuffix(":")

    @property
    def kept(self) -> tuple[str, ...]:
        """Its constraints as text."""
        return tuple(lines(set(self.constraints)))

    @property
    def is_fact(self) -> bool:
        """Whether it only gives an individual a named class or a value, or says which named ones are the same."""
        match self.axiom:
            case ax.ClassAssertion(_, expression):
                return isinstance(expression, str)
            case ax.SameIndividual(members):
                return all(isinstance(member, str) for member in members)
        return isinstance(self.axiom, ax.PropertyAssertion | ax.DifferentIndividuals)

    def renamed(self, name: Renaming) -> Outside:
        """The same under new names."""
        return Outside(self.axiom.renamed(name), [new for old in self.constraints for new in renamed(old, name)])

    def to_json(self, shortened: Callable[[str], str]) -> dict[str, Any]:
        """Its row in a report."""
        kept = list(map(shortened, self.kept))
        return {"status": self.status, "kind": self.kind, "axiom": shortened(self.text), "kept": kept}


class Counts(NamedTuple):
    """How many axioms a `Rest` has."""

    total: int = 0
    weakened: int = 0
    beyond_facts: int = 0
    harmless: bool = False
    """True if all are facts that cannot clash, such as the members of an enumeration."""
    metadata: int = 0
    """The statements about what the header mentions, such as a contributor. They are no part of the rest."""


class Rest(Sequence[Outside]):
    """The axioms in the order of their kinds and texts. There may be millions, so only their counts are at hand.

    `axioms` and `facts` fetch the others. A fact that is one triple stays a triple until the sequence is looked at.
    `metadata` fetches the facts about what the header mentions, which a layer needs if it is to cover all facts.
    """

    def __init__(
        self,
        counts: Counts,
        axioms: Callable[[], Sequence[Outside]],
        facts: Callable[[], Sequence[Triple]],
        metadata: Callable[[], Sequence[Triple]],
    ) -> None:
        self.counts, self.facts, self.metadata = counts, facts, metadata
        self._axioms = axioms

    @classmethod
    def of(
        cls,
        axioms: Iterable[Outside] = (),
        facts: Sequence[Triple] = (),
        metadata: Sequence[Triple] = (),
        harmless: bool = False,
    ) -> Rest:
        """The rest that has these axioms, and these triples, each of which states a plain fact."""
        listed = list(axioms)
        weakened, beyond = sum(bool(each.constraints) for each in listed), sum(not each.is_fact for each in listed)
        counts = Counts(len(listed) + len(facts), weakened, beyond, harmless, len(metadata))
        return cls(counts, lambda: listed, lambda: facts, lambda: metadata)

    @classmethod
    def united(cls, rests: Sequence[Rest]) -> Rest:
        """Each axiom of any of them, once. Their facts count as harmless if each one's are in their own ontology."""
        axioms = {each.axiom: each for rest in rests for each in rest.axioms}
        facts = list(dict.fromkeys(fact for rest in rests for fact in rest.facts()))
        metadata = list(dict.fromkeys(fact for rest in rests for fact in rest.metadata()))
        return cls.of(axioms.values(), facts, metadata, harmless=not any(rest.bearing for rest in rests))

    @cached_property
    def axioms(self) -> Sequence[Outside]:
        """All but the facts that are one triple, in no fixed order."""
        return self._axioms()

    @property
    def bearing(self) -> int:
        """How many may change what follows about classes and properties."""
        return 0 if self.counts.harmless else self.counts.total

    def with_metadata(self) -> Rest:
        """The same, with the facts about what the header mentions among its other facts."""
        return Rest.of(self.axioms, [*self.facts(), *self.metadata()]) if self.counts.metadata else self

    def renamed(self, name: Renaming) -> Rest:
        """The same under new names. Nothing is renamed before it is looked at."""

        def triples(fetch: Callable[[], Sequence[Triple]]) -> Callable[[], Sequence[Triple]]:
            return lambda: [(name(subject), name(predicate), name(value)) for subject, predicate, value in fetch()]

        return Rest(
            self.counts,
            lambda: [each.renamed(name) for each in self.axioms],
            triples(self.facts),
            triples(self.metadata),
        )

    def states(self, axiom: ax.Axiom) -> bool:
        """Whether the axiom is one of these, whatever its annotations."""
        return axiom.bare() in (self._with_facts if isinstance(axiom, ax.Assertion) else self._stated)

    @cached_property
    def _stated(self) -> frozenset[ax.Axiom | ax.Malformed]:
        return frozenset(each.axiom for each in self.axioms)

    @cached_property
    def _with_facts(self) -> frozenset[ax.Axiom | ax.Malformed]:
        return self._stated.union(map(fact_of, self.facts()))

    @cached_property
    def clusters(self) -> dict[str, Cluster]:
        """Its axioms about anonymous individuals, in groups that are the same whatever their labels."""
        from lwonto_store.owl.anonymous import clusters_of

        facts = (fact_of(fact) for fact in self.facts() if is_blank(fact[0]) or is_blank(fact[2]))
        return clusters_of([*filter(ex.is_about_anonymous, (each.axiom for each in self.axioms)), *facts])

    @cached_property
    def _sorted(self) -> list[Outside]:
        every = [*self.axioms, *(Outside(fact_of(triple)) for triple in self.facts())]
        return sorted(every, key=lambda each: (each.kind, each.text))

    def __len__(self) -> int:
        return self.counts.total

    def __getitem__(self, place: Any) -> Any:
        return self._sorted[place]

    def __iter__(self) -> Iterator[Outside]:
        return iter(self._sorted)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Rest) or {each.text for each in self} != {each.text for each in other}:
            return False
        return self.clusters.keys() == other.clusters.keys()


def fact_of(triple: Triple) -> ax.Assertion:
    """The axiom of a triple that states a plain fact."""
    subject, predicate, value = triple
    one: ex.Individual = ex.Anonymous(subject[2:]) if is_blank(subject) else subject
    if value.startswith(('"', "<<")):  # A triple term is held as a literal.
        return ax.PropertyAssertion(one, Role(predicate), ex.Literal(value))
    other: ex.Individual = ex.Anonymous(value[2:]) if is_blank(value) else value
    if predicate == TYPE:
        return ax.ClassAssertion(one, value)
    if predicate in (SAME_AS, DIFFERENT_FROM):
        return (ax.SameIndividual if predicate == SAME_AS else ax.DifferentIndividuals)((one, other))
    return ax.PropertyAssertion(one, Role(predicate), other)
