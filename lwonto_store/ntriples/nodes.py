"""One term of a triple, as text: which kind it is, and the IRI or the label in it.

A *term* is spelled as N-Triples spells it. A *node* is the same, except that an IRI has no angle brackets.
`literals` takes a literal apart.
"""

from __future__ import annotations

from typing import AnyStr

Node = str
"""An IRI is itself, a blank node starts with `_:`, a literal with a quote, and a triple term with `<<`."""
Triple = tuple[Node, str, Node]

# The first item of a string is a character, and that of bytes is a number.
_UNDERSCORE, _QUOTE, _BRACKET = (frozenset((sign, ord(sign))) for sign in '_"<')


def is_blank(term: str | bytes) -> bool:
    """Whether the term or node is a blank node."""
    return term[0] in _UNDERSCORE


def is_literal(term: str | bytes) -> bool:
    """Whether the term or node is a literal."""
    return term[0] in _QUOTE


def is_bracketed_iri(term: str | bytes) -> bool:
    """Whether the term is an IRI."""
    return term[0] in _BRACKET and term[1] not in _BRACKET


def is_iri(node: Node) -> bool:
    """Whether the node is an IRI."""
    return node[0] not in '_"<'


def unbracketed(iri: AnyStr) -> AnyStr:
    """The IRI of a term that is one."""
    return iri[1:-1]


def written(node: Node) -> str:
    """The node as a term."""
    return node if node[0] in '_"<' else f"<{node}>"
