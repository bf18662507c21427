"""`Mapping`: definitions of an application's terms in those of a source."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack

from lwonto_store.integration.formulas.formula import NOTHING, Formula
from lwonto_store.integration.formulas.patterns import Patterns, block, union
from lwonto_store.integration.mapping.definitions import (
    DefinedTerm,
    Definitions,
    Resolver,
    iri_of,
    without_literal_subjects,
)
from lwonto_store.integration.mapping.mapping_lines import split
from lwonto_store.namespaces import RDF
from lwonto_store.ntriples.document import Document
from lwonto_store.operations.results.carrying import Carrying, Form
from lwonto_store.owl.names import Names
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.integration.data import Data
    from lwonto_store.integration.mapping.fitting import MappingCheck, MappingRevision
    from lwonto_store.ontology import Ontology


class Mapping:
    """An immutable mapping, made from its text. Its names are looked up in the ontologies that each method is given."""

    def __init__(self, text: str, name: str = "the mapping") -> None:
        self.text, self.name = text.replace("\r\n", "\n").replace("\r", "\n"), name

    @classmethod
    def read(cls, source: str | os.PathLike[str] | bytes) -> Mapping:
        """The mapping in a file, or in a file's content."""
        from lwonto_store.files.decoding import name_of, read_text

        return cls(read_text(source), name_of(source))

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Mapping of {len(split(self.text)[1]):,} lines>"

    def resolved(self, source: Ontology | None = None, target: Ontology | None = None) -> Resolver:
        """The definitions, with their names looked up in the ontologies that are given."""
        return Resolver(self.text, self.name, source, target)

    def check(self, source: Ontology, target: Ontology) -> MappingCheck:
        """The constraints of the target that the source does not guarantee through this mapping."""
        from lwonto_store.integration.mapping.fitting import MappingCheck

        with step("Checking the mapping"):
            return MappingCheck(self.resolved(source, target), source, target)

    def revise(self, source: Ontology, target: Ontology) -> MappingRevision[Mapping]:
        """A mapping that guarantees every constraint of the target, or the reasons that there is none."""
        from lwonto_store.integration.mapping.fitting import MappingRevision

        with step("Revising the mapping"):
            return MappingRevision(self.resolved(source, target), source, target, Mapping)

    def endogenous(self, source: Ontology, **form: Unpack[Form]) -> Ontology:
        """The constraints over the defined terms that the source guarantees through this mapping."""
        from lwonto_store.integration.mapping.guarantees import endogenous

        resolved = self.resolved(source)
        with step("Deriving the endogenous constraints"):
            theory = endogenous(source.theory, resolved.definitions)
        result = source.with_prefixes(resolved.prefixes).derived("endogenous", theory, carrying=Carrying.annotations())
        return result.written(**form)

    def closed(self, domain: Ontology, terms: Iterable[str] = (), **options: Any) -> tuple[Ontology, Mapping]:
        """The closed fragment on the defined terms and these, and this mapping extended to the terms that it adds."""
        from lwonto_store.integration.mapping.revised_text import rewritten
        from lwonto_store.integration.mapping.revising import extension

        resolved = self.resolved(target=domain)
        defined = [f"<{iri}>" for iri in resolved.lines]
        fragment = domain.with_prefixes(resolved.prefixes).closed([*defined, *terms], **options)
        added = extension(domain.theory, resolved.definitions)
        return fragment, Mapping(rewritten(resolved, [domain], {}, added), self.name)

    def construct(self, source: Ontology | None = None) -> str:
        """A CONSTRUCT query in plain SPARQL 1.1. With `source`, it also sees the types and links that only follow."""
        resolved = self.resolved(source)
        names, used = Names({**(source.prefixes if source else {}), **resolved.prefixes}), set()

        def name(iri: str) -> str:
            # SPARQL's grammar allows fewer characters in a prefixed name than a mapping does.
            if not (short := names.short(iri)).isascii() or short[0] in "<_" or ".:" in short:
                return f"<{iri}>"
            used.add(short.partition(":")[0])
            return short

        where = _pattern(_formulas(resolved.definitions, source), Patterns(name))
        prologue = [f"PREFIX {prefix}: <{names.prefixes[prefix]}>" for prefix in sorted(used)]
        return "\n".join([*prologue, "CONSTRUCT { ?s ?p ?o }", *block("WHERE {", where, "}"), ""])

    def apply(self, data: Data | Any, source: Ontology | None = None) -> Document:
        """The triples that `construct` gives on a file, an rdflib graph or a `Data`."""
        from lwonto_store.integration.data import Data
        from lwonto_store.integration.formulas.evaluators import OnSets, bracketed

        resolved = self.resolved(source)
        formulas, data = _formulas(resolved.definitions, source), Data.read(data)
        with step("Applying the mapping"):
            if data.is_in_memory:
                sets, lines = OnSets(data.document().ntriples), set[bytes]()
                for term, formula in formulas.items():
                    iri = bracketed(iri_of(term))
                    if isinstance(term, str):
                        lines.update(
                            b"%s <%stype> %s .\n" % (each, RDF.encode(), iri) for each in sets.members(formula)
                        )
                    else:
                        lines.update(b"%s %s %s .\n" % (subject, iri, value) for subject, value in sets.links(formula))
                found = Document(b"".join(sorted(lines)))
            else:
                found = data.triples("\n".join(_pattern(formulas, Patterns())))
        warnings = found.warnings + data.gaps
        if not found.ntriples:
            warnings += ("the mapping gives no triples on this data; do the namespaces match?",)
        return Document(found.ntriples, {**data.prefixes, **resolved.prefixes}, warnings)


def _formulas(definitions: Definitions, source: Ontology | None) -> dict[DefinedTerm, Formula]:
    formulas = {term: definitions.published(term) for term in definitions.formulas}
    if source is not None:
        from lwonto_store.integration.formulas.completion import Completion

        completion = Completion(source.theory)
        formulas = {term: without_literal_subjects(term, completion.of(formula)) for term, formula in formulas.items()}
    return {term: formula for term, formula in formulas.items() if formula != NOTHING}


def _pattern(formulas: dict[DefinedTerm, Formula], patterns: Patterns) -> list[str]:
    branches = []
    for term, formula in formulas.items():
        if isinstance(term, str):
            bound = f"BIND({patterns.name(RDF + 'type')} AS ?p) BIND({patterns.name(term)} AS ?o)"
            branches.append([*patterns.of(formula, "?s"), bound])
        else:
            branches.append([*patterns.of(formula, "?s", "?o"), f"BIND({patterns.name(term.property)} AS ?p)"])
    return union(branches) or ["?s ?p ?o .", "FILTER(1 = 0)"]
