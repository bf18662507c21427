"""SSSOM mapping sets: no IRI is guessed, the metadata is YAML, and bad rows are named."""

import json

import pytest

from lwonto_store import Alignment
from lwonto_store.errors import InputError
from lwonto_store.files.options import ReadOptions
from lwonto_store.operations.alignment import Cell

YAML = "curie_map:\n  OLD: http://old.example/\n  NEW: http://new.example/\n"
HEADER = "subject_id\tpredicate_id\tobject_id\tpredicate_modifier\tcomment\n"
ROW = "OLD:1\tskos:exactMatch\tNEW:2\n"
CELLS = [Cell("http://old.example/1", "=", "http://new.example/2")]
PREFIXES = {"OLD": "http://old.example/", "NEW": "http://new.example/"}
MAPPING = {"subject_id": "OLD:1", "predicate_id": "skos:exactMatch", "object_id": "NEW:2"}
TURTLE = """@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix sssom: <https://w3id.org/sssom/> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""


def table(rows=ROW, yaml=YAML):
    return ("".join(f"#{line}\n" for line in yaml.splitlines()) + HEADER + rows).encode()


@pytest.mark.parametrize(
    "yaml",
    [
        YAML + "  # NEW: http://earlier.example/\n",
        YAML.replace("new.example/", "new.example/  # NEW: http://earlier.example/"),
        "curie_map: {OLD: 'http://old.example/',\n  NEW: \"http:\\/\\/new.example/\"}\n",
        "comment: |\n  curie_map:\n    NEW: http://earlier.example/\n" + YAML,
        '"curie_map":\n  OLD:\n    http://old.example/\n  NEW: >-\n    http://new.example/\n',
    ],
)
def test_the_metadata_is_read_as_yaml(yaml):
    read = Alignment.read(table(yaml=yaml))
    assert (read.cells, dict(read.prefixes), list(read.warnings)) == (CELLS, PREFIXES, [])


def test_a_prefix_that_yaml_could_take_for_a_boolean_is_a_prefix():
    assert Alignment.read(table().replace(b"OLD", b"NO")).cells == CELLS


def test_column_names_may_be_written_as_words():
    assert Alignment.read(table().replace(b"_id", b" ID")).cells == CELLS


def test_a_fault_in_other_metadata_is_a_warning():
    read = Alignment.read(table(yaml=YAML + "comment: note: not quoted\n"))
    assert read.cells == CELLS and "line 4: the metadata is not valid YAML" in read.warnings[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (table("OLD:1\tskos:exactMatch\tHP:0000118\n"), "line 5: the curie_map has no prefix HP:"),
        (table("OLD:1\tRO:0002162\tNEW:2\n"), "line 5: the curie_map has no prefix RO:"),
        (table(ROW.replace("\n", "\tnever\n")), "line 5: the predicate_modifier is 'never'"),
        (table(yaml=YAML + "  NEW: http://other.example/\n"), "line 4: the curie_map gives NEW: a second namespace"),
        (table(yaml=YAML + "  X: 'http://open\n"), "not valid YAML"),
        (table(yaml="curie_map:\n  - OLD: http://old.example/\n"), "line 2: write the curie_map as"),
        (table(yaml=YAML + "  skos: http://other.example/\n"), "skos: is built in"),
        (table().replace(b"comment", b"object_id"), "object_id stands twice"),
        (json.dumps({"mappings": [MAPPING]}).encode(), "mapping 1: the curie_map has no prefix OLD:"),
        (json.dumps({"mappings": [MAPPING]}).encode()[:-3], "line 1: this is not valid JSON"),
    ],
)
def test_what_could_only_be_guessed_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        Alignment.read(content)


@pytest.mark.parametrize("beside", ["set.sssom.yml", "set.sssom.yaml", "set.yml"])
def test_the_metadata_may_lie_beside_the_table(tmp_path, beside):
    (tmp_path / "set.sssom.tsv").write_bytes(table(yaml=""))
    (tmp_path / beside).write_text(YAML, encoding="utf-16")
    assert Alignment.read(tmp_path / "set.sssom.tsv").cells == CELLS


def test_given_prefixes_fill_in_and_do_not_override(lwonto, tmp_path):
    (tmp_path / "set.tsv").write_bytes(table(yaml="curie_map:\n  OLD: http://old.example/\n"))
    assert lwonto("alignment --map set.tsv").status == 2
    given = "--prefix NEW=http://new.example/ --prefix OLD=http://other.example/"
    out = lwonto(f"alignment --map set.tsv --format ntriples {given}").out
    assert "<http://old.example/1>" in out and "<http://new.example/2>" in out


def test_a_line_inside_a_quoted_cell_is_no_comment():
    rows = 'OLD:1\tskos:exactMatch\tNEW:2\t\t"see\n#7"\n# a "remark\nOLD:3\tskos:exactMatch\tNEW:4\n'
    assert [cell.first[-1] for cell in Alignment.read(table(rows)).cells] == ["1", "3"]


def test_lenient_skips_bad_rows_and_names_them(lwonto, tmp_path):
    bad = 'OLD:3\t\tNEW:3\nOLD:4\tskos:exactMatch\tNEW:4|NEW:5\nOLD:5\tskos:exactMatch\tNEW:5\t\t"open\n'
    (tmp_path / "set.tsv").write_bytes(table(bad + ROW))
    assert Alignment.read(tmp_path / "set.tsv", ReadOptions(lenient=True)).cells == CELLS
    for command in ("alignment", "rename library.ttl", "union library.ttl shop.ttl"):
        assert lwonto(f"{command} --map set.tsv").status == 2
        status, _, said = lwonto(f"{command} --map set.tsv --lenient")
        assert status == 0 and all(f"line {line}: " in said for line in (5, 6, 7)) and "bad rows (3)" in said


@pytest.mark.parametrize(
    "declared",
    [
        {"curie_map": PREFIXES},
        {"@context": PREFIXES},
        {"@context": ["urn:unread", {prefix: {"@id": iri, "@prefix": True} for prefix, iri in PREFIXES.items()}]},
    ],
)
@pytest.mark.parametrize("indent", [None, 2])
def test_json_is_read_like_a_table(declared, indent):
    mappings = [MAPPING | {"confidence": 0.5, "predicate_modifier": None}, MAPPING | {"predicate_modifier": "Not"}]
    read = Alignment.read(json.dumps({**declared, "mappings": mappings}, indent=indent).encode())
    assert (read.cells, read.unused) == ([CELLS[0]._replace(confidence=0.5)], [("rows with the modifier Not", 1)])


def axiom(rest):
    return f"[ a owl:Axiom; owl:annotatedSource <urn:a:A>; owl:annotatedProperty skos:exactMatch; {rest} ]"


@pytest.mark.parametrize(
    "content",
    [
        table("OLD:1\tskos:exactMatch\tsssom:NoTermFound\n"),
        table("https://w3id.org/sssom/NoTermFound\tskos:exactMatch\tNEW:2\n"),
        table(yaml=YAML + "subject_type: rdfs literal\n"),
        TURTLE + axiom("owl:annotatedTarget sssom:NoTermFound") + ".",
        TURTLE + "sssom:NoTermFound skos:exactMatch <urn:a:A> .",
        TURTLE + axiom("owl:annotatedTarget 'HP:0000118'") + ".",
        TURTLE + axiom("sssom:object_type rdfs:Literal") + ".",
        TURTLE + f"[] sssom:object_type rdfs:Literal; sssom:mappings {axiom('owl:annotatedTarget <urn:b:B>')} .",
    ],
)
def test_a_mapping_with_no_term_on_one_side_maps_nothing(content):
    read = Alignment.read(content if isinstance(content, bytes) else content.encode())
    assert (read.cells, read.unused) == ([], [("rows with no term on one side", 1)])


def test_a_confidence_that_is_no_number_is_reported():
    read = Alignment.read(table(ROW.replace("\n", "\t\thigh\n")).replace(b"comment", b"confidence"))
    assert read.cells == CELLS and "line 5: the confidence 'high'" in read.warnings[0]
