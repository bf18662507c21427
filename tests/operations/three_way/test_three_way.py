"""The three-way merge: its laws, each kind of conflict, and what `prefer` settles."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwonto_store import Ontology, Reasoner
from lwonto_store.errors import IncompleteError, InputError, MergeConflictError
from lwonto_store.ntriples.canonical import canonical_text
from lwonto_store.ntriples.document import Document
from lwonto_store.operations.three_way.edits import Edits
from lwonto_store.operations.three_way.units import split
from tests import random_axioms

EX = "http://example.org/"
PREFIXES = f"""@prefix : <{EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
DECLARED = ":A a owl:Class . :B a owl:Class . :C a owl:Class . :p a owl:ObjectProperty . "


def versions(*texts, shared=DECLARED):
    return [Ontology.read((PREFIXES + shared + text).encode()) for text in texts]


def conflicts(*texts, layer="lightweight", prefer=None, shared=DECLARED):
    """The kind and the term of each conflict, which are the same if the sides change places."""
    ancestor, *sides = versions(*texts, shared=shared)
    one, other = (
        [(each.kind, each.term and each.term.removeprefix(EX)) for each in found.conflicts]
        for found in (Reasoner(a, layer).conflicts(b, ancestor, prefer=prefer) for a, b in (sides, sides[::-1]))
    )
    assert one == other
    return one


def said(ontology):
    contents = ontology.contents
    return {*contents.axioms, *contents.other_triples}, contents.header._replace(
        annotations=set(contents.header.annotations)
    )


def assert_merges_to(ancestor, ours, theirs, expected, prefer=None):
    ancestor, ours, theirs, expected = versions(ancestor, ours, theirs, expected)
    assert said(ours.merge(theirs, ancestor=ancestor, prefer=prefer)) == said(expected)


def noted(triple, note):
    source, predicate, target = triple.split(" ", 2)
    return f"""{triple} . [] a owl:Axiom ; owl:annotatedSource {source} ; owl:annotatedProperty {predicate} ;
        owl:annotatedTarget {target} ; rdfs:comment "{note}" . """


# The laws


@st.composite
def branches(draw):
    """Three ontologies, each with some of one set of axioms."""
    axioms = draw(st.lists(random_axioms.axioms, min_size=1, max_size=7, unique_by=lambda axiom: axiom.bare()))
    # What is said of an anonymous individual is one unit with it, so it cannot be dealt out axiom by axiom.
    axioms = [axiom for axiom in axioms if "Anonymous" not in repr(axiom)]
    places = [draw(st.sets(st.integers(0, 2), min_size=1)) for _ in axioms]
    chosen = ([axiom for axiom, place in zip(axioms, places, strict=True) if at in place] for at in range(3))
    return [Ontology.from_axioms([*random_axioms.DECLARATIONS, *each]) for each in chosen]


def merged_despite_conflicts(ancestor, ours, theirs):
    parts = split([each.document() for each in (ancestor, ours, theirs)])
    return set(Ontology.from_document(Document(parts.ntriples(Edits(parts, ancestor, (ours, theirs)).merged()))).axioms)


@settings(max_examples=40)
@given(branches())
def test_the_merge_is_symmetric_and_loses_no_added_axiom(three):
    ancestor, ours, theirs = three
    before, one, other = (set(each.axioms) for each in three)
    merged = merged_despite_conflicts(ancestor, ours, theirs)
    assert merged == merged_despite_conflicts(ancestor, theirs, ours)
    assert merged >= (one | other) - before
    assert merged == (one & other) | ((one | other) - before)
    found, mirrored = ours.conflicts(theirs, ancestor), theirs.conflicts(ours, ancestor)
    assert [each[:2] for each in found.conflicts] == [each[:2] for each in mirrored.conflicts]
    if found:
        assert set(ours.merge(theirs, ancestor=ancestor).axioms) == merged


@settings(max_examples=25)
@given(branches())
def test_merging_with_an_unchanged_side_gives_the_other(three):
    ancestor, changed, _ = three
    unchanged = Ontology.read(ancestor.serialize("turtle").encode())
    assert unchanged.merge(changed, ancestor=ancestor).axioms == changed.axioms
    assert changed.merge(unchanged, ancestor=ancestor).axioms == changed.axioms
    assert changed.merge(changed, ancestor=ancestor).axioms == changed.axioms


# Units


def test_an_axiom_that_one_side_only_respelled_goes_if_the_other_removed_it():
    before = ":A owl:disjointWith :B . :C owl:equivalentClass [ a owl:Class ; owl:unionOf (:A :B) ] ."
    respelled = ":B owl:disjointWith :A . :C owl:equivalentClass [ a owl:Class ; owl:unionOf (:B :A) ] ."
    assert_merges_to(before, respelled, "", "")


def test_the_header_is_merged_though_one_side_renamed_the_ontology():
    header = '{} a owl:Ontology ; rdfs:label "zoo" {} .'.format
    assert_merges_to(
        header(":o", ""), header(":new", ""), header(":o", "; owl:imports :i"), header(":new", "; owl:imports :i")
    )


def test_a_header_with_no_iri_stays_one_header():
    texts = (f"[] a owl:Ontology {more} ." for more in ("", '; rdfs:label "a"', '; rdfs:comment "b"'))
    ancestor, ours, theirs = versions(*texts)
    merged = ours.merge(theirs, ancestor=ancestor)
    assert len(merged.contents.header.annotations) == 2
    assert merged.serialize().count("owl:Ontology") == 1


def test_the_results_of_operations_are_merged_without_their_made_up_headers():
    ancestor = Ontology.from_text(":A SubClassOf :B", {"": EX})
    merged = ancestor.select(":C SubClassOf :A").merge(ancestor.select(":D SubClassOf :A"), ancestor=ancestor)
    assert merged.constraints == [":A SubClassOf :B", ":C SubClassOf :A", ":D SubClassOf :A"]


# Conflicts

LABEL, SUB = ':A rdfs:label "a"', ":A rdfs:subClassOf :B"
USE = ":A rdfs:subClassOf :D ."
SOME = "[ a owl:Restriction ; owl:onProperty :p ; owl:someValuesFrom :B ]"
OF_ANNOTATIONS = [
    ("annotation", "A", f"{LABEL} .", ':A rdfs:label "b" .', ':A rdfs:label "c" .'),
    ("annotation", "A", "", ':A rdfs:label "b"@en .', ':A rdfs:label "c"@en .'),
    ("annotation", "A", f"{LABEL} .", ':A rdfs:label "b" .', noted(LABEL, "x")),
    ("annotation", "A", *(f':A rdfs:seeAlso [ rdfs:label "{text}" ; rdfs:seeAlso [ :n 1 ] ] .' for text in "abc")),
    ("annotation", "o", *(f":o a owl:Ontology ; owl:versionIRI :v{n} ." for n in range(3))),
    ("annotation", None, *(f":o{n} a owl:Ontology ." for n in range(3))),
    ("axiom_annotations", "A", f"{SUB} .", noted(SUB, "x"), noted(SUB, "y")),
    ("axiom_annotations", "A", *(noted(LABEL, note) for note in "xyz")),
    ("axiom_annotations", "A", *(noted(f":A rdfs:subClassOf {SOME}", note) for note in "xyz")),
    ("axiom_annotations", "A", f"{SUB} .", "", noted(SUB, "y")),
    ("created", "N", "", ':N a owl:Class ; rdfs:label "n" .', ':N a owl:Class ; rdfs:label "N" .'),
]


@pytest.mark.parametrize(("kind", "term", "ancestor", "ours", "theirs"), OF_ANNOTATIONS)
def test_a_conflict_of_annotations_is_settled_for_either_side(kind, term, ancestor, ours, theirs):
    assert conflicts(ancestor, ours, theirs) == [(kind, term)]
    mine, yours = ' :B rdfs:comment "ours" .', ' :C rdfs:comment "theirs" .'
    assert_merges_to(ancestor, ours + mine, theirs + yours, ours + mine + yours, "ours")
    assert_merges_to(ancestor, ours + mine, theirs + yours, theirs + mine + yours, "theirs")


@pytest.mark.parametrize(
    ("kind", "term", "ancestor", "ours", "theirs"),
    [
        ("created", "N", "", ':N rdfs:subClassOf :A ; rdfs:label "n" .', ':N rdfs:subClassOf :B ; rdfs:label "m" .'),
        ("removed", "D", ":D a owl:Class .", "", ":D a owl:Class . :A rdfs:subClassOf :D ."),
        ("removed", "D", ":D a owl:Class .", "", ':D a owl:Class ; rdfs:comment "kept" .'),
        ("removed", "D", f":D a owl:Class . {USE}", "", f":D a owl:Class . {USE} :B rdfs:subClassOf :D ."),
        ("removed", "n", ":n a owl:AnnotationProperty .", "", ":n a owl:AnnotationProperty . :A :n 1 ."),
        ("obsolete", "B", "", ":B owl:deprecated true .", f":A rdfs:subClassOf {SOME} ."),
        ("obsolete", "B", "", noted(":B owl:deprecated true", "why"), f"{SUB} ."),
        ("empty", "A", "", f"{SUB} .", ":A owl:disjointWith :B ."),
        ("empty", "p", ":A owl:disjointWith :B .", *(f":A owl:disjointWith :B . :p rdfs:domain :{c} ." for c in "AB")),
        ("equivalent", "A", "", f"{SUB} .", ":B rdfs:subClassOf :A ."),
    ],
)
def test_no_preference_settles_the_other_conflicts(kind, term, ancestor, ours, theirs):
    assert conflicts(ancestor, ours, theirs, prefer="ours") == [(kind, term)]


@pytest.mark.parametrize(
    ("ancestor", "ours", "theirs"),
    [
        ("", ':A rdfs:comment "x" .', ':A rdfs:comment "y" .'),
        ("", ':A rdfs:label "x"@en .', ':A rdfs:label "y"@fr .'),
        (f"{LABEL} .", ':A rdfs:label "b" .', ':A rdfs:label "b" . :B rdfs:label "c" .'),
        (':A rdfs:comment "1", "2" .', ':A rdfs:comment "x", "2" .', ':A rdfs:comment "1", "y" .'),
        ("", f"{SUB} .", noted(SUB, "x")),
        ("", ":B owl:deprecated true .", ':B rdfs:comment "still of interest" .'),
        ("", f"{SUB} ; owl:disjointWith :B .", ":C rdfs:subClassOf :B ."),
        ("", ":A owl:equivalentClass :B .", ":C rdfs:subClassOf :B ."),
        (":A rdfs:subClassOf :Foreign .", "", ":A rdfs:subClassOf :Foreign . :B rdfs:subClassOf :Foreign ."),
    ],
)
def test_edits_that_fit_together_are_no_conflict(ancestor, ours, theirs):
    assert conflicts(ancestor, ours, theirs) == []


def test_a_borrowed_term_keeps_its_declaration_for_the_side_that_newly_uses_it():
    declared, old, new = "<urn:x> a owl:Class . ", ":A rdfs:subClassOf <urn:x> . ", ":B rdfs:subClassOf <urn:x> . "
    assert_merges_to(declared + old, "", declared + old + new, declared + new)


def test_a_value_that_outlives_its_removal_is_told_of():
    ancestor, ours, theirs = versions(f"{LABEL} .", "", ':A rdfs:label "b" .')
    (warning,) = ours.merge(theirs, ancestor=ancestor).warnings
    assert warning == "ours removed the rdfs:label of :A 'b'; the other's new one stays"


def test_a_stronger_layer_finds_more_and_a_weaker_one_says_that_it_may_not():
    texts = "", f":A rdfs:subClassOf {SOME} .", f"{SOME} rdfs:subClassOf :C . :C owl:disjointWith :A ."
    assert conflicts(*texts, layer="el") == [("empty", "A")]
    ancestor, ours, theirs = versions(*texts)
    assert "may have missed" in ours.merge(theirs, ancestor=ancestor).warnings[0]
    with pytest.raises(IncompleteError):
        Reasoner(ours, require_complete=True).merge(theirs, ancestor=ancestor)


def test_a_merge_that_has_no_model_is_a_conflict():
    shared = DECLARED + ":A owl:disjointWith :B ."
    assert conflicts("", ":x a :A .", ":x a :B .", layer="individuals", shared=shared) == [("clash", None)]


def test_a_conflict_of_meaning_says_which_side_brought_each_axiom():
    shared = DECLARED + f"{LABEL} . {SUB} ."
    ancestor, ours, theirs = versions("", ":B rdfs:subClassOf :C .", ":A owl:disjointWith :C .", shared=shared)
    with pytest.raises(MergeConflictError, match=":A 'a'\n  it is empty") as caught:
        ours.merge(theirs, ancestor=ancestor)
    (conflict,) = caught.value.conflicts.to_json()["conflicts"]
    assert (conflict["label"], conflict["ours"], conflict["theirs"]) == (
        "a",
        [":B SubClassOf :C"],
        [":A DisjointWith :C"],
    )
    assert len(conflict["explanation"]) == 3


def test_bad_arguments_are_named():
    (one,) = versions("")
    with pytest.raises(InputError, match="two operands"):
        one.merge(one, one, ancestor=one)
    with pytest.raises(InputError, match="ancestor"):
        one.merge(one, prefer="ours")
    with pytest.raises(InputError, match="ours, theirs"):
        one.merge(one, ancestor=one, prefer="mine")


def test_an_inconsistent_side_does_not_hide_an_empty_term_in_silence():
    ancestor, ours, theirs = versions(
        ":c a :C .", ":c a :C . :C rdfs:subClassOf owl:Nothing . :A rdfs:subClassOf :B .", ":A owl:disjointWith :B ."
    )
    merged = Reasoner(ours, "el").merge(theirs, ancestor=ancestor)
    assert EX + "A" in merged.theory.empty_terms
    assert any("one side is inconsistent already" in warning for warning in merged.warnings)
    with pytest.raises(IncompleteError):
        Reasoner(ours, "el", require_complete=True).merge(theirs, ancestor=ancestor)


# Both sides edit one unit


def group(members):
    return f"[] a owl:AllDisjointClasses ; owl:members ({' '.join(f':{each}' for each in members)}) ."


def union(members):
    return f"[ a owl:Class ; owl:unionOf ({' '.join(f':{each}' for each in members)}) ]"


def below(expression):
    return f":X rdfs:subClassOf {expression} ."


def some(role, filler):
    return f"[ a owl:Restriction ; owl:onProperty :{role} ; owl:someValuesFrom {filler} ]"


def defined(genus, filler):
    return f":X owl:equivalentClass [ a owl:Class ; owl:intersectionOf (:{genus} {some('p', ':' + filler)}) ] ."


def address(*fields):
    return f":ann :address [ {' ; '.join(fields)} ] ."


MORE = "".join(f":{each} a owl:Class . " for each in "DEFX") + ":q a owl:ObjectProperty . "


@pytest.mark.parametrize(
    "texts",
    [
        map(group, ("ABCD", "BCD", "ABC", "BC")),
        map(group, ("ABC", "ABCD", "AB", "ABD")),
        map(group, ("ABCD", "BCD", "BCDE", "BCDE")),
        (below(union(each)) for each in ("AB", "ABC", "ABD", "ABCD")),
        (below(union("AB")), below(":A"), below(union("ABC")), below(union("AC"))),
        (below(some("p", union(each))) for each in ("ABCD", "BCD", "ABC", "BC")),
        (below(some(role, f":{filler}")) for role, filler in ("pA", "qA", "pB", "qB")),
        (noted(f":X rdfs:subClassOf {union(each)}", note) for *each, note in ("ABCDx", "BCDy", "ABCx", "BCy")),
        (address(":a 1", ":b 2", ":c 3"), address(":b 2", ":c 3"), address(":a 1", ":b 2"), address(":b 2")),
        (address(f":in [ :a {a} ; :b {b} ]") + address(":c 0") for a, b in ("00", "10", "01", "11")),
        (f"[] a :A ; :a {a} ; :b {b} ; :c 0 ." for a, b in ("00", "10", "01", "11")),
    ],
)
def test_edits_of_different_members_or_fields_are_merged_inside_the_unit(texts):
    ancestor, ours, theirs, expected = (MORE + text for text in texts)
    assert_merges_to(ancestor, ours, theirs, expected)
    assert_merges_to(ancestor, theirs, ours, expected)


@pytest.mark.parametrize(
    "texts",
    [
        (defined("A", "B"), defined("C", "B"), defined("A", "D")),
        (defined("A", "B"), defined("C", "D"), ""),
        ("", defined("A", "B"), defined("C", "D")),
        (defined("A", "B"), below(":A"), ""),
        (below(":A"), defined("A", "B"), ""),
        (":p rdfs:subPropertyOf :q .", ":p owl:equivalentProperty :q .", ""),
        map(below, (":A", ":B", ":C")),
        map(below, (union("AB"), union("AB").replace("unionOf", "intersectionOf"), union("ABC"))),
        map(below, (union("AB"), some("p", union("AB")), union("ABC"))),
        map(below, (union("AB"), ":D", union("ABC"))),
        (below(some("p", f":{filler}")) for filler in "ABC"),
        map(group, ("ABCD", "ABCE", "ABCF")),
        map(group, ("ABC", "AB", "BC")),
        (group("ABCD"), group("ABC"), ""),
        (group("ABC"), group("AB") + group("AC") + group("BC"), group("AB")),
        (group("ABC") + group("DE"), group("ABCDE"), group("ABC")),
        (f":A owl:disjointWith :{each} ." for each in "BCD"),
        (f":q owl:propertyChainAxiom ({chain}) ." for chain in (":p :p", ":q :p", ":p :q")),
        (address(":a 1", ":b 2"), address(":a 1"), ""),
        (f":ann :p [ :a {each} ; :b 0 ] ." for each in "012"),
        (f":ann :p [ :in ({each}) ] ." for each in ("1 2 3", "2 3", "1 2")),
        (f":ann :p _:x . _:x :p _:x ; :a {a} ; :b {b} ." for a, b in ("00", "10", "01")),
    ],
)
def test_other_edits_of_one_unit_conflict(texts):
    assert {kind for kind, _ in conflicts(*texts, shared=DECLARED + MORE, prefer="ours")} == {"axiom"}


@pytest.mark.parametrize(
    "texts",
    [
        (below(":A"), "", below(":B"), below(":B")),
        (below(some("p", ":A")), "", below(some("p", ":B")), below(some("p", ":B"))),
        (below(":A"), below(":B"), below(":B, :C"), below(":B, :C")),
        (below(":A"), below(":A, :B"), below(":C"), below(":B, :C")),
    ],
)
def test_a_replacement_that_brings_nothing_back_stays(texts):
    assert_merges_to(*(MORE + text for text in texts))


def test_a_list_of_equal_individuals_that_one_side_removed_does_not_come_back():
    shared = "".join(f":{each} a owl:NamedIndividual . " for each in "ijk")
    assert conflicts(":i owl:sameAs :j, :k .", ":j owl:sameAs :k .", "", shared=shared) == [("axiom", "i")] * 2


@pytest.mark.parametrize(
    ("old", "refiled", "other"),
    [
        (':A :exact "t" .', ':A :broad "t" .', ""),
        (':A :exact "t" .', ':A :broad "t" .', ':A :narrow "t" .'),
        (':A :exact "t" .', ':A :broad "t" .', ':A :exact "u" .'),
        (':A rdfs:label "t" .', ':A rdfs:label "t"@en .', ':A rdfs:label "u" .'),
    ],
)
def test_another_property_or_language_for_a_text_is_an_edit_of_it(old, refiled, other):
    assert conflicts(old, refiled, other) == [("annotation", "A")]
    assert_merges_to(old, refiled, other, refiled, prefer="ours")
    assert_merges_to(old, refiled, other, other, prefer="theirs")
    assert_merges_to(old, refiled, refiled + ':B :exact "t" .', refiled + ':B :exact "t" .')


def test_an_old_label_may_stay_as_a_synonym():
    old, new, synonym = ':A rdfs:label "t" .', ':A rdfs:label "u" .', ':A :exact "t" .'
    assert_merges_to(old, new + synonym, new, new + synonym)


def test_a_unit_with_both_edits_is_checked_for_its_meaning():
    shared = DECLARED + MORE + below(":D, :E")
    assert conflicts(*map(group, ("ABC", "ABCD", "ABCE")), shared=shared) == [("empty", "X")]


def test_an_edit_of_an_old_use_is_no_new_use():
    old, new, obsolete = defined("A", "B"), defined("C", "B"), ":B owl:deprecated true ."
    assert_merges_to(*(MORE + text for text in (old, new, old + obsolete, new + obsolete)))
    assert conflicts(old, new + ":D rdfs:subClassOf :B .", old + obsolete, shared=DECLARED + MORE) == [
        ("obsolete", "B")
    ]
    declared = MORE + ":G a owl:Class . "
    assert_merges_to(declared + group("ABG"), MORE + group("AB"), declared + group("ABCG"), MORE + group("ABC"))


def test_an_edit_does_not_bring_back_a_use_that_went_with_the_term():
    texts = below(":A"), ":X owl:deprecated true .", below(":B")
    assert conflicts(*texts, shared=DECLARED + MORE) == [("obsolete", "X")]


@pytest.mark.parametrize("term", ["<<( :A :p :B )>>", r'<<( :A :p "a \"b\""@en )>>'])
def test_a_triple_term_is_merged_as_any_other_value(term):
    ours, theirs = f":A rdfs:comment {term} .", ":B rdfs:subClassOf :C ."
    assert_merges_to("", ours, theirs, ours + theirs)
    assert conflicts(ours, ':A rdfs:comment "x" .', ":A rdfs:comment <<( :C :p :C )>> .") == [("annotation", "A")]


@pytest.mark.parametrize("note", ["rdfs:comment <<( :A :p :B )>>", "a :Claim"])
@pytest.mark.parametrize("parent", [":B", "_:some"])
def test_what_owl_cannot_read_as_an_annotation_stays_with_its_axiom(note, parent):
    plain = f":A rdfs:subClassOf {parent} . _:some owl:onProperty :p ; owl:someValuesFrom :B ; a owl:Restriction ."
    node = "[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget"
    annotated, other = f"{plain} {node} {parent} ; {note} .", ":B rdfs:subClassOf :C ."
    for before, after in ((plain, annotated), (annotated, plain)):
        ancestor, ours, theirs, expected = versions(before, after, before + other, after + other)
        for merged in (ours.merge(theirs, ancestor=ancestor), theirs.merge(ours, ancestor=ancestor)):
            assert canonical_lines(merged) == canonical_lines(expected)


def canonical_lines(ontology):
    return set(canonical_text(ontology.document().ntriples).splitlines())
