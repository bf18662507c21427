"""Installs the drivers in a repository: .gitattributes names the ontology files, and git's config the commands."""

from __future__ import annotations

import os
import re
import shlex
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from lwonto_store.errors import InputError
from lwonto_store.files import formats
from lwonto_store.files.write import write_bytes
from lwonto_store.publishing.git.program import git

_ATTRIBUTES = "merge=lwonto diff=lwonto"
_SHARED_EXTENSIONS = (".xml", ".json")
"""Most files with these are no ontologies, so each one that is gets a line of its own."""
_LOOKS_LIKE_ONTOLOGY = re.compile(rb'www\.w3\.org/(?:2002/07/owl#|2000/01/rdf-schema#)|"graphs"\s*:\s*\[')

_MERGE_SCRIPT = """\
ours=$(mktemp) && cp %A "$ours" || ours=
git merge-file -q --marker-size=%L -L ours -L ancestor -L theirs %A %O %B
test $? -lt 128 || { { echo '<<<<<<< ours'; cat %A; echo; echo =======; cat %B; echo; echo '>>>>>>> theirs'; } \
> %A.both && mv %A.both %A; }
test -n "$ours" || exit 1
DRIVER --marker-size=%L --path=%P --output=%A %O "$ours" %B
status=$?
rm -f "$ours"
test $status -lt 2 && exit $status
echo lwonto: %P: "the driver failed, so this is git's own merge. If its Python moved, run 'lwonto git install'." >&2
exit 1"""
"""The shell commands that git runs. Git takes whatever is left in %A, which starts as ours alone.

So its own merge goes there first, in case the driver never starts or never ends. It refuses to merge a binary file,
whose two sides are then put between markers.
"""


def install(
    folder: str = ".", patterns: Sequence[str] = (), reasoner: str | None = None, imports: bool = False
) -> list[str]:
    """Sets up both drivers in the repository around a folder, and gives the patterns that are new to it.

    With no `patterns`, the drivers get every file that has the extension of an ontology.
    """
    root = os.fsdecode(git("rev-parse", "--show-toplevel", folder=folder).stdout.removesuffix(b"\n"))
    path = Path(root, ".gitattributes")
    if path.is_symlink():
        raise InputError(f"{path} is a symbolic link, which git does not follow; make it a file")
    present = path.read_bytes() if path.exists() else b""
    lines = {each: os.fsencode(f"{_quoted(each)} {_ATTRIBUTES}") for each in patterns or _usual_patterns(root)}
    new = {pattern: line for pattern, line in lines.items() if line not in present.splitlines()}
    # Without -P, Python would import from the working tree, which a branch can fill with anything.
    command = shlex.join([sys.executable, "-P", "-m", "lwonto_store", "git"])
    layer = f" {shlex.quote(f'--reasoner={reasoner}')}" if reasoner else ""
    driver = f"{command} merge-driver{layer}{' --imports' if imports else ''}".replace("%", "%%")
    merging = _MERGE_SCRIPT.replace("\n", "; ")
    settings = {
        "merge.lwonto.name": "merge ontologies by their axioms",
        "merge.lwonto.driver": merging.replace("DRIVER", driver),
        "merge.lwonto.recursive": "lwonto-ancestors",
        "merge.lwonto-ancestors.name": "merge the common ancestors of two branches",
        "merge.lwonto-ancestors.driver": merging.replace("DRIVER", f"{driver} --of-ancestors"),
        "diff.lwonto.command": f"{command} diff-driver{layer} --",
    }
    if new:
        # A later line overrides an earlier one, so what the repository says already, such as Git LFS, still holds.
        write_bytes(b"".join(line + b"\n" for line in new.values()) + present, path)
    for key, value in settings.items():
        git("config", "--local", key, value, folder=root)
    return list(new)


def _usual_patterns(root: str) -> Iterator[str]:
    extensions = [each for syntax in formats.FORMATS for each in syntax.extensions if each not in _SHARED_EXTENSIONS]
    yield from (f"*{extension}" for extension in extensions)
    tracked = os.fsdecode(git("ls-files", "-z", folder=root).stdout).split("\0")
    yield from (f"*{each}.gz" for each in extensions if any(name.endswith(f"{each}.gz") for name in tracked))
    for name in tracked:
        if name.endswith(_SHARED_EXTENSIONS) and (path := Path(root, name)).is_file():
            with path.open("rb") as file:
                if _LOOKS_LIKE_ONTOLOGY.search(file.read(1 << 16)):
                    yield "/" + re.sub(r"[\\*?\[]", r"\\\g<0>", name)


def _quoted(pattern: str) -> str:
    """A pattern as .gitattributes takes it: in the quotes of C, if it could be taken for anything else."""
    if not pattern or pattern.startswith("!"):
        raise InputError(f"{pattern!r} is no pattern that .gitattributes allows; give one such as '*.owl'")
    if not re.search(r'[\x00-\x20"#]', pattern):
        return pattern
    return '"' + re.sub(r'[\x00-\x1f"\\]', lambda found: f"\\{ord(found[0]):03o}", pattern) + '"'
