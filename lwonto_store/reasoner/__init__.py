"""`Reasoner`, which puts tasks to the layer that the user chose, here or on another server."""
