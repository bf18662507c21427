"""What an OBO file shows that its triples do not, so that saving it again changes few lines.

The comment after an id gives its name also where only an import has it. The stanza of an alternative id may or may not
repeat what the `alt_id` implies. Older versions of the OWL API put no quotes around a literal that looks like an id.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress

from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clauses import ClauseError, parse_clause

_STANZA = re.compile(r"\nid: ([^\s!{]++)((?:[^\n]++|\n(?!\[))*+)")
_ID = r"([^\s!{]++)"
_QUALIFIERS = r'(?: \{(?:[^"}\n]++|"(?:[^"\\\n]++|\\.)*+")*+\})?'
_UNQUOTED = re.compile(r'\nproperty_value: ([^\s"]++) ([^\s"!{\\:]++:[^\s"!{\\]*+) (xsd:\w++)')
_COMMENTED = re.compile(rf"\n(?:id|{'|'.join(sorted(tags.COMMENTED))}): (?:{_ID} )?{_ID}{_QUALIFIERS} ! (.+)")


class EarlierFile:
    """The file that a document was read from. It is empty for a document that came from anywhere else."""

    def __init__(self, content: bytes) -> None:
        self._text = "\n" + content.decode(errors="replace").replace("\r\n", "\n").replace("\r", "\n")
        self.exists = bool(content)
        self.id_spaces = set(re.findall(r"\nidspace: *(\S+)", self._text))
        self._alternative_ids = set(re.findall(rf"\nalt_id: *{_ID}", self._text))
        self._stanzas: dict[str, str] = {}
        for identifier, lines in _STANZA.findall(self._text):
            self._stanzas[identifier] = self._stanzas.get(identifier, "") + lines

    def leaves_out(self, identifier: str, line: str) -> bool:
        """Whether an alternative id has a stanza, and that has no line that starts so."""
        lines = self._stanzas.get(identifier) if identifier in self._alternative_ids else None
        return lines is not None and not re.search(rf"\n{re.escape(line)}(?!\S)", lines)

    def unquoted(self) -> set[tuple[str, ...]]:
        """The values of each `property_value` whose literal has no quotes."""
        return set(_UNQUOTED.findall(self._text))

    def comments(self) -> tuple[dict[str, str], dict[tuple[str, ...], str]]:
        """The names that only comments give; and the comments on two such ids that cannot be divided between them."""
        names: dict[str, str] = {}
        pairs: dict[tuple[str, ...], str] = {}
        for relation, last, comment in dict.fromkeys(_COMMENTED.findall(self._text)):
            if is_named_in_comments(relation):
                pairs.setdefault((relation, last), comment.strip())
            elif "\nname:" not in self._stanzas.get(last, ""):
                names.setdefault(last, comment.strip())
        for (relation, last), comment in pairs.items():
            if (name := self._name(last, names)) and comment.endswith(" " + name) and not self._name(relation, names):
                names[relation] = comment.removesuffix(" " + name)
        undivided: dict[tuple[str, ...], str] = {}
        for (relation, last), comment in pairs.items():
            if self._name(last, names):
                continue
            if (name := self._name(relation, names)) and comment.startswith(name + " "):
                names[last] = comment.removeprefix(name + " ")
            elif comment != name:
                undivided[relation, last] = comment
        return names, undivided

    def _name(self, identifier: str, names: Mapping[str, str]) -> str | None:
        if found := re.search(r"\n(name:.*)", self._stanzas.get(identifier, "")):
            with suppress(ClauseError):
                return parse_clause(found[1]).values[0]
        return names.get(identifier)


def is_named_in_comments(relation: str) -> bool:
    """A comment names the relation of a clause only if its id is a number, which says nothing."""
    return bool(re.fullmatch(r"[^:]+:[0-9]+", relation))
