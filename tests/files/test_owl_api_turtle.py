"""Turtle as the OWL API saves an ontology whose IRI has a fragment."""

import pytest

from lwonto_store.errors import InputError
from lwonto_store.files.read import read_document

HEAD = b"@prefix : <urn:unnamed:ontology#ont1#> .\n"


def test_a_prefix_that_is_no_iri_is_harmless_until_it_is_used():
    assert read_document(HEAD + b"<urn:a> <urn:b> <urn:c> .").ntriples == b"<urn:a> <urn:b> <urn:c> .\n"
    with pytest.raises(InputError, match="line 1.*not a valid IRI"):
        read_document(HEAD + b"<urn:a> <urn:b> :c .")
