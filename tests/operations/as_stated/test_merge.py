import pytest

from lwonto_store import Ontology
from lwonto_store.operations.alignment import Alignment
from lwonto_store.operations.alignment.cells import Cell
from tests.fixtures import EX, PREFIXES, from_turtle, lwonto
from tests.operations.as_stated.graphs import assert_is, graph_of, some

PART = f":Wheel rdfs:subClassOf {some(':partOf', ':Bike')} ."


def test_what_both_state_is_there_once_and_all_else_is_kept():
    first = from_turtle(f":a a owl:Ontology ; owl:versionIRI :a1 . {PART} :w :size 1.50 .")
    second = from_turtle(f':b a owl:Ontology ; owl:versionIRI :b1 ; :license :by . :w :note [ :text "x" ] . {PART}')
    expected = (
        f':a a owl:Ontology ; owl:versionIRI :a1 . :b :license :by . {PART} :w :size 1.50 ; :note [ :text "x" ] .'
    )
    assert_is(first.merge(second), expected)
    assert_is(first.union(second, as_stated=True), expected)


def test_blank_nodes_of_different_operands_stay_apart():
    operands = [from_turtle(f"_:x :p :{name} .") for name in "abc"]
    assert_is(operands[0].merge(*operands[1:]), "[] :p :a . [] :p :b . [] :p :c .")


@pytest.mark.parametrize(
    "text",
    [
        '[] a owl:Ontology ; rdfs:label "no name" ; owl:imports :other .',
        ":a a owl:Ontology ; owl:imports :a, :b . :b a owl:Ontology .",
        ":a :p [], [] . _:x :p _:y . _:y :p _:x .",
        ":a :says <<( _:x :p :b )>> . _:x :p :c .",
    ],
)
def test_a_merge_with_the_same_triples_in_another_order_is_the_same_graph(text):
    ontology = from_turtle(text)
    backwards = Ontology.read(b"\n".join(reversed(ontology.document().ntriples.split(b"\n"))))
    assert graph_of(ontology.merge(backwards)) == graph_of(ontology)


def test_merged_imports_are_folded_in_and_the_others_move_to_the_header():
    first = from_turtle(":a a owl:Ontology ; owl:imports :b1, :c . :b1 a owl:Ontology .")
    second = from_turtle(":b a owl:Ontology ; owl:versionIRI :b1 ; owl:imports :a, :d . :B a owl:Class .")
    merged = first.merge(second)
    assert_is(merged, ":a a owl:Ontology ; owl:imports :c, :d . :B a owl:Class .")
    assert len(merged.report.unread_imports) == 2


def test_the_first_header_that_there_is_stands():
    second = ":b a owl:Ontology ; owl:imports :c ."
    assert_is(from_turtle(":A a owl:Class .").merge(from_turtle(second)), f":A a owl:Class . {second}")


def test_one_file_is_merged_with_the_imports_that_are_found(tmp_path):
    (tmp_path / "a.ttl").write_text(f"{PREFIXES} :a a owl:Ontology ; owl:imports :b .")
    (tmp_path / "b.ttl").write_text(f"{PREFIXES} :b a owl:Ontology ; owl:imports :lost . {PART}")
    done = lwonto("--store", tmp_path / "store", "merge", tmp_path / "a.ttl", "--imports")
    assert_is(Ontology.read(done.out.encode()), f":a a owl:Ontology ; owl:imports :lost . {PART}")


def test_a_term_that_the_merge_makes_empty_is_warned_of():
    merged = from_turtle(":A rdfs:subClassOf :B .").merge(from_turtle(":A owl:disjointWith :B ."))
    assert "For :A: :A SubClassOf :B; :B DisjointWith :A" in merged.warnings[0]
    assert merged.merge(merged).warnings == ()


def test_a_map_aligns_the_operands_first():
    first = from_turtle(f":a a owl:Ontology . {PART} :Tandem a owl:Class .")
    second = from_turtle(':Cycle a owl:Class ; rdfs:label "cycle" . :Vehicle a owl:Class .')
    cells = [Cell(EX + "Bike", "=", EX + "Cycle"), Cell(EX + "Tandem", "<", EX + "Vehicle")]
    assert_is(
        Alignment(cells=cells).union(first, second, as_stated=True),
        f""":a a owl:Ontology . {PART} :Bike a owl:Class ; rdfs:label "cycle" .
        :Tandem a owl:Class ; rdfs:subClassOf :Vehicle . :Vehicle a owl:Class .""",
    )
