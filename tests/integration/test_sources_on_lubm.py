"""The 14 queries of LUBM give their reference answers with the data split over two Oxigraph servers."""

import os
import re
import zlib

import pyoxigraph as ox
import pytest

from lwonto_store import Answering, Ontology, Sources, push
from lwonto_store.ntriples.document import Document
from tests.integration import lubm
from tests.integration.data import servers

pytestmark = pytest.mark.skipif(not os.environ.get("THOROUGH_TESTS"), reason="it takes long; set THOROUGH_TESTS=1")
TERM = re.compile(rb"<([^<>]*univ-bench\.owl#)(\w+)>")


@pytest.fixture(scope="module")
def answering(corpus):
    return Answering(Ontology.read(corpus / "lubm/univ-bench.ttl"), "el")


@pytest.fixture(scope="module")
def sources(corpus, tmp_path_factory):
    """Each triple goes to a server by its hash, so that every join crosses. The second renames all terms."""
    lines = lubm.data(corpus / "lubm").splitlines(keepends=True)
    first, second = (b"".join(line for line in lines if zlib.crc32(line) % 2 == half) for half in (0, 1))
    folder = tmp_path_factory.mktemp("first")
    terms = sorted(set(TERM.findall(second)))
    (folder / "map.tsv").write_bytes(b"".join(b"http://other/x%s\t%s%s\n" % (name, ns, name) for ns, name in terms))
    with servers.oxigraph(folder) as one, servers.oxigraph(tmp_path_factory.mktemp("second")) as two:
        push(Document(first), f"{one}/store", "urn:lubm")
        push(Document(TERM.sub(rb"<http://other/x\2>", second)), f"{two}/store", "urn:other")
        (folder / "sources.toml").write_text(
            f"[sources.one]\nendpoint = '{one}/query'\ngraph = 'urn:lubm'\n"
            f"[sources.two]\nendpoint = '{two}/query'\ngraph = 'urn:other'\nmap = 'map.tsv'\n"
        )
        yield Sources.read(folder / "sources.toml")


@pytest.mark.parametrize("number", lubm.NUMBERS)
def test_a_query_gives_the_reference_answers(corpus, answering, sources, number):
    answers = sources.query(lubm.query(corpus / "lubm", number), answering)
    assert answers.complete and lubm.texts(answers) == lubm.reference(corpus / "lubm", number)


@pytest.mark.parametrize("number", lubm.NUMBERS)
def test_its_rewriting_gives_them_through_service(corpus, answering, sources, number):
    rewriting = sources.rewrite(lubm.query(corpus / "lubm", number), answering)
    found, reference = lubm.texts(ox.Store().query(rewriting.text)), lubm.reference(corpus / "lubm", number)
    assert found == reference
    assert rewriting.complete or "subOrganizationOf+" in str(rewriting.standing)
