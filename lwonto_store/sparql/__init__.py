"""Runs a query or an update with extension functions. It knows no particular function."""
