"""The steps of a release: pass the gate, state what follows, cut the variant, and set the version."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from lwonto_store.errors import InputError, counted, listing
from lwonto_store.operations.release import header, variants
from lwonto_store.operations.release.gate import Gate
from lwonto_store.operations.release.own_terms import own_terms
from lwonto_store.operations.release.stating import Changes, changes_for
from lwonto_store.operations.release.subjects import about_imports
from lwonto_store.owl import axioms as ax
from lwonto_store.progress import step
from lwonto_store.reasoning.answers import Standing

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

VARIANTS = ("full", "base", "simple")


class Release(NamedTuple):
    """What a publisher asks for."""

    variant: str
    term_namespaces: Sequence[str]
    version: str | None
    ontology_iri: str | None
    version_iri: str | None


def release(source: Ontology, asked: Release, gate: Gate) -> tuple[Ontology, Standing]:
    """The release, and how far the layer's hierarchy can be trusted."""
    if asked.variant not in VARIANTS:
        raise InputError(f"variant must be one of {', '.join(VARIANTS)}, not {asked.variant!r}")
    _require_imports(source)
    naming = header.naming(source, asked.variant, asked.version, asked.ontology_iri, asked.version_iri)
    is_whole = asked.variant == "full" and not asked.term_namespaces
    is_own = (lambda _: True) if is_whole else own_terms(source, asked.term_namespaces)
    taxonomy = gate.passed_by(source)
    with step("Stating what follows"):
        is_simple = asked.variant == "simple"
        ontology, taxonomy, edges = variants.simple(source, taxonomy, is_own) if is_simple else (source, taxonomy, ())
        changes = changes_for(ontology, taxonomy, gate.deadline)
        if asked.variant == "base":
            unwanted, changes = variants.base(ontology, changes, is_own)
        else:
            unwanted = about_imports(ontology)
    document = ontology.restated_document(remove=[*unwanted, *changes.dropped], add=changes.added)
    if asked.variant != "full":
        # OBO would list the prefixes of the imports as ID spaces.
        used = {name: iri for name, iri in document.prefixes.items() if f"<{iri}".encode() in document.ntriples}
        document = document._replace(prefixes=used)
    warnings = [f"{_summary(changes, edges)}: {taxonomy.standing}"]
    return source.with_document("release", header.named(document, naming), warnings=warnings), taxonomy.standing


def _require_imports(source: Ontology) -> None:
    report = source.report
    if missing := report.unread_imports:
        named = listing(f"<{iri}>" for iri in missing)
        subject = f"the import {named} was" if len(missing) == 1 else f"the imports {named} were"
        if not report.imports_followed:
            raise InputError(f"no release, as {subject} not read; read the source with imports=True")
        raise InputError(
            f"no release, as {subject} not found; name a file for each in the catalog, or load it into the store"
        )


def _summary(changes: Changes, earlier: Sequence[ax.SubClassOf]) -> str:
    """What changed against the source, if these edges were added to it before."""
    new = {*changes.added, *earlier}.difference(changes.dropped)
    uppers = [axiom.upper for axiom in new if isinstance(axiom, ax.SubClassOf)]
    parents = sum(isinstance(upper, str) for upper in uppers)
    added = [counted(parents, "direct parent"), counted(len(uppers) - parents, "edge")]
    if equivalences := len(new) - len(uppers):
        added.append(counted(equivalences, "equivalence"))
    dropped = counted(len(set(changes.dropped).difference(earlier)), "redundant axiom")
    return f"added {', '.join(added[:-1])} and {added[-1]}, and dropped {dropped}"
