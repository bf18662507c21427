"""Mappings, data against constraints, mediated schemas and other stores."""
