"""The object model of OWL: classes, properties and individuals that can be browsed and changed."""

from lwonto_store.model.entities import Datatype, Entity, Individual, OwlClass, Property, Restriction
from lwonto_store.model.model import Model

__all__ = ["Datatype", "Entity", "Individual", "Model", "OwlClass", "Property", "Restriction"]
