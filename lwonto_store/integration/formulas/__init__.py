"""Formulas for sets of individuals and of links, and their evaluation on data. Mappings and validation share them."""
