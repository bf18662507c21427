"""The pages that need a layer of reasoning: what it adds to a term's page, and a reason under an alignment."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from lwonto_store.errors import InputError
from lwonto_store.logic.vocabulary import CLASS, PROPERTY
from lwonto_store.ontology import Ontology
from lwonto_store.owl.built_in import NOTHING
from lwonto_store.owl.constraint_text import line
from lwonto_store.server.workbench.browsing import MAX_ROWS, Languages, Page
from lwonto_store.server.workbench.term_index import index_of

if TYPE_CHECKING:
    from lwonto_store.operations.alignment import Alignment
    from lwonto_store.reasoning.taxonomy import Taxonomy

_TAXONOMIES: WeakKeyDictionary[Ontology, dict[str, Taxonomy]] = WeakKeyDictionary()


def inferred(
    ontology: Ontology, reasoner: str, term: str | None = None, timeout: float | None = None, languages: Languages = ()
) -> Page:
    """The classes that a layer finds empty; and of a term, whether it is empty, and the classes that it is below."""
    from lwonto_store.operations.reasoner import Reasoner

    index, layer = index_of(ontology, languages), Reasoner(ontology, reasoner, timeout=timeout)
    known = _TAXONOMIES.setdefault(ontology, {})
    if reasoner not in known:
        known[reasoner] = layer.classify()
    taxonomy, lines, is_empty = known[reasoner], [], False
    iri = "" if term is None else index.resolve(term)
    if iri in taxonomy:
        same = set(taxonomy.equivalents(iri))
        above = sorted(taxonomy.above(iri) - {iri}, key=index.order)[:MAX_ROWS]
        lines = [f"<{iri}> {'EquivalentTo' if other in same else 'SubClassOf'} <{other}>" for other in above]
    elif iri in taxonomy.empty:
        lines, is_empty = [f"<{iri}> SubClassOf <{NOTHING}>"], True
    elif ontology.theory.vocabulary.get(iri, 0) & (CLASS | PROPERTY) == PROPERTY:
        is_empty = not layer.satisfiable(f"<{iri}>")
        lines = [f"<{iri}> min 1 SubClassOf <{NOTHING}>"] if is_empty else []
    return {
        **taxonomy.standing.to_json(),
        "empty": list(map(ontology.names.short, taxonomy.empty)),
        "is_empty": is_empty,
        "constraints": list(map(ontology.names.shortened, lines)),
        "terms": index.cards_in(lines),
    }


def reason(
    *operands: Ontology,
    constraint: str,
    map: Sequence[Alignment],
    within: int | None = None,
    reasoner: str = "lightweight",
    timeout: float | None = None,
    ignore_missing: bool = False,
) -> Page:
    """Why a line of an aligned result follows from the operand at the place `within`, or else from all of them.

    The operands keep their own names, so `explanation` has axioms as they state them, and `cells` those that are used.
    """
    from lwonto_store.operations.alignment.aligning import Plan
    from lwonto_store.operations.alignment.cells import cell_text
    from lwonto_store.operations.reasoner import Reasoner

    if within is not None and not 0 <= within < len(operands):
        raise InputError(f"within is the place of an operand, from 0 to {len(operands) - 1}")
    plan = Plan(operands, map, ignore_missing, for_union=within is None)
    paired = [cell for cell in plan.paired_cells() if cell.first in plan.terms]
    cells = {line(each): cell for cell in (*paired, *plan.cells) for each in plan.constraints(cell, {})}
    source = operands[0].merge(*operands[1:]) if within is None else operands[within]
    joined = source.with_prefixes(plan.prefixes)
    joined = joined.select(list(cells), as_stated=True) if cells else joined
    found = Reasoner(joined, reasoner, timeout=timeout).explain(constraint).to_json()
    used = {joined.names.shortened(text): cell for text, cell in cells.items()}
    found["cells"] = list(
        dict.fromkeys(cell_text(used[each], joined.names.short) for each in found["explanation"] if each in used)
    )
    found["explanation"] = [each for each in found["explanation"] if each not in used]
    return found
