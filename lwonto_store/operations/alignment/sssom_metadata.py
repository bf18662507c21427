"""The metadata of an SSSOM mapping set: YAML in the comments above the table, or in a file beside it."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import yaml

from lwonto_store.errors import InputError, LimitError
from lwonto_store.operations.alignment.cells import MAX_DEPTH
from lwonto_store.problems import clipped

TYPE_SLOTS = ("subject_type", "object_type")
_ENDS_IN_A_COLON = re.compile(r"(?m)^( *\S+: +)([A-Za-z][\w+.-]*:[^\s']*:)(?= *$| +#)")


class Metadata(NamedTuple):
    """The slots of a mapping set that bear on what its rows mean."""

    curie_map: Mapping[str, str]
    types: Mapping[str, str]
    """The set's `subject_type` and `object_type`, which stand for those of its rows."""
    warnings: tuple[str, ...] = ()
    root: yaml.Node | None = None

    def slots(self) -> dict[str, Any]:
        """All its slots, as texts, lists and dictionaries."""
        found = _plain(self.root, set()) if isinstance(self.root, yaml.MappingNode) else {}
        return {slot: value for slot, value in found.items() if value is not None}


def _plain(node: yaml.Node, seen: set[yaml.Node]) -> Any:
    """None for an alias, which SSSOM forbids, and by which a few lines could stand for gigabytes."""
    if node in seen:
        return None
    seen.add(node)
    if isinstance(node, yaml.MappingNode):
        return {key.value: _plain(value, seen) for key, value in node.value if isinstance(key.value, str)}
    return [_plain(each, seen) for each in node.value] if isinstance(node, yaml.SequenceNode) else node.value


class _Loader(yaml.BaseLoader):
    """Stops at deep nesting as it scans: PyYAML looks at every open bracket again for each token."""

    def fetch_more_tokens(self) -> None:
        if self.flow_level + len(self.indents) > MAX_DEPTH:
            raise LimitError(f"line {self.line + 1}: the metadata nests deeper than the limit of {MAX_DEPTH} levels")
        super().fetch_more_tokens()


def file_beside(path: str | os.PathLike[str]) -> str | None:
    """The metadata file of `x.sssom.tsv`, if there is one: `x.sssom.yml`, else `x.yml`; or the same with `.yaml`."""
    stem = re.sub(r"(?i)(\.sssom)?(\.(tsv|csv|txt|json))?(\.(gz|bz2|xz))?$", "", os.fsdecode(path), count=1)
    return next(filter(os.path.isfile, (stem + end for end in (".sssom.yml", ".sssom.yaml", ".yml", ".yaml"))), None)


def from_comments(text: str, name: str, separator: str) -> Metadata:
    """Reads the lines above the table. A spreadsheet may have quoted them, and padded them with separators."""
    lines = [line.rstrip(f"\t {separator}") for line in text.split("\n")]
    lines = [line[1:].removesuffix('"').replace('""', '"') if line.startswith('"#') else line for line in lines]
    if any(line.lstrip().startswith("#") for line in lines):
        lines = [line.lstrip()[1:] if line.lstrip().startswith("#") else "" for line in lines]
    return from_yaml("\n".join(lines), name)


def from_yaml(text: str, name: str) -> Metadata:
    """Reads YAML. A fault in a slot that we do not need, such as an unquoted colon in a comment, is only a warning."""
    # YAML forbids tabs as indentation and wants quotes around a namespace such as urn:x:, but neither is ambiguous.
    text = _ENDS_IN_A_COLON.sub(r"\1'\2'", text.replace("\t", " "))
    warnings: tuple[str, ...] = ()
    try:
        root = _composed(text, name)
    except InputError as fault:
        root = _composed(_needed_slots(text), name)
        warnings = (f"{fault}; only its curie_map, subject_type and object_type were read",)
    curie_map: dict[str, str] = {}
    types = {}
    for key, value in root.value if isinstance(root, yaml.MappingNode) else ():
        if key.value == "curie_map":
            _declare(curie_map, value, name)
        elif key.value in TYPE_SLOTS and isinstance(value.value, str):
            types[key.value] = value.value
    return Metadata(curie_map, types, warnings, root)


def _composed(text: str, name: str) -> yaml.Node | None:
    """Nodes and not values: they keep lines and repeated keys, and a prefix such as NO does not become a boolean."""
    try:
        root: yaml.Node | None = yaml.compose(text, _Loader)
    except LimitError as fault:
        raise LimitError(f"{name}, {fault}") from None
    except yaml.MarkedYAMLError as fault:
        line = f", line {fault.problem_mark.line + 1}" if fault.problem_mark else ""
        raise InputError(f"{name}{line}: the metadata is not valid YAML ({fault.problem})") from None
    except (yaml.YAMLError, RecursionError, ValueError) as fault:
        raise InputError(f"{name}: the metadata is not valid YAML ({clipped(str(fault), 80)})") from None
    return root


def _needed_slots(text: str) -> str:
    """The text with every line blanked that is not part of a slot that we read."""
    kept, indent = [], None
    for line in text.split("\n"):
        content = line.lstrip()
        depth = len(line) - len(content)
        if indent is not None and depth <= indent and content and not content.startswith(("#", "}")):
            indent = None
        if indent is None and content.partition(":")[0].strip() in ("curie_map", *TYPE_SLOTS):
            indent = depth
        kept.append("" if indent is None else line[min(indent, depth) :])
    return "\n".join(kept)


def _declare(curie_map: dict[str, str], node: yaml.Node, name: str) -> None:
    """Adds the entries of a `curie_map` node."""
    if not isinstance(node, yaml.MappingNode):
        if node.value:
            raise InputError(f"{name}, line {node.start_mark.line + 1}: write the curie_map as lines of 'prefix: IRI'")
        return
    for key, value in node.value:
        where = f"{name}, line {key.start_mark.line + 1}"
        if not isinstance(key.value, str) or not isinstance(value.value, str):
            raise InputError(f"{where}: write the curie_map as lines of 'prefix: IRI'")
        namespace = value.value.strip().removeprefix("<").removesuffix(">")
        if curie_map.setdefault(key.value, namespace) != namespace:
            raise InputError(f"{where}: the curie_map gives {clipped(key.value)}: a second namespace; keep one")
