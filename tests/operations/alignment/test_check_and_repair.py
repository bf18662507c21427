"""`check A B --map M` and `repair A B --map M`."""

import json
from pathlib import Path

import pytest

from lwonto_store import Alignment, Ontology, OntologyStore
from lwonto_store.errors import InputError, TimeLimitError
from lwonto_store.namespaces import OWL
from lwonto_store.operations.alignment import Cell, checking, joint
from tests.operations.alignment.test_alignments import PREFIXES, api, ontology

FIRST = ontology("a:Pilot SubClassOf a:Crew", "a:Captain SubClassOf a:Pilot", "a:Crew DisjointWith a:Film")
SECOND = ontology("b:Pilot SubClassOf b:Film")
HEAD = '# curie_map:\n#   a: "urn:a:"\n#   b: "urn:b:"\n# license: https://example.org/licence\n'
COLUMNS = "subject_id\tpredicate_id\tobject_id\tconfidence\tcomment\n"
BAD = 'a:Pilot\tskos:exactMatch\tb:Pilot\t0.3\t"on two\nlines"\n'
GOOD = "a:Film\tskos:exactMatch\tb:Film\t0.990\tsure\n# a remark\na:Crew\tskos:relatedMatch\tb:Film\t\t\n"
TABLE = HEAD + COLUMNS + BAD + GOOD


def cells(*texts):
    """From texts such as "a:X = b:Y 0.5"."""
    rows = (f"{text} 1".split()[:4] for text in texts)
    iri = {"owl:Thing": OWL + "Thing"}
    return Alignment((), [Cell(iri.get(a, f"urn:{a}"), how, f"urn:{b}", float(sure)) for a, how, b, sure in rows])


@pytest.fixture
def files(lwonto):
    FIRST.write("a.ttl")
    SECOND.write("b.ttl")
    Path("m.sssom.tsv").write_text(TABLE)
    return lwonto


def test_check_gives_root_causes_first_with_the_least_confident_cell_first(files):
    status, out, _ = files("check a.ttl b.ttl --map m.sssom.tsv")
    assert status == 1
    assert out.splitlines()[:6] == [
        "Not coherent: the cells make 3 terms empty, with 2 root causes",
        "",
        "a:Pilot  (class, root cause)",
        "b:Pilot  (class, root cause)",
        "    made empty by the cell a:Pilot = b:Pilot (0.3)",
        "    made empty by the cell a:Film = b:Film (0.99)",
    ]
    assert "with a:Crew DisjointWith a:Film" in out and "a:Captain  (class, follows from a:Pilot)" in out
    last = json.loads(files("check a.ttl b.ttl --map m.sssom.tsv --format json").out)["empty"][-1]
    assert (last["name"], last["root"], last["cells"][0]["confidence"]) == ("a:Captain", False, 0.3)


def test_a_term_that_only_equals_an_empty_one_is_no_root_cause():
    first = ontology("a:X SubClassOf a:P", "a:X SubClassOf a:Q")
    second = ontology("b:P DisjointWith b:Q", "b:X SubClassOf b:Other")
    found = cells("a:P = b:P", "a:Q = b:Q", "a:X = b:X").check(first, second)
    assert [(each.term, each.root) for each in found.empty] == [("urn:a:X", "urn:a:X"), ("urn:b:X", "urn:a:X")]


def test_new_subsumptions_fail_the_check_only_if_it_must_be_conservative():
    first = ontology("a:Cat SubClassOf a:Pet", "a:Dog SubClassOf a:Pet", "a:p Domain a:Cat", "a:q Domain a:Pet")
    second = ontology("b:Cat SubClassOf b:Dog", "b:p SubPropertyOf b:q")
    given = cells("a:Cat = b:Cat 0.9", "a:Dog = b:Dog 0.8", "a:p = b:p 0.5", "a:q = b:q")
    found = given.check(first, second)
    assert found and not found.conservative and not given.check(first, second, conservative=True)
    assert [(each.source, each.subsumption, len(each.cells)) for each in found.added] == [
        ("first", "a:Cat SubClassOf a:Dog", 2),
        ("first", "a:p SubPropertyOf a:q", 2),
    ]
    assert not given.repair(first, second).dropped
    assert [cell.first for cell in given.repair(first, second, conservative=True).dropped] == ["urn:a:Dog", "urn:a:p"]


