from lwonto_store import Ontology
from tests.operations.as_stated.graphs import graph_of


def test_merge_and_the_operations_as_stated_are_served(server, examples):
    path = examples / "reasoning/zoo.ttl"
    zoo, inline = Ontology.read(path), {"document": path.read_text()}
    edge, pairs = "zoo:Lion SubClassOf zoo:eats some zoo:Animal", [["zoo:", "urn:park:"]]

    def served(verb, *operands, **given):
        return graph_of(Ontology.read(server.call(verb, operands=[inline, *operands], **given).content))

    assert served("merge", inline) == served("union", inline, as_stated=True) == graph_of(zoo)
    assert served("deprecate", constraints=[edge], as_stated=True) == graph_of(zoo.deprecate(edge, as_stated=True))
    assert served("rename", map=pairs, as_stated=True) == graph_of(zoo.rename(pairs, as_stated=True))
    assert served("minimize", as_stated=True, reasoner="el") == graph_of(zoo)
    fragment = served("project", annotated_with=["rdfs:domain=zoo:Keeper"])
    assert fragment == graph_of(zoo.project("zoo:feeds"))
