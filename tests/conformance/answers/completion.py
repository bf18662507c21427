"""The right answers: those of plain Oxigraph on the data as owlrl or HermiT completes it. It uses none of our code.

The reasoners see each literal and blank node as a named individual. So they copy a literal as it is written, and
what OWL says of its value comes from the tables in `vocabulary.py`.
"""

import math
import re
from functools import cache
from itertools import product

import owlrl
import pyoxigraph as ox
import rdflib

from tests.conformance.answers.cases import Turtle
from tests.conformance.answers.results import Result
from tests.conformance.answers.vocabulary import (
    BLANK_NODES,
    CLASSES,
    DATA_PROPERTIES,
    DATA_RANGES,
    EX,
    INDIVIDUALS,
    LITERALS,
    PREFIXES,
    PROLOGUE,
    PROPERTIES,
    UNDECLARED_DATA_PROPERTY,
    UNDECLARED_PROPERTY,
)
from tests.conformance.judge import Refused

_LINKS = [*PROPERTIES, *DATA_PROPERTIES, UNDECLARED_PROPERTY, UNDECLARED_DATA_PROPERTY]
_SPELLINGS = {'"01"^^xsd:integer': "1", '"k"^^xsd:string': '"k"'}
"""Literals that are one term to Oxigraph."""
_STAND_INS = {term: f":term{at}" for at, term in enumerate([*LITERALS, *BLANK_NODES]) if term not in _SPELLINGS}
_RANGE_CLASSES = {data_range: f":Range{at}" for at, data_range in enumerate(DATA_RANGES)}
_THING = f"<{PREFIXES['owl']}Thing>"


class _ForReasoners(Turtle):
    def text(self, part):
        match part:
            case ("inverse", name):  # owlrl has no rule for an inverse without a name.
                return f"{name}-inverse"
            case ("data", name, data_range):
                return self.text(("some", name, _RANGE_CLASSES[data_range]))
            case ("list", name):  # A key compares values. owlrl ignores its last property, so that is listed twice.
                key = f"{name}-value" if name in DATA_PROPERTIES else name
                return f"( {key} {key} )"
            case str():
                return _STAND_INS.get(_SPELLINGS.get(part, part), part)
        return super().text(part)


def _for_reasoners(case):
    statements = [(name, "a", "owl:ObjectProperty") for name in (*_LINKS, *(f"{p}-inverse" for p in PROPERTIES))]
    statements += [(name, "a", "owl:Class") for name in (*CLASSES, *_RANGE_CLASSES.values())]
    statements += [(f"{name}-inverse", "owl:inverseOf", name) for name in PROPERTIES]
    for data_range, values in DATA_RANGES.items():
        statements += [(term, "a", _RANGE_CLASSES[data_range]) for term in LITERALS if LITERALS[term] in values]
    if case.kind == "equality":
        statements += [(term, ":value", f":value-{value.replace(' ', '-')}") for term, value in LITERALS.items()]
        statements += [(f"{v}-value", "owl:propertyChainAxiom", ("list", v, ":value")) for v in DATA_PROPERTIES]
    return _ForReasoners().document([*statements, *case.axioms, *case.triples])


def _iri(term):
    return EX + _STAND_INS.get(term, term)[1:]


