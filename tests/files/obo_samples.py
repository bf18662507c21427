"""An OBO file that uses every kind of clause, and a way to compare what two documents say."""

from lwonto_store.owl import axioms as ax
from lwonto_store.owl.expressions import Literal
from lwonto_store.owl.triple_mapping.contents import read_contents

OBO = "http://purl.obolibrary.org/obo/"

ZOO = r"""format-version: 1.2
data-version: releases/2024-01-01
date: 01:02:2024 10:30
subsetdef: core "The core" {source="vote"}
synonymtypedef: LATIN "Latin name" EXACT
default-namespace: zoo
remark: Made for the tests\!
ontology: zoo
property_value: http://purl.org/dc/terms/title "A zoo" xsd:string

[Term]
id: ZOO:1
name: animal
alt_id: ZOO:9
def: "It \"moves\".\nMostly." [book:1, http://example.org/a\:b\,c] {source="class"}
comment: Not a \{plant\}.
subset: core
synonym: "Animalia" EXACT LATIN [book:2]
synonym: "beast" RELATED []
xref: TAXON:1 "animals"
property_value: http://example.org/legs "4" xsd:integer
property_value: IAO:0000233 http://example.org/issues/1
created_by: keeper
creation_date: 2024-01-01T00:00:00Z

[Term]
id: ZOO:2
name: cat
namespace: pets
is_a: ZOO:1 {is_inferred="true"} ! animal
is_a: ZOO:4 {gci_filler="ZOO:3", gci_relation="eats"}
disjoint_from: ZOO:1 {gci_filler="ZOO:2", gci_relation="eats"} ! animal
relationship: eats ZOO:3 {all_only="true"} ! mouse
relationship: has_part ZOO:5 {cardinality="4"}
relationship: has_part ZOO:6 {minCardinality="1", maxCardinality="2"}
relationship: has_part ZOO:7 {cardinality="0"}

[Term]
id: ZOO:3
name: mouse
intersection_of: ZOO:1 ! animal
intersection_of: has_part ZOO:6
disjoint_from: ZOO:2 ! cat

[Term]
id: ZOO:4
union_of: ZOO:2 ! cat
union_of: ZOO:3 ! mouse
equivalent_to: OTHER:4

[Term]
id: ZOO:8
is_obsolete: true
replaced_by: ZOO:2
consider: ZOO:3

[Typedef]
id: eats
domain: ZOO:1 ! animal
range: ZOO:1 ! animal
holds_over_chain: has_part eats
is_cyclic: true
is_a: meets
inverse_of: eaten_by
transitive_over: has_part ! has part

[Typedef]
id: has_part
name: has part
xref: BFO:0000051
is_transitive: true
is_functional: false
equivalent_to_chain: meets meets

[Typedef]
id: note
is_metadata_tag: true

"""


def with_successors_as_iris(statements):
    """The OWL API 5.1.9 still makes a literal of the id in `replaced_by` and `consider`."""

    def mended(each):
        is_successor = isinstance(each, ax.AnnotationAssertion) and each.property.endswith(("_0100001", "#consider"))
        if is_successor and isinstance(each.value, Literal):
            return each.replace(value=OBO + each.value.text.replace(":", "_"))
        return each

    return set(map(mended, statements))


def said(document):
    """Every axiom, with its annotations, every other triple, and the header."""
    contents = read_contents(document.ntriples)
    header = contents.header
    return {*contents.axioms, *contents.other_triples, *header.annotations, *header.imports, header[:2]}
