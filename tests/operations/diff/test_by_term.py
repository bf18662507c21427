"""The curator's side of a diff: terms and annotations, the bump, namespaces, and release notes."""

import json
import random
from pathlib import Path

import pytest

from lwonto_store import Ontology, OntologyStore, Reasoner
from lwonto_store.errors import LwontoError
from lwonto_store.ntriples.canonical import canonicalize
from lwonto_store.operations.diff.changed_triples import changed_triples
from lwonto_store.operations.diff.term_changes import compare_terms
from tests.fixtures import EX, PREFIXES, from_lines, from_turtle, lwonto

OBO = "http://purl.obolibrary.org/obo/"
TOOLS = """format-version: 1.2
ontology: t

[Term]
id: T:1
name: tool

[Term]
id: T:2
name: saw
def: "It cuts." [PMID:1]
is_a: T:1 {source="PMID:2"}

[Term]
id: T:3
name: cutter
"""


def obo(text):
    return Ontology.read(text.encode(), format="obo")


def test_an_obsolete_term_comes_with_its_replacement():
    diff = obo(TOOLS).diff(obo(TOOLS + "is_obsolete: true\nreplaced_by: T:2\nconsider: T:1\n"), fail_on="breaking")
    (row,) = diff.to_json()["obsoleted"]
    assert (row["term"], row["label"], row["replaced_by"]) == (OBO + "T_3", "cutter", [OBO + "T_2"])
    assert "  ! T:3 'cutter'\n      replaced by T:2 'saw'\n      consider " in diff.to_text()
    assert diff and diff.bump == "minor" and "T:3" in diff.bump_reasons[0]


def test_a_term_that_was_obsolete_before_is_not_made_so_again():
    old = ":A a owl:Class ; owl:deprecated true"
    diff = from_turtle(old + " .").diff(from_turtle(old + " ; <http://purl.org/dc/terms/isReplacedBy> :B ."))
    assert (diff.obsoleted, diff.bump) == ([], "patch")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("name: saw", "name: handsaw", '~ label: "saw" -> "handsaw"'),
        ('"It cuts." [PMID:1]', '"It saws." [PMID:1]', '~ definition: "It cuts." -> "It saws."'),
        ("[PMID:1]", "[PMID:3]", '~ cross-reference (on definition "It cuts."): "PMID:1" -> "PMID:3"'),
        ("name: saw", 'name: saw\nsynonym: "blade" EXACT [PMID:4]', '+ exact synonym: "blade"'),
        ("PMID:2", "PMID:5", '(on rdfs:subClassOf T:1): "PMID:2" -> "PMID:5"'),
    ],
)
def test_a_changed_annotation_is_one_line_and_a_patch_and_trips_no_gate(old, new, said):
    before, after = obo(TOOLS), obo(TOOLS.replace(old, new))
    diff = before.diff(after)
    assert said in diff.to_text() and len(diff.annotations_changed) == 1 and diff.bump == "patch"
    assert [(each.term, each.status) for each in compare_terms(before, after)] == [(OBO + "T_2", "changed")]
    assert all(before.diff(after, fail_on=gate) for gate in ("change", "lost", "gained", "breaking"))


def test_labels_are_paired_by_their_language():
    old, new = (from_turtle(f':A a owl:Class ; rdfs:label "{a}"@en, "{b}"@de .') for a, b in ("ab", "cd"))
    pairs = [(each["old"], each["new"]) for each in old.diff(new).annotations_changed]
    assert pairs == [('"b"@de', '"d"@de'), ('"a"@en', '"c"@en')]


def test_the_header_is_compared_whatever_its_iri():
    old, new = (from_turtle(f'<urn:{n}> a owl:Ontology ; rdfs:comment "x" ; :by [ :name "{n}" ] .') for n in "ab")
    text = old.diff(new).to_text()
    assert '~ :by: [ :name "a" ] -> [ :name "b" ]' in text and "<urn:a> -> <urn:b>" in text and '"x"' not in text


def test_an_individual_of_the_ontology_is_a_term():
    old, new = from_turtle(":A a owl:Class . :a a :A ."), from_turtle(":A a owl:Class .")
    assert [(each.term, each.status) for each in compare_terms(old, new)] == [(EX + "a", "removed")]


BASE = ":A SubClassOf :B; :C SubClassOf :B; :A SubClassOf :p min 1"


