"""Answers to a SPARQL query over data, under an ontology. Start at `answerer.py`."""
