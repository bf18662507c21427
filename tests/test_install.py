"""The package installs from a wheel and from a git URL, and then works outside the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
QUERY = (
    "SELECT ?a ?b { BIND(lw:project(lw:union(lwg:foaf, lwg:music), mo:Label, mo:SoloMusicArtist) AS ?f) "
    "GRAPH ?f { ?a owl:disjointWith ?b } }"
)

pytestmark = pytest.mark.skipif(not os.environ.get("CI"), reason="installing needs the package index; set CI=true")


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_main_job_runs_from_an_installed_package(source, tmp_path, examples):
    def run(*command):
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == 0, result.stderr
        return result.stdout

    if source == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", ROOT)
        (package,) = tmp_path.glob("*.whl")
    elif shutil.which("git") and (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is no git checkout")
    run(sys.executable, "-m", "venv", "env")
    run("env/bin/pip", "install", "--no-compile", package)
    run("env/bin/lwonto", "load", examples / "agents.ttl", "--as", "foaf")
    run("env/bin/lwonto", "load", examples / "music.ttl", "--as", "music")
    assert run("env/bin/lwonto", "query", QUERY, "--format", "table").split()[2:] == ["mo:Label", "mo:SoloMusicArtist"]
