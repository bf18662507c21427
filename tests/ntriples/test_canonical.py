import random

import pyoxigraph as ox
import pytest

from lwonto_store.ntriples import lines
from lwonto_store.ntriples.document import Document
from lwonto_store.store.state import State
from tests.store.triples import shape, turtle


def content(some):
    return State.of("urn:g", True, lines.join(some)).content


def disguised(some, chance):
    labels = sorted(lines.blank_nodes(some))
    renamed = dict(zip(labels, (b"_:z%d" % n for n in chance.sample(range(len(labels)), len(labels))), strict=True))
    return chance.sample(lines.relabel(some, renamed.__getitem__), len(some))


def edges(pairs):
    return [b"_:n%d <urn:p> _:n%d ." % pair for pair in pairs]


def random_lines(chance):
    def node():
        return b"_:n%d" % chance.randrange(size) if chance.random() < 0.8 else b"<urn:%d>" % chance.randrange(2)

    def value():
        return b"<<( %b <urn:p> %b )>>" % (node(), node()) if chance.random() < 0.1 else node()

    size = chance.randint(1, 8)
    return [b"%b <urn:p%d> %b ." % (node(), chance.randrange(2), value()) for _ in range(chance.randint(1, 10))]


def test_the_hash_ignores_order_and_labels_and_nothing_else():
    chance = random.Random(1)
    for _ in range(1500):
        some = random_lines(chance)
        stored = content(some)
        assert content(disguised(some, chance)).hash == stored.hash
        assert stored.size == len(set(some))
        assert len(lines.blank_nodes(lines.split(stored.text()))) == len(lines.blank_nodes(some))
        if not any(b"<<(" in line for line in some):
            assert shape(Document(stored.text())) == shape(Document(lines.join(some)))


SHAPES = {
    "a long chain": edges((n, n + 1) for n in range(5000)),
    "a long cycle": edges((n, (n + 1) % 2000) for n in range(2000)),
    "a star": edges((0, n) for n in range(1, 3000)),
    "identical components": [b"<urn:a> <urn:p> _:n%d ." % n for n in range(3000)],
    "a clique": edges((a, b) for a in range(25) for b in range(25) if a != b),
    "a regular graph with unlike nodes": edges(
        pair
        for a, b in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 4), (3, 5), (4, 6), (4, 7), (5, 6), (5, 7), (6, 7)]
        for pair in ((a, b), (b, a))
    ),
}


@pytest.mark.parametrize("name", SHAPES)
def test_hard_shapes_keep_every_triple_and_get_one_hash(name):
    stored = content(SHAPES[name])
    assert stored.size == len(SHAPES[name])
    assert content(disguised(SHAPES[name], random.Random(2))).hash == stored.hash


def test_a_hexagon_is_not_two_triangles():
    triangles = edges([(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])
    assert content(edges((n, (n + 1) % 6) for n in range(6))).hash != content(triangles).hash


def test_text_that_looks_like_a_blank_node_is_left_alone():
    text = r'_:a ex:p "_:a .\n\r _:b" , <http://example.org/_:a> , <<( _:a ex:p "x \" _:a \\" )>> .'
    stored = State.of("urn:g", True, turtle(text).ntriples).content.text()
    assert b'"_:a .\\n\\r _:b"' in stored and b"/_:a>" in stored and b'"x \\" _:a \\\\"' in stored
    assert len(lines.blank_nodes(lines.split(stored))) == 1


def test_the_hash_of_a_content_is_part_of_the_format():
    document = turtle("ex:A rdfs:subClassOf [ owl:unionOf (ex:B ex:C) ] .")
    assert State.of("urn:g", True, document.ntriples).content.hash[:16] == "c95eba58ff0cedcf"


def test_a_published_ontology_read_twice_has_one_hash(corpus):
    for name in ("wine.rdf", "prov-o.ttl"):
        first, second = (Document.of(ox.parse(path=corpus / name, base_iri="urn:x/")) for _ in range(2))
        assert first.ntriples != second.ntriples
        assert content(lines.split(first.ntriples)).hash == content(lines.split(second.ntriples)[::-1]).hash
