"""The rules by which a term's statements describe it."""

import pytest

from lwonto_store.owl.terms import properties
from lwonto_store.owl.terms.description import describe
from tests.fixtures import from_turtle

SKOS = "@prefix skos: <http://www.w3.org/2004/02/skos/core#> ."


def described(said):
    ntriples = from_turtle(f"{SKOS} <urn:a> {said} .").document().ntriples
    return describe(ntriples, [*properties.LABELS, *properties.SYNONYMS, *properties.SUCCESSORS])["urn:a"]


@pytest.mark.parametrize(
    ("languages", "order"),
    [(["en"], "en en-GB none de pt pt-BR"), (["pt-BR", "de"], "pt-BR pt de none en en-GB")],
)
def test_labels_come_by_the_readers_languages_then_untagged_then_english(languages, order):
    labels = ", ".join(f'"{tag}"@{tag}' for tag in ("de", "en", "en-GB", "pt", "pt-BR"))
    assert described(f'rdfs:label "none", {labels}').labels(languages) == order.split()


def test_in_one_language_the_property_decides_and_a_synonym_is_no_label():
    exact = "<http://www.geneontology.org/formats/oboInOwl#hasExactSynonym>"
    term = described(f'skos:prefLabel "a" ; rdfs:label "b", <urn:c> ; skos:altLabel "d" ; {exact} "e"')
    assert (term.labels(), term.synonyms()) == (["b", "a"], ["e", "d"])


@pytest.mark.parametrize(
    ("said", "is_obsolete"),
    [
        ('owl:deprecated "1"', True),
        ("rdfs:subClassOf <http://www.geneontology.org/formats/oboInOwl#ObsoleteClass>", True),
        ("<https://schema.org/supersededBy> <urn:b>", True),
        ("<http://purl.obolibrary.org/obo/IAO_0100001> <urn:b>", False),
        ("owl:deprecated false", False),
    ],
)
def test_what_marks_a_term_as_obsolete(said, is_obsolete):
    assert described(said).is_obsolete == is_obsolete
