"""From what a user names to terms of an ontology: the terms of a fragment, and the pairs of a renaming."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from lwonto_store.errors import InputError, UnknownTermError, listing
from lwonto_store.logic.theory import Theory
from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.owl.built_in import BUILT_IN_ANNOTATIONS, NOTHING, TOP
from lwonto_store.owl.goals import Goal, terms_in
from lwonto_store.owl.names import Names, local_name
from lwonto_store.owl.theory_reader import Reading


class Choice(NamedTuple):
    """Ways to name many terms. The first four add up, and if all of those are empty they stand for every term."""

    terms: Sequence[str] = ()
    namespaces: Sequence[str] = ()
    descendants_of: Sequence[str] = ()
    ancestors_of: Sequence[str] = ()
    dropped: Sequence[str] = ()


def choose(reading: Reading, names: Names, choice: Choice, ignore_missing: bool) -> tuple[set[str], list[str]]:
    """The chosen terms, and warnings. One error lists every name that the ontology lacks."""
    if not any(choice):
        return set(), ["no term was given, so the fragment is empty"]
    theory, warnings = reading.theory, []
    found = {
        name: names.find_present(name)
        for name in (*choice.terms, *choice.descendants_of, *choice.ancestors_of, *choice.dropped)
    }
    known = {name: iri for name, iri in found.items() if iri is not None and iri in theory.vocabulary}
    missing: list[str] = []
    annotations: list[str] = []
    for name, iri in found.items():
        if name in known or (iri is not None and (iri in TOP or iri == NOTHING or is_built_in(iri))):
            continue
        (annotations if iri in BUILT_IN_ANNOTATIONS or iri in reading.annotation_properties else missing).append(name)
    if missing and not ignore_missing:
        raise UnknownTermError(f"{names.lacks(list(map(names.shortened, missing)))}; --ignore-missing leaves such out")
    if missing:
        warnings.append(f"left out, since the ontology lacks them: {listing(missing)}")
    if annotations:
        warnings.append(f"left out, since annotation properties have no constraints: {listing(annotations)}")

    def iris(given: Sequence[str]) -> list[str]:
        return [known[name] for name in given if name in known]

    chosen = set(iris(choice.terms)) if any(choice[:4]) else set(theory.terms)
    for namespace in choice.namespaces:
        start = names.prefixes.get(namespace.removesuffix(":")) or namespace.strip("<>")
        if not (inside := [term for term in theory.terms if term.startswith(start)]) and not ignore_missing:
            raise UnknownTermError(f"no term of the ontology is in the namespace {namespace}")
        chosen.update(inside)
    if any(found[name] in TOP for name in choice.descendants_of):
        chosen.update(theory.graph.nodes.classes)
    chosen |= _relatives(theory, iris(choice.descendants_of), downwards=True)
    chosen |= _relatives(theory, iris(choice.ancestors_of), downwards=False)
    return chosen.difference(iris(choice.dropped)), warnings


def _relatives(theory: Theory, terms: Collection[str], downwards: bool) -> set[str]:
    """The terms, with the classes below or above each class and the properties below or above each property."""
    if not terms:
        return set()
    graph, nodes = theory.graph, theory.graph.nodes
    walk_concepts, walk_roles = (each.below if downwards else each.above for each in (graph.concepts, graph.roles))
    classes = walk_concepts(nodes.class_index[term] for term in terms if term in nodes.class_index)
    roles = walk_roles(2 * nodes.property_index[term] for term in terms if term in nodes.property_index)
    return {nodes.classes[node] for node in classes if node < len(nodes.classes)}.union(
        nodes.properties[role >> 1] for role in roles if not role & 1
    )


def lacking(goals: Iterable[Goal], theory: Theory, names: Names) -> list[str]:
    """One message if the goals name terms that the theory lacks; else none."""
    terms = dict.fromkeys(term for goal in goals for term in terms_in(goal))
    unknown = [names.short(term) for term in terms if term not in theory.vocabulary and not is_built_in(term)]
    return [names.lacks(unknown)] if unknown else []


def require_terms(goals: Iterable[Goal], theory: Theory, names: Names) -> None:
    """Raises an error if the goals name terms that the theory lacks."""
    if messages := lacking(goals, theory, names):
        raise UnknownTermError(messages[0])


def renaming(
    names: Names, terms: Collection[str], pairs: Iterable[tuple[str, str]], ignore_missing: bool
) -> tuple[dict[str, str], list[str]]:
    """The new IRI of each renamed term, and warnings. A new name that is a plain word stays in the old namespace."""
    iris: dict[str, str] = {}
    missing, unnamed, warnings = [], [], []
    for old, new in ((str(old), str(new)) for old, new in pairs):
        source, target = names.find_present(old), names.find(new)
        if source is None or source not in terms:
            missing.append(old)
            continue
        if target is None and re.fullmatch(r"\w[\w.-]*", new):
            target = source.removesuffix(local_name(source)) + new
            warnings.append(f"{new} is a new term, taken to be {names.short(target)}")
        if target is None:
            unnamed.append(new)
        elif target in TOP or target == NOTHING:
            raise InputError(f"{old} cannot be renamed to {new}, which is no ordinary term; project it away instead")
        elif iris.setdefault(source, target) != target:
            raise InputError(f"{old} is renamed to both {names.short(iris[source])} and {new}; keep one of the two")
    if unnamed or (missing and not ignore_missing):
        raise UnknownTermError(f"the map does not fit: {names.lacks([*([] if ignore_missing else missing), *unnamed])}")
    if missing:
        warnings.append(f"not renamed, since the ontology lacks them: {listing(missing)}")
    return iris, warnings


def merged_prefixes(declarations: Iterable[Mapping[str, str]]) -> dict[str, str]:
    """All the prefixes. Where one has two namespaces, the first keeps it."""
    merged: dict[str, str] = {}
    for prefixes in declarations:
        merged = {**prefixes, **merged}
    return merged
