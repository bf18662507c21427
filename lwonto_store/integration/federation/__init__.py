"""Several sources that answer as one graph. Start at `federation.py`."""
