"""The table of layers. To add one, write a class that implements `Layer`, and add its row to `LAYERS`."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from lwonto_store.errors import InputError

if TYPE_CHECKING:
    from lwonto_store.reasoning.layer import Layer, Problem

LAYERS = {
    "lightweight": ("lwonto_store.reasoning.lightweight.Lightweight", "Lightweight: the constraint graph"),
    "individuals": ("lwonto_store.reasoning.individuals.Individuals", "Individuals: also their facts"),
    "el": ("lwonto_store.reasoning.el.layer.El", "EL: definitions and part-of"),
    "dl": ("lwonto_store.reasoning.dl.full_owl.FullOwl", "DL: full OWL"),
}
"""Each layer's class and its label in a menu, the cheapest first. A class is imported only when it is chosen."""
AUTO = "auto"
LABELS = {name: label for name, (_, label) in LAYERS.items()} | {AUTO: "Auto: the cheapest that is complete"}
NAMES = tuple(LABELS)
_REMOTE = "lwonto_store.reasoning.remote_layer.Remote"


def layer_class(name: str) -> Callable[[Problem], Layer]:
    """The class of the layer with this name, or of the layer that asks the server at this URL."""
    if name == AUTO:
        from lwonto_store.reasoning.auto import Auto

        return partial(Auto, layer_class=layer_class)
    if name.lower().startswith(("http://", "https://")):
        path = _REMOTE
    elif name in LAYERS:
        path, _ = LAYERS[name]
    else:
        from difflib import get_close_matches

        close = "".join(f" (did you mean {each}?)" for each in get_close_matches(name.lower(), NAMES, n=1))
        origin = ", which $LWONTO_REASONER names" if name == os.environ.get("LWONTO_REASONER", "").strip() else ""
        raise InputError(
            f"there is no reasoner {name!r}{origin}{close}; use {', '.join(NAMES)} or a server's http(s) URL"
        )
    if path == _REMOTE and (there := name.partition("#")[2]) and there not in NAMES:
        raise InputError(f"after the # of a reasoner's URL comes one of {', '.join(NAMES)}, not {there!r}")
    module, _, attribute = path.rpartition(".")
    found: Callable[[Problem], Layer] = getattr(import_module(module), attribute)
    return found
