"""The command rewrite, and `query` under an ontology or on data that is not the whole store."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from lwonto_store.cli import output, terminal
from lwonto_store.cli.backend import FileOrGraph
from lwonto_store.cli.inputs import Inputs, add_reading_options, files_or_graphs, is_file, opened, prefixes
from lwonto_store.errors import InputError, counted
from lwonto_store.namespaces import STANDARD_PREFIXES
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.integration.answering.answering import Answering
    from lwonto_store.integration.data import Data
    from lwonto_store.integration.federation.asking import SourceRequest
    from lwonto_store.integration.sources import Sources
    from lwonto_store.reasoning.answers import Standing

_NEED_AN_ONTOLOGY = ("reasoner", "require_complete", "same_as")
_NEED_SOURCES = ("partial", "provenance", "explain")
_CHOOSE_DATA = ("ontology", "data", "endpoint", "graph", "timeout", "sources", *_NEED_SOURCES, *_NEED_AN_ONTOLOGY)
_MOST_SHOWN = 600
"""How many characters of a request --explain prints."""
Serialize = Callable[[Any, Mapping[str, str]], bytes]


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the arguments of rewrite."""
    parser.add_argument("text", nargs="?", metavar="TEXT", help="the SPARQL, its file, or - for standard input")
    parser.add_argument("--file", metavar="FILE", help="read the SPARQL from this file")
    parser.add_argument("--format", choices=("text", "json"), help="by default text")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file, in the format of its extension")
    add_ontology_options(parser, runs=False)


def add_ontology_options(parser: ArgumentParser, *, runs: bool = True) -> None:
    """Adds the options that put a query under an ontology, and those for reading its file."""
    group = parser.add_argument_group("under an ontology")
    what = "also find what follows under this ontology: a file or a stored graph"
    group.add_argument("--ontology", metavar="OPERAND", help=what)
    group.add_argument("--reasoner", help="the layer whose hierarchy of classes is used too, such as el")
    group.add_argument("--require-complete", action="store_true", help="exit with 3 if answers may be missing")
    group.add_argument("--sources", metavar="FILE", help="a TOML file that lists several sources of data")
    group.add_argument("--timeout", type=float, help="the seconds for one request to an endpoint; 120 by default")
    if runs:
        what = "take as one the names that owl:sameAs, a key or a functional property makes equal"
        group.add_argument("--same-as", action="store_true", help=what)
        group.add_argument("--partial", action="store_true", help="leave out a source that fails, with a warning")
        group.add_argument("--provenance", action="store_true", help="add a column with the sources of each row")
        group.add_argument("--explain", action="store_true", help="also print each request that a source was sent")
        group.add_argument("--data", metavar="OPERAND", help="a file or a stored graph; by default the whole store")
        group.add_argument("--endpoint", metavar="URL", help="in place of --data, the SPARQL endpoint that holds it")
        group.add_argument("--graph", metavar="IRI", help="the graph at the endpoint; by default its default graph")
    add_reading_options(parser)


def is_on_data(arguments: Namespace) -> bool:
    """Whether a query has one of these options, and so is for `answer`."""
    return any(getattr(arguments, name) not in (None, False) for name in _CHOOSE_DATA)


def run(arguments: Namespace) -> int:
    """Runs rewrite, and gives its exit status."""
    inputs = Inputs(arguments)
    text, sources = _text(arguments, inputs), _sources(arguments, inputs)
    answering = _answering(arguments, inputs, sources)
    if sources is not None:
        rewriting = sources.rewrite(text, answering, prefixes=prefixes(arguments))
    elif answering is None:
        raise InputError("rewrite needs --ontology or --sources")
    elif arguments.timeout is not None:
        raise InputError("--timeout needs --sources")
    else:
        rewriting = answering.rewrite(text, prefixes=prefixes(arguments))
    for warning in rewriting.warnings:
        terminal.warn(warning)
    format = arguments.format or output.format_of(arguments.output, ("text", "json"))
    terminal.deliver(rewriting.render(format).encode(), arguments.output)
    return _status(arguments, rewriting.standing)


def answer(arguments: Namespace, serialize: Serialize) -> int:
    """Runs a query under an ontology or on chosen data, and gives its exit status."""
    from lwonto_store.integration.answering.answering import on_graph
    from lwonto_store.queries.parser import parse
    from lwonto_store.reasoning.answering.datasets import Dataset, Graphs, OneGraph

    inputs = Inputs(arguments)
    text, sources = _text(arguments, inputs), _sources(arguments, inputs)
    answering = _answering(arguments, inputs, sources)
    if sources is not None:
        return _answer_from_sources(arguments, sources, answering, text, serialize)
    _refuse(arguments, _NEED_SOURCES, "--sources")
    _refuse(arguments, () if answering else _NEED_AN_ONTOLOGY, "--ontology")
    data, graph = _data(arguments, inputs)
    warnings: list[str] = []
    with files_or_graphs([FileOrGraph(arguments.data or "")]), opened(arguments) as backend, step("Running the query"):
        known = {**STANDARD_PREFIXES, **(backend.prefixes() if data is None else data.prefixes)}
        known |= {**(answering.ontology.prefixes if answering else {}), **prefixes(arguments)}
        query = on_graph(parse(text, known), graph)
        dataset: Dataset
        if data is None:
            dataset = Graphs(lambda text: backend.query(text, {}, warnings.append), skipped=backend.skipped())
        else:
            dataset = answering.dataset(data, query) if answering else OneGraph(data)
        if answering:
            warnings += answering.warnings_for(query)
            results, standing, _ = answering.run(query, dataset)
        else:
            results, gaps = dataset.run(query)
            warnings += gaps
        content = serialize(results, known)
    terminal.deliver(content, arguments.output)
    for warning in dict.fromkeys([*warnings, *(data.warnings if data else ())]):
        terminal.warn(warning)
    return _status(arguments, standing) if answering else 0


