"""Reads OWL from triples. Each axiom is kept whole, weakened to what it soundly entails, or ignored."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..logic.constraints import AtLeast, Constraint, Inclusion, Role, empty, is_tautology, role_inclusion
from ..logic.theory import Theory
from ..logic.vocabulary import CLASS, with_inferred_kinds
from ..namespaces import LW, OWL, RDF, RDFS, SWRL
from ..progress import step
from .axioms import Axiom, Axioms
from .declarations import BOTTOM_PROPERTIES, BUILT_IN_ANNOTATIONS, THING, TOP_PROPERTIES, Declarations
from .expressions import CONSTRUCTORS, Compound, Expression, Expressions, Malformed, expression_text
from .lines import lines, role_text
from .report import Report
from .triples import Node, Triples, is_blank, is_iri, lexical_form, shown
from .weakening import Meaning, Weakening, together

LOST_IN_SOURCES = LW + "lostInSources"
EMPTIED_BY = LW + "emptiedBy"
_CHARACTERISTICS = (
    "Functional",
    "InverseFunctional",
    "Symmetric",
    "Asymmetric",
    "Transitive",
    "Reflexive",
    "Irreflexive",
)
_IGNORED = Meaning([], False)


class Reading(NamedTuple):
    """An ontology's constraints, with the report of how they were read."""

    theory: Theory
    report: Report
    iris: tuple[str, ...] = ()
    """The IRIs of the ontology and of its version."""
    annotation_properties: tuple[str, ...] = ()

    def with_missing_imports(self, missing: Iterable[str] | None) -> Reading:
        """The reading of a document whose imports were followed, but for these. None if they were not followed."""
        if missing is None:
            return self
        return self._replace(report=self.report._replace(unread_imports=tuple(sorted(missing)), imports_followed=True))


def read_axioms(ntriples: bytes, missing_imports: Iterable[str] | None = None) -> Reading:
    """The constraints of these triples, whatever their order and their blank node labels."""
    with step("Reading the axioms"):
        return _Reader(Triples(ntriples)).read().with_missing_imports(missing_imports)


class _Statement(NamedTuple):
    """An axiom that has been read. Its text is put together only if it goes into the report."""

    meaning: Meaning
    words: tuple[Expression | Role | list[str], ...]


