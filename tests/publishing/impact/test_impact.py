import pytest

from lwonto_store import Answering, Ontology, OntologyStore, Validation, impact
from lwonto_store.errors import IncompleteError
from tests.fixtures import EX, PREFIXES, from_lines, from_turtle

PETS = ":Cat SubClassOf :Pet; :Dog SubClassOf :Pet; :Pet SubClassOf :Animal; :Oak SubClassOf :Tree"
CAT_MOVES = PETS.replace(":Cat SubClassOf :Pet", ":Cat SubClassOf :Animal")
REPLACED = "<http://purl.org/dc/terms/isReplacedBy>"
SH = "@prefix sh: <http://www.w3.org/ns/shacl#> ."


def judged(old, new, text, name="use", **options):
    old, new = (from_lines(each) if isinstance(each, str) else each for each in (old, new))
    (use,) = impact(old, new, {name: text}, **options).uses
    assert use.error is None
    return use


def kinds(*arguments, **options):
    return [(each.kind, each.breaks) for each in judged(*arguments, **options).findings]


def test_a_query_breaks_when_a_subclass_moves_away_and_the_finding_says_where_and_why():
    (finding,) = judged(PETS, CAT_MOVES, "SELECT * {\n  ?x a :Pet\n}").findings
    assert (finding.kind, finding.breaks, finding.terms) == ("answers_lost", True, [EX + "Pet", EX + "Cat"])
    assert finding.place.lines == [2] and ":Cat SubClassOf :Pet no longer follows" in finding.why


@pytest.mark.parametrize(
    "pattern", ["?x a :Animal", "?x a :Cat", "?x a :Tree", "?x a ?c VALUES ?c { :Dog }", "?x :p ?y"]
)
def test_a_change_that_does_not_touch_a_query_is_not_reported(pattern):
    assert kinds(PETS, CAT_MOVES, f"ASK {{ {pattern} }}") == []


@pytest.mark.parametrize(
    "text",
    [
        "ASK { ?x a ?any }",
        "ASK { ?x a/rdfs:subClassOf* :Pet }",
        "ASK { ?x a ?c . ?c rdfs:subClassOf* :Pet }",
        "ASK { :Cat rdfs:subClassOf+ ?above }",
        "ASK { ?x a ?c FILTER(?c IN (:Pet, :Oak)) }",
        "DELETE WHERE { ?x a :Pet }",
        "CLEAR DEFAULT ; INSERT { ?x :fed true } WHERE { GRAPH ?g { ?x a :Pet } }",
    ],
)
def test_each_way_to_ask_for_a_class_is_judged(text):
    assert kinds(PETS, CAT_MOVES, text) == [("answers_lost", True)]


def test_a_template_asks_for_nothing():
    assert kinds(PETS, CAT_MOVES, "INSERT DATA { :rex a :Pet }") == []


def test_a_gain_is_a_notice_unless_the_query_negates_it():
    assert kinds(CAT_MOVES, PETS, "ASK { ?x a :Pet FILTER EXISTS { ?x a :Pet } }") == [("answers_gained", False)]
    assert kinds(CAT_MOVES, PETS, "ASK { ?x ?p 1 FILTER NOT EXISTS { ?x a :Pet } }") == [("answers_gained", True)]


def test_a_loss_that_reaches_a_pattern_through_a_definition_is_not_certain():
    defined = "; :Owner EquivalentTo :Person and (:owns some :Pet)"
    (finding,) = judged(PETS + defined, CAT_MOVES + defined, "ASK { ?x a :Owner }").findings
    assert finding.breaks and not finding.certain
    assert kinds(PETS + defined, CAT_MOVES + defined, "ASK { ?x a :Person }") == []
    with_domain = defined + "; :owns Domain :Person; :Fan SubClassOf :owns some :Cat"
    assert kinds(PETS + with_domain, CAT_MOVES + with_domain, "ASK { ?x a :Person }") == []


