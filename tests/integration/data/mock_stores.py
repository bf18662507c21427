"""Mocks of six stores, each with the habits that its source or manual shows. Oxigraph evaluates their queries."""

import json
import re
from urllib.parse import parse_qs, urlsplit

import pyoxigraph as ox

DEFAULT = ox.DefaultGraph()
FORM, UPDATE = "application/x-www-form-urlencoded", "application/sparql-update"
INFERRED = ox.Triple(*map(ox.NamedNode, ("urn:a:inferred", "urn:a:p", "urn:a:o")))


class Request:
    def __init__(self, raw, charset):
        self.method, self.body, self.headers = raw.command, raw.body, raw.headers
        self.path, self.query = urlsplit(raw.path)[2:4]
        self.type, _, rest = raw.headers.get("Content-Type", "").partition(";")
        self.charset = "utf-8" if "utf-8" in rest else charset
        form = raw.body.decode() if self.type == FORM else ""
        fields = parse_qs(self.query, keep_blank_values=True) | parse_qs(form, encoding=self.charset)
        self.fields = {name: values[0] for name, values in fields.items()}


class Mock:
    """What the W3C's protocols say. `writes` lists the writes that were tried, taken or not."""

    headers = {}
    charset = "utf-8"
    merges_graphs = False
    default = DEFAULT

    def __init__(self):
        self.store, self.writes, self.refusal = ox.Store(), [], None

    def __call__(self, raw):
        request = Request(raw, self.charset)
        if request.method == "PUT" or request.type == UPDATE:
            self.writes.append(request.method)
            if self.refusal and len(self.writes) == 1:
                return self.refusal, self.headers, b"refused"
        status, media_type, body = self.route(request)
        return status, {"Content-Type": media_type, **self.headers}, body

    def fill(self, graph, ntriples):
        self.store.load(ntriples, ox.RdfFormat.TURTLE, to_graph=ox.NamedNode(graph) if graph else self.default)

    def contents(self):
        graphs = {}
        for quad in self.store:
            name = None if quad.graph_name == self.default else quad.graph_name.value
            graphs.setdefault(name, set()).add(f"{quad.triple} .")
        return graphs

    def error(self, status, text="no"):
        return status, "text/plain", text.encode()

    def query(self, request):
        if "query" not in request.fields:
            return self.error(415 if request.method == "POST" else 400)
        graph = request.fields.get("default-graph-uri")
        options = {"default_graph": ox.NamedNode(graph)} if graph else {}
        result = self.store.query(
            request.fields["query"], use_default_graph_as_union=self.merges_graphs and not graph, **options
        )
        return 200, "application/sparql-results+json", result.serialize(format=ox.QueryResultsFormat.JSON)

    def update(self, request):
        if request.type != UPDATE:
            return self.error(415)
        text = request.body.decode(request.charset)
        if self.default != DEFAULT:
            text = text.replace("DROP SILENT DEFAULT", f"DROP SILENT GRAPH {self.default}")
        self.store.update(text)
        if self.default != DEFAULT:
            self.store.update(f"ADD DEFAULT TO {self.default} ; CLEAR DEFAULT")
        return 204, "text/plain", b""

    def turtle(self, graph, more=()):
        triples = [quad.triple for quad in self.store.quads_for_pattern(None, None, None, graph)]
        return 200, "text/turtle", ox.serialize([*triples, *more], format=ox.RdfFormat.N_TRIPLES)

    def put(self, graph, request):
        if graph is None:
            self.store.clear()
        else:
            self.store.clear_graph(graph)
        self.store.load(request.body, ox.RdfFormat.TURTLE, to_graph=graph or self.default)
        return 204, "text/plain", b""

    def graph_store(self, request, absent=404):
        if request.method == "POST" or not request.fields.keys() & {"graph", "default"}:
            return self.error(400)
        graph = ox.NamedNode(request.fields["graph"]) if "graph" in request.fields else self.default
        if request.method == "PUT":
            return self.put(graph, request)
        if absent == 404 and graph != self.default and not self.store.contains_named_graph(graph):
            return self.error(404)
        return self.turtle(graph)


