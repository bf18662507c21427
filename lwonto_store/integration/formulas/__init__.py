"""Sets of individuals and of links, as mappings define them and as validation looks for them."""
