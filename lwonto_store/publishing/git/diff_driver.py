"""The comparison of two versions of a file for `git diff`."""

from __future__ import annotations

from difflib import unified_diff

from lwonto_store.errors import LwontoError
from lwonto_store.files.options import ReadOptions
from lwonto_store.ontology import Ontology
from lwonto_store.operations.reasoner import Reasoner
from lwonto_store.publishing.git.versions import read_version


def compare(names: tuple[str, str], old: bytes, new: bytes, reasoner: str | None = None) -> str:
    """The report of `diff`; or the changed lines, if a version cannot be read. An absent version is empty."""
    heading = f"diff --lwonto a/{names[0]} b/{names[1]}\n"
    try:
        before, after = (
            Ontology.from_document(read_version(content, ReadOptions(name=name, allow_empty=True)))
            for name, content in zip(names, (old, new), strict=True)
        )
        diff = Reasoner(before, reasoner).diff(after, fail_on="never")
    except LwontoError as error:
        return f"{heading}compared as text: {error}\n{_changed_lines(names, old, new)}"
    return heading + diff.render() + "".join(f"warning: {warning}\n" for warning in diff.warnings)


def _changed_lines(names: tuple[str, str], old: bytes, new: bytes) -> str:
    if b"\0" in old or b"\0" in new:
        return "the binary files differ\n"
    before, after = (content.decode(errors="replace").split("\n") for content in (old, new))
    return "".join(f"{line}\n" for line in unified_diff(before, after, f"a/{names[0]}", f"b/{names[1]}", lineterm=""))
