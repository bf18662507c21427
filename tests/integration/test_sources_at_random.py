"""Random data that is split over sources gives the answers of the whole. LWONTO_SEEDS=300 tries more ontologies."""

import os
from collections import Counter

import pyoxigraph as ox

from lwonto_store import Alignment, Answering, Data, Mapping, Sources
from lwonto_store.errors import LimitError
from lwonto_store.integration.federation.sources_file import Source
from lwonto_store.ntriples.document import Document
from tests.integration.random_answering import CLASSES, EX, PROPERTIES, Case, is_monotone, solutions

SEEDS = range(int(os.environ.get("LWONTO_FIRST_SEED", 0)), int(os.environ.get("LWONTO_SEEDS", 8)))
NAMES = [name[1:] for name in (*CLASSES, *PROPERTIES)]
TRANSLATIONS = {
    "plain": {},
    "aligned": {"map": Alignment([(f"<urn:own:{name}>", f"<{EX}{name}>") for name in NAMES])},
    "mapped": {"mapping": Mapping("".join(f"<{EX}{name}> EquivalentTo <urn:own:{name}>\n" for name in NAMES))},
}


def split(case):
    """One to three sources, and a store that has each as its graph."""
    parts = {name: [] for name in case.random.sample(sorted(TRANSLATIONS), case.random.randint(1, 3))}
    for line in case.ntriples.decode().splitlines(keepends=True):
        source = case.random.choice(list(parts))
        for name in NAMES if source != "plain" else ():
            line = line.replace(f"<{EX}{name}>", f"<urn:own:{name}>")
        parts[source].append(line)
    sources, store = [], ox.Store()
    for name, lines in parts.items():
        ntriples = "".join(lines).encode()
        sources.append(Source(name, Data.of(Document(ntriples)), graph=f"urn:{name}", **TRANSLATIONS[name]))
        store.load(ntriples, ox.RdfFormat.N_TRIPLES, to_graph=ox.NamedNode(f"urn:{name}"))
    return Sources(sources), store


def test_split_data_gives_the_answers_of_the_whole():
    counts = Counter()
    for seed in SEEDS:
        case = Case(seed, unnamed=seed % 2)
        answering, (sources, store) = Answering(case.ontology), split(case)
        for query in [*(case.query() for _ in range(6)), f"SELECT ?x {{ ?x {case.tree()[0]} }}"]:
            try:
                whole, answers = answering.query(query, case.data), sources.query(query, answering)
                rewriting = sources.rewrite(query, answering)
            except LimitError:
                counts["refused"] += 1
                continue
            expected, told = solutions(whole.variables, whole), f"seed {seed}\n{case}\n{query}"
            assert (solutions(answers.variables, answers), answers.standing) == (expected, whole.standing), told
            results = store.query(rewriting.text)
            found = solutions([each.value for each in results.variables], map(tuple, results))
            if rewriting.standing == whole.standing:
                assert found == expected, told
            elif is_monotone(query):
                assert found <= expected, told
            counts["with rows" if expected else "empty"] += 1
    print(dict(counts))
    assert counts["with rows"] > counts.total() / 3
