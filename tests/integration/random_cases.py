"""Seeded ontologies, mappings and data, and a plain reading of what a mapping and a constraint mean."""

from itertools import combinations

from lwonto_store import Ontology
from lwonto_store.logic.constraints import Disjoint, Empty, Inclusion
from lwonto_store.namespaces import RDF, XSD
from lwonto_store.ntriples.document import Document

PREFIXES = {"s": "urn:s:", "a": "urn:a:"}
TYPE = RDF + "type"
CLASSES, PROPERTIES = "ABCD", "pq"
LITERALS = ['"x"', '"y"', '"z"@en', f'"1"^^<{XSD}integer>', f'"-2"^^<{XSD}integer>', f'"0.5"^^<{XSD}decimal>']
DATATYPES = ["xsd:string", "xsd:integer", "xsd:decimal", "xsd:nonNegativeInteger", "rdf:langString"]


def ontology(rng, prefix, size):
    """Classes A to D, object properties p and q, and the data property v."""

    def role():
        return rng.choice(["", "", "inverse "]) + f"{prefix}:{rng.choice(PROPERTIES)}"

    def concept():
        if rng.random() < 0.65:
            return f"{prefix}:{rng.choice(CLASSES)}"
        return f"{role() if rng.random() < 0.8 else prefix + ':v'} min {rng.choice([1, 1, 2])}"

    forms = [
        *[lambda: f"{concept()} SubClassOf {concept()}"] * 4,
        lambda: f"{concept()} DisjointWith {concept()}",
        lambda: "DisjointClasses: " + ", ".join(f"{prefix}:{name}" for name in rng.sample(CLASSES, 3)),
        lambda: f"{concept()} SubClassOf {role()} max {rng.choice([1, 2])}",
        lambda: f"{role()} Domain {prefix}:{rng.choice(CLASSES)}",
        lambda: f"{role()} SubPropertyOf {role()}",
        lambda: f"{rng.choice([role(), prefix + ':v'])} Functional",
        lambda: f"{prefix}:v Range {rng.choice(DATATYPES)}",
    ]
    kinds = dict.fromkeys(CLASSES, "Class") | dict.fromkeys(PROPERTIES, "ObjectProperty") | {"v": "DatatypeProperty"}
    declared = "".join(f"<urn:{prefix}:{n}> <{TYPE}> <http://www.w3.org/2002/07/owl#{k}> .\n" for n, k in kinds.items())
    bare = Ontology.from_document(Document(declared.encode(), PREFIXES))
    stated = bare.parse([rng.choice(forms)() for _ in range(size)])
    return bare.derived("select", bare.theory.of(stated, bare.theory.vocabulary))


def triples(rng, prefix, size, individuals=4):
    names = [f"<urn:i:{n}>" for n in range(individuals - 1)] + ["_:b"]
    forms = [
        *[lambda: (f"<{TYPE}>", f"<urn:{prefix}:{rng.choice(CLASSES)}>")] * 2,
        *[lambda: (f"<urn:{prefix}:{rng.choice(PROPERTIES)}>", rng.choice(names))] * 2,
        lambda: (f"<urn:{prefix}:v>", rng.choice(LITERALS)),
    ]
    return {(rng.choice(names), *rng.choice(forms)()) for _ in range(size)}


def document(some):
    return Document("".join(f"{s} {p} {o} .\n" for s, p, o in sorted(some)).encode())


def triples_of(document):
    return {tuple(line[:-2].split(" ", 2)) for line in document.ntriples.decode().splitlines()}


def expression(rng, depth=2):
    """Manchester text over the source."""
    draw = rng.random()
    if depth == 0 or draw < 0.45:
        return f"s:{rng.choice(CLASSES)}"
    if draw < 0.65:
        role = rng.choice(["s:p", "s:q", "inverse s:p", "s:v"])
        return f"({role} {rng.choice(['min 1', 'min 2', 'max 1', 'max 0'])})"
    if draw < 0.75:
        return f"not {expression(rng, depth - 1)}"
    return f"({expression(rng, depth - 1)} {rng.choice(['and', 'or'])} {expression(rng, depth - 1)})"


def mapping_text(rng):
    lines = [f"Prefix: {prefix}: <{iri}>" for prefix, iri in PREFIXES.items()]
    lines += [f"a:{name} EquivalentTo {expression(rng)}" for name in CLASSES if rng.random() < 0.85]
    roles = ["s:p", "s:q", "s:p", "s:q", "inverse s:q", "s:p or s:q", "s:p and Range s:A"]
    lines += [f"a:{name} EquivalentTo {rng.choice(roles)}" for name in PROPERTIES if rng.random() < 0.9]
    return "\n".join([*lines, "a:v EquivalentTo s:v", ""])


def links(data, role):
    return {(o, s) if role.inverted else (s, o) for s, p, o in data if p == f"<{role.property}>"}


def members(data, concept):
    if not isinstance(concept, str):
        pairs = links(data, concept.role)
        return {s for s, _ in pairs if sum(other == s for other, _ in pairs) >= concept.number}
    held = {
        XSD + "string": LITERALS[:2],
        RDF + "langString": LITERALS[2:3],
        XSD + "nonNegativeInteger": LITERALS[3:4],
        XSD + "integer": LITERALS[3:5],
        XSD + "decimal": LITERALS[3:],
    }
    return set(held.get(concept, ())) | {s for s, p, o in data if (p, o) == (f"<{TYPE}>", f"<{concept}>")}


def satisfies(data, constraint):
    """With nothing inferred: the triples are the whole interpretation."""
    if isinstance(constraint, Inclusion):
        return members(data, constraint.lower) <= members(data, constraint.upper)
    if isinstance(constraint, Disjoint):
        return not any(members(data, a) & members(data, b) for a, b in combinations(constraint.members, 2))
    if isinstance(constraint, Empty):
        return not members(data, constraint.concept)
    return links(data, constraint.lower) <= links(data, constraint.upper)


def completed(data, theory):
    """With each type and link that the inclusions give."""
    data, size = set(data), -1
    while size < (size := len(data)):
        for constraint in theory.constraints:
            if isinstance(constraint, Inclusion) and str(constraint.upper).startswith("urn:"):
                data |= {(x, f"<{TYPE}>", f"<{constraint.upper}>") for x in members(data, constraint.lower)}
            elif not isinstance(constraint, Inclusion | Disjoint | Empty):
                upper = constraint.upper
                pairs = (pair[::-1] if upper.inverted else pair for pair in links(data, constraint.lower))
                data |= {(s, f"<{upper.property}>", o) for s, o in pairs}
    return data


def models(rng, source, count):
    """Data as it is stated, each with its completion, which satisfies the source. It grows a triple at a time."""
    for _ in range(count):
        stated, whole = set(), set()
        for _ in range(25):
            more = stated | triples(rng, "s", rng.choice([1, 1, 3]))
            closed = completed(more, source.theory)
            if all(satisfies(closed, each) for each in source.theory.constraints):
                stated, whole = more, closed
        yield stated, whole
