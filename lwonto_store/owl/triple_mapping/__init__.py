"""The W3C's mapping between the axioms of OWL 2 and triples, in both directions."""
