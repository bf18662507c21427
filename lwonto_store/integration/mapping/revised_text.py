"""A mapping's text with some definitions narrowed and some added. Every other line stays as it was written."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from lwonto_store.integration.mapping import descriptions as ds
from lwonto_store.integration.mapping.definitions import DefinedTerm, Resolver, iri_of
from lwonto_store.integration.mapping.descriptions import Description
from lwonto_store.integration.mapping.mapping_lines import ENDS, written
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import STANDARD_PREFIXES
from lwonto_store.owl.names import Names

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


def rewritten(
    resolved: Resolver,
    ontologies: Sequence[Ontology],
    conditions: Mapping[DefinedTerm, Sequence[Description]],
    added: Mapping[DefinedTerm, Description],
) -> str:
    """The text with these conditions and new definitions. A condition on a property's subject or value gets a line."""
    names = Names(resolved.prefixes)
    # A prefix that the mapping borrows from an ontology is declared, so that the result is usable without it.
    borrowed = {
        prefix: ontology.prefixes[prefix]
        for ontology in reversed(ontologies)
        for lines in resolved.lines.values()
        for line in lines
        for prefix in (token.partition(":")[0] for token in (line.term, *line.tokens) if ":" in token)
        if prefix in ontology.prefixes and prefix not in resolved.prefixes and prefix not in STANDARD_PREFIXES
    }
    if all(ontology.prefixes.get(prefix, iri) == iri for prefix, iri in borrowed.items() for ontology in ontologies):
        names = Names({**borrowed, **resolved.prefixes})
    else:
        borrowed = {}
    new = set(map(iri_of, added))
    defined = {*resolved.lines, *new}

    def name(atom: ds.Name) -> str:
        iri = iri_of(atom)
        is_ambiguous = not isinstance(atom, ds.Defined) and iri in defined
        return f"source {names.short(iri)}" if is_ambiguous else names.short(iri)

    def definition(term: DefinedTerm) -> list[str]:
        own = conditions.get(term, ())
        ends = [[each.members for each in own if isinstance(each, ds.End) and each.at == at] for at in (0, 1)]
        rest = [each for each in own if not isinstance(each, ds.End)]
        stated = added[term] if term in added else resolved.definitions.descriptions[term]
        short, is_links = names.short(iri_of(term)), isinstance(term, Role)
        like = () if term in added else resolved.lines[iri_of(term)][0].tokens
        first = f"{short} EquivalentTo {written([stated, *rest], name, is_links, like)}"
        if term not in added and not rest:
            first = rows[resolved.lines[iri_of(term)][0].number - 1]
        return [first, *(f"{short} {ENDS[at]} {written(some, name)}" for at, some in enumerate(ends) if some)]

    rows = resolved.text.rstrip("\n").split("\n")
    for iri, lines in resolved.lines.items():
        for line in lines if conditions or added else ():
            # Where a name is both the source's and defined, `source` marks the source's, so the text stands alone.
            shared = new if len(line.tokens) == 1 and line.keyword not in ENDS else {*new, iri}
            if (marked := _marked(line.tokens, names, shared)) != line.tokens:
                rows[line.number - 1] = " ".join([line.term, line.keyword, *marked])
        for term in (iri, Role(iri)):
            if term in conditions:
                comment = re.search(r"\s+#.*", rows[lines[0].number - 1])
                first, *guards = definition(term)
                kept = comment[0] if comment and not first.endswith(comment[0]) else ""
                rows[lines[0].number - 1] = "\n".join([first + kept, *guards])
    declarations = [f"Prefix: {prefix}: <{iri}>" for prefix, iri in sorted(borrowed.items())]
    return "\n".join([*declarations, *rows, *(row for term in added for row in definition(term))]) + "\n"


def _marked(tokens: list[str], names: Names, iris: set[str]) -> list[str]:
    return [
        f"source {token}" if ":" in token and names.find(token) in iris and tokens[at - 1 : at] != ["source"] else token
        for at, token in enumerate(tokens)
    ]
