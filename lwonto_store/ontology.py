"""`Ontology`: a theory together with its names, its annotations and the report of how it was read."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any, NamedTuple, Protocol

from lwonto_store.errors import InputError
from lwonto_store.lazy import cached_property
from lwonto_store.logic import editing, projection
from lwonto_store.logic.cliques import MAX_CONSTRAINTS
from lwonto_store.logic.constraints import Constraint, term_of
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS, DATATYPE, PROPERTY
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import annotations as annotating
from lwonto_store.owl import choosing
from lwonto_store.owl.axioms import Axiom, LogicalAxiom
from lwonto_store.owl.constraint_text import line, lines
from lwonto_store.owl.goals import Goal, goals_of
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.names import Names
from lwonto_store.owl.report import Report, combined, listing
from lwonto_store.owl.theory_reader import Reading, read_axioms
from lwonto_store.owl.value import order
from lwonto_store.owl.weakening import Weakening
from lwonto_store.progress import step

if TYPE_CHECKING:
    import networkx
    import rdflib

    from lwonto_store.drawing.constraint_graph import Drawing
    from lwonto_store.owl.contents import Contents
    from lwonto_store.questions.check import Check, Repairs
    from lwonto_store.questions.diff import Diff
    from lwonto_store.questions.entailment import Explanation, YesOrNo

Texts = str | Iterable[str]
_NO_CONSTRAINT = "no constraint was given; write one such as 'ex:A SubClassOf ex:B'"


class Origin(NamedTuple):
    """A stored revision."""

    graph: str
    revision: int | None
    hash: str


class Source(Protocol):
    """The triples that an ontology was read from."""

    def document(self) -> Document: ...

    def about(self, subjects: Collection[str]) -> bytes:
        """The N-Triples lines that have one of these IRIs as their subject."""

    def query(self, text: str) -> bool | list[tuple[Any, ...]] | None:
        """The answer to a plain ASK or SELECT, if an index can give it without the triples being read."""


class _Loaded(NamedTuple):
    loaded: Document

    def document(self) -> Document:
        return self.loaded

    def about(self, subjects: Collection[str]) -> bytes:
        return self.loaded.about(subjects)

    def query(self, text: str) -> None:
        return None


class Ontology:
    """An immutable ontology. Each operation returns a new one.

    A term is given as a CURIE, an IRI, or a local name or `'label'` that is unique. A constraint is one line of text.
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

    @classmethod
    def read(cls, source: str | os.PathLike[str] | bytes | IO[bytes] | rdflib.Graph, **options: Any) -> Ontology:
        """Read a file, its content, or an rdflib graph. The options are those of `ReadOptions`, such as `imports`."""
        from lwonto_store.files.options import options_by_name
        from lwonto_store.files.read import read_document

        return cls.from_document(read_document(source, options_by_name(options)))

    @classmethod
    def from_document(cls, document: Document) -> Ontology:
        ontology = cls(read_axioms(document.ntriples, document.missing_imports), _Loaded(document), document.prefixes)
        ontology.warnings = document.warnings
        return ontology

    @classmethod
    def from_text(cls, constraints: Texts, prefixes: Mapping[str, str] | None = None) -> Ontology:
        """The ontology that states these constraints, or any other axioms."""
        blank = cls(Reading(Theory({}, ()), Report()), None, prefixes or {})
        axioms = blank.parse_axioms(constraints)
        meanings = list(map(Weakening(blank.reading.kinds, as_asked=True).meaning, axioms))
        if not all(whole for _, whole in meanings) or not all(isinstance(each, LogicalAxiom) for each in axioms):
            return cls.from_axioms(axioms, prefixes)
        stated = [constraint for meaning in meanings for constraint in meaning.constraints]
        return cls(Reading(Theory.of(stated), Report(kept=len(stated))), None, prefixes or {})

    @classmethod
    def from_axioms(cls, axioms: Iterable[Axiom], prefixes: Mapping[str, str] | None = None) -> Ontology:
        """The ontology that states these axioms."""
        from lwonto_store.owl.contents import write_standalone

        return cls.from_document(Document(write_standalone(list(axioms)), dict(prefixes or {})))

    @classmethod
    def from_rdflib(cls, graph: rdflib.Graph) -> Ontology:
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
        return self._of_kind(CLASS)

    @property
    def properties(self) -> list[str]:
        return self._of_kind(PROPERTY)

    @property
    def datatypes(self) -> list[str]:
        return self._of_kind(DATATYPE)

    def _of_kind(self, kind: int) -> list[str]:
        return sorted(term for term in self.terms if self.theory.vocabulary[term] & kind)

    @property
    def constraints(self) -> list[str]:
        """The stated constraints as text."""
        return lines(self.theory.constraints, self.names.short)

    @cached_property
    def report(self) -> Report:
        """The axioms that were kept, weakened and ignored: in this ontology, or in those that it was derived from."""
        report = self.reading.report
        if self.source is not None:
            return report
        counted = {*report.counted_superproperties, *self.theory.counted_superproperties}
        return report._replace(counted_superproperties=tuple(sorted(counted)))

    def report_line(self) -> str:
        """The report in one line, with short names."""
        return self.names.shortened(self.report.summary())

    @cached_property
    def names(self) -> Names:
        return Names(self.prefixes, self.theory.vocabulary, self.annotations)

    def with_prefixes(self, prefixes: Mapping[str, str]) -> Ontology:
        """The same ontology, with these prefixes declared too."""
        other = Ontology(self.reading, self.source, {**self.prefixes, **prefixes}, self.origin)
        other.operation, other.warnings, other.annotations = self.operation, self.warnings, self.annotations
        return other

    @cached_property
    def contents(self) -> Contents:
        """All that its document says, as values: the header, the axioms, and the triples that belong to no axiom."""
        from lwonto_store.owl.contents import read_contents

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

        return parse_axioms(_listed(texts), self.names, self.reading.kinds)

    def goals(self, asked: str | Axiom) -> list[Goal]:
        """What must hold for an axiom, or for those of a text, to follow."""
        axioms = self.parse_axioms(asked) if isinstance(asked, str) else [asked]
        if not axioms:
            raise InputError(_NO_CONSTRAINT)
        return goals_of(axioms, self.reading.kinds, self.names.short)

    def parse(self, constraints: Texts, *, may_be_blank: bool = True) -> list[Constraint]:
        """The constraints of one or more texts. An axiom that is outside the logic is an error."""
        if not (axioms := self.parse_axioms(constraints)) and not may_be_blank:
            raise InputError(_NO_CONSTRAINT)
        goals = goals_of(axioms, self.reading.kinds, self.names.short)
        if outside := [repr(self.text_of(goal)) for goal in goals if not isinstance(goal, Constraint)]:
            raise InputError(f"only constraints can stand here, and this is outside the logic: {listing(outside)}")
        return [goal for goal in goals if isinstance(goal, Constraint)]

    # Writing

    def document(self) -> Document:
        """The triples as they were read, or for a derived ontology its OWL."""
        if self.source is not None:
            return self.source.document()._replace(prefixes=self.prefixes)
        from lwonto_store.owl.theory_writer import PROV, Derivation, write_axioms

        report = self.reading.report
        derivation = Derivation(
            self.operation or "from constraints as text", self.reading.iris, report.losses, report.causes
        )
        prefixes = {**({} if PROV in self.prefixes.values() else {"prov": PROV}), **self.names.prefixes}
        return Document(write_axioms(self.theory, self.annotations, derivation), prefixes)

    def serialize(self, format: str = "turtle") -> str:
        from lwonto_store.files.write import write_document

        return write_document(self.document(), format).decode()

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Write a file, in the syntax that its extension names unless `format` does."""
        from lwonto_store.files.write import write_file

        write_file(self.document(), path, format)

    def to_rdflib(self) -> rdflib.Graph:
        from lwonto_store.files.rdflib_graphs import to_graph

        return to_graph(self.document())

    # Operations

    def derived(
        self,
        verb: str,
        theory: Theory,
        others: Sequence[Ontology] = (),
        warnings: Iterable[str] = (),
        renamed: Mapping[str, str] | None = None,
    ) -> Ontology:
        """The result of an operation on this ontology and others. It takes along their prefixes, labels and reports."""
        operands = [self, *others]
        reading = Reading(
            theory,
            combined([operand.reading.report for operand in operands]).with_terms_renamed(renamed or {}),
            tuple(sorted({iri for operand in operands for iri in operand.reading.iris})),
            tuple(sorted({iri for operand in operands for iri in operand.reading.annotation_properties})),
        )
        origin = tuple(dict.fromkeys(one for operand in operands for one in operand.origin))
        result = Ontology(reading, None, choosing.merged_prefixes(operand.prefixes for operand in operands), origin)
        result.annotations = annotating.of_all([operand.annotations for operand in operands])
        described = [
            operand.operation or "".join(f"<{iri}>" for iri in operand.reading.iris[:1]) for operand in operands
        ]
        described = sorted(described) if verb in ("union", "intersect") else described
        result.operation = f"{verb}({', '.join(text or 'an unnamed ontology' for text in described)})"
        result.operation = result.operation if len(result.operation) < 1000 else f"{verb}(…)"
        result.warnings = tuple(warnings)
        return result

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
            *map(_listed, (terms or (), term_namespaces, descendants_of, ancestors_of, drop_terms))
        )
        if terms is None and not any(choice):
            raise InputError("no term was given; name at least one")
        chosen, warnings = choosing.choose(self.reading, self.names, choice, ignore_missing)
        with step("Projecting"):
            return self.derived("project", projection.project(self.theory, chosen, limit), warnings=warnings)

    def closed(self, terms: Texts, *, rest_empty: bool = False, ignore_missing: bool = False) -> Ontology:
        """The projection on the terms and all above them. With `rest_empty`, every other term is said to be empty."""
        from lwonto_store.logic.closed import close, with_rest_empty

        chosen, warnings = choosing.choose(self.reading, self.names, choosing.Choice(_listed(terms)), ignore_missing)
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

        return Drawing(self, _listed(terms), depth)

    def to_networkx(self) -> networkx.DiGraph[str]:
        return self.graph().to_networkx()

    def constraint_graph_document(self) -> Document:
        return self.graph().document()


def _listed(texts: Texts) -> list[str]:
    """One text is not a list of characters. An IRI may also come as a term of pyoxigraph or rdflib."""
    return [str(texts)] if isinstance(texts, str) else list(map(str, texts))
