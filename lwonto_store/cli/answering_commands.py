"""The command rewrite, and what `query --ontology` adds to a query."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from lwonto_store.cli import output, terminal
from lwonto_store.cli.backend import FileOrGraph
from lwonto_store.cli.inputs import Inputs, add_reading_options, files_or_graphs, is_file, opened, prefixes
from lwonto_store.errors import InputError
from lwonto_store.namespaces import STANDARD_PREFIXES
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.integration.answering.answering import Answering
    from lwonto_store.integration.data import Data
    from lwonto_store.integration.federation.sources import Sources
    from lwonto_store.reasoning.answers import Standing

_NEED_AN_ONTOLOGY = (
    "reasoner",
    "require_complete",
    "data",
    "endpoint",
    "graph",
    "timeout",
    "sources",
    "partial",
    "provenance",
)
Serialize = Callable[[Any, Mapping[str, str]], bytes]


def add_arguments(parser: ArgumentParser) -> None:
    """Adds the arguments of rewrite."""
    parser.add_argument("text", nargs="?", metavar="TEXT", help="the SPARQL, its file, or - for standard input")
    parser.add_argument("--file", metavar="FILE", help="read the SPARQL from this file")
    parser.add_argument("--format", choices=("text", "json"), help="by default text")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file, in the format of its extension")
    add_ontology_options(parser, required=True)


def add_ontology_options(parser: ArgumentParser, *, required: bool = False) -> None:
    """Adds the options that put a query under an ontology, and those for reading its file."""
    group = parser.add_argument_group("under an ontology")
    what = "also find what follows under this ontology: a file or a stored graph"
    group.add_argument("--ontology", metavar="OPERAND", required=required, help=what)
    group.add_argument("--reasoner", help="the layer whose hierarchy of classes is used too, such as el")
    group.add_argument("--require-complete", action="store_true", help="exit with 3 if answers may be missing")
    group.add_argument("--sources", metavar="FILE", help="a TOML file that lists several sources of data")
    group.add_argument("--timeout", type=float, help="the seconds for one request to an endpoint; 120 by default")
    if not required:
        group.add_argument("--partial", action="store_true", help="leave out a source that fails, with a warning")
        group.add_argument("--provenance", action="store_true", help="add a column with the sources of each row")
        group.add_argument("--data", metavar="OPERAND", help="a file or a stored graph; by default the whole store")
        group.add_argument("--endpoint", metavar="URL", help="in place of --data, the SPARQL endpoint that holds it")
        group.add_argument("--graph", metavar="IRI", help="the graph at the endpoint; by default its default graph")
    add_reading_options(parser)


def refuse_without_ontology(arguments: Namespace) -> None:
    """Raises if an option is given that only has a meaning with --ontology."""
    for name in _NEED_AN_ONTOLOGY:
        if getattr(arguments, name, None):
            raise InputError(f"--{name.replace('_', '-')} needs --ontology")


def run(arguments: Namespace) -> int:
    """Runs rewrite, and gives its exit status."""
    inputs = Inputs(arguments)
    text, answering = _text(arguments, inputs), _answering(arguments, inputs)
    if arguments.sources is not None:
        rewriting = _sources(arguments, inputs).rewrite(text, answering, prefixes=prefixes(arguments))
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
    """Runs `query --ontology`, and gives its exit status."""
    from lwonto_store.integration.answering.data_gaps import Dataset, with_data_gaps

    inputs = Inputs(arguments)
    text, answering = _text(arguments, inputs), _answering(arguments, inputs)
    if arguments.sources is not None:
        return _answer_from_sources(arguments, _sources(arguments, inputs), answering, text, serialize)
    if arguments.partial or arguments.provenance:
        raise InputError(f"--{'partial' if arguments.partial else 'provenance'} needs --sources")
    data, graph = _data(arguments, inputs)
    with files_or_graphs([FileOrGraph(arguments.data or "")]), opened(arguments) as backend, step("Running the query"):
        of_data = backend.prefixes() if data is None else data.prefixes
        known = {**STANDARD_PREFIXES, **of_data, **answering.ontology.prefixes, **prefixes(arguments)}
        rewriting = answering.rewrite(text, prefixes=known, graph=graph)
        dataset = Dataset.of(rewriting.text)
        if data is None:
            content = serialize(backend.query(rewriting.text, {}, terminal.warn), known)
            has_same_as = bool(backend.query(dataset.same_as_query(), {}, lambda _: None))
            skipped = dataset.skipped(backend.skipped())
        else:
            content = serialize(data.query(rewriting.text), known)
            has_same_as, skipped = data.ask(dataset.same_as_query()), data.skipped
    terminal.deliver(content, arguments.output)
    for warning in data.warnings if data else ():
        terminal.warn(warning)
    return _status(arguments, with_data_gaps(rewriting.standing, has_same_as, skipped))


def _answer_from_sources(
    arguments: Namespace, sources: Sources, answering: Answering, text: str, serialize: Serialize
) -> int:
    known = sources.prefixes(answering.ontology, prefixes(arguments))
    outcome = sources.run(text, answering, prefixes=known, partial=arguments.partial, provenance=arguments.provenance)
    terminal.deliver(serialize(outcome.results, known), arguments.output)
    for warning in outcome.warnings:
        terminal.warn(warning)
    return _status(arguments, outcome.standing)


def _sources(arguments: Namespace, inputs: Inputs) -> Sources:
    from lwonto_store.integration.data.source import DEFAULT_TIMEOUT, Data
    from lwonto_store.integration.federation.sources import Sources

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


def _answering(arguments: Namespace, inputs: Inputs) -> Answering:
    from lwonto_store.integration.answering.answering import Answering
    from lwonto_store.ontology import Ontology

    ontology = Ontology.from_document(inputs.triples(inputs.operand(arguments.ontology)))
    return Answering(ontology, arguments.reasoner, has_facts=getattr(arguments, "data", None) == arguments.ontology)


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