def _refuse(arguments: Namespace, names: Sequence[str], needed: str) -> None:
    for name in names:
        if getattr(arguments, name):
            raise InputError(f"--{name.replace('_', '-')} needs {needed}")


def _answer_from_sources(
    arguments: Namespace, sources: Sources, answering: Answering | None, text: str, serialize: Serialize
) -> int:
    from lwonto_store.integration.federation.federation import Options
    from lwonto_store.queries.parser import parse

    known = sources.prefixes(answering.ontology if answering else None, prefixes(arguments))
    requests: list[SourceRequest] = []
    query, options = parse(text, known), Options(arguments.partial, arguments.provenance, requests.append)
    try:
        outcome = sources.run(query, answering, options)
        terminal.deliver(serialize(outcome.results, known), arguments.output)
    finally:
        if arguments.explain:
            terminal.tell(_explained(requests))
    for warning in outcome.warnings:
        terminal.warn(warning)
    return _status(arguments, outcome.standing)


def _explained(requests: Sequence[SourceRequest]) -> str:
    def amounts(some: Sequence[SourceRequest]) -> str:
        rows, size = sum(each.rows for each in some), sum(each.bytes for each in some)
        return f"{counted(rows, 'row')}, {counted(size, 'byte')}, {sum(each.seconds for each in some):.3f} s"

    lines: list[str] = []
    for number, request in enumerate(requests, 1):
        query = " ".join(request.query.split())
        shown = query if len(query) <= _MOST_SHOWN else f"{query[: _MOST_SHOWN // 2]} … {query[-_MOST_SHOWN // 2 :]}"
        lines += f"request {number} to {request.source}: {amounts([request])}", f"    {shown}"
    return "\n".join([*lines, f"in all, {counted(len(requests), 'request')}: {amounts(requests)}"])


def _sources(arguments: Namespace, inputs: Inputs) -> Sources | None:
    if arguments.sources is None:
        return None
    from lwonto_store.integration.data.source import DEFAULT_TIMEOUT, Data
    from lwonto_store.integration.sources import Sources

    for name in ("data", "endpoint", "graph"):
        if getattr(arguments, name, None) is not None:
            raise InputError(f"--sources takes the place of --{name}; put that in the sources file")

    def stored(name: str) -> Data:
        return Data.of(inputs.triples(FileOrGraph(name)))

    timeout = DEFAULT_TIMEOUT if arguments.timeout is None else arguments.timeout
    return Sources.read(arguments.sources, stored, timeout=timeout)


def _text(arguments: Namespace, inputs: Inputs) -> str:
    if (arguments.text is None) == (arguments.file is None):
        raise InputError("give the query as TEXT, as - for standard input, or with --file, but in only one way")
    text: str | None = arguments.text
    if text is None or text == "-" or is_file(text):
        return inputs.text(text or arguments.file)
    if text.endswith((".rq", ".sparql")) and "{" not in text:
        raise InputError(f"there is no file {text}")
    return text


def _answering(arguments: Namespace, inputs: Inputs, sources: Sources | None) -> Answering | None:
    """The ontology of --ontology, or else that of the sources."""
    if arguments.ontology is None and sources is None:
        return None
    from lwonto_store.integration.answering.answering import Answering
    from lwonto_store.ontology import Ontology

    if arguments.ontology is None and sources is not None:
        return Answering(sources.ontology, arguments.reasoner, same_as=getattr(arguments, "same_as", False))
    ontology = Ontology.from_document(inputs.triples(inputs.operand(arguments.ontology)))
    has_facts, same_as = getattr(arguments, "data", None) == arguments.ontology, getattr(arguments, "same_as", False)
    return Answering(ontology, arguments.reasoner, has_facts=has_facts, same_as=same_as)


def _data(arguments: Namespace, inputs: Inputs) -> tuple[Data | None, str | None]:
    """Where the query runs: on a `Data` (a file, an endpoint or an old revision), or on the stored graph of an IRI.

    If both are None, it runs on the whole store.
    """
    from lwonto_store.integration.data import Data
    from lwonto_store.store.graph_names import DEFAULT, expand

    if arguments.endpoint is not None:
        if arguments.data is not None:
            raise InputError("give the data with either --data OPERAND or --endpoint URL")
        timeout = {} if arguments.timeout is None else {"timeout": arguments.timeout}
        return Data.endpoint(arguments.endpoint, arguments.graph, **timeout), None
    if arguments.graph is not None or arguments.timeout is not None:
        raise InputError("only --endpoint takes --graph and --timeout")
    if arguments.data is None or expand(arguments.data) == DEFAULT:
        return None, None
    operand = inputs.operand(arguments.data)
    if operand.document is None and "@" not in operand.name:
        with opened(arguments) as backend:
            if backend.has(operand.name):
                return None, expand(operand.name)
    return Data.of(inputs.triples(operand)), None


def _status(arguments: Namespace, standing: Standing) -> int:
    (terminal.tell if standing.complete else terminal.warn)(str(standing))
    return 3 if arguments.require_complete and not standing.complete else 0
