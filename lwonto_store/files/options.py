"""How a file is read, and the table from which the command line makes a flag for each choice."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.errors import InputError

if TYPE_CHECKING:
    from lwonto_store.ntriples.document import Document


class ReadOptions(NamedTuple):
    """The choices of `read_document`. `FLAGS` describes those that a user sets."""

    name: str | None = None
    """What messages call the input; by default its path or URL."""
    format: str | None = None
    media_type: str | None = None
    """The ``Content-Type`` that came with the content: a hint of its syntax and encoding."""
    encoding: str | None = None
    base: str | None = None
    lenient: bool = False
    graph: str | None = None
    merge_graphs: bool = False
    allow_empty: bool = False
    """Take empty content for no triples, as a protocol may ask, rather than for a failed download."""
    imports: bool = False
    catalog: str | None = None
    allow_network: bool = False
    find_import: Callable[[str], Document | None] | None = None
    """Looks an import up in a store, by ontology or version IRI."""
    max_bytes: int = 1 << 30
    max_entity_bytes: int = 64 << 20
    max_depth: int = 500
    max_imports: int = 1000
    network_timeout: float = 120.0


def options_by_name(given: Mapping[str, Any]) -> ReadOptions:
    """The options that a caller of `read` gave as keywords."""
    if unknown := sorted(given.keys() - set(ReadOptions._fields)):
        raise InputError(f"read has no option {', '.join(unknown)}; it has {', '.join(ReadOptions._fields)}")
    return ReadOptions(**given)


class ReadFlag(NamedTuple):
    """A field of `ReadOptions` as the command line shows it. A `bool` is a switch and has no metavar."""

    field: str
    flag: str
    type: type
    metavar: str | None
    help: str

    @property
    def default(self) -> object:
        """The value of the option if the flag is not given."""
        return ReadOptions._field_defaults[self.field]


FLAGS = (
    ReadFlag("format", "--input-format", str, "SYNTAX", "the syntax of the files; by default told from their content"),
    ReadFlag("encoding", "--encoding", str, "NAME", "the encoding of files that are not UTF-8 and do not say so"),
    ReadFlag("base", "--base", str, "IRI", "the IRI against which relative IRIs are resolved"),
    ReadFlag("lenient", "--lenient", bool, None, "mend or skip bad IRIs, language tags and statements, and say which"),
    ReadFlag("graph", "--input-graph", str, "IRI", "the graph to read from a file that has several, or 'default'"),
    ReadFlag("merge_graphs", "--merge-graphs", bool, None, "read all the graphs of a file as one"),
    ReadFlag(
        "imports", "--imports", bool, None, "follow owl:imports through a catalog, the store and neighbouring files"
    ),
    ReadFlag(
        "catalog", "--catalog", str, "FILE", "the XML catalog of imports; by default catalog-v001.xml beside the file"
    ),
    ReadFlag("allow_network", "--allow-network", bool, None, "fetch URLs, and imports that are found nowhere else"),
    ReadFlag("max_bytes", "--max-bytes", int, "N", "the largest file, after decompression"),
    ReadFlag("max_entity_bytes", "--max-entity-bytes", int, "N", "the most text that a file's XML entities may add"),
    ReadFlag("max_depth", "--max-depth", int, "N", "the deepest nesting of brackets or elements"),
    ReadFlag("max_imports", "--max-imports", int, "N", "the most imports that are followed"),
    ReadFlag("network_timeout", "--network-timeout", float, "SECONDS", "the longest that one download may take"),
)
