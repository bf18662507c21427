"""`migrate`: the uses of an ontology under the successors' names. What has no single successor is left and listed."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from lwonto_store.answer import Answer
from lwonto_store.errors import InputError, LwontoError, counted, listing
from lwonto_store.files import formats
from lwonto_store.files.parsing import DEFAULT_BASE
from lwonto_store.files.write import write_bytes
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import is_blank, unbracketed
from lwonto_store.ontology import Ontology
from lwonto_store.operations.diff.renames import Maps
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.owl.names import Texts
from lwonto_store.progress import step
from lwonto_store.publishing.impact.endpoint_use import EndpointUse, update
from lwonto_store.publishing.impact.inputs import Given, as_given, failure, read
from lwonto_store.publishing.impact.triple_use import TripleUse
from lwonto_store.publishing.impact.use import Migrated, Place, TextUse, Use

_NO_BASE = DEFAULT_BASE.rpartition("/")[0].encode()
"""How an IRI starts that was relative in a file with no base."""


class Undecided(NamedTuple):
    """A term that was left as it is in a use. It `breaks` the use if the new release lacks it."""

    use: str
    term: str
    breaks: bool
    why: str
    suggestions: Sequence[str]
    place: Place

    def __str__(self) -> str:
        return f"{self.use}: {self.why}; it is left as it is ({self.place})" if self.use else self.why

    def to_json(self) -> dict[str, Any]:
        """The same as plain values."""
        return {
            "term": self.term,
            "breaks": self.breaks,
            "why": self.why,
            "suggestions": list(self.suggestions),
            **self.place.to_json(),
        }


class Migration(Answer):
    """Some uses under the new names. It is true if all were read, and no removed term is among the `undecided`."""

    graph: str | None = None
    """The graph that the update changes if there is no use. None is the default graph."""

    def __init__(self, successors: Successors, given: Sequence[Given], warnings: Sequence[str]) -> None:
        self._successors = successors
        self._done: list[tuple[Given, Migrated]] = []
        self._failed: list[tuple[str, str]] = []
        notes = [*warnings, *successors.warnings]
        for each in given:
            try:
                with step(f"Migrating {each.name}"):
                    use = read(each, successors)
                    self._done.append((each, use.migrated(successors)))
                notes += (*use.warnings, *(f"{gap}, so terms may be left there" for gap in use.gaps))
            except LwontoError as error:
                if each.in_folder is None and len(given) == 1:
                    raise type(error)(failure(each, error)) from None
                self._failed.append((each.name, failure(each, error)))
        self.errors = tuple(error for _, error in self._failed)
        self.undecided = [each for _, migrated in self._done for each in self._undecided(migrated)]
        """The terms that were left, in the order of the uses."""
        if not given:
            unsettled = sorted(term for term in successors.changed if not successors.of(term))
            self.undecided = [self._left("", term, Place()) for term in unsettled if not successors.was_obsolete(term)]
        self.warnings = (*dict.fromkeys(notes), *map(str, self.undecided))
        self.figures = tuple(
            f"{each.name}: replaced {counted(len(replaced), 'term')} in {counted(sum(replaced.values()), 'place')}"
            for each, (_, replaced, _) in self._done
            if replaced or each.in_folder is None
        )

    def _undecided(self, migrated: Migrated) -> Iterator[Undecided]:
        return (self._left(migrated.use.name, term, place) for term, place in sorted(migrated.left.items()))

    def _left(self, use: str, term: str, place: Place) -> Undecided:
        successors = self._successors
        why = successors.fate(term) + (", which cannot be written there" if successors.of(term) else "")
        return Undecided(use, term, term in successors.removed, why, successors.suggestions(term), place)

    def __bool__(self) -> bool:
        return not self.errors and not any(each.breaks for each in self.undecided)

    def _only(self) -> Use:
        if not self._done and not self._failed:
            raise InputError("name a use to migrate; only --format update needs none")
        if len(self._done) != 1 or self._failed:
            raise InputError("these are several uses; write them to a folder with -o, or ask for JSON")
        return self._done[0][1].use

    def content(self, format: str | None = None) -> bytes:
        """The one use as the bytes of its file. Triples can be had in another syntax."""
        use = self._only()
        if format and isinstance(use, TextUse):
            raise InputError(f"{use.name} is edited as text, so it cannot be written as {format}")
        return self._content(use, format and formats.by_name(format).name)

    def _content(self, use: Use, syntax: str | None = None) -> bytes:
        content = use.content(syntax)
        notes = list(use.warnings)
        if isinstance(use, TripleUse) and use.dropping:
            notes.append(f"{use.name} is written afresh from its triples, without {use.dropping}")
        self.warnings += tuple(each for each in notes if each not in self.warnings)
        return content

    def document(self) -> Document:
        """The triples of the one use."""
        use = self._only()
        if isinstance(use, EndpointUse):
            return Document(use.content("ntriples"))
        if not isinstance(use, TripleUse):
            raise InputError(f"{use.name} is a text and no graph, so it cannot be stored")
        if len(use.graphs) > 1:
            raise InputError(f"{use.name} has named graphs, which cannot be stored as one; write TriG or N-Quads")
        return use.document._replace(warnings=())

    def write(self, path: str | os.PathLike[str], format: str | None = None) -> None:
        """Writes the one use to a file, or those of a folder into a folder. Each file is replaced in one step.

        Triples take the syntax of the extension. A file that would be written over itself with no change is left alone.
        """
        name = os.fspath(path)
        if len(self._done) == 1 and self._done[0][0].in_folder is None and not self._failed and not os.path.isdir(name):
            targets = [name]
        else:
            targets = [os.path.join(name, each.in_folder or os.path.basename(each.name)) for each, _ in self._done]
        if len(set(targets)) < len(targets):
            raise InputError(f"two of the uses have one name, so they cannot both be written to {name}")
        # All are made before the first is written, so that one which cannot be leaves every file as it was.
        contents = {
            target: self._for_file(target, *done, format) for target, done in zip(targets, self._done, strict=True)
        }
        _write_all({target: content for target, content in contents.items() if content is not None}, name)

    def _for_file(self, target: str, given: Given, migrated: Migrated, format: str | None) -> bytes | None:
        use, named = migrated.use, formats.by_extension(target)
        source = given.path if given.path and os.path.isfile(given.path) else None
        is_same_file = source is not None and os.path.isfile(target) and os.path.samefile(source, target)
        if isinstance(use, TextUse) or (not format and named == formats.by_extension(given.name) and named):
            if is_same_file and not use.differs:
                return None
            if not use.differs and isinstance(saved := given.load() if source else None, bytes):
                return saved
            named = None
        if is_same_file and use.gaps:
            raise InputError(f"{given.name} is not written over, since {use.gaps[0]}; write to another file")
        if is_same_file and isinstance(use, TripleUse) and _NO_BASE in use.document.ntriples:
            raise InputError(
                f"{given.name} is not written over, since its IRIs would change; give their base with --base"
            )
        return self._content(
            use, formats.by_name(format).name if format and not isinstance(use, TextUse) else named and named.name
        )

    def to_text(self) -> str:
        return self._text_of(self._only())

    def _text_of(self, use: Use) -> str:
        return use.text if isinstance(use, TextUse) else self._content(use).decode()

    def to_update(self) -> str:
        """A SPARQL Update that does the same to data in another store. With no use, it has every successor."""
        uses = [migrated.use for _, migrated in self._done]
        if texts := [use.name for use in uses if isinstance(use, TextUse)]:
            raise InputError(f"an update migrates triples, and no text such as {listing(texts)}")
        if restated := [self._successors.old.names.short(term) for use in uses for term in use.restated]:
            raise InputError(
                f"an update cannot restate the axioms, shapes or queries that have {listing(restated)}; "
                "migrate the triples, and push them"
            )
        terms = {term for _, migrated in self._done for term in migrated.replaced} if uses else self._successors.changed
        graphs: list[str | None] = [each.graph for each, (use, _, _) in self._done if isinstance(use, EndpointUse)]
        for use in (use for use in uses if isinstance(use, TripleUse)):
            if any(name and is_blank(name) for name in use.graphs):
                raise InputError(f"an update cannot name a graph of {use.name}, since its name is a blank node")
            graphs += (unbracketed(name).decode() if name else None for name, text in use.graphs.items() if text)
        text = update(terms, self._successors, list(dict.fromkeys(graphs)) or [self.graph])
        return text or "# There is nothing to replace."

    def to_json(self) -> dict[str, Any]:
        def row(migrated: Migrated) -> dict[str, Any]:
            use, roles = migrated.use, {term: self._successors.of(term) for term in sorted(migrated.replaced)}
            return {
                "name": use.name,
                "kind": use.kind,
                "error": None,
                "text": None if isinstance(use, EndpointUse) else self._text_of(use),
                "replaced": [
                    {
                        "term": term,
                        "successor": role.property,
                        "inverse": role.inverted,
                        "count": migrated.replaced[term],
                    }
                    for term, role in roles.items()
                    if role
                ],
                "undecided": [each.to_json() for each in self._undecided(migrated)],
            }

        unread: dict[str, Any] = {"kind": None, "text": None, "replaced": [], "undecided": []}
        uses = [
            *(row(migrated) for _, migrated in self._done),
            *({"name": name, "error": error, **unread} for name, error in self._failed),
        ]
        return {"settled": bool(self), "uses": uses, "warnings": list(self.warnings)}

    def render(self, format: str = "text") -> str:
        if format in ("json", "update"):
            return super().render(format)
        return self.to_text() if format == "text" else self.content(format).decode()


def _write_all(contents: Mapping[str, bytes], given: str) -> None:
    """If one file fails, the error names those before it, since to migrate one twice may change its meaning."""
    for folder in sorted({os.path.dirname(target) for target in contents if target != given}):
        try:
            os.makedirs(folder, exist_ok=True)
        except OSError as error:
            raise InputError(f"the folder {folder} cannot be made: {error.strerror}; nothing was written") from None
    written: list[str] = []
    for target, content in contents.items():
        try:
            write_bytes(content, target)
        except InputError as error:
            if not written:
                raise
            raise InputError(f"{error}; only these were written: {listing(written, len(written))}") from None
        written.append(target)


def migrate(
    use: Any, old: Ontology, new: Ontology, *, map: Maps = (), replaced_by: Texts = (), ignore_missing: bool = False
) -> Migration:
    """A use of the old release, with each term's successor in its place. It is named as for `impact`.

    >>> old, new = Ontology.from_text("<urn:p> InverseOf <urn:q>"), Ontology.from_text("<urn:q> Domain <urn:A>")
    >>> print(migrate(b"ASK { ?x <urn:p> ?y }  # as it was", old, new))
    ASK { ?y <urn:q> ?x }  # as it was
    """
    warnings: list[str] = []
    given = [] if use is None else list(as_given(use, warnings.append))
    return Migration(Successors(old, new, map, replaced_by, ignore_missing), given, warnings)
