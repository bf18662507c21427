"""A result that the server cuts short comes back whole, or the query fails. The server gives four rows in a reply."""

import json
import re
from itertools import count
from urllib.parse import parse_qs

import pyoxigraph as ox
import pytest

from lwonto_store import Answering, Data, Ontology
from lwonto_store.errors import RemoteError
from tests.integration.data.servers import scripted

PROLOGUE = "PREFIX : <urn:a:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n"
TRIPLES = PROLOGUE + "".join(f':cat{n} a :Cat ; :legs 4 ; :age {n % 6} . [] :tag "{n}" .' for n in range(11))
PETS = Answering(Ontology.read(f"{PROLOGUE} :Cat rdfs:subClassOf :Pet .".encode()))
_OUTERMOST_ORDER = re.compile(r"ORDER BY[^{}]*$")


def cutting(*, keeps_order=True, keeps_labels=True):
    """As SPARQL allows, rows come in a new order in each reply unless the outermost query sorts them."""
    store, replies = ox.Store(), count()
    store.load(TRIPLES, ox.RdfFormat.TURTLE)

    def answer(request):
        query = parse_qs(request.body.decode())["query"][0]
        page = re.search(r" LIMIT (\d+) OFFSET (\d+)$", query)
        whole = query[: page.start()] if page else query
        result = json.loads(store.query(whole).serialize(format=ox.QueryResultsFormat.JSON))
        if rows := result.get("results", {}).get("bindings"):
            turn = 0 if keeps_order and _OUTERMOST_ORDER.search(whole) else next(replies) % len(rows)
            size, start = map(int, page.groups()) if page else (4, 0)
            rows[:] = (rows[turn:] + rows[:turn])[start : start + min(size, 4)]
            labels = {}
            for term in (term for row in rows for term in row.values() if term["type"] == "bnode" and not keeps_labels):
                term["value"] = labels.setdefault(term["value"], f"b{len(labels)}")
        return 200, {"Content-Type": "application/sparql-results+json"}, json.dumps(result).encode()

    return scripted(answer)


def rows(query, data):
    return sorted(re.sub(r"_:\w+", "_:", " ".join(map(str, row))) for row in PETS.query(query, data))


@pytest.mark.parametrize(
    "query",
    [
        "SELECT ?x { ?x a :Pet }",
        "SELECT (COUNT(*) AS ?n) { ?x a :Pet }",
        "SELECT ?legs { ?x :legs ?legs }",
        "SELECT ?age { ?x a :Pet ; :age ?age }",
        "SELECT ?x ?tag { ?x a :Pet OPTIONAL { ?x :tag ?tag } }",
        "CONSTRUCT { ?b :name ?tag } { ?b :tag ?tag }",
    ],
)
def test_pages_give_every_row_with_its_duplicates_although_a_sub_query_loses_its_order(query):
    with cutting() as url:
        assert rows(query, Data.endpoint(url)) == rows(query, TRIPLES.encode()) != []


def test_blank_nodes_stay_apart_across_pages():
    with cutting() as url:
        assert len({row["b"] for row in PETS.query("SELECT ?b { ?b :tag ?tag }", Data.endpoint(url))}) == 11


@pytest.mark.parametrize(
    ("server", "query", "message"),
    [
        ({"keeps_order": False}, "SELECT ?x { ?x a :Pet }", "paging gave"),
        ({"keeps_labels": False}, "CONSTRUCT { ?b :name ?tag } { ?b :tag ?tag }", "blank nodes cannot be joined"),
        ({}, "SELECT ?x { ?x a :Pet ; :age ?age } ORDER BY ?age", "would not keep their order"),
    ],
)
def test_a_query_fails_if_its_pages_cannot_be_right(server, query, message):
    with cutting(**server) as url, pytest.raises(RemoteError, match=message):
        PETS.query(query, Data.endpoint(url))
