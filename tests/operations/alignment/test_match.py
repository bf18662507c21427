"""`match`: what it finds, what it leaves, and what it writes."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from lwonto_store import Alignment, Ontology, OntologyStore
from lwonto_store.errors import InputError
from lwonto_store.operations.alignment.matching import matcher
from tests.benchmarks import matching, shapes
from tests.conformance import alignments as oaei
from tests.peers.files import DRIVER, require

HEAD = """@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix o: <http://www.geneontology.org/formats/oboInOwl#> .
@prefix obo: <http://purl.obolibrary.org/obo/> .
"""


def turtle(side, text):
    text = (
        text.replace("CLASS", "a owl:Class").replace("LINK", "a owl:ObjectProperty").replace("UNDER", "rdfs:subClassOf")
    )
    return Ontology.read(f"{HEAD}@prefix : <http://example.org/{side}#> . {text} .".encode())


def matched(first, second):
    cells = turtle("one", first).match(turtle("other", second)).alignment.cells
    return {f"{cell.first.partition('#')[2]}={cell.second.rpartition('/')[2].removeprefix('other#')}" for cell in cells}


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (":SailingBoats CLASS", ":sailing_boat CLASS", "SailingBoats=sailing_boat"),
        (':X1 CLASS ; rdfs:label "Café"', ':Y1 CLASS ; skos:prefLabel "cafe"@fr', "X1=Y1"),
        (':X1 CLASS ; rdfs:label "帆船"', ':Y1 CLASS ; rdfs:label "帆船"@zh', "X1=Y1"),
        (":KeelOfBoat CLASS", ":BoatKeel CLASS", "KeelOfBoat=BoatKeel"),
        (":SecondMate CLASS", ":Mate2 CLASS . :Mate1 CLASS", "SecondMate=Mate2"),
        (":Harbour CLASS", ":Harbor CLASS", "Harbour=Harbor"),
        (':Ship CLASS ; o:hasExactSynonym "vessel"', ":Vessel CLASS", "Ship=Vessel"),
        (':Ship CLASS ; o:hasExactSynonym [ rdfs:label "vessel" ]', ":Vessel CLASS", "Ship=Vessel"),
        (':Ship CLASS ; o:hasDbXref "SEA:12"', ':Schiff CLASS ; o:hasDbXref "SEA:12"', "Ship=Schiff"),
        (':Ship CLASS ; o:hasDbXref "SEA:12"', "obo:SEA_12 CLASS", "Ship=SEA_12"),
        (":Ship CLASS ; skos:exactMatch <http://example.org/other#Navire>", ":Navire CLASS", "Ship=Navire"),
        (
            ':X1 CLASS ; rdfs:label "grade B+" . :X2 CLASS ; rdfs:label "grade B-"',
            ':Y1 CLASS ; rdfs:label "B- grade" . :Y2 CLASS ; rdfs:label "B+ grade"',
            "X1=Y2 X2=Y1",
        ),
        (
            ':X1 CLASS ; rdfs:label "house boat" . :X2 CLASS ; rdfs:label "boat house"',
            ":BoatHouse CLASS . :HouseBoat CLASS",
            "X1=HouseBoat X2=BoatHouse",
        ),
        (':Ship CLASS ; rdfs:label "ship"@en, "Schiff"@de', ':Y1 CLASS ; rdfs:label "Schiff"@de-AT', "Ship=Y1"),
        (":hasOwner LINK . :isOwnerOf LINK", ":ownerOf LINK . :owner LINK", "hasOwner=owner isOwnerOf=ownerOf"),
        (
            ":Sloop UNDER :Yacht . :Ketch UNDER :Yacht . :Yacht UNDER :Boat",
            ":Sloop UNDER :Cruiser . :Ketch UNDER :Cruiser . :Cruiser UNDER :Boat",
            "Boat=Boat Ketch=Ketch Sloop=Sloop Yacht=Cruiser",
        ),
        (
            ':X1 UNDER :Bird ; rdfs:label "crane" . :X2 UNDER :Machine ; rdfs:label "crane"',
            ':Y1 UNDER :Machine ; rdfs:label "crane" . :Y2 UNDER :Bird ; rdfs:label "crane"',
            "Bird=Bird Machine=Machine X1=Y2 X2=Y1",
        ),
    ],
)
def test_what_matches(first, second, expected):
    assert matched(first, second) == set(expected.split())


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (":Owner CLASS", ":owner LINK"),
        (":owner LINK", ":owner a owl:DatatypeProperty"),
        (":hasOwner LINK", ":isOwnerOf LINK"),
        (":CargoHoldHatch1 CLASS", ":CargoHoldHatch2 CLASS"),
        (":CommercialFishingBoat CLASS", ":NonCommercialFishingBoat CLASS"),
        (':C1 CLASS ; rdfs:label "anchor"', ':C1 CLASS ; rdfs:label "sail"'),
        (":MilesToKnots CLASS", ":KnotsToMiles CLASS"),
        (":employer LINK", ":employee LINK"),
        (':Boat CLASS ; rdfs:label "boat"@en, "Boot"@de', ":Boot CLASS"),
        *(
            (f':X1 CLASS ; rdfs:label "{one}"', f':Y1 CLASS ; rdfs:label "{other}"')
            for one, other in [
                ("C++", "C#"),
                ("age < 5", "age > 5"),
                ("rule 1.2", "rule 2.1"),
                ("किताब", "कुतुब"),
                ("ガス", "カス"),
            ]
        ),
        (":Ship CLASS ; owl:deprecated true", ":Ship CLASS"),
        (":name LINK ; rdfs:domain :Ship", ":name LINK ; rdfs:domain :Bird"),
    ],
)
def test_what_does_not_match(first, second):
    assert not matched(first, second)


def test_a_cell_that_would_empty_a_class_is_dropped_with_its_reason(examples):
    museum, dealer = (Ontology.read(examples / "alignment" / f"{name}.ttl") for name in ("museum", "dealer"))
    found = museum.match(dealer)
    assert found.alignment.check(museum, dealer) and len(found.alignment.cells) == 8
    assert found.warnings[0].startswith("dropped mus:Study = deal:Study")
    assert museum.match(dealer, conservative=True).alignment.check(museum, dealer, conservative=True)


def test_it_writes_valid_sssom_in_which_labels_stay_text():
    label = 'rdfs:label "=cmd|\\"x\\"\\tand\\nmore"'
    first = turtle("one", f":X1 CLASS ; {label} . <urn:no:Oar> CLASS . <http://example.org/2020/Mast/> CLASS")
    found = first.match(turtle("other", f"obo:SEA_1 CLASS ; {label} . :Oar CLASS . <urn:x:no:Mast> CLASS"))
    lines = str(found).splitlines()
    metadata = yaml.safe_load("\n".join(line[1:] for line in lines if line.startswith("#")))
    rows = list(csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t"))
    assert {"mapping_set_id", "license"} <= metadata.keys() and len(rows) == 3
    for row in rows:
        ids = (row[slot] for slot in ("subject_id", "predicate_id", "object_id", "mapping_justification"))
        assert {each.partition(":")[0] for each in ids} <= metadata["curie_map"].keys()
        assert 0 < float(row["confidence"]) <= 1
    assert ("SEA:1", '\'=cmd|"x" and more') in [(row["object_id"], row["object_label"]) for row in rows]
    for format in ("text", "json", "turtle"):
        assert Alignment.read(found.render(format).encode()).cells == found.alignment.cells


def test_nothing_in_common_gives_an_empty_alignment_that_says_so_and_can_be_used(lwonto):
    turtle("one", ":Ship CLASS").write("a.ttl")
    turtle("other", ":Bird CLASS").write("b.ttl")
    status, _, err = lwonto("match a.ttl b.ttl -o m.sssom.tsv")
    assert status == 0 and "nothing in common" in err and not Alignment.read("m.sssom.tsv").cells
    assert lwonto("check a.ttl b.ttl --map m.sssom.tsv").status == 0
    assert "need no cell" in lwonto("match a.ttl a.ttl").err
    with OntologyStore() as store:
        store.load("a.ttl", "a")
        store.load("b.ttl", "b")
        union = "lw:union(lwg:a, lwg:b, lw:match(lwg:a, lwg:b))"
        assert len(list(store.query(f"SELECT ?c {{ BIND({union} AS ?g) GRAPH ?g {{ ?c a owl:Class }} }}"))) == 2


def test_a_reference_scores_it(lwonto):
    status, out, err = lwonto("match library.ttl shop.ttl --reference library-shop.sssom.tsv")
    assert status == 0 and "precision 1.000, recall 0.167, F1 0.286" in err and "F1 0.286" in out
    Path("pairs.csv").write_text("shop:Book,lib:Book\n")
    assert json.loads(lwonto("match library.ttl shop.ttl --reference pairs.csv --format json").out)["f1"] == 1
    with pytest.raises(InputError, match="has no cell with ="):
        Ontology.read("shop.ttl").match(Ontology.read("library.ttl"), reference=Alignment())


def test_the_bytes_depend_on_neither_the_hash_seed_nor_the_order_of_the_triples(tmp_path):
    first, second = (shapes.write(tmp_path, matching.vocabulary, 600, release) for release in (1, 2))
    (shuffled := tmp_path / "b.nt").write_bytes(
        b"".join(sorted(Ontology.read(second).document().ntriples.splitlines(True)))
    )
    runs = [
        subprocess.run(
            [sys.executable, "-m", "lwonto_store", "match", first, other],
            env={**os.environ, "PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        )
        for seed, other in (("1", second), ("2", shuffled))
    ]
    assert runs[0].stdout == runs[1].stdout and runs[0].stdout.count(b"\n") > 300 and b"dropped" in runs[0].stderr


def test_the_comparisons_grow_with_the_terms_and_not_with_their_pairs(monkeypatch):
    compared, alike = [], matcher._Matcher._alike
    monkeypatch.setattr(matcher._Matcher, "_alike", lambda *call: compared.append(call) or alike(*call))
    sources = [
        turtle(side, " . ".join(f':C{n} UNDER :Root ; rdfs:label "same {side} {n % 500}"' for n in range(1000)))
        for side in ("one", "other")
    ]
    sources[0].match(sources[1])
    assert 0 < len(compared) <= 2000


def test_an_experiment_is_one_query(examples):
    with OntologyStore() as store:
        for name in ("museum", "dealer", "dealer-data"):
            store.load(examples / "alignment" / f"{name}.ttl", name)
        (row,) = store.query("""SELECT ?valid ?report (COUNT(*) AS ?shapes) {
            BIND(lw:mediate(lwg:dealer, lwg:museum, lw:match(lwg:dealer, lwg:museum)) AS ?common)
            BIND(lw:valid(lw:probe(lwg:dealer-data), lwg:dealer-data) AS ?valid)
            BIND(lw:validate(?common, lwg:dealer-data, true) AS ?report)
            BIND(lw:shacl(?common, true) AS ?g) GRAPH ?g { ?shape a <http://www.w3.org/ns/shacl#NodeShape> }
        } GROUP BY ?valid ?report""")
    assert row["valid"].value == "true" and int(row["shapes"].value) > 3
    assert "work:poppies breaks deal:Watercolor SubClassOf deal:Painting" in row["report"].value


@pytest.mark.parametrize("track", oaei.LEAST_F1)
def test_it_scores_at_least_what_logmap_does(unpacked, track):
    assert oaei.score(oaei.pairs(unpacked("oaei"), track)).f1 >= oaei.LEAST_F1[track]


def test_a_repair_of_sanom_keeps_nearly_all_and_elk_finds_it_coherent(unpacked, tmp_path):
    require(DRIVER)
    (pair,) = oaei.pairs(unpacked("oaei"), "anatomy")
    given = Alignment.read(pair.submissions["SANOM"])
    kept = given.repair(pair.first, pair.second).cells
    assert 0.99 * len(given.cells) <= len(kept) < len(given.cells)
    assert oaei.is_coherent(pair, kept, oaei.JUDGES["anatomy"][1], tmp_path)
    assert not pair.reference.repair(pair.first, pair.second).dropped
