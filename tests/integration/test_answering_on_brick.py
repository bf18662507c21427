"""A real building under two releases of Brick gives the rows that it gives once reasonable has materialised it."""

from collections import Counter

import pyoxigraph as ox
import pytest

from lwonto_store import Answering, Data, Ontology
from lwonto_store.files.read import read_document
from tests.peers import files

PREFIXES = {
    "brick": "https://brickschema.org/schema/Brick#",
    "tag": "https://brickschema.org/schema/BrickTag#",
    "soda": "https://brickschema.org/schema/1.0.2/building_example#",
}
QUERIES = [
    "SELECT ?x { ?x a brick:Point }",
    "SELECT ?x { ?x a brick:Temperature_Sensor }",
    "SELECT ?x { ?x a brick:Equipment MINUS { ?x a brick:VAV } }",
    "SELECT ?x ?y { ?x a brick:Location ; brick:isPartOf ?y }",
    "SELECT ?vav ?ahu { ?vav brick:isFedBy ?ahu . ?ahu a brick:AHU }",
    "SELECT ?x { soda:ahu_A1 brick:feeds+ ?x }",
    "SELECT ?point { ?point brick:isPointOf [ a brick:Terminal_Unit ] ; a brick:Setpoint }",
    "SELECT ?x (COUNT(?point) AS ?n) { ?x a brick:HVAC_Equipment OPTIONAL { ?x brick:hasPoint ?point } } GROUP BY ?x",
    "SELECT ?x { ?x a brick:VAV FILTER NOT EXISTS { ?x brick:hasPoint/a brick:Flow_Sensor } }",
    "SELECT ?tag { soda:ahu_A1 brick:hasTag ?tag }",
    "SELECT ?x { ?x brick:hasTag tag:Temperature, tag:Sensor }",
    "SELECT ?tag (COUNT(*) AS ?n) { ?tag brick:isTagOf ?x . ?x brick:isPointOf ?y } GROUP BY ?tag",
    'SELECT ?class { soda:ahu_A1 a ?class FILTER(isIRI(?class) && CONTAINS(STR(?class), "/Brick#")) }',
]


@pytest.mark.parametrize("release", ["1.2", "1.4"])
def test_soda_hall_gives_the_rows_of_reasonable(release, corpus, tmp_path):
    reasonable = pytest.importorskip("reasonable")
    files.require(brick := files.BRICK / f"{release}.ttl")
    building = read_document(corpus.parent / "cases" / "soda-hall.ttl.gz")
    (tmp_path / "all.ttl").write_bytes(read_document(brick).ntriples + building.ntriples)
    peer, store = reasonable.PyReasoner(), ox.Store()
    peer.load_file(str(tmp_path / "all.ttl"))
    links = (each for each in peer.reason() if all(term.n3().startswith("<") for term in each))
    store.extend(ox.Quad(*(ox.NamedNode(str(term)) for term in each)) for each in links)
    answering, data, with_rows = Answering(Ontology.read(brick)), Data.of(building), 0
    for query in QUERIES:
        answers = answering.query(query, data, prefixes=PREFIXES)
        assert Counter(answers) == Counter(map(tuple, store.query(query, prefixes=PREFIXES))), query
        assert answers.complete or release == "1.4", query  # That release has imports, which are not read here.
        with_rows += bool(answers)
    assert with_rows >= (12 if release == "1.2" else 9)  # Brick 1.4 gives its tags by SHACL rules, which neither reads.
