"""Syntactic locality modules: the axioms of an ontology that can bear on some terms."""
