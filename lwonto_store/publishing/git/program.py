"""Runs git."""

from __future__ import annotations

import os
import subprocess
import tempfile
from collections.abc import Sequence

from lwonto_store.errors import InputError

_MOST_CONFLICTS = 127
"""`git merge-file` exits with the number of conflicts, up to this. A higher status is a failure."""


def git(*arguments: str, folder: str = ".", highest_status: int = 0) -> subprocess.CompletedProcess[bytes]:
    """Runs git in a folder. An exit status above `highest_status` is an error that quotes git's message."""
    try:
        done = subprocess.run(["git", "-C", folder, *arguments], capture_output=True, check=False)
    except FileNotFoundError:
        raise InputError("git is not installed, or not on the PATH") from None
    if not 0 <= done.returncode <= highest_status:
        raise InputError(f"git {arguments[0]} failed: {done.stderr.decode(errors='replace').strip()}")
    return done


def merge_file(texts: Sequence[bytes], *options: str) -> tuple[bytes, bool]:
    """Git's merge of the ancestor's text, ours and theirs; and whether it is free of conflicts."""
    with tempfile.TemporaryDirectory(prefix="lwonto-") as folder:
        paths = [os.path.join(folder, name) for name in ("ancestor", "ours", "theirs")]
        for path, text in zip(paths, texts, strict=True):
            with open(path, "wb") as file:
                file.write(text)
        labels = ("-L", "ours", "-L", "ancestor", "-L", "theirs")
        done = git("merge-file", "-p", *labels, *options, paths[1], paths[0], paths[2], highest_status=_MOST_CONFLICTS)
    return done.stdout, done.returncode == 0
