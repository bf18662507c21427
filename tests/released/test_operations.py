"""Each operation gives the released constraints, as text and as Turtle."""

import pytest

from lwonto_store import Model, Ontology
from tests.released.recording import triples

ALIGNED = "integration/library.ttl integration/shop.ttl --map integration/library-shop.sssom.tsv"
OPERATIONS = [
    "project apo.ttl --term mo:Label mo:SoloMusicArtist mo:MusicArtist foaf:name",
    "project apo.ttl --term-file terms.txt",
    "project apo.ttl --term-namespace mo: --drop-term mo:MusicArtist",
    "project apo.ttl --descendants-of mo:MusicArtist --ancestors-of mo:Label",
    "project music.ttl --term mo:Label mo:CorporateBody mo:Absent --ignore-missing",
    "project reasoning/zoo.ttl --term Lion eats Animal",
    "project reasoning/zoo.ttl --term Lion Giraffe --reasoner dl",
    "closed integration/company.ttl --mapping integration/carrier.map",
    "closed phones-v2.ttl --term ph:MobileCall --rest-empty",
    "union agents.ttl music.ttl",
    "union phones-v1.ttl phones-v2.ttl",
    f"union {ALIGNED}",
    "intersect phones-v1.ttl phones-v2.ttl",
    "intersect apo.ttl pmg.ttl",
    f"intersect {ALIGNED}",
    "difference phones-v1.ttl phones-v2.ttl",
    "difference phones-v1.ttl phones-v2.ttl --strict",
    "select phones-v2.ttl --constraint 'ph:Phone DisjointWith ph:Call'",
    "deprecate phones-v1.ttl --constraint-file constraints.txt",
    "rename music.ttl --map renames.csv",
    "minimize apo.ttl",
    "minimize reasoning/zoo.ttl",
    "closure phones-v1.ttl",
    "mapping endogenous integration/carrier.map --source integration/carrier.ttl",
]
SINCE_0_2 = [
    *[f"module reasoning/body.ttl --term Bronchus Lung partOf --method {method}" for method in ("star", "bot", "top")],
    "merge phones-v1.ttl phones-v2.ttl",
    "merge branches/ours.ttl branches/theirs.ttl --ancestor branches/ancestor.ttl",
    "infer reasoning/body.ttl --reasoner el",
    "project reasoning/body.ttl --descendants-of LungDisease --reasoner el",
    "project cycling.obo --subset shop_slim --reasoner el --constraints-only",
    "project music.ttl --annotated-with rdfs:label",
    "union phones-v1.ttl twins.ttl --as-stated",
    "deprecate phones-v1.ttl --constraint-file constraints.txt --as-stated",
    "rename branches/ours.ttl --map branches/namespace.csv --as-stated",
    "minimize phones-v2.ttl --as-stated --reasoner el",
]
LABEL_AND_COMMENT = {f"<http://www.w3.org/2000/01/rdf-schema#{name}>" for name in ("label", "comment")}


@pytest.mark.parametrize("line", OPERATIONS + SINCE_0_2)
def test_an_operation_gives_the_released_result(line, lwonto, recorded):
    text, turtle = lwonto(f"{line} --format text"), lwonto(line)
    assert (text.status, turtle.status) == (0, 0), text.err + turtle.err
    released = recorded.released(line, {"text": text.out, "turtle": turtle.out})
    assert text.out == released["text"]

    then, now = Ontology.read(released["turtle"].encode()), Ontology.read(turtle.out.encode())
    assert now.equivalent(then)
    assert set(then.terms) <= set(now.terms)
    assert {triple for triple in triples(released["turtle"]) if triple[1] in LABEL_AND_COMMENT} <= triples(turtle.out)


def test_operations_chain_through_a_pipe_and_the_store(lwonto):
    both = lwonto("union agents.ttl music.ttl").out
    assert lwonto("project - --term mo:Label mo:SoloMusicArtist --into fragment", both).status == 0
    assert lwonto("show fragment --names labels").out == "'solo artist' DisjointWith 'record label'\n"


def test_a_result_takes_the_header_that_is_asked_for(lwonto):
    named = lwonto("minimize phones-v1.ttl --ontology-iri urn:x:o --version-iri urn:x:1 --format ntriples").out
    assert "<urn:x:o> <http://www.w3.org/2002/07/owl#versionIRI> <urn:x:1> ." in named
    assert Model.read(lwonto("minimize phones-v1.ttl --keep-header").out.encode()).iri == "http://example.org/phones"


def test_a_repair_by_a_layer_mends_the_source(lwonto):
    repair = lwonto("repair reasoning/lung.ttl --reasoner el --pick 1").out
    assert lwonto("deprecate reasoning/lung.ttl --as-stated --constraint-file - -o mended.ttl", repair).status == 0
    assert lwonto("check mended.ttl --reasoner el").status == 0


def test_deprecate_takes_a_repair(lwonto):
    repair = lwonto("repair broken.ttl --pick 2").out
    assert lwonto("deprecate broken.ttl --constraint-file - -o mended.ttl", repair).status == 0
    assert lwonto("show mended.ttl").out == "ph:MobileCall SubClassOf ph:Call\nph:VoipCall SubClassOf ph:MobileCall\n"


@pytest.mark.parametrize(
    ("syntax", "extension"),
    [
        ("turtle", "ttl.gz"),
        ("rdfxml", "rdf"),
        ("ntriples", "nt"),
        ("nquads", "nq"),
        ("trig", "trig"),
        ("n3", "n3"),
        ("jsonld", "jsonld"),
        ("owlxml", "owx"),
        ("functional", "ofn"),
        ("manchester", "omn"),
        ("obo", "obo"),
    ],
)
def test_a_syntax_is_written_by_its_extension_and_read_by_its_name(syntax, extension, lwonto):
    assert lwonto(f"minimize apo.ttl -o result.{extension}").status == 0
    assert Ontology.read(f"result.{extension}", format=syntax).equivalent(Ontology.read("apo.ttl"))


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("manchester", "Prefix: : <urn:x:>\nOntology: <urn:x>\nClass: :B\nClass: :A\n    SubClassOf: :B\n"),
        ("obo", "format-version: 1.4\nontology: x\n\n[Term]\nid: X:A\nis_a: X:B\n\n[Term]\nid: X:B\n"),
        ("obographs", '{"graphs": [{"edges": [{"sub": "urn:x:A", "pred": "is_a", "obj": "urn:x:B"}]}]}'),
    ],
    ids=["manchester", "obo", "obographs"],
)
def test_a_syntax_is_read_as_others_write_it(syntax, text, recorded):
    recorded.check(syntax, Ontology.read(text.encode(), format=syntax).constraints)
