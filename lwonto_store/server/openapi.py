"""The OpenAPI document, made from the table of routes and the table of verbs."""

from __future__ import annotations

from typing import Any

from lwonto_store.files import formats
from lwonto_store.server.messages import FORM, JSON
from lwonto_store.server.routes import FEDERATION, ROUTES, Route
from lwonto_store.server.worker import browse_routes, edit_routes, negotiation, pub_routes
from lwonto_store.server.worker.history_routes import CHANGELOG
from lwonto_store.server.worker.verb_calls import is_taken
from lwonto_store.server.worker.verb_descriptions import offers
from lwonto_store.verbs import Verb, all_verbs

Schema = dict[str, Any]

_TEXT: Schema = {"type": "string"}
_TEXTS: Schema = {"type": "array", "items": _TEXT}
_FLAG: Schema = {"type": "boolean"}
_OPERAND: Schema = {"$ref": "#/components/schemas/Operand"}
_PREFIXES: Schema = {"type": "object", "additionalProperties": _TEXT}

PARAMETERS: dict[str, tuple[Schema, str]] = {
    "query": (_TEXT, "A SPARQL query"),
    "default-graph-uri": (_TEXTS, "The graphs that make up the default graph, in place of FROM"),
    "named-graph-uri": (_TEXTS, "The named graphs, in place of FROM NAMED"),
    "ontology": (_TEXT, "A stored ontology, so that the query also finds what follows under it"),
    "require_complete": (_FLAG, "Under an ontology or over sources: fail if answers may be missing"),
    "same_as": (_FLAG, "Under an ontology or over sources: follow owl:sameAs"),
    "sources": (_TEXT, "The text of a sources file, whose sources are the data"),
    "federation": (_TEXT, "A name that was given to `serve --sources NAME=FILE`"),
    "partial": (_FLAG, "Over sources: answer without a source that fails, and say so"),
    "provenance": (_FLAG, "Over sources: name the sources of each row"),
    "using-graph-uri": (_TEXTS, "For an update, in place of USING"),
    "using-named-graph-uri": (_TEXTS, "For an update, in place of USING NAMED"),
    "prefix": (_TEXTS, "A prefix to declare, as `ex: http://example.org/`"),
    "format": (_TEXT, "A format by name, in place of Accept or Content-Type"),
    "graph": (_TEXT, "A graph's IRI, or a word such as `foaf`"),
    "default": (_TEXT, "The default graph: in place of `graph`, or in a list of graphs too"),
    "revision": (_TEXT, "A revision's number, tag or hash"),
    "tag": (_TEXT, "A name for the revision"),
    "since": (_TEXT, "The tag after which the notes begin"),
    "map": (_TEXT, "A stored alignment of the terms that were renamed"),
    "term_namespaces": (_TEXTS, "Report only on the terms of this namespace or prefix"),
    "names": (_TEXT, "How terms are written: `curies`, `iris` or `labels`"),
    "reasoner": (_TEXT, "The layer of reasoning"),
    "keep": (_TEXT, "How many of the last revisions stay, beside the tagged ones"),
    "all": (_FLAG, "Erase the graph itself, with its whole history and its tags"),
    "move": (_FLAG, "Take the tag from the revision that has it"),
    "message": (_TEXT, "A note on the new revision"),
    "unversioned": (_FLAG, "Keep no history: for plain data"),
    "base": (_TEXT, "The IRI against which relative IRIs are resolved"),
    "lenient": (_FLAG, "Mend or skip bad IRIs and statements, and say which"),
    "encoding": (_TEXT, "The encoding of a file that is not UTF-8 and does not say so"),
    "input_graph": (_TEXT, "The graph to read from a file that has several, or `default`"),
    "merge_graphs": (_FLAG, "Read all the graphs of a file as one"),
    "imports": (_FLAG, "Follow owl:imports among the stored graphs"),
    "dropped": (_FLAG, "The graphs that were dropped and can be restored, in place of the present ones"),
    "iri": (_TEXT, "An ontology IRI or a version IRI"),
    "verb": (_TEXT, "The name of an operation or a question"),
    "name": (_TEXT, "A stored graph, as NAME for its latest release or as NAME@TAG"),
    "term": (_TEXT, "A term's local name"),
    "lang": (_TEXT, "The language of a page, in place of Accept-Language"),
    "page": (_TEXT, "The number of a page of the list of terms"),
    "notes": (_FLAG, "Give the release's notes as a page"),
    "timemap": (_FLAG, "List the releases with their times, as Memento's TimeMap"),
    "Accept-Datetime": (_TEXT, "The release that was the latest at this time"),
    "If-Match": (_TEXT, "Only if the graph still has this ETag"),
    "If-None-Match": (_TEXT, "Only if the graph does not have this ETag; with `*`, only if it does not exist"),
}
_FILE: Schema = {"type": "object", "required": ["text"], "properties": {"name": _TEXT, "text": _TEXT}}
_KINDS: dict[str, Schema] = {
    "flag": _FLAG,
    "integer": {"type": "integer"},
    "number": {"type": "number"},
    "text": _TEXT,
    "file": _TEXT,
    "history": _TEXT,
    "uses": {"type": "array", "items": {"anyOf": [_OPERAND, _FILE]}},
    "data": _OPERAND,
    "ontology": _OPERAND,
    "map": {"anyOf": [{"type": "array", "items": _TEXTS | {"minItems": 2, "maxItems": 2}}, _PREFIXES, _TEXT]},
}
_SCHEMAS: dict[str, Schema] = {
    "Operand": {
        "anyOf": [
            _TEXT | {"description": "A stored graph: NAME or NAME@revision"},
            {
                "type": "object",
                "description": "Content that is read and never stored",
                "required": ["document"],
                "properties": {"document": _TEXT, "format": _TEXT, "base": _TEXT, "name": _TEXT, "prefixes": _PREFIXES},
            },
            {
                "type": "object",
                "description": "The result of another operation, with its operands and parameters",
                "required": ["operation"],
                "properties": {"operation": _TEXT, "operands": {"type": "array", "items": _OPERAND}},
            },
            {
                "type": "object",
                "description": "A stored graph with changes that are not saved",
                "required": list(edit_routes.EDITED),
                "properties": edit_routes.EDITED,
            },
        ]
    },
    "Error": {"type": "object", "properties": {"error": _TEXT}},
}
_ERROR = {
    "description": "One message that names the cause",
    "content": {"text/plain": {"schema": _TEXT}, JSON: {"schema": {"$ref": "#/components/schemas/Error"}}},
}
_RESULTS = {
    **dict.fromkeys(("/sparql", FEDERATION), (*negotiation.BOOLEAN_OR_TABLE[:4], *negotiation.RDF[:4])),
    "/imports": negotiation.RDF[:7],
    "/changelog": CHANGELOG,
    "/pub": pub_routes.OFFERS[1:2],
    "/pub/{name}": pub_routes.OFFERS[:8],
    "/pub/{name}/{term}": pub_routes.OFFERS[:8],
}
_EXAMPLE = "SELECT ?graph (COUNT(*) AS ?triples) { GRAPH ?graph { ?s ?p ?o } } GROUP BY ?graph"


