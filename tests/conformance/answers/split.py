"""Splits the data of a random case among sources, under other vocabularies and IRIs, and judges their answers."""

import random
import threading
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

import pyoxigraph as ox

from lwonto_store import Alignment, Answering, Data, Mapping, Ontology, Sources
from lwonto_store.errors import InputError, LimitError
from lwonto_store.integration.federation.sources_file import Source
from lwonto_store.queries.results import changed
from tests.conformance.answers import judging
from tests.conformance.answers.cases import Turtle
from tests.conformance.answers.engines import ENGINES
from tests.conformance.answers.vocabulary import (
    CLASSES,
    DATA_PROPERTIES,
    EX,
    INDIVIDUALS,
    PROPERTIES,
    UNDECLARED_DATA_PROPERTY,
    UNDECLARED_PROPERTY,
)
from tests.conformance.tally import Tally

REAL = ("oxigraph", "oxigraph", "virtuoso", "local")
SIMULATED = ("simulated", "simulated", "local")
_TERMS = [*CLASSES, *PROPERTIES, *DATA_PROPERTIES, UNDECLARED_PROPERTY, UNDECLARED_DATA_PROPERTY]


class Simulated(Data):
    """Data that behaves as an endpoint may, without a server: each reply has new labels for its blank nodes."""

    def __init__(self, turtle):
        self._store, self.asked, self._lock = ox.Store(), [], threading.Lock()
        self._store.load(turtle, ox.RdfFormat.TURTLE)
        self._blanks = {term for quad in self._store for term in quad if isinstance(term, ox.BlankNode)}

    def query(self, text):
        with self._lock:
            self.asked.append(text)
            order = random.Random(len(self.asked)).sample(sorted(self._blanks, key=str), len(self._blanks))
        return changed(self._store.query(text), {node: ox.BlankNode(f"b{at}") for at, node in enumerate(order)})

    def select(self, query):
        return iter(list(map(tuple, self.query(query))))

    def ask(self, query):
        return bool(self.query(query))

    def document(self):
        raise AssertionError("a source is never read whole")


@contextmanager
def _simulated(_folder):
    yield Simulated


def split(case, loaders):
    """The sources. A property is in one of them or in any, and all that has a blank node is in one."""
    chance = random.Random(case.seed)
    places = range(len(loaders))
    home = {term: chance.choice([None, *places]) for term in _TERMS}
    of_blanks, parts = chance.choice(places), [[] for _ in places]
    for triple in case.triples:
        place = home.get(triple[2] if triple[1] == "a" else triple[1])
        if any(term.startswith("_:") for term in triple):
            parts[of_blanks].append(triple)
        else:
            for each in chance.sample(places, chance.choice([1, 1, 1, 2])) if place is None else [place]:
                parts[each].append(triple)
    return Sources(_source(f"s{at}", parts[at], loaders[at], chance) for at in places)


def _source(name, triples, load, chance):
    terms, things, names, entry = f"http://{name}.example/term#", f"http://{name}.example/thing/", {}, {}
    pairs = [(f"<{terms}{term[1:]}>", f"<{EX}{term[1:]}>") for term in _TERMS]
    if translation := chance.choice([None, "map", "mapping"]):
        names.update(zip(_TERMS, (own for own, _ in pairs), strict=True))
        lines = "".join(f"{ours} EquivalentTo {own}\n" for own, ours in pairs)
        entry[translation] = Alignment(pairs) if translation == "map" else Mapping(lines)
    if chance.random() < 0.4:
        names.update({each: f"<{things}{each[1:]}>" for each in INDIVIDUALS})
        entry["iris"] = {things: EX}
    data = load(Turtle().document([tuple(names.get(term, term) for term in triple) for triple in triples]))
    return Source(name, data, endpoint=None if data.revision else f"http://{name}.example/sparql", **entry)


def tally(engines, queries, first_seed=0, *, same_as=False, kinds=None):
    """How the answers over sources on these engines compare with the right answers on the merged data."""
    found = Tally(f"Random queries over sources{', with equal names merged' if same_as else ''}: {', '.join(engines)}")
    found.counts.update(dict.fromkeys(judging.OUTCOMES, 0))
    with ExitStack() as stack:
        folder, starters = stack.enter_context(TemporaryDirectory()), ENGINES | {"simulated": _simulated}
        loaders = [stack.enter_context(starters[name](Path(mkdtemp(dir=folder)))) for name in engines]
        cases = judging.completed_cases(first_seed, same_as=same_as, kinds=kinds)
        stack.callback(cases.close)
        numbers = count()
        for case, completion in cases:
            answering, sources = Answering(Ontology.read(case.ontology.encode()), same_as=same_as), split(case, loaders)
            for query in case.queries:
                if next(numbers) >= queries:
                    return found
                try:
                    outcome, details = judging.verdict(query, sources.query(query.text, answering), completion)
                except (LimitError, InputError) as error:
                    outcome, details = judging.REFUSED, str(error)
                except Exception as error:
                    outcome, details = judging.FAILED, f"{type(error).__name__}: {error}"
                found.counts[outcome] += 1
                if outcome in (*judging.FAULTS, judging.REFUSED):
                    found.disagreements.append(f"{outcome}, with seed {case.seed}\n{query.text}\n{details}\n")
    raise AssertionError("the cases never end")
