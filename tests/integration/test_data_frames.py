"""The rows of `Answering` and of `Sources` make a DataFrame whose columns have the query's names."""

import pyoxigraph as ox
import pytest

from lwonto_store import Answering, Ontology, Sources

pandas = pytest.importorskip("pandas", reason="needs pandas")

SHELVES = "SELECT ?title ?shelf { ?work lib:title ?title OPTIONAL { ?work lib:shelf ?shelf } } ORDER BY ?title"


@pytest.fixture(params=["Answering", "Sources"])
def ask(request, examples):
    catalogue = Ontology.read(examples / "sources/catalogue.ttl")
    if request.param == "Sources":
        return lambda query: Sources.read(examples / "sources/sources.toml").query(query, catalogue)
    return lambda query: Answering(catalogue).query(query, examples / "sources/library-data.ttl")


def test_the_columns_are_named_and_hold_the_terms(ask):
    answers = ask(SHELVES)
    frame = pandas.DataFrame(answers)
    assert list(frame.columns) == ["title", "shelf"]
    assert list(frame["title"]) == [row["title"] for row in answers]
    assert list(frame.iloc[0]) == [ox.Literal("Emma"), ox.Literal("A3")]


def test_an_unbound_value_is_missing_and_a_column_may_have_any_name(ask):
    frame = pandas.DataFrame(ask("SELECT ?count ?class ?1st { ?count lib:shelf ?class }"))
    assert list(frame.columns) == ["count", "class", "1st"]
    assert list(frame.isna().sum()) == [0, 0, 2]


def test_the_rows_of_a_construct_are_triples(ask):
    frame = pandas.DataFrame(ask("CONSTRUCT WHERE { ?work lib:shelf ?shelf }"))
    assert list(frame.columns) == ["subject", "predicate", "object"] and len(frame) == 2


def test_with_no_rows_the_names_come_from_the_variables(ask):
    answers = ask("SELECT ?work { ?work lib:shelf 'none' }")
    frame = pandas.DataFrame(answers, columns=answers.variables)
    assert list(frame.columns) == ["work"] and frame.empty
