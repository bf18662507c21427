"""The commands' work on a store in a directory. The store is opened only if it is needed, and made only by a write."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from lwonto_store.cli.backend import Backend, FileOrGraph, Json, Target, VerbCall, VerbOutput
from lwonto_store.errors import InputError, UnknownGraphError

if TYPE_CHECKING:
    from lwonto_store.ntriples.document import Document
    from lwonto_store.ontology import Ontology
    from lwonto_store.sparql.ontology_store import OntologyStore


class LocalBackend(Backend):
    """The store at a path, which need not exist."""

    def __init__(self, path: str) -> None:
        self._path = path
        self._store: OntologyStore | None = None

    def _exists(self) -> bool:
        is_empty_folder = os.path.isdir(self._path) and not os.listdir(self._path)
        return self._store is not None or (os.path.exists(self._path) and not is_empty_folder)

    def _open(self, *, writing: bool = False) -> OntologyStore:
        """The store, which is shared with other commands until this one is to write."""
        if writing and self._store is not None and self._store.graph_store.read_only:
            self.close()
        if self._store is None:
            from lwonto_store.sparql.ontology_store import OntologyStore

            self._store = OntologyStore(self._path, read_only=not writing, queue=True)
        return self._store

    def _open_existing(self, name: str, *, writing: bool = False) -> OntologyStore:
        if not self._exists():
            raise UnknownGraphError(
                f"there is no graph {name}, as there is no store at {self._path}; "
                "store a file with 'lwonto load', or name another store with --store"
            )
        return self._open(writing=writing)

    def close(self) -> None:
        if self._store is not None:
            self._store.close()
            self._store = None

    def has(self, name: str) -> bool:
        return self._exists() and name in self._open()

    def graphs(self) -> list[Json]:
        return [row.to_json() for row in self._open().graphs()] if self._exists() else []

    def log(self, name: str) -> list[Json]:
        return [row.to_json() for row in self._open_existing(name).log(name)]

    def export(self, name: str) -> Document:
        return self._open_existing(name).export(name)

    def find_import(self, iri: str) -> Document | None:
        return self._open().find_import(iri) if self._exists() else None

    def save(self, document: Document, target: Target) -> Json:
        written = self._save(document, target)
        if written["revision"] is None:
            return written
        return written | {"report": self._open().get(f"<{written['graph']}>").report_line()}

    def _save(self, content: Ontology | Document, target: Target) -> Json:
        from lwonto_store.store.graph_names import graph_iri

        name, tag, message, unversioned = target
        graph_iri(name)  # A bad name must not leave a new store behind.
        store = self._open(writing=True)
        return store.save(content, name, tag=tag, message=message, unversioned=unversioned).to_json()

    def tag(self, name: str, tag: str, move: bool) -> Json:
        return self._open_existing(name, writing=True).tag(name, tag, move=move).to_json()

    def untag(self, name: str, tag: str) -> Json:
        return self._open_existing(name, writing=True).untag(name, tag).to_json()

    def restore(self, name: str, tag: str | None, message: str | None) -> Json:
        return self._open_existing(name, writing=True).restore(name, tag=tag, message=message).to_json()

    def drop(self, name: str) -> None:
        self._open_existing(name, writing=True).drop(name)

    def prune(self, name: str, keep: int | None, all: bool) -> Json:
        return self._open_existing(name, writing=True).prune(name, keep=keep, all=all).to_json()

    def prefixes(self) -> Mapping[str, str]:
        return self._open().graph_store.view().prefixes if self._exists() else {}

    def skipped(self) -> Mapping[str, int]:
        return self._open().graph_store.view().skipped() if self._exists() else {}

    def query(self, text: str, prefixes: Mapping[str, str], warn: Callable[[str], None]) -> Any:
        if not self._exists():
            from lwonto_store.sparql.ontology_store import OntologyStore

            warn(f"there is no store at {self._path}, so the query runs on an empty one")
            self._store = OntologyStore()
        return self._open().query(text, prefixes=prefixes, warn=warn)

    def update(self, text: str, prefixes: Mapping[str, str], message: str | None, warn: Callable[[str], None]) -> None:
        self._open(writing=True).update(text, prefixes=prefixes, message=message, warn=warn)

    def apply(self, call: VerbCall) -> VerbOutput:
        from lwonto_store.answer import Answer

        if call.into is not None and self._exists() and any(each.document is None for each in call.inputs):
            self._open(writing=True)  # No other write may come between reading the operands and storing the result.
        distinct = {id(operand): operand for operand in call.operands}
        ontologies = {key: self._ontology(operand, call.prefixes) for key, operand in distinct.items()}
        operands = [ontologies[id(operand)] for operand in call.operands]
        if call.verb.self_contained:
            operands = [each.with_imports(self.find_import) for each in operands]
        kinds = {parameter.name: parameter.kind for parameter in call.verb.parameters}
        result = call.verb(
            operands, {name: self._value(kinds[name], value, call.prefixes) for name, value in call.arguments.items()}
        )
        reports = [f"{given.name}: {read.report_line()}" for given, read in zip(call.operands, operands, strict=True)]
        warnings, holds = list(result.warnings), not isinstance(result, Answer) or bool(result)
        if isinstance(result, Answer):
            reports += result.figures
        else:
            if (call.into or call.format != "text") and result.left_out:
                reports.append(str(result.left_out))
            if (at := call.overwritten) is not None:
                warnings += result.overwriting(call.operands[at].name, operands[at], as_text=call.format == "text")
        if call.into is not None:
            if not hasattr(result, "document"):
                raise InputError(f"the answer of {call.verb.name} is not a graph, so it cannot be stored")
            written = self._save(result.document() if isinstance(result, Answer) else result, call.into)
            warnings += (warning for warning in written["warnings"] if warning not in warnings)
            return VerbOutput(b"", holds, reports, warnings, written, result if isinstance(result, Answer) else None)
        if isinstance(result, Answer):
            content = result.render(call.format).encode() if call.format else b""
            return VerbOutput(content, holds, reports, warnings, answer=result)
        if call.format == "text":
            return VerbOutput("".join(f"{line}\n" for line in result.constraints).encode(), holds, reports, warnings)
        from lwonto_store.files.write import write_document

        return VerbOutput(
            write_document(result.document(), call.format, warn=warnings.append), holds, reports, warnings
        )

    def _ontology(self, operand: FileOrGraph, prefixes: Mapping[str, str]) -> Ontology:
        from lwonto_store.ontology import Ontology

        if operand.document is None:
            ontology = self._open_existing(operand.name).get(operand.name)
        else:
            ontology = Ontology.from_document(operand.document)
        return ontology.with_prefixes(prefixes) if prefixes else ontology

    def _value(self, kind: str, value: Any, prefixes: Mapping[str, str]) -> Any:
        if kind == "ontology":
            return self._ontology(value, prefixes)
        if kind == "map":
            from lwonto_store.operations.alignment import Alignment

            return [
                Alignment.from_document(each.document or self.export(each.name))
                if isinstance(each, FileOrGraph)
                else each
                for each in value
            ]
        if kind == "data":
            from lwonto_store.integration.data import Data

            if value.document is None:
                return Data.stored(self._open_existing(value.name), value.name)
            return Data.of(value.document)
        return value
