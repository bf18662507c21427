"""The layer of reasoning as a last argument: "lightweight", "individuals", "el", "dl", "auto" or a URL."""

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.sparql.function import Context, Parameter, Term
from lwonto_store.sparql.guard import check_host

LAYER = Parameter("layer", "node", "?")


def layer_name(context: Context, layer: Term | str) -> str:
    """The layer as `Reasoner` takes it. A URL must be of a host that the request may reach."""
    if not isinstance(layer, str | ox.Literal | ox.NamedNode):
        raise InputError(f'a layer is a text such as "dl", or a URL, not {layer}')
    name = layer if isinstance(layer, str) else layer.value
    if ":" in name and (hosts := context.settings.get("allow_hosts")) is not None:
        check_host("the reasoner", name, hosts)
    return name


def names_a_layer(value: Term | str) -> bool:
    """Whether the last value of a list is a layer. A URL is not, since it could be a term."""
    from lwonto_store.reasoning.layers import NAMES

    return (value.value if isinstance(value, ox.Literal) else value) in NAMES
