"""Each rule of reading OWL: what is kept, what is weakened, and what is ignored."""

import pytest

from lwonto_store import Ontology
from tests.fixtures import EX, assert_states, from_turtle


def on(prop, rest):
    return f"[ a owl:Restriction ; owl:onProperty {prop} ; {rest} ]"


def below(rest):
    return f":A rdfs:subClassOf {on(':p', rest)} ."


KEPT = {
    ":A rdfs:subClassOf :B .": ":A SubClassOf :B",
    ":A rdfs:subClassOf :A, owl:Thing, rdfs:Resource .": "",
    ":A owl:equivalentClass :B .": ":A EquivalentTo :B",
    ":A owl:disjointWith :B .": ":A DisjointWith :B",
    ":A owl:disjointWith :A .": ":A SubClassOf owl:Nothing",
    ":A rdfs:subClassOf owl:Nothing .": ":A SubClassOf owl:Nothing",
    "[] a owl:AllDisjointClasses ; owl:members (:A :B :C :A) .": "DisjointClasses: :A, :B, :C",
    "[] a owl:AllDisjointClasses; owl:members (:A [owl:unionOf (:B :C)]).": ":A DisjointWith :B; :A DisjointWith :C",
    ":p rdfs:domain :A ; rdfs:range :B .": ":p Domain :A; :p Range :B",
    ":p rdfs:range xsd:string .": ":p Range xsd:string",
    ":p rdfs:range rdfs:Literal ; rdfs:domain owl:Thing .": "",
    below("owl:minCardinality 2"): ":A SubClassOf :p min 2",
    below("owl:minCardinality 0"): "",
    below("owl:maxCardinality 0"): ":A DisjointWith :p min 1",
    below("owl:cardinality 2"): ":A SubClassOf :p min 2; :A SubClassOf :p max 2",
    below("owl:minCardinality 1 ; owl:maxCardinality 3"): ":A SubClassOf :p min 1 and :p max 3",
    f":A rdfs:subClassOf {on('[ owl:inverseOf :p ]', 'owl:minCardinality 1')} .": ":A SubClassOf inverse :p min 1",
    below("owl:maxQualifiedCardinality 1 ; owl:onClass owl:Thing"): ":A SubClassOf :p max 1",
    below("owl:allValuesFrom owl:Nothing"): ":A SubClassOf :p max 0",
    f"{on(':p', 'owl:someValuesFrom owl:Thing')} rdfs:subClassOf :A .": ":p Domain :A",
    f"{on(':p', 'owl:minCardinality 3')} rdfs:subClassOf :A .": ":p min 3 SubClassOf :A",
    f"owl:Thing rdfs:subClassOf {on(':p', 'owl:maxCardinality 1')} .": ":p Functional",
    "owl:Thing owl:disjointWith :A .": ":A SubClassOf owl:Nothing",
    ":p a owl:FunctionalProperty, owl:InverseFunctionalProperty .": ":p Functional; :p InverseFunctional",
    ":p rdfs:subPropertyOf :q .": ":p SubPropertyOf :q",
    ":p owl:equivalentProperty :q .": ":p SubPropertyOf :q; :q SubPropertyOf :p",
    ":p owl:inverseOf :q .": ":p InverseOf :q",
    ":p a owl:SymmetricProperty .": ":p SubPropertyOf inverse :p",
    ":p rdfs:subPropertyOf owl:topObjectProperty .": "",
    ":A rdfs:subClassOf [ owl:intersectionOf (:B :C) ] .": ":A SubClassOf :B; :A SubClassOf :C",
    ":A rdfs:subClassOf [ owl:complementOf [ owl:unionOf (:B :C) ] ] .": ":A DisjointWith :B; :A DisjointWith :C",
    "[ owl:unionOf (:A :B) ] rdfs:subClassOf :C .": ":A SubClassOf :C; :B SubClassOf :C",
    ":p a owl:AnnotationProperty ; rdfs:domain :A ; rdfs:subPropertyOf :q .": "",
    ":p a owl:DatatypeProperty ; rdfs:subPropertyOf rdfs:label .": "",
    ":p <http://schema.org/domainIncludes> :A .": "",
    ":x a rdfs:Class, rdf:Property ; rdfs:subClassOf :A ; rdfs:domain :B .": ":x SubClassOf :A; :x Domain :B",
}
WEAKENED = {
    below("owl:someValuesFrom :B"): ":A SubClassOf :p min 1",
    below("owl:hasValue :b"): ":A SubClassOf :p min 1",
    below("owl:minQualifiedCardinality 2 ; owl:onClass :B"): ":A SubClassOf :p min 2",
    below("owl:qualifiedCardinality 2 ; owl:onClass :B"): ":A SubClassOf :p min 2",
    f":A owl:equivalentClass {on(':p', 'owl:someValuesFrom :B')} .": ":A SubClassOf :p min 1",
    ":A owl:intersectionOf (:B :C) .": ":A SubClassOf :B; :A SubClassOf :C",
    ":A owl:unionOf (:B :C) .": ":B SubClassOf :A; :C SubClassOf :A",
    ":A owl:complementOf :B .": ":A DisjointWith :B",
    ":A owl:disjointUnionOf (:B :C) .": ":B SubClassOf :A; :C SubClassOf :A; :B DisjointWith :C",
    ":p rdfs:range [ owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive 1 ]) ] .": ":p Range xsd:int",
}
IGNORED = [
    below("owl:maxQualifiedCardinality 1 ; owl:onClass :B"),
    below("owl:maxCardinality 1 ; owl:onClass :B"),
    below("owl:allValuesFrom :B"),
    f":A rdfs:subClassOf [ owl:complementOf {on(':p', 'owl:someValuesFrom :B')} ] .",
    f":A owl:disjointWith {on(':p', 'owl:hasValue :b')} .",
    f"{on(':p', 'owl:someValuesFrom :B')} rdfs:subClassOf :A .",
    ":p rdfs:domain [ owl:unionOf (:A :B) ] .",
    ":A owl:equivalentClass [ owl:oneOf (:a :b) ] .",
    "[ owl:intersectionOf (:A :B) ] rdfs:subClassOf :C .",
    "owl:Thing rdfs:subClassOf :A .",
    ":A owl:disjointWith rdfs:Literal .",
    ":D a rdfs:Datatype ; owl:equivalentClass xsd:string .",
    ":p a owl:TransitiveProperty .",
    ":p owl:propertyDisjointWith :q .",
    ":p owl:propertyChainAxiom (:q :r) .",
    ":A owl:hasKey (:p) .",
    ":a a :A .",
    ":a owl:sameAs :b .",
    ":p a owl:ObjectProperty . :a :p :b .",
    "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ; owl:assertionProperty :p ; owl:targetValue 1 .",
]
MALFORMED = {
    below("owl:minCardinality -1"): "cardinality",
    ":A rdfs:subClassOf " + on(":p", 'owl:minCardinality "many"') + " .": "cardinality",
    f":A rdfs:subClassOf {on(':p', 'owl:minCardinality ' + '9' * 5000)} .": "cardinality",
    ":A rdfs:subClassOf [ a owl:Restriction ; owl:minCardinality 1 ] .": "no property",
    ":A rdfs:subClassOf [ owl:onProperty :p, :q ; owl:minCardinality 1 ] .": "several properties",
    ":A rdfs:subClassOf [ owl:intersectionOf [ rdf:first :B ] ] .": "broken list",
    ":A owl:disjointUnionOf _:l . _:l rdf:first :B ; rdf:rest _:l .": "circle",
    "[] a owl:AllDisjointClasses .": "no members",
    ":A rdfs:subClassOf _:c . _:c owl:complementOf _:c .": "contains itself",
    ':A rdfs:subClassOf "B" .': "literal",
    ":A rdfs:subClassOf _:n0 . " + "".join(f"_:n{n} owl:complementOf _:n{n + 1} . " for n in range(5000)): "nested",
    ":A rdfs:subClassOf _:n0 . _:n60 owl:complementOf :B . "
    + "".join(f"_:n{n} owl:intersectionOf (_:n{n + 1} _:n{n + 1}) . " for n in range(60)): "repeats",
}


