"""All that a diff finds, as values. The terms are compared only when they are asked for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import InconsistentError, InputError, LwontoError
from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import Inclusion, Role
from lwonto_store.logic.vocabulary import CLASS
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.ntriples.lines import line_of, triple_of
from lwonto_store.ntriples.nodes import unbracketed
from lwonto_store.operations.diff.changed_triples import ChangedTriples, changed_triples
from lwonto_store.operations.diff.one_way import one_way
from lwonto_store.operations.diff.own_triples import HEADER
from lwonto_store.operations.diff.scope import Scope
from lwonto_store.operations.diff.subsumptions import subsumptions_beyond
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.operations.diff.term_changes import TermChange, compare_terms
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.goals import Goal
from lwonto_store.progress import step
from lwonto_store.reasoning.layer import Layer, LayerFor
from lwonto_store.reasoning.lightweight import default_layer

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_SUBCLASS_OF = f"> <{RDFS}subClassOf> <".encode()


class Findings:
    """The comparison of two releases, within a scope. `layer_for` gives a layer that is stronger than the default.

    Where a namespace moved, `old` is the old release with those terms under their new names.
    """

    def __init__(self, successors: Successors, layer_for: LayerFor | None, namespaces: Sequence[str]) -> None:
        self.successors, self.new, new = successors, successors.new, successors.new
        self.scope = Scope(namespaces, (successors.old, new), successors.moves)
        self.moved = {was: now for was, now in successors.moved.items() if was in self.scope or now in self.scope}
        self.old = old = successors.old_after_the_moves
        self._layer_for = layer_for
        with step("Comparing"):
            removed, added = self._all_triples if layer_for else (set(), set())
            old_only = one_way(old, new, _declaring_data_properties(old, layer_for), set(_stated_parents(removed, old)))
            new_only = one_way(new, old, _declaring_data_properties(new, layer_for), set(_stated_parents(added, new)))
        self.old_only, self.new_only = self.scope.of(old_only, old), self.scope.of(new_only, new)
        self.left_out = old_only.size + new_only.size - self.old_only.size - self.new_only.size
        """How many changed axioms are outside the scope."""
        self.subsumptions_lost: list[Inclusion] = []
        self.subsumptions_gained: list[Inclusion] = []
        self.lists_all_subsumptions = True
        self.why_not_classified: str | None = None
        self._empty_by_layer: tuple[Sequence[str], Sequence[str]] = (), ()
        self._may_have_gained = new_only.has_effect or bool(new_only.unknown)
        if layer_for and (old_only.has_effect or old_only.unknown or self._may_have_gained):
            with step("Comparing the hierarchies"):
                self._compare_hierarchies(layer_for, old_only.has_effect or bool(old_only.unknown))

    def _compare_hierarchies(self, layer_for: LayerFor, may_have_lost: bool) -> None:
        try:
            before, after = layer_for(self.old).classify(), layer_for(self.new).classify()
        except (InconsistentError, InputError):
            raise
        except LwontoError as error:
            # The axioms have been sorted, which is worth having even if the engine gives up on the whole hierarchy.
            self.why_not_classified = str(error)
            return
        self._empty_by_layer = before.empty, after.empty
        for ours, theirs, is_possible, found in (
            (before, after, may_have_lost, self.subsumptions_lost),
            (after, before, self._may_have_gained, self.subsumptions_gained),
        ):
            pairs, is_all = subsumptions_beyond(ours, theirs) if is_possible else ([], True)
            found += (pair for pair in pairs if any(str(iri) in self.scope for iri in pair))
            self.lists_all_subsumptions &= is_all

    def not_in_old(self, goals: Sequence[Goal]) -> list[Goal]:
        """The goals that the layer does not find to follow from the old release."""
        return _declaring_data_properties(self.new, self._layer_for)(self.old).unproven(goals)[0]

    @property
    def loses(self) -> bool:
        """Whether the layer finds something in the old release and not in the new."""
        return self.old_only.has_effect or bool(self.subsumptions_lost)

    @property
    def gains(self) -> bool:
        """The reverse of `loses`."""
        return self.new_only.has_effect or bool(self.subsumptions_gained)

    @cached_property
    def newly_empty(self) -> list[str]:
        """The terms that are empty in the new release, and were not in the old."""
        if not self._may_have_gained:
            return []
        before, after = self._empty_by_layer
        empty = {*after, *self.new.theory.empty_terms}
        if empty:
            empty -= {*before, *self.old.theory.empty_terms}
        return sorted(term for term in empty if term in self.scope)

    @cached_property
    def _all_triples(self) -> ChangedTriples:
        return changed_triples(self.old.document().ntriples, self.new.document().ntriples)

    @cached_property
    def terms(self) -> list[TermChange]:
        """The terms of the scope that changed, after the header if that did."""
        with step("Comparing the terms"):
            changes = compare_terms(self.old, self.new, self._all_triples, self.successors)
        return [each for each in changes if each.term == HEADER or each.term in self.scope]

    @property
    def replaced(self) -> dict[str, Role]:
        """The one successor of each term that was removed or made obsolete, if it has one."""
        retired = (each.term for each in self.terms if each.status in ("removed", "obsoleted"))
        return {term: role for term in retired if (role := self.successors.of(term))}

    @property
    def has_other_triples(self) -> bool:
        """Whether the two graphs differ at all. An operand that was aligned or derived has no triples of its own."""
        return not (self.old.operation or self.new.operation) and bool(self._all_triples)

    @cached_property
    def labels(self) -> dict[str, str]:
        """The labels of the changed terms and of their successors. A removed term has that of the old release."""
        wanted = {each.term for each in self.terms}.union(self.newly_empty)
        wanted.update(unbracketed(value) for each in self.terms for value in (*each.replaced_by, *each.consider))
        labels = self.new.names.labels(wanted)
        return self.old.names.labels(wanted - labels.keys()) | labels


def _declaring_data_properties(asking: Ontology, layer_for: LayerFor | None) -> LayerFor:
    """Starts a layer that knows the data properties of `asking`. It would take unseen ones for object properties."""

    def start(asked: Ontology) -> Layer:
        if layer_for is None:
            return default_layer(asked)
        unseen = sorted(filter(asking.reading.kinds.is_data_property, asking.terms - asked.terms))
        if not unseen:
            return layer_for(asked)
        document = asked.document()
        declarations = "".join(line_of((term, TYPE, OWL + "DatatypeProperty")) for term in unseen).encode()
        return layer_for(asked.from_document(document._replace(ntriples=declarations + document.ntriples)))

    return start


def _stated_parents(lines: set[bytes], ontology: Ontology) -> Iterator[Inclusion]:
    """The lines that put one named class below another. A definition may give the same constraint."""
    kinds = ontology.theory.vocabulary
    for lower, predicate, upper in (triple_of(line.decode()) for line in lines if _SUBCLASS_OF in line):
        if predicate == RDFS + "subClassOf" and lower != upper and kinds.get(lower, 0) & kinds.get(upper, 0) & CLASS:
            yield Inclusion(lower, upper)
