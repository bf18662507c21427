"""Sends the requests of the W3C's protocol cases to a real `lwonto serve` on loopback."""

import re
from http import HTTPStatus

import pyoxigraph as ox
import rdflib

from tests.conformance.sparql_cases import MF, comparable

HT = rdflib.Namespace("http://www.w3.org/2011/http#")
CNT = rdflib.Namespace("http://www.w3.org/2011/content#")
_STATUSES = {status.phrase.replace(" ", ""): str(status.value) for status in HTTPStatus}


def fault(suite, case, server):
    """What went wrong, or None."""
    server.update("DROP ALL").raise_for_status()
    for name, triples in suite.dataset(case.node).items():
        if triples:
            server.put(name.value, ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES)).raise_for_status()
    locations = {}
    for number, request in enumerate(case.node.value(MF.action).value(HT.requests).items(), 1):
        path = re.sub("^/gsp", "/store", re.sub("^/sparql/", "/sparql", request.value(HT.absolutePath)))
        for placeholder, location in locations.items():
            path = path.replace(placeholder, location)
        response = server.http.request(
            str(request.value(HT.methodName)), path, headers=_headers(request), content=_body(request)
        )
        expected = request.value(HT.resp)
        if found := _mismatch(expected, response):
            return f"request {number}: {found}"
        if placeholder := expected.value(MF.expectedLocation):
            locations[str(placeholder)] = response.headers["location"]
    return None


def _headers(message):
    listed = message.value(HT.headers)
    return {str(one.value(HT.fieldName)): str(one.value(HT.fieldValue)) for one in (listed.items() if listed else ())}


def _body(message):
    body = message.value(HT.body)
    return body and str(body.value(CNT.chars)).encode(body.value(CNT.characterEncoding))


def _mismatch(expected, response):
    names = [status.identifier.rpartition("#")[2] for status in expected.objects(MF.expectedStatus)]
    starts = tuple(_STATUSES.get(name) or name.removeprefix("StatusCode").rstrip("x") for name in names)
    if not str(response.status_code).startswith(starts):
        return f"the status is {response.status_code}, not {' or '.join(names)}: {response.text[:200]}"
    for name, value in _headers(expected).items():
        if response.headers.get(name) != value:
            return f"{name} is {response.headers.get(name)}, not {value}"
    form, boolean = expected.value(MF.expectedFormat), expected.value(MF.expectedBoolean)
    if form is not None and str(form) != _read(response)[0]:
        return f"the result is not {form}"
    if boolean is not None and _read(response) != ("boolean", boolean.toPython()):
        return f"the answer is not {boolean}"
    if (body := _body(expected)) and _read(response) != ("RDF", comparable(ox.parse(body, ox.RdfFormat.TURTLE))):
        return "the graph has other triples"
    return None


def _read(response):
    media_type = response.headers["content-type"]
    if not media_type.startswith("application/sparql-results"):
        return "RDF", comparable(ox.parse(response.content, ox.RdfFormat.from_media_type(media_type)))
    result = ox.parse_query_results(response.content, ox.QueryResultsFormat.from_media_type(media_type))
    return ("boolean", bool(result)) if isinstance(result, ox.QueryBoolean) else ("tabular", list(result))