class Fuseki(Mock):
    """Each service of a dataset does one thing, and the dataset's own URL does all."""

    headers = {"Fuseki-Request-Id": "1"}

    def route(self, request):
        service = request.path.removeprefix("/ds")
        if service == "/data" or (not service and request.fields.keys() & {"graph", "default"}):
            return self.graph_store(request)
        if service == "/update" or (not service and request.type == UPDATE):
            return self.update(request)
        return self.query(request) if service in ("", "/query", "/sparql") else self.error(404)


class Rdf4j(Mock):
    """After StatementsController and GraphController: at /statements only `context` chooses a graph."""

    charset, merges_graphs, inferred = "latin-1", True, ()
    statements = "/repositories/r/statements"

    def route(self, request):
        if request.path == "/repositories/r":
            return self.query(request)
        if request.path == "/repositories/r/rdf-graphs/service":
            if request.method == "GET" and request.query == "default":
                return self.turtle(DEFAULT, self.inferred)
            return self.graph_store(request, absent=200)
        if request.path != self.statements:
            return self.error(404)
        if request.method == "POST":
            return self.update(request)
        context = request.fields.get("context")
        if context not in (None, "null") and not re.fullmatch("<.*>", context):
            return self.error(400)
        graph = context and (DEFAULT if context == "null" else ox.NamedNode(context[1:-1]))
        if request.method == "PUT":
            return self.put(graph, request)
        infers = request.fields.get("infer") != "false" and graph in (None, DEFAULT)
        return self.turtle(graph, self.inferred if infers else ())


class GraphDb(Rdf4j):
    """RDF4J's protocol, with inferred statements in the default graph."""

    inferred = (INFERRED,)


class Blazegraph(Mock):
    """After RESTServlet and AST2BOpUpdate: one URL, no Graph Store Protocol, and a name for the default graph."""

    charset, merges_graphs = "latin-1", True
    default = ox.NamedNode("http://www.bigdata.com/rdf#nullGraph")

    def route(self, request):
        if request.type == UPDATE:
            self.update(request)
            return 200, "text/html", b"<html><body><p>COMMIT: mutationCount=1</p></body></html>"
        if request.method == "GET" and "query" not in request.fields:
            return 200, "text/turtle", b"[] a <http://www.w3.org/ns/sparql-service-description#Service> ."
        return self.query(request)


class BlazegraphOfTriples(Blazegraph):
    """A namespace without named graphs. The mock assumes the worst: that a graph's name is ignored in an update."""

    default = DEFAULT

    def query(self, request):
        request.fields.pop("default-graph-uri", None)
        return self.error(400, "triples mode") if "GRAPH" in request.fields.get("query", "") else super().query(request)

    def update(self, request):
        if b"DROP SILENT GRAPH" in request.body:
            self.store.clear()
        return super().update(request)


class QLever(Mock):
    """After SparqlProtocol.cpp: one URL, a token for writes, and no parameters in the URL of a form."""

    merges_graphs = True
    default = ox.NamedNode("http://qlever.cs.uni-freiburg.de/builtin-functions/default-graph")

    def route(self, request):
        if request.type == FORM:
            return self.error(400) if request.query else self.query(request)
        if request.method != "GET" and request.fields.get("access-token") != "key":
            return self.error(403)
        return self.update(request) if request.type == UPDATE else self.graph_store(request, absent=200)


class Virtuoso(Mock):
    """Results show six digits of a double. This one also forbids its built-in functions."""

    headers, merges_graphs = {"Server": "Virtuoso/07.20"}, True

    def route(self, request):
        if request.path.startswith("/sparql-graph-crud"):
            return self.graph_store(request)
        if "bif:" in request.fields.get("query", ""):
            return self.error(500, "no permission")
        status, media_type, body = self.query(request)
        if status != 200:
            return status, media_type, body
        result = json.loads(body)
        for row in result.get("results", {}).get("bindings", ()):
            for term in row.values():
                if term.get("datatype", "").endswith("#double"):
                    term["value"] = f"{float(term['value']):g}"
        return status, media_type, json.dumps(result).encode()