def document(version: str) -> dict[str, Any]:
    """The OpenAPI description of the server."""
    health = {"summary": "Liveness, and who may write", "tags": ["store"], "responses": {"200": _answer(JSON)}}
    paths: dict[str, dict[str, Any]] = {}
    for route in ROUTES:
        paths.setdefault(route.path, {})[route.method.lower()] = _of_route(route)
    paths |= {path: {"post": _of_verb(view) | {"tags": ["browse"]}} for path, view in browse_routes.VIEWS.items()}
    paths["/health"] = {"get": health}
    paths |= {f"/operations/{verb.name}": {"post": _of_forms(verb)} for verb in all_verbs()}
    return {
        "openapi": "3.1.0",
        "info": {"title": "lwonto-store", "version": version, "summary": "An ontology algebra inside a SPARQL store"},
        "tags": [{"name": name} for name in ("sparql", "store", "operations", "questions", "browse", "edits")],
        "paths": paths,
        "security": [{}, {"token": []}],
        "components": {"schemas": _SCHEMAS, "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
    }


def _answer(*media_types: str, description: str = "The result") -> dict[str, Any]:
    return {"description": description, "content": {media_type: {} for media_type in media_types}}


def _parameter(name: str) -> dict[str, Any]:
    schema, description = PARAMETERS[name]
    place = "path" if name in ("verb", "name", "term", "federation") else "header" if name[0].isupper() else "query"
    return {"name": name, "in": place, "required": place == "path", "description": description, "schema": schema}


def _of_route(route: Route) -> dict[str, Any]:
    section = "sparql" if route.path == FEDERATION else route.path.split("/")[1]
    results = negotiation.RDF[:7] if (route.method, section) == ("GET", "store") else _RESULTS.get(route.path, ())
    responses = {"200": _answer(*[offer.media_type for offer in results] or [JSON]), "4XX": _ERROR}
    described: dict[str, Any] = {
        "summary": route.summary,
        "tags": [section if section in ("sparql", "operations", "edits") else "store"],
        "parameters": list(map(_parameter, route.parameters)),
        "responses": responses,
    }
    if route.method == "DELETE":
        described["responses"] = {"204": {"description": "Dropped; its history stays"}, "4XX": _ERROR}
    elif route.method != "GET" and route.path == FEDERATION:
        form = {"type": "object", "properties": {"query": _TEXT}}
        described["requestBody"] = {"content": {"application/sparql-query": {"schema": _TEXT}, FORM: {"schema": form}}}
    elif route.method != "GET" and section == "sparql":
        responses["204"] = {"description": "The update was made"}
        content = {
            "application/sparql-query": {"schema": _TEXT, "example": _EXAMPLE},
            "application/sparql-update": {"schema": _TEXT},
            FORM: {"schema": {"type": "object", "properties": {"query": _TEXT, "update": _TEXT}}},
        }
        described["requestBody"] = {"content": content}
    elif route.method != "GET" and section == "store":
        responses["201"] = _answer(JSON, description="The graph is new")
        described["requestBody"] = {"content": {each.media_type: {"schema": _TEXT} for each in formats.FORMATS}}
    elif route.method != "GET" and section == "operations":
        described["requestBody"] = {"content": {JSON: {"schema": {"type": "object"}}}}
    elif section == "edits":
        schema = {"type": "object", "required": ["graph"], "properties": edit_routes.BODIES[route.path]}
        described["requestBody"] = {"required": True, "content": {JSON: {"schema": schema}}}
    return described


def _of_forms(verb: Verb) -> dict[str, Any]:
    """A verb whose call with a map differs takes either body."""
    plain = _of_verb(verb)
    if verb.with_map is None:
        return plain
    with_map = _of_verb(verb.with_map)
    body, other = (each["requestBody"]["content"][JSON] for each in (plain, with_map))
    body["schema"] = {"anyOf": [body["schema"], other["schema"]]}
    return plain | {"description": f"With a map: {verb.with_map.summary}", "responses": with_map["responses"]}


def _of_verb(verb: Verb) -> dict[str, Any]:
    count = {"minItems": len(verb.operands)} | ({} if verb.variadic else {"maxItems": len(verb.operands)})
    properties: dict[str, Schema] = {"operands": {"type": "array", "items": _OPERAND, **count}}
    example: dict[str, Any] = {"operands": [name.lstrip("-") for name in verb.operands]}
    for parameter in verb.parameters:
        if is_taken(parameter):
            choices = {"enum": list(parameter.choices)} if parameter.choices else {}
            description = {"description": parameter.description}
            properties[parameter.name] = _KINDS.get(parameter.kind, _TEXTS) | choices | description
        if parameter.required or parameter.name == "terms":
            example[parameter.name] = [] if properties[parameter.name].get("type") != "string" else ""
    names = list(dict.fromkeys(offer.format for offer in offers(verb)))
    properties |= {"prefixes": _PREFIXES, "format": _TEXT | {"enum": names}}
    responses = {"200": _answer(*dict.fromkeys(offer.media_type for offer in offers(verb))), "4XX": _ERROR}
    if "turtle" in names:
        properties["into"] = _TEXT | {"description": "Store the result as this graph"}
        properties |= {name: PARAMETERS[name][0] for name in ("tag", "message", "unversioned")}
        responses["201"] = _answer(JSON, description="The result was stored")
    required = ["operands"] if verb.operands else []
    required += [each.name for each in verb.parameters if each.required]
    schema = {"type": "object", "required": required, "properties": properties}
    return {
        "summary": verb.summary[0].upper() + verb.summary[1:],
        "tags": ["questions" if verb.is_question else "operations"],
        "requestBody": {"required": True, "content": {JSON: {"schema": schema, "example": example}}},
        "responses": responses,
    }
