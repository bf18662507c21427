"""What a formula holds of in some data: worked out on sets for a file, and by SPARQL for a store or an endpoint.

Terms are bytes, as N-Triples writes them.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from functools import cached_property
from operator import itemgetter

from lwonto_store.integration.data import Data
from lwonto_store.integration.formulas.formula import Formula, negation, operands, within
from lwonto_store.integration.formulas.patterns import Patterns, distinct, union
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import RDF, RDFS
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import is_literal, unbracketed
from lwonto_store.queries.datatypes import python_test

LinkEnds = tuple[bytes, bytes]
StatedFacts = dict[bytes, dict[str | Role, set[bytes]]]
"""For each individual, its classes, and its roles with their values."""

TYPE = RDF + "type"
SUBCLASS = Formula("role", Role(RDFS + "subClassOf"))


def bracketed(iri: str) -> bytes:
    """The IRI as N-Triples writes it."""
    return f"<{iri}>".encode()


class FormulaEvaluator(ABC):
    """Evaluates formulas on one set of data."""

    @staticmethod
    def on(data: Data) -> FormulaEvaluator:
        """The evaluator that suits where the data is held."""
        return OnSets(data.document().ntriples) if data.is_in_memory else BySparql(data)

    @abstractmethod
    def terms(self) -> tuple[set[str], set[str]]:
        """The classes and the properties that the data uses."""

    @abstractmethod
    def links(self, formula: Formula) -> Iterable[LinkEnds]:
        """The formula's links, as pairs of a subject and a value."""

    @abstractmethod
    def facts(self, formula: Formula) -> StatedFacts:
        """The formula's members, each with what the data states of it in the formula's own terms."""


def _terms_in(formula: Formula) -> tuple[list[str], list[Role]]:
    parts = list(within(formula))
    return [each.value for each in parts if each.kind == "class"], [each.value for each in parts if each.kind == "role"]


def _iris(terms: Iterable[bytes]) -> set[str]:
    return {unbracketed(term).decode() for term in terms if term.startswith(b"<")}


class BySparql(FormulaEvaluator):
    """Sends a query for each formula, so that the data stays where it is."""

    def __init__(self, data: Data) -> None:
        self._data = data

    def _select(self, variables: str, pattern: list[str]) -> Iterator[list[bytes]]:
        query = "\n".join([f"SELECT DISTINCT {variables} WHERE {{", *pattern, "}"])
        return ([b"" if term is None else str(term).encode() for term in row] for row in self._data.select(query))

    def terms(self) -> tuple[set[str], set[str]]:
        """The classes and the properties that the data uses."""
        classes, properties = (self._select("?term", [pattern]) for pattern in ("?s a ?term", "?s ?term ?o"))
        return _iris(row[0] for row in classes), _iris(row[0] for row in properties)

    def links(self, formula: Formula) -> Iterable[LinkEnds]:
        """The formula's links, each once."""
        return ((subject, value) for subject, value in self._select("?x ?y", Patterns().of(formula, "?x", "?y")))

    def facts(self, formula: Formula) -> StatedFacts:
        """The formula's members, each with what the data states of it."""
        # One query, since the label of a blank node means nothing in the next.
        patterns, (classes, roles) = Patterns(), _terms_in(formula)
        listed = " ".join(f"<{iri}>" for iri in classes)
        stated = [[f"VALUES ?y {{ {listed} }}", "?x a ?y .", "BIND(0 AS ?role)"]] if classes else []
        for number, role in enumerate(roles, 1):
            stated.append([*patterns.of(Formula("role", role), "?x", "?y"), f"BIND({number} AS ?role)"])
        members = distinct("?x", patterns.of(formula, "?x"))
        # Most constraints hold, and it is cheaper to ask only whether there are members.
        if not self._data.ask("\n".join(["ASK {", *members, "}"])):
            return {}
        found: StatedFacts = {}
        for member, tag, value in self._select("?x ?role ?y", [*members, *union(stated)]):
            number = int(tag.split(b'"')[1])
            key = roles[number - 1] if number else unbracketed(value).decode()
            found.setdefault(member, {}).setdefault(key, set()).add(value)
        return found


