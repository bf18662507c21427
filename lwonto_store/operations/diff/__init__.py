"""What changes from one release of an ontology to the next: in meaning, term by term, and as release notes."""

from lwonto_store.operations.diff.release_diff import Diff

__all__ = ["Diff"]
