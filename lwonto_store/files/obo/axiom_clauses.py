"""The clauses that might say a logical axiom. The writer keeps a clause only if it means that very axiom."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clause_meaning import BOUNDS, CONNECTIVES, REVERSIBLE
from lwonto_store.files.obo.clauses import Clause
from lwonto_store.files.obo.hash_order import pairs_in_hash_order
from lwonto_store.files.owl.arrangement import split_iri
from lwonto_store.logic.constraints import Role
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex

_COUNTS: dict[type, str] = {form: key for key, form in BOUNDS.items()}
_CHARACTERISTICS = {form: tag for tag, form in tags.CHARACTERISTICS.items()}
_SYMMETRIC = {
    ax.EquivalentClasses: "equivalent_to",
    ax.DisjointClasses: "disjoint_from",
    ax.EquivalentProperties: "equivalent_to",
    ax.DisjointProperties: "disjoint_from",
    ax.InverseProperties: "inverse_of",
}


class Proposals:
    """Proposes clauses for axioms, whatever their annotations. `id_of` gives the id of an IRI."""

    def __init__(self, id_of: Callable[[str], str]) -> None:
        self._id = id_of

    def of_axiom(self, axiom: ax.Axiom) -> Iterator[tuple[str, str, Clause]]:
        """For a logical axiom other than a definition: a kind of stanza, the IRI of its term, and a clause."""
        id_of = self._id
        match axiom:
            case ax.SubClassOf(lower, upper):
                if clause := self._of_concept("is_a" if isinstance(upper, str) else "relationship", upper):
                    yield from self._about(lower, clause)
            case ax.EquivalentClasses((one, other)) | ax.DisjointClasses((one, other)):
                for subject, value in ((one, other), (other, one)):
                    if isinstance(value, str):
                        yield from self._about(subject, Clause(_SYMMETRIC[type(axiom)], (id_of(value),)))
            case ax.EquivalentProperties((p, q)) | ax.DisjointProperties((p, q)) | ax.InverseProperties((p, q)):
                yield self._relating(p, _SYMMETRIC[type(axiom)], q)
                yield self._relating(q, _SYMMETRIC[type(axiom)], p)
            case ax.SubPropertyOf(p, q):
                yield self._relating(p, "is_a", q)
            case ax.SubPropertyChain((p, q), role) if REVERSIBLE in axiom.annotations:
                yield self._relating(role, "equivalent_to_chain", p, q)
            case ax.SubPropertyChain((p, q), role):
                yield (
                    self._relating(p, "transitive_over", q)
                    if p == role
                    else self._relating(role, "holds_over_chain", p, q)
                )
            case ax.PropertyDomain(role, str(name)):
                yield tags.TYPEDEF, role.property, Clause("domain", (id_of(name),))
            case ax.PropertyRange(role, str(name)):
                yield tags.TYPEDEF, role.property, Clause("range", (id_of(name),))
            case ax.Characteristic(role) if type(axiom) in _CHARACTERISTICS:
                yield tags.TYPEDEF, role.property, Clause(_CHARACTERISTICS[type(axiom)], ("true",))

    def _relating(self, role: Role, tag: str, *others: Role) -> tuple[str, str, Clause]:
        return tags.TYPEDEF, role.property, Clause(tag, tuple(self._id(other.property) for other in others))

    def _about(self, subject: ex.Expression, clause: Clause) -> Iterator[tuple[str, str, Clause]]:
        match subject:
            case str():
                yield tags.TERM, subject, clause
            case ex.IntersectionOf((str(term), ex.SomeValuesFrom(role, str(filler)))):
                condition = [("gci_relation", self._id(role.property)), ("gci_filler", self._id(filler))]
                bounds = [pair for pair in clause.qualifiers if pair[0] in BOUNDS]
                condition += (pair for pair in clause.qualifiers if pair not in bounds)
                yield tags.TERM, term, clause._replace(qualifiers=(*pairs_in_hash_order(condition), *bounds))

    def of_definition(self, body: ex.Expression) -> list[Clause]:
        """The `intersection_of` or `union_of` clauses of the body of a definition. There may be none."""
        if not isinstance(body, ex.IntersectionOf | ex.UnionOf):
            return []
        tag = next(tag for tag, form in CONNECTIVES.items() if isinstance(body, form))
        clauses = [self._of_concept(tag, operand) for operand in body.operands]
        return [clause for clause in clauses if clause] if all(clauses) else []

    def _of_concept(self, tag: str, concept: ex.Expression) -> Clause | None:
        match concept:
            case str():
                return Clause(tag, (self._id(concept),))
            case ex.SomeValuesFrom(role, str(filler)) | ex.HasValue(role, str(filler)):
                qualifiers = {}
            case ex.AllValuesFrom(role, str(filler)):
                qualifiers = {"all_only": "true"}
            case ex.AllValuesFrom(role, ex.ComplementOf(str(filler))):
                qualifiers = {"cardinality": "0"}
            case ex.Cardinality(role, number, str(filler)):
                qualifiers = {_COUNTS[type(concept)]: str(number)}
            case ex.IntersectionOf((ex.MaxCardinality(role, most, str(filler)), ex.MinCardinality(_, least))):
                qualifiers = {"minCardinality": str(least), "maxCardinality": str(most)}
            case ex.IntersectionOf((ex.AllValuesFrom(role, str(filler)), ex.SomeValuesFrom())):
                qualifiers = {"all_some": "true", "all_only": "true"}
            case _:
                return None
        return Clause(tag, (self._id(role.property), self._id(filler)), (), tuple(qualifiers.items()))


def implied_by(axiom: ax.Axiom) -> list[ax.Axiom]:
    """The weaker axioms that ROBOT writes as clauses in the place of one that no clause says."""
    match axiom:
        case ax.DisjointClasses((str(), str(), _, *_) as members):
            names = sorted((member for member in members if isinstance(member, str)), key=split_iri)
            return [axiom.replace(members=names[:2])]
        case ax.SubClassOf(_, ex.IntersectionOf(operands)):
            if all(
                isinstance(each, ex.Restriction) and isinstance(getattr(each, "filler", 0), str) for each in operands
            ):
                return [axiom.replace(upper=each) for each in operands]
    return []
