"""Real releases: gist's move to version 12, and a building in Brick."""

import csv

import pytest

from lwonto_store import Alignment, Ontology, Validation, impact, migrate
from lwonto_store.ntriples.lines import decoded
from tests.peers import files

GIST_11, GIST_12 = "https://ontologies.semanticarts.com/gist/", "https://w3id.org/semanticarts/ns/ontology/gist/"
DATA = "https://data.ex.com/data/"


@pytest.fixture(scope="module")
def gist(unpacked):
    folder = unpacked("gist")
    with open(folder / "replacements-v12.tsv") as file:
        table = list(csv.DictReader(file, delimiter="\t"))
    return folder, Ontology.read(folder / "v11.1.0.ttl"), Ontology.read(folder / "v12.0.0.ttl"), table


def as_in_the_table(rows):
    return {f"<{DATA}_object> <{GIST_12}{row['new']}> <{DATA}_subject> ." for row in rows if row["as"] == "inverse"}


def every_term_of(table):
    return "\n".join(f"<{GIST_11}{row['old']}>" for row in table).encode()


def test_the_diff_of_gist_12_has_the_move_on_one_line(gist):
    _, old, new, _ = gist
    diff = old.diff(new)
    assert [(each["from"], each["to"]) for each in diff.moved] == [(GIST_11, GIST_12)]
    assert len(diff.terms_removed) == 31 and diff.bump == "major"
    assert diff.to_text().count(f"<{GIST_11}> -> <{GIST_12}> '256 terms'") == 1


def test_16_of_the_19_inverses_of_gist_follow_from_its_axioms(gist):
    folder, old, new, table = gist
    migrated = migrate(folder / "data-v11.ttl", old, new)
    replaced = {line for line in decoded(migrated.document().ntriples) if GIST_12 in line}
    assert len(as_in_the_table(table)) == 19 and len(replaced) == 16 and replaced < as_in_the_table(table)
    assert not migrated and len(migrated.undecided) == 3


def test_the_rest_of_the_table_of_gist_needs_a_decision_which_the_table_gives(gist):
    folder, old, new, table = gist
    undecided = {each.term.removeprefix(GIST_11): each for each in migrate(every_term_of(table), old, new).undecided}
    inverses = {"isDirectSubTaskOf", "isSubTaskOf", "hasDirectSubCategory"}
    assert undecided.keys() == inverses | {row["old"] for row in table if row["as"] == "same"}
    assert GIST_12 + "Task" in undecided["TaskExecution"].suggestions
    decisions = Alignment.read(folder / "replacements-v12.tsv")
    terms = migrate(every_term_of(table), old, new, map=decisions)
    assert terms and str(terms).split() == [f"<{GIST_12}{row['new']}>" for row in table]
    data = migrate(folder / "data-v11.ttl", old, new, map=decisions)
    assert data and set(decoded(data.document().ntriples)) == as_in_the_table(table)


def test_soda_hall_has_no_obsolete_term_with_a_replacement_once_it_is_migrated(corpus):
    files.require(files.BRICK)
    old, new = (Ontology.read(files.BRICK / f"{version}.ttl") for version in ("1.2", "1.4"))
    building = corpus.parent / "cases" / "soda-hall.ttl.gz"

    def replaceable(use):
        return [each for each in impact(old, new, use).uses[0].findings if each.kind == "obsolete" and each.successor]

    assert len(replaceable(building)) == 5
    assert "brick:Room is obsolete, and its successor is rec:Room" in Validation(new, building).warnings
    migrated = migrate(building, old, new)
    assert migrated and not replaceable(migrated.document())
