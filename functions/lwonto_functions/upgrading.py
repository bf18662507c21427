"""`lw:impact` and `lw:migrate`, whose uses are graphs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from lwonto_store.namespaces import LW
from lwonto_store.sparql.function import Context, Function, Operand, Parameter
from lwonto_store.sparql.operand import DerivedOperand, StoredOperand, derived_iri

if TYPE_CHECKING:
    from lwonto_store.publishing.impact.inputs import Given


def _use(graph: Operand) -> Given:
    from lwonto_store.publishing.impact.inputs import Given

    return Given(
        graph.operation, graph.document, graph=graph.origin[0][0] if isinstance(graph, StoredOperand) else None
    )


def _impact(context: Context, old: Operand, new: Operand, *uses: Operand) -> object:
    from lwonto_store.publishing.impact.impact import impact
    from lwonto_store.publishing.impact.inputs import all_stored

    view = context.view
    given = list(map(_use, uses)) or all_stored(view.graph_names(), view.document)
    found = impact(old.ontology, new.ontology, given, timeout=context.settings.get("reasoner_timeout")).document()
    if uses:
        return found
    # The result depends on more than the arguments, so the engine must not keep it under their names.
    iri = derived_iri("impact", old.iri, new.iri, sorted(view.hashes().items()))
    return DerivedOperand("lw:impact", iri, [old, new], found, ())


def _migrate(context: Context, graph: Operand, old: Operand, new: Operand) -> Any:
    from lwonto_store.publishing.impact.migration import migrate

    migration = migrate(_use(graph), old.ontology, new.ontology)
    return migration.document()._replace(warnings=migration.warnings)


_RELEASES = (Parameter("old", "graph"), Parameter("new", "graph"))
UPGRADING = (
    Function(
        LW + "impact",
        "graph",
        (*_RELEASES, Parameter("use", "graph", "*")),
        "What a new release breaks for each of some graphs, or for the store's other graphs.",
        _impact,
    ),
    Function(
        LW + "migrate",
        "graph",
        (Parameter("graph", "graph"), *_RELEASES),
        "A graph with the successors of the terms that a new release retires.",
        _migrate,
    ),
)
