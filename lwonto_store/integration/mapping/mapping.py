"""`Mapping`: definitions of an application's terms in those of a source."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack

import pyoxigraph as ox

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.definitions import (
    DefinedTerm,
    Definitions,
    Resolver,
    iri_of,
    without_literal_subjects,
)
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.integration.mapping.mapping_lines import split
from lwonto_store.integration.mapping.patterns import extended, pattern_of
from lwonto_store.ntriples.document import Document
from lwonto_store.operations.results.carrying import Carrying, Form
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.names import Names
from lwonto_store.progress import step
from lwonto_store.queries import algebra as al
from lwonto_store.queries.printer import printed
from lwonto_store.queries.scope import Fresh

if TYPE_CHECKING:
    from lwonto_store.integration.data import Data
    from lwonto_store.integration.mapping.fitting import MappingCheck, MappingRevision
    from lwonto_store.ontology import Ontology

_S, _P, _O = map(ox.Variable, "spo")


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
        prefixes = Names({**(source.prefixes if source else {}), **resolved.prefixes}).prefixes
        body = al.Select(_pattern(_descriptions(resolved.definitions, source)))
        return printed(al.Query("CONSTRUCT", body, (al.Triple(_S, _P, _O),)), prefixes) + "\n"

    def apply(self, data: Data | Any, source: Ontology | None = None) -> Document:
        """The triples that `construct` gives on a file, an rdflib graph or a `Data`."""
        from lwonto_store.integration.data import Data
        from lwonto_store.integration.mapping.on_sets import OnSets

        resolved = self.resolved(source)
        descriptions, data = _descriptions(resolved.definitions, source), Data.read(data)
        with step("Applying the mapping"):
            if data.is_in_memory:
                sets, lines = OnSets(data.document().ntriples), set[bytes]()
                for term, description in descriptions.items():
                    iri = f"<{iri_of(term)}>".encode()
                    if isinstance(term, str):
                        lines.update(
                            b"%s <%s> %s .\n" % (each, TYPE.encode(), iri) for each in sets.members(description)
                        )
                    else:
                        lines.update(
                            b"%s %s %s .\n" % (subject, iri, value) for subject, value in sets.links(description)
                        )
                found = Document(b"".join(sorted(lines)))
            else:
                rows, gaps = data.run(al.Query("SELECT", al.Select(_pattern(descriptions), (_S, _P, _O), "DISTINCT")))
                found = Document.of([ox.Triple(*row) for row in rows])._replace(warnings=(*data.warnings, *gaps))
        warnings = found.warnings + data.gaps
        if not found.ntriples:
            warnings += ("the mapping gives no triples on this data; do the namespaces match?",)
        return Document(found.ntriples, {**data.prefixes, **resolved.prefixes}, warnings)


def _descriptions(definitions: Definitions, source: Ontology | None) -> dict[DefinedTerm, Description]:
    descriptions = {term: definitions.written_out(term) for term in definitions.descriptions}
    if source is not None:
        from lwonto_store.integration.mapping.completion import Completion

        completion = Completion(source.theory)
        descriptions = {
            term: without_literal_subjects(term, completion.of(description))
            for term, description in descriptions.items()
        }
    return {term: description for term, description in descriptions.items() if description != ds.NOTHING}


def _pattern(descriptions: dict[DefinedTerm, Description]) -> al.Pattern:
    """Binds ?s, ?p and ?o to each triple that is published."""
    fresh, branches = Fresh(), []
    for term, description in descriptions.items():
        if isinstance(term, str):
            typed = extended(pattern_of(description, [_S], fresh), _P, al.named(TYPE))
            branches.append(extended(typed, _O, al.named(term)))
        else:
            branches.append(extended(pattern_of(description, [_S, _O], fresh), _P, al.named(term.property)))
    # Virtuoso refuses a query whose columns are in no triple.
    return al.union(branches) if branches else al.where(al.Triple(_S, _P, _O), ox.Literal(False))
