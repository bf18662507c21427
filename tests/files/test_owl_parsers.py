"""Our parsers of functional syntax, OWL/XML and Manchester syntax: round trips, damaged files and hard cases."""

import os
import random
import re
from pathlib import Path

import pytest
from hypothesis import assume, given, settings

from lwonto_store.errors import InputError, LimitError
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.owl.functional_writer import functional_document
from lwonto_store.files.owl.manchester_writer import for_frames
from lwonto_store.files.owl.plain_axioms import PlainAxioms
from lwonto_store.files.owl.to_constructs import construct_of
from lwonto_store.files.read import read_document
from lwonto_store.files.write import write_document
from lwonto_store.ntriples.document import Document
from lwonto_store.owl.kinds import Inference
from lwonto_store.owl.triple_mapping.contents import Header, read_contents
from tests import random_axioms
from tests.files.samples import EX, canonical, read
from tests.files.test_owl_syntaxes import _has_no_widest_filler, _is_written_unchanged

SYNTAXES = ["functional", "owlxml", "manchester"]
ROUNDS = int(os.environ.get("LWONTO_FUZZ_ROUNDS", "150"))
EVERY_AXIOM = Path(__file__).with_name("every_axiom.ofn").read_text()
RULE = """DLSafeRule(Body(ClassAtom(:A Variable(:x)) DataPropertyAtom(:d Variable(:x) Variable(:v))
    BuiltInAtom(:f1 Variable(:v) "1")) Head(SameIndividualAtom(Variable(:x) :i)))"""
PLAIN = r"""Declaration(Class(:A)) Declaration(AnnotationProperty(<http://example.org/n>))
    AnnotationAssertion(:n :A "a \"b\" \\ c\d") AnnotationAssertion(:n :A "\\") AnnotationAssertion(:n :A "é"@FR)
    AnnotationAssertion(Annotation(:n "x) "^^xsd:string) Annotation(:m <a:b>) :n :A "1"^^xsd:int) # SubClassOf(:X :Y)
    AnnotationAssertion(:n :A "two
    lines") AnnotationAssertion(:n :A "a@en"^^rdf:PlainLiteral) AnnotationAssertion(:n :A <relative>)
    SubClassOf(:A :B) SubClassOf(Annotation(:n "\"") :A owl:Thing) SubClassOf(:A ObjectSomeValuesFrom(:p :B))
    SubClassOf(Annotation(:n "why") :A ObjectSomeValuesFrom(:p :C)) SubClassOf(:A ObjectSomeValuesFrom(:p :B))"""
TOKEN = r'"[^"]*"|<[^<>]*>|[\w:]+|\s+|.'


def ontology(axioms):
    return f"Prefix(:=<{EX}>) Ontology(<{EX}o>\n{axioms})"


def damaged(text, chance):
    tokens = re.findall(TOKEN, text)
    for _ in range(chance.randint(1, 3)):
        at, other = chance.randrange(len(tokens)), chance.choice(tokens)
        odd = chance.choice(['"', "\\", "(", ")", "<", ">", "#", "@", "^^", ":", "_:", "?", ",", "9" * 30, "\0", "é"])
        cut = chance.randrange(len(tokens[at]) + 1)
        tokens[at] = chance.choice(["", other, f"{other} {tokens[at]}", tokens[at][:cut] + odd + tokens[at][cut:]])
    return "".join(tokens)


def axioms_of(document):
    return set(read_contents(document.ntriples).axioms)


def outcome(text, **options):
    try:
        return read(text, **options)
    except (InputError, LimitError) as error:
        return str(error)


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_damaged_file_gives_valid_triples_or_an_error_of_ours(syntax):
    source = read(EVERY_AXIOM.rstrip()[:-1] + RULE + ")")
    text, chance = write_document(source, syntax, warn=pytest.fail).decode(), random.Random(0)
    refused = 0
    for _ in range(ROUNDS):
        found = outcome(damaged(text, chance), format=syntax, lenient=chance.random() < 0.5)
        if isinstance(found, str):
            assert found.startswith("the input")
            refused += 1
        else:
            assert Document.of(found.quads()).ntriples == found.ntriples
    assert 0 < refused < ROUNDS


def test_the_fast_path_reads_what_the_whole_parser_reads(monkeypatch):
    chance = random.Random(0)
    texts = [ontology(PLAIN), *(ontology(damaged(PLAIN, chance)) for _ in range(ROUNDS))]
    fast = [outcome(text) for text in texts]
    assert b"_:fp1" in fast[0].ntriples
    monkeypatch.setattr(PlainAxioms, "read", lambda self, text, start: start)
    for text, one in zip(texts, fast, strict=True):
        other = outcome(text)
        # The triples may differ where an axiom is repeated, since each path knows only its own repeats.
        assert one == other or axioms_of(one) == axioms_of(other), text


@settings(max_examples=100)
@given(axiom=random_axioms.axioms.filter(_is_written_unchanged))
def test_any_axiom_comes_back_from_functional_and_manchester_syntax(axiom):
    axioms = [*random_axioms.DECLARATIONS, axiom]
    assume("\\u0000" not in repr(axiom))
    constructs = [construct_of(each, Inference.declared_by(axioms)) for each in axioms]
    document = read(functional_document(Header(), constructs, {}, ""))
    assert set(read_contents(document.ntriples).axioms) == set(axioms)
    if _has_no_widest_filler(axiom) and for_frames(axiom) == axiom:
        again = read(write_document(document, "manchester", warn=pytest.fail))
        assert set(axioms) <= set(read_contents(again.ntriples).axioms)


