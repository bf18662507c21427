"""The rdflib Store plugin "Lwonto", through which rdflib and rdflib-endpoint answer queries with the lw: functions."""

from lwonto_store.rdflib_store.plugin import LwontoStore

__all__ = ["LwontoStore"]
