"""The id under which each IRI is written in OBO, and what the header needs to lead back from the ids to the IRIs.

The ids are ROBOT's, and each prefix of the document outside the OBO Foundry's namespace is an `idspace`. ROBOT also
writes the bare id `eats` for `obo:zoo#eats` in a file that is not `zoo`, where it then means another IRI. So do we, and
`owl-axioms` says whose `oboInOwl:shorthand` it is. ROBOT makes such ids of any IRI, as of the address of a web page;
those we write in full.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping

from lwonto_store.files.mending import resolved
from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clauses import Clause, caseless
from lwonto_store.files.obo.earlier_file import EarlierFile
from lwonto_store.files.obo.identifiers import BUILT_IN_SPACES, NO_NAME, ExactIdentifiers, is_bare
from lwonto_store.namespaces import LW, OBO, OWL, RDF, RDFS, XSD
from lwonto_store.ntriples.document import Document

_UNDECLARED = (OWL, RDF, RDFS, XSD, "http://www.w3.org/XML/1998/namespace")
_WITH_FRAGMENT = re.compile(
    rf"<({re.escape(OBO)}[^#>\s]*+#[^>\s]++|{re.escape(RDFS)}(?:seeAlso|isDefinedBy))>".encode()
)
_OBO_PREFIX = re.compile(rf"<{re.escape(OBO)}([A-Za-z0-9]++)_".encode())
_NUMBERED = re.compile(r"(.*/([A-Za-z][A-Za-z0-9]*)_)[0-9]{4,}")


class ChosenIds:
    """The ids of one file. `kinds` has the kind of each term's stanza, and `texts` the values of one of its tags."""

    def __init__(
        self,
        name: str,
        document: Document,
        earlier: EarlierFile,
        kinds: Mapping[str, str],
        texts: Callable[[str, str], list[str]],
    ) -> None:
        self._kinds, self._texts = kinds, texts
        self._spaces = _id_spaces(document.prefixes, earlier)
        self._add_numbered_spaces(document.ntriples)
        self.iris = ExactIdentifiers(name, self._spaces)
        """The IRI that reading gives for each id."""
        shortening = [(prefix, iri) for prefix, iri in self._spaces.items() if not _overlaps_obo(iri)]
        shortening.sort(key=lambda space: (len(space[0]), space[0]))
        self._prefix_of = {OWL: "owl", **{iri: prefix for prefix, iri in shortening}}
        self._lengths = sorted(set(map(len, self._prefix_of)), reverse=True)
        self._plain: dict[str, str] = {}
        self._shorthands: dict[str, str] = {}
        self._claims: dict[str, str] = {}
        """The IRI of each bare id that means it only if `owl-axioms` says so."""
        self.by_xref: dict[str, str] = {}
        """The bare id of each relation that goes by a cross-reference."""
        self.claimed: dict[str, str] = {}
        """Those of the claims that were used."""
        self._taken: set[str] = set()
        self._namesakes: dict[str, str] = {}
        """The IRIs whose bare id went to another."""
        self._choose_bare_ids(document.ntriples, earlier)

    def of(self, iri: str) -> str:
        """The id of a term. It may not lead back to an IRI of an unusual scheme."""
        return self.used(self._shorthands[iri]) if iri in self._shorthands else self.of_value(iri)

    def of_value(self, iri: str) -> str:
        """The id of the value of an annotation, which is no relation's shorthand."""
        return self.used(self.of_text(iri))

    def of_text(self, iri: str) -> str:
        """The id where it is read back as a text, so that nothing need lead back from it."""
        if iri not in self._plain:
            self._plain[iri] = self._prefixed(iri)
        return self._plain[iri]

    def of_label(self, iri: str) -> str:
        """The id of a subset or a synonym type. As for ROBOT, those of one name are one, whatever their namespace."""
        return self.used(self._namesakes.get(iri) or self.of_text(iri))

    def leads_back(self, iri: str) -> bool:
        """Whether its id is read as this IRI."""
        return self.iris[self._shorthands.get(iri) or self.of_text(iri)] == iri

    def is_term(self, identifier: str) -> bool:
        """Whether it is the id of a term that can have a stanza."""
        return self.iris[identifier] in self._kinds

    def claim(self, identifier: str, iri: str) -> bool:
        """Makes a bare id mean this IRI, if it is free."""
        if self.iris[identifier] != iri and is_bare(identifier) and identifier not in self._taken:
            self._taken.add(identifier)
            self._claims[identifier] = self.iris[identifier] = iri
        return self.iris[identifier] == iri

    def used(self, identifier: str) -> str:
        """The id, which is thereby noted as written."""
        if identifier in self._claims:
            self.claimed[identifier] = self._claims[identifier]
        return identifier

    def clauses(self) -> list[Clause]:
        """The `idspace` clauses."""
        return [Clause("idspace", space) for space in self._spaces.items()]

    def _prefixed(self, iri: str) -> str:
        """A term keeps the id that its `oboInOwl:id` gives, if that leads back to it."""
        candidates = [text for text in self._texts(iri, "id") if text != iri and text == text.strip()]
        if not iri.startswith(OBO):
            spaces = ((iri[:length], iri[length:]) for length in self._lengths)
            candidates += (f"{self._prefix_of[space]}:{local}" for space, local in spaces if space in self._prefix_of)
        for identifier in (*filter(None, candidates), self.iris.shortest(iri)):
            if self.iris[identifier] == iri and self._shorthand_for(iri, identifier) in (None, iri):
                return identifier
        return iri

    def _add_numbered_spaces(self, ntriples: bytes) -> None:
        """ROBOT writes `EFO:0000001` for `…/efo/EFO_0000001` with no `idspace`. We add the one that makes it true."""
        covered = (OBO, *self._spaces.values())
        numbered = (_NUMBERED.fullmatch(term) for term in self._kinds if not term.startswith(covered))
        if spaces := sorted({(found[2], found[1]) for found in numbered if found}):
            taken = {*BUILT_IN_SPACES, *(prefix.decode() for prefix in set(_OBO_PREFIX.findall(ntriples)))}
            for prefix, namespace in spaces:
                if prefix not in taken:
                    self._spaces.setdefault(prefix, namespace)

    def _choose_bare_ids(self, ntriples: bytes, earlier: EarlierFile) -> None:
        """A bare id goes to a relation that has it by a cross-reference, or the file's own term, or the most used."""
        relations = sorted(term for term, kind in self._kinds.items() if kind == tags.TYPEDEF)
        for term in relations:
            for text in filter(is_bare, (*self._texts(term, "shorthand"), *self._texts(term, "id"))):
                if term not in self.by_xref and text not in self._taken and self._shorthand_for(term, text) == term:
                    self.by_xref[term] = self._shorthands[term] = text
                    self.iris[text] = term
                    self._taken.add(text)
        uses = Counter(_WITH_FRAGMENT.findall(ntriples))
        others = [iri.decode() for iri in sorted(uses, key=lambda iri: (-uses[iri], iri))]
        own = f"{OBO}{self.iris.ontology}#"
        self._taken.update(iri.removeprefix(own) for iri in others if iri.startswith(own))
        for term in relations:
            for text in self._texts(term, "shorthand"):
                if term not in self._shorthands and not self._shorthand_for(term, text) and self.claim(text, term):
                    self._shorthands[term] = text
        is_fragment = self.iris.ontology == NO_NAME or self.iris.ontology.startswith(LW)
        for iri in others:
            name = iri.partition("#")[2]
            if not is_bare(name) or name[0] == "_" or self._prefixed(iri) != iri or self._shorthand_for(iri, name):
                continue
            if earlier.exists and name not in self._texts(iri, "shorthand"):
                continue  # The file had it in full.
            if is_fragment and iri in self._kinds and not self._texts(iri, "is_metadata_tag"):
                continue  # Other tools would take it for a new term, and its axioms would not join those of its source.
            if self.claim(name, iri):
                self._plain[iri] = name
            else:
                self._namesakes[iri] = name

    def _shorthand_for(self, term: str, identifier: str) -> str | None:
        """The IRI that a bare id would get from the relation's cross-references, if it has such."""
        if self._kinds.get(term) != tags.TYPEDEF or ":" in identifier:
            return None
        trial = ExactIdentifiers(self.iris.ontology, self._spaces)
        xrefs = sorted((text.strip() for text in self._texts(term, "xref")), key=caseless)
        return trial[identifier] if trial.add_shorthand(identifier, xrefs) else None


def _id_spaces(prefixes: Mapping[str, str], earlier: EarlierFile) -> dict[str, str]:
    """Reading OBO always gives the prefix oboInOwl, so saving adds it only if the file had it."""
    spaces = {}
    for prefix, namespace in prefixes.items():
        is_usual = namespace in _UNDECLARED or _overlaps_obo(namespace) or (earlier.exists and prefix == "oboInOwl")
        is_wanted = not (is_usual or namespace.startswith(LW)) and BUILT_IN_SPACES.get(prefix, namespace) == namespace
        if (is_wanted or prefix in earlier.id_spaces) and is_bare(prefix) and resolved(namespace):
            spaces[prefix] = namespace
    return spaces


def _overlaps_obo(namespace: str) -> bool:
    return namespace.startswith(OBO) or OBO.startswith(namespace)
