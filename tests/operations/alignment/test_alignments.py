import gzip
import json
from pathlib import Path

import pytest

from lwonto_store import Alignment, Ontology, OntologyStore
from lwonto_store.errors import InputError
from lwonto_store.operations.alignment import Cell

PREFIXES = {"a": "urn:a:", "b": "urn:b:"}
MAP = "--map library-shop.sssom.tsv"
SSSOM = """#curie_map:
#  a: "urn:a:"
#  b: "urn:b:"
#license: https://example.org/licence
subject_id\tpredicate_id\tpredicate_modifier\tobject_id\tconfidence
a:A\tskos:exactMatch\t\tb:X\t0.9
b:Y\towl:equivalentClass\t\ta:B\t
a:C\tskos:exactMatch\tNot\tb:Z\t
a:C\tskos:closeMatch\t\tb:Z\t
"""
CELLS = [Cell("urn:a:A", "=", "urn:b:X", 0.9), Cell("urn:b:Y", "=", "urn:a:B")]


def api(*cells, namespace="http://knowledgeweb.semanticweb.org/heterogeneity/alignment"):
    body = "".join(
        f"<map><Cell cid='{n}'><entity1 rdf:resource='urn:{one}'/><entity2 rdf:resource='urn:{other}'/>"
        f"<relation> {relation} </relation></Cell></map>\n"
        for n, (one, relation, other) in enumerate(map(str.split, cells))
    )
    rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
    return f"<rdf:RDF xmlns='{namespace}' xmlns:rdf='{rdf}'><Alignment>\n{body}</Alignment></rdf:RDF>".encode()


def ontology(*lines):
    return Ontology.from_text(lines, PREFIXES)


@pytest.mark.parametrize(
    "saved",
    [
        SSSOM.encode(),
        SSSOM.replace("\n", "\r\n").encode("utf-16"),
        gzip.compress(SSSOM.encode("utf-8-sig")),
        SSSOM.replace('"', "").replace("\t", ";").replace("\n", ";;\n").encode(),
        SSSOM.replace('#  a: "urn:a:"', '"#  a: ""urn:a:"""\t\t').encode(),
    ],
)
def test_sssom_gives_its_exact_matches_and_counts_the_rest(saved):
    read = Alignment.read(saved)
    assert read.cells == CELLS
    assert dict(read.unused) == {"rows with the modifier Not": 1, "rows with skos:closeMatch": 1}


def test_a_prefix_that_the_curie_map_lacks_is_named_with_its_line():
    with pytest.raises(InputError, match="line 6: the curie_map has no prefix c:"):
        Alignment.read(SSSOM.replace("b:X", "c:X").encode())


def test_an_alignment_that_is_cut_short_or_is_an_ontology_is_refused(examples):
    with pytest.raises(InputError, match="line 2"):
        Alignment.read(api("a:A = b:X")[:-40])
    with pytest.raises(InputError, match="no alignment"):
        Alignment.read(b"@prefix a: <urn:a:> . a:A a a:B .")


@pytest.mark.parametrize("cells", [("a:A = b:X", "a:B = b:Y"), ("b:X = a:A", "b:Y = a:B"), ("a:A = b:X", "b:Y = a:B")])
def test_cells_apply_in_either_direction_and_the_first_operand_keeps_its_names(cells):
    one, other = ontology("a:A SubClassOf a:B"), ontology("b:X SubClassOf b:Y")
    alignment = Alignment.read(api(*cells))
    assert alignment.union(one, other).constraints == ["a:A SubClassOf a:B"]
    assert alignment.union(other, one).constraints == ["b:X SubClassOf b:Y"]
    assert alignment.rename(one).constraints == other.constraints
    assert alignment.rename(other).constraints == one.constraints


def test_narrower_and_broader_become_inclusions_in_a_union_and_are_counted_elsewhere():
    one, other = ontology("a:A SubClassOf a:p min 1"), ontology("b:X SubClassOf b:q min 1")
    alignment = Alignment.read(api("a:A &gt; b:X", "a:p &lt; b:q", "a:A % b:X", "a:Gone = b:X", "a:p = b:X"))
    union = alignment.union(one, other)
    assert union.implies("b:X SubClassOf a:A") and union.implies("a:p SubPropertyOf b:q")
    assert not union.implies("a:A SubClassOf b:X")
    assert "2 of 5 used" in union.warnings[0] and "operands lack (1)" in union.warnings[0]
    assert "only a union takes (2)" in alignment.align(one, other)[0].warnings[0]


def test_of_several_matches_rename_takes_the_surest_and_says_so():
    cells = [Cell("urn:a:A", "=", "urn:b:X", 0.5), Cell("urn:a:A", "=", "urn:b:Y", 0.8)]
    result = Alignment(cells=cells).rename(ontology("a:A SubClassOf a:B"))
    assert result.constraints == ["b:Y SubClassOf a:B"] and "several matches" in result.warnings[0]


def test_cells_in_both_directions_within_one_ontology_merge_and_do_not_swap():
    result = Alignment.read(api("a:A = a:B", "a:B = a:A")).rename(ontology("a:A SubClassOf a:C", "a:B SubClassOf a:D"))
    assert result.terms == {"urn:a:A", "urn:a:C", "urn:a:D"}


