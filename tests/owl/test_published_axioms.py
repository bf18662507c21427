"""Published ontologies, from triples to axioms and back."""

from lwonto_store import Ontology
from lwonto_store.namespaces import OWL, RDFS
from lwonto_store.ntriples.lines import triple_of
from lwonto_store.ntriples.nodes import is_blank
from lwonto_store.owl.triple_mapping.contents import read_contents, write_contents

SYMMETRIC = {
    OWL + name
    for name in """equivalentClass equivalentProperty disjointWith propertyDisjointWith inverseOf sameAs
    differentFrom""".split()  # noqa: SIM905
}
CONSTRUCTORS = {OWL + "complementOf", OWL + "onDatatype"}
OF_TERMS = {RDFS + name for name in ("subClassOf", "domain", "range")}


def between_names(ntriples):
    """The triples without a blank node, up to what the W3C's mapping leaves open: the direction of a symmetric one."""
    triples = map(triple_of, filter(None, ntriples.decode().split("\n")))
    return {
        (*sorted((subject, value)), predicate) if predicate in SYMMETRIC else (subject, value, predicate)
        for subject, predicate, value in triples
        if not is_blank(subject) and not is_blank(value)
    }


def test_each_file_comes_back_with_the_same_axioms_and_the_same_triples_between_names(published):
    assert len(published) > 25
    for path in published:
        assert_round_trip(path)


def assert_round_trip(path):
    ntriples = Ontology.read(path, lenient=True).document().ntriples
    before = read_contents(ntriples)
    held = {triple for statement in before.statements for triple in statement.triples}.union(before.header_triples)
    assert held == set(map(triple_of, filter(None, ntriples.decode().split("\n")))), path
    written = write_contents(before.header, [statement.content for statement in before.statements], before.kinds)
    after = read_contents(written)
    assert after.header.iri == before.header.iri and set(after.header.annotations) == set(before.header.annotations), (
        path
    )
    assert {each.content for each in after.statements} == {each.content for each in before.statements}, path
    # OWL 1 put a constructor on the class that it defines, where OWL 2 has an equivalence.
    assert {predicate for *_, predicate in between_names(ntriples) - between_names(written)} <= CONSTRUCTORS, path
    # A group of two, or a union or an intersection of one, comes back as a single triple.
    assert {predicate for *_, predicate in between_names(written) - between_names(ntriples)} <= SYMMETRIC | OF_TERMS, (
        path
    )
