"""A response names the options that its messages advise, so that a client need not read the sentences."""

import json

import pytest

from lwonto_store.verbs.mentions import mentions, without_advice


@pytest.mark.parametrize(
    ("message", "found", "rest"),
    [
        ("1 import not followed (use --imports); 2 ignored", [("imports", None)], "1 import not followed; 2 ignored"),
        ("bad IRI\nCorrect it, or use --lenient to mend it.", [("lenient", None)], "bad IRI\nCorrect it."),
        ("no IRI (at all); name them with --term-namespace", [("term_namespaces", None)], "no IRI (at all)"),
        ("a; --prefer ours or --prefer theirs settles it", [("prefer", "ours"), ("prefer", "theirs")], "a"),
        ("too many; pick one with --input-graph IRI", [("input_graph", None)], "too many"),
        ("'lwonto check A B --map FILE' tells which", [("map", None)], None),
        ("too slow; ask for less, or start the server with a longer --timeout", [], None),
        ("the ontology has no term a--limit; nor --such-thing", [], None),
    ],
)
def test_advice_is_found_and_can_be_left_out(message, found, rest):
    assert [(each.option, each.value) for each in mentions(message)] == found
    assert without_advice(message) == (rest or message)


def test_an_error_and_a_warning_come_with_the_options_that_they_advise(server):
    error = server.call("project", {"Accept": "application/json"}, operands=["agents"], terms=["Nobody"]).json()
    assert [(each["message"], each["option"]) for each in error["options"]] == [(error["error"], "ignore_missing")]
    noted = server.query("SELECT * { ?s a foaf:Agent }", {"Prefer": "lwonto-notes"}, ontology="agents")
    notes = json.loads(noted.text.partition("\n")[0])
    assert [each["option"] for each in notes["options"]] == ["default-graph-uri"]