def test_a_stronger_layer_finds_what_is_lost_and_what_still_follows():
    defined = ":Owner EquivalentTo :owns some :Pet; :Cat SubClassOf :Pet; :Fan SubClassOf :owns some :Cat"
    stated = defined + "; :Fan SubClassOf :Owner"
    assert kinds(stated, defined, ":Fan\n:Owner\n", "terms.txt") == [("entailment_lost", True)]
    assert kinds(stated, defined, ":Fan\n:Owner\n", "terms.txt", reasoner="el") == []
    weaker = defined.replace(":Cat SubClassOf :Pet", ":Cat SubClassOf :Animal")
    assert kinds(defined, weaker, ":Fan\n:Owner\n", "terms.txt") == []
    assert kinds(defined, weaker, ":Fan\n:Owner\n", "terms.txt", reasoner="el") == [("entailment_lost", True)]
    with pytest.raises(IncompleteError):
        judged(defined, weaker, ":Fan\n", "terms.txt", require_complete=True)
    assert impact(from_lines(defined), from_lines(weaker), {"terms.txt": ":Fan"}, reasoner="el").complete


@pytest.mark.parametrize(
    "name, text, kind",
    [
        ("terms.txt", ":Cat\nPet  # by its local name\n", "terms"),
        ("map.csv", "from,to\n:Cat,ex:Feline\n:Pet,ex:Companion\n", "alignment"),
        ("a.sssom.tsv", f"subject_id\tpredicate_id\tobject_id\n{EX}Cat\tskos:broadMatch\t{EX}Pet\n", "alignment"),
        ("data.ttl", PREFIXES + ":tom a :Cat . :rex a :Pet .", "data"),
        ("shapes.ttl", PREFIXES + SH + "[] sh:targetClass :Cat ; sh:class :Pet .", "shapes"),
        ("own.ttl", PREFIXES + ":Manx rdfs:subClassOf :Cat . :Fish rdfs:subClassOf :Pet .", "ontology"),
    ],
)
def test_any_use_breaks_if_an_entailment_among_its_terms_is_lost(name, text, kind):
    use = judged(PETS, CAT_MOVES, text, name)
    assert use.kind == kind and [(each.kind, each.terms) for each in use.findings] == [
        ("entailment_lost", [EX + "Cat", EX + "Pet"])
    ]


def test_a_removed_term_breaks_and_an_obsolete_one_is_a_notice():
    old = from_turtle(":A a owl:Class . :B a owl:Class .")
    text = PREFIXES + ":one a :A . :two a :A ."
    (removed,) = judged(old, from_turtle(":B a owl:Class ."), text).findings
    assert (removed.kind, removed.breaks, removed.successor) == ("removed", True, None)
    assert removed.place.times == 2 and removed.place.examples == [":one a :A", ":two a :A"]
    (obsolete,) = judged(old, from_turtle(f":A a owl:Class ; {REPLACED} :B . :B a owl:Class ."), text).findings
    assert (obsolete.kind, obsolete.breaks, obsolete.successor) == ("obsolete", False, EX + "B")


def test_a_renamed_subclass_breaks_a_query_only_while_the_data_may_have_the_old_name():
    old, new = (
        from_lines(":Cat SubClassOf :Pet"),
        from_turtle(f":Feline rdfs:subClassOf :Pet . :Cat {REPLACED} :Feline ."),
    )

    def finding(**data):
        (only,) = impact(old, new, {"q": "ASK { ?x a :Pet }", **data}).uses[0].findings
        assert only.mended and only.successor == EX + "Feline"
        return only

    assert finding().breaks and finding(data=PREFIXES + ":tom a :Cat .").breaks
    assert not finding(data=PREFIXES + ":tom a :Feline .").breaks


def test_what_a_successor_lacks_is_reported_before_the_migration():
    old = from_lines(":Cat SubClassOf :Pet; :Dog SubClassOf :Pet")
    new = from_turtle(
        ":Dog rdfs:subClassOf :Friend . :Cat a owl:Class . :Friend <http://purl.org/dc/terms/replaces> :Pet ."
    )
    removed, lost = judged(old, new, "ASK { ?x a :Pet }").findings
    assert removed.mended and not lost.mended and lost.terms == [EX + "Pet", EX + "Cat"]


def test_a_term_that_is_newly_empty_breaks_also_in_another_ontology():
    assert kinds(PETS, PETS + "; :Cat DisjointWith :Animal", ":Cat", "terms.txt") == [("empty", True)]
    own = PREFIXES + ":Hybrid rdfs:subClassOf :Cat, :Dog ."
    for reasoner in ("lightweight", "el"):
        (finding,) = judged(PETS, PETS + "; :Cat DisjointWith :Dog", own, reasoner=reasoner).findings
        assert (finding.kind, finding.terms) == ("empty", [EX + "Hybrid"])


