"""A SELECT as Virtuoso must be asked it: the passes over its pattern, and then its aggregates and its order."""

from __future__ import annotations

from collections.abc import Callable

import pyoxigraph as ox

from lwonto_store.integration.data.virtuoso.conditions import MisjudgedError, has_type_in, is_number, respelled
from lwonto_store.integration.data.virtuoso.flattening import may_repeat, with_plain_triples, without_sub_queries
from lwonto_store.integration.data.virtuoso.groups import in_groups
from lwonto_store.integration.data.virtuoso.literal_joins import Hazard, nodes_of
from lwonto_store.integration.data.virtuoso_literals import TYPED_STRING
from lwonto_store.namespaces import XSD
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Expression, Pattern, call, operation
from lwonto_store.queries.printer import Printer
from lwonto_store.queries.scope import Fresh, always_bound, columns_of, in_order, in_scope, is_grouped, mentioned

_ZERO, _ONE, _TWO = map(ox.Literal, range(3))
_FLOATING, _EXACT = (XSD + "double", XSD + "float"), (XSD + "decimal",)
_COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")


class _VirtuosoPrinter(Printer):
    def term(self, node: al.Node) -> str:
        if isinstance(node, ox.Literal) and node.datatype == TYPED_STRING:
            return f"{super().term(ox.Literal(node.value))}^^<{XSD}string>"
        return super().term(node)


def text_of(select: al.Select) -> str:
    """The text of a SELECT that is in the dialect."""
    return _VirtuosoPrinter().query(al.Query("SELECT", select))


def in_dialect(select: al.Select, closure: Callable[[Pattern], Pattern]) -> tuple[al.Select, list[Hazard]]:
    """A SELECT that names its columns as Virtuoso must get it, and the data on which that would still go wrong.

    The result may have further columns. `closure` makes a repeated path a table. This raises `MisjudgedError` if the
    query has a shape that cannot be avoided.
    """
    if select.values is not None:
        raise MisjudgedError("VALUES after a query")
    fresh = Fresh(mentioned(select))
    plain = with_plain_triples(select.pattern, fresh, closure)
    merged, distinct = without_sub_queries(plain, fresh)
    body, hazards = in_groups(merged)

    if not is_grouped(select) and (select.duplicates == "DISTINCT" or (select.limit == 1 and not select.offset)):
        distinct = None
    if distinct is not None and may_repeat(plain):
        raise MisjudgedError("a DISTINCT sub-query in a union, or beside one")
    if distinct is not None and not is_grouped(select) and _is_direct(select, distinct):
        more = in_order(distinct - set(columns_of(select)))
        select, distinct = select.replace(columns=(*(select.columns or ()), *more), duplicates="DISTINCT"), None
    modifiers = _Modifiers(body, is_grouped(select))
    written = modifiers.select(select.replace(pattern=body))
    if distinct is None:
        return _with_plain_strings(written, modifiers.compared, fresh), hazards + modifiers.hazards
    rows = _with_plain_strings(al.Select(body, tuple(in_order(distinct)), "DISTINCT"), distinct, fresh)
    return written.replace(pattern=rows), hazards + modifiers.hazards


def _is_direct(select: al.Select, distinct: set[ox.Variable]) -> bool:
    """Whether to ask for the distinct rows themselves. Virtuoso loses some if it takes a LIMIT of only some columns."""
    return select.limit is not None or distinct <= set(columns_of(select))


def _with_plain_strings(select: al.Select, compared: set[ox.Variable], fresh: Fresh) -> al.Select:
    """The SELECT over rows in which these variables have one spelling for each string."""
    body = select.pattern
    names: dict[al.Node, ox.Variable] = {
        v: fresh("spelled") for v in in_order(compared & in_scope(body) - nodes_of(body))
    }
    if not names:
        return select
    used = in_order(mentioned(select.replace(pattern=al.ALWAYS)) & in_scope(body))
    columns = tuple(al.Binding(respelled(names[each]), each) if each in names else each for each in used)
    return select.replace(pattern=al.Select(al.with_terms(body, lambda node: names.get(node, node)), columns))


