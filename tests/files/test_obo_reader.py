"""OBO is read as the OWL API reads it, and a fault is shown at its place."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lwonto_store import Ontology
from lwonto_store.errors import InputError, LimitError, LwontoError
from lwonto_store.files.obo.plain_clauses import PlainClauses
from lwonto_store.files.read import read_document
from tests.files.obo_samples import OBO, ZOO, said, with_successors_as_iris
from tests.files.samples import canonical, read
from tests.peers import owlapi
from tests.peers.files import DRIVER, require

TERM = "ontology: x\n\n[Term]\nid: X:1\n"


@pytest.mark.parametrize(
    ("line", "written"),
    [
        (r"xref: http://example.org/Category\:A\,_b", '"http://example.org/Category:A,_b"'),
        ("xref: DPNL 2003:7304", '"DPNL 2003:7304"'),
        ('def: "x" [UniProt:curation team, PMID: 123]', '"PMID: 123"'),
        ('def: "x" [a:1,b:2]', '"a:1,b:2"'),
        ('def: "x"', 'IAO_0000115> "x"'),
        ('synonym: "x" EXACT [KEGG COMPOUND:]', '"KEGG COMPOUND:"'),
        ('synonym: "x" []', 'hasRelatedSynonym> "x"'),
        ('narrow_synonym: "x" []', 'hasNarrowSynonym> "x"'),
        ('property_value: seeAlso "6.2"', f"<{OBO}x#seeAlso> <{OBO}x#6.2>"),
        ('property_value: seeAlso "page 6"', f'<{OBO}x#seeAlso> "page 6"'),
        ("replaced_by: Y:2 ! y", f"IAO_0100001> <{OBO}Y_2>"),
        ('consider: Y:2 {source="a"}', f"#consider> <{OBO}Y_2>"),
        ("consider: http://a/b|c", '#consider> "http://a/b|c"'),
        ("is_a: Y:a_b", f"<{OBO}Y#_a_b>"),
        ("is_a: Y:a/b", f"<{OBO}Y_a%2Fb>"),
        ("  is_a:Y:2\t{source=me}!c", '#source> "me"'),
        ("name: a\\Wb\\tc ! d", '"a b\\tc"'),
        ("creation_date: 2020-01-01 12:00", '"2020-01-01 12:00"'),
    ],
)
def test_what_a_strict_grammar_refuses_is_read_with_no_flag(line, written):
    document = read(f"{TERM}{line}\n")
    assert written in document.ntriples.decode() and not document.warnings


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("def: no quotes", "column 6: text in double quotes is expected: def: ▶no quotes"),
        ("is_a: X:2 X:3", "column 11: the line should end here: is_a: X:2 ▶X:3"),
        ('def: "x" [a:1', r"column 14: a \] is expected"),
        ("name: a {b}", "column 9: a { starts qualifiers"),
        ("is_obsolete: yes", "column 14: true or false"),
        ("relationship: p", "column 16: an id is expected"),
        ("id: X:2", "column 1: the stanza has an id already"),
        ("[Trem]\nid: X:2", r"column 1: \[Term\], \[Typedef\] or \[Instance\] is expected"),
        ('def: "cut sho', "column 14: the file ends inside a quote"),
        (f'def: "{"long " * 100}" [] x', "column 512: the line should end here: ….{30}▶x"),
    ],
)
def test_a_fault_is_shown_at_its_place(line, shown):
    with pytest.raises(InputError, match=f"line 5: not valid OBO at {shown}"):
        read(TERM + line)
    document = read(TERM + line, lenient=True)
    assert "skipped" in document.warnings[0] and canonical(document) == canonical(read(TERM))


def test_an_invalid_iri_is_told_with_its_line():
    with pytest.raises(InputError, match="line 5: <http://a/b.c> is not a valid IRI"):
        read(TERM + "is_a: http://a/b|c\n")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f"date: 05:20:2021 12:00\n{TERM}", "line 1: the date .* is read as 05:08:2022 12:00"),
        (f"treat-xrefs-as-is_a: Y\n{TERM}xref: Y:1\nxref: Y:2\nxref: Z:1\n", "not expanded, so 2 xrefs give no axiom"),
        (f"{TERM}isa: X:2\nisa: X:3\n", "line 5 and 1 more: isa is not a tag"),
        (f'{TERM}def: "open\n', "a quote is not closed"),
        (f"{TERM}[Typedef]\nid: p\nintersection_of: q\n", "line 7: OWL has no axiom for the intersection_of"),
    ],
)
def test_what_is_assumed_or_left_out_is_told(text, warning):
    assert re.search(warning, *read(text).warnings)


def test_the_view_relation_wraps_every_definition():
    axioms = rf"owl-axioms: Ontology(EquivalentClasses(<{OBO}X_4> ObjectComplementOf(<{OBO}X_2>)))"
    text = f"logical-definition-view-relation: in\n{axioms}\n{TERM}intersection_of: X:2\nintersection_of: X:3\n"
    ontology = Ontology.read(f"{text}[Typedef]\nid: in\nxref: BFO:50\n".encode())
    expected = ["X:1 EquivalentTo BFO:50 some (X:2 and X:3)", "X:4 EquivalentTo BFO:50 some (not X:2)"]
    assert {axiom for text in expected for axiom in ontology.parse_axioms(text)} <= set(ontology.contents.axioms)
    assert not ontology.implies("X:1 SubClassOf X:2")


def test_stanzas_with_one_id_are_one_term():
    start = f"default-namespace: d\n{TERM}intersection_of: X:2\n"
    rest = "namespace: n\nintersection_of: X:3\n"
    assert said(read(f"{start}[Term]\nid: X:1\n{rest}")) == said(read(start + rest))


def test_an_id_space_gives_the_iri_of_its_ids():
    assert b"<http://example.org/1> " in read(f"idspace: X http://example.org/\n{TERM}").ntriples


def test_the_limits_hold():
    deep = "ObjectComplementOf(" * 30 + "<a:b>" + ")" * 30
    with pytest.raises(LimitError, match="owl-axioms"):
        read(f"owl-axioms: Ontology(SubClassOf(<a:a> {deep}))\n{TERM}", max_depth=20)
    with pytest.raises(LimitError, match="expand past the limit"):
        read(f"[Term]\nid: X:{'1' * 20_000}\n" + "name: a\n" * 2_000, max_entity_bytes=0)


@st.composite
def damaged(draw):
    text = ZOO
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        noise = draw(st.text(max_size=3) | st.text('\\"!{}[],=: \t\n<>#%', max_size=3))
        text = text[:start] + noise + text[start + draw(st.integers(0, 4)) :]
    return text


@settings(max_examples=50, derandomize=True, deadline=None)
@given(damaged())
def test_a_damaged_file_gives_an_error_or_valid_triples_with_and_without_the_fast_path(text):
    try:
        document = read(text, format="obo", lenient=True)
    except LwontoError as error:
        assert "the input" in str(error)
        return
    assert canonical(document)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(PlainClauses, "__init__", lambda self, *_: setattr(self, "writers", {}))
        slow = read(text, format="obo", lenient=True)
    assert (said(document), document.warnings) == (said(slow), slow.warnings)


def test_the_owl_api_reads_the_same(tmp_path):
    require(DRIVER)
    (tmp_path / "zoo.obo").write_text(ZOO)
    theirs = said(read_document(owlapi.convert(tmp_path / "zoo.obo", tmp_path / "zoo.rdf")))
    assert with_successors_as_iris(theirs) == said(read(ZOO))


@pytest.mark.parametrize(
    ("line", "skipped"),
    [("isa: X:2", 1), ("is a: X:2", 1), ("Relationship: p X:2", 1), ('synonim: "a {b}" []', 0), ("weight: 3", 0)],
)
def test_a_misspelt_tag_is_read_with_a_warning_and_counts_if_it_may_hide_an_axiom(line, skipped):
    document = read(f"{TERM}{line}\n")
    assert "is not a tag of a [Term]" in document.warnings[0] and document.skipped == skipped and canonical(document)


def test_a_file_whose_first_tag_is_misspelt_is_known_as_obo():
    assert "did you mean format-version?" in read(f"format version: 1.2\n{TERM}").warnings[0]


def test_the_header_of_a_second_file_is_read_as_a_part_of_the_first():
    more, term = 'subsetdef: s "S"\nidspace: Y http://example.org/\n', "[Term]\nid: Y:1\nsubset: s\n"
    document = read(f"{TERM}\n\ufeffformat-version: 1.2\nontology: y\n{more}{term}")
    assert said(document) == said(read(more + TERM + term)) and "line 6: a second header" in document.warnings[0]


def test_bytes_that_are_not_utf_8_are_replaced_in_a_text_and_refused_in_an_id():
    document = read(f"{TERM}name: café\n".encode("latin-1"))
    assert '"caf\ufffd"' in document.ntriples.decode() and "line 5: byte 0xE9 is not UTF-8" in document.warnings[0]
    with pytest.raises(InputError, match="line 5: the id .* is not UTF-8"):
        read(f"{TERM}is_a: X:café\n".encode("latin-1"))


@pytest.mark.parametrize(("end", "skipped"), [("is_a: X:", 1), ("is_a: X:1", 0), ("name: ca", 0)])
def test_a_file_that_ends_within_a_line_is_warned_of_and_counts_if_it_ends_in_an_unknown_id(end, skipped):
    document = read(f"{TERM}[Term]\nid: X:2\n{end}")
    assert "line 7: the file ends in the middle of a line" in document.warnings[0] and document.skipped == skipped


@pytest.mark.parametrize(
    ("name", "version", "iri"),
    [
        ("x", "releases/1", OBO + "x/releases/1/x.owl"),
        ("x", "releases/1/x-base.owl", OBO + "x/releases/1/x-base.owl"),
        ("x", "x/releases/1/x-base.owl", OBO + "x/releases/1/x-base.owl"),
        ("x/x-base", "x/releases/1/x-base.owl", OBO + "x/releases/1/x-base.owl"),
        ("x", "http://example.org/1", "http://example.org/1"),
    ],
)
def test_a_data_version_gives_the_version_iri_that_it_was_written_from(name, version, iri):
    assert f"versionIRI> <{iri}>" in read(f"data-version: {version}\nontology: {name}\n").ntriples.decode()


def test_a_data_version_with_no_ontology_is_warned_of():
    assert "the data-version is left out" in read("data-version: 1\n\n[Term]\nid: X:1\n").warnings[0]


@pytest.mark.parametrize("clause", ["idspace: Y http://b/", "logical-definition-view-relation: in"])
def test_a_second_header_cannot_change_the_stanzas_above_it(clause):
    first = f"idspace: Y http://a/\n{TERM}intersection_of: Y:1\nintersection_of: Y:2\n"
    joined = f"{first}\nformat-version: 1.2\n{clause}\n"
    with pytest.raises(InputError, match="line 10: .* would change the stanzas above"):
        read(joined)
    assert said(read(joined, lenient=True)) == said(read(first))
