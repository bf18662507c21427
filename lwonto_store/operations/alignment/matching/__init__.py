"""`match`: proposes the cells between two ontologies, from their names, cross-references and structure."""
