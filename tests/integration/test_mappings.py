import itertools
import json
import random

import pytest
import rdflib

from lwonto_store import Ontology, OntologyStore
from lwonto_store.errors import InputError, LimitError, UnknownTermError
from lwonto_store.integration.mapping.mapping import Mapping
from lwonto_store.integration.validation.validation import Validation
from tests.integration import random_cases as cases

HEAD = "Prefix: a: <urn:a:>\nPrefix: s: <urn:s:>\n"
BOTH = "--source carrier.ttl --target application.ttl"
TERMS = "--term a:FixedPhone a:RadioPhone a:number a:MobileCall a:mobPlacedBy"


def ontology(*lines):
    return Ontology.from_text(lines, cases.PREFIXES)


def mapping(*lines):
    return Mapping(HEAD + "\n".join(lines))


def same(text, *lines):
    prefixes = {"a": "http://example.org/company#"}
    return Ontology.from_text(text, prefixes).equivalent(Ontology.from_text(lines, prefixes))


def test_the_open_fragment_of_the_phone_company(lwonto):
    assert same(
        lwonto(f"project company.ttl {TERMS} --format text").out,
        "a:mobPlacedBy Domain a:MobileCall",
        "a:number Functional",
        "a:RadioPhone DisjointWith a:FixedPhone",
        "inverse a:mobPlacedBy min 1 DisjointWith a:FixedPhone",
    )


def test_the_closed_fragment_adds_the_classes_above(lwonto):
    assert same(
        lwonto(f"closed company.ttl {TERMS} --format text").out,
        *("a:number Domain a:Phone", "a:mobPlacedBy Domain a:MobileCall", "a:mobPlacedBy Range a:MobilePhone"),
        *("a:Phone SubClassOf a:number max 1", "a:FixedPhone SubClassOf a:Phone", "a:MobilePhone SubClassOf a:Phone"),
        *("a:RadioPhone SubClassOf a:MobilePhone", "a:MobilePhone DisjointWith a:FixedPhone"),
        "a:MobileCall SubClassOf a:Call",
    )


def test_with_the_rest_empty_a_closed_fragment_entails_the_whole(examples):
    company = Ontology.read(examples / "integration" / "company.ttl")
    fragment = company.closed(TERMS.split()[1:], rest_empty=True)
    assert all(map(fragment.implies, company.constraints))
    assert fragment.implies("a:placedBy min 1 SubClassOf owl:Nothing")


@pytest.mark.parametrize(("option", "is_empty"), [("", False), (", false", False), (", true", True)])
def test_in_sparql_a_last_argument_says_that_the_rest_is_empty(examples, option, is_empty):
    with OntologyStore() as store:
        store.load(examples / "integration" / "company.ttl", "company")
        fragment = f"BIND(lw:closed(lwg:company, a:RadioPhone{option}) AS ?g)"
        assert store.query(f"ASK {{ {fragment} FILTER(lw:subClassOf(?g, a:RadioPhone, a:Phone)) }}")
        assert bool(store.query(f"ASK {{ {fragment} FILTER(!lw:satisfiable(?g, a:Call)) }}")) == is_empty


def test_a_closed_fragment_fails_naming_the_property_that_it_needs():
    with pytest.raises(InputError, match="without a:q"):
        mapping("a:A EquivalentTo s:A").closed(ontology("a:A SubClassOf a:B", "a:B SubClassOf a:q min 1"))


def test_a_closed_fragment_extends_the_mapping_to_the_terms_that_it_adds(examples):
    pairs = {"FixedPhone": "F", "RadioPhone": "R", "number": "id", "MobileCall": "C", "mobPlacedBy": "by"}
    lines = ["Prefix: a: <http://example.org/company#>", "Prefix: s: <urn:s:>"]
    given = Mapping("\n".join(lines + [f"a:{name} EquivalentTo s:{old}" for name, old in pairs.items()]))
    fragment, extended = given.closed(Ontology.read(examples / "integration" / "company.ttl"))
    assert len(fragment.terms) == 8
    assert extended.text.splitlines()[7:] == [
        "a:Call EquivalentTo s:C or (s:by min 1)",
        "a:MobilePhone EquivalentTo s:R or (inverse s:by min 1)",
        "a:Phone EquivalentTo s:F or s:R or (inverse s:by min 1) or (s:id min 1)",
    ]


