"""`Ontology`: what an ontology holds, and its verbs. The work of each verb is in `operations/`."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any, NamedTuple, Self, Unpack

from lwonto_store.errors import InputError, listing
from lwonto_store.lazy import cached_property
from lwonto_store.logic import editing
from lwonto_store.logic.cliques import MAX_CONSTRAINTS
from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, DATATYPE, PROPERTY
from lwonto_store.ntriples.around import HEADER, Needed
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.source import Loaded, Source
from lwonto_store.operations.results.carrying import EVERYTHING, Carrying, Form, LeftOut
from lwonto_store.owl import annotations as annotating
from lwonto_store.owl import choosing
from lwonto_store.owl.axioms import AnnotationAssertion, Axiom, LogicalAxiom, OtherTriple, PropertyAssertion
from lwonto_store.owl.constraint_text import lines
from lwonto_store.owl.goals import Goal, goals_of
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.names import Names, Texts, as_list
from lwonto_store.owl.report import Report, combined
from lwonto_store.owl.theory_reader import Reading, read_axioms
from lwonto_store.owl.value import order
from lwonto_store.owl.weakening import Weakening
from lwonto_store.progress import step

if TYPE_CHECKING:
    import networkx
    import rdflib

    from lwonto_store.answer import Answer
    from lwonto_store.operations.alignment import Alignment
    from lwonto_store.operations.alignment.matching.match import Match
    from lwonto_store.operations.diff import Diff
    from lwonto_store.operations.diff.renames import Maps
    from lwonto_store.operations.drawing.constraint_graph import Drawing
    from lwonto_store.operations.questions.check import Check
    from lwonto_store.operations.questions.explanation import Explanation
    from lwonto_store.operations.questions.repair import Repairs
    from lwonto_store.operations.results.derivation import Derivation
    from lwonto_store.operations.three_way.report import Conflicts
    from lwonto_store.owl.triple_mapping.contents import Contents
    from lwonto_store.reasoning.answers import YesOrNo

_NO_CONSTRAINT = "no constraint was given; write one such as 'ex:A SubClassOf ex:B'"
_LONGEST_CHAIN = 25
"""A result is written from its operands when it is asked for. After so many in a row, one is written at once, since
that would otherwise take a recursion as deep as the chain."""


class Origin(NamedTuple):
    """A stored revision."""

    graph: str
    revision: int | None
    hash: str


class Ontology:
    """An immutable ontology. Each operation returns a new one.

    A term is given as a CURIE, an IRI, or a local name or `'label'` that is unique. A constraint is one line of text.
    Every operation also takes the keywords of `written`. With `as_stated`, nothing is normalised: the result is this
    ontology's own triples and header, with only the change that was asked for.
    """

    def __init__(
        self, reading: Reading, source: Source | None, prefixes: Mapping[str, str], origin: Sequence[Origin] = ()
    ) -> None:
        self.reading = reading
        self.theory = reading.theory
        self.prefixes = prefixes
        self.origin = tuple(origin)
        """The stored revisions that this ontology is, or was derived from."""
        self.operation: str | None = None
        """How it was derived; None if it was read."""
        self.warnings: tuple[str, ...] = ()
        """What its operation, or the reading of its file, has to tell."""
        self.annotations = annotating.from_triples(source.about if source else lambda _: b"")
        self.source = source
        self.derivation: Derivation | None = None
        """What an operation's result takes along from its operands. Such a result has no `source`."""
        self.form: Form = {}
        """How a result is written."""
        self._depth = 0

    @classmethod
    def read(cls, source: str | os.PathLike[str] | bytes | IO[bytes] | rdflib.Graph, **options: Any) -> Self:
        """Read a file, its content, or an rdflib graph. The options are those of `ReadOptions`, such as `imports`."""
        from lwonto_store.files.options import options_by_name
        from lwonto_store.files.read import read_document

        return cls.from_document(read_document(source, options_by_name(options)))

    @classmethod
    def from_document(cls, document: Document) -> Self:
        """The ontology of triples that are already parsed."""
        reading = read_axioms(document.ntriples, document.missing_imports).with_skipped(document.skipped)
        ontology = cls(reading, Loaded(document), document.prefixes)
        ontology.warnings = document.warnings
        return ontology

    @classmethod
    def from_text(cls, constraints: Texts, prefixes: Mapping[str, str] | None = None) -> Self:
        """The ontology that states these constraints, or any other axioms."""
        blank = cls(Reading(Theory({}, ()), Report()), None, prefixes or {})
        axioms = blank.parse_axioms(constraints)
        meanings = list(map(Weakening(blank.reading.kinds, as_asked=True).meaning, axioms))
        if not all(whole for _, whole in meanings) or not all(isinstance(each, LogicalAxiom) for each in axioms):
            return cls.from_axioms(axioms, prefixes)
        stated = [constraint for meaning in meanings for constraint in meaning.constraints]
        return cls(Reading(Theory.of(stated), Report(kept=len(stated))), None, prefixes or {})

    @classmethod
    def from_axioms(cls, axioms: Iterable[Axiom], prefixes: Mapping[str, str] | None = None) -> Self:
        """The ontology that states these axioms."""
        from lwonto_store.owl.triple_mapping.contents import write_standalone

        return cls.from_document(Document(write_standalone(list(axioms)), dict(prefixes or {})))

    @classmethod
    def from_rdflib(cls, graph: rdflib.Graph) -> Self:
        """The ontology of an rdflib graph."""
        return cls.read(graph)

    def __repr__(self) -> str:
        return f"<Ontology of {len(self.terms):,} terms and {len(self.theory.constraints):,} constraints>"

    # What it holds

    @property
    def terms(self) -> frozenset[str]:
        """The IRIs of its classes, properties and own datatypes."""
        return self.theory.terms

    @property
    def classes(self) -> list[str]:
        """The IRIs of its classes, sorted."""
        return self._of_kind(CLASS)

    @property
    def properties(self) -> list[str]:
        """The IRIs of its properties, sorted."""
        return self._of_kind(PROPERTY)

    @property
    def datatypes(self) -> list[str]:
        """The IRIs of its own datatypes, sorted."""
        return self._of_kind(DATATYPE)

    def _of_kind(self, kind: int) -> list[str]:
        return sorted(term for term in self.terms if self.theory.vocabulary[term] & kind)

    @property
    def constraints(self) -> list[str]:
        """The stated constraints as text."""
        return lines(self.theory.constraints, self.names.short)

    @cached_property
    def report(self) -> Report:
        """Its axioms that were kept, weakened and ignored. A result also counts what it lacks of its operands.

        `reading.report` of a result tells how the ontologies that it came from were read.
        """
        report = self.reading.report
        if self.source is not None:
            return report
        if self.derivation is not None:
            report = self.derivation.report(report, self.form)
        counted = {*report.counted_superproperties, *self.theory.counted_superproperties}
        return report._replace(counted_superproperties=tuple(sorted(counted)))

    @property
    def left_out(self) -> LeftOut:
        """How much of its operands a result leaves out. As text it is one line."""
        return LeftOut() if self.derivation is None else self.derivation.left_out(self.form)

    def overwriting(self, name: str, operand: Ontology, *, as_text: bool = False) -> list[str]:
        """A warning of what an operand of this name would lose if this result took its place; none if nothing."""
        from lwonto_store.operations.results.overwriting import overwriting

        return overwriting(name, operand, self, as_text)

    def report_line(self) -> str:
        """The report in one line, with short names."""
        return self.names.shortened(self.report.summary())

    @cached_property
    def names(self) -> Names:
        """Turns IRIs into short names and labels, and back."""
        return Names(self.prefixes, self.theory.vocabulary, self.annotations)

    def with_prefixes(self, prefixes: Mapping[str, str]) -> Self:
        """The same ontology, with these prefixes declared too."""
        other = self._copy()
        other.prefixes = {**self.prefixes, **prefixes}
        return other

    def with_imports(self, find: Callable[[str], Document | None]) -> Self:
        """The same ontology with its unread imports, as far as a store's `find_import` has them."""
        if not self.report.unread_imports:
            return self
        from lwonto_store.files.imports import with_imports
        from lwonto_store.files.options import ReadOptions

        merged = self.from_document(with_imports(self.document(), None, ReadOptions(find_import=find)))
        merged.origin, merged.operation = self.origin, self.operation
        return merged

    def _copy(self) -> Self:
        """A copy that has worked nothing out yet."""
        other = type(self)(self.reading, self.source, self.prefixes, self.origin)
        other.operation, other.warnings, other.annotations = self.operation, self.warnings, self.annotations
        other.derivation, other.form, other._depth = self.derivation, self.form, self._depth
        return other

    @cached_property
    def contents(self) -> Contents:
        """All that its document says, as values: the header, the axioms, and the triples that belong to no axiom."""
        from lwonto_store.owl.triple_mapping.contents import read_contents

        with step("Mapping the triples to axioms"):
            return read_contents(self.document().ntriples)

    @cached_property
    def axioms(self) -> tuple[Axiom, ...]:
        """Each of its axioms with its annotations, in a fixed order. Declarations and annotations count as axioms."""
        return tuple(sorted(self.contents.axioms, key=order))

    def axioms_behind(self, constraints: Texts) -> list[Axiom]:
        """The axioms from which these stated constraints were read."""
        wanted, meaning = self.parse(constraints), Weakening(self.reading.kinds).meaning
        return [axiom for axiom in self.axioms if any(editing.is_among(meaning(axiom).constraints, c) for c in wanted)]

    def text_of(self, axiom: Axiom) -> str:
        """An axiom as one line, with this ontology's prefixes. `parse_axioms` reads it back."""
        return Printer(self.names.short).axiom(axiom)

    def parse_axioms(self, texts: Texts) -> list[Axiom]:
        """The axioms of one or more texts, one a line, with names resolved in this ontology."""
        from lwonto_store.owl.manchester.parser import parse_axioms

        def individuals() -> Names:
            found = choosing.Individuals(self.reading._replace(report=self.report), self.names, self)
            return self.names.among(found.all)

        return parse_axioms(as_list(texts), self.names, self.reading.kinds, individuals)

    def parse_statements(self, texts: Texts) -> list[Axiom]:
        """As `parse_axioms`, for an edit. A property that is declared nowhere annotates, as it does in a document.

        Only one that is new, and is given to no class or property, makes a fact.
        """
        vocabulary = self.theory.vocabulary

        def as_read(axiom: Axiom) -> Axiom:
            match axiom:
                case PropertyAssertion(subject, (name, False), value) if name not in vocabulary:
                    if subject in vocabulary or f" <{name}> ".encode() in self.document().ntriples:
                        return AnnotationAssertion(subject, name, value, annotations=axiom.annotations)
            return axiom

        return list(dict.fromkeys(map(as_read, self.parse_axioms(texts))))

    def goals(self, asked: str | Axiom) -> list[Goal]:
        """What must hold for an axiom, or for those of a text, to follow."""
        axioms = self.parse_axioms(asked) if isinstance(asked, str) else [asked]
        if not axioms:
            raise InputError(_NO_CONSTRAINT)
        return goals_of(axioms, self.reading.kinds, self.names.short, self.report.axioms.states)

    def parse(self, constraints: Texts, *, may_be_blank: bool = True) -> list[Constraint]:
        """The constraints of one or more texts. An axiom that is outside the logic is an error."""
        if not (axioms := self.parse_axioms(constraints)) and not may_be_blank:
            raise InputError(_NO_CONSTRAINT)
        goals = goals_of(axioms, self.reading.kinds, self.names.short)
        if outside := [repr(self.text_of(goal)) for goal in goals if not isinstance(goal, Constraint)]:
            raise InputError(f"only constraints can stand here, and this is outside the logic: {listing(outside)}")
        return [goal for goal in goals if isinstance(goal, Constraint)]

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
        from lwonto_store.operations import fragments

        ways = term_namespaces, descendants_of, ancestors_of, drop_terms, subsets, annotated_with
        chosen, warnings = fragments.chosen_terms(self, terms, *ways, ignore_missing=ignore_missing)
        return fragments.project(self, chosen, warnings, limit).written(**form)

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
        from lwonto_store.operations import fragments

        ways = term_namespaces, descendants_of, ancestors_of, drop_terms, subsets, annotated_with
        chosen, warnings = fragments.chosen_terms(self, terms, *ways, ignore_missing=ignore_missing)
        return fragments.module(self, chosen, warnings, method).written(**form)

    def closed(
        self, terms: Texts, *, rest_empty: bool = False, ignore_missing: bool = False, **form: Unpack[Form]
    ) -> Ontology:
        """The projection on the terms and all above them. With `rest_empty`, every other term is said to be empty."""
        from lwonto_store.operations import fragments

        chosen, warnings = fragments.chosen_terms(self, terms, ignore_missing=ignore_missing)
        return fragments.closed(self, chosen, warnings, rest_empty).written(**form)

    def merge(
        self, *others: Ontology, ancestor: Ontology | None = None, prefer: str | None = None, **form: Unpack[Form]
    ) -> Ontology:
        """All triples of all the ontologies, under this one's header, without the imports that are among them.

        With an `ancestor` it is the three-way merge of this branch and one other, which raises `MergeConflictError` if
        they conflict. `prefer` is `ours` or `theirs`, and settles the conflicts of annotations.
        """
        if ancestor is not None or prefer is not None:
            from lwonto_store.operations.three_way.merging import merge_branches

            return merge_branches(ancestor, self, others, prefer).written(**form)
        from lwonto_store.operations.as_stated.editing import merge

        return merge(self, others).written(**form)

    def union(self, *others: Ontology, as_stated: bool = False, **form: Unpack[Form]) -> Ontology:
        """The constraints of all the ontologies. As stated, it is `merge`."""
        from lwonto_store.operations import combining

        return self.merge(*others, **form) if as_stated else combining.union(self, others).written(**form)

    def intersect(self, *others: Ontology, limit: int = MAX_CONSTRAINTS, **form: Unpack[Form]) -> Ontology:
        """What every one of the ontologies entails about the terms that they share."""
        from lwonto_store.operations import combining

        return combining.intersect(self, others, limit).written(**form)

    def difference(
        self, other: Ontology, *, strict: bool = False, limit: int = MAX_CONSTRAINTS, **form: Unpack[Form]
    ) -> Ontology:
        """What this one entails and the other does not. If `strict`, a part with no consequence in common."""
        from lwonto_store.operations import combining

        return combining.difference(self, other, strict, limit).written(**form)

    __or__, __and__, __sub__ = union, intersect, difference

    def select(self, constraints: Texts, *, as_stated: bool = False, **form: Unpack[Form]) -> Ontology:
        """This ontology with the constraints added, or any other axioms."""
        if as_stated:
            from lwonto_store.operations.as_stated.editing import select
        else:
            from lwonto_store.operations.editing import select
        return select(self, constraints).written(**form)

    def deprecate(self, constraints: Texts, *, as_stated: bool = False, **form: Unpack[Form]) -> Ontology:
        """This ontology without these stated constraints or other axioms. It warns of a constraint that still follows.

        A weakened axiom goes with each constraint that was read from it.
        """
        if as_stated:
            from lwonto_store.operations.as_stated.editing import deprecate
        else:
            from lwonto_store.operations.editing import deprecate
        return deprecate(self, constraints).written(**form)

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
            from lwonto_store.operations.as_stated.editing import rename
        else:
            from lwonto_store.operations.editing import rename
        return rename(self, new).written(**form)

    def minimize(self, *, as_stated: bool = False, timeout: float | None = None, **form: Unpack[Form]) -> Ontology:
        """The same meaning, with no constraint that follows from the others.

        As stated, it keeps each axiom that has annotations, and each class's direct named parents. It then
        stops trying axioms after `timeout` seconds, with a warning.
        """
        if as_stated:
            from lwonto_store.operations.as_stated import minimizing
            from lwonto_store.reasoning.deadline import Deadline

            return minimizing.minimize(self, Deadline.after(timeout)).written(**form)
        with step("Minimising"):
            return self.derived("minimize", minimize(self.theory), carrying=EVERYTHING).written(**form)

    def closure(self, *, limit: int = MAX_CONSTRAINTS, **form: Unpack[Form]) -> Ontology:
        """The same meaning, with every consequence written out."""
        from lwonto_store.logic.closure import closure

        with step("Writing out the closure"):
            return self.derived("closure", closure(self.theory, limit), carrying=EVERYTHING).written(**form)

    def release(
        self, *, reasoner: str = "el", timeout: float | None = None, require_complete: bool = False, **options: Any
    ) -> Ontology:
        """A release by that layer. The other keywords, such as `variant`, are those of `Reasoner.release`."""
        from lwonto_store.operations.reasoner import Reasoner

        return Reasoner(self, reasoner, timeout=timeout, require_complete=require_complete).release(**options)

    # Questions

    def implies(self, constraint: str) -> bool:
        """Whether the constraint follows. See `report` for how far a no can be trusted, or use `ask`."""
        return bool(self.ask(constraint))

    def ask(self, constraint: str) -> YesOrNo:
        """As `implies`, with whether a no is complete, and a warning for a term that the ontology lacks."""
        from lwonto_store.operations.questions.entailment import implies

        return implies(self, self.goals(constraint))

    def equivalent(self, other: Ontology) -> bool:
        """Whether the two entail the same constraints. `Reasoner.equivalent_to` compares their other axioms too."""
        return self.theory.equivalent(other.theory)

    def explain(self, constraint: str, *, timeout: float | None = None) -> Explanation:
        """A minimal chain of stated constraints that entails this one. `timeout` is as for a `Reasoner`."""
        from lwonto_store.operations.questions.explanation import Explanation
        from lwonto_store.reasoning.deadline import Deadline

        return Explanation(self, constraint, Deadline.after(timeout))

    def check(self, *, verbose: bool = False, timeout: float | None = None) -> Check:
        """The empty terms with their ranks and explanations. If `verbose`, also each weakened and ignored axiom."""
        from lwonto_store.operations.questions.check import Check
        from lwonto_store.reasoning.deadline import Deadline

        return Check(self, verbose, Deadline.after(timeout))

    def repair(self, *, pick: int | None = None, timeout: float | None = None) -> Repairs:
        """Small sets of constraints whose deprecation leaves no term empty; or only the one that is picked."""
        from lwonto_store.operations.questions.repair import Repairs
        from lwonto_store.reasoning.deadline import Deadline

        return Repairs(self, pick, Deadline.after(timeout))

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
        """What a new release changes, in meaning and term by term. `term_namespaces` limits it to their terms.

        `replaced_by` are further properties that name a term's replacement, and `successors` is a map that gives some.
        """
        from lwonto_store.operations.diff import Diff

        return Diff(
            self,
            new,
            fail_on=fail_on,
            term_namespaces=term_namespaces,
            names=names,
            replaced_by=replaced_by,
            successors=successors,
        )

    def match(
        self,
        other: Ontology,
        *,
        reference: Alignment | list[Alignment] | None = None,
        conservative: bool = False,
        reasoner: str | None = None,
        timeout: float | None = None,
    ) -> Match:
        """A coherent alignment of this ontology's classes and properties with another's; with a reference, its score.

        The other keywords are those of `Alignment.repair`, which the proposed cells go through.
        """
        from lwonto_store.operations.alignment.matching.match import Match

        references = [] if reference is None else reference if isinstance(reference, list) else [reference]
        return Match(self, other, references, conservative, reasoner, timeout)

    def conflicts(self, theirs: Ontology, ancestor: Ontology, *, prefer: str | None = None) -> Conflicts:
        """What stops the three-way merge of this branch and another, term by term."""
        from lwonto_store.operations.three_way.merging import ThreeWay

        return ThreeWay(ancestor, self, theirs, prefer).conflicts

    def describe(self, answer: Answer, *, names: str = "curies") -> str:
        """The text of an answer about this ontology, with its terms as `curies`, `iris` or `labels`."""
        from lwonto_store.owl.spelling import Spelling

        return Spelling([self.names], names)(answer.to_text())

    def graph(self, terms: Texts = (), *, depth: int = 1) -> Drawing:
        """The constraint graph; or the part above these terms, and `depth` steps below them."""
        from lwonto_store.operations.drawing.constraint_graph import Drawing

        return Drawing(self, as_list(terms), depth)

    def to_networkx(self) -> networkx.DiGraph[str]:
        """The constraint graph as a networkx graph."""
        return self.graph().to_networkx()

    def constraint_graph_document(self) -> Document:
        """The constraint graph as RDF."""
        return self.graph().document()

    # Writing

    def document(self) -> Document:
        """The triples as they were read, or for a derived ontology its OWL."""
        if self.source is not None:
            return self.source.document()._replace(prefixes=self.prefixes)
        from lwonto_store.owl.theory_writer import PROV

        operation = self.operation or "from constraints as text"
        derivation = self.derivation or self._derivation(operation, self.reading, (), Carrying.annotations())
        form: Form = self.form if self.derivation else {**self.form, "constraints_only": True}
        prefixes = {**({} if PROV in self.prefixes.values() else {"prov": PROV}), **self.names.prefixes}
        return Document(derivation.ntriples(operation, self.reading, self.annotations, form), prefixes)

    def written(self, **form: Unpack[Form]) -> Self:
        """The same result with another header, or with `constraints_only` its constraints, labels and comments alone.

        Every operation takes these keywords too.
        """
        if unknown := sorted(form.keys() - Form.__annotations__.keys()):
            raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
        if all(value is None or value is False for value in form.values()):
            return self
        from lwonto_store.operations.results import header

        for name in ("ontology_iri", "version_iri"):
            if form.get(name) is not None:
                form[name] = header.checked_iri(name.replace("_", "-"), form[name])
        result = self._copy()
        if self.source is None:
            result.form = self.form | form
        elif form.get("constraints_only"):
            result = self.derived("constraints", self.theory, warnings=self.warnings).written(**form)
        elif form.get("ontology_iri") or form.get("version_iri"):
            document = self.document()
            ntriples = header.named(document.ntriples, form.get("ontology_iri"), form.get("version_iri"))
            renamed = self.from_document(document._replace(ntriples=ntriples))
            result.reading, result.source = renamed.reading, renamed.source
        return result

    def serialize(self, format: str = "turtle") -> str:
        """Its document as text in this syntax."""
        from lwonto_store.files.write import write_document

        return write_document(self.document(), format).decode()

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write a file, in the syntax that its extension names unless `format` does."""
        from lwonto_store.files.write import write_file

        write_file(self.document(), path, format)

    def to_rdflib(self) -> rdflib.Graph:
        """Its document as an rdflib graph."""
        from lwonto_store.files.rdflib_graphs import to_graph

        return to_graph(self.document())

    # Deriving

    def derived(
        self,
        verb: str,
        theory: Theory,
        others: Sequence[Ontology] = (),
        warnings: Iterable[str] = (),
        renamed: Mapping[str, str] | None = None,
        *,
        carrying: Carrying | None = None,
        adding: Sequence[Axiom] = (),
    ) -> Self:
        """The result of an operation on this ontology and others, which has the constraints of this theory.

        `carrying` says which of their other axioms it holds; by default those that name only its own terms. `renamed`
        applies to all that it carries. It also states the axioms of `adding`, whose constraints the theory must entail.
        """
        operands: list[Ontology] = [self, *others]
        iris = renamed or {}
        annotating_terms = {iri for operand in operands for iri in operand.reading.annotation_properties}
        reading = Reading(
            theory,
            combined([operand.reading.report for operand in operands]).with_terms_renamed(iris),
            tuple(sorted({iri for operand in operands for iri in operand.reading.iris})),
            tuple(sorted({iris.get(iri, iri) for iri in annotating_terms})),
        )
        origin = tuple(dict.fromkeys(one for operand in operands for one in operand.origin))
        result = type(self)(reading, None, choosing.merged_prefixes(operand.prefixes for operand in operands), origin)
        result.annotations = annotating.of_all([operand.annotations for operand in operands])
        if labels := [axiom for axiom in adding if isinstance(axiom, AnnotationAssertion)]:
            result.annotations = annotating.of_all([result.annotations, self.from_axioms(labels).annotations])
        if iris:
            result.annotations = annotating.under_new_names(result.annotations, iris)
        result.operation, result.warnings = _described(verb, operands), tuple(warnings)
        carrying = carrying or Carrying.within(theory.terms)
        result.derivation = self._derivation(verb, reading, operands, carrying, renamed=iris, adding=adding)
        result._depth = 1 + max(operand._depth for operand in operands)
        if result._depth > _LONGEST_CHAIN:
            result._depth, _ = 0, (result.report, result._triples)
        return result

    def extract(self, verb: str, axioms: Iterable[Axiom], terms: Iterable[str] = (), warnings: Texts = ()) -> Self:
        """The result that has just these of its logical axioms, and all the annotations of those and of their terms.

        It also has these `terms`. It counts no other axiom as lost, so the axioms must be all that bear on its terms.
        """
        from lwonto_store.operations.results.given_axioms import with_axioms

        listed, kinds = frozenset(axiom.bare() for axiom in axioms), self.reading.kinds
        named = frozenset(terms).union(*(axiom.terms for axiom in listed))
        vocabulary = {term: kinds.vocabulary[term] for term in named if term in kinds.vocabulary}
        theory = with_axioms(Theory(vocabulary, ()), kinds, list(listed))
        return self.derived(verb, theory, warnings=as_list(warnings), carrying=Carrying("listed", named, (), listed))

    def about(self, subjects: Collection[str]) -> bytes:
        """The triples whose subject is one of these IRIs, and perhaps more."""
        return self.source.about(subjects) if self.source else self.around(subjects)

    def around(self, subjects: Collection[str] | None, needed: Needed = iter) -> bytes:
        """The triples about these IRIs, with their blank nodes and the annotations of their axioms. For None, all.

        The header is among them. A result may answer with its operands' triples, from which its own are made.
        """
        if self.derivation and self._depth and not self.form and (found := self.derivation.around(subjects)):
            return found
        return self._triples.around(None if subjects is None else {HEADER, *self.reading.iris, *subjects}, needed)

    def header_triples(self) -> bytes:
        """Triples that include its own header."""
        return self._triples.around({HEADER, *self.reading.iris})

    @cached_property
    def _triples(self) -> Source:
        return self.source or Loaded(self.document())

    @staticmethod
    def _derivation(
        verb: str, reading: Reading, operands: Sequence[Ontology], carrying: Carrying, **more: Any
    ) -> Derivation:
        from lwonto_store.operations.results.derivation import Derivation

        return Derivation(verb, reading, operands, carrying, **more)

    def restated(
        self, verb: str, *, remove: Iterable[Axiom | OtherTriple] = (), add: Sequence[Axiom] = (), warnings: Texts = ()
    ) -> Self:
        """Its own triples and header, without some of the statements of `contents`, and with more axioms."""
        return self.with_document(verb, self.restated_document(remove=remove, add=add), warnings=warnings)

    def restated_document(self, *, remove: Iterable[Axiom | OtherTriple] = (), add: Sequence[Axiom] = ()) -> Document:
        """The triples of `restated`, not yet read."""
        from lwonto_store.owl.restating import with_axioms, without_statements

        document = self.document()
        ntriples = document.ntriples
        if unwanted := list(remove):
            ntriples = without_statements(ntriples, self.contents, unwanted)
        return document._replace(ntriples=with_axioms(ntriples, add, self.reading.kinds))

    def with_document(
        self, verb: str, document: Document, others: Sequence[Ontology] = (), warnings: Texts = ()
    ) -> Self:
        """The result of an operation on this ontology and others, which is exactly these triples."""
        operands: list[Ontology] = [self, *others]
        # An operand with no source is a result, whose header counts what was skipped.
        skipped = sum(operand.report.skipped for operand in operands if operand.source is not None)
        # It may have lost the header that held a macro, so the uses of that can no longer be compared.
        document = document._replace(warnings=tuple(as_list(warnings)), skipped=skipped, unexpanded=0)
        if self.source is not None and document.ntriples == self.document().ntriples:
            reading = self.reading.with_missing_imports(document.missing_imports).with_skipped(skipped)
            result = type(self)(reading, Loaded(document), document.prefixes)
            result.warnings = document.warnings
        else:
            result = self.from_document(document)
        result.origin = tuple(dict.fromkeys(one for operand in operands for one in operand.origin))
        result.operation = _described(verb, operands)
        return result


def _described(verb: str, operands: Sequence[Ontology]) -> str:
    described = [operand.operation or "".join(f"<{iri}>" for iri in operand.reading.iris[:1]) for operand in operands]
    described = sorted(described) if verb in ("union", "intersect") else described
    operation = f"{verb}({', '.join(text or 'an unnamed ontology' for text in described)})"
    return operation if len(operation) < 1000 else f"{verb}(…)"
