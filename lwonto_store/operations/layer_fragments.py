"""`project` with a reasoner, which finds a term's descendants and ancestors, and what holds among the chosen terms."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any

from lwonto_store.errors import LimitError
from lwonto_store.logic.constraints import Role
from lwonto_store.logic.minimization import minimize
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import CLASS
from lwonto_store.namespaces import LW
from lwonto_store.operations.results.given_axioms import with_axioms
from lwonto_store.owl import axioms as ax
from lwonto_store.owl.expressions import SomeValuesFrom
from lwonto_store.owl.names import as_list
from lwonto_store.reasoning.answers import Standing
from lwonto_store.reasoning.edges import Edges, most_specific
from lwonto_store.reasoning.el.layer import El
from lwonto_store.reasoning.layer import Layer, Problem
from lwonto_store.reasoning.layers import layer_class
from lwonto_store.reasoning.lightweight import BY_CONSTRAINTS

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

MAX_PROBES = 100_000
"""The most pairs of a property and a class that a full reasoner is asked about."""


def project(ontology: Ontology, choice: Mapping[str, Any], layer: Layer, problem: Problem) -> tuple[Ontology, Standing]:
    """`choice` has the keywords of `Ontology.project` that choose terms."""
    by_axioms = problem.layer not in BY_CONSTRAINTS
    relatives, gaps = _relatives(ontology, choice, layer) if by_axioms else (set(), [])
    if relatives:
        choice = {**choice, "terms": [*as_list(choice.get("terms") or ()), *(f"<{iri}>" for iri in sorted(relatives))]}
    fragment = ontology.project(**choice)
    classes, kinds = fragment.classes, ontology.reading.kinds
    properties = [iri for iri in fragment.properties if not kinds.is_data_property(iri)]
    edges: Edges = {}
    if by_axioms and classes and properties:
        edges, standing = (
            layer.edges(classes, properties) if isinstance(layer, El) else _edges(problem, classes, properties)
        )
        gaps += standing.gaps
    found, standing = layer.relations(classes)
    theory = Theory.of([*fragment.theory.constraints, *found], fragment.theory.vocabulary)
    added: list[ax.Axiom] = []
    if any(edges.values()):
        stated = fragment.report.axioms.states
        transitive = [iri for iri in properties if stated(ax.TransitiveProperty(Role(iri)))]
        added += (edge for edge in most_specific(edges, theory, transitive) if not stated(edge))
    standing = standing._replace(gaps=tuple(dict.fromkeys([*standing.gaps, *gaps])))
    warnings = [*fragment.warnings, f"subsumptions and disjointness among the classes: {standing}"]
    carrying = fragment.derivation.carrying if fragment.derivation else None
    theory = minimize(with_axioms(theory, kinds, added))
    return ontology.derived("project", theory, warnings=warnings, carrying=carrying, adding=added), standing


def _relatives(ontology: Ontology, choice: Mapping[str, Any], layer: Layer) -> tuple[set[str], list[str]]:
    """The classes that the layer finds below and above the named ones, and its gaps."""

    def classes(keyword: str) -> list[str]:
        iris = map(ontology.names.find_present, as_list(choice.get(keyword) or ()))
        return [iri for iri in iris if iri is not None and ontology.theory.vocabulary.get(iri, 0) & CLASS]

    uppers, lowers = classes("descendants_of"), classes("ancestors_of")
    if not uppers and not lowers:
        return set(), []
    if not uppers and isinstance(layer, El):
        found, standing = layer.ancestors(lowers)
    else:
        taxonomy = layer.classify()
        live, standing = set(taxonomy.classes), taxonomy.standing
        found = set().union(
            *map(taxonomy.below, live.intersection(uppers)), *map(taxonomy.above, live.intersection(lowers))
        )
    return {iri for iri in found if iri in ontology.theory.vocabulary}, list(standing.gaps)


def _edges(problem: Problem, classes: Sequence[str], properties: Collection[str]) -> tuple[Edges, Standing]:
    """On any layer: classifies the module of the terms, with a new name for each `p some B`."""
    from lwonto_store.owl.modules.extraction import declarations_for
    from lwonto_store.reasoning.facts import Facts
    from lwonto_store.reasoning.stated_axioms import logical_axioms

    if (pairs := len(classes) * len(properties)) > MAX_PROBES:
        raise LimitError(
            f"the layer {problem.layer} looks for the edges of at most {MAX_PROBES:,} pairs of a property and a class, "
            f"not {pairs:,}; choose fewer terms, or use --reasoner el"
        )
    whole = problem.facts().with_data()
    probes = {f"{LW}edge{number}": pair for number, pair in enumerate(product(properties, classes))}
    axioms: list[ax.Axiom] = [*logical_axioms(whole).bearing_on([*classes, *properties])]
    terms = {*classes, *properties}.union(*(axiom.terms for axiom in axioms))
    axioms += declarations_for(terms, whole.reading.kinds)
    axioms += (ax.SubClassOf(SomeValuesFrom(Role(name), filler), iri) for iri, (name, filler) in probes.items())
    part = whole.from_axioms(axioms, whole.prefixes)
    asked = Problem(part, problem.layer, problem.deadline, cache(lambda: Facts(part)))
    taxonomy = layer_class(problem.layer)(asked).classify()
    live = set(taxonomy.classes).intersection(classes)
    return {iri: {probes[up] for up in taxonomy.above(iri) if up in probes} for iri in live}, taxonomy.standing
