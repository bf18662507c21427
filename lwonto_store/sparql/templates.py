"""The quad templates of an update, and the quads that they give for a solution."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import pyoxigraph as ox

from lwonto_store.namespaces import LW
from lwonto_store.ntriples.terms import GraphName
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token, flatten
from lwonto_store.sparql.rewriting import Edit, apply

_SLOT = LW + "slot:"


class Template(NamedTuple):
    """The quad patterns of an INSERT or DELETE. A graph of None is the default graph, and a tuple is a triple term."""

    quads: Sequence[tuple[Any, Any, Any, Any]] = ()

    def object_variables(self) -> set[ox.Variable]:
        """The variables through which a literal can reach a quad."""
        found = set()
        for _, _, value, _ in self.quads:
            while isinstance(value, tuple):
                value = value[2]
            if isinstance(value, ox.Variable):
                found.add(value)
        return found

    def instantiate(self, solutions: Iterable[Any], default: GraphName) -> Iterator[ox.Quad]:
        """The quads of each solution, with fresh blank nodes. As SPARQL asks, those that are not RDF are left out."""
        for solution in solutions:
            fresh: dict[ox.BlankNode, ox.BlankNode] = {}
            for subject, predicate, value, graph in self.quads:
                name = default if graph is None else _fill(graph, solution, fresh)
                if name is None:
                    continue
                try:
                    yield ox.Quad(
                        _fill(subject, solution, fresh),
                        _fill(predicate, solution, fresh),
                        _fill(value, solution, fresh),
                        name,
                    )
                except TypeError:
                    continue


def read_template(block: Token, prologue: Prologue) -> Template:
    """The template in a block. Oxigraph parses it as that of a CONSTRUCT, which keeps literals as they are written."""
    tokens = block.children
    parts: list[tuple[Token | None, Sequence[Token]]] = []
    start = at = 0
    while at < len(tokens):
        if tokens[at].kind == "GRAPH":
            parts += (None, tokens[start:at]), (tokens[at + 1], tokens[at + 2].children)
            at += 3
            start = at + 1 if at < len(tokens) and tokens[at].kind == "." else at
        else:
            at += 1
    parts.append((None, tokens[start:]))

    quads: list[Any] = []
    store, prefixes = ox.Store(), prologue.needed()
    for name, part in parts:
        if not part:
            continue
        graph = name and (ox.Variable(name.text[1:]) if name.kind == "variable" else ox.NamedNode(prologue.iri(name)))
        # Variables and labels go through as IRIs, since they must mean the same in all the parts.
        offset = part[0].start
        slots = (
            Edit(token.start - offset, token.end - offset, f"<{_SLOT}{token.kind}:{token.text.encode().hex()}>")
            for token in flatten(part)
            if token.kind in ("variable", "blank")
        )
        text = apply(prologue.text[offset : part[-1].end], slots)
        triples: Any = list(store.query(f"CONSTRUCT {{{text}}} {{}}", prefixes=prefixes, base_iri=prologue.base))  # type: ignore[arg-type]
        quads += [(*map(_restore, triple), graph) for triple in triples]
    return Template(quads)


def _restore(term: Any) -> Any:
    if isinstance(term, ox.NamedNode) and term.value.startswith(_SLOT):
        kind, _, code = term.value.removeprefix(_SLOT).partition(":")
        if kind == "variable":
            return ox.Variable(bytes.fromhex(code).decode()[1:])
        if kind == "blank":
            return ox.BlankNode("label" + code)
    return tuple(map(_restore, term)) if isinstance(term, ox.Triple) else term


def _fill(term: Any, solution: Any, fresh: dict[ox.BlankNode, ox.BlankNode]) -> Any:
    kind = type(term)
    if kind is ox.Variable:
        return solution[term]
    if kind is ox.BlankNode:
        return fresh.get(term) or fresh.setdefault(term, ox.BlankNode())
    if kind is tuple:
        return ox.Triple(*(_fill(each, solution, fresh) for each in term))
    return term