@pytest.mark.parametrize(
    ("more", "bump"),
    [
        (":A DisjointWith :C", "major"),
        (":A SubClassOf :p max 1", "major"),
        (":p Functional", "major"),
        (":p Domain :New", "major"),
        (":p Range :C or :A", "major"),
        (":A SubClassOf :p only :C", "major"),
        (":A SubClassOf :N; :C SubClassOf :M; :N DisjointWith :M", "major"),
        (":p SubPropertyOf :q; :q Range :C", "major"),
        (":New SubClassOf :A; :New DisjointWith :B", "major"),
        (":New DisjointWith :A", "minor"),
        (":q Domain :A; :q Functional; :A SubClassOf :q max 1", "minor"),
        (":New SubClassOf :p only :C", "minor"),
        (":C SubClassOf :A", "minor"),
        (":A SubClassOf :p some :C", "minor"),
        (":B SubClassOf :New", "minor"),
    ],
)
def test_the_bump_of_an_addition(more, bump):
    old, new = (Ontology.read(from_lines(text).serialize().encode()) for text in (BASE, f"{BASE}; {more}"))
    diff = old.diff(new, fail_on="breaking")
    assert (diff.bump, bool(diff)) == (bump, bump != "major") and diff.bump_reasons
    assert new.diff(old).bump == "major"


def test_the_bump_is_none_only_for_the_same_triples():
    text = ":A rdfs:subClassOf :B . :B rdfs:subClassOf :C, [ owl:onProperty :p ; owl:someValuesFrom :C ] ."
    old = from_turtle(text)
    assert old.diff(Ontology.read(old.serialize("rdfxml").encode())).bump == "none"
    for more in (":A rdfs:subClassOf :C .", "[] rdfs:comment 'loose' ."):
        assert old.diff(from_turtle(text + more)).bump == "patch"


def test_triples_are_the_same_exactly_if_their_canonical_forms_are():
    def graph(rng):
        nodes = ["<urn:a>", "_:a", "_:b", "_:c", "_:d"]
        return {f"{rng.choice(nodes)} <urn:p> {rng.choice(nodes)} ." for _ in range(rng.randint(1, 5))}

    for seed in range(400):
        rng = random.Random(seed)
        one = graph(rng)
        renaming = str.maketrans("abcd", "".join(rng.sample("wxyz", 4)))
        relabelled = {" ".join(w.translate(renaming) if w[0] == "_" else w for w in each.split()) for each in one}
        for other in (graph(rng), relabelled, relabelled | graph(rng)):
            sides = [[line.encode() for line in lines] for lines in (one, other)]
            same = set(canonicalize(sides[0])[0]) == set(canonicalize(sides[1])[0])
            assert bool(changed_triples(*(b"\n".join(lines) + b"\n" for lines in sides))) != same, seed


def test_a_namespace_limits_the_report_and_the_gate():
    text = ':A rdfs:subClassOf <urn:x:B> . <urn:x:C> rdfs:subClassOf <urn:x:{0}> ; rdfs:label "{0}" .'
    old, new = from_turtle(text.format("D")), from_turtle(text.format("E"))
    diff = old.diff(new, term_namespaces=[EX], fail_on="breaking")
    assert diff and not (diff.lost or diff.terms_removed or diff.terms) and "left out: 2" in diff.warnings[0]
    assert not old.diff(new, term_namespaces="urn:x:", fail_on="breaking")
    with pytest.raises(LwontoError, match="no term of either release"):
        old.diff(new, term_namespaces="urn:y:")


def test_a_namespace_does_not_hide_what_its_terms_lose_through_others():
    ends = ":A rdfs:subClassOf <urn:x:B> . <urn:x:C> rdfs:subClassOf :D ."
    old, new = from_turtle(ends + "<urn:x:B> rdfs:subClassOf <urn:x:C> ."), from_turtle(ends)
    assert not old.diff(new, term_namespaces=":", fail_on="lost")


def test_text_from_an_ontology_makes_no_markup():
    label = "<img src=x> [a](javascript:b) `c` @d\\n# e"
    old, new = from_turtle(":B a owl:Class ."), from_turtle(f':B a owl:Class . :A a owl:Class ; rdfs:label "{label}" .')
    assert r"- `:A` \<img src=x\> \[a\](javascript:b) \`c\` \@d \# e" in old.diff(new).to_markdown().split("\n")


@pytest.fixture
def releases(tmp_path):
    texts = [TOOLS, TOOLS.replace("name: saw", "name: handsaw"), TOOLS + "is_obsolete: true\nreplaced_by: T:2\n"]
    with OntologyStore(tmp_path / "store") as store:
        for text, tag in zip([*texts, TOOLS], ("v1", None, "v2", None), strict=True):
            store.load(text.encode(), "tools", tag=tag, message=tag and f"*{tag}*", format="obo")
        store.load(TOOLS.encode(), "untagged", format="obo")
    return tmp_path / "store"


