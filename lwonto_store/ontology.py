"""`Ontology`: the operations of the algebra, and the questions that can be put to an ontology."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from lwonto_store.base_ontology import BaseOntology, Texts, as_list
from lwonto_store.errors import InputError, listing
from lwonto_store.logic import editing, projection
from lwonto_store.logic.cliques import MAX_CONSTRAINTS
from lwonto_store.logic.constraints import term_of
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import annotations as annotating
from lwonto_store.owl import choosing
from lwonto_store.owl.constraint_text import line
from lwonto_store.progress import step

if TYPE_CHECKING:
    import networkx

    from lwonto_store.drawing.constraint_graph import Drawing
    from lwonto_store.questions.check import Check, Repairs
    from lwonto_store.questions.diff import Diff
    from lwonto_store.questions.entailment import Explanation, YesOrNo


class Ontology(BaseOntology):
    """An immutable ontology. Each operation returns a new one.

    A term is given as a CURIE, an IRI, or a local name or `'label'` that is unique. A constraint is one line of text.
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
        ignore_missing: bool = False,
        limit: int = MAX_CONSTRAINTS,
    ) -> Ontology:
        """All that this ontology entails about the chosen terms alone. With only `drop_terms`, about all others."""
        choice = choosing.Choice(
            *map(as_list, (terms or (), term_namespaces, descendants_of, ancestors_of, drop_terms))
        )
        if terms is None and not any(choice):
            raise InputError("no term was given; name at least one")
        chosen, warnings = choosing.choose(self.reading, self.names, choice, ignore_missing)
        with step("Projecting"):
            return self.derived("project", projection.project(self.theory, chosen, limit), warnings=warnings)

    def closed(self, terms: Texts, *, rest_empty: bool = False, ignore_missing: bool = False) -> Ontology:
        """The projection on the terms and all above them. With `rest_empty`, every other term is said to be empty."""
        from lwonto_store.logic.closed import close, with_rest_empty

        chosen, warnings = choosing.choose(self.reading, self.names, choosing.Choice(as_list(terms)), ignore_missing)
        closing = close(self.theory, chosen)
        if closing.needs:
            missing = listing(sorted({self.names.short(term_of(need.upper)) for need in closing.needs}), 1000)
            reasons = listing(line(need, self.names.short) for need in closing.needs)
            raise InputError(f"there is no closed fragment without {missing}, since {reasons}; add them as terms")
        fragment = projection.project(self.theory, closing.terms)
        return self.derived("closed", with_rest_empty(fragment, self.theory) if rest_empty else fragment, (), warnings)

    def union(self, *others: Ontology) -> Ontology:
        """The constraints of all the ontologies."""
        theories = [operand.theory for operand in (self, *others)]
        with step("Uniting"):
            result = self.derived("union", editing.union(theories), others)
            return result._warn_of_empty((self, *others), lambda: editing.combined(theories))

    def intersect(self, *others: Ontology, limit: int = MAX_CONSTRAINTS) -> Ontology:
        """What every one of the ontologies entails about the terms that they share."""
        from lwonto_store.logic.intersection import intersect

        with step("Intersecting"):
            theory = intersect([operand.theory for operand in (self, *others)], limit)
        warnings = [] if theory.terms else ["the ontologies share no term; align their vocabularies with a map"]
        return self.derived("intersect", theory, others, warnings)

    def difference(self, other: Ontology, *, strict: bool = False, limit: int = MAX_CONSTRAINTS) -> Ontology:
        """What this one entails and the other does not. If `strict`, a part with no consequence in common."""
        from lwonto_store.logic.difference import difference
        from lwonto_store.logic.strict_difference import strict_difference

        with step("Taking the difference"):
            theory = (strict_difference if strict else difference)(self.theory, other.theory, limit)
        return self.derived("strictDifference" if strict else "difference", theory, [other])

    __or__, __and__, __sub__ = union, intersect, difference

    def select(self, constraints: Texts) -> Ontology:
        """This ontology with the constraints added."""
        parsed = self.parse(constraints)
        with step("Selecting"):
            theory = editing.select(self.theory, parsed)
        added = listing(map(self.names.short, sorted(theory.terms - self.terms)))
        result = self.derived("select", theory, (), [f"new terms: {added}"] if added else ())
        return result._warn_of_empty([self], lambda: Theory.of([*self.theory.listed, *parsed], self.theory.vocabulary))

    def deprecate(self, constraints: Texts) -> Ontology:
        """This ontology without these stated constraints. It warns of each one that still follows, and says why."""
        from lwonto_store.questions.cautions import not_dropped

        dropped = self.parse(constraints)
        choosing.require_terms(dropped, self.theory, self.names)
        with step("Deprecating"):
            rest = editing.without(self.theory, dropped)
            return self.derived(
                "deprecate", minimize(rest), (), not_dropped(dropped, self.theory, rest, self.names.short)
            )

    def rename(self, names: Mapping[str, str] | Iterable[tuple[str, str]], *, ignore_missing: bool = False) -> Ontology:
        """This ontology with each key renamed to its value. Two terms may merge."""
        pairs = names.items() if isinstance(names, Mapping) else names
        iris, warnings = choosing.renaming(self.names, self.theory.vocabulary, pairs, ignore_missing)
        with step("Renaming"):
            result = self.derived("rename", editing.rename(self.theory, iris), warnings=warnings, renamed=iris)
        result.annotations = annotating.under_new_names(self.annotations, iris)
        return result._warn_of_empty([self], lambda: editing.substituted(self.theory, iris), iris)

    def minimize(self) -> Ontology:
        """The same meaning, with no constraint that follows from the others."""
        with step("Minimising"):
            return self.derived("minimize", minimize(self.theory))

    def closure(self, *, limit: int = MAX_CONSTRAINTS) -> Ontology:
        """The same meaning, with every consequence written out."""
        from lwonto_store.logic.closure import closure

        with step("Writing out the closure"):
            return self.derived("closure", closure(self.theory, limit))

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

    def explain(self, constraint: str) -> Explanation:
        """A minimal chain of stated constraints that entails this one."""
        from lwonto_store.questions.entailment import Explanation

        return Explanation(self, constraint)

    def check(self, *, verbose: bool = False) -> Check:
        """The empty terms with their ranks and explanations. If `verbose`, also each weakened and ignored axiom."""
        from lwonto_store.questions.check import Check

        return Check(self, verbose)

    def repair(self, *, pick: int | None = None) -> Repairs:
        """Small sets of constraints whose deprecation leaves no term empty; or only the one that is picked."""
        from lwonto_store.questions.check import Repairs

        return Repairs(self, pick)

    def diff(self, new: Ontology, *, fail_on: str = "change") -> Diff:
        """What a new release changes in meaning."""
        from lwonto_store.questions.diff import Diff

        return Diff(self, new, fail_on)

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