def test_data_breaks_only_by_the_violations_that_are_new():
    old = PETS + "; :Animal DisjointWith :Tree"
    (finding,) = judged(
        old, old + "; :Cat DisjointWith :Dog", PREFIXES + ":a a :Cat, :Dog . :b a :Cat, :Oak ."
    ).findings
    assert finding.kind == "invalid" and finding.place.times == 1 and finding.place.examples[0].startswith(":a: ")


def test_a_query_inside_a_shape_counts():
    shape = PREFIXES + SH + f'[] sh:targetNode :a ; sh:sparql [ sh:select "SELECT $this {{ $this a <{EX}Oak> }}" ] .'
    assert kinds(PETS, PETS.partition("; :Oak")[0], shape) == [("removed", True)]


def test_the_uses_of_a_store_are_its_other_graphs():
    store = OntologyStore()
    store.save(from_lines(PETS), "pets", tag="v1")
    store.save(from_lines(CAT_MOVES), "pets", tag="v2")
    store.save(from_turtle(":tom a :Cat . :rex a :Pet .").document(), "home")
    store.update(f"INSERT DATA {{ <urn:a> a <{EX}Oak> }}")
    found = impact(store.get("pets@v1"), store.get("pets@v2"), store)
    assert [(use.name, use.broken) for use in found.uses] == [("home", True), ("lw:default", False)]


def test_a_use_that_cannot_be_read_is_named_and_the_others_are_judged():
    uses = {"a.rq": "ASK { ?x a", "b.rq": "ASK { ?x a :Pet }", "c.ttl": ":x a", "d": "<html><head></head></html>"}
    found = impact(from_lines(PETS), from_lines(CAT_MOVES), uses)
    assert [use.broken for use in found.uses] == [False, True, False, False]
    assert [error[0] for error in found.errors] == ["a", "c", "d"] and not found.complete


def test_markdown_keeps_a_name_as_text():
    text = impact(from_lines(PETS), from_lines(CAT_MOVES), {"<b>*a*.rq": "ASK { ?x a :Pet }"}).render("markdown")
    assert r"### \<b\>\*a\*.rq: breaks" in text and "- **break**: `the pattern on :Pet loses answers" in text


OBSOLETE = Ontology.read(
    f"""{PREFIXES} : a owl:Ontology . :Book a owl:Class . :Work a owl:Class . :note a owl:AnnotationProperty .
    :Tome a owl:Class ; {REPLACED} :Volume . :Volume a owl:Class ; {REPLACED} :Book .
    :Scroll a owl:Class ; owl:deprecated true .""".encode()
)


def test_validation_warns_of_an_obsolete_term_with_its_successor():
    found = Validation(OBSOLETE, (PREFIXES + ":a a :Tome, :Scroll, :Work .").encode())
    assert found and found.warnings == (
        ":Scroll is obsolete, with no successor",
        ":Tome is obsolete, and its successor is :Book",
    )


def test_a_query_warns_of_obsolete_terms_and_of_those_that_the_own_namespace_lacks():
    answering, data = Answering(OBSOLETE), b"<urn:a> <urn:p> 1 ."
    assert answering.query("ASK { :ann a :Work ; :note ?n ; <urn:p> :bob }", data).warnings == ()
    assert answering.query("ASK { ?x a :Tome, :Bok }", data).warnings == (
        ":Tome is obsolete, and its successor is :Book",
        "the ontology has no term :Bok (did you mean :Book?)",
    )
    assert ":wrote" in answering.rewrite("ASK { ?x :wrote+ ?y }").warnings[0]


KITTENS = (
    ":Kitten SubClassOf :Cat; :Cat SubClassOf :Pet; :Oak SubClassOf :Tree; :p SubPropertyOf :q; :q SubPropertyOf :r"
)
KITTEN_MOVES = KITTENS.replace("Kitten SubClassOf :Cat", "Kitten SubClassOf :Pet").replace("Of :q", "Of :r")


