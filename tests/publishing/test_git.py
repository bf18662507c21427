"""The drivers for git: each syntax in this process, and whole merges through real git."""

import bz2
import gzip
import lzma
import shlex
import shutil
import sys

import pytest

from lwonto_store import Ontology
from lwonto_store.namespaces import RDF
from lwonto_store.publishing.git.merge_driver import MergeDriver
from tests.conformance import merges
from tests.conformance.merges import Repository

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")

ZOO = b"""@prefix : <http://purl.obolibrary.org/obo/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<http://purl.obolibrary.org/obo/zoo.owl> a owl:Ontology .

# Birds come first.
:ZOO_1 a owl:Class ;
    rdfs:label "bird" .

:ZOO_2 a owl:Class ;
    rdfs:label "mammal" .

:ZOO_3 a owl:Class ;
    rdfs:subClassOf :ZOO_2 .
"""
OWL = b'\n:ZOO_4 a owl:Class ;\n    rdfs:label "owl" ;\n    rdfs:subClassOf :ZOO_1 .\n'
HEN = b'\n:ZOO_5 a owl:Class ;\n    rdfs:label "hen" ;\n    rdfs:subClassOf :ZOO_1 .\n'
FUNCTIONAL_DEFINITION = b'Prefix(:=<urn:z#>)\nOntology(<urn:z>\nAnnotationAssertion(%b :definition :A "A thing.")\n)\n'
SYNTAXES = ("turtle", "rdfxml", "ntriples", "jsonld", "owlxml", "functional", "manchester", "obo")


def axioms(content):
    return set(Ontology.read(content).axioms)


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_terms_added_at_one_place_are_merged_as_text_in_every_syntax(syntax):
    *texts, both = (Ontology.read(ZOO + more).serialize(syntax).encode() for more in (b"", OWL, HEN, OWL + HEN))
    content, is_clean, messages = MergeDriver("zoo").merge(texts)
    assert (is_clean, messages[0]) == (True, "merged by its axioms, with its formatting kept")
    assert axioms(content) == axioms(both)


def test_two_additions_to_one_statement_are_merged_by_words():
    ours, theirs = (ZOO.replace(b'"bird" .', b'"bird" ;\n    %b .' % more) for more in (b':a "x"', b':b "y"'))
    merged = MergeDriver("zoo.ttl").merge([ZOO, ours, theirs])
    assert merged.content == ZOO.replace(b'"bird" .', b'"bird" ;\n    :a "x" ;\n    :b "y" .')


@pytest.mark.parametrize(
    "form",
    [
        lambda text: text.replace(b"\n", b"\r\n"),
        lambda text: text.replace(b"\n", b"\r"),
        lambda text: gzip.compress(text, 6, mtime=0),
        bz2.compress,
        lzma.compress,
        lambda text: text.decode().encode("utf-32"),
        lambda text: text.decode().encode("utf-16-be"),
    ],
)
def test_line_ends_encoding_and_compression_are_kept(form):
    merged = MergeDriver("zoo.ttl").merge([form(ZOO + more) for more in (b"", OWL, HEN)])
    assert merged.content == form(ZOO + OWL + HEN)


@pytest.mark.parametrize(
    "form",
    [
        lambda text: text.replace(b"\n", b"\r\n"),
        gzip.compress,
        lambda text: text.decode().encode("utf-16"),
        bytes.strip,
    ],
)
def test_how_one_side_saved_the_file_is_merged_like_an_edit(form):
    merged = MergeDriver("zoo.ttl").merge([ZOO, ZOO + b"# Ours\n" + OWL, form(ZOO + HEN)])
    unpacked = gzip.decompress if form is gzip.compress else bytes
    assert unpacked(merged.content) == unpacked(form(ZOO + b"# Ours\n" + OWL + HEN))


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_a_term_that_both_sides_added_is_there_once(syntax):
    hen = HEN.replace(b"ZOO_5", b"ZOO_0")
    *texts, both = (Ontology.read(ZOO + more).serialize(syntax).encode() for more in (b"", OWL, hen + OWL, hen + OWL))
    content, _, messages = MergeDriver("zoo").merge(texts)
    assert sorted(content.splitlines()) == sorted(both.splitlines())
    assert "formatting kept" in messages[0]


