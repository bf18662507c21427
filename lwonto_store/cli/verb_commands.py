"""A command for each row of the table of verbs."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

from lwonto_store.cli import output, terminal, uses
from lwonto_store.cli.backend import Backend, FileOrGraph, VerbCall
from lwonto_store.cli.inputs import Inputs, add_reading_options, files_or_graphs, is_file, opened, prefixes
from lwonto_store.cli.storing import add_target_options, stored, target
from lwonto_store.errors import IncompleteError, InputError, MergeConflictError
from lwonto_store.namespaces import OWL
from lwonto_store.owl.spelling import Spelling
from lwonto_store.reasoning.choice import preferred_layer
from lwonto_store.verbs import Parameter, Verb, find_verb
from lwonto_store.verbs.verb import LISTS, History

_METAVARS = {
    "terms": "TERM",
    "constraints": "TEXT",
    "map": "FILE",
    "file": "FILE",
    "data": "OPERAND",
    "ontology": "OPERAND",
    "integer": "N",
    "uses": "PATH",
}
_NO_TERM = f"<{OWL}Nothing>"
"""Stands for an empty file of terms. `project` and the server would take an empty list for no option at all."""


def prepare(verb: Verb, parser: ArgumentParser) -> Callable[[Namespace], int]:
    """Add the verb's arguments to the parser, and give the function that runs it."""
    if names := _positional_names(verb):
        what = "an operand is a file, - for standard input, or a stored graph: NAME or NAME@revision"
        parser.add_argument("words", nargs="*", metavar="ARGUMENT", help=what if verb.operands else "")
    flagged = [f"{name} OPERAND" for name in verb.operands if name.startswith("-")]
    more = ["..."] if verb.variadic else []
    parser.usage = " ".join([parser.prog, *names, *more, *flagged, "[options]"])
    if verb.with_map is not None:
        parser.usage += f"\n       {parser.prog} {' '.join(_positional_names(verb.with_map))} --map FILE [options]"
        parser.epilog = f"With --map it gives {verb.with_map.summary}, by the layer el unless --reasoner names another."
    for name in verb.operands:
        if name.startswith("-"):
            parser.add_argument(name, dest=name, required=True, metavar="OPERAND", help=f"the {name[2:]} ontology")
    for parameter in _parameters_of_all_forms(verb):
        _add_parameter(parser, parameter)
    for companion in map(find_verb, verb.companions):
        parser.add_argument(f"--{companion.name}", metavar="FILE", help=f"also write to this file {companion.summary}")
    parser.add_argument("-o", "--output", metavar="FILE", help="write to this file, in the format of its extension")
    formats = tuple(dict.fromkeys(name for form in verb.forms for name in form.formats))
    if verb.is_question:
        parser.add_argument("--format", choices=formats, help=f"by default {verb.formats[0]}")
    else:
        parser.add_argument("--format", help="turtle, rdfxml, ntriples, jsonld, owlxml, functional and others; or text")
    if not verb.is_question or "turtle" in formats:
        parser.add_argument("--into", metavar="NAME", help="store the result as this graph")
        add_target_options(parser)
    add_reading_options(parser)
    return partial(_run, verb)


def _parameters_of_all_forms(verb: Verb) -> list[Parameter]:
    own = {parameter.name for parameter in verb.parameters}
    return [*verb.parameters, *(each for each in verb.forms[-1].parameters if each.name not in own)]


def _chosen_form(verb: Verb, arguments: Namespace) -> Verb:
    """The form that `--map` chooses. An option of the other form is an error."""
    if verb.with_map is None:
        return verb
    form = verb.form(has_map=arguments.given_map is not None)
    taken = {parameter.name for parameter in form.parameters}
    given = (each for each in _parameters_of_all_forms(verb) if getattr(arguments, f"given_{each.name}") is not None)
    misfits = [each.option for each in given if each.name not in taken]
    if arguments.format not in (None, *form.formats):
        misfits.append(f"--format {arguments.format}")
    if getattr(arguments, "into", None) and "turtle" not in form.formats:
        misfits.append("--into")
    if misfits:
        how = "only with two ontologies and --map" if form is verb else "only with one ontology and no --map"
        raise InputError(f"lwonto {verb.name} takes {misfits[0]} {how}")
    return form


def _positionals(verb: Verb) -> list[Parameter]:
    return [parameter for parameter in verb.parameters if parameter.is_positional]


def _positional_names(verb: Verb) -> list[str]:
    operands = [name.upper() for name in verb.operands if not name.startswith("-")]
    return operands + [parameter.option for parameter in _positionals(verb)]


