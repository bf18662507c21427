"""The third layer: full OWL 2 DL, by a reasoner in another process. Each task is one run of it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress

from lwonto_store.files.owl.rdf_to_owl import Node
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import AtLeast, Constraint, Empty, Inclusion, Role, disjoint
from lwonto_store.logic.vocabulary import is_data_property
from lwonto_store.owl.built_in import NOTHING, THING
from lwonto_store.owl.goals import Goal
from lwonto_store.owl.report import listing
from lwonto_store.owl.rest import Outside
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.clashes import Clashes
from lwonto_store.reasoning.completeness import Covers, judge
from lwonto_store.reasoning.deadline import Deadline, InconsistentError, TimeLimitError
from lwonto_store.reasoning.dl import engines
from lwonto_store.reasoning.dl.engines import Outcome, ReasonerError, Task
from lwonto_store.reasoning.dl.given_axioms import counted_composites, logical_axioms, parts_of, text_of
from lwonto_store.reasoning.dl.probes import PROBE, Probes, named
from lwonto_store.reasoning.individuals import Individuals
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.lightweight import class_arcs, not_evident
from lwonto_store.reasoning.taxonomy import Taxonomy

_SECONDS_FOR_A_REASON = 20
_LONGEST_REASON = 30
_DATA_VALUES = "only the constraints can answer for data values"
_NO_CONSTRAINT = "only constraints are put to the engine, and the question is none"


class FullOwl(Layer):
    """What the lower layers find is added to each answer, since they also read RDF that is no OWL 2 axiom."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.ontology, self.theory = problem, problem.ontology, problem.ontology.theory
        self.layer, self.facts, self.deadline = problem.layer, problem.facts, problem.deadline
        self.engine: str = engines.chosen_engine()

    def standing(self, doubts: Iterable[str]) -> Standing:
        return judge(self.problem, Covers.ALL, doubts=doubts, engine=self.engine)

    @cached_property
    def _given(self) -> tuple[list[Node], list[str]]:
        with step("Mapping the triples to axioms"):
            return logical_axioms(self.facts().document(), self.ontology.names)

    @cached_property
    def _probes(self) -> Probes:
        parts = (part for axiom in self._given[0] for part in parts_of(axiom))
        data = {part[1][1:-1] for part in parts if part[0] == "DataProperty"}
        return Probes(self.theory.vocabulary, data | set(filter(self._is_data_property, self.ontology.properties)))

    def _is_data_property(self, iri: str) -> bool:
        return is_data_property(self.theory.vocabulary[iri])

    def _run(self, task: Task, defined: Mapping[str, Node] | None = None, asked: Sequence[str] = ()) -> Outcome:
        """A run on the ontology and some new classes, each defined by an expression."""
        engine, (axioms, gaps) = self.engine, self._given
        if self.facts().data is not None or any(map(_is_about_individuals, self.ontology.report.axioms)):
            Clashes(self.problem).in_all()
        more: list[Node] = [("Declaration", named(iri)) for iri in (*(defined or ()), *[PROBE + "value"] * bool(asked))]
        kind = "SubClassOf" if asked else "EquivalentClasses"
        more += [(kind, named(iri), expression) for iri, expression in (defined or {}).items()]
        with step(f"Reasoning with {engine}"):
            outcome = engines.run(engine, task, axioms + more, self.deadline, asked)
        if not outcome.consistent:
            raise InconsistentError(self.layer, self._reason(axioms))
        caveats = []
        if composite := counted_composites(axioms + more):
            caveats.append(f"outside OWL 2 DL, as a transitive or chained property is counted: {listing(composite, 3)}")
        return outcome._replace(gaps=[*gaps, *caveats, *outcome.gaps])

    def _reason(self, axioms: list[Node]) -> list[str]:
        """A set of axioms that is inconsistent, made smaller by halving for as long as there is time."""
        needed: list[Node] = []
        rest = [axiom for axiom in axioms if axiom[0] != "Declaration"]
        with suppress(TimeLimitError, ReasonerError), step("Looking for the reason"):
            deadline = Deadline(min(self.deadline.left(self.engine) * 0.8, _SECONDS_FOR_A_REASON))

            def clash(some: list[Node]) -> bool:
                return not engines.run(self.engine, "consistent", some, deadline).consistent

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
                terms = {part for axiom in needed for part in parts_of(axiom) if isinstance(part[1], str)}
                near = [axiom for axiom in rest if not terms.isdisjoint(parts_of(axiom))]
                rest = near if len(near) < len(rest) and clash(needed + near) else rest
            rest = []
        lines = [text_of(axiom, self.facts().names) for axiom in (needed + rest)[:_LONGEST_REASON]]
        more = len(needed + rest) - len(lines)
        return lines + [f"and {more:,} more axioms; there was no time to narrow them down"] * bool(more)

    def consistent(self) -> Standing:
        return self.standing(self._run("consistent").gaps)

    def _empty_among(self, expressions: Iterable[Node], task: Task) -> tuple[list[bool], Outcome]:
        defined = {f"{PROBE}{number}": expression for number, expression in enumerate(expressions)}
        outcome = self._run(task if defined or task == "classify" else "consistent", defined, list(defined))
        empty = set(outcome.empty)
        return [iri in empty for iri in defined], outcome

    def unproven(self, goals: Sequence[Goal]) -> tuple[list[Goal], Standing]:
        against = {
            goal: self._probes.against(goal) if isinstance(goal, Constraint) else None
            for goal in not_evident(self.ontology, goals)
        }
        probes = [(goal, probe) for goal, some in against.items() for probe in some or ()]
        empty, outcome = self._empty_among((probe for _, probe in probes), "satisfiable")
        refuted = {goal for (goal, _), is_empty in zip(probes, empty, strict=True) if not is_empty}
        unasked = [goal for goal, some in against.items() if some is None]
        doubts = [_DATA_VALUES if isinstance(goal, Constraint) else _NO_CONSTRAINT for goal in unasked]
        return [*refuted, *unasked], self.standing([*outcome.gaps, *doubts])

    def empty_terms(self) -> tuple[dict[str, str], Standing]:
        goals = {iri: self._probes.against(Empty(AtLeast(Role(iri)))) for iri in self.ontology.properties}
        probes = {iri: found[0] for iri, found in goals.items() if found}
        empty, outcome = self._empty_among(probes.values(), "classify")
        kinds = {iri: "property" for iri, is_empty in zip(probes, empty, strict=True) if is_empty}
        kinds |= {iri: "class" for iri in outcome.empty if not iri.startswith(PROBE)}
        return kinds, self.standing(outcome.gaps)

    def _taxonomy(self, outcome: Outcome, probes: Iterable[str] = ()) -> Taxonomy:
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
        return Taxonomy(live, empty, self.standing(outcome.gaps), self.ontology.names)

    def classify(self) -> Taxonomy:
        return self._taxonomy(self._run("classify"))

    def relations(self, classes: Sequence[str]) -> tuple[list[Constraint], Standing]:
        # A class is disjoint from another exactly when it is below its complement.
        complements = {f"{PROBE}{number}": iri for number, iri in enumerate(classes)}
        outcome = self._run(
            "classify", {probe: ("ObjectComplementOf", named(iri)) for probe, iri in complements.items()}
        )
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
        facts = self.facts()
        facts.realized = facts.realized or self._all_types()
        return facts.realized

    def _all_types(self) -> tuple[dict[str, set[str]], Standing]:
        outcome = self._run("realize")
        types = {individual: set(found) - {THING} for individual, found in outcome.types.items()}
        if self.engine == "rustdl":
            taxonomy = self.classify()
            live = set(taxonomy.classes)
            types = {iri: found.union(*map(taxonomy.above, found & live)) for iri, found in types.items()}
        return types, self.standing(outcome.gaps)

    def types(self, individual: str) -> tuple[Collection[str], Standing]:
        types, standing = self._realize()
        return types.get(individual, set()) | Individuals(self.problem).types_alone(individual), standing

    def instances(self, of: str) -> tuple[Collection[str], Standing]:
        types, standing = self._realize()
        return {iri for iri, found in types.items() if of in found or of == THING} | Individuals(
            self.problem
        ).instances_alone(of), standing


def _is_about_individuals(axiom: Outside) -> bool:
    return axiom.kind in ("Type", "Fact", "SameAs", "DifferentFrom")
