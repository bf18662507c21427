"""What can be done with ontologies: fragments, edits, merges, questions, diffs, drawings and alignments."""
