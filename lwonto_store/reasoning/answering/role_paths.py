"""The property path that finds every link of a role: by sub-properties, inverses, transitivity and chains."""

from __future__ import annotations

from collections.abc import Callable

from lwonto_store.logic.constraints import Role
from lwonto_store.queries.paths import Path, Repeat, chain, choice
from lwonto_store.reasoning.answering.rules import Rules


class RolePaths:
    """Makes paths. `note` is told of each gap, and `spend` of each step of work."""

    def __init__(self, rules: Rules, note: Callable[[str], None], spend: Callable[[], None]) -> None:
        self._rules, self._note, self._spend = rules, note, spend
        self._open: list[Role] = []

    def steps(self, role: Role) -> list[Role]:
        """The role, and then its sub-properties."""
        return [role, *sorted(self._rules.roles_below(role) - {role})]

    def chained(self, role: Role) -> list[Role]:
        """The highest roles at or below this one that have chains; of equivalent ones, only one."""
        rules, highest = self._rules, list[Role]()
        for each in self.steps(role):
            if rules.chains.get(each) and not any(each in rules.roles_below(other) for other in highest):
                highest = [*(other for other in highest if other not in rules.roles_below(each)), each]
        return highest

    def path(self, role: Role) -> Path:
        """The path for a role."""
        return self._either(self.steps(role), self.chained(role))

    def _either(self, steps: list[Role], chained: list[Role]) -> Path:
        covered = {step for each in chained for step in self._rules.roles_below(each)}
        return choice([*(step for step in steps if step not in covered), *map(self._closure, chained)])

    def _closure(self, role: Role) -> Path:
        """A role's chains may start or end with the role itself, which gives `(before* / base / after*)+`."""
        rules = self._rules
        self._spend()
        if role in self._open:
            self._note(f"no property path can say the chains of <{role.property}>, which lead back to it")
            return choice(self.steps(role))
        self._open.append(role)
        same = rules.roles_below(role) & rules.roles_above(role)
        lower = [each for each in self.steps(role) if each not in same and rules.chains.get(each)]
        bases, before, after = [self._either(self.steps(role), lower)], list[Path](), list[Path]()
        is_transitive = False
        for roles in sorted({roles for each in same for roles in rules.chains.get(each, ())}):
            if len(roles) == 2 and same.issuperset(roles):
                is_transitive = True
            elif roles[0] in same:
                after.append(self._sequence(roles[1:]))
            elif roles[-1] in same:
                before.append(self._sequence(roles[:-1]))
            else:
                bases.append(self._sequence(roles))
        self._open.pop()
        path = chain([*_repeated(before), choice(dict.fromkeys(bases)), *_repeated(after)])
        return Repeat(path, "+") if is_transitive else path

    def _sequence(self, roles: tuple[Role, ...]) -> Path:
        return chain(map(self.path, roles))


def _repeated(paths: list[Path]) -> list[Path]:
    return [Repeat(choice(dict.fromkeys(paths)), "*")] if paths else []
