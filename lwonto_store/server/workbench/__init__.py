"""The workbench: static files that use only the public routes. `pages` serves them, and `demo` fills a store."""
