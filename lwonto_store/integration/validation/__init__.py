"""Data against constraints, directly and as SHACL shapes."""
