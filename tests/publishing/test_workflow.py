"""The manual's workflow for GitHub Actions, whose script is run as a runner would."""

import re
import subprocess
import sys
from pathlib import Path

import yaml

from lwonto_store import Ontology
from tests.publishing.site_samples import ZOO, zoo
from tests.server.running import environment

PAGE = (Path(__file__).parents[2] / "docs/publishing.md").read_text()


def test_it_builds_three_variants_and_stops_at_a_failed_check(tmp_path):
    steps = yaml.safe_load(re.search(r"(?s)```yaml\n(.*?)```", PAGE)[1])["jobs"]["release"]["steps"]
    (script,) = (step["run"] for step in steps if step.get("name") == "Check and build")
    (tmp_path / "checks").mkdir()
    (tmp_path / "checks/labels.rq").write_text(re.search(r"(?s)labels.rq <<'END'\n(.*?)END\n", PAGE)[1])
    variables = environment(GITHUB_REF_NAME="v3.1")
    variables["PATH"] = f"{Path(sys.executable).parent}:{variables['PATH']}"

    def status(source):
        (tmp_path / "zoo.ttl").write_bytes(source)
        return subprocess.run(["bash", "-e", "-c", script], cwd=tmp_path, env=variables, capture_output=True).returncode

    assert status(zoo(2) + b":Bat a owl:Class .") == 1 and not (tmp_path / "out").exists()
    assert status(zoo(2)) == 0
    versions = {Ontology.read(path).contents.header.version for path in (tmp_path / "out").iterdir()}
    assert versions == {f"{ZOO}/3.1", f"{ZOO}/3.1/base", f"{ZOO}/3.1/simple"}
