"""RDF/XML is read by the rules of XML, which Oxigraph's parser knows only in part."""

import pytest

from lwonto_store.files.read import read_document

START = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"\n  xmlns:e="urn:e:">\n'


@pytest.mark.parametrize(
    ("attribute", "value"),
    [
        ('"one\ntwo"', "one two"),
        ("'one >\n\n two'", "one >   two"),
        ('"one\r\ntwo\tthree\rfour"', "one two three four"),
        ('"ends\n"', "ends "),
        ('"kept&#10;so"', "kept\\nso"),
    ],
)
def test_a_break_in_an_attribute_is_a_space_and_one_in_text_stays(attribute, value):
    text = f'{START}<rdf:Description rdf:about="urn:a"\n e:p={attribute}><e:q>x\ny</e:q></rdf:Description></rdf:RDF>'
    lines = read_document(text.encode()).ntriples.decode().splitlines()
    assert sorted(lines) == [f'<urn:a> <urn:e:p> "{value}" .', '<urn:a> <urn:e:q> "x\\ny" .']


def test_xml_that_only_happens_to_fit_the_grammar_gets_a_warning():
    (warning,) = read_document(b'<project xmlns="urn:build:"><version>4</version></project>').warnings
    assert "may not be RDF" in warning and "<project>" in warning
    assert not read_document(f'{START}<e:A rdf:about="urn:a"/></rdf:RDF>'.encode()).warnings
