"""The rdflib Store plugin "Lwonto", through which rdflib and rdflib-endpoint answer queries with the lw: functions."""

from .plugin import LwontoStore

__all__ = ["LwontoStore"]
