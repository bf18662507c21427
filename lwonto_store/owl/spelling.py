"""How a report for people writes its terms: as CURIEs, also for undeclared OBO prefixes; as IRIs; or as labels.

An answer is worded once, with the short names that its JSON has too. Its text is respelled on the way out.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from lwonto_store.errors import InputError
from lwonto_store.namespaces import OBO
from lwonto_store.owl.names import Names, in_quotes

STYLES = ("curies", "iris", "labels")

# Literals and quoted labels are matched only to be passed over, since they are the ontology's own text.
_TOKEN = (
    r""""(?:[^"\\\n]|\\.)*"|(?<!\w)'(?:[^'\\\n]|\\.)*'(?!\w)|<(?P<iri>[^<>\s"]+)>"""
    r"|(?<![\w:/#.-])(?P<prefix>(?:[^\W\d][\w.-]*)?):(?P<local>\w(?:[\w.-]*[\w-])?)"
)
_OBO_TERM = re.escape(OBO) + r"([A-Za-z][A-Za-z0-9]*)_([A-Za-z]*[0-9][A-Za-z0-9]*)"
_REPEATED_AS_A_COMMENT = r"(?m)^( *)(\S.*)  # \2$"


class Spelling:
    """Rewrites the terms of a text. Of several ontologies' names, the first that knows a prefix or a label counts.

    >>> Spelling()(f'<{OBO}GO_0008150> rdfs:label "<{OBO}GO_1>"')
    'GO:0008150 rdfs:label "<http://purl.obolibrary.org/obo/GO_1>"'
    """

    def __init__(self, names: Sequence[Names] = (), style: str = "curies") -> None:
        if style not in STYLES:
            raise InputError(f"names must be one of {', '.join(STYLES)}, not {style!r}")
        self._names, self._style = names, style
        self._prefixes = {prefix: iri for each in reversed(names) for prefix, iri in each.prefixes.items()}

    def __call__(self, text: str) -> str:
        """The text with each bracketed IRI and each CURIE in this style."""
        if self._style == "curies" and OBO not in text and OBO not in self._prefixes.values():
            return text
        labels = self._labels(text) if self._style == "labels" else {}

        def respelled(token: re.Match[str]) -> str:
            iri = self._iri(token)
            if iri is None:
                return token[0]
            return f"<{iri}>" if self._style == "iris" else labels.get(iri) or self._curie(iri, token)

        text = re.sub(_TOKEN, respelled, text)
        # An explanation gives each line again in labels, which now says nothing more.
        return re.sub(_REPEATED_AS_A_COMMENT, r"\1\2", text) if labels else text

    def lines(self, lines: Sequence[str]) -> list[str]:
        """Many lines at once, which looks up their labels once."""
        return self("\n".join(lines)).split("\n") if lines else []

    def _iri(self, token: re.Match[str]) -> str | None:
        namespace = self._prefixes.get(token["prefix"])
        return token["iri"] or (namespace and namespace + token["local"])

    def _curie(self, iri: str, token: re.Match[str]) -> str:
        """A prefix that the ontology declares for the term's own ID space stays, and so does any other meaning."""
        found = re.fullmatch(_OBO_TERM, iri)
        if not found or not (token["iri"] or self._prefixes[token["prefix"]] == OBO):
            return token[0]
        own = f"{OBO}{found[1]}_"
        return f"{found[1]}:{found[2]}" if self._prefixes.get(found[1], own) == own else token[0]

    def _labels(self, text: str) -> dict[str, str]:
        wanted = set(filter(None, map(self._iri, re.finditer(_TOKEN, text))))
        found: dict[str, str] = {}
        for names in self._names:
            for iri, label in names.labels(wanted - found.keys()).items():
                if names.is_unique_label(label, iri):
                    found[iri] = in_quotes(label)
        return found
