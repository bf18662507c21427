"""The prefixes and the base of a request, and the terms that tokens stand for under them."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.ntriples.terms import Term, is_iri
from lwonto_store.queries.tokens import Token, syntax_error

_ABSOLUTE = re.compile(r"<[A-Za-z][A-Za-z0-9+.-]*:[^\\]*>")
_LITERALS = (
    ["string"],
    ["string", "language"],
    ["string", "^^", "iri"],
    ["string", "^^", "name"],
    ["number"],
    ["TRUE"],
    ["FALSE"],
)


class Prologue:
    """The declarations read so far. `outside` has the prefixes that a text may use without declaring them."""

    def __init__(
        self, text: str, outside: Mapping[str, str], base: str | None = None, given: Mapping[str, str] | None = None
    ) -> None:
        self.text = text
        self.base = base
        self.declared: dict[str, str] = dict(given or {})
        """The request's own prefixes: those given with the text, and those in it."""
        self.consulted: dict[str, str | None] = {}
        """The lookups in `outside`, on which the reading of the text depends."""
        self.implicit_prefixes: set[str] = set()
        """The prefixes that the text uses and the request does not declare."""
        self._outside = outside
        if base is not None:
            try:
                ox.NamedNode(base)
            except ValueError as error:
                raise InputError(f"the base <{base}> is not an absolute IRI: {error}") from None

    def frozen(self) -> Prologue:
        """A copy that later declarations do not change."""
        copy = Prologue(self.text, self._outside, self.base, self.declared)
        copy.consulted = self.consulted
        return copy

    def needed(self) -> dict[str, str]:
        """The prefixes to give Oxigraph. It checks each on every query, so the store's unused ones are left out."""
        # In `?s a:Thing` the prefix may be the empty one, after the keyword `a`.
        self.namespace("")
        known = {prefix: namespace for prefix, namespace in self.consulted.items() if namespace is not None}
        return {prefix: namespace for prefix, namespace in (known | self.declared).items() if is_iri(namespace)}

    def is_prefix(self, prefix: str) -> bool:
        """Whether a prefix is known. One that the text does not declare is added to `implicit_prefixes`."""
        if prefix not in self.declared:
            self.implicit_prefixes.add(prefix)
        return self.namespace(prefix) is not None

    def namespace(self, prefix: str) -> str | None:
        """The namespace of a prefix, as the text declares it or else as it was given from outside."""
        if prefix in self.declared:
            return self.declared[prefix]
        namespace = self.consulted[prefix] = self._outside.get(prefix)
        return namespace

    def read(self, tokens: Sequence[Token]) -> Sequence[Token]:
        """Take in the declarations that the tokens start with, and return the rest."""
        at = 0
        while True:
            kinds = [token.kind for token in tokens[at : at + 3]]
            if kinds == ["PREFIX", "name", "iri"] and tokens[at + 1].text.endswith(":"):
                self.declared[tokens[at + 1].text[:-1]] = self.iri(tokens[at + 2])
                at += 3
            elif kinds[:2] == ["BASE", "iri"]:
                self.base = self.iri(tokens[at + 1])
                at += 2
            elif kinds[:2] == ["VERSION", "string"]:
                at += 2
            else:
                return tokens[at:]

    def iri(self, token: Token) -> str:
        """The IRI that a prefixed name or an IRI in brackets stands for."""
        if token.kind == "name":
            prefix, local = token.text.split(":", 1)
            namespace = self.namespace(prefix)
            if namespace is None:
                raise self.undeclared(token)
            return self._node(namespace + local.replace("\\", ""), token)
        if token.kind != "iri":
            raise self.error(token, f"expected an IRI, not {token.text[:40]}")
        if _ABSOLUTE.fullmatch(token.text):
            return self._node(token.text[1:-1], token)
        node = self._parse(token.text, token)
        assert isinstance(node, ox.NamedNode)
        return node.value

    def constant(self, tokens: Sequence[Token]) -> Term | None:
        """The term that the tokens spell, if they spell one and no more."""
        kinds = [token.kind for token in tokens]
        if kinds in (["iri"], ["name"]):
            return ox.NamedNode(self.iri(tokens[0]))
        if kinds not in _LITERALS:
            return None
        pieces = (f"<{self.iri(token)}>" if token.kind in ("iri", "name") else token.text for token in tokens)
        return self._parse("".join(pieces), tokens[0])

    def error(self, token: Token, cause: str) -> InputError:
        """A syntax error at a token."""
        return syntax_error(self.text, token.start, cause)

    def undeclared(self, *tokens: Token) -> InputError:
        """The error for names whose prefixes nobody declared."""
        from difflib import get_close_matches

        causes = []
        for prefix in dict.fromkeys(token.text.split(":", 1)[0] for token in tokens):
            near = get_close_matches(prefix, [*self.declared, *self._outside], 2)
            causes.append(f"{prefix}: (did you mean {': or '.join(near)}:?)" if near else f"{prefix}:")
        return self.error(tokens[0], f"no PREFIX line and no stored ontology declares {', '.join(causes)}")

    def _node(self, iri: str, token: Token) -> str:
        try:
            return ox.NamedNode(iri).value
        except ValueError as error:
            raise self.error(token, f"<{iri}> is not a valid IRI: {error}") from None

    def _parse(self, term: str, token: Token) -> Term:
        try:
            quad: ox.Quad = next(ox.parse(f"[] a {term} .", ox.RdfFormat.TURTLE, base_iri=self.base))
            return quad.object
        except SyntaxError:
            hint = "; a relative IRI needs a BASE line" if token.kind == "iri" and self.base is None else ""
            raise self.error(token, f"{term[:80]} is not a valid term{hint}") from None
