import json

import pyoxigraph as ox
import pytest

from lwonto_store import Alignment, Ontology, migrate
from lwonto_store.errors import InputError
from lwonto_store.files.read import read_document
from lwonto_store.operations.diff.changed_triples import changed_triples
from tests.fixtures import EX, PREFIXES, from_turtle

OTHER, MOVED = "http://example.net/other#", "http://example.com/next/"
STAYING = ":Book a owl:Class ; rdfs:label 'book' . :wrote a owl:ObjectProperty . :cites a owl:ObjectProperty ."
OLD = from_turtle(
    STAYING
    + """:by owl:inverseOf :wrote . :Tome a owl:Class ; rdfs:label 'big, old tome' .
    :Scroll a owl:Class . :Map a owl:Class . :isbn a rdfs:Datatype ."""
)
NEW = from_turtle(
    STAYING
    + f"""@prefix dct: <http://purl.org/dc/terms/> .
    :Tome dct:isReplacedBy :Book . :Map dct:isReplacedBy <{OTHER}Chart> . :isbn dct:isReplacedBy :code ."""
)
SH = "@prefix sh: <http://www.w3.org/ns/shacl#> ."


def migrated(text, name="use"):
    return migrate({name: text}, OLD, NEW)


def assert_same(document, turtle):
    assert not changed_triples(document.ntriples, read_document((PREFIXES + SH + turtle).encode()).ntriples)


@pytest.mark.parametrize(
    "before, after",
    [
        (
            "ASK {\r\n\t?x a :Tome # :Tome\r\n FILTER(?y = ':Tome') }",
            "ASK {\r\n\t?x a :Book # :Tome\r\n FILTER(?y = ':Tome') }",
        ),
        (f"ASK {{ ?x a <{EX}Tome>, :Map }}", f"ASK {{ ?x a <{EX}Book>, <{OTHER}Chart> }}"),
        ("ASK { ?x :p '1'^^:isbn VALUES ?c { :Tome } }", "ASK { ?x :p '1'^^:code VALUES ?c { :Book } }"),
        ("ASK { ?b  :by  :ann . }", "ASK { :ann  :wrote  ?b . }"),
        ("ASK { ?b a :Tome ; :by ?a, ?c }", "ASK { ?b a :Book ; ^:wrote ?a, ?c }"),
        ("ASK { ?a ^:by/:cites/(:by|^:by)* ?c }", "ASK { ?a :wrote/:cites/(^:wrote|:wrote)* ?c }"),
        ("ASK { [ :by [] ] }", "ASK { [ ^:wrote [] ] }"),
        ("CONSTRUCT WHERE { ?b a :Tome ; :by ?a }", "CONSTRUCT WHERE { ?b a :Book . ?a :wrote ?b }"),
        (
            "CONSTRUCT { [] :by _:m1, ?a } {}",
            "CONSTRUCT { _:m1 :wrote _:m2 . ?a :wrote _:m2 . } {}".replace(" . }", " }"),
        ),
        ("DELETE WHERE { ?b :by ?a, ?c }", "DELETE WHERE { ?a :wrote ?b . ?c :wrote ?b }"),
        (
            "INSERT DATA { GRAPH :g { :b :by :a } } ; DELETE { ?b :by ?a } WHERE { ?b :by+ ?a }",
            "INSERT DATA { GRAPH :g { :a :wrote :b } } ; DELETE { ?a :wrote ?b } WHERE { ?b ^:wrote+ ?a }",
        ),
        (
            "CONSTRUCT {\n  ?b a :Tome ;  # kind\n    :by ?a .\n} {}",
            "CONSTRUCT {\n  # kind\n  ?b a :Book .\n  ?a :wrote ?b .\n} {}",
        ),
    ],
)
def test_a_query_or_an_update_changes_only_in_its_terms(before, after):
    result = migrated(before)
    assert result and str(result) == after
    assert str(migrated(after)) == after


@pytest.mark.parametrize(
    "text", ["ASK { ?x a :Scroll }", "ASK { ?x !:by ?y }", "ASK { FILTER(?p = :by) }", "INSERT DATA { :b :by 'Ann' }"]
)
def test_what_has_no_successor_or_no_place_for_an_inverse_is_left_and_listed(text):
    result = migrated("\n" + text)
    assert not result and str(result) == "\n" + text
    assert [each.place.lines for each in result.undecided] == [[2]] and "left as it is" in result.warnings[0]


