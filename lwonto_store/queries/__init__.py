"""SPARQL as text and as a tree: its tokens, its algebra, one parser and one printer. Nothing here runs a query."""
