"""Seeded random cases, judged by a plain reading of the constraints and by pySHACL."""

import random
from collections import Counter

import pyoxigraph as ox
import pytest
import rdflib

from lwonto_store import OntologyStore
from lwonto_store.integration.data import Data
from lwonto_store.integration.mapping.mapping import Mapping
from lwonto_store.integration.validation.shapes import shacl
from lwonto_store.integration.validation.validation import Validation
from lwonto_store.logic.constraints import pairwise
from lwonto_store.owl.constraint_text import line
from tests.integration import random_cases as cases


def case(seed):
    rng = random.Random(seed)
    source, target = cases.ontology(rng, "s", rng.randrange(5)), cases.ontology(rng, "a", rng.randrange(1, 6))
    return rng, source, target, Mapping(cases.mapping_text(rng))


def constructed(query, data):
    store = ox.Store()
    store.extend(cases.document(data).quads())
    return {tuple(map(str, triple)) for triple in store.query(query)}


def test_no_source_data_breaks_a_constraint_that_is_called_guaranteed(seeds=range(100)):
    seen = Counter()
    for seed in seeds:
        rng, source, target, mapping = case(seed)
        doubted = {each.constraint for each in mapping.check(source, target).unguaranteed}
        endogenous = mapping.endogenous(source).theory.constraints if seed % 4 == 0 else ()
        for _, whole in cases.models(rng, source, 4):
            published = cases.triples_of(mapping.apply(cases.document(whole)))
            assert all(cases.satisfies(published, each) for each in endogenous), seed
            for constraint in pairwise(target.theory.constraints):
                is_doubted, holds = (
                    line(constraint, target.names.short) in doubted,
                    cases.satisfies(published, constraint),
                )
                assert holds or is_doubted, (seed, constraint)
                seen[is_doubted, holds] += 1
    assert min(seen[False, True], seen[True, False]) > 100


def test_what_a_revised_mapping_publishes_passes_validate(seeds=range(90)):
    changed = triples = 0
    for seed in seeds:
        rng, source, target, mapping = case(seed)
        revision = mapping.revise(source, target)
        if not revision:
            assert all("source does not" not in each.reason for each in revision.obstacles), seed
            continue
        assert (revision.mapping.text == mapping.text) == bool(mapping.check(source, target)), seed
        changed += bool(revision.changed)
        query = revision.mapping.construct()
        for stated, whole in cases.models(rng, source, 3):
            assert Validation(source, cases.document(stated)), seed
            output = revision.mapping.apply(cases.document(whole))
            published = cases.triples_of(output)
            triples += len(published)
            assert Validation(target, output) and Validation(target, output, explicit=True), seed
            assert all(cases.satisfies(published, each) for each in target.theory.constraints), seed
            assert constructed(query, whole) == published, seed
            assert cases.triples_of(revision.mapping.apply(cases.document(stated), source)) == published, seed
            assert constructed(revision.mapping.construct(source), stated) == published, seed
    assert changed > 25 and triples > 700


@pytest.mark.parametrize("explicit", [False, True])
def test_validate_agrees_with_the_definition_with_sparql_and_with_pyshacl(explicit, seeds=range(70)):
    pyshacl = pytest.importorskip("pyshacl")
    verdicts, store = Counter(), OntologyStore()
    for seed in seeds:
        rng = random.Random(seed)
        ontology = cases.ontology(rng, "a", rng.randrange(1, 7))
        graph = rdflib.Graph().parse(data=shacl(ontology, explicit=explicit).ntriples, format="nt")
        for size in (2, 5, 12):
            data = cases.triples(rng, "a", size)
            document = cases.document(data)
            found = Validation(ontology, document, explicit=explicit)
            whole = data if explicit else cases.completed(data, ontology.theory)
            assert bool(found) == all(cases.satisfies(whole, each) for each in ontology.theory.constraints), seed
            store.save(document, "data", unversioned=True)
            stored = Validation(ontology, Data.stored(store, "data"), explicit=explicit)
            named = [[each for each in some.violations if "_:" not in str(each)] for some in (found, stored)]
            assert named[0] == named[1] and len(found.violations) == len(stored.violations), seed
            triples = rdflib.Graph().parse(data=document.ntriples, format="nt")
            conforms, report, _ = pyshacl.validate(triples, shacl_graph=graph)
            assert conforms == bool(found), seed
            focus = {str(node) for node in report.objects(None, rdflib.SH.focusNode) if isinstance(node, rdflib.URIRef)}
            assert explicit or focus == {each.individual for each in found.violations if each.individual[0] == "u"}, (
                seed
            )
            assert bool(found.contradictions) == ((None, rdflib.SH.resultSeverity, rdflib.SH.Violation) in report), seed
            verdicts[conforms] += 1
    assert min(verdicts.values()) > 35