def test_a_prefix_follows_its_namespace_and_what_is_left_keeps_its_meaning():
    new = Ontology.read((PREFIXES + STAYING + ":Tome a owl:Class . :Map a owl:Class .").replace(EX, MOVED).encode())
    result = migrate(f"PREFIX e: <{EX}>\nASK {{ e:ann a e:Book, e:Scroll, :Tome }}".encode(), OLD, new)
    assert str(result) == f"PREFIX e: <{MOVED}>\nASK {{ <{EX}ann> a e:Book, <{EX}Scroll>, e:Tome }}"


@pytest.mark.parametrize(
    "name, before, after",
    [
        (
            "t.txt",
            f"# :Tome\r\n:Tome  # old\r\n\r\n Tome\r\n<{EX}Tome>\r\n:by",
            f"# :Tome\r\n:Book  # old\r\n\r\n Book\r\n<{EX}Book>\r\n:wrote",
        ),
        ("t.txt", "'big, old tome'\n'book'\n", "'book'\n'book'\n"),
        ("t.csv", 'id;note\n":Tome";a Tome\n:Map;x\n', f'id;note\n":Book";a Tome\n<{OTHER}Chart>;x\n'),
        ("m.tsv", "from\tto\nx:Volume\t:Tome\n", "from\tto\nx:Volume\t:Book\n"),
        ("d.csv", "item,type,link\nx:a,:Tome,x:b\n", "item,type,link\nx:a,:Book,x:b\n"),
    ],
)
def test_a_table_keeps_its_comments_and_its_layout(name, before, after):
    assert str(migrated(before, name)) == after


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_keeps_its_encoding(encoding):
    assert migrated(":Tome # é\n".encode(encoding), "t.txt").content() == ":Book # é\n".encode(encoding)


def test_an_id_of_obo_stays_an_id():
    old = Ontology.read(b"ontology: x\n\n[Term]\nid: X:1\n\n[Term]\nid: X:2\n")
    new = Ontology.read(b"ontology: x\n\n[Term]\nid: X:2\nalt_id: X:1\n")
    assert str(migrate({"t.txt": "X:1 # one\n"}, old, new)) == "X:2 # one\n"


def test_sssom_gains_the_prefix_that_it_needs_and_cannot_match_an_inverse():
    def table(*prefixes, first, second):
        head = "".join(f"#   {prefix}: {iri}\n" for prefix, iri in prefixes)
        rows = f"{first}\tskos:exactMatch\tx:1\n{second}\tskos:closeMatch\tx:2\ne:by\tskos:exactMatch\tx:3\n"
        return f"# curie_map:\n{head}subject_id\tpredicate_id\tobject_id\n{rows}"

    own = ("e", EX), ("x", "urn:x:")
    result = migrated(table(*own, first="e:Map", second="e:Tome"), "a.sssom.tsv")
    assert str(result) == table(("ns", OTHER), *own, first="ns:Chart", second="e:Book")
    assert [each.term for each in result.undecided] == [EX + "by"]


def test_an_alignment_in_json_or_xml_is_edited_in_place():
    mapping = {"subject_id": "e:Map", "predicate_id": "skos:exactMatch", "object_id": "e:Tome"}
    for indent in (None, 2):
        text = json.dumps({"curie_map": {"e": EX}, "mappings": [mapping]}, indent=indent)
        assert Alignment.read(migrated(text, "a.json").content()).cells[0][:3] == (OTHER + "Chart", "=", EX + "Book")
    cell = '<entity1 rdf:resource="%s"/><entity2 rdf:resource="urn:x"/><!-- c --><relation>=</relation>'
    xml = f'<rdf:RDF xmlns:rdf="urn:rdf"><Alignment><map><Cell>{cell}</Cell></map></Alignment></rdf:RDF>'
    assert str(migrated(xml % f"{EX}Tome", "a.rdf")) == xml % f"{EX}Book"


