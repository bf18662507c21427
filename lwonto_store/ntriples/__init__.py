"""Triples as N-Triples text, the form in which they pass between layers. Nothing here knows what a triple means."""
