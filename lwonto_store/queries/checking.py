"""Checks the syntax of a request with Oxigraph, without running it, and explains the error to the user."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token, flatten, place

_POSITION = re.compile(r"error at (?P<line>\d+):(?P<column>\d+): (?P<cause>.*)", re.DOTALL)
_SENTENCE = re.compile(r"[A-Z][A-Za-z]*(?:(?: |, )[a-z][\w'-]*| [A-Z*]+(?= [a-z])){2,}[^,]*")
_FAILS_FIRST = "DROP GRAPH <urn:lwonto:none>;\n"
"""An operation that always fails, so that the one after it is parsed but not run."""


def query_fault(
    text: str, prefixes: Mapping[str, str], base: str | None, aggregates: Iterable[str] = ()
) -> SyntaxError | None:
    """Oxigraph's syntax error for a query, if any. Substituting a variable that it lacks stops it after parsing."""
    absent = ox.Variable(f"v{ox.BlankNode().value}")
    try:
        ox.Store().query(
            text,
            prefixes=dict(prefixes),
            base_iri=base,
            substitutions={absent: ox.Literal("")},
            custom_aggregate_functions=_declared(aggregates),
        )
    except SyntaxError as error:
        return error.with_traceback(None)
    except RuntimeError:
        pass
    return None


def check_operation(tokens: Sequence[Token], prologue: Prologue, aggregates: Iterable[str]) -> None:
    """Raise if an operation of an update does not parse."""
    text = prologue.text[tokens[0].start : tokens[-1].end]
    try:
        ox.Store().update(
            _FAILS_FIRST + text,
            prefixes=prologue.needed(),
            base_iri=prologue.base,
            custom_aggregate_functions=_declared(aggregates),
        )
    except SyntaxError as error:
        offset = _offset(error, _FAILS_FIRST + text)
        at = None if offset is None else offset - len(_FAILS_FIRST) + tokens[0].start
        raise _explained(error, at, tokens, prologue) from None
    except RuntimeError:
        pass


def explain(error: SyntaxError, tokens: Sequence[Token], prologue: Prologue) -> InputError:
    """The error for the user, given Oxigraph's syntax error for the prologue's text."""
    return _explained(error, _offset(error, prologue.text), tokens, prologue)


def _declared(aggregates: Iterable[str]) -> dict[ox.NamedNode, Any]:
    return {ox.NamedNode(iri): object for iri in aggregates}


def _offset(error: SyntaxError, text: str) -> int | None:
    match = _POSITION.match(str(error))
    if match is None:
        return None
    lines_before = text.split("\n")[: int(match["line"]) - 1]
    return sum(len(line) + 1 for line in lines_before) + int(match["column"]) - 1


def _explained(error: SyntaxError, offset: int | None, tokens: Sequence[Token], prologue: Prologue) -> InputError:
    every = list(flatten(tokens))
    names = [token for token in every if token.kind == "name"]
    if undeclared := [token for token in names if not prologue.is_prefix(token.text.split(":", 1)[0])]:
        return prologue.undeclared(*undeclared)
    for before, token, after in zip(every, every[1:], [*every[2:], every[0]], strict=False):
        if token.kind == "iri":
            prologue.iri(token)
        if token.kind in ("iri", "name") and before.kind in ("GRAPH", "FROM", "NAMED", "USING") and after.text == "(":
            return prologue.error(
                token, f"a call cannot follow {before.kind}; write BIND({token.text}(…) AS ?g) GRAPH ?g {{ … }}"
            )
        if token.kind == "name" and after.text.startswith("@"):
            return prologue.error(token, f"a name cannot hold @; for a revision, write lw:revision({token.text}, …)")
    match, text = _POSITION.match(str(error)), prologue.text
    if match is None or offset is None:
        return InputError(f"SPARQL syntax error: {error}")
    # Oxigraph lists the keywords that it tried, which says little. Its few whole sentences say a lot.
    if sentences := _SENTENCE.findall(match["cause"]):
        return InputError(f"SPARQL syntax error before {place(text, offset)}: {'; '.join(sentences)}")
    # It reports the far end of the longest keyword that it tried, so the mistake is there or a little before.
    offset = min(offset, len(text.rstrip()))
    excerpt = " ".join(text[text.rfind(" ", 0, max(0, offset - 40)) + 1 : offset + 10][-80:].split())
    return InputError(f"SPARQL syntax error at or shortly before {place(text, offset)}, in: {excerpt}")
