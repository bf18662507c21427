"""Writes alignments: a new SSSOM mapping set, or a given file without some of its cells."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import yaml

from lwonto_store.namespaces import LW, OBO
from lwonto_store.operations.alignment.cells import Cell, Correspondences, confidence, is_number
from lwonto_store.operations.alignment.sssom import BUILT_IN, SSSOM, parts_of_table
from lwonto_store.owl.names import Names, before_local_name

SEMAPV = BUILT_IN["semapv"]
_REQUIRED = ("subject_id", "predicate_id", "object_id", "mapping_justification")
_ORDER = ("subject_id", "subject_label", "predicate_id", "object_id", "object_label", "mapping_justification")
_NUMBERS = ("confidence", "reviewer_agreement", "similarity_score")
_OF_MANY = re.compile(
    "(author|reviewer|creator)_(id|label)|(subject|object)_(match_field|preprocessing)"
    "|curation_rule(_text)?|cardinality_scope|match_string|see_also"
)
_OF_A_REPORT = ("kept", "dropped", "precision", "recall", "f1", "layer", "engine", "complete", "gaps", "warnings")
"""The keys that the JSON of `match` and `repair` has beside SSSOM's. They describe one run, and not the set."""
_NO_NAME = frozenset(["owl", "rdf", "ttl", "obo", "ns", "org", "com", "net", "www", "http", "https", "urn"])
"""Parts of a namespace that say nothing of whose it is."""
_PREFIX = re.compile(r"[A-Za-z_][\w.-]*", re.ASCII)
_OBO_ID = re.compile(re.escape(OBO) + r"([A-Za-z][A-Za-z0-9]*)_(?=\w+$)")
_FORMULA = ("=", "+", "-", "@")
"""A spreadsheet runs a cell that starts with one of these."""


class _Curies:
    """SSSOM wants a CURIE for every term, so a namespace that has no prefix is given one."""

    def __init__(self, declared: Mapping[str, str]) -> None:
        self._taken = {**declared, **BUILT_IN}
        usable = (prefix for prefix in sorted(self._taken, reverse=True) if _PREFIX.fullmatch(prefix))
        self._prefix_of = {self._taken[prefix]: prefix for prefix in usable}
        self._prefix_of |= {namespace: prefix for prefix, namespace in BUILT_IN.items()}
        self.used: dict[str, str] = {}

    def __call__(self, iri: str) -> str:
        obo, bare = _OBO_ID.match(iri), iri.rstrip("/#")
        namespace = obo[0] if obo else before_local_name(bare)
        if namespace not in self._prefix_of:
            words = [word for word in re.findall(r"[A-Za-z][A-Za-z0-9]*", namespace)[1:] if word not in _NO_NAME]
            prefix = stem = words[-1] if words else "ns"
            number = 1
            while self._taken.setdefault(prefix, namespace) != namespace:
                number += 1
                prefix = f"{stem}{number}"
            self._prefix_of[namespace] = prefix
        prefix = self._prefix_of[namespace]
        self.used[prefix] = namespace
        return f"{prefix}:{iri.removeprefix(namespace)}"


def mapping_set(
    alignment: Correspondences,
    names: Names,
    properties: Collection[str] = (),
    comments: Mapping[Cell, str] | None = None,
) -> dict[str, Any]:
    """The cells as an SSSOM mapping set, in the form that it has in JSON.

    A `<` or `>` cell is a row with `rdfs:subClassOf`, or with `rdfs:subPropertyOf` if it is between `properties`.
    """
    cells, justifications = alignment.cells, dict(alignment.justifications)
    curie, labels = _Curies(names.prefixes), names.labels({end for cell in cells for end in cell.ends})
    mappings = []
    for cell in cells:
        first, relation, second, measure = cell
        if relation == ">":
            first, second = second, first
        narrower = "rdfs:subPropertyOf" if first in properties else "rdfs:subClassOf"
        row = {
            "subject_id": curie(first),
            "subject_label": labels.get(first),
            "predicate_id": "skos:exactMatch" if relation == "=" else narrower,
            "object_id": curie(second),
            "object_label": labels.get(second),
            "mapping_justification": curie(justifications.get(cell, SEMAPV + "UnspecifiedMatching")),
            "confidence": min(measure, 1.0),
            "comment": (comments or {}).get(cell),
        }
        mappings.append({slot: value for slot, value in row.items() if value is not None})
    digest = hashlib.sha256(repr([tuple(cell) for cell in cells]).encode()).hexdigest()[:24]
    built_in = {prefix: BUILT_IN[prefix] for prefix in ("semapv", "skos")}
    return {
        "curie_map": dict(sorted({**curie.used, **built_in}.items())),
        "mapping_set_id": f"{LW}alignment:{digest}",
        "license": SSSOM + "license/unspecified",
        "mappings": mappings,
    }


