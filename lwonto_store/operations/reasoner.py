"""`Reasoner`: the tasks of reasoning, put to one layer."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any, TypeVar, Unpack

from lwonto_store.errors import InconsistentError, InputError, UnknownTermError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.vocabulary import CLASS, CONCEPT, PROPERTY
from lwonto_store.operations.results.carrying import Form
from lwonto_store.owl.axioms import Axiom
from lwonto_store.owl.built_in import NOTHING, THING
from lwonto_store.owl.goals import Goal
from lwonto_store.owl.names import Texts, as_list
from lwonto_store.reasoning.answers import Members, Standing, Verdict
from lwonto_store.reasoning.choice import complete, incomplete, preferred_layer
from lwonto_store.reasoning.deadline import LONGEST, Deadline
from lwonto_store.reasoning.layer import Layer, LayerFor, Problem
from lwonto_store.reasoning.layers import layer_class
from lwonto_store.reasoning.lightweight import BY_CONSTRAINTS
from lwonto_store.reasoning.taxonomy import Taxonomy

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.diff import Diff
    from lwonto_store.operations.diff.renames import Maps
    from lwonto_store.operations.questions.check import Emptiness
    from lwonto_store.operations.questions.equivalence import Equivalence
    from lwonto_store.operations.questions.explanation import AxiomExplanation
    from lwonto_store.operations.questions.repair import AxiomRepairs
    from lwonto_store.operations.three_way.merging import ThreeWay
    from lwonto_store.operations.three_way.report import Conflicts
    from lwonto_store.reasoning.facts import Facts, Queryable
    from lwonto_store.reasoning.justification import Justifier

T = TypeVar("T")


class Reasoner:
    """Reasons on an ontology, and on `data` about its individuals. `timeout` is the seconds that each task may take.

    The layer is `lightweight`, `individuals`, `el`, `dl`, `auto`, or the URL of another server. By default it is that
    of $LWONTO_REASONER, or else `lightweight`. Each task but `consistent` raises `InconsistentError` if the layer finds
    that the ontology has no model. With `require_complete`, an answer that is not complete raises `IncompleteError`.
    """

    def __init__(
        self,
        ontology: Ontology,
        layer: str | None = None,
        *,
        data: Queryable | None = None,
        timeout: float | None = None,
        require_complete: bool = False,
    ) -> None:
        layer = (preferred_layer() or "lightweight") if layer is None else layer
        self._require_complete = require_complete
        self._layer_class = layer_class(layer)
        self.ontology, self.layer, self._data = ontology, layer, data
        self._seconds, self._has_timeout = Deadline.after(timeout).seconds, timeout is not None

    @cached_property
    def _facts(self) -> Facts:
        return self._facts_of(self.ontology)

    def _facts_of(self, ontology: Ontology) -> Facts:
        from lwonto_store.reasoning.facts import Facts

        return Facts(ontology, self._data)

    def _deadline(self) -> Deadline:
        """Starts the clock of a task. All the steps of one task share it."""
        return Deadline(self._seconds)

    def _start(self, deadline: Deadline, other: Ontology | None = None) -> Layer:
        """The layer for this ontology or another."""
        return self._layer_class(self._problem(deadline, other))

    def _problem(self, deadline: Deadline, other: Ontology | None = None) -> Problem:
        facts = (lambda: self._facts) if other is None else cache(lambda: self._facts_of(other))
        skipped = 0 if self._data is None else self._data.skipped
        return Problem(other or self.ontology, self.layer, deadline, facts, self._data is not None, skipped)

    def _checked(self, answer: T) -> T:
        return complete(answer) if self._require_complete else answer

    def _require(self, standing: Standing) -> None:
        if self._require_complete and not standing.complete:
            raise incomplete(standing.gaps)

    def layer_for(self) -> LayerFor:
        """What starts the layer on any ontology, for one task. Its clock starts now."""
        return partial(self._start, self._deadline())

    def justifier(self, deadline: Deadline | None = None) -> Justifier:
        """What finds the stated axioms behind a goal, in the ontology and the data. By default its clock starts now."""
        from lwonto_store.reasoning.facts import Facts
        from lwonto_store.reasoning.justification import Justifier

        deadline = deadline or self._deadline()

        def start(name: str, part: Ontology) -> Layer:
            return layer_class(name)(Problem(part, name, deadline, cache(lambda: Facts(part))))

        whole = self._facts.with_data()
        is_costly = self.layer not in (*BY_CONSTRAINTS, "el")
        return Justifier(whole, partial(start, self.layer), deadline, partial(start, "el") if is_costly else None)

    def consistent(self) -> Verdict:
        """Whether the ontology and the data have a model; if not, with the reason."""
        layer = self._start(self._deadline())
        try:
            return self._checked(Verdict("consistent", True, layer.consistent()))
        except InconsistentError as error:
            return Verdict("consistent", False, Standing(error.layer, layer.engine), error.reason)

    def implies(self, text: str | Axiom) -> Verdict:
        """Whether the axioms of a text follow; or an axiom, such as one of another ontology's `axioms`."""
        return self._implies("implies", self.ontology.goals(text))

    def _implies(self, question: str, goals: Sequence[Goal]) -> Verdict:
        from lwonto_store.operations.questions.entailment import entailment

        return self._checked(entailment(self.ontology, goals, self._start(self._deadline()), question))

    def _term(self, name: str) -> tuple[str, bool]:
        """The term for a text, and whether it is a property."""
        iri = self.ontology.names.iris([name])[0]
        kinds = self.ontology.theory.vocabulary.get(iri, 0)
        return f"<{iri}>", bool(kinds & PROPERTY and not kinds & CONCEPT)

    def satisfiable(self, term: str) -> Verdict:
        """Whether a class can have an instance, or a property a value."""
        name, is_property = self._term(term)
        if name == f"<{THING}>":
            return self.consistent()
        concept = f"{name} min 1" if is_property else name
        return self._implies("satisfiable", self.ontology.goals(f"{concept} SubClassOf <{NOTHING}>"))

    def subsumed(self, lower: str, upper: str) -> Verdict:
        """Whether one class or property is below another."""
        (one, is_property), (other, _) = self._term(lower), self._term(upper)
        keyword = "SubPropertyOf" if is_property else "SubClassOf"
        return self._implies("subsumed", self.ontology.goals(f"{one} {keyword} {other}"))

    def equivalent(self, one: str, other: str) -> Verdict:
        """Whether two classes, or two properties, are the same in every model."""
        text = f"{self._term(one)[0]} EquivalentTo {self._term(other)[0]}"
        return self._implies("equivalent", self.ontology.goals(text))

    def equivalent_to(self, other: Ontology) -> Equivalence:
        """Whether this ontology and another each entail every logical axiom of the other."""
        from lwonto_store.operations.questions.equivalence import Equivalence

        return self._checked(Equivalence(self.ontology, other, self.layer_for()))

    def diff(
        self,
        new: Ontology,
        *,
        fail_on: str = "change",
        term_namespaces: Texts = (),
        names: str = "curies",
        replaced_by: Texts = (),
        successors: Maps = (),
    ) -> Diff:
        """`Ontology.diff`, where the layer sorts each changed axiom, and finds the subsumptions that came or went."""
        from lwonto_store.operations.diff import Diff

        layer_for = None if self.layer == "lightweight" else self.layer_for()
        options: dict[str, Any] = {"term_namespaces": term_namespaces, "names": names, "replaced_by": replaced_by}
        return self._checked(Diff(self.ontology, new, layer_for, fail_on=fail_on, successors=successors, **options))

    def explain(self, text: str | Axiom) -> AxiomExplanation:
        """A minimal set of stated axioms from which the layer finds that a text or an axiom follows."""
        from lwonto_store.operations.questions.explanation import AxiomExplanation

        asked = text if isinstance(text, str) else self.ontology.text_of(text)
        goals, deadline = self.ontology.goals(text), self._deadline()
        return self._checked(
            AxiomExplanation(self.ontology, asked, goals, self._start(deadline), self.justifier(deadline))
        )

    def repair(self, *, pick: int | None = None) -> AxiomRepairs:
        """Small sets of stated axioms without which the layer finds no term empty; or only the one that is picked."""
        from lwonto_store.operations.questions.repair import AxiomRepairs

        deadline = self._deadline()
        return self._checked(AxiomRepairs(self.ontology, pick, self._start(deadline), self.justifier(deadline)))

    def classify(self, *, fail_on: str = "never") -> Taxonomy:
        """The hierarchy of classes that follows. With `fail_on="equivalence"` it is false where `infer` would fail."""
        from lwonto_store.operations import inference

        gated = inference.fails_on_equivalence(fail_on)
        taxonomy = self._start(self._deadline()).classify()
        if gated and (pairs := inference.unstated_equivalences(self.ontology, taxonomy)):
            taxonomy.failed = True
            taxonomy.warnings += (inference.equivalences_text(pairs, self.ontology.names.short),)
        return self._checked(taxonomy)

    def check(self, *, verbose: bool = False) -> Emptiness:
        """The classes and properties that are not satisfiable, each with its explanation, root causes first."""
        from lwonto_store.operations.questions.check import Emptiness

        deadline = self._deadline()
        justifier = None if self.layer in BY_CONSTRAINTS else self.justifier(deadline)
        return self._checked(Emptiness(self.ontology, verbose, self._start(deadline), justifier, deadline))

    def project(self, terms: Any = (), **choice: Any) -> Ontology:
        """`Ontology.project`, where the layer finds the descendants and ancestors, and what holds among the terms.

        That is each subsumption and disjointness, and the most specific of the edges `A SubClassOf p some B`.
        """
        from lwonto_store.operations.layer_fragments import project
        from lwonto_store.reasoning.auto import Auto

        form = {name: choice.pop(name) for name in Form.__annotations__ if name in choice}
        task, problem = partial(project, self.ontology, {"terms": terms, **choice}), self._problem(self._deadline())
        layer = self._layer_class(problem)
        fragment, standing = layer.cheapest(task) if isinstance(layer, Auto) else task(layer, problem)
        self._require(standing)
        return fragment.written(**form)

    def infer(self, *, fail_on: str = "never", **form: Unpack[Form]) -> Ontology:
        """The ontology as it stands, with the direct parents and the equivalences that follow.

        With `fail_on="equivalence"` it raises `GateError` if classes are equivalent or empty, but not stated to be.
        """
        from lwonto_store.operations import inference

        if self._data is not None:
            raise InputError("infer takes no data, since it adds only what the ontology itself entails")
        gated = inference.fails_on_equivalence(fail_on)
        taxonomy = self._start(self._deadline()).classify()
        result = inference.infer(self.ontology, taxonomy, gated)
        self._require(taxonomy.standing)
        return result.written(**form)

    def release(
        self,
        *,
        variant: str = "full",
        term_namespaces: Texts = (),
        release_version: str | None = None,
        allow_equivalence: bool = False,
        **form: Unpack[Form],
    ) -> Ontology:
        """The ontology with the direct parents and the edges of definitions, and no redundant subclass axiom.

        `variant` is `full`; `base`, which has what is said of the own terms; or `simple`, their parents and edges. It
        raises `GateError` if a term is empty, or if classes are equivalent and not stated to be. All imports must have
        been read. It has no time limit unless `timeout` gives one.
        """
        from lwonto_store.operations.release.gate import Gate
        from lwonto_store.operations.release.releasing import Release, release

        if self._data is not None:
            raise InputError("release takes no data, since it states only what the ontology itself entails")
        iris = form.pop("ontology_iri", None), form.pop("version_iri", None)
        deadline = self._deadline() if self._has_timeout else Deadline(LONGEST)
        gate = Gate(self._start(deadline), deadline, self.justifier, allow_equivalence)
        asked = Release(variant, as_list(term_namespaces), release_version, *iris)
        result, standing = release(self.ontology, asked, gate)
        self._require(standing)
        return result.written(**form)

    def minimize(self, *, as_stated: bool = False, **form: Unpack[Form]) -> Ontology:
        """`Ontology.minimize`. As stated, each axiom goes that the layer finds to follow from the others."""
        from lwonto_store.operations.as_stated import minimizing

        if self._data is not None:
            raise InputError("minimize takes no data, since an axiom may go only if the ontology itself entails it")
        if not as_stated:
            result = self.ontology.minimize(**form)
            result.warnings += (f"the layer {self.layer} was not used, since it minimises only with --as-stated",)
            return result
        if self.layer == "lightweight":
            return self.ontology.minimize(as_stated=True, timeout=self._seconds, **form)
        deadline = self._deadline()
        entailed = None if self.layer == "el" else self.justifier(deadline).entailed
        layer = minimizing.StrongerLayer(self._start(deadline).classify(), entailed)
        return minimizing.minimize(self.ontology, deadline, layer).written(**form)

    def merge(
        self, theirs: Ontology, *, ancestor: Ontology, prefer: str | None = None, **form: Unpack[Form]
    ) -> Ontology:
        """The three-way `Ontology.merge`, where the layer looks for terms that become empty or equivalent."""
        three_way = self._three_way(theirs, ancestor, prefer)
        merged = three_way.result()
        if standing := three_way.conflicts.standing:
            self._require(standing)
        return merged.written(**form)

    def conflicts(self, theirs: Ontology, ancestor: Ontology, *, prefer: str | None = None) -> Conflicts:
        """What stops that merge, term by term."""
        conflicts = self._three_way(theirs, ancestor, prefer).conflicts
        if conflicts.standing:
            self._require(conflicts.standing)
        return conflicts

    def _three_way(self, theirs: Ontology, ancestor: Ontology, prefer: str | None) -> ThreeWay:
        from lwonto_store.operations.three_way.meaning import Reasoning
        from lwonto_store.operations.three_way.merging import ThreeWay

        reasoning = Reasoning(self.layer_for(), self._seconds)
        return ThreeWay(ancestor, self.ontology, theirs, prefer, reasoning)

    def types(self, individual: str) -> Members:
        """The named classes that an individual is in, but for `owl:Thing`."""
        return self._checked(self._types(individual))

    def _types(self, individual: str) -> Members:
        layer = self._start(self._deadline())
        iri = self._facts.individual(individual)
        return Members("types", iri, *layer.types(iri), self._facts.names)

    def instances(self, of: str) -> Members:
        """The named individuals that are in a class."""
        iri = self._class(of)
        return self._checked(
            Members("instances", iri, *self._start(self._deadline()).instances(iri), self._facts.names)
        )

    def instance_of(self, individual: str, of: str) -> Verdict:
        """Whether an individual is in a class."""
        iri, types = self._class(of), self._types(individual)
        return self._checked(Verdict("instance_of", iri == THING or iri in types.iris, types.standing))

    def _class(self, name: str) -> str:
        names = self.ontology.names
        iri = names.find(name) or self._facts.names.find(name)
        if iri and (iri in (THING, NOTHING) or self.ontology.theory.vocabulary.get(iri, 0) & CLASS):
            return iri
        if iri and self._facts.ask(f"ASK {{ ?x a <{iri}> }}"):
            return iri
        if iri in self.ontology.theory.vocabulary:
            raise InputError(f"{name} is not a class, so it has no instances")
        raise UnknownTermError(names.lacks([name]))
