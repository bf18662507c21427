import pytest

from lwonto_store.errors import InputError, UnknownTermError
from tests.fixtures import EX, from_turtle
from tests.operations.as_stated.graphs import assert_is, graph_of, some

HEADER = f"<{EX}o> a owl:Ontology ; owl:versionIRI <{EX}o/1> ; owl:imports <{EX}other> ."
BODY = f""":nick a owl:AnnotationProperty . :inch a rdfs:Datatype . :size a owl:DatatypeProperty ; rdfs:range :inch .
:partOf a owl:ObjectProperty . :Bike a owl:Class .
:Wheel a owl:Class ; :nick "see <{EX}Wheel>" ; rdfs:subClassOf {some(":partOf", ":Bike")} .
:w1 a :Wheel ; rdfs:label "spare" ; :size "28"^^:inch ; :partOf :b1 ."""


@pytest.mark.parametrize("name", ["Wheel", "partOf", "nick", "inch", "w1", "b1"])
def test_any_name_is_renamed_wherever_it_stands_but_in_text(name):
    ontology = from_turtle(HEADER + BODY)
    assert_is(ontology.rename({name: ":new"}, as_stated=True), HEADER + BODY.replace(f":{name}", ":new"))
    normalised = ontology.rename({name: ":new"}).serialize("ntriples").replace(f"see <{EX}Wheel>", "")
    assert f"<{EX}new>" in normalised and f"<{EX}{name}>" not in normalised


def test_an_individual_is_found_by_its_label_and_names_are_swapped_at_once():
    result = from_turtle(":a rdfs:label 'one' ; :p :b .").rename({"'one'": ":b", ":b": ":a"}, as_stated=True)
    assert_is(result, ":b rdfs:label 'one' ; :p :a .")


@pytest.mark.parametrize("old", [EX, f"<{EX}>", ":", f"{EX}*"])
def test_a_namespace_moves_with_its_prefix_and_the_header_stays(old):
    result = from_turtle(HEADER + BODY).rename({old: "https://example.com/new#"}, as_stated=True)
    assert_is(result, f"{HEADER} @prefix : <https://example.com/new#> . {BODY}")
    assert result.prefixes[""] == "https://example.com/new#"


def test_a_terms_own_pair_and_a_longer_namespace_come_first():
    pairs = {EX: "urn:x:", f"{EX}b_": "urn:y:", ":b_2": "urn:z:2"}
    assert_is(from_turtle(":a :b_1 :b_2 .").rename(pairs, as_stated=True), "<urn:x:a> <urn:y:1> <urn:z:2> .")


def test_an_obo_id_space_needs_no_prefix():
    text = "<http://purl.obolibrary.org/obo/%s_1> a owl:Class ."
    assert_is(from_turtle(text % "AB").rename({"AB:": "CD:"}, as_stated=True), text % "CD")


def test_a_cardinality_keeps_its_datatype():
    count = ':A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality "1"^^xsd:nonNegativeInteger ] .'
    result = from_turtle(f'{count} :a :p "1"^^xsd:nonNegativeInteger .').rename(
        {"xsd:nonNegativeInteger": "xsd:int"}, as_stated=True
    )
    assert_is(result, f'{count} :a :p "1"^^xsd:int .')


@pytest.mark.parametrize(
    ("pair", "error", "message"),
    [
        ({":w2": ":x"}, UnknownTermError, "no term :w2"),
        ({"rdf:type": ":x"}, UnknownTermError, "no term rdf:type"),
        ({":nick": "rdfs:subClassOf"}, InputError, "a fixed meaning in OWL"),
        ({"http://nowhere.example/": EX}, UnknownTermError, "no term http://nowhere.example/"),
        ({"http://www.w3.org/": EX}, InputError, "words of RDF or OWL"),
        ({EX: "https://example.com/new"}, InputError, "does not end as one"),
        ({EX: "https://example.com/a b/"}, UnknownTermError, "is no namespace"),
    ],
)
def test_a_pair_that_cannot_be_meant_is_refused(pair, error, message):
    with pytest.raises(error, match=message):
        from_turtle(HEADER + BODY).rename(pair, as_stated=True)


def test_the_header_options_apply_to_a_result_as_stated():
    result = from_turtle(HEADER + BODY).rename({"w1": ":w2"}, as_stated=True, version_iri=f"{EX}o/2")
    assert graph_of(result) == graph_of(from_turtle(HEADER.replace("o/1", "o/2") + BODY.replace(":w1", ":w2")))


@pytest.mark.parametrize("as_stated", [True, False])
def test_a_successor_that_is_an_id_in_a_literal_follows_its_term(as_stated):
    obo = "http://purl.obolibrary.org/obo/"
    ontology = from_turtle(f"""<{obo}X_2> a owl:Class . <{obo}X_1> a owl:Class ; <{obo}IAO_0100001> "X:2" ;
        rdfs:comment "X:2" . [] a owl:Axiom ; owl:annotatedSource <{obo}X_1> ; owl:annotatedTarget "X:2" ;
        owl:annotatedProperty <{obo}IAO_0100001> ; rdfs:comment "why" .""")
    text = ontology.rename({"X:2": "X:3"}, as_stated=as_stated).serialize("obo")
    assert 'comment: X:2\nreplaced_by: X:3 {comment="why"}\n' in text
