"""One module takes a line apart, and one groups its blank nodes. So all that use them agree on the awkward lines."""

import random
import re
from pathlib import Path

import pyoxigraph as ox
import pytest

import lwonto_store
from lwonto_store import Ontology, OntologyStore
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.bracketed import rdfs
from lwonto_store.ntriples.canonical import canonicalize, stem_of
from lwonto_store.ntriples.components import grouped
from lwonto_store.operations.diff.changed_triples import changed_triples
from tests.fixtures import EX, PREFIXES

AWKWARD = ['"a _:b"@en', '"> ."', '"x\\" _:b ."', '"<urn:a> <urn:p> _:b ."^^<urn:_:t>', "<urn:_:b>", '"a\u2028b"']


def random_lines(rng):
    def node():
        return rng.choice(["<urn:a>", "<urn:b>", *(f"_:n{number}" for number in range(6))])

    def value():
        return rng.choice([node(), node(), rng.choice(AWKWARD), f"<<( {node()} <urn:p> {rng.choice(AWKWARD)} )>>"])

    return sorted({f"{node()} <urn:{rng.choice('pq')}> {value()} .".encode() for _ in range(8)})


def blank_nodes_by_the_parser(term):
    if isinstance(term, ox.Triple):
        return set().union(*map(blank_nodes_by_the_parser, term))
    return {str(term)} if isinstance(term, ox.BlankNode) else set()


@pytest.mark.parametrize("seed", range(50))
def test_each_way_to_take_a_line_apart_agrees_with_the_parser(seed):
    lines = random_lines(random.Random(seed))
    text = nt.join(lines)
    assert [list(each) for each in nt.find_terms(text)] == list(nt.terms_of_each(lines)) == list(map(nt.terms, lines))
    for line, decoded, triple in zip(lines, nt.decoded(text), nt.triples(lines), strict=True):
        assert nt.terms(decoded)[:2] == [str(triple.subject), str(triple.predicate)]
        assert nt.bare_line_of(nt.triple_of(decoded)) == decoded
        assert set(nt.blank_objects(decoded)) == blank_nodes_by_the_parser(triple.object)
        assert set(map(bytes.decode, nt.blank_nodes([line]))) == blank_nodes_by_the_parser(triple)


@pytest.mark.parametrize("seed", range(50))
def test_labels_and_diffs_keep_to_the_components(seed):
    lines = canonicalize(random_lines(random.Random(seed)))[0]
    ground, components = grouped(lines)
    assert not any(map(stem_of, ground))
    for own in (set(component.lines()) for component in components):
        assert len(set(map(stem_of, own))) == 1
        # To add to one blank node changes its whole component, and no other.
        added = b'%b <urn:new> "x" .' % min(nt.blank_nodes(own))
        removed = changed_triples(nt.join(lines), nt.join([*lines, added])).removed
        assert sorted(canonicalize(removed)[0]) == sorted(canonicalize(own)[0])


def test_a_blank_node_in_a_triple_term_goes_with_its_statement_everywhere():
    def text(name):
        return f'{PREFIXES} :A a owl:Class ; rdfs:seeAlso <<( _:who :said :B )>> . _:who rdfs:label "{name}" .'

    ann, bob = (Ontology.read(text(name).encode()) for name in ("Ann", "Bob"))
    store = OntologyStore()
    store.load(text("Ann").encode(), "notes")
    for source in (ann, store.get("notes")):
        assert b'"Ann"' in source.around([EX + "A"]) and b'"Ann"' in source.project([":A"]).document().ntriples
    removed = changed_triples(ann.document().ntriples, bob.document().ntriples).removed
    assert {nt.terms(line)[1].decode() for line in removed} == {rdfs.seeAlso, rdfs.label}


def test_no_other_module_counts_the_characters_of_a_line():
    root = Path(lwonto_store.__file__).parent
    counting = re.compile(r'line\[(?::? ?-[23]|1 :)|line\.split\(b?" "|line\.r?find\(b?" "')
    found = [path for path in root.rglob("*.py") if counting.search(path.read_text())]
    assert found == [root / "ntriples" / "lines.py"]
