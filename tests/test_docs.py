"""The examples of the README and the docs run, and print what the page says.

A page's `sh` and `python` blocks run in order, in one folder that holds a copy of examples/. A `text` block right
after one is its standard output, where `...` stands for anything. A block marked `no-run` is left out.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [
    ROOT / "README.md",
    ROOT / "CONTRIBUTING.md",
    ROOT / "functions/README.md",
    *sorted((ROOT / "docs").glob("*.md")),
]
BLOCK = re.compile(r"^```(sh|python)\n(.*?)^```\n(?:\n?```text\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)


def name_of(page):
    return str(page.relative_to(ROOT))


def assert_prints(printed, expected):
    pattern = ".*".join(map(re.escape, " ".join(expected.split()).split("...")))
    assert re.fullmatch(pattern, " ".join(printed.split())), f"expected:\n{expected}\nprinted:\n{printed}"


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=name_of)
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    namespace = {}
    for language, code, expected in BLOCK.findall(page.read_text()):
        if language == "sh":
            result = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", code], capture_output=True, text=True)
            assert result.returncode == 0, f"{code}\n{result.stderr}"
            printed = result.stdout
        else:
            exec(compile(code, str(page), "exec"), namespace)
            printed = capsys.readouterr().out
        if expected:
            assert_prints(printed, expected)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [name for name in map(name_of, PAGES[1:]) if f"({name})" not in readme] == []


def test_the_demo_ends_with_the_disjointness_that_neither_ontology_states(tmp_path):
    demo = subprocess.run([sys.executable, ROOT / "examples/demo.py"], capture_output=True, text=True, cwd=tmp_path)
    assert demo.returncode == 0 and "mo:Label is disjoint with mo:SoloMusicArtist" in demo.stdout