def table_of(whole: Mapping[str, Any]) -> str:
    """A mapping set as SSSOM/TSV, with its metadata above the table."""
    metadata = {slot: value for slot, value in whole.items() if slot not in ("mappings", "@context")}
    out = io.StringIO()
    out.write(_commented(yaml.safe_dump(metadata, sort_keys=False, width=1 << 30)))
    given = dict.fromkeys(slot for row in whole["mappings"] for slot in row) | dict.fromkeys(_REQUIRED)
    columns = [*(slot for slot in _ORDER if slot in given), *(slot for slot in given if slot not in _ORDER)]
    table = csv.writer(out, delimiter="\t", lineterminator="\n")
    table.writerow(map(_cell_text, columns))
    table.writerows([_cell_text(row.get(slot)) for slot in columns] for row in whole["mappings"])
    return out.getvalue()


def _commented(text: str) -> str:
    return "".join(f"#{line}\n" for line in text.rstrip("\n").split("\n"))


def _cell_text(value: object) -> str:
    """A slot's value on one line, and as text that no spreadsheet takes for a formula."""
    if value is None or isinstance(value, int | float):
        return "" if value is None else str(value)
    text = " ".join(("|".join(map(str, value)) if isinstance(value, list) else str(value)).split())
    return f"'{text}" if text.startswith(_FORMULA) else text


def _places(given: Correspondences, dropped: Collection[Cell]) -> Iterable[range]:
    return (place for cell, place in given.places if cell in dropped)


def table_without(given: Correspondences, dropped: Collection[Cell]) -> str:
    """An SSSOM table without the rows of some cells. Metadata from a file beside it moves above the table."""
    gone = {line for place in _places(given, dropped) for line in place}
    text = "\n".join(line for at, line in enumerate((given.text or "").split("\n")) if at not in gone)
    return _commented(given.metadata) + text if given.metadata else text


def json_without(given: Correspondences, dropped: Collection[Cell]) -> dict[str, Any]:
    """An SSSOM mapping set, from JSON or a table, as JSON without the mappings of some cells."""
    gone = {place.start for place in _places(given, dropped)}
    if given.syntax == "table":
        metadata, records = parts_of_table(given.text or "", given.name, (given.metadata, given.name), [])
        whole, mappings = metadata.slots(), [_typed(slots) for lines, slots in records if lines.start not in gone]
    else:
        content = json.loads(given.text or "")
        whole = content if isinstance(content, dict) else {"mappings": content}
        mappings = [each for at, each in enumerate(whole.get("mappings", ())) if at not in gone]
    own = {slot: value for slot, value in whole.items() if slot not in _OF_A_REPORT}
    return {**own, "curie_map": dict(given.prefixes), "mappings": mappings}


def _typed(row: Mapping[str, str]) -> dict[str, object]:
    """A row of a table, with the numbers and the lists that its slots have in JSON."""

    def typed(slot: str, text: str) -> object:
        if slot in _NUMBERS and is_number(text):
            return confidence(text)
        return [each.strip() for each in text.split("|")] if _OF_MANY.fullmatch(slot) else text

    return {slot: typed(slot, text) for slot, text in row.items() if slot and text}


def xml_without(given: Correspondences, dropped: Collection[Cell]) -> str:
    """A file of the Alignment API without the elements of some cells."""
    content, pieces, start = (given.text or "").encode(), [], 0
    for place in _places(given, dropped):
        pieces.append(content[start : place.start].rstrip())
        start = place.stop
    return b"".join([b'<?xml version="1.0" encoding="utf-8"?>\n', *pieces, content[start:]]).decode()
