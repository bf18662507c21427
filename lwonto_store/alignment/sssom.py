"""SSSOM tables. Only exact matches and equivalences become cells."""

from __future__ import annotations

import re
from collections import Counter

import pyoxigraph as ox

from ..errors import InputError
from ..namespaces import OBO, OWL, SKOS, STANDARD_PREFIXES
from ..syntax.problems import listed
from ..syntax.tables import split_rows
from .cells import Alignment, Cell, confidence

SSSOM = "https://w3id.org/sssom/"
EXACT = frozenset([SKOS + "exactMatch", OWL + "equivalentClass", OWL + "equivalentProperty", OWL + "sameAs"])
NEGATED = "rows with the modifier Not"
_BUILT_IN = {**STANDARD_PREFIXES, "skos": SKOS, "sssom": SSSOM, "semapv": "https://w3id.org/semapv/vocab/"}
_NEEDED = ("subject_id", "predicate_id", "object_id")
_HEADER = re.compile(r'(?im)^(?![ \t]*"?#)(?=.*\bsubject_id\b)(?=.*\b(?:predicate_\w+|mapping_justification)\b)')
_ENTRY = re.compile(r"""["']?([^\s"':,{}]+)["']?\s*:\s+["'<]?([A-Za-z][\w+.-]*:[^\s"'<>,{}]*)""")


def is_sssom(text: str) -> bool:
    return bool(_HEADER.search(text))


def from_text(text: str, name: str) -> Alignment:
    start = _HEADER.search(text).start()  # type: ignore[union-attr]
    declared = _curie_map(text[:start])
    prefixes = {**_BUILT_IN, **declared}
    heading = text[start:].partition("\n")[0]
    separator = max("\t,;|", key=heading.count)
    header, *rows = split_rows("\n" * text.count("\n", 0, start) + text[start:], name, separator)
    columns = [cell.lower() for cell in header.cells]
    if lacking := [column for column in _NEEDED if column not in columns]:
        raise InputError(f"{name}, line {header.line}: an SSSOM table needs the column {' and '.join(lacking)}")
    cells, problems, unused = [], [], Counter[str]()
    for number, values in rows:
        row = dict(zip(columns, values, strict=False))
        try:
            if not row.get("predicate_id"):
                raise ValueError("predicate_id is empty")
            if row.get("predicate_modifier", "").lower() == "not":
                unused[NEGATED] += 1
            elif _iri(row["predicate_id"], prefixes, strict=False) not in EXACT:
                unused[f"rows with {row['predicate_id']}"] += 1
            elif "sssom:NoTermFound" in values or "literal" in row.get("subject_type", "") + row.get("object_type", ""):
                unused["rows with no term on one side"] += 1
            else:
                first, second = (_iri(row.get(column, ""), prefixes) for column in ("subject_id", "object_id"))
                cells.append(Cell(first, "=", second, confidence(row.get("confidence", ""))))
        except ValueError as fault:
            problems.append(f"line {number}: {fault}")
    if problems:
        raise InputError(listed(name, problems))
    return Alignment((), cells, sorted(unused.items()), name, sorted(declared.items()))


def _curie_map(metadata: str) -> dict[str, str]:
    """From the YAML in the comments. A spreadsheet may have quoted those lines, and padded them with separators."""
    found: dict[str, str] = {}
    indent = None
    for line in metadata.split("\n"):
        line = re.sub(r'^\s*"?#', "", line.rstrip("\t,; ")).replace('""', '"').replace("\t", " ")
        depth = len(line) - len(line.lstrip())
        if key := re.match(r"\s*curie_map\s*:", line):
            indent, line = depth, line[key.end() :]
        elif indent is None or not line.strip():
            continue
        elif depth <= indent:
            break
        found.update(_ENTRY.findall(line))
    return found


def _iri(text: str, prefixes: dict[str, str], strict: bool = True) -> str:
    prefix, colon, local = (text := text.removeprefix("<").removesuffix(">")).partition(":")
    if prefix in prefixes and not local.startswith("//"):
        text = prefixes[prefix] + local
    elif re.fullmatch(r"[A-Za-z]\w*:[0-9]+", text):
        text = f"{OBO}{prefix}_{local}"
    elif strict and not local.startswith("//") and prefix != "urn":
        raise ValueError(
            f"the curie_map has no prefix {prefix}:; declare it" if colon else f"{text!r} is no CURIE or IRI"
        )
    try:
        return ox.NamedNode(text).value if strict else text
    except ValueError:
        raise ValueError(f"{text!r} is no IRI") from None
