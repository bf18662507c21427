"""The model of OWL 2, its mapping to and from triples and text, and the constraints that its axioms give."""
