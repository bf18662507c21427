"""What the result of an operation holds beside its constraints, and how it is written."""