def test_a_stanza_that_both_sides_added_in_different_places_has_what_either_says():
    one, other, new = (b"\n[Term]\nid: Z:%d\nname: n%d\n" % (n, n) for n in range(3))
    texts = [one + other, new + b"is_a: Z:0\n" + one + other, one + other + new + b"is_a: Z:1\n"]
    merged = MergeDriver("z.obo").merge([b"format-version: 1.2\n" + text for text in texts])
    assert merged.content == b"format-version: 1.2\n" + new + b"is_a: Z:0\nis_a: Z:1\n" + one + other


def obo(*stanzas):
    """Each stanza is a number and the lines after its id."""
    return b"format-version: 1.2\nontology: z\n" + b"".join(b"\n[Term]\nid: Z:%b\n" % each for each in stanzas)


@pytest.mark.parametrize("parent", [b"Z:1", b"OTHER:1"])
def test_the_name_after_an_identifier_goes_with_its_clause(parent):
    old, new = (obo(b"1\nname: " + name, b"2\nis_a: %b ! %b" % (parent, name)) for name in (b"old", b"new"))
    assert MergeDriver("z.obo").merge([old, new, obo(b"1\nname: old", b"2")])[:2] == (obo(b"1\nname: new", b"2"), True)


@pytest.mark.parametrize(("old", "new"), [(b"", b" ! Ask Ann."), (b" ! two", b" ! two?"), (b" ! Ask Ann.", b"")])
def test_a_note_after_an_identifier_follows_its_stanza(old, new):
    clause, rest = b"1\nis_a: Z:2", [b"2\nname: two", b"3\nis_a: Z:2", b"4"]
    texts = [obo(clause + old, *rest), obo(clause + new, *rest), obo(*rest, clause + old + b"\nname: one")]
    assert MergeDriver("z.obo").merge(texts)[:2] == (obo(*rest, clause + new + b"\nname: one"), True)


@pytest.mark.parametrize(
    ("text", "reference", "between"),
    [
        (obo(b'1\ndef: "A thing." [%b]'), b"Z:%c", b", "),
        (FUNCTIONAL_DEFINITION, b'Annotation(:source "%c")', b" "),
        (FUNCTIONAL_DEFINITION, b'Annotation(:source "%c")', b"\n"),
    ],
    ids=["obo", "functional", "functional on several lines"],
)
def test_a_reference_that_both_sides_add_to_a_definition_is_there_once(text, reference, between):
    texts = [text % between.join(reference % digit for digit in digits) for digits in (b"56", b"567", b"756")]
    content, is_clean, _ = MergeDriver("z").merge(texts)
    assert is_clean
    assert content in texts[1:]


def test_namespaces_that_both_sides_add_to_one_tag_are_kept_although_unused():
    def text(*names):
        added = "".join(f' xmlns:{name}="urn:{name}#"' for name in names)
        return f'<rdf:RDF xmlns:rdf="{RDF}"{added}>\n<rdf:Property rdf:about="urn:p"/>\n</rdf:RDF>\n'.encode()

    assert MergeDriver("z.rdf").merge([text(), text("u"), text("v")])[:2] == (text("u", "v"), True)


def test_two_new_names_after_an_identifier_are_not_joined():
    texts = [obo(b"1\nis_a: OTHER:1 ! " + rest) for rest in (b"old one", b"new one", b"newer one\nxref: A:1")]
    content, is_clean, _ = MergeDriver("z.obo").merge(texts)
    assert (is_clean, content.count(b"!"), b"xref" in content) == (True, 1, True)


