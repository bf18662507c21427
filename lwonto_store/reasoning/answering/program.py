"""An ontology made ready for queries: its saturated rules, and the unfolding of a query within the limits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import LimitError
from lwonto_store.lazy import cached_property
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import axioms as ax
from lwonto_store.queries import algebra as al
from lwonto_store.queries.limits import Limits
from lwonto_store.reasoning.answering.blank_nodes import Tree, add_rules
from lwonto_store.reasoning.answering.equality import Equalities, SameAs
from lwonto_store.reasoning.answering.open_terms import OpenUnfolding
from lwonto_store.reasoning.answering.rewriting import Rewritten, Scope, rewritten
from lwonto_store.reasoning.answering.rules import Rules, axioms_of
from lwonto_store.reasoning.answering.saturation import saturate
from lwonto_store.reasoning.answering.sets import IS_A
from lwonto_store.reasoning.answering.unfolding import MAX_VISITS, CannotUnfoldError

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_DEPTHS = (None, 4, 2, 1, 0)


class Program:
    """The rules of an ontology, and of some further subsumptions. With `has_facts`, the data holds its facts."""

    def __init__(
        self, ontology: Ontology, subsumptions: Sequence[tuple[str, str]], has_facts: bool, same_as: SameAs
    ) -> None:
        self.ontology, self._subsumptions, self._has_facts, self._same_as = ontology, subsumptions, has_facts, same_as
        self.axioms: list[ax.Axiom] = axioms_of(ontology, with_facts=not has_facts)
        self.rules = self.rules_with([])

    def rules_with(self, trees: Sequence[Tree]) -> Rules:
        """New rules, which also tell who is in the concepts of a query's blank nodes."""
        rules = Rules(self.axioms, self.ontology.reading.kinds, has_facts=self._has_facts)
        for lower, upper in self._subsumptions:
            rules.include(lower, upper)
        for tree in trees:
            add_rules(rules, tree)
        saturate(rules)
        return rules

    def merged_with(self, other: Document) -> Program:
        """The program of the ontology together with some more triples."""
        own = self.ontology.document()
        text = nt.relabelled(own.ntriples, b"o") + nt.relabelled(other.ntriples, b"d")
        both = self.ontology.from_document(own._replace(ntriples=text))
        return Program(both, self._subsumptions, self._has_facts, self._same_as)

    @cached_property
    def equalities(self) -> Equalities:
        """The ways in which two names can be one individual."""
        return Equalities(self.rules, self._same_as)


def unfolded_exactly(scope: Scope, rules: Rules) -> Rewritten | None:
    """The rewriting, if there is one of a fair size that finds all that the rules give."""
    try:
        found = rewritten(scope, OpenUnfolding(rules, scope.fresh(), is_strict=True))
    except (CannotUnfoldError, LimitError):
        return None
    # Under LATERAL, Oxigraph refuses a table for a variable that comes from the left.
    is_refused = {al.Lateral, al.Values} <= set(map(type, al.within(found.query)))
    return None if is_refused or _is_too_large(found) else found


def unfolded(scope: Scope, rules: Rules) -> Rewritten:
    """The rewriting. Recursive definitions that make it too large are unfolded less deeply."""
    is_recursive, visits = False, 0
    for depth in _DEPTHS:
        if visits > MAX_VISITS and depth != _DEPTHS[-1]:
            continue  # Each try is costly, so only the shallowest is left.
        unfolding = OpenUnfolding(rules, scope.fresh(), depth)
        try:
            found = rewritten(scope, unfolding)
        except LimitError:
            if depth == _DEPTHS[-1] or not (is_recursive := is_recursive or unfolding.has_met_recursion):
                raise
            continue
        finally:
            visits += unfolding.visits
        is_recursive |= unfolding.has_met_recursion
        if not is_recursive or not _is_too_large(found):
            break
    return found


def _is_too_large(found: Rewritten) -> bool:
    """Whether a store may refuse it. Stated types do not count, since they end up in one table."""
    parts = [each for each in al.within(found.query) if isinstance(each, al.Pattern)]
    return 2 * sum(not isinstance(each, al.Triple) or each.predicate != IS_A for each in parts) > Limits().links
