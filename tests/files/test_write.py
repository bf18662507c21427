import gzip
import os
import subprocess
import sys

import pyoxigraph as ox
import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st

from lwonto_store.errors import InputError
from lwonto_store.files.formats import FORMATS, WRITABLE
from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_document, write_file
from lwonto_store.namespaces import RDF, XSD
from lwonto_store.ntriples.document import Document
from tests.files.samples import CLEAN, EX, TURTLE, canonical, read

RDF_SYNTAXES = [name for name in WRITABLE if name not in ("manchester", "owlxml", "functional", "obo", "obographs")]
NODES = [ox.BlankNode(f"n{number}") for number in range(5)]
IRIS = [ox.NamedNode(iri) for iri in (EX, EX + "a", EX + "a.", EX + "a/b", EX + "-é%20&", "ex:a", RDF + "nil")]
PREDICATES = [ox.NamedNode(iri) for iri in (EX + "p", "urn:x:1q", RDF + "first", RDF + "rest", RDF + "type")]
TEXTS = st.text("a1-+.\"'\\<&]>_: \n\r\t\u2028é😀", max_size=6)
LITERALS = st.builds(ox.Literal, TEXTS, language=st.sampled_from([None, "en"])) | st.builds(
    ox.Literal, TEXTS, datatype=st.sampled_from([ox.NamedNode(XSD + "integer"), IRIS[1]])
)
TERMS = st.sampled_from(NODES + NODES + IRIS)
GRAPHS = st.lists(st.builds(ox.Triple, TERMS, st.sampled_from(PREDICATES), TERMS | LITERALS), min_size=1, max_size=12)


@pytest.mark.parametrize("syntax", RDF_SYNTAXES)
@given(triples=GRAPHS)
def test_writing_then_reading_keeps_any_graph(syntax, triples):
    document = Document.of(triples, {"ex": EX, "": "urn:x:", "not a name": EX + "a/"})
    assert canonical(read(write_document(document, syntax))) == canonical(document)


def test_turtle_reads_as_one_would_write_it():
    text = """@prefix ex: <http://example.org/> .

ex:z a ex:C ;
    ex:p [ ex:q ( ex:a 1 "01"^^ex:n ) ], _:b1 .

ex:a ex:p _:b1 .

[] ex:p () .
"""
    shuffled = text.replace("a ex:C ;", "").replace("ex:a ex:p", "ex:z a ex:C . ex:a ex:p")
    assert write_document(read("@prefix unused: <urn:x:> ." + shuffled)).decode() == text


@pytest.mark.parametrize(
    "value", ["[ ex:p " * 3000 + "1" + "]" * 3000, "(" * 3000 + ")" * 3000, "(" + "1 " * 3000 + ")"], ids=len
)
def test_depth_and_length_are_no_obstacle(value):
    document = read(f"{TURTLE} ex:s ex:p {value} .")
    assert read(write_document(document)).ntriples.count(b"\n") == document.ntriples.count(b"\n")


def test_triple_terms_keep_their_blank_nodes_or_are_refused():
    document = read(TURTLE + 'ex:s ex:p _:x, <<( _:x ex:p "a _:y )>>" )>> .')
    assert canonical(read(write_document(document))) == canonical(document)
    with pytest.raises(InputError, match="triple terms"):
        write_document(document, "rdfxml")


@pytest.mark.parametrize("statement", ['ex:s ex:p "\\u0001" .', "ex:s ex:1 ex:o ."])
def test_what_xml_cannot_hold_is_refused(statement):
    with pytest.raises(InputError, match="cannot hold"):
        write_document(read(TURTLE + statement), "rdfxml")


@pytest.mark.parametrize("syntax", WRITABLE)
@pytest.mark.filterwarnings("ignore:OBO Graphs JSON has no place")
def test_the_bytes_do_not_depend_on_blank_node_labels(syntax):
    text = TURTLE + "ex:A rdfs:subClassOf [ owl:onProperty ex:p ; owl:someValuesFrom [ owl:unionOf (ex:A ex:B) ] ] ."
    assert write_document(read(text), syntax) == write_document(read(text), syntax)


@pytest.mark.parametrize(("ours", "theirs"), [("turtle", "turtle"), ("rdfxml", "xml"), ("jsonld", "json-ld")])
def test_rdflib_reads_what_we_write(ours, theirs):
    assert (
        canonical(read_document(rdflib.Graph().parse(data=write_document(read(TURTLE), ours), format=theirs))) == CLEAN
    )


@pytest.mark.parametrize("syntax", [each for each in FORMATS if each.name != "obographs"], ids=lambda each: each.name)
def test_the_extension_picks_the_syntax(syntax, tmp_path):
    path = tmp_path / f"o{syntax.extension}.gz"
    write_file(read(TURTLE), path)
    back = canonical(read(gzip.decompress(path.read_bytes()), format=syntax.name))
    # Reading OBO adds each term's id, and declares the properties of the tags.
    assert back > CLEAN if syntax.name == "obo" else back == CLEAN


@pytest.mark.parametrize(("name", "message"), [("o.docx", "names no syntax"), ("no/o.ttl", "no folder")])
def test_a_file_that_cannot_be_written_leaves_nothing(name, message, tmp_path):
    with pytest.raises(InputError, match=message):
        write_file(read(TURTLE), tmp_path / name)
    assert not os.listdir(tmp_path)


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "o.ttl").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        write_file(read(TURTLE), tmp_path / "o.ttl")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_link_and_the_mode_of_its_file_survive(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "o.ttl").symlink_to("real")
    write_file(read(TURTLE), tmp_path / "o.ttl")
    assert canonical(read_document(tmp_path / "real")) == CLEAN and (tmp_path / "real").stat().st_mode & 0o777 == 0o600


def test_standard_streams_can_be_named_as_files():
    code = (
        "from lwonto_store.files import read, write; write.write_file(read.read_document('/dev/stdin'), '/dev/stdout')"
    )
    done = subprocess.run([sys.executable, "-c", code], input=TURTLE.encode(), capture_output=True, check=True)
    assert canonical(read(done.stdout)) == CLEAN
