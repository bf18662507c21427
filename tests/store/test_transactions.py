import random
import threading
import zlib

import pyoxigraph as ox
import pytest

from lwonto_store.errors import InputError, StoreError
from lwonto_store.namespaces import LWG, XSD
from lwonto_store.ntriples.document import Document
from lwonto_store.sparql.ontology_store import OntologyStore
from lwonto_store.store import index
from lwonto_store.store.graph_names import DERIVED
from lwonto_store.store.state import State
from tests.store.triples import EX, assert_whole, change, hierarchy, indexed, quads, shape, turtle

G = ox.NamedNode(LWG + "g")


def random_quad(chance, present):
    blanks = sorted({t for quad in present for t in quad.triple if isinstance(t, ox.BlankNode)}, key=str)
    nodes = [*blanks[:6], ox.BlankNode(f"n{chance.randrange(6)}"), *(ox.NamedNode(f"{EX}C{n}") for n in range(3))]
    number = ox.Literal(chance.choice(["1.5", "1.50", "2.0"]), datatype=ox.NamedNode(XSD + "decimal"))
    nested = ox.Triple(chance.choice(nodes), ox.NamedNode(EX + "p"), number)
    return ox.Quad(chance.choice(nodes), ox.NamedNode(EX + "p"), chance.choice([*nodes, number, nested]), G)