def test_the_carriers_mapping_is_revised_in_one_definition(lwonto):
    status, out, _ = lwonto(f"mapping check carrier.map {BOTH} --format json")
    [doubted] = json.loads(out)["not_guaranteed"]
    assert (status, doubted["constraint"]) == (1, "a:MobilePhone SubClassOf a:number max 1")
    assert lwonto(f"mapping revise carrier.map {BOTH} -o revised.map").status == 0
    before, after = (Mapping.read(name).text.splitlines() for name in ("carrier.map", "revised.map"))
    assert [line for line in before if line not in after] == ["a:MobilePhone EquivalentTo s:Nextel"]
    assert [line for line in after if line not in before] == [
        "a:MobilePhone EquivalentTo s:Nextel and not (s:id min 2)",
        "a:mobPlacedBy Range not (s:id min 2)",
    ]
    assert lwonto(f"mapping check revised.map {BOTH}").status == 0
    for name, status in (("carrier", 1), ("revised", 0)):
        assert lwonto(f"mapping apply {name}.map --data calls.ttl --into {name}").status == 0
        assert lwonto(f"validate application.ttl --data {name} --explicit").status == status


def test_narrowing_the_class_alone_would_break_the_range(examples):
    folder = examples / "integration"
    source, target = (Ontology.read(folder / name) for name in ("carrier.ttl", "application.ttl"))
    narrowed = Mapping(Mapping.read(folder / "carrier.map").text.replace("s:Nextel", "s:Nextel and not (s:id min 2)"))
    assert [each.constraint for each in narrowed.check(source, target).unguaranteed] == [
        "a:mobPlacedBy Range a:MobilePhone"
    ]
    assert not Validation(target, narrowed.apply(folder / "calls.ttl"))


def test_the_endogenous_constraints_of_the_carriers_mapping(lwonto):
    assert same(
        lwonto("mapping endogenous carrier.map --source carrier.ttl --format text").out,
        "a:MobileCall EquivalentTo a:mobPlacedBy min 1",
        "a:mobPlacedBy Range a:MobilePhone",
    )


def test_the_endogenous_constraints_of_a_renaming_are_the_projection():
    for seed in range(20):
        source = cases.ontology(random.Random(seed), "s", 7)
        names = {f"s:{name}": f"a:{name}" for name in "ABCpv"}
        renaming = mapping(*(f"{new} EquivalentTo {old}" for old, new in names.items()))
        assert renaming.endogenous(source).equivalent(source.project(names).rename(names)), seed


def test_boolean_combinations_of_classes_are_decided_exactly():
    source = ontology("s:A SubClassOf s:B", "s:B DisjointWith s:C", "s:D SubClassOf s:D")
    worlds = [dict(zip("ABCD", bits, strict=True)) for bits in itertools.product([False, True], repeat=4)]
    worlds = [world for world in worlds if world["A"] <= world["B"] and not (world["B"] and world["C"])]
    rng, answers = random.Random(1), []
    while len(answers) < 150:
        lower, upper = cases.expression(rng, 3), cases.expression(rng, 3)
        if " m" not in lower + upper:
            formula = f"not ({lower}) or ({upper})".replace("s:", "")
            answers.append(all(eval(formula, {}, world) for world in worlds))
            given = mapping(f"a:X EquivalentTo {lower}", f"a:Y EquivalentTo {upper}")
            assert bool(given.check(source, ontology("a:X SubClassOf a:Y"))) == answers[-1], formula
    assert 20 < sum(answers) < 130


