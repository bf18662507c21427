"""Files to triples and back: decoding, imports, tables, and a folder for each family of syntaxes."""
