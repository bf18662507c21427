"""A query has none of the flags of a command, so a function's errors advise none."""

from __future__ import annotations

from typing import Any

from lwonto_store.errors import LwontoError
from lwonto_store.sparql.function import Context, Function
from lwonto_store.verbs.mentions import without_advice


def without_flags(function: Function) -> Function:
    """The same function, with that advice left out of its errors."""

    def run(context: Context, *arguments: Any) -> Any:
        try:
            return function.run(context, *arguments)
        except LwontoError as error:
            error.args = (without_advice(str(error)),)
            raise

    return function._replace(run=run)
