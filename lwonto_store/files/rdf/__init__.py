"""The syntaxes of RDF: Turtle and its relatives, RDF/XML and JSON-LD."""
