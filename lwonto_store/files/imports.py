"""Follows ``owl:imports``: through a catalog, the store, the files beside the importing one, and last the network."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote

from lwonto_store.errors import InputError, LimitError, LwontoError, RemoteError
from lwonto_store.files import formats
from lwonto_store.files.decoding import name_of
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.sources import is_url, read_source
from lwonto_store.files.xml_catalog import Catalog, local_path, read_catalog
from lwonto_store.namespaces import OWL, RDF
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import relabelled
from lwonto_store.ntriples.nodes import is_blank, unbracketed

_IMPORTS = OWL + "imports"


def imported_iris(document: Document) -> list[str]:
    """The IRIs that a document imports, in order."""
    return _objects(document, "imports")


def with_imports(document: Document, source: object, options: ReadOptions) -> Document:
    """The document merged with all that it imports. Its own header and prefixes stand, as in a merge by ROBOT."""
    is_file = isinstance(source, str | os.PathLike) and not is_url(source) and os.path.isfile(source)
    path = Path(name_of(source)) if is_file else None
    finder = _Finder(path, options)
    parts, prefixes, warnings = [document.ntriples], dict(document.prefixes), list(document.warnings)
    seen, skipped, unexpanded = ontology_names(document), document.skipped, document.unexpanded
    missing: list[str] = []
    imported = set(document.imported)
    pending = deque((iri, path and path.parent) for iri in imported_iris(document))
    while pending:
        iri, folder = pending.popleft()
        if import_key(iri) in seen:
            continue
        seen.add(import_key(iri))
        if len(parts) + len(missing) > options.max_imports:
            raise LimitError(
                f"there are more imports than the limit of {options.max_imports:,}; raise it with --max-imports"
            )
        try:
            found, folder = finder.find(iri, folder)
        except _NotFound as reason:
            missing.append(iri)
            warnings.append(f"the import <{iri}> was not found: {reason}")
            continue
        if found is None:
            continue
        seen |= ontology_names(found)
        subjects = ontology_subjects(found)
        imported.update(found.imported, (unbracketed(each).decode() for each in subjects if not is_blank(each)))
        body = without_headers(found.ntriples, subjects)
        parts.append(relabelled(body, b"import%s_" % os.urandom(6).hex().encode()))
        prefixes = {**found.prefixes, **prefixes}
        warnings.extend(found.warnings)
        skipped += found.skipped
        unexpanded += found.unexpanded
        pending.extend((each, folder) for each in imported_iris(found))
    parts[0] = _importing_only(document, missing)
    merged = Document(
        b"".join(parts), dict(sorted(prefixes.items())), tuple(warnings), tuple(missing), skipped, unexpanded
    )
    own = ontology_names(document)
    return merged._replace(imported=tuple(sorted(iri for iri in imported if import_key(iri) not in own)))


def _importing_only(document: Document, missing: list[str]) -> bytes:
    """The triples without the imports that were merged. Those of imported files that were not found join the header."""
    stated = imported_iris(document)
    if not stated:
        return document.ntriples
    lines = nt.find_lines(document.ntriples, predicate=nt.one_of([_IMPORTS]), value=nt.IRI)
    keys = set(map(import_key, missing))
    merged = {line for line in lines if import_key(unbracketed(nt.value(line)).decode()) not in keys}
    kept = [line for line in nt.split(document.ntriples) if line not in merged]
    importer = (ontology_subjects(document) or [nt.subject(lines[0])])[0]
    kept += (importer + f" <{_IMPORTS}> <{iri}> .".encode() for iri in missing if iri not in stated)
    return nt.join(kept)


class _NotFound(Exception):
    pass


class _Finder:
    def __init__(self, path: Path | None, options: ReadOptions) -> None:
        self._options = options._replace(
            name=None, format=None, media_type=None, base=None, graph=None, allow_empty=False
        )
        self._already_read = {path.resolve()} if path else set()
        self._first_folder = path and path.parent
        self._catalogs: dict[Path, Catalog] = {}
        self._neighbours: dict[Path, set[str]] = {}
        self._unreadable: list[str] = []

    def find(self, iri: str, folder: Path | None) -> tuple[Document | None, Path | None]:
        """The imported document, or None if it was read before; and its folder.

        Content that came from no file has no folder, and so can never make us read one.
        """
        folders = list(dict.fromkeys(filter(None, (self._first_folder, folder)))) if folder else []
        catalogs = [Path(self._options.catalog)] if self._options.catalog else []
        catalogs += [path for each in folders if (path := each / "catalog-v001.xml").is_file()]
        place = next(filter(None, (self._catalog(path).locate(iri) for path in catalogs)), None)
        if isinstance(place, Path) and os.path.isfile(place):
            return self._read_once(place)
        if self._options.find_import and (stored := self._options.find_import(iri)) is not None:
            return stored, None
        for each in reversed(folders):
            if neighbour := self._neighbour(iri, each):
                return self._read_once(neighbour)
        url = place if isinstance(place, str) else iri
        reasons = [f"the catalog names {place}, which is no file"] if isinstance(place, Path) else []
        if self._options.allow_network and is_url(url):
            try:
                return read_source(url, self._options), None
            except (RemoteError, InputError) as error:
                reasons.append(str(error))
        if self._unreadable:
            reasons.append(f"{', '.join(self._unreadable[:5])} could not be read")
        network = "" if self._options.allow_network else ", or add --allow-network"
        raise _NotFound(
            "; ".join([*reasons, f"put it beside the file or in catalog-v001.xml, or load it first{network}"])
        )

    def _catalog(self, path: Path) -> Catalog:
        if path not in self._catalogs:
            self._catalogs[path] = read_catalog(path, self._options)
        return self._catalogs[path]

    def _read_once(self, path: Path) -> tuple[Document | None, Path]:
        if path.resolve() in self._already_read:
            return None, path.parent
        self._already_read.add(path.resolve())
        return read_source(path, self._options), path.parent

    def _neighbour(self, iri: str, folder: Path) -> Path | None:
        named = local_path(iri, folder)
        if named and os.path.isfile(named):
            return named
        return next((path for path in _ontology_files(folder, iri) if import_key(iri) in self._names_in(path)), None)

    def _names_in(self, path: Path) -> set[str]:
        if path not in self._neighbours:
            try:
                self._neighbours[path] = ontology_names(read_source(path, self._options._replace(merge_graphs=True)))
            except LwontoError:
                self._neighbours[path] = set()
                if path.suffix not in (".xml", ".json"):
                    self._unreadable.append(path.name)
        return self._neighbours[path]


def _ontology_files(folder: Path, iri: str) -> Iterator[Path]:
    """The files that may hold an import. Those named like the IRI come first, and then the smallest."""
    stem = unquote(import_key(iri)).rpartition("/")[2].partition(".")[0].lower()
    try:
        files = [path for path in folder.iterdir() if formats.by_extension(path) or not path.suffix]
        ranked = [
            (path.name.partition(".")[0].lower() != stem, path.stat().st_size, path) for path in files if path.is_file()
        ]
    except OSError:
        ranked = []
    return (path for *_, path in sorted(ranked) if formats.by_extension(path) or path.name.lower() == stem)


def import_key(iri: str) -> str:
    """The IRI without its last ``#`` or ``/``, since vocabularies are imported with and without that."""
    return iri.rstrip("#/")