def test_a_repair_keeps_every_other_line_of_a_table_and_gives_its_reasons(files):
    status, out, err = files("repair a.ttl b.ttl --map m.sssom.tsv")
    assert (status, out) == (0, HEAD + COLUMNS + GOOD)
    assert "dropped a:Pilot = b:Pilot (0.3): with a:Film = b:Film (0.99), it entails that a:Pilot is empty" in err
    assert "despite" not in files("repair a.ttl b.ttl --map m.sssom.tsv -o m.sssom.tsv").err
    assert Path("m.sssom.tsv").read_text() == out
    assert files("check a.ttl b.ttl --map m.sssom.tsv").status == 0


def test_metadata_from_a_file_beside_the_table_moves_above_it(files):
    Path("m.sssom.tsv").write_text(COLUMNS + BAD + GOOD)
    Path("m.sssom.yml").write_text(HEAD.replace("# ", ""))
    out = files("repair a.ttl b.ttl --map m.sssom.tsv").out
    assert "#license:" in out and Alignment.read(out.encode()).cells == [Cell("urn:a:Film", "=", "urn:b:Film", 0.99)]


def test_json_keeps_its_other_mappings_and_slots_in_both_forms():
    rows = [
        {"subject_id": f"a:{name}", "predicate_id": "skos:exactMatch", "object_id": f"b:{name}", "confidence": sure}
        for name, sure in (("Pilot", 0.3), ("Film", 0.9))
    ]
    rows.append(
        {"subject_id": "a:Crew", "predicate_id": "skos:closeMatch", "object_id": "b:Film", "see_also": ["x", "y"]}
    )
    given = Alignment.read(json.dumps({"curie_map": PREFIXES, "comment": "ours", "mappings": rows}).encode())
    repaired = given.repair(FIRST, SECOND)
    assert (repaired.to_json()["mappings"], repaired.to_json()["comment"]) == (rows[1:], "ours")
    assert "#comment: ours" in str(repaired) and "\tx|y" in str(repaired)
    for format in ("json", "tsv", "turtle", "rdfxml"):
        assert Alignment.read(repaired.render(format).encode()).cells == repaired.cells


def test_a_table_keeps_its_other_rows_columns_and_metadata_as_json():
    table = TABLE.replace("comment", "author_label").replace("sure", "A|B")
    found = Alignment.read(table.encode()).repair(FIRST, SECOND).to_json()
    film = {"subject_id": "a:Film", "predicate_id": "skos:exactMatch", "object_id": "b:Film"}
    assert found["license"] == "https://example.org/licence"
    assert found["mappings"] == [
        film | {"confidence": 0.99, "author_label": ["A", "B"]},
        film | {"subject_id": "a:Crew", "predicate_id": "skos:relatedMatch"},
    ]
    again = str(Alignment.read(json.dumps(found).encode()).repair(FIRST, SECOND))
    assert "#license:" in again and "dropped" not in again and "layer" not in again


def test_an_alias_in_the_metadata_is_not_expanded():
    aliases = "# x0: &x0 [x]\n" + "".join(f"# x{n + 1}: &x{n + 1} [*x{n}, *x{n}]\n" for n in range(40))
    assert len(Alignment.read((aliases + TABLE).encode()).repair(FIRST, SECOND).render("json")) < 5000


