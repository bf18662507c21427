"""Sources files, mapping sets and queries that are past a stated limit are refused with that limit."""

import pytest

from lwonto_store import Alignment, Answering, Ontology, Sources
from lwonto_store.errors import InputError, LimitError

SOURCE = "[sources.a]\nendpoint = 'https://a.example/sparql'\n"
TABLE = "subject_id\tpredicate_id\tobject_id\nowl:A\tskos:exactMatch\towl:B\n"
ONTOLOGY = Ontology.from_text("ex:q SubPropertyOf ex:p", {"ex": "http://example.org/"})


@pytest.mark.parametrize(
    "line",
    [
        "timeout = " + "9" * 5000,
        "terms = [-" + "1_" * 5000 + "1]",
        "terms = " + "[" * 5000,
        "terms = " + "{a = " * 5000,
        "terms = [" + "']', [" * 5000,
        "a." * 5000 + "a = 1",
        "[" + '"a" . ' * 5000 + "a]",
    ],
    ids=lambda line: line[:14],
)
def test_a_sources_file_past_a_limit_is_told_the_line(line):
    with pytest.raises(InputError, match=r"line 3: .*limit (of|is) 100"):
        Sources.read((SOURCE + line).encode())


@pytest.mark.parametrize("quotes", ['"', "'", '"""', "'''"])
def test_strings_and_comments_of_a_sources_file_are_free(quotes):
    odd = "9" * 200 + ".[{" * 200
    with pytest.raises(InputError, match="line 5: timeout is a number"):
        Sources.read(f"{SOURCE}# {odd}\nterms = [{quotes}urn:{odd}{quotes}]\ntimeout = 0".encode())


@pytest.mark.parametrize("slot", ["curie_map", "other"])
@pytest.mark.parametrize(
    "value",
    ["[" * 5000, "{a: " * 5000, "\n#" + "- " * 5000, "".join(f"\n# {' ' * n}a:" for n in range(200))],
    ids=["lists", "maps", "dashes", "indents"],
)
def test_deep_metadata_of_a_mapping_set_is_refused(slot, value):
    with pytest.raises(LimitError, match=r"line \d+: the metadata nests deeper than the limit of 100"):
        Alignment.read(f"#{slot}: {value}\n{TABLE}".encode())


def test_the_json_of_a_mapping_set_may_nest_100_deep():
    def mapping_set(depth):
        return rb'{"mapping_set_id": "\"[[\\", "other": %b}' % (b"[" * (depth - 1) + b"]" * (depth - 1))

    assert not Alignment.read(mapping_set(100)).cells
    with pytest.raises(LimitError, match="limit of 100"):
        Alignment.read(mapping_set(101))


@pytest.mark.parametrize("pattern", ["?x {} ?y", "?x ex:q|^({}) ?y", "?x ex:p [ {} ?y ]"])
def test_a_path_of_too_many_steps_is_refused(pattern):
    with pytest.raises(LimitError, match="limit of 300"):
        Answering(ONTOLOGY).rewrite(f"SELECT * {{ {pattern.format('/'.join(['ex:p'] * 301))} }}")


@pytest.mark.parametrize(
    "pattern",
    [
        f"?x ({'/'.join(['ex:p'] * 300)})+ ?y",
        f"?x ({'|'.join(['ex:p/ex:r'] * 400)})+ ?y",
    ],
    ids=["at the limit", "alternatives"],
)
def test_only_steps_in_a_row_count(pattern):
    assert "ex:q" in Answering(ONTOLOGY).rewrite(f"SELECT * {{ {pattern} }}").text


def test_an_open_class_under_many_definitions_is_refused_before_any_is_unfolded(monkeypatch):
    axioms = [f":A{n} and :p some :B{n} SubClassOf :C{n}" for n in range(1100)]
    answering = Answering(Ontology.from_text(axioms, {"": "http://example.org/"}))
    monkeypatch.delattr("lwonto_store.reasoning.answering.unfolding.Unfolding.members")
    with pytest.raises(LimitError, match="2,000 definitions"):
        answering.rewrite("SELECT * { ?x a ?c }")
