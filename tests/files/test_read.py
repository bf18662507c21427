import bz2
import gzip
import io
import json
import lzma
import re

import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st

from lwonto_store.errors import InputError, LwontoError
from lwonto_store.files.options import FLAGS
from lwonto_store.files.rdflib_graphs import from_term, to_graph, to_term
from lwonto_store.files.read import ReadOptions, read_document
from tests.files.samples import CLEAN, EX, JSONLD, RDFXML, SAMPLES, TRIG, TURTLE, WITH_PREFIXES, canonical, read

SAVED = {
    "gzip": lambda text: gzip.compress(text.encode()),
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "blank lines, UTF-16 with no mark": lambda text: ("\n\n " + text).encode("utf-16-be"),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("syntax", SAMPLES)
def test_content_tells_the_syntax_however_the_file_was_saved(syntax, saved, tmp_path):
    (tmp_path / "o.owl").write_bytes(SAVED[saved](SAMPLES[syntax]))
    document = read_document(str(tmp_path / "o.owl"))
    assert canonical(document) == CLEAN
    assert document.warnings == ()
    assert syntax not in WITH_PREFIXES or document.prefixes["ex"] == EX


@pytest.mark.parametrize(
    "pack", [bz2.compress, lzma.compress, lambda data: gzip.compress(data[:9]) + gzip.compress(data[9:])]
)
def test_other_compressions_are_read_from_a_stream(pack):
    assert canonical(read_document(io.BytesIO(pack(TURTLE.encode())))) == CLEAN


@pytest.mark.parametrize("encoding", ["ISO-8859-1", "windows-1252"])
def test_a_declared_encoding_keeps_accents(encoding):
    text = RDFXML.replace("?>", f" encoding='{encoding}'?>")
    assert canonical(read(text.encode(encoding))) == canonical(read_document(io.StringIO(text))) == CLEAN


@pytest.mark.parametrize("syntax", SAMPLES)
def test_an_undeclared_code_page_is_never_guessed(syntax):
    content = SAMPLES[syntax].encode("cp1252")
    with pytest.raises(InputError, match=r"line \d+: byte 0xE9 is not UTF-8.*--encoding"):
        read(content)
    assert canonical(read(content, encoding="cp1252")) == CLEAN


def with_doctype(entities, text=RDFXML):
    return text.replace("?>", f"?><!DOCTYPE rdf:RDF [{entities}]>")


def test_entities_may_be_in_single_quotes_and_use_each_other():
    entities = """<!ENTITY ex '&host;/'><!-- <!ENTITY host "no"> --><!ENTITY host "http://example.org">"""
    assert canonical(read(with_doctype(entities, RDFXML.replace(EX, "&ex;")))) == CLEAN


def test_an_entity_may_hold_markup():
    element = '<rdfs:subClassOf rdf:resource="http://example.org/B"/>'
    assert canonical(read(with_doctype(f"<!ENTITY e '{element}'>", RDFXML.replace(element, "&e;")))) == CLEAN


def test_an_external_entity_is_never_read(tmp_path):
    (tmp_path / "secret").write_text("secret")
    text = with_doctype(f'<!ENTITY e SYSTEM "{(tmp_path / "secret").as_uri()}">', RDFXML.replace("café", "&e;"))
    with pytest.raises(InputError, match="line 8: the XML entity &e; is external"):
        read(text)


def test_every_cut_of_rdfxml_is_an_error():
    text = (
        RDFXML.replace("café", "<![CDATA[</rdf:RDF>]]>").replace("<owl:Class", "<!-- </rdf:RDF> --><owl:Class").strip()
    )
    assert read(text).ntriples
    for end in range(len(text)):
        with pytest.raises(InputError):
            read(text[:end])


def test_a_cut_is_noticed_where_the_root_has_a_namesake():
    start = '<rdf:Description xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    with pytest.raises(InputError, match="cut short"):
        read(f"{start}<rdf:value><rdf:Description></rdf:Description>")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \n", "is empty"),
        (b"<!DOCTYPE html><html><head><title>Not Found</title>", "HTML page titled 'Not Found'"),
        (b"<html><body>oops</body></html>", "HTML page"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n", "Git LFS pointer"),
        (b"404: Not Found", "server's error message"),
        (b"<Error><Code>NoSuchKey</Code></Error>", "neither RDF/XML nor OWL/XML"),
        (b'{"message": "Not Found"}', "JSON, but not JSON-LD"),
        (b"PK\x03\x04", "ZIP archive"),
        (gzip.compress(TURTLE.encode())[:-20], "damaged or cut short"),
        (b'{\n"@context": "http://127.0.0.1:1/c", "@id": "a:b"}', "line 2: the JSON-LD context http://127.0.0.1:1/c"),
        (TURTLE.replace("ex:B a", "no:B a").encode(), "line 5: not valid Turtle.*no:"),
        (TURTLE.encode() + b"ex:A .", "line 8: not valid Turtle"),
        (RDFXML.replace("</rdfs:label>", "</label>").encode(), "line 9.*mismatched tag"),
        (RDFXML.replace('B"/>\n    <rdfs:l', 'B">x</rdfs:subClassOf>\n<rdfs:l').encode(), "line 7: not valid RDF/XML"),
        (b"Ontology(\nSubClassOf(no:A no:B))", "line 2.*undefined prefix in no:A"),
        (b"Ontology(\nSubClassOf(<a:A> <a:B>)", "line 2.*cut short"),
        (SAMPLES["owlxml"].replace("</SubC", '<Class IRI="C"/></SubC').encode(), "line 4: SubClassOf takes two"),
    ],
)
def test_what_is_wrong_is_named(content, message):
    with pytest.raises(InputError, match="^f.owl.*" + message):
        read(content, name="f.owl")


