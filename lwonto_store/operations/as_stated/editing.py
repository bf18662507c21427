"""Merge, select, deprecate and rename on the operands' own triples, with what each has to warn of."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from lwonto_store.errors import UnknownTermError, listing
from lwonto_store.logic.constraints import Constraint
from lwonto_store.logic.editing import is_among
from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.ntriples.iris import iris_in, with_iris_replaced
from lwonto_store.operations.as_stated import merging
from lwonto_store.operations.as_stated.splitting import remainder, simplest_parts
from lwonto_store.operations.warnings import emptied, empty_before, not_dropped
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.built_in import BUILT_IN_ANNOTATIONS, ENTITY_TYPES, EXTREMES
from lwonto_store.owl.kinds import Inference
from lwonto_store.owl.modules.extraction import declarations_for
from lwonto_store.owl.names import Texts
from lwonto_store.owl.renaming import NewNames
from lwonto_store.owl.successors import with_successors_as_iris
from lwonto_store.owl.weakening import Weakening

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_SHOWN = 10


def merge(first: Ontology, others: Sequence[Ontology]) -> Ontology:
    """All triples of all the ontologies, under the first one's header."""
    operands: list[Ontology] = [first, *others]
    document = merging.merge([each.document() for each in operands])
    return _warning_of_empty(first.with_document("merge", document, others), operands)


def select(ontology: Ontology, texts: Texts) -> Ontology:
    """The ontology with the axioms added. A class or property that is new to it is declared."""
    asked = ontology.parse_statements(texts)
    stated = set(ontology.contents.axioms)
    stated.update([axiom.bare() for axiom in stated])
    added = [axiom for axiom in asked if axiom not in stated]
    warnings = [f"{ontology.text_of(axiom)} is stated already" for axiom in asked if axiom in stated]
    if new := _absent_terms(ontology, added):
        warnings.append(f"new terms: {listing(map(ontology.names.short, new))}")
    result = ontology.restated("select", add=[*_declarations(ontology, added, new), *added], warnings=warnings)
    return _warning_of_empty(result, [ontology])


def _absent_terms(ontology: Ontology, axioms: Iterable[ax.Axiom]) -> list[str]:
    terms = {term for axiom in axioms for term in axiom.terms if term not in ontology.theory.vocabulary}
    terms = {term for term in terms - EXTREMES - BUILT_IN_ANNOTATIONS if not is_built_in(term)}
    return sorted(terms - iris_in(ontology.document().ntriples)) if terms else []


def _declarations(ontology: Ontology, axioms: Sequence[ax.Axiom], new: Iterable[str]) -> list[ax.Axiom]:
    inference = Inference(ontology.theory.vocabulary, ontology.reading.annotation_properties)
    for axiom in axioms:
        inference.use_with_facts(axiom)
    undeclared = set(new).difference(axiom.term for axiom in axioms if isinstance(axiom, ax.Declaration))
    annotating = undeclared & {axiom.property for axiom in axioms if isinstance(axiom, ax.AnnotationAssertion)}
    return [
        *declarations_for(undeclared, inference.result()),
        *(ax.Declaration(term, ENTITY_TYPES["AnnotationProperty"]) for term in sorted(annotating)),
    ]


def deprecate(ontology: Ontology, texts: Texts) -> Ontology:
    """The ontology without the axioms.

    An axiom that is stated exactly as given is removed, with its annotations. Otherwise it is cut out of each stated
    axiom that includes it or says it in other words, and the rest of that axiom stays.
    """
    asked = ontology.parse_statements(texts)
    stated, wanted = ontology.contents.axioms, set(asked)
    removed = [axiom for axiom in stated if axiom in wanted or axiom.bare() in wanted]
    found = {*removed, *(axiom.bare() for axiom in removed)}
    others = [axiom for axiom in asked if axiom not in found]
    if absent := _absent_terms(ontology, others):
        raise UnknownTermError(ontology.names.lacks(list(map(ontology.names.short, absent))))
    trimmed, unstated = _trimmed(ontology, [axiom for axiom in stated if axiom not in found], others)
    result = ontology.restated(
        "deprecate", remove=[*removed, *trimmed], add=[part for left in trimmed.values() for part in left]
    )
    changes = [_change(ontology, axiom, left) for axiom, left in trimmed.items()]
    if len(changes) > _SHOWN:
        changes[_SHOWN:] = [f"{len(changes) - _SHOWN:,} more axioms were changed in that way"]
    result.warnings = (*changes, *_still_there(ontology, result, asked, unstated))
    return result