def test_bytes_that_are_not_utf8_are_told_apart_and_stay_as_they_are():
    one, other = (b'\nsynonym: "%b" EXACT []' % each for each in (b"\xe8", b"\xe9"))
    content, is_clean, messages = MergeDriver("z.obo").merge([obo(b"1" + each) for each in (b"", one, other)])
    assert (content, is_clean) == (obo(b"1" + one + other), True)
    assert "is not UTF-8" in messages[1]
    assert not MergeDriver("z.obo").merge([obo(b"1\nname: caf%c" % each) for each in b"\xe8\xe9\xea"]).is_clean


@pytest.mark.parametrize("edited", [b"1\nname: caf\xe8", b"1\nname: caf\xe9\ninstance_of: Z:2"])
def test_an_edit_that_no_axiom_shows_is_not_lost_when_its_stanza_moves(edited):
    old, rest = b"1\nname: caf\xe9", [b"%d\nname: n" % n for n in range(2, 6)]
    content = MergeDriver("z.obo").merge([obo(old, *rest), obo(edited, *rest), obo(*rest, old + b"\nxref: A:1")])[0]
    assert edited in content
    assert b"xref: A:1" in content


def test_an_indented_axiom_that_both_sides_added_is_there_once():
    def text(names):
        axioms = "".join(f"  SubClassOf(:{each} :Top) # {each}\n" for each in names)
        return f"Prefix(:=<urn:>)\nOntology(\n{axioms})\n".encode()

    content = MergeDriver("z.ofn").merge(list(map(text, ("ABC", "DABC", "ABCDE")))).content
    assert sorted(content.splitlines()) == sorted(text("ABCDE").splitlines())


@pytest.mark.parametrize("comment", ["Check this.", "https://example.org/tracker/12"])
def test_a_file_is_not_written_anew_if_a_new_comment_would_be_lost(comment):
    theirs = Ontology.read(ZOO + HEN).serialize("rdfxml").encode()
    _, is_clean, messages = MergeDriver("zoo.owl").merge([ZOO, ZOO + f"# {comment}\n".encode() + OWL, theirs])
    assert not is_clean
    assert f"the new comment '{comment}' would be lost" in messages[0]


def test_both_sides_of_a_damaged_archive_are_left_between_markers():
    ancestor, ours, theirs = (gzip.compress(ZOO + more) for more in (b"", OWL, HEN))
    content, is_clean, _ = MergeDriver("zoo.ttl.gz").merge([ancestor, ours, theirs[:-20]])
    assert (content, is_clean) == (b"<<<<<<< ours\n%b\n=======\n%b\n>>>>>>> theirs\n" % (ours, theirs[:-20]), False)


def test_each_hunk_is_resolved_in_its_own_way():
    """One side respelled an axiom that the other removed, and both added a term somewhere else."""
    axiom = b":ZOO_1 owl:disjointWith :ZOO_2 .\n"
    start, mark, end = ZOO.partition(b"# Birds")
    base, ours = start + axiom + mark + end, start + b":ZOO_2 owl:disjointWith :ZOO_1 .\n" + mark + end + OWL
    assert MergeDriver("zoo.ttl").merge([base, ours, ZOO + HEN]).content == ZOO + OWL + HEN


@pytest.mark.parametrize("clause", [b'synonym: "x" EXACT []\n', b"is_a: OTHER:1\n"])
@pytest.mark.parametrize(("before", "ours", "theirs", "merged"), [("10", "00", "11", "01"), ("11", "01", "10", "00")])
def test_the_declarations_that_obo_implies_follow_their_uses(clause, before, ours, theirs, merged):
    def text(uses):
        stanzas = b"format-version: 1.2\nontology: z\n\n[Term]\nid: Z:1\nname: a\n%b\n[Term]\nid: Z:2\nname: b\n%b"
        return stanzas % tuple(clause if use == "1" else b"" for use in uses)

    assert MergeDriver("z.obo").merge(list(map(text, (before, ours, theirs))))[:2] == (text(merged), True)


