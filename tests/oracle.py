"""A slow, obvious reasoner. It shares no code with the product: it applies the rules to sets until nothing is new.

A class is a string, a role is (property, inverted), and `≥n r` is (n, role). A constraint is one of
("sub", e, f), ("disjoint", frozenset of two concepts), ("empty", e) and ("role", r, s) with r not inverted.
"""

from itertools import combinations, product


def inverse(role):
    return (role[0], not role[1])


def role_constraint(lower, upper):
    return ("role", inverse(lower), inverse(upper)) if lower[1] else ("role", lower, upper)


def concepts_in(constraint):
    kind, *parts = constraint
    return list(parts[0]) if kind == "disjoint" else [(1, role) for role in parts] if kind == "role" else parts


def terms_in(constraint):
    return {concept if isinstance(concept, str) else concept[1][0] for concept in concepts_in(constraint)}


def numbers_in(*constraint_sets):
    concepts = [concept for constraints in constraint_sets for each in constraints for concept in concepts_in(each)]
    return {1} | {concept[0] for concept in concepts if not isinstance(concept, str)}


def is_tautology(constraint):
    if constraint[0] not in ("sub", "role"):
        return False
    _, lower, upper = constraint
    if constraint[0] == "sub" and not isinstance(lower, str) and not isinstance(upper, str):
        return lower[1] == upper[1] and lower[0] >= upper[0]
    return lower == upper


def _transitive(items, pairs):
    above = {item: {item} for item in items}
    for lower, upper in pairs:
        above[lower].add(upper)
    changed = True
    while changed:
        changed = False
        for item in items:
            more = set().union(*(above[other] for other in above[item]))
            changed |= more != above[item]
            above[item] = more
    return above


class Oracle:
    """Decides constraints over these classes, properties and numbers."""

    def __init__(self, constraints, classes, properties, numbers):
        self.roles = list(product(properties, (False, True)))
        self.concepts = [*classes, *product(numbers, self.roles)]
        stated = {kind: [each[1:] for each in constraints if each[0] == kind] for kind in ("sub", "role", "empty")}
        role_pairs = stated["role"] + [(inverse(lower), inverse(upper)) for lower, upper in stated["role"]]
        self.roles_above = _transitive(self.roles, role_pairs)
        counting = [
            ((n, role), (m, upper))
            for role in self.roles
            for upper in self.roles_above[role]
            for n, m in product(numbers, numbers)
            if n >= m
        ]
        self.above = _transitive(self.concepts, stated["sub"] + counting)
        self.partners = {concept: set() for concept in self.concepts}
        for one, other in (each[1] for each in constraints if each[0] == "disjoint"):
            self.partners[one].add(other)
            self.partners[other].add(one)
        self.opponents = {e: set().union(*(self.partners[f] for f in self.above[e])) for e in self.concepts}
        self.empty = {each for (each,) in stated["empty"]}
        while True:
            more = {e for e in self.concepts if self.above[e] & (self.empty | self.opponents[e])}
            more |= {(1, inverse(role)) for role in self.roles if (1, role) in self.empty}
            if more <= self.empty:
                break
            self.empty |= more

    def entails(self, constraint):
        kind, *parts = constraint
        if kind == "empty":
            return parts[0] in self.empty
        if kind == "sub":
            return parts[0] in self.empty or parts[1] in self.above[parts[0]]
        if kind == "role":
            return (1, parts[0]) in self.empty or parts[1] in self.roles_above[parts[0]]
        one, other = parts[0]
        return one in self.empty or other in self.empty or bool(self.opponents[one] & self.above[other])

    def candidates(self, terms=None):
        """Every constraint that is not a tautology; if terms are given, over those alone."""
        concepts = [e for e in self.concepts if terms is None or (e if isinstance(e, str) else e[1][0]) in terms]
        roles = [role for role in self.roles if terms is None or role[0] in terms]
        found = [("empty", e) for e in concepts]
        found += [("sub", e, f) for e, f in product(concepts, concepts)]
        found += [("disjoint", frozenset(pair)) for pair in combinations(concepts, 2)]
        found += [("role", r, s) for r, s in product(roles, roles) if not r[1]]
        return [each for each in found if not is_tautology(each)]

    def consequences(self, terms=None):
        return set(filter(self.entails, self.candidates(terms)))
