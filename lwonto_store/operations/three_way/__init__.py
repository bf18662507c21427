"""The three-way merge: what two branches did to one ontology, put together axiom by axiom, and where they conflict."""