@pytest.mark.parametrize(
    "before, after",
    [
        (
            f":b a :Tome ; :by :a, [] ; :p '1'^^:isbn, '<{EX}Tome>' .",
            f":b a :Book ; :p '1'^^:code, '<{EX}Tome>' . :a :wrote :b . [] :wrote :b .",
        ),
        (":x :says <<( :b :by :a )>> .", ":x :says <<( :a :wrote :b )>> ."),
        (
            "[] rdf:subject :b ; rdf:predicate :by ; rdf:object :a .",
            "[] rdf:subject :a ; rdf:predicate :wrote ; rdf:object :b .",
        ),
        ("[] owl:onProperty :by ; owl:hasValue :a .", "[] owl:onProperty [ owl:inverseOf :wrote ] ; owl:hasValue :a ."),
        ("[] owl:onProperty [ owl:inverseOf :by ] .", "[] owl:onProperty :wrote ."),
        (
            ":by a owl:FunctionalProperty ; rdfs:domain :Tome .",
            ":wrote a owl:InverseFunctionalProperty ; rdfs:range :Book .",
        ),
        (
            ":p rdfs:subPropertyOf :by ; owl:inverseOf :by .",
            ":p rdfs:subPropertyOf [ owl:inverseOf :wrote ] ; owl:equivalentProperty :wrote .",
        ),
        (
            ":p owl:propertyChainAxiom ( :cites :by ) .",
            ":p owl:propertyChainAxiom ( :cites [ owl:inverseOf :wrote ] ) .",
        ),
        (
            ":by rdfs:domain :A . [] owl:annotatedSource :by ;"
            "owl:annotatedProperty rdfs:domain ; owl:annotatedTarget :A .",
            ":wrote rdfs:range :A . [] owl:annotatedSource :wrote ;"
            "owl:annotatedProperty rdfs:range ; owl:annotatedTarget :A .",
        ),
        (
            ":s sh:targetSubjectsOf :by ; sh:path :by .",
            ":s sh:targetObjectsOf :wrote ; sh:path [ sh:inversePath :wrote ] .",
        ),
        (":s sh:path ( [ sh:inversePath :by ] :by ) .", ":s sh:path ( :wrote [ sh:inversePath :wrote ] ) ."),
        (":s sh:ask 'ASK { $this :by ?a }' .", f":s sh:ask 'ASK {{ ?a <{EX}wrote> $this }}' ."),
        (":Tome owl:deprecated true . :x a :Tome .", ":Tome owl:deprecated true . :x a :Book ."),
    ],
)
def test_triples_take_the_successors_and_exchange_their_ends_for_an_inverse(before, after):
    result = migrated(PREFIXES + SH + before)
    assert result and not result.undecided
    assert_same(result.document(), after)


def test_a_literal_cannot_become_a_subject_and_a_label_does_not_pass_to_an_inverse():
    text = ":b :by 'Ann' . :by rdfs:label 'by' . :c :by :a ."
    result = migrated(PREFIXES + text)
    assert not result and result.undecided[0].place.times == 2
    assert_same(result.document(), text.replace(":c :by :a", ":a :wrote :c"))


@pytest.mark.parametrize(
    "syntax, extension", [("rdfxml", "rdf"), ("jsonld", "jsonld"), ("functional", "owl"), ("owlxml", "owl")]
)
def test_a_file_keeps_its_syntax(syntax, extension):
    def written(turtle):
        return from_turtle(turtle).serialize(syntax)

    assert str(migrated(written(":x a :Tome ."), f"a.{extension}"))[:40] == written(":x a :Book .")[:40]


@pytest.mark.parametrize("format", [ox.RdfFormat.TRIG, ox.RdfFormat.N_QUADS, ox.RdfFormat.JSON_LD])
def test_named_graphs_stay_apart(format):
    def quads(trig):
        return set(ox.parse(PREFIXES + trig, ox.RdfFormat.TRIG))

    before, after = quads(":g { :b :by :a } :h { :b a :Tome }"), quads(":g { :a :wrote :b } :h { :b a :Book }")
    result = migrated(ox.serialize(before, format=format), f"a.{format.file_extension}")
    assert set(ox.parse(result.content(), format)) == after
    store = ox.Store()
    store.extend(before)
    store.update(result.to_update())
    assert set(store) == after
    with pytest.raises(InputError, match="named graphs"):
        result.content("turtle")


def test_an_update_with_no_use_has_every_successor_and_leaves_the_marks_of_a_release():
    store = ox.Store()
    store.load(
        PREFIXES + ":b a :Tome ; :by :a, 'Ann' ; :p '1'^^:isbn . :Tome owl:deprecated true ; :p 1 .",
        ox.RdfFormat.TURTLE,
    )
    store.update(migrate(None, OLD, NEW).to_update())
    expected = ":b a :Book ; :by 'Ann' ; :p '1'^^:code . :a :wrote :b . :Tome owl:deprecated true . :Book :p 1 ."
    assert set(store) == set(ox.parse(PREFIXES + expected, ox.RdfFormat.TURTLE))


