"""`Ontology`: the operations of the algebra, and the questions that can be put to an ontology."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Unpack

from lwonto_store.base_ontology import BaseOntology, Texts, as_list
from lwonto_store.errors import InputError, listing
from lwonto_store.logic import editing, projection
from lwonto_store.logic.cliques import MAX_CONSTRAINTS
from lwonto_store.logic.constraints import term_of
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import choosing
from lwonto_store.owl.axioms import Axiom, Declaration, LogicalAxiom
from lwonto_store.owl.constraint_text import line
from lwonto_store.progress import step
from lwonto_store.results.carrying import EVERYTHING, Carrying, Form

if TYPE_CHECKING:
    import networkx

    from lwonto_store.answer import Answer
    from lwonto_store.as_stated.three_way.report import Conflicts
    from lwonto_store.drawing.constraint_graph import Drawing
    from lwonto_store.questions.check import Check, Repairs
    from lwonto_store.questions.diff import Diff
    from lwonto_store.questions.entailment import Explanation, YesOrNo


class Ontology(BaseOntology):
    """An immutable ontology. Each operation returns a new one.

    A term is given as a CURIE, an IRI, or a local name or `'label'` that is unique. A constraint is one line of text.
    Every operation also takes the keywords of `written`. With `as_stated`, nothing is normalised: the result is this
    ontology's own triples and header, with only the change that was asked for.
    """

    # Operations

    def project(
        self,
        terms: Texts | None = None,
        *,
        term_namespaces: Texts = (),
        descendants_of: Texts = (),
        ancestors_of: Texts = (),
        drop_terms: Texts = (),
        subsets: Texts = (),
        annotated_with: Texts = (),
        ignore_missing: bool = False,
        limit: int = MAX_CONSTRAINTS,
        **form: Unpack[Form],
    ) -> Ontology:
        """All that this ontology entails about the chosen terms alone. With only `drop_terms`, about all others.

        An individual can be chosen too. `subsets` are OBO's, and `annotated_with` is `property` or `property=value`.
        """
        ways = terms or (), term_namespaces, descendants_of, ancestors_of, drop_terms, subsets, annotated_with
        chosen, warnings = self._chosen(ways, terms is not None, ignore_missing)
        with step("Projecting"):
            theory = projection.project(self.theory, chosen & self.theory.vocabulary.keys(), limit)
        return self.derived("project", theory, warnings=warnings, carrying=Carrying.within(chosen)).written(**form)

    def module(
        self,
        terms: Texts | None = None,
        *,
        method: str = "star",
        term_namespaces: Texts = (),
        descendants_of: Texts = (),
        ancestors_of: Texts = (),
        drop_terms: Texts = (),
        subsets: Texts = (),
        annotated_with: Texts = (),
        ignore_missing: bool = False,
        **form: Unpack[Form],
    ) -> Ontology:
        """The syntactic locality module: stated axioms that entail all that full OWL does about the chosen terms.

        `method` is `star`, the smallest; `bot`, which also has all that is above the terms; or `top`, all below them.
        """
        from lwonto_store.reasoning.stated_axioms import module_of

        ways = terms or (), term_namespaces, descendants_of, ancestors_of, drop_terms, subsets, annotated_with
        chosen, warnings = self._chosen(ways, terms is not None, ignore_missing)
        with step("Extracting the module"):
            axioms, cautions = module_of(self, chosen, method)
        return self.extract("module", axioms, chosen, [*warnings, *cautions]).written(**form)

    def _chosen(self, ways: Iterable[Texts], may_be_empty: bool, ignore_missing: bool) -> tuple[set[str], list[str]]:
        choice = choosing.Choice(*map(as_list, ways))
        if not may_be_empty and not any(choice):
            raise InputError("no term was given; name at least one")
        return choosing.choose(self.reading, self.names, choice, ignore_missing, self)

    def closed(
        self, terms: Texts, *, rest_empty: bool = False, ignore_missing: bool = False, **form: Unpack[Form]
    ) -> Ontology:
        """The projection on the terms and all above them. With `rest_empty`, every other term is said to be empty."""
        from lwonto_store.logic.closed import close, with_rest_empty

        chosen, warnings = choosing.choose(
            self.reading, self.names, choosing.Choice(as_list(terms)), ignore_missing, self
        )
        closing = close(self.theory, chosen & self.theory.vocabulary.keys())
        if closing.needs:
            missing = listing(sorted({self.names.short(term_of(need.upper)) for need in closing.needs}), 1000)
            reasons = listing(line(need, self.names.short) for need in closing.needs)
            raise InputError(f"there is no closed fragment without {missing}, since {reasons}; add them as terms")
        fragment = projection.project(self.theory, closing.terms)
        theory = with_rest_empty(fragment, self.theory) if rest_empty else fragment
        return self.derived(
            "closed", theory, (), warnings, carrying=Carrying.within(chosen.union(closing.terms))
        ).written(**form)

    def merge(
        self, *others: Ontology, ancestor: Ontology | None = None, prefer: str | None = None, **form: Unpack[Form]
    ) -> Ontology:
        """All triples of all the ontologies, under this one's header, without the imports that are among them.

        With an `ancestor` it is the three-way merge of this branch and one other, which raises `MergeConflictError` if
        they conflict. `prefer` is `ours` or `theirs`, and settles the conflicts of annotations.
        """
        if ancestor is not None or prefer is not None:
            from lwonto_store.as_stated.three_way.merging import merge_branches

            return merge_branches(ancestor, self, others, prefer).written(**form)
        from lwonto_store.as_stated.editing import merge

        return merge(self, others).written(**form)

    def union(self, *others: Ontology, as_stated: bool = False, **form: Unpack[Form]) -> Ontology:
        """The constraints of all the ontologies. As stated, it is `merge`."""
        if as_stated:
            return self.merge(*others, **form)
        theories = [operand.theory for operand in (self, *others)]
        with step("Uniting"):
            result = self.derived("union", editing.union(theories), others, carrying=EVERYTHING)
            return result._warn_of_empty((self, *others), lambda: editing.combined(theories)).written(**form)

    def intersect(self, *others: Ontology, limit: int = MAX_CONSTRAINTS, **form: Unpack[Form]) -> Ontology:
        """What every one of the ontologies entails about the terms that they share."""
        from lwonto_store.logic.intersection import intersect

        with step("Intersecting"):
            theory = intersect([operand.theory for operand in (self, *others)], limit)
        warnings = [] if theory.terms else ["the ontologies share no term; align their vocabularies with a map"]
        return self.derived("intersect", theory, others, warnings, carrying=Carrying.common()).written(**form)

    def difference(
        self, other: Ontology, *, strict: bool = False, limit: int = MAX_CONSTRAINTS, **form: Unpack[Form]
    ) -> Ontology:
        """What this one entails and the other does not. If `strict`, a part with no consequence in common."""
        from lwonto_store.logic.difference import difference
        from lwonto_store.logic.strict_difference import strict_difference

        with step("Taking the difference"):
            theory = (strict_difference if strict else difference)(self.theory, other.theory, limit)
        verb = "strictDifference" if strict else "difference"
        return self.derived(verb, theory, [other], carrying=Carrying.annotations()).written(**form)

    __or__, __and__, __sub__ = union, intersect, difference

    def select(self, constraints: Texts, *, as_stated: bool = False, **form: Unpack[Form]) -> Ontology:
        """This ontology with the constraints added, or any other axioms."""
        if as_stated:
            from lwonto_store.as_stated.editing import select

            return select(self, constraints).written(**form)
        from lwonto_store.results.given_axioms import sorted_out, with_axioms

        axioms, kinds = self.parse_statements(constraints), self.reading.kinds
        parsed, others = sorted_out(axioms, kinds)
        with step("Selecting"):
            before = with_axioms(self.theory, kinds, others)
            theory = editing.select(before, parsed)
        new = listing(map(self.names.short, sorted(theory.terms - self.terms)))
        adding = [axiom for axiom in axioms if axiom.annotations or axiom in others]
        result = self.derived(
            "select", theory, (), [f"new terms: {new}"] if new else (), carrying=EVERYTHING, adding=adding
        )
        result._warn_of_empty([self], lambda: Theory.of([*before.listed, *parsed], before.vocabulary))
        return result.written(**form)

    def deprecate(self, constraints: Texts, *, as_stated: bool = False, **form: Unpack[Form]) -> Ontology:
        """This ontology without these stated constraints or other axioms. It warns of a constraint that still follows.

        A weakened axiom goes with each constraint that was read from it.
        """
        if as_stated:
            from lwonto_store.as_stated.editing import deprecate

            return deprecate(self, constraints).written(**form)
        from lwonto_store.questions.cautions import not_dropped
        from lwonto_store.results.given_axioms import dropped_with, sorted_out

        dropped, others = sorted_out(self.parse_statements(constraints), self.reading.kinds)
        logical = [axiom for axiom in others if isinstance(axiom, LogicalAxiom)]
        choosing.require_terms([*dropped, *logical], self.theory, self.names)
        with step("Deprecating"):
            operand, warnings = self._without_axioms(others)
            rest = editing.without(operand.theory, dropped)
            warnings += not_dropped(dropped, self.theory, rest, self.names.short)
            warnings += dropped_with(dropped, operand.report.axioms, self.names.short)
            carrying = EVERYTHING._replace(dropped=dropped)
            return operand.derived("deprecate", minimize(rest), (), warnings, carrying=carrying).written(**form)

    def _without_axioms(self, axioms: Sequence[Axiom]) -> tuple[Ontology, list[str]]:
        """This ontology without these axioms, whatever their annotations; and a warning of each that is not stated."""
        if not axioms:
            return self, []
        unwanted = dict.fromkeys(axiom.bare() for axiom in axioms)
        found = [axiom for axiom in self.contents.axioms if axiom.bare() in unwanted]
        fewer = self.restated("deprecate", remove=found)
        fewer.operation = self.operation
        if not any(isinstance(axiom, Declaration) for axiom in found):
            fewer.theory = Theory(self.theory.vocabulary, fewer.theory.listed)
        stated = {axiom.bare() for axiom in found}
        absent = (self.text_of(axiom) for axiom in unwanted if axiom not in stated)
        return fewer, [f"{text} is not stated, so there was nothing to drop" for text in absent]

    def rename(
        self,
        names: Mapping[str, str] | Iterable[tuple[str, str]],
        *,
        ignore_missing: bool = False,
        as_stated: bool = False,
        **form: Unpack[Form],
    ) -> Ontology:
        """This ontology with each key renamed to its value. Two terms may merge.

        A key may also be an individual, an annotation property, a datatype, or a namespace such as `ex:`.
        """
        from lwonto_store.owl.renaming import Renamable, renaming

        pairs = names.items() if isinstance(names, Mapping) else names
        new = renaming(Renamable(self.names, self.theory.vocabulary, [self]), pairs, ignore_missing)
        if as_stated:
            from lwonto_store.as_stated.editing import rename

            return rename(self, new).written(**form)
        iris = new.iris
        with step("Renaming"):
            theory = editing.rename(self.theory, iris)
        result = self.derived("rename", theory, warnings=new.warnings, renamed=iris, carrying=EVERYTHING)
        result = result.with_prefixes(new.prefixes(self.prefixes))
        return result._warn_of_empty([self], lambda: editing.substituted(self.theory, iris), iris).written(**form)

    def minimize(self, *, as_stated: bool = False, timeout: float | None = None, **form: Unpack[Form]) -> Ontology:
        """The same meaning, with no constraint that follows from the others.

        As stated, it keeps each axiom that has annotations, and each class's direct named parents. It then
        stops trying axioms after `timeout` seconds, with a warning.
        """
        if as_stated:
            from lwonto_store.as_stated import minimizing
            from lwonto_store.reasoning.deadline import Deadline

            return minimizing.minimize(self, Deadline.after(timeout)).written(**form)
        with step("Minimising"):
            return self.derived("minimize", minimize(self.theory), carrying=EVERYTHING).written(**form)

    def closure(self, *, limit: int = MAX_CONSTRAINTS, **form: Unpack[Form]) -> Ontology:
        """The same meaning, with every consequence written out."""
        from lwonto_store.logic.closure import closure

        with step("Writing out the closure"):
            return self.derived("closure", closure(self.theory, limit), carrying=EVERYTHING).written(**form)

    def _warn_of_empty(
        self, operands: Sequence[Ontology], stated: Callable[[], Theory], renamed: Mapping[str, str] | None = None
    ) -> Ontology:
        from lwonto_store.questions.cautions import newly_empty

        def before() -> set[str]:
            return {(renamed or {}).get(term, term) for operand in operands for term in operand.theory.empty_terms}

        warnings, causes = newly_empty(self.theory, before, stated, self.names.short)
        self.warnings += tuple(warnings)
        self.reading = self.reading._replace(report=self.reading.report.with_causes(causes))
        return self

    # Questions

    def implies(self, constraint: str) -> bool:
        """Whether the constraint follows. See `report` for how far a no can be trusted, or use `ask`."""
        return bool(self.ask(constraint))

    def ask(self, constraint: str) -> YesOrNo:
        """As `implies`, with whether a no is complete, and a warning for a term that the ontology lacks."""
        from lwonto_store.questions.entailment import implies

        return implies(self, constraint)

    def equivalent(self, other: Ontology) -> bool:
        """Whether the two entail the same constraints."""
        return self.theory.equivalent(other.theory)

    def explain(self, constraint: str, *, timeout: float | None = None) -> Explanation:
        """A minimal chain of stated constraints that entails this one. `timeout` is as for a `Reasoner`."""
        from lwonto_store.questions.entailment import Explanation
        from lwonto_store.reasoning.deadline import Deadline

        return Explanation(self, constraint, Deadline.after(timeout))

    def check(self, *, verbose: bool = False, timeout: float | None = None) -> Check:
        """The empty terms with their ranks and explanations. If `verbose`, also each weakened and ignored axiom."""
        from lwonto_store.questions.check import Check
        from lwonto_store.reasoning.deadline import Deadline

        return Check(self, verbose, Deadline.after(timeout))

    def repair(self, *, pick: int | None = None, timeout: float | None = None) -> Repairs:
        """Small sets of constraints whose deprecation leaves no term empty; or only the one that is picked."""
        from lwonto_store.questions.check import Repairs
        from lwonto_store.reasoning.deadline import Deadline

        return Repairs(self, pick, Deadline.after(timeout))

    def diff(
        self, new: Ontology, *, fail_on: str = "change", term_namespaces: Texts = (), names: str = "curies"
    ) -> Diff:
        """What a new release changes, in meaning and term by term. `term_namespaces` limits it to their terms."""
        from lwonto_store.questions.diff import Diff

        return Diff(self, new, fail_on=fail_on, term_namespaces=term_namespaces, names=names)

    def conflicts(self, theirs: Ontology, ancestor: Ontology, *, prefer: str | None = None) -> Conflicts:
        """What stops the three-way merge of this branch and another, term by term."""
        from lwonto_store.as_stated.three_way.merging import ThreeWay

        return ThreeWay(ancestor, self, theirs, prefer).conflicts

    def describe(self, answer: Answer, *, names: str = "curies") -> str:
        """The text of an answer about this ontology, with its terms as `curies`, `iris` or `labels`."""
        from lwonto_store.owl.spelling import Spelling

        return Spelling([self.names], names)(answer.to_text())

    def graph(self, terms: Texts = (), *, depth: int = 1) -> Drawing:
        """The constraint graph; or the part above these terms, and `depth` steps below them."""
        from lwonto_store.drawing.constraint_graph import Drawing

        return Drawing(self, as_list(terms), depth)

    def to_networkx(self) -> networkx.DiGraph[str]:
        """The constraint graph as a networkx graph."""
        return self.graph().to_networkx()

    def constraint_graph_document(self) -> Document:
        """The constraint graph as RDF."""
        return self.graph().document()
