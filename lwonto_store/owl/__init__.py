"""Triples to constraints with a report, and back; constraints as text."""