@pytest.mark.parametrize("format", ["turtle", "rdfxml"])
def test_triples_keep_all_but_those_of_the_dropped_cells(format):
    def mapping(name, sure):
        return f"""[ owl:annotatedSource <urn:a:{name}> ; owl:annotatedProperty owl:equivalentClass ;
            owl:annotatedTarget <urn:b:{name}> ; s:confidence {sure} ; s:comment "on {name}" ]"""

    text = f"""@prefix owl: <{OWL}> . @prefix s: <https://w3id.org/sssom/> .
        <urn:set> s:license <urn:free> ; s:mappings {mapping("Pilot", 0.3)}, {mapping("Film", 0.9)} .
        <urn:a:Pilot> owl:equivalentClass <urn:b:Pilot> ."""
    out = Alignment.read(text.encode()).repair(FIRST, SECOND).render(format)
    assert "on Film" in out and "urn:free" in out and "Pilot" not in out
    assert Alignment.read(out.encode()).cells == [Cell("urn:a:Film", "=", "urn:b:Film", 0.9)]
    only = Alignment.read(f"<{OWL}Thing> <{OWL}equivalentClass> <{OWL}Nothing> .".encode())
    assert not Alignment.read(only.repair(FIRST, SECOND).render(format).encode()).cells


def test_a_confidence_above_one_is_written_as_one():
    assert cells("a:Film = b:Film 1.1").repair(FIRST, SECOND).to_json()["mappings"][0]["confidence"] == 1


def test_a_reason_gives_the_label_of_a_term_that_has_a_serial_number():
    label = "<http://www.w3.org/2000/01/rdf-schema#label>"
    second = Ontology.read(f'<urn:b:C1> a <{OWL}Class> ; {label} "pilot" .'.encode())
    repaired = cells("a:Pilot = b:C1 0.5", "a:Film = b:C1").repair(FIRST, second)
    assert repaired.warnings[0].startswith("dropped a:Pilot = b:C1 'pilot' (0.5)")
    assert repaired.to_json()["dropped"][0]["second_label"] == "pilot"


def test_two_terms_that_a_map_of_two_columns_gives_one_new_name_are_equal():
    given = Alignment([("a:Pilot", "<urn:c:Pilot>"), ("b:Pilot", "<urn:c:Pilot>"), ("b:Film", "a:Film")])
    assert not given.union(FIRST, SECOND).check() and not given.check(FIRST, SECOND)
    assert given.repair(FIRST, SECOND).alignment.union(FIRST, SECOND).check()


@pytest.mark.parametrize(
    ("layer", "first", "second"),
    [
        ("el", "SubObjectPropertyOf(ObjectPropertyChain(:p :r) :q)", "ReflexiveObjectProperty(:r)"),
        (
            "dl",
            "SubObjectPropertyOf(:p :r) SubObjectPropertyOf(:q :r) ObjectPropertyDomain(:p ObjectMinCardinality(1 :q))",
            "FunctionalObjectProperty(:r)",
        ),
    ],
)
def test_an_inclusion_of_properties_is_found_where_no_constraint_gives_it(layer, first, second):
    a, b = (
        Ontology.read(f"Prefix(:=<urn:{side}:>) Ontology({axioms})".encode())
        for side, axioms in (("a", first), ("b", second))
    )
    given = cells("a:r = b:r")
    assert [each.subsumption for each in given.check(a, b, reasoner=layer).added] == [":p SubPropertyOf :q"]
    assert not given.repair(a, b, conservative=True, reasoner=layer).cells


def test_a_search_among_the_properties_that_runs_out_of_time_is_a_gap(monkeypatch):
    def too_slow(*_):
        raise TimeLimitError("unknown")

    monkeypatch.setattr(joint, "possible_inclusions", too_slow)
    found = cells("a:Film = b:Film").check(FIRST.merge(ontology("a:p Reflexive")), SECOND)
    assert found.coherent and not found.complete and "comparing the properties" in str(found)