def test_a_preferred_label_is_merged_as_text():
    ours, theirs = ZOO.replace(b'"bird"', b'"fowl"') + OWL, ZOO.replace(b'"bird"', b'"avian"') + HEN
    merged = MergeDriver("zoo.ttl", prefer="theirs").merge([ZOO, ours, theirs])
    assert merged.content == ZOO.replace(b'"bird"', b'"avian"') + OWL + HEN


def test_a_file_is_written_anew_in_the_syntax_that_one_side_chose():
    theirs = Ontology.read(ZOO + HEN).serialize("functional").encode()
    content, is_clean, messages = MergeDriver("zoo.owl").merge([ZOO, ZOO + OWL, theirs])
    assert is_clean
    assert "written anew" in messages[0]
    assert b"SubClassOf(" in content
    assert axioms(content) == axioms(ZOO + OWL + HEN)


def test_a_file_is_not_written_anew_if_its_graph_would_lose_its_name():
    as_quads = Ontology.read(ZOO + HEN).serialize("ntriples").encode().replace(b" .\n", b" <urn:graph> .\n")
    _, is_clean, messages = MergeDriver("zoo.nq").merge([ZOO, ZOO + OWL, as_quads])
    assert not is_clean
    assert "cannot be written anew" in messages[0]


def test_a_file_that_cannot_be_read_is_left_to_git():
    merged = MergeDriver("zoo.ttl").merge([ZOO, b"# Ours\n" + ZOO, ZOO + b"no Turtle"])
    assert merged[:2] == (b"# Ours\n" + ZOO + b"no Turtle", True)
    assert "theirs of zoo.ttl" in merged.messages[0]
    assert not MergeDriver("zoo.ttl").merge([ZOO, ZOO + OWL, ZOO + b"no Turtle"]).is_clean


@pytest.mark.parametrize("syntax", ["turtle", "functional", "rdfxml"])
def test_an_invalid_iri_stops_nothing_and_stays_as_it_was_written(syntax):
    start = ZOO + b":ZOO_1 rdfs:seeAlso <http://example.org/a-b> .\n"
    texts = [Ontology.read(start + more).serialize(syntax).encode().replace(b"a-b", b"a b") for more in (b"", OWL, HEN)]
    content, is_clean, messages = MergeDriver("zoo").merge(texts)
    assert is_clean
    assert all(word in content for word in (b"/a b", b"ZOO_4", b"ZOO_5"))
    assert "is not a valid IRI" in messages[1]


def test_a_file_that_both_branches_added_is_merged():
    merged = MergeDriver("zoo.ttl").merge([b"", ZOO + OWL, ZOO + HEN])
    assert merged.is_clean
    assert axioms(merged.content) == axioms(ZOO + OWL + HEN)


@pytest.fixture
def repository(tmp_path):
    return Repository(tmp_path)


def test_git_stops_where_a_clean_merge_of_the_text_empties_a_class(repository):
    name = "-my 'zoo' $HOME.ttl"
    ours = ZOO.replace(b'"bird" .', b'"bird" ; owl:disjointWith :ZOO_2 .')
    repository.install()
    repository.branch(name, ZOO, ours, ZOO + b":ZOO_3 rdfs:subClassOf :ZOO_1 .\n")
    done = repository.merge()
    assert done.returncode == 1
    assert f"lwonto: {name}: the merge has 1 conflict" in done.stderr
    assert "to decide: which of these axioms" in done.stderr
    assert len(repository.git("ls-files", "--unmerged").stdout.splitlines()) == 3
    assert (repository.folder / name).read_bytes() == ours + b":ZOO_3 rdfs:subClassOf :ZOO_1 .\n"
    assert "ZOO:3 SubClassOf ZOO:1" in repository.git("diff", "main...theirs").stdout


