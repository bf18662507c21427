"""Edits as data: a list of changes, in JSON, that is made through the object model. The editor speaks this."""