@pytest.mark.parametrize("unversioned", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_any_series_of_writes_leaves_what_oxigraph_would_and_the_hash_of_a_fresh_load(seed, unversioned):
    chance, store = random.Random(seed), OntologyStore()
    start = "ex:C1 ex:p [ ex:p 1.5, 1.50 ], [ ex:p ex:C0 ], [ ex:p ex:C0 ], _:x . ex:C2 ex:p _:x ."
    store.save(hierarchy(500, start), "g", unversioned=unversioned)
    index = store.graph_store.index
    for _ in range(60):
        model = ox.Store()
        model.extend(index)
        before = set(index)
        fails = chance.random() < 0.2
        with pytest.raises(KeyError) if fails else threading.Lock(), store.graph_store.transaction() as transaction:
            for _ in range(chance.randint(1, 3)):
                present = sorted(model.quads_for_pattern(None, ox.NamedNode(EX + "p"), None), key=str)
                removed = chance.sample(present, min(len(present), chance.randrange(3)))
                added = [random_quad(chance, present) for _ in range(chance.randrange(4))]
                transaction.change(removed, added)
                for quad in removed:
                    model.remove(quad)
                model.extend(added)
                if chance.random() < 0.5:
                    transaction.stage()
                    assert set(index) == set(model)
            if fails:
                raise KeyError
        assert set(index) == (before if fails else set(model))
        if not unversioned:
            assert State.of("urn:x", True, store.export("g").ntriples).content.hash == store.log("g")[-1].hash
            if chance.random() < 0.1:
                store.restore(f"g@{chance.randint(1, len(store.log('g')))}")
        state = State(
            G.value, not unversioned, store.graphs()[0].head.content, store.graph_store.catalogue.aliases(G.value)
        )
        assert not any(state.mismatch(indexed(store, "g").ntriples.splitlines()))


def test_a_blank_node_keeps_its_identity_from_one_write_and_process_to_the_next(folder):
    parts = quads("ex:A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty ex:p ; owl:someValuesFrom ex:B ] .", "g")
    for quad in parts:
        with OntologyStore(folder) as store:
            change(store, added=[quad])
    with OntologyStore(folder) as store:
        assert set(store.graph_store.index) == set(parts)
        assert not store.save(Document.of(quad.triple for quad in parts), "g").changed


def test_graphs_with_the_same_content_share_no_blank_node(store):
    for name in ("a", "b", "c", "d"):
        store.save(turtle("[] ex:p 1 ."), name, unversioned=name > "b")
    assert len({quad.subject for quad in store.graph_store.index}) == 4


def test_a_literal_is_deleted_in_the_form_that_queries_give_and_not_inserted_twice(store):
    store.save(turtle('ex:a ex:p 1.50, "07"^^xsd:int .'), "g")
    change(store, added=quads("ex:a ex:p 1.5 .", "g"))
    change(store, removed=quads("ex:a ex:p 7 .", "g"), added=quads("ex:a ex:p 7 .", "g"))
    assert len(store.log("g")) == 1
    change(store, removed=quads("ex:a ex:p 1.5 .", "g"))
    assert store.export("g").ntriples == turtle('ex:a ex:p "07"^^xsd:int .').ntriples
    assert_whole(store)


def test_a_value_stays_in_the_index_while_one_of_its_forms_is_stored(store):
    store.save(turtle("ex:a ex:p 1.5, 1.50 ."), "g")
    assert store.save(turtle("ex:a ex:p 1.5 ."), "g").changed
    assert len(store.graph_store.index) == 1


@pytest.mark.parametrize(
    "predicate", ["cardinality", "minCardinality", "maxQualifiedCardinality", "qualifiedCardinality"]
)
def test_a_copied_cardinality_is_valid_owl(store, predicate):
    original = store.save(turtle(f'ex:A ex:p [ owl:{predicate} "2"^^xsd:nonNegativeInteger ; ex:n 2 ] .'), "a")
    change(store, added=[ox.Quad(*quad.triple, G) for quad in store.graph_store.index])
    assert store.log("g")[0].hash == original.hash
    assert store.export("g").prefixes == {"ex": EX}


def test_a_transaction_makes_one_revision_of_each_graph_that_it_changes(store):
    store.save(hierarchy(3), "same")
    with store.graph_store.transaction("both") as transaction:
        transaction.change(added=quads("ex:a ex:p 1 .", "g") + quads("ex:a ex:p 1 .", "same"))
        transaction.stage()
        assert transaction.view().document("g").ntriples and store.graph_store.view().head("g")
        transaction.change(quads("ex:a ex:p 1 .", "same"), quads("ex:a ex:p 2 .", "g") + quads("ex:a ex:p 3 .", None))
        transaction.create("empty")
    assert [(one.triples, one.message) for one in store.log("g")] == [(2, "both")]
    assert len(store.log("same")) == 1 and store.export(None).ntriples and store.log(None) == []
    assert list(store) == ["empty", "g", "same"]
    assert_whole(store)


def test_an_error_after_changes_were_shown_leaves_no_trace(store):
    store.save(hierarchy(3, "[] ex:p 1.50 ."), "a")
    store.save(hierarchy(4), "b")
    before = set(store.graph_store.index)
    with pytest.raises(KeyboardInterrupt), store.graph_store.transaction() as transaction:
        transaction.drop("a")
        transaction.clear("b")
        transaction.change(added=quads("ex:a ex:p 1 .", "new"))
        transaction.stage()
        raise KeyboardInterrupt
    assert set(store.graph_store.index) == before
    assert [info.head.revision for info in store.graphs()] == [1, 1]
    assert_whole(store)


def test_another_thread_waits_for_changes_that_are_shown_and_not_committed(store):
    store.save(hierarchy(1), "g")
    early, seen = store.graph_store.view(), []
    reader = threading.Thread(target=lambda: seen.append(store.graph_store.view().head("g").revision))
    with store.graph_store.transaction() as transaction:
        transaction.change(added=quads("ex:a ex:p 1 .", "g"))
        assert early.is_current()
        transaction.stage()
        assert not early.is_current() and not early.is_current(["g"]) and early.is_current(["other"])
        reader.start()
        reader.join(0.05)
    reader.join()
    assert seen == [2]


def test_the_index_never_holds_half_a_write(store):
    def version(n):
        return turtle("".join(f"ex:a{k} ex:p [ ex:v {n} ] ." for k in range(20)))

    store.save(version(0), "g")
    answers, done = set(), threading.Event()

    def read():
        while not done.is_set():
            query = "SELECT (COUNT(*) AS ?n) (COUNT(DISTINCT ?v) AS ?d) { GRAPH ?g { ?s ?p [ ?q ?v ] } }"
            answers.update((row["n"].value, row["d"].value) for row in store.graph_store.index.query(query))

    reader = threading.Thread(target=read)
    reader.start()
    try:
        for n in range(1, 15):
            store.save(version(n), "g")
    finally:
        done.set()
        reader.join()
    assert answers == {("20", "1")}


def test_no_write_of_many_threads_is_lost(store):
    def write(k):
        for n in range(5):
            store.add(turtle(f"ex:a{k} ex:p [ ex:v {n} ] ."), "g")

    threads = [threading.Thread(target=write, args=(k,)) for k in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert [one.triples for one in store.log("g")] == list(range(2, 42, 2))
    assert_whole(store)


@pytest.mark.parametrize("unversioned", [False, True])
def test_a_view_stays_as_it_was(store, unversioned):
    store.save(hierarchy(600), "g", unversioned=unversioned)
    view = store.graph_store.view()
    change(store, added=quads("ex:a ex:p 1 .", "g"))
    store.save(hierarchy(2), "g")
    store.drop("g")
    assert shape(view.document("g")) == shape(hierarchy(600))
    assert view.graph_names() == (G.value,)


def test_a_small_change_or_look_up_reads_a_few_chunks_of_many(monkeypatch):
    store = OntologyStore()
    store.save(hierarchy(10_000, "ex:C7 rdfs:subClassOf [ owl:onProperty ex:p ] ."), "g")
    reads, decompress = [], zlib.decompress
    monkeypatch.setattr(zlib, "decompress", lambda data: reads.append(1) or decompress(data))
    change(store, list(store.graph_store.index.quads_for_pattern(None, None, ox.NamedNode(EX + "p"))))
    content = store.graph_store.view().head("g").content
    assert content.about([EX + "C10", EX + "C", EX + "C1"]).count(b"\n") == 2
    assert len(content.ids) == 64 and len(reads) < 20


def test_a_lent_graph_is_in_the_index_until_its_last_borrower_is_done(store):
    graphs, loan = store.graph_store, {DERIVED + "1": turtle("[] ex:p 1 .")}
    with graphs.holding_derived(loan):
        with graphs.holding_derived(loan):
            assert len(graphs.index) == 1
        assert len(graphs.index) == 1 and graphs.view().graph_names() == ()
    assert list(graphs.index.named_graphs()) == []


@pytest.mark.parametrize("graph", [ox.NamedNode(DERIVED + "1"), ox.NamedNode("urn:lwonto:default"), ox.BlankNode()])
def test_a_reserved_or_blank_graph_name_is_refused(store, graph):
    with pytest.raises(InputError, match="another"):
        change(store, added=[ox.Quad(G, G, G, graph)])


def test_a_write_inside_a_write_is_refused(store):
    with pytest.raises(StoreError, match="inside another"), store.graph_store.transaction():
        store.save(hierarchy(1), "g")


@pytest.mark.parametrize("blank", [0, 1000, 6000])
def test_a_bulk_fill_keeps_every_line_and_every_blank_node_label(blank):
    given = [(b"_:n%d" if n < blank else b"<urn:n%d>") % n + b' <urn:p> "v" .' for n in range(6000)]
    index.fill(store := ox.Store(), "urn:g", given)
    assert sorted(index.dump(store, "urn:g").splitlines()) == sorted(given)
