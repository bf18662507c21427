"""Converts OBO's ids to IRIs and back, by section 5.9 of the OBO 1.4 specification as the OWL API applies it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from urllib.parse import unquote

from lwonto_store.files.mending import FileFault, mended_iri, resolved
from lwonto_store.files.obo import tags
from lwonto_store.namespaces import OBO, OBO_IN_OWL, OWL, RDF, RDFS, XSD

BUILT_IN_SPACES = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD, "oboInOwl": OBO_IN_OWL}
NO_NAME = "TEMP"
"""What the OWL API calls an ontology that has no `ontology` clause."""
_SCHEMES = ("http:", "https:", "ftp:", "urn:")
_USUAL = re.compile(r"([A-Za-z][A-Za-z0-9_]*):([A-Za-z0-9.-]+)")
_PLAIN = re.compile(r"[\w.:/()+*=#&'-]+")
"""An id that needs no escape."""
_USUAL_IRI = re.compile(re.escape(OBO) + r"([A-Za-z][A-Za-z0-9_]*?)(?:_([A-Za-z0-9.%*-]+)|#_([\w.%*-]+))")


class Identifiers(dict[str, str]):
    """The IRI of each id, worked out when it is first asked for. An invalid one is mended, and noted in `faults`."""

    def __init__(self, ontology: str, spaces: Mapping[str, str]) -> None:
        self.ontology = ontology
        self.spaces = {**BUILT_IN_SPACES, **spaces}
        self.prefixes = {"obo": OBO, **self.spaces}
        """Also has the OBO prefixes that were used so far."""
        self.faults: list[FileFault] = []

    def __missing__(self, identifier: str) -> str:
        prefix, colon, local = identifier.partition(":")
        if "\ufffd" in identifier:  # It stands for any byte that is not UTF-8, so two ids could become one.
            cause = f"the id {identifier} is not UTF-8; name the file's encoding with --encoding"
            self.faults.append(FileFault(None, cause, "it may be taken for another id", skips=False))
        if identifier.startswith(_SCHEMES) or (colon and local.startswith("//") and prefix not in self.spaces):
            iri = self.checked(identifier)
        elif not colon:
            iri = self.checked(f"{OBO}{self.ontology}#{_encoded(identifier)}")
        elif prefix in self.spaces:
            iri = self.checked(self.spaces[prefix] + local)
        elif _USUAL.fullmatch(identifier):
            iri = f"{OBO}{prefix}_{local}"
            if prefix not in self.prefixes:
                self.prefixes[prefix] = f"{OBO}{prefix}_"
        else:
            iri = self.checked(f"{OBO}{prefix}{'#_' if '_' in local else '_'}{_encoded(local)}")
        self[identifier] = iri
        return iri

    def if_valid(self, identifier: str) -> str | None:
        """The IRI of an id, unless it would need mending."""
        known = len(self.faults)
        iri = self[identifier]
        if len(self.faults) == known:
            return iri
        del self.faults[known:], self[identifier]
        return None

    def of_key(self, key: str) -> str:
        """The annotation property of a tag, or of the key of a qualifier, which may be an id."""
        return self[key] if is_prefixed(key) else self.checked(tags.property_of(key))

    def checked(self, iri: str) -> str:
        """The IRI, made absolute and mended if need be."""
        return resolved(iri) or str(resolved(mended_iri(iri, OBO, None, self.faults), OBO))

    def add_shorthand(self, identifier: str, xrefs: Sequence[str]) -> bool:
        """A relation with a bare id goes by a cross-reference: its last to BFO or RO, or else its first."""
        xrefs = [xref for xref in xrefs if ":" in xref and " " not in xref]
        if ":" in identifier or not xrefs:
            return False
        self[identifier] = self[next((each for each in reversed(xrefs) if each.startswith(("BFO", "RO"))), xrefs[0])]
        return True

    def shortest(self, iri: str) -> str:
        """The id to write for an IRI. An IRI of an unusual scheme may have none that leads back to it."""
        if found := _USUAL_IRI.fullmatch(iri):
            short = f"{found[1]}:{unquote(found[2] or found[3])}"
            if not _PLAIN.fullmatch(short) or ("_" in found[1] and found[2] and not found[2].isdigit()):
                return iri
        elif iri.startswith(XSD):
            short = "xsd:" + iri.removeprefix(XSD)
        else:
            short = iri.removeprefix(f"{OBO}{self.ontology}#")
        return short if short and self[short] == iri else iri


class ExactIdentifiers(Identifiers):
    """Mends nothing, so that an id which would need mending stands for no term, and a writer does not choose it."""

    def checked(self, iri: str) -> str:
        """The IRI as it is."""
        return iri


def is_bare(text: str) -> bool:
    """Whether a text is an id with no prefix that needs no escape."""
    return bool(re.fullmatch(r"\w[\w.-]*", text))


def is_prefixed(text: str) -> bool:
    """Whether a text is an id with a prefix, or a URL, and nothing else."""
    return bool(re.fullmatch(r"\w[\w.-]*:[\w/]\S*", text))


def ontology_iri(name: str) -> str:
    """The IRI that an `ontology` clause gives."""
    return name if ":" in name else f"{OBO}{name}.owl"


def version_iri(name: str, version: str) -> str:
    """The IRI that a `data-version` clause gives. People write any text there, so it is mended with no complaint."""
    if re.match("https?://", version):
        iri = version
    elif "/" in version and version.endswith(".owl"):
        # This is what `data_version` leaves of the IRI of a release's variant, such as go/releases/1/go-base.owl.
        is_whole = version.partition("/")[0] == name.partition("/")[0]
        iri = OBO + version if is_whole else f"{OBO}{name}/{version}"
    else:
        iri = f"{OBO}{name}/{version}/{name}.owl"
    return mended_iri(iri, OBO, None, [])


def data_version(name: str, iri: str) -> str | None:
    """The `data-version` for a version IRI: that of the OWL API if it leads back to the IRI, or else the IRI itself."""
    short = iri.removeprefix(OBO).removeprefix(f"{name}/").removesuffix(f"/{name}.owl")
    return next((version for version in (short, iri) if version_iri(name, version) == iri), None)


def _encoded(local: str) -> str:
    """As Java's URLEncoder, but for the letters outside ASCII, all of which the OWL API turns into one."""
    return re.sub(r"[^\w.*-]", lambda found: "".join(f"%{byte:02X}" for byte in found[0].encode()), local)
