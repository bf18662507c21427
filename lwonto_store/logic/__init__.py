"""Constraints, their graph, entailment and the operations. Pure: no RDF and no I/O."""
