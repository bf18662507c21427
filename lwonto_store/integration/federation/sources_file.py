"""Reads a sources file, which is TOML. Each fault is reported with its line."""

from __future__ import annotations

import difflib
import os
import re
import tomllib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NamedTuple

from lwonto_store.errors import InputError, LwontoError, UnknownGraphError
from lwonto_store.files.nesting import MAX_DIGITS
from lwonto_store.files.read import read_document
from lwonto_store.integration.data import Data
from lwonto_store.integration.data.address import checked_graph
from lwonto_store.integration.data.connection import Credentials
from lwonto_store.integration.mapping.mapping import Mapping
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.terms import is_iri
from lwonto_store.ontology import Ontology
from lwonto_store.operations.alignment.alignment import Alignment
from lwonto_store.queries.algebra import named
from lwonto_store.sparql.guard import check_host
from lwonto_store.store.graph_names import expand

_VARIABLES = ("token_env", "user_env", "password_env")
_KEYS = ("endpoint", "graph", "timeout", "data", "map", "mapping", "ontology", "terms", "iris", *_VARIABLES)
_NAME = re.compile(r"[\w.-]+")
_MAX_DEPTH = 100
_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]++|\\.)*+"?'
    r"|'{3}(?:[^']++|'(?!''))*+'{0,5}|'[^'\n]*+'?|#[^\n]*+",
    re.DOTALL,
)

heard: ContextVar[Callable[[str, int, int, float], None]] = ContextVar("heard", default=lambda *_: None)
"""What is told of each request that this thread sends to a source: its query, rows, bytes and seconds."""


class Source(NamedTuple):
    """One source of data, and how its vocabulary relates to that of the queries."""

    name: str
    data: Data
    endpoint: str | None = None
    graph: str | None = None
    """The graph at the endpoint. Without an endpoint, the graph in which a rewriting expects the data."""
    map: Alignment | None = None
    mapping: Mapping | None = None
    ontology: Ontology | None = None
    terms: Collection[str] | None = None
    """The classes and properties that its data uses. If they are not given, it is asked for them."""
    place: str = ""
    """Where its map or mapping is named, for messages."""
    iris: dict[str, str] = {}  # noqa: RUF012 (it is never changed)
    """Each namespace of its individuals, with the one under which the queries know them."""
    credentials: Credentials | None = None


class SourcesFile(NamedTuple):
    """What a sources file says."""

    sources: list[Source]
    ontology: Ontology | None
    same_as: bool


class Environment(NamedTuple):
    """What a sources file may refer to."""

    folder: Path | None
    """Where its paths start. With None, it may name no file and no environment variable."""
    stored: Callable[[str], Data] | None
    """Gives a stored graph by its name."""
    allow_hosts: Collection[str] | None
    timeout: float


def read_sources(text: str, name: str, environment: Environment) -> SourcesFile:
    """The sources that the text lists. No endpoint is contacted."""
    _check_limits(text, name)
    try:
        content = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).rpartition(" (at ")
        line = found[1] if (found := re.match(r"line (\d+)", where)) else len(text.rstrip().split("\n"))
        raise InputError(f"{name}, line {line}: this is not TOML: {cause or where}") from None
    reader, example = _Reader(text, name, environment), "start each source with a line such as [sources.shop]"
    for key in content:
        if key not in ("sources", "ontology", "same_as"):
            raise InputError(f"{reader.place(key)}: {key!r} has no meaning here; {example}")
    if not isinstance(content.get("sources"), dict) or not content["sources"]:
        raise InputError(f"{reader.place('sources')}: no source is listed; {example}")
    if not isinstance(same_as := content.get("same_as", False), bool):
        raise InputError(f"{reader.place('same_as')}: same_as is true or false")
    ontology = reader.ontology(content["ontology"]) if "ontology" in content else None
    return SourcesFile([reader.source(*entry) for entry in content["sources"].items()], ontology, same_as)


def _check_limits(text: str, name: str) -> None:
    """Refuses deep nesting and long integers, on which tomllib fails, and keys of many parts, on which it is slow."""
    bare = _STRING_OR_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    depth = 0
    for number, line in enumerate(bare.split("\n"), 1):
        if re.search(rf"(?<![\w.])[0-9][0-9_]{{{MAX_DIGITS}}}", line):
            raise InputError(f"{name}, line {number}: a number has more digits than the limit of {MAX_DIGITS}")
        for part in re.findall(r"[\[\]{}]|[^\[\]{},=]+", line):
            if part in ("[", "{"):
                depth += 1
            elif part in ("]", "}"):
                depth -= 1
            if depth + part.count(".") > _MAX_DEPTH:
                raise InputError(f"{name}, line {number}: this is nested too deeply; the limit is {_MAX_DEPTH} levels")


