"""Axioms as text, one a line, in the manner of Manchester syntax. The parser reads all that the printer writes."""
