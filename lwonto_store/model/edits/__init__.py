"""Edits as data: a list of changes in JSON, applied through the object model. The workbench's editor sends these."""
