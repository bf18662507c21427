"""Cuts SPARQL text into a tree of tokens, where Oxigraph's parser would cut it.

Oxigraph has no lexer, which shows in two ways: `<` after an operand is a comparison whatever follows it, and a keyword
needs no space after it, as in `FILTERlw:implies(…)`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence

from lwonto_store.errors import InputError, LimitError

QUERY_KEYWORDS = {"SELECT", "ASK", "CONSTRUCT", "DESCRIBE"}
UPDATE_KEYWORDS = {"INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "COPY", "MOVE"}

_ESCAPE = r"%[0-9A-Fa-f]{2}|\\[-_~.!$&'()*+,;=/?#@%]"
_PART = r"[^\x00-,./;-@\[-^`{-\xb6\xb8-\xbf]"
_TOKEN = re.compile(
    r"(?:[ \t\r\n]++|#[^\r\n]*+)*+(?:"
    r"(?P<variable>[?$][^\x00-/:-@\[-^`{-\xb6\xb8-\xbf]++)"
    r'|(?P<iri><[^<>"{}|^`\x00-\x20]*+>)'
    rf"|(?P<name>(?:[^\x00-@\[-`{{-\xbf][^\x00-,/:-@\[-^`{{-\xb6\xb8-\xbf]{{0,255}}+(?<!\.))?:"
    rf"(?:(?!-)(?:{_PART}|{_ESCAPE})(?:\.*+(?:{_PART}|{_ESCAPE}))*+)?)"
    rf"|(?P<blank>_:(?:\.*+(?!:){_PART})++)"
    r"|(?P<word>[A-Za-z][A-Za-z0-9_]*+)"
    r'|(?P<string>"""(?:[^"\\]++|\\.|"(?!""))*+"""'
    r"|'''(?:[^'\\]++|\\.|'(?!''))*+'''"
    r'|"(?:[^"\\\r\n]++|\\.)*+"'
    r"|'(?:[^'\\\r\n]++|\\.)*+')"
    r"|(?P<number>[+-]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)[eE][+-]?[0-9]++|[0-9]*+\.[0-9]++|[0-9]++))"
    r"|(?P<language>@[A-Za-z]++(?:--?[A-Za-z0-9]++)*+)"
    r"|(?P<sign><<|>>|\^\^|\|\||&&|!=|.)"
    r"|\Z)",
    re.DOTALL,
)
_KEYWORD = re.compile(
    "ADD|ALL|ASC|ASK|AS|BASE|BIND|BY|CLEAR|CONSTRUCT|COPY|CREATE|DATATYPE|DATA|DEFAULT|DELETE|DESCRIBE|DISTINCT|DROP"
    "|EXISTS|FILTER|FROM|GRAPH|GROUP_CONCAT|GROUP|HAVING|INSERT|INTO|LATERAL|LIMIT|LOAD|MINUS|MOVE|NAMED|NOT|OPTIONAL"
    "|OFFSET|ORDER|PREFIX|REDUCED|SELECT|SERVICE|SILENT|TO|UNION|USING|VALUES|VERSION|WHERE|WITH",
    re.IGNORECASE | re.ASCII,
)
_OPENER = {")": "(", "}": "{", "]": "["}
_OPENING_BRACKETS = frozenset(_OPENER.values())
_OPERANDS = {"variable", "iri", "name", "string", "number", "language", "expression", "{", ">>", "TRUE", "FALSE"}


class Token:
    """A piece of the text, or a pair of brackets with what is between them.

    `kind` is a keyword in upper case, a sign, or one of variable, iri, name, blank, string, number and language. For
    brackets it is the opening one, or "expression" for round brackets that hold expressions.
    """

    __slots__ = ("children", "end", "kind", "start", "text")

    def __init__(self, kind: str, text: str, start: int, end: int) -> None:
        self.kind, self.text, self.start, self.end = kind, text, start, end
        self.children: Sequence[Token] = ()


def place(text: str, offset: int) -> str:
    """An offset as a line and a column, for a message."""
    line = text.count("\n", 0, offset) + 1
    column = offset - text.rfind("\n", 0, offset)
    return f"line {line}, column {column}"


def flatten(tokens: Sequence[Token]) -> Iterator[Token]:
    """The tokens and all that they hold, in the order of the text."""
    pending = list(reversed(tokens))
    while pending:
        token = pending.pop()
        yield token
        pending.extend(reversed(token.children))


def tokenize(text: str, is_prefix: Callable[[str], bool], nesting: int) -> list[Token]:
    """The outermost tokens. `is_prefix` tells the prefixes that are declared outside the text."""
    if not text.isascii() and (surrogate := re.search("[\ud800-\udfff]", text)):
        raise syntax_error(text, surrogate.start(), "this is not valid Unicode; save the text as UTF-8")
    level: list[Token] = []
    opened: list[tuple[Token, list[Token]]] = []
    declared: set[str] = set()
    quoted = 0
    position = 0
    while (match := _TOKEN.match(text, position)) and (kind := match.lastgroup):
        start, position = match.span(kind)
        piece = text[start:position]
        if piece[0] == "<" and opened and opened[-1][0].kind == "expression" and level and level[-1].kind in _OPERANDS:
            kind, piece, position = "sign", "<", start + 1
        elif kind == "name":
            prefix = piece[: piece.index(":")]
            if level and level[-1].kind == "PREFIX":
                declared.add(prefix)
            elif prefix not in declared and not is_prefix(prefix) and (keyword := _KEYWORD.match(prefix)):
                rest = _KEYWORD.sub("", prefix, 1)
                if keyword[0].upper() == "PREFIX" or rest in declared or is_prefix(rest) or _KEYWORD.match(rest):
                    kind = "word"
        if kind == "word":
            if keyword := _KEYWORD.match(piece):
                piece, position = keyword[0], start + keyword.end()
            kind = piece.upper()
        elif kind == "sign":
            kind = piece
            if piece in _OPENER:
                if not opened or opened[-1][0].text != _OPENER[piece]:
                    last = opened[-1][0] if opened else None
                    still_open = f", and the {last.text} of {place(text, last.start)} is open" if last else ""
                    raise syntax_error(text, start, f"{piece} closes nothing{still_open}")
                bracket, outer = opened.pop()
                bracket.children, bracket.end, level = level, position, outer
                continue
            if piece in ('"', "'"):
                raise syntax_error(text, start, "this string is never closed")
            if piece == "(" and _holds_expressions(opened[-1][0] if opened else None, level):
                kind = "expression"
            if piece == "<<":
                quoted += 1
            elif piece == ">>" and quoted:
                quoted -= 1
            if len(opened) + quoted + (1 if piece in _OPENING_BRACKETS else 0) > nesting:
                raise LimitError(
                    f"{place(text, start)}: brackets nest more than {nesting} deep; "
                    "flatten the query, or raise Limits.nesting"
                )
        token = Token(kind, piece, start, position)
        level.append(token)
        if piece in _OPENING_BRACKETS:
            opened.append((token, level))
            level = []
    if opened:
        raise syntax_error(text, opened[-1][0].start, f"this {opened[-1][0].text} is never closed")
    return level


def _holds_expressions(parent: Token | None, before: Sequence[Token]) -> bool:
    """Whether a round bracket opens expressions, rather than a list, a path, a triple or a row of VALUES."""
    last = before[-1].kind if before else ""
    if last in ("<<", "VALUES"):
        return False
    if parent is None or parent.kind == "expression" or last in ("FILTER", "BIND"):
        return True
    follows_filter_function = len(before) > 1 and before[-2].kind == "FILTER" and last != "expression"
    return follows_filter_function or (bool(before) and before[0].kind == "SELECT")


def syntax_error(text: str, offset: int, cause: str) -> InputError:
    """The error for a cause at an offset of a query's text."""
    return InputError(f"SPARQL syntax error at {place(text, offset)}: {cause}")
