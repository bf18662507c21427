"""One line of OBO, taken apart and put together.

The grammar is that of the OWL API's OBOFormatParser, which published files rely on: a value runs up to the next
character that could end it, whatever it holds. The grammar of the OBO 1.4 specification is much stricter.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from lwonto_store.files.obo.tags import CHARACTERISTICS, KNOWN, SCOPES, words


class Clause(NamedTuple):
    """``tag: values [xrefs] {qualifiers}``, with no escapes. A literal `property_value` has its datatype third."""

    tag: str
    values: tuple[str, ...]
    xrefs: tuple[str, ...] = ()
    qualifiers: tuple[tuple[str, str], ...] = ()


class ClauseError(ValueError):
    """A line that cannot be read. `place` is the offset of the fault in it."""

    def __init__(self, cause: str, place: int = 0) -> None:
        super().__init__(cause)
        self.place = place


BOOLEANS = frozenset(
    words("""is_anonymous builtin is_obsolete is_anti_symmetric is_cyclic is_metadata_tag is_class_level""")
).union(CHARACTERISTICS)
WITH_XREFS = ("def", "expand_expression_to", "expand_assertion_to")
COUNTS = ("cardinality", "minCardinality", "maxCardinality")
UNCLOSED_QUOTE = "a quote is not closed, so its text runs to the end of the line"
_ONE_ID = words(
    """id namespace alt_id is_a instance_of union_of equivalent_to disjoint_from replaced_by consider domain range
    inverse_of transitive_over disjoint_over"""
)
_TWO_IDS = ("relationship", "holds_over_chain", "equivalent_to_chain")
_OLD_TAGS = {
    "xref_analog": "xref",
    "xref_unknown": "xref",
    "inverse_of_on_instance_level": "inverse_of",
    "instance_level_is_transitive": "is_transitive",
    "is_metadata": "is_metadata_tag",
}
_OLD_SYNONYMS = {f"{scope.lower()}_synonym": scope for scope in SCOPES}
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
BLANKS = " \t\n\r"


def _until(stops: str, also: str = "") -> re.Pattern[str]:
    return re.compile(rf"((?:[^\\{stops}]++|\\.?{also})*+)[ \t]*")


_TAG = re.compile(r"[ \t\ufeff]*+([\w.-]++|\w[\w ()/'&+.-]{0,60}?(?=[ \t]*:\s))[ \t]*:[ \t]*")
"""A tag of several words is misspelt. It must be followed by a blank, since `is_a X:1` only lacks its colon."""
_ID, _TEXT, _KEY, _BARE_VALUE = _until(r" \t!{"), _until("!{"), _until("=}"), _until(" ,}")
_UNKNOWN_TEXT = _until("!{", r"|\{(?![^=}]+=)")
"""The grammar of an unknown tag is not known either, so a brace that starts no qualifier is text."""
_SCOPE = _until(r" \t!{\[")
_QUOTED = re.compile(r'"((?:[^\\"]++|\\.?)*+)("?)[ \t]*')
_XREF = _until(r'",\]!{', "|,(?! )")
"""A comma ends a cross-reference only if a space follows it."""


def parse_clause(line: str, note: Callable[[str], None] = lambda _: None) -> Clause:
    """The clause of a line that is neither blank nor a comment. What had to be assumed is passed to `note`."""
    found = _TAG.match(line)
    if not found:
        raise ClauseError("a tag and a colon are expected, as in 'name: heart'", len(line) - len(line.lstrip()))
    return _Scanner(line, found.end(), note).clause(_OLD_TAGS.get(found[1], found[1]))


class _Scanner:
    """Reads the value of a clause. Each step also passes over the blanks after what it reads."""

    def __init__(self, line: str, place: int, note: Callable[[str], None]) -> None:
        self._line, self._place, self._note = line, place, note

    def clause(self, tag: str) -> Clause:
        values: tuple[str, ...]
        xrefs: tuple[str, ...] = ()
        if tag in _OLD_SYNONYMS:
            tag, values, xrefs = "synonym", (self._quoted(), _OLD_SYNONYMS[tag]), self._xrefs()
        else:
            values = self._values(tag)
            if tag == "synonym" or tag in WITH_XREFS:
                xrefs = self._xrefs()
        qualifiers = self._qualifiers()
        if not self._at("!", ""):
            raise ClauseError("the line should end here", self._place)
        return Clause(tag, values, xrefs, qualifiers)

    def _values(self, tag: str) -> tuple[str, ...]:
        if tag in _ONE_ID:
            return (self._id(),)
        if tag in _TWO_IDS:
            return (self._id(), self._id())
        if tag in WITH_XREFS:
            return (self._quoted(),)
        if tag in BOOLEANS:
            start, word = self._place, self._take(_ID)
            if word not in ("true", "false"):
                raise ClauseError("true or false is expected", start)
            return (word,)
        match tag:
            case "intersection_of":
                return (self._id(), *self._optional(_ID))
            case "synonym":
                return (self._quoted(), self._take(_SCOPE) or "RELATED", *self._optional(_SCOPE))
            case "xref":
                return (self._take(_XREF).strip(BLANKS), *([self._quoted()] if self._at('"') else ()))
            case "property_value":
                return self._property_value()
            case "subsetdef" | "synonymtypedef":
                return (self._id(), self._quoted() if self._at('"') else "", *self._optional(_ID))
            case "idspace":
                return (self._id(), self._id(), self._quoted() if self._at('"') else self._take(_ID))
        return (self._take(_TEXT if tag in KNOWN else _UNKNOWN_TEXT).rstrip(BLANKS),)

    def _property_value(self) -> tuple[str, ...]:
        relation, value = self._quoted_or_id(), self._quoted_or_id()
        if not self._at("!", "{", ""):
            return (relation, value, self._quoted_or_id())
        # With no datatype the OWL API takes the value for an id, in quotes or not. This one cannot be an id.
        return (relation, value, "xsd:string") if not value or re.search(r"\s", value) else (relation, value)

    def _xrefs(self) -> tuple[str, ...]:
        if not self._skip("["):
            return ()
        xrefs = []
        while True:
            if xref := self._take(_XREF).rstrip(BLANKS):
                xrefs.append(xref)
            if self._at('"'):
                self._quoted()
            if self._qualifiers():
                self._note("the qualifiers inside a list of cross-references are left out")
            if self._skip("]"):
                return tuple(xrefs)
            if not self._skip(","):
                raise ClauseError("a ] is expected, to close the list of cross-references", self._place)

    def _qualifiers(self) -> tuple[tuple[str, str], ...]:
        opening = self._place
        if not self._skip("{"):
            return ()
        pairs: list[tuple[str, str]] = []
        while not self._skip("}"):
            if pairs and self._at(""):
                raise ClauseError("a } is expected, to close the qualifiers", self._place)
            key = self._take(_KEY).strip(BLANKS)
            if not key or not self._skip("="):
                raise ClauseError('a { starts qualifiers, as in {source="x"}; in text, write \\{', opening)
            start = self._place
            value = self._quoted() if self._at('"') else self._take(_BARE_VALUE)
            if key in COUNTS and not re.fullmatch(r"\s*\+?[0-9]{1,18}\s*", value):
                raise ClauseError(f'the {key} "{value}" is not a whole number', start)
            pairs.append((key, value))
            self._skip(",")
        return tuple(pairs)

    def _id(self) -> str:
        if not (found := self._take(_ID)):
            raise ClauseError("an id is expected", self._place)
        return found

    def _quoted(self) -> str:
        if not (found := _QUOTED.match(self._line, self._place)):
            raise ClauseError("text in double quotes is expected", self._place)
        if not found[2]:
            self._note(UNCLOSED_QUOTE)
        self._place = found.end()
        return _unescaped(found[1])

    def _quoted_or_id(self) -> str:
        return self._quoted() if self._at('"') else self._id()

    def _optional(self, pattern: re.Pattern[str]) -> tuple[str, ...]:
        return (found,) if (found := self._take(pattern)) else ()

    def _take(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self._line, self._place)
        assert found, "each of these patterns matches the empty text"
        self._place = found.end()
        return _unescaped(found[1])

    def _at(self, *marks: str) -> bool:
        """Whether one of these characters is next. The empty string stands for the end of the line."""
        return self._line[self._place : self._place + 1] in marks

    def _skip(self, mark: str) -> bool:
        if not self._line.startswith(mark, self._place):
            return False
        self._place += 1
        while self._at(" ", "\t"):
            self._place += 1
        return True


def _unescaped(text: str) -> str:
    return re.sub(r"\\(.?)", lambda found: _ESCAPES.get(found[1], found[1]), text) if "\\" in text else text


def clause_text(clause: Clause) -> str:
    """The line of a clause, as the OWL API writes it but with every escape that reading it back needs."""
    tag, values, xrefs, qualifiers = clause
    first, *others = values
    if tag == "synonym" or tag in WITH_XREFS:
        cited = ", ".join(map(_xref_text, sorted(xrefs, key=caseless)))
        parts = [_in_quotes(first), *map(_id_text, others), f"[{cited}]"]
    elif tag == "xref":
        parts = [_xref_text(first), *map(_in_quotes, others)]
    elif tag in ("subsetdef", "synonymtypedef") or (tag == "property_value" and len(others) == 2):
        parts = [_id_text(first), _in_quotes(others[0]), *map(_id_text, others[1:])]
    elif tag == "idspace":
        parts = [*map(_id_text, values), ""]
    elif others or tag in _ONE_ID:
        parts = list(map(_id_text, values))
    else:
        parts = [_escaped(first, "!{}" if tag == "comment" else '!{}"')]
    if qualifiers:
        parts.append("{" + ", ".join(f"{_escaped(key, '=}')}={_in_quotes(value)}" for key, value in qualifiers) + "}")
    return f"{tag}: {' '.join(parts)}"


def caseless(text: str) -> tuple[str, str]:
    """The key by which the OWL API sorts values."""
    return text.lower(), text


def _xref_text(xref: str) -> str:
    prefix, colon, local = xref.partition(":")
    return _escaped(prefix, '",[]!{') + colon + _escaped(local, '",[]!{:')


def _id_text(identifier: str) -> str:
    return _escaped(identifier, '"!{[ \t')


def _in_quotes(text: str) -> str:
    return '"' + _escaped(text, '"') + '"'


def _escaped(text: str, marks: str) -> str:
    for mark in "\\" + marks:
        if mark in text:
            text = text.replace(mark, "\\" + mark)
    return text.replace("\n", "\\n")
