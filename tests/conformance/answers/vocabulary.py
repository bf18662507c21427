"""The few terms that random ontologies, data and queries share, as Turtle and SPARQL write them."""

EX = "http://example.org/"
PREFIXES = {
    "": EX,
    "owl": "http://www.w3.org/2002/07/owl#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
PROLOGUE = "".join(f"PREFIX {prefix}: <{iri}>\n" for prefix, iri in PREFIXES.items())

CLASSES, PROPERTIES, DATA_PROPERTIES, INDIVIDUALS = (
    [f":{name}" for name in names] for names in ("ABCDE", "pqr", "vw", "abcde")
)
BLANK_NODES = ["_:f", "_:g"]
UNDECLARED_PROPERTY, UNDECLARED_DATA_PROPERTY = ":u", ":amount"
"""No ontology mentions these. The first has both nodes and literals as values."""

LITERALS = {
    "1": "one",
    "1.0": "one",
    '"01"^^xsd:integer': "one",
    "2": "two",
    "2.0": "two",
    "5": "five",
    "0.5": "half",
    "2.5e0": "a double",
    '"k"': "k",
    '"k"^^xsd:string': "k",
    '"k"@en': "k in English",
    '"1"': "a digit",
    "true": "true",
    '"2020-02-29"^^xsd:date': "a day",
}
"""Each literal, with a name for its value."""
NUMBERS = ["1", "1", "1.0", "2", "2.0", "5", "5", "0.5"]
DATA_RANGES = {
    "1": {"one"},
    "2.0": {"two"},
    '"k"': {"k"},
    "xsd:integer": {"one", "two", "five"},
    "xsd:string": {"k", "a digit"},
    "[ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 2 ] ) ]": {
        "two",
        "five",
    },
}
"""The values that OWL 2 puts in each range. A literal stands for the range that holds its value alone."""
