"""The OBO macros of a release. Reading expands none, but a use that both releases have is no change.

Each cross-reference or axiom that a macro applies to is listed as a `Macro:` of unknown effect if it came or went, or
if the macro changed. With `--map` the uses are not compared, and each counts as a part that reading skipped.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

from lwonto_store.files.obo import tags
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import is_literal, written
from lwonto_store.owl.expressions import Literal

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_OF_XREFS = {tags.property_of(tag): tag for tag in tags.MACROS}
_OF_RELATIONS = {tags.property_of(tag): tag for tag in ("expand_expression_to", "expand_assertion_to")}


def unexpanded(ontology: Ontology) -> int:
    """How many of the parts that reading skipped can be compared."""
    return ontology.document().unexpanded if ontology.report.skipped else 0


def macro_uses_beyond(ours: Ontology, theirs: Ontology) -> set[str]:
    """A line for each use of a macro in `ours` that `theirs` lacks, or for which it has another macro."""
    if not unexpanded(ours):
        return set()
    return set(_uses(ours)).difference(_uses(theirs))


def _uses(ontology: Ontology) -> Iterator[str]:
    ntriples = ontology.document().ntriples
    by_id_space, by_relation = defaultdict(list), defaultdict(list)
    for subject, predicate, value in nt.find_triples(ntriples, [*_OF_XREFS, *_OF_RELATIONS]):
        if (text := _text(value)) and predicate in _OF_XREFS:
            by_id_space[text.partition(" ")[0]].append(f"{_OF_XREFS[predicate]}: {text}")
        elif text:
            by_relation[subject].append(f"{_OF_RELATIONS[predicate]}: {Literal.of(text).written}")
    for term, _, value in nt.find_triples(ntriples, [tags.property_of("xref")]) if by_id_space else ():
        for macro in by_id_space.get(_text(value).partition(":")[0], ()):
            yield f"Macro: <{term}> xref {_text(value)}, with {macro}"
    for term, relation, value in nt.find_triples(ntriples, by_relation) if by_relation else ():
        yield from (f"Macro: <{term}> <{relation}> {written(value)}, with {macro}" for macro in by_relation[relation])
    for each in ontology.report.axioms.axioms if by_relation else ():
        for relation in by_relation.keys() & each.axiom.terms:
            yield from (f"Macro: {each.text}, with {macro}" for macro in by_relation[relation])


def _text(value: str) -> str:
    return Literal(value).text if is_literal(value) else ""