def test_the_alignment_api_keeps_its_other_elements_as_xml_and_says_what_a_table_lacks():
    given = Alignment.read(api("a:Film = b:Film", "a:Crew % b:Film", "a:Pilot = b:Pilot", "a:Film > b:Pilot"))
    repaired = given.repair(FIRST, SECOND)
    again = Alignment.read(xml := repaired.render("rdfxml").encode())
    assert (again.cells, again.unused) == (repaired.cells, given.unused) and len(repaired.cells) == 2
    assert xml.count(b"<map>") == 3 and b'cid="3"' in xml
    assert "b:Pilot\trdfs:subClassOf\ta:Film" in str(repaired)
    assert sum("rdfxml" in warning for warning in repaired.warnings) == 2


def test_a_map_of_two_columns_becomes_sssom():
    repaired = Alignment([("b:Film", "a:Film"), ("b:Pilot", "a:Pilot")]).repair(FIRST, SECOND)
    assert len(repaired.dropped) == 1 and Alignment.read(str(repaired).encode()).cells == repaired.cells


def test_among_equals_the_cell_that_conflicts_with_many_goes():
    names = [f"K{n}" for n in range(5)]
    first = ontology(*(f"a:{name} SubClassOf a:A" for name in names))
    second = ontology(*(f"b:{name} DisjointWith b:A" for name in names))
    repaired = cells(*(f"a:{name} = b:{name}" for name in ["A", *names])).repair(first, second)
    assert [cell.first for cell in repaired.dropped] == ["urn:a:A"]


def test_or_else_the_cell_of_the_term_that_is_made_empty():
    first, second = ontology("a:Z SubClassOf a:A"), ontology("b:Z DisjointWith b:A")
    for sources in ((first, second), (second, first)):
        assert [cell.first for cell in cells("a:A = b:A", "a:Z = b:Z").repair(*sources).dropped] == ["urn:a:Z"]
    first, second = ontology("a:A SubClassOf a:Z"), ontology("b:A DisjointWith b:Z")
    assert [cell.first for cell in cells("a:A = b:A", "a:Z = b:Z").repair(first, second).dropped] == ["urn:a:A"]


def test_a_cell_is_dropped_wherever_it_is_repeated():
    given = cells("a:Pilot = b:Pilot 0.3", "b:Pilot = a:Pilot 0.4", "a:Pilot = b:Pilot 0.3", "a:Film = b:Film")
    assert given.repair(FIRST, SECOND).cells == given.cells[-1:]


def test_a_cell_with_owl_thing_is_judged():
    assert [
        cell.first for cell in cells("owl:Thing = b:Film 0.5", "a:Film = b:Film").repair(FIRST, SECOND).dropped
    ] == [OWL + "Thing"]


def test_cells_that_cannot_be_judged_stay_and_are_counted():
    first, second = ontology("ObjectProperty: a:p", "Class: a:A"), ontology("DataProperty: b:p")
    repaired = cells("a:p = b:p", "a:A = b:p", "a:A = b:Gone").repair(first, second)
    assert len(repaired.cells) == 3 and "0 of 3 used" in repaired.warnings[0]


def test_no_cell_is_blamed_for_the_empty_terms_of_a_source():
    first = ontology("a:Void SubClassOf a:P", "a:Void DisjointWith a:P", "a:Less SubClassOf a:Void")
    found = cells("a:P = b:Film").check(first, SECOND)
    assert found and found.to_json()["empty_before"] == {"first": ["urn:a:Less", "urn:a:Void"]}
    assert any("empty in the first ontology" in warning and "a:Void" in warning for warning in found.warnings)
    assert [each.term for each in cells("a:Void = b:Pilot").check(first, SECOND).empty] == ["urn:b:Pilot"]


def test_nor_for_what_follows_from_terms_that_both_have():
    first = ontology("a:X SubClassOf a:P", "a:X SubClassOf a:Q", "a:Y SubClassOf a:P", "a:Z SubClassOf a:Q")
    second = ontology("a:P DisjointWith a:Q", "a:Y SubClassOf b:W", "b:W SubClassOf a:R", "a:Z SubClassOf a:R")
    found = cells("a:Y = b:W").check(first, second.select("a:P SubClassOf a:R", as_stated=True))
    assert found and found.to_json()["empty_before"] == {"together": ["urn:a:X"]}
    assert any("added to the second ontology" in warning for warning in found.warnings)