@pytest.mark.parametrize(
    ("source", "target", "lines", "fits"),
    [
        (["s:p Range xsd:int"], "a:p Range xsd:decimal", ["a:p EquivalentTo s:p"], True),
        (["s:p Range xsd:integer"], "a:p Range xsd:byte", ["a:p EquivalentTo s:p"], False),
        (["s:p Functional", "s:q Functional"], "a:p Functional", ["a:p EquivalentTo s:p or s:q"], False),
        (
            ["s:p Functional", "s:q Functional", "s:p min 1 DisjointWith s:q min 1"],
            *("a:p Functional", ["a:p EquivalentTo s:p or s:q"], True),
        ),
        (["s:p Domain s:A"], "a:p Range a:A", ["a:p EquivalentTo inverse s:p", "a:A EquivalentTo s:A"], True),
        (
            ["s:A SubClassOf s:p min 3"],
            "a:A SubClassOf a:B",
            ["a:A EquivalentTo s:A", "a:B EquivalentTo s:p min 2"],
            True,
        ),
        (["s:A SubClassOf s:B"], "a:A SubClassOf a:B", ["a:A EquivalentTo s:A"], False),
        (["s:A SubClassOf s:B"], "a:A SubClassOf a:B", ["a:B EquivalentTo s:A"], True),
        (["s:A SubClassOf s:B"], "a:A SubClassOf a:B", ["a:B EquivalentTo a:A or s:A", "a:A EquivalentTo s:B"], True),
        (["s:A SubClassOf s:B"], "s:A SubClassOf s:B", ["s:A EquivalentTo s:A", "s:B EquivalentTo s:B"], True),
    ],
)
def test_what_is_guaranteed(source, target, lines, fits):
    assert bool(mapping(*lines).check(ontology(*source), ontology(target))) == fits


def test_a_mapping_that_fits_is_returned_as_it_was_written():
    given = mapping("# mine", "a:A   EquivalentTo (s:A)  # note", "a:B EquivalentTo s:B", "")
    assert given.revise(ontology("s:A SubClassOf s:B"), ontology("a:A SubClassOf a:B")).mapping.text == given.text


def test_a_source_and_a_target_may_share_their_terms():
    source, target = (
        ontology("s:A SubClassOf s:p min 1", "s:B SubClassOf s:B"),
        ontology("s:A SubClassOf s:B", "s:A DisjointWith s:C"),
    )
    source = source.select("s:C SubClassOf s:p min 1")
    revised = mapping("s:A EquivalentTo s:A", "s:C EquivalentTo s:C or s:B").revise(source, target).mapping
    data = {("<urn:i:1>", f"<{cases.TYPE}>", f"<urn:s:{name}>") for name in "AC"} | {
        ("<urn:i:2>", f"<{cases.TYPE}>", "<urn:s:A>")
    }
    output = revised.apply(cases.document(data))
    assert Validation(target, output, explicit=True) and b"<urn:i:2>" in output.ntriples


@pytest.mark.parametrize(
    ("target", "reason"),
    [
        (["a:A SubClassOf a:q min 1", "a:B SubClassOf a:p min 1"], "needs a:q, which the mapping does not define"),
        (["a:A SubClassOf a:B", "a:p Functional"], "a:A would always be empty"),
        (["a:p Range xsd:date", "a:A DisjointWith a:B"], "a:p would always be empty"),
    ],
)
def test_where_there_is_no_revision_the_reason_is_given(target, reason):
    given = mapping("a:A EquivalentTo s:A", "a:B EquivalentTo s:B", "a:p EquivalentTo s:p")
    revision = given.revise(ontology("s:A DisjointWith s:B", "s:p Range xsd:string"), ontology(*target))
    assert not revision and revision.mapping is None and reason in revision.to_text()


def test_narrowing_that_has_no_end_is_told():
    given, source = mapping("a:A EquivalentTo s:A", "a:p EquivalentTo s:p"), ontology("s:p Range s:A")
    assert "without end" in given.revise(source, ontology("a:A SubClassOf a:p min 1", "a:p Range a:A")).to_text()


