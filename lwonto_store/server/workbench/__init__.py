"""The workbench: its static files, the index that it browses, and the demo that fills a store."""
