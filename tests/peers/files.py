"""Where `python -m tests.peers.fetch` puts the peers, and how a test asks for one."""

import shutil
from pathlib import Path

FOLDER = Path(__file__).parent.parent.parent / ".peers"
JARS = FOLDER / "jars"
DRIVER = FOLDER / "classes" / "Driver.class"
BATCHES = DRIVER.with_name("Batches.class")
HPO_OBO = FOLDER / "hp.obo"
HPO = FOLDER / "hp.owl"
"""HPO as RDF/XML, saved by the OWL API."""
PYLODE = FOLDER / "pylode" / "bin" / "python"
"""The Python of an environment that has pyLODE."""
COMUNICA = FOLDER / "comunica" / "node_modules" / ".bin" / "comunica-sparql"
BRICK = FOLDER / "brick"
"""A Turtle file for each release, such as 1.3.ttl."""


def absent(peer):
    """Why a peer cannot be used, or None. It is one of the paths above, or the name of a program."""
    if isinstance(peer, str):
        return None if shutil.which(peer) else f"{peer} is not installed"
    if not peer.exists():
        return f"{peer.name} is not in .peers; run python -m tests.peers.fetch"
    return absent("java") if peer.suffix == ".class" else None


def require(*peers):
    """Skips the test, with the reason, unless all these peers are there."""
    import pytest

    if reasons := list(filter(None, map(absent, peers))):
        pytest.skip("; ".join(reasons))
