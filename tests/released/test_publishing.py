"""The drivers for git go on running, and a site keeps its files."""

import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lwonto_store import Ontology

COMMAND = shlex.join([sys.executable, "-P", "-m", "lwonto_store", "git"])
CONFIGURED_BY_0_2 = {
    "merge.lwonto.driver": f"{COMMAND} merge-driver --reasoner=el --marker-size=%L --path=%P %O %A %B",
    "diff.lwonto.command": f"{COMMAND} diff-driver --reasoner=el --",
}


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
@pytest.mark.parametrize("settings", [{}, CONFIGURED_BY_0_2], ids=["installed now", "installed by 0.2.0"])
def test_git_merges_and_compares_by_axioms(settings, lwonto, environment):
    def git(*words):
        person = ["-c", "user.name=Editor", "-c", "user.email=editor@example.org"]
        return subprocess.run(["git", *person, *words], env=environment, capture_output=True, text=True)

    git("init", "-b", "start")
    assert lwonto("git install zoo.ttl --reasoner el").status == 0
    assert git("check-attr", "merge", "diff", "--", "zoo.ttl").stdout.count(": lwonto\n") == 2
    for key, value in settings.items():
        git("config", key, value)
    for name in ("ancestor", "relabelled", "theirs", "ours"):
        git("checkout", "-b", name, *([] if name == "ancestor" else ["ancestor"]))
        shutil.copy(f"branches/{name}.ttl", "zoo.ttl")
        git("add", "zoo.ttl")
        assert git("commit", "-m", name).returncode == 0

    assert git("merge", "--no-edit", "theirs").returncode == 0
    assert Ontology.read("zoo.ttl").implies("Owl DisjointWith Bat")
    assert ":Owl SubClassOf :Bird" in git("diff", "ancestor").stdout
    assert git("merge", "--no-edit", "relabelled").returncode == 1
    git("merge", "--abort")
    assert git("-c", "lwonto.prefer=theirs", "-c", "lwonto.reasoner=el", "merge", "relabelled").returncode == 0
    assert '"avian"' in Path("zoo.ttl").read_text()


@pytest.mark.parametrize("flags", ["", "--split-above 2 --language en --base-url https://example.org/site/"])
def test_a_site_keeps_its_files(flags, lwonto, recorded):
    for tag in ("v1", "v2"):
        lwonto(f"load phones-{tag}.ttl --as phones --tag {tag}")
    assert lwonto(f"publish phones -o site {flags}").status == 0
    files = [path.relative_to("site").as_posix() for path in Path("site").rglob("*") if path.is_file()]
    recorded.check_names(f"publish {flags}".strip(), [name for name in files if "lists/" not in name])
    assert 'id="MobileCall"' in Path("site/index.html").read_text()
    assert Ontology.read("site/v1/ontology.ttl").equivalent(Ontology.read("phones-v1.ttl"))