def test_a_mistyped_path_gets_a_near_match(tmp_path):
    (tmp_path / "pizza.owl").touch()
    with pytest.raises(InputError, match="did you mean .*pizza.owl"):
        read_document(tmp_path / "piza.owl")


@pytest.mark.parametrize("syntax", SAMPLES)
def test_all_bad_iris_and_tags_are_told_with_their_lines_and_mended_on_request(syntax):
    text = re.sub(r'(@|")fr\b', r"\1fr_FR", SAMPLES[syntax]).replace(
        "ex:B", f"<{EX}B>" if "@prefix" in SAMPLES[syntax] else EX + "B"
    )
    text = text.replace(EX + "B", EX + "B 2")
    lines = [text.count("\n", 0, text.index(part)) + 1 for part in ("B 2", "fr_FR")]
    with pytest.raises(InputError, match="--lenient") as error:
        read(text)
    assert f"line {lines[0]}: <{EX}B 2>" in str(error.value) and f"line {lines[1]}: 'fr_FR'" in str(error.value)
    document = read(text, lenient=True)
    assert canonical(document) == {each.replace("/B>", "/B%202>").replace("@fr", "@fr-fr") for each in CLEAN}
    assert "B%202" in document.warnings[0] and "fr-FR" in document.warnings[0]


def test_lenient_reading_skips_a_broken_statement_and_says_which():
    document = read(TURTLE.replace("ex:B a", "no:x no:y no:z .\nex:B a"), lenient=True)
    assert canonical(document) == CLEAN
    assert re.search("line 5.*skipped", document.warnings[0])


@pytest.mark.parametrize("syntax", ["turtle", "rdfxml", "jsonld", "functional"])
def test_relative_iris_take_the_base_or_one_that_is_the_same_everywhere(syntax, tmp_path):
    text = SAMPLES[syntax].replace("ex:B", "<#B>" if syntax == "turtle" else "#B").replace(EX + "B", "#B")
    text = text.replace("<rdf:RDF", '<rdf:RDF xml:base=""')
    (tmp_path / "f").write_text(text)
    document = read_document(tmp_path / "f")
    assert canonical(document) == canonical(read(text))
    assert "--base" in document.warnings[0]
    based = read(text, base=EX)
    assert canonical(based) == {each.replace("/B>", "/#B>") for each in CLEAN} and not based.warnings


@pytest.mark.parametrize(
    ("element", "value"),
    [
        ('<ex:p xml:lang="">x</ex:p>', '"x"'),
        ("<ex:p> <![CDATA[<b>]]> </ex:p>", '" <b> "@en'),
        ('<ex:p xml:base="sub/" resource="x"/>', f"<{EX}sub/x>"),
        ('<ex:p rdf:nodeID="a."/>', "_:c14n0"),
    ],
)
def test_the_corners_of_rdfxml_are_read(element, value):
    head = RDFXML[: RDFXML.index("<owl:O")]
    text = f'{head}<rdf:Description xml:lang="en" xml:base="{EX}" rdf:about="s">{element}</rdf:Description></rdf:RDF>'
    [triple] = canonical(read(text))
    assert re.sub(r"_:\w+", "_:c14n0", triple) == f"<{EX}s> <{EX}p> {value}"


