"""What a map says, whichever kind of file it came from."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from lwonto_store.logic.vocabulary import CLASS, DATA_VALUED, OBJECT_VALUED, PROPERTY
from lwonto_store.ntriples.document import Document

MAX_DEPTH = 100
"""How deep the YAML or the JSON of a mapping set may nest."""


class Cell(NamedTuple):
    """A correspondence between two IRIs. The relation is `=`, `<` (the first is narrower) or `>`."""

    first: str
    relation: str
    second: str
    confidence: float = 1.0

    @property
    def ends(self) -> tuple[str, str]:
        """Its two terms."""
        return self.first, self.second

    def inclusions(self) -> list[tuple[str, str]]:
        """The narrower and the wider end of each inclusion that it states."""
        down, up = (self.first, self.second), (self.second, self.first)
        return {"<": [down], ">": [up], "=": [down, up]}[self.relation]


class Correspondences(NamedTuple):
    """The content of a map. A pair renames its first name, which must exist; a cell applies in either direction."""

    pairs: Sequence[tuple[str, str]] = ()
    cells: Sequence[Cell] = ()
    unused: Sequence[tuple[str, int]] = ()
    """Each kind of row that gave no cell, with its count."""
    name: str = "the map"
    prefixes: Sequence[tuple[str, str]] = ()
    text: str | None = None
    """The file's content, for a server to read."""
    metadata: str = ""
    """The external metadata of an SSSOM table, for a server to read."""
    warnings: Sequence[str] = ()
    """What was skipped or doubtful in the file."""
    syntax: Literal["table", "json", "xml", "rdf", ""] = ""
    """That of the text, if a repair can take cells out of it and keep all else."""
    places: Sequence[tuple[Cell, range]] = ()
    """Where each cell stands in that text: in which lines of a table, `mappings` of JSON, or bytes of XML."""
    triples: Document | None = None
    """All that a map in the syntax `rdf` says."""
    justifications: Sequence[tuple[Cell, str]] = ()
    """SSSOM's `mapping_justification`, as an IRI, of each cell that has one."""


def comparable(one: int, other: int) -> int:
    """The kinds, of class and property, as which OWL can equate two terms. Literals are never individuals."""
    valued = OBJECT_VALUED | DATA_VALUED
    values_differ = one & valued and other & valued and not one & other & valued
    return one & other & (CLASS if values_differ else CLASS | PROPERTY)


def cell_text(cell: Cell, name: Callable[[str], str]) -> str:
    """A cell for a message, such as `a:Cat = b:Feline (0.8)`. A confidence of 1 is not shown."""
    doubt = f" ({cell.confidence:g})" if cell.confidence != 1 else ""
    return f"{name(cell.first)} {cell.relation} {name(cell.second)}{doubt}"


def cell_json(cell: Cell, labels: Mapping[str, str]) -> dict[str, Any]:
    """A cell for a report in JSON, with the labels of its ends."""
    return cell._asdict() | {"first_label": labels.get(cell.first), "second_label": labels.get(cell.second)}


def is_number(text: str) -> bool:
    """Whether it is a confidence, with a decimal point or a decimal comma."""
    return bool(re.fullmatch(r"[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]{1,2})?", text))


def confidence(text: str) -> float:
    """The number; 1 where none is given."""
    return float(text.replace(",", ".")) if is_number(text) else 1.0
