"""Turns the JSON of a call into a verb's operands and arguments, by the kinds of its parameters, and runs it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from lwonto_store.answer import Answer
from lwonto_store.errors import ForbiddenError, InputError, LimitError
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.operations.alignment import Alignment
from lwonto_store.server.worker import documents, json_checks
from lwonto_store.server.worker.edit_routes import edited
from lwonto_store.server.worker.session import Session, read_options
from lwonto_store.sparql.guard import check_host
from lwonto_store.store.graph_names import short
from lwonto_store.verbs import Parameter, Verb, find_verb
from lwonto_store.verbs.verb import LISTS, History

MAX_OPERANDS = 1000
MAX_NESTED = 100

_HARMLESS = ("timeout", "graph")
"""Local parameters that only qualify another: by themselves they reach nothing and lift nothing."""
_LAYER = re.compile(r"[a-z]+")
_OPERAND = 'a stored graph\'s name, {"document": text}, {"operation": verb, …} or {"graph": name, "changes": […]}'
_USE = 'a stored graph\'s name, {"name": file name, "text": content} or {"document": text}'


class VerbResult(NamedTuple):
    """What a call of a verb gave."""

    result: Ontology | Answer
    reports: list[str]
    """Each operand's reading report, in one line."""


def spellings(verb: Verb) -> dict[str, str]:
    """Each key that the verb's JSON may have, with what it stands for: `constraint` for `constraints`."""
    names = ["operands", *(parameter.name for parameter in verb.parameters)]
    lists = ["operands", *(each.name for each in verb.parameters if each.kind in LISTS)]
    singular = {name.removesuffix("s"): name for name in lists}
    flagged = {name.lstrip("-"): name for name in verb.operands if name.startswith("-")}
    return {name: name for name in names} | {
        key: name for key, name in (singular | flagged).items() if key not in names
    }


def is_taken(parameter: Parameter) -> bool:
    """Whether a request may give it. One that lifts a limit is refused, and a URL must be of an allowed host."""
    return not parameter.local or parameter.name in _HARMLESS or parameter.kind == "text"


