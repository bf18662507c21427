"""Right answers from Virtuoso 7, which misjudges many queries and keeps literals in its own way."""