class OnSets(FormulaEvaluator):
    """Evaluates formulas on Python sets, which spares indexing a file."""

    def __init__(self, ntriples: bytes) -> None:
        links: defaultdict[bytes, list[LinkEnds]] = defaultdict(list)
        for subject, predicate, value in nt.terms_of_each(nt.split(ntriples)):
            links[predicate].append((subject, value))
        self._links = {unbracketed(predicate).decode(): own for predicate, own in links.items()}
        self._members: dict[Formula, set[bytes]] = {}

    @cached_property
    def _instances(self) -> Mapping[bytes, list[bytes]]:
        instances = defaultdict(list)
        for subject, value in self._links.get(TYPE, ()):
            instances[value].append(subject)
        return instances

    @cached_property
    def _everything(self) -> set[bytes]:
        found = {subject for links in self._links.values() for subject, _ in links}
        return found.union(*(map(itemgetter(1), links) for name, links in self._links.items() if name != TYPE))

    def terms(self) -> tuple[set[str], set[str]]:
        """The classes and the properties that the data uses."""
        return _iris(self._instances), set(self._links)

    def links(self, formula: Formula) -> Collection[LinkEnds]:
        """The formula's links. One may come twice."""
        if formula.kind == "role":
            stated = self._links.get(formula.value.property, [])
            return [(value, subject) for subject, value in stated] if formula.value.inverted else stated
        if formula.kind == "or":
            return [link for part in formula.parts for link in self.links(part)]
        first = next(part for part in formula.parts if part.kind not in ("end", "not"))
        found = self.links(first)
        for part in formula.parts:
            if part.kind == "end":
                holds, which = self._test(part.parts[0]), part.value
                found = [link for link in found if holds(link[which])]
            elif part.kind == "not":
                found = set(found).difference(self.links(part.parts[0]))
            elif part is not first:
                found = set(found).intersection(self.links(part))
        return found

    def members(self, formula: Formula) -> set[bytes]:
        """The terms that the formula holds of."""
        if formula not in self._members:
            self._members[formula] = self._find(formula)
        return self._members[formula]

    def _find(self, formula: Formula) -> set[bytes]:
        kind = formula.kind
        if kind == "or" and formula.is_bounded:
            return set[bytes]().union(*map(self.members, formula.parts))
        if kind == "class":
            return set(self._instances.get(bracketed(formula.value), ()))
        if kind == "count":
            return _subjects(self.links(formula.parts[0]), formula.value)
        if kind == "several":
            counts = Counter(member for part in formula.parts for member in self.members(part))
            return {member for member, count in counts.items() if count > 1}
        parts = operands(formula, "and")
        listed = [part for part in parts if part.is_bounded and not part.is_test]
        found = set.intersection(*map(self.members, listed)) if listed else self._everything
        for part in (part for part in parts if part.is_test or not part.is_bounded):
            found = set(filter(self._test(part), found)) if part.is_test else found - self.members(negation(part))
        return found

    def _test(self, formula: Formula) -> Callable[[bytes], bool]:
        if formula.kind == "type":
            return python_test(formula.value)
        if formula.is_test and formula.kind != "not":
            tests, joined = list(map(self._test, formula.parts)), all if formula.kind == "and" else any
            return lambda term: joined(test(term) for test in tests)
        if formula.is_bounded:
            return self.members(formula).__contains__
        opposite = self._test(negation(formula))
        return lambda term: not opposite(term)

    def facts(self, formula: Formula) -> StatedFacts:
        """The formula's members, each with what the data states of it."""
        found: StatedFacts = {member: {} for member in self.members(formula)}
        classes, roles = _terms_in(formula) if found else ([], [])
        for iri in classes:
            for member in found.keys() & self.members(Formula("class", iri)):
                found[member][iri] = set()
        for role in roles:
            for subject, value in self.links(Formula("role", role)):
                if subject in found:
                    found[subject].setdefault(role, set()).add(value)
        return found


def _subjects(links: Collection[LinkEnds], number: int) -> set[bytes]:
    """The subjects that have at least so many distinct values."""
    if number == 1:
        return set(map(itemgetter(0), links))
    counts = Counter(map(itemgetter(0), links))
    enough = {link for link in links if counts[link[0]] >= number}
    canonical = canonical_literals({value for _, value in enough})
    counts = Counter(map(itemgetter(0), {(subject, canonical.get(value, value)) for subject, value in enough}))
    return {subject for subject, count in counts.items() if count >= number}


def canonical_literals(terms: Iterable[bytes]) -> dict[bytes, bytes]:
    """Each typed literal as a store holds it, so that 1 and 01 are one value in a file too."""
    typed = [term for term in terms if is_literal(term) and term.endswith(b">")]
    if len(typed) < 2:
        return {}
    indexed = nt.as_indexed([b"<i:> <i:> %b ." % term for term in typed])
    return {term: nt.value(line) for term, line in zip(typed, indexed, strict=True)}
