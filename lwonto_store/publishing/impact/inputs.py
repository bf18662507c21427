"""From what a caller names as uses to uses that are read. The content tells the kind of each."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import InputError, LwontoError, listing
from lwonto_store.files import formats
from lwonto_store.files.decoding import checked_text, read_bytes, to_utf8
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.parsing import DEFAULT_BASE, parse_content
from lwonto_store.files.sniffing import candidates, refuse_stand_ins
from lwonto_store.files.tables import read_pairs, read_term_file
from lwonto_store.integration.data import Data
from lwonto_store.namespaces import STANDARD_PREFIXES
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.operations.alignment import Alignment, sssom
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.publishing.impact.endpoint_use import EndpointUse
from lwonto_store.publishing.impact.sparql_use import SparqlUse
from lwonto_store.publishing.impact.table_use import AlignmentUse, TableUse
from lwonto_store.publishing.impact.triple_use import TripleUse
from lwonto_store.publishing.impact.use import Use
from lwonto_store.queries.tokens import QUERY_KEYWORDS, UPDATE_KEYWORDS
from lwonto_store.store.graph_names import DEFAULT, expand, short

_OF_SPARQL, _OF_TABLES = (".rq", ".ru", ".sparql"), (".txt", ".csv", ".tsv", ".terms")
_SPARQL = re.compile(
    rb"(?i)(?:\s|#[^\r\n]*+|PREFIX\s*[^\s:]*:\s*<[^<>]*>|BASE\s*<[^<>]*>)*+(?:%b)\b(?![:.-])[^{]{0,2000}[{<]"
    % "|".join(QUERY_KEYWORDS | UPDATE_KEYWORDS).encode()
)
_ALIGNMENT = re.compile(rb'<(?:\w+:)?entity1[\s>]|"(?:subject_id|mapping_set_id)"\s*:')
_LIKE_A_COMMENT = re.compile(rb"#(?<![^\s.;,]#)")
_UP_TO_A_COMMENT = re.compile(
    rb"""(?sx) (?: [^"'<\\\#]++ | <[^<>\s]*+> | \\. | ("{3}|'{3}|["']) (?:\\.|(?!\1).)*+ \1 | < )*+ \#"""
)
_NAMED_GRAPHS = {"nquads": ox.RdfFormat.N_QUADS, "trig": ox.RdfFormat.TRIG, "jsonld": ox.RdfFormat.JSON_LD}


class Given(NamedTuple):
    """A use that is yet to be read. `load` gives a file's bytes, a `Document` or a `Data`, and may raise."""

    name: str
    load: Callable[[], bytes | Document | Data]
    options: ReadOptions = ReadOptions()
    graph: str | None = None
    """For a stored graph its IRI, and for an endpoint that of the graph there."""
    path: str | None = None
    """The file, if it is one of this machine."""
    in_folder: str | None = None
    """For a file that was found in a folder, its path from there."""
    is_unasked: bool = False
    """True for a graph that is a use only because its store has it."""


def failure(given: Given, error: LwontoError) -> str:
    """Why a use could not be read, with its name."""
    return str(error) if given.name in str(error) else f"{given.name}: {error}"


def files_at(path: str, options: ReadOptions, warn: Callable[[str], None]) -> list[Given]:
    """A file; or the files in and below a folder whose extensions are those of uses, unless they are hidden."""

    def file(name: str, in_folder: str | None = None) -> Given:
        return Given(name, partial(read_bytes, name, name, options.max_bytes), options, path=name, in_folder=in_folder)

    if not os.path.isdir(path):
        return [file(path)]
    found, others = [], []
    for folder, inner, names in os.walk(path, onerror=lambda error: found.append(file(error.filename, ""))):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        for name in (os.path.join(folder, each) for each in sorted(names) if not each.startswith(".")):
            is_use = _extension(name) in (*_OF_SPARQL, *_OF_TABLES) or formats.by_extension(name)
            if is_use and not name.endswith("catalog-v001.xml") and (os.path.isfile(name) or not os.path.exists(name)):
                found.append(file(name, os.path.relpath(name, path)))
            else:
                others.append(name)
    if not found:
        raise InputError(f"the folder {path} has no query, table or file of RDF")
    if others:
        warn(f"passed over, since their names are not those of queries, tables or RDF: {listing(others)}")
    return found


def _extension(name: str) -> str:
    return os.path.splitext(name.lower().removesuffix(".gz"))[1]


def stored(name: str, export: Callable[[str], Document]) -> Given:
    """A stored graph, or a revision of one."""
    return Given(name, partial(export, name), graph=expand(name))


def all_stored(graphs: Iterable[str], export: Callable[[str], Document]) -> list[Given]:
    """The graphs of a store that have these IRIs, and its default graph if that has a triple."""
    listed = [*graphs, *([DEFAULT] if export(f"<{DEFAULT}>").ntriples else ())]
    return [Given(short(iri), partial(export, f"<{iri}>"), graph=iri, is_unasked=True) for iri in listed]


def as_given(uses: Any, warn: Callable[[str], None]) -> Iterator[Given]:
    """The uses that a caller in Python names: one or several, or a dictionary from names to texts or triples."""
    from lwonto_store.sparql.ontology_store import OntologyStore

    if isinstance(uses, Given):
        yield uses
    elif isinstance(uses, str | os.PathLike):
        yield from files_at(os.fspath(uses), ReadOptions(), warn)
    elif isinstance(uses, OntologyStore):
        yield from all_stored(uses.graph_store.view().graph_names(), uses.export)
    elif isinstance(uses, Mapping):
        yield from (Given(name, partial(_loaded, use)) for name, use in uses.items())
    elif isinstance(uses, Iterable) and not isinstance(uses, bytes | Document) and not hasattr(uses, "triples"):
        yield from (each for use in uses for each in as_given(use, warn))
    else:
        yield Given("the use", partial(_loaded, uses))