def test_several_named_graphs_must_be_picked_or_merged():
    text = TRIG + "ex:h { ex:x ex:y ex:z }"
    with pytest.raises(InputError, match=f"2 named graphs: <{EX}g>, <{EX}h>.*--input-graph.*--merge-graphs"):
        read(text)
    assert canonical(read(text, graph=EX + "g")) == CLEAN
    assert canonical(read(text, merge_graphs=True)) == CLEAN | {f"<{EX}x> <{EX}y> <{EX}z>"}
    with pytest.raises(InputError, match="has no graph"):
        read(text, graph=EX + "k")


def test_a_triple_about_the_graph_is_not_taken_for_a_quad():
    document = read(TRIG + "ex:x ex:y ex:g .")
    assert canonical(document) == CLEAN | {f"<{EX}x> <{EX}y> <{EX}g>"}
    assert "read as one" in document.warnings[0]


@pytest.mark.parametrize("rule", ["{ ex:x a ex:A } => { ex:x a ex:C } .", "?x a ex:A ."])
def test_formulas_and_variables_are_not_taken_for_triples(rule):
    with pytest.raises(InputError, match="formulas|variables"):
        read(TURTLE + rule, name="f.n3")
    document = read(TURTLE + rule, name="f.n3", lenient=True)
    assert canonical(document) == CLEAN and document.warnings


def test_a_json_key_with_no_iri_is_reported():
    document = read(JSONLD.replace('"@id": "ex:o",', '"@id": "ex:o", "title": "x",'))
    assert canonical(document) == CLEAN and "title" in document.warnings[0]


def test_literals_stay_as_written_through_rdflib():
    document = read(TURTLE + 'ex:A ex:n 01.50, "+1"^^<http://www.w3.org/2001/XMLSchema#int>, [ ex:n 1E0 ] .')
    again = read_document(to_graph(document))
    assert b'"01.50"' in document.ntriples
    assert canonical(again) == canonical(document)
    assert again.prefixes["ex"] == EX and "foaf" not in again.prefixes
    assert to_term(from_term(rdflib.BNode("a b"))) == rdflib.BNode("a b")


def test_each_flag_sets_an_option():
    unset = set(ReadOptions._fields) - {flag.field for flag in FLAGS}
    assert unset == {"name", "media_type", "allow_empty", "find_import"}


@pytest.mark.parametrize("syntax", ["turtle", "n3", "nquads", "rdfxml", "jsonld"])
@given(data=st.data(), lenient=st.booleans())
def test_damaged_text_gives_valid_triples_or_our_own_error(syntax, data, lenient):
    text = SAMPLES[syntax]
    start = data.draw(st.integers(0, len(text)))
    noise = data.draw(st.text(max_size=6) | st.text("<>\"'&;#@{}[]\\ \n:_", max_size=4))
    try:
        document = read(text[:start] + noise + text[start + data.draw(st.integers(0, 5)) :], lenient=lenient)
    except LwontoError as error:
        assert "the input" in str(error)
    else:
        assert canonical(document) or document.warnings


def test_every_published_ontology_loads(published):
    assert len(published) > 25
    for path in published:
        document = read_document(path)
        assert document.ntriples.count(b"\n") > 100 and not document.warnings, path


def test_the_three_forms_of_dcat_hold_the_same_triples(corpus):
    turtle, *others = (canonical(read_document(corpus / f"dcat3.{each}")) for each in ("ttl", "rdf", "jsonld"))
    assert others == [turtle, turtle]


@pytest.mark.parametrize(
    "value",
    [
        {"@id": "http://example.org/a> .\n<http://example.org/s> <http://example.org/p> <http://example.org/o"},
        {"@id": "http://example.org/a b"},
        {"@id": "http://example.org/a#b#c"},
        {"@value": "x", "@language": 'en"'},
        {"@value": "x\\", "@type": 'http://example.org/"'},
    ],
)
def test_a_bad_term_in_json_ld_is_an_error_however_plain_its_line_looks(value):
    with pytest.raises(InputError, match="--lenient"):
        read(json.dumps({"@id": "http://example.org/s", "http://example.org/p": value}))
