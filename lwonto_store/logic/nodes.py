"""Numbers the concepts and roles of a vocabulary, so that the constraint graph works on integers."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Sequence

from lwonto_store.lazy import cached_property
from lwonto_store.logic.constraints import AtLeast, Concept, Constraint, Inclusion, Role, RoleInclusion, concepts_of
from lwonto_store.logic.vocabulary import CONCEPT, DATATYPE, PROPERTY, Vocabulary, is_built_in


def inverse_role(role: int) -> int:
    """The number of `r⁻`, given that of `r`."""
    return role ^ 1


def is_inverted(role: int) -> bool:
    """Whether the role with this number is `P⁻`, and not `P`."""
    return role % 2 == 1


def forward_role(role: int) -> int:
    """The number of `P`, given that of `P` or `P⁻`."""
    return role - role % 2


class Nodes:
    """Classes come first, then `≥n r` by role and number: the fixed order of concepts.

    Property `i` is role `2i` and its inverse is role `2i + 1`. A role has a node for 1 and for each number that it
    is counted with. A role in a property inclusion has one for every number, so that `≥n r → ≥n s` is always an arc.
    """

    vocabulary: Vocabulary
    classes: Sequence[str]
    properties: Sequence[str]
    built_in: Sequence[int]
    """The nodes of the built-in datatypes."""
    numbers: Sequence[int]
    """1, and every number that occurs."""
    role_start: Sequence[int]
    """The first node of each role, and after those the count of all nodes."""
    roles: Sequence[int]
    counts: Sequence[int]
    """The role and the number of each node that is not a class."""

    def __init__(
        self,
        vocabulary: Vocabulary,
        constraints: Iterable[Constraint],
        numbers: Iterable[int] = (),
        every_number: bool = False,
    ) -> None:
        self.vocabulary = vocabulary
        self.classes = sorted([term for term, kinds in vocabulary.items() if kinds & CONCEPT])
        self.properties = sorted([term for term, kinds in vocabulary.items() if kinds & PROPERTY])
        self.built_in = sorted(
            self.class_index[term] for term, kinds in vocabulary.items() if kinds & DATATYPE and is_built_in(term)
        )
        counted: dict[int, set[int]] = {}
        related: set[int] = set()
        for constraint in constraints:
            if type(constraint) is Inclusion and type(constraint.lower) is str and type(constraint.upper) is str:
                continue
            if type(constraint) is RoleInclusion:
                related.update(self.property_index[role.property] for role in constraint)
                continue
            for concept in concepts_of(constraint):
                if type(concept) is AtLeast and concept.number > 1:
                    counted.setdefault(self.role_index(concept.role), {1}).add(concept.number)
        self.numbers = sorted({1, *numbers}.union(*counted.values()))
        role_start: list[int] = []
        roles: list[int] = []
        counts: list[int] = []
        for role in range(self.role_count):
            own = self.numbers if every_number or role // 2 in related else sorted(counted.get(role, (1,)))
            role_start.append(len(self.classes) + len(roles))
            roles += [role] * len(own)
            counts += own
        role_start.append(len(self.classes) + len(roles))
        self.role_start, self.roles, self.counts = role_start, roles, counts

    def __len__(self) -> int:
        return self.role_start[-1]

    @cached_property
    def class_index(self) -> dict[str, int]:
        """The node of each class."""
        return dict(zip(self.classes, range(len(self.classes)), strict=True))

    @cached_property
    def property_index(self) -> dict[str, int]:
        """The number of each property."""
        return dict(zip(self.properties, range(len(self.properties)), strict=True))

    @property
    def role_count(self) -> int:
        """How many roles there are: each property, and its inverse."""
        return 2 * len(self.properties)

    def forward_roles(self) -> range:
        """The numbers of the roles that are not inverted."""
        return range(0, self.role_count, 2)

    def role_index(self, role: Role) -> int:
        """The number of a role."""
        return 2 * self.property_index[role.property] + role.inverted

    def role(self, index: int) -> Role:
        """The role with this number."""
        return Role(self.property_of(index), is_inverted(index))

    def property_of(self, role: int) -> str:
        """The property that the role reads, forwards or backwards."""
        return self.properties[role // 2]

    def concept(self, node: int) -> Concept:
        """The concept that the node stands for."""
        offset = node - len(self.classes)
        return self.classes[node] if offset < 0 else AtLeast(self.role(self.roles[offset]), self.counts[offset])

    def role_of(self, node: int) -> int | None:
        """The role that the node counts; None for a class."""
        offset = node - len(self.classes)
        return None if offset < 0 else self.roles[offset]

    def of_role(self, role: int) -> range:
        """The nodes `≥n r`, from `∃r` upwards in number."""
        return range(self.role_start[role], self.role_start[role + 1])

    def of_term(self, term: str, kinds: int = CONCEPT | PROPERTY) -> list[int]:
        """The nodes that use the term as one of these kinds."""
        found = [self.class_index[term]] if kinds & CONCEPT and term in self.class_index else []
        if kinds & PROPERTY and term in self.property_index:
            role = 2 * self.property_index[term]
            found += range(self.role_start[role], self.role_start[role + 2])
        return found

    def counts_above_one(self, node: int) -> bool:
        """Whether it is `≥n r` with n > 1. The node before it is then the same role with a smaller number."""
        offset = node - len(self.classes)
        return offset >= 0 and self.counts[offset] > 1

    def least_of(self, nodes: Collection[int]) -> list[int]:
        """The nodes in order, without each `≥n r` that lies below the node before it, if that one is there too."""
        return [node for node in sorted(nodes) if not (self.counts_above_one(node) and node - 1 in nodes)]

    def inverse(self, node: int) -> int | None:
        """`∃r⁻` for the node `∃r`; None for any other."""
        role = self.role_of(node)
        return self.role_start[inverse_role(role)] if role is not None and self.role_start[role] == node else None

    def index(self, concept: Concept) -> int:
        """The node of a concept that has one."""
        node = self.least_above(concept)
        assert node is not None
        return node

    def least_above(self, concept: Concept) -> int | None:
        """The concept's node, or for a number that has none, that of the next smaller: the lowest node above it."""
        if isinstance(concept, str):
            return self.class_index.get(concept)
        if concept.role.property not in self.property_index:
            return None
        own, base = self.of_role(self.role_index(concept.role)), len(self.classes)
        return base + bisect_right(self.counts, concept.number, own.start - base, own.stop - base) - 1

    def greatest_below(self, concept: Concept) -> int | None:
        """The concept's node, or for a number that has none, that of the next larger: the highest node below it."""
        if isinstance(concept, str):
            return self.class_index.get(concept)
        if concept.role.property not in self.property_index:
            return None
        own, base = self.of_role(self.role_index(concept.role)), len(self.classes)
        node = base + bisect_left(self.counts, concept.number, own.start - base, own.stop - base)
        return node if node < own.stop else None
