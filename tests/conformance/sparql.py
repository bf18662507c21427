"""Runs the W3C's SPARQL 1.1 suites: on bare pyoxigraph, on our store, and on ours with a call added to each pattern."""

import re
import tempfile
from pathlib import Path

import pyoxigraph as ox

from lwonto_store import OntologyStore
from lwonto_store.errors import InputError, LwontoError, RemoteError, UnknownGraphError
from lwonto_store.ntriples.document import Document
from lwonto_store.queries.tokens import tokenize
from tests.conformance import sparql_protocol
from tests.conformance.known import known_failures, settle
from tests.conformance.sparql_cases import MF, QT, UT, Suite, comparable, quads_of
from tests.conformance.tally import Tally
from tests.server.running import Server

ARCHIVE = "sparql11.tar.xz"
LANGUAGE = {"query": "manifest-sparql11-query.ttl", "update": "manifest-sparql11-update.ttl"}
PROTOCOLS = {"protocol": "protocol/manifest.ttl", "graph store": "graph-store-protocol/manifest-indirect.ttl"}

_RS = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"
_BELOW = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"
_CHAIN = f"<urn:x:A> {_BELOW} <urn:x:B> .\n<urn:x:B> {_BELOW} <urn:x:C> .\n"
_ADDED = "addedByTheRunner"
_CALL = f"""BIND(<urn:lwonto:closure>(<urn:lwonto:revision>(<urn:x:chain>, 1)) AS ?{_ADDED})
    GRAPH ?{_ADDED} {{ <urn:x:A> {_BELOW} <urn:x:C> }}"""
"""It has one solution, and only if the graph was derived. So it changes no answer, unless that graph shows through."""


def _offline(text):
    """In a request that fetches, every IRI loses its scheme and host, so that nothing can be reached."""
    return re.sub(r"<\w+://", "<suite:/", text) if re.search(r"(?i)\b(LOAD|SERVICE)\b", text) else text


class Bare:
    def __init__(self, graphs):
        self.store = ox.Store()
        self.store.extend(quads_of(graphs))
        for name in graphs:
            self.store.add_graph(name)

    def run(self, verb, text, base):
        return getattr(self.store, verb)(_offline(text), base_iri=base)

    def parses(self, verb, text, base):
        try:
            self.run(verb, text, base)
        except (SyntaxError, RuntimeError, OSError) as error:
            return not isinstance(error, SyntaxError)
        return True

    def contents(self):
        return [list(self.store)]


class Ours:
    def __init__(self, graphs):
        self.store = OntologyStore()
        for name, triples in graphs.items():
            self.store.save(Document.of(triples), name)

    def run(self, verb, text, base):
        return getattr(self.store, verb)(_offline(text), base=base)

    def parses(self, verb, text, base):
        try:
            self.run(verb, text, base)
        except (RemoteError, UnknownGraphError):
            return True
        except InputError as error:
            return bool(re.search("unknown function|already exists|can be loaded", str(error)))
        return True

    def contents(self):
        """The graphs as queries see them, and as they are stored."""
        names = [ox.DefaultGraph(), *map(ox.NamedNode, self.store.graph_store.view().graph_names())]
        stored = {name: self._exported(name) for name in names}
        return [list(self.store.graph_store.index), quads_of(stored)]

    def _exported(self, name):
        text = self.store.export(name).ntriples
        return [quad.triple for quad in ox.parse(text, ox.RdfFormat.N_TRIPLES, rename_blank_nodes=True)]


class OursWithACall(Ours):
    def __init__(self, graphs):
        super().__init__(graphs)
        # The operand is a past revision, so that the dataset has no graph that the case does not expect.
        self.store.save(Document(_CHAIN.encode(), {}), "urn:x:chain")
        self.store.drop("urn:x:chain")

    def run(self, verb, text, base):
        return super().run(verb, with_a_call(text), base)

    def parses(self, verb, text, base):
        return Ours({}).parses(verb, text, base) and super().parses(verb, text, base)


def with_a_call(text):
    """The query or update, with a call that derives a graph joined to each outermost pattern."""
    tokens = tokenize(text, lambda _: False, 100)
    kinds = [token.kind for token in tokens]
    groups = [at for at, kind in enumerate(kinds) if kind == "{"]
    if {"INSERT", "DELETE"} & set(kinds):
        patterns = [at for at in groups if kinds[at - 1] == "WHERE"]
    else:
        end = kinds.index("VALUES") if "VALUES" in kinds else len(kinds)
        patterns = [at for at in groups if at < end and kinds[at - 1] not in ("CONSTRUCT", "EXISTS")][:1]
    for at in reversed(patterns):
        start, end = tokens[at].start, tokens[at].end
        pattern, head = text[start:end], text[:start]
        short = next((one for one in reversed(range(at)) if kinds[one] in ("{", "CONSTRUCT", "DELETE")), None)
        if short is not None and kinds[short] != "{":  # CONSTRUCT WHERE and DELETE WHERE take only triples.
            head = f"{head[: tokens[short].end]} {pattern} {head[tokens[short].end :]}"
        text = f"{head}{{ {pattern} {_CALL} }}{text[end:]}"
    return text


