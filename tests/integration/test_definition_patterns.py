import random

import pyoxigraph as ox

from lwonto_store.integration.data import Data
from lwonto_store.integration.mapping.mapping import Mapping
from lwonto_store.logic.constraints import Role
from lwonto_store.queries import algebra as al
from lwonto_store.queries.scope import Fresh, always_bound, in_order, mentioned
from tests.integration import random_cases as cases

X, Y = ox.Variable("x"), ox.Variable("y")


def test_the_pattern_of_a_definition_matches_what_the_mapping_publishes():
    matched = 0
    for seed in range(40):
        rng = random.Random(seed)
        given, data = Mapping(cases.mapping_text(rng)), Data.of(cases.document(cases.triples(rng, "s", 20)))
        definitions, published = given.resolved().definitions, Data.of(given.apply(data))
        known = [each for row in data.select("SELECT ?s ?o { ?s ?p ?o }") for each in row]
        constants = sorted({each for each in known if not isinstance(each, ox.BlankNode)}, key=str)
        for term in definitions.terms:
            one, other = rng.choices(constants, k=2)
            for nodes in [[X], [one]] if isinstance(term, str) else [[X, Y], [X, X], [one, Y], [X, one], [one, other]]:
                is_class = isinstance(term, str)
                plain = al.Triple(nodes[0], Role(cases.TYPE), al.named(term)) if is_class else None
                plain = plain or al.Triple(nodes[0], term, nodes[1])
                pattern = definitions.pattern(term, nodes, Fresh([X, Y]))
                expected = rows(published, plain, nodes)
                assert rows(data, pattern, nodes) == expected, (seed, term, nodes)
                assert pattern == al.NEVER or mentioned(nodes) <= always_bound(pattern)
                matched += bool(expected)
    assert matched > 100


def rows(data, pattern, nodes):
    columns = tuple(in_order(mentioned(nodes))) or (ox.Variable("none"),)
    return set(map(tuple, data.run(al.Query("SELECT", al.Select(pattern, columns)))[0]))


def test_a_renaming_is_bare_triples_and_an_undefined_term_has_no_match():
    text = "Prefix: a: <urn:a:>\nPrefix: s: <urn:s:>\na:p EquivalentTo s:p or s:q"
    definitions, ann = Mapping(text).resolved().definitions, ox.NamedNode("urn:ann")
    assert definitions.pattern(Role("urn:a:p", True), [X, ann], Fresh()) == al.Union(
        (al.Triple(ann, Role("urn:s:p"), X), al.Triple(ann, Role("urn:s:q"), X))
    )
    assert definitions.pattern("urn:a:Other", [X], Fresh()) == al.NEVER
