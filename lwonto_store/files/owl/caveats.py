"""The warnings that the readers of OBO and of OWL's own syntaxes share."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from lwonto_store.errors import listing
from lwonto_store.ntriples import lines as nt
from lwonto_store.problems import clipped

UNENDED = "the file ends in the middle of a line, so it may be cut short; if it is whole, end it with a line break"


def unended_line(text: str) -> str:
    """The last of several lines, if no line break ends it. Editors and tools end a whole file with one."""
    start = text.rfind("\n") + 1
    return text[start:].strip() if start else ""


def absorbed_warnings(name: str, lines: Sequence[str]) -> tuple[str, ...]:
    """Warns of axioms stated both with and without annotations. The lines are those of `TripleWriter.absorbed`."""
    if not lines:
        return ()
    count = "1 axiom is" if len(lines) == 1 else f"{len(lines):,} axioms are"
    example = " ".join(nt.terms(min(lines).rstrip()))
    return (
        f"{name}: {count} stated both with and without annotations. RDF has one triple for both, so only the "
        f"annotated form is kept, as of {clipped(example, 200)}",
    )


def logical_properties(entities: Iterable[tuple[str, str]]) -> set[str]:
    """The object and data properties among these kinds and IRIs."""
    return {term for kind, term in entities if kind in ("ObjectProperty", "DataProperty")}


def punning_warnings(name: str, logical: Iterable[str], entities: Collection[tuple[str, str]]) -> tuple[str, ...]:
    """Warns of each `logical` property that `entities`, as kinds and IRIs, has as an annotation property too."""
    if punned := sorted(f"<{term}>" for term in logical if ("AnnotationProperty", term) in entities):
        return (
            f"{name}: OWL 2 DL lets no annotation property be an object or data property too, so the values of "
            f"{listing(punned)} are read as facts",
        )
    return ()
