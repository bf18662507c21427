"""The id under which each IRI is written in OBO, and the `idspace` clauses that lead back from the ids to the IRIs.

An IRI with no OBO id is written in full, and an `idspace` only where an id needs it. Subsets, synonym types and
metadata tags keep their bare ids, as ROBOT writes them, also where their namespace is not the ontology's. A line such
as `idspace: unprefixed http://purl.obolibrary.org/obo/zoo# "core eats"` then leads back to their IRIs. Other tools pass
over that line, and put a bare id in the namespace of the file. So a relation of another namespace is written in full,
except in a variant of its own ontology, such as `zoo/zoo-base`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Mapping

from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clauses import Clause, caseless
from lwonto_store.files.obo.identifiers import UNPREFIXED, ExactIdentifiers
from lwonto_store.namespaces import OBO


class ChosenIds:
    """The ids of one file. `kinds` has the kind of each term's stanza, and `texts` the values of its annotations."""

    def __init__(self, ids: ExactIdentifiers, kinds: Mapping[str, str], texts: Callable[[str, str], list[str]]) -> None:
        self._ids, self._kinds, self._texts = ids, kinds, texts
        self._id_of: dict[str, str] = {}
        self.clauses: list[Clause] = []
        """The `idspace` clauses that the header needs."""
        self.shorthands: dict[str, str] = {}
        """The bare id of each relation that goes by a cross-reference."""
        self.unprefixed: set[str] = set()
        """The terms that are written with a bare id, which needs an `idspace` clause to be read back."""

    def of(self, iri: str) -> str:
        """The id to write."""
        if iri not in self._id_of:
            short = self._ids.shortest(iri)
            self._id_of[iri] = iri if self._would_be_shorthand(iri, short) else short
        return self._id_of[iri]

    def choose(self, annotating: Iterable[str], named: Collection[str]) -> None:
        """A term keeps the id that an annotation gives it, if a shorthand or an id space can lead back to its IRI.

        `annotating` has the subsets, synonym types and metadata tags, and `named` all the IRIs of the ontology.
        """
        stated = ((term, text) for term in self._kinds for text in self._texts(tags.property_of("id"), term))
        wanted = [(term, text) for term, text in stated if text and " " not in text]
        plain = ExactIdentifiers(self._ids.ontology, {})
        taken = {text.partition(":")[0] for term, text in wanted if plain[text] == term}
        for term, text in wanted:
            prefix, _, local = text.partition(":")
            if local and prefix.isidentifier() and prefix not in (*taken, *self._ids.spaces) and term.endswith(local):
                self._ids.spaces[prefix] = term.removesuffix(local)
                self.clauses.append(Clause("idspace", (prefix, self._ids.spaces[prefix])))
        for term, text in wanted:
            is_free = self._kinds[term] == tags.TYPEDEF and text not in self._ids and term not in self._id_of
            if is_free and plain.add_shorthand(text, self._xrefs(term)) and plain[text] == term:
                self._ids[text], self.shorthands[term] = term, text
            if self._ids[text] == term and not self._would_be_shorthand(term, text):
                self._id_of.setdefault(term, text)
        relations = (term for term, text in wanted if self._kinds[term] == tags.TYPEDEF and term.endswith("#" + text))
        self._keep_bare({*filter(self._is_of_this_project, relations), *annotating}, named)

    def _is_of_this_project(self, term: str) -> bool:
        """Whether this is a variant, such as go/go-base, of the ontology whose namespace the term has.

        Other tools read a bare id as a term of the file itself. Elsewhere, that would change the logical axioms.
        """
        project, _, variant = self._ids.ontology.partition("/")
        return "/" not in variant and term.startswith((f"{OBO}{project}#", f"{OBO}{project}/"))

    def _keep_bare(self, terms: set[str], named: Collection[str]) -> None:
        """Other tools expect a bare id for these, also where the namespace is not the one that a bare id has."""
        # They must not take the id for another term that the file has.
        own = f"{OBO}{self._ids.ontology}#"
        taken = {*self._id_of.values(), *(iri.removeprefix(own) for iri in (*terms, *named) if iri.startswith(own))}
        bare: dict[str, list[str]] = {}
        for term in sorted(terms - self._id_of.keys()):
            found = re.fullmatch(r"(.+#)(\w[\w.-]*)", self._ids.shortest(term))
            if found and found[2] not in taken and not self._would_be_shorthand(term, found[2]):
                taken.add(found[2])
                self.unprefixed.add(term)
                bare.setdefault(found[1], []).append(found[2])
                self._ids[found[2]], self._id_of[term] = term, found[2]
        for number, (namespace, identifiers) in enumerate(bare.items(), 1):
            name = UNPREFIXED if number == 1 else f"{UNPREFIXED}{number}"
            self.clauses.append(Clause("idspace", (name, namespace, " ".join(identifiers))))

    def _would_be_shorthand(self, term: str, identifier: str) -> bool:
        """Whether a bare id would be read back as one of the relation's cross-references, and not as the term."""
        if ":" in identifier or self._kinds.get(term) != tags.TYPEDEF:
            return False
        trial = ExactIdentifiers(self._ids.ontology, self._ids.spaces)
        return trial.add_shorthand(identifier, self._xrefs(term)) and trial[identifier] != term

    def _xrefs(self, term: str) -> list[str]:
        return sorted(self._texts(tags.PROPERTIES["xref"], term), key=caseless)