def test_a_conflict_has_markers_and_a_setting_settles_it(repository):
    repository.install()
    repository.branch("zoo.ttl", ZOO, ZOO.replace(b'"bird"', b'"fowl"'), ZOO.replace(b'"bird"', b'"avian"'))
    assert repository.merge().returncode == 1
    assert b'"fowl" .\n=======\n    rdfs:label "avian"' in (repository.folder / "zoo.ttl").read_bytes()
    repository.git("merge", "--abort")
    assert repository.merge("-c", "lwonto.prefer=theirs").returncode == 0
    assert (repository.folder / "zoo.ttl").read_bytes() == ZOO.replace(b'"bird"', b'"avian"')


FOWL, AVIAN = (ZOO.replace(b'"bird"', label) for label in (b'"fowl"', b'"avian"'))
PACKINGS = {"zoo.ttl": bytes, "zoo.ttl.gz": lambda text: gzip.compress(text, mtime=0)}


def install_as_in_0_2(repository):
    (repository.folder / ".gitattributes").write_text("zoo.* merge=lwonto diff=lwonto\n")
    driver = f"{shlex.quote(sys.executable)} -P -m lwonto_store git merge-driver --marker-size=%L --path=%P %O %A %B"
    repository.git("config", "merge.lwonto.driver", driver)


def run_in_place_of_python(repository, command):
    driver = repository.git("config", "merge.lwonto.driver").stdout.rstrip()
    repository.git("config", "merge.lwonto.driver", driver.replace(shlex.quote(sys.executable), command))


@pytest.mark.parametrize("name", PACKINGS)
@pytest.mark.parametrize("python", ["/moved/python", "sh -c 'kill -9 $$'", "false"])
def test_a_driver_that_fails_leaves_both_sides_with_markers(repository, python, name):
    ancestor, ours, theirs = map(PACKINGS[name], (ZOO, FOWL, AVIAN))
    repository.install(name)
    run_in_place_of_python(repository, python)
    repository.branch(name, ancestor, ours, theirs)
    assert repository.merge().returncode == 1
    left = (repository.folder / name).read_bytes()
    parts = (ours, theirs) if name.endswith(".gz") else (b'"fowl"', b'"avian"')
    assert all(part in left for part in (b"<<<<<<< ours", *parts))
    assert repository.git("status", "--short").stdout == f"UU {name}\n"


def test_a_driver_that_fails_does_not_pass_a_merge_unchecked(repository):
    repository.install()
    run_in_place_of_python(repository, "/moved/python")
    repository.branch("zoo.ttl", ZOO, FOWL, ZOO + HEN)
    done = repository.merge()
    assert (done.returncode, (repository.folder / "zoo.ttl").read_bytes()) == (1, FOWL + HEN)
    assert "run 'lwonto git install'" in done.stderr


def test_an_earlier_installation_merges_and_survives_a_crash(repository):
    install_as_in_0_2(repository)
    repository.branch("zoo.ttl", ZOO, ZOO + OWL, ZOO + HEN)
    crashing = "import lwonto_store.cli.main as cli, lwonto_store.publishing.git.merge_driver as driver, os;"
    crashing += "driver.MergeDriver.merge = lambda *_: os.kill(os.getpid(), 9); cli.main()"
    command = f"{shlex.quote(sys.executable)} -c {shlex.quote(crashing)} git merge-driver --path=%P %O %A %B || exit 1"
    assert repository.merge("-c", f"merge.lwonto.driver={command}").returncode == 1
    assert all(part in (repository.folder / "zoo.ttl").read_bytes() for part in (b"<<<<<<<", b'"owl"', b'"hen"'))
    repository.git("merge", "--abort")
    assert repository.merge().returncode == 0
    assert (repository.folder / "zoo.ttl").read_bytes() == ZOO + OWL + HEN


