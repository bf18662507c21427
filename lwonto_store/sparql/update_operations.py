"""Reads an update as a list of operations. All of it is checked before any of it is carried out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from lwonto_store.errors import InputError
from lwonto_store.queries.checking import check_operation
from lwonto_store.queries.limits import Limits
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import QUERY_KEYWORDS, UPDATE_KEYWORDS, Token, flatten, tokenize
from lwonto_store.sparql.copied_literals import WherePattern
from lwonto_store.sparql.evaluation import Query
from lwonto_store.sparql.outline import Outline
from lwonto_store.sparql.registry import Registry
from lwonto_store.sparql.rewriting import Edit
from lwonto_store.sparql.templates import Template, read_template


class Modify(NamedTuple):
    """INSERT and DELETE in all their forms. The DATA forms have no query."""

    delete: Template
    insert: Template
    query: Query | None
    graph: str | None
    """The graph of WITH."""
    using: tuple[Sequence[str], Sequence[str]] | None
    prefixes: Mapping[str, str]
    pattern: WherePattern | None


class Load(NamedTuple):
    """A LOAD operation."""

    url: str
    graph: str | None
    silent: bool


class GraphManagement(NamedTuple):
    """CREATE, CLEAR, DROP, ADD, COPY and MOVE. Each graph is an IRI, or one of DEFAULT, NAMED and ALL."""

    keyword: str
    graphs: Sequence[str]
    silent: bool


Operation = Modify | Load | GraphManagement


def parse_update(prologue: Prologue, functions: Callable[[], Registry], limits: Limits) -> list[Operation]:
    """The operations of an update, in their order."""
    operations: list[Operation] = []
    labels: set[tuple[str, str]] = set()
    for piece, end in _split(tokenize(prologue.text, prologue.is_prefix, limits.nesting)):
        tokens = prologue.read(piece)
        if not tokens:
            if end:
                raise prologue.error(end, "expected an operation before this ;")
            break
        keyword = tokens[0].kind
        if keyword in QUERY_KEYWORDS:
            raise InputError(f"{keyword} starts a query, not an update; send it as a query")
        if keyword in ("WITH", "INSERT", "DELETE"):
            operations.append(_modify(tokens, prologue.frozen(), functions, limits))
            _check_blank_labels(tokens, prologue, labels)
            continue
        if keyword not in UPDATE_KEYWORDS:
            raise prologue.error(tokens[0], f"expected an operation such as INSERT, not {tokens[0].text[:40]}")
        if stray := next((token for token in tokens if token.kind in ("{", "expression", "[")), None):
            raise prologue.error(stray, f"{keyword} takes no {stray.text}; put ; between operations")
        check_operation(tokens, prologue, ())
        silent = tokens[1].kind == "SILENT"
        graphs = [
            prologue.iri(token) if token.kind in ("iri", "name") else token.kind
            for token in tokens
            if token.kind in ("iri", "name", "DEFAULT", "NAMED", "ALL")
        ]
        if keyword == "LOAD":
            operations.append(Load(graphs[0], graphs[1] if len(graphs) > 1 else None, silent))
        else:
            operations.append(GraphManagement(keyword, graphs, silent))
    return operations


def _split(tokens: Sequence[Token]) -> Iterator[tuple[Sequence[Token], Token | None]]:
    start = 0
    for at, token in enumerate(tokens):
        if token.kind == ";":
            yield tokens[start:at], token
            start = at + 1
    yield tokens[start:], None


def _check_blank_labels(tokens: Sequence[Token], prologue: Prologue, taken: set[tuple[str, str]]) -> None:
    """Two INSERT DATA may not share a blank node label, nor two WHERE clauses; templates may (SPARQL 1.1, 19.6)."""
    clause = {"DATA": "INSERT DATA", "WHERE": "WHERE"}.get(tokens[-2].kind)
    if clause is None:
        return
    blanks = [token for token in flatten(tokens[-1].children) if token.kind == "blank"]
    for token in blanks:
        if (clause, token.text) in taken:
            raise prologue.error(
                token,
                f"an earlier {clause} of this update has the blank node label {token.text}; "
                "use another label, or join the two operations",
            )
    taken.update((clause, token.text) for token in blanks)


def _modify(tokens: Sequence[Token], prologue: Prologue, functions: Callable[[], Registry], limits: Limits) -> Modify:
    blocks: dict[str, Token] = {}
    names: dict[str, list[str]] = {"WITH": [], "USING": [], "NAMED": []}
    for at, token in enumerate(tokens):
        before = tokens[at - 1].kind if at else ""
        if token.kind == "{":
            blocks[tokens[0].kind if before == "DATA" else before] = token
        elif before in names and token.kind in ("iri", "name"):
            names[before].append(prologue.iri(token))
    query = None
    if where := blocks.get("WHERE"):
        outline = Outline([Token("SELECT", "", 0, 0), Token("*", "", 0, 0), where], prologue, functions, limits)
        edits = Edit(0, where.start, "SELECT * "), Edit(where.end, len(prologue.text), "")
        query = Query(outline, prologue.needed(), prologue.base, edits)
    check_operation(tokens, prologue, query.outline.aggregates if query else ())
    if where and tokens[1].kind == "WHERE":
        blocks["DELETE"] = where
    delete, insert = (
        read_template(blocks[keyword], prologue) if keyword in blocks else Template()
        for keyword in ("DELETE", "INSERT")
    )
    using = (names["USING"], names["NAMED"]) if names["USING"] or names["NAMED"] else None
    pattern = WherePattern(where, prologue) if where and insert.quads else None
    return Modify(delete, insert, query, next(iter(names["WITH"]), None), using, prologue.declared, pattern)