def test_the_layout_is_that_of_the_owl_api():
    source = ontology("""SubClassOf(ObjectComplementOf(:B) :A) SubClassOf(:B ObjectSomeValuesFrom(:p :A))
        SubClassOf(:B :A) AnnotationAssertion(rdfs:label :B "two\nlines") TransitiveObjectProperty(:p)""")
    rule = "#" * 28
    assert write_document(read(source), "functional").decode().partition("\n\n\n")[2] == (
        f"Ontology(<{EX}o>\n\nDeclaration(Class(:A))\nDeclaration(Class(:B))\nDeclaration(ObjectProperty(:p))\n\n"
        f"{rule}\n#   Object Properties\n{rule}\n\n# Object Property: :p (:p)\n\nTransitiveObjectProperty(:p)\n\n\n\n"
        f"{rule}\n#   Classes\n{rule}\n\n# Class: :B (two\n# lines)\n\n"
        'AnnotationAssertion(rdfs:label :B "two\nlines")\nSubClassOf(:B :A)\n'
        "SubClassOf(:B ObjectSomeValuesFrom(:p :A))\n\n\nSubClassOf(ObjectComplementOf(:B) :A)\n)"
    )


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_an_annotation_of_the_ontologys_annotation_is_kept(syntax):
    source = read(ontology('Annotation(Annotation(:by "me") rdfs:label "outer")'))
    assert b'"me"' in source.ntriples
    assert canonical(read(write_document(source, syntax, warn=pytest.fail))) == canonical(source)


def test_manchester_syntax_tells_of_the_annotations_of_a_rule():
    source = read(ontology(RULE.replace("Body", 'Annotation(rdfs:label "mine") Body')))
    with pytest.warns(UserWarning, match='(?s)annotations of 1 of the rules.*"mine"'):
        assert b"swrl#BuiltinAtom" in read(write_document(source, "manchester")).ntriples


@pytest.mark.parametrize("syntax", ["functional", "manchester", "obo"])
def test_a_character_that_could_not_be_read_back_is_refused(syntax):
    with pytest.raises(InputError, match="U.0000"):
        write_document(read(r'<a:a> <a:b> "\u0000" .'), syntax)


def test_a_name_may_have_an_empty_local_part():
    text = 'Prefix: max: <a:n> Ontology: <a:o> Annotations: max: "X" AnnotationProperty: max:'
    assert b'<a:o> <a:n> "X" .' in read(text).ntriples


@pytest.mark.parametrize(
    "text",
    [
        ontology(f"SubClassOf(:A {'ObjectComplementOf(' * 450}:B{')' * 450})"),
        f"Ontology: <a:o> Class: A SubClassOf: {'not (' * 450}B{')' * 450}",
    ],
    ids=["functional", "manchester"],
)
def test_nesting_is_read_up_to_the_limit(text):
    assert read(text).ntriples.count(b"#complementOf") == 450
    with pytest.raises(LimitError, match="--max-depth"):
        read(text, max_depth=400)


def test_a_long_prefix_cannot_multiply_a_file_without_bound():
    text = f"Prefix(:=<a:{'x' * 50_000}>) Ontology({'SubClassOf(:A :B) ' * 2000})"
    with pytest.raises(LimitError, match="--max-entity-bytes"):
        read(text, max_entity_bytes=1000)


@pytest.mark.parametrize(
    ("axiom", "message"),
    [
        ("SubClasOf(:A :B)", "OWL 2 has no SubClasOf; did you mean SubClassOf"),
        ('SubClassOf(:A "B")', 'SubClassOf takes a class, but has the literal "B"'),
        ("SubClassOf(:A DataComplementOf(:B))", "takes a class, but has DataComplementOf"),
        ("EquivalentClasses(:A)", "takes at least 2, and has 1"),
        ("ClassAssertion(:A Variable(:x))", "takes an individual, but has Variable"),
        ("ObjectUnionOf(:A :B)", "expected an axiom"),
        ('AnnotationAssertion(:n :A "x)', "a string starts here and never ends"),
        (") SubClassOf(:A :B", "expected nothing after the bracket that closes the ontology"),
    ],
)
def test_a_fault_of_functional_syntax_is_named_with_its_line(axiom, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        read(ontology(axiom))


@pytest.mark.parametrize("after", ['"', "text", "<more/>"])
def test_text_after_the_root_of_xml_is_named(after):
    with pytest.raises(InputError, match="text after the end of the root element"):
        read(f'<Ontology xmlns="http://www.w3.org/2002/07/owl#"></Ontology>{after}')


@pytest.mark.parametrize("text", ["@prefix a: <a:> . a:a a:b a:c .", "<a:a> <a:b> <a:c>, <a:d> .", "<a> <a:b> 1 ."])
def test_turtle_is_no_ntriples(text):
    with pytest.raises(InputError, match="not valid N-Triples"):
        read(text, format="ntriples")


def test_a_catalog_comes_before_the_next_and_only_missing_imports_stay(tmp_path):
    files = {
        "catalog-v001.xml": '<catalog><nextCatalog catalog="next.xml"/>'
        '<rewriteURI uriStartString="a:" rewritePrefix="new-"/></catalog>',
        "next.xml": '<catalog><uri name="a:i" uri="old-i"/></catalog>',
        "main.ofn": "Ontology(<a:main> Import(<a:i>))",
        "new-i": "Ontology(<a:i> Import(<b:absent>) Declaration(Class(<a:New>)))",
        "old-i": "Ontology(<a:i> Declaration(Class(<a:Old>)))",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    merged = read_document(tmp_path / "main.ofn", ReadOptions(imports=True)).ntriples
    assert b"<a:New>" in merged and b"<a:Old>" not in merged
    assert re.findall(rb"(\S+) \S+#imports> (\S+)", merged) == [(b"<a:main>", b"<b:absent>")]
