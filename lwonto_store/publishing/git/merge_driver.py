"""Merges one file for git by its axioms. It keeps the file's formatting if a merge of the text has those axioms.

Line endings, UTF-16 or UTF-32, and compression follow the side that changed them. If the branches have several common
ancestors whose texts conflict, git's own merge decides. If the driver is killed or cannot start, a file that git cannot
merge holds both sides whole, between markers.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from lwonto_store.errors import InputError, LwontoError, MergeConflictError
from lwonto_store.files import formats
from lwonto_store.files.imports import imported_iris, with_imports
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.parsing import DEFAULT_BASE
from lwonto_store.files.write import write_document
from lwonto_store.ntriples.document import Document
from lwonto_store.ontology import Ontology
from lwonto_store.operations.reasoner import Reasoner
from lwonto_store.operations.three_way.borrowed import Borrowed, declared_by
from lwonto_store.operations.three_way.units import differing_units
from lwonto_store.publishing.git.formatting import Formatting, ParsedText
from lwonto_store.publishing.git.obo_comments import with_merged_comments
from lwonto_store.publishing.git.plain_text import merge_as_text, merged_value, plain_texts
from lwonto_store.publishing.git.text_merges import matching_merge
from lwonto_store.publishing.git.versions import read_version, syntax_of

_HOW_TO_PREFER = "\n\nTo prefer a side here, abort, and merge again with 'git -c lwonto.prefer=ours', or =theirs."
_DECLARING_BY_USE = ("obo", "functional", "owlxml", "manchester")
_ANCESTOR = "the ancestor"
_SIDES = ("ours", "theirs")
_MARKERS = re.compile(rb"(?ms)^<{7,} .*?^={7,}\r?$.*?^>{7,} ")


class MergedFile(NamedTuple):
    """What git is to put in the working tree."""

    content: bytes
    is_clean: bool
    messages: Sequence[str]


class MergeDriver(NamedTuple):
    """How the file at `path` is merged. Git hands over the contents; the path is its name, and leads to its imports."""

    path: str
    reasoner: str | None = None
    prefer: str | None = None
    marker_size: int = 7
    imports: bool = False

    def merge(self, contents: Sequence[bytes]) -> MergedFile:
        """The merge of the ancestor's content, ours and theirs."""
        try:
            texts, saved_as = plain_texts(contents, self.path)
            versions = list(map(self._read, texts, (_ANCESTOR, *_SIDES)))
        except LwontoError as error:
            content, is_clean = merge_as_text(contents, self.path, self.marker_size)
            return MergedFile(content, is_clean, [f"left to git's own merge, since it cannot be read: {error}"])
        try:
            result, warnings = self._merged_axioms([each.document for each in versions])
        except MergeConflictError as error:
            can_prefer = any(each.of_annotations for each in error.conflicts.conflicts)
            return self._stopped(contents, f"{error}{_HOW_TO_PREFER if can_prefer else ''}")
        except LwontoError as error:
            return self._stopped(contents, f"the merge could not be checked: {error}")
        try:
            text, message = self._text_of(result, versions)
        except LwontoError as error:
            reason = (
                "the axioms merge with no conflict, but no merge of the text is right, "
                f"and the file cannot be written anew: {error}"
            )
            return self._stopped(contents, reason)
        if all(each.syntax == "obo" for each in versions[1:]):
            text = with_merged_comments(text, texts)
        warnings = [*(versions[1].document.warnings or versions[2].document.warnings), *map(_for_git, warnings)]
        content = saved_as.encode(saved_as.with_line_ends(text))
        return MergedFile(content, True, [message, *(f"warning: {each}" for each in warnings)])

    def _read(self, text: bytes, version: str = "the merge", graph: str | None = None) -> ParsedText:
        """Where both branches added the file, git gives an empty ancestor."""
        name = f"{version} of {self.path}"
        # Git leaves markers in an ancestor that it merged from several, and a lenient reader might read past them.
        if b"<<<<<<< " in text and _MARKERS.search(text):
            raise InputError(f"{name} has conflict markers")
        document = read_version(text, ReadOptions(name=name, allow_empty=version == _ANCESTOR, graph=graph))
        return ParsedText(text, syntax_of(text, self.path), document)

    def _merged_axioms(self, documents: Sequence[Document]) -> tuple[Document, Sequence[str]]:
        """The merge with its warnings. The imports are no part of it, so it is made once more with them, as a check."""

        def merged(versions: Sequence[Document], layer: str | None) -> Ontology:
            ancestor, ours, theirs = map(Ontology.from_document, versions)
            return Reasoner(ours, layer).merge(theirs, ancestor=ancestor, prefer=self.prefer)

        if not (self.imports and any(map(imported_iris, documents))):
            result = merged(documents, self.reasoner)
            return result.document(), result.warnings
        result = merged(documents, "lightweight")
        whole = [with_imports(each, self.path, ReadOptions(lenient=True)) for each in documents]
        return result.document(), merged(whole, self.reasoner).warnings

    def _text_of(self, result: Document, versions: Sequence[ParsedText]) -> tuple[bytes, str]:
        """A text that has the merged axioms, and a message that says how it was made."""
        formatting = Formatting(versions)
        faults = partial(self._faults, result, formatting)
        # Git refuses text with zero bytes.
        with suppress(InputError):
            if (text := matching_merge([each.text for each in versions], self.prefer, faults)) is not None:
                return text, "merged by its axioms, with its formatting kept"
        for side, name in zip(versions[1:], _SIDES, strict=True):
            if not faults(side.text):
                return side.text, f"merged by its axioms, in the layout of {name} alone"
        message = "merged by its axioms and written anew, since no merge of the text is right"
        return self._written_anew(result, versions, formatting), f"{message}; its layout and comments are not kept"

    def _faults(self, result: Document, formatting: Formatting, text: bytes) -> float:
        """By how many units the text differs from the result. All faults of formatting together count less than one."""
        try:
            written = self._read(text)
        except LwontoError:
            return math.inf
        if differences := _count_differences(written, result):
            return differences
        faults = formatting.faults(written)
        return faults / (faults + 1)

    def _written_anew(self, result: Document, versions: Sequence[ParsedText], formatting: Formatting) -> bytes:
        """In our syntax, unless only theirs changed it. It raises an error where that would lose more than layout."""
        syntax = merged_value(*(each.syntax for each in versions))
        if DEFAULT_BASE.rpartition("/")[0].encode() in result.ntriples:
            raise InputError("it has relative IRIs and no base")
        for (text, its_syntax, document), name in zip(versions[1:], _SIDES, strict=True):
            if document.warnings:
                raise InputError(document.warnings[0])
            may_name_graphs = its_syntax in ("trig", "nquads", "jsonld")
            if may_name_graphs and differing_units(self._read(text, name, "default").document, document):
                raise InputError("the name of its graph would be lost")
        written = self._read(write_document(result, syntax, warn=lambda _: None))
        if _count_differences(written, result):
            raise InputError(f"{formats.by_name(syntax).title} cannot hold all of them")
        if lost := formatting.lost_comments(written):
            raise InputError(f"the new comment {lost[0]!r} would be lost")
        return written.text

    def _stopped(self, contents: Sequence[bytes], reason: str) -> MergedFile:
        content, is_clean = merge_as_text(contents, self.path, self.marker_size)
        if is_clean:
            state = "The file has the changes of both sides, and no conflict markers, since the texts do not overlap."
        else:
            state = "The file has the changes of both sides, with git's conflict markers where the texts overlap."
        return MergedFile(content, False, [f"{reason}\n\n{state} Edit it, and then 'git add' it."])


def _count_differences(written: ParsedText, result: Document) -> int:
    """By how many units a text differs from the result."""
    differing = differing_units(written.document, result)
    if differing and written.syntax in _DECLARING_BY_USE:
        # If each side removed one of a borrowed term's last two uses, its declaration goes with them.
        is_own, read = Borrowed(result).is_own, written.document.ntriples
        return sum(term is None or is_own(term) or f"<{term}>".encode() in read for term in map(declared_by, differing))
    return len(differing)


def _for_git(warning: str) -> str:
    """Rewrites a warning's advice to name settings of git, since `git merge` passes no flags to the driver."""
    warning = warning.replace("(use --imports)", "(use 'git config lwonto.imports true')")
    return re.sub(r"\(try --reasoner (\w+)", r"(try 'git config lwonto.reasoner \1'", warning)
