"""`impact` against a diff of two stored releases of HPO, and `migrate` against pyoxigraph's reading and writing."""

import random
import sys
from functools import partial

import pyoxigraph as ox

from lwonto_store import Ontology, OntologyStore
from lwonto_store.namespaces import OBO, OWL, RDFS, XSD
from lwonto_store.ntriples import lines as nt
from lwonto_store.owl.built_in import TYPE
from tests.benchmarks.processes import LWONTO, interleaved, run
from tests.peers import files

QUERIES, TRIPLES, CHANGES = 100, 1_000_000, 200
EX = "http://example.org/"
_COPYING = "import sys, pyoxigraph as ox; ox.serialize(ox.parse(path=sys.argv[1]), sys.argv[2])"


def _next_release(document, rng):
    """Some classes move to another parent, and as many are made obsolete in favour of their parent."""
    arcs = nt.find_triples(document.ntriples, [RDFS + "subClassOf"], nt.IRI)
    parents, chosen = {upper for _, _, upper in arcs}, rng.sample(arcs, CHANGES)
    leaves = rng.sample([arc for arc in arcs if arc[0] not in parents and arc not in chosen], CHANGES)
    added = [(lower, predicate, OBO + "HP_0000118") for lower, predicate, _ in chosen]
    for lower, _, upper in leaves:
        added += (lower, OWL + "deprecated", f'"true"^^<{XSD}boolean>'), (lower, OBO + "IAO_0100001", upper)
    gone = {nt.bare_line_of(arc).encode() for arc in (*chosen, *leaves)}
    kept = nt.join([line for line in nt.split(document.ntriples) if line not in gone])
    return document._replace(ntriples=kept + "".join(map(nt.line_of, added)).encode()), sorted(parents)


def against_a_diff(folder, rounds):
    """Each query asks for two classes that have subclasses. Both commands start cold, on the store."""
    rng, old = random.Random(1), Ontology.read(files.HPO).document()
    new, classes = _next_release(old, rng)
    with OntologyStore(folder / "upgrade") as store:
        for document in (old, new):
            store.save(document, "hpo")
    (queries := folder / "queries").mkdir()
    for number in range(QUERIES):
        one, other = rng.sample(classes, 2)
        (queries / f"{number}.rq").write_text(f"SELECT ?p {{ ?p <{EX}has> ?a, ?b . ?a a <{one}> . ?b a <{other}> }}")
    command = partial(run, LWONTO, "--store", folder / "upgrade", statuses=(1,))
    impact = partial(command, "impact", "hpo@1", "hpo@2", "--uses", queries)
    return interleaved([impact, partial(command, "diff", "hpo@1", "hpo@2")], rounds)


def _data(rng):
    """Five triples for each individual. One has a renamed class, and one a property that gives way to its inverse."""
    for number in range(TRIPLES // 5):
        one, other = (f"{EX}data/{each}" for each in (number, rng.randrange(TRIPLES // 5)))
        yield one, TYPE, f"{EX}Old{number % 50}"
        yield one, EX + "partOf", other
        yield one, EX + "near", other
        yield one, RDFS + "label", f'"thing {number}"@en'
        yield one, EX + "size", f'"{number}"^^<{XSD}integer>'


def against_copying(folder, rounds):
    """The syntax, our cost and pyoxigraph's."""
    both = [f":New{number} EquivalentTo :Old{number}" for number in range(50)]
    Ontology.from_text([*both, ":partOf InverseOf :hasPart"], {"": EX}).write(old := folder / "old.ttl")
    kept = [f":New{number} SubClassOf :hasPart min 1" for number in range(50)]
    Ontology.from_text(kept, {"": EX}).write(new := folder / "new.ttl")
    text = "".join(map(nt.line_of, _data(random.Random(1))))
    for syntax, extension in (("N-Triples", "nt"), ("Turtle", "ttl")):
        source, target = folder / f"data.{extension}", folder / f"migrated.{extension}"
        ox.serialize(ox.parse(text, ox.RdfFormat.N_TRIPLES), source, prefixes={"": EX, "d": EX + "data/"})
        ours = partial(run, LWONTO, "migrate", source, "--from", old, "--to", new, "-o", target)
        yield syntax, *interleaved([ours, partial(run, sys.executable, "-c", _COPYING, source, target)], rounds)
