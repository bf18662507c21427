"""Our modules against the OWL API's, for random terms: ``python -m tests.reasoning.compare_modules FILE…``"""

import random
import sys
import tempfile
from pathlib import Path

from lwonto_store import Ontology
from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_file
from lwonto_store.owl.modules.extraction import METHODS
from tests.peers import owlapi


def differences(paths, folder, rng, rounds=3):
    """The size of each of the OWL API's modules, and a row for each logical axiom that only one side has.

    The OWL API guesses in its own way at terms that are not declared. So both sides start from the file as it saves
    it, without imports. It reads our module from a file too.
    """
    copies, requests = [], []
    for number, path in enumerate(paths):
        document, plain = read_document(path), folder / f"{number}-{Path(path).name}.ttl"
        lines = document.ntriples.splitlines(keepends=True)
        write_file(document._replace(ntriples=b"".join(x for x in lines if b"owl#imports>" not in x)), plain)
        copies.append((plain, plain.with_suffix(".rdf")))
    owlapi.convert_all(copies)
    for _, copy in copies:
        ontology = Ontology.read(copy)
        terms = sorted(ontology.terms)
        for turn in range(rounds if terms else 0):
            chosen = rng.sample(terms, min(len(terms) // 3 + 1, (10, 2, 40)[turn % 3]))
            for method in METHODS:
                target = folder / f"{copy.stem}-{turn}-{method}.ttl"
                ontology.module([f"<{iri}>" for iri in chosen], method=method).write(target)
                requests.append((copy, target, method, *chosen))
    return owlapi.compared_modules(requests)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sizes, faults = differences(sys.argv[1:], Path(scratch), random.Random(0))
    for module, kind, axiom in faults:
        print(Path(module).name, kind, axiom)
    wrong = {module for module, _, _ in faults}
    print(f"{len(sizes) - len(wrong)} of {len(sizes)} modules agree; they have {sum(sizes.values()):,} logical axioms")
    sys.exit(bool(faults))
