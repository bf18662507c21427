"""The OWL API, HermiT and ELK. Each call starts one JVM; a test first calls `require(DRIVER)`."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from tests.peers.files import DRIVER, JARS


class Taxonomy(NamedTuple):
    """Full IRIs, without owl:Thing and owl:Nothing."""

    consistent: bool
    above: dict[str, set[str]]
    """For each class that is not empty, all the other classes that it is below or equivalent to."""
    empty: set[str]
    types: dict[str, set[str]]


class Profile(NamedTuple):
    logical_axioms: int
    violations: list[str]
    """Of OWL 2 DL."""
    unparsed: list[str]


def command(task, *arguments, program="Driver"):
    """The command line of a task of Driver.java or Batches.java, for a benchmark to time."""
    path = os.pathsep.join(map(str, (DRIVER.parent, JARS / "*")))
    quiet = "-Dorg.slf4j.simpleLogger.defaultLogLevel=off"
    return [
        "java",
        "--add-opens=java.base/java.lang=ALL-UNNAMED",
        quiet,
        "-cp",
        path,
        program,
        task,
        *map(str, arguments),
    ]


def _rows(*arguments, program="Driver"):
    done = subprocess.run(command(*arguments, program=program), capture_output=True, encoding="utf-8", timeout=600)
    if done.returncode:
        raise RuntimeError(f"the OWL API failed: {done.stderr[:2000]}")
    return [line.split("\t") for line in done.stdout.splitlines()]


def convert(source, target):
    """Saves a file in the syntax of the target's extension: owx, ofn, omn, obo, ttl, or else RDF/XML."""
    _rows("convert", source, target)
    return Path(target)


def hermit(path, realize=False):
    return _taxonomy(_rows("hermit", path, *["realize"] * realize))


def elk(path):
    return _taxonomy(_rows("elk", path))


def _taxonomy(rows):
    empty = {row[1] for row in rows if row[0] == "empty"}
    parents = {row[1]: [] for row in rows if row[0] == "class" and row[1] not in empty}
    types = {row[1]: set() for row in rows if row[0] == "individual"}
    for kind, *cells in rows:
        if kind == "below":
            parents[cells[0]].append(cells[1])
        elif kind == "type":
            types[cells[0]].add(cells[1])
    above = {}
    for lower in parents:
        seen, pending = {lower}, [lower]
        for each in pending:
            pending += set(parents[each]) - seen
            seen.update(parents[each])
        above[lower] = seen - {lower}
    return Taxonomy(["consistent", "true"] in rows, above, empty, types)


def entails(path, axioms):
    """For each axiom, in functional syntax on one line with full IRIs, whether HermiT finds it entailed."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "axioms").write_text("".join(f"{axiom}\n" for axiom in axioms), encoding="utf-8")
        return [row == ["true"] for row in _rows("entails", path, Path(folder, "axioms"))]


def module(path, terms, target):
    """Writes the BOT module of these IRIs, as ROBOT's extract does, and gives its classes."""
    return {row[0] for row in _rows("module", path, target, *terms)}


def batch(task, requests, program="Batches"):
    with tempfile.TemporaryDirectory() as folder:
        lines = "".join("\t".join(map(str, cells)) + "\n" for cells in requests)
        Path(folder, "requests").write_text(lines, encoding="utf-8")
        return _rows(task, Path(folder, "requests"), program=program)


def convert_all(pairs):
    """`convert` for each source and target."""
    batch("convert", pairs)


def compared_modules(requests):
    """For each (ontology, our module's file, method, *terms): the size of the OWL API's module, and the differences."""
    rows = batch("modules", requests)
    sizes = {path: int(text) for path, kind, text in rows if kind == "axioms"}
    return sizes, [row for row in rows if row[1] != "axioms"]


def entailments(pairs):
    """For each pair of files, whether HermiT finds that the first entails the second.

    Each answer is "true", "false", "inconsistent" or "refused".
    """
    return [answer for (answer,) in batch("entails", pairs)]


def profiles(paths):
    """A `Profile` for each file."""
    rows = _rows("profile", *paths)

    def told(path, kind):
        return [row[2] for row in rows if row[:2] == [str(path), kind]]

    return [Profile(int(told(path, "axioms")[0]), told(path, "violation"), told(path, "unparsed")) for path in paths]
