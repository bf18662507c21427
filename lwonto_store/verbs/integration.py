"""The verbs for mappings, alignments and data."""

VERBS = ()
