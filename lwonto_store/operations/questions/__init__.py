"""The answers to questions about an ontology, ready to be shown."""
