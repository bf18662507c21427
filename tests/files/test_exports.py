"""Files of the corpus, exported to each syntax. `LWONTO_WHOLE_CORPUS=1` takes all of them, which needs minutes."""

import os
from pathlib import Path

import pytest

from lwonto_store import Ontology
from lwonto_store.files.formats import WRITABLE, by_extension
from lwonto_store.files.read import ReadOptions, read_document
from lwonto_store.files.write import write_document, write_file
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.triple_mapping.contents import read_contents
from tests.files.samples import read
from tests.peers import owlapi
from tests.peers.files import DRIVER, HPO, require

CORPUS = Path(__file__).parents[3] / "shared" / "corpus"
WHOLE = bool(os.environ.get("LWONTO_WHOLE_CORPUS"))
FILES = ["foaf-0.99.rdf", "sosa.ttl"]
if WHOLE:
    FILES = sorted(str(path.relative_to(CORPUS)) for path in CORPUS.rglob("*") if by_extension(path))


def said(ntriples):
    """The axioms, without the declarations that OWL's own syntaxes add for every term."""
    return {axiom for axiom in read_contents(ntriples).axioms if not isinstance(axiom, ax.Declaration)}


@pytest.mark.parametrize("name", FILES)
def test_an_export_is_equivalent_or_tells_what_was_lost(corpus, name):
    source = read_document(corpus / name, ReadOptions(lenient=True, merge_graphs=True))
    ontology = Ontology.read(source.ntriples, format="ntriples")
    for syntax in WRITABLE:
        warnings = []
        written = write_document(source, syntax, warn=warnings.append)
        same = Ontology.read(written, format=syntax).equivalent(ontology)
        assert same or any("left out" in warning for warning in warnings), syntax


@pytest.mark.skipif(not WHOLE, reason="set LWONTO_WHOLE_CORPUS=1")
@pytest.mark.parametrize("name", [*(name for name in FILES if name.startswith("obo/")), HPO.with_suffix(".obo")])
def test_obo_written_as_functional_syntax_reads_back_by_us_and_by_the_owl_api(corpus, name, tmp_path):
    require(DRIVER, HPO)
    source = read_document(corpus / name)
    write_file(source, tmp_path / "ours.ofn", warn=pytest.fail)
    expected = said(source.ntriples)
    assert said(read_document(tmp_path / "ours.ofn").ntriples) == expected
    owlapi.convert(tmp_path / "ours.ofn", tmp_path / "theirs.ofn")
    assert said(read_document(tmp_path / "theirs.ofn").ntriples) == expected


def test_the_owl_api_saves_our_functional_syntax_unchanged(corpus, tmp_path):
    require(DRIVER)
    write_file(read_document(corpus / "uvula.ofn"), tmp_path / "ours.ofn")
    owlapi.convert(tmp_path / "ours.ofn", tmp_path / "theirs.ofn")
    assert (tmp_path / "ours.ofn").read_text() == (tmp_path / "theirs.ofn").read_text()


@pytest.mark.parametrize("syntax", ["functional", "owlxml", "manchester"])
@pytest.mark.filterwarnings("ignore:.*no plain rdf")
def test_a_property_below_a_label_does_not_turn_its_relatives_into_annotations(syntax):
    text = """@prefix : <a:> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    :tag a rdf:Property . :maker a rdf:Property; rdfs:subPropertyOf :tag, rdfs:label .
    :size a rdf:Property; rdfs:subPropertyOf :tag; rdfs:domain :Photo ."""
    with pytest.warns(UserWarning, match=":maker rdfs:subPropertyOf rdfs:label"):
        written = write_document(read(text), syntax)
    assert Ontology.read(written).equivalent(Ontology.read(text.encode()))
