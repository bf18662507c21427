"""What holds in the data of a source: its constraints as an ontology, and its description in VoID."""