def fault(suite, case, engine):
    """What went wrong, or None."""
    action = case.node.value(MF.action)
    file = action.value(QT.query) or action.value(UT.request) or action
    text, base = suite.content(file).decode(), str(file.identifier)
    verb = "update" if base.endswith(".ru") else "query"
    if "Syntax" in case.kind:
        accepted = engine({}).parses(verb, text, base)
        return (
            None if accepted == case.kind.startswith("Positive") else f"it is {'accepted' if accepted else 'refused'}"
        )
    store, expected = engine(suite.dataset(action)), case.node.value(MF.result)
    try:
        result = store.run(verb, text, base)
        if verb == "update":
            wanted = comparable(quads_of(suite.dataset(expected)))
            return None if all(comparable(each) == wanted for each in store.contents()) else "the graphs differ"
        ordered = any(token.kind == "ORDER" for token in tokenize(text, lambda _: False, 100))
        return (
            None
            if comparable_answer(result, ordered) == expected_answer(suite, expected, ordered)
            else "the answer differs"
        )
    except (LwontoError, SyntaxError, RuntimeError, OSError) as error:
        return f"{type(error).__name__}: {error}"


def expected_answer(suite, file, ordered):
    iri = str(file.identifier)
    if not iri.endswith(".ttl"):
        syntax = ox.QueryResultsFormat.from_extension(iri.rpartition(".")[2])
        return comparable_answer(ox.parse_query_results(suite.content(file), syntax), ordered)
    graph = ox.Store()
    graph.extend(ox.Quad(*triple) for triple in suite.triples(iri))
    if not graph.query(f"ASK {{ [] a <{_RS}ResultSet> }}"):
        return comparable(graph)
    rows = {}
    cells = "SELECT * { [] :solution ?row OPTIONAL { ?row :binding [ :variable ?name ; :value ?value ] } }"
    for cell in graph.query(cells, prefixes={"": _RS}):
        rows.setdefault(cell["row"], {}).update({cell["name"].value: cell["value"]} if cell["name"] else {})
    return _table(rows.values(), ordered)


def comparable_answer(result, ordered):
    if isinstance(result, ox.QueryBoolean):
        return bool(result)
    if isinstance(result, ox.QueryTriples):
        return comparable([ox.Quad(*triple) for triple in result])
    names = [variable.value for variable in result.variables if variable.value != _ADDED]
    return _table([{name: row[name] for name in names if row[name] is not None} for row in result], ordered)


def _table(rows, ordered):
    """The rows as a graph, so that two tables are compared up to the labels of their blank nodes."""
    quads = []
    for number, row in enumerate(rows):
        node = ox.BlankNode()
        quads.append(ox.Quad(node, ox.NamedNode("urn:row"), ox.Literal(number if ordered else 0)))
        quads += [ox.Quad(node, ox.NamedNode(f"urn:variable:{name}"), value) for name, value in row.items()]
    return comparable(quads)


def language_tally(suite, title, cases, known):
    """A case that bare pyoxigraph passes must pass here too, even if it is on the list."""
    tally, faults = Tally(f"SPARQL 1.1 {title}"), {}
    for case in cases:
        bare, plain, called = found = [fault(suite, case, engine) for engine in (Bare, Ours, OursWithACall)]
        tally.counts["cases"] += 1
        for label, one in zip(("by bare pyoxigraph", "by us", "by us with a call added"), found, strict=True):
            tally.counts[f"passed {label}"] += one is None
        faults[case.name] = plain or (called and f"with a call added, {called}")
        if bare is None and faults[case.name] and case.name in known:
            tally.disagreements.append(f"{case.name} may not be a known failure, since bare pyoxigraph passes it")
    return settle(tally, faults, known)


def protocol_tally(suite, title, server, known):
    tally = Tally(f"SPARQL 1.1 {title}")
    faults = {case.name: sparql_protocol.fault(suite, case, server) for case in suite.cases(PROTOCOLS[title])}
    tally.counts.update({"cases": len(faults), "passed by us": list(faults.values()).count(None)})
    return settle(tally, faults, known)


def tallies(archive):
    suite, known = Suite(archive), known_failures("sparql")
    for title, manifest in LANGUAGE.items():
        yield language_tally(suite, title, suite.cases(manifest), known)
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        for title in PROTOCOLS:
            yield protocol_tally(suite, title, server, known)