class _Reader:
    def __init__(self, triples: Triples) -> None:
        self.triples = triples
        self.declarations = Declarations(triples)
        self.expressions = Expressions(triples)
        self.weakening = Weakening(self.declarations)
        self.constraints: list[Constraint] = []
        self.kept = 0
        self.lost: list[Axiom] = []

    def read(self) -> Reading:
        triples, declarations = self.triples, self.declarations
        ontologies = set(declarations.typed.get(OWL + "Ontology", ()))
        self._classes()
        self._properties()
        self._individuals(ontologies)
        vocabulary = with_inferred_kinds(declarations.vocabulary(), self.constraints)
        theory = Theory(vocabulary, self.constraints)
        self._facts(theory, ontologies)
        iris = sorted(filter(is_iri, ontologies)) + sorted(v for _, v in triples["versionIRI"] if is_iri(v))
        imports = {value for _, value in triples["imports"] if is_iri(value)}.difference(iris)
        derived = any(iri.startswith(LW) for iri in iris)
        inherited = [lexical_form(v) for _, _, v in triples.others([LOST_IN_SOURCES] * derived) if v[0] == '"']
        report = Report(
            self.kept,
            Axioms.of(self.lost),
            unread_imports=tuple(sorted(imports)),
            counted_superproperties=tuple(theory.counted_superproperties),
            lost_in_sources=sum(int(count) for count in inherited if count.isdecimal() and len(count) < 19),
            causes=tuple(sorted(lexical_form(v) for _, _, v in triples.others([EMPTIED_BY] * derived) if v[0] == '"')),
        )
        return Reading(theory, report, tuple(iris), tuple(sorted(declarations.annotations - BUILT_IN_ANNOTATIONS)))

    def _each(
        self, kind: str, pairs: Iterable[tuple[Node, Node]], read: Callable[[Node, Node], _Statement | None]
    ) -> None:
        """Read one kind of axiom, and enter each in the report."""
        for subject, value in pairs:
            try:
                statement = read(subject, value)
            except Malformed as fault:
                self.lost.append(Axiom("Malformed", f"{shown(subject)} {kind} {shown(value)}, with {fault}"))
                continue
            if statement is None:
                continue
            constraints, whole = statement.meaning
            self.constraints += constraints
            if whole:
                self.kept += 1
            else:
                self.lost.append(Axiom(kind, " ".join(map(_text, statement.words)), tuple(lines(set(constraints)))))

    def _expression(self, node: Node) -> Expression:
        expression = self.expressions.read(node)
        self.declarations.use(expression)
        return expression

    def _members(self, head: Node) -> list[Expression]:
        # OWL reads these lists as sets.
        return list(dict.fromkeys(map(self._expression, self.expressions.items(head))))

    def _groups(self, type_: str, *predicates: str) -> list[tuple[Node, Node]]:
        """Each node of this type with its list of members, or with itself if it has none."""
        heads: dict[Node, list[Node]] = {node: [] for node in self.declarations.typed.get(OWL + type_, ())}
        for node, head in (pair for predicate in predicates for pair in self.triples[predicate]):
            if node in heads:
                heads[node].append(head)
        return [(node, head) for node, found in heads.items() for head in found or [node]]

    def _classes(self) -> None:
        triples, weakening, kinds = self.triples, self.weakening, self.declarations.kinds

        def binary(word: str, meaning: Callable[[Expression, Expression], Meaning]) -> Callable[..., _Statement]:
            def read(subject: Node, value: Node) -> _Statement:
                sides = [self._expression(subject), self._expression(value)]
                if word != "SubClassOf":
                    sides.sort(key=lambda side: (not isinstance(side, str), expression_text(side)))
                return _Statement(meaning(*sides), (sides[0], [word], sides[1]))

            return read

        def definition(subject: Node, _: Node) -> _Statement:
            name, expression = self._expression(subject), self.expressions.definition(subject)
            self.declarations.use(expression)
            return _Statement(weakening.equivalence(name, expression), (name, ["EquivalentTo"], expression))

        def all_disjoint(_: Node, head: Node) -> _Statement:
            members = self._members(head)
            return _Statement(weakening.disjointness(members), (["DisjointClasses:"], _sorted_texts(members)))

        def disjoint_union(subject: Node, head: Node) -> _Statement:
            name, members = self._expression(subject), self._members(head)
            parts = [weakening.equivalence(name, Compound("or", tuple(members))), weakening.disjointness(members)]
            return _Statement(together(parts), (name, ["DisjointUnionOf"], _sorted_texts(members)))

        def key(subject: Node, head: Node) -> _Statement:
            roles = sorted(role_text(self._role(item)) for item in self.expressions.items(head))
            return _Statement(_IGNORED, (self._expression(subject), ["HasKey"], roles))

        # Most axioms of a large ontology put one declared class below another, and need none of the general rules.
        general = []
        for lower, upper in triples["subClassOf"]:
            if kinds.get(lower) == CLASS == kinds.get(upper) and lower != upper:
                self.constraints.append(Inclusion(lower, upper))
            else:
                general.append((lower, upper))
        self.kept += len(triples["subClassOf"]) - len(general)
        self._each("SubClassOf", general, binary("SubClassOf", weakening.inclusion))
        self._each("EquivalentTo", triples["equivalentClass"], binary("EquivalentTo", weakening.equivalence))
        apart = binary("DisjointWith", lambda *sides: weakening.disjointness(sides))
        self._each("DisjointWith", triples["disjointWith"], apart)
        defined = (node for node, about in self.expressions.named.items() if not about.keys().isdisjoint(CONSTRUCTORS))
        self._each("EquivalentTo", ((node, "_:") for node in defined), definition)
        self._each("DisjointClasses", self._groups("AllDisjointClasses", "members"), all_disjoint)
        self._each("DisjointUnionOf", triples["disjointUnionOf"], disjoint_union)
        self._each("HasKey", triples["hasKey"], key)

    def _role(self, node: Node, values: Expression | None = None) -> Role:
        role = self.expressions.role(node)
        self.declarations.use_role(role, values)
        return role

    def _role_inclusion(self, lower: Role, upper: Role) -> Meaning:
        is_logical = self.declarations.is_logical
        if upper.property in TOP_PROPERTIES or lower.property in BOTTOM_PROPERTIES:
            return Meaning([], True)
        if is_logical(lower) and upper.property in BOTTOM_PROPERTIES:
            return Meaning([empty(AtLeast(lower))], True)
        if not is_logical(lower) or not is_logical(upper):
            return _IGNORED
        return Meaning([] if is_tautology(inclusion := role_inclusion(lower, upper)) else [inclusion], True)

    def _properties(self) -> None:
        triples, declarations = self.triples, self.declarations

        def each(kind: str, pairs: Iterable[tuple[Node, Node]], read: Callable[[Node, Node, str], _Statement]) -> None:
            logical = (pair for pair in pairs if pair[0] not in declarations.annotations)
            self._each(kind, logical, lambda subject, value: read(subject, value, kind))

        def bound(subject: Node, value: Node, word: str) -> _Statement:
            expression = self._expression(value)
            role = self._role(subject, expression if word == "Range" else None)
            lower = Compound("min", role=role.inverse() if word == "Range" else role, number=1)
            return _Statement(self.weakening.inclusion(lower, expression), (role, [word], expression))

        def related(subject: Node, value: Node, word: str) -> _Statement:
            one, other = self._role(subject), self._role(value)
            upper = other.inverse() if word == "InverseOf" else other
            meanings = [_IGNORED if word == "DisjointWith" else self._role_inclusion(one, upper)]
            if word in ("EquivalentTo", "InverseOf"):
                meanings.append(self._role_inclusion(upper, one))
            return _Statement(together(meanings), (one, [word], other))

        def characteristic(subject: Node, _: Node, word: str) -> _Statement:
            role = self._role(subject, None if word.endswith("Functional") else THING)
            meaning = _IGNORED
            if word == "Symmetric":
                meaning = self._role_inclusion(role, role.inverse())
            elif word.endswith("Functional") and declarations.is_logical(role):
                meaning = Meaning([empty(AtLeast(role if word == "Functional" else role.inverse(), 2))], True)
            return _Statement(meaning, (role, [word]))

        def chain(subject: Node, head: Node, word: str) -> _Statement:
            links = " o ".join(role_text(self._role(item, THING)) for item in self.expressions.items(head))
            return _Statement(_IGNORED, (self._role(subject, THING), [word], [links]))

        def all_disjoint(_: Node, head: Node, word: str) -> _Statement:
            roles = sorted(role_text(self._role(item)) for item in self.expressions.items(head))
            return _Statement(_IGNORED, ([f"{word}:"], roles))

        each("Domain", triples["domain"], bound)
        each("Range", triples["range"], bound)
        each(
            "SubPropertyOf",
            (pair for pair in triples["subPropertyOf"] if pair[1] not in declarations.annotations),
            related,
        )
        each("EquivalentTo", triples["equivalentProperty"], related)
        each("InverseOf", (pair for pair in triples["inverseOf"] if not is_blank(pair[0])), related)
        each("DisjointWith", triples["propertyDisjointWith"], related)
        each("SubPropertyChain", triples["propertyChainAxiom"], chain)
        each("DisjointProperties", self._groups("AllDisjointProperties", "members"), all_disjoint)
        for word in _CHARACTERISTICS:
            type_ = f"{OWL}{word}Property"
            each(word, ((subject, type_) for subject in declarations.typed.get(type_, ())), characteristic)

    def _individuals(self, ontologies: set[Node]) -> None:
        """Facts about individuals, and rules, are outside the logic. What is said of the ontology itself is no fact."""
        triples, typed = self.triples, self.declarations.typed

        def ignore(kind: str, texts: Iterable[str]) -> None:
            self.lost += (Axiom(kind, text) for text in texts)

        def instance(subject: Node, type_: Node) -> _Statement:
            return _Statement(_IGNORED, ([shown(subject)], ["Type"], self._expression(type_)))

        def different(_: Node, head: Node) -> _Statement:
            return _Statement(_IGNORED, (["DifferentIndividuals:"], sorted(map(shown, self.expressions.items(head)))))

        classes = (type_ for type_ in typed if not type_.startswith((OWL, RDF, RDFS, SWRL)) or type_ == OWL + "Nothing")
        self._each("Type", ((x, type_) for type_ in classes for x in typed[type_] if x not in ontologies), instance)
        self._each("DifferentFrom", self._groups("AllDifferent", "members", "distinctMembers"), different)
        ignore("SameAs", (f"{shown(one)} SameAs {shown(other)}" for one, other in triples["sameAs"]))
        ignore(
            "DifferentFrom", (f"{shown(one)} DifferentFrom {shown(other)}" for one, other in triples["differentFrom"])
        )
        for kind, type_ in (("NegativeFact", OWL + "NegativePropertyAssertion"), ("Rule", SWRL + "Imp")):
            ignore(kind, (f"{kind}: {text}" for text in triples.described(typed.get(type_, []))))

    def _facts(self, theory: Theory, ontologies: set[Node]) -> None:
        """A property of no declared kind may just annotate, so its values count as facts only if they can clash."""
        declared = self.declarations.declared_properties
        undeclared = (term for term in theory.graph.nodes.properties if term not in declared)
        for one, name, other in self.triples.others({*declared, *filter(theory.facts_may_clash, undeclared)}):
            if one not in ontologies:
                self.lost.append(Axiom("Fact", f"{shown(one)} <{name}> {shown(other)}"))


def _sorted_texts(members: Iterable[Expression]) -> list[str]:
    return sorted(map(expression_text, members))


def _text(word: Expression | Role | list[str]) -> str:
    if isinstance(word, list):
        return ", ".join(word)
    return role_text(word) if isinstance(word, Role) else expression_text(word)
