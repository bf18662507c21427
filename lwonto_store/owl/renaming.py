"""Resolves the pairs of a map to old and new IRIs: of terms, individuals, annotation properties and datatypes."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

from lwonto_store.errors import InputError, UnknownTermError, listing
from lwonto_store.lazy import cached_property
from lwonto_store.logic.vocabulary import is_built_in
from lwonto_store.namespaces import OWL
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.iris import iris_in
from lwonto_store.ntriples.nodes import is_bracketed_iri, unbracketed
from lwonto_store.owl.built_in import BUILT_IN_ANNOTATIONS, FACETS, NOTHING, RESERVED_NAMESPACES, TOP
from lwonto_store.owl.choosing import Stated
from lwonto_store.owl.names import Names, before_local_name

_NAMESPACE_ENDS = ("#", "/", "_", ":")
_LINKS = ("imports", "versionIRI", "priorVersion", "backwardCompatibleWith", "incompatibleWith")
_LINKED_ONTOLOGY = nt.iri_objects(*(OWL + link for link in _LINKS))


class NewNames(NamedTuple):
    """What a map renames."""

    iris: dict[str, str]
    warnings: list[str]
    namespaces: dict[str, str]
    """The namespaces that it moves as a whole."""

    def prefixes(self, declared: Mapping[str, str]) -> dict[str, str]:
        """The prefixes, where those of a moved namespace have followed it."""
        return {prefix: _moved(namespace, self.namespaces) for prefix, namespace in declared.items()}


class Renamable:
    """All that has a name in some ontologies. Their triples are searched only for what is no class or property."""

    def __init__(self, names: Names, terms: Collection[str], ontologies: Sequence[Stated]) -> None:
        self.names, self.terms, self._ontologies = names, terms, ontologies

    def __contains__(self, iri: object) -> bool:
        return iri in self.terms or iri in self.iris

    @cached_property
    def iris(self) -> frozenset[str]:
        """Each IRI of the triples, but for OWL's own words and the names of ontologies, which belong to the header."""
        text = b"".join(each.document().ntriples for each in self._ontologies)
        ontologies = filter(is_bracketed_iri, nt.ontology_subjects(text))
        headers = {iri.decode() for iri in (*map(unbracketed, ontologies), *_LINKED_ONTOLOGY.findall(text))}
        return frozenset(iri for iri in iris_in(text) - headers if not _is_syntax(iri)).union(self.terms)

    @cached_property
    def all_names(self) -> Names:
        """The names of all those IRIs."""
        return self.names.among(self.iris)

    def find(self, name: str) -> str | None:
        """The IRI that has this name here. A class or property comes before anything else of that name."""
        if (iri := self.names.find_present(name)) in self.terms:
            return iri
        return iri if (iri := self.all_names.find_present(name)) in self.iris else None


def _is_syntax(iri: str) -> bool:
    is_reserved = iri.startswith(RESERVED_NAMESPACES) and iri not in BUILT_IN_ANNOTATIONS and not is_built_in(iri)
    return is_reserved or iri in TOP or iri in FACETS.values()


def names_an_inverse(new: str) -> bool:
    """Whether the second name of a pair stands for the inverse of a property."""
    return str(new).startswith("^")


