"""A verb as `GET /operations` describes it: all that a client needs to build a form, a command and a SPARQL call."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from lwonto_store.reasoning.layers import LABELS
from lwonto_store.server.worker import negotiation
from lwonto_store.server.worker.verb_calls import is_taken
from lwonto_store.verbs import Parameter, Signature, Verb
from lwonto_store.verbs.verb import LISTS

Json = dict[str, Any]

_OPERANDS = {"name": "operands", "as": "graph"}
_STORED_MAP = {"name": "map", "as": "graph"}


def offers(verb: Verb) -> negotiation.Offers:
    """The formats in which a verb's result can be sent."""
    return negotiation.for_answer(verb.formats) if verb.is_question else negotiation.ONTOLOGY


def described(verb: Verb) -> Json:
    """The verb as JSON. The manual's page on the endpoint explains each key."""
    return {
        "name": verb.name,
        "label": verb.label or _in_words(verb.name),
        "summary": verb.summary,
        "kind": "question" if verb.is_question else "operation",
        "operands": [name.lstrip("-") for name in verb.operands],
        "operand_flags": [name if name.startswith("-") else None for name in verb.operands],
        "variadic": verb.variadic,
        "adds": verb.adds,
        "parameters": list(map(_parameter, verb.parameters)),
        "formats": list(dict.fromkeys(offer.format for offer in offers(verb))),
        "sparql": [form for signature in verb.sparql for form in _forms(verb, signature)],
        "with_map": verb.with_map and described(verb.with_map),
    }


def _in_words(name: str) -> str:
    return name.replace("_", " ").replace("-", " ").capitalize()


def _parameter(parameter: Parameter) -> Json:
    menu = LABELS if parameter.name == "reasoner" else parameter.choices
    labels = menu if isinstance(menu, Mapping) else {value: _in_words(value) for value in menu}
    return {
        "name": parameter.name,
        "label": parameter.label or _in_words(parameter.name),
        "kind": parameter.kind,
        "help": parameter.description,
        "required": parameter.required,
        "instead_of": parameter.instead_of or None,
        "default": parameter.default,
        "example": parameter.example or None,
        "choices": list(parameter.choices),
        "menu": [{"value": value, "label": label} for value, label in labels.items()],
        "individuals": parameter.individuals,
        "common": parameter.common,
        "flag": None if parameter.is_positional else parameter.option,
        "local": parameter.local,
        "refused": not is_taken(parameter),
    }


def _forms(verb: Verb, signature: Signature) -> Iterator[Json]:
    """Each way to call the function. No argument of a form is optional, so a client has only to find one that fits."""
    fixed = {name: value for name, value in signature.fixed.items() if value != ()}
    for arguments in _argument_lists(verb, signature):
        yield {"function": f"lw:{signature.name}", "arguments": arguments, "fixed": fixed, "gives": signature.gives}


def _argument_lists(verb: Verb, signature: Signature) -> Iterator[list[Json]]:
    parameters = {parameter.name: parameter for parameter in verb.parameters}
    taken = [{"name": name, "as": _written_as(verb, parameters.get(name))} for name in signature.takes]
    if signature.by_hand:
        yield taken
        return
    needed = sum(parameters[name].required or parameters[name].kind in (*LISTS, "data") for name in signature.takes)
    if not verb.needs_stored_map(signature):
        for count in range(needed, len(taken) + 1):
            yield [_OPERANDS, *taken[:count]]
    if "map" in parameters and "map" not in signature.fixed:
        # A stored alignment follows the operands, and only a layer can follow it.
        yield [_OPERANDS, _STORED_MAP]
        if "reasoner" in signature.takes:
            yield [_OPERANDS, _STORED_MAP, {"name": "reasoner", "as": "literal"}]


def _written_as(verb: Verb, parameter: Parameter | None) -> str:
    """How a value becomes arguments. The operands and an inner result, which are graphs, have no parameter."""
    if parameter is None or parameter.kind in ("ontology", "data", "uses"):
        return "graph"
    return "literals" if verb.repeats(parameter.kind) else "literal"
