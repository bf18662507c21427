"""Reads an endpoint's reply to a query, in any of the formats that we ask for."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.files.nesting import json_integer
from lwonto_store.files.web import Response
from lwonto_store.integration.data.virtuoso_literals import TYPED_STRING, is_virtuoso
from lwonto_store.namespaces import XSD
from lwonto_store.ntriples.terms import Row, Term

RESULTS = "application/sparql-results+json, application/sparql-results+xml;q=0.5"
TSV = "text/tab-separated-values"


class Table(NamedTuple):
    """The result of one request: rows, or the answer to an ASK."""

    variables: Sequence[str]
    rows: list[Row]
    boolean: bool | None = None


def table_in(response: Response) -> Table:
    """The result that a response holds. Whatever else it holds raises one of Python's own errors."""
    body = response.body
    if response.headers.get("content-type", "").startswith(TSV):
        return _parsed(body, ox.QueryResultsFormat.TSV)
    if body.lstrip()[:1] != b"<":
        return _from_json(body, {XSD + "string": TYPED_STRING.value} if is_virtuoso(response) else {})
    if not body.rstrip().endswith(b"sparql>") or b"<!ENTITY" in body:
        raise ValueError("it is not a whole <sparql> element")
    return _parsed(body, ox.QueryResultsFormat.XML)


def label_of(node: ox.BlankNode) -> str:
    """The label that a reply in JSON gave to a blank node."""
    return re.sub(r"_([0-9a-f]+)_", lambda found: chr(int(found[1], 16)), node.value[1:])


def _parsed(body: bytes, syntax: ox.QueryResultsFormat) -> Table:
    result = ox.parse_query_results(body, syntax)
    if isinstance(result, ox.QueryBoolean):
        return Table((), [], bool(result))
    return Table([variable.value for variable in result.variables], list(map(tuple, result)))


def _from_json(body: bytes, datatypes: dict[str, str]) -> Table:
    result = json.loads(body, parse_int=json_integer)
    if isinstance(result.get("boolean"), bool):
        return Table((), [], result["boolean"])
    variables, bindings = result["head"]["vars"], result["results"]["bindings"]
    rows = [tuple(_term(row[name], datatypes) if name in row else None for name in variables) for row in bindings]
    return Table(variables, rows)


def _term(term: Any, datatypes: dict[str, str]) -> Term:
    # Oxigraph's own parser refuses Virtuoso's labels, such as nodeID://b1.
    kind, value = term["type"], term["value"]
    if kind == "uri":
        return ox.NamedNode(value)
    if kind == "bnode":
        return ox.BlankNode("b" + re.sub(r"[^A-Za-z0-9]", lambda found: f"_{ord(found[0]):x}_", value))
    if kind == "triple":
        return ox.Triple(*(_term(value[part], datatypes) for part in ("subject", "predicate", "object")))  # type: ignore[arg-type]
    if term.get("xml:lang"):
        return ox.Literal(value, language=term["xml:lang"])
    if "datatype" not in term:
        return ox.Literal(value)
    return ox.Literal(value, datatype=ox.NamedNode(datatypes.get(term["datatype"], term["datatype"])))
