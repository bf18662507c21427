"""`lw:merge3`, which takes the ancestor first, where the verb `merge` has it as a parameter."""

from lwonto_functions.layers import layer_name
from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW
from lwonto_store.sparql.function import Context, Function, Operand, Parameter
from lwonto_store.verbs import find_verb


def _merge3(context: Context, ancestor: Operand, ours: Operand, theirs: Operand, *options: str) -> object:
    given: dict[str, object] = {"ancestor": ancestor.ontology, "timeout": context.settings.get("reasoner_timeout")}
    for option in options:
        name = "prefer" if option in ("ours", "theirs") else "reasoner"
        if name in given:
            raise InputError('lw:merge3 takes at most one side to prefer, "ours" or "theirs", and one layer')
        given[name] = option if name == "prefer" else layer_name(context, option)
    return find_verb("merge")([ours.ontology, theirs.ontology], given)


MERGE3 = Function(
    LW + "merge3",
    "graph",
    (
        *(Parameter(name, "graph") for name in ("ancestor", "ours", "theirs")),
        Parameter("prefer", "text", "?"),
        Parameter("layer", "text", "?"),
    ),
    "The three-way merge of two branches. A conflict is an error that lists it.",
    _merge3,
)