def test_a_changelog_goes_from_tag_to_tag_with_the_newest_first(releases):
    run = lwonto("--store", releases, "changelog", "tools")
    headings = [line.split(" (")[0] for line in run.out.split("\n") if line.startswith("## ")]
    assert run.status == 0 and headings == ["## Unreleased", "## v2", "## v1"]
    assert "replaced by T:2 'saw'" in run.out and r"\*v2\*" in run.out and "handsaw" not in run.out
    with OntologyStore(releases) as store:
        assert store.changelog("tools").render("markdown") == run.out
        by_el = store.changelog("tools", since="v1", compare=lambda old, new: Reasoner(old, "el").diff(new))
    assert [(each.tags, each.diff.bump) for each in by_el.releases] == [([], "patch"), (["v2"], "minor")]
    found = json.loads(lwonto("--store", releases, "changelog", "tools", "--since", "v2", "--format", "json").out)
    assert [each["revision"] for each in found["releases"]] == [4]


@pytest.mark.parametrize(
    ("words", "said"), [(["untagged"], "no tagged revision"), (["tools", "--since", "v9"], "it has v1, v2")]
)
def test_a_changelog_needs_its_tags(releases, words, said):
    run = lwonto("--store", releases, "changelog", *words)
    assert run.status == 2 and said in run.err


def test_a_graph_without_a_history_has_no_changelog():
    store = OntologyStore()
    store.load(TOOLS.encode(), "plain", format="obo", unversioned=True)
    with pytest.raises(LwontoError, match="plain has no tagged revision"):
        store.changelog("plain")


def test_sparql_has_the_keys_of_the_json_and_takes_a_layer(releases):
    with OntologyStore(releases) as store:
        query = """SELECT ?bump ?by ?new { BIND(lw:diff(lw:revision(lwg:tools, "v1"), lw:revision(lwg:tools, "v2") %s) AS ?g)
            GRAPH ?g { ?d lw:bump ?bump ; lw:obsoleted/lw:replacedBy ?by ;
                lw:annotationsChanged [ lw:property owl:deprecated ; lw:new ?new ] } }"""  # noqa: E501
        for layer in ("", ', "el"'):
            assert [[each.value for each in row] for row in store.query(query % layer)] == [
                ["minor", OBO + "T_2", "true"]
            ]


def test_a_map_leaves_no_change_of_a_renaming(tmp_path):
    text = ':{0} rdfs:label "bike" . :Wheel rdfs:subClassOf [ owl:onProperty :partOf ; owl:someValuesFrom :{0} ] .'
    for name in ("Bike", "Cycle"):
        (tmp_path / f"{name}.ttl").write_text(PREFIXES + text.format(name))
    (tmp_path / "map.csv").write_text(f"old,new\n{EX}Bike,{EX}Cycle\n")
    run = lwonto("diff", tmp_path / "Bike.ttl", tmp_path / "Cycle.ttl", "--map", tmp_path / "map.csv")
    assert run.out == "Verdict: equivalent (both entail the same constraints)\nBump: none\n"


@pytest.mark.parametrize("predicate", [f"{OBO}IAO_0100001", "http://www.geneontology.org/formats/oboInOwl#consider"])
@pytest.mark.parametrize("literal", ['"T:2"', f'"{OBO}T_2"^^xsd:anyURI'])
def test_a_successor_is_the_same_as_a_literal_and_as_an_iri(predicate, literal):
    text, same, other = f":A a owl:Class ; owl:deprecated true ; <{predicate}> {{}} .", f"<{OBO}T_2>", f"<{OBO}T_3>"
    old, new, changed = (from_turtle(text.format(value)) for value in (literal, same, other))
    assert not old.diff(new).terms and not new.diff(old).terms
    assert [each["new"] for each in old.diff(changed).annotations_changed] == [other]


def test_the_header_of_an_aligned_release_brings_no_changed_term():
    folder = Path(__file__).parents[3] / "examples" / "integration"
    files = [folder / "library.ttl", folder / "shop.ttl", "--map", folder / "library-shop.sssom.tsv"]
    terms = [each["term"] for each in json.loads(lwonto("diff", *files, "--format", "json").out)["terms"]]
    assert terms and all(term.startswith("http://example.org/") for term in terms)