def test_cells_that_make_the_facts_clash_are_found():
    first, second = ontology("a:ann Type a:P", "a:ann Type a:Q"), ontology("b:P DisjointWith b:Q")
    given = cells("a:P = b:P 0.9", "a:Q = b:Q 0.8")
    assert "inconsistent" in str(found := given.check(first, second)) and "a:ann Type a:Q" in str(found)
    assert list(given.repair(first, second).dropped) == given.cells[1:]


def test_so_are_cells_that_give_an_individual_too_many_values():
    first, second = ontology('a:ann a:p "1"', 'a:ann a:p "2"', "DataProperty: a:p"), ontology("b:p Functional")
    given = cells("a:p = b:p", "a:p > b:p")
    assert list(given.repair(first, second).dropped) == given.cells[:1]


def test_an_inconsistent_source_is_reported_and_the_constraints_still_judge():
    first = FIRST.merge(ontology("a:ann Type a:Crew", "a:ann Type a:Film"))
    repaired = Alignment.read(TABLE.encode()).repair(first, SECOND)
    assert len(repaired.dropped) == 1 and not repaired.complete
    assert any("inconsistent with no cell" in warning and "a:ann" in warning for warning in repaired.warnings)


def test_each_layer_says_whether_a_stronger_one_might_drop_more():
    first = ontology("a:X SubClassOf a:P or a:Q", "a:Y SubClassOf a:p some a:W", "a:W SubClassOf a:P")
    second = ontology("b:X DisjointWith b:P", "b:X DisjointWith b:Q")
    given = cells("a:X = b:X 0.5", "a:P = b:P", "a:Q = b:Q")
    by_el = given.repair(first, second)
    assert not by_el.dropped and "a stronger layer than el" in by_el.warnings[-1]
    by_dl = given.repair(first, second, reasoner="dl")
    assert list(by_dl.dropped) == given.cells[:1] and by_dl.complete


def test_past_the_limit_the_rest_is_listed_without_cells(monkeypatch):
    monkeypatch.setattr(checking, "MAX_BLAMED", 1)
    first = ontology("a:X DisjointWith a:P", "a:Y DisjointWith a:P")
    second = ontology("b:X SubClassOf b:P", "b:Y SubClassOf b:P")
    found = cells("a:P = b:P", "a:X < b:X", "a:Y < b:Y").check(first, second)
    assert [len(each.cells) for each in found.empty] == [2, 0] and "only the first 1 " in found.warnings[-1]


def test_a_repair_that_runs_out_of_time_gives_nothing():
    with pytest.raises(TimeLimitError, match="--timeout"):
        Alignment.read(TABLE.encode()).repair(FIRST, SECOND, timeout=1e-9)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("check a.ttl b.ttl", "or FIRST SECOND with --map"),
        ("repair a.ttl --map m.sssom.tsv", "takes FIRST SECOND"),
        ("repair a.ttl --conservative", "--conservative only with two ontologies and --map"),
        ("repair a.ttl --format turtle", "--format turtle only with two"),
        ("repair a.ttl --into x", "--into only with two"),
        ("repair a.ttl b.ttl --map m.sssom.tsv --pick 1", "--pick only with one ontology"),
        ("repair a.ttl b.ttl --map m.sssom.tsv --map m.sssom.tsv", "takes one --map"),
        ("check a.ttl b.ttl --map m.sssom.tsv --reasoner elk", "no reasoner 'elk'"),
    ],
)
def test_a_call_of_neither_form_gets_one_error(files, line, cause):
    status, out, err = files(line)
    assert (status, out) == (2, "") and cause in err and err.count("error:") == 1


