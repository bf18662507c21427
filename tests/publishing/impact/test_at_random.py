"""The two laws, on random releases, queries and data. The answers are those of `Answering`."""

import os
import random

import pyoxigraph as ox
import pytest

from lwonto_store import Answering, Data, Ontology, impact, migrate
from lwonto_store.ntriples.lines import decoded
from tests.fixtures import EX, PREFIXES

SEEDS = int(os.environ.get("LWONTO_SEEDS", 80))
CLASSES, PROPERTIES = [f":C{n}" for n in range(5)], [f":p{n}" for n in range(3)]
MOVED = "http://example.com/next/"
REPLACED = "<http://purl.org/dc/terms/isReplacedBy>"


def random_axiom(rng, is_rich):
    a, b, c = rng.sample(CLASSES, 3)
    p, q, r = rng.sample(PROPERTIES, 3)
    plain = [f"{a} SubClassOf {b}"] * 4 + [f"{p} SubPropertyOf {q}", f"{p} InverseOf {q}", f"{p} Domain {a}"]
    plain += f"{p} Range {a}", f"{a} SubClassOf {p} min 1", f"{a} DisjointWith {b}"
    rich = [f"{a} EquivalentTo {b} and ({p} some {c})", f"{a} SubClassOf {p} some {b}", f"{p} some {a} SubClassOf {b}"]
    rich += f"{a} SubClassOf {p} only {b}", f"{p} Transitive", f"{r} SubPropertyChain {p} o {q}"
    rich += f"{a} SubClassOf {p} value :i0", f":i0 Type {a}"
    return rng.choice(rich if is_rich and rng.random() < 0.4 else plain)


def release(axioms, without=()):
    declared = [f"{each} a owl:Class ." for each in CLASSES if each not in without]
    declared += [f"{each} a owl:ObjectProperty ." for each in PROPERTIES if each not in without]
    base = Ontology.read((PREFIXES + "\n".join(declared)).encode())
    kept = [each for each in axioms if not any(term in each for term in without)]
    return base.select(kept, as_stated=True) if kept else base


def random_query(rng, *, is_closed=False):
    """With `is_closed` it names each class and property, so that its answers hold no term."""
    a, b = rng.sample(CLASSES, 2)
    p, q = rng.sample(PROPERTIES, 2)
    patterns = [
        f"?x a {a}",
        f"?x {p} ?y",
        f"?x a {a} ; {p} ?y",
        f"?x {p} []",
        f"?x {p} [ a {a} ]",
        f"?x {p} [ {q} [] ]",
        f"[] a {a} . ?x a {b}",
        f"?x {p}/^{q} ?y",
        f"?x ({p}|{q})+ ?y",
        f"{{ ?x a {a} }} UNION {{ ?y {p} ?x }}",
        f"?x a {a} FILTER NOT EXISTS {{ ?x a {b} }}",
        f"?x a {a} MINUS {{ ?x {p} ?y }}",
        f"?x a {a} OPTIONAL {{ ?x {p} ?z }} FILTER(!BOUND(?z))",
        f"?x a ?z VALUES ?z {{ {a} {b} }}",
    ]
    hierarchy = [f"?x {link} ?y" for link in ("rdfs:subClassOf", "rdfs:subPropertyOf", "owl:equivalentClass")]
    hierarchy += f"{p} rdfs:subPropertyOf ?y", f"?x ?y [] . ?y rdfs:subPropertyOf {p}", f"?x {p}/a/rdfs:subClassOf* {a}"
    patterns += [] if is_closed else ["?x a ?y", "?x ?y :i1", f"?x a ?y . ?y rdfs:subClassOf {a}", *hierarchy]
    return f"PREFIX : <{EX}>\nSELECT DISTINCT ?x ?y {{ {rng.choice(patterns)} }}"


def random_data(rng):
    def fact():
        one, other = (f":i{rng.randrange(4)}" for _ in range(2))
        return f"{one} a {rng.choice(CLASSES)} ." if rng.random() < 0.5 else f"{one} {rng.choice(PROPERTIES)} {other} ."

    return (PREFIXES + "\n".join(fact() for _ in range(rng.randint(2, 9)))).encode()