def _trimmed(
    ontology: Ontology, stated: Sequence[ax.Axiom], dropped: Sequence[ax.Axiom]
) -> tuple[dict[ax.Axiom, list[ax.Axiom]], list[ax.Axiom]]:
    """What is left of each stated axiom that loses a part, and the dropped axioms that were found in none of them."""
    read = Weakening(ontology.reading.kinds).meaning
    as_asked = Weakening(ontology.reading.kinds, as_asked=True).meaning
    sources: dict[ax.Axiom | Constraint, set[ax.Axiom]] = {}
    for axiom in (each for each in dropped if not each.annotations):
        for part in simplest_parts(axiom):
            constraints, whole = as_asked(part)
            for key in (part, *(constraints if whole else ())):
                sources.setdefault(key, set()).add(axiom)
    met: set[ax.Axiom] = set()

    def is_dropped(part: ax.Axiom) -> bool:
        found = [sources[key] for key in (part.bare(), *read(part).constraints) if key in sources]
        met.update(*found)
        return bool(found)

    terms = {term for axiom in dropped for term in axiom.terms}
    near = (each for each in stated if terms and isinstance(each, ax.LogicalAxiom) and not terms.isdisjoint(each.terms))
    trimmed: dict[ax.Axiom, list[ax.Axiom]] = {
        axiom: [part.replace(annotations=axiom.annotations) for part in left]
        for axiom in sorted(near, key=ontology.text_of)
        if (left := remainder(axiom, is_dropped)) != [axiom]
    }
    return trimmed, [axiom for axiom in dropped if axiom not in met]


def _change(ontology: Ontology, axiom: ax.Axiom, left: Sequence[ax.Axiom]) -> str:
    text = ontology.text_of(axiom.bare())
    if not left:
        return f"dropped, since it says what was named: {text}"
    return f"{text} is replaced by what else it says: {listing(ontology.text_of(part.bare()) for part in left)}"


def _still_there(
    ontology: Ontology, result: Ontology, asked: Sequence[ax.Axiom], unstated: Sequence[ax.Axiom]
) -> list[str]:
    meaning = Weakening(ontology.reading.kinds, as_asked=True).meaning
    warnings: list[str] = []
    for axiom in asked:
        constraints, whole = meaning(axiom)
        if whole and constraints and all(is_among(result.theory.constraints, each) for each in constraints):
            others = listing(result.text_of(each.bare()) for each in result.axioms_behind(ontology.text_of(axiom)))
            advice = "deprecate it once more to take it out there too"
            warnings.append(f"{ontology.text_of(axiom)} still follows from: {others}; {advice}")
        elif whole and constraints and all(map(result.theory.entails, constraints)):
            warnings += not_dropped(constraints, ontology.theory, result.theory, ontology.names.short)
        elif axiom in unstated:
            warnings.append(f"{ontology.text_of(axiom)} is not stated, so there was nothing to drop")
    return warnings


def rename(ontology: Ontology, names: NewNames) -> Ontology:
    """The ontology with each IRI replaced wherever it stands. Of literals, only the id of a replacement changes."""
    document = ontology.document()
    ntriples = with_iris_replaced(with_successors_as_iris(document.ntriples, names.iris, ontology.names), names.iris)
    document = document._replace(ntriples=ntriples, prefixes=names.prefixes(document.prefixes))
    result = ontology.with_document("rename", document, warnings=names.warnings)
    return _warning_of_empty(result, [ontology], names.iris)


def _warning_of_empty(
    result: Ontology, operands: Sequence[Ontology], renamed: Mapping[str, str] | None = None
) -> Ontology:
    if empty := set(result.theory.empty_terms):
        empty -= empty_before(operands, renamed)
    if empty:
        result.warnings += tuple(emptied(empty, result.theory, result.names.short)[0])
    return result
