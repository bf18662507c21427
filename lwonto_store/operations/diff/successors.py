"""What takes the place of each term that a release removes or makes obsolete. It is one rule for every command.

A term's successor is the first of these that exists, and a chain of them is followed to its end:

1. the entry of a map;
2. the one replacement that either release names for it, or the term that lists it as an earlier id;
3. the term of the same local name, if its namespace moved as a whole;
4. the one term of the new release to which the old release makes it equivalent, or of which it is the inverse.

Several candidates, a `consider` and a similar label are only suggestions.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING, TypeVar

from lwonto_store.errors import listing
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.vocabulary import CLASS, CONCEPT, PROPERTY
from lwonto_store.namespaces import OWL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.iris import with_iris_replaced
from lwonto_store.ntriples.nodes import is_iri, unbracketed
from lwonto_store.operations.diff.ownership import Ownership
from lwonto_store.operations.diff.renames import Decisions, Maps
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, TYPE
from lwonto_store.owl.names import Texts, as_list, before_local_name, local_name
from lwonto_store.owl.successors import successor
from lwonto_store.owl.terms.description import Description, describe
from lwonto_store.owl.terms.properties import REPLACED_BY, REPLACES, SUCCESSORS

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_FEWEST_IN_A_MOVE = 2
_MOST_SIMILAR, _MOST_COMPARED, _MANY = 3, 200, 5000
_NOTHING_SAID = Description(())
_Key = TypeVar("_Key")
_Member = TypeVar("_Member")


class Successors:
    """The successors from one release to another, which may be the same. `replaced_by` are further properties.

    A successor is a `Role`, also that of a class. It is `inverted` if subject and object change places.

    >>> from lwonto_store import Ontology
    >>> old, new = Ontology.from_text("<urn:p> InverseOf <urn:q>"), Ontology.from_text("<urn:q> Domain <urn:A>")
    >>> Successors(old, new).of("urn:p")
    Role(property='urn:q', inverted=True)
    """

    def __init__(
        self, old: Ontology, new: Ontology, map: Maps = (), replaced_by: Texts = (), ignore_missing: bool = False
    ) -> None:
        self.old, self.new = old, new
        further = {name: _property(name, old, new) for name in as_list(replaced_by)}
        self._further = [iri for iri in further.values() if iri]
        self._decisions = Decisions(old, new, map, ignore_missing, self._in_its_new_namespace)
        unused = (f"neither release names a replacement by {name}" for name, iri in further.items() if not iri)
        self.warnings = (*unused, *self._decisions.warnings)
        self._ends: dict[str, tuple[set[Role], bool]] = {}

    # What became of a term

    @cached_property
    def known(self) -> frozenset[str]:
        """The old release's classes and properties, with its individuals and whatever else it gives a type."""
        return self.old.terms | _typed(self.old)

    @cached_property
    def obsolete(self) -> frozenset[str]:
        """What the new release marks as obsolete."""
        return frozenset(term for term, each in self._described_in_new.items() if self._is_obsolete(each))

    def was_obsolete(self, term: str) -> bool:
        """Whether the old release marked it so already."""
        return self._is_obsolete(self._described_in_old.get(term, _NOTHING_SAID))

    def is_newly_replaced(self, term: str) -> bool:
        """Whether it has become obsolete, where a further property is given by which it may have."""
        return bool(self._further) and term in self.obsolete and not self.was_obsolete(term)

    def _is_obsolete(self, description: Description) -> bool:
        return description.is_obsolete or any(predicate in self._further for predicate, _ in description.statements)

    def is_gone(self, term: str) -> bool:
        """Whether the old release has it, and the new one has it no longer as a thing of that kind."""
        if term in self.old.terms:
            kinds = self.old.theory.vocabulary[term]
            same_sort = (CONCEPT if kinds & CONCEPT else 0) | (kinds & PROPERTY)
            is_there = bool(self.new.theory.vocabulary.get(term, 0) & same_sort)
            return not is_there and term not in self.obsolete
        return term in self.known and not self._is_in_new(term) and term not in self.obsolete

    def _is_in_new(self, term: str) -> bool:
        return term in self.new.terms or term in self._typed_in_new

    def is_retired(self, term: str) -> bool:
        """Whether it is gone or obsolete."""
        return term in self.obsolete or self.is_gone(term)

    @cached_property
    def removed(self) -> frozenset[str]:
        """What is gone, but for the terms of other vocabularies of which the old release said no more than a type."""
        gone = set() if self.old is self.new else set(filter(self.is_gone, self.known))
        if not gone:
            return frozenset()
        ownership = Ownership(self.old)
        borrowed = {term for term in gone if not ownership.is_own(term) and self.of(term) is None}
        about = nt.decoded_terms(self.old.document().about(borrowed & self.old.terms) if borrowed else b"")
        described = {unbracketed(subject) for subject, predicate, _ in about if predicate != f"<{TYPE}>"}
        return frozenset(gone - (borrowed - described))

    @cached_property
    def changed(self) -> frozenset[str]:
        """All that is removed, obsolete or in a map."""
        return self.removed.union(self.obsolete, self._decisions.entries)

    @cached_property
    def _typed_in_new(self) -> frozenset[str]:
        return _typed(self.new)

    @cached_property
    def _described_in_new(self) -> dict[str, Description]:
        return describe(self.new.document().ntriples, [*SUCCESSORS, *REPLACES, *self._further])

    @cached_property
    def _described_in_old(self) -> dict[str, Description]:
        if self.old is self.new:
            return self._described_in_new
        return describe(self.old.document().ntriples, [*SUCCESSORS, *self._further])

    # The rule

    def of(self, term: str) -> Role | None:
        """The successor, if the term needs one and has exactly one."""
        ends, is_certain = self._followed(term)
        return next(iter(ends)) if is_certain and len(ends) == 1 and ends != {Role(term)} else None

    def is_inverse(self, term: str) -> bool:
        """Whether it has a successor under which subject and object change places."""
        return (self.of(term) or Role(term)).inverted

    def _followed(self, term: str) -> tuple[set[Role], bool]:
        """Where the chains from a term end, and whether none meets a removed term, a circle or another sort."""
        if term not in self._ends:
            ends, pending, seen, is_certain = set(), self._next(term), {Role(term)}, True
            steps = {term: [each.property for each in pending if each.property != term]}
            for role in pending:
                if role in seen:
                    continue
                seen.add(role)
                if self.is_retired(role.property) and (further := self._next(role.property)):
                    steps[role.property] = [each.property for each in further if each.property != role.property]
                    pending += (each.inverse() if role.inverted else each for each in further)
                elif self.is_gone(role.property) and role.property not in self._decisions.targets:
                    is_certain = False
                else:
                    ends.add(role)
            fits = all(self._is_of_the_same_sort(term, each.property) for each in ends)
            self._ends[term] = ends, is_certain and fits and not _has_a_circle(steps)
        return self._ends[term]

    def _is_of_the_same_sort(self, term: str, other: str) -> bool:
        """A property cannot stand where a class did, whatever a release says. Only a map can decide that it does."""
        was, now = self.old.theory.vocabulary.get(term, 0), self.new.theory.vocabulary.get(other, 0)
        sorts = {was & (CONCEPT | PROPERTY), now & (CONCEPT | PROPERTY)}
        return sorts != {CLASS, PROPERTY} or term in self._decisions.entries

    def _next(self, term: str) -> list[Role]:
        """The candidates of the first rule that has any."""
        if decided := self._decisions.entries.get(term):
            return list(decided)
        if not self.is_retired(term):
            return []
        return self._named(term) or self._of_the_same_name(term) or self._equivalents(term)

    def _named(self, term: str) -> list[Role]:
        named = self._values(term, (*REPLACED_BY, *self._further)) or self._successors_by_earlier_id.get(term)
        return [Role(iri) for iri in sorted(named or ()) if iri != term]

    def _values(self, term: str, properties: Sequence[str]) -> set[str]:
        """The IRIs that either release gives the term by these properties."""
        values = (
            successor(value, release.names)
            for release, described in ((self.new, self._described_in_new), (self.old, self._described_in_old))
            for predicate, value in described.get(term, _NOTHING_SAID).statements
            if predicate in properties
        )
        return set(filter(is_iri, values))

    @cached_property
    def _successors_by_earlier_id(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for term, description in self._described_in_new.items():
            for predicate, value in description.statements:
                if predicate in REPLACES:
                    found.setdefault(successor(value, self.old.names), set()).add(term)
        return found

    def _of_the_same_name(self, term: str) -> list[Role]:
        moved = self._in_its_new_namespace(term)
        return [Role(moved)] if moved != term and self._is_in_new(moved) else []

    def _in_its_new_namespace(self, term: str) -> str:
        return self.moves.get(before_local_name(term), before_local_name(term)) + local_name(term)

    @cached_property
    def moves(self) -> dict[str, str]:
        """Each namespace that has no current term left, with the one in which most of its names are new."""
        added: dict[str, list[str]] = {}
        for term in self.new.terms - self.old.terms:
            added.setdefault(local_name(term), []).append(before_local_name(term))
        if not added:
            return {}
        pairs = ((term, to) for term in self.old.terms for to in added.get(local_name(term), ()))
        matches = Counter((before_local_name(term), to) for term, to in pairs)
        found = {}
        for start in sorted({start for (start, _), count in matches.items() if count >= _FEWEST_IN_A_MOVE}):
            own = [term for term in self.old.terms if term.startswith(start) and before_local_name(term) == start]
            ends = [to for (one, to), count in matches.items() if one == start and 2 * count > len(own)]
            if len(ends) == 1 and all(map(self.is_retired, own)):
                found[start] = ends[0]
        return found

    def moves_of(self, terms: Collection[str]) -> dict[str, str]:
        """The `moves` of the namespaces that these terms are in."""
        return {start: end for start, end in self.moves.items() if any(term.startswith(start) for term in terms)}

    @cached_property
    def moved(self) -> dict[str, str]:
        """The new IRI of each thing that is gone only because its namespace moved."""
        inside = (term for term in sorted(self.known) if before_local_name(term) in self.moves) if self.moves else ()
        unnamed = (term for term in inside if self.is_gone(term) and not self._named(term))
        return {term: same[0].property for term in unnamed if (same := self._of_the_same_name(term))}

    @cached_property
    def old_after_the_moves(self) -> Ontology:
        """The old release with those under their new names. What stays behind gets a prefix such as `old-ex:`."""
        if not self.moved:
            return self.old
        document, prefixes = self.old.document(), dict(self.old.prefixes)
        for prefix, namespace in self.old.prefixes.items():
            if namespace in self.moves:
                prefixes |= {prefix: self.moves[namespace], f"old-{prefix}".rstrip("-"): namespace}
        ntriples = with_iris_replaced(document.ntriples, self.moved)
        moved = self.old.from_document(document._replace(ntriples=ntriples, prefixes=prefixes))
        moved.operation = self.old.operation
        return moved

    def _equivalents(self, term: str) -> list[Role]:
        """Those that the new release has, perhaps by an earlier rule. So two that went never lead to each other."""
        graph, kinds = self.old.theory.graph, self.old.theory.vocabulary.get(term, 0)
        same: list[Role] = []
        if kinds & PROPERTY and term in graph.nodes.property_index:
            same = self._equivalent_roles.get(graph.roles.representative[graph.nodes.role_index(Role(term))], [])
        elif kinds & CLASS and (node := graph.class_node(term)) is not None:
            same = self._equivalent_classes.get(graph.concepts.representative[node], [])

        def lives_on(iri: str) -> bool:
            has_entry = iri in self._decisions.entries
            return not self.is_retired(iri) or has_entry or bool(self._named(iri) or self._of_the_same_name(iri))

        # A symmetric property is its own inverse, and so one candidate.
        once = (role for role in same if not (role.inverted and role.inverse() in same))
        return [role for role in once if role.property != term and lives_on(role.property)]

    @cached_property
    def _equivalent_roles(self) -> dict[int, list[Role]]:
        graph = self.old.theory.graph
        return _grouped((each, graph.nodes.role(role)) for role, each in enumerate(graph.roles.representative))

    @cached_property
    def _equivalent_classes(self) -> dict[int, list[Role]]:
        graph, kinds = self.old.theory.graph, self.old.theory.vocabulary
        nodes = zip(graph.concepts.representative, graph.nodes.classes, strict=False)
        return _grouped((each, Role(iri)) for each, iri in nodes if kinds[iri] & CLASS)

    # What is shown

    def fate(self, term: str) -> str:
        """What became of a changed term, and what takes its place, as a sentence."""
        name, short, role = self.old.names.short(term), self.new.names.short, self.of(term)
        if term in self.obsolete:
            what = "was obsolete already" if self.old is not self.new and self.was_obsolete(term) else "is obsolete"
        else:
            what = "is removed" if self.is_gone(term) else "is in the map"
        if role is None:
            others = listing(map(short, self.suggestions(term)))
            return f"{name} {what}, with no " + (f"single successor; consider {others}" if others else "successor")
        # A prefix may have moved along with its namespace.
        new = short(role.property) if short(role.property) != name else f"<{role.property}>"
        return f"{name} {what}, and its successor is {'the inverse of ' if role.inverted else ''}{new}"

    def suggestions(self, term: str) -> list[str]:
        """For a term with no successor: the candidates and what to consider, or else terms of a similar name."""
        if self.of(term) is not None:
            return []
        candidates = sorted({role.property for role in self._followed(term)[0]})
        considered = sorted(
            self._values(term, SUCCESSORS).union(*(self._considered_for(each) for each in self._next(term)))
        )
        current = ((self.of(iri) or Role(iri)).property for iri in (*candidates, *considered))
        return [iri for iri in dict.fromkeys(current) if iri != term and not self.is_gone(iri)] or self._similar(term)

    def _considered_for(self, role: Role) -> set[str]:
        return self._values(role.property, SUCCESSORS) if self.is_gone(role.property) else set()

    def _similar(self, term: str) -> list[str]:
        from difflib import SequenceMatcher

        words, labels, index = _words(term, self._old_labels), *self._new_words
        sharing = sorted((index.get(word[:4], []) for word in words), key=len)
        kinds, vocabulary = self.old.theory.vocabulary.get(term, 0), self.new.theory.vocabulary
        scored = []
        for iri in list(dict.fromkeys(iri for some in sharing for iri in some))[:_MOST_COMPARED]:
            ratio = SequenceMatcher(None, " ".join(words), " ".join(labels[iri])).ratio()
            is_close = ratio >= 0.7 or set(labels[iri]) <= set(words) or set(words) <= set(labels[iri])
            if is_close and kinds & vocabulary[iri] & (CONCEPT | PROPERTY):
                scored.append((-ratio, iri))
        return [iri for _, iri in sorted(scored)[:_MOST_SIMILAR]]

    @cached_property
    def _old_labels(self) -> dict[str, str]:
        return self.old.names.labels(self.changed)

    @cached_property
    def _new_words(self) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        """The words of each current term, and those terms by how their words begin. Of many, only the new ones."""
        added = sorted(self.new.terms - self.obsolete - (self.old.terms if len(self.new.terms) > _MANY else set()))
        labels = self.new.names.labels(added)
        words = {iri: _words(iri, labels) for iri in added}
        return words, _grouped((word[:4], iri) for iri in added for word in words[iri])


def _grouped(pairs: Iterable[tuple[_Key, _Member]]) -> dict[_Key, list[_Member]]:
    found: dict[_Key, list[_Member]] = {}
    for key, member in pairs:
        found.setdefault(key, []).append(member)
    return found


def _has_a_circle(steps: Mapping[str, Sequence[str]]) -> bool:
    try:
        TopologicalSorter(steps).prepare()
    except CycleError:
        return True
    return False


def _words(iri: str, labels: Mapping[str, str]) -> list[str]:
    name = labels.get(iri) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", local_name(iri))
    return [word for word in re.findall(r"[^\W_]+", name.lower()) if word != "obsolete"]


def _typed(release: Ontology) -> frozenset[str]:
    """The IRIs that have a type, but for the ontology itself and the words of RDF and OWL."""
    typed = nt.find_terms(release.document().ntriples, nt.IRI, nt.one_of([TYPE]))
    subjects = (unbracketed(subject).decode() for subject, _, kind in typed if kind != f"<{OWL}Ontology>".encode())
    return frozenset(iri for iri in subjects if not iri.startswith(RESERVED_NAMESPACES))


def _property(name: str, old: Ontology, new: Ontology) -> str | None:
    """The IRI of a property that names replacements. None if neither release uses it."""
    for release in (new, old):
        used = nt.predicate_iris(nt.decoded(release.document().ntriples))
        if (iri := release.names.among(used).find(name)) in used:
            return iri
    return None