def settle_in_opposite_ways(repository, name):
    """Each branch merges the other and keeps its own label, so the two have two common ancestors."""
    ancestor, ours, theirs = map(PACKINGS[name], (ZOO, FOWL, AVIAN))
    repository.branch(name, ancestor, ours, theirs)
    repository.git("tag", "ours")
    for branch, other in (("main", "theirs"), ("theirs", "ours")):
        repository.git("switch", "-q", branch)
        repository.git("merge", "-q", "--no-edit", "--strategy=ours", other)
    repository.git("switch", "-q", "main")


@pytest.mark.parametrize("name", PACKINGS)
@pytest.mark.parametrize("install", [lambda repository: repository.install("zoo.*"), install_as_in_0_2])
def test_a_conflict_that_two_branches_settled_in_opposite_ways_is_one_again(repository, install, name):
    install(repository)
    settle_in_opposite_ways(repository, name)
    assert repository.merge().returncode == 1
    left = (repository.folder / name).read_bytes()
    assert b'"fowl" .\n=======\n    rdfs:label "avian"' in (gzip.decompress(left) if name.endswith(".gz") else left)


@pytest.mark.parametrize("side", ["ours", "theirs"])
def test_a_preference_does_not_settle_a_conflict_between_ancestors(repository, side):
    repository.install()
    settle_in_opposite_ways(repository, "zoo.ttl")
    assert repository.merge("-c", f"lwonto.prefer={side}").returncode == 1


def test_the_advice_to_follow_imports_can_be_followed(repository):
    start = ZOO + b"<http://purl.obolibrary.org/obo/zoo.owl> owl:imports <urn:upper> .\n"
    upper = ZOO.partition(b"<http://purl.obolibrary.org/obo/zoo.owl>")[0] + b"<urn:upper> a owl:Ontology .\n"
    repository.install()
    repository.commit("upper.ttl", upper + b":UP_1 a owl:Class ; owl:disjointWith :UP_2 .\n")
    repository.branch("zoo.ttl", start, *(start + b":ZOO_1 rdfs:subClassOf :UP_%d .\n" % n for n in (1, 2)))
    assert "(use 'git config lwonto.imports true')" in repository.merge().stderr
    repository.git("reset", "-q", "--hard", "HEAD^")
    assert "it is empty in the merge" in repository.merge("-c", "lwonto.imports=true").stderr
    repository.git("merge", "--abort")
    repository.install("--imports")
    assert "it is empty in the merge" in repository.merge().stderr
    repository.git("merge", "--abort")
    repository.commit("upper.ttl", upper + b":UP_1 a owl:Class .\n")
    assert repository.merge().stderr == "lwonto: zoo.ttl: merged by its axioms, with its formatting kept\n"
    assert b"UP_1 a owl:Class" not in (repository.folder / "zoo.ttl").read_bytes()


def test_git_diff_takes_new_and_broken_files(repository):
    repository.install()
    repository.commit("zoo.ttl", ZOO)
    assert "ZOO:3 SubClassOf ZOO:2" in repository.git("show", "--ext-diff").stdout
    (repository.folder / "zoo.ttl").write_bytes(ZOO + b"no Turtle\n")
    assert "\n+no Turtle\n" in repository.git("diff").stdout


def test_installing_keeps_what_was_set_and_can_be_repeated(repository):
    attributes = repository.folder / ".gitattributes"
    attributes.write_text("big.owl merge=lfs")
    (repository.folder / "pom.xml").write_text("<project/>")
    repository.commit("my [zoo].xml", Ontology.read(ZOO).serialize("rdfxml").encode())
    repository.install()
    once = attributes.read_text()
    repository.install()
    assert attributes.read_text() == once
    drivers = repository.git("check-attr", "merge", "a/b.obo", "my [zoo].xml", "pom.xml", "big.owl").stdout
    assert [line.split()[-1] for line in drivers.splitlines()] == ["lwonto", "lwonto", "unspecified", "lfs"]


def test_a_real_merge_of_ro_keeps_its_formatting(corpus, tmp_path):
    assert merges.through_git(merges.cases()["0217d9ba"], tmp_path)[:2] == (merges.KEPT, True)
