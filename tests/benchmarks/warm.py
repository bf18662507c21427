"""Work on stored ontologies, in a process that has them open."""

import random
import shutil
from statistics import median
from time import perf_counter

import pyoxigraph as ox

from lwonto_store import OntologyStore
from lwonto_store.namespaces import STANDARD_PREFIXES
from lwonto_store.ntriples.nodes import is_iri
from lwonto_store.owl.triples import Triples, without_annotations
from tests.benchmarks import shapes
from tests.benchmarks.processes import LWONTO, run
from tests.peers.files import HPO

ABNORMALITY = "<http://purl.obolibrary.org/obo/HP_0000118>"


def seconds(work):
    start = perf_counter()
    work()
    return perf_counter() - start


def _projection(graph, terms):
    listed = ", ".join(f"<{term}>" for term in terms)
    return f"SELECT * {{ BIND(lw:project(lwg:{graph}, {listed}) AS ?f) GRAPH ?f {{ ?s ?p ?o }} }}"


def _axiom(lower, upper):
    return f"INSERT DATA {{ GRAPH lwg:hpo {{ <{lower}> rdfs:subClassOf <{upper}> }} }}"


def _families(ontology, count):
    """Different sets of ten classes: a random class, and the nine nearest of those below it."""
    children, found = {}, []
    for lower, upper in sorted(Triples(without_annotations(ontology.document().ntriples))["subClassOf"]):
        if is_iri(lower) and is_iri(upper):
            children.setdefault(upper, []).append(lower)
    for top in random.Random(0).sample(sorted(children), len(children)):
        family = [top]
        for member in family:
            family += [child for child in children.get(member, ()) if child not in family][: 10 - len(family)]
        if len(family) == 10 and len(found) < count:
            found.append(family)
    return found


def projections(folder, count=30):
    """By ontology, the median seconds and triples of a query that reads all of a new projection. They take turns."""
    paths = {f"n{size}": shapes.write(folder, shapes.taxonomy, size) for size in (2_000, 200_000)} | {"hpo": HPO}
    found = {name: [] for name in paths}
    with OntologyStore(folder / "warm") as store:
        for name, path in paths.items():
            store.load(path, name)
        for families in zip(*(_families(store[name], count) for name in paths), strict=True):
            for name, terms in zip(paths, families, strict=True):
                start, rows = perf_counter(), list(store.query(_projection(name, terms)))
                found[name].append((perf_counter() - start, len(rows)))
    return {name: tuple(map(median, zip(*own, strict=True))) for name, own in found.items()}


def filters(folder, rounds=15):
    """The median seconds of a FILTER over 20,000 rows: with lw:subClassOf, and with a function that does nothing."""
    rows = "{ SELECT ?c { GRAPH lwg:hpo { ?c rdfs:subClassOf ?parent } } LIMIT 20000 }"
    query = f"SELECT (COUNT(*) AS ?n) {{ {rows} FILTER(%s(lwg:hpo, ?c, {ABNORMALITY})) }}"
    true = ox.Literal(True)
    nothing = {ox.NamedNode("urn:nothing"): lambda graph, lower, upper: true}
    with OntologyStore(folder / "warm") as store:
        store.load(HPO, "hpo")
        index = store.graph_store.index
        works = (
            lambda: list(store.query(query % "lw:subClassOf")),
            lambda: list(index.query(query % "<urn:nothing>", prefixes=STANDARD_PREFIXES, custom_functions=nothing)),
        )
        times = [[seconds(work) for work in works] for _ in range(rounds)]
    return tuple(map(median, zip(*times, strict=True)))


def updates(folder, rounds=3):
    """The median seconds of loading HPO, and of one new axiom then a projection: in one process, and as commands."""
    rng, path, times = random.Random(0), folder / "updated", []
    for _ in range(rounds):
        shutil.rmtree(path, ignore_errors=True)
        with OntologyStore(path) as store:
            load = seconds(lambda store=store: store.load(HPO, "hpo"))
            terms = rng.sample(store["hpo"].classes, 10)
            update = seconds(lambda store=store, terms=terms: store.update(_axiom(*terms[:2])))
            update += seconds(lambda store=store, terms=terms: list(store.query(_projection("hpo", terms))))
        shutil.rmtree(path)
        commands = [("load", HPO, "--as", "hpo"), ("update", _axiom(*terms[:2])), ("project", "hpo", "--term", *terms)]
        loading, *changing = (run(LWONTO, "--store", path, *words).seconds for words in commands)
        times.append((load, update, loading, sum(changing)))
    return tuple(map(median, zip(*times, strict=True)))
