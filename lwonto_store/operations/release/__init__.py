"""A release: the source with its imports and what follows, in one of three variants."""
