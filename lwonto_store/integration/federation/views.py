"""One source as the queries see it: what it gives for a triple pattern of their vocabulary, in its own terms."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import pyoxigraph as ox

from lwonto_store.errors import InputError, LwontoError, listing
from lwonto_store.integration.federation.sources_file import Source
from lwonto_store.integration.federation.steps import STAY
from lwonto_store.integration.mapping.definitions import DefinedTerm, Definitions, iri_of
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import RDFS
from lwonto_store.operations.alignment.alignment import Alignment
from lwonto_store.owl.built_in import SAME_AS, TYPE
from lwonto_store.owl.names import Names
from lwonto_store.owl.renaming import without_inverses
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import NEVER, Node, Pattern, Triple, named
from lwonto_store.queries.scope import Fresh
from lwonto_store.reasoning.answering.sets import IS_A, all_of, any_of, none_of, one_of, table

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


class View:
    """A source under its map or mapping, and under its `iris`."""

    def __init__(self, source: Source, ontology: Ontology) -> None:
        self.source, self.name, self._terms = source, source.name, ontology.terms
        self.warnings: list[str] = []
        self.hidden: set[str] = set()
        """The source's terms that the map renames, and which therefore appear under their new names only."""
        self._below: dict[str, set[str]] = {}
        self._renamed: dict[str, set[str]] = {}
        self._definitions: Definitions | None = None
        """If there are any, the source has no other terms. Otherwise an unmapped term stands for itself."""
        self._namespaces = sorted(source.iris.items(), key=lambda pair: -len(pair[0]))
        try:
            if source.mapping is not None:
                self._definitions = source.mapping.resolved(source.ontology).definitions
                self._warn_if_unrelated(source.mapping.name, set(map(iri_of, self._definitions.terms)), ontology)
            elif source.map is not None:
                self._read_map(source.map, ontology)
        except LwontoError as error:
            raise type(error)(f"{source.place or source.name}: {error}") from None

    def _read_map(self, alignment: Alignment, ontology: Ontology) -> None:
        own = self.source.ontology
        prefixes = {**ontology.prefixes, **self.source.data.prefixes, **(own.prefixes if own else {})}
        prefixes.update(alignment.prefixes)
        of_source = own.with_prefixes(prefixes).names if own else Names(prefixes)
        of_queries = ontology.with_prefixes({**prefixes, **ontology.prefixes}).names
        for old_name, new_name in without_inverses(alignment.pairs):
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
        foreign = sum(not any(end in ontology.terms or end.startswith(RDFS) for end in pair) for pair in ends)
        if foreign and ontology.terms:
            self.warnings.append(
                f"{alignment.name}: {foreign:,} of {len(ends):,} matches name no class or property of the ontology; "
                "rename individuals with iris, or link them with owl:sameAs"
            )
        self._warn_if_unrelated(alignment.name, {*self._below, *self._renamed}, ontology)

    def _warn_if_unrelated(self, name: str, given: set[str], ontology: Ontology) -> None:
        if ontology.terms and given.isdisjoint(ontology.terms):
            self.warnings.append(f"{name} gives no term of the ontology from {self.name}; do the namespaces match?")

    # Individuals

    def ours(self, term: Any) -> Any:
        """A term of the source as the queries name it. No class or property of the ontology is renamed, or made."""
        for theirs, ours in self._namespaces if isinstance(term, ox.NamedNode) else ():
            if term.value.startswith(theirs):
                iri = ours + term.value.removeprefix(theirs)
                return term if iri in self._terms or term.value in self._terms else named(iri)
        return term

    def ours_in_sparql(self, term: ox.Variable) -> al.Expression:
        """The expression that gives what `ours` does."""
        found: al.Expression = term
        text = al.call("STR", term)
        for theirs, ours in reversed(self._namespaces):
            renamed = al.call("IRI", al.call("CONCAT", ox.Literal(ours), al.call("STRAFTER", text, ox.Literal(theirs))))
            would_be_made = (theirs + each.removeprefix(ours) for each in self._terms if each.startswith(ours))
            if kept := sorted({*would_be_made, *(each for each in self._terms if each.startswith(theirs))}):
                renamed = al.call("IF", al.operation("IN", term, *map(named, kept)), term, renamed)
            found = al.call("IF", al.call("STRSTARTS", text, ox.Literal(theirs)), renamed, found)
        return al.call("IF", al.call("ISIRI", term), found, term)

    def theirs(self, term: Any) -> list[Any]:
        """The terms of the source that the queries know by this one."""
        if not self._namespaces or not isinstance(term, ox.NamedNode):
            return [term]
        fitting = (pair for pair in self._namespaces if term.value.startswith(pair[1]))
        found = [named(theirs + term.value.removeprefix(ours)) for theirs, ours in fitting]
        return [each for each in dict.fromkeys([*found, term]) if self.ours(each) == term]

    # Classes and properties

    def pattern(self, leaf: Triple, fresh: Fresh) -> Pattern:
        """What the source gives for a single link, or for a path of no step."""
        subject, predicate, value = leaf.fields()
        if predicate == STAY:
            link, far = fresh("property"), fresh("value")
            nodes = any_of([self._any_link(subject, link, far, fresh), self._any_link(far, link, subject, fresh)])
            return nodes if subject == value or nodes == NEVER else al.Extend(nodes, value, subject)
        if isinstance(predicate, ox.Variable):
            return self._any_link(subject, predicate, value, fresh)
        return (
            self._types(subject, value, fresh) if predicate == IS_A else self._term(predicate, [subject, value], fresh)
        )

    def _term(self, term: DefinedTerm, nodes: Sequence[Node], fresh: Fresh) -> Pattern:
        if self._definitions is not None and (term != Role(SAME_AS) or term in self._definitions.terms):
            return self._definitions.pattern(term, nodes, fresh)
        reached = [iri_of(term)]
        for each in reached:
            reached += sorted(self._below.get(each, set()).difference(reached))
        own = [each for each in reached if each not in self.hidden or each != reached[0]]
        own += [old for each in reached for old in sorted(self._renamed.get(each, ()))]
        if isinstance(term, str):
            return any_of(Triple(nodes[0], IS_A, named(each)) for each in own)
        return any_of(Triple(nodes[0], Role(each), nodes[1]) for each in own)

    def _types(self, subject: Node, value: Node, fresh: Fresh) -> Pattern:
        if isinstance(value, ox.NamedNode):
            return self._term(value.value, [subject], fresh)
        stated = Triple(subject, IS_A, value) if self._definitions is None else NEVER
        if not isinstance(value, ox.Variable):
            return stated
        classes = (each for each in self._translated() if isinstance(each, str))
        return any_of([none_of(stated, value, sorted(self.hidden)), self._open(classes, [subject], value, fresh)])

    def _any_link(self, subject: Node, predicate: ox.Variable, value: Node, fresh: Fresh) -> Pattern:
        stated = Triple(subject, predicate, value) if self._definitions is None else NEVER
        if not (translated := self._translated()):
            return stated
        roles = (each for each in translated if isinstance(each, Role))
        return any_of(
            [
                none_of(stated, predicate, [TYPE, *sorted(self.hidden)]),
                self._open(roles, [subject, value], predicate, fresh),
                all_of([self._types(subject, value, fresh), one_of(predicate, [TYPE])]),
            ]
        )

    def _translated(self) -> list[DefinedTerm]:
        """The terms that the map or the mapping gives. A map does not tell which are classes."""
        if self._definitions is not None:
            return list(dict.fromkeys([*self._definitions.terms, Role(SAME_AS)]))
        given = sorted({*self._below, *self._renamed} - (self.hidden - self._renamed.keys()))
        return [*given, *map(Role, given)]

    def _open(
        self, terms: Iterable[DefinedTerm], nodes: Sequence[Node], variable: ox.Variable, fresh: Fresh
    ) -> Pattern:
        """The pattern that binds the variable to each of these classes of one node, or properties between two."""
        own, rows, branches = fresh("own"), [], []
        for term in terms:
            for branch in al.branches_of(self._term(term, nodes, fresh)):
                match branch:
                    case Triple(subject, role, ox.NamedNode() as own_class) if role == IS_A and [subject] == nodes:
                        rows.append([own_class, named(iri_of(term))])
                    case Triple(subject, Role(iri, False), value) if [subject, value] == nodes:
                        rows.append([named(iri), named(iri_of(term))])
                    case _:
                        branches.append(all_of([branch, one_of(variable, [iri_of(term)])]))
        stated = Triple(nodes[0], IS_A, own) if len(nodes) == 1 else Triple(nodes[0], own, nodes[1])
        return any_of([all_of([table([own, variable], rows), stated]), *branches])
