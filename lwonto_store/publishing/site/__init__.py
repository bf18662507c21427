"""An ontology's pages for readers, which `/pub` serves and `publish` writes as a static site."""
