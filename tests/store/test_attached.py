import pyoxigraph as ox
import pytest

from lwonto_store.errors import InputError, UnknownGraphError
from lwonto_store.namespaces import LWG
from lwonto_store.sparql.ontology_store import OntologyStore
from tests.store.triples import change, hierarchy, quads, shape, turtle

AXIOMS = 'ex:A rdfs:subClassOf ex:B, [ owl:onProperty ex:p ; owl:minCardinality "1"^^xsd:nonNegativeInteger ] .'


@pytest.fixture(params=["in memory", "on disk"])
def owner(request, tmp_path):
    store = ox.Store(tmp_path / "own" if request.param == "on disk" else None)
    store.extend(quads(AXIOMS, "g") + quads("ex:a ex:p [] .", None))
    return store


def test_each_change_that_the_owner_makes_is_a_revision_when_the_graph_is_next_used(owner):
    store = OntologyStore.attach(owner)
    assert shape(store.export("g")) == shape(turtle(AXIOMS))
    assert len(store.log("g")) == 1
    owner.remove(*quads("ex:A rdfs:subClassOf ex:B .", "g"))
    owner.add(*quads("ex:A rdfs:subClassOf ex:C .", "g"))
    assert shape(store.export("g")) == shape(turtle(AXIOMS.replace("ex:B", "ex:C")))
    owner.remove_graph(ox.NamedNode(LWG + "g"))
    with pytest.raises(UnknownGraphError, match="dropped"):
        store.export("g")
    assert len(store.log("g")) == 2 and store.graphs() == []


def test_reading_leaves_the_owners_store_as_it_was(owner):
    before = set(owner), set(owner.named_graphs())
    with OntologyStore.attach(owner) as store:
        assert store.graphs() and store.export(None).ntriples
        with store.graph_store.holding_derived({"urn:lwonto:derived:1": hierarchy(2)}):
            assert list(store) == ["g"]
        assert not store.save(turtle(AXIOMS), "g").changed
    assert (set(owner), set(owner.named_graphs())) == before


def test_a_write_builds_on_the_owners_latest_and_keeps_its_blank_nodes(owner):
    store = OntologyStore.attach(owner)
    store.log("g")
    owner.extend(quads("ex:new ex:p [] .", "g"))
    before = set(owner)
    (blank,) = {quad.subject for quad in owner if isinstance(quad.subject, ox.BlankNode)}
    note = ox.Quad(blank, ox.NamedNode("urn:note"), ox.Literal("x"), ox.NamedNode(LWG + "g"))
    change(store, added=[note])
    assert set(owner) == before | {note}
    assert [revision.triples for revision in store.log("g")] == [4, 5, 6]


def test_what_was_loaded_keeps_its_literals(owner):
    store = OntologyStore.attach(owner)
    store.save(turtle("ex:a ex:p 1.50, [] ."), "mine")
    owner.add(*quads("ex:a ex:p ex:b .", "mine"))
    assert shape(store.export("mine")) == shape(turtle("ex:a ex:p 1.50, [], ex:b ."))
    assert len(store.log("mine")) == 2


def test_a_failed_write_is_taken_back_without_what_the_owner_wrote_meanwhile(owner):
    store, meanwhile = OntologyStore.attach(owner), quads("ex:x ex:p 2 .", "g")
    before = set(owner)
    with pytest.raises(KeyError), store.graph_store.transaction() as transaction:
        transaction.clear("g")
        transaction.stage()
        owner.extend(meanwhile)
        raise KeyError
    assert set(owner) == before | set(meanwhile)


def test_only_a_pyoxigraph_store_can_be_attached():
    with pytest.raises(InputError, match="pyoxigraph.Store"):
        OntologyStore.attach("a path")


def test_a_derived_graph_that_a_crash_left_is_removed(owner):
    owner.add_graph(ox.NamedNode("urn:lwonto:derived:1"))
    OntologyStore.attach(owner)
    assert list(owner.named_graphs()) == [ox.NamedNode(LWG + "g")]