def without_inverses(pairs: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """The pairs, which are refused if one has an inverse, since a change of names would merge it with its opposite."""
    listed = list(pairs)
    if inverses := [str(old) for old, new in listed if names_an_inverse(new)]:
        raise InputError(
            f"the map replaces {listing(inverses)} by an inverse, which no change of names can do; "
            "use 'lwonto migrate', or take those rows out"
        )
    return listed


def renaming(present: Renamable, pairs: Iterable[tuple[str, str]], ignore_missing: bool) -> NewNames:
    """The new IRI of all that the pairs rename. A new name that is a plain word stays in the old namespace.

    A pair of namespaces moves each IRI that starts with the first. A term's own pair comes before that of its
    namespace, and a longer namespace before a shorter one.
    """
    iris: dict[str, str] = {}
    namespaces: dict[str, str] = {}
    missing, unnamed, warnings = [], [], []
    for old, new in ((str(old), str(new)) for old, new in without_inverses(pairs)):
        if move := _namespace_pair(present, old, new):
            if any(iri.startswith(move[0]) for iri in present.iris):
                _assign(namespaces, *move, present.names)
            else:
                missing.append(old)
            continue
        if (source := present.find(old)) is None:
            missing.append(old)
            continue
        target = (present.names if source in present.terms else present.all_names).find(new)
        if target is None and re.fullmatch(r"\w[\w.-]*", new):
            target = before_local_name(source) + new
            warnings.append(f"{new} is a new term, taken to be {present.names.short(target)}")
        if target is None:
            unnamed.append(new)
        elif target in TOP or target == NOTHING or (source not in present.terms and _is_syntax(target)):
            raise InputError(
                f"{old} cannot be renamed to {new}, which has a fixed meaning in OWL; use project --drop-term"
            )
        else:
            _assign(iris, source, target, present.names)
    if unnamed or (missing and not ignore_missing):
        names = present.all_names if missing else present.names
        raise UnknownTermError(f"the map does not fit: {names.lacks([*([] if ignore_missing else missing), *unnamed])}")
    if missing:
        warnings.append(f"not renamed, since the ontology lacks them: {listing(missing)}")
    if namespaces:
        starts = tuple(namespaces)
        inside = (iri for iri in sorted(present.iris) if iri.startswith(starts) and iri not in iris)
        moved = {iri: present.names.iris([f"<{_moved(iri, namespaces)}>"])[0] for iri in inside}
        iris |= moved
        if taken := sorted(new for old, new in moved.items() if new in present.iris and new not in iris):
            warnings.append(f"the new namespace has these already, so two terms merge: {listing(taken)}")
    return NewNames(iris, warnings, namespaces)


def _assign(renamed: dict[str, str], old: str, new: str, names: Names) -> None:
    if renamed.setdefault(old, new) != new:
        both = f"{names.short(renamed[old])} and {names.short(new)}"
        raise InputError(f"{names.short(old)} is renamed to both {both}; keep one of the two")


def _namespace_pair(present: Renamable, old: str, new: str) -> tuple[str, str] | None:
    """The two namespaces, if the pair has any. They end as namespaces do, or else are marked with a star."""
    one, other = (text.strip().removeprefix("<").removesuffix(">") for text in (old, new))
    if one in present.terms or ":" not in one or not one.endswith((*_NAMESPACE_ENDS, "*")):
        return None
    start = _namespace(present.names, one)
    if not one.endswith("*") and (start in present.terms or (start in present and not other.endswith(_NAMESPACE_ENDS))):
        return None
    if not other.endswith((*_NAMESPACE_ENDS, "*")) and not one.endswith("*"):
        raise InputError(f"{old} is a namespace, but {new} does not end as one; end it with #, / or _, or add a *")
    end = _namespace(present.names, other)
    if any(reserved.startswith(start) for reserved in RESERVED_NAMESPACES):
        raise InputError(f"the namespace {old} cannot be renamed, since it holds the words of RDF or OWL")
    return start, end


def _namespace(names: Names, text: str) -> str:
    start = text.removesuffix("*")
    prefix, _, local = start.partition(":")
    if prefix in names.prefixes and not local.startswith("//"):
        return names.prefixes[prefix] + local
    # An OBO id space needs no declaration, so `GO:` is read as `GO:1` is.
    if ":" not in start or (iri := names.find(f"{start}1")) is None:
        raise UnknownTermError(f"{text} is no namespace; write its IRI, or declare its prefix")
    return iri.removesuffix("1")


def _moved(iri: str, namespaces: Mapping[str, str]) -> str:
    start = max(filter(iri.startswith, namespaces), key=len, default=None)
    return iri if start is None else namespaces[start] + iri.removeprefix(start)
