"""Answers over data: an ontology is folded into a SPARQL query, which then runs where the data is."""
