"""What a publisher needs around the store: drivers for git, and pages for an ontology."""
