"""Terms by their annotations: those of an OBO subset, and those with any other annotation."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from lwonto_store.errors import InputError, UnknownTermError, listing
from lwonto_store.namespaces import DCTERMS, OBO, OBO_IN_OWL, SKOS
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.nodes import Node, Triple, is_iri, is_literal
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.names import Names, local_name

_USUAL_PREFIXES = {"oboInOwl": OBO_IN_OWL, "obo": OBO, "skos": SKOS, "dcterms": DCTERMS}
_SELECTOR = re.compile(r"\s*(<[^<>]*>|'[^']*'|[^=\s]+)\s*(?:=\s*(\S.*?))?\s*", re.DOTALL)
_QUOTED = re.compile(r"""(['"])(.*)\1(?:@([\w-]+)|\^\^(\S+))?""", re.DOTALL)


def in_subset(ntriples: bytes, name: str, names: Names) -> set[str]:
    """The members of an OBO subset, which is given by its name or its IRI."""
    members = nt.find_triples(ntriples, [OBO_IN_OWL + "inSubset"])
    if found := _subjects(members, _matcher(name, names)):
        return found
    subsets = sorted({local_name(value) if is_iri(value) else value for _, _, value in members})
    known = f"those with members are {listing(subsets, 50)}" if subsets else "the ontology has no subsets"
    raise UnknownTermError(f"no term is in the subset {name}; {known}")


def annotated_with(ntriples: bytes, selector: str, names: Names) -> set[str]:
    """The subjects that have an annotation, which is given as `property` or `property=value`."""
    if not (parts := _SELECTOR.fullmatch(selector)):
        raise InputError(f"{selector!r} names no annotation; write PROPERTY or PROPERTY=VALUE")
    predicates = nt.predicate_iris(nt.decoded(ntriples))
    names = names.among(predicates, _USUAL_PREFIXES)
    if (predicate := names.find_present(parts[1])) is None or predicate not in predicates:
        raise UnknownTermError(f"nothing is annotated with {parts[1]}: {names.lacks([parts[1]])}")
    stated = nt.find_triples(ntriples, [predicate])
    if found := _subjects(stated, _matcher(parts[2], names) if parts[2] else lambda _: True):
        return found
    values = sorted({names.short(value) if is_iri(value) else value[:60] for _, _, value in stated})
    raise UnknownTermError(f"no term is annotated with {selector}; the values are {listing(values)}")


def _subjects(triples: Iterable[Triple], matches: Callable[[Node], bool]) -> set[str]:
    return {subject for subject, _, value in triples if matches(value)}


def _matcher(wanted: str, names: Names) -> Callable[[Node], bool]:
    """A value in quotes is a literal. Any other is a literal's text, or an IRI in full, short or by its local name."""
    if quoted := _QUOTED.fullmatch(wanted):
        _, text, language, datatype = quoted.groups()
        datatype = datatype and names.iris([datatype])[0]

        def is_that_literal(value: Node) -> bool:
            if not is_literal(value) or (literal := Literal(value)).text != text:
                return False
            return (not language or literal.language == language.lower()) and datatype in (None, literal.datatype)

        return is_that_literal
    prefix, _, local = wanted.partition(":")
    iris = {wanted.strip("<>"), f"{OBO}{prefix}_{local}", names.prefixes.get(prefix, f"{prefix}:") + local}

    def is_that_value(value: Node) -> bool:
        if is_literal(value):
            return Literal(value).text == wanted
        return is_iri(value) and (value in iris or local_name(value) == wanted)

    return is_that_value
