"""The pages of an ontology: its tree, the search, a term's constraints and its drawing."""

from itertools import combinations
from xml.etree import ElementTree

import pytest

from lwonto_store import Ontology
from lwonto_store.errors import LimitError
from lwonto_store.owl.axioms import SubClassOf
from lwonto_store.server.workbench import browsing
from lwonto_store.server.workbench.term_index import OTHER_KINDS

EX = {"": "http://example.org/"}
ZOO = Ontology.read(
    b"""@prefix : <http://example.org/> . @prefix obo: <http://purl.obolibrary.org/obo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    :Cat a owl:Class ; rdfs:label "Katze"@de, "cat"@en . :Bobcat a owl:Class . :Cattle a owl:Class .
    obo:ZOO_007 a owl:Class ; rdfs:label "big wild cat" . :Old a owl:Class ; rdfs:label "a cat" ; owl:deprecated true .
    :catches a owl:ObjectProperty ."""
)


def names(page):
    return [term["name"] for term in page["terms"]]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("CAT", [":Cat", ":Cattle", ":catches", "obo:ZOO_007", ":Old", ":Bobcat"]),
        ("cat big", ["obo:ZOO_007"]),
        ("katz", [":Cat"]),
        ("ZOO:007", ["obo:ZOO_007"]),
        (":catt", [":Cattle"]),
        ("<http://example.org/Bob", [":Bobcat"]),
        (".*", []),
    ],
)
def test_a_search_puts_the_best_first(text, found):
    assert names(browsing.search(ZOO, text)) == found


def test_a_search_says_when_there_is_more():
    assert browsing.search(ZOO, "", limit=5)["more"] and not browsing.search(ZOO, "", limit=6)["more"]


def test_a_cycle_is_a_set_of_siblings():
    ontology = Ontology.from_text([":A EquivalentTo :B", ":B SubClassOf :Top", ":C SubClassOf :A"], EX)
    levels = [names(browsing.tree(ontology, parent=parent)) for parent in (None, ":Top", ":A", ":B", ":C")]
    assert levels == [[":Top"], [":A", ":B"], [":C"], [":C"], []]


def test_a_property_is_shown_with_what_it_inherits():
    lines = [":p SubPropertyOf :q", ":q SubPropertyOf :r", ":q Domain :A", ":r Functional", ":p InverseOf :i"]
    page = browsing.term(Ontology.from_text(lines, EX), ":p")
    assert [above["name"] for above in page["path"]] == [":r", ":q"]
    assert {":p SubPropertyOf :r", ":p Domain :A", ":p Functional"} <= set(page["entailed"]["constraints"])


@pytest.mark.parametrize("file", ["foaf-0.99.rdf", "pizza.owl", "time.ttl"])
def test_each_line_about_a_term_follows_and_no_superclass_is_missing(corpus, file):
    ontology = Ontology.read(corpus / file)
    graph, short = ontology.theory.graph, ontology.names.short
    for term in sorted(ontology.terms):
        page = browsing.term(ontology, term, browsing.MAX_ROWS)
        lines = [line for part in ("stated", "entailed", "uses") for line in page[part]["constraints"]]
        assert not lines or ontology.implies("\n".join(lines))
        if page["kind"] == "class" and page["rank"] is None:
            above = {each for each in ontology.classes if graph.below(graph.class_node(term), graph.class_node(each))}
            assert set(map(short, above - {term})) <= {line.split(" ")[2] for line in lines if " " in line}


def test_terms_that_share_a_label_are_told_apart():
    ontology = Ontology.read(
        b"""@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
        :Bank rdfs:label "Bank" ; rdfs:subClassOf <http://example.com/money#Bank> , :Shore , :Place .
        <http://example.com/money#Bank> rdfs:label "Bank" . :Shore rdfs:label "Bank" . :Place rdfs:label "a place" .
        :at rdfs:label "a place" ; rdfs:range :Place ."""
    )
    titles = {term["title"] for term in browsing.search(ontology)["terms"]}
    assert titles == {"Bank", "money#Bank", "Bank (Shore)", "a place"}


def test_the_foot_of_a_long_chain_gets_a_small_answer():
    ontology = Ontology.from_text([f":C{n} SubClassOf :C{n + 1}" for n in range(3000)], EX)
    page = browsing.term(ontology, ":C0", limit=5)
    assert page["path"] == [] and page["entailed"]["total"] == 2999 and len(page["entailed"]["constraints"]) == 5
    with pytest.raises(LimitError, match="3,001 concepts"):
        browsing.drawing(ontology, ":C0")


