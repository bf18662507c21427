"""Each limit refuses in a process that has 400 MB and 10 s of processor time."""

import gzip
import subprocess
import sys

import pytest

from lwonto_store.errors import LimitError
from tests.files.samples import CLEAN, FUNCTIONAL, JSONLD, OWLXML, RDFXML, TURTLE, canonical, read

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps are those of Linux")
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))
resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
from lwonto_store.errors import LwontoError
from lwonto_store.files.read import ReadOptions, read_document
try:
    print(read_document(sys.stdin.buffer, ReadOptions(max_bytes=600 << 20)).ntriples.count(b"\\n"), "triples")
except LwontoError as error:
    print(error)
"""
DEEP = 50_000
LAUGHS = '<!ENTITY e0 "haha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))


def doctype(entities, text):
    return text.replace("?>", f"?><!DOCTYPE x [{entities}]>")


def nested(start, middle, end):
    return start * DEEP + middle + end * DEEP


CASES = {
    "gzip bomb": (lambda: gzip.compress(b" " * (1 << 24)) * 64, "--max-bytes"),
    "nested entities": (lambda: doctype(LAUGHS, RDFXML.replace("café", "&e12;")), "--max-entity-bytes"),
    "nested entities in OWL/XML": (lambda: doctype(LAUGHS, OWLXML.replace("café", "&e12;")), "--max-entity-bytes"),
    "entities in the root": (
        lambda: doctype(LAUGHS, RDFXML.replace("http://example.org/", "&e12;")),
        "entities expand",
    ),
    "entities never used": (lambda: doctype(LAUGHS, RDFXML), "5 triples"),
    "a late DOCTYPE": (lambda: RDFXML.replace("<owl:O", f"<!DOCTYPE x [{LAUGHS}]><owl:O"), "bad XML"),
    "a long entity used often": (
        lambda: doctype(f'<!ENTITY e "{"x" * DEEP}">', RDFXML.replace("café", "&e;" * DEEP)),
        "--max-entity-bytes",
    ),
    "long default attributes": (
        lambda: doctype(
            f'<!ATTLIST ex:C ex:p CDATA "{"x" * DEEP}">', RDFXML.replace("<owl:O", "<ex:C/>" * DEEP + "<owl:O")
        ),
        "--max-entity-bytes",
    ),
    "an entity that holds itself": (lambda: doctype('<!ENTITY e "&e;">', RDFXML.replace("café", "&e;")), "itself"),
    "elements": (
        lambda: RDFXML.replace("<owl:O", nested("<ex:C><ex:p>", "", "</ex:p></ex:C>") + "<owl:O"),
        "--max-depth",
    ),
    "a long prefix used often": (lambda: f"@prefix : <a:{'x' * DEEP}> ." + ":s :p :o ." * DEEP, "prefixes expand"),
    "a long JSON-LD prefix used often": (
        lambda: f'{{"@context": {{"p": "a:{"x" * DEEP}/"}}, "@id": "p:s", "p:p": [{"1," * DEEP} 1]}}',
        "prefixes expand",
    ),
    "a long JSON-LD subject with many values": (
        lambda: f'{{"@context": {{"id": "@id"}}, "id": "a:{"x" * DEEP}", "a:p": [{"1," * DEEP} 1]}}',
        "prefixes expand",
    ),
    "a long JSON-LD literal among many values": (
        lambda: f'{{"@id": "a:s", "a:p": [{"1," * DEEP} "{"x" * DEEP}"]}}',
        f"{DEEP + 1} triples",
    ),
    "terms defined by each other": (
        lambda: JSONLD.replace('"ex":', "".join(f'"t{n}": "t{n + 1}:",' for n in range(DEEP)) + '"ex":', 1),
        "--max-depth",
    ),
    "blank nodes": (lambda: TURTLE + "ex:s ex:p " + nested("[ ex:p ", "1", "]") + ".", f"{DEEP + 6} triples"),
    "lists": (lambda: TURTLE + "ex:s ex:p " + nested("(", "1", ")") + ".", f"{2 * DEEP + 6} triples"),
    "triple terms": (lambda: TURTLE + "ex:s ex:p " + nested("<<( ex:s ex:p ", "1", " )>>") + ".", "--max-depth"),
    "formulas": (lambda: TURTLE + "ex:s ex:p " + nested("{ ex:s ex:p ", "1", " }") + ".", "formulas"),
    "JSON objects": (
        lambda: JSONLD.replace('"owl:Ontology"', '"a:b", "ex:p":' + nested('{"ex:p":', "1", "}")),
        "--max-depth",
    ),
    "class expressions": (
        lambda: FUNCTIONAL.replace("ex:A", nested("ObjectComplementOf(", "ex:A", ")"), 1),
        "--max-depth",
    ),
    "restrictions with no brackets": (lambda: "Ontology: Class: A SubClassOf: " + "p some " * DEEP + "B", "Manchester"),
}


@pytest.mark.parametrize("case", CASES)
def test_extreme_input_ends_quickly_in_little_memory(case):
    make, expected = CASES[case]
    content = make()
    content = content.encode() if isinstance(content, str) else content
    done = subprocess.run([sys.executable, "-c", CAPPED], input=content, capture_output=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, b"")
    assert expected in done.stdout.decode()


@pytest.mark.parametrize(
    ("content", "option", "enough"),
    [
        (TURTLE, "max_bytes", len(TURTLE.encode())),
        (JSONLD, "max_depth", 4),
        (doctype('<!ENTITY e "caf">', RDFXML.replace("caf", "&e;")), "max_entity_bytes", 3),
    ],
)
def test_an_option_moves_each_limit(content, option, enough):
    assert canonical(read(content, **{option: enough})) == CLEAN
    with pytest.raises(LimitError, match=option.replace("_", "-")):
        read(content, **{option: enough - 1})
