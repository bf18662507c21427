"""Files to triples and back. Nothing here knows what a triple means."""
