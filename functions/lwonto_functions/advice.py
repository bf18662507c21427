"""A query has none of the flags of a command, so a function's messages advise none."""

from __future__ import annotations

from typing import Any

from lwonto_store.errors import LwontoError
from lwonto_store.sparql.function import Context, Function
from lwonto_store.verbs.mentions import without_advice


def without_flags(function: Function) -> Function:
    """The same function, with that advice left out of its errors and warnings."""

    def run(context: Context, *arguments: Any) -> Any:
        def warn(message: str) -> None:
            context.warn(without_advice(message))

        try:
            return function.run(context._replace(warn=warn), *arguments)
        except LwontoError as error:
            error.args = (without_advice(str(error)),)
            raise

    return function._replace(run=run)