def _add_parameter(parser: ArgumentParser, parameter: Parameter) -> None:
    flag, kind = parameter.option, parameter.kind
    if parameter.is_positional:
        parser.epilog = f"{parser.epilog or ''}{flag} is {parameter.help}. "
        return
    options: dict[str, Any] = {"dest": f"given_{parameter.name}", "help": parameter.description.replace("%", "%%")}
    if kind == "flag":
        options |= {"action": "store_const", "const": True}
    elif parameter.choices:
        options["choices"] = tuple(parameter.choices)
    else:
        options["metavar"] = _METAVARS.get(kind, flag.rpartition("-")[2].upper() if kind != "texts" else "NAME")
    if kind in (*LISTS, "map", "uses"):
        options |= {"action": "append", "nargs": 1 if kind == "map" else "+"}
    if kind in ("integer", "number"):
        options["type"] = int if kind == "integer" else float
    parser.add_argument(flag, **options)
    if kind in ("terms", "constraints"):
        text = "the same from a file, one a line; - for standard input"
        parser.add_argument(f"{flag}-file", dest=f"files_{parameter.name}", action="append", metavar="FILE", help=text)


def _run(verb: Verb, arguments: Namespace) -> int:
    verb, inputs = _chosen_form(verb, arguments), Inputs(arguments)
    if verb.self_contained:
        inputs.options = inputs.options._replace(imports=True)
    into = target(arguments)
    if into and arguments.output:
        raise InputError("give either --into or -o; 'lwonto export' writes a stored result to a file")
    wanted, declared = _format(verb, arguments), prefixes(arguments)
    format = "turtle" if verb.is_question and wanted not in verb.formats else wanted

    def deliver(content: bytes) -> None:
        terminal.deliver(content if format == wanted else output.converted(content, wanted), arguments.output)

    words, positional = _words(verb, arguments)
    given = {each.name: _value(each, arguments, positional.get(each.name), inputs) for each in verb.parameters}
    is_plain_merge = "ancestor" in given and given["ancestor"] is None
    if "reasoner" in given and given["reasoner"] is None and not is_plain_merge and not verb.self_contained:
        given["reasoner"] = preferred_layer()  # A server does not see this process's environment.
    for parameter in verb.parameters:
        if parameter.required and given[parameter.name] is None:
            raise InputError(f"{parameter.option} is needed: {parameter.help}")
    operands = inputs.operands(words)
    call = VerbCall(verb, operands, {name: v for name, v in given.items() if v is not None}, declared, format, into)
    call = call._replace(overwritten=_overwritten(words, arguments.output))
    companions, has_files = _companions(call, arguments), uses.delivers_files(call, arguments)
    if has_files:
        call = call._replace(format="")
    try:
        with files_or_graphs(call.inputs), opened(arguments) as backend:
            companion_outputs = {path: backend.apply(other).content for path, other in companions.items()}
            outcome = backend.apply(uses.with_uses(_with_history(call, backend), inputs, backend))
    except MergeConflictError as error:
        if arguments.format == "json":
            terminal.write(_conflicts(call, arguments) if error.conflicts is None else error.conflicts.render("json"))
        raise
    except IncompleteError as error:
        if error.answer is not None and not into:
            deliver(error.answer.render(format).encode())
        raise
    for path, content in companion_outputs.items():
        terminal.deliver(content, path)
    # The caveats come last, where a long result does not scroll them away.
    if has_files:
        uses.deliver_files(outcome.answer, arguments)
    elif outcome.written is None:
        deliver(outcome.content)
    else:
        terminal.confirm(stored(outcome.written))
    is_printed = outcome.written is None and arguments.output in (None, "-") and format in verb.reports_in
    for report in dict.fromkeys(() if is_printed else outcome.reports):
        terminal.tell(Spelling()(report))
    for warning in dict.fromkeys([*outcome.warnings, *(outcome.answer.warnings if outcome.answer is not None else ())]):
        terminal.warn(Spelling()(warning))
    for fault in (faults := () if outcome.answer is None else outcome.answer.errors):
        terminal.tell(f"error: {fault}")
    return 2 if faults else 0 if outcome.holds else 1


def _with_history(call: VerbCall, backend: Backend) -> VerbCall:
    """The call with a `History` in place of each graph's name. The verb fetches the revisions as it needs them."""

    def history(name: str) -> History:
        from lwonto_store.ontology import Ontology

        def read(revision: int) -> Ontology:
            spelled = str(revision)
            while any(spelled in row["tags"] for row in log):
                spelled = "0" + spelled  # The same number, which no longer reads as that tag.
            return Ontology.from_document(backend.export(f"{name}@{spelled}")).with_prefixes(call.prefixes)

        log = backend.log(name)
        return History(name, log, read)

    names = [each.name for each in call.verb.parameters if each.kind == "history"]
    return call._replace(arguments={**call.arguments, **{name: history(call.arguments[name]) for name in names}})


def _companions(call: VerbCall, arguments: Namespace) -> dict[str, VerbCall]:
    """The call of each companion verb that was asked for, such as `--void FILE`, by the path of its output."""
    calls = {}
    for verb in map(find_verb, call.verb.companions):
        if path := getattr(arguments, verb.name):
            from lwonto_store.files.write import format_for

            given = {each.name: call.arguments[each.name] for each in verb.parameters if each.name in call.arguments}
            calls[path] = VerbCall(verb, call.operands, given, call.prefixes, format_for(path, None), None)
    return calls