@pytest.mark.parametrize("route", ["-o u.ttl", "-o u.rdf", "--into u"])
def test_check_names_just_the_cells_that_made_a_term_empty(lwonto, route):
    assert "leaves these terms empty" in lwonto(f"union library.ttl shop.ttl {MAP} {route}").err
    status, out, _ = lwonto(f"check {route.split()[1]} --format json")
    [empty] = json.loads(out)["empty"]
    assert (status, json.loads(out)["ignored"]) == (1, 0)
    assert sorted(empty["cells"]) == ["lib:Book = shop:Book", "lib:Yearbook = shop:Almanac"]
    assert "shop:Almanac SubClassOf shop:Book" in empty["cause"]


def test_the_cells_follow_a_term_through_later_operations():
    one, other = ontology("a:A DisjointWith a:B", "a:E SubClassOf owl:Nothing"), ontology("b:X SubClassOf b:Y")
    union = Alignment([("b:X", "a:A"), ("b:Y", "a:B")]).union(one, other)
    later = Ontology.read(union.rename({"a:A": "a:New"}).project(["a:New", "a:E"]).serialize().encode())
    cells = {each["name"]: sorted(each["cells"]) for each in later.check().to_json()["empty"]}
    assert cells == {"a:New": ["<urn:b:X> = a:A", "<urn:b:Y> = a:B"], "a:E": []}
    assert "emptiedBy" not in union.project(["a:B"]).serialize()


def test_each_operation_takes_an_alignment_from_a_file_or_the_store(lwonto):
    assert lwonto(f"alignment {MAP} --into cells").status == 0
    for option in (MAP, "--map cells"):
        assert "lib:author Range lib:Person" in lwonto(f"intersect library.ttl shop.ttl {option} --format text").out
        assert "lib:title Functional" in lwonto(f"difference library.ttl shop.ttl {option} --format text").out
        assert "lib:Yearbook SubClassOf lib:Book" in lwonto(f"rename shop.ttl {option} --format text").out
        gained = json.loads(lwonto(f"diff library.ttl shop.ttl {option} --format json").out)["gained"]
        assert "lib:author Domain lib:Book" in gained and "lib:Book SubClassOf lib:Work" not in gained


@pytest.mark.parametrize(
    "stored",
    [
        Alignment.read(api("b:X = a:A", "a:B = b:Y")).document().ntriples,
        api("b:X = a:A", "a:B = b:Y").replace(b"cid='0'", b"").replace(b"cid='1'", b""),
        b"@prefix skos: <http://www.w3.org/2004/02/skos/core#> . <urn:a:A> skos:exactMatch <urn:b:X> ."
        b"@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix sssom: <https://w3id.org/sssom/> ."
        b"[] a owl:Axiom; owl:annotatedSource <urn:a:B>; owl:annotatedProperty skos:exactMatch;"
        b" owl:annotatedTarget <urn:b:Y> . [] a owl:Axiom; owl:annotatedSource <urn:a:C>; sssom:predicate_modifier"
        b" 'Not'; owl:annotatedProperty skos:exactMatch; owl:annotatedTarget <urn:b:Y> .",
    ],
)
def test_sparql_takes_a_stored_alignment(stored):
    with OntologyStore() as store:
        store.save(ontology("a:A SubClassOf a:B", "a:B SubClassOf a:C"), "one")
        store.save(ontology("b:X SubClassOf b:Y"), "two")
        store.load(stored, "map")

        def inclusions(call):
            rows = store.query(f"SELECT ?a ?b {{ BIND({call} AS ?g) GRAPH ?g {{ ?a rdfs:subClassOf ?b }} }}")
            return sorted(a.value[-1] + b.value[-1] for a, b in rows)

        assert inclusions("lw:union(lwg:one, lwg:two, lwg:map)") == ["AB", "BC"]
        assert inclusions("lw:intersect(lwg:map, lwg:one, lwg:two)") == ["AB"]
        assert inclusions("lw:difference(lwg:one, lwg:two, lwg:map)") == ["AC", "BC"]
        lost = "SELECT ?text { BIND(lw:diff(lwg:one, lwg:two, lwg:map) AS ?g) GRAPH ?g { ?d lw:lost/lw:text ?text } }"
        assert [text.value for (text,) in store.query(lost)] == ["a:B SubClassOf a:C"]
        assert inclusions("lw:rename(lwg:two, lwg:map)") == ["AB"]
        assert inclusions("lw:rename(lwg:two, b:X, a:A)") == ["AY"]
        store.load(b"<urn:b:X> <http://www.w3.org/2002/07/owl#equivalentClass> <urn:a:Q> .", "map")
        assert inclusions("lw:rename(lwg:two, lwg:map)") == ["QY"]


def test_the_common_schema_and_what_lies_beyond_it_say_all_that_a_source_does(lwonto):
    answer = json.loads(lwonto(f"mediate library.ttl shop.ttl {MAP} --format json").out)
    sources = Alignment.read(Path("library-shop.sssom.tsv")).align(*map(Ontology.read, ("library.ttl", "shop.ttl")))
    prefixes = {**sources[0].prefixes, **sources[1].prefixes}
    common = Ontology.from_text(answer["common"], prefixes)
    for source, beyond in zip(sources, answer["sources"], strict=True):
        assert all(map(source.implies, answer["common"]))
        assert not any(map(common.implies, beyond["common_terms"] + beyond["own_terms"]))
        assert common.select(beyond["common_terms"] + beyond["own_terms"]).equivalent(source)


@pytest.mark.parametrize(
    ("name", "count"),
    [("conference/cmt-conference.rdf", 15), ("conference/cmt-ekaw.rdf", 11), ("mp-hp.sssom.tsv", 42)],
)
def test_published_alignments_are_read_whole(corpus, name, count):
    assert len(Alignment.read(corpus / name).cells) == count
