"""Mappings, which define an application's terms in those of a source, and the proof that one fits its target."""
