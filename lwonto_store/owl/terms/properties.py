"""The properties that give a term its labels, synonyms, definition, status and successors. Each table is best first."""

from lwonto_store.namespaces import DC, DCTERMS, OBO, OBO_IN_OWL, OWL, RDF, RDFS, SKOS

LABELS = (RDFS + "label", SKOS + "prefLabel")
SYNONYMS = {
    OBO_IN_OWL + "hasExactSynonym": "exact synonym",
    SKOS + "altLabel": "synonym",
    OBO_IN_OWL + "hasNarrowSynonym": "narrow synonym",
    OBO_IN_OWL + "hasBroadSynonym": "broad synonym",
    OBO_IN_OWL + "hasRelatedSynonym": "related synonym",
}
"""Each with what curators call it."""

DEFINITIONS = (SKOS + "definition", OBO + "IAO_0000115", "http://www.w3.org/ns/prov#definition")
_DESCRIPTIONS = (DCTERMS + "description", DC + "description")
PROSE = (*DEFINITIONS, *_DESCRIPTIONS, DCTERMS + "abstract", RDFS + "comment")
"""What tells a reader the meaning of a term: its definition, or what stands in for one."""
COMMENTS = (RDFS + "comment", *DEFINITIONS, *_DESCRIPTIONS)
"""What an editor shows as a term's comment."""

_RETIRING = (
    DCTERMS + "isReplacedBy",
    "http://schema.org/supersededBy",
    "https://schema.org/supersededBy",
    "https://brickschema.org/schema/Brick#isReplacedBy",
    "https://w3id.org/semanticarts/ns/ontology/gist/isSupersededBy",
)
"""Vocabularies that use these need no other mark of an obsolete term. OBO has one, so its property is not here."""
REPLACED_BY = (OBO + "IAO_0100001", *_RETIRING)
REPLACES = (OBO_IN_OWL + "hasAlternativeId", DCTERMS + "replaces")
"""These are said of the successor, and name the term that went."""
CONSIDER = (OBO_IN_OWL + "consider",)
SUCCESSORS = (*REPLACED_BY, *CONSIDER)

DEPRECATED = OWL + "deprecated"
OBSOLETE_BY_PROPERTY = (DEPRECATED, *_RETIRING)
"""A term with one of these is obsolete: with `owl:deprecated` if that is true, and with the others in any case."""
OBSOLETE_BY_VALUE = (
    (RDF + "type", OWL + "DeprecatedClass"),
    (RDF + "type", OWL + "DeprecatedProperty"),
    (RDFS + "subClassOf", OBO_IN_OWL + "ObsoleteClass"),
)
"""So is a term with one of these properties and values."""
