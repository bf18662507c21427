"""The one description of a term, which reports, the workbench and published pages share."""