@pytest.mark.parametrize("is_rich", [False, True])
def test_a_query_that_loses_an_answer_on_some_data_breaks(is_rich):
    losing = holding = 0
    for seed in range(SEEDS):
        rng = random.Random(seed)
        axioms = [random_axiom(rng, is_rich) for _ in range(rng.randint(2, 7))]
        changed = [each for each in axioms if rng.random() < 0.7] + [random_axiom(rng, is_rich)][: rng.randrange(2)]
        old, new = release(axioms), release(changed, rng.sample(CLASSES + PROPERTIES, rng.random() < 0.2))
        before, after = Answering(old), Answering(new)
        queries = {f"q{n}": random_query(rng) for n in range(4)}
        samples = [Data.read(random_data(rng)) for _ in range(3)]
        for use in impact(old, new, queries).uses:
            query = queries[use.name]
            loses = any(set(before.query(query, data)) - set(after.query(query, data)) for data in samples)
            assert use.broken or not loses, (seed, axioms, changed, query)
            losing, holding = losing + loses, holding + (not use.broken)
    assert losing > SEEDS / 10 and holding > SEEDS


def test_a_release_that_changes_no_axiom_touches_nothing():
    for seed in range(SEEDS // 5):
        rng = random.Random(seed)
        axioms = [random_axiom(rng, True) for _ in range(6)]
        found = impact(release(axioms), release(axioms[::-1]), {"q": random_query(rng), "d": random_data(rng)})
        assert found.complete and not any(use.findings for use in found.uses), seed


def with_only_successors_changed(rng, axioms):
    """Each term stays, is replaced, or gives way to an equivalent or an inverse. The namespace may move too."""
    moves = rng.random() < 0.3
    ways = {term: rng.choice(["stays", "stays", "replaced", "equivalent"]) for term in CLASSES + PROPERTIES}
    ways |= {term: "inverse" for term in PROPERTIES if rng.random() < 0.4}
    if moves:
        ways |= dict.fromkeys(CLASSES, "stays")
    in_old, in_new, renamed = [], [], list(axioms)
    for term, way in ways.items():
        kind, equivalent = (
            ("owl:Class", "owl:equivalentClass")
            if term in CLASSES
            else ("owl:ObjectProperty", "owl:equivalentProperty")
        )
        successor = term if way == "stays" else term.replace(":", ":new")
        in_new.append(f"{successor} a {kind} .")
        if way == "replaced":
            in_new.append(f"<{EX}{term[1:]}> {REPLACED} {successor} .")
        elif way != "stays":
            in_old.append(f"{successor} a {kind} ; {'owl:inverseOf' if way == 'inverse' else equivalent} {term} .")
        renamed = [each.replace(term, f"inverse {successor}" if way == "inverse" else successor) for each in renamed]
    old = release(axioms).merge(Ontology.read((PREFIXES + "\n".join(in_old)).encode()))
    new = Ontology.read((PREFIXES.replace(EX, MOVED if moves else EX) + "\n".join(in_new)).encode())
    return old, new.select([each.replace(":i0", f"<{EX}i0>") for each in renamed], as_stated=True)


def test_where_only_successors_changed_the_migrated_query_has_the_old_answers_on_the_migrated_data():
    with_answers = 0
    for seed in range(SEEDS):
        rng = random.Random(seed)
        # Two terms that the axioms make equivalent would have several candidates.
        axioms = [
            each
            for each in (random_axiom(rng, True) for _ in range(5))
            if "InverseOf" not in each and ":i0" not in each
        ]
        old, new = with_only_successors_changed(rng, axioms)
        data = random_data(rng).replace(b":i", b"i:").replace(b"@prefix :", b"@prefix i: <urn:i> . @prefix :")
        query = random_query(rng, is_closed=True)
        new_data, new_query = migrate(data, old, new), migrate(query.encode(), old, new)
        if new_data.undecided or new_query.undecided:
            assert all(len(each.suggestions) > 1 for each in (*new_data.undecided, *new_query.undecided)), seed
            continue
        answers = set(Answering(old).query(query, data))
        assert set(Answering(new).query(str(new_query), new_data.document())) == answers, (seed, axioms, query)
        with_answers += bool(answers)
        store = ox.Store()
        store.load(data, ox.RdfFormat.TURTLE)
        store.update(new_data.to_update())
        assert {f"{quad} ." for quad in store} == set(decoded(new_data.document().ntriples)), seed
    assert with_answers > SEEDS / 4