class VerbCalls:
    """The call of one request and those nested in it, all on one state of the store."""

    def __init__(self, session: Session, prefixes: Mapping[str, str]) -> None:
        self._session, self._prefixes = session, prefixes
        self._view = session.store.graph_store.view()
        self._operands = self._nested = 0
        self.warnings: list[str] = []

    def run(self, verb: Verb, given: Mapping[str, Any], others: tuple[str, ...]) -> VerbResult:
        """`others` are the keys that the caller has read."""
        known = spellings(verb)
        # A client may send one shape for every verb, with nothing in the keys that this one does not take.
        given = {key: value for key, value in given.items() if value is not None and value != []}
        json_checks.only_keys(given, [*known, *others], verb.name)
        named: dict[str, Any] = {}
        for key, value in given.items():
            if key in known:
                if known[key] in named:
                    raise InputError(f"{known[key]} is given twice, also as {known[key].removesuffix('s')}")
                named[known[key]] = value
        listed = named.get("operands", [])
        listed = [*listed] if isinstance(listed, list) else [listed]
        listed += [named[name] for name in verb.operands if name.startswith("-") and name in named]
        arguments = self._arguments(verb, named)
        operands = [self._operand(each) for each in listed]
        if verb.self_contained:
            operands = [(name, ontology.with_imports(self._view.find_import)) for name, ontology in operands]
        result = verb([ontology for _, ontology in operands], arguments)
        self.warnings += result.warnings
        reports = [f"{name}: {ontology.report_line()}" for name, ontology in operands]
        return VerbResult(result, [*reports, *(result.figures if isinstance(result, Answer) else ())])

    def _arguments(self, verb: Verb, named: Mapping[str, Any]) -> dict[str, Any]:
        """The checked values of the parameters that are named, with no more time than the server allows."""
        arguments = {
            each.name: self._argument(each, named[each.name]) for each in verb.parameters if each.name in named
        }
        for each in verb.parameters:
            if each.or_the_store and named.keys().isdisjoint([each.name, "endpoint"]):
                from lwonto_store.publishing.impact.inputs import all_stored

                arguments[each.name] = all_stored(self._view.graph_names(), self._view.document)
        has_timeout = any(each.name == "timeout" for each in verb.parameters)
        if (most := self._session.settings.task_timeout) and has_timeout and arguments.keys() & {"timeout", "reasoner"}:
            arguments["timeout"] = min(arguments.get("timeout", most), most)
        return arguments

    def _operand(self, given: object) -> tuple[str, Ontology]:
        self._operands += 1
        if self._operands > MAX_OPERANDS:
            raise LimitError(f"the request has more than the limit of {MAX_OPERANDS:,} operands")
        if isinstance(given, str):
            name, ontology = given, self._view.ontology(given)
        elif isinstance(given, dict) and "operation" in given:
            name, ontology = given["operation"], self._nested_operation(given)
        elif isinstance(given, dict) and "changes" in given:
            name, ontology = "the edited graph", edited(self._view, given)
        elif isinstance(given, dict) and "document" in given:
            name, ontology = given.get("name") or "the document", Ontology.from_document(self._inline(given))
        else:
            raise json_checks.wrong("an operand", _OPERAND, given)
        return name, ontology.with_prefixes(self._prefixes) if self._prefixes else ontology

    def _nested_operation(self, given: Mapping[str, Any]) -> Ontology:
        self._nested += 1
        if self._nested > MAX_NESTED:
            raise LimitError(f"the request has more than the limit of {MAX_NESTED} nested operations")
        verb = find_verb(json_checks.text("operation", given["operation"]))
        result = None if verb.is_question else self.run(verb, given, ("operation",)).result
        if not isinstance(result, Ontology):
            raise InputError(f"{verb.name} gives an answer, not an ontology, so it cannot be an operand")
        return result

    def _inline(self, given: Mapping[str, Any]) -> Document:
        document = documents.inline(given, read_options(self._session.settings))
        self.warnings += document.warnings
        return document

    def _argument(self, parameter: Parameter, given: Any) -> Any:
        name, kind = parameter.name, parameter.kind
        if parameter.local or name == "reasoner":
            self._check_reach(parameter, given)
        if kind in ("integer", "number"):
            return _number(name, given, whole=kind == "integer")
        if kind == "map":
            # A list of pairs is one map. Any other list holds several maps.
            is_one = not isinstance(given, list) or all(map(_is_flat_list, given))
            return [self._alignment(each) for each in ([given] if is_one else given)]
        if kind == "ontology":
            return self._operand(given)[1]
        if kind == "data":
            return self._data(name, given)
        if kind == "uses":
            return [self._use(each) for each in (given if isinstance(given, list) else [given])]
        if kind == "history":
            return self._history(json_checks.text(name, given))
        return {"flag": json_checks.flag, "text": json_checks.text, "file": json_checks.text}.get(
            kind, json_checks.texts
        )(name, given)

    def _check_reach(self, parameter: Parameter, given: object) -> None:
        """Of the parameters that reach the network or lift a limit, only an allowed host's URL is taken."""
        name = parameter.name
        if (
            name in _HARMLESS
            or given is False
            or (name == "reasoner" and _LAYER.fullmatch(json_checks.text(name, given)))
        ):
            return
        if not is_taken(parameter):
            raise ForbiddenError(f"{name} is not taken over HTTP; it is for the command line and Python")
        check_host(name, json_checks.text(name, given), self._session.settings.allow_hosts)

    def _alignment(self, given: object) -> Alignment:
        if isinstance(given, str):
            return Alignment.from_document(self._view.document(given))
        if isinstance(given, dict) and "text" in given and given.keys() <= {"text", "name", "metadata", "lenient"}:
            name = json_checks.optional_text(given, "name") or "the map"
            lenient = json_checks.flag("lenient", given.get("lenient", False))
            options = read_options(self._session.settings)._replace(name=name, encoding="utf-8", lenient=lenient)
            content, metadata = (
                json_checks.text("the map's text", given["text"]),
                json_checks.optional_text(given, "metadata"),
            )
            return Alignment.read(content.encode(), options, prefixes=self._prefixes, metadata=metadata or "")
        pairs = [list(pair) for pair in given.items()] if isinstance(given, dict) else given
        if not isinstance(pairs, list) or not all(_is_pair(pair) for pair in pairs):
            wanted = 'a list of [from, to] pairs, an object, a stored graph\'s name or {"text": content}'
            raise json_checks.wrong("map", wanted, given)
        return Alignment([(old, new) for old, new in pairs])

    def _use(self, given: object) -> object:
        """A use is read when its turn comes, so that it may fail alone."""
        from lwonto_store.publishing.impact.inputs import Given, stored

        if isinstance(given, str):
            return stored(given, self._view.document)
        if not isinstance(given, dict) or not (
            "document" in given or ("text" in given and given.keys() <= {"text", "name"})
        ):
            raise json_checks.wrong("a use", _USE, given)
        name = json_checks.optional_text(given, "name") or "the use"
        if "document" in given:
            return Given(name, lambda: self._inline(given))
        content = json_checks.text("the text of a use", given["text"]).encode()
        return Given(name, lambda: content, read_options(self._session.settings)._replace(encoding="utf-8"))

    def _history(self, name: str) -> History:
        log = self._view.log(name)
        return History(
            short(log[-1].graph) if log else name,
            [row.to_json() for row in log],
            lambda revision: self._view.ontology(f"<{log[-1].graph}>", revision).with_prefixes(self._prefixes),
        )

    def _data(self, name: str, given: object) -> object:
        from lwonto_store.integration.data import Data

        if isinstance(given, dict) and "document" in given:
            return Data.of(self._inline(given))
        return Data.stored(self._session.store, json_checks.text(name, given))


def _is_flat_list(value: object) -> bool:
    return isinstance(value, list) and not any(isinstance(each, list) for each in value)


def _is_pair(pair: object) -> bool:
    return isinstance(pair, list) and len(pair) == 2 and all(isinstance(each, str) for each in pair)


def _number(name: str, given: object, whole: bool) -> float:
    if isinstance(given, bool) or not isinstance(given, int if whole else int | float) or not abs(given) < 1e18:
        raise json_checks.wrong(name, "a whole number" if whole else "a number", given)
    return given
