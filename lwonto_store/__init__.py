"""An ontology algebra inside a SPARQL store."""
