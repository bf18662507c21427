"""The merge of one file for git: by its axioms, and in its owners' formatting wherever that gives the same axioms."""

from __future__ import annotations

import gzip
import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from lwonto_store.as_stated.three_way.borrowed import Borrowed, declared_by
from lwonto_store.as_stated.three_way.units import differing_units
from lwonto_store.errors import InputError, LwontoError, MergeConflictError
from lwonto_store.files import formats
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.parsing import DEFAULT_BASE
from lwonto_store.files.write import write_document
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.publishing.git.program import merge_file
from lwonto_store.publishing.git.text_merges import matching_merge
from lwonto_store.publishing.git.versions import GZIP, read_version, syntax_of, unpacked
from lwonto_store.reasoner.reasoner import Reasoner

_PREFERRING = "\n\nTo prefer a side here, abort, and merge again with 'git -c lwonto.prefer=ours', or =theirs."
_DECLARING_BY_USE = ("obo", "functional", "owlxml", "manchester")
_VERSIONS = ("the ancestor", "ours", "theirs")


class MergedFile(NamedTuple):
    """What git is to put in the working tree."""

    content: bytes
    is_clean: bool
    messages: Sequence[str]


class MergeDriver(NamedTuple):
    """How the file at `path` is merged. The path is only its name; git hands over the contents."""

    path: str
    reasoner: str | None = None
    prefer: str | None = None
    marker_size: int = 7

    def merge(self, contents: Sequence[bytes]) -> MergedFile:
        """The merge of the ancestor's content, ours and theirs."""
        try:
            documents = [self._read(content, version) for content, version in zip(contents, _VERSIONS, strict=True)]
        except LwontoError as error:
            content, is_clean = self._by_git(contents)
            return MergedFile(content, is_clean, [f"left to git's own merge, since it cannot be read: {error}"])
        ancestor, ours, theirs = map(Ontology.from_document, documents)
        try:
            reasoner = Reasoner(ours, self.reasoner)
            merged = reasoner.merge(theirs, ancestor=ancestor, prefer=self.prefer)
        except MergeConflictError as error:
            can_prefer = any(each.of_annotations for each in error.conflicts.conflicts)
            return self._stopped(contents, f"{error}{_PREFERRING if can_prefer else ''}")
        except LwontoError as error:
            return self._stopped(contents, f"the merge could not be checked: {error}")
        result, texts = merged.document(), [unpacked(content, self.path) for content in contents]
        if (text := self._matching_text(texts, result)) is not None:
            told = "merged by its axioms, with its formatting kept"
        else:
            try:
                text = self._written_anew(texts, documents, result)
            except LwontoError as error:
                reason = "the axioms merge with no conflict, but no merge of the text has them, and the file cannot be"
                return self._stopped(contents, f"{reason} written anew: {error}")
            told = "merged by its axioms and written anew, since no merge of the text has exactly those axioms"
            told += "; its layout and comments are not kept"
        warnings = [*(documents[1].warnings or documents[2].warnings), *merged.warnings]
        return MergedFile(_packed_like(contents[1], text), True, [told, *(f"warning: {each}" for each in warnings)])

    def _read(self, content: bytes, version: str = "the merge", graph: str | None = None) -> Document:
        """Where both branches added the file, git gives an empty ancestor."""
        options = ReadOptions(name=f"{version} of {self.path}", allow_empty=version == _VERSIONS[0], graph=graph)
        return read_version(content, options)

    def _faults(self, result: Document, text: bytes) -> float:
        """By how many units the text differs from the result."""
        try:
            differing = differing_units(read := self._read(text), result)
        except LwontoError:
            return math.inf
        if differing and syntax_of(text, self.path) in _DECLARING_BY_USE:
            # If each side removed one of a borrowed term's last two uses, its declaration goes with them.
            is_own, terms = Borrowed(result).is_own, map(declared_by, differing)
            return sum(1 for term in terms if term is None or is_own(term) or f"<{term}>".encode() in read.ntriples)
        return len(differing)

    def _matching_text(self, texts: Sequence[bytes], result: Document) -> bytes | None:
        # Git refuses text with zero bytes, as in UTF-16.
        with suppress(InputError):
            if (merged := matching_merge(texts, self.prefer, partial(self._faults, result))) is not None:
                return merged
        return next((text for text in texts[1:] if not self._faults(result, text)), None)

    def _written_anew(self, texts: Sequence[bytes], documents: Sequence[Document], result: Document) -> bytes:
        """In our syntax, unless only theirs changed it. It raises an error where that would lose more than layout."""
        before, ours, theirs = (syntax_of(text, self.path) for text in texts)
        syntax = theirs if ours == before else ours
        if DEFAULT_BASE.rpartition("/")[0].encode() in result.ntriples:
            raise InputError("it has relative IRIs and no base")
        for text, document, version in zip(texts[1:], documents[1:], _VERSIONS[1:], strict=True):
            if document.warnings:
                raise InputError(document.warnings[0])
            may_name_graphs = syntax_of(text, self.path) in ("trig", "nquads", "jsonld")
            if may_name_graphs and differing_units(self._read(text, version, "default"), document):
                raise InputError("the name of its graph would be lost")
        text = write_document(result, syntax, warn=lambda _: None)
        if self._faults(result, text):
            raise InputError(f"{formats.by_name(syntax).title} cannot hold all of them")
        return text.replace(b"\n", b"\r\n") if texts[1].count(b"\r\n") == texts[1].count(b"\n") > 0 else text

    def _by_git(self, contents: Sequence[bytes]) -> tuple[bytes, bool]:
        """Of a binary file git keeps ours, and calls it a conflict."""
        if any(b"\0" in content[:8000] for content in contents):
            return contents[1], False
        return merge_file(contents, f"--marker-size={self.marker_size}")

    def _stopped(self, contents: Sequence[bytes], reason: str) -> MergedFile:
        content, is_clean = self._by_git(contents)
        if is_clean:
            state = "The file has the changes of both sides, and no conflict markers, since the texts do not overlap."
        elif content == contents[1]:
            state = "The file is as ours has it; 'git checkout --theirs' gives the other."
        else:
            state = "The file has the changes of both sides, with git's conflict markers where the texts overlap."
        return MergedFile(content, False, [f"{reason}\n\n{state} Edit it, and then 'git add' it."])


def _packed_like(original: bytes, text: bytes) -> bytes:
    return gzip.compress(text, 6, mtime=0) if original.startswith(GZIP) else text
