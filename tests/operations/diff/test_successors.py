import json

import pytest

from lwonto_store import Alignment, Ontology
from lwonto_store.errors import InputError, UnknownTermError
from lwonto_store.logic.constraints import Role
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.verbs import find_verb
from tests.fixtures import EX, PREFIXES, from_lines, from_turtle, lwonto

REPLACED = "<http://purl.obolibrary.org/obo/IAO_0100001>"
OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
OLD = ":A a owl:Class . :B a owl:Class . :C a owl:Class ."
MOVED = "http://example.com/next/"


def successors(old, new, **options):
    return Successors(from_turtle(old), from_turtle(new), **options)


def obsolete(term, *replacements):
    named = "".join(f" ; {REPLACED} {each}" for each in replacements)
    return f"{term} a owl:Class ; owl:deprecated true{named} ."


@pytest.mark.parametrize(
    "said",
    [
        obsolete(":A", ":B"),
        obsolete(":A", '":B"'),
        ":A <http://purl.org/dc/terms/isReplacedBy> :B .",
        ":B <http://purl.org/dc/terms/replaces> :A .",
        ":A <https://schema.org/supersededBy> :B .",
        ":A <https://brickschema.org/schema/Brick#isReplacedBy> :B .",
        ":A <https://w3id.org/semanticarts/ns/ontology/gist/isSupersededBy> :B .",
        f':B <{OBO_IN_OWL}hasAlternativeId> ":A" .',
    ],
)
def test_each_common_way_to_name_a_replacement_needs_no_flag(said):
    assert successors(OLD, f":B a owl:Class . {said}").of(EX + "A") == Role(EX + "B")


def test_an_alt_id_of_obo_leads_to_its_term():
    old = Ontology.read(b"ontology: x\n\n[Term]\nid: X:1\n\n[Term]\nid: X:2\n")
    new = Ontology.read(b"ontology: x\n\n[Term]\nid: X:2\nalt_id: X:1\n")
    assert Successors(old, new).of("http://purl.obolibrary.org/obo/X_1").property.endswith("X_2")


def test_the_old_release_may_name_the_replacement_of_what_is_then_removed():
    assert successors(OLD + obsolete(":A", ":B"), ":B a owl:Class .").of(EX + "A") == Role(EX + "B")


def test_another_property_counts_only_if_it_is_given():
    new = OLD + ":A :next :B ."
    assert successors(OLD, new).of(EX + "A") is None
    assert successors(OLD, new, replaced_by=":next").of(EX + "A") == Role(EX + "B")
    assert "nxet" in successors(OLD, new, replaced_by=":nxet").warnings[0]


def test_a_chain_is_followed_to_its_end_and_a_circle_has_none():
    assert successors(OLD, OLD + obsolete(":A", ":B") + obsolete(":B", ":C")).of(EX + "A") == Role(EX + "C")
    assert successors(OLD, OLD + obsolete(":A", ":B") + obsolete(":B", ":A")).of(EX + "A") is None
    assert successors(OLD + obsolete(":A", ":B"), ":C a owl:Class .").of(EX + "A") is None


def test_two_inverses_in_a_chain_cancel():
    old = from_lines(":p InverseOf :q; :r Domain :A")
    assert Successors(old, from_lines(":r Domain :A"), {":q": "^:r"}).of(EX + "p") == Role(EX + "r")


@pytest.mark.parametrize(
    "old, new, suggested",
    [
        (OLD, OLD + obsolete(":A", ":B", ":C"), ["B", "C"]),
        (OLD, OLD + obsolete(":A") + f":A <{OBO_IN_OWL}consider> :C .", ["C"]),
        (OLD + ":A owl:equivalentClass :B, :C .", ":B a owl:Class . :C a owl:Class .", ["B", "C"]),
        (OLD + ':A rdfs:label "planned event" .', ':D a owl:Class ; rdfs:label "planned events" .', ["D"]),
    ],
)
def test_several_candidates_a_consider_and_a_similar_label_are_only_suggested(old, new, suggested):
    found = successors(old, new)
    assert found.of(EX + "A") is None
    assert found.suggestions(EX + "A") == [EX + name for name in suggested]


def test_the_rules_are_tried_in_their_order():
    old, new = OLD + ":A owl:equivalentClass :C .", ":B a owl:Class . :C a owl:Class . :D a owl:Class ."
    assert successors(old, new).of(EX + "A") == Role(EX + "C")
    assert successors(old, new + obsolete(":A", ":B")).of(EX + "A") == Role(EX + "B")
    assert successors(old, new + obsolete(":A", ":B"), map={"A": "D"}).of(EX + "A") == Role(EX + "D")