def _loaded(use: Any) -> bytes | Document | Data:
    if isinstance(use, str | bytes):
        return use.encode() if isinstance(use, str) else use
    return use.document() if isinstance(use, Ontology) else Data.read(use)


def read(given: Given, successors: Successors) -> Use:
    """Reads a use. Its names may be those of the old release."""
    name, content = given.name, given.load()
    if isinstance(content, Data) and not content.is_in_memory and content.revision is None:
        return EndpointUse(name, content, successors.changed)
    if not isinstance(content, bytes):
        return TripleUse(name, content if isinstance(content, Document) else content.document())
    options = given.options._replace(name=name, format=None, imports=False, graph=None)
    data, extension = to_utf8(content, name, options.encoding), _extension(name)
    syntax = formats.by_extension(name)
    refuse_stand_ins(data[:4096].lstrip(), name)
    if extension in _OF_SPARQL or (not syntax and _SPARQL.match(data)):
        prefixes = {**STANDARD_PREFIXES, **successors.new.prefixes, **successors.old.prefixes}
        return SparqlUse(name, checked_text(data, name), prefixes, content, options.encoding)
    is_sssom_table = not syntax and sssom.is_table(checked_text(data, name).replace("\r", "\n"))
    if is_sssom_table or (data.lstrip()[:1] in (b"<", b"{", b"[") and _ALIGNMENT.search(data, 0, 1 << 20)):
        # An SSSOM table may have its prefixes in a file beside it.
        alignment = Alignment.read(
            given.path if given.path and os.path.isfile(given.path) else content,
            options,
            prefixes=successors.old.prefixes,
        )
        use = AlignmentUse(name, "alignment", checked_text(data, name), content, options.encoding).find(alignment)
        ends = {end for cell in alignment.cells for end in (cell.first, cell.second)}
        if ends <= {each.term for each in use.mentions}:
            return use
    if extension in _OF_TABLES:
        return _table(name, content, data, options, successors)
    try:
        return _triples(name, content, data, options)
    except InputError:
        with suppress(LwontoError):
            if not syntax and (table := _table(name, content, data, options, successors)).places(successors.known):
                return table
        raise


def _table(name: str, content: bytes, data: bytes, options: ReadOptions, successors: Successors) -> Use:
    """A term file or a map of two columns. Of any other table, only CURIEs and IRIs count."""
    use = TableUse(name, "terms", checked_text(data, name), content, options.encoding)
    try:
        return use.find(set(read_term_file(content, options)), successors)
    except InputError:
        with suppress(InputError):
            names = {each.removeprefix("^") for pair in read_pairs(content, options) for each in pair}
            use.kind = "alignment"
            return use.find(names, successors)
        use.kind = "data"
        if not use.find((), successors).mentions:
            raise
        return use


def _triples(name: str, content: bytes, data: bytes, options: ReadOptions) -> Use:
    document = parse_content(content, name, options._replace(merge_graphs=True))
    hint = formats.by_extension(name)
    possible = candidates(data, name, hint and hint.name)
    syntax = hint.name if hint and hint.name in possible else possible[0]
    if syntax == "xml":
        syntax = (
            "owlxml"
            if re.search(rb"<(?:\w+:)?Ontology\b[^<>]*ontologyIRI|<(?:\w+:)?Prefix\s", data[:8192])
            or (hint and hint.name == "owlxml")
            else "rdfxml"
        )
    named: dict[bytes, bytes] = {}
    for each in (
        each for each in (syntax, *possible) if each in _NAMED_GRAPHS and _may_have_graphs(data, each, possible)
    ):
        if named := _by_graph(data, each, options.base or DEFAULT_BASE):
            document, syntax = document._replace(ntriples=named.pop(b"", b"")), each
            break
    use = TripleUse(name, document, syntax, named)
    use.dropping = _besides_triples(data, syntax)
    return use


def _besides_triples(data: bytes, syntax: str) -> str | None:
    if syntax == "jsonld":
        return "its context, its nesting and any key that is no RDF" if b'"@context"' in data else None
    if syntax in ("rdfxml", "owlxml"):
        return "its comments" if b"<!--" in data else None
    if syntax == "obo":
        return "its comments" if re.search(rb"(?m)^\s*!", data) else None
    # The first test spares most large files the second.
    return "its comments" if _LIKE_A_COMMENT.search(data) and _UP_TO_A_COMMENT.match(data) else None


def _may_have_graphs(data: bytes, syntax: str, possible: tuple[str, ...]) -> bool:
    return syntax == possible[0] if syntax == "nquads" else (b"{" if syntax == "trig" else b"@graph") in data


def _by_graph(data: bytes, syntax: str, base: str) -> dict[bytes, bytes]:
    """The triples of each graph, if the text is in this syntax and has a named graph."""
    graphs: dict[Any, list[ox.Triple]] = {}
    with suppress(SyntaxError):
        for quad in ox.parse(data, _NAMED_GRAPHS[syntax], base_iri=base, lenient=True):
            graphs.setdefault(quad.graph_name, []).append(quad.triple)
        if graphs.keys() - {ox.DefaultGraph()}:
            names = {graph: b"" if graph == ox.DefaultGraph() else str(graph).encode() for graph in graphs}
            return {names[graph]: Document.of(triples).ntriples for graph, triples in graphs.items()}
    return {}
