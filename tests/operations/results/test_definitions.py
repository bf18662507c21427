"""A fragment defines the subsets, synonym types and tags that its annotations use."""

import re

import pytest

from lwonto_store import Ontology

TOOLS = b"""subsetdef: small "Small tools"
subsetdef: large "Large tools"
synonymtypedef: SLANG "slang" EXACT
ontology: t

[Term]
id: T:1
name: hammer
alt_id: T:9
subset: small
synonym: "persuader" EXACT SLANG []
property_value: maker "Smith" xsd:string

[Term]
id: T:2
subset: large

[Typedef]
id: maker
name: made by
is_metadata_tag: true
"""


@pytest.mark.parametrize("keep_header", [True, False])
@pytest.mark.parametrize("verb", ["module", "project", "closed"])
def test_a_fragment_in_obo_defines_what_it_uses_and_no_more(verb, keep_header):
    fragment = getattr(Ontology.read(TOOLS), verb)(["T:1"], keep_header=keep_header)
    text = fragment.serialize("obo")
    definitions = {
        'subsetdef: small "Small tools"',
        'synonymtypedef: SLANG "slang" EXACT',
        "id: maker",
        "name: made by",
    }
    assert {*definitions, "subset: small", "alt_id: T:9"} <= set(text.split("\n"))
    assert "large" not in text
    # Under another ontology's name, owl-axioms says what the bare ids stand for.
    assert all(each.endswith("#shorthand") for each in re.findall(r"Assertion\(<([^>]+)", text))
    assert len(fragment.terms) == 1