def _conflicts(merge: VerbCall, arguments: Namespace) -> bytes:
    """The conflicts of a merge as JSON. A server's error has them only as text, so this asks the verb `conflicts`."""
    verb = find_verb("conflicts")
    given = {each.name: merge.arguments[each.name] for each in verb.parameters if each.name in merge.arguments}
    operands = [*merge.operands, merge.arguments["ancestor"]]
    with opened(arguments) as backend:
        return backend.apply(VerbCall(verb, operands, given, merge.prefixes, "json", None)).content


def _overwritten(operands: list[str], path: str | None) -> int | None:
    """The index of the first operand that is the same file as the output, even if it is named differently."""
    if path is None or not os.path.isfile(path):
        return None
    return next((at for at, word in enumerate(operands) if is_file(word) and os.path.samefile(word, path)), None)


def _format(verb: Verb, arguments: Namespace) -> str:
    if verb.name == "migrate":
        return arguments.format or "text"
    if verb.is_question:
        return arguments.format or output.format_of(arguments.output, verb.formats)
    if (arguments.format or output.named_by(arguments.output)) == "text":
        return "text"
    from lwonto_store.files.write import format_for

    return format_for(arguments.output or "", arguments.format)


def _words(verb: Verb, arguments: Namespace) -> tuple[list[str], dict[str, str]]:
    """The operands, and the values of the positional parameters."""
    words, names = list(getattr(arguments, "words", ())), _positional_names(verb)
    if len(words) == len(names) - 1:
        words += _take_back_operand(verb, arguments)
    parameters = _positionals(verb)
    if not words and parameters and parameters[-1].kind == "uses":
        names, parameters = [], []  # The data may be at an endpoint.
    if len(words) > len(names) and parameters and parameters[-1].kind == "constraints":
        # The extra arguments are either several quoted constraints, or the words of one that was not quoted.
        rest = words[len(names) - 1 :]
        separator = "\n" if all(" " in word for word in rest) else " "
        words[len(names) - 1 :] = [separator.join(rest)]
    if len(words) < len(names) or (len(words) > len(names) and not verb.variadic):
        command = f"lwonto {verb.name.replace('-', ' ')}"
        found = f"got {' '.join(words)}" if words else "got nothing"
        other_form = f", or {' '.join(_positional_names(verb.with_map))} with --map" if verb.with_map else ""
        raise InputError(f"{command} takes {' '.join(names)}{other_form}, but {found}; see '{command} --help'")
    count = len(words) - len(parameters)
    flagged = [getattr(arguments, name) for name in verb.operands if name.startswith("-")]
    return words[:count] + flagged, {each.name: word for each, word in zip(parameters, words[count:], strict=True)}


def _take_back_operand(verb: Verb, arguments: Namespace) -> list[str]:
    """In `--term a b FILE`, argparse gives FILE to the option. This removes it there, and returns it in a list."""
    options = (
        getattr(arguments, f"given_{each.name}", None) for each in verb.parameters if each.kind in (*LISTS, "uses")
    )
    with_several = [values for uses in options for values in uses or () if len(values) > 1]
    ending_in_a_file = [values for values in with_several if values[-1] == "-" or is_file(values[-1])]
    candidates = ending_in_a_file or with_several
    return [candidates[-1].pop()] if candidates else []


def _value(parameter: Parameter, arguments: Namespace, word: str | None, inputs: Inputs) -> Any:
    kind = parameter.kind
    value: Any = getattr(arguments, f"given_{parameter.name}", None)
    if word is not None:
        value = [[word]] if kind in (*LISTS, "uses") else word
    if kind in (*LISTS, "uses"):
        texts = [text for group in value or () for text in group]
        for path in getattr(arguments, f"files_{parameter.name}", None) or ():
            texts += _terms(path, inputs, arguments) if kind == "terms" else [_constraints(path, inputs)]
        return texts or None
    if value is None:
        return None
    if kind == "map":
        from lwonto_store.operations.alignment import Alignment

        return [
            Alignment.read(inputs.source(path), inputs.text_options(path), prefixes=prefixes(arguments))
            if path == "-" or is_file(path)
            else FileOrGraph(path)
            for (path,) in value
        ]
    return inputs.text(value) if kind == "file" else inputs.operand(value) if kind in ("data", "ontology") else value


def _terms(path: str, inputs: Inputs, arguments: Namespace) -> list[str]:
    from lwonto_store.files.tables import read_term_file

    if terms := read_term_file(inputs.source(path), inputs.text_options(path)):
        return terms
    if not getattr(arguments, "given_ignore_missing", False):
        raise InputError(f"{path} names no term; write one a line, or allow that with --ignore-missing")
    terminal.warn(f"{path} names no term")
    return [_NO_TERM]


def _constraints(path: str, inputs: Inputs) -> str:
    if not (text := inputs.text(path)).strip():
        raise InputError(f"{path} is empty; write one constraint a line")
    return text
