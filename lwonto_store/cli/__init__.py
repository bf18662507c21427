"""The lwonto command."""
