"""An ontology algebra inside a SPARQL store. The public names load on first use, so that a command starts fast."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import LwontoError

if TYPE_CHECKING:
    from .alignment import Alignment
    from .data import Data
    from .integration.mapping import Mapping
    from .integration.mediation import Mediation
    from .integration.shapes import shacl
    from .integration.transfer import pull, push
    from .integration.validation import Validation
    from .model import Model
    from .ontology import Ontology
    from .ontology_store import OntologyStore
    from .reasoning.reasoner import Reasoner

__all__ = [
    "Alignment",
    "Data",
    "LwontoError",
    "Mapping",
    "Mediation",
    "Model",
    "Ontology",
    "OntologyStore",
    "Reasoner",
    "Validation",
    "pull",
    "push",
    "shacl",
]

_HOMES = {
    "Alignment": "alignment",
    "Data": "data",
    "Mapping": "integration.mapping",
    "Mediation": "integration.mediation",
    "Model": "model",
    "Ontology": "ontology",
    "OntologyStore": "ontology_store",
    "Reasoner": "reasoning.reasoner",
    "Validation": "integration.validation",
    "pull": "integration.transfer",
    "push": "integration.transfer",
    "shacl": "integration.shapes",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
