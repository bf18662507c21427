"""Each file of the corpus survives a merge and a renaming. LWONTO_LARGE=1 also takes those above 60 kB."""

import os

import pytest

from lwonto_store import Ontology
from lwonto_store.ntriples.canonical import canonicalize
from lwonto_store.ntriples.lines import split
from lwonto_store.owl.renaming import Renamable


@pytest.fixture(scope="module")
def ontologies(published):
    paths = [path for path in published if os.environ.get("LWONTO_LARGE") or path.stat().st_size < 60_000]
    return {path.name: Ontology.read(path, lenient=True) for path in paths}


def triples(ontology):
    return set(canonicalize(split(ontology.document().ntriples))[0])


def test_a_merge_with_itself_is_the_same_graph(ontologies):
    for name, ontology in ontologies.items():
        backwards = Ontology.read(b"\n".join(reversed(ontology.serialize("ntriples").encode().split(b"\n"))))
        assert triples(ontology.merge(ontology)) == triples(ontology) == triples(ontology.merge(backwards)), name


def test_renaming_all_there_and_back_is_the_same_graph(ontologies):
    for name, ontology in ontologies.items():
        iris = Renamable(ontology.names, ontology.terms, [ontology]).iris
        pairs = {f"<{iri}>": f"<urn:new:{at}>" for at, iri in enumerate(sorted(iris)) if "www.w3.org/200" not in iri}
        pairs = {old: new for old, new in pairs.items() if old[-2].isalnum() and "1999/02" not in old}
        there = ontology.rename(pairs, as_stated=True)
        assert len(triples(there)) == len(triples(ontology)) and (triples(there) != triples(ontology)) == bool(pairs)
        back = there.rename({new: old for old, new in pairs.items()}, as_stated=True)
        assert triples(back) == triples(ontology), name