class Completion:
    """A case's data with each type and link that follows. With `same_as`, equal names are merged into the least.

    A case with unnamed values needs `hermit`, a `Judge`, and a `folder`. It raises `Refused` if HermiT cannot say.
    """

    def __init__(self, case, *, same_as=False, hermit=None, folder=None):
        self._case, self._hermit = case, hermit
        self._representatives = {}
        if case.kind == "unnamed":
            (folder / "case.ttl").write_text(re.sub(r"PREFIX (.*)", r"@prefix \1 .", _for_reasoners(case)))
            hermit.load(folder / "case.ttl", "turtle")
            self._facts = self._by_hermit()
        else:
            self._facts = self._by_owlrl(same_as)
        self._tree_patterns = {}
        rows = [self._tree_rows(tree) for query in case.queries for tree in query.trees if case.kind == "unnamed"]
        self._store = ox.Store()
        text = Turtle().document(sorted(self._facts)) + f"GRAPH :trees {{ {' '.join(rows)} }}"
        self._store.load(text, ox.RdfFormat.TRIG)

    def answer(self, query):
        """The right result, without the query's `limit`."""
        text = query.written([self._tree_patterns.get(tree, str(tree)) for tree in query.trees])
        text = re.sub(r":[a-z]\b", lambda found: self._representatives.get(found[0], found[0]), text)
        return Result.of_oxigraph(self._store.query(PROLOGUE + text))

    def representative(self, term):
        """The term under which the right answers show this one."""
        name = f":{term.value.removeprefix(EX)}" if isinstance(term, ox.NamedNode) else None
        return ox.NamedNode(_iri(self._representatives[name])) if name in self._representatives else term

    def _by_owlrl(self, same_as):
        graph = rdflib.Graph().parse(data=_for_reasoners(self._case), format="turtle")
        owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)
        terms = {rdflib.URIRef(_iri(term)): term for term in (*INDIVIDUALS, *_STAND_INS, *CLASSES, *_LINKS)}
        terms[rdflib.RDF.type] = "a"
        if same_as:
            for name in INDIVIDUALS:
                equal = graph.objects(rdflib.URIRef(_iri(name)), rdflib.OWL.sameAs)
                self._representatives[name] = min([name, *(terms[each] for each in equal)])
        facts = (tuple(map(terms.get, triple)) for triple in graph)
        merged = self._representatives.get
        return {(merged(s, s), p, merged(o, o)) for s, p, o in facts if s in self._case.nodes and p and o}

    def _by_hermit(self):
        nodes = self._case.nodes
        asked = {(s, "a", name): f"<{_iri(name)}>" for s, name in product(nodes, CLASSES)}
        for s, p, o in (*product(nodes, PROPERTIES, nodes), *product(nodes, DATA_PROPERTIES, self._literals())):
            asked[s, p, o] = f"ObjectHasValue(<{_iri(p)}> <{_iri(o)}>)"
        stated = {(s, p, _SPELLINGS.get(o, o)) for s, p, o in self._case.triples}
        return stated | self._entailed({fact: (fact[0], expression) for fact, expression in asked.items()})

    def _literals(self):
        stated = {_SPELLINGS.get(o, o) for _, _, o in self._case.triples if o in LITERALS}
        return sorted({"5", '"k"', *stated})

    def _entailed(self, memberships):
        """The keys whose individual HermiT finds in their class expression."""
        axioms = [f"ClassAssertion({expression} <{_iri(node)}>)" for node, expression in memberships.values()]
        verdicts = self._hermit.entails(axioms)
        if unknown := set(verdicts) - {"yes", "stated", "no"}:
            raise Refused(unknown.pop())
        return {key for key, verdict in zip(memberships, verdicts, strict=True) if verdict != "no"}

    def _tree_rows(self, tree):
        """Turtle with a node for each solution of a tree, which `answer` matches in the tree's place.

        A blank node gives a solution for each node of the data that it matches. If it matches none, it gives one
        where HermiT finds that a value exists.
        """
        if tree in self._tree_patterns:
            return ""
        name = f":tree{len(self._tree_patterns)}"
        self._tree_patterns[tree] = f"GRAPH :trees {{ [] {name} {tree.root} ; :leaf {tree.leaf or '[]'} }}"
        terms = [*self._case.nodes, *self._literals()]

        @cache
        def known_to_exist(edge, leaf):
            return self._entailed({node: (node, _expression(edge, tree.leaf, leaf)) for node in terms})

        def count(node, edge, leaf):
            links = ((o, p, s) if edge.is_inverse else (s, p, o) for s, p, o in self._facts)
            values = [o for s, p, o in links if (s, p) == (node, edge.name)]
            if isinstance(edge.value, str):
                return int((leaf if edge.value == tree.leaf else edge.value) in values)
            found = sum(math.prod(count(value, each, leaf) for each in edge.value) for value in values)
            return found or int(node in known_to_exist(edge, leaf))

        pairs = product(terms, terms if tree.leaf else [":none"])
        return " ".join(f"[] {name} {root} ; :leaf {leaf} ." * count(root, tree.edge, leaf) for root, leaf in pairs)


def _expression(edge, variable, term):
    """The class of what has this edge, in functional syntax, with a term for the variable."""
    if edge.name == "a":
        return f"<{_iri(edge.value)}>"
    role = f"ObjectInverseOf(<{_iri(edge.name)}>)" if edge.is_inverse else f"<{_iri(edge.name)}>"
    if isinstance(edge.value, str):
        return f"ObjectHasValue({role} <{_iri(term if edge.value == variable else edge.value)}>)"
    parts = [_expression(each, variable, term) for each in edge.value]
    filler = f"ObjectIntersectionOf({_THING} {' '.join(parts)})" if parts else _THING
    return f"ObjectSomeValuesFrom({role} {filler})"