class _Reader:
    def __init__(self, text: str, name: str, environment: Environment) -> None:
        self._lines, self._name, self._environment = text.split("\n"), name, environment

    def place(self, *keys: str) -> str:
        """The file and the line of a nested key. tomllib keeps no positions, so the text is searched."""
        at = 0
        for key in keys:
            written = re.compile(rf"""(?:[^#]*[\[.{{,])?\s*["']?{re.escape(key)}["']?\s*[\].=]""")
            at = next((n for n in range(at, len(self._lines)) if written.match(_without_values(self._lines[n]))), at)
        return f"{self._name}, line {at + 1}"

    @contextmanager
    def _at(self, *keys: str) -> Iterator[None]:
        try:
            yield
        except LwontoError as error:
            raise type(error)(f"{self.place(*keys)}: {error}") from None

    def ontology(self, name: Any) -> Ontology:
        with self._at("ontology"):
            _check("ontology", name, {})
            return self._ontology(name)

    def _credentials(self, name: str, entry: dict[str, Any]) -> Credentials | None:
        values = []
        for key in _VARIABLES:
            with self._at("sources", name, key):
                if key in entry and self._environment.folder is None:
                    raise InputError(f"{key} names an environment variable, which only a sources file on disk may do")
                values.append(os.environ.get(entry[key], "").strip() if key in entry else "")
                if key in entry and not (values[-1] and values[-1].isprintable()):
                    raise InputError(f"the variable that {key} names is not set, or does not hold one line of text")
        return Credentials(*values) if any(values) else None

    def source(self, name: str, entry: Any) -> Source:
        with self._at("sources", name):
            if not isinstance(entry, dict):
                raise InputError(f"{name!r} is not a source; put it under a line such as [sources.shop]")
            if not _NAME.fullmatch(name):
                raise InputError(f"the name of a source has letters, digits, '_', '.' and '-' only, unlike {name!r}")
        for key, value in entry.items():
            with self._at("sources", name, key):
                _check(key, value, entry)
        with self._at("sources", name):
            if "endpoint" not in entry and "data" not in entry:
                raise InputError(f"the source {name} needs an endpoint or data")
        with self._at("sources", name, "graph"):
            graph = checked_graph(entry["graph"]) if "graph" in entry else None
        credentials = self._credentials(name, entry)
        if url := entry.get("endpoint"):
            with self._at("sources", name, "endpoint"):
                timeout = entry.get("timeout", self._environment.timeout)
                data = Data.endpoint(
                    url, graph, timeout, credentials=credentials, on_request=lambda each: heard.get()(*each)
                )
                named(url)  # A rewriting has it as an IRI.
                if self._environment.allow_hosts is not None:
                    check_host("the endpoint", url, self._environment.allow_hosts)
        else:
            with self._at("sources", name, "data"):
                path = self._file(entry["data"])
                data = Data.read(path) if path else self._stored(entry["data"])
                graph = path.resolve().as_uri() if path else expand(entry["data"])
        parts: dict[str, Any] = {}
        for key, read in (("map", self._map), ("mapping", self._mapping), ("ontology", self._ontology)):
            with self._at("sources", name, key):
                parts[key] = read(entry[key]) if key in entry else None
        place = self.place("sources", name, "map" if "map" in entry else "mapping")
        return Source(
            name,
            data,
            url,
            graph,
            terms=entry.get("terms"),
            place=place,
            iris=entry.get("iris", {}),
            credentials=credentials,
            **parts,
        )

    def _file(self, name: str) -> Path | None:
        if self._environment.folder is None:
            return None
        try:
            return path if (path := self._environment.folder / name).exists() else None
        except OSError:  # The name is too long for a file.
            return None

    def _stored(self, name: str) -> Data:
        missing = (
            f"there is no file {self._environment.folder / name}"
            if self._environment.folder
            else "no file is read here"
        )
        if self._environment.stored is None:
            raise InputError(missing)
        try:
            return self._environment.stored(name)
        except (InputError, UnknownGraphError):
            raise InputError(f"{missing}, and {name} is no stored graph") from None

    def _document(self, name: str) -> Document:
        return read_document(path) if (path := self._file(name)) else self._stored(name).document()

    def _ontology(self, name: str) -> Ontology:
        return Ontology.from_document(self._document(name))

    def _map(self, value: str) -> Alignment:
        if "\n" in value:
            return Alignment.read(value.encode())
        if path := self._file(value):
            return Alignment.read(path)
        return Alignment.from_document(self._document(value), value)

    def _mapping(self, value: str) -> Mapping:
        if "\n" in value:
            return Mapping(value)
        if self._environment.folder is None:
            raise InputError("no file is read here; give the mapping's own lines, between ''' and '''")
        return Mapping.read(self._environment.folder / value)


def _without_values(line: str) -> str:
    return re.sub(r"""=\s*("(\\.|[^"\\])*"|'[^']*')""", "=", line)


def _check(key: str, value: Any, entry: dict[str, Any]) -> None:
    if key not in _KEYS:
        close = difflib.get_close_matches(key, _KEYS, 1)
        hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(_KEYS)}"
        raise InputError(f"a source has no key {key!r}; {hint}")
    if key == "timeout":
        if type(value) not in (int, float) or not 0 < value < 1e9:
            raise InputError("timeout is a number of seconds above 0")
    elif key == "terms":
        if not isinstance(value, list) or not all(isinstance(each, str) and ":" in each for each in value):
            raise InputError("terms is a list of the IRIs of classes and properties")
    elif key == "iris":
        if not isinstance(value, dict) or not all(
            isinstance(each, str) and is_iri(each) for pair in value.items() for each in pair
        ):
            raise InputError(
                'iris is a table of namespaces, as in { "http://its.example/item/" = "http://our.example/work/" }'
            )
    elif not isinstance(value, str) or not value.strip():
        raise InputError(f"{key} is a text in quotes, which is not empty")
    for one, other in (("endpoint", "data"), ("map", "mapping"), ("token_env", "user_env")):
        if key == other and one in entry:
            raise InputError(f"a source has either {one} or {other}, not both")
    for one, other in (("user_env", "password_env"), ("password_env", "user_env")):
        if key == one and other not in entry:
            raise InputError(f"{one} needs {other}")
    if key in ("graph", "timeout", *_VARIABLES) and "endpoint" not in entry:
        raise InputError(f"only a source with an endpoint has a {key}")