class _Modifiers:
    """Rewrites the columns, groups and order over `body`. It notes the variables whose values are `compared`."""

    def __init__(self, body: Pattern, has_groups: bool) -> None:
        self._body, self._has_groups = body, has_groups
        self.compared: set[ox.Variable] = set()
        self.hazards: list[Hazard] = []

    def select(self, select: al.Select) -> al.Select:
        keys = [self._variable(key) for key in select.group_by]
        self.compared.update(keys, columns_of(select) if select.duplicates == "DISTINCT" else ())
        if not set(keys) <= always_bound(self._body):
            raise MisjudgedError("GROUP BY on a variable that may be unbound")
        if select.having and not keys:
            raise MisjudgedError("HAVING without GROUP BY")
        if select.limit == 0 or (select.offset and select.limit is None):
            raise MisjudgedError("LIMIT 0, or OFFSET without LIMIT")
        columns = tuple(map(self._column, select.columns or ()))
        computed = {each.variable for each in columns if isinstance(each, al.Binding)}
        return select.replace(
            columns=columns,
            duplicates=None if select.duplicates == "REDUCED" else select.duplicates,
            having=tuple(map(self._having, select.having)),
            order_by=tuple(key for each in select.order_by for key in self._keys(each, computed, select)),
        )

    def _variable(self, expression: object) -> ox.Variable:
        if not isinstance(expression, ox.Variable) or expression not in in_scope(self._body):
            raise MisjudgedError("an expression or an unbound variable among the columns or keys")
        return expression

    def _column(self, column: ox.Variable | al.Binding) -> ox.Variable | al.Binding:
        if isinstance(column, ox.Variable):
            return self._variable(column)
        if column.expression == _ONE and not self._has_groups:
            return column
        return column.replace(expression=self._aggregate(column.expression))

    def _aggregate(self, expression: Expression) -> Expression:
        match expression:
            case al.Call("COUNT", (), False):
                return expression
            case al.Call("COUNT", [counted], is_distinct):
                self.compared.update([self._variable(counted)] if is_distinct else [])
                self._variable(counted)
                return expression
            case al.Call("SUM" | "AVG" | "MIN" | "MAX" as function, [ox.Variable() as number], False):
                if number in always_bound(self._body):
                    is_other = operation("=", call("IF", is_number(number), _ONE, _ZERO), _ZERO)
                    others = (al.where(self._body, is_other),)
                    self.hazards.append(Hazard(f"{function} of values that are not all numbers", others))
                    # Beside a decimal, a double does not make the result a double.
                    kinds = (al.where(self._body, has_type_in(number, each)) for each in (_FLOATING, _EXACT))
                    self.hazards.append(Hazard(f"{function} of doubles and decimals", tuple(kinds)))
                    return expression
        raise MisjudgedError(f"the expression {' '.join(Printer().expression(expression).split())[:100]}")

    def _having(self, condition: Expression) -> Expression:
        match condition:
            case al.Operation(operator, [al.Call("COUNT") as count, ox.Literal() as number]):
                if operator in _COMPARISONS and number.datatype.value == XSD + "integer":
                    return operation(operator, self._aggregate(count), number)
        raise MisjudgedError("HAVING on anything but a count")

    def _keys(self, ordering: al.Ordering, computed: set[ox.Variable], select: al.Select) -> list[al.Ordering]:
        """Virtuoso sorts strings before IRIs and those before numbers, so the kind of term is made the first key."""
        key = ordering.expression
        if key in computed:
            return [ordering]
        if isinstance(key, al.Call):
            return [ordering.replace(expression=self._aggregate(key))]
        if self._variable(key) not in always_bound(self._body) or (select.duplicates and key not in columns_of(select)):
            raise MisjudgedError("ORDER BY on a variable that may be unbound, or that DISTINCT hides")
        self.compared.add(self._variable(key))
        kind = call("IF", call("ISBLANK", key), _ZERO, call("IF", call("ISIRI", key), _ONE, _TWO))
        return [ordering.replace(expression=kind), ordering]