def test_a_term_that_stays_has_no_successor():
    found = successors(OLD + ":A owl:equivalentClass :B .", OLD)
    assert found.of(EX + "A") is None and not found.changed


def test_a_namespace_moves_only_as_a_whole():
    moved = f"<{MOVED}A> a owl:Class . <{MOVED}B> a owl:Class ."
    assert successors(OLD, moved).moved == {EX + "A": MOVED + "A", EX + "B": MOVED + "B"}
    assert successors(OLD, moved + ":C a owl:Class .").of(EX + "A") is None
    assert successors(OLD, f"<{MOVED}A> a owl:Class .").of(EX + "A") is None


def test_a_dropped_declaration_of_a_borrowed_term_removes_nothing():
    assert not successors(OLD + f"<{MOVED}X> a owl:Class .", OLD).removed


def test_a_map_marks_an_inverse_in_a_third_column():
    old, new = from_lines(":p Domain :A"), from_lines(":q Range :A")
    assert Successors(old, new, Alignment.read(b"old,new,as\np,q,inverse\n")).of(EX + "p") == Role(EX + "q", True)
    assert Successors(old, new, Alignment.read(b"old,new,as\np,q,same\n")).of(EX + "p") == Role(EX + "q")


def test_a_cell_of_an_alignment_applies_in_either_direction():
    table = f"subject_id\tpredicate_id\tobject_id\n{EX}D\tskos:exactMatch\t{EX}A\n"
    assert successors(OLD, ":D a owl:Class .", map=Alignment.read(table.encode())).of(EX + "A") == Role(EX + "D")


@pytest.mark.parametrize(
    "pairs, error, message",
    [
        ([("Z", "B")], UnknownTermError, "does not fit"),
        ([("A", "Z")], UnknownTermError, "no term Z"),
        ([("A", "B"), ("A", "C")], InputError, "two successors"),
        ([("A", "^B")], InputError, "it is a class"),
    ],
)
def test_a_map_that_does_not_fit_is_refused(pairs, error, message):
    with pytest.raises(error, match=message):
        successors(OLD, OLD, map=Alignment(pairs))


def test_diff_shows_a_moved_namespace_as_one_line_and_still_fails_its_gates():
    text = PREFIXES + ":A rdfs:subClassOf :B . :p rdfs:domain :A ."
    old, new = Ontology.read((text + ":q owl:inverseOf :p .").encode()), Ontology.read(text.replace(EX, MOVED).encode())
    diff = old.diff(new)
    assert diff.to_text().count(MOVED) == 1 and "replaced by the inverse of :p" in diff.to_text()
    assert diff.terms_removed == [EX + "q"] and not diff.terms_added and not diff.gained
    assert diff.to_json()["moved"] == [{"from": EX, "to": MOVED, "terms": 3}]
    assert diff.to_json()["successors"] == [{"term": EX + "q", "successor": MOVED + "p", "inverse": True}]
    only_moved = Ontology.read(text.encode())
    assert not any(only_moved.diff(new, fail_on=gate) for gate in ("change", "lost", "breaking"))
    assert not only_moved.diff(new, fail_on="lost", term_namespaces=EX)


def test_diff_takes_a_map_with_an_inverse_as_successors_and_renames_nothing():
    releases = [from_lines(":p Domain :A"), from_lines(":q Range :A")]
    diff = find_verb("diff")(releases, {"map": [Alignment.read(b"old,new,as\np,q,inverse\n")]})
    assert diff.successors == [{"term": EX + "p", "successor": EX + "q", "inverse": True}]
    assert diff.lost == [":p Domain :A"]


def test_diff_and_changelog_take_a_further_property(tmp_path):
    store = ("--store", tmp_path / "store")
    for tag, text in (("v1", OLD), ("v2", OLD + ":A :next :B .")):
        lwonto(*store, "load", "-", "--as", "o", "--tag", tag, stdin=(PREFIXES + text).encode())
    diff = json.loads(lwonto(*store, "diff", "o@v1", "o@v2", "--replaced-by", ":next", "--format", "json").out)
    assert [each["replaced_by"] for each in diff["obsoleted"]] == [[EX + "B"]]
    assert "replaced by :B" in lwonto(*store, "changelog", "o", "--replaced-by", ":next").out
