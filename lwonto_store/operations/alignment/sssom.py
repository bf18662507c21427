"""SSSOM mapping sets, as tables and as JSON. Only exact matches and equivalences become cells.

No IRI is guessed: a prefix is built in, or declared by the set or by the caller.

SSSOM's built-in prefixes may not be given another meaning. JSON may have its prefixes in an inline `@context`. Full
IRIs are read in place of CURIEs, though the specification advises against them. A row with `sssom:NoTermFound` or the
type `rdfs literal` maps nothing, and is counted. A `curie_map` that is not valid YAML, or gives one prefix two
namespaces, is an error. Other metadata that is not valid YAML is only a warning, as is a confidence that is no number,
which counts as 1. Columns that do not bear on the result, such as `author_id`, are not checked.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any, Literal

from lwonto_store.errors import InputError, LimitError
from lwonto_store.files.nesting import check_json
from lwonto_store.files.tables import split_rows
from lwonto_store.namespaces import OWL, RDF, RDFS, SKOS, STANDARD_PREFIXES, XSD
from lwonto_store.ntriples.terms import is_iri
from lwonto_store.operations.alignment.cells import MAX_DEPTH, Cell, Correspondences, confidence, is_number
from lwonto_store.problems import clipped, listed

if TYPE_CHECKING:
    from lwonto_store.operations.alignment.sssom_metadata import Metadata

SSSOM = "https://w3id.org/sssom/"
EXACT = frozenset([SKOS + "exactMatch", OWL + "equivalentClass", OWL + "equivalentProperty", OWL + "sameAs"])
NO_TERM_FOUND = frozenset([SSSOM + "NoTermFound", "http://w3id.org/sssom/NoTermFound", "sssom:NoTermFound"])
NEGATED = "rows with the modifier Not"
ONE_SIDED = "rows with no term on one side"
BUILT_IN = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "skos": SKOS, "xsd": XSD, "sssom": SSSOM}
BUILT_IN |= {"semapv": "https://w3id.org/semapv/vocab/", "linkml": "https://w3id.org/linkml/"}
_IDS = ("subject_id", "predicate_id", "object_id")
_SEPARATORS = ("\t", ",", ";", "|")
# A comment or a fence of Markdown above it is a fault of JSON, and does not make it a table.
_JSON_START = re.compile(r"(?:\s*+(?://|```).*+)*+\s*[{\[]")
# A line that is no comment, and that names subject_id and a predicate or a justification.
_HEADER = re.compile(r'(?im)^(?![ \t]*"?#)(?=.*\bsubject[_ ]id\b)(?=.*\b(?:predicate[_ ]\w+|mapping_justification)\b)')

Record = tuple[range, Mapping[str, str]]
"""The lines that a mapping takes, or its index in a list of JSON; and its slots."""


def is_table(text: str) -> bool:
    """Whether a line that is no comment names the columns of an SSSOM table."""
    return not _JSON_START.match(text) and bool(_HEADER.search(text))


def from_table(
    text: str, name: str, prefixes: Mapping[str, str], lenient: bool, beside: tuple[str, str]
) -> Correspondences:
    """Reads SSSOM/TSV. `beside` is the text and name of external metadata, for a table with no `curie_map`."""
    problems: list[str] = []
    metadata, records = parts_of_table(text, name, beside, problems)
    found = _alignment(records, "table", name, {**prefixes, **metadata.curie_map}, lenient, problems)
    return found._replace(warnings=(*metadata.warnings, *found.warnings))


def parts_of_table(
    text: str, name: str, beside: tuple[str, str], problems: list[str]
) -> tuple[Metadata, Iterable[Record]]:
    """The metadata and the rows of SSSOM/TSV. A row that cannot be read is noted among the `problems`."""
    from lwonto_store.operations.alignment import sssom_metadata

    start = next(_HEADER.finditer(text)).start()
    separator = _separator(text[start:].partition("\n")[0])
    metadata = sssom_metadata.from_comments(text[:start], name, separator)
    yaml_text, yaml_name = beside
    if yaml_text and not metadata.curie_map:
        metadata = sssom_metadata.from_yaml(yaml_text, yaml_name)
    header_line = text.count("\n", 0, start) + 1
    # Empty lines stand in for the metadata, so that the rows keep their numbers.
    rows = split_rows("\n" * (header_line - 1) + text[start:], name, separator, problems)
    if not rows or rows[0].line != header_line:
        raise InputError(listed(name, problems))
    columns = [cell.lower().replace(" ", "_") for cell in rows[0].cells]
    if lacking := [column for column in _IDS if column not in columns]:
        raise InputError(f"{name}, line {header_line}: an SSSOM table needs the column {' and '.join(lacking)}")
    if repeated := [column for column in (*_IDS, "predicate_modifier") if columns.count(column) > 1]:
        raise InputError(f"{name}, line {header_line}: the column {repeated[0]} stands twice; keep one")
    types = {slot: value for slot, value in metadata.types.items() if slot not in columns}
    return metadata, (
        (range(line - 1, line - 1 + height), types | dict(zip(columns, cells, strict=False)))
        for line, cells, height in rows[1:]
    )


def _separator(header: str) -> str:
    """The separator that the header line uses most. SSSOM asks for tabs, but spreadsheets export others."""
    return max(_SEPARATORS, key=header.count)


def from_json(text: str, name: str, prefixes: Mapping[str, str], lenient: bool) -> Correspondences | None:
    """Reads SSSOM JSON, with its prefixes in `curie_map` or `@context`. None if the text is something else."""
    if not _JSON_START.match(text) or not re.search(r'"(subject_id|predicate_id|mapping_set_id)"\s*:', text):
        return None
    try:
        check_json(re.sub(r'\\[\\"]', "", text).encode(), name, MAX_DEPTH)
        content = json.loads(text, parse_int=str, parse_float=str)
    except json.JSONDecodeError as fault:
        raise InputError(f"{name}, line {fault.lineno}: this is not valid JSON ({fault.msg})") from None
    except LimitError:
        raise LimitError(f"{name}: the mapping set nests deeper than the limit of {MAX_DEPTH} levels") from None
    whole = content if isinstance(content, dict) else {"mappings": content}
    if "@graph" in whole:
        return None
    mappings = whole.get("mappings", [] if "mapping_set_id" in whole else None)
    if not isinstance(mappings, list) or not all(isinstance(mapping, dict) for mapping in mappings):
        raise InputError(f'{name}: SSSOM JSON needs "mappings", a list of objects')
    types = {slot: whole[slot] for slot in ("subject_type", "object_type") if slot in whole}
    records = (
        (range(at, at + 1), {slot: str(value).strip() for slot, value in (types | each).items() if value is not None})
        for at, each in enumerate(mappings)
    )
    declared = {**prefixes, **_json_prefixes(whole.get("@context")), **_json_prefixes(whole.get("curie_map"))}
    return _alignment(records, "json", name, declared, lenient, [])


def _json_prefixes(context: Any) -> dict[str, str]:
    """The namespaces of a JSON-LD context or a `curie_map`. A context that is only a URL is not fetched."""
    found = {}
    for part in context if isinstance(context, list) else [context]:
        for prefix, value in part.items() if isinstance(part, dict) else ():
            namespace = value.get("@id") if isinstance(value, dict) and value.get("@prefix") else value
            if isinstance(namespace, str) and not prefix.startswith("@"):
                found[prefix] = namespace
    return found


def _alignment(
    records: Iterable[Record],
    syntax: Literal["table", "json"],
    name: str,
    declared: Mapping[str, str],
    lenient: bool,
    problems: list[str],
) -> Correspondences:
    prefixes = {**STANDARD_PREFIXES, **BUILT_IN, **declared}
    places, justifications, bad_confidences, unused = [], [], [], Counter[str]()
    for span, slots in records:
        place = f"{'line' if syntax == 'table' else 'mapping'} {span.start + 1}"
        try:
            if why := _why_unused(slots, prefixes):
                unused[why] += 1
                continue
            first, second = (_iri(slots, slot, prefixes) for slot in ("subject_id", "object_id"))
        except ValueError as fault:
            problems.append(f"{place}: {fault}")
            continue
        if (measure := slots.get("confidence", "")) and not is_number(measure):
            bad_confidences.append(f"{place}: the confidence {measure!r} is no number, and counts as 1")
        cell = Cell(first, "=", second, confidence(measure))
        places.append((cell, span))
        with suppress(ValueError):  # It does not bear on what the cell says.
            justifications.append((cell, _iri(slots, "mapping_justification", prefixes)))
    if problems and not lenient:
        raise InputError(listed(name, problems, "--lenient skips such rows."))
    warnings = [listed(name, bad_confidences)] if bad_confidences else []
    if problems:
        unused["bad rows"] = len(problems)
        warnings.append(listed(name, [f"{problem} (skipped)" for problem in problems]))
    usable = sorted((prefix, namespace) for prefix, namespace in declared.items() if is_iri(namespace))
    cells = [cell for cell, _ in places]
    return Correspondences(
        (),
        cells,
        sorted(unused.items()),
        name,
        usable,
        warnings=warnings,
        syntax=syntax,
        places=places,
        justifications=justifications,
    )


def _why_unused(slots: Mapping[str, str], prefixes: Mapping[str, str]) -> str | None:
    """Why a mapping gives no cell; None if it gives one. Raises ValueError if the mapping is faulty."""
    if not slots.get("predicate_id"):
        raise ValueError("predicate_id is empty")
    if "literal" in (slots.get("subject_type", "") + slots.get("object_type", "")).lower():
        return ONE_SIDED
    subject, predicate, target = (_expanded(slots.get(slot, ""), prefixes) for slot in _IDS)
    if modifier := slots.get("predicate_modifier"):
        if modifier.lower() != "not":
            raise ValueError(f"the predicate_modifier is {modifier!r}, but may only be Not or empty")
        return NEGATED
    if predicate not in EXACT:
        return f"rows with {clipped(slots['predicate_id'])}"
    return ONE_SIDED if subject in NO_TERM_FOUND or target in NO_TERM_FOUND else None


def _expanded(text: str, prefixes: Mapping[str, str]) -> str:
    """A CURIE as an IRI. A full IRI, and text with no colon, stay as they are."""
    text = text.removeprefix("<").removesuffix(">")
    prefix, colon, local = text.partition(":")
    if not colon or local.startswith("//") or text in NO_TERM_FOUND or (prefix == "urn" and prefix not in prefixes):
        return text
    if prefix not in prefixes:
        raise ValueError(f"the curie_map has no prefix {prefix}:; declare it there, or with --prefix")
    if prefix in BUILT_IN and prefixes[prefix] != BUILT_IN[prefix]:
        raise ValueError(f"the prefix {prefix}: is built in, and may only stand for {BUILT_IN[prefix]}")
    return prefixes[prefix] + local


def _iri(slots: Mapping[str, str], slot: str, prefixes: Mapping[str, str]) -> str:
    if not (text := slots.get(slot, "")):
        raise ValueError(f"{slot} is empty")
    if not is_iri(iri := _expanded(text, prefixes)):
        raise ValueError(f"{text!r} is no CURIE or IRI" if iri == text else f"{text!r} gives {iri!r}, which is no IRI")
    return iri