def test_an_update_is_refused_where_it_could_not_do_all():
    with pytest.raises(InputError, match="cannot restate"):
        migrated(PREFIXES + "[] owl:onProperty :by .").to_update()
    with pytest.raises(InputError, match="no text"):
        migrated("ASK { ?x a :Tome }").to_update()


@pytest.mark.parametrize("syntax", ["turtle", "ntriples"])
def test_much_data_is_written_by_pyoxigraph_with_the_same_triples(monkeypatch, syntax):
    monkeypatch.setattr("lwonto_store.publishing.impact.triple_use._LARGE", 0)
    text = "".join(f':b{n} a :Tome ; :by [ :p "0{n}"^^xsd:integer ] .\n' for n in range(500))
    expected = "".join(f':b{n} a :Book . [ :p "0{n}"^^xsd:integer ] :wrote :b{n} .\n' for n in range(500))
    assert_same(read_document(migrated(PREFIXES + text).content(syntax)), expected)


def test_an_import_of_the_old_release_becomes_one_of_the_new():
    old, new = (from_turtle(f"<urn:o> a owl:Ontology ; owl:versionIRI <urn:o:{n}> . :A a owl:Class .") for n in (1, 2))
    assert_same(
        migrate(from_turtle("<urn:my> owl:imports <urn:o:1> ."), old, new).document(),
        "<urn:my> owl:imports <urn:o:2> .",
    )


def test_a_new_name_does_not_run_into_its_neighbour():
    assert str(migrated("ASK { :b :by ?a.:c :cites ?d . :k^:by ?z }")) == (
        "ASK { ?a :wrote :b .:c :cites ?d . :k :wrote ?z }"
    )


def test_xml_keeps_the_encoding_that_it_declares():
    text = f"""<?xml version="1.0" encoding="ISO-8859-1"?>
    <r:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
        xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><Alignment><map><Cell>
      <entity1 r:resource="{EX}Tome"/><entity2 r:resource="urn:café"/><relation>=</relation>
    </Cell></map></Alignment></r:RDF>""".encode("latin-1")
    assert migrated(text).content() == text.replace(b"Tome", b"Book")


@pytest.mark.parametrize(
    "text, is_warned",
    [
        (PREFIXES + ":a a :Tome . # mine", True),
        (PREFIXES + ":a a :Tome ; :says 'it is # 1', '''it's\n# 2''' .", False),
        (json.dumps({"@context": {"@vocab": EX}, "@id": "urn:a", "@type": "Tome"}), True),
    ],
)
def test_what_a_file_loses_by_being_written_afresh_is_told(text, is_warned):
    migration = migrated(text)
    migration.content()
    assert any("written afresh" in each for each in migration.warnings) == is_warned


def test_an_update_that_would_do_less_or_more_than_the_migration_is_refused():
    with pytest.raises(InputError, match="blank node"):
        migrated(f"<urn:a> <{EX}by> <urn:b> _:g .", "a.nq").to_update()
    with pytest.raises(InputError, match="invert its successor"):
        migrate(None, OLD, NEW, map={":cites": ":wrote", ":wrote": "^:cites"}).to_update()


@pytest.mark.parametrize(
    "new", [":Tome dct:isReplacedBy :Map . :Map dct:isReplacedBy :Tome, :Book .", ":Tome dct:isReplacedBy :cites ."]
)
def test_the_end_of_a_circle_and_a_property_for_a_class_are_only_suggested(new):
    release = from_turtle(f"{STAYING} @prefix dct: <http://purl.org/dc/terms/> . {new}")
    migration = migrate(b"ASK { ?x a :Tome }", OLD, release)
    assert ":Tome" in str(migration) and migration.undecided[0].suggestions


def test_an_sssom_table_with_carriage_returns_alone_is_read():
    text = f"#curie_map:\r#  v: {EX}\rsubject_id\tpredicate_id\tobject_id\rv:Tome\tskos:exactMatch\tv:cites\r"
    assert str(migrated(text, "a.tsv")) == text.replace("Tome", "Book")
