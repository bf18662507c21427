"""The warnings that the readers of OBO and of OWL's own syntaxes share."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from lwonto_store.errors import listing
from lwonto_store.problems import clipped

UNENDED = "the file ends in the middle of a line, so it may be cut short; if it is whole, end it with a line break"


def unended_line(text: str) -> str:
    """The last of several lines, if no line break ends it. Editors and tools end a whole file with one."""
    start = text.rfind("\n") + 1
    return text[start:].strip() if start else ""


def of_absorbed(name: str, lines: Sequence[str]) -> tuple[str, ...]:
    """Tells of the lines that `TripleWriter.absorbed` gave."""
    if not lines:
        return ()
    count = "1 axiom is" if len(lines) == 1 else f"{len(lines):,} axioms are"
    return (
        f"{name}: {count} stated both with and without annotations. RDF has one triple for both, so only the "
        f"annotated form is kept, as of {clipped(min(lines)[:-3], 200)}",
    )


def of_punning(name: str, declared: Collection[tuple[str, str]]) -> tuple[str, ...]:
    """Tells of the annotation properties that are also object or data properties, given each kind and IRI."""
    logical = {term for kind, term in declared if kind in ("ObjectProperty", "DataProperty")}
    if punned := sorted(f"<{term}>" for term in logical if ("AnnotationProperty", term) in declared):
        return (
            f"{name}: OWL 2 DL lets no annotation property be an object or data property too, so the values of "
            f"{listing(punned)} are read as facts",
        )
    return ()
