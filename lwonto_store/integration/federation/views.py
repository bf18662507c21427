"""One source as a view: for each term of the queries' ontology, a formula over the source's own terms."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError, LwontoError, listing
from lwonto_store.integration.federation.sources_file import Source
from lwonto_store.integration.formulas.formula import NOTHING, Formula, any_of
from lwonto_store.integration.mapping.definitions import DefinedTerm, Definitions, iri_of
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import RDFS
from lwonto_store.operations.alignment.alignment import Alignment
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.names import Names

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_TERMS_IN_USE = "SELECT DISTINCT ?property ?class WHERE { { ?s ?property ?o } UNION { ?s a ?class } }"


class Inventory(NamedTuple):
    """The classes and properties of which a source may have members and links."""

    classes: Collection[str]
    properties: Collection[str]


class View:
    """A source as the queries see it. Until `take_inventory` is called, it is taken to have any term."""

    def __init__(self, source: Source, ontology: Ontology) -> None:
        self.source, self.name = source, source.name
        self.warnings: list[str] = []
        self.hidden: set[str] = set()
        """The source's terms that the map renames, and which therefore appear under their new names only."""
        self._below: dict[str, set[str]] = {}
        self._renamed: dict[str, set[str]] = {}
        self._inventory: Inventory | None = None
        self._definitions: Definitions | None = None
        try:
            if source.mapping is not None:
                self._definitions = source.mapping.resolved(source.ontology).definitions
                self._warn_if_unrelated(source.mapping.name, set(map(iri_of, self._definitions.formulas)), ontology)
            elif source.map is not None:
                self._read_map(source.map, ontology)
        except LwontoError as error:
            raise type(error)(f"{source.place or source.name}: {error}") from None

    @property
    def is_closed(self) -> bool:
        """Whether it has only the terms that a mapping defines. Otherwise an unmapped term stands for itself."""
        return self._definitions is not None

    def _read_map(self, alignment: Alignment, ontology: Ontology) -> None:
        own = self.source.ontology
        prefixes = {**ontology.prefixes, **self.source.data.prefixes, **(own.prefixes if own else {})}
        prefixes.update(alignment.prefixes)
        of_source = own.with_prefixes(prefixes).names if own else Names(prefixes)
        of_queries = ontology.with_prefixes({**prefixes, **ontology.prefixes}).names
        for old_name, new_name in alignment.pairs:
            old, new = of_source.find(old_name), of_queries.find(new_name)
            if old is None or new is None:
                unknown = old_name if old is None else new_name
                raise InputError(f"{alignment.name}: {unknown} is unknown; write its whole IRI")
            if old in ontology.terms and new not in ontology.terms and not (own and old in own.terms):
                old, new = new, old  # The map was written from the ontology to the source.
            self._renamed.setdefault(new, set()).add(old)
            self.hidden.add(old)
        for first, relation, second, _ in alignment.cells:
            if relation in ("=", "<"):
                self._below.setdefault(second, set()).add(first)
            if relation in ("=", ">"):
                self._below.setdefault(first, set()).add(second)
        for term in self._below.keys() & ontology.terms:
            for other in self._below[term].difference(ontology.terms):
                if term in self._below.get(other, ()):
                    self.hidden.add(other)
        self.warnings += alignment.warnings
        if alignment.unused:
            unused = listing(f"{why} ({count:,})" for why, count in alignment.unused)
            self.warnings.append(f"{alignment.name}: not used: {unused}")
        ends = [(cell.first, cell.second) for cell in alignment.cells]
        ends += [(old, new) for new, olds in self._renamed.items() for old in olds]
        if foreign := sum(not any(end in ontology.terms or end.startswith(RDFS) for end in pair) for pair in ends):
            self.warnings.append(
                f"{alignment.name}: {foreign:,} of {len(ends):,} matches name no class or property of the ontology; "
                "individuals are not renamed"
            )
        self._warn_if_unrelated(alignment.name, {*self._below, *self._renamed}, ontology)

    def _warn_if_unrelated(self, name: str, given: set[str], ontology: Ontology) -> None:
        if given.isdisjoint(ontology.terms):
            self.warnings.append(f"{name} gives no term of the ontology from {self.name}; do the namespaces match?")

    def take_inventory(self) -> None:
        """Learns which terms the source has. That takes one query, unless its mapping or its entry tells."""
        source = self.source
        if self.is_closed:
            return
        if source.terms is None:
            rows = list(source.data.select(_TERMS_IN_USE))
            properties = {term.value for term, _ in rows if isinstance(term, ox.NamedNode)}
            classes = {term.value for _, term in rows if isinstance(term, ox.NamedNode)}
        else:
            properties, classes = {*source.terms, TYPE}, set(source.terms)
        if source.ontology is not None:
            classes.update(source.ontology.terms)
            properties.update([*source.ontology.terms, TYPE])
        self._inventory = Inventory(classes, properties)

    def is_known_to_have(self, property: str) -> bool:
        """Whether the inventory lists the property."""
        return self._inventory is not None and property in self._inventory.properties

    def formula(self, term: DefinedTerm) -> Formula:
        """What the source gives for a class or a role, in its own terms. It is `NOTHING` if it can have none."""
        if self._definitions is not None:
            return self._definitions.published(term)
        reached = [iri_of(term)]
        for each in reached:
            reached += sorted(self._below.get(each, set()).difference(reached))
        own = [each for each in reached if each not in self.hidden or each != reached[0]]
        own += [old for each in reached for old in sorted(self._renamed.get(each, ()))]
        if self._inventory is not None:
            known = self._inventory.classes if isinstance(term, str) else self._inventory.properties
            own = [each for each in own if each in known]
        if isinstance(term, str):
            return any_of(Formula("class", each) for each in own)
        return any_of(Formula("role", Role(each, term.inverted)) for each in own)

    def translated(self, *, of_classes: bool) -> dict[str, Formula]:
        """The formula of each class, or of each property, that the map or the mapping gives."""
        terms: Collection[DefinedTerm]
        if self._definitions is not None:
            terms = [each for each in self._definitions.formulas if isinstance(each, str) == of_classes]
        else:
            given = sorted({*self._below, *self._renamed} - (self.hidden - self._renamed.keys()))
            terms = given if of_classes else list(map(Role, given))
        return {iri_of(term): formula for term in terms if (formula := self.formula(term)) != NOTHING}