@pytest.mark.parametrize(
    ("lines", "error", "message"),
    [
        (
            ["a:A EquivalentTo s:Phon"],
            UnknownTermError,
            r"line 3: the source has no term s:Phon \(did you mean s:Phone",
        ),
        (["a:Z EquivalentTo s:Phone", "", "a:A EquivalentTo x:Y"], UnknownTermError, "line 3: the target.*\n.*line 5"),
        (["a:A EquivalentTo a:B", "a:B EquivalentTo not a:A"], InputError, r"line \d: .*cycle: a:. \(line \d\) uses"),
        (["a:A EquivalentTo a:A or s:Phone"], InputError, "line 3: .*cycle"),
        (["a:A EquivalentTo s:Phone and"], InputError, "line 3: expected a class, but found the end"),
        (["a:A EquivalentTo (s:id min two)"], InputError, "line 3: expected a whole number"),
        (["a:A SubClassOf s:Phone"], InputError, "line 3: expected EquivalentTo"),
        (["a:A EquivalentTo s:id"], InputError, "line 3: s:id is a property of the source"),
        (
            ["a:A EquivalentTo s:Phone", "a:A EquivalentTo s:Phone"],
            InputError,
            "line 4: a:A is already defined on line 3",
        ),
        (
            ["a:A EquivalentTo s:Phone", "a:B EquivalentTo a:A min 1"],
            InputError,
            "line 4: a:A is not defined as a prop",
        ),
        (["a:A EquivalentTo " + "(" * 5000 + "s:Phone" + ")" * 5000], InputError, "line 3: it nests"),
        (["Prefix: b <urn:b:>"], InputError, "line 3: a prefix is declared as"),
        ([], InputError, "defines no term"),
    ],
)
def test_a_bad_mapping_names_its_line(lines, error, message):
    with pytest.raises(error, match=message):
        mapping(*lines).check(ontology("s:id Domain s:Phone"), ontology("a:A SubClassOf a:B"))


def test_without_ontologies_an_undeclared_prefix_and_a_cycle_are_still_found():
    with pytest.raises(UnknownTermError, match="line 3: x:Y is unknown; declare it"):
        mapping("a:A EquivalentTo x:Y").construct()
    with pytest.raises(InputError, match="cycle"):
        mapping("a:A EquivalentTo a:B", "a:B EquivalentTo a:A").construct()


def test_definitions_may_be_chained_far_but_not_unfold_without_bound():
    chain = mapping("a:C0 EquivalentTo s:A", *(f"a:C{n + 1} EquivalentTo a:C{n}" for n in range(1500)))
    assert chain.apply(b"<urn:i:1> a <urn:s:A> .").ntriples.count(b"\n") == 1501
    doubling = (f"a:C{n + 1} EquivalentTo (a:C{n} and s:B) or (s:p min 1 a:C{n})" for n in range(25))
    with pytest.raises(LimitError):
        mapping("a:C0 EquivalentTo s:A", *doubling).construct()


def test_another_engine_runs_the_construct_query():
    for seed in range(12):
        rng = random.Random(seed)
        given, data = Mapping(cases.mapping_text(rng)), cases.document(cases.triples(rng, "s", 15))
        data = data._replace(ntriples=data.ntriples.replace(b"_:b", b"<urn:i:b>"))
        result = rdflib.Graph().parse(data=data.ntriples, format="nt").query(given.construct())
        assert set(result) == set(rdflib.Graph().parse(data=given.apply(data).ntriples, format="nt")), seed


def test_a_literal_never_becomes_a_subject_even_on_data_that_breaks_the_source():
    given = mapping("a:A EquivalentTo s:A", "a:p EquivalentTo inverse s:p", "a:q EquivalentTo s:p")
    output = given.apply(b"<urn:i:1> <urn:s:p> 'text' .", ontology("s:p Range s:A"))
    assert output.ntriples == b'<urn:i:1> <urn:a:q> "text" .\n'


def test_the_endogenous_constraints_are_named_as_any_result_is():
    source = Ontology.from_text("s:A SubClassOf s:B", {"s": "urn:s:"})
    mapping = Mapping.read(b"Prefix: a: <urn:a:>\nPrefix: s: <urn:s:>\na:A EquivalentTo s:A")
    assert "<urn:named> a owl:Ontology" in mapping.endogenous(source, ontology_iri="urn:named").serialize()
