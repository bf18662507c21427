"""An entity as text, in the manner of Manchester syntax."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lwonto_store.files.owl.owl_vocabulary import CARDINALITIES, owl
from lwonto_store.ntriples.literals import literal_parts

if TYPE_CHECKING:
    from lwonto_store.model.model import Model

_DEEPEST = 12
_FILLERS = {owl.someValuesFrom: "some", owl.allValuesFrom: "only", owl.hasValue: "value"}
_COUNTS = {p: word for word, pair in zip(("min", "max", "exactly"), CARDINALITIES.values(), strict=True) for p in pair}


def text_of(model: Model, node: str, depth: int = 0) -> str:
    if node[0] != "_":
        return model.shortened(node)
    if depth > _DEEPEST:
        return "…"
    about = dict(model.graph.about(node))

    def inner(part: str) -> str:
        return text_of(model, part, depth + 1)

    def parts(predicate: str) -> list[str]:
        return list(map(inner, model.graph.members(about[predicate])))

    if owl.oneOf in about:
        return "{" + ", ".join(parts(owl.oneOf)) + "}"
    if owl.onDatatype in about and owl.withRestrictions in about:
        facets = (pair for each in model.graph.members(about[owl.withRestrictions]) for pair in model.graph.about(each))
        return f"{inner(about[owl.onDatatype])}[{', '.join(f'{inner(p)} {inner(o)}' for p, o in facets)}]"
    if owl.onProperty in about:
        words = [inner(about[owl.onProperty])]
        words += [f"{word} {inner(about[p])}" for p, word in _FILLERS.items() if p in about]
        words += [f"{word} {literal_parts(about[p]).text}" for p, word in _COUNTS.items() if '"' in about.get(p, "")]
        words += [inner(about[p]) for p in (owl.onClass, owl.onDataRange) if p in about]
        text = " ".join(words + ["Self"] * (owl.hasSelf in about))
    elif owl.intersectionOf in about:
        text = " and ".join(parts(owl.intersectionOf))
    elif owl.unionOf in about:
        text = " or ".join(parts(owl.unionOf))
    elif negated := about.get(owl.complementOf) or about.get(owl.datatypeComplementOf):
        text = f"not {inner(negated)}"
    elif owl.inverseOf in about:
        text = f"inverse {inner(about[owl.inverseOf])}"
    else:
        return node
    return f"({text})" if depth else text
