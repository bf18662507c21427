"""Between IRIs and the names that people write: CURIEs, OBO ids, local names and labels."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from unicodedata import normalize

from lwonto_store.errors import InputError, UnknownTermError, listing
from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import OBO, STANDARD_PREFIXES
from lwonto_store.owl.annotations import Annotations
from lwonto_store.owl.terms.description import Description

Texts = str | Iterable[str]
"""One name or line of text, or several."""
_SCHEMES = ("urn", "mailto", "tag", "file", "doi", "info")
_MAX_CANDIDATES = 5000
_SUGGESTIONS_FOR = 20
"""Near matches take time in a large vocabulary, so only the first few unknown names get them."""


class Names:
    """The names of one ontology's terms."""

    def __init__(
        self, prefixes: Mapping[str, str], terms: Collection[str] = (), annotations: Annotations | None = None
    ) -> None:
        self.prefixes = {**STANDARD_PREFIXES, **prefixes}
        self._terms = terms
        self._annotations = annotations

    def among(self, terms: Collection[str], more_prefixes: Mapping[str, str] | None = None) -> Names:
        """The names of other things of the same ontology, such as its individuals."""
        return Names({**(more_prefixes or {}), **self.prefixes}, terms, self._annotations)

    def short(self, iri: str) -> str:
        """A CURIE where a prefix allows one, else the IRI in angle brackets."""
        for prefix, namespace in self._longest_first:
            if iri.startswith(namespace) and re.fullmatch(r"\w(?:[\w.-]*[\w-])?", local := iri[len(namespace) :]):
                return f"{prefix}:{local}"
        return f"<{iri}>"

    def quoted(self, iri: str) -> str:
        """The term's label in quotes, where it reads back as this term; else its short name."""
        label = self._all_labels.get(iri)
        return in_quotes(label) if label is not None and self.is_unique_label(label, iri) else self.short(iri)

    def is_unique_label(self, label: str, iri: str) -> bool:
        """Whether the label fits on a line, and is that of no other term."""
        return label.isprintable() and self._by_label.get(label, set()) <= {iri}

    def namespace(self, text: str) -> str:
        """The IRI that a prefix stands for, also that of an OBO ID space such as `GO:`; or else the IRI as it is."""
        prefix = text.removesuffix(":")
        return self.prefixes.get(prefix) or (f"{OBO}{prefix}_" if prefix.isalnum() else text.strip("<>"))

    def shortened(self, text: str) -> str:
        """The text, with a CURIE for each bracketed IRI outside its literals."""
        pattern = r'"(?:[^"\\]|\\.)*"|<([^<>\s"]+)>'
        return re.sub(pattern, lambda found: self.short(found[1]) if found[1] else found[0], text)

    def labels(self, terms: Collection[str], *, readable: bool = False) -> dict[str, str]:
        """The preferred label of each term that has one; with `readable`, one in English or in no language."""
        label_of = Description.readable_label if readable else Description.label
        annotations = self._annotations(terms) if self._annotations and terms else {}
        return {term: label for term, own in annotations.items() if (label := label_of(Description(own)))}

    def find(self, name: str) -> str | None:
        """The IRI that the name stands for, in the ontology or not. None for a word or label that no term has."""
        name = name.strip()
        if name in self._terms:
            return name
        if len(name) > 1 and name[0] == name[-1] and name[0] in "'\"":
            return self._only(name, self._by_label.get(re.sub(r"\\(.)", r"\1", name[1:-1]), ()))
        if name.startswith("<") and name.endswith(">"):
            return _checked(name[1:-1])
        prefix, colon, local = name.partition(":")
        if colon and not re.search(r"\s", name):
            obo = f"{OBO}{prefix}_{local}"
            if local.startswith("//") or (prefix in _SCHEMES and prefix not in self.prefixes):
                return _checked(name)
            if prefix in self.prefixes and (
                (iri := self.prefixes[prefix] + local) in self._terms or obo not in self._terms
            ):
                return _checked(iri)
            if obo in self._terms or re.fullmatch(r"[A-Za-z]\w*:[0-9]+", name):
                return _checked(obo)
        return self._only(name, self._by_local_name.get(name) or self._by_label.get(name, ()))

    def find_present(self, name: str) -> str | None:
        """As `find`, for a name that must be in the ontology. So its accents may be composed the other way."""
        iri = self.find(name)
        if iri in self._terms or name.isascii():
            return iri
        others = (self.find(normalize(form, name)) for form in ("NFC", "NFD"))
        return next((other for other in others if other in self._terms), iri)

    def iris(self, names: Iterable[str]) -> list[str]:
        """The IRI of each name, in the ontology or not. One error lists all the names that stand for none."""
        found = {name: self.find(name) for name in names}
        if unknown := [name for name, iri in found.items() if iri is None]:
            raise UnknownTermError(self.lacks(unknown))
        return [iri for iri in found.values() if iri is not None]

    def lacks(self, names: Collection[str]) -> str:
        """A message that the ontology has none of these, with near matches."""
        described = [name + (self._advice(name) if at < _SUGGESTIONS_FOR else "") for at, name in enumerate(names)]
        return f"the ontology has no {'terms' if len(names) > 1 else 'term'} {listing(described, 1000)}"

    def _advice(self, name: str) -> str:
        from difflib import get_close_matches

        prefix, colon, rest = name.partition(":")
        is_curie = colon and re.fullmatch(r"[\w.-]*", prefix) and not rest.startswith("//") and prefix not in _SCHEMES
        notes = []
        if is_curie and prefix not in self.prefixes and not rest.isdecimal():
            notes.append(f"the prefix {prefix}: is not declared")
        quoted = name[:1] in ("'", '"') or " " in name
        word = (name.strip("'\"") if quoted else local_name(name.strip("<>"))).lower()[:200]
        index: dict[str, list[str]] = {}
        for key, terms in (self._by_label if quoted else self._by_local_name).items():
            index.setdefault(key.lower(), []).extend(terms)
        close = [word] if word in index else get_close_matches(word, _candidates(word, index), n=1, cutoff=0.7)
        if close:
            found = sorted(map(self.short, set(index[close[0]])))
            found = [term for term in found if term.startswith(f"{prefix}:")] or found
            notes.append(f"did you mean {' or '.join(found[:3])}?")
            if close[0] != word and normalize("NFC", close[0]) == normalize("NFC", word):
                notes[-1] += " It looks the same, but its accents are in another Unicode form"
        return f" ({'; '.join(notes)})" if notes else ""

    def _only(self, name: str, terms: Collection[str]) -> str | None:
        if len(terms) > 1:
            raise UnknownTermError(f"{name} could be {listing(sorted(map(self.short, terms)))}; write one of these")
        return next(iter(terms), None)

    @cached_property
    def _longest_first(self) -> list[tuple[str, str]]:
        usable = (item for item in self.prefixes.items() if re.fullmatch(r"(?:[^\W\d][\w.-]*)?", item[0]))
        return sorted(usable, key=lambda item: (-len(item[1]), not item[0], len(item[0]), item[0]))

    @cached_property
    def _by_local_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for term in self._terms:
            found.setdefault(local_name(term), []).append(term)
        return found

    @cached_property
    def _all_labels(self) -> dict[str, str]:
        return self.labels(self._terms)

    @cached_property
    def _by_label(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for term, own in (self._annotations(self._terms) if self._annotations else {}).items():
            for label in Description(own).labels():
                found.setdefault(label, set()).add(term)
        return found


def _candidates(word: str, names: Collection[str]) -> list[str]:
    """The names to compare a misspelt word with. Of many, only those that start or end as it does, and differ least."""
    if len(names) < _MAX_CANDIDATES:
        return list(names)
    alike = [name for name in names if name[:2] == word[:2] or name[-3:] == word[-3:]]
    if len(alike) > _MAX_CANDIDATES:
        alike.sort(key=lambda name: (sum(a != b for a, b in zip(name, word, strict=False)), name))
    return alike[:_MAX_CANDIDATES]


def in_quotes(label: str) -> str:
    """The label as a name that `Names.find` reads."""
    return "'" + re.sub(r"([\\'])", r"\\\1", label) + "'"


def local_name(iri: str) -> str:
    """What follows the last `#`, `/` or `:`."""
    return iri[max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1 :]


def before_local_name(iri: str) -> str:
    """All up to and with the last `#`, `/` or `:`."""
    return iri.removesuffix(local_name(iri))


def _checked(iri: str) -> str:
    from pyoxigraph import NamedNode

    try:
        return NamedNode(iri).value
    except ValueError as fault:
        raise InputError(f"{iri!r} is not an IRI: {fault}") from None


def as_list(texts: Texts) -> list[str]:
    """One string, or several, as a list. An IRI may also come as a term of pyoxigraph or rdflib."""
    return [str(texts)] if isinstance(texts, str) else list(map(str, texts))
