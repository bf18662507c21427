"""An attribute that is computed on first use."""

import functools
import sys
from typing import TYPE_CHECKING

__all__ = ["cached_property"]

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        """Python 3.11 takes one lock for all instances, so one large graph being built would hold up every query."""

        def __get__(self, instance: object, owner: type | None = None) -> object:
            return self if instance is None else instance.__dict__.setdefault(self.attrname, self.func(instance))
