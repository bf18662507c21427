"""Puts real merges of RO's editors, on which git's text merge conflicts, through real git with the driver installed.

Run it with `python -m tests.conformance.merges`. The right axioms are worked out here, from each whole file's axioms.
"""

import os
import subprocess
import sys
import tarfile
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from lwonto_store import Ontology

ARCHIVE = Path(__file__).parents[3] / "shared/corpus/merges/ro.tar.xz"
VERSIONS = ("ancestor", "ours", "theirs")
KEPT, ANEW, STOPPED, WRONG = "merged, formatting kept", "merged, written anew", "stopped on a conflict", "WRONG"


class Repository:
    """A git repository that none of the user's settings reach."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.folder.mkdir(exist_ok=True)
        self._environment = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
        self._environment |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
        self.git("init", "-q", "-b", "main")
        self.git("config", "user.name", "Editor")
        self.git("config", "user.email", "editor@example.org")

    def run(self, *command, check=True):
        options = {"cwd": self.folder, "env": self._environment, "capture_output": True, "text": True}
        done = subprocess.run(command, check=False, **options)
        assert not (check and done.returncode), done.stderr
        return done

    def git(self, *arguments, check=True):
        return self.run("git", *arguments, check=check)

    def install(self, *arguments):
        return self.run(sys.executable, "-m", "lwonto_store", "git", "install", *arguments)

    def commit(self, name, content):
        if content is not None:
            (self.folder / name).write_bytes(content)
        self.git("add", "-A")
        self.git("commit", "-q", "--allow-empty", "-m", "Edit")

    def branch(self, name, ancestor, ours, theirs):
        self.branch_all({name: (ancestor, ours, theirs)})

    def branch_all(self, files):
        """Of each file's ancestor, ours and theirs, leaves ours checked out, and theirs in the branch `theirs`."""
        for at, switch in ((0, ("-c", "theirs")), (2, ("main",)), (1, ())):
            for name, versions in files.items():
                if versions[at] is not None:
                    (self.folder / name).write_bytes(versions[at])
            self.commit(None, None)
            if switch:
                self.git("switch", "-q", *switch)

    def merge(self, *settings):
        return self.git(*settings, "merge", "--no-edit", "theirs", check=False)


class Outcome(NamedTuple):
    verdict: str
    sets_give_the_commit: bool
    """Whether merging the sets of axioms gives just what the editors committed."""
    message: str


def cases():
    """The four files of each merge, by the merge's commit."""
    found = {}
    with tarfile.open(ARCHIVE) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            path = Path(member.name)
            found.setdefault(path.parent.name, {})[path.stem] = archive.extractfile(member).read()
    return dict(sorted(found.items()))


def units(content):
    contents = Ontology.read(content, lenient=True).contents  # Some versions have a space in an IRI.
    header = contents.header
    return {
        *contents.axioms,
        *contents.other_triples,
        *header.annotations,
        *header.imports,
        (header.iri, header.version),
    }


def through_git(files, folder):
    repository, texts = Repository(folder), [files[version] for version in VERSIONS]
    repository.branch("ro-edit.owl", *texts)
    assert repository.merge().returncode == 1, "git's own merge was to conflict"
    repository.git("merge", "--abort")
    repository.install()
    done, merged = repository.merge(), (repository.folder / "ro-edit.owl").read_bytes()
    ancestor, ours, theirs = map(units, texts)
    right = (ours & theirs) | ((ours | theirs) - ancestor)
    lines, (before, *sides) = set(merged.splitlines()), (set(text.splitlines()) for text in texts)
    if done.returncode:
        nothing_is_lost = lines >= (sides[0] | sides[1]) - before
        verdict = STOPPED if "to decide" in done.stderr and nothing_is_lost else WRONG
    elif units(merged) != right:
        verdict = WRONG
    else:
        # Each line is one that an editor wrote, and each line that both sides have is there, comments too.
        verdict = KEPT if sides[0] & sides[1] <= lines <= sides[0] | sides[1] else ANEW
    return Outcome(verdict, right == units(files["committed"]), done.stderr)


def main():
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        for name, files in cases().items():
            outcomes.append(outcome := through_git(files, Path(folder, name)))
            print(
                name, outcome.verdict + ("; the sets give the editors' commit" if outcome.sets_give_the_commit else "")
            )
            if outcome.verdict != KEPT:
                print("".join(f"    {line[:200]}\n" for line in outcome.message.splitlines() if line), flush=True)
    counts = Counter(each.verdict for each in outcomes)
    for verdict in (KEPT, ANEW, STOPPED, WRONG):
        committed = sum(each.sets_give_the_commit for each in outcomes if each.verdict == verdict)
        print(f"{verdict}: {counts[verdict]} of {len(outcomes)}; for {committed} the sets give the editors' commit")
    return 1 if counts[WRONG] else 0


if __name__ == "__main__":
    sys.exit(main())
