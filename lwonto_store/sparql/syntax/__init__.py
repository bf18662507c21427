"""The text of SPARQL: its tokens, its clauses, its prefixes, and whether it parses."""
