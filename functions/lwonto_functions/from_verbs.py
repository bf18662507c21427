"""Makes a function of each SPARQL signature in the table of verbs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import pyoxigraph as ox

from lwonto_functions.alignments import TakesMap, alignment, alignment_of_pairs, split_off_alignments
from lwonto_functions.layers import LAYER, layer_name, names_a_layer
from lwonto_functions.terms import TERMS, term_texts
from lwonto_store.answer import Answer
from lwonto_store.bounded_cache import Cache
from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.canonical import canonicalize
from lwonto_store.sparql.function import Context, Function, Operand, Parameter
from lwonto_store.sparql.operand import DerivedOperand, derived_iri
from lwonto_store.verbs import Signature, Verb
from lwonto_store.verbs.verb import LISTS

_GRAPH_NAMES = {"ontology": "graph", "first": "a", "second": "b"}
_FLAGS = {ox.Literal(True): True, ox.Literal(False): False}
_EXPECTED = {"flag": "true or false", "integer": "a whole number", "number": "a number"}
_reasoner_results: Cache[tuple[object, list[str]]] = Cache(256, 256)
"""A function is called once for each row. This cache lets the reasoner, or a validation, run only for the first."""


def function_of(verb: Verb, signature: Signature) -> Function:
    """The function that runs the verb. If the verb takes a map, so does the function, as a graph after the operands."""
    kinds = {parameter.name: parameter.kind for parameter in verb.parameters}
    taken = {name: kinds[name] for name in signature.takes}
    needs_map = verb.needs_stored_map(signature)
    make = TakesMap if "map" in kinds and not verb.variadic and not needs_map else Function
    return make(
        LW + signature.name,
        "graph" if signature.gives == "graph" else "value",
        tuple(_parameters(verb, taken, needs_map)),
        f"{verb.summary[0].upper()}{verb.summary[1:]}.",
        partial(_run, verb, signature, taken, "map" in kinds and "map" not in signature.fixed),
    )


def _parameters(verb: Verb, taken: dict[str, Any], needs_map: bool) -> Iterator[Parameter]:
    for at, name in enumerate(verb.operands, 1):
        repeats = verb.variadic and at == len(verb.operands)
        yield Parameter(_GRAPH_NAMES.get(name, name.lstrip("-")), "graph", "+" if repeats else "1")
    if needs_map:
        yield Parameter("map", "graph")
    required = {parameter.name for parameter in verb.parameters if parameter.required}
    for name, kind in taken.items():
        repeats = verb.repeats(kind)
        if kind == "map":
            yield from (Parameter("from", "node", "+"), Parameter("to", "node", "+"))
        elif kind == "data":
            yield Parameter(name, "graph")
        elif kind in LISTS:
            yield Parameter(name.removesuffix("s"), "node" if kind == "terms" else "text", "+" if repeats else "1")
        elif name == "reasoner":
            yield LAYER
        else:
            yield Parameter(name, "text" if kind in ("text", "file") else "node", "1" if name in required else "?")
        if repeats:
            return  # A flag or a layer after a list arrives as the list's last value.


def _arguments(context: Context, verb: Verb, taken: dict[str, Any], values: list[Any]) -> dict[str, Any]:
    """The verb's arguments, from the values of a call that are not graphs."""
    given: dict[str, Any] = {}
    for name, kind in taken.items():
        if kind == "data":
            continue
        if not values:
            break
        if not verb.repeats(kind):
            value = values.pop(0)
            given[name] = layer_name(context, value) if name == "reasoner" else _single_value(name, kind, value)
            continue
        if "reasoner" in taken and len(values) > 1 and names_a_layer(values[-1]):
            given["reasoner"] = layer_name(context, values.pop())
        for flag in taken:
            if taken[flag] == "flag" and values and values[-1] in _FLAGS:
                given[flag] = _FLAGS[values.pop()]
        if kind == "map":
            given[name] = [alignment_of_pairs(values)]
        else:
            given[name] = term_texts(values) if kind == "terms" else values
        break
    return given