@pytest.mark.parametrize(
    "pattern, breaks",
    [
        ("?c rdfs:subClassOf ?d", True),
        ("?x a ?c . ?c rdfs:subClassOf :Pet", True),
        ("?c rdfs:subClassOf :Pet . ?d rdfs:subClassOf ?c", True),
        ("VALUES ?c { :Kitten } ?c rdfs:subClassOf ?d", True),
        ("?p rdfs:subPropertyOf :q", True),
        (":p rdfs:subPropertyOf ?q", True),
        ("?x ?p ?y . ?p rdfs:subPropertyOf :r", True),
        ("?x a ?c . ?c rdfs:subClassOf :Tree", False),
        ("?x a/rdfs:subClassOf* :Pet", False),
        ("?x :knows/a :Pet", False),
        ("?p rdfs:subPropertyOf :r", False),
        ("?c owl:equivalentClass ?d", False),
    ],
)
def test_a_pattern_on_the_hierarchy_breaks_just_if_it_matched_what_moved(pattern, breaks):
    assert judged(KITTENS, KITTEN_MOVES, f"SELECT * {{ {pattern} }}").broken == breaks


@pytest.mark.parametrize(
    "pattern",
    [
        "{ ?x a :Pet MINUS { ?x a ?c FILTER(?c != :Pet) } } VALUES ?c { :Oak }",
        "?x a :Pet OPTIONAL { ?x a :Cat BIND(1 AS ?y) } FILTER(COALESCE(?y, 0) = 0)",
    ],
)
def test_a_gain_breaks_wherever_it_takes_answers_away(pattern):
    assert judged(KITTEN_MOVES, KITTENS, f"SELECT * {{ {pattern} }}").broken


def test_a_query_inside_a_shape_loses_answers_too():
    shape = f'{SH}{PREFIXES} :s sh:targetNode :k ; sh:sparql [ sh:select "SELECT $this {{ $this a <{EX}Pet> }}" ] .'
    assert kinds(PETS, CAT_MOVES, shape) == [("answers_lost", True)]


def test_a_property_that_takes_another_sort_of_value_breaks():
    old, new = (from_turtle(f":p a owl:{sort}Property .") for sort in ("Object", "Datatype"))
    assert kinds(old, new, PREFIXES + ":a :p :b .") == [("removed", True)]


@pytest.mark.parametrize("axiom", [":p some :C SubClassOf :B", ":B EquivalentTo :C and (:p Self)"])
def test_data_that_contradicts_a_new_axiom_outside_the_constraints_is_invalid(axiom):
    old = ":B DisjointWith :D; :p Domain :T; :C SubClassOf :T"
    data = PREFIXES + ":a a :C, :D ; :p :a ."
    assert ("invalid", True) in kinds(old, f"{old}; {axiom}", data, reasoner="el")


def test_a_label_that_the_new_release_lacks_is_warned_of():
    old, new = (from_turtle(f":A a owl:Class ; rdfs:label '{label}' .") for label in ("cat", "feline"))
    assert "cat is no longer a name" in impact(old, new, {"terms.txt": "cat\n"}).warnings[0]


@pytest.mark.parametrize("lost", [":r SubPropertyChain :p o :q", ":i :r :j"])
@pytest.mark.parametrize("end", ["Domain", "Range"])
def test_a_class_loses_the_members_that_a_chain_or_a_fact_gave_through_a_domain(lost, end):
    kept = f":s {end} :C; :r SubPropertyOf :s; :p Domain :D; :q Domain :D"
    assert kinds(f"{kept}; {lost}", kept, "ASK { ?x a :C }") == [("answers_lost", True)]


@pytest.mark.parametrize(
    "kept, lost, pattern",
    [
        (":p some :A SubClassOf :B; :q Domain :D", ":q SubPropertyOf :p", "?x a ?any"),
        (":p Range :B", ":i :p :j", "?x a ?any"),
        (":B SubClassOf :p Self; :q Domain :A", ":q some :A SubClassOf :B", "?x ?any :i"),
        (":B SubClassOf :p some :A; :q Domain :A", ":q some :A SubClassOf :B", "?x :p []"),
    ],
)
def test_a_pattern_loses_what_passes_between_classes_and_links(kept, lost, pattern):
    assert judged(f"{kept}; {lost}", kept, f"ASK {{ {pattern} }}").broken