def counts(ontology):
    return ontology.report.weakened, ontology.report.ignored


@pytest.mark.parametrize("turtle", KEPT)
def test_axioms_inside_the_logic_are_kept(turtle):
    assert_states(ontology := from_turtle(turtle), KEPT[turtle])
    assert counts(ontology) == (0, 0)


@pytest.mark.parametrize("turtle", WEAKENED)
def test_axioms_partly_inside_are_weakened_and_reported(turtle):
    assert_states(ontology := from_turtle(turtle), WEAKENED[turtle])
    assert (
        counts(ontology) == (1, 0)
        and set(ontology.parse(ontology.report.axioms[0].kept)) == ontology.theory.constraints
    )


@pytest.mark.parametrize("turtle", IGNORED)
def test_axioms_outside_are_ignored_and_reported(turtle):
    ontology = from_turtle(turtle)
    (outside,) = ontology.report.axioms
    assert ontology.constraints == [] and outside.status == "ignored" and "_:" not in outside.text
    assert counts(ontology) == (0, 1) or (outside.is_fact and "1 fact that cannot clash" in ontology.report_line())


@pytest.mark.parametrize("turtle", MALFORMED, ids=MALFORMED.values())
def test_a_malformed_axiom_is_ignored_with_its_cause_and_the_rest_is_read(turtle):
    ontology = from_turtle(turtle + " :X rdfs:subClassOf :Y .")
    assert ontology.constraints == [":X SubClassOf :Y"] and counts(ontology) == (0, 1)
    assert MALFORMED[turtle] in ontology.report.axioms[0].text


@pytest.mark.parametrize("number", ['"2"^^xsd:int', '"2"', '" 2 "', '"\\n2\\t"', '"+02"^^xsd:integer', "2.0"])
def test_a_cardinality_is_its_number_however_it_is_typed(number):
    assert_states(
        from_turtle(f":A rdfs:subClassOf {on(':p', f'owl:minCardinality {number}')} ."), ":A SubClassOf :p min 2"
    )


def test_terms_that_are_used_count_even_in_an_ignored_axiom():
    ontology = from_turtle(f":A rdfs:subClassOf {on(':p', 'owl:allValuesFrom :B')} . :C a rdfs:Class .")
    assert ontology.classes == [EX + "A", EX + "B", EX + "C"] and ontology.properties == [EX + "p"]


def test_the_report_names_imports_and_counted_superproperties():
    ontology = from_turtle(
        ":o a owl:Ontology ; owl:imports :other . :p rdfs:subPropertyOf :q . :q a owl:FunctionalProperty ."
    )
    summary = ontology.report.summary()
    assert "--imports" in summary and f"{EX}other" in summary and "sub-properties are not added up" in summary
    assert not ontology.report.complete and from_turtle(":q a owl:FunctionalProperty .").report.complete


def test_the_report_travels_into_results_and_through_their_files():
    result = from_turtle(":p a owl:TransitiveProperty ; rdfs:domain :A .").minimize(constraints_only=True)
    back = Ontology.read(result.serialize().encode())
    assert result.report.ignored == back.report.ignored == 0 and result.report.lost_in_sources == 1
    assert back.report.lost_in_sources == 1 and not back.ask(":p Range :A").complete