def test_a_drawing_is_bounded_has_one_hub_for_a_group_and_no_boxes_overlap():
    lines = [f":C{n:02} SubClassOf :Top" for n in range(30)] + [
        f":C0{a} DisjointWith :C0{b}" for a, b in combinations(range(4), 2)
    ]
    page = browsing.drawing(Ontology.from_text([*lines, ":Top EquivalentTo :p min 1"], EX), ":Top")
    assert page["left_out"] == 30 - browsing.MAX_DRAWN_BELOW
    drawn = ElementTree.fromstring(page["svg"])
    assert len(drawn.findall("*[@class='hub']")) == 1
    boxes = [[int(box.get(key)) for key in ("x", "y", "width", "height")] for box in drawn.findall("{*}g/{*}rect")]
    assert len(boxes) == 13
    for (x, y, width, height), (u, v, other_width, other_height) in combinations(boxes, 2):
        assert x + width <= u or u + other_width <= x or y + height <= v or v + other_height <= y


def test_a_term_has_its_axioms_wherever_the_file_states_them():
    lines = [":A SubClassOf :p some :B", ":Z DisjointWith :A", ":A and :B SubClassOf :C", ":C SubClassOf :p only :A"]
    page = browsing.term(Ontology.from_text(lines, EX), ":A")
    shown = [each["axiom"] for each in page["as_stated"]["axioms"]]
    assert shown == [":A SubClassOf :p some :B", ":A DisjointWith :Z", ":A and :B SubClassOf :C"]


@pytest.mark.parametrize(("languages", "label"), [([], "cat"), (["fr", "de-CH"], "Katze"), (["en-GB", "de"], "cat")])
def test_labels_are_in_the_first_language_that_the_ontology_has(languages, label):
    page = browsing.term(ZOO, ":Cat", languages=languages)
    assert page["label"] == label
    assert [note["value"] for note in page["annotations"]["annotations"] if note["preferred"]] == [label]


@pytest.mark.parametrize("file", ["foaf-0.99.rdf", "pizza.owl"])
def test_each_axiom_on_a_terms_page_is_in_the_file(corpus, file):
    ontology = Ontology.read(corpus / file)
    stated = {axiom.bare() for axiom in ontology.axioms}
    pages = (browsing.term(ontology, term, browsing.MAX_ROWS) for term in ontology.terms)
    shown = set(ontology.parse_axioms([each["axiom"] for page in pages for each in page["as_stated"]["axioms"]]))
    assert shown <= stated
    assert {each for each in stated if isinstance(each, SubClassOf) and each.lower in ontology.terms} <= shown


OTHERS = Ontology.read(
    b"""@prefix : <http://example.org/> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    <http://example.org/farm> a owl:Ontology ; rdfs:comment "A farm." ; owl:imports <http://example.org/barn> .
    :Cow a owl:Class ; rdfs:label "milk cow" ; skos:altLabel "dairy cattle", "farm beast" .
    :Cattle a owl:Class ; rdfs:label "gado"@pt . :Both a owl:Class ; rdfs:label "milk cow and calf" .
    :Cow rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :eats ; owl:someValuesFrom :Cattle ] .
    :daisy a :Cow ; rdfs:label "farm pet" . :farmer a owl:AnnotationProperty ."""
)


def test_a_synonym_finds_a_term_after_those_that_have_the_name_and_is_shown():
    found = browsing.search(OTHERS, "cattle")["terms"]
    assert [(each["name"], each["synonym"]) for each in found] == [(":Cattle", None), (":Cow", "dairy cattle")]
    assert names(browsing.search(OTHERS, "dairy beast")) == []


def test_individuals_annotation_properties_and_the_header_are_found_and_have_pages():
    assert names(browsing.search(OTHERS, "farm")) == [":Cow"]
    found = browsing.search(OTHERS, "farm", also=OTHER_KINDS)["terms"]
    pages = {each["kind"]: browsing.term(OTHERS, each["name"]) for each in found}
    assert pages.keys() == {"class", *OTHER_KINDS} and all(page["kind"] == kind for kind, page in pages.items())
    assert [each["axiom"] for each in pages["individual"]["as_stated"]["axioms"]] == [":daisy Type :Cow"]
    assert [each["value"] for each in pages["ontology"]["annotations"]["annotations"]] == ["A farm.", ":barn"]
    assert names(browsing.tree(OTHERS, "property")) == [":eats", ":farmer"]


@pytest.mark.parametrize(("languages", "title"), [(["en"], "Cattle"), (["pt-BR"], "gado")])
def test_a_label_that_is_foreign_to_the_reader_is_searched_but_not_shown(languages, title):
    assert [each["title"] for each in browsing.search(OTHERS, "gado", languages=languages)["terms"]] == [title]


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("milk cow and calf SubClassOf (milk cow and Cattle)", ":Both SubClassOf (:Cow and Cattle)"),
        ("farm pet Type 'milk cow'", ":daisy Type 'milk cow'"),
        ('milk cows SubClassOf eats value "a milk cow here"', None),
    ],
)
def test_an_axiom_may_be_typed_as_it_is_shown(typed, read):
    assert browsing.axiom(OTHERS, typed)["text"] == (read or typed)


def test_a_constraint_that_was_read_from_a_stronger_axiom_names_it():
    assert browsing.constraints(OTHERS)["read_from"] == {
        ":Cow SubClassOf :eats min 1": ":Cow SubClassOf :eats some :Cattle"
    }
