"""Merges HPO from RDF/XML to RDF/XML as whole processes, beside the OWL API."""

from functools import partial

from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.peers import files, owlapi


def measure(folder, rounds):
    """Each work with our cost and the OWL API's, which loads both files in either."""
    changed, target = folder / "hp-changed.owl", folder / "merged.owl"
    text = files.HPO.read_bytes()
    changed.write_bytes(text.replace(b"HP_00001", b"HP_99001"))
    for work, other in (("merge of HPO with itself", files.HPO), ("merge of HPO with a changed copy", changed)):
        ours = partial(run, LWONTO, "merge", files.HPO, other, "-o", target)
        yield work, *interleaved([ours, partial(run, *owlapi.command("merge", files.HPO, other, target))], rounds)
