"""An ontology algebra inside a SPARQL store. The public names load on first use, so that a command starts fast."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from lwonto_store.errors import LwontoError

if TYPE_CHECKING:
    from lwonto_store.integration.answering.answering import Answering
    from lwonto_store.integration.data import Data
    from lwonto_store.integration.data.transfer import pull, push
    from lwonto_store.integration.mapping.mapping import Mapping
    from lwonto_store.integration.mediation import Mediation
    from lwonto_store.integration.probing.description import void
    from lwonto_store.integration.probing.observed import probe
    from lwonto_store.integration.sources import Sources
    from lwonto_store.integration.validation.shapes import shacl
    from lwonto_store.integration.validation.validation import Validation
    from lwonto_store.model import Model
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.alignment import Alignment
    from lwonto_store.operations.reasoner import Reasoner
    from lwonto_store.publishing.impact.impact import impact
    from lwonto_store.publishing.impact.migration import migrate
    from lwonto_store.publishing.site.static_site import publish
    from lwonto_store.sparql.ontology_store import OntologyStore

__all__ = [
    "Alignment",
    "Answering",
    "Data",
    "LwontoError",
    "Mapping",
    "Mediation",
    "Model",
    "Ontology",
    "OntologyStore",
    "Reasoner",
    "Sources",
    "Validation",
    "impact",
    "migrate",
    "probe",
    "publish",
    "pull",
    "push",
    "shacl",
    "void",
]

_MODULES = {
    "Alignment": "operations.alignment",
    "Answering": "integration.answering.answering",
    "Data": "integration.data",
    "Mapping": "integration.mapping.mapping",
    "Mediation": "integration.mediation",
    "Model": "model",
    "Ontology": "ontology",
    "OntologyStore": "sparql.ontology_store",
    "Reasoner": "operations.reasoner",
    "Sources": "integration.sources",
    "Validation": "integration.validation.validation",
    "impact": "publishing.impact.impact",
    "migrate": "publishing.impact.migration",
    "probe": "integration.probing.observed",
    "publish": "publishing.site.static_site",
    "pull": "integration.data.transfer",
    "push": "integration.data.transfer",
    "shacl": "integration.validation.shapes",
    "void": "integration.probing.description",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