def _single_value(name: str, kind: str, value: Any) -> Any:
    if isinstance(value, str):
        return [value] if kind == "constraints" else value
    try:
        if kind == "flag":
            return _FLAGS[value]
        return int(value.value) if kind == "integer" else float(value.value)
    except (KeyError, ValueError, AttributeError):
        raise InputError(f"{name} must be {_EXPECTED[kind]}, not {value}") from None


def _run(verb: Verb, signature: Signature, taken: dict[str, Any], takes_map: bool, context: Context, *call: Any) -> Any:
    graphs = [each for each in call if isinstance(each, Operand)]
    values = [each for each in call if not isinstance(each, Operand)]
    given = {**signature.fixed, **_arguments(context, verb, taken, list(values))}
    if takes_map and verb.variadic:
        operands, given["map"] = split_off_alignments(graphs)
    else:
        count = len(graphs) if verb.variadic else len(verb.operands)
        # Only text needs the query's prefixes, and an ontology with other prefixes must index its names again.
        has_text = any(map(_is_text, values[:-1] if "reasoner" in given else values))
        operands = [context.in_scope(graph) if has_text else graph.ontology for graph in graphs[:count]]
        if takes_map and (maps := graphs[count:]):
            given["map"] = list(map(alignment, maps))
    if verb.self_contained:
        given["timeout"] = context.settings.get("reasoner_timeout")
        if any(each.report.unread_imports for each in operands):
            return _with_stored_imports(verb, context, graphs, given)
    if "reasoner" not in taken and "data" not in taken:
        result, warnings = _result_and_warnings(signature, verb(operands, given))
    else:
        key = repr((signature.name, [graph.iri for graph in graphs], values, [each.prefixes for each in operands]))
        if (known := _reasoner_results.get(key)) is None:
            if "data" in taken:
                given["data"] = _data(graphs[-1])
            else:
                given["timeout"] = context.settings.get("reasoner_timeout")
            answer = verb(operands, given)
            known = _result_and_warnings(signature, answer, graphs)
            if signature.gives != "graph":  # The engine already caches each derived graph.
                _reasoner_results.put(key, known, 1)
        result, warnings = known
    for warning in warnings:
        context.warn(warning)
    return result


def _with_stored_imports(verb: Verb, context: Context, graphs: Sequence[Operand], given: dict[str, Any]) -> Operand:
    """The engine would cache an ontology by the call's arguments, and so miss a change to one of the imports."""
    operands = [graph.ontology.with_imports(context.view.find_import) for graph in graphs]
    result: Any = verb(operands, given)
    triples = sorted(canonicalize(nt.split(result.document().ntriples))[0])
    return DerivedOperand(f"lw:{verb.name}", derived_iri(verb.name, triples), graphs, result, ())


def _data(graph: Operand) -> object:
    from lwonto_store.integration.data import Data

    return Data.of(graph.document())


def _is_text(value: object) -> bool:
    return isinstance(value, str) or (isinstance(value, ox.Literal) and value.datatype != TERMS)


def _result_and_warnings(
    signature: Signature, result: Any, reasoned_on: Sequence[Operand] = ()
) -> tuple[object, list[str]]:
    """The function's result and its warnings. A reasoner's answer also says how far it can be trusted."""
    if not isinstance(result, Answer):
        return result, []
    answer: Any = result
    warnings = list(answer.warnings)
    if reasoned_on and hasattr(answer, "standing"):
        call = f"lw:{signature.name}({', '.join(graph.operation for graph in reasoned_on)})"
        warnings.append("; ".join([f"{call}: {answer.standing}", *getattr(answer, "reason", ())]))
    if signature.gives == "graph":
        return answer.document(), warnings
    return bool(answer) if signature.gives == "boolean" else str(answer), warnings
