"""Named graphs, their revisions, and the cache of constraint graphs."""
