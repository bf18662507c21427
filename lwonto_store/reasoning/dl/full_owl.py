"""The layer `dl`: full OWL 2 DL, by a reasoner in another process, which gets only the module of a question.

That is the `bot` module of the question's terms, with all facts, keys and identities that are not local. It has a model
exactly if the ontology has one, so an inconsistency anywhere is still found, and an axiom that the engine cannot take
is a gap only if it is in the module. `classify`, `check`, `types` and `instances` give the engine the whole ontology.

A task is one run, however many classes or properties it asks about, and two for types with rustdl. A question that
names individuals takes a run of its own, as does one about irreflexive, asymmetric or disjoint properties. To find the
reason for an inconsistency, the axioms are halved for up to 20 seconds.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress

from lwonto_store.errors import InconsistentError, TimeLimitError, listing
from lwonto_store.files.owl.to_constructs import construct_of
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import AtLeast, Constraint, Empty, Inclusion, Role, disjoint
from lwonto_store.namespaces import OWL
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING, THING
from lwonto_store.owl.goals import Goal, goal_text, iris_in
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.triple_mapping.contents import read_contents
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.clashes import Clashes
from lwonto_store.reasoning.completeness import Covers, judge
from lwonto_store.reasoning.deadline import reason_deadline, reason_lines
from lwonto_store.reasoning.dl import engines
from lwonto_store.reasoning.dl.given_axioms import Given, given_about, given_in
from lwonto_store.reasoning.dl.probes import PROBE, SOMEONE, Probe, probes_against
from lwonto_store.reasoning.dl.runs import Findings, ReasonerError, Task
from lwonto_store.reasoning.dl.structure import individuals_in
from lwonto_store.reasoning.individuals import Individuals
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.lightweight import class_arcs, not_evident
from lwonto_store.reasoning.taxonomy import Taxonomy


class FullOwl(Layer):
    """Asks the engine, and adds what the lower layers find, since they also read RDF that is no OWL 2 axiom."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.ontology, self.theory = problem, problem.ontology, problem.ontology.theory
        self.layer, self.facts, self.deadline = problem.layer, problem.facts, problem.deadline
        self.engine: str = engines.chosen_engine()

    def _standing(self, own_gaps: Iterable[str]) -> Standing:
        return judge(self.problem, Covers.ALL, own_gaps=own_gaps, engine=self.engine)

    @cached_property
    def _whole(self) -> Given:
        facts = self.facts()
        with step("Mapping the triples to axioms"):
            contents = self.ontology.contents if facts.data is None else read_contents(facts.document().ntriples)
            return self._without_clash(given_in(contents))

    def _about(self, iris: Collection[str]) -> Given:
        """The module of a question. Every fact is in it, and so is all else that could make the whole inconsistent."""
        whole = self.facts().with_data()
        with step("Extracting the module"):
            return self._without_clash(given_about(whole, iris))

    def _without_clash(self, given: Given) -> Given:
        """The same axioms. Raises `InconsistentError` if the lower layers already find a clash among the facts."""
        if self.problem.has_data or any(isinstance(axiom, ax.Assertion) for axiom in given.axioms):
            Clashes(self.problem).in_all()
        return given

    def _run_once(self, given: Given, task: Task, asked: Sequence[str] = ()) -> Findings:
        if task == "consistent" and all(isinstance(axiom, ax.Declaration) for axiom in given.axioms):
            return Findings(gaps=given.gaps)
        with step(f"Reasoning with {self.engine}"):
            outcome = engines.run(self.engine, task, given, self.deadline, asked)
        return outcome._replace(gaps=[*given.gaps, *given.outside_dl(), *outcome.gaps])

    def _run(
        self, given: Given, task: Task, defined: Mapping[str, ex.Expression] = {}, asked: Sequence[str] = ()
    ) -> Findings:
        """One run, with new classes that are equivalent to expressions, or only below them if any are `asked`."""
        more: list[ax.Axiom] = [ax.Declaration(iri, OWL + "Class") for iri in defined]
        more += (ax.SubClassOf(*pair) if asked else ax.EquivalentClasses(pair) for pair in defined.items())
        outcome = self._run_once(given.plus(more), task, asked)
        if not outcome.consistent:
            raise InconsistentError(self.layer, self._reason(given) if self.problem.needs_reason else ())
        return outcome

    def _reason(self, given: Given) -> list[str]:
        """A set of axioms that is inconsistent, made smaller by halving for as long as there is time."""
        needed: list[ax.Axiom] = []
        rest: list[ax.Axiom] = [axiom for axiom in given.axioms if not isinstance(axiom, ax.Declaration)]
        with suppress(TimeLimitError, ReasonerError), step("Looking for the reason"):
            deadline = reason_deadline(self.deadline.left(self.engine))

            def clash(some: list[ax.Axiom]) -> bool:
                return not engines.run(self.engine, "consistent", given._replace(axioms=some), deadline).consistent

            while rest and not (needed and clash(needed)):
                low = 0
                while len(rest) - low > 1:
                    middle = (low + len(rest)) // 2
                    if clash(needed + rest[:middle]):
                        rest = rest[:middle]
                    else:
                        low = middle
                needed.append(rest.pop())
                # What shares a term with the axioms found is tried first, so that the next search starts small.
                terms = {term for axiom in needed for term in axiom.terms}
                near = [axiom for axiom in rest if not terms.isdisjoint(axiom.terms)]
                rest = near if len(near) < len(rest) and clash(needed + near) else rest
            rest = []
        return reason_lines(needed, rest, Printer(self.facts().names.short, labels=False).axiom)

    def consistent(self) -> Standing:
        return self._standing(self._run(self._about(()), "consistent").gaps)

    def _probes(self, goal: Goal, kinds: Kinds) -> list[Probe] | None:
        """The goal's probes, or None if the engine cannot be asked.

        That is so for a goal with a blank node: there it means "something", which no set of facts can deny.
        """
        if not isinstance(goal, Constraint) and ex.is_about_anonymous(goal):
            return None
        probes = probes_against(goal, kinds)
        return probes if all(construct_of(fact, kinds) for each in probes or () for fact in each) else None

    def judges(self, goal: Goal) -> bool:
        return self._probes(goal, self.ontology.reading.kinds) is not None

    def _unproven(self, given: Given, goals: Iterable[Goal], task: Task) -> tuple[list[Goal], Findings]:
        """One run decides all probes that only ask for a member of a class. Each other probe takes a run of its own."""
        probes = {goal: self._probes(goal, given.kinds) for goal in goals}
        classes = {each: None for some in probes.values() for each in map(_as_class, some or ()) if each is not None}
        names = {each: f"{PROBE}{number}" for number, each in enumerate(classes)}
        defined = {iri: each for each, iri in names.items()}
        outcome = self._run(given, task if defined or task == "classify" else "consistent", defined, list(defined))
        empty, gaps = set(outcome.empty), list(outcome.gaps)

        def is_possible(probe: Probe) -> bool:
            if (expression := _as_class(probe)) is not None:
                return names[expression] not in empty
            found = self._run_once(given.plus(probe), "consistent")
            gaps.extend(found.gaps)
            return found.consistent

        unproven = [goal for goal, some in probes.items() if some is None or any(map(is_possible, some))]
        if unasked := [goal_text(goal) for goal, some in probes.items() if some is None]:
            gaps.append(f"{self.engine} cannot be asked whether {listing(unasked, 3)}")
        return unproven, outcome._replace(gaps=gaps)

    def unproven(self, goals: Sequence[Goal]) -> tuple[list[Goal], Standing]:
        left = not_evident(self.ontology, goals)
        unproven, outcome = self._unproven(self._about(iris_in(left)), left, "satisfiable")
        return unproven, self._standing(outcome.gaps)

    def empty_terms(self) -> tuple[dict[str, str], Standing]:
        goals: dict[Goal, str] = {Empty(AtLeast(Role(iri))): iri for iri in self.ontology.properties}
        unproven, outcome = self._unproven(self._whole, goals, "classify")
        kinds = {goals[goal]: "property" for goal in goals.keys() - unproven}
        kinds |= {iri: "class" for iri in outcome.empty if not iri.startswith(PROBE)}
        return kinds, self._standing(outcome.gaps)

    def _taxonomy(self, outcome: Findings, probes: Iterable[str] = ()) -> Taxonomy:
        uppers, empty = class_arcs(self.theory)
        empty.update(outcome.empty)
        for iri in (*outcome.uppers, *probes):
            uppers.setdefault(iri, set()).update(outcome.uppers.get(iri, ()))
        everything = [THING]
        for iri in everything:
            everything += [upper for upper in outcome.uppers.get(iri, ()) if upper not in everything]
        for iri in [upper for above in uppers.values() for upper in above if upper not in uppers]:
            uppers[iri] = set()
        if empty - set(outcome.empty):
            # The reasoner has not seen why these are empty, so it may have put other classes below them.
            while more := {iri for iri, above in uppers.items() if iri not in empty and above & empty}:
                empty |= more
        gone = empty | {THING, NOTHING}
        live = {iri: above.union(everything) - gone for iri, above in uppers.items() if iri not in gone}
        return Taxonomy(live, empty, self._standing(outcome.gaps), self.ontology.names)

    def classify(self) -> Taxonomy:
        return self._taxonomy(self._run(self._whole, "classify"))

    def relations(self, classes: Sequence[str]) -> tuple[list[Constraint], Standing]:
        """One classification finds both: a class is disjoint from another exactly if it is below its complement."""
        complements = {f"{PROBE}{number}": iri for number, iri in enumerate(classes)}
        defined = {probe: ex.ComplementOf(iri) for probe, iri in complements.items()}
        outcome = self._run(self._about(classes), "classify", defined)
        taxonomy, chosen = self._taxonomy(outcome, complements), set(classes)
        empty = chosen.intersection(taxonomy.empty)
        found: list[Constraint] = list(map(Empty, empty))
        for iri in chosen - empty:
            above = taxonomy.above(iri)
            found += [Inclusion(iri, upper) for upper in above & chosen]
            others = {complements[probe] for probe in above & complements.keys()} - empty
            found += [each for other in others for each in disjoint([iri, other])]
        return found, taxonomy.standing

    def _realize(self) -> tuple[dict[str, set[str]], Standing]:
        """The types of every individual. They are kept with the facts, for the next question."""
        if realized := self.facts().realized:
            return realized
        outcome = self._run(self._whole, "realize")
        types = {individual: set(found) - {THING} for individual, found in outcome.types.items()}
        if self.engine == "rustdl":
            taxonomy = self.classify()
            live = set(taxonomy.classes)
            types = {iri: found.union(*map(taxonomy.above, found & live)) for iri, found in types.items()}
        realized = self.facts().realized = types, self._standing(outcome.gaps)
        return realized

    def types(self, individual: str) -> tuple[Collection[str], Standing]:
        types, standing = self._realize()
        return types.get(individual, set()) | Individuals(self.problem).types_alone(individual)[0], standing

    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        types, standing = self._realize()
        members = {iri for iri, found in types.items() if of in found or of == THING}
        return members | Individuals(self.problem).instances_alone(of)[0], standing


def _as_class(probe: Probe) -> ex.Expression | None:
    """The class of which the probe asks for a member, if it names no individual: those need Konclude's careful run."""
    match probe:
        case [ax.ClassAssertion(individual, expression)] if individual == SOMEONE and not individuals_in(expression):
            return expression
    return None
