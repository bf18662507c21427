"""Puts a site's files into a folder. It replaces or removes only what an earlier `publish` wrote.

A marker file lists what was written. So a repository's `.git` or a `CNAME` in the same folder stays.
"""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from lwonto_store.errors import InputError, listing
from lwonto_store.files.write import take_lock
from lwonto_store.publishing.site.release_index import digest

MARKER = ".lwonto-site"
NO_JEKYLL = ".nojekyll"
"""Without this file, GitHub Pages leaves out every page whose name starts with an underscore."""
_DRAFT = ".lwonto-draft"
_FIRST_LINE = "# Written by lwonto publish, which replaces or removes these files and no others."
_SITE_PATH = re.compile(r"(?:[\w~-][\w.~-]*/)*(?:[\w~-][\w.~-]*|\.htaccess|\.nojekyll)")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST_NAME = 100


def file_names(texts: Iterable[str], *, dots: bool = False, reserved: Collection[str] = ()) -> dict[str, str]:
    """A name for each text that is safe in a path and a URL, and distinct also on a disk that ignores case.

    A plain text is its own name. Any other gets a digest of itself at the end.
    """
    unsafe = re.compile(r"[^\w.-]|^\.|\.$|(?<=\.)\." if dots else r"[^\w-]", re.ASCII)
    names, taken = {}, {name.lower() for name in reserved}
    for text in texts:
        name = unsafe.sub("_", text[:_LONGEST_NAME])
        if name != text or name.lower() in taken or _DEVICES.fullmatch(name):
            name = f"{name.replace('.', '_')}~{digest(text)}"
        taken.add(name.lower())
        names[text] = name
    return names


def check_folder(folder: Path) -> set[str]:
    """The files that an earlier `publish` wrote in the folder. A folder that has files and no marker is refused."""
    if not os.path.lexists(folder):
        return set()
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder; name a new or an empty folder for the site")
    marker = folder / MARKER
    lines = marker.read_text(errors="replace").splitlines() if marker.is_file() and not marker.is_symlink() else []
    if lines[:1] == [_FIRST_LINE]:
        return set(filter(_SITE_PATH.fullmatch, lines[1:]))
    if set(os.listdir(folder)) - {_DRAFT}:
        raise InputError(f"{folder} is not empty, and publish did not make it; name a new or an empty folder")
    return set()


def write_folder(folder: Path, files: Iterable[tuple[str, bytes]]) -> list[str]:
    """Writes the files and gives their paths. Nothing of an earlier site changes until all of them have been made."""
    check_folder(folder)
    try:
        with _draft_in(folder) as draft:
            before = check_folder(folder)  # Another run may have ended since the first look.
            if NO_JEKYLL not in before and os.path.lexists(folder / NO_JEKYLL):
                files = (each for each in files if each[0] != NO_JEKYLL)  # The publisher's own does the same job.
            written = _write_draft(draft, files)
            _refuse_foreign_files(folder, written, before)
            _write_marker(folder, before.union(written))
            for path in before.difference(written):
                _remove(folder, path)
            _move(draft, folder)
            _write_marker(folder, written)
    except BlockingIOError:
        raise InputError(f"another publish is writing to {folder}; try again when it has finished") from None
    except OSError as error:
        raise InputError(f"the site cannot be written to {folder}: {error.strerror or error}") from None
    return written


@contextmanager
def _draft_in(folder: Path) -> Iterator[Path]:
    """An empty folder for the new files. The site's folder is locked meanwhile, so an older draft is a dead run's."""
    is_new, draft = not folder.exists(), folder / _DRAFT
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as held:
        if os.name == "posix":
            descriptor = os.open(folder, os.O_RDONLY)
            held.callback(os.close, descriptor)
            take_lock(descriptor)
        try:
            shutil.rmtree(draft, ignore_errors=True)
            draft.mkdir()
            yield draft
        finally:
            shutil.rmtree(draft, ignore_errors=True)
            if is_new:
                with suppress(OSError):
                    folder.rmdir()  # It is empty only after a failure.


def _write_draft(draft: Path, files: Iterable[tuple[str, bytes]]) -> list[str]:
    written, folders = [], {""}
    for path, content in files:
        if (parent := os.path.dirname(path)) not in folders:
            folders.add(parent)
            os.makedirs(draft / parent, exist_ok=True)
        with open(os.path.join(draft, path), "xb") as file:
            file.write(content)
        written.append(path)
    return sorted(written)


def _refuse_foreign_files(folder: Path, written: Collection[str], before: set[str]) -> None:
    inner = set(map(Path, set(map(os.path.dirname, {*written, *before}))))
    parents = inner.union(*(path.parents for path in inner))
    places = [folder / parent for parent in parents if folder / parent != folder]
    foreign = {str(each) for each in places if each.is_symlink() or each.is_file()}
    foreign.update(str(folder / each) for each in written if each not in before and os.path.lexists(f"{folder}/{each}"))
    if foreign:
        raise InputError(f"publish did not make {listing(sorted(foreign))}, and would write there; move that away")


def _write_marker(folder: Path, paths: Iterable[str]) -> None:
    fresh = folder / _DRAFT / MARKER
    fresh.write_text("\n".join([_FIRST_LINE, *sorted(paths), ""]))
    fresh.replace(folder / MARKER)


def _remove(folder: Path, path: str) -> None:
    (folder / path).unlink(missing_ok=True)
    with suppress(OSError):
        for parent in list(Path(path).parents)[:-1]:
            (folder / parent).rmdir()


def _move(source: Path, target: Path) -> None:
    for each in list(source.iterdir()):
        if each.is_dir() and (target / each.name).is_dir():
            _move(each, target / each.name)
        else:
            each.replace(target / each.name)