def test_in_sparql_and_in_the_store(files):
    for line in ("load a.ttl --as a", "load b.ttl --as b", "alignment --map m.sssom.tsv --into m"):
        assert files(f"--store s {line}").status == 0
    assert files("--store s repair a b --map m --into mended").status == 0
    with OntologyStore("s") as store:
        maps = ("lwg:m", "lwg:mended", "lw:repairAlignment(lwg:a, lwg:b, lwg:m)", "lw:match(lwg:a, lwg:b)")
        assert [bool(store.query(f"ASK {{ FILTER lw:coherent(lwg:a, lwg:b, {each}) }}")) for each in maps] == [
            False,
            True,
            True,
            True,
        ]
        with pytest.raises(InputError, match=r"lw:repairAlignment\(a, b, map, \[layer\]\)"):
            store.query("ASK { BIND(lw:repairAlignment(lwg:a, lwg:b) AS ?g) }")


@pytest.mark.parametrize("reasoner", ["", "--reasoner el"])
def test_repair_of_a_union_points_to_the_cell_and_offers_no_axiom(files, reasoner):
    files("union a.ttl b.ttl --map m.sssom.tsv -o u.ttl")
    status, out, err = files(f"repair u.ttl {reasoner}")
    assert status == 1 and "owl:Nothing" not in out and "repair A B --map" in err
    assert out.startswith("# a:Pilot is empty by an alignment: drop the cell a:Pilot = <urn:b:Pilot>\n")


@pytest.mark.parametrize("verb", ["union", "merge", "intersect", "mediate"])
def test_cells_that_make_one_term_of_two_get_a_warning(files, verb):
    Path("two.tsv").write_text(
        HEAD + COLUMNS + "a:Pilot\tskos:exactMatch\tb:Pilot\na:Captain\tskos:exactMatch\tb:Pilot\n"
    )
    assert "a:Captain and a:Pilot become a:Captain" in files(f"{verb} a.ttl b.ttl --map two.tsv").err
    assert "become" not in files(f"{verb} a.ttl b.ttl --map m.sssom.tsv").err


def test_diff_sees_the_term_that_such_a_union_lost():
    first = ontology("a:X SubClassOf a:Top", "a:Y SubClassOf a:Top")
    found = first.diff(cells("a:X = b:Film", "a:Y = b:Film").union(first, SECOND), fail_on="breaking")
    assert not found and "terms are removed (1): a:Y" in str(found)


@pytest.mark.parametrize(
    "text",
    [
        f"<urn:a:X>\n    <{OWL}equivalentClass>\n        <urn:b:Y> .\n",
        f"<urn:a:X>\t<{OWL}equivalentClass>\t<urn:b:Y>.",
        f"# Ours\n<urn:a:X> a <{OWL}Class> ;\n  <{OWL}equivalentClass> <urn:b:Y> .\n",
        f"<urn:a:X> <{OWL}equivalentClass> <urn:b:Y> . # sure\n",
        f"<urn:a:X> # ours\n  <{OWL}equivalentClass> <urn:b:Y> .\n",
        f"<urn:a:X><{OWL}equivalentClass><urn:b:Y>.\n",
        "Prefix(:=<urn:a:>)\nOntology(EquivalentClasses(:X <urn:b:Y>))",
    ],
)
def test_rdf_is_known_however_it_is_laid_out(text):
    assert Alignment.read(text.encode()).cells == [Cell("urn:a:X", "=", "urn:b:Y")]


def test_json_under_a_comment_is_refused_as_json():
    with pytest.raises(InputError, match="line 1: this is not valid JSON"):
        Alignment.read(b'// ours\n{"mappings": [{"subject_id": "a:X", "predicate_id": "skos:exactMatch"}]}')


def test_stray_quotes_that_join_rows_are_an_error_that_names_the_line():
    table = HEAD + COLUMNS + 'a:X\tskos:exactMatch\tb:X\t\t"big\na:Y\tskos:exactMatch\tb:Y\t\t5 inch"\n'
    with pytest.raises(InputError, match="line 6: .* joins it with the rows up to line 7"):
        Alignment.read(table.encode())
    with pytest.raises(InputError, match="line 1: .* joins it"):
        Alignment.read(b'a:X,b:X,"big\na:Y,b:Y,5 inch"\n')
