"""The drivers by which git merges and compares ontology files, and their installation in a repository."""