def _objects(document: Document, owl_property: str) -> list[str]:
    found = nt.iri_objects(OWL + owl_property).findall(document.ntriples)
    return [iri.decode() for iri in dict.fromkeys(found)]


def ontology_subjects(document: Document) -> list[bytes]:
    """The subjects typed as ontologies, less those that the document only points to."""
    typed = nt.ontology_subjects(document.ntriples)
    links = ("imports", "priorVersion", "backwardCompatibleWith", "incompatibleWith")
    cited = {f"<{iri}>".encode() for link in links for iri in _objects(document, link)} if len(typed) > 1 else set()
    return [subject for subject in typed if subject not in cited] or typed[:1]


def ontology_names(document: Document) -> set[str]:
    """The keys under which the document can be imported: those of its IRI and its version IRI."""
    iris = [unbracketed(subject).decode() for subject in ontology_subjects(document) if not is_blank(subject)]
    return {import_key(iri) for iri in (*iris, *_objects(document, "versionIRI"))}


def without_headers(ntriples: bytes, subjects: Iterable[bytes]) -> bytes:
    """The triples without the ontology headers of these subjects. Tools cannot tell which of several names the file."""
    header = (f" <{RDF}type> <{OWL}Ontology> .", f" <{OWL}versionIRI> ", f" <{_IMPORTS}> ")
    starts = tuple(subject + each.encode() for subject in subjects for each in header)
    return nt.join([line for line in nt.split(ntriples) if not line.startswith(starts)])
