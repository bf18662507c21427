"""Only what bears on meaning counts as an ignored axiom."""

import pytest

from lwonto_store import Ontology
from tests.fixtures import from_turtle

SCHEMA = """:Day owl:disjointWith :Month . :Holiday a owl:Class . :Void rdfs:subClassOf owl:Nothing .
    :page a owl:ObjectProperty . :one a owl:ObjectProperty, owl:FunctionalProperty . :n rdfs:range xsd:integer ."""
HEADER = "<a:o> a owl:Ontology ; :by [ a :Day ; :page <a:%s> ; :at [ :page <a:work> ] ], <a:ann> . <a:ann> a :Holiday ."


@pytest.mark.parametrize(
    "facts",
    [
        ":monday a :Day . :may a :Month .",
        ":sunday a :Day, :Holiday ; :page :x .",
        ":a a :Holiday ; owl:sameAs :b .",
        ":a a :Day . [] a owl:AllDifferent ; owl:members ( :a :b :c ) .",
    ],
)
def test_facts_that_cannot_clash_leave_a_no_complete(facts):
    ontology = from_turtle(SCHEMA + facts)
    for each in (ontology, ontology.minimize(), ontology.project([":Day", ":Holiday"])):
        assert each.report.ignored == 0 and each.ask(":Day SubClassOf :Holiday").complete
    assert "cannot clash" in ontology.report_line()
    assert not ontology.ask(":x Type :Day").complete


@pytest.mark.parametrize(
    "facts",
    [
        ":a a :Day, :Month .",
        ":a a :Void .",
        ":a a owl:Nothing .",
        ":a a :Day ; owl:sameAs :b . :b a :Month .",
        ":a owl:sameAs :b ; owl:differentFrom :b .",
        ":a owl:differentFrom :a .",
        ":a :one :b, :c . :b owl:differentFrom :c .",
        ':a :n "word" .',
        ":a a :Day . :Day owl:oneOf ( :a ) .",
        "<a:o> a owl:Ontology ; :by :ann . :ann a :Day, :Month .",
        "<a:o> a owl:Ontology ; :by :ann . :ann a :Day . :bo owl:sameAs :ann ; a :Month .",
    ],
)
def test_facts_that_may_clash_do_not(facts):
    ontology = from_turtle(SCHEMA + facts)
    assert ontology.report.ignored and not ontology.ask(":Day SubClassOf :Holiday").complete


def test_what_the_header_says_of_its_contributors_is_no_axiom():
    old, new = (from_turtle(SCHEMA + HEADER % page) for page in ("old", "new"))
    assert not old.report.axioms and old.report.complete and old.diff(new, fail_on="lost")
    assert "a:old" not in old.minimize().serialize() and "a:work" in old.minimize(keep_header=True).serialize()


def test_published_vocabularies(corpus):
    assert Ontology.read(corpus / "schema.nq").report.complete
    assert not any(each.is_fact for each in Ontology.read(corpus / "dcat3.ttl").report.axioms)
