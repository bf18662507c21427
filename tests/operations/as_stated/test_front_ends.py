import pytest

from lwonto_store import Ontology, OntologyStore
from lwonto_store.namespaces import SKOS
from tests.fixtures import from_turtle, lwonto
from tests.operations.as_stated.graphs import graph_of

EDGE = "CY:0000003 SubClassOf BFO:0000050 some CY:0000002"
ADDED = "CY:0000002 DisjointWith CY:0000003"
CASES = {
    "merge": (["OTHER"], "merge(lwg:cy, lwg:zoo)", lambda cy, zoo: cy.merge(zoo)),
    "union": (["OTHER", "--as-stated"], "unionAsStated(lwg:cy, lwg:zoo)", lambda cy, zoo: cy.merge(zoo)),
    "select": (
        ["--as-stated", "--constraint", ADDED],
        f'selectAsStated(lwg:cy, "{ADDED}")',
        lambda cy, _: cy.select(ADDED, as_stated=True),
    ),
    "deprecate": (
        ["--as-stated", "--constraint", EDGE],
        f'deprecateAsStated(lwg:cy, "{EDGE}")',
        lambda cy, _: cy.deprecate(EDGE, as_stated=True),
    ),
    "rename": (
        ["--as-stated", "--map", "-"],
        'renameAsStated(lwg:cy, "CY:", "BI:")',
        lambda cy, _: cy.rename({"CY:": "BI:"}, as_stated=True),
    ),
    "minimize": (["--as-stated"], "minimizeAsStated(lwg:cy)", lambda cy, _: cy.minimize(as_stated=True)),
    "project": (
        ["--subset", "shop_slim"],
        'subset(lwg:cy, "shop_slim")',
        lambda cy, _: cy.project(subsets="shop_slim"),
    ),
}


@pytest.mark.parametrize("verb", CASES)
def test_the_command_python_and_sparql_give_the_same_graph(verb, examples, tmp_path):
    words, call, in_python = CASES[verb]
    paths = examples / "cycling.obo", examples / "reasoning/zoo.ttl"
    operands = list(map(Ontology.read, paths))
    expected = graph_of(in_python(*operands))
    assert expected != graph_of(operands[0])

    words = [paths[1] if word == "OTHER" else word for word in words]
    done = lwonto("--store", tmp_path / "store", verb, paths[0], *words, stdin=b"from,to\nCY:,BI:\n")
    assert graph_of(Ontology.read(done.out.encode())) == expected

    with OntologyStore() as store:
        for name, operand in zip(("cy", "zoo"), operands, strict=True):
            store.save(operand, name)
        store.update(
            f"INSERT {{ GRAPH lwg:out {{ ?s ?p ?o }} }} WHERE {{ BIND(lw:{call} AS ?g) GRAPH ?g {{ ?s ?p ?o }} }}"
        )
        assert graph_of(store.get("out")) == expected


def test_lw_merge_keeps_the_triples_of_a_graph_that_looks_like_an_alignment():
    with OntologyStore() as store:
        store.save(from_turtle(":A a owl:Class ."), "classes")
        store.save(from_turtle(f":a <{SKOS}exactMatch> :b ."), "links")
        assert store.query(
            f"ASK {{ BIND(lw:merge(lwg:classes, lwg:links) AS ?g) GRAPH ?g {{ ?a <{SKOS}exactMatch> ?b }} }}"
        )
